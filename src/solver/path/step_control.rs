//! Whether a step is short enough: its chord must stand for the path, and hide no threshold or turn of it.

use super::equations::Parameter;
use super::missed_reversals::missed_reversal;
use super::roughness::hidden_force;
use super::stepper::Stepper;
use super::thresholds::{Landing, Threshold};
use crate::model::maxima::{RIPPLE, TWIN_PEAK};
use crate::solver::continuation::corrector::Equations;
use crate::solver::continuation::course::Course;
use crate::solver::controls::{
    AGAINST, CHORD_DEVIATION, LANDED, LEAST_STEP, LONGEST_CHORD, MISSED_REVERSAL, NEAR_ZERO,
    SHORTEST_COARSENESS, TOP_PRECISION, UNSEEN_PEAK,
};
use crate::solver::each::Each;
use crate::solver::results::log::{Entry, Record};
use crate::solver::results::moving::Moving;
use crate::solver::results::sample::Sample;

/// A step to try.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Aim {
    pub length: f64,
    pub landing: Option<Landing>,
}

impl Aim {
    pub(super) fn free(length: f64) -> Self {
        Self {
            length,
            landing: None,
        }
    }

    /// The node and the slip that it lands on, if it lands on a slip.
    pub(super) fn slip(self) -> Option<(usize, f64)> {
        let Landing {
            parameter: Parameter::Slip(node),
            value,
        } = self.landing?
        else {
            return None;
        };
        Some((node, value))
    }
}

/// How the end of a step was found, with the change in the quantity that it prescribed.
#[derive(Clone, Copy)]
pub(super) enum Reached {
    ByNewton(f64),
    OverSnap(f64),
}

/// What is to become of a step that has converged. Its coarseness is its length over the longest that would do.
pub(super) enum Judgement {
    Fine {
        length: f64,
        coarseness: f64,
    },
    Coarse(f64),
    /// It has passed something that this step would land on.
    Overshoots(Aim),
}

/// The straight line between the two ends of a step.
pub(super) struct Chord {
    pub length: f64,
    /// How far the unit tangent at each end is from the chord's direction: 0 along it, and 2 against it.
    kinks: [f64; 2],
}

impl Chord {
    /// Whether it runs against the tangents at both its ends. A slip that turns takes its value twice,
    /// so Newton's method may find a state that is long past, or one that has only unloaded.
    fn runs_backwards(&self) -> bool {
        self.kinks.iter().all(|&kink| kink > AGAINST) && self.length > LEAST_STEP
    }

    /// How far the path may stray from it: c k₁ k₂ / 2(k₁ + k₂), for a length c and the kinks k. That is half
    /// the height of the triangle which the tangents make with it. `step` is the length that was aimed for.
    fn stray(&self, step: f64) -> f64 {
        let [before, after] = self.kinks;
        let stray = 0.5 * self.length * before * after / (before + after + f64::MIN_POSITIVE);
        // Where the path has doubled back, its tip may lie well beyond the chord.
        if before + after > AGAINST {
            stray.max(step - self.length)
        } else {
            stray
        }
    }
}

