//! Gathers the models of joints and of beams.

use super::curve::ModelCurve;
use super::{beams, joints};
use crate::Invalid;
use crate::analysis::formulas::linear::linear_if_it_stays_so;
use crate::case::Case;

/// The curve of every model that applies to a case, without the solver. Of the
/// [exact](ModelCurve::is_exact) ones, the most general comes first. No curve knows of rupture, memory or a history,
/// and a reinforcement that yields on the way to debonding has none.
///
/// # Errors
/// If the problem or the settings are out of range.
pub fn model_curves(case: &Case) -> Result<Vec<ModelCurve>, Invalid> {
    case.refuse_tie("formulas")?;
    case.problem.validate()?;
    case.settings.validate()?;
    if case.problem.law.is_unbounded() {
        return Ok(Vec::new());
    }
    let case = &*linear_if_it_stays_so(case);
    let mut curves = joints::exact(case);
    curves.extend(joints::mirzaei(&case.problem));
    curves.extend(joints::calibrated(case));
    curves.extend(beams::all(&case.problem));
    Ok(curves)
}
