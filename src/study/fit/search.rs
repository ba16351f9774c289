//! Looks for the deepest valley, by descents from several starts.

use rayon::prelude::*;

use super::least_squares::{Descent, descend};
use super::objective::Objective;
use super::sketch::Sketch;
use super::weights::is_white;

/// The factors, either way, over which each round spreads its starts.
const SPREADS: [f64; 3] = [3.0, 8.0, 40.0];
/// The best starts of a round that get a descent.
const DESCENTS: usize = 3;
/// Descents that end closer than this in every coordinate have found the same valley.
const SAME: f64 = 0.05;
/// Costs that differ by less than the rough model's own error are equal.
const NOISE: f64 = 1e-6;
/// The search is near the data once its residuals are below this share of the data's size.
const NEAR: f64 = 0.02;
/// From this share of the displacement's range, a descent first draws a jump of the model to its rows.
const WIDE_WINDOW: f64 = 0.2;

/// A descent that only has to tell valleys apart. Many unknowns gain more by following the noise.
fn short_descent(objective: &Objective, start: &[f64], most: usize) -> Option<Descent> {
    let gain = 3e-3 * (objective.space.axes.len() as f64 / 12.0).max(1.0);
    descend(objective, start, gain, most.min(30))
}

/// A short descent that first draws a jump of the model to the data from afar. It also tells
/// whether that wide window hid a misfit which is still there.
pub(super) fn rough_descent(
    objective: &Objective,
    start: &[f64],
    most: usize,
) -> Option<(Descent, bool)> {
    let mut wide = objective.clone();
    for readings in &mut wide.readings {
        readings.window = WIDE_WINDOW * readings.travel();
    }
    let drawn = short_descent(&wide, start, most)?;
    let cost = objective.cost(&drawn.x)?;
    if cost <= 1.1 * drawn.cost {
        return Some((Descent { cost, ..drawn }, false));
    }
    let end = short_descent(objective, &drawn.x, most)?;
    let was_hidden = end.cost > 1.3 * drawn.cost;
    Some((end, was_hidden))
}

/// The wide window lets a jump pass for a steep fall, and no descent leads back from a jump to such
/// a fall. So where it hid a misfit, the start also gets a descent without it.
fn descents(objective: &Objective, start: &[f64], most: usize) -> Vec<Descent> {
    let Some((end, was_hidden)) = rough_descent(objective, start, most) else {
        return Vec::new();
    };
    let plain = was_hidden.then(|| short_descent(objective, start, most));
    [end].into_iter().chain(plain.flatten()).collect()
}

fn total_weight(objective: &Objective) -> f64 {
    objective
        .readings
        .iter()
        .map(|readings| readings.set.weight)
        .sum()
}

fn is_noise(objective: &Objective, end: &Descent) -> bool {
    objective.predict(&end.x).is_ok_and(|predictions| {
        let residuals = objective.unweighted(&predictions, &end.x);
        residuals.iter().all(|residuals| is_white(residuals))
    })
}

/// Whether no other valley can be much deeper: the residuals are small, or they are noise.
fn is_near(objective: &Objective, end: &Descent) -> bool {
    end.cost < NEAR.powi(2) * total_weight(objective) || is_noise(objective, end)
}

fn is_better(objective: &Objective, a: &Descent, b: &Descent) -> bool {
    a.cost < 0.98 * b.cost - NOISE * total_weight(objective)
}

/// Descents from the best few of some starts, and from the `given` one.
fn from_best(
    objective: &Objective,
    given: Option<Vec<f64>>,
    starts: Vec<Vec<f64>>,
    most: usize,
) -> Vec<Descent> {
    let with_cost = |x: Vec<f64>| Some((objective.cost(&x)?, x));
    let mut starts: Vec<(f64, Vec<f64>)> = starts.into_par_iter().filter_map(with_cost).collect();
    starts.sort_by(|a, b| a.0.total_cmp(&b.0));
    starts.dedup();
    let best = starts.into_iter().take(DESCENTS).map(|start| start.1);
    let starts: Vec<Vec<f64>> = given.into_iter().chain(best).collect();
    starts
        .par_iter()
        .flat_map_iter(|start| descents(objective, start, most))
        .collect()
}

