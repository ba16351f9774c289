//! What every closed form gives at one place of the bond.

/// The fields at one place of the bond, signed as in a [`Profile`](crate::model::Profile).
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Fields {
    /// Reinforcement minus substrate, in the direction of x.
    pub slip: f64,
    /// Bond stress, of the same sign as the slip.
    pub bond_stress: f64,
    /// Axial force in the reinforcement, positive in tension.
    pub force: f64,
}

impl Fields {
    /// The strain of a reinforcement with this axial stiffness EA.
    pub fn strain(&self, axial_stiffness: f64) -> f64 {
        self.force / axial_stiffness
    }

    /// The axial stress in a reinforcement of this area.
    pub fn axial_stress(&self, area: f64) -> f64 {
        self.force / area
    }
}
