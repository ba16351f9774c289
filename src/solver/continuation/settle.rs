//! Lets a system fall into a stable solution while a gauge of it is held.
//!
//! With the unstable part of the derivatives left out, every correction leads downhill, so the
//! iteration cannot cycle or be drawn to an unstable solution. It converges slowly, so Newton's
//! method finishes it.

use nalgebra::DVector;

use super::{Equations, Follower, search};

/// Newton's method is tried once a correction is this short, and again at each tenth of that.
const NEAR: f64 = 1e-3;

/// It may then lead this many times as far.
const LEEWAY: f64 = 30.0;

impl Follower {
    /// Falls from `start` to a solution whose product with `gauge` is `value`, and puts it in
    /// `to`, heading the way in which that product grows. The gauge is scaled like arc length.
    pub(in crate::solver) fn settle(
        &mut self,
        equations: &mut impl Equations,
        start: &DVector<f64>,
        gauge: &DVector<f64>,
        value: f64,
    ) -> Option<()> {
        self.from.unknowns.copy_from(start);
        self.from.tangent.fill(0.0);
        self.from.normal.copy_from(gauge);
        let (mut near, mut tried) = (NEAR, 0);
        for iteration in 0..2000 + 4 * start.len() {
            equations.stabilise(true);
            // Steering may lead uphill, so every other move does without.
            let moved = self.descend(equations, value, iteration % 2 == 1);
            equations.stabilise(false);
            let moved = moved?;
            if iteration == 0 || (moved > near && iteration < tried + 50) {
                continue;
            }
            (near, tried) = (0.1 * moved.min(near), iteration);
            self.leeway = (LEEWAY * moved).clamp(NEAR, LEEWAY * NEAR);
            let held =
                (gauge.dot(&self.from.unknowns) - value).abs() <= 1e-10 * value.abs().max(1.0);
            if let Some(step) = held.then(|| self.attempt(equations, 1e-9)).flatten() {
                if step.turned {
                    self.to.reverse();
                }
                (self.taken, self.step) = (0.0, 1e-2);
                return Some(());
            }
        }
        None
    }

    /// Moves `from` by one correction, and gives the length of the move.
    fn descend(
        &mut self,
        equations: &mut impl Equations,
        value: f64,
        steered: bool,
    ) -> Option<f64> {
        let Self {
            system,
            correction,
            scratch,
            from,
            to,
            ..
        } = self;
        scratch.copy_from(&from.unknowns);
        equations.linearise(scratch.as_slice(), system);
        let gap = value - from.normal.dot(scratch);
        system.solve(
            from.normal.as_slice(),
            gap,
            correction.as_mut_slice(),
            to.tangent.as_mut_slice(),
        )?;
        from.unknowns += &*correction;
        // The first move only brings the gauge to its value.
        if gap.abs() < 1e-6 {
            if steered {
                equations.steer(scratch.as_slice(), from.unknowns.as_mut_slice());
            }
            correction.copy_from(&from.unknowns);
            *correction -= &*scratch;
            search::correct(equations, system, scratch, correction, &mut from.unknowns);
        }
        *scratch -= &from.unknowns;
        Some(from.length(equations, scratch, correction))
    }
}
