//! Makes a raw laboratory curve comparable with a model, and says what that took.

use super::record::Xy;
use crate::case::wording::counted;

/// Longer curves are averaged in groups of consecutive rows.
const MOST_ROWS: usize = 10_000;
/// A displacement that falls back by more than this many times its noise has really turned back.
const TURNED_BACK: f64 = 10.0;
/// Displacements that scatter by more than this share of their range are in no order.
const SHUFFLED: f64 = 0.1;

/// A curve in the model's directions, with its zero offsets still in it.
#[derive(Debug)]
pub(super) struct Curve {
    pub points: Vec<Xy>,
    /// The rows that a displacement-controlled first loading would not record.
    pub left_out: Vec<Xy>,
    /// What the file's displacements and loads were multiplied by.
    pub signs: [f64; 2],
    /// The range of displacement and load.
    pub size: Xy,
    /// The standard deviation of the noise in displacement, over its range.
    pub displacement_noise: f64,
    /// A first guess of the zero offsets of displacement and load, and the bounds of each.
    pub offsets: [(f64, [f64; 2]); 2],
    /// The file's row from which on the load has collapsed for good, if it does.
    pub collapse: Option<usize>,
    pub notes: Vec<String>,
}

/// Takes at least three points, with the file's row of each. What follows a collapse of the load
/// is left out if `to_collapse`.
pub(super) fn prepare(raw: &[Xy], rows: &[usize], to_collapse: bool) -> Curve {
    let mut notes = Vec::new();
    let mut columns: [Vec<f64>; 2] = raw.iter().copied().unzip().into();
    if is_out_of_order(&columns) {
        let mut sorted = raw.to_vec();
        sorted.sort_by(|a, b| a.0.abs().total_cmp(&b.0.abs()));
        columns = sorted.into_iter().unzip().into();
        notes.push(
            "the rows are not in the order of a test, so they are sorted by displacement"
                .to_owned(),
        );
    }
    let signs = [direction(&columns[0]), direction(&columns[1])];
    for ((column, sign), name) in columns.iter_mut().zip(signs).zip(["displacement", "load"]) {
        if sign < 0.0 {
            column.iter_mut().for_each(|value| *value = -*value);
            notes.push(format!(
                "the {name} runs in the negative direction, so its sign is reversed"
            ));
        }
    }
    let [displacements, loads] = &columns;
    let mut behind = turned_back(displacements);
    if let Some(first) = behind.iter().position(|&behind| behind) {
        notes.push(format!(
            "left out {}, from row {} on, where the displacement has turned back (unloading or snap-back)",
            counted(behind.iter().filter(|&&behind| behind).count(), "row"),
            rows[first]
        ));
    }
    let collapse = collapse(loads).filter(|&index| behind[index..].contains(&false));
    if let Some(index) = collapse.filter(|_| to_collapse) {
        behind[index..].fill(true);
    }
    let select = |wanted: bool| -> Vec<Xy> {
        let chosen = (0..raw.len()).filter(|&index| behind[index] == wanted);
        chosen
            .map(|index| (displacements[index], loads[index]))
            .collect()
    };
    let (mut points, left_out) = (select(false), select(true));
    let backward_steps = |points: &[Xy]| {
        points
            .windows(2)
            .filter(|pair| pair[1].0 < pair[0].0)
            .count()
    };
    if let steps @ 1.. = backward_steps(&points) {
        notes.push(format!(
            "kept {} in displacement as noise",
            counted(steps, "small backward step")
        ));
    }
    if points.len() > MOST_ROWS {
        let group = points.len().div_ceil(MOST_ROWS);
        notes.push(format!(
            "averaged {} in groups of {group}",
            counted(points.len(), "row")
        ));
        points = points.chunks(group).map(centre).collect();
    }
    let (displacements, loads): (Vec<f64>, Vec<f64>) = points.iter().copied().unzip();
    let size = (range(&smoothed(&displacements)), range(&smoothed(&loads)));
    let mut displacement_noise = noise(&displacements) / size.0;
    // Noise that outruns the test's progress biases a fit. The displacement is smooth in time.
    let reach = ((2.0 * displacement_noise * points.len() as f64) as usize).min(points.len() / 100);
    if reach > 0 && 10 * backward_steps(&points) > points.len() {
        notes.push(format!(
            "smoothed the displacement over {} rows",
            2 * reach + 1
        ));
        points = (0..points.len())
            .map(|index| {
                let reach = reach.min(index).min(points.len() - 1 - index);
                (
                    centre(&points[index - reach..=index + reach]).0,
                    points[index].1,
                )
            })
            .collect();
        displacement_noise /= (2.0 * reach as f64 + 1.0).sqrt();
    }
    Curve {
        offsets: offsets(&points, size, &loads),
        displacement_noise,
        points,
        left_out,
        collapse: collapse.map(|index| rows[index]),
        signs,
        size,
        notes,
    }
}

/// Whether the rows are shuffled, or run from the end of the test back to its origin.
fn is_out_of_order([displacements, loads]: &[Vec<f64>; 2]) -> bool {
    let size = range(&smoothed(displacements));
    let ends_at_zero = |values: &[f64]| {
        values
            .last()
            .is_some_and(|last| last.abs() < 2e-3 * range(values))
    };
    let is_reversed =
        displacements[0].abs() > 0.9 * size && ends_at_zero(displacements) && ends_at_zero(loads);
    // A test may also count down to zero, but then its load rises at the start and not at the end.
    let span = loads.len().div_ceil(50);
    let rise = |from: usize| (loads[from] - loads[from + span]).abs();
    let rises_last = rise(loads.len() - 1 - span) > rise(0);
    (is_reversed && rises_last)
        || (displacements.len() >= 20 && noise(displacements) > SHUFFLED * size)
}

