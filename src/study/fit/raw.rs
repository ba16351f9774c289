//! Makes a raw laboratory curve comparable with a model, and says what that took.

use super::orientation::orient;
use super::rows::{Row, Rows};
use super::unloading::{collapse, least_retreat, turned_back};
use crate::case::wording::counted;
use crate::numerics::signal::{Xy, despiked, extremes, mean, noise, range};

/// A load may end below zero by this share of its rise if it was zeroed under a preload.
const PRELOAD: f64 = 0.15;
/// A load that drifts below zero by less than this share of its rise does a fit no harm.
const DRIFT: f64 = 0.03;

/// What is known of a curve besides its rows.
#[derive(Debug, Clone, Copy)]
pub(super) struct Curve {
    /// What the file's displacements and loads were multiplied by.
    pub signs: [f64; 2],
    /// The range of displacement and load.
    pub size: Xy,
    /// The standard deviation of the noise in displacement and load.
    pub noise: Xy,
    /// The file's row from which on the load has collapsed for good, if it does.
    pub collapse: Option<usize>,
    /// The lowest displacement, if the gauge runs back to it under the first rise of the load.
    pub turn: Option<f64>,
}

/// Takes at least three points, with the file's row of each, and keeps at least three. What
/// follows a collapse of the load is left out if `to_collapse`. `zero` is the load's stated offset.
pub(super) fn prepare(
    points: &[Xy],
    file_rows: &[usize],
    zero: Option<f64>,
    to_collapse: bool,
) -> (Rows, Curve) {
    let mut rows = Rows::new(points);
    rows.leave_out(
        &wild(&rows.columns()),
        ["wild readings: check `columns`", "Check the logger"],
        |gone| {
            format!(
                "left out {} far outside the range of the rest, the first in row {}",
                counted(gone.len(), "lone reading"),
                file_rows[gone[0].source]
            )
        },
    );
    // One such row may be the peak of a sparse record, so the user must hear of each.
    if let Some(step) = rows.notes.last().filter(|_| rows.warnings.is_empty()) {
        rows.warnings.push(format!("{step}. Check the logger"));
    }
    let signs = orient(&mut rows);
    // A logger's mark is far larger than any load, or negative.
    let highest = extremes(rows.columns()[1].iter().copied()).1;
    let may_be_peak = |row: &&Row| (1.5 * highest..10.0 * highest).contains(&(signs[1] * row.y));
    if let Some(row) = rows.left_out.iter().find(may_be_peak) {
        let row = file_rows[row.source];
        (rows.doubts).push(format!(
            "a lone load that may be the peak is left out: check row {row}"
        ));
    }
    let from = |gone: &[Row]| {
        let first = gone.first().map_or(0, |row| file_rows[row.source]);
        format!(
            "left out {}, from row {first} on",
            counted(gone.len(), "row")
        )
    };
    let [displacements, loads] = rows.columns();
    let top = end_of_first_rise(&loads);
    let mut turn = None;
    if let Some([from, to]) = runs_back(&displacements, &loads[..=top]) {
        let step =
            "the displacement runs backwards while the load first rises, and those rows are kept";
        let advice = "No bond does that, so the initial stiffness is not measured: check for a gauge that tilts, or take the mean of several";
        rows.guess(
            "the gauge runs backwards at first, so the stiffness is not measured: check `columns`",
            step.to_owned(),
            advice,
        );
        // The load rises there while the displacement gains nothing, as in a jump.
        rows.kept[from..=to]
            .iter_mut()
            .for_each(|row| row.jump = Some(displacements[to]));
        turn = Some(displacements[to]).filter(|&lowest| lowest < displacements[0]);
    }
    // Neither step takes a row of the first rise, or leaves too few to be a curve.
    let safe = top.max(2);
    rows.leave_out(
        &turned_back(&rows.columns(), safe),
        [
            "unloading: check `rows`",
            "The fit describes first loading only",
        ],
        |gone| {
            format!(
                "{}, where the displacement has turned back (unloading or snap-back)",
                from(gone)
            )
        },
    );
    let tail = stray_tail(&rows.columns()[1], zero.map(|zero| signs[1] * zero), safe);
    let advice = "No bond pushes back, so check the load's zero; `load_offset` states it";
    let told = rows.doubts.len();
    rows.leave_out(
        &tail,
        ["lying below zero load: check `load_offset`", advice],
        |gone| {
            format!(
                "{}, where the load has fallen through zero and far beyond",
                from(gone)
            )
        },
    );
    // However short it is, such a tail puts the zero of all the loads in doubt.
    if tail.contains(&true) && zero.is_none() && rows.doubts.len() == told {
        rows.doubts
            .push("the load ends far below zero: set `load_offset`".to_owned());
        rows.warnings
            .extend(rows.notes.last().map(|step| format!("{step}. {advice}")));
    }
    let collapse = collapse(&rows.columns());
    let collapse_row = collapse.map(|index| file_rows[rows.kept[index].source]);
    if let Some(index) = collapse.filter(|_| to_collapse) {
        rows.left_out.extend(rows.kept.drain(index..));
    }

    let [displacements, loads] = rows.columns();
    let backward = displacements.windows(2).filter(|pair| pair[1] < pair[0]);
    if let steps @ 1.. = backward.count() {
        let steps = counted(steps, "small backward step");
        rows.notes.push(format!("kept {steps} in displacement"));
    }
    let size = (range(&despiked(&displacements)), range(&despiked(&loads)));
    mark_jumps(&mut rows.kept, size);
    let noise = (noise(&displacements), noise(&loads));
    (
        rows,
        Curve {
            signs,
            size,
            noise,
            collapse: collapse_row,
            turn,
        },
    )
}

