//! The values of all formulas, in three groups.

use serde::Serialize;

use super::linear::linear_if_it_stays_so;
use super::sheet::{Missing, Sheet};
use super::{beam, calibration, joint, joint_estimates, lap_joint, long_joint, materials};
use crate::Invalid;
use crate::analysis::evidence::Estimate;
use crate::analysis::warnings::input_warnings;
use crate::case::Case;
use crate::closed_form::cascade::departure;
use crate::law::Unloading;
use crate::model::Member;

/// What formulas say about a case.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Formulas {
    /// Values from exact solutions of the case's own problem.
    pub closed_forms: Vec<Estimate>,
    /// Values from approximations, design formulas and models that solve a different problem.
    pub estimates: Vec<Estimate>,
    /// Other laws: trilinear ones derived from the case's, and parameters from its materials.
    pub laws: Vec<Estimate>,
    /// The inputs that would unlock more.
    pub missing: Vec<Missing>,
    /// What does not apply, and why.
    pub notes: Vec<String>,
    /// The warnings of the case and its laws.
    pub warnings: Vec<String>,
}

/// Evaluates every formula that applies to a case.
///
/// # Errors
/// If the problem or the settings are out of range.
pub fn formulas(case: &Case) -> Result<Formulas, Invalid> {
    case.refuse_tie("formulas")?;
    case.problem.validate()?;
    case.settings.validate()?;
    let (given, case) = (case, &*linear_if_it_stays_so(case));
    let problem = &case.problem;
    let mut sheet = Sheet::new(problem);
    if problem.is_linear() && !given.problem.is_linear() {
        sheet.note("The reinforcement neither yields nor weakens its bond in the states listed, so the closed forms of a linear one hold.");
    }
    lap_joint::add(&mut sheet, &given.problem);
    let has_peak = !problem.law.is_unbounded();
    if has_peak {
        joint::add(&mut sheet, case);
        long_joint::add(&mut sheet, &given.problem);
        beam::add(&mut sheet, problem);
    }
    let closed_forms = sheet.take();
    let departs = match &problem.member {
        Member::Joint(_) => problem.plain_joint().is_none(),
        Member::Beam(beam) => beam.is_anchored() || !problem.is_linear(),
    };
    if !has_peak {
        sheet
            .note("The linear law never fails: give law.peak_stress for the formulas of strength.");
    } else if departs {
        let path = if closed_forms.is_empty() {
            ""
        } else {
            " the path of"
        };
        sheet.note(format!(
            "No closed form covers{path} {}.",
            departure(problem)
        ));
    } else if closed_forms.is_empty() {
        sheet.note("No closed form covers this case.");
    } else if problem.unloading != Unloading::Reversible || problem.history.is_some() {
        sheet.note("Closed forms have no history: they hold until the bond first unloads.");
    }
    add_estimates(&mut sheet, given, case);
    let estimates = sheet.take();
    calibration::add_strain_fit(&mut sheet, case);
    if has_peak {
        calibration::add_trilinear_laws(&mut sheet, case);
    }
    materials::add_bar_law(&mut sheet, &problem.law);
    materials::add_law_parameters(&mut sheet, case);
    Ok(Formulas {
        closed_forms,
        estimates,
        laws: sheet.take(),
        missing: sheet.missing,
        notes: sheet.notes,
        warnings: input_warnings(case),
    })
}

/// The [`Formulas::estimates`] alone.
pub(in crate::analysis) fn estimates(case: &Case) -> Vec<Estimate> {
    let mut sheet = Sheet::new(&case.problem);
    add_estimates(&mut sheet, case, &linear_if_it_stays_so(case));
    sheet.take()
}

fn add_estimates(sheet: &mut Sheet, case: &Case, linear: &Case) {
    if !case.problem.law.is_unbounded() {
        joint_estimates::add(sheet, linear);
        beam::add_estimates(sheet, &linear.problem);
    }
    materials::add_bond_strengths(sheet, case);
    materials::add_strain_limit(sheet, case);
}