impl Stepper<'_> {
    /// Judges the step to `there`.
    pub(super) fn judge(
        &mut self,
        aim: Aim,
        reached: Reached,
        is_shortest: bool,
        thresholds: &[Threshold],
        last: &Entry,
    ) -> Judgement {
        let (change, limit) = match reached {
            Reached::ByNewton(change) if !is_shortest => (change, 1.0),
            // A shorter step would do no better.
            Reached::ByNewton(change) | Reached::OverSnap(change) => (change, SHORTEST_COARSENESS),
        };
        let chord = self.chord();
        if chord.runs_backwards() {
            return Judgement::Coarse(2.0);
        }
        let length = aim.length.max(chord.length);
        // As the tangent at each end sees it. Unlike the chord, this does not shrink where the path doubles back.
        let at_end = (change / self.system.control(&self.there.tangent)).abs();
        let lengths = [aim.length, at_end.min(10.0 * length)];
        let unseen = self
            .missed_by_memory(lengths)
            .max(self.hidden_by_roughness(lengths, last));
        let shape = (chord.stray(aim.length) / CHORD_DEVIATION)
            .sqrt()
            .max(chord.length / LONGEST_CHORD);
        let coarseness = unseen.sqrt().max(shape / self.plan.step_factor);
        if coarseness > limit {
            return Judgement::Coarse(coarseness);
        }
        if is_shortest {
            // An event function that is read off the materials is only as precise as they are.
            return Judgement::Fine { length, coarseness };
        }
        let shorter = self.overshoot(thresholds, aim).or_else(|| {
            let share = self.hidden_turn(lengths, last)?;
            self.wanted = self.wanted.max(aim.length);
            Some(Aim {
                length: share * aim.length,
                landing: aim.landing.map(|landing| Landing {
                    value: landing.value - (1.0 - share) * change,
                    ..landing
                }),
            })
        });
        (shorter.filter(|&shorter| shorter != aim)).map_or(
            Judgement::Fine { length, coarseness },
            Judgement::Overshoots,
        )
    }

    pub(super) fn chord(&self) -> Chord {
        let scales = self.system.scales.including(self.there.sample.sizes());
        let [from, to] = [&self.here.sample, &self.there.sample].each(Sample::coordinates);
        let chord = [0, 1, 2, 3].each(|k| to[k].value - from[k].value);
        let length = scales.norm(chord);
        let kink = |end: [Moving; 4]| {
            let speed = scales.norm(end.each(|moving| moving.rate));
            let kink = scales.norm([0, 1, 2, 3].each(|k| end[k].rate / speed - chord[k] / length));
            if kink.is_finite() { kink } else { 0.0 }
        };
        Chord {
            length,
            kinks: [kink(from), kink(to)],
        }
    }

    /// The course of a quantity over the step, times the leg's direction.
    fn course(&self, of: fn(&Sample) -> Moving, lengths: [f64; 2]) -> Course {
        let ends = [&self.here, &self.there].each(|end| of(&end.sample).times(self.direction));
        Course::new(ends.each(|end| (end.value, end.rate)), lengths)
    }

    /// What the memory has missed in the step, over what it may miss.
    fn missed_by_memory(&mut self, lengths: [f64; 2]) -> f64 {
        let ends = [&self.here, &self.there].each(|end| [&end.unknowns, &end.tangent]);
        self.missed_reversal = missed_reversal(&self.system, ends, lengths);
        let matters = self.here.sample.energies.spent() <= self.plan.memory_until;
        self.missed_reversal
            / if matters {
                self.plan.missed_reversal
            } else {
                MISSED_REVERSAL
            }
    }

    /// The bump in the load that a jagged law may have hidden in the step, over what may be hidden.
    fn hidden_by_roughness(&mut self, lengths: [f64; 2], last: &Entry) -> f64 {
        self.hidden_load = 0.0;
        let slips = [&self.here.unknowns.slips[..], &self.there.unknowns.slips];
        let Some(force) = hidden_force(&self.system, &self.critical, slips) else {
            return 0.0;
        };
        let scales = self.system.scales.including(self.there.sample.sizes());
        let load = self.course(|sample| sample.load, lengths);
        let hidden = (force / scales.force * scales.load).max(load.wave());
        self.hidden_load = load.higher_end() + hidden;
        let mut allowed = CHORD_DEVIATION * scales.load;
        if let Some(known) = self.plan.known_peak {
            let peak = known.max(last.load.highest.min((1.0 + TWIN_PEAK) * known));
            let below = peak - load.higher_end();
            allowed =
                allowed.min(below.max(-0.1 * below) + UNSEEN_PEAK * self.plan.tolerance * peak);
        }
        hidden / allowed
    }

    /// The step to the first threshold that this one has passed.
    fn overshoot(&self, thresholds: &[Threshold], aim: Aim) -> Option<Aim> {
        let (system, ends) = (&self.system, [&self.here, &self.there]);
        let passed = thresholds.iter().filter_map(|threshold| {
            let [from, to] =
                ends.each(|end| threshold.approach(&system.scheme, &end.sample, &system.scales));
            let landing = to.landing.filter(|&Landing { parameter, value }| {
                let [from, to] = ends.each(|end| system.read(parameter, &end.unknowns) - value);
                from * to < 0.0
            });
            let share = from.excess.value / (from.excess.value - to.excess.value);
            let length = share.min(0.999) * aim.length;
            (to.excess.value > LANDED).then_some(Aim { length, landing })
        });
        passed.min_by(|a, b| a.length.total_cmp(&b.length))
    }

    /// The share of the step at which it hides a maximum of the load or the displacement, or a dip of the load.
    fn hidden_turn(&self, lengths: [f64; 2], last: &Entry) -> Option<f64> {
        let load = self.course(|at| at.load, lengths);
        let displacement = self.course(|at| at.displacement, lengths);
        let (plan, scales) = (self.plan, &self.system.scales);
        // A top that sets a record may be the peak or a snap-back. A lower one counts only in the load, and roughly.
        let top = |course: &Course, record: Record, scale: f64, lower_counts: bool| {
            let ((height, share), higher) = (course.hidden_top()?, course.higher_end());
            let is_record = higher + height >= record.highest;
            let precision = if is_record {
                TOP_PRECISION * plan.finest
            } else {
                0.5 * plan.tolerance
            };
            let matters = height > precision * higher.abs().max(0.01 * scale).min(scale);
            (matters && (is_record || lower_counts)).then_some(share)
        };
        let ripple = RIPPLE * last.load.highest.abs().max(NEAR_ZERO * scales.load);
        let shares = [
            top(&load, last.load, scales.load, true),
            top(&displacement, last.displacement, scales.displacement, false),
            load.hidden_dip(last.load.highest, ripple),
        ];
        let first = shares.into_iter().flatten().reduce(f64::min)?;
        // The next try must differ from both ends.
        Some(first.clamp(0.02, 0.98))
    }
}
