//! Takes one step: aims it, solves for its end, and shortens it until it will do.

use super::critical_nodes;
use super::dynamic_jump::step_over;
use super::equations::Parameter;
use super::step_control::{Aim, Judgement, Reached};
use super::stepper::{Prescribed, Stepper};
use super::thresholds::{Landing, Threshold};
use crate::model::findings::Stop;
use crate::solver::controls::{
    AIMED_COARSENESS, GROWTH_AFTER_FAILURE, LEAST_SHRINK, LEAST_STEP, MOST_ATTEMPTS, MOST_GROWTH,
    MOST_SHRINK, RETRIED_COARSENESS, SHRINK, SHRINKING_RANK, SLOWEST_LEAST, SLOWEST_OVERALL,
    STRETCH_TO_LAND, TELLING_COARSENESS,
};
use crate::solver::results::log::Entry;
use crate::solver::results::sample::Sample;

impl Stepper<'_> {
    /// Finds the end of the next step, which passes none of the thresholds. `last` is the log's entry for `here`.
    ///
    /// This is the one place where a step is shortened: if Newton's method fails, if the step is too
    /// coarse, or if it passes something that it should land on. [`Self::judge`] decides the last two.
    pub(super) fn step(&mut self, thresholds: &[Threshold], last: &Entry) -> Result<(), Stop> {
        let (mesh, here) = (self.system.scheme.mesh, &self.here);
        (self.fronts).find(mesh, &self.system.memory, &here.unknowns, &here.tangent);
        critical_nodes::find(mesh, &here.unknowns.slips, &mut self.critical);
        let (node, rate) = critical_nodes::fastest(&self.system, &here.unknowns, &here.tangent);
        let least = LEAST_STEP / rate.max(1.0);
        let (mut aim, mut growth) = (self.first_aim(thresholds, least), MOST_GROWTH);
        let mut has_failed = false;
        for _ in 0..MOST_ATTEMPTS {
            let is_shortest = aim.length <= least && aim.landing.is_none();
            let (prescribed, parameter) = self.choose_parameter(node, rate);
            if let Some(tried) = self.reach(aim, parameter, node) {
                match self.judge(aim, tried, is_shortest, thresholds, last) {
                    Judgement::Fine { length, coarseness } => {
                        // A step that was cut short says little about how long one could be.
                        if aim.length >= self.wanted || coarseness > TELLING_COARSENESS {
                            self.wanted =
                                (length * growth.min(AIMED_COARSENESS / coarseness)).max(least);
                        }
                        return Ok(());
                    }
                    Judgement::Overshoots(shorter) => aim = shorter,
                    Judgement::Coarse(_) if is_shortest => break,
                    Judgement::Coarse(coarseness) => {
                        let share =
                            (RETRIED_COARSENESS / coarseness).clamp(MOST_SHRINK, LEAST_SHRINK);
                        self.wanted = (aim.length * share).max(least);
                        (aim, growth) = (Aim::free(self.wanted), 1.0);
                    }
                }
            } else if is_shortest && has_failed && prescribed == Prescribed::FastestSlip {
                break;
            } else {
                self.corrector.statistics.failures += 1;
                if aim.landing.is_none() {
                    self.prescribed = match prescribed {
                        Prescribed::FastestSlip if !is_shortest => Prescribed::LeastSlip,
                        Prescribed::LeastSlip => Prescribed::DisplacementOrLoad,
                        _ => Prescribed::FastestSlip,
                    };
                }
                aim = Aim::free((SHRINK * aim.length).max(least));
                self.wanted = aim.length.max(MOST_SHRINK * self.wanted).min(self.wanted);
                (has_failed, growth) = (true, GROWTH_AFTER_FAILURE);
            }
            self.corrector.statistics.rejections += 1;
        }
        Err(Stop::Stalled)
    }

    /// The wanted step, cut short where the tangent reaches a corner or a threshold, or a front its limit.
    fn first_aim(&self, thresholds: &[Threshold], least: f64) -> Aim {
        let (system, at, rates) = (&self.system, &self.here.unknowns, &self.here.tangent);
        let length = (self.fronts.reach.max(MOST_SHRINK * self.wanted))
            .min(self.wanted)
            .max(least);
        let corners = critical_nodes::corners_ahead(system, &self.critical, [at, rates]);
        let corners = corners.map(|(node, slip)| Aim {
            length: (slip - at.slips[node]) / rates.slips[node],
            landing: Some(Landing::at_slip(node, slip)),
        });
        let thresholds = thresholds.iter().map(|threshold| {
            let approach = threshold.approach(&system.scheme, &self.here.sample, &system.scales);
            Aim {
                length: -approach.excess.value / approach.excess.rate,
                landing: approach.landing,
            }
        });
        // Where the load falls to nothing, all slips meet at one corner, and only those that grow pass it.
        let rank = |aim: &Aim| match aim.slip() {
            Some((node, slip)) if slip.abs() < at.slips[node].abs() => SHRINKING_RANK * aim.length,
            _ => aim.length,
        };
        let is_near = |aim: &Aim| aim.length > 0.0 && aim.length < SHRINKING_RANK * length;
        let near = corners.chain(thresholds).filter(is_near);
        let first = near.min_by(|a, b| rank(a).total_cmp(&rank(b)));
        (first.filter(|aim| aim.length < STRETCH_TO_LAND * length)).unwrap_or(Aim::free(length))
    }

    /// Finds the end of a step by [`Self::attempt`], or over the snap of a cell.
    ///
    /// Where bond heals, the plate beside it may be on a yield plateau, with no stiffness. Each cell then snaps in turn, and
    /// the path would loop round each such ripple of the mesh as if it were a peak.
    fn reach(&mut self, aim: Aim, chosen: Parameter, fastest: usize) -> Option<Reached> {
        let change = self.attempt(aim, chosen, fastest);
        let goes_on = |at: &Sample| self.direction * at.displacement.rate > 0.0;
        let (here, system) = (&self.here.sample, &self.system);
        let may_snap = system.scheme.is_strain_based()
            && system.memory.bond().is_none()
            && system.scheme.line.has_yield_plateau()
            && here.yielded_length.min(here.softened_length) > 0.0
            && goes_on(here);
        if !may_snap || (change.is_some() && goes_on(&self.there.sample)) {
            return change.map(Reached::ByNewton);
        }
        match step_over(self, aim.length) {
            Some(change) => Some(Reached::OverSnap(change)),
            // The descent has overwritten any state that was found.
            None => {
                (change.and_then(|_| self.attempt(aim, chosen, fastest))).map(Reached::ByNewton)
            }
        }
    }

    /// Predicts and corrects a step into `there`. Unless it lands on something, it prescribes the `chosen`
    /// parameter. Gives the change in what it prescribed, if it has found a state ahead.
    fn attempt(&mut self, aim: Aim, chosen: Parameter, fastest: usize) -> Option<f64> {
        let (here, guess) = (&self.here, &mut self.there.unknowns);
        (self.fronts).advance([&here.unknowns, &here.tangent], aim.length, guess);
        let node = self.fronts.destination(fastest, aim.length);
        let start = |parameter| self.system.read(parameter, &here.unknowns);
        let along = aim.length * self.system.read(chosen, &here.tangent);
        let (parameter, value, change) = match aim.landing {
            Some(Landing { parameter, value }) => (parameter, value, value - start(parameter)),
            // The fastest node travels with its front.
            None if chosen == Parameter::Slip(fastest) => {
                (Parameter::Slip(node), guess.slips[node], along)
            }
            None => (chosen, start(chosen) + along, along),
        };
        if let Some((node, slip)) = aim.slip() {
            keep_least(&here.unknowns.slips, &mut guess.slips, node, slip);
        }
        let (constraint, there) = (self.constrain(parameter, value, node), &mut self.there);
        (self.corrector).correct(
            &mut self.system,
            constraint,
            &mut there.unknowns,
            &mut there.tangent,
        )?;
        if self.orientation * change * self.system.read(parameter, &there.tangent) < 0.0 {
            return None;
        }
        // A target is to be met to the last digit.
        if parameter == Parameter::Load {
            there.unknowns.load = value;
        }
        self.read_there();
        if parameter == Parameter::Displacement {
            self.there.sample.displacement.value = value;
        }
        Some(change)
    }

    /// The first choice, from the present one on, whose parameter moves. The `fastest` slip has this `rate`.
    fn choose_parameter(&self, fastest: usize, rate: f64) -> (Prescribed, Parameter) {
        let (sample, scales) = (&self.here.sample, &self.system.scales);
        let least = sample.sliding;
        if self.prescribed == Prescribed::LeastSlip
            && least.node != fastest
            && least.ratio.rate.abs() > SLOWEST_LEAST * rate
        {
            return (Prescribed::LeastSlip, Parameter::Slip(least.node));
        }
        let displacement = (sample.displacement.rate / scales.displacement).abs();
        let load = (sample.load.rate / scales.load).abs();
        if self.prescribed == Prescribed::FastestSlip || displacement.max(load) <= SLOWEST_OVERALL {
            (Prescribed::FastestSlip, Parameter::Slip(fastest))
        } else if displacement >= 0.5 * load {
            (Prescribed::DisplacementOrLoad, Parameter::Displacement)
        } else {
            (Prescribed::DisplacementOrLoad, Parameter::Load)
        }
    }
}

/// If the node that is to land on a slip has the least of all, keeps it so in the guess. Where all slips
/// meet at one corner of the law, nothing else tells the corner's two sides apart.
fn keep_least(slips: &[f64], guess: &mut [f64], node: usize, landing: f64) {
    let least = slips[node] / landing;
    if 0.0 < least && least < 1.0 && slips.iter().all(|slip| slip / landing >= least - 1e-12) {
        let short = guess.iter_mut().filter(|slip| **slip / landing < 1.0);
        short.for_each(|slip| *slip = landing);
    }
}
