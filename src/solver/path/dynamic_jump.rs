//! Leaves a path that leads nowhere, as a test would: by a jump at constant displacement.
//!
//! An equilibrium path need not reach the end. Bond without memory heals as its slip falls, so the
//! path may close into a loop, or wind for ever through states in which the slip hovers at a drop
//! of the law. With memory it may have a dead end. So the last state that made progress is kept.

use super::critical_nodes;
use super::equations::Parameter;
use super::stepper::{PathPoint, Stepper};
use crate::model::maxima::RIPPLE;
use crate::solver::continuation::corrector::Equations;
use crate::solver::continuation::vector::Vector;
use crate::solver::controls::{
    AT_REST, CHORD_DEVIATION, FIRST_STEP, JUMP_BEYOND, LEVEL, MOST_ITERATIONS, PROGRESS,
    RETRY_NEWTON, SETTLED, SETTLING_ITERATIONS, SLIP_PAST,
};
use crate::solver::discretisation::memory::Memory;
use crate::solver::discretisation::scales::Scales;
use crate::solver::material::tangent::Tangent;
use crate::solver::results::sample::Sample;

/// The ways in which a path can make progress. Load and displacement are times the leg's direction.
#[derive(Clone, Copy)]
struct Progress {
    load: f64,
    displacement: f64,
    energy_spent: f64,
    /// Of the bond that has slipped least, over its law's last slip.
    least_slip: f64,
}

/// The last state of a leg that set a record of [`Progress`].
pub(super) struct Checkpoint {
    /// `None` while the stepper is still there.
    left: Option<(PathPoint, Memory, Scales)>,
    records: Progress,
    /// Its point in the log, and the Newton iterations that had been made by then.
    pub point: usize,
    pub iterations: usize,
}

impl Checkpoint {
    /// At a sample that is, or is about to become, the stepper's `here` and this point of the log.
    pub(super) fn new(stepper: &Stepper, sample: &Sample, point: usize) -> Self {
        let load = stepper.direction * sample.load.value;
        Self {
            left: None,
            records: Progress {
                load,
                displacement: stepper.direction * sample.displacement.value,
                // Energy that is spent in pushing back leads nowhere.
                energy_spent: f64::from(load >= 0.0) * sample.energies.spent(),
                least_slip: sample.sliding.ratio.value.min(1.0),
            },
            point,
            iterations: stepper.corrector.statistics.iterations,
        }
    }

    /// Goes along with the step that is about to be accepted as this point, if it makes progress.
    pub(super) fn update(&mut self, stepper: &Stepper, point: usize) {
        let (next, system) = (
            Self::new(stepper, &stepper.there.sample, point),
            &stepper.system,
        );
        let (scales, now, best) = (system.scales, next.records, self.records);
        // However little higher, a load may be the peak.
        if now.load > best.load + LEVEL * stepper.plan.tolerance * scales.load
            || now.displacement > best.displacement + PROGRESS * scales.displacement
            || now.energy_spent > best.energy_spent + PROGRESS * scales.load * scales.displacement
            || now.least_slip > best.least_slip + PROGRESS
        {
            let records = Progress {
                load: now.load.max(best.load),
                displacement: now.displacement.max(best.displacement),
                energy_spent: now.energy_spent.max(best.energy_spent),
                least_slip: now.least_slip.max(best.least_slip),
            };
            *self = Self { records, ..next };
        } else if self.left.is_none() {
            self.left = Some((stepper.here.clone(), system.memory.clone(), scales));
        }
    }

    /// Puts the stepper back here, and its `there` at a stable state that is displaced a little
    /// farther than any so far, though not beyond `target`. `None` if there is none to be found.
    pub(super) fn jump(self, stepper: &mut Stepper, target: Option<f64>) -> Option<()> {
        if let Some(left) = self.left {
            (stepper.here, stepper.system.memory, stepper.system.scales) = left;
        }
        let (direction, scale) = (stepper.direction, stepper.system.scales.displacement);
        let most = SETTLING_ITERATIONS + 2 * stepper.here.unknowns.slips.len();
        let aim = |beyond: f64| {
            let limit = target.map_or(f64::INFINITY, |target| direction * target);
            direction * (self.records.displacement + beyond * scale).min(limit)
        };
        let beyond = (JUMP_BEYOND.into_iter())
            .find(|&beyond| settle(stepper, aim(beyond), most).is_some())?;
        let has_fallen = |stepper: &Stepper| {
            let [from, to] = [&stepper.here, &stepper.there].map(|at| at.sample.load.value);
            direction * (from - to) > RIPPLE * from.abs()
        };
        if has_fallen(stepper) {
            return Some(());
        }
        // Going on may have made up for a small fall, and so hidden a peak. That shows back at the jump's start.
        let landed = stepper.there.unknowns.clone();
        let back = settle_from(stepper, landed.clone(), aim(SLIP_PAST[1]), most);
        (back.filter(|()| has_fallen(stepper)))
            .or_else(|| settle_from(stepper, landed, aim(beyond), most))
    }
}

