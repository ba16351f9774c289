//! The thresholds that a path lands on, each as an event function of the state.

use super::equations::Parameter;
use crate::model::line::{BondLine, Layout};
use crate::model::{At, Control, EventKind, Layer, Measure};
use crate::solver::controls::LANDED;
use crate::solver::discretisation::scales::Scales;
use crate::solver::discretisation::scheme::Scheme;
use crate::solver::results::moving::{Extreme, Moving};
use crate::solver::results::sample::Sample;

/// A threshold that is crossed from below.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Threshold {
    ElasticLimit,
    DebondingOnset,
    /// The reinforcement first yields, at this force.
    Yield(f64),
    /// Every bonded point has been past its law's last point.
    Detached,
    /// Every bonded point is past it now, and all the same way.
    Sliding,
    /// The far end has slipped this far, and so has left the hole.
    PulledOut(f64),
    /// This length has debonded.
    DebondedLength(f64),
    /// A snap-back has taken the load below zero. The path does not end there, but jumps.
    Unloaded,
    /// The size of the load has fallen to that of this one.
    Faded(f64),
    /// The reinforcement carries the force at which it ruptures.
    Rupture(f64),
    /// A joint carries the load, of this sign, at which its stress-strain curve ends flat.
    FlatEnd(f64),
    /// It carries a force that stretches it beyond all reason.
    Overstretched(f64),
    /// A layer's outer fibre carries this stress.
    Strength(Layer, f64),
    MaxLoad(f64),
    MaxSlip(f64),
    /// A quantity has reached a value, coming from below if `direction` is 1 and from above if −1.
    Target {
        control: Control,
        value: f64,
        direction: f64,
    },
    /// The same for a state whose fields are asked for, which the path goes on through. A slip is
    /// that at one `end` of the line.
    AskedFor {
        measure: Measure,
        end: usize,
        value: f64,
        direction: f64,
    },
}

/// The value of a parameter that a step prescribes, so as to end on a threshold or a corner.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Landing {
    pub parameter: Parameter,
    pub value: f64,
}

impl Landing {
    pub(super) fn at_slip(node: usize, value: f64) -> Self {
        let parameter = Parameter::Slip(node);
        Self { parameter, value }
    }
}

/// An event function in one state.
#[derive(Debug, Clone, Copy)]
pub(super) struct Approach {
    /// How far beyond the threshold the state is, as a share of it.
    pub excess: Moving,
    /// What to prescribe so as to land on it, if that can be said.
    pub landing: Option<Landing>,
}

impl Approach {
    /// Of a quantity that is `scale` per unit of excess.
    fn of(parameter: Parameter, now: Moving, value: f64, scale: f64) -> Self {
        let excess = Moving {
            value: now.value - value,
            ..now
        }
        .times(scale.recip());
        Self {
            excess,
            landing: Some(Landing { parameter, value }),
        }
    }

    /// Of a quantity whose size rises to a limit. The path may have a corner there, so it lands just beyond.
    fn of_size(parameter: Parameter, now: Moving, limit: f64) -> Self {
        let value = now.sign() * limit;
        Self::of(parameter, now, value * (1.0 + 0.5 * LANDED), value)
    }

    fn of_slip(extreme: Extreme) -> Self {
        let Extreme {
            node,
            ratio,
            threshold,
        } = extreme;
        let beyond = 1.0 + 0.5 * LANDED;
        Self {
            excess: Moving {
                value: ratio.value - beyond,
                ..ratio
            },
            landing: Some(Landing::at_slip(node, threshold * beyond)),
        }
    }

    pub(super) fn is_reached(&self) -> bool {
        self.excess.value >= -LANDED
    }
}

