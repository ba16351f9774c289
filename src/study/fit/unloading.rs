//! The rows of a curve that are not of its first loading.

use crate::numerics::signal::{despiked, extremes, noise, range};

/// A displacement that falls back by more than this many times its noise has really turned back.
const TURNED_BACK: f64 = 10.0;
/// A load that falls by this share of its range has been taken off, or lost.
const FALL: f64 = 0.1;
/// Creep or a gauge's friction lets the displacement gain this share of its range as unloading starts.
const CREEP: f64 = 0.005;

/// How far a displacement must fall back to be more than noise. Few or uneven rows look like
/// noise, and a reading that is rounded flickers by its last digit.
pub(super) fn least_retreat(displacements: &[f64], size: f64) -> f64 {
    (TURNED_BACK * noise(displacements)).clamp(2e-3 * size, 0.1 * size)
}

/// Marks the rows after row `safe` that lie behind the furthest displacement: by more than noise
/// explains, or by however little if the load falls with it.
pub(super) fn turned_back([displacements, loads]: &[Vec<f64>; 2], safe: usize) -> Vec<bool> {
    let smooth = despiked(displacements);
    let (travel, fall) = (range(&smooth), FALL * range(&despiked(loads)));
    let depth = least_retreat(displacements, travel);
    let mut behind = vec![false; smooth.len()];
    for retreat in retreats(&smooth, safe) {
        behind[retreat.from + 1..retreat.to].fill(retreat.depth > depth);
    }
    // A stiff specimen hardly springs back. What noise can do shows where the load does not fall.
    let (unloadings, others): (Vec<Retreat>, Vec<Retreat>) = retreats(displacements, 0)
        .partition(|retreat| loads[retreat.deepest] < loads[retreat.from] - fall);
    let jitter = extremes(others.iter().map(|retreat| retreat.depth)).1;
    for Retreat { from, to, .. } in unloadings.into_iter().filter(|it| it.depth > 3.0 * jitter) {
        let is_near = |row: &usize| displacements[*row] >= displacements[from] - CREEP * travel;
        let top = ((0..from).rev().take_while(is_near))
            .filter(|&row| loads[row] > loads[from] + fall)
            .max_by(|&a, &b| loads[a].total_cmp(&loads[b]));
        behind[(top.unwrap_or(from).max(safe) + 1).min(to)..to].fill(true);
    }
    behind
}

/// The rows between `from` and `to`, which all stay behind the value at `from`.
struct Retreat {
    from: usize,
    to: usize,
    deepest: usize,
    depth: f64,
}

fn retreats(values: &[f64], mut from: usize) -> impl Iterator<Item = Retreat> {
    std::iter::from_fn(move || {
        from += values[from.min(values.len())..]
            .windows(2)
            .position(|pair| pair[1] < pair[0])?;
        let to = (from + 1..values.len())
            .find(|&row| values[row] >= values[from])
            .unwrap_or(values.len());
        let deepest = (from..to).min_by(|&a, &b| values[a].total_cmp(&values[b]))?;
        let depth = values[from] - values[deepest];
        let from = std::mem::replace(&mut from, to);
        Some(Retreat {
            from,
            to,
            deepest,
            depth,
        })
    })
}

/// The row from which on the load is lost for good, by a failure or by being taken off.
pub(super) fn collapse([displacements, loads]: &[Vec<f64>; 2]) -> Option<usize> {
    sudden_loss(loads).or_else(|| last_fall(displacements, loads))
}

/// Where the load falls from over half its range to under a tenth within a few rows, and stays there.
fn sudden_loss(loads: &[f64]) -> Option<usize> {
    let smooth = despiked(loads);
    let (low, high) = extremes(smooth.iter().copied());
    let last_above =
        |share: f64| (smooth.iter()).rposition(|load| *load > low + share * (high - low));
    let (loaded, unloaded) = (last_above(0.5)?, last_above(0.1)? + 1);
    let steepest = (loaded.saturating_sub(3)..=loaded)
        .find(|&index| smooth[index] - smooth[(index + 1).min(loaded)] > 0.1 * (high - low));
    let is_sudden = unloaded - loaded <= 3 + loads.len() / 200;
    (is_sudden && loaded >= 10 && unloaded < loads.len()).then(|| steepest.unwrap_or(loaded) + 1)
}

/// Where the record ends with a fall of the load, under which the displacement all but stands still.
fn last_fall(displacements: &[f64], loads: &[f64]) -> Option<usize> {
    let last = loads.len() - 1;
    let near = CREEP * range(&despiked(displacements));
    let is_near = |row: &usize| (displacements[*row] - displacements[last]).abs() <= near;
    let top =
        ((2..last).rev().take_while(is_near)).max_by(|&a, &b| loads[a].total_cmp(&loads[b]))?;
    (loads[top] - loads[last] > FALL * range(&despiked(loads))).then_some(top + 1)
}
