//! The values of the exact solutions of a plain joint.

use super::sheet::Sheet;
use crate::analysis::names::{
    self, DEBONDING_ONSET, EFFECTIVE_LENGTH, ELASTIC_LIMIT, ENDLESS_BOND, PEAK_LOAD, YES_OR_NO,
};
use crate::case::Case;
use crate::closed_form::bilinear_joint::{BilinearJoint, Stage};
use crate::closed_form::cascade;
use crate::closed_form::exponential_joint::ExponentialJoint;
use crate::closed_form::friction_joint::{FrictionJoint, Shape};
use crate::closed_form::staged::{Layers, StagedJoint};
use crate::closed_form::trilinear_joint::{
    self, TrilinearJoint, effective_length_from_strain, effective_length_of_table,
};
use crate::digits::{rounded, significant};
use crate::law::{Polyline, Unloading};
use crate::model::{EventKind, Problem};

pub(super) const DANTINO: &str = "D'Antino et al. 2018";
pub(super) const MIRZAEI: &str = "Mirzaei et al. 2021";
pub(super) const OLLER: &str = "Oller";

/// The α of eq. 34 that D'Antino et al. quote for FRP.
const FRP_LOAD_SHARE: f64 = 0.97;

/// What D'Antino's effective length refers to.
pub(super) fn onset_share(share: f64) -> String {
    let percent = rounded(100.0 * share);
    format!("its load at the onset of debonding, not its peak, is {percent} % of an endless bond's")
}

/// What an effective length refers to where the peak load levels off.
pub(super) const FULL_PEAK: &str = "a longer bond adds only friction to the peak load";

/// A transfer zone is fully developed if it is this share of an endless bond's.
const DEVELOPED: f64 = 0.98;

/// The effective length of D'Antino's fig. 5a, from the far and the loaded end's slips at the onset of debonding.
pub(super) fn strain_length(
    sheet: &mut Sheet,
    law: &Polyline,
    layers: &Layers,
    [far_slip, slip]: [f64; 2],
    place: &str,
) {
    let [length, endless] =
        [far_slip, 0.0].map(|far| effective_length_from_strain(law, layers, far, slip).ok());
    let endless =
        endless.filter(|endless| length.is_none_or(|length| length < DEVELOPED * endless));
    sheet
        .put("transfer length by strain", length, "mm", place)
        .means("at the onset of debonding the strain falls to 3 % over it")
        .flag(endless.map(|endless| {
            let endless = significant(endless, 4);
            format!("the bond is too short for the transfer zone to develop fully; a long one gives {endless} mm")
        }));
}

pub(super) fn add(sheet: &mut Sheet, case: &Case) {
    let problem = &case.problem;
    let Some((layers, _)) = Layers::of(problem) else {
        return;
    };
    any_law(sheet, problem, &layers, case.settings.tolerance);
    if let Some(joint) = BilinearJoint::of(problem) {
        bilinear(sheet, &joint, problem.reinforcement.area());
    }
    if let Some(joint) = TrilinearJoint::of(problem) {
        trilinear(sheet, &joint, &layers);
    }
    if let Some(joint) = FrictionJoint::of(problem) {
        friction(sheet, &joint, case.calibration.beta());
        let onset = joint.debonding_onset().load;
        sheet.put(DEBONDING_ONSET, onset, "N", "eqs 16, 27, 34, 37");
    }
    if let Some(joint) = ExponentialJoint::of(problem) {
        let (peak, derived) = (joint.peak(), "its law, integrated exactly");
        sheet.model(names::EXPONENTIAL, "Dai et al. 2005");
        sheet.put(PEAK_LOAD, peak.load, "N", derived);
        sheet.put("slip at the peak", peak.slip, "mm", derived);
        sheet.put("transfer length", joint.transfer_length(), "mm", derived);
    }
}

/// The problem without what closed forms leave out: memory, a history and rupture.
pub(super) fn bond_alone(problem: &Problem) -> Problem {
    let mut bond = problem.clone();
    (bond.unloading, bond.history, bond.reinforcement.strength) =
        (Unloading::Reversible, None, None);
    bond
}

fn any_law(sheet: &mut Sheet, problem: &Problem, layers: &Layers, tolerance: f64) {
    let path = match cascade::trace(&bond_alone(problem), tolerance, None, None, false) {
        Ok(path) => path,
        Err(invalid) => return sheet.note(format!("{invalid}.")),
    };
    sheet.model(names::EXACT, "Martinelli 2021");
    let place = "eqs 4 to 7, piecewise";
    for (quantity, kind) in [
        (PEAK_LOAD, EventKind::Peak),
        (ELASTIC_LIMIT, EventKind::ElasticLimit),
        (DEBONDING_ONSET, EventKind::DebondingOnset),
    ] {
        if let Some(point) = path.event(kind) {
            sheet.put(quantity, point.load, "N", place);
        }
    }
    sheet.put(
        "slip at the peak",
        path.peak().map(|peak| peak.slip),
        "mm",
        place,
    );
    sheet.put("snap-back", f64::from(path.snap_back), YES_OR_NO, place);

    sheet.model(names::EXACT, DANTINO);
    let (law, quantity) = (&problem.law, ENDLESS_BOND);
    sheet.put(
        quantity,
        layers.long_bond_load(law.fracture_energy()).ok(),
        "N",
        "eq. 38",
    );
    for share in [FRP_LOAD_SHARE, trilinear_joint::LOAD_SHARE] {
        if !law.is_endless() {
            let length = effective_length_of_table(&law.polyline(tolerance), layers, share);
            let quantity = format!("length that carries {share} of that load");
            sheet
                .put(&quantity, length.ok(), "mm", "as eq. 34")
                .means(&onset_share(share));
        }
    }
    if let Some(onset) = path.event(EventKind::DebondingOnset) {
        strain_length(
            sheet,
            &law.polyline(tolerance),
            layers,
            [onset.far_slip, onset.slip],
            "as fig. 5a",
        );
    }
}

