//! Weights that follow from the data: each residual over its own standard deviation.

use super::least_squares::sum_of_squares;
use super::series::Series;

/// A shorter series cannot show how its noise varies, or that its residuals are correlated.
const LONG: usize = 48;
/// The stretches of a series whose means show correlation.
const BATCHES: usize = 12;
/// The scatter of a short series is drawn towards that of all series, as by this many rows.
const BORROWED_ROWS: f64 = 3.0;
/// The scatter that is assumed where the unknowns leave no rows to show it.
pub(super) const ASSUMED_SCATTER: f64 = 0.05;

/// The parts of a series' residuals, each as a share of the size of its data.
#[derive(Debug, Clone, Copy)]
pub(super) struct Scatter {
    pub rms: f64,
    /// The part that neighbouring rows share, which is a misfit and not noise.
    pub systematic: f64,
}

impl Scatter {
    pub fn of(residuals: &[f64]) -> Self {
        let total = mean_square(residuals);
        let shared = match correlated_rows(residuals) > 1.0 {
            true => (total - mean(&half_steps(residuals))).max(0.0),
            false => 0.0,
        };
        Self {
            rms: total.sqrt(),
            systematic: shared.sqrt(),
        }
    }
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len().max(1) as f64
}

fn mean_square(values: &[f64]) -> f64 {
    sum_of_squares(values) / values.len().max(1) as f64
}

/// Half the square of each change, whose mean is the variance of white noise.
fn half_steps(values: &[f64]) -> Vec<f64> {
    values
        .windows(2)
        .map(|pair| 0.5 * (pair[1] - pair[0]).powi(2))
        .collect()
}

/// How many neighbouring rows tell only as much as one, by the method of batch means.
fn correlated_rows(residuals: &[f64]) -> f64 {
    if residuals.len() < LONG {
        return 1.0;
    }
    let batch = residuals.len() / BATCHES;
    let means: Vec<f64> = residuals.chunks_exact(batch).map(mean).collect();
    let rows = batch as f64 * mean_square(&means) / mean_square(residuals);
    // White noise exceeds this once in 350 series (chi-squared with 12 degrees of freedom).
    if rows > 2.5 { rows } else { 1.0 }
}

/// Whether the noise differs between stretches of a series by more than chance (Bartlett 1937).
fn is_uneven(half_steps: &[f64]) -> bool {
    let batch = (half_steps.len() / BATCHES).max(LONG / 2 - 1);
    let variances: Vec<f64> = half_steps.chunks_exact(batch).map(mean).collect();
    let logarithms: Vec<f64> = variances.iter().map(|variance| variance.ln()).collect();
    // Neighbouring steps share a row, which leaves two degrees of freedom in three.
    let freedom = (variances.len() * batch) as f64 * 2.0 / 3.0;
    let statistic = freedom * (mean(&variances).ln() - mean(&logarithms));
    let expected = variances.len() as f64 - 1.0;
    statistic > expected + 4.0 * (2.0 * expected).sqrt()
}

/// The variance of each row of a long series: the noise around it, and the misfit of the whole.
fn variances(residuals: &[f64], scatter: Scatter) -> Vec<f64> {
    let steps = half_steps(residuals);
    if !is_uneven(&steps) {
        return vec![scatter.rms.powi(2); residuals.len()];
    }
    let reach = (residuals.len() / 40).clamp(12, 100);
    let around = |index: usize| {
        let noise = mean(&steps[index.saturating_sub(reach)..(index + reach).min(steps.len())]);
        (noise + scatter.systematic.powi(2)).max((0.1 * scatter.rms).powi(2))
    };
    let variances: Vec<f64> = (0..residuals.len()).map(around).collect();
    // A mismatch within a few rows is neither noise nor shared by many, but it must count.
    let ratios: Vec<f64> = residuals
        .iter()
        .zip(&variances)
        .map(|(r, variance)| r * r / variance)
        .collect();
    let excess = mean(&ratios).max(1.0);
    variances.iter().map(|variance| variance * excess).collect()
}

/// Makes the distance from a curve weigh displacement and load by how well each is known. The
/// residuals change with it, and must be taken anew.
pub(super) fn sharpen(series: &mut Series, residuals: &[f64]) {
    let Some(curve) = &series.curve else {
        return;
    };
    let scatter = Scatter::of(residuals);
    let most = if series.is_exact() { 30.0 } else { 5.0 };
    let doubt = curve.displacement_noise.hypot(scatter.systematic);
    series.sharpness = (scatter.rms / doubt).max(1.0).min(most);
}

/// Sets the weights from the residuals of a fit with so many unknowns.
pub(super) fn reweigh(all: &mut [Series], residuals: &[Vec<f64>], unknowns: usize) {
    let rows: usize = residuals.iter().map(Vec::len).sum();
    let spare = rows.saturating_sub(unknowns) as f64 / rows as f64;
    let own: Vec<f64> = residuals
        .iter()
        .map(|residuals| mean_square(residuals) / spare)
        .collect();
    let heaviest = all
        .iter()
        .map(|series| series.set.weight)
        .fold(0.0, f64::max);
    for ((series, residuals), &variance) in all.iter_mut().zip(residuals).zip(&own) {
        let freedom = spare * residuals.len() as f64;
        let variances = match residuals.len() {
            count if spare == 0.0 => vec![ASSUMED_SCATTER.powi(2); count],
            count @ ..LONG => vec![
                (freedom * variance + BORROWED_ROWS * mean(&own))
                    / (freedom + BORROWED_ROWS);
                count
            ],
            _ => variances(residuals, Scatter::of(residuals)),
        };
        // No data is better than the model's own accuracy.
        let least: f64 = if series.is_exact() { 1e-4 } else { 1e-3 };
        let deviations = variances.iter().map(|variance| variance.sqrt().max(least));
        let scaled: Vec<f64> = residuals
            .iter()
            .zip(deviations.clone())
            .map(|(r, deviation)| r / deviation)
            .collect();
        let factor = (series.set.weight / heaviest / correlated_rows(&scaled)).sqrt();
        series.weights = deviations.map(|deviation| factor / deviation).collect();
    }
}
