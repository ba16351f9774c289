//! `[calibration]`.

use crate::case::CaseError;
use crate::case::calibration::CalibrationInputs;
use crate::case::kind::dotted;
use crate::case::section::Section;
use crate::invalid::{Invalid, finite, non_negative, positive};

pub(super) fn read(section: &Section) -> Result<CalibrationInputs, CaseError> {
    let given = |name: &str, check: fn(&str, f64) -> Result<f64, Invalid>| {
        let key = dotted(section.path(), name);
        section
            .number(name)
            .map(|value| check(&key, value))
            .transpose()
    };
    let inputs = CalibrationInputs {
        rising_slope: given("rising_slope", positive)?,
        peak_stress: given("peak_stress", positive)?,
        peak_slip: given("peak_slip", positive)?,
        final_slip: given("final_slip", positive)?,
        residual_stress: given("residual_stress", non_negative)?,
        fracture_energy: given("fracture_energy", positive)?,
        effective_length: given("effective_length", positive)?,
        load_share: given("load_share", positive)?,
        normal_stress: given("normal_stress", finite)?,
        beta: given("beta", positive)?,
    };
    for (name, share) in [("load_share", inputs.load_share), ("beta", inputs.beta)] {
        if let Some(share @ 1.0..) = share {
            return Err(section.error(name, format!("must be below 1, but is {share}")));
        }
    }
    Ok(inputs)
}