fn bilinear(sheet: &mut Sheet, joint: &BilinearJoint, area: f64) {
    let peak = joint.peak();
    let end_of = |stage| joint.state(stage, 1.0);
    let (limit, softened) = (end_of(Stage::Elastic), end_of(Stage::ElasticSoftening));
    sheet.model(names::BILINEAR, "Martinelli 2021");
    sheet.put("critical length", joint.critical_length(), "mm", "eq. 21");
    sheet.put(
        "softening length of a long bond",
        joint.softening_length(),
        "mm",
        "eq. 20",
    );
    sheet.model(names::BILINEAR, OLLER);
    sheet.put(
        "substantially long length",
        joint.substantially_long_length(),
        "mm",
        "eq. 3.45",
    );
    sheet.put(
        ELASTIC_LIMIT,
        limit.map(|state| state.load),
        "N",
        "eq. 3.25",
    );
    sheet.put(PEAK_LOAD, peak.load, "N", "eqs 3.50, 3.52");
    sheet.put(
        "axial stress at the peak",
        peak.load / area,
        "MPa",
        "eqs 3.50, 3.52",
    );
    let between = joint
        .fields(&peak, peak.elastic_length)
        .map(|at| at.axial_stress(area));
    sheet.put(
        "of which the elastic zone takes",
        between,
        "MPa",
        "eq. 3.26",
    );
    sheet.put(
        "slip at the end of stage 2a",
        softened.map(|state| state.slip),
        "mm",
        "eqs 3.26 to 3.33",
    );
}

fn trilinear(sheet: &mut Sheet, joint: &TrilinearJoint, layers: &Layers) {
    let (law, stresses) = (joint.law(), joint.key_stresses());
    sheet.model(names::TRILINEAR, DANTINO);
    sheet.put(PEAK_LOAD, joint.peak().load, "N", "eq. 28");
    for (quantity, stress, place) in [
        ("σ_A, at the elastic limit", stresses.elastic_limit, "eq. 9"),
        (
            "σ_deb, at debonding onset",
            stresses.debonding_onset,
            "eq. 30",
        ),
        (
            "σ_deb of an endless bond",
            stresses.long_bond_debonding,
            "eq. 31",
        ),
        ("σ*, at the peak", stresses.peak, "eq. 28"),
        ("σ_f, under friction alone", stresses.friction, "eq. 36"),
    ] {
        sheet.put(quantity, stress, "MPa", place);
    }
    sheet.put(
        "k_e, the elastic slope",
        stresses.elastic_slope,
        "N/mm³",
        "eq. 40",
    );
    sheet
        .put(
            "elastic effective length",
            law.elastic_effective_length(layers),
            "mm",
            "eq. 10",
        )
        .means("its elastic limit load is 96 % of an endless bond's");
    let length = law
        .effective_length(layers, trilinear_joint::LOAD_SHARE)
        .ok();
    sheet
        .put(EFFECTIVE_LENGTH, length, "mm", "eqs 33, 34")
        .means(&onset_share(trilinear_joint::LOAD_SHARE));
    if let Some(length) = joint.effective_length_from_peak() {
        sheet.put("effective length from the peak", length, "mm", "eq. 35").means("friction on the rest of the bond makes up the gain from the debonding load to the peak load");
    }
}

/// The peak load and the lengths of one of Mirzaei's three cohesive models.
pub(super) fn friction(sheet: &mut Sheet, joint: &FrictionJoint, beta: f64) {
    let [peak, effective] = match joint.shape() {
        Shape::ElasticBrittle => ["eq. 19", "eq. 47"],
        Shape::Dugdale => ["eq. 28", "eq. 48"],
        Shape::RigidSoftening => ["eq. 39", "eq. 49"],
    };
    sheet.model(names::friction_joint(joint.shape()), MIRZAEI);
    sheet.put(PEAK_LOAD, joint.peak_load(), "N", peak);
    let length = joint.effective_length(beta).ok();
    let length = sheet.put(EFFECTIVE_LENGTH, length, "mm", effective);
    if joint.shape() == Shape::ElasticBrittle {
        let percent = rounded(100.0 * beta);
        length.means(&format!(
            "its peak load is {percent} % of that at the limit length"
        ));
        sheet
            .put("limit length", joint.limit_length(), "mm", "eq. 17")
            .means(FULL_PEAK);
    } else {
        length.means(FULL_PEAK);
    }
}
