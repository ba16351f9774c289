//! A `[sweep]`: every combination of some values of a case's keys.

use super::axis::{Axis, Values};
use super::effective_length::Definition;
use super::estimates;
use super::run::Run;
use super::scales::{Abscissa, Divisors, Measure};
use super::solve::{Wanted, failed, solve};
use crate::analysis::Estimate;
use crate::analysis::trace;
use crate::case::formulas::{self, Formula, Names, is_case_key};
use crate::case::kind::any_quantity;
use crate::case::node::Node;
use crate::case::varied::{self, Level};
use crate::case::{Case, CaseError, Document};
use crate::model::{self, At, Point};

/// Runs count from zero; the last axis changes fastest.
#[derive(Debug)]
pub(crate) struct Sweep {
    pub(super) base: Document,
    pub(super) parameters: Names,
    pub(super) scales: [Option<Formula>; 4],
    pub axes: Vec<Axis>,
    pub runs: usize,
    pub formulas: Vec<Formula>,
    pub abscissa: Abscissa,
    pub checks: bool,
    /// The estimates that are listed beside each run.
    pub estimates: Vec<Estimate>,
    /// The models whose curves are drawn beside the runs'.
    pub models: Vec<String>,
    pub effective_length: Definition,
}

/// The inputs of one run.
pub(super) struct Prepared {
    pub case: Case,
    worked_out: Vec<f64>,
    pub scales: Divisors,
}

/// Traces a curve anew, to be drawn against its debonded length. The solver's steps follow load
/// and displacement, which may run straight while the crack does not.
fn resolve_crack(mut case: Case, curve: &mut Vec<Point>) {
    const STEPS: u32 = 150;
    let longest = (curve.iter()).fold(0.0, |most, point| point.debonded_length.max(most));
    if longest > 0.0 {
        let length = |step| longest * f64::from(step) / f64::from(STEPS);
        let states = (1..STEPS).map(|step| At::Value(model::Measure::DebondedLength, length(step)));
        (case.settings.profiles, case.settings.profiles_at) = (false, states.collect());
        if let Some(finer) = trace(&case).ok().filter(|path| path.is_complete()) {
            *curve = finer.points;
        }
    }
}

impl Sweep {
    /// The formula that a kind of result is divided by.
    pub fn scale(&self, measure: Measure) -> Option<&Formula> {
        self.scales[measure as usize].as_ref()
    }

    /// The axes with more than one value.
    pub fn varied(&self) -> Vec<usize> {
        (0..self.axes.len())
            .filter(|&axis| self.axes[axis].len() > 1)
            .collect()
    }

    /// How many runs apart neighbouring values of an axis are.
    pub fn stride(&self, axis: usize) -> usize {
        self.axes[axis + 1..].iter().map(Axis::len).product()
    }

    /// Where a run lies along an axis.
    pub fn position(&self, run: usize, axis: usize) -> usize {
        run / self.stride(axis) % self.axes[axis].len()
    }

    pub fn level(&self, run: usize, axis: usize) -> Level {
        self.axes[axis].level(self.position(run, axis))
    }

    pub(super) fn prepare(&self, run: usize) -> Result<Prepared, CaseError> {
        let mut settings: Vec<(&str, Node)> = Vec::new();
        for (index, axis) in self.axes.iter().enumerate() {
            let position = self.position(run, index);
            match &axis.values {
                Values::Variants(variants) => settings.extend(
                    (variants[position].1.iter()).map(|(key, node)| (key.as_str(), node.clone())),
                ),
                _ => settings.push((&axis.name, axis.node(position))),
            }
        }
        let mut names = self.parameters.clone();
        for (name, value) in &mut names {
            if let Some(index) = settings.iter().position(|setting| setting.0 == name) {
                *value = any_quantity(&settings.remove(index).1).map_err(CaseError::new)?;
            }
        }
        let mut document = self.base.clone();
        let (worked_out, scales) = (self.fill(&mut document, &settings, names))
            .map_err(|error| self.base.locate(error))?;
        Ok(Prepared {
            case: document.build()?,
            worked_out,
            scales,
        })
    }

    /// Puts the settings and then the formulas' values into the document.
    fn fill(
        &self,
        document: &mut Document,
        settings: &[(&str, Node)],
        mut names: Names,
    ) -> Result<(Vec<f64>, Divisors), CaseError> {
        varied::apply(document, settings)?;
        let worked_out = (self.formulas.iter())
            .map(|formula| formula.apply(document, &mut names))
            .collect::<Result<_, _>>()?;
        let set = self.formulas.iter().map(|formula| formula.name.as_str());
        let keys = (settings.iter().map(|setting| setting.0)).chain(set.filter(|n| is_case_key(n)));
        varied::all_kept(document, keys)?;
        let mut scales = Divisors::NONE;
        for (scale, formula) in scales.0.iter_mut().zip(&self.scales) {
            let Some(formula) = formula else { continue };
            *scale = formula.value(document, &names)?;
            if *scale <= 0.0 {
                return Err(formula.error("must be above zero"));
            }
        }
        Ok((worked_out, scales))
    }

    /// Does one run, and with `curve` keeps its path.
    pub(super) fn run(&self, index: usize, curve: bool) -> Run {
        let checks = self.checks;
        let run = match self.prepare(index) {
            Ok(mut prepared) => {
                let (estimates, doubts) = estimates::values(&self.estimates, &prepared.case);
                let mut run = solve(&mut prepared.case, Wanted { checks, curve });
                run.warnings.extend(doubts);
                if self.abscissa == Abscissa::DebondedLength {
                    resolve_crack(prepared.case, &mut run.curve);
                }
                Run {
                    worked_out: prepared.worked_out.into_iter().map(Some).collect(),
                    scales: prepared.scales,
                    estimates,
                    ..run
                }
            }
            Err(error) => failed(&error),
        };
        let axes = 0..self.axes.len();
        Run {
            index,
            inputs: axes.map(|axis| Some(self.level(index, axis))).collect(),
            ..run
        }
    }

    /// The axis that changes a joint's length and nothing else, if there is one.
    pub(super) fn length_axis(&self) -> Option<usize> {
        self.axes.iter().position(|axis| {
            formulas::keys_changed_by(&axis.name, &self.formulas) == ["joint.length"]
        })
    }
}
