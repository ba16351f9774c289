//! Telling whether a table is one of the simple laws.

use crate::law::Polyline;

/// Stresses closer than this share of the peak are equal but for rounding.
const ROUNDING: f64 = 1e-9;

/// The slip from which the stress stays constant, however many points follow.
pub(crate) fn settling_slip(line: &Polyline) -> f64 {
    let slack = ROUNDING * line.peak_stress();
    line.points()
        .rev()
        .take_while(|&(_, stress)| (stress - line.residual_stress()).abs() <= slack)
        .last()
        .map_or(0.0, |(slip, _)| slip)
}

/// Whether two laws give one stress at every slip, whatever their points.
pub(crate) fn same_law(a: &Polyline, b: &Polyline) -> bool {
    let slack = ROUNDING * a.peak_stress();
    // Two slips inside each piece fix its line, and keep clear of jumps.
    let mut inside = (a.slips().windows(2).chain(b.slips().windows(2)))
        .filter(|ends| ends[1] > ends[0])
        .flat_map(|ends| [0.25, 0.75].map(|along| ends[0] + along * (ends[1] - ends[0])));
    (a.residual_stress() - b.residual_stress()).abs() <= slack
        && inside.all(|slip| (a.stress(slip) - b.stress(slip)).abs() <= slack)
}
