//! A user's own solutions against the computed one.

mod computed;
mod hint;
mod line;
mod trial;

use super::tolerances::COARSEST;
use crate::analysis::evidence::{Check, Comparison};
use crate::case::{Case, Quantity, Reference, Solution};
use crate::digits::significant;
use crate::model::Response;
use computed::{Computed, Source, Value};
use hint::Constants;
use line::largest;
use trial::{Given, Reading, Trial};

/// The computed result is refined no further once its error is below this share of the tolerance.
const SETTLED: f64 = 0.05;

/// A gap of this size may well be the first mesh's, and is worth a second look even if it passes.
const VISIBLE: std::ops::Range<f64> = 5e-4..COARSEST;

/// Compares each of a case's references with its path.
pub(crate) fn compare(case: &Case, response: &Response) -> Vec<Comparison> {
    let one = |reference: &Reference| {
        let tolerance = reference.tolerance.unwrap_or(match reference.quantity {
            Quantity::PeakLoad => case.settings.tolerance.min(1e-3),
            Quantity::PeakDisplacement => 5e-3,
            quantity if quantity.is_number() => 1e-3,
            _ => 5e-3,
        });
        let judge = Judge {
            case,
            reference,
            tolerance,
        };
        judge
            .verdict(response)
            .unwrap_or_else(|fault| judge.blank(Some(fault)))
    };
    case.references.iter().map(one).collect()
}

struct Judge<'a> {
    case: &'a Case,
    reference: &'a Reference,
    tolerance: f64,
}

