//! The way on where steps have collapsed.
//!
//! At a corner the tangent just beyond it, oriented by the determinant, leads on. At a true
//! bifurcation the path runs straight on and the determinant changes sign however short the step.
//! Corners may come in clusters, so each is tried at a growing distance.

use super::{Converged, Equations, Follower, Stall};

/// The farthest that a corner is looked beyond, in arc length.
const FARTHEST: f64 = 0.03;

impl Follower {
    pub(super) fn rescue(&mut self, equations: &mut impl Equations) -> Result<(), Stall> {
        let stalled = self.from.clone();
        let mut reach = 2.0 * self.least_step;
        while reach < FARTHEST {
            self.from.unknowns.axpy(reach, &stalled.tangent, 1.0);
            // The way on may switch further pieces, so ask again from a little way along it.
            for round in 0..4 {
                let along = if round == 0 { 0.0 } else { reach };
                if self.turn(equations, along).is_none() {
                    break;
                }
                if let Some(Converged { turned: false, .. }) = self.attempt(equations, 4.0 * reach)
                {
                    (self.taken, self.step) = (4.0 * reach, 8.0 * reach);
                    return Ok(());
                }
            }
            self.from.copy_from(&stalled);
            if let Some(Converged { turned, .. }) = self.attempt(equations, 8.0 * reach) {
                if turned {
                    self.to.reverse();
                    self.bifurcations += 1;
                }
                (self.taken, self.step) = (8.0 * reach, 16.0 * reach);
                return Ok(());
            }
            reach *= 4.0;
        }
        Err(Stall)
    }

    /// Points `from` along the tangent that the equations have this far along its present one.
    fn turn(&mut self, equations: &mut impl Equations, along: f64) -> Option<()> {
        let Self {
            system,
            correction,
            scratch,
            from,
            ..
        } = self;
        scratch.copy_from(&from.unknowns);
        scratch.axpy(along, &from.tangent, 1.0);
        equations.linearise(scratch.as_slice(), 0, system);
        let sign = system.solve(
            from.normal.as_slice(),
            0.0,
            correction.as_mut_slice(),
            from.tangent.as_mut_slice(),
        )?;
        from.normalise(equations, sign * from.orientation)
    }
}
