//! Least squares within bounds, by the Levenberg-Marquardt method with a trust region.

use nalgebra::{DMatrix, DVector};

use crate::numerics::signal::sum_of_squares;

/// The length of the first step. Every coordinate is scaled so that one is a large change.
const FIRST_RADIUS: f64 = 0.5;
/// A gain that no caller could tell from the error of its model, however small the cost has become.
const NEGLIGIBLE: f64 = 1e-8;
/// A descent ends after so many ever shorter steps that all fail.
const MOST_FAILURES: usize = 6;

/// Residuals whose sum of squares is to be made least.
pub(super) trait Squares {
    /// What was solved to get the residuals, and need not be solved again for their derivatives.
    type Solved;

    /// `None` where the model has no solution.
    fn residuals(&self, x: &[f64]) -> Option<(Vec<f64>, Self::Solved)>;

    /// The derivatives of the residuals, with a column for each coordinate.
    fn jacobian(&self, x: &[f64], solved: &Self::Solved) -> Option<DMatrix<f64>>;

    /// The lowest and highest value of each coordinate. Equal bounds hold it.
    fn bounds(&self) -> &[[f64; 2]];
}

/// Where a descent ends.
#[derive(Debug, Clone)]
pub(super) struct Descent {
    pub x: Vec<f64>,
    /// The sum of squares.
    pub cost: f64,
    pub iterations: usize,
}

/// Descends from `start` until a step gains less than the share `gain` of the cost, or for `most`
/// steps. `None` if the start has no solution.
///
/// Whether the end is a minimum is for the caller to judge: with a model that has noise of its own
/// a good descent often ends by failing to find a better point.
pub(super) fn descend(
    squares: &impl Squares,
    start: &[f64],
    gain: f64,
    most: usize,
) -> Option<Descent> {
    let bounds = squares.bounds();
    let x = moved(start, &DVector::zeros(start.len()), bounds);
    let (mut residuals, mut solved) = squares.residuals(&x)?;
    let mut here = Descent {
        x,
        cost: sum_of_squares(&residuals),
        iterations: 0,
    };
    let (mut radius, mut is_gaining) = (FIRST_RADIUS, true);
    while is_gaining && here.iterations < most {
        let Some(jacobian) = squares.jacobian(&here.x, &solved) else {
            break;
        };
        let model = Quadratic::new(&jacobian, &residuals);
        let enough = (gain * here.cost).max(NEGLIGIBLE);
        (here.iterations, is_gaining) = (here.iterations + 1, false);
        for _ in 0..MOST_FAILURES {
            let step = model.step(&here.x, bounds, radius);
            let (promised, length) = (model.gain(&step), step.norm());
            let x = moved(&here.x, &step, bounds);
            let tried = (promised > 0.0).then(|| squares.residuals(&x)).flatten();
            let cost = (tried.as_ref()).map_or(f64::INFINITY, |tried| sum_of_squares(&tried.0));
            let gained = here.cost - cost;
            // A step that kept its promise and was cut short says nothing of what is left to gain.
            let may_grow = gained > 0.7 * promised && length > 0.8 * radius;
            if may_grow {
                radius *= 2.5;
            } else if gained < 0.25 * promised {
                radius = length * if gained > 0.0 { 0.5 } else { 0.25 };
            }
            if let Some(tried) = tried.filter(|_| gained > 0.0) {
                is_gaining = gained > enough
                    || promised > 10.0 * enough
                    || (may_grow && gained > NEGLIGIBLE);
                (here.x, here.cost, (residuals, solved)) = (x, cost, tried);
                break;
            }
            if (0.0..=enough).contains(&promised) {
                break;
            }
        }
    }
    Some(here)
}

/// The point after a step, kept within the bounds. One that rounding leaves just short of a bound is put on it.
pub(super) fn moved(x: &[f64], step: &DVector<f64>, bounds: &[[f64; 2]]) -> Vec<f64> {
    let one = |((x, step), &[low, high]): ((&f64, &f64), &[f64; 2])| match x + step {
        to if to < low + 1e-12 => low,
        to if to > high - 1e-12 => high,
        to => to,
    };
    x.iter().zip(step).zip(bounds).map(one).collect()
}

/// The sum of squares near a point, with the residuals r taken as linear: r + J d after a step d.
pub(super) struct Quadratic {
    /// JᵀJ.
    pub information: DMatrix<f64>,
    /// Jᵀr.
    gradient: DVector<f64>,
}

