//! How the noise of the data spreads to the unknowns.
//!
//! A change e of the weighted residuals moves the minimum by −G e, where G = (JᵀJ)⁻¹ Jᵀ. Each
//! independent source of noise so gives one shift of the unknowns, and the covariance is the sum of
//! their outer products. This holds whether or not the weights match the noise.

use nalgebra::DMatrix;

use super::least_squares::shifted;
use super::objective::Objective;
use super::readings::{Prediction, Readings};
use super::weights::{LONG, Scatter, is_uneven, variances};

/// The standard deviation of a coordinate that the data says nothing about.
const UNKNOWN: f64 = 10.0;

/// (JᵀJ)⁻¹, for `information` JᵀJ.
pub(super) fn inverse(information: &DMatrix<f64>) -> Option<DMatrix<f64>> {
    Some(shifted(information, UNKNOWN.powi(-2)).cholesky()?.inverse())
}

/// The covariance of the coordinates at a minimum `x`; `inverse` is (JᵀJ)⁻¹. After those of the
/// residuals, J has a row for the jump of each data set, scaled to a standard deviation of one.
pub(super) fn covariance(
    objective: &Objective,
    (x, predictions): (&[f64], &[Prediction]),
    jacobian: &DMatrix<f64>,
    inverse: &DMatrix<f64>,
) -> DMatrix<f64> {
    // The transpose of G.
    let influence = jacobian * inverse;
    let mut covariance = inverse * inverse / UNKNOWN.powi(2);
    let mut add = |shifts: &DMatrix<f64>| covariance += shifts.transpose() * shifts;

    let all = &objective.readings;
    let residuals = objective.unweighted(predictions, x);
    let variances = variances(all, &residuals, objective.unknowns());
    // Two curves of one specimen share their column of loads, and so its noise.
    let mut by_load: Vec<DMatrix<f64>> = Vec::new();
    let mut first = 0;
    for (index, readings) in all.iter().enumerate() {
        let count = readings.points.len();
        let leverage = |row: usize| influence.row(first + row).dot(&jacobian.row(first + row));
        let deviations = deviations(readings, &residuals[index], variances[index], leverage);
        // The shift of each unknown when the residual of each row changes by so much.
        let shifts = |changes: &[f64]| {
            DMatrix::from_fn(count, x.len(), |row, k| {
                influence[(first + row, k)] * readings.weight * changes[row]
            })
        };

        let twin = all[..index]
            .iter()
            .position(|other| shares_loads(readings, other));
        let own = shifts(&deviations);
        by_load.push(DMatrix::zeros(readings.set.points.len(), x.len()));
        for (row, point) in readings.points.iter().enumerate() {
            (0..x.len())
                .for_each(|k| by_load[twin.unwrap_or(index)][(point.source, k)] += own[(row, k)]);
        }

        if let (Prediction::Record(record), Some((smoother, noise))) =
            (&predictions[index], &readings.smoother)
        {
            let offsets = objective.offsets(index, x);
            let slopes: Vec<f64> = readings
                .points
                .iter()
                .map(|row| readings.slope(record, row, offsets))
                .collect();
            // The smoother is symmetric, so it carries the shifts back to the rows' own noise.
            let shifts = shifts(&slopes);
            let columns = shifts
                .as_slice()
                .chunks(count)
                .flat_map(|column| smoother.apply(column));
            add(&(DMatrix::from_vec(count, x.len(), columns.collect()) * *noise));
        }
        first += count;
    }
    add(&DMatrix::from_fn(all.len(), x.len(), |row, k| {
        influence[(first + row, k)]
    }));
    by_load.iter().for_each(add);
    covariance
}

fn shares_loads(one: &Readings, other: &Readings) -> bool {
    let [a, b] = [one, other].map(|readings| readings.set.points.iter().map(|point| point.1));
    one.curve.is_some() && other.curve.is_some() && a.eq(b)
}

/// The standard deviation of each row's residual, taken as independent of the others.
///
/// Where the noise varies along a data set, each row's own residual stands for it, enlarged by what
/// the row has drawn the fit towards itself. A short curve cannot show that, so it gets the larger.
fn deviations(
    readings: &Readings,
    residuals: &[f64],
    variance: f64,
    leverage: impl Fn(usize) -> f64,
) -> Vec<f64> {
    let (scatter, is_long) = (Scatter::of(residuals), residuals.len() >= LONG);
    let is_uneven = is_long && is_uneven(residuals);
    let one = |(row, residual): (usize, &f64)| {
        let own = || residual.abs() / (1.0 - leverage(row)).max(0.3);
        let deviation = match () {
            () if is_uneven => own().max(scatter.systematic).max(readings.resolution()),
            () if !is_long && readings.curve.is_some() => own().max(variance.sqrt()),
            () => variance.sqrt(),
        };
        deviation * scatter.correlated_rows.sqrt()
    };
    residuals.iter().enumerate().map(one).collect()
}

/// How well the rows of a curve tell the place of a jump: no better than their spacing, their
/// noise in displacement, the model's misfit, or the level start of a distance from the jump.
pub(super) fn jump_deviation(readings: &Readings, residuals: &[f64]) -> f64 {
    let (count, travel) = (readings.points.len() as f64, readings.travel());
    let noise = readings
        .smoother
        .as_ref()
        .map_or(0.0, |(_, noise)| 2.0 * noise / count.sqrt());
    let misfit = Scatter::of(residuals).systematic * travel;
    (0.4 * travel / count)
        .hypot(noise)
        .hypot(misfit)
        .hypot(0.1 * readings.window)
}
