//! The work of the load against the energy in the layers and the bond.

use crate::analysis::evidence::Check;
use crate::case::Case;
use crate::model::{Point, Response};

const MODEL: &str = "energy balance";
const QUANTITY: &str = "stored and dissipated energy";

/// Midpoints in the integral of the force over the slip.
const PANELS: u32 = 400;

/// `None` for a path that does no work, where there is nothing to balance.
pub(super) fn check(case: &Case, response: &Response, tolerance: f64) -> Option<Check> {
    let (pair, error) = match response.energy {
        Some(energy) => (
            [
                energy.work,
                energy.stored + energy.dissipated + energy.plastic,
            ],
            energy.relative_error,
        ),
        None => of_exact_path(case, &response.points)?,
    };
    let moves = |[a, b]: &[Point; 2]| a.displacement != b.displacement && a.load + b.load != 0.0;
    (response.points.array_windows().any(moves))
        .then(|| Check::with_error(MODEL, QUANTITY, pair, error, tolerance))
}

/// Work and energy at the end of a plain joint's path, and their gap over the largest work.
///
/// Along the bond C N²/2 = p (Γ(s) − Γ(s₀)), with Γ the area under the law and s₀ the far slip. So
/// the energy ∫ (C N²/2 + p Γ) dx is ∫ N ds + p Γ(s₀) L, and needs no fields.
fn of_exact_path(case: &Case, points: &[Point]) -> Option<([f64; 2], f64)> {
    let (problem, last) = (&case.problem, points.last()?);
    let law = problem.law.polyline(case.settings.tolerance);
    let (perimeter, far) = (problem.reinforcement.perimeter(), law.energy(last.far_slip));
    let factor = 2.0 * perimeter / problem.axial_compliance();
    let range = last.slip - last.far_slip;
    // With s = s₀ + range · u², since the force starts as a square root.
    let panel = |k| {
        let u = (f64::from(k) + 0.5) / f64::from(PANELS);
        let area = (law.energy(last.far_slip + range * u * u) - far).max(0.0);
        (factor * area).sqrt() * 2.0 * u * range / f64::from(PANELS)
    };
    let energy = (0..PANELS).map(panel).sum::<f64>()
        + perimeter * far * problem.plain_joint()?.length
        + 0.5 * last.load * (last.displacement - last.slip);
    let (work, most) = points.windows(2).fold((0.0, 0.0), |(work, most), ends| {
        let step = ends[1].displacement - ends[0].displacement;
        let work: f64 = work + 0.5 * (ends[0].load + ends[1].load) * step;
        (work, work.max(most))
    });
    Some(([work, energy], (work - energy).abs() / most))
}
