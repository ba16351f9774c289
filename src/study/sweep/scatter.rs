//! How the capacity scatters over the samples of a `[scatter]`, or the specimens of a series.

use super::run::Run;
use super::samples::Samples;
use crate::model::FailureMode;
use crate::study::statistics::{
    FEWEST_TESTS, FRACTILE, covariance, deviation, mean, predicted, quantile, variation,
};

/// With fewer samples, none lies below the fractile.
const FEWEST_SAMPLES: usize = 20;
/// How often the effect of each input is fitted in turn. Correlated ones need several rounds.
const ROUNDS: usize = 20;

/// The distribution of the capacity, in N.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Scatter {
    /// The runs that have a capacity. All the statistics are of these.
    pub count: usize,
    /// The runs that have none: they are not complete, or end before the member fails.
    pub left_out: usize,
    /// Their mean.
    pub mean: Option<f64>,
    /// Their coefficient of variation.
    pub cov: Option<f64>,
    /// The 5 % fractile of 20 samples or more; for 3 specimens or more, that of EN 1990 Annex D.
    pub characteristic: Option<f64>,
    /// Its standard error from sampling.
    pub characteristic_error: Option<f64>,
    /// The share of each way of failing, the commonest first.
    pub failure_modes: Vec<(FailureMode, f64)>,
    /// For each key of a `[scatter]`, its share of the variance, the largest first.
    pub sensitivity: Vec<(String, f64)>,
    /// The keys that the capacity depends on, though the tests of a series left them open.
    pub(crate) undetermined: Vec<String>,
    /// Each capacity with its run, the least first.
    pub(crate) capacities: Vec<(usize, f64)>,
    /// The runs that have their curves.
    pub(crate) kept: Vec<Run>,
}

impl Scatter {
    pub(super) fn add(&mut self, run: Run) {
        let Some(capacity) = run.capacity else {
            self.left_out += 1;
            return;
        };
        self.capacities.push((run.index, capacity.abs()));
        if let Some(mode) = run.failure_mode {
            match self.failure_modes.iter_mut().find(|known| known.0 == mode) {
                Some(known) => known.1 += 1.0,
                None => self.failure_modes.push((mode, 1.0)),
            }
        }
        self.kept.extend((!run.curve.is_empty()).then_some(run));
    }

    /// Works out the statistics, once all runs are in. A series has no `samples`.
    pub(super) fn close(&mut self, samples: Option<&Samples>) {
        self.capacities.sort_by(|a, b| a.1.total_cmp(&b.1));
        let (runs, loads): (Vec<usize>, Vec<f64>) = self.capacities.iter().copied().unzip();
        (self.count, self.mean, self.cov) = (loads.len(), mean(&loads), variation(&loads));
        let count = loads.len() as f64;
        self.failure_modes
            .iter_mut()
            .for_each(|mode| mode.1 /= count);
        self.failure_modes.sort_by(|a, b| b.1.total_cmp(&a.1));
        let Some(samples) = samples else {
            self.characteristic =
                predicted(&loads, FRACTILE).filter(|_| loads.len() >= FEWEST_TESTS);
            return;
        };
        let Some(fractile) = quantile(&loads, FRACTILE).filter(|_| loads.len() >= FEWEST_SAMPLES)
        else {
            return;
        };
        let of_runs = |values: &Vec<f64>| runs.iter().map(|&run| values[run]).collect();
        let classes = Classes::new(samples.values.iter().map(of_runs).collect(), loads.len());
        self.characteristic = Some(fractile);
        self.characteristic_error = fractile_error(&loads, &classes);
        // Pratt 1987: these shares add up to what the inputs explain singly, also if they are correlated.
        let variance = covariance(&loads, &loads);
        let varies = self.cov.is_some_and(|cov| cov > 1e-9);
        let share = |effect: Vec<f64>| {
            if varies {
                covariance(&effect, &loads) / variance
            } else {
                0.0
            }
        };
        let keys = samples.keys().into_iter().map(str::to_owned);
        self.sensitivity = keys
            .zip(classes.effects(&loads).0.into_iter().map(share))
            .collect();
        self.sensitivity.sort_by(|a, b| b.1.total_cmp(&a.1));
    }
}

/// A Latin hypercube is free of the error that each input causes alone, which leaves that of the
/// residuals (Stein 1987). That of the share below the fractile becomes a load by the slope there.
fn fractile_error(sorted: &[f64], classes: &Classes) -> Option<f64> {
    let count = sorted.len() as f64;
    let is_below = |rank| f64::from(rank as f64 + 0.5 < FRACTILE * count);
    let (_, residuals) = classes.effects(&Vec::from_iter((0..sorted.len()).map(is_below)));
    let freedom = count - (classes.of_sample.len() * (classes.count - 1)) as f64;
    let error = (deviation(&residuals)? / freedom.sqrt()).hypot(count.recip());
    let step = (1.0 / count.sqrt()).min(0.8 * FRACTILE);
    let rise = quantile(sorted, FRACTILE + step)? - quantile(sorted, FRACTILE - step)?;
    Some(error * rise / (2.0 * step))
}

/// The samples, put by each input into classes of equal size.
struct Classes {
    count: usize,
    of_sample: Vec<Vec<usize>>,
    inputs: Vec<Vec<f64>>,
}

impl Classes {
    fn new(inputs: Vec<Vec<f64>>, samples: usize) -> Self {
        let count = samples
            .isqrt()
            .min(samples / (10 * inputs.len().max(1)))
            .max(1);
        let classes = |values: &Vec<f64>| {
            let mut sorted = values.clone();
            sorted.sort_by(f64::total_cmp);
            // Equal values share a class, whatever their order.
            let class =
                |value: &f64| sorted.partition_point(|other| other < value) * count / samples;
            values.iter().map(class).collect()
        };
        Self {
            count,
            of_sample: inputs.iter().map(classes).collect(),
            inputs,
        }
    }

    /// Splits a result into a function of each input, and the residuals, by backfitting.
    fn effects(&self, results: &[f64]) -> (Vec<Vec<f64>>, Vec<f64>) {
        let centre = mean(results).unwrap_or(0.0);
        let mut residuals: Vec<f64> = results.iter().map(|result| result - centre).collect();
        let mut effects = vec![vec![0.0; results.len()]; self.of_sample.len()];
        // Straight lines go first, or one input would stand in for another within that one's classes.
        for _ in 0..ROUNDS {
            for (input, effect) in self.inputs.iter().zip(&mut effects) {
                let slope = covariance(input, &residuals) / covariance(input, input);
                let Some(middle) = mean(input).filter(|_| variation(input) > Some(1e-9)) else {
                    continue;
                };
                for (sample, value) in input.iter().enumerate() {
                    effect[sample] += slope * (value - middle);
                    residuals[sample] -= slope * (value - middle);
                }
            }
        }
        for _ in 0..ROUNDS {
            for (classes, effect) in self.of_sample.iter().zip(&mut effects) {
                let mut sums = vec![(0.0, 0.0); self.count];
                for (&class, residual) in classes.iter().zip(&residuals) {
                    sums[class] = (sums[class].0 + residual, sums[class].1 + 1.0);
                }
                for (sample, &class) in classes.iter().enumerate() {
                    let (sum, size) = sums[class];
                    effect[sample] += sum / size;
                    residuals[sample] -= sum / size;
                }
            }
        }
        (effects, residuals)
    }
}
