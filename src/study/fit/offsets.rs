//! Where the zero of a curve's displacement and of its load may lie.
//!
//! An offset with more room than the start of the record leaves it would hide a misfit.

use super::raw::Curve;
use super::rows::Rows;
use crate::numerics::signal::{despiked, extremes};

/// A first guess and the bounds of the displacement's offset, then of the load's.
///
/// The load's lies between zero (a preload) and the first reading (a tare), or as low as the
/// tail (a tare under a preload). The displacement's lies at the foot of the first rise.
pub(super) fn offsets(rows: &Rows, curve: &Curve) -> [(f64, [f64; 2]); 2] {
    let (kept, size) = (&rows.kept, curve.size);
    let first = kept[0];
    let margin = 4.0 * curve.noise.1 + 1e-3 * size.1;
    let loads = despiked(&rows.columns()[1]);
    // A dip before the rise comes from the grips, and tells nothing of the zero.
    let top = (0..loads.len()).max_by(|&a, &b| loads[a].total_cmp(&loads[b]));
    let lowest = extremes(loads[top.unwrap_or(0)..].iter().copied())
        .0
        .min(first.y)
        .min(0.0);
    let load_bounds = [lowest - margin, first.y.max(0.0) + margin];
    let load = if (0.0..size.1).contains(&first.y) {
        0.0
    } else {
        first.y
    };

    let passing = |share: f64| {
        let level = first.y + share * size.1;
        let next = kept
            .iter()
            .position(|row| row.y >= level)
            .filter(|&next| next > 0)?;
        let (a, b) = (kept[next - 1], kept[next]);
        Some((a.x + (b.x - a.x) * (level - a.y) / (b.y - a.y), next))
    };
    let reach = 0.25 * size.0;
    let (displacement, mut bounds) = match (passing(0.1), passing(0.3)) {
        (Some((low, _)), Some((high, next))) => {
            let compliance = (high - low).max(0.0) / (0.2 * size.1);
            let least = extremes(kept.iter().map(|row| row.x)).0;
            let most = (curve.turn).unwrap_or(extremes(kept[..=next].iter().map(|row| row.x)).1);
            // The displacement under a preload that the record does not show, with room to spare.
            let unseen = 3.0 * compliance * (first.y - load_bounds[0]).min(size.1);
            let scatter = 4.0 * curve.noise.0 + 1e-4 * size.0;
            let drawn_back = low - compliance * (first.y + 0.1 * size.1 - load);
            // A gauge may run backwards under the rise.
            let lowest_loaded = extremes(kept[next..].iter().map(|row| row.x)).0;
            (
                drawn_back.min(lowest_loaded),
                [least - unseen - scatter, most + scatter],
            )
        }
        _ => (first.x, [first.x - reach, first.x + reach]),
    };
    // A record that starts late may have no offset at all.
    if first.y > 0.1 * size.1 && first.x.abs() < size.0 {
        bounds = [bounds[0].min(0.0), bounds[1].max(0.0)];
    }
    [
        (displacement.max(bounds[0]).min(bounds[1]), bounds),
        (load, load_bounds),
    ]
}
