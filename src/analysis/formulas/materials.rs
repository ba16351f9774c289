//! The formulas that start from the concrete and the adhesive, whatever the case's law.

use super::sheet::Sheet;
use crate::analysis::names::{EFFECTIVE_LENGTH, PEAK_LOAD};
use crate::case::Case;
use crate::closed_form::bond_strength::{MODELS, Specimen};
use crate::closed_form::law_parameters::{Materials, RULES, Unavailable, mohr_coulomb_stress};
use crate::law::{BarFailure, Law};
use crate::model::{Concrete, Member, Section};

/// Whether it is a lap joint of metals or composites, of which formulas for concrete say nothing.
fn is_without_concrete(case: &Case) -> bool {
    /// No concrete is stiffer, in MPa.
    const STIFFEST: f64 = 6e4;
    let is_stiff = (case.problem.substrate.as_ref()).is_some_and(|it| it.modulus > STIFFEST);
    case.problem.is_lap_joint() && is_stiff && case.concrete == Concrete::default()
}

/// What the Model Code's preset comes to, and whether the cover splits.
pub(super) fn add_bar_law(sheet: &mut Sheet, law: &Law) {
    let (model, place) = match law.bar_failure() {
        None => return,
        Some(BarFailure::Splitting) => ("Model Code 2010 splitting", "eq. 6.1-5, Table 6.1-1"),
        Some(_) => ("Model Code 2010 pull-out", "Table 6.1-1"),
    };
    sheet.model(model, "fib Model Code 2010");
    sheet.put("peak_stress", law.peak_stress(), "MPa", place);
    sheet.put("peak_slip", law.peak_slip(), "mm", place);
    sheet.put("final_slip", law.debonding_slip(), "mm", place);
    sheet.put("residual_stress", law.residual_stress(), "MPa", place);
    if law.bar_failure() == Some(BarFailure::AssumedPullOut) {
        sheet.note("Pull-out is assumed: give law.cover to allow for splitting.");
    }
}

pub(super) fn add_bond_strengths(sheet: &mut Sheet, case: &Case) {
    if is_without_concrete(case) {
        return;
    }
    let specimen = match Specimen::new(&case.problem, &case.concrete, &case.adhesive) {
        Ok(specimen) => specimen,
        Err(reason) => return sheet.note(format!("Each bond-strength model {reason}.")),
    };
    for model in MODELS {
        sheet.model(model.title, model.source);
        let (load, length, flags) = match model.estimate(&specimen) {
            Ok(found) => (Some(found.peak_load), found.effective_length, found.flags),
            Err(Unavailable::NotApplicable(reason)) => (None, None, vec![reason]),
            Err(reason) => {
                sheet.lacks(model.title, reason);
                continue;
            }
        };
        let peak = sheet.put(PEAK_LOAD, load, "N", "");
        peak.restored = model.restored.is_some();
        peak.flag(flags);
        if length.is_some() {
            sheet
                .put(EFFECTIVE_LENGTH, length, "mm", "")
                .means("a longer bond adds at most 4 % to this model's peak load")
                .restored = model.restored.is_some();
        }
    }
}

/// The strain at which a plate on a cracked concrete beam debonds from an intermediate crack.
pub(super) fn add_strain_limit(sheet: &mut Sheet, case: &Case) {
    const MODEL: &str = "ACI 440.2R";
    let plate = &case.problem.reinforcement;
    let (Member::Beam(beam), Section::Strip { thickness, .. }) =
        (&case.problem.member, &plate.section)
    else {
        return;
    };
    let Some(strength) = case.concrete.compressive_strength else {
        return sheet.lacks(
            MODEL,
            Unavailable::Missing(vec!["concrete.compressive_strength"]),
        );
    };
    let debonding = 0.41 * (strength / (plate.modulus * thickness)).sqrt();
    let rupture = (plate.strength).map_or(f64::INFINITY, |strength| 0.9 * strength / plate.modulus);
    let doubts = [
        (plate.bonded_faces > 1).then_some("is meant for a plate glued on one face"),
        (plate.yielding.as_ref()).map(|_| "is meant for a plate that does not yield"),
        beam.is_anchored().then_some("ignores the anchors"),
    ];
    sheet.model(MODEL, MODEL);
    (sheet.put(
        "debonding strain limit",
        debonding.min(rupture),
        "",
        "from secondary sources",
    ))
    .flag(doubts.into_iter().flatten());
}

pub(super) fn add_law_parameters(sheet: &mut Sheet, case: &Case) {
    if is_without_concrete(case) {
        return;
    }
    let Ok(materials) = Materials::new(&case.problem, &case.concrete, &case.adhesive) else {
        return;
    };
    sheet.model("parameters from the materials", "");
    for rule in RULES {
        let (parameter, equation) = (rule.parameter.name(), rule.equation);
        match rule.value(&materials) {
            Ok(value) => {
                let quantity = format!("{parameter} = {}", rule.formula);
                let source = format!("{} in Oller, eq. {equation}", rule.source);
                (sheet.put(&quantity, value, rule.parameter.unit(), &source))
                    .flag(rule.flags(&materials));
            }
            Err(Unavailable::NotApplicable(reason)) => {
                sheet.note(format!("A rule with a width factor {reason}."));
            }
            Err(reason) => sheet.lacks(&format!("{parameter} ({equation})"), reason),
        }
    }
    if let Some(normal_stress) = case.calibration.normal_stress {
        add_confined_stress(sheet, case, normal_stress);
    }
}

/// The peak stress under a compression across the bond.
fn add_confined_stress(sheet: &mut Sheet, case: &Case, normal_stress: f64) {
    let strengths = [
        (
            "concrete.compressive_strength",
            case.concrete.compressive_strength,
        ),
        ("concrete.tensile_strength", case.concrete.tensile_strength),
    ];
    let [(_, Some(compressive)), (_, Some(tensile))] = strengths else {
        let absent = strengths.iter().filter(|input| input.1.is_none());
        let keys = absent.map(|input| input.0).collect();
        return sheet.lacks("peak_stress (3.108)", Unavailable::Missing(keys));
    };
    let stress = mohr_coulomb_stress(compressive, tensile, normal_stress).ok();
    let quantity = "peak_stress = 0.5 √(f_cm f_ctm) (1 + σ/f_ctm − σ/f_cm)";
    let crushed =
        (normal_stress > compressive).then_some("the normal stress alone crushes the concrete");
    let torn = (normal_stress < -tensile).then_some("the normal stress alone cracks the concrete");
    (sheet.put(
        quantity,
        stress,
        "MPa",
        "Mohr and Coulomb in Oller, eq. 3.108",
    ))
    .flag(crushed.or(torn));
}
