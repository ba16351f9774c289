//! The trilinear law.

use crate::closed_form::recognise::{Kind, SimpleLaw};
use crate::closed_form::staged::falling;
use crate::digits::apart;
use crate::invalid::{Invalid, positive};
use crate::law::{Law, Polyline};

/// Linear up to a peak, then linear down to a constant friction, which may be zero (fig. 3a).
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct TrilinearLaw {
    peak_stress: f64,
    peak_slip: f64,
    final_slip: f64,
    residual_stress: f64,
}

impl TrilinearLaw {
    /// The law of τ_max, s_0, s_f and τ_f.
    ///
    /// # Errors
    /// Unless both branches have a finite slope that is not zero. Laws with a rigid start or a
    /// sudden drop are in [`friction_joint`](crate::closed_form::friction_joint).
    pub fn new(
        peak_stress: f64,
        peak_slip: f64,
        final_slip: f64,
        residual_stress: f64,
    ) -> Result<Self, Invalid> {
        falling(peak_stress, residual_stress)?;
        if positive("peak_slip", peak_slip)? >= positive("final_slip", final_slip)? {
            let reason = format!("must exceed peak_slip ({peak_slip}), but is {final_slip}");
            return Err(Invalid::new("final_slip", reason));
        }
        Ok(Self {
            peak_stress,
            peak_slip,
            final_slip,
            residual_stress,
        })
    }

    /// The law with a given area up to its final slip (eq. 2).
    ///
    /// # Errors
    /// As [`TrilinearLaw::new`], and if the rising branch alone holds that area.
    pub fn with_fracture_energy(
        peak_stress: f64,
        peak_slip: f64,
        fracture_energy: f64,
        residual_stress: f64,
    ) -> Result<Self, Invalid> {
        falling(peak_stress, residual_stress)?;
        let rising = 0.5 * peak_stress * positive("peak_slip", peak_slip)?;
        if positive("fracture_energy", fracture_energy)? <= rising {
            let reason = format!(
                "must exceed the area under the rising branch ({}), but is {fracture_energy}",
                apart(rising, fracture_energy)
            );
            return Err(Invalid::new("fracture_energy", reason));
        }
        let fall = 2.0 * (fracture_energy - rising) / (peak_stress + residual_stress);
        Self::new(peak_stress, peak_slip, peak_slip + fall, residual_stress)
    }

    /// The law that a table describes, if it is trilinear or bilinear but for rounding. Points
    /// along a branch do not count, so the final slip is where the stress becomes constant.
    pub fn recognise(line: &Polyline) -> Option<Self> {
        let law = SimpleLaw::of_table(line).filter(|law| law.kind == Kind::Trilinear)?;
        Self::new(
            law.peak_stress,
            law.peak_slip,
            law.final_slip,
            law.residual_stress,
        )
        .ok()
    }

    /// The same law in the form that a problem takes.
    ///
    /// # Errors
    /// As [`Law::trilinear`], which takes every law of this type.
    pub fn to_law(&self) -> Result<Law, Invalid> {
        let friction = self.residual_stress;
        Law::trilinear(self.peak_stress, self.peak_slip, self.final_slip, friction)
    }

    /// τ_max.
    pub fn peak_stress(&self) -> f64 {
        self.peak_stress
    }

    /// s_0.
    pub fn peak_slip(&self) -> f64 {
        self.peak_slip
    }

    /// s_f, where friction begins.
    pub fn final_slip(&self) -> f64 {
        self.final_slip
    }

    /// τ_f, the friction.
    pub fn residual_stress(&self) -> f64 {
        self.residual_stress
    }

    /// k_1, in N/mm³.
    pub fn rising_slope(&self) -> f64 {
        self.peak_stress / self.peak_slip
    }

    /// k_2, in N/mm³ and above zero.
    pub fn softening_slope(&self) -> f64 {
        (self.peak_stress - self.residual_stress) / (self.final_slip - self.peak_slip)
    }

    /// G_F, all the area up to the final slip (eq. 2).
    pub fn fracture_energy(&self) -> f64 {
        let fall = self.final_slip - self.peak_slip;
        0.5 * (self.peak_stress * self.final_slip + self.residual_stress * fall)
    }

    /// ω/λ.
    pub(super) fn slope_ratio(&self) -> f64 {
        (self.softening_slope() / self.rising_slope()).sqrt()
    }

    /// 1 − (τ_f/τ_max)², without cancellation.
    pub(super) fn squared_drop(&self) -> f64 {
        let (peak, friction) = (self.peak_stress, self.residual_stress);
        (peak - friction) * (peak + friction) / (peak * peak)
    }

    /// ωl of a softening zone that runs from the peak to friction, behind an elastic zone with
    /// this tanh(λ(ℓ − l)): eq. 29, solved as a quadratic in tan(ωl/2).
    pub(super) fn softening_angle(&self, tanh: f64) -> f64 {
        let a = self.slope_ratio() * tanh;
        let drop = (self.peak_stress - self.residual_stress) / self.peak_stress;
        2.0 * (drop / (a + (a * a + self.squared_drop()).sqrt())).atan()
    }
}
