//! A plain joint by simplified formulas, and with simpler laws in place of its own.

use super::calibration;
use super::joint::{self, FULL_PEAK, MIRZAEI, OLLER};
use super::sheet::Sheet;
use crate::analysis::names::{EFFECTIVE_LENGTH, PEAK_LOAD};
use crate::case::Case;
use crate::closed_form::bilinear_joint::{BilinearJoint, PeakFormula};
use crate::closed_form::friction_joint::{FiniteFracture, FrictionJoint, Interface, Shape};
use crate::closed_form::staged::Layers;
use crate::law::Law;

pub(super) const FINITE_FRACTURE: &str = "Mirzaei 2021 finite fracture mechanics";

/// What Mirzaei's models take of a law, whatever its shape.
pub(super) fn interface(law: &Law) -> Option<Interface> {
    Interface::new(
        law.peak_stress(),
        law.residual_stress(),
        law.net_fracture_energy(),
    )
    .ok()
}

pub(super) fn add(sheet: &mut Sheet, case: &Case) {
    let (problem, law) = (&case.problem, &case.problem.law);
    let Some((layers, length)) = Layers::of(problem) else {
        return;
    };
    if let Some(joint) = BilinearJoint::of(problem) {
        sheet.model("Oller's simplified formulas", OLLER);
        for (name, formula) in [
            ("by stages", PeakFormula::Staged),
            ("by a sine", PeakFormula::Sine),
            ("by a tanh", PeakFormula::Tanh),
            ("by a parabola", PeakFormula::Parabola),
            ("by fracture energies", PeakFormula::Energies),
            ("by a uniform stress", PeakFormula::Uniform),
        ] {
            let (load, place) = (joint.simplified_peak_load(formula), formula.equation());
            let too_long = (formula == PeakFormula::Uniform && load > 1.05 * joint.peak().load)
                .then_some("is for very short bonds, and here over 5 % too high");
            sheet
                .put(
                    &format!("{PEAK_LOAD} {name}"),
                    load,
                    "N",
                    &format!("eq. {place}"),
                )
                .flag(too_long);
        }
        sheet.put("strain limit", joint.strain_limit(), "", "eq. 3.78");
    }
    let Some(interface) = interface(law) else {
        return sheet
            .note("Models of fracture need a law that softens, with a finite fracture energy.");
    };
    calibration::add_peak_estimate(sheet, case);
    let own = FrictionJoint::of(problem).map(|joint| joint.shape());
    for shape in Shape::ALL.into_iter().filter(|&shape| Some(shape) != own) {
        if let Ok(other) = FrictionJoint::new(shape, interface, layers, length) {
            joint::friction(sheet, &other, case.calibration.beta());
        }
    }
    if let Ok(fracture) = FiniteFracture::new(interface, layers, length) {
        sheet.model(FINITE_FRACTURE, MIRZAEI);
        sheet.put(PEAK_LOAD, fracture.peak_load(), "N", "eq. 46");
        sheet
            .put(
                EFFECTIVE_LENGTH,
                fracture.effective_length(),
                "mm",
                "eqs 14, 50",
            )
            .means(FULL_PEAK);
        sheet.put(
            "reference load",
            interface.reference_load(&layers),
            "N",
            "eq. 13",
        );
    }
    sheet.model("CNR-DT 200, without safety factors", MIRZAEI);
    sheet
        .put(
            EFFECTIVE_LENGTH,
            interface.cnr_effective_length(&layers),
            "mm",
            "eq. 51",
        )
        .means("a rigid-softening bond without friction reaches its full peak load");
}
