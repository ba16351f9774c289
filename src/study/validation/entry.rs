//! One entry of the suite: a case, and the values that it must give.

use std::collections::HashMap;

use serde::Deserialize;

use super::finding::{FROM_MODEL, Fault, Finding, SOLVER};
use super::{convergence, measured};
use crate::analysis::names::{
    DEBONDING_ONSET, ELASTIC_LIMIT, HAS_PEAK, PEAK_LOAD, SHOOTING, YIELD_LOAD,
};
use crate::analysis::{Check, analyse, check_fields, formulas};
use crate::case::{Case, Document};
use crate::closed_form::bond_strength::Statistics;
use crate::model::{Cracking, EventKind, Profile, Response, Tie};
use crate::study::{Monitor, sweep};

#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Entry {
    name: String,
    /// Pieces of the case, from `parts.toml`.
    #[serde(default)]
    parts: Vec<String>,
    /// The rest of the case.
    #[serde(default)]
    case: String,
    /// The closed forms that the solver must agree with in peak, events, curve and fields.
    #[serde(default)]
    against: Vec<String>,
    #[serde(default)]
    expect: Vec<Expected>,
    /// Uniform meshes on which the error must fall with the square of the cell size.
    #[serde(default)]
    meshes: Vec<usize>,
    /// Whether to predict the tests of D'Antino et al. 2018.
    #[serde(default)]
    predict_tests: bool,
    /// In place of a case: the number of tests in each of Collins' classes.
    class_counts: Option<[usize; 6]>,
}

/// Values from one source.
#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
struct Expected {
    /// Each of these must give every value.
    models: Vec<String>,
    source: String,
    /// The relative error allowed.
    #[serde(default)]
    tolerance: f64,
    /// The absolute error allowed on top, for a value that is rounded.
    #[serde(default)]
    rounding: f64,
    /// The unit of the values, in N, mm and MPa.
    unit: Option<f64>,
    values: toml::Table,
}

/// A computed value, under its model and quantity.
type Value = (String, String, f64);

impl Entry {
    pub fn run(&self, parts: &HashMap<String, String>) -> Finding {
        let mut finding = Finding {
            name: self.name.clone(),
            ..Finding::default()
        };
        if let Err(fault) = self.compare(parts, &mut finding) {
            finding.add(
                &fault.to_string(),
                [Check::flag("entry", "runs", true, false)],
            );
        }
        finding
    }

    fn compare(&self, parts: &HashMap<String, String>, finding: &mut Finding) -> Result<(), Fault> {
        let mut text = String::new();
        for name in &self.parts {
            text += parts.get(name).ok_or(format!("there is no part {name}"))?;
        }
        text += &self.case;
        if self.predict_tests {
            return measured::predict(&text, finding);
        }
        let document = Document::from_toml(&text, "", &[])?;
        let values = match self.class_counts {
            Some(counts) => vec![demerit_points(counts)?],
            None if document.get("scatter").is_some() => scattered(&document)?,
            None => self.evaluate(&document.build()?, finding)?,
        };
        for expected in &self.expect {
            if expected.models.is_empty() || expected.values.is_empty() {
                return Err("an expectation names no model or no value".into());
            }
            finding.add(&expected.source, expected.checks(&values));
        }
        Ok(())
    }

    /// The values of a case, with the checks of its run if the entry needs one.
    fn evaluate(&self, case: &Case, finding: &mut Finding) -> Result<Vec<Value>, Fault> {
        if !self.meshes.is_empty() {
            convergence::study(case, &self.meshes, finding)?;
        }
        let models = || self.expect.iter().flat_map(|expected| &expected.models);
        let mut values = Vec::new();
        if models().any(|model| model != SOLVER) {
            let found = formulas(case)?;
            let all = [found.closed_forms, found.estimates, found.laws]
                .concat()
                .into_iter();
            values.extend(all.filter_map(|one| Some((one.model, one.quantity, one.value?))));
        }
        if models().any(|model| model == SOLVER) || !self.against.is_empty() {
            let analysis = analyse(case)?;
            let response = &analysis.response;
            let mut checks = analysis.checks;
            match case.tie.as_ref().zip(analysis.cracking.as_ref()) {
                Some((tie, cracking)) => values.extend(cracked(tie, cracking)),
                None => checks.extend(check_fields(case, response)),
            }
            let shot = checks.iter().filter(|check| check.model == SHOOTING);
            values.extend(shot.map(|it| (it.model.clone(), it.quantity.clone(), it.reference)));
            // A model that has reached only an event or two has not been compared along the path.
            let is_along = |check: &&Check| check.reference == 0.0 && check.tolerance > 0.0;
            let absent = |model: &&String| {
                checks
                    .iter()
                    .filter(is_along)
                    .all(|check| check.model != **model)
            };
            let absent = self.against.iter().filter(absent);
            let absent: Vec<_> = absent
                .map(|model| Check::flag(model, "applies", true, false))
                .collect();
            checks.extend(absent);
            finding.add(FROM_MODEL, checks);
            finding.add(
                "every path has an end",
                [Check::flag(
                    SOLVER,
                    "completes the path",
                    true,
                    response.is_complete(),
                )],
            );
            values.extend(traced(response));
        }
        Ok(values)
    }
}

