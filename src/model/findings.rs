//! What a method has found that a user should know, and the words that a [`Response`](super::Response) gives for it.

use std::fmt::{self, Display, Formatter};

use crate::digits::{rounded, significant};

/// A reason for a warning.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Finding {
    /// The law's noise was averaged out, at more cost than the tolerance can spare.
    LawThinned,
    ToleranceMissed {
        estimate: f64,
        cells: usize,
        tolerance: f64,
    },
    DynamicJump {
        load: f64,
    },
    NegativeLoads,
    LoadFallsBefore {
        target: f64,
    },
    PlateComesOffBefore {
        target: f64,
    },
    JumpUnderMismatch,
    MismatchDebonds {
        length: f64,
    },
    /// The path ends at this share of the mismatch strain.
    MismatchAloneFails {
        ruptures: bool,
        share: f64,
    },
    YieldInBending {
        load: f64,
    },
}

impl Display for Finding {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match *self {
            Self::LawThinned => f.write_str("the law's noise has too many turns to follow, so the path is that of the law with its finest noise averaged out; smooth the readings, or fit a law to them"),
            Self::ToleranceMissed { estimate, cells, tolerance } => write!(f, "the estimated error of {estimate:.1e} on {cells} cells is above the tolerance of {tolerance:e}"),
            Self::DynamicJump { load } => write!(f, "no equilibrium path was found that leads on from a load of {} N, so the curve leaps there, by a dynamic jump, to a stable state just past its largest displacement, as a test would; the peak and the energy check leave out what lies between", rounded(load)),
            Self::NegativeLoads => f.write_str("the snap-back passes through negative loads, which a test never does: it jumps across that part of the curve"),
            Self::LoadFallsBefore { target } => write!(f, "the load falls on the way to the target of {target} N, so a load-controlled test would jump there"),
            Self::PlateComesOffBefore { target } => write!(f, "the plate comes off altogether before the target of {target} mm, so the programme ends there"),
            Self::JumpUnderMismatch => f.write_str("no equilibrium path leads through the mismatch strain: the bond slips suddenly, so the state leaps, by a dynamic jump, while the strain is applied"),
            Self::MismatchDebonds { length } => write!(f, "the mismatch strain alone debonds {length:.4} mm of the reinforcement before any load"),
            Self::MismatchAloneFails { ruptures, share } => write!(f, "the mismatch strain alone {} the reinforcement, at {:.1} % of its value, before any load", if ruptures { "ruptures" } else { "debonds" }, 100.0 * share),
            Self::YieldInBending { load } => write!(f, "bending takes the plate's outer fibre past its yield stress at a load of {} N; the model keeps its bending elastic, so results beyond that load may be unsafe", significant(load, 4)),
        }
    }
}

/// Why a path ends short of where it was to go.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Stop {
    /// No step, however short, continues it.
    Stalled,
    /// It goes on and on without progress.
    Wandering,
    /// One of those, while the mismatch strain was being applied.
    UnderMismatch,
    /// The reinforcement is held so that it does not slip, however high the load.
    NoSlip,
    /// The member cannot carry a target of the load.
    Overloaded { target: f64, capacity: f64 },
}

impl Stop {
    /// In words, for a path whose last state has this load.
    pub(crate) fn reason(self, load: f64) -> String {
        let load = rounded(load);
        match self {
            Self::Stalled => format!("no step, however short, continues the path at a load of {load} N"),
            Self::Wandering => format!("the path does not come to an end within the limit on steps; it was left at a load of {load} N"),
            Self::NoSlip => "the anchors keep the bond from slipping, so nothing debonds however high the load; give reinforcement.strength".into(),
            Self::UnderMismatch => "no step continues the path while the mismatch strain was being applied".into(),
            Self::Overloaded { target, capacity } => format!("the load target of {target} N is above the capacity of {} N", rounded(capacity)),
        }
    }
}
