//! The fit made linear at one point: whether that is a minimum, and how well it is known.

use nalgebra::{DMatrix, DVector};

use super::least_squares::{Squares, sum_of_squares};
use super::objective::{Objective, derivative};

/// The standard deviation of a coordinate that the data says nothing about.
const UNKNOWN: f64 = 10.0;
/// How far the linear model is trusted to tell that a lower point is near.
const NEAR: f64 = 0.1;

#[derive(Debug)]
pub(super) struct Linear {
    /// The point, with each coordinate that is all but on a bound put on it.
    pub x: Vec<f64>,
    pub cost: f64,
    /// By how much one more Gauss-Newton step would lower the weighted sum of squares.
    pub gain: f64,
    /// That step.
    step: DVector<f64>,
    covariance: DMatrix<f64>,
    bounds: Vec<[f64; 2]>,
}

impl Linear {
    pub fn at(objective: &Objective, x: &[f64]) -> Option<Self> {
        let (residuals, columns) = (objective.residuals(x)?, objective.columns(x)?);
        let jacobian =
            DMatrix::from_fn(residuals.len(), x.len(), |row, column| columns[column][row]);
        let mut gradient = jacobian.tr_mul(&DVector::from_column_slice(&residuals));
        let information = jacobian.tr_mul(&jacobian);
        let (mut landed, mut movable) = (x.to_vec(), information.clone());
        for (index, &[low, high]) in objective.bounds.iter().enumerate() {
            // The descent stays strictly inside the bounds.
            let is_near = |bound: f64| {
                (x[index] - bound).abs() < (0.05 / information[(index, index)].sqrt()).min(1e-3)
            };
            let Some((bound, outwards)) = [(low, -1.0), (high, 1.0)]
                .into_iter()
                .find(|side| is_near(side.0))
            else {
                continue;
            };
            landed[index] = bound;
            if gradient[index] * outwards <= 0.0 {
                gradient[index] = 0.0;
                movable.row_mut(index).fill(0.0);
                movable.column_mut(index).fill(0.0);
            }
        }
        let step = -(inverse(movable, NEAR) * &gradient);
        Some(Self {
            x: if landed == x || objective.residuals(&landed).is_some() {
                landed
            } else {
                x.to_vec()
            },
            cost: sum_of_squares(&residuals),
            gain: -gradient.dot(&step),
            step,
            covariance: inverse(information, UNKNOWN),
            bounds: objective.bounds.clone(),
        })
    }

    /// The standard error of a coordinate.
    pub fn error(&self, index: usize) -> f64 {
        self.covariance[(index, index)].sqrt()
    }

    /// Points along the Gauss-Newton step, and a standard error away along each coordinate's valley.
    pub fn neighbours(&self) -> Vec<Vec<f64>> {
        let valleys = (0..self.x.len())
            .filter(|&index| self.bounds[index][0] < self.bounds[index][1])
            .flat_map(|index| {
                let step = self.covariance.column(index) / self.error(index);
                let length = (NEAR / step.amax()).min(1.0);
                [&step * length, &step * -length]
            });
        let steps = [1.0, 0.3, 0.1]
            .map(|share| &self.step * share)
            .into_iter()
            .chain(valleys);
        let moved = |step: DVector<f64>| {
            let coordinates = self.x.iter().zip(&step).zip(&self.bounds);
            coordinates
                .map(|((x, step), [low, high])| (x + step).max(*low).min(*high))
                .collect()
        };
        steps.map(moved).collect()
    }

    pub fn is_on_bound(&self, index: usize) -> bool {
        self.bounds[index].contains(&self.x[index])
    }

    /// Some functions of the first `count` coordinates, and their covariance.
    pub fn propagate(
        &self,
        count: usize,
        values: impl Fn(&[f64]) -> Option<Vec<f64>>,
    ) -> Option<(Vec<f64>, DMatrix<f64>)> {
        let here = values(&self.x)?;
        let column = |index: usize| {
            derivative(
                &values,
                (&self.x, &here),
                (index, self.bounds[index]),
                1e-4,
                true,
            )
        };
        let columns: Vec<Vec<f64>> = (0..count).map(column).collect();
        let slopes = DMatrix::from_fn(here.len(), count, |row, column| columns[column][row]);
        let covariance =
            &slopes * self.covariance.view((0, 0), (count, count)) * slopes.transpose();
        Some((here, covariance))
    }
}

/// The inverse of an information matrix, in which no direction has more than this standard deviation.
fn inverse(information: DMatrix<f64>, deviation: f64) -> DMatrix<f64> {
    let size = information.nrows();
    let Some(mut eigen) = information.try_symmetric_eigen(f64::EPSILON, 100_000) else {
        return DMatrix::identity(size, size) * deviation.powi(2);
    };
    eigen
        .eigenvalues
        .apply(|value| *value = (value.max(0.0) + deviation.powi(-2)).recip());
    eigen.recompose()
}
