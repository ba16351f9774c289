//! A whole fit, from its plan to its result.

use rayon::prelude::*;

use super::comparison::{Comparison, DataKind, compare};
use super::counter::Counter;
use super::estimates::estimate;
use super::least_squares::Descent;
use super::objective::Objective;
use super::predict::{Accuracy, Model};
use super::readings::Readings;
use super::refine::{Minimum, refine};
use super::result::{Fit, RankedFit, SpecimenFit};
use super::shapes::{self, SHAPES};
use super::sketch::{self, Sketch};
use super::space::Space;
use super::verdict::{self, Verdict};
use super::{guesses, one_law, search, series, table, zero};
use crate::case::fit::{DataSet, Measure, Measured, Plan};
use crate::case::node::Node;
use crate::case::{CaseError, Document, Guess};
use crate::numerics::signal::{Xy, extremes};
use crate::study::error::StudyError;
use crate::study::monitor::Monitor;
use crate::study::threads;

/// The rows of each curve that the search for a valley looks at.
const SEARCH_ROWS: usize = 200;
/// The other valleys that are followed to their bottom.
const MOST_RIVALS: usize = 2;
/// A systematic residual above this share of the load may come from a premature failure.
const MISSED: f64 = 2e-3;
/// A type of law is clearly better than another if its information criterion is lower by this much.
const CLEARLY_BETTER: f64 = 6.0;

/// A law that misses by this share, where another does far better, gains nothing from the fine model.
const OUTCLASSED: f64 = 0.01;

/// What a fit does besides fitting the case's own law.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct FitOptions {
    /// Also fit the usual types of law to the same data, and rank them.
    pub compare: bool,
}

/// Fits the parameters that a case's `[fit]` names to its data, as `shearlag fit` does.
///
/// Two or more specimens are a series: each gets its own law, and the result holds their mean.
///
/// The monitor is told how many models have been solved; their total is not known beforehand. A fit
/// that does not converge is a result, whose [`Fit::verdict`] says why.
///
/// # Errors
/// If the case or its data is at fault, if the model has no solution near the starting values, or
/// if the monitor cancels the fit.
pub fn fit(case: &Document, options: FitOptions, monitor: &Monitor) -> Result<Fit, StudyError> {
    carry_out(&Plan::read(case.clone())?, options, monitor)
}

/// [`fit`], for a plan that has been read.
pub(crate) fn carry_out(
    plan: &Plan,
    options: FitOptions,
    monitor: &Monitor,
) -> Result<Fit, StudyError> {
    if options.compare {
        plan.check_one_law()?;
    }
    let counter = Counter::new(monitor);
    let result = threads::pool(None)?.install(|| match plan.series.len() {
        0 => whole(plan, options, &counter).map(|found| found.1),
        _ => of_series(plan, options, &counter),
    });
    // A cancelled fit finds that no model has a solution, so what it gives means nothing.
    monitor.check()?;
    let mut fit = result?;
    doubt_type(&mut fit);
    Ok(fit)
}

/// One law for all the data of a plan.
fn whole<'a>(
    plan: &'a Plan,
    options: FitOptions,
    counter: &'a Counter,
) -> Result<Found<'a>, CaseError> {
    let (minimum, mut fit) = own_law(plan, counter)?;
    if let Some(guess) = zero::guess(&minimum, &fit.parameters, &fit.data, plan.max_iterations) {
        fit.own(guess);
    }
    if options.compare {
        rank(plan, &minimum, &mut fit);
    }
    Ok((minimum, fit))
}

/// A law for each specimen, and their mean.
fn of_series(plan: &Plan, options: FitOptions, counter: &Counter) -> Result<Fit, CaseError> {
    let plans: Vec<_> = (0..plan.series.len())
        .map(|index| plan.of_specimen(index))
        .collect();
    let found = (plans.par_iter())
        .map(|plan| whole(plan.as_ref().map_err(CaseError::clone)?, options, counter));
    let (mut minima, mut specimens, mut fault) = (Vec::new(), Vec::new(), None);
    for (name, found) in plan.series.iter().zip(found.collect::<Vec<_>>()) {
        fault = fault.or(found.as_ref().err().cloned());
        let (minimum, fit) =
            found.map_or_else(|error| (None, Err(error)), |it| (Some(it.0), Ok(it.1)));
        minima.push(minimum);
        specimens.push(SpecimenFit::new(name, fit));
    }
    let Some(some) = minima.iter().flatten().next() else {
        return Err(fault.unwrap_or_else(|| CaseError::new("names no data").at("fit")));
    };
    let ranking = series::ranking(plan, &specimens);
    let mut fit = Fit {
        ranking,
        ..series::combine(plan, specimens)?
    };
    fit.mean_curves = mean_curves(plan, some, &fit);
    // An arbitrary value would pass for scatter, so it gives way to the series' own if that fits as well.
    series::tabulate(&mut fit, |specimen, own, mean| {
        let is_moved = (minima[specimen].as_mut()).is_some_and(|it| it.move_to(&own.key, mean));
        if is_moved { mean } else { own.value }
    })?;
    Ok(fit)
}