/// Puts the best end first. Among equals, the earliest wins.
fn best_first(objective: &Objective, ends: &mut [Descent]) {
    let better = |best: usize, next: usize| {
        if is_better(objective, &ends[next], &ends[best]) {
            next
        } else {
            best
        }
    };
    if let Some(best) = (0..ends.len()).reduce(better) {
        ends[..=best].rotate_right(1);
    }
}

/// Adds the valleys into which some outlines of a law of this type lead.
pub(super) fn with_sketches(
    objective: &Objective,
    mut ends: Vec<Descent>,
    (sketches, law_type): (&[Sketch], &str),
    most: usize,
) -> Vec<Descent> {
    let starts = sketches
        .iter()
        .map(|sketch| sketch.point(objective, law_type));
    let starts = starts.filter(|x| *x != objective.origin()).collect();
    ends.extend(from_best(objective, None, starts, most));
    best_first(objective, &mut ends);
    distinct(objective, ends)
}

/// The ends of descents in different valleys, the best first. Among equals, the user's start wins.
///
/// The search widens until a second descent confirms the best one and the model is near the data.
/// If more than noise is left then, it also starts from the outlines that a curve suggests. A start
/// that `is_fitted` to the same curve needs no wider search than that.
pub(super) fn valleys(
    objective: &Objective,
    law_type: &str,
    is_fitted: bool,
    most: usize,
) -> Vec<Descent> {
    let mut sketches = (objective.readings.first()).map_or(Vec::new(), Sketch::of_curve);
    let count = objective.space.axes.len();
    let mut ends: Vec<Descent> = Vec::new();
    for (round, spread) in SPREADS.into_iter().enumerate() {
        let tries = 8 * count.min(8);
        let start = |number| {
            let mut x = objective.origin();
            for (index, share) in spread_point(round * tries + number, count).enumerate() {
                let [low, high] = objective.bounds[index];
                let (low, high) = (low.max(-spread.ln()), high.min(spread.ln()));
                x[index] = low + share * (high - low);
            }
            x
        };
        let given = (round == 0).then(|| objective.origin());
        ends.extend(from_best(
            objective,
            given,
            (0..tries).map(start).collect(),
            most,
        ));
        best_first(objective, &mut ends);
        let confirmed = (ends.iter().skip(1)).any(|end| !is_better(objective, &ends[0], end));
        let is_enough = is_fitted && !sketches.is_empty() && !ends.is_empty();
        if is_enough || (confirmed && is_near(objective, &ends[0])) {
            break;
        }
    }
    let is_done =
        |best: &Descent| best.cost < NOISE * total_weight(objective) || is_noise(objective, best);
    if ends.first().is_some_and(is_done) {
        sketches.clear();
    }
    with_sketches(objective, ends, (&sketches, law_type), most)
}

/// One end for each valley that rivals the first.
fn distinct(objective: &Objective, mut ends: Vec<Descent>) -> Vec<Descent> {
    let weight = total_weight(objective);
    if let Some(rest) = ends.get_mut(1..) {
        rest.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    }
    let mut distinct: Vec<Descent> = Vec::new();
    for end in ends {
        let is_same = |other: &Descent| {
            other
                .x
                .iter()
                .zip(&end.x)
                .all(|(a, b)| (a - b).abs() < SAME)
        };
        let is_rival = |best: &Descent| end.cost < 1.5 * best.cost + 10.0 * NOISE * weight;
        if !distinct.iter().any(is_same) && distinct.first().is_none_or(is_rival) {
            distinct.push(end);
        }
    }
    distinct
}

/// A point of a sequence that fills the unit cube evenly: multiples of the powers of the generalised golden ratio.
fn spread_point(number: usize, dimensions: usize) -> impl Iterator<Item = f64> {
    let ratio = (0..30).fold(2.0_f64, |ratio, _| {
        (1.0 + ratio).powf(1.0 / (dimensions as f64 + 1.0))
    });
    (1..=dimensions)
        .map(move |power| (0.5 + (number + 1) as f64 / ratio.powf(power as f64)).fract())
}
