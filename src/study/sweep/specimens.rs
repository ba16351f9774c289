//! `[specimens]`: one run for each row of a table of tests, beside the bond-strength models.

use super::run::{Run, Status};
use super::solve::{Wanted, failed, solve};
use super::spread::spread;
use crate::analysis::trace;
use crate::case::node::Node;
use crate::case::section::Section;
use crate::case::specimens::{Filled, SpecimenTable, is_optional};
use crate::case::sweep_keys::SPECIMENS;
use crate::case::varied::{Level, Number, overlap};
use crate::case::{Case, CaseError, Document};
use crate::closed_form::bond_strength::{Estimate, MODELS, Model, Specimen, Unavailable};

/// So many rows are looked at before the first run, to learn which models apply.
const PROBES: usize = 10_000;
/// What has no effect on the load of any model.
const UNUSED: [&str; 4] = [
    "law",
    "solver",
    "reinforcement.strength",
    "joint.free_length",
];
/// A capacity depends on a key that moves it by more than this share.
const MATTERS: f64 = 0.02;
/// An unknown size of the substrate is tried at these multiples of another specimen's.
const TRIALS: [f64; 5] = [1.0, 4.0, 0.5, 0.25, 0.125];

#[derive(Debug)]
pub(crate) struct Specimens {
    base: Document,
    pub table: SpecimenTable,
    /// Whether the rows are replicates. No bond-strength model knows their laws, so none is used.
    pub is_series: bool,
    /// The models that give a load for some row.
    pub models: Vec<&'static Model>,
    /// The other models, and why each gives none.
    pub left_out: Vec<(&'static Model, Unavailable)>,
}

/// A row as the solver and the models see it.
struct Row {
    /// Its case, or why the solver cannot run it.
    case: Result<Case, CaseError>,
    /// If it lacks an input, cases in which something stands in for that. A model that gives one
    /// load for them all does not need the input.
    stand_ins: Vec<Case>,
    lacking: Vec<String>,
    worked_out: Vec<Option<f64>>,
}

impl Row {
    fn cases(&self) -> &[Case] {
        (self.case.as_ref()).map_or(&self.stand_ins, std::slice::from_ref)
    }

    /// A model's load; `None` if the row is of no use to any model.
    fn estimate(&self, model: &Model) -> Option<Result<Estimate, Unavailable>> {
        let of = |case: &Case| {
            model.estimate(&Specimen::new(
                &case.problem,
                &case.concrete,
                &case.adhesive,
            )?)
        };
        let (first, others) = self.cases().split_first()?;
        Some(others.iter().fold(of(first), |estimate, case| {
            let (mut estimate, other) = (estimate?, of(case)?);
            if other.peak_load != estimate.peak_load {
                let keys = self.lacking.iter().filter(|key| overlap(key, "substrate"));
                let keys = keys.cloned().collect::<Vec<_>>().join(", ");
                return Err(Unavailable::NotApplicable(format!("needs {keys}")));
            }
            estimate.flags.retain(|flag| other.flags.contains(flag));
            Ok(estimate)
        }))
    }
}

impl Specimens {
    /// The table of a document, and the case of its first row that has one.
    pub(super) fn read(base: &Document, table: &Node) -> Result<(Self, Case), CaseError> {
        let section = Section::new("specimens".to_owned(), SPECIMENS, table);
        let mut specimens = Self {
            base: base.clone(),
            table: SpecimenTable::read(base, &section, None).map_err(|error| base.locate(error))?,
            is_series: base.is_series(),
            models: Vec::new(),
            left_out: Vec::new(),
        };
        let (mut first, mut found) = (None, vec![None; MODELS.len()]);
        for index in spread(specimens.table.len(), PROBES) {
            let row = specimens.row(index);
            for (model, found) in MODELS.iter().zip(&mut found) {
                if !matches!(found, Some(Ok(_))) {
                    let estimate = row.estimate(model);
                    *found = estimate
                        .clone()
                        .filter(Result::is_ok)
                        .or(found.take())
                        .or(estimate);
                }
            }
            first = first.or(row.case.ok());
        }
        let mut case = first.map_or_else(|| specimens.row(0).case, Ok)?;
        for (model, found) in MODELS.iter().zip(found).filter(|_| !base.is_series()) {
            match found {
                Some(Err(why)) => specimens.left_out.push((model, why)),
                _ => specimens.models.push(model),
            }
        }
        case.inputs.extend_from_slice(&specimens.table.inputs);
        Ok((specimens, case))
    }

