//! From the right valley to its bottom, with all rows, the fine model, and weights from the residuals.

use rayon::prelude::*;

use super::least_squares::{Descent, descend};
use super::linear::Linear;
use super::objective::Objective;
use super::predict::Accuracy;
use super::readings::Readings;
use super::weights::{Scatter, reweigh};
use crate::numerics::signal::sum_of_squares;

/// A descent ends when a step lowers the weighted sum of squares by less than this, which is what a
/// tenth of a standard error adds to it.
const GAIN: f64 = 0.01;
/// The error of the rough model, as a share of the load.
const ROUGH_ERROR: f64 = 1e-3;
/// The most descents, each with the weights from the one before.
const ROUNDS: usize = 8;
/// An offset within this many standard errors of zero is taken as zero; or twice as many if the
/// model misses the curve, since an offset would then hide a part of that.
const SIGNIFICANT: f64 = 3.5;

/// The end of a fit.
#[derive(Debug)]
pub(super) struct Minimum<'a> {
    /// With the final weights, and the offsets that were not needed held at zero.
    pub objective: Objective<'a>,
    pub linear: Linear,
    /// Those of each data set, without their weights.
    pub residuals: Vec<Vec<f64>>,
    pub iterations: usize,
    /// Whether the last descent was cut off by the limit on iterations.
    pub is_cut_off: bool,
    /// Whether any lower point nearby is within the standard errors.
    pub is_converged: bool,
}

impl Minimum<'_> {
    /// The rows that are left once each unknown has taken one.
    /// `None` if there are too few.
    pub fn spare_rows(&self) -> Option<usize> {
        let rows: usize = self
            .objective
            .readings
            .iter()
            .map(|readings| readings.points.len())
            .sum();
        rows.checked_sub(self.objective.unknowns())
    }

    /// The rise in the weighted sum of squares that the data rules out with 95 % confidence: the
    /// square of Student's t, by a series in the degrees of freedom that is good to 2 %.
    pub fn ruled_out(&self) -> f64 {
        let share = match self.spare_rows() {
            None | Some(0) => 0.0,
            Some(spare) => 1.0 / spare as f64,
        };
        (1.96 + 2.37 * share + 2.82 * share.powi(2) + 5.55 * share.powi(4)).powi(2)
    }

    /// Gives the named parameter with this key another value, if the data does not rule that out.
    pub fn move_to(&mut self, key: &str, value: f64) -> bool {
        let (space, mut x) = (&self.objective.space, self.linear.x.clone());
        let place = |key: &str| space.parameters.iter().position(|it| it.key == key);
        let wanted = |other: &str| match other == key {
            true => Some(value),
            false => Some(space.value(place(other)?, &self.linear.x)),
        };
        space.place(&mut x, wanted);
        let is_there = |index: usize| {
            wanted(&space.parameters[index].key)
                .is_some_and(|it| (space.value(index, &x) - it).abs() <= 1e-9 * it.abs())
        };
        let fits = place(key).is_some()
            && (0..space.parameters.len()).all(is_there)
            && (self.objective.cost(&x))
                .is_some_and(|cost| cost < self.linear.cost + self.ruled_out());
        if fits {
            self.linear.x = x;
        }
        fits
    }

    /// Descends from another point under the same weights, optionally holding one coordinate there.
    pub fn descend_from(&self, x: &[f64], held: Option<usize>, most: usize) -> Option<Descent> {
        let mut objective = self.objective.clone();
        if let Some(index) = held {
            objective.bounds[index] = [x[index]; 2];
        }
        self.descend_in(objective, x, most)
    }

    /// The same within other bounds.
    pub fn descend_in(&self, mut objective: Objective, x: &[f64], most: usize) -> Option<Descent> {
        // Beside a large misfit, the rough model's error does not show in the sum of squares.
        let is_coarse = |readings: &Readings| {
            readings.weight * (readings.points.len() as f64).sqrt() * ROUGH_ERROR < 0.1
        };
        if objective.readings.iter().all(is_coarse) {
            objective.accuracy = Accuracy::Rough;
        }
        descend(
            &objective,
            x,
            enough(&objective, self.linear.cost),
            most.min(20),
        )
    }
}

/// The share of the cost that a step must gain for a descent to go on. Many unknowns follow the
/// noise for many steps, without moving by a standard error.
fn enough(objective: &Objective, cost: f64) -> f64 {
    let count = objective.space.axes.len() as f64;
    (GAIN * (0.1 * count * count).max(1.0) / cost).min(0.01)
}

