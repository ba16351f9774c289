//! The result of a case, with the evidence that it is right.

use serde::Serialize;

use super::bond_stress::BondStress;
use super::validity::Caveat;
use crate::case::{Datum, Quantity};
use crate::model::{At, Cracking, Point, Response};

/// One comparison with an independent solution of the same problem.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Check {
    /// The solution compared with.
    pub model: String,
    /// What is compared.
    pub quantity: String,
    /// The independent value.
    pub reference: f64,
    /// The computed value.
    pub numerical: f64,
    /// Their difference over the reference; for a curve, a field or a value near zero, over the
    /// largest value along the path or the bond.
    pub relative_error: f64,
    /// The largest difference allowed.
    pub tolerance: f64,
    /// Whether the difference is within the tolerance.
    pub passed: bool,
}

impl Check {
    /// A comparison whose error is relative to the reference.
    pub(crate) fn new(
        model: &str,
        quantity: &str,
        reference: f64,
        numerical: f64,
        tolerance: f64,
    ) -> Self {
        let error = (numerical - reference).abs() / reference.abs();
        Self::with_error(model, quantity, [reference, numerical], error, tolerance)
    }

    /// A comparison of a reference with a computed value, whose error is measured in its own way.
    /// An error that is not a number fails.
    pub(crate) fn with_error(
        model: &str,
        quantity: &str,
        [reference, numerical]: [f64; 2],
        relative_error: f64,
        tolerance: f64,
    ) -> Self {
        Self {
            model: model.to_owned(),
            quantity: quantity.to_owned(),
            reference,
            numerical,
            relative_error,
            tolerance,
            passed: relative_error <= tolerance,
        }
    }

    /// A scaled distance that should be zero.
    pub(crate) fn gap(model: &str, quantity: &str, gap: f64, tolerance: f64) -> Self {
        Self::with_error(model, quantity, [0.0, gap], gap, tolerance)
    }

    /// Two answers to one question, as 1 for yes and 0 for no.
    pub(crate) fn flag(model: &str, quantity: &str, reference: bool, numerical: bool) -> Self {
        let (pair, error) = ([reference, numerical], reference != numerical);
        Self::with_error(model, quantity, pair.map(f64::from), error.into(), 0.0)
    }
}

/// A value from a formula. It informs, and is never a passed check.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Estimate {
    /// The model's name.
    pub model: String,
    /// What is estimated.
    pub quantity: String,
    /// Its value; `None` where the formula gives none.
    pub value: Option<f64>,
    /// Its unit, such as `N` or `mm`; empty for a plain number, and `yes/no` where 1 is yes and 0 no.
    pub unit: &'static str,
    /// Author, year and equation.
    pub source: String,
    /// Whether the formula was rebuilt from a damaged or secondary source.
    pub restored: bool,
    /// Why the formula is outside its range here, if it is.
    pub out_of_range: Option<String>,
}

/// The path according to a closed form.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct ReferenceCurve {
    /// The closed form's name.
    pub model: String,
    /// Its states, in path order.
    pub points: Vec<Point>,
}

/// One of the user's own solutions against the computed one, in N, mm and MPa.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Comparison {
    /// The largest gap, with the two values there. Its numbers are NaN if nothing was compared.
    pub check: Check,
    /// What is compared.
    pub quantity: Quantity,
    /// For a field, the load at which it is compared.
    pub load: Option<f64>,
    /// The x of the largest gap in a field, or its displacement on a curve.
    pub place: Option<f64>,
    /// Why it cannot agree, whatever its gap: nothing, or too little, could be compared.
    pub fault: Option<String>,
    /// The user's field or curve, as it was compared.
    pub reference: Vec<(f64, f64)>,
    /// The computed field or curve.
    pub computed: Vec<(f64, f64)>,
    /// For a field, the state in which it is compared, if it is not given by a load.
    pub at: Option<At>,
    /// Where the x of both fields is measured from.
    pub origin: Datum,
    /// How many of its points were compared.
    pub compared: usize,
    /// How many lie beyond the path or the bond, or beyond its own `from` and `to`.
    pub left_out: usize,
    /// The share of the bond, or of the path's length, that the compared points span.
    pub share: Option<f64>,
    /// A simple change that would make it agree.
    pub hint: Option<String>,
}

/// A solved case.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Analysis {
    /// The equilibrium path.
    pub response: Response,
    /// What a displacement-controlled test would record: a jump is two points at one displacement.
    pub test_record: Vec<Point>,
    /// Comparisons with the closed forms that apply, exact shooting and the energy balance, and last
    /// those with the user's own solutions.
    pub checks: Vec<Check>,
    /// Those last in full, one for each of the case's references.
    pub comparisons: Vec<Comparison>,
    /// The quantities for which shooting did not converge, and the peak load if no check reached it.
    /// They have neither passed nor failed.
    pub not_checked: Vec<String>,
    /// The last of [`Response::points`] that an exact solution was compared with.
    pub checked_to: Option<usize>,
    /// Values from models that solve a different problem.
    pub estimates: Vec<Estimate>,
    /// The path of the first closed form that applies; `None` where none does.
    pub reference: Option<ReferenceCurve>,
    /// The warnings of the case, the solver and the checks together.
    pub warnings: Vec<String>,
    /// What could not be checked, for want of a strength or of a model.
    pub unchecked: Vec<String>,
    /// How a tie cracks; `None` for a joint or a beam.
    pub cracking: Option<Cracking>,
    /// The warnings that bear on the headline.
    pub(crate) caveats: Vec<Caveat>,
    /// The largest at the reported load.
    pub(crate) bond_stress: Option<BondStress>,
}

impl Analysis {
    /// The checks that bear on the computed result itself: all but those with the user's solutions.
    pub(crate) fn own_checks(&self) -> &[Check] {
        &self.checks[..self.checks.len().saturating_sub(self.comparisons.len())]
    }

    /// Whether the path is complete and every check passed.
    pub fn is_sound(&self) -> bool {
        self.response.is_complete() && self.checks.iter().all(|check| check.passed)
    }
}