impl Threshold {
    pub(super) fn approach(self, scheme: &Scheme, sample: &Sample, scales: &Scales) -> Approach {
        let slip = |end: usize, limit: f64| {
            let slip = sample.slips[end];
            Extreme::new(scheme.mesh.ends[end], slip, slip.sign() * limit)
        };
        match self {
            Self::ElasticLimit => Approach::of_slip(sample.inelastic),
            Self::DebondingOnset => Approach::of_slip(sample.debonding),
            Self::Detached => Approach::of_slip(sample.holding),
            Self::Sliding => Approach::of_slip(sample.sliding),
            Self::PulledOut(length) => {
                Approach::of_slip(Extreme::new(scheme.mesh.ends[0], sample.slips[0], length))
            }
            Self::DebondedLength(length) => Approach {
                landing: None,
                ..Approach::of(Parameter::Load, sample.debonded_length, length, length)
            },
            Self::Unloaded => Approach::of(
                Parameter::Load,
                sample.load,
                -1e-6 * scales.load,
                -scales.load,
            ),
            Self::Faded(load) => Approach::of(Parameter::Load, sample.load, load, -load),
            Self::Yield(force) | Self::Rupture(force) | Self::Overstretched(force) => {
                Approach::of_size(Parameter::Force(sample.force_node), sample.force, force)
            }
            // The load at a strength is read between two points, so one that is a thousand times farther off will do.
            Self::Strength(layer, strength) => {
                let stress = Moving {
                    value: sample.stresses.demand(layer),
                    rate: 0.0,
                };
                Approach {
                    landing: None,
                    ..Approach::of(Parameter::Load, stress, strength, 1e3 * strength)
                }
            }
            // It lands just short, since a plateau may follow.
            Self::FlatEnd(load) => {
                let load = load * (1.0 - 0.25 * LANDED);
                Approach::of(Parameter::Load, sample.load, load, load)
            }
            Self::MaxLoad(load) => {
                let load = sample.load.sign() * load;
                Approach::of(Parameter::Load, sample.load, load, load)
            }
            Self::MaxSlip(limit) if scheme.line.layout == Layout::Joint => {
                Approach::of_slip(slip(1, limit))
            }
            Self::MaxSlip(limit) => Approach::of_slip(slip(0, limit).max(slip(1, limit))),
            Self::Target {
                control,
                value,
                direction,
            } => {
                let (parameter, scale) = match control {
                    Control::Load => (Parameter::Load, scales.load),
                    Control::Displacement => (Parameter::Displacement, scales.displacement),
                };
                let scale = if value == 0.0 { scale } else { value.abs() };
                Approach::of(
                    parameter,
                    controlled(control, sample),
                    value,
                    direction * scale,
                )
            }
            Self::AskedFor {
                measure,
                end,
                value,
                direction,
            } => {
                let (now, scale) = (measured(measure, end, sample), direction * value.abs());
                match measure {
                    Measure::Load => Approach::of(Parameter::Load, now, value, scale),
                    Measure::Displacement => {
                        Approach::of(Parameter::Displacement, now, value, scale)
                    }
                    // It may be a corner of the law, which is landed on just beyond.
                    Measure::Slip => {
                        let parameter = Parameter::Slip(scheme.mesh.ends[end]);
                        Approach::of(parameter, now, value + 0.5 * LANDED * scale, scale)
                    }
                    Measure::DebondedLength => Approach {
                        landing: None,
                        ..Approach::of(Parameter::Load, now, value, scale)
                    },
                }
            }
        }
    }

    /// The next passing of each state that is asked for, other than one that `sample` is in.
    pub(super) fn asked_for<'a>(
        states: &'a [At],
        line: &'a BondLine,
        sample: &'a Sample,
    ) -> impl Iterator<Item = Self> + 'a {
        let levels = states.iter().filter_map(|at| at.level());
        let places = levels.flat_map(move |(measure, value)| {
            // Either end of a plate may turn out to be the one that debonds. The right one slips backwards.
            let ends = match (measure, line.layout) {
                (Measure::Slip, Layout::Beam) => [Some((0, value)), Some((1, -value))],
                (Measure::Slip, Layout::HalfBeam) => [Some((0, value)), None],
                (Measure::Displacement, _) => [Some((1, value - line.movement)), None],
                (Measure::DebondedLength, _) => [Some((1, value / line.copies())), None],
                _ => [Some((1, value)), None],
            };
            ends.into_iter().flatten().map(move |end| (measure, end))
        });
        places.filter_map(move |(measure, (end, value))| {
            let ahead = value - measured(measure, end, sample).value;
            (ahead.abs() > 2.0 * LANDED * value.abs()).then_some(Self::AskedFor {
                measure,
                end,
                value,
                direction: ahead.signum(),
            })
        })
    }

    /// Its name in the response, if it has one.
    pub(super) fn kind(self) -> Option<EventKind> {
        match self {
            Self::ElasticLimit => Some(EventKind::ElasticLimit),
            Self::DebondingOnset => Some(EventKind::DebondingOnset),
            Self::Yield(_) => Some(EventKind::Yield),
            _ => None,
        }
    }
}

fn measured(measure: Measure, end: usize, sample: &Sample) -> Moving {
    match measure {
        Measure::Load => sample.load,
        Measure::Displacement => sample.displacement,
        Measure::Slip => sample.slips[end],
        Measure::DebondedLength => sample.debonded_length,
    }
}

/// The quantity that a loading programme prescribes.
pub(super) fn controlled(control: Control, sample: &Sample) -> Moving {
    match control {
        Control::Load => sample.load,
        Control::Displacement => sample.displacement,
    }
}