impl Expected {
    /// A value that is not among the computed ones fails, and so does one whose allowance is as large as itself.
    fn checks<'a>(&'a self, values: &'a [Value]) -> impl Iterator<Item = Check> {
        let check = move |model: &str, quantity: &str, given: &toml::Value| {
            let found = values
                .iter()
                .find(|value| value.0 == model && value.1 == quantity);
            let numerical = found.map_or(f64::NAN, |value| value.2) / self.unit.unwrap_or(1.0);
            let reference = match *given {
                toml::Value::Float(value) => value,
                toml::Value::Integer(value) => value as f64,
                toml::Value::Boolean(answer) => {
                    let answer = f64::from(answer);
                    let error = (numerical - answer).abs();
                    return Check::with_error(model, quantity, [answer, numerical], error, 0.0);
                }
                _ => f64::NAN,
            };
            let tolerance = self.tolerance + self.rounding / reference.abs();
            // With such an allowance a computed zero would pass, and beside a zero anything would.
            let numerical = if tolerance < 1.0 { numerical } else { f64::NAN };
            Check::new(model, quantity, reference, numerical, tolerance)
        };
        self.models.iter().flat_map(move |model| {
            (self.values.iter()).map(move |(quantity, given)| check(model, quantity, given))
        })
    }
}

/// The values of a path that an entry may ask for.
fn traced(response: &Response) -> Vec<Value> {
    let load = |kind| response.event(kind).map(|point| point.load);
    let onset = response.event(EventKind::DebondingOnset);
    let largest_force = |at: Option<&Profile>| at?.force.iter().copied().reduce(f64::max);
    let named = [
        (PEAK_LOAD, load(EventKind::Peak)),
        (HAS_PEAK, Some(response.peak().is_some().into())),
        (ELASTIC_LIMIT, load(EventKind::ElasticLimit)),
        (DEBONDING_ONSET, load(EventKind::DebondingOnset)),
        (
            "debonding onset displacement",
            onset.map(|point| point.displacement),
        ),
        (YIELD_LOAD, load(EventKind::Yield)),
        ("last load", load(EventKind::End)),
        ("last slip", response.points.last().map(|point| point.slip)),
        (
            "last displacement",
            response.points.last().map(|point| point.displacement),
        ),
        (
            "first displacement",
            response.points.first().map(|point| point.displacement),
        ),
        (
            "first largest force",
            largest_force(response.profiles.first()),
        ),
        (
            "last largest force",
            largest_force(response.profiles.last()),
        ),
        (
            "elastic stiffness",
            response.points.get(1).map(|at| at.load / at.displacement),
        ),
        ("snap-back", Some(response.snap_back.into())),
        ("snap-through", Some(response.snap_through.into())),
    ];
    let named = (named.into_iter()).filter_map(|(name, value)| Some((name.to_owned(), value?)));
    let targets = (response.events.iter()).filter(|event| event.kind == EventKind::Target);
    let targets = targets.zip(1..).flat_map(|(event, number)| {
        let point = response.points[event.point];
        [("slip", point.slip), ("load", point.load)]
            .map(|(name, value)| (format!("{name} at target {number}"), value))
    });
    let values = named.chain(targets);
    values
        .map(|(quantity, value)| (SOLVER.to_owned(), quantity, value))
        .collect()
}

/// The statistics of the capacity under a case's `[scatter]`.
fn scattered(case: &Document) -> Result<Vec<Value>, Fault> {
    let result = sweep(case, &Monitor::default())?;
    let scatter =
        (result.scatter().filter(|it| it.left_out == 0)).ok_or("a sample has no capacity")?;
    let named = [
        ("mean capacity", scatter.mean),
        ("coefficient of variation", scatter.cov),
        ("characteristic capacity", scatter.characteristic),
    ];
    let named = named.map(|(name, value)| (name.to_owned(), value.unwrap_or(f64::NAN)));
    let shares =
        (scatter.sensitivity.iter()).map(|(key, share)| (format!("share of {key}"), *share));
    let values = named.into_iter().chain(shares);
    Ok(values
        .map(|(name, value)| (SOLVER.to_owned(), name, value))
        .collect())
}

/// The values of a tie that an entry may ask for.
fn cracked(tie: &Tie, cracking: &Cracking) -> impl Iterator<Item = Value> + use<> {
    let last = (cracking.curve.iter()).find(|state| state.cracks == cracking.cracks.len());
    let strain = last.map(|state| state.point.displacement / tie.length);
    let named = [
        ("mean crack spacing", cracking.mean_spacing()),
        ("strain after the last crack", strain),
    ];
    (named.into_iter()).filter_map(|(name, value)| Some((SOLVER.into(), name.into(), value?)))
}

/// The score of tests whose ratios to the prediction lie so many in each class.
fn demerit_points(counts: [usize; 6]) -> Result<Value, Fault> {
    const A_RATIO_IN_EACH_CLASS: [f64; 6] = [0.4, 0.6, 0.75, 1.0, 1.6, 2.5];
    let classes = A_RATIO_IN_EACH_CLASS.into_iter().zip(counts);
    let statistics = Statistics::new(classes.flat_map(|(ratio, count)| vec![ratio; count]))?;
    Ok((
        "Collins 2001".into(),
        "demerit points".into(),
        statistics.demerit_points,
    ))
}
