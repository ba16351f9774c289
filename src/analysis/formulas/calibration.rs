//! D'Antino's way from a measured law to trilinear ones.

use std::sync::Arc;

use super::joint::{DANTINO, onset_share, strain_length};
use super::sheet::Sheet;
use crate::analysis::names::{EFFECTIVE_LENGTH, PEAK_LOAD};
use crate::case::Case;
use crate::closed_form::staged::{Layers, StagedJoint};
use crate::closed_form::trilinear_joint::{
    Calibration, LOAD_SHARE, LawFeatures, TrilinearJoint, effective_length_of_table,
    peak_load_estimate,
};
use crate::invalid::Invalid;
use crate::law::Polyline;
use crate::law::smoothing::without_noise;

/// The paper's CML 0: the case's law, with what `[calibration]` states in place of what it shows.
pub(super) struct Measured {
    features: LawFeatures,
    /// The law without its noise.
    line: Arc<Polyline>,
    is_noisy: bool,
    /// Whether there is a final slip, which an endless law has only if it is stated.
    ends: bool,
    effective_length: Option<f64>,
    load_share: f64,
    layers: Layers,
    length: f64,
}

impl Measured {
    /// `None` unless the case is a plain joint whose law softens, with a finite fracture energy.
    pub fn of(case: &Case) -> Option<Self> {
        let (law, stated) = (&case.problem.law, &case.calibration);
        let (layers, length) = Layers::of(&case.problem)?;
        let table = law.polyline(case.settings.tolerance);
        let smooth = (!law.is_curved()).then(|| without_noise(&table)).flatten();
        let is_noisy = smooth.is_some();
        let line = smooth.map_or_else(|| Arc::clone(&table), Arc::new);
        let mut found = LawFeatures::of(&line);

        let flat_tail = Some(law.debonding_slip())
            .filter(|&slip| !law.is_curved() && slip < table.final_slip());
        let end = stated.final_slip.or(flat_tail);
        if let Some(end) = end {
            let tail = table.final_slip() - end;
            (found.final_slip, found.fracture_energy) = (end, table.energy(end));
            found.residual_stress = if tail > 0.0 && !law.is_endless() {
                (table.energy(table.final_slip()) - found.fracture_energy) / tail
            } else {
                law.residual_stress()
            };
        } else if law.is_endless() {
            (found.residual_stress, found.fracture_energy) = (0.0, law.fracture_energy());
        }
        for (feature, stated) in [
            (&mut found.rising_slope, stated.rising_slope),
            (&mut found.peak_stress, stated.peak_stress),
            (&mut found.peak_slip, stated.peak_slip),
            (&mut found.residual_stress, stated.residual_stress),
            (&mut found.fracture_energy, stated.fracture_energy),
        ] {
            *feature = stated.unwrap_or(*feature);
        }

        let ends = end.is_some() || !law.is_endless();
        let load_share = stated.load_share.unwrap_or(LOAD_SHARE);
        let own_length = || {
            let end = found.final_slip;
            let before = line.points().filter(|point| point.0 <= end);
            let cut = Polyline::new(before.chain([(end, line.stress(end))])).ok()?;
            effective_length_of_table(&cut, &layers, load_share).ok()
        };
        let effective_length = stated.effective_length.or_else(|| ends.then(own_length)?);
        let with_length = |length| {
            found
                .with_effective_length(length, &layers, load_share)
                .ok()
        };
        let softens =
            found.peak_stress > found.residual_stress && found.fracture_energy.is_finite();
        softens.then(|| Self {
            features: effective_length.and_then(with_length).unwrap_or(found),
            line,
            is_noisy,
            ends,
            effective_length,
            load_share,
            layers,
            length,
        })
    }

    /// The joint with the law of each way that has its inputs, or why that way has no solution.
    pub fn joints(&self) -> Vec<(Calibration, Result<TrilinearJoint, Invalid>)> {
        use Calibration::*;
        let has_inputs = |way: &Calibration| match way {
            SlopeAndPeakStress | SlopeAndPeakSlip | PeakStressAndPeakSlip => true,
            SlopeAndFinalSlip | LengthAndFinalSlip => self.ends,
            _ => self.ends || self.effective_length.is_some(),
        };
        let joint =
            |way| TrilinearJoint::new(self.features.trilinear(way)?, self.layers, self.length);
        (Calibration::ALL.into_iter().filter(has_inputs))
            .map(|way| (way, joint(way)))
            .collect()
    }
}

pub(super) fn model_name(way: Calibration) -> String {
    format!("D'Antino 2018 {}", way.name())
}

