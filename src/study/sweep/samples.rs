//! The runs of a `[scatter]`: a Latin hypercube, drawn in full before any run.

use nalgebra::DMatrix;
use statrs::distribution::{self, ContinuousCDF};
use statrs::function::gamma::{gamma, ln_gamma};

use super::run::Run;
use super::solve::{Wanted, failed, solve};
use crate::case::scatter::{Distribution, Stated};
use crate::case::varied::{self, Level};
use crate::case::{Case, CaseError, Document};
use crate::numerics::roots::root;
use crate::study::statistics::normal;

/// So many samples are tried, to tell a case that is wrong from a scatter with some bad values.
const PROBES: usize = 500;

#[derive(Debug)]
pub(crate) struct Samples {
    base: Document,
    pub stated: Stated,
    /// For each input, its value in each sample.
    pub values: Vec<Vec<f64>>,
}

impl Samples {
    /// The samples, and the case of the first that has one.
    pub(super) fn draw(base: &Document, stated: Stated) -> Result<(Self, Case), CaseError> {
        let columns = stated.inputs.iter().zip(probabilities(&stated));
        let values = columns.map(|((number, distribution), column)| {
            let quantile = quantile_function(*distribution);
            column
                .into_iter()
                .map(|p| number.rounded(quantile(p)))
                .collect()
        });
        let samples = Self {
            base: base.clone(),
            values: values.collect(),
            stated,
        };
        let mut others = 1..samples.stated.samples.min(PROBES);
        let case = (samples.case(0)).or_else(|first| {
            others
                .find_map(|index| samples.case(index).ok())
                .ok_or(first)
        })?;
        Ok((samples, case))
    }

    pub fn keys(&self) -> Vec<&str> {
        (self.stated.inputs.iter())
            .map(|input| &*input.0.key)
            .collect()
    }

    fn case(&self, index: usize) -> Result<Case, CaseError> {
        let (mut document, keys) = (self.base.clone(), self.keys());
        for (key, values) in keys.iter().zip(&self.values) {
            document.set(key, values[index])?;
        }
        varied::all_kept(&document, keys.into_iter())?;
        document.build()
    }

    /// Does one run, and with `curve` keeps its path.
    pub(super) fn run(&self, index: usize, curve: bool) -> Run {
        let wanted = Wanted {
            checks: false,
            curve,
        };
        let run = (self.case(index))
            .map_or_else(|error| failed(&error), |mut case| solve(&mut case, wanted));
        let level = |values: &Vec<f64>| Some(Level::Number(values[index]));
        Run {
            index,
            inputs: self.values.iter().map(level).collect(),
            ..run
        }
    }
}

/// For each input, one probability from each of as many equal strata as there are samples. They
/// are paired so that their normal scores have the stated correlations (Iman and Conover 1982).
fn probabilities(stated: &Stated) -> Vec<Vec<f64>> {
    let (count, keys) = (stated.samples, stated.inputs.len());
    let mut random = fastrand::Rng::with_seed(stated.seed);
    let (mut strata, mut scores) = (Vec::new(), Vec::new());
    for _ in 0..keys {
        let within = |k| (k as f64 + random.f64().clamp(1e-6, 1.0 - 1e-6)) / count as f64;
        let mut column: Vec<f64> = (0..count).map(within).collect();
        strata.push(column.clone());
        random.shuffle(&mut column);
        scores.extend(column.into_iter().map(normal));
    }
    // With a row for each input. The correlations that chance gave them go first, if there are enough samples.
    let scores = DMatrix::from_vec(count, keys, scores).transpose();
    let chance = (&scores * scores.transpose())
        .cholesky()
        .filter(|_| count > 2 * keys);
    let independent = chance.and_then(|chance| chance.l().solve_lower_triangular(&scores));
    let mixed = &stated.mixing * independent.unwrap_or(scores);
    let paired = |(input, strata): (usize, Vec<f64>)| {
        let ranks = ranks(&Vec::from_iter(mixed.row(input).iter().copied()));
        ranks.into_iter().map(|rank| strata[rank]).collect()
    };
    strata.into_iter().enumerate().map(paired).collect()
}

/// The place of each value among them all, from zero.
fn ranks(values: &[f64]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..values.len()).collect();
    order.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
    let mut ranks = vec![0; values.len()];
    (order.into_iter().enumerate()).for_each(|(rank, index)| ranks[index] = rank);
    ranks
}

/// The value at a probability. It rises with that, also about a negative mean.
fn quantile_function(distribution: Distribution) -> Box<dyn Fn(f64) -> f64> {
    fn about(
        mean: f64,
        unit: Option<impl ContinuousCDF<f64, f64> + 'static>,
    ) -> Box<dyn Fn(f64) -> f64> {
        let side = move |p: f64| if mean > 0.0 { p } else { 1.0 - p };
        // There is no distribution without any variation.
        Box::new(move |p| mean * unit.as_ref().map_or(1.0, |unit| unit.inverse_cdf(side(p))))
    }
    match distribution {
        Distribution::Uniform { from, to } => Box::new(move |p| from + p * (to - from)),
        Distribution::Normal { mean, cov } => about(mean, distribution::Normal::new(1.0, cov).ok()),
        Distribution::LogNormal { mean, cov } => {
            let variance = (cov * cov).ln_1p();
            about(
                mean,
                distribution::LogNormal::new(-0.5 * variance, variance.sqrt()).ok(),
            )
        }
        Distribution::Weibull { mean, cov } => {
            // 1 + cov² = Γ(1 + 2/m) / Γ(1 + 1/m)², for the modulus m.
            let gap =
                |x: f64| ln_gamma(1.0 + 2.0 * x) - 2.0 * ln_gamma(1.0 + x) - (cov * cov).ln_1p();
            let inverse = root(gap, 0.0, 3.0);
            let unit = distribution::Weibull::new(inverse.recip(), gamma(1.0 + inverse).recip());
            about(mean, unit.ok().filter(|_| cov > 1e-6))
        }
    }
}
