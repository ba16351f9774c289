//! Bounded least squares. Only this module knows the crate that does it.

use std::convert::Infallible;

use basin::{
    BoxBounds, ConstraintDescription, ConstraintSet, Constraints, CostFunction, DenseMatrix,
    Executor, Jacobian, Residual, TrustRegionReflective,
};

/// Residuals whose sum of squares is to be made least.
pub(super) trait Squares {
    /// `None` where the model has no solution.
    fn residuals(&self, x: &[f64]) -> Option<Vec<f64>>;

    /// The derivatives of the residuals by each coordinate.
    fn columns(&self, x: &[f64]) -> Option<Vec<Vec<f64>>>;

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

/// Descends from `start` by the trust-region reflective method (Branch, Coleman and Li 1999), until
/// a step gains less than the share `gain` of the cost. `None` if the start has no solution.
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
    let start: Vec<f64> = (start.iter().zip(bounds))
        .map(|(x, [low, high])| x.max(*low).min(*high))
        .collect();
    let first = squares.residuals(&start)?;
    let unmoved = Descent {
        cost: sum_of_squares(&first),
        x: start.clone(),
        iterations: 0,
    };
    let problem = Problem {
        squares,
        rows: first.len(),
        // The method's distance from the bounds depends on the size of the cost.
        scale: unmoved.cost.sqrt().max(1e-150).recip(),
        lower: bounds.iter().map(|bounds| bounds[0]).collect(),
        upper: bounds.iter().map(|bounds| bounds[1]).collect(),
    };
    let solver = TrustRegionReflective::new()
        .with_absolute_scaled_gradient_tolerance(1e-14)
        .with_initial_radius(0.3)
        .with_max_inner_attempts(7)
        .with_relative_cost_change_tolerance(gain);
    let Ok(result) = Executor::from_start(problem, solver, start)
        .max_iter(most as u64)
        .run()
    else {
        return Some(unmoved);
    };
    let reached = squares.residuals(result.param()).map(|residuals| Descent {
        x: result.param().clone(),
        cost: sum_of_squares(&residuals),
        iterations: result.iter() as usize,
    });
    Some(
        reached
            .filter(|reached| reached.cost <= unmoved.cost)
            .unwrap_or(unmoved),
    )
}

pub(super) fn sum_of_squares(values: &[f64]) -> f64 {
    values.iter().map(|value| value * value).sum()
}

struct Problem<'a, S> {
    squares: &'a S,
    rows: usize,
    scale: f64,
    lower: Vec<f64>,
    upper: Vec<f64>,
}

impl<S> Constraints for Problem<'_, S> {
    type Set = ConstraintSet<BoxBounds<Vec<f64>>>;

    fn constraints(&self) -> <Self::Set as ConstraintDescription>::Borrowed<'_> {
        ConstraintSet::new().with_bounds(BoxBounds::new(Some(&self.lower), Some(&self.upper)))
    }
}

impl<S: Squares> CostFunction for Problem<'_, S> {
    type Param = Vec<f64>;
    type Output = f64;
    type Error = Infallible;

    fn cost(&self, x: &Vec<f64>) -> Result<f64, Infallible> {
        Ok(0.5 * sum_of_squares(&self.residual(x)?))
    }
}

impl<S: Squares> Residual for Problem<'_, S> {
    type Param = Vec<f64>;
    type Output = Vec<f64>;
    type Error = Infallible;

    /// The method rejects a step to residuals that are not finite.
    fn residual(&self, x: &Vec<f64>) -> Result<Vec<f64>, Infallible> {
        Ok(match self.squares.residuals(x) {
            Some(residuals) => residuals.iter().map(|value| self.scale * value).collect(),
            None => vec![f64::NAN; self.rows],
        })
    }
}

impl<S: Squares> Jacobian for Problem<'_, S> {
    type Jacobian = DenseMatrix;

    fn jacobian(&self, x: &Vec<f64>) -> Result<DenseMatrix, Infallible> {
        let columns = self.squares.columns(x);
        Ok(DenseMatrix::from_fn(self.rows, x.len(), |row, column| {
            columns
                .as_ref()
                .map_or(f64::NAN, |columns| self.scale * columns[column][row])
        }))
    }
}