/// What the mean law of a series gives for each set-up among its curves. `some` is any specimen's minimum.
fn mean_curves(plan: &Plan, some: &Minimum, fit: &Fit) -> Vec<(Measure, Vec<Xy>)> {
    let curve = |set: &DataSet| {
        let Measured::Curve { measure, .. } = set.measured else {
            return None;
        };
        let is_alike = |data: &&Comparison| {
            data.kind == DataKind::Curve(measure) && data.changes == set.changes
        };
        let alike = || fit.data.iter().filter(is_alike);
        (alike().next()?.key == set.label()).then_some(())?;
        let reach = extremes(alike().flat_map(|data| &data.rows).map(|row| row.x)).1;
        let document = some
            .objective
            .space
            .document(&set.document, &some.linear.x)
            .ok()?;
        let model = Model::of(
            &series::with_values(document, &fit.parameters).ok()?,
            Accuracy::Rough,
        )
        .ok()?;
        Some((measure, model.record(measure, reach).ok()?.up_to(reach)))
    };
    plan.sets.iter().filter_map(curve).collect()
}

impl Fit {
    /// Puts a guess before all other warnings, since it is their likeliest cause.
    fn own(&mut self, guess: Guess) {
        self.guesses.push(guess.clause);
        self.warnings.insert(0, guess.warning);
    }
}

type Found<'a> = (Minimum<'a>, Fit);

/// A real specimen often comes off before the model does, and a law that is bent to match that fits
/// nothing else. So where a curve with a collapse is missed, the fit is also tried without it.
fn own_law<'a>(plan: &'a Plan, counter: &'a Counter) -> Result<Found<'a>, CaseError> {
    let whole = attempt(plan, &vec![false; plan.sets.len()], counter)?;
    let is_suspect = |data: &&Comparison| {
        data.collapse.is_some() && (data.systematic > MISSED || data.is_beyond_noise(MISSED))
    };
    let suspects: Vec<bool> = whole.1.data.iter().map(|data| is_suspect(&data)).collect();
    let total = |fit: &Fit, part: fn(&Comparison) -> f64| -> f64 {
        let of_suspects = fit.data.iter().zip(&suspects).filter(|pair| *pair.1);
        of_suspects.map(|pair| part(pair.0)).sum()
    };
    // A law that is bent leaves a pattern, and a few rows that it cannot reach leave only scatter.
    let is_better = |cut: &Fit| {
        let parts: [fn(&Comparison) -> f64; 2] = [|data| data.systematic, |data| data.scatter];
        parts
            .iter()
            .any(|&part| total(cut, part) < 0.5 * total(&whole.1, part))
    };
    let cut = suspects
        .contains(&true)
        .then(|| attempt(plan, &suspects, counter).ok());
    let Some(mut cut) = cut.flatten().filter(|cut| is_better(&cut.1)) else {
        return Ok(whole);
    };
    let collapses = whole.1.data.iter().filter(is_suspect);
    (collapses.filter_map(guesses::early_collapse)).for_each(|guess| cut.1.own(guess));
    Ok(cut)
}

