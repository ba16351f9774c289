//! From the right valley to its bottom, with all rows, the fine model, and weights from the residuals.

use rayon::prelude::*;

use super::least_squares::{Descent, Squares, descend, sum_of_squares};
use super::linear::Linear;
use super::objective::Objective;
use super::weights::{Scatter, reweigh, sharpen};

/// A descent ends when a step lowers the weighted sum of squares by less than this, which is what a
/// tenth of a standard error adds to it.
const GAIN: f64 = 0.01;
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
            .series
            .iter()
            .map(|series| series.points.len())
            .sum();
        rows.checked_sub(unknowns(&self.objective))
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

    /// Descends from another point under the same weights, optionally holding one coordinate there.
    pub fn descend_from(&self, x: &[f64], held: Option<usize>, most: usize) -> Option<Descent> {
        let mut objective = self.objective.clone();
        if let Some(index) = held {
            objective.bounds[index] = [x[index]; 2];
        }
        descend(&objective, x, share_of(self.linear.cost), most.min(20))
    }
}

fn share_of(cost: f64) -> f64 {
    (GAIN / cost).min(0.01)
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
    let cost = |x: Vec<f64>| Some((sum_of_squares(&objective.residuals(&x)?), x));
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

fn unknowns(objective: &Objective) -> usize {
    (0..objective.bounds.len())
        .filter(|&index| objective.is_free(index))
        .count()
}

/// `None` if the fine model has no solution at the start.
pub(super) fn refine<'a>(
    mut objective: Objective<'a>,
    start: &[f64],
    most: usize,
) -> Option<Minimum<'a>> {
    let (mut x, mut iterations) = (start.to_vec(), 0);
    for round in 1.. {
        let predictions = objective.predict(&x).ok()?;
        let residuals = objective.unweighted(&predictions, &x);
        objective
            .series
            .iter_mut()
            .zip(&residuals)
            .for_each(|(series, residuals)| sharpen(series, residuals));
        let (residuals, count) = (objective.unweighted(&predictions, &x), unknowns(&objective));
        reweigh(&mut objective.series, &residuals, count);
        let weights = objective.series.iter().flat_map(|series| &series.weights);
        let before: f64 = residuals
            .iter()
            .flatten()
            .zip(weights)
            .map(|(r, weight)| (r * weight).powi(2))
            .sum();
        let end = descend(&objective, &x, share_of(before), most)?;
        (x, iterations) = (end.x, iterations + end.iterations);
        if round == 1 {
            continue;
        }
        let linear = Linear::at(&objective, &x)?;
        let (is_converged, lower) = examine(&objective, &linear);
        let is_cut_off = end.iterations >= most;
        let minimum = Minimum {
            objective,
            linear,
            iterations,
            is_cut_off,
            is_converged,
        };
        let needless = needless_offsets(&minimum, &residuals);
        // The weights come from the residuals before the descent, so those must not have changed much.
        let is_settled = is_converged && end.cost >= 0.9 * before - 0.1;
        if needless.is_empty() && (is_settled || is_cut_off || round >= ROUNDS) {
            return Some(minimum);
        }
        (objective, x) = (minimum.objective, lower.unwrap_or(x));
        for (index, zero) in needless {
            (objective.bounds[index], x[index]) = ([zero; 2], zero);
        }
    }
    None
}

/// For each curve an offset that the data does not call for, if any, and its coordinate of zero.
/// The two offsets of a curve can stand in for each other, so they go one at a time.
fn needless_offsets(minimum: &Minimum, residuals: &[Vec<f64>]) -> Vec<(usize, f64)> {
    let Minimum {
        objective, linear, ..
    } = minimum;
    let of_series = |(number, residuals): (usize, &Vec<f64>)| {
        let scatter = Scatter::of(residuals);
        let errors = if scatter.systematic > 0.5 * scatter.rms {
            2.0 * SIGNIFICANT
        } else {
            SIGNIFICANT
        };
        let candidates = [1, 0].into_iter().filter_map(|which| {
            let index = objective.first_offset(number) + which;
            let zero = objective.series[number].offsets[which].coordinate(0.0);
            let [low, high] = objective.bounds[index];
            let distance = (linear.x[index] - zero).abs() / linear.error(index);
            (low < high && (low..=high).contains(&zero) && distance < errors)
                .then_some((index, zero))
        });
        candidates.into_iter().next()
    };
    residuals.iter().enumerate().filter_map(of_series).collect()
}
