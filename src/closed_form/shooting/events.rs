//! The exact states in which a slip or a force first reaches a threshold.

use super::equation::{Equation, LawSlip};
use super::guess::Guess;
use super::newton::Solution;
use super::path::{RETREATS, Shooting};
use super::state::{Node, Trial};
use crate::model::{Point, Profile};

impl Shooting<'_> {
    /// The exact state, near a profile, in which the reinforcement first yields.
    pub fn yielding(&self, profile: &Profile) -> Option<Point> {
        let force = self.equation.line.plastic.as_ref()?.first_yield();
        let (equation, load) = (
            self.equation.elastic(),
            self.response.points.get(profile.point)?.load,
        );
        let guess = Guess::new(&equation, profile, load, &self.typical)?;
        let (mut best, _) = Self::starts(&guess, self.effort).next()?;
        let excess = |solution: &Solution| solution.largest_force / force - 1.0;
        // The secant method, along the path.
        let mut step = 1e-3;
        for _ in 0..24 {
            if excess(&best).abs() <= 10.0 * self.effort.precision {
                return Some(self.point(&best));
            }
            let Some(next) = best.ahead(&equation, step, self.effort) else {
                step *= -0.4;
                continue;
            };
            let mut share = excess(&best) / (excess(&best) - excess(&next));
            if excess(&next).abs() < excess(&best).abs() {
                (best, share) = (next, share - 1.0);
            }
            step *= share.clamp(-4.0, 4.0);
        }
        None
    }

    /// The exact state, near a profile, in which the slip first reaches a `threshold` of its law.
    pub fn reaching(&self, profile: &Profile, threshold: LawSlip) -> Option<Point> {
        // A slip that only touches a drop of the law has no derivative there, so what lies beyond is left out.
        let cut = self.equation.up_to(threshold);
        [&cut, &self.equation]
            .into_iter()
            .find_map(|equation| self.reaching_on(equation, profile, threshold))
    }

    fn reaching_on(
        &self,
        equation: &Equation,
        profile: &Profile,
        threshold: LawSlip,
    ) -> Option<Point> {
        let (line, load) = (
            &equation.line,
            self.response.points.get(profile.point)?.load,
        );
        let guess = Guess::new(equation, profile, load, &self.typical)?;
        let (x, slip) = guess.nearest_to(|span| {
            let stretch = line
                .stretches
                .get(equation.spans[span].stretch)
                .filter(|it| it.factor > 0.0)?;
            threshold(&line.laws[stretch.law]).filter(|&slip| slip > 0.0)
        })?;
        // The path may have a cusp at the threshold, so it is met from below.
        let slip = slip * (1.0 - self.effort.precision);
        let hold = |mut state: Trial| state.hold_slip(x, slip).then_some(state);
        let mut trials = [0.0, RETREATS[1]].into_iter().flat_map(|share| {
            let states = guess.states(Some(x));
            states.filter_map(move |state| hold(state.scaled(1.0 - share)))
        });
        let mut found = trials.find_map(|trial| Solution::near(equation, trial, self.effort))?;
        // Within a span the slip is greatest between two points of the profile.
        let mut x = x;
        for _ in 0..2 {
            let Some((summit, trial)) = at_summit(equation, &found.state, x) else {
                break;
            };
            (x, found) = (summit, Solution::near(equation, trial, self.effort)?);
        }
        Some(self.point(&found))
    }
}

/// A trial that holds the slip of the cut at x, moved to where the slip is greatest, with that place.
/// `None` unless that is inside the cut's span and segments.
fn at_summit(equation: &Equation, state: &Trial, x: f64) -> Option<(f64, Trial)> {
    let (load, span) = (state.load, &equation.spans[equation.span_at(x, 1.0)]);
    let index =
        (state.nodes.iter()).position(|node| matches!(node, Node::Cut(cut) if cut.x == x))?;
    let &[before, Node::Cut(cut), after] = state.nodes.get(index.checked_sub(1)?..index + 2)?
    else {
        return None;
    };
    let curvature = equation.curvatures(span, x, cut.slip, load)[0];
    let summit = x - equation.gradient(x, cut.force, load) / curvature;
    let from = before.start(equation, 1, load).x.max(span.from);
    let to = after.start(equation, 0, load).x.min(span.to);
    (span.from < x && curvature * cut.slip < 0.0 && from < summit && summit < to).then(|| {
        let mut trial = state.clone();
        trial.nodes[index] = Node::cut(summit, cut.slip, equation.force(summit, 0.0, load));
        trial.hold_slip(summit, cut.slip);
        (summit, trial)
    })
}
