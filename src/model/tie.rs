//! A bar or textile in a matrix that cracks again and again, and what comes out of it.

use super::{Point, Problem};
use crate::digits::apart;
use crate::invalid::{Invalid, positive};

/// How the load enters a tie at both its ends.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Grip {
    /// By both layers, which cannot slip there.
    Clamped,
    /// By the matrix alone, so that the reinforcement can pull out.
    Clevis {
        /// The length at each end that cannot crack.
        tab_length: f64,
    },
    /// By the reinforcement alone.
    Protruding,
}

impl Grip {
    /// Its name in a case file.
    pub fn name(self) -> &'static str {
        match self {
            Self::Clamped => "clamped",
            Self::Clevis { .. } => "clevis",
            Self::Protruding => "protruding",
        }
    }
}

/// The places at which a tie's matrix can crack.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Flaws {
    /// These `(x, strength)` only. Of equal ones under equal stress, the earlier cracks first.
    Listed(Vec<(f64, f64)>),
    /// Flaws at random places, with Weibull's distribution of strengths.
    Weibull {
        /// The higher it is, the less the strengths scatter.
        modulus: f64,
        /// A piece of this length first cracks, on average, at the substrate's strength.
        reference_length: f64,
        /// The same seed gives the same flaws.
        seed: u64,
    },
}

/// A tie. Its layers and bond are those of a [`Problem`], whose substrate is the matrix.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Tie {
    /// Its whole length, tabs included.
    pub length: f64,
    /// How the load enters.
    pub grip: Grip,
    /// Where it can crack.
    pub flaws: Flaws,
}

impl Tie {
    /// A tie of this length.
    pub fn new(length: f64, grip: Grip, flaws: Flaws) -> Self {
        Self {
            length,
            grip,
            flaws,
        }
    }

    /// From where to where it can crack.
    pub(crate) fn free_span(&self) -> [f64; 2] {
        match self.grip {
            Grip::Clevis { tab_length } => [tab_length, self.length - tab_length],
            _ => [0.0, self.length],
        }
    }

    /// Checks every size, and that the problem has what a tie needs and nothing that it ignores.
    pub(crate) fn validate(&self, problem: &Problem) -> Result<(), Invalid> {
        let length = positive("tie.length", self.length)?;
        problem.validate()?;
        let Some(matrix) = &problem.substrate else {
            let reason = "is missing: a tie needs its matrix, by the net area";
            return Err(Invalid::new("substrate", reason));
        };
        if !problem.zones.is_empty() {
            return Err(Self::refusal("zone", "zones"));
        }
        if let Some((key, _)) = problem.variations.given().next() {
            return Err(Self::refusal(key, "a profile along x"));
        }
        if problem.history.is_some() {
            return Err(Self::refusal("history", "a history"));
        }
        if let Grip::Clevis { tab_length } = self.grip
            && positive("tie.tab_length", tab_length)? >= 0.5 * length
        {
            let half = apart(0.5 * length, tab_length);
            let reason = format!("must be less than half the length ({half}), but is {tab_length}");
            return Err(Invalid::new("tie.tab_length", reason));
        }
        match self.flaws {
            Flaws::Listed(ref flaws) => {
                for (&(x, strength), number) in flaws.iter().zip(1..) {
                    let key = format!("tie.flaws.{number}");
                    if !(0.0 < x && x < length) {
                        let reason = format!("must lie between 0 and {length}, but is at {x}");
                        return Err(Invalid::new(key, reason));
                    }
                    positive("its strength", strength)
                        .map_err(|error| Invalid::new(key, error.to_string()))?;
                }
            }
            Flaws::Weibull {
                modulus,
                reference_length,
                ..
            } => {
                if !(1.0..=1e6).contains(&modulus) {
                    let reason = format!("must lie between 1 and 1e6, but is {modulus}");
                    return Err(Invalid::new("tie.weibull_modulus", reason));
                }
                positive("tie.reference_length", reference_length)?;
                if matrix.strength.is_none() {
                    let reason = "is missing: a tie needs the stress at which its matrix cracks, or a list of `tie.flaws`";
                    return Err(Invalid::new("substrate.strength", reason));
                }
            }
        }
        Ok(())
    }

    /// The error for something that a tie cannot be given or asked.
    pub(crate) fn refusal(key: &str, what: &str) -> Invalid {
        let reason = format!(
            "a tie does not support {what}; for that, model the piece between two cracks as a [joint]"
        );
        Invalid::new(key, reason)
    }
}

/// One crack through a tie's matrix.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Crack {
    /// Its place, from the left end.
    pub x: f64,
    /// The load at which it forms.
    pub load: f64,
    /// Its width at the reinforcement, at the end of the run. If the tie fails as it cracks, that is
    /// under the most that it then carries.
    pub width: f64,
    /// The strength of its flaw.
    pub strength: f64,
    /// The load just after it, at the same displacement; `None` if the tie then fails.
    pub load_after: Option<f64>,
}

/// One state of a tie.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct TieState {
    /// Its displacement is between the points where the load enters, from the reinforcement's
    /// length without stress. Its slip is the largest at a crack or a protruding end, and its far
    /// slip the larger at a clevis.
    pub point: Point,
    /// How many cracks there are.
    pub cracks: usize,
    /// The width of the widest.
    pub largest_width: f64,
}

/// How a tie cracks.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Cracking {
    /// In the order in which they form.
    pub cracks: Vec<Crack>,
    /// What a load-controlled test would record: each crack is two states at one load.
    pub curve: Vec<TieState>,
    /// What a displacement-controlled test would record: each crack is two states at one displacement.
    pub test_record: Vec<TieState>,
    /// Loads, each with `(x, stress)` along the matrix: just before some of the cracks, and at the end.
    pub matrix_stress: Vec<(f64, Vec<(f64, f64)>)>,
    /// Whether the last crack leaves a tie that cannot carry the load that formed it.
    pub fails_on_cracking: bool,
}

impl Cracking {
    /// The mean distance between neighbouring cracks, if there are two or more.
    pub fn mean_spacing(&self) -> Option<f64> {
        let places = || self.cracks.iter().map(|crack| crack.x);
        let span = places().reduce(f64::max)? - places().reduce(f64::min)?;
        (self.cracks.len() > 1).then(|| span / (self.cracks.len() - 1) as f64)
    }

    /// The width of the widest crack at the end of the run.
    pub fn largest_width(&self) -> Option<f64> {
        self.cracks.iter().map(|crack| crack.width).reduce(f64::max)
    }
}
