//! Takes one step: aims it, solves for its end, and shortens it until it will do.

use super::equations::Gauge;
use super::events::Event;
use super::stations;
use super::step_control::{Aim, Verdict};
use super::stepper::{Steering, Stepper};
use crate::solver::controls::{
    LEAST_STEP, MOST_ATTEMPTS, MOST_GROWTH, SHRINK, SHRINKING_RANK, SLOWEST_LEAST, STRETCH_TO_LAND,
};
use crate::solver::results::log::{Entry, Stop};

impl Stepper<'_> {
    /// Finds the end of the next step, which passes none of the events. `last` is the log's entry for `here`.
    pub(super) fn step(&mut self, events: &[Event], last: &Entry) -> Result<(), Stop> {
        let (mesh, here) = (self.system.scheme.mesh, &self.here);
        (self.fronts).find(mesh, &self.system.memory, &here.unknowns, &here.tangent);
        stations::find(mesh, &here.unknowns.slips, &mut self.stations);
        let (node, rate) = stations::fastest(&self.system, &here.unknowns, &here.tangent);
        let least = LEAST_STEP / rate.max(1.0);
        let (mut aim, mut growth) = (self.first_aim(events, least), MOST_GROWTH);
        let mut has_failed = false;
        for _ in 0..MOST_ATTEMPTS {
            let is_shortest = aim.length <= least && aim.landing.is_none();
            let (steering, gauge) = self.steer(node, rate);
            if let Some(change) = self.attempt(aim, gauge, node) {
                match self.judge(aim, change, is_shortest, events, last) {
                    Verdict::Fine { length, coarseness } => {
                        // A step that was cut short says little about how long one could be.
                        if aim.length >= self.wanted || coarseness > 0.5 {
                            self.wanted = (length * growth.min(0.75 / coarseness)).max(least);
                        }
                        return Ok(());
                    }
                    Verdict::Passes(shorter) => aim = shorter,
                    Verdict::Coarse(_) if is_shortest => break,
                    Verdict::Coarse(coarseness) => {
                        self.wanted = (aim.length * (0.7 / coarseness).clamp(0.1, 0.8)).max(least);
                        (aim, growth) = (Aim::free(self.wanted), 1.0);
                    }
                }
            } else if is_shortest && has_failed && steering == Steering::Fastest {
                break;
            } else {
                self.corrector.statistics.failures += 1;
                if aim.landing.is_none() {
                    self.steering = match steering {
                        Steering::Fastest if !is_shortest => Steering::Least,
                        Steering::Least => Steering::Overall,
                        _ => Steering::Fastest,
                    };
                }
                aim = Aim::free((SHRINK * aim.length).max(least));
                self.wanted = aim.length.max(0.1 * self.wanted).min(self.wanted);
                (has_failed, growth) = (true, 1.5);
            }
            self.corrector.statistics.rejections += 1;
        }
        Err(Stop::Stalled)
    }

    /// The wanted step, cut short where the tangent reaches a corner or an event, or a front its limit.
    fn first_aim(&self, events: &[Event], least: f64) -> Aim {
        let (system, at, rates) = (&self.system, &self.here.unknowns, &self.here.tangent);
        let length = self
            .fronts
            .reach
            .max(0.1 * self.wanted)
            .min(self.wanted)
            .max(least);
        let corners = stations::corners_ahead(system, &self.stations, [at, rates]);
        let corners = corners.map(|(node, slip)| Aim {
            length: (slip - at.slips[node]) / rates.slips[node],
            landing: Some((Gauge::Slip(node), slip)),
        });
        let events = events.iter().map(|event| {
            let approach = event.approach(&system.scheme, &self.here.sample, &system.scales);
            Aim {
                length: -approach.excess.value / approach.excess.rate,
                landing: approach.landing,
            }
        });
        // Where the load falls to nothing, all slips meet at one corner, and only those that grow pass it.
        let rank = |aim: &Aim| match aim.landing {
            Some((Gauge::Slip(node), value)) if value.abs() < at.slips[node].abs() => {
                SHRINKING_RANK * aim.length
            }
            _ => aim.length,
        };
        let is_near = |aim: &Aim| aim.length > 0.0 && aim.length < SHRINKING_RANK * length;
        let near = corners.chain(events).filter(is_near);
        let first = near.min_by(|a, b| rank(a).total_cmp(&rank(b)));
        (first.filter(|aim| aim.length < STRETCH_TO_LAND * length)).unwrap_or(Aim::free(length))
    }

    /// Predicts and corrects a step into `there`. Unless it lands on something, it prescribes `steering`.
    /// Gives the change in what it prescribed, if it has found a state ahead.
    fn attempt(&mut self, aim: Aim, steering: Gauge, fastest: usize) -> Option<f64> {
        let (here, guess) = (&self.here, &mut self.there.unknowns);
        (self.fronts).advance([&here.unknowns, &here.tangent], aim.length, guess);
        let node = self.fronts.destination(fastest, aim.length);
        let start = |gauge| self.system.read(gauge, &here.unknowns);
        let along = aim.length * self.system.read(steering, &here.tangent);
        let ((gauge, value), change) = match aim.landing {
            Some((gauge, value)) => ((gauge, value), value - start(gauge)),
            None if steering == Gauge::Slip(fastest) => {
                ((Gauge::Slip(node), guess.slips[node]), along)
            }
            None => ((steering, start(steering) + along), along),
        };
        if let Some((Gauge::Slip(node), slip)) = aim.landing {
            keep_least(
                &here.unknowns.slips,
                &mut self.there.unknowns.slips,
                node,
                slip,
            );
        }
        let (constraint, there) = (self.constrain(gauge, value, node), &mut self.there);
        (self.corrector).correct(
            &mut self.system,
            constraint,
            &mut there.unknowns,
            &mut there.tangent,
        )?;
        if self.orientation * change * self.system.read(gauge, &there.tangent) < 0.0 {
            return None;
        }
        // A target is to be met to the last digit.
        if gauge == Gauge::Load {
            there.unknowns.load = value;
        }
        self.read_there();
        if gauge == Gauge::Displacement {
            self.there.sample.displacement.value = value;
        }
        Some(change)
    }

    /// The first way of steering, from the present one on, whose quantity moves. The `fastest` slip has this `rate`.
    fn steer(&self, fastest: usize, rate: f64) -> (Steering, Gauge) {
        let (sample, scales) = (&self.here.sample, &self.system.scales);
        let least = sample.sliding;
        if self.steering == Steering::Least
            && least.node != fastest
            && least.ratio.rate.abs() > SLOWEST_LEAST * rate
        {
            return (Steering::Least, Gauge::Slip(least.node));
        }
        let displacement = (sample.displacement.rate / scales.displacement).abs();
        let load = (sample.load.rate / scales.load).abs();
        if self.steering == Steering::Fastest || displacement.max(load) <= 0.1 {
            return (Steering::Fastest, Gauge::Slip(fastest));
        }
        (
            Steering::Overall,
            if displacement >= 0.5 * load {
                Gauge::Displacement
            } else {
                Gauge::Load
            },
        )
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
