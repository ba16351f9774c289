//! Shortens a Newton correction that overshoots (Crisfield 1991, §9.2).
//!
//! Where most of the system has lost its stiffness, a correction may be too long by any number of
//! orders. Its product with the residual then changes sign along it, and the zero is the place to stop.

use nalgebra::DVector;

use super::{Bordered, Equations};

/// The product may keep this share of its first size.
const SLACK: f64 = 0.5;

const MAX_TRIALS: usize = 40;

/// Moves `unknowns` from `start` by `correction`, or by part of it, and linearises there. `system`
/// holds the residual at `start`. Gives the new residual over the most that is wanted.
pub(super) fn correct(
    equations: &mut impl Equations,
    system: &mut Bordered,
    start: &DVector<f64>,
    correction: &DVector<f64>,
    unknowns: &mut DVector<f64>,
) -> f64 {
    let product = |system: &Bordered| {
        system
            .residual
            .dot(&correction.rows(0, system.residual.len()))
    };
    let first = product(system);
    // Shares of the correction, with the product there over the first.
    let (mut short, mut long) = ((0.0, 1.0), (1.0, 0.0));
    let (mut share, mut excess) = (1.0, f64::INFINITY);
    for trial in 0..MAX_TRIALS {
        unknowns.copy_from(start);
        unknowns.axpy(share, correction, 1.0);
        excess = equations.linearise(unknowns.as_slice(), system);
        if excess <= 1.0 {
            break;
        }
        let left = product(system) / first;

        if left < -SLACK {
            long = (share, left);
        } else if left > SLACK && trial > 0 {
            short = (share, left);
        } else {
            break;
        }
        share = if trial % 2 == 0 {
            short.0 + (long.0 - short.0) * short.1 / (short.1 - long.1)
        } else if short.0 == 0.0 {
            long.0 * 0.1f64.powi(1 + trial as i32 / 2)
        } else {
            (short.0 * long.0).sqrt()
        };
    }
    excess
}