/// One fit of the case's own law, in which the chosen curves end where their load collapses.
fn attempt<'a>(
    plan: &'a Plan,
    to_collapse: &[bool],
    counter: &'a Counter,
) -> Result<Found<'a>, CaseError> {
    let sets = plan.sets.iter().zip(to_collapse);
    let logged: Vec<Readings> = sets.map(|(set, &cut)| Readings::new(set, cut)).collect();
    let smoothed: Vec<Option<Readings>> = logged.iter().map(Readings::smoothed).collect();
    // Noise in the displacement costs a steep fall much and a jump nothing, and would mislead the search.
    let searched = logged.iter().zip(&smoothed).map(|(logged, smoothed)| {
        (smoothed.as_ref().filter(|_| logged.steps_back()))
            .unwrap_or(logged)
            .clone()
    });
    let (law, most) = (&plan.start.problem.law, plan.max_iterations);
    let space = Space::new(&plan.parameters, law, None);
    let mut objective = Objective::new(space, searched.collect(), counter);
    let mut valleys = Vec::new();
    match &plan.table {
        None => valleys = search::valleys(&rough(&objective), law.name(), false, most),
        Some(table) => {
            if let Some((space, end)) = table::start(&objective, table, law, most) {
                objective = Objective::new(space, objective.readings, counter);
                valleys.push(end);
            }
        }
    }
    if let Some(Descent { x, .. }) = valleys.first() {
        for (index, prediction) in objective.predict(x).iter().flatten().enumerate() {
            let offsets = objective.offsets(index, x);
            // Rows that are merely uneven look noisy too, but the load follows them, so that
            // smoothing makes their residuals rougher.
            let roughness = |readings: &Readings| readings.roughness(prediction, offsets);
            let (logged, smoothed) = (&logged[index], smoothed[index].as_ref());
            let better = smoothed.filter(|smoothed| roughness(smoothed) < roughness(logged));
            objective.readings[index] = better.unwrap_or(logged).clone();
        }
    }
    finish(plan, &objective, &valleys)
}

fn rough<'a>(objective: &Objective<'a>) -> Objective<'a> {
    objective.rough(objective.space.clone(), SEARCH_ROWS)
}

/// Follows the valleys to the lowest minimum, and judges it.
fn finish<'a>(
    plan: &Plan,
    objective: &Objective<'a>,
    valleys: &[Descent],
) -> Result<Found<'a>, CaseError> {
    let unsolved = |reason: Option<String>| {
        let reason = reason.unwrap_or_else(|| "its results are not finite".to_owned());
        let error = CaseError::new(format!(
            "the model cannot be solved at or near the starting values: {reason}"
        ));
        (plan.document).locate(error.at("law").help("check the case with `shearlag run`"))
    };
    let most = plan.max_iterations;
    let (mut minimum, mut rivals) = deepest(objective, valleys, most)
        .ok_or_else(|| unsolved(objective.predict(&objective.origin()).err()))?;
    if one_law::specimens_differ(&minimum, most) {
        let balanced = one_law::balanced(objective, &minimum.residuals);
        (minimum, rivals) = deepest(&balanced, valleys, most).ok_or_else(|| unsolved(None))?;
    }
    one_law::add_scatter(&mut minimum, most);
    let (space, x) = (&minimum.objective.space, &minimum.linear.x);
    let data = compare(&minimum.objective, x).map_err(|reason| unsolved(Some(reason)))?;
    let estimates = estimate(plan, &minimum, &rivals).ok_or_else(|| unsolved(None))?;
    let mut document = space.document(&plan.document, x)?;
    (data.iter()).try_for_each(|data| data.state_offsets(&mut document))?;
    let case = document.build()?;
    let notes = plan
        .start
        .notes
        .iter()
        .chain(data.iter().flat_map(|data| &data.notes));
    let mut fit = Fit {
        verdict: verdict::verdict(&minimum, &data),
        warnings: verdict::warnings(plan, &case, &minimum, &estimates, &data),
        doubts: verdict::doubts(space.parameters.len(), &estimates.parameters, &data),
        guesses: guesses::clauses(plan, &case, &data),
        steps: data.iter().flat_map(|data| data.steps.clone()).collect(),
        notes: notes.cloned().collect(),
        case,
        parameters: estimates.parameters,
        derived: estimates.derived,
        data,
        ranking: Vec::new(),
        specimens: Vec::new(),
        mean_curves: Vec::new(),
        document,
        starting_law: plan.start.problem.law.clone(),
        inputs: plan.inputs().cloned().collect(),
        correlations: estimates.correlations,
        table: estimates.table,
        band: estimates.band,
        iterations: minimum.iterations,
    };
    let scale = guesses::out_of_scale(&fit.starting_law, &fit.case.problem.law, &fit.parameters);
    for guess in scale
        .into_iter()
        .chain(guesses::extrapolation(&fit.case, &fit.data))
    {
        fit.own(guess);
    }
    Ok((minimum, fit))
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

