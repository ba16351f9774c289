//! The statistics of a few tests, or of many samples.

use statrs::distribution::{ContinuousCDF, Normal, StudentsT};
use statrs::statistics::Statistics;

/// The share of members that are weaker than the characteristic one.
pub(crate) const FRACTILE: f64 = 0.05;
/// The fewest tests for which EN 1990, Table D1, gives a factor if the variation is unknown.
pub(crate) const FEWEST_TESTS: usize = 3;

pub(crate) fn mean(values: &[f64]) -> Option<f64> {
    Some(values.mean()).filter(|mean| mean.is_finite())
}

/// The standard deviation, with n − 1 degrees of freedom.
pub(crate) fn deviation(values: &[f64]) -> Option<f64> {
    Some(values.std_dev()).filter(|deviation| deviation.is_finite())
}

/// The coefficient of variation.
pub(crate) fn variation(values: &[f64]) -> Option<f64> {
    Some(deviation(values)? / mean(values)?.abs()).filter(|cov| cov.is_finite())
}

/// Of two lists of one length.
pub(crate) fn covariance(one: &[f64], other: &[f64]) -> f64 {
    one.covariance(other)
}

/// A quantile of Student's t.
pub(crate) fn student(probability: f64, freedom: usize) -> Option<f64> {
    let distribution = StudentsT::new(0.0, 1.0, freedom as f64).ok()?;
    Some(distribution.inverse_cdf(probability))
}

/// A quantile of the standard normal distribution.
pub(crate) fn normal(probability: f64) -> f64 {
    Normal::standard().inverse_cdf(probability)
}

/// The value below which one more test falls with this probability, if the tests are log-normal
/// with an unknown variation: exp(m + t √(1 + 1/n) s). At 5 % it is that of EN 1990, D7.2.
pub(crate) fn predicted(tests: &[f64], probability: f64) -> Option<f64> {
    let (count, logarithms) = (tests.len(), Vec::from_iter(tests.iter().map(|x| x.ln())));
    let factor = student(probability, count.checked_sub(1)?)? * (1.0 + 1.0 / count as f64).sqrt();
    Some((mean(&logarithms)? + factor * deviation(&logarithms)?).exp())
}

/// A quantile of sorted samples, each of which stands in the middle of its share.
pub(crate) fn quantile(sorted: &[f64], probability: f64) -> Option<f64> {
    let last = sorted.len().checked_sub(1)?;
    let place = (probability * sorted.len() as f64 - 0.5).clamp(0.0, last as f64);
    let (below, above) = (sorted[place as usize], sorted[place.ceil() as usize]);
    Some(below + place.fract() * (above - below))
}
