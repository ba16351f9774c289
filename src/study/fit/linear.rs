//! The fit made linear at one point: whether that is a minimum, and how well it is known.

use nalgebra::{DMatrix, DVector};

use super::covariance::{covariance, inverse, jump_deviation};
use super::least_squares::{Quadratic, moved};
use super::objective::{Objective, Values, derivative};
use super::readings::Prediction;
use crate::numerics::signal::{extremes, sum_of_squares};

/// How far the linear model is trusted to tell that a lower point is near.
const NEAR: f64 = 0.1;

#[derive(Debug)]
pub(super) struct Linear {
    pub x: Vec<f64>,
    pub cost: f64,
    /// By how much one more short step would lower the weighted sum of squares.
    pub gain: f64,
    /// That step.
    step: DVector<f64>,
    covariance: DMatrix<f64>,
    jacobian: DMatrix<f64>,
    /// (JᵀJ)⁻¹.
    inverse: DMatrix<f64>,
    bounds: Vec<[f64; 2]>,
}

impl Linear {
    /// At `x`, where the model gives these predictions.
    pub fn at(objective: &Objective, x: &[f64], predictions: &[Prediction]) -> Option<Self> {
        let unweighted = objective.unweighted(predictions, x);
        let mut residuals = objective.weighted(&unweighted)?;
        let mut jacobian = objective.derivatives(predictions, x)?;
        // No derivative shows that the rows on either side hold a jump in its place. So that
        // place counts as one more measurement, which the model meets.
        for (index, readings) in objective.readings.iter().enumerate() {
            let place = predictions[index].main_jump_in(&predictions[index]);
            let end =
                extremes(readings.points.iter().map(|row| row.x)).1 - objective.offsets(index, x).0;
            let is_seen = place.is_some_and(|place| place > 0.0 && place < end);
            let weight = if is_seen {
                jump_deviation(readings, &unweighted[index]).recip()
            } else {
                0.0
            };
            jacobian.row_mut(residuals.len()).scale_mut(weight);
            residuals.push(0.0);
        }
        let model = Quadratic::new(&jacobian, &residuals);
        let step = model.step(x, &objective.bounds, NEAR);
        let inverse = inverse(&model.information)?;
        Some(Self {
            x: x.to_vec(),
            cost: sum_of_squares(&residuals),
            gain: model.gain(&step),
            step,
            covariance: covariance(objective, (x, predictions), &jacobian, &inverse),
            jacobian,
            inverse,
            bounds: objective.bounds.clone(),
        })
    }

    /// Counts it as one more source of error that the specimen of these data sets has a law of its
    /// own, a `step` away. That moves the minimum by (JᵀJ)⁻¹ JᵀJₛ step, where Jₛ has only its rows.
    pub fn add_departure(&mut self, objective: &Objective, sets: &[usize], step: &[f64]) {
        let mut change = &self.jacobian * DVector::from_column_slice(step);
        for (change, set) in change.iter_mut().zip(sets_of_rows(objective).chain(0..)) {
            *change *= f64::from(sets.contains(&set));
        }
        let shift = &self.inverse * self.jacobian.tr_mul(&change);
        self.covariance += &shift * shift.transpose();
    }

    /// Adds the least change of the unknowns that moves the model's peak loads by this share on average.
    pub fn add_error_of_peaks(&mut self, objective: &Objective, share: f64) {
        let (mut slopes, mut count) = (DVector::zeros(self.x.len()), 0.0);
        let rows = sets_of_rows(objective)
            .map(|set| &objective.readings[set])
            .enumerate();
        for (row, readings) in rows.filter(|row| row.1.is_peaks()) {
            slopes += self.jacobian.row(row).transpose() / readings.weight;
            count += 1.0;
        }
        // Unknowns that move the peaks less than this are not told by them.
        let size = (slopes.norm() / count).max(0.1);
        let shift = slopes * (share / (count * size * size));
        self.covariance += &shift * shift.transpose();
    }

    /// The standard error of a coordinate.
    pub fn error(&self, index: usize) -> f64 {
        self.covariance[(index, index)].sqrt()
    }

    pub fn correlation(&self, one: usize, other: usize) -> f64 {
        self.covariance[(one, other)] / (self.error(one) * self.error(other))
    }

    /// Points along the step, and a standard error away along each coordinate's valley.
    pub fn neighbours(&self) -> Vec<Vec<f64>> {
        let valleys = (0..self.x.len())
            .filter(|&index| self.bounds[index][0] < self.bounds[index][1])
            .flat_map(|index| {
                let step = self.covariance.column(index) / self.error(index);
                let length = (NEAR / step.amax()).min(1.0);
                [&step * length, &step * -length]
            });
        let steps = [1.0, 0.3, 0.1].map(|share| &self.step * share).into_iter();
        steps
            .chain(valleys)
            .map(|step| moved(&self.x, &step, &self.bounds))
            .collect()
    }

    pub fn is_on_bound(&self, index: usize) -> bool {
        self.bounds[index].contains(&self.x[index])
    }

    /// Some functions of the first `count` coordinates, and their covariance.
    pub fn propagate(&self, count: usize, values: Values) -> Option<(Vec<f64>, DMatrix<f64>)> {
        let here = values(&self.x)?;
        let column = |index: usize| {
            derivative(
                values,
                (&self.x, &here),
                (index, self.bounds[index]),
                1e-4,
                true,
            )
        };
        let slopes = DMatrix::from_vec(here.len(), count, (0..count).flat_map(column).collect());
        let own = DMatrix::from_fn(count, count, |a, b| self.covariance[(a, b)]);
        Some((here, &slopes * own * slopes.transpose()))
    }
}

/// The data set of each row of the residuals.
fn sets_of_rows(objective: &Objective) -> impl Iterator<Item = usize> {
    let all = objective.readings.iter().enumerate();
    all.flat_map(|(set, readings)| vec![set; readings.points.len()])
}
