//! Puts a raw curve's rows in the order of the test, with its displacement and load positive.

use super::rows::Rows;
use crate::digits::significant;
use crate::numerics::signal::{despiked, extremes, noise, range};

/// Displacements that scatter by more than this share of their range are in no order.
const SHUFFLED: f64 = 0.1;
/// A load that starts the other way by less than this share of its range is no rise of its own.
const LEAST_RISE: f64 = 0.02;

/// Gives what the displacements and the loads were multiplied by.
pub(super) fn orient(rows: &mut Rows) -> [f64; 2] {
    if look_exchanged(&rows.columns()) {
        let step = "the column that is read as the load only grows, and the other rises and falls";
        let advice = "If the load comes first, `columns` says so, as in `columns = [2, 1]`";
        rows.guess(
            "the columns of displacement and load look exchanged: set `columns`",
            step.to_owned(),
            advice,
        );
    }
    if is_reversed(&rows.columns()) {
        rows.kept.reverse();
        let step = "the rows run from the end of a test to its start, so their order is reversed";
        rows.warn(step.to_owned(), "Check that this is so");
    } else if is_shuffled(&rows.columns()[0]) {
        let (low, high) = extremes(rows.kept.iter().map(|row| row.x));
        let sign = if high >= -low { 1.0 } else { -1.0 };
        rows.kept
            .sort_by(|a, b| (sign * a.x).total_cmp(&(sign * b.x)));
        let step = "the rows are not in the order of a test, so they are sorted by displacement";
        let clause = "the rows are in no order, and are taken for one loading: check `rows`";
        rows.guess(clause, step.to_owned(), "Check that they are of one test");
    }
    let [displacements, loads] = rows.columns();
    let mut signs = [
        direction(&displacements),
        first_rise_direction(&displacements, &loads),
    ];
    // A small rise before a large one the other way is a weak bond with a stray tail, or else the
    // seating of the grips. A test's load has the sign of its displacement, and a tail does not recover.
    if let Some(early) = first_swing(&loads).filter(|early| early * signs[1] < 0.0) {
        let smooth = despiked(&loads);
        let late = signs[1] * extremes(smooth.iter().map(|load| signs[1] * load)).1;
        let is_test = early * signs[0] > 0.0 && smooth[smooth.len() - 1] / late > 0.5;
        if is_test {
            signs[1] = early.signum();
        }
        if is_test || (early / late).abs() > 0.1 {
            rows.doubts.push(
                "the load swings both ways, and one swing is taken for the test: set `rows`"
                    .to_owned(),
            );
        }
        let step = format!(
            "the load goes to {} N and then to {} N, and the {} is taken for the test",
            significant(early, 3),
            significant(late, 3),
            if is_test { "first" } else { "second" }
        );
        rows.warn(step, "If it is the other, give its `rows`");
    }
    for row in &mut rows.kept {
        (row.x, row.y) = (signs[0] * row.x, signs[1] * row.y);
    }
    for (sign, what) in signs
        .into_iter()
        .zip(["displacement runs", "load first rises"])
    {
        if sign < 0.0 {
            let step = format!("the {what} in the negative direction, so its sign is reversed");
            rows.warn(
                step,
                "If that is how it was logged, a `scale` of -1 for the column says so",
            );
        }
    }
    signs
}

/// Whether the load never falls back, while the displacement does so by much.
fn look_exchanged([displacements, loads]: &[Vec<f64>; 2]) -> bool {
    let fall = |values: &[f64]| {
        let sizes: Vec<f64> = (despiked(values).iter())
            .map(|value| (value - values[0]).abs())
            .collect();
        1.0 - sizes[sizes.len() - 1] / range(&sizes)
    };
    fall(displacements) > 0.3
        && fall(loads) < 0.01
        && noise(displacements) < SHUFFLED * range(displacements)
}

/// The furthest load of a first swing away from both zero and the first reading, if it comes back.
fn first_swing(loads: &[f64]) -> Option<f64> {
    let smooth = despiked(loads);
    let least = (10.0 * noise(loads)).max(LEAST_RISE * range(&smooth));
    let (low, high) = (smooth[0].min(0.0), smooth[0].max(0.0));
    let from = (smooth.iter()).position(|load| !(low - least..=high + least).contains(load))?;
    let sign = smooth[from].signum();
    let length = smooth[from..]
        .iter()
        .position(|load| sign * load < -least)?;
    Some(sign * extremes(smooth[from..from + length].iter().map(|load| sign * load)).1)
}

fn is_shuffled(displacements: &[f64]) -> bool {
    displacements.len() >= 20 && noise(displacements) > SHUFFLED * range(&despiked(displacements))
}

/// Whether the rows run from the end of the test back to its origin.
fn is_reversed([displacements, loads]: &[Vec<f64>; 2]) -> bool {
    let size = range(&despiked(displacements));
    let ends_at_zero =
        |values: &[f64]| (values.last()).is_some_and(|last| last.abs() < 2e-3 * range(values));
    let is_reversed =
        displacements[0].abs() > 0.9 * size && ends_at_zero(displacements) && ends_at_zero(loads);
    // A test may also count down to zero, but then its load rises at the start and not at the end.
    let span = loads.len().div_ceil(50);
    let rise = |from: usize| (loads[from] - loads[from + span]).abs();
    let rises_last = rise(loads.len() - 1 - span) > rise(0);
    is_reversed && rises_last && !is_shuffled(displacements)
}

/// Whether the displacements mostly move up (1) or down (−1) from where they start.
fn direction(values: &[f64]) -> f64 {
    let (low, high) = extremes(despiked(values));
    if high - values[0] >= values[0] - low {
        1.0
    } else {
        -1.0
    }
}

/// Whether the load first rises upwards (1) or downwards (−1), whatever it does later.
fn first_rise_direction(displacements: &[f64], loads: &[f64]) -> f64 {
    let (smooth, travel) = (despiked(loads), range(displacements));
    let (start, size, least) = (smooth[0], range(&smooth), 10.0 * noise(loads));
    let mut furthest = 0.0_f64;
    let is_risen = |&(&load, displacement): &(&f64, &f64)| {
        let change = load - start;
        furthest = if change * furthest > 0.0 && furthest.abs() > change.abs() {
            furthest
        } else {
            change
        };
        // Seating the grips can move the load the wrong way, but not far and not for long.
        let is_lasting = (displacement - displacements[0]).abs() > 0.1 * travel
            && change.abs() > 0.3 * furthest.abs();
        let enough = (0.25 * size).min(if is_lasting {
            least.max(0.05 * size)
        } else {
            size
        });
        // A load that only falls back towards zero is not rising.
        let extreme = start + furthest;
        let is_away = extreme.abs()
            > if extreme * start > 0.0 {
                start.abs()
            } else {
                0.5 * enough
            };
        furthest.abs() > enough && is_away
    };
    let rise = smooth.iter().zip(displacements).find(is_risen);
    let returns = (smooth[smooth.len() - 1] - start).abs() < 0.5 * size;
    let sign = match rise {
        Some((load, _)) => load - start,
        // The whole test lies between its zero offset and zero.
        None if returns => -start,
        // The record starts near its peak.
        None => start,
    };
    if sign < 0.0 { -1.0 } else { 1.0 }
}