/// Puts `there` at a stable state so near that it is a plain step ahead, if there is one. That is the
/// way on where the path has a corner that Newton's method cannot resolve.
pub(super) fn slip_past(stepper: &mut Stepper) -> Option<()> {
    let (from, scale) = (
        stepper.here.sample.displacement.value,
        stepper.system.scales.displacement,
    );
    let orientation = stepper.orientation;
    for share in SLIP_PAST {
        settle(
            stepper,
            from + stepper.direction * share * scale,
            MOST_ITERATIONS,
        )?;
        // A state of the other orientation would send the path back the way that it came.
        if stepper.orientation != orientation {
            return None;
        }
        if stepper.chord().length < CHORD_DEVIATION {
            return Some(());
        }
    }
    None
}

/// Puts `there` at the stable state that is a step of this length ahead, if the load has lost no more than a
/// ripple on the way. Gives the change of the displacement.
pub(super) fn step_over(stepper: &mut Stepper, length: f64) -> Option<f64> {
    let (from, before) = (stepper.here.sample, (stepper.wanted, stepper.orientation));
    let change = length * from.displacement.rate;
    let expected = from.load.value + length * from.load.rate;
    let is_plain = settle(stepper, from.displacement.value + change, MOST_ITERATIONS).is_some()
        && stepper.orientation == before.1
        && (stepper.there.sample.load.value - expected).abs() <= RIPPLE * expected.abs();
    (stepper.wanted, stepper.orientation) = before;
    is_plain.then_some(change)
}

/// Lets the line fall from `here` into a stable state at a displacement.
fn settle(stepper: &mut Stepper, displacement: f64, most_iterations: usize) -> Option<()> {
    let at = stepper.here.unknowns.clone();
    settle_from(stepper, at, displacement, most_iterations)
}

/// The same from any state. With the softening left out of the
/// derivatives every correction leads downhill, but slowly, so Newton's method finishes it.
fn settle_from(
    stepper: &mut Stepper,
    mut at: Vector,
    displacement: f64,
    most_iterations: usize,
) -> Option<()> {
    let (mut near, mut tried, mut node) = (SETTLED, 0, stepper.system.scheme.mesh.ends[1] / 2);
    // Iterations in a row that moved less than the precision.
    let mut creeping = 0;
    for iteration in 0..most_iterations {
        if stepper.is_spent() {
            break;
        }
        let mut constraint = stepper.constrain(Parameter::Displacement, displacement, node);
        let (system, corrector) = (&mut stepper.system, &mut stepper.corrector);
        let there = &mut stepper.there;
        system.tangent = Tangent::Stable;
        if iteration == tried {
            system.linearise(&at, &mut corrector.system);
        }
        let size = corrector.iterate(system, constraint, &mut at, &mut there.tangent);
        system.tangent = Tangent::Loading;
        let moved = size? * system.precision;
        creeping = usize::from(moved <= system.precision) * (creeping + 1);
        let is_at_rest = moved <= AT_REST || creeping > RETRY_NEWTON;
        if moved > near.max(system.precision) && !is_at_rest && iteration < tried + RETRY_NEWTON {
            continue;
        }
        (near, tried) = (0.1 * moved.min(near), iteration + 1);
        node = critical_nodes::fastest(system, &at, &there.tangent).0;
        constraint.meeting = node;
        there.unknowns.copy_from(&at);
        let is_found = if is_at_rest {
            corrector.tangent(system, constraint, &at, &mut there.tangent);
            true
        } else {
            // With a negative determinant at constant displacement the state is unstable.
            (corrector.correct(system, constraint, &mut there.unknowns, &mut there.tangent))
                .is_some()
                && system.read(Parameter::Displacement, &there.tangent) > 0.0
        };
        if is_found {
            let rate = system.read(Parameter::Displacement, &there.tangent);
            stepper.orientation = stepper.direction * rate.signum();
            stepper.read_there();
            stepper.there.sample.displacement.value = displacement;
            (stepper.hidden_load, stepper.missed_reversal) = (0.0, 0.0);
            stepper.wanted = 0.1 * FIRST_STEP;
            return Some(());
        }
    }
    None
}
