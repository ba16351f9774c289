//! One law for the data of several specimens, each of which has a law a little its own.
//!
//! However exactly a test is logged, it tells of one specimen. Weighed by its noise alone, the
//! data set that the law happens to fit would outweigh all others, and the errors would be its own.

use rayon::prelude::*;

use super::objective::Objective;
use super::predict::Accuracy;
use super::readings::Readings;
use super::refine::Minimum;
use super::rows::MATTERS;
use super::search::rough_descent;
use super::weights::{disagreement, specimens};
use crate::numerics::signal::{mean, mean_square};

/// The window of a jump is this many times the specimens' disagreement, up to this share of the displacement's range.
const WINDOW: (f64, f64) = (3.0, 0.3);
/// Peak loads that miss by this share may well show another law, though their mean is met.
const SCATTERED: f64 = 0.08;
/// A specimen has a law of its own if that leaves less than this share of its sum of squares.
const BETTER: f64 = 0.8;
/// The rows of each curve with which that law is looked for.
const ROWS: usize = 200;

/// The logarithm of measured over predicted for each peak load, if there is other data too.
fn peaks(minimum: &Minimum) -> Vec<f64> {
    let all = minimum.objective.readings.iter().zip(&minimum.residuals);
    let peaks = all.filter(|pair| pair.0.is_peaks() && minimum.residuals.len() > 1);
    peaks.flat_map(|pair| pair.1.clone()).collect()
}

/// Whether it matters which data set outweighs the others, at a minimum where each has the weight of its noise.
pub(super) fn specimens_differ(minimum: &Minimum, most: usize) -> bool {
    let (objective, peaks) = (&minimum.objective, peaks(minimum));
    let is_missed = !peaks.is_empty()
        && (mean(&peaks).abs() > MATTERS || mean_square(&peaks) > SCATTERED.powi(2));
    let are_several = specimens(&objective.readings).0.len() > 1;
    is_missed || (are_several && !departures(objective, &minimum.linear.x, most).is_empty())
}

/// The objective in which every specimen counts alike.
///
/// Specimens that differ also jump in different places. In a narrow window each would pull on the
/// law alike, however near or far it is, and the middle one would hold it.
pub(super) fn balanced<'a>(objective: &Objective<'a>, residuals: &[Vec<f64>]) -> Objective<'a> {
    let share = (WINDOW.0 * disagreement(&objective.readings, residuals).sqrt()).min(WINDOW.1);
    let mut balanced = objective.clone();
    balanced.is_balanced = true;
    for readings in &mut balanced.readings {
        readings.window = readings.window.max(share * readings.travel());
    }
    balanced
}

/// Adds the scatter between specimens to the errors of a minimum.
pub(super) fn add_scatter(minimum: &mut Minimum, most: usize) {
    let (peaks, objective, linear) = (peaks(minimum), &minimum.objective, &mut minimum.linear);
    if objective.is_balanced {
        for (sets, step) in departures(objective, &linear.x, most) {
            linear.add_departure(objective, &sets, &step);
        }
    } else if peaks.len() > 1 && !specimens(&objective.readings).0.is_empty() {
        // The peak loads agree with the rest, but that may be by chance, within the error of their mean.
        linear.add_error_of_peaks(
            objective,
            (mean_square(&peaks) / (peaks.len() - 1) as f64).sqrt(),
        );
    }
}

/// For each specimen with a law of its own: its data sets, and the step from `x` to that law.
/// The steps are enlarged by √(n / (n − 1)), since `x` has been drawn towards each of the n.
fn departures(objective: &Objective, x: &[f64], most: usize) -> Vec<(Vec<usize>, Vec<f64>)> {
    let (groups, count) = specimens(&objective.readings);
    let departure = |sets: Vec<usize>| {
        let offsets = sets
            .iter()
            .flat_map(|&set| [0, 1].map(|k| objective.first_offset(set) + k));
        let places: Vec<usize> = (0..objective.space.axes.len()).chain(offsets).collect();
        let own: Vec<Readings> = sets
            .iter()
            .map(|&set| objective.readings[set].thinned(ROWS))
            .collect();
        let mut alone = Objective::new(objective.space.clone(), own, objective.counter);
        alone.accuracy = Accuracy::Rough;
        alone.bounds = places
            .iter()
            .map(|&place| objective.bounds[place])
            .collect();
        let start: Vec<f64> = places.iter().map(|&place| x[place]).collect();
        let (end, _) = rough_descent(&alone, &start, most)?;
        (end.cost < BETTER * alone.cost(&start)?).then_some(())?;
        let mut step = vec![0.0; x.len()];
        for (&place, own) in places.iter().zip(end.x) {
            step[place] = (own - x[place]) * (count as f64 / (count - 1) as f64).sqrt();
        }
        Some((sets, step))
    };
    match count {
        ..2 => Vec::new(),
        _ => groups.into_par_iter().filter_map(departure).collect(),
    }
}
