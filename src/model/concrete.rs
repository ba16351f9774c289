//! Material properties from which presets and design formulas derive a bond.

/// Properties of a concrete substrate. Each formula asks only for those it needs.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Concrete {
    /// Mean cylinder strength f_cm.
    pub compressive_strength: Option<f64>,
    /// Characteristic cylinder strength f_ck.
    pub characteristic_strength: Option<f64>,
    /// Mean tensile strength f_ctm.
    pub tensile_strength: Option<f64>,
    /// Young's modulus; without it, that of the substrate serves.
    pub modulus: Option<f64>,
}

/// Properties of the adhesive layer.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Adhesive {
    /// Young's modulus.
    pub modulus: Option<f64>,
    /// Thickness of the layer.
    pub thickness: Option<f64>,
}
