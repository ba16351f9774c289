//! What a case states for deriving other laws.

use crate::closed_form::friction_joint;

/// Features of the measured law that are known better than the case's law shows them. D'Antino's
/// eight trilinear laws keep these, and read the rest off that law.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct CalibrationInputs {
    /// k_1, in N/mm³.
    pub rising_slope: Option<f64>,
    /// τ_max.
    pub peak_stress: Option<f64>,
    /// s_0.
    pub peak_slip: Option<f64>,
    /// s_f, where friction begins.
    pub final_slip: Option<f64>,
    /// τ_f, the friction.
    pub residual_stress: Option<f64>,
    /// G_F, all the area up to the final slip.
    pub fracture_energy: Option<f64>,
    /// The effective bond length that CML 1L to 4L keep.
    pub effective_length: Option<f64>,
    /// The α that defines that length; 0.999 unless given.
    pub load_share: Option<f64>,
    /// The compression across the bond, for the peak stress of Oller's eq. 3.108.
    pub normal_stress: Option<f64>,
    /// The β of Mirzaei's eq. 20, which defines the elastic-brittle effective length; 0.8 unless given.
    pub beta: Option<f64>,
}

impl CalibrationInputs {
    pub(crate) fn beta(&self) -> f64 {
        self.beta.unwrap_or(friction_joint::LOAD_SHARE)
    }
}
