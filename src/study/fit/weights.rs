//! The scatter of each data set's residuals, and the weight that follows from it.

use std::collections::BTreeMap;

use super::readings::Readings;
use crate::numerics::signal::{mean, mean_square, sum_of_squares};

/// A shorter data set cannot show how its noise varies, or that its residuals are correlated.
pub(super) const LONG: usize = 48;
/// The stretches of a data set whose means show correlation.
const BATCHES: usize = 12;
/// The scatter of a short data set is drawn towards that of all data sets, as by this many rows.
const BORROWED_ROWS: f64 = 3.0;
/// The scatter that is assumed where the unknowns leave no rows to show it.
pub(super) const ASSUMED_SCATTER: f64 = 0.05;

/// The parts of a data set's residuals, each as a share of the size of its data.
#[derive(Debug, Clone, Copy)]
pub(super) struct Scatter {
    pub rms: f64,
    /// The part that neighbouring rows share, which is a misfit and not noise.
    pub systematic: f64,
    /// How many neighbouring rows tell only as much as one.
    pub correlated_rows: f64,
}

impl Scatter {
    pub fn of(residuals: &[f64]) -> Self {
        let (total, correlated_rows) = (mean_square(residuals), correlated_rows(residuals));
        let shared = match correlated_rows > 1.0 {
            true => (total - mean(&half_steps(residuals))).max(0.0),
            false => 0.0,
        };
        Self {
            rms: total.sqrt(),
            systematic: shared.sqrt(),
            correlated_rows,
        }
    }
}

/// Half the square of each change, whose mean is the variance of white noise.
fn half_steps(values: &[f64]) -> Vec<f64> {
    values
        .windows(2)
        .map(|pair| 0.5 * (pair[1] - pair[0]).powi(2))
        .collect()
}

/// Whether a long data set's residuals are noise, so that neighbours share little of them.
pub(super) fn is_white(residuals: &[f64]) -> bool {
    residuals.len() >= LONG && mean(&half_steps(residuals)) > 0.85 * mean_square(residuals)
}

/// By the method of batch means.
fn correlated_rows(residuals: &[f64]) -> f64 {
    if residuals.len() < LONG {
        return 1.0;
    }
    let batch = residuals.len() / BATCHES;
    let means: Vec<f64> = residuals.chunks_exact(batch).map(mean).collect();
    let rows = batch as f64 * mean_square(&means) / mean_square(residuals);
    // White noise exceeds this once in 350 data sets (chi-squared with 12 degrees of freedom).
    if rows > 2.5 { rows } else { 1.0 }
}

/// Whether the noise differs between stretches of a long data set by more than chance (Bartlett 1937).
pub(super) fn is_uneven(residuals: &[f64]) -> bool {
    let steps = half_steps(residuals);
    let batch = (steps.len() / BATCHES).max(LONG / 2 - 1);
    let variances: Vec<f64> = steps.chunks_exact(batch).map(mean).collect();
    let logarithms: Vec<f64> = variances.iter().map(|variance| variance.ln()).collect();
    // Neighbouring steps share a row, which leaves two degrees of freedom in three.
    let freedom = (variances.len() * batch) as f64 * 2.0 / 3.0;
    let statistic = freedom * (mean(&variances).ln() - mean(&logarithms));
    let expected = variances.len() as f64 - 1.0;
    statistic > expected + 4.0 * (2.0 * expected).sqrt()
}

/// The variance of a row of each data set, from the residuals of a fit with so many unknowns.
pub(super) fn variances(all: &[Readings], residuals: &[Vec<f64>], unknowns: usize) -> Vec<f64> {
    let rows: usize = residuals.iter().map(Vec::len).sum();
    let spare = rows.saturating_sub(unknowns) as f64 / rows as f64;
    let own: Vec<f64> = residuals
        .iter()
        .map(|residuals| mean_square(residuals) / spare)
        .collect();
    let one = |((readings, residuals), &variance): ((&Readings, &Vec<f64>), &f64)| {
        let freedom = spare * residuals.len() as f64;
        let variance = match residuals.len() {
            _ if spare == 0.0 => ASSUMED_SCATTER.powi(2),
            ..LONG => (freedom * variance + BORROWED_ROWS * mean(&own)) / (freedom + BORROWED_ROWS),
            _ => variance,
        };
        variance.max(readings.resolution().powi(2))
    };
    all.iter().zip(residuals).zip(&own).map(one).collect()
}

/// The data sets of each specimen that has curves or strains, and how many specimens there are with
/// those of the peak loads.
pub(super) fn specimens(all: &[Readings]) -> (Vec<Vec<usize>>, usize) {
    let (mut groups, mut peaks) = (BTreeMap::<usize, Vec<usize>>::new(), 0);
    for (index, readings) in all.iter().enumerate() {
        match readings.is_peaks() {
            true => peaks += readings.points.len(),
            false => groups.entry(readings.set.specimen).or_default().push(index),
        }
    }
    let count = groups.len() + peaks;
    (groups.into_values().collect(), count)
}

/// The mean square by which one law misses a specimen, apart from its noise; zero for a lone specimen.
pub(super) fn disagreement(all: &[Readings], residuals: &[Vec<f64>]) -> f64 {
    let (groups, count) = specimens(all);
    let misfit = |&set: &usize| match residuals[set].len() {
        ..LONG => mean_square(&residuals[set]),
        _ => Scatter::of(&residuals[set]).systematic.powi(2),
    };
    let of_groups = (groups.iter()).map(|sets| mean(&Vec::from_iter(sets.iter().map(misfit))));
    let peaks = all.iter().zip(residuals).filter(|pair| pair.0.is_peaks());
    let total: f64 = of_groups
        .chain(peaks.map(|pair| sum_of_squares(pair.1)))
        .sum();
    if count > 1 {
        total / (count - 1) as f64
    } else {
        0.0
    }
}

/// Weighs each data set by its scatter. If `is_balanced`, no specimen counts for more than the
/// specimens' disagreement lets one of them tell. All rows of one data set count alike.
pub(super) fn reweigh(
    all: &mut [Readings],
    residuals: &[Vec<f64>],
    unknowns: usize,
    is_balanced: bool,
) {
    let variances = variances(all, residuals, unknowns)
        .into_iter()
        .zip(residuals);
    let own: Vec<f64> =
        (variances.map(|(variance, rows)| 1.0 / (variance * correlated_rows(rows)))).collect();
    let between = if is_balanced {
        disagreement(all, residuals)
    } else {
        0.0
    };
    // A peak load's own scatter is already that between specimens.
    let mut shared: Vec<f64> = own.iter().map(|own| own.min(between.recip())).collect();
    let total = |of: &[f64], sets: &[usize]| -> f64 {
        sets.iter()
            .map(|&set| of[set] * residuals[set].len() as f64)
            .sum()
    };
    let (groups, _) = specimens(all);
    for sets in &groups {
        let factor = 1.0 / (1.0 + between * total(&own, sets));
        sets.iter().for_each(|&set| shared[set] = factor * own[set]);
    }
    // Only the ratios change: curves and strains together still tell a law's shape as finely.
    let sets = groups.concat();
    let scale = Some(total(&own, &sets) / total(&shared, &sets)).filter(|it| it.is_finite());
    let heaviest = all.iter().map(|it| it.set.weight).fold(0.0, f64::max);
    for (readings, shared) in all.iter_mut().zip(shared) {
        readings.weight = (readings.set.weight / heaviest * shared * scale.unwrap_or(1.0)).sqrt();
    }
}
