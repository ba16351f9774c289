//! A computed path against the exact states that multiple shooting finds beside it.

use super::tolerances::{Tolerances, against_path};
use crate::analysis::evidence::Check;
use crate::analysis::names::{DEBONDING_ONSET, ELASTIC_LIMIT, PEAK_LOAD, SHOOTING, YIELD_LOAD};
use crate::closed_form::shooting::{LawSlip, Shooting, is_same_place};
use crate::law::{Law, Unloading};
use crate::model::maxima::RIPPLE;
use crate::model::{Ending, EventKind, Point, Problem, Profile, Response};
use crate::solver::Settings;

pub(super) const STATES: &str = "states along the path";

/// How many states are spread along the path, beside those of its events.
const SPREAD: usize = 6;

/// The error that is allowed in the yield load, and in the states of a path without a peak, in tolerances.
const CLOSELY: f64 = 5.0;

/// What exact shooting says of a computed path.
#[derive(Debug, Clone, PartialEq, Default)]
#[non_exhaustive]
pub struct Verification {
    /// The comparisons that could be made.
    pub checks: Vec<Check>,
    /// The quantities for which shooting did not converge. They have neither passed nor failed.
    pub not_checked: Vec<String>,
    /// The last point of the path that was compared.
    pub(crate) checked_to: Option<usize>,
}

impl Verification {
    fn add(&mut self, check: Check, point: usize) {
        self.checks.push(check);
        self.checked_to = self.checked_to.max(Some(point));
    }
}

/// Checks the peak, the other events and states along any path against exact multiple shooting,
/// for as long as nothing has unloaded that would remember it.
///
/// Shooting starts from the response's profiles, so without them nothing is checked. It confirms
/// that those states are in equilibrium, not that the path has taken the right branch.
pub fn verify(problem: &Problem, settings: &Settings, response: &Response) -> Verification {
    let mut found = Verification::default();
    if let Some(examiner) = Examiner::new(problem, settings, response) {
        examiner.peak(&mut found);
        let onset: LawSlip = |law| Some(law.debonding_slip());
        let shooting = &examiner.shooting;
        let limit = |at: &Profile| shooting.reaching(at, Law::elastic_slip);
        examiner.event(EventKind::ElasticLimit, ELASTIC_LIMIT, limit, &mut found);
        examiner.event(
            EventKind::Yield,
            YIELD_LOAD,
            |at| shooting.yielding(at),
            &mut found,
        );
        let onset = |at: &Profile| shooting.reaching(at, onset);
        examiner.event(
            EventKind::DebondingOnset,
            DEBONDING_ONSET,
            onset,
            &mut found,
        );
        examiner.states(&mut found);
    }
    found
}

/// The check of the peak alone, at a fraction of the cost.
pub(crate) fn verify_peak(
    problem: &Problem,
    settings: &Settings,
    response: &Response,
) -> Verification {
    let mut found = Verification::default();
    if let Some(examiner) = Examiner::new(problem, settings, response) {
        examiner.peak(&mut found);
    }
    found
}

fn largest<'a>(points: impl Iterator<Item = &'a Point>, value: fn(&Point) -> f64) -> f64 {
    points.fold(f64::MIN_POSITIVE, |most, point| {
        value(point).abs().max(most)
    })
}

struct Examiner<'a> {
    shooting: Shooting<'a>,
    response: &'a Response,
    /// The points that the unloading rule has not touched.
    points: &'a [Point],
    allowed: Tolerances,
    /// Whether the reinforcement is all that can remember.
    is_bond_reversible: bool,
}

impl<'a> Examiner<'a> {
    /// `None` if the path has no loaded state without memory.
    fn new(problem: &Problem, settings: &Settings, response: &'a Response) -> Option<Self> {
        let count = response
            .reversible_until
            .map_or(usize::MAX, |last| last + 1);
        let points = &response.points[..count.min(response.points.len())];
        points.iter().find(|point| point.load != 0.0)?;
        Some(Self {
            shooting: Shooting::new(problem, response, settings.tolerance)?,
            response,
            points,
            allowed: Tolerances::of(settings, response),
            is_bond_reversible: problem.unloading == Unloading::Reversible,
        })
    }

    fn largest(&self, value: fn(&Point) -> f64) -> f64 {
        largest(self.points.iter(), value)
    }

    /// What is allowed where no peak's check vouches for a value.
    fn closely(&self) -> f64 {
        (self.allowed.curve).min(CLOSELY * self.allowed.peak.max(1e-4))
    }

    /// The point of an event under load, if it can be checked.
    fn index_of(&self, kind: EventKind) -> Option<usize> {
        (self.response.index_of(kind)).filter(|point| (1..self.points.len()).contains(point))
    }