    fn row(&self, index: usize) -> Row {
        let filled = self.table.fill(&self.base, index);
        let case = (filled.as_ref().map_err(CaseError::clone))
            .and_then(|filled| filled.check().and_then(|()| filled.document.build()));
        let (stand_ins, lacking, worked_out) = filled.map_or(Default::default(), |filled| {
            // Any other fault is the row's own, and fails it.
            let lacks_input = |error: &CaseError| {
                !filled.lacking.is_empty()
                    && (filled.check().is_err() || error.key().is_some_and(is_optional))
            };
            let stand_ins =
                (case.as_ref().is_err_and(lacks_input)).then(|| self.stand_ins(&filled));
            (
                stand_ins.flatten().unwrap_or_default(),
                filled.lacking,
                filled.worked_out,
            )
        });
        Row {
            case,
            stand_ins,
            lacking,
            worked_out,
        }
    }

    /// Cases for the models alone: with any law, since they use none, and with trial values for
    /// what the row lacks of the substrate. Every model needs the joint and the reinforcement.
    fn stand_ins(&self, filled: &Filled) -> Option<Vec<Case>> {
        let mut document = filled.document.clone();
        let law = serde_json::json!({ "type": "table", "points": [[1, 1]] });
        document.set_value("law", &law).ok()?;
        let unknown = (filled.lacking.iter())
            .filter(|key| !is_optional(key) && !UNUSED.iter().any(|unused| overlap(key, unused)));
        let mut cases = Vec::new();
        let unknown: Vec<(&String, f64)> = unknown
            .map(|key| Some((key, self.typical(key)?)))
            .collect::<Option<_>>()?;
        if unknown.is_empty() {
            return Some(vec![document.build().ok()?]);
        }
        for (varied, _) in &unknown {
            let trial = |factor: &f64| {
                for (key, value) in &unknown {
                    let factor = if key == varied { *factor } else { 1.0 };
                    document.set(key, factor * value).ok()?;
                }
                document.build().ok()
            };
            let trials: Vec<Case> = TRIALS.iter().filter_map(trial).collect();
            trials.get(1)?;
            cases.extend(trials);
        }
        Some(cases)
    }

    /// The value that the first specimen with one has for a key of the substrate.
    fn typical(&self, key: &str) -> Option<f64> {
        let column =
            (self.table.keys.iter()).position(|own| own == key && overlap(key, "substrate"))?;
        (0..self.table.len().min(PROBES)).find_map(|row| match self.table.level(row, column)? {
            Level::Number(value) => Some(value),
            Level::Text(_) => None,
        })
    }

    /// Those of a series' `undetermined` keys that move a run's capacity if they are halved or doubled.
    pub(super) fn undetermined(&self, run: &Run) -> Vec<String> {
        let ratio = |key: &str, factor: f64| {
            let mut document = self.table.document(run.index).ok()?;
            let value = Number::new(&document, key).ok()?.value(&document).ok()??;
            document.set(key, factor * value).ok()?;
            Some(trace(&document.build().ok()?).ok()?.capacity()?.load / run.capacity?)
        };
        let matters = |key: &&str| {
            let mut ratios = [0.5, 2.0]
                .into_iter()
                .filter_map(|factor| ratio(key, factor));
            ratios.any(|ratio| (ratio - 1.0).abs() > MATTERS)
        };
        let keys = self
            .base
            .get("specimens.undetermined")
            .and_then(Node::items);
        let keys = keys.into_iter().flatten().filter_map(Node::text);
        keys.filter(matters).map(str::to_owned).collect()
    }

    /// Computes and cross-checks one row, and with `curve` keeps its path.
    pub(super) fn run(&self, index: usize, curve: bool) -> Run {
        let mut row = self.row(index);
        let (estimates, remarks): (Vec<_>, Vec<_>) = (self.models.iter())
            .map(|model| match row.estimate(model) {
                Some(Ok(estimate)) => (Some(estimate.peak_load), estimate.flags),
                Some(Err(why)) => (None, vec![why.to_string()]),
                None => (None, Vec::new()),
            })
            .unzip();
        let wanted = Wanted {
            checks: true,
            curve,
        };
        let run = match &mut row.case {
            Ok(case) => solve(case, wanted),
            Err(error) if estimates.iter().any(Option::is_some) => {
                Run::new(Status::Partial, Some(error.message()))
            }
            Err(error) => failed(error),
        };
        let keys = 0..self.table.keys.len();
        Run {
            index,
            inputs: keys.map(|key| self.table.level(index, key)).collect(),
            specimen: Some(self.table.name(index)),
            measured_load: self.table.measured(index, row.cases().first()),
            worked_out: row.worked_out,
            estimates,
            remarks,
            ..run
        }
    }
}