/// Fits each usual type of law to the rows that the case's own law was fitted to, and ranks them all.
fn rank(plan: &Plan, own: &Minimum, fit: &mut Fit) {
    let law = &fit.case.problem.law;
    let (most, reach) = (plan.max_iterations, sketch::reach(&own.objective.readings));
    let search = |shape: &(&'static str, &[&str])| {
        let space = shapes::space(*shape, (law, reach), &plan.parameters);
        let objective =
            Objective::new(space, own.objective.readings.clone(), own.objective.counter);
        let valleys = search::valleys(&rough(&objective), shape.0, true, most);
        (shape.0, objective, valleys)
    };
    let others = SHAPES.par_iter().filter(|shape| shape.0 != law.name());
    let searched: Vec<_> = others.map(search).collect();
    // One type of law may find a valley that another has missed, so each also starts from all the others.
    let sketch = |(_, objective, valleys): &(_, Objective, Vec<Descent>)| {
        let document = objective
            .space
            .document(&plan.document, &valleys.first()?.x)
            .ok()?;
        Some(Sketch::of_law(&document.build().ok()?.problem.law, reach))
    };
    let sketches: Vec<Sketch> = searched
        .iter()
        .filter_map(sketch)
        .chain([Sketch::of_law(law, reach)])
        .collect();
    let cost = |valleys: &[Descent]| valleys.first().map_or(f64::INFINITY, |end| end.cost);
    let weight: f64 = plan.sets.iter().map(|set| set.weight).sum();
    let least = (searched.iter().map(|found| cost(&found.2))).fold(f64::INFINITY, f64::min);
    let one = |(name, mut objective, valleys)| {
        let valleys = search::with_sketches(&rough(&objective), valleys, (&sketches, name), most);
        if cost(&valleys) > (2.0 * least).max(OUTCLASSED.powi(2) * weight) {
            objective.accuracy = Accuracy::Rough;
        }
        let found = finish(plan, &objective, &valleys);
        let found = found.and_then(|(minimum, mut fit)| {
            // The fitted case can then be fitted again.
            for key in ["fit.bounds", "fit.points", "fit.fixed_slips"] {
                fit.document.remove(key)?;
            }
            let names = fit.parameters.iter().map(|estimate| estimate.name.as_str());
            fit.document
                .set("fit.parameters", names.collect::<Node>())?;
            Ok((minimum, fit))
        });
        found.map_err(|error| format!("the {name} law is not ranked: {}", error.message()))
    };
    let (mut minima, mut fits) = (Vec::new(), vec![fit.clone()]);
    for found in searched.into_par_iter().map(one).collect::<Vec<_>>() {
        match found {
            Ok((minimum, other)) => {
                minima.push(minimum);
                fits.push(other);
            }
            Err(warning) => fit.warnings.push(warning),
        }
    }
    let minima: Vec<&Minimum> = [own].into_iter().chain(&minima).collect();
    let criteria = shapes::criteria(&minima);
    let least = criteria.iter().copied().fold(f64::INFINITY, f64::min);
    let ranked = |((fit, minimum), criterion): ((Fit, &&Minimum), &f64)| RankedFit {
        delta_bic: criterion - least,
        unknowns: minimum.objective.unknowns(),
        fit,
    };
    fit.ranking = fits
        .into_iter()
        .zip(&minima)
        .zip(&criteria)
        .map(ranked)
        .collect();
    fit.ranking
        .sort_by(|a, b| a.delta_bic.total_cmp(&b.delta_bic));
}

/// Says so if another type of law is ranked clearly above the case's own.
fn doubt_type(fit: &mut Fit) {
    let is_own = |it: &&RankedFit| it.fit.case.problem.law.name() == fit.case.problem.law.name();
    let own = fit
        .ranking
        .iter()
        .find(is_own)
        .map_or(0.0, |own| own.delta_bic);
    let is_better = |other: &&RankedFit| {
        other.fit.verdict == Verdict::Converged && other.delta_bic + CLEARLY_BETTER < own
    };
    if let Some(better) = fit.ranking.iter().find(is_better) {
        let doubt = format!(
            "the {} law fits clearly better",
            better.fit.case.problem.law.name()
        );
        fit.warnings.push(format!(
            "{doubt} than the case's own, whose values are the ones shown"
        ));
        fit.doubts.push(doubt);
    }
}
