//! Identifies a law from test data.
//!
//! [`search`] finds the deepest valley of a rough, thinned problem, and [`refine`] its bottom with
//! all the data. [`estimates`] then tells how well the data determines each parameter, and
//! [`comparison`] how well the model describes the data.

mod comparison;
mod estimates;
mod least_squares;
mod linear;
mod objective;
mod predict;
mod raw;
mod record;
mod refine;
mod search;
mod series;
mod space;
mod table;
mod verdict;
mod weights;

use least_squares::Descent;
use objective::Objective;
use predict::Accuracy;
use refine::{Minimum, refine};
use series::Series;
use space::Space;

use crate::case::fit::Plan;
use crate::case::{Case, CaseError, Document};
pub(crate) use comparison::Comparison;
pub(crate) use estimates::{Estimate, Estimates, Standing};
pub(crate) use verdict::Verdict;

/// The rows of each curve that the search for a valley looks at.
const SEARCH_ROWS: usize = 200;
/// The other valleys that are followed to their bottom.
const MOST_RIVALS: usize = 2;
/// A systematic residual above this share of the load may come from a premature failure.
const MISSED: f64 = 2e-3;

/// The result of a fit, converged or not.
#[derive(Debug)]
pub(crate) struct Fit {
    pub verdict: Verdict,
    /// The case file with the fitted values.
    pub document: Document,
    pub case: Case,
    pub estimates: Estimates,
    pub comparisons: Vec<Comparison>,
    /// The steps of the descents with all the data.
    pub iterations: usize,
    pub warnings: Vec<String>,
}

/// Fits the plan's parameters to its data. It is an error only if the model has no solution at all.
pub(crate) fn fit(plan: &Plan) -> Result<Fit, CaseError> {
    let whole = attempt(plan, &vec![false; plan.sets.len()])?;
    // A real specimen often comes off before the model does, and a law that is bent to match that
    // fits nothing else. So where a curve with a collapse is missed, the fit is tried without it.
    let is_suspect =
        |comparison: &Comparison| comparison.collapse.is_some() && comparison.systematic > MISSED;
    let suspects: Vec<bool> = whole.comparisons.iter().map(is_suspect).collect();
    let misfit = |fit: &Fit| -> f64 {
        let of_suspects = fit.comparisons.iter().zip(&suspects).filter(|pair| *pair.1);
        of_suspects.map(|pair| pair.0.systematic).sum()
    };
    let cut = suspects
        .contains(&true)
        .then(|| attempt(plan, &suspects).ok())
        .flatten();
    let Some(mut cut) = cut.filter(|cut| misfit(cut) < 0.5 * misfit(&whole)) else {
        return Ok(whole);
    };
    let collapses = whole
        .comparisons
        .iter()
        .filter(|comparison| is_suspect(comparison));
    cut.warnings
        .splice(0..0, collapses.filter_map(verdict::early_collapse));
    Ok(cut)
}

/// One fit, in which the chosen curves end where their load collapses.
fn attempt(plan: &Plan, to_collapse: &[bool]) -> Result<Fit, CaseError> {
    let series: Vec<Series> = (plan.sets.iter().zip(to_collapse))
        .map(|(set, &cut)| Series::new(set, cut))
        .collect();
    let (space, valleys) = match &plan.table {
        Some(table) => table::start(plan, table, &series).map_or_else(
            || (Space::new(plan), Vec::new()),
            |(space, end)| (space, vec![end]),
        ),
        None => {
            let rough = Objective::rough(Space::new(plan), &series, SEARCH_ROWS);
            (
                Space::new(plan),
                search::valleys(&rough, plan.max_iterations),
            )
        }
    };
    let objective = Objective::new(space, series, Accuracy::Fine);
    let unsolved = |reason: Option<String>| {
        let reason = reason.unwrap_or_else(|| "its results are not finite".to_owned());
        let error = CaseError::new(format!(
            "the model cannot be solved at or near the starting values: {reason}"
        ));
        plan.document
            .locate(error.at("law").help("check the case with `shearlag run`"))
    };
    let (minimum, rivals) = deepest(&objective, &valleys, plan.max_iterations)
        .ok_or_else(|| unsolved(objective.predict(&objective.origin()).err()))?;
    let document = minimum
        .objective
        .space
        .document(&plan.document, &minimum.linear.x)?;
    let comparisons = comparison::compare(&minimum).map_err(|reason| unsolved(Some(reason)))?;
    let estimates = estimates::estimate(plan, &minimum, &rivals).ok_or_else(|| unsolved(None))?;
    let case = document.build()?;
    Ok(Fit {
        verdict: verdict::verdict(&minimum, &comparisons),
        warnings: verdict::warnings(plan, &case, &minimum, &estimates, &comparisons),
        iterations: minimum.iterations,
        document,
        case,
        estimates,
        comparisons,
    })
}

/// The lowest minimum, and the other points that fit the data as well as it does.
fn deepest<'a>(
    objective: &Objective<'a>,
    valleys: &[Descent],
    most: usize,
) -> Option<(Minimum<'a>, Vec<Vec<f64>>)> {
    let mut valleys = valleys.iter();
    let mut minimum = valleys.find_map(|valley| refine(objective.clone(), &valley.x, most))?;
    let count = objective.space.axes.len();
    let mut rivals = Vec::new();
    for valley in valleys.take(MOST_RIVALS) {
        let start = [&valley.x[..count], &minimum.linear.x[count..]].concat();
        let Some(end) = minimum.descend_from(&start, None, most) else {
            continue;
        };
        let rise = end.cost - minimum.linear.cost;
        if rise < -minimum.ruled_out() {
            rivals.clear();
            minimum = refine(objective.clone(), &end.x, most).unwrap_or(minimum);
        } else if rise < minimum.ruled_out() {
            rivals.push(end.x);
        }
    }
    Some((minimum, rivals))
}
