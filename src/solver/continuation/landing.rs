//! Shortens a step so that it ends on an event.

use super::{Equations, Follower, State};

/// Trials after which the nearest state beyond the event has to do.
const MAX_TRIALS: usize = 60;

/// The samples on either side of an event, and the length of step between them.
pub(in crate::solver) struct Bracket<'a, S> {
    pub before: &'a S,
    pub after: &'a S,
    pub width: f64,
}

/// What to do about a bracket.
pub(in crate::solver) enum Verdict {
    /// Its far end will do.
    Landed,
    /// Try at this share of it.
    Try(f64),
    /// Interpolate.
    Narrow,
}

impl Follower {
    /// Moves `to` back to where a function of the state, negative at `from`, reaches zero.
    ///
    /// `measure` gives a sample of a state, and `value` the function of a sample. `ends` are the
    /// samples of `from` and `to`. The result is the sample of the new `to`, where the function is
    /// not negative.
    pub(in crate::solver) fn land<E: Equations, S: Copy>(
        &mut self,
        equations: &mut E,
        ends: [S; 2],
        mut measure: impl FnMut(&mut E, &State) -> S,
        value: impl Fn(&S) -> f64,
        mut judge: impl FnMut(Bracket<S>) -> Verdict,
    ) -> S {
        let (mut samples, mut steps, mut values) =
            (ends, [0.0, self.taken], ends.map(|sample| value(&sample)));
        let mut dropped: Option<(f64, f64)> = None;
        let mut failures = 0;
        for _ in 0..MAX_TRIALS {
            let width = steps[1] - steps[0];
            if values[1] == 0.0 || width <= 1e-13 * steps[1] || failures > 3 {
                break;
            }
            let share = match judge(Bracket {
                before: &samples[0],
                after: &samples[1],
                width,
            }) {
                Verdict::Landed => break,
                _ if failures > 0 => [0.5, 0.9, 0.1][failures - 1],
                Verdict::Try(share) => share,
                Verdict::Narrow => next_share(steps, values, dropped),
            };
            let step = steps[0] + share * (steps[1] - steps[0]);
            std::mem::swap(&mut self.to, &mut self.spare);
            let outcome = self.attempt(equations, step);
            if outcome.is_none_or(|step| step.turned) {
                std::mem::swap(&mut self.to, &mut self.spare);
                failures += 1;
                continue;
            }
            let sample = measure(equations, &self.to);
            let side = usize::from(value(&sample) >= 0.0);
            if side == 0 {
                std::mem::swap(&mut self.to, &mut self.spare);
            }
            dropped = Some((steps[side], values[side]));
            (samples[side], steps[side], values[side]) = (sample, step, value(&sample));
        }
        self.taken = steps[1];
        samples[1]
    }
}

/// Where in the bracket to try next: the secant at first, then inverse quadratic interpolation
/// where it is safe and bisection where not (Chandrupatla 1997).
fn next_share(steps: [f64; 2], values: [f64; 2], dropped: Option<(f64, f64)>) -> f64 {
    let share = match dropped {
        None => values[0] / (values[0] - values[1]),
        Some((c, fc)) => {
            let newest = usize::from(fc >= 0.0);
            let (a, fa, b, fb) = (
                steps[newest],
                values[newest],
                steps[1 - newest],
                values[1 - newest],
            );
            let (xi, phi) = ((a - b) / (c - b), (fa - fb) / (fc - fb));
            let from_newest = if phi * phi < xi && (1.0 - phi).powi(2) < 1.0 - xi {
                fa / (fb - fa) * fc / (fb - fc)
                    + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb)
            } else {
                // At a corner the two latest values on one side still point at the zero.
                Some(fa / (fa - fc) * (c - a) / (b - a))
                    .filter(|share| (0.0..0.98).contains(share) && fa.abs() < 0.5 * fc.abs())
                    .unwrap_or(0.5)
            };
            if newest == 0 {
                from_newest
            } else {
                1.0 - from_newest
            }
        }
    };
    if share.is_finite() {
        share.clamp(1e-12, 1.0 - 1e-12)
    } else {
        0.5
    }
}
