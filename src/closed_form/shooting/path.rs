//! Multiple shooting beside a computed path, whose profiles are its guesses.

use super::equation::Equation;
use super::guess::Guess;
use super::newton::{Effort, Solution};
use crate::model::line::{BondLine, End, Layout};
use crate::model::{EventKind, Member, PlateEnd, Point, Problem, Profile, Response};

/// How often the line may be integrated from one guess.
pub(super) const PASSES: usize = 40;

/// Where a guess lies beyond a cusp of the exact path, it is scaled down by these shares in turn.
pub(super) const RETREATS: [f64; 3] = [3e-4, 3e-3, 3e-2];

/// Multiple shooting for one problem, started from the profiles of its computed path.
pub(crate) struct Shooting<'a> {
    pub(super) equation: Equation,
    pub(super) response: &'a Response,
    /// The sizes of the loads and slips on the path.
    pub(super) typical: Point,
    pub(super) tolerance: f64,
    /// For states other than the peak.
    pub(super) effort: Effort,
}

impl<'a> Shooting<'a> {
    /// Curved laws are sampled for the `tolerance`. `None` if the problem is not valid.
    pub fn new(problem: &Problem, response: &'a Response, tolerance: f64) -> Option<Self> {
        let largest = |of: fn(&Point) -> f64| match response.peak() {
            Some(peak) => of(&peak).abs(),
            None => (response.points.iter()).fold(0.0, |most, point| of(point).abs().max(most)),
        };
        let line = match response.symmetric_load {
            Some(_) => BondLine::imperfect(problem).ok()?,
            None => BondLine::new(problem).ok()?,
        };
        let mut slip = largest(|point| point.slip);
        // The ends of an anchored plate need not be where it slips most.
        if matches!(&problem.member, Member::Beam(beam) if beam.is_anchored()) {
            let until = response.index_of(EventKind::Peak).unwrap_or(usize::MAX);
            let profiles = response.profiles.iter().filter(|at| at.point <= until);
            slip = (profiles.flat_map(|at| &at.slip)).fold(slip, |most, at| at.abs().max(most));
        }
        let typical = Point {
            load: largest(|point| point.load),
            slip,
            ..Point::default()
        };
        Some(Self {
            equation: Equation::new(line, tolerance, typical.slip),
            response,
            typical,
            tolerance,
            effort: Effort {
                precision: (1e-3 * tolerance).clamp(1e-10, 1e-7),
                passes: PASSES,
            },
        })
    }

    pub(super) fn guess(&self, profile: &Profile) -> Option<Guess<'_>> {
        let load = self.response.points.get(profile.point)?.load;
        Guess::new(&self.equation, profile, load, &self.typical)
    }

    /// The exact states at a profile and a little below it, each with whether it is from below.
    pub(super) fn starts(guess: &Guess, effort: Effort) -> impl Iterator<Item = (Solution, bool)> {
        [0.0].into_iter().chain(RETREATS).flat_map(move |share| {
            let trials = guess
                .states(None)
                .map(move |state| state.scaled(1.0 - share));
            trials.filter_map(move |trial| {
                Some((Solution::near(guess.equation, trial, effort)?, share > 0.0))
            })
        })
    }

    /// A state as the computed path reports it, but without the debonded length.
    pub(super) fn point(&self, solution: &Solution) -> Point {
        let (ends, slips) = (self.equation.line.ends, solution.state.end_slips());
        let [first, last] = [0, 1].map(|end| {
            if ends[end] == End::Fixed {
                0.0
            } else {
                slips[end]
            }
        });
        let (slip, far_slip) = match (self.equation.line.layout, self.response.debonding_end) {
            (Layout::Joint, _) => (last, first),
            (Layout::HalfJoint, _) => (last, last),
            (Layout::HalfBeam, _) => (first, first),
            (Layout::Beam, Some(PlateEnd::Right)) => (-last, first),
            (Layout::Beam, _) => (first, -last),
        };
        Point {
            load: solution.state.load,
            displacement: solution.displacement,
            slip,
            far_slip,
            ..Point::default()
        }
    }
}
