//! One case: solve it, pick the closed forms that apply, and compare.

mod bond_stress;
mod checks;
mod convergence;
mod evidence;
mod exact;
mod formulas;
mod guesses;
pub(crate) mod names;
mod stages;
mod test_record;
mod tie;
mod validity;
mod warnings;

pub use checks::{Verification, verify};
pub(crate) use checks::{check_fields, check_peak, compare, peak_needs_profiles, peak_only};
pub(crate) use convergence::observed_order;
pub use convergence::{Convergence, converge};
pub use evidence::{Analysis, Check, Comparison, Estimate, ReferenceCurve};
pub use formulas::{Family, Formulas, Missing, ModelCurve, formulas, model_curves};
pub use stages::stages;

use std::borrow::Cow;

use crate::Invalid;
use crate::case::{Case, Method};
use crate::model::Response;
use crate::solver;
pub(crate) use guesses::{extrapolation_to, guess_clauses};
pub(crate) use test_record::test_record;
pub(crate) use tie::tie_caveats;
pub(crate) use validity::{Caveat, all_warnings};
pub(crate) use warnings::input_warnings;

/// Traces the path of a case by its method, without any checks. That of a tie is its curve under load control.
///
/// # Errors
/// If an input is out of range, or the exact method does not apply.
pub fn trace(case: &Case) -> Result<Response, Invalid> {
    if let Some(tie) = &case.tie {
        return tie::trace(case, tie);
    }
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
    if let Some(tie) = &case.tie {
        return tie::analyse(case, tie);
    }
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

/// How often a path that fails a check is traced again, on a finer mesh and with shorter steps.
const MOST_RETRIES: usize = 2;

/// A path with its checks. If one fails, the path is replaced by a finer one.
fn mended(case: &Case, response: Response) -> (Response, checks::Findings) {
    // Most paths pass, and need no copy of their case.
    let (mut case, mut found) = (Cow::Borrowed(case), checks::all(case, &response));
    let mut response = response;
    for _ in 0..MOST_RETRIES {
        let failed = found.checks.iter().filter(|check| !check.passed);
        // A check of yes or no allows no error, and says nothing of its size.
        let excesses = failed.map(|check| check.relative_error / check.tolerance);
        let excess = (excesses.map(|it| if it.is_finite() { it } else { 1.0 })).reduce(f64::max);
        let Some(excess) = excess.filter(|_| case.method != Method::Exact) else {
            break;
        };
        let settings = &mut case.to_mut().settings;
        *settings = settings.finer_than(response.cells, excess);
        settings.profiles = true;
        let Some(finer) = trace(&case)
            .ok()
            .filter(|it| it.is_complete() || !response.is_complete())
        else {
            break;
        };
        (found, response) = (checks::all(&case, &finer), finer);
    }
    (response, found)
}

/// Gathers the evidence for a case's [traced](trace) path.
pub(crate) fn examine(case: &Case, response: Response) -> Analysis {
    let (response, mut found) = mended(case, response);
    let caveats = validity::caveats(case, &response);
    let mut warnings = validity::warnings(case, &response, &caveats);
    let estimates = formulas::estimates(case);
    let strain_limit = (estimates.iter())
        .find(|estimate| estimate.model.starts_with("ACI 440.2R"))
        .and_then(|estimate| estimate.value);
    let comparisons = compare(case, &response);
    (found.checks).extend(comparisons.iter().map(|it| it.check.clone()));
    warnings.extend(found.warning());
    Analysis {
        test_record: test_record(&response),
        unchecked: validity::unchecked(case, &response, strain_limit),
        caveats,
        bond_stress: bond_stress::largest(case, &response),
        checked_to: found.checked_to,
        response,
        checks: found.checks,
        comparisons,
        not_checked: found.not_checked,
        estimates,
        reference: found.reference,
        cracking: None,
        warnings,
    }
}
