//! The way on where steps have collapsed.
//!
//! At a corner the tangent just beyond it, oriented by the determinant, leads on. At a true
//! bifurcation the path runs straight on and the determinant changes sign however short the step.
//! At a cusp neither will do, but the unknown that meets the corner can be prescribed. Corners may
//! come in clusters, so each way is tried at a growing distance.

use super::{Converged, Corner, Equations, Follower, Stall, State};

/// The farthest that a corner is looked beyond, in arc length.
const FARTHEST: f64 = 0.03;

impl Follower {
    pub(super) fn rescue(&mut self, equations: &mut impl Equations) -> Result<(), Stall> {
        // Where there is a past, undoing the last step elastically also changes the determinant's sign.
        if equations.has_dead_ends() && self.climb(equations, false).is_ok() {
            return Ok(());
        }
        self.climb(equations, true)
    }

    /// Tries each way on at each distance; a change of sign passes only if `bifurcates`.
    fn climb(&mut self, equations: &mut impl Equations, bifurcates: bool) -> Result<(), Stall> {
        let stalled = self.from.clone();
        let corners = equations.corners(&stalled);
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
            if corners
                .iter()
                .any(|corner| self.push_through(equations, &stalled, corner, reach))
            {
                return Ok(());
            }
            if let Some(Converged { turned, .. }) = self
                .attempt(equations, 8.0 * reach)
                .filter(|step| bifurcates || !step.turned)
            {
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

    /// Makes the next step prescribe one unknown, at its value along the tangent.
    fn hold(&mut self, unknown: usize) {
        self.from.normal.fill(0.0);
        self.from.normal[unknown] = self.from.tangent[unknown].recip();
    }

    /// Tries a step that holds one unknown just beyond its corner. However sharply the path turns
    /// there, even into a cusp, that unknown goes on as it came.
    fn push_through(
        &mut self,
        equations: &mut impl Equations,
        stalled: &State,
        corner: &Corner,
        reach: f64,
    ) -> bool {
        let rate = stalled.tangent[corner.unknown];
        let ahead = (corner.value - stalled.unknowns[corner.unknown]) / rate;
        let least = 4.0 * f64::EPSILON * (stalled.unknowns[corner.unknown] / rate).abs();
        if !rate.is_normal() || least > reach {
            return false;
        }
        // Far from its corner, an unknown may still be one that goes on steadily.
        let (ahead, tries) = if (-1e-2 * reach..8.0 * reach).contains(&ahead) {
            (ahead.max(0.0), 4)
        } else {
            (3.0 * reach, 1)
        };
        let leeway = std::mem::replace(&mut self.leeway, (1e3 * reach).min(FARTHEST));
        self.hold(corner.unknown);

        for beyond in (0..tries).map(|power| reach * 0.01f64.powi(power)) {
            let step = ahead + beyond.max(least);
            if matches!(
                self.attempt(equations, step),
                Some(Converged { turned: false, .. })
            ) {
                (self.taken, self.step) = (step, 2.0 * reach);
                return true;
            }
        }
        self.from.copy_from(stalled);
        self.leeway = leeway;
        false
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
        equations.linearise(scratch.as_slice(), system);
        let sign = system.solve(
            from.normal.as_slice(),
            0.0,
            correction.as_mut_slice(),
            from.tangent.as_mut_slice(),
        )?;
        from.normalise(equations, sign * from.orientation)
    }
}