/// Marks the lone readings, such as a logger's -9999, that stand further outside the range of the
/// others than that range is wide, between two neighbours that agree.
fn wild(columns: &[Vec<f64>; 2]) -> Vec<bool> {
    let mut marks = vec![false; columns[0].len()];
    for values in columns.iter().filter(|values| values.len() >= 20) {
        let (low, high) = extremes(despiked(values));
        let size = high - low;
        for (mark, three) in marks[1..].iter_mut().zip(values.windows(3)) {
            let is_far = !(low - size..=high + size).contains(&three[1]);
            *mark |= is_far && (three[2] - three[0]).abs() < 0.1 * size;
        }
    }
    marks
}

/// The highest row before the load first falls by a tenth of its range.
fn end_of_first_rise(loads: &[f64]) -> usize {
    let smooth = despiked(loads);
    let (size, mut top) = (range(&smooth), 0);
    for (index, &load) in smooth.iter().enumerate() {
        if load > smooth[top] {
            top = index;
        } else if load < smooth[top] - 0.1 * size && top > 0 && smooth[top] > smooth[0] + 0.1 * size
        {
            break;
        }
    }
    top
}

/// The first and last row of the longest retreat of the displacement while the load of `rise` gains.
fn runs_back(displacements: &[f64], rise: &[f64]) -> Option<[usize; 2]> {
    let (smooth, loads) = (despiked(displacements), despiked(rise));
    let (mut depth, least_gain) = (
        least_retreat(displacements, range(&smooth)),
        0.05 * range(&loads),
    );
    let (mut furthest, mut found) = (0, None);
    for index in 0..rise.len() {
        let retreat = smooth[furthest] - displacements[index];
        if smooth[index] > smooth[furthest] {
            furthest = index;
        } else if retreat > depth
            && loads[index] > loads[furthest] + least_gain
            && smooth[furthest] - smooth[index] > 0.5 * retreat
        {
            (depth, found) = (retreat, Some([furthest, index]));
        }
    }
    found
}

/// Marks the rows from where the load falls through zero for good, unless a preload explains that: then
/// it levels off not far below. Unless it is stated, zero is the first reading if that is lower.
fn stray_tail(loads: &[f64], zero: Option<f64>, safe: usize) -> Vec<bool> {
    let smooth = despiked(loads);
    let (start, highest) = (smooth[0], extremes(smooth.iter().copied()).1);
    let zero = zero.unwrap_or(start.min(0.0));
    let margin = 4.0 * noise(loads).min(0.02 * (highest - zero).max(0.0));
    let first = 1 + smooth
        .iter()
        .rposition(|&load| load > zero + margin)
        .unwrap_or(0)
        .max(safe)
        .min(loads.len() - 1);
    let depth = zero - extremes(smooth[first..].iter().copied()).0;
    let last_half = &smooth[first + (smooth.len() - first) / 2..];
    let is_level = range(last_half) < 0.25 * depth + 2.0 * margin;
    let is_stray = depth > if is_level { PRELOAD } else { DRIFT } * (highest - zero) + margin;
    let below = (first..loads.len()).find(|&index| is_stray && smooth[index] < zero);
    (0..loads.len())
        .map(|index| below.is_some_and(|below| index >= below))
        .collect()
}

/// Marks the runs of rows in which the displacement stands still while the load changes by a tenth
/// of its range. On a rise that is merely steep, the displacement advances, if only on average.
fn mark_jumps(mut rows: &mut [Row], size: Xy) {
    while let Some(&first) = rows.first() {
        let is_still = |row: &&Row| (row.x - first.x).abs() <= 1e-3 * size.0;
        let count = rows.iter().take_while(is_still).count().max(1);
        let (run, rest) = rows.split_at_mut(count);
        let (low, high) = extremes(run.iter().map(|row| row.y));
        let halts = run.windows(2).filter(|pair| pair[1].x <= pair[0].x).count();
        if high - low > 0.1 * size.1 && count >= 3 && 3 * halts >= count && !advances(run) {
            run.iter_mut()
                .for_each(|row| row.jump = row.jump.or(Some(row.x)));
        }
        rows = rest;
    }
}

/// Whether enough rows show that the displacement gains more than its noise can feign.
fn advances(run: &[Row]) -> bool {
    let displacements: Vec<f64> = run.iter().map(|row| row.x).collect();
    let (early, late) = displacements.split_at(run.len() / 2);
    // The standard error of the difference between the means of the two halves.
    let error = 2.0 * noise(&displacements) / (run.len() as f64).sqrt();
    run.len() >= 12 && error > 0.0 && mean(late) - mean(early) > 5.0 * error
}