fn centre(points: &[Xy]) -> Xy {
    let mean = |read: fn(&Xy) -> f64| points.iter().map(read).sum::<f64>() / points.len() as f64;
    (mean(|point| point.0), mean(|point| point.1))
}

fn extremes(values: &[f64]) -> (f64, f64) {
    let widen = |(low, high): (f64, f64), value: &f64| (low.min(*value), high.max(*value));
    values
        .iter()
        .fold((f64::INFINITY, f64::NEG_INFINITY), widen)
}

fn range(values: &[f64]) -> f64 {
    let (low, high) = extremes(values);
    (high - low).max(1e-9 * high.abs()).max(1e-100)
}

/// The median of each value and its neighbours, which a lone spike does not move.
fn smoothed(values: &[f64]) -> Vec<f64> {
    let mut result = values.to_vec();
    for (slot, three) in result.iter_mut().skip(1).zip(values.windows(3)) {
        *slot = three[1].clamp(three[0].min(three[2]), three[0].max(three[2]));
    }
    result
}

/// Whether the values move up (1) or down (−1) from where they start.
fn direction(values: &[f64]) -> f64 {
    let (low, high) = extremes(&smoothed(values));
    let (up, down) = (high - values[0], values[0] - low);
    // A record that starts late may fall further than it rises, but then only as far as zero.
    let rises = match up.min(down) > 0.1 * up.max(down) {
        true => high > -low,
        false => up > down,
    };
    if rises { 1.0 } else { -1.0 }
}

/// The standard deviation of white noise on a smooth signal, from the median second difference.
fn noise(values: &[f64]) -> f64 {
    let mut bends: Vec<f64> = values
        .windows(3)
        .map(|v| (v[0] - 2.0 * v[1] + v[2]).abs())
        .collect();
    bends.sort_unstable_by(f64::total_cmp);
    bends
        .get(bends.len() / 2)
        .map_or(0.0, |median| median / (0.6745 * 6.0_f64.sqrt()))
}

/// Marks each stretch that stays behind the furthest displacement, if it falls back beyond noise.
fn turned_back(displacements: &[f64]) -> Vec<bool> {
    let smooth = smoothed(displacements);
    let size = range(&smooth);
    // Few or uneven rows look like noise; a reading that is rounded flickers by its last digit.
    let depth = (TURNED_BACK * noise(displacements)).clamp(2e-3 * size, 0.1 * size);
    let mut behind = vec![false; smooth.len()];
    let (mut furthest, mut start, mut is_deep) = (f64::NEG_INFINITY, 0, false);
    for (index, &value) in smooth.iter().chain(&[f64::INFINITY]).enumerate() {
        if value >= furthest {
            behind[start..index].fill(is_deep);
            (furthest, start, is_deep) = (value, index + 1, false);
        } else {
            is_deep |= value < furthest - depth;
        }
    }
    behind
}

/// Where the load falls from over half its range to under a tenth within a few rows, and stays there.
fn collapse(loads: &[f64]) -> Option<usize> {
    let smooth = smoothed(loads);
    let (low, high) = extremes(&smooth);
    let last_above = |share: f64| {
        smooth
            .iter()
            .rposition(|load| *load > low + share * (high - low))
    };
    let (loaded, unloaded) = (last_above(0.5)?, last_above(0.1)? + 1);
    let steepest = (loaded.saturating_sub(3)..=loaded)
        .find(|&index| smooth[index] - smooth[(index + 1).min(loaded)] > 0.1 * (high - low));
    let is_sudden = unloaded - loaded <= 3 + loads.len() / 200;
    (is_sudden && loaded >= 10 && unloaded < loads.len()).then(|| steepest.unwrap_or(loaded) + 1)
}

/// The load's offset lies between zero (a preload) and the first reading (a tare), or as low as the
/// lowest reading (a tare under a preload). The displacement's is where the first rise, drawn back, meets it.
fn offsets(points: &[Xy], size: Xy, loads: &[f64]) -> [(f64, [f64; 2]); 2] {
    let first = points[0];
    let margin = 4.0 * noise(loads) + 1e-3 * size.1;
    let load_bounds = [
        extremes(&smoothed(loads)).0.min(0.0) - margin,
        first.1.max(0.0) + margin,
    ];
    let load = if (0.0..size.1).contains(&first.1) {
        0.0
    } else {
        first.1
    };
    let passing = |share: f64| {
        let level = first.1 + share * size.1;
        let pair = points.windows(2).find(|pair| pair[1].1 >= level)?;
        Some((
            pair[0].0 + (pair[1].0 - pair[0].0) * (level - pair[0].1) / (pair[1].1 - pair[0].1),
            level,
        ))
    };
    let displacement = match (passing(0.1), passing(0.3)) {
        (Some(low), Some(high)) => low.0 - (high.0 - low.0) * (low.1 - load) / (high.1 - low.1),
        _ => first.0,
    };
    let reach = 0.25 * size.0;
    let mut bounds = [displacement - reach, displacement + reach];
    // A record that starts late may have no offset at all.
    if first.1 > 0.1 * size.1 && first.0.abs() < size.0 {
        bounds = [bounds[0].min(-reach), bounds[1].max(reach)];
    }
    [(displacement, bounds), (load, load_bounds)]
}