/// The peak load of eq. 39, for a law with friction.
pub(super) fn add_peak_estimate(sheet: &mut Sheet, case: &Case) {
    let stated = case.calibration.residual_stress;
    if stated.unwrap_or(case.problem.law.residual_stress()) == 0.0 {
        return;
    }
    let Some(measured) = Measured::of(case) else {
        return;
    };
    let Measured {
        features,
        layers,
        length,
        ..
    } = measured;
    if let Some(effective) = measured.effective_length {
        let (friction, energy) = (features.residual_stress, features.fracture_energy);
        let load = peak_load_estimate(&layers, length, friction, energy, effective);
        sheet.model("D'Antino 2018 debonding plus friction", DANTINO);
        let short = (length < effective).then_some("the bond is shorter than the effective length");
        sheet.put(PEAK_LOAD, load.ok(), "N", "eq. 39").flag(short);
    }
}

/// The parameters of eq. 1, if the law comes from strain gauges.
pub(super) fn add_strain_fit(sheet: &mut Sheet, case: &Case) {
    let Some(fit) = &case.strain_fit else {
        return;
    };
    sheet.model("D'Antino 2018 strain profile", DANTINO);
    let names = [
        ("ε_0", ""),
        ("α", ""),
        ("k", "1/mm"),
        ("y_0", "mm"),
        ("β", "mm"),
    ];
    for ((name, unit), value) in names.into_iter().zip(fit.profile.parameters()) {
        sheet.put(name, value, unit, "eq. 1");
    }
    sheet
        .put("root mean square residual", fit.residual, "", "eq. 1")
        .flag(fit.doubts());
}

/// The features of the measured law, then the eight trilinear laws with the joint that each gives.
pub(super) fn add_trilinear_laws(sheet: &mut Sheet, case: &Case) {
    let Some(measured) = Measured::of(case) else {
        return;
    };
    let Measured {
        features,
        layers,
        load_share,
        ..
    } = measured;
    if measured.is_noisy {
        sheet.note(format!(
            "The table is noisy, so CML 0 is read off the polyline of {} corners that fits it best. [calibration] can state any feature.",
            measured.line.slips().len() - 1
        ));
    }
    if !measured.ends {
        sheet.note("The law has no last point: CML 4 and 4L need calibration.final_slip, and CML 1L to 3L need that or calibration.effective_length.");
    }
    sheet.model(
        "D'Antino 2018 CML 0, as the trilinear laws take it",
        DANTINO,
    );
    let rising = layers.long_bond_load(measured.line.energy(features.peak_slip));
    for (quantity, value, unit) in [
        ("rising slope", Some(features.rising_slope), "N/mm³"),
        ("peak stress", Some(features.peak_stress), "MPa"),
        ("peak slip", Some(features.peak_slip), "mm"),
        (
            "final slip",
            measured.ends.then_some(features.final_slip),
            "mm",
        ),
        ("residual stress", Some(features.residual_stress), "MPa"),
        ("fracture energy", Some(features.fracture_energy), "N/mm"),
        ("load of an endless bond at the peak slip", rising.ok(), "N"),
    ] {
        sheet.put(quantity, value, unit, "section 5");
    }
    let definition = onset_share(load_share);
    (sheet.put(
        EFFECTIVE_LENGTH,
        measured.effective_length,
        "mm",
        "section 5",
    ))
    .means(&definition);

    for (way, joint) in measured.joints() {
        let joint = match joint {
            Ok(joint) => joint,
            Err(invalid) => {
                sheet.note(format!("{}.", invalid.reason));
                continue;
            }
        };
        let (law, onset) = (joint.law(), joint.debonding_onset());
        sheet.model(model_name(way), DANTINO);
        for (quantity, value, unit) in [
            ("peak stress", law.peak_stress(), "MPa"),
            ("peak slip", law.peak_slip(), "mm"),
            ("final slip", law.final_slip(), "mm"),
            ("rising slope", law.rising_slope(), "N/mm³"),
            ("softening slope", law.softening_slope(), "N/mm³"),
            (PEAK_LOAD, joint.peak().load, "N"),
        ] {
            sheet.put(quantity, value, unit, "section 5");
        }
        let length = law.effective_length(&layers, load_share).ok();
        sheet
            .put(EFFECTIVE_LENGTH, length, "mm", "section 5")
            .means(&definition);
        if let Ok(law) = law.to_law() {
            let line = law.polyline(case.settings.tolerance);
            strain_length(
                sheet,
                &line,
                &layers,
                [onset.far_slip, onset.slip],
                "section 5",
            );
        }
    }
}
