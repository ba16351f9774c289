//! Whether a curve's first load is a preload or a zero error, where the data leaves that open.

use super::comparison::Comparison;
use super::estimates::{Estimate, Standing};
use super::refine::Minimum;
use super::rows::MATTERS;
use crate::case::Guess;
use crate::digits::significant;

/// A first reading within this many times the noise is zero.
const NOISE: f64 = 3.0;
/// The data rules out a reading that adds this much to the weighted sum of squares: seven standard errors.
const RULED_OUT: f64 = 49.0;

/// Fits the other reading too, and reports the choice if that fits as well with other values.
///
/// All curves change together, since any that is right would rule out the other reading of the rest.
pub(super) fn guess(
    minimum: &Minimum,
    estimates: &[Estimate],
    data: &[Comparison],
    most: usize,
) -> Option<Guess> {
    let (mut other, mut x, mut first) = (minimum.objective.clone(), minimum.linear.x.clone(), None);
    for (number, (readings, data)) in minimum.objective.readings.iter().zip(data).enumerate() {
        let ([origin, zero], start) = (readings.offsets, readings.rows.kept[0]);
        // A record that starts late, on a line through the origin, needs no offset of either kind.
        let is_late = data.offsets == Some([0.0; 2]) && start.x > 0.0;
        let least = NOISE * data.load_noise + 1e-3 * readings.size;
        if zero.bounds[0] == zero.bounds[1] || start.y <= least || is_late {
            continue;
        }
        let index = other.first_offset(number);
        let is_preload = other.offsets(number, &x).1 < 0.5 * start.y;
        (x[index], x[index + 1]) = match is_preload {
            true => (origin.coordinate(start.x), zero.coordinate(start.y)),
            false => (0.0, zero.coordinate(0.0)),
        };
        (other.bounds[index], other.bounds[index + 1]) = (origin.bounds, [x[index + 1]; 2]);
        let sign = readings.curve.map_or(1.0, |curve| curve.signs[1]);
        first = first.or(Some((&data.name, sign * start.y, is_preload)));
    }
    let (name, reading, is_preload) = first?;
    let end = minimum.descend_in(other, &x, most)?;
    let space = &minimum.objective.space;
    let values = |x: &[f64]| -> Vec<f64> {
        let table = space.table(x).into_iter().flat_map(|(slip, stress)| {
            space
                .has_free_slips()
                .then_some(slip)
                .into_iter()
                .chain([stress])
        });
        (0..space.parameters.len())
            .map(|index| space.value(index, x))
            .chain(table)
            .collect()
    };
    let (moved, share) = (estimates.iter().zip(values(&end.x)))
        .filter(|(estimate, _)| estimate.standing == Standing::Determined && estimate.value != 0.0)
        .map(|(estimate, value)| (&estimate.name, value / estimate.value - 1.0))
        .max_by(|a, b| a.1.abs().total_cmp(&b.1.abs()))?;
    let reading = significant(reading, 4);
    let (taken, instead, stated) = match is_preload {
        true => ("a preload", "a zero error", [&*reading, "0"]),
        false => ("a zero error", "a preload", ["0", &*reading]),
    };
    (end.cost < minimum.linear.cost + RULED_OUT && share.abs() > MATTERS).then(|| {
        Guess::new(
            format!("the first load is taken for {taken}, and not for {instead}: set `load_offset`"),
            format!(
                "{name}: the first load, {reading} N, is taken for {taken}. As {instead} it fits as well, and changes {moved} by {:+.0} %. State `load_offset = {}` for {instead}, or {} for {taken}",
                100.0 * share, stated[0], stated[1]
            ),
        )
    })
}
