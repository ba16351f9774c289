//! One case: solve it, pick the closed forms that apply, and compare.

mod checks;
mod convergence;
mod evidence;
mod exact;
mod formulas;
mod guesses;
pub(crate) mod names;
mod stages;
mod test_record;
mod validity;
mod warnings;

pub use checks::{Verification, verify};
pub(crate) use checks::{check_fields, check_peak, compare, peak_needs_profiles, peak_only};
pub(crate) use convergence::observed_order;
pub use convergence::{Convergence, converge};
pub use evidence::{Analysis, Check, Comparison, Estimate, ReferenceCurve};
pub use formulas::{Family, Formulas, Missing, ModelCurve, formulas, model_curves};
pub use stages::stages;

use crate::Invalid;
use crate::case::{Case, Method};
use crate::model::Response;
use crate::solver;
pub(crate) use guesses::guess_clauses;
pub(crate) use test_record::test_record;
pub(crate) use validity::{Caveat, all_warnings};
pub(crate) use warnings::input_warnings;

/// Traces the path of a case by its method, without any checks.
///
/// # Errors
/// If an input is out of range, or the exact method does not apply.
pub fn trace(case: &Case) -> Result<Response, Invalid> {
    let settings = &case.settings;
    settings.validate()?;
    match case.method {
        Method::FiniteDifference => solver::solve(&case.problem, settings),
        Method::Exact => exact::trace(case),
    }
}

/// Traces the path of a case and gathers the evidence for it.
///
/// # Errors
/// As for [`trace`].
pub fn analyse(case: &Case) -> Result<Analysis, Invalid> {
    if case.settings.profiles {
        return Ok(examine(case, trace(case)?));
    }
    // Shooting starts from the profiles.
    let mut case = case.clone();
    case.settings.profiles = true;
    let mut analysis = examine(&case, trace(&case)?);
    analysis.response.profiles.clear();
    Ok(analysis)
}

/// Gathers the evidence for a case's [traced](trace) path.
pub(crate) fn examine(case: &Case, response: Response) -> Analysis {
    let caveats = validity::caveats(case, &response);
    let mut warnings = validity::warnings(case, &response, &caveats);
    let estimates = formulas::estimates(case);
    let strain_limit = (estimates.iter())
        .find(|estimate| estimate.model.starts_with("ACI 440.2R"))
        .and_then(|estimate| estimate.value);
    let mut found = checks::all(case, &response);
    let comparisons = compare(case, &response);
    (found.checks).extend(comparisons.iter().map(|it| it.check.clone()));
    warnings.extend(found.warning());
    Analysis {
        test_record: test_record(&response),
        unchecked: validity::unchecked(case, &response, strain_limit),
        caveats,
        response,
        checks: found.checks,
        comparisons,
        not_checked: found.not_checked,
        estimates,
        reference: found.reference,
        warnings,
    }
}
