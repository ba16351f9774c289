//! The joint, and the lengths that follow from its law.

use std::f64::consts::FRAC_PI_2;

use crate::closed_form::recognise::{Kind, SimpleLaw};
use crate::invalid::{Invalid, positive};
use crate::model::Problem;
use crate::numerics::roots::root;

/// A pull-push joint whose law is linear up to its peak, then linear down to zero.
#[derive(Debug, Clone, PartialEq)]
pub struct BilinearJoint {
    pub(super) peak_stress: f64,
    pub(super) peak_slip: f64,
    pub(super) final_slip: f64,
    /// EA of the reinforcement.
    pub(super) stiffness: f64,
    pub(super) perimeter: f64,
    pub(super) length: f64,
    /// Martinelli's α and β, Oller's Ω₁ and Ω₂.
    pub(super) elastic_rate: f64,
    pub(super) softening_rate: f64,
    /// The length of the softening zone when the elastic-softening stage ends.
    pub(super) softened_length: f64,
}

impl BilinearJoint {
    /// The joint on a rigid substrate, from its law, the reinforcement's axial stiffness EA, and
    /// the bonded perimeter and length.
    ///
    /// # Errors
    /// If a size is not positive, or the final slip does not exceed the peak slip.
    pub fn new(
        peak_stress: f64,
        peak_slip: f64,
        final_slip: f64,
        axial_stiffness: f64,
        perimeter: f64,
        bonded_length: f64,
    ) -> Result<Self, Invalid> {
        if positive("final_slip", final_slip)? <= positive("peak_slip", peak_slip)? {
            let reason = format!("must exceed peak_slip ({peak_slip}), but is {final_slip}");
            return Err(Invalid::new("final_slip", reason));
        }
        let joint = Self {
            peak_stress: positive("peak_stress", peak_stress)?,
            peak_slip,
            final_slip,
            stiffness: positive("axial_stiffness", axial_stiffness)?,
            perimeter: positive("perimeter", perimeter)?,
            length: positive("bonded_length", bonded_length)?,
            elastic_rate: 0.0,
            softening_rate: 0.0,
            softened_length: 0.0,
        };
        Ok(joint.with_compliance(1.0 / axial_stiffness))
    }

    /// The same joint on a substrate of this axial stiffness EA.
    ///
    /// # Errors
    /// If the stiffness is not positive.
    pub fn on_substrate(self, axial_stiffness: f64) -> Result<Self, Invalid> {
        let compliance = 1.0 / self.stiffness + 1.0 / positive("substrate", axial_stiffness)?;
        Ok(self.with_compliance(compliance))
    }

    /// The problem's bond, if it is a [plain joint](Problem::plain_joint) and all points of its law
    /// lie on one rising and one falling line, whatever the law's type.
    pub fn of(problem: &Problem) -> Option<Self> {
        let length = problem.plain_joint()?.length;
        let law = SimpleLaw::of(&problem.law)
            .filter(|law| law.kind == Kind::Trilinear && law.residual_stress == 0.0)?;
        let (stress, peak, end) = (law.peak_stress, law.peak_slip, law.final_slip);
        let layer = &problem.reinforcement;
        let (stiffness, perimeter) = (layer.axial_stiffness(), layer.perimeter());
        let joint = Self::new(stress, peak, end, stiffness, perimeter, length).ok()?;
        match &problem.substrate {
            Some(substrate) => joint.on_substrate(substrate.axial_stiffness()).ok(),
            None => Some(joint),
        }
    }

    /// Martinelli 5, 6 and 19; Oller 3.15, 3.18 and 3.38.
    fn with_compliance(mut self, compliance: f64) -> Self {
        let curvature = compliance * self.perimeter * self.peak_stress;
        self.elastic_rate = (curvature / self.peak_slip).sqrt();
        self.softening_rate = (curvature / (self.final_slip - self.peak_slip)).sqrt();
        self.softened_length = if self.is_long() {
            let excess = |zone| zone - self.full_softening_zone(self.length - zone);
            root(excess, self.softening_length(), self.critical_length())
        } else {
            self.length
        };
        self
    }

    /// The length over which the stress falls from its peak to zero, beside an elastic zone of the
    /// given length (Martinelli 26, Oller 3.87).
    pub(super) fn full_softening_zone(&self, elastic_length: f64) -> f64 {
        let (alpha, beta) = (self.elastic_rate, self.softening_rate);
        alpha.atan2(beta * (alpha * elastic_length).tanh()) / beta
    }

    /// The length that parts short bonds from long ones, which snap back (Martinelli 21, Oller 3.34).
    pub fn critical_length(&self) -> f64 {
        FRAC_PI_2 / self.softening_rate
    }

    /// Whether the loaded end debonds while the far end is still elastic.
    pub fn is_long(&self) -> bool {
        self.length > self.critical_length()
    }

    /// The length beyond which more bond adds almost no load (Oller 3.45).
    pub fn substantially_long_length(&self) -> f64 {
        self.critical_length() + 1.0 / self.elastic_rate
    }

    /// The length of the fully developed softening zone of a very long bond (Martinelli 20, Oller 3.43).
    pub fn softening_length(&self) -> f64 {
        self.full_softening_zone(f64::INFINITY)
    }
}