/// Whether the point is a minimum, and if it is not, a lower point that is known.
///
/// Where a jump of the model meets a row the sum of squares has a crease, and derivatives promise a
/// gain that is not there. So a promise is put to the test.
fn examine(objective: &Objective, linear: &Linear) -> (bool, Option<Vec<f64>>) {
    let small = 1.0 + 0.25 * objective.space.axes.len() as f64;
    if linear.gain <= small {
        return (true, None);
    }
    let cost = |x: Vec<f64>| Some((objective.cost(&x)?, x));
    let tried: Vec<Option<(f64, Vec<f64>)>> =
        linear.neighbours().into_par_iter().map(cost).collect();
    let is_inside = tried.iter().all(Option::is_some);
    match tried
        .into_iter()
        .flatten()
        .min_by(|a, b| a.0.total_cmp(&b.0))
    {
        Some((cost, x)) if cost < linear.cost - 0.25 * small => (false, Some(x)),
        _ => (is_inside, None),
    }
}

/// `None` if the fine model has no solution at the start.
pub(super) fn refine<'a>(
    mut objective: Objective<'a>,
    start: &[f64],
    most: usize,
) -> Option<Minimum<'a>> {
    // Sets the weights from the residuals at `x`, and gives what it found there.
    let weigh = |objective: &mut Objective, x: &[f64]| {
        let predictions = objective.predict(x).ok()?;
        let (residuals, unknowns) = (objective.unweighted(&predictions, x), objective.unknowns());
        reweigh(
            &mut objective.readings,
            &residuals,
            unknowns,
            objective.is_balanced,
        );
        let cost = sum_of_squares(&objective.weighted(&residuals)?);
        Some((predictions, residuals, cost))
    };
    let (mut x, mut iterations) = (start.to_vec(), 0);
    let (.., mut cost) = weigh(&mut objective, &x)?;
    for round in 1.. {
        let end = descend(&objective, &x, enough(&objective, cost), most)?;
        // A descent's weights and its end come from the residuals before it, so those must not have changed much.
        let is_steady = end.cost >= 0.9 * cost - 0.1;
        (x, iterations) = (end.x, iterations + end.iterations);
        let (predictions, residuals, new_cost) = weigh(&mut objective, &x)?;
        let linear = Linear::at(&objective, &x, &predictions)?;
        let (is_converged, lower) = examine(&objective, &linear);
        let is_settled =
            is_converged && (is_steady || linear.gain < enough(&objective, new_cost) * new_cost);
        let is_cut_off = end.iterations >= most;
        let minimum = Minimum {
            objective,
            linear,
            residuals,
            iterations,
            is_cut_off,
            is_converged,
        };
        let needless = needless_offsets(&minimum);
        if needless.is_empty() && (is_settled || is_cut_off || round >= ROUNDS) {
            return Some(minimum);
        }
        (objective, x, cost) = (minimum.objective, lower.unwrap_or(x), new_cost);
        for (index, zero) in needless {
            (objective.bounds[index], x[index]) = ([zero; 2], zero);
        }
    }
    None
}

/// The offsets that the data does not call for, each with its coordinate of zero.
fn needless_offsets(minimum: &Minimum) -> Vec<(usize, f64)> {
    let Minimum {
        objective,
        linear,
        residuals,
        ..
    } = minimum;
    let mut needless = Vec::new();
    for (number, residuals) in residuals.iter().enumerate() {
        let scatter = Scatter::of(residuals);
        let errors = SIGNIFICANT
            * if scatter.systematic > 0.5 * scatter.rms {
                2.0
            } else {
                1.0
            };
        // No preload is negative, so such a first reading is an offset however little it changes.
        let readings = &objective.readings[number];
        let noise = readings
            .curve
            .map_or(0.0, |curve| curve.noise.1.min(scatter.rms * readings.size));
        let is_below_zero = readings.rows.kept[0].y < -(SIGNIFICANT * noise + 1e-3 * readings.size);
        for which in [1, 0].into_iter().skip(usize::from(is_below_zero)) {
            let index = objective.first_offset(number) + which;
            let zero = objective.readings[number].offsets[which].coordinate(0.0);
            let [low, high] = objective.bounds[index];
            if low < high
                && (low..=high).contains(&zero)
                && (linear.x[index] - zero).abs() < errors * linear.error(index)
            {
                needless.push((index, zero));
                // Where a curve's two offsets can stand in for each other, they go one at a time.
                if linear.correlation(index, index + 1 - 2 * which).abs() > 0.5 {
                    break;
                }
            }
        }
    }
    needless
}