impl Judge<'_> {
    /// Refines the computed result for as long as its own error could change the verdict or the hint.
    fn verdict(&self, response: &Response) -> Result<Comparison, String> {
        let (source, tolerance) = (
            Source::new(self.case, self.reference, response),
            self.tolerance,
        );
        let mut computed = source.first()?;
        let mut error =
            (self.reference.quantity == Quantity::PeakLoad).then_some(computed.estimate);
        loop {
            let (mut found, hinted_gap) = self.against(&computed);
            let gap = found.check.relative_error;
            let may_be_ours = |gap: f64| {
                let explains =
                    |error: f64| error > SETTLED * tolerance && gap <= tolerance + 2.0 * error;
                gap > tolerance && error.is_none_or(explains)
            };
            let is_open = match found.check.passed {
                true if error.is_none() && VISIBLE.contains(&gap) => true,
                true => error.unwrap_or(computed.estimate) > tolerance,
                false => may_be_ours(gap) || may_be_ours(hinted_gap),
            };
            if !is_open {
                return Ok(found);
            }
            let Some(finer) = source.finer(&computed) else {
                // A gap is judged against a tenth of the largest value at least, and the estimate against all of it.
                self.allow_for(error.unwrap_or(10.0 * computed.estimate), &mut found);
                return Ok(found);
            };
            error = Some(self.change(&computed, &finer));
            computed = finer;
        }
    }

    /// Takes account of an error of the computed result that cannot be made smaller.
    fn allow_for(&self, error: f64, found: &mut Comparison) {
        let check = &mut found.check;
        if check.passed || found.fault.is_some() || check.relative_error > self.tolerance + error {
            return;
        }
        found.hint = None;
        if error <= COARSEST {
            (check.tolerance, check.passed) = (self.tolerance + error, true);
        } else {
            let percent = significant(100.0 * error, 2);
            check.relative_error = f64::NAN;
            found.fault = Some(format!(
                "the computed result is itself uncertain by {percent} % there, so the gap may not be yours"
            ));
        }
    }

    /// The gap between two computed results, which bounds the error of the finer.
    fn change(&self, coarse: &Computed, fine: &Computed) -> f64 {
        match (&coarse.value, &fine.value) {
            (Value::Number(coarse), Value::Number(fine)) => relative(*fine, *coarse),
            (Value::Line(coarse), Value::Line(fine)) => {
                let [from, to] = self.claim();
                let mut points = fine.points.clone();
                points.retain(|point| (from..=to).contains(&point.0));
                let points = if points.len() < 2 {
                    &fine.points
                } else {
                    &points
                };
                largest(coarse.pairs(points).iter().map(|pair| pair.gap))
            }
            _ => f64::INFINITY,
        }
    }

    fn claim(&self) -> [f64; 2] {
        let Reference { from, to, .. } = self.reference;
        [
            from.unwrap_or(f64::NEG_INFINITY),
            to.unwrap_or(f64::INFINITY),
        ]
    }

    fn check(&self, values: [f64; 2], gap: f64) -> Check {
        let Reference { name, quantity, .. } = self.reference;
        Check::with_error(name, quantity.name(), values, gap, self.tolerance)
    }

    /// A comparison of nothing.
    fn blank(&self, fault: Option<String>) -> Comparison {
        let Reference {
            quantity,
            load,
            at,
            origin,
            ..
        } = *self.reference;
        Comparison {
            check: self.check([f64::NAN; 2], f64::NAN),
            quantity,
            load,
            at: at.filter(|_| load.is_none()),
            origin,
            place: None,
            fault,
            reference: Vec::new(),
            computed: Vec::new(),
            compared: 0,
            left_out: match &self.reference.solution {
                Solution::Points(points) => points.len(),
                _ => 0,
            },
            share: None,
            hint: None,
        }
    }

    /// The comparison with one computed result, and the gap that the best hint would leave, or NaN.
    fn against(&self, computed: &Computed) -> (Comparison, f64) {
        let (problem, tolerance, mut found) =
            (&self.case.problem, self.tolerance, self.blank(None));
        found.load = found.load.or(computed.state.map(|state| state.load));
        let solution = match (&self.reference.solution, &computed.state) {
            (Solution::OfState(solution), Some(state)) => solution(state),
            (solution, _) => solution.clone(),
        };
        let constants = Constants {
            problem,
            load: found.load,
            tolerance,
        };
        let line = match &computed.value {
            Value::Line(line) => line,
            &Value::Number(computed) => {
                match solution.value(problem, 0.0) {
                    Ok(given) if given.is_finite() => {
                        (found.check, found.compared) =
                            (self.check([given, computed], relative(given, computed)), 1);
                        let factor = Some(computed / given)
                            .filter(|it| it.is_normal() && !found.check.passed);
                        found.hint =
                            factor.map(|it| format!("it would agree if {}", constants.words(it)));
                    }
                    other => found.fault = other.err().or(Some("it gives no finite number".into())),
                }
                return (found, f64::NAN);
            }
        };
        let given = Given {
            problem,
            solution: &solution,
            claim: self.claim(),
            is_formula: self.reference.is_formula,
        };
        found.computed.clone_from(&line.points);
        match given.sample(Reading::AS_GIVEN, line, usize::MAX) {
            Ok(sample) => self.enter(Trial::new(&sample, 1.0, line), &mut found),
            Err(fault) => found.fault = Some(fault),
        }
        if found.check.passed {
            return (found, f64::NAN);
        }
        let hint = hint::best(self.reference, &given, line, &constants);
        let before = if found.fault.is_some() {
            f64::NAN
        } else {
            found.check.relative_error
        };
        found.hint = hint.as_ref().and_then(|hint| hint.text(before, tolerance));
        (found, hint.map_or(f64::NAN, |hint| hint.gap))
    }

    fn enter(&self, trial: Trial, found: &mut Comparison) {
        // A small gap over too little must not look like one that passes.
        let counts = |pair: &line::Pair| trial.fault.is_none() || pair.gap > self.tolerance;
        if let Some(worst) = trial.worst.filter(counts) {
            found.check = self.check([worst.given, worst.computed], worst.gap);
            found.place = Some(worst.x);
        }
        found.reference = trial
            .pairs
            .iter()
            .map(|pair| (pair.x, pair.given))
            .collect();
        (found.compared, found.left_out) = (trial.pairs.len(), trial.left_out);
        (found.share, found.fault) = (Some(trial.share), trial.fault);
    }
}

/// The difference of two numbers, over the first.
fn relative(given: f64, computed: f64) -> f64 {
    match given == computed {
        true => 0.0,
        false => ((computed - given) / given).abs(),
    }
}