    fn profile(&self, point: usize) -> Option<&'a Profile> {
        (self.response.profiles.iter()).find(|profile| profile.point == point)
    }

    fn peak(&self, found: &mut Verification) {
        let Some(index) = self.index_of(EventKind::Peak) else {
            return;
        };
        let Some(exact) = self.shooting.peak(index) else {
            return found.not_checked.push(PEAK_LOAD.to_owned());
        };
        let load = self.points[index].load;
        let check = Check::new(SHOOTING, PEAK_LOAD, exact.load, load, self.allowed.peak);
        // Where a programme, a limit or the unloading rule ends the rise, a higher maximum of the
        // equation says nothing. The state is still checked as one of the path's.
        if check.passed || exact.load.abs() < load.abs() || self.ends_by_itself(index, &exact) {
            found.add(check, index);
        }
    }

    /// Whether the path shows that the equation itself ends the rise to a point.
    fn ends_by_itself(&self, index: usize, exact: &Point) -> bool {
        let response = self.response;
        let targets = (response.events.iter()).filter(|event| event.kind == EventKind::Target);
        let breaks = (targets.map(|event| event.point)).chain(response.leaps.iter().copied());
        let last = breaks.filter(|&point| point >= index).min();
        // Any fall of the load unloads a yielded reinforcement, which is then its effect and not its cause.
        let counts_on = self.is_bond_reversible && is_same_place(exact, &self.points[index]);
        let points = if counts_on {
            &response.points
        } else {
            self.points
        };
        let after = points.iter().take(last.map_or(usize::MAX, |last| last + 1));
        let lower = (1.0 - RIPPLE) * self.points[index].load.abs();
        let is_whole = last.or(response.reversible_until).is_none();
        after.skip(index).any(|point| point.load.abs() < lower)
            || (is_whole && response.ending == Ending::Debonded)
    }

    fn event(
        &self,
        kind: EventKind,
        quantity: &str,
        exact: impl Fn(&Profile) -> Option<Point>,
        found: &mut Verification,
    ) {
        let Some(index) = self.index_of(kind) else {
            return;
        };
        let (load, largest) = (self.points[index].load, self.largest(|point| point.load));
        // So small a load is not compared, and a leap lands beyond the threshold.
        let is_small = load.abs() < 1e-3 * largest && kind != EventKind::Yield;
        if is_small || self.response.leaps.contains(&(index - 1)) {
            return;
        }
        let Some(exact) = self.profile(index).and_then(exact) else {
            return found.not_checked.push(quantity.to_owned());
        };
        let check = match kind {
            // It may be the last that can be checked, since a plate soon unloads somewhere.
            EventKind::Yield => Some(Check::new(
                SHOOTING,
                quantity,
                exact.load,
                load,
                self.closely(),
            )),
            _ => against_path(
                SHOOTING,
                quantity,
                [exact.load, load],
                largest,
                self.allowed,
            ),
        };
        check.into_iter().for_each(|check| found.add(check, index));
    }

    /// The largest distance of a state from the exact path, in load, slip and displacement.
    fn states(&self, found: &mut Verification) {
        // The states of a path without a peak are its result.
        let allowed = match self.response.peak() {
            Some(_) => self.allowed.curve,
            None => self.closely(),
        };
        // The part that can be checked may be a small start of the way to the result.
        let count = self.points.len().max(self.response.reported_until + 1);
        let measured = self.response.points.iter().take(count);
        let fields: [fn(&Point) -> f64; 3] = [|p| p.load, |p| p.slip, |p| p.displacement];
        let mut scales = fields.map(|field| largest(measured.clone(), field));
        // A beam's result is its deflection, so its slip keeps the allowance of any curve.
        if self.response.debonding_end.is_some() {
            scales[1] *= self.allowed.curve / allowed;
        }
        let distance = |profile: &Profile| {
            let point = &self.points[profile.point];
            let gap = |exact: &Point| {
                let mut gap = [0, 1, 2].map(|k| (fields[k](exact) - fields[k](point)) / scales[k]);
                // A rigid bond that never slips has no scale for the little slip that a mesh gives it.
                if exact.slip.abs() < 1e-9 * scales[1] && exact.load != 0.0 {
                    gap[1] = 0.0;
                }
                gap
            };
            let exact = self.shooting.nearest(profile, gap, allowed)?;
            let [load, slip, displacement] = gap(&exact);
            let distance = load.hypot(slip).max(load.hypot(displacement));
            let is_number = !(load + slip + displacement).is_nan();
            Some((
                profile.point,
                if is_number { distance } else { f64::INFINITY },
            ))
        };
        let usable = |profile: &&Profile| {
            let point = self.points.get(profile.point);
            // A state that has returned to zero holds only rounding, on which shooting would labour in vain.
            point.is_some_and(|point| (0..2).any(|k| fields[k](point).abs() > 1e-12 * scales[k]))
        };
        let profiles: Vec<&Profile> = self.response.profiles.iter().filter(usable).collect();
        // The unloading rule may matter before the first of them.
        if profiles.is_empty() && !self.response.profiles.is_empty() {
            return;
        }
        // Each part of the path is checked at its middle, or else at the next state that converges.
        let parts = profiles.chunks(profiles.len().div_ceil(SPREAD).max(1));
        let mut distances: Vec<Option<(usize, f64)>> = parts
            .map(|part| {
                part[part.len() / 2..]
                    .iter()
                    .take(3)
                    .find_map(|at| distance(at))
            })
            .collect();
        let missed = distances
            .iter()
            .filter(|distance| distance.is_none())
            .count();
        let is_covered = 2 * missed < distances.len();
        let mut events: Vec<usize> = (self.response.events.iter())
            .filter(|event| {
                !matches!(
                    event.kind,
                    EventKind::ElasticLimit | EventKind::DebondingOnset
                )
            })
            .map(|event| event.point)
            .collect();
        events.dedup();
        let at_events = profiles.iter().filter(|at| events.contains(&at.point));
        distances.extend(at_events.take(2 * SPREAD).map(|at| distance(at)));
        let compared = distances.into_iter().flatten();
        let (last, worst) = compared.fold((0, 0.0), |(last, worst), (point, distance)| {
            (point.max(last), distance.max(worst))
        });
        if is_covered || worst > allowed {
            found.add(Check::gap(SHOOTING, STATES, worst, allowed), last);
        } else {
            found.not_checked.push(STATES.to_owned());
        }
    }
}