impl Quadratic {
    pub fn new(jacobian: &DMatrix<f64>, residuals: &[f64]) -> Self {
        Self {
            information: jacobian.transpose() * jacobian,
            gradient: jacobian.tr_mul(&DVector::from_column_slice(residuals)),
        }
    }

    /// By how much a step lowers the sum of squares.
    pub fn gain(&self, step: &DVector<f64>) -> f64 {
        -step.dot(&(&self.gradient * 2.0 + &self.information * step))
    }

    /// The best step of about `radius` at most. A coordinate that it would take past a bound is
    /// held on that bound, and the step of the others is found anew.
    pub fn step(&self, x: &[f64], bounds: &[[f64; 2]], radius: f64) -> DVector<f64> {
        let is_held = |index: usize| {
            let ([low, high], slope) = (bounds[index], self.gradient[index]);
            (x[index] <= low && slope >= 0.0) || (x[index] >= high && slope <= 0.0)
        };
        let mut free: Vec<usize> = (0..x.len()).filter(|&index| !is_held(index)).collect();
        let mut step = DVector::zeros(x.len());
        while !free.is_empty() {
            let gradient = &self.gradient + &self.information * &step;
            let count = free.len();
            let part = damped(
                &DMatrix::from_fn(count, count, |a, b| self.information[(free[a], free[b])]),
                &DVector::from_fn(count, |a, _| -gradient[free[a]]),
                radius,
            );
            let mut inside = Vec::new();
            for (&index, &change) in free.iter().zip(&part) {
                let [low, high] = bounds[index].map(|bound| bound - x[index]);
                match (low..=high).contains(&change) {
                    true => inside.push(index),
                    false => step[index] = change.max(low).min(high),
                }
            }
            if inside.len() == count {
                free.iter()
                    .zip(&part)
                    .for_each(|(&index, &change)| step[index] = change);
                break;
            }
            free = inside;
        }
        step
    }
}

/// Solves (A + μ I) d = b with the least μ that keeps d within about `radius`. Newton's method
/// on 1/|d| finds that μ in a few steps.
fn damped(matrix: &DMatrix<f64>, right: &DVector<f64>, radius: f64) -> DVector<f64> {
    let (mut damping, mut step) = (0.0, DVector::zeros(right.len()));
    for _ in 0..20 {
        let Some(factor) = shifted(matrix, damping).cholesky() else {
            break;
        };
        step = factor.solve(right);
        let length = step.norm();
        if length <= 1.1 * radius {
            break;
        }
        damping += length * length / step.dot(&factor.solve(&step)) * (length / radius - 1.0);
    }
    step
}

/// A + μ I, with a little more on the diagonal so that rounding cannot make it singular.
pub(super) fn shifted(matrix: &DMatrix<f64>, shift: f64) -> DMatrix<f64> {
    let (mut shifted, least) = (matrix.clone(), 1e-14 * matrix.trace() + 1e-100);
    for index in 0..matrix.nrows() {
        shifted[(index, index)] += shift + least;
    }
    shifted
}

#[cfg(test)]
mod tests {
    use approx::assert_abs_diff_eq;

    use super::*;

    /// Rosenbrock's curved valley, whose residuals vanish at (1, 1).
    struct Valley([[f64; 2]; 2]);

    impl Squares for Valley {
        type Solved = ();

        fn residuals(&self, x: &[f64]) -> Option<(Vec<f64>, ())> {
            Some((vec![10.0 * (x[1] - x[0] * x[0]), 1.0 - x[0]], ()))
        }

        fn jacobian(&self, x: &[f64], (): &()) -> Option<DMatrix<f64>> {
            Some(DMatrix::from_row_slice(
                2,
                2,
                &[-20.0 * x[0], 10.0, -1.0, 0.0],
            ))
        }

        fn bounds(&self) -> &[[f64; 2]] {
            &self.0
        }
    }

    #[test]
    fn a_curved_valley_is_followed_to_its_end_or_to_a_bound() {
        // With x held at a bound, the first residual still vanishes at y = x².
        for (bounds, end) in [([-5.0, 5.0], 1.0), ([-5.0, 0.5], 0.5), ([-1.2, -1.2], -1.2)] {
            let found = descend(&Valley([bounds, [-5.0, 5.0]]), &[-1.2, 1.0], 1e-12, 100).unwrap();
            assert_abs_diff_eq!(found.x[..], [end, end * end][..], epsilon = 1e-5);
            assert!(found.iterations < 40, "{found:?}");
        }
    }
}
