//! Material properties from which presets and design formulas derive a bond.

use crate::invalid::{Invalid, non_negative, positive};
use crate::law::Brosens;
use crate::law::presets::{at_least_one, poisson_ratio};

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
    /// Poisson's ratio; 0.2 unless given.
    pub poisson_ratio: Option<f64>,
    /// Brosens' k_c (Oller's Table 3.3), from 0.65 for a bad surface to 1; 1 unless given.
    pub surface_factor: Option<f64>,
    /// Depth t_ref of the concrete that the bond deforms; 40 mm unless given.
    pub reference_depth: Option<f64>,
    /// Brosens' k_e (Oller 3.113); 1.47 unless given.
    pub width_constant: Option<f64>,
    /// Brosens' C_F (Oller 3.117); 0.40 mm unless given.
    pub energy_constant: Option<f64>,
    /// Holzenkämpfer's c_F (Oller 3.116); unless given, 0.092 mm, which is for steel plates.
    pub holzenkaempfer_constant: Option<f64>,
}

/// Properties of the adhesive layer.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Adhesive {
    /// Young's modulus.
    pub modulus: Option<f64>,
    /// Thickness of the layer.
    pub thickness: Option<f64>,
    /// Shear modulus, in place of the one from Young's modulus.
    pub shear_modulus: Option<f64>,
    /// Poisson's ratio; 0.3 unless given.
    pub poisson_ratio: Option<f64>,
    /// Thickness of all the resin between the plies of a wet lay-up.
    pub resin_thickness: Option<f64>,
    /// Shear modulus of that resin; the adhesive's unless given.
    pub resin_shear_modulus: Option<f64>,
}

type Check = fn(&str, f64) -> Result<f64, Invalid>;

fn check_given(values: &[(&str, Option<f64>, Check)]) -> Result<(), Invalid> {
    values.iter().try_for_each(|&(key, value, check)| {
        value.map_or(Ok(()), |value| check(key, value).map(drop))
    })
}

impl Concrete {
    /// Checks every property that is given.
    pub(crate) fn validate(&self) -> Result<(), Invalid> {
        check_given(&[
            (
                "concrete.compressive_strength",
                self.compressive_strength,
                positive,
            ),
            (
                "concrete.characteristic_strength",
                self.characteristic_strength,
                positive,
            ),
            ("concrete.tensile_strength", self.tensile_strength, positive),
            ("concrete.modulus", self.modulus, positive),
            ("concrete.poisson_ratio", self.poisson_ratio, poisson_ratio),
            ("concrete.surface_factor", self.surface_factor, positive),
            ("concrete.reference_depth", self.reference_depth, positive),
            ("concrete.width_constant", self.width_constant, at_least_one),
            ("concrete.energy_constant", self.energy_constant, positive),
            (
                "concrete.holzenkaempfer_constant",
                self.holzenkaempfer_constant,
                positive,
            ),
        ])
    }

    /// Brosens' inputs, with the adhesive and the constants given here in place of the usual ones.
    pub(crate) fn refine(&self, adhesive: &Adhesive, usual: Brosens) -> Brosens {
        Brosens {
            poisson_ratio: self.poisson_ratio.unwrap_or(usual.poisson_ratio),
            surface_factor: self.surface_factor.unwrap_or(usual.surface_factor),
            reference_depth: self.reference_depth.unwrap_or(usual.reference_depth),
            width_constant: self.width_constant.unwrap_or(usual.width_constant),
            energy_constant: self.energy_constant.unwrap_or(usual.energy_constant),
            adhesive_compliance: adhesive.compliance().unwrap_or(usual.adhesive_compliance),
            ..usual
        }
    }
}

impl Adhesive {
    /// Checks every property that is given.
    pub(crate) fn validate(&self) -> Result<(), Invalid> {
        check_given(&[
            ("adhesive.modulus", self.modulus, positive),
            ("adhesive.thickness", self.thickness, non_negative),
            ("adhesive.shear_modulus", self.shear_modulus, positive),
            ("adhesive.poisson_ratio", self.poisson_ratio, poisson_ratio),
            (
                "adhesive.resin_thickness",
                self.resin_thickness,
                non_negative,
            ),
            (
                "adhesive.resin_shear_modulus",
                self.resin_shear_modulus,
                positive,
            ),
        ])
    }

    /// Thickness over shear modulus, summed over the adhesive and the resin (Oller 3.119). `None`
    /// if a layer that has a thickness has no modulus.
    pub(crate) fn compliance(&self) -> Option<f64> {
        let from_young = |modulus| modulus / (2.0 * (1.0 + self.poisson_ratio.unwrap_or(0.3)));
        let shear_modulus = self.shear_modulus.or(self.modulus.map(from_young));
        let layer = |thickness: Option<f64>, modulus: Option<f64>| {
            thickness.map_or(Some(0.0), |thickness| Some(thickness / modulus?))
        };
        let resin = layer(
            self.resin_thickness,
            self.resin_shear_modulus.or(shear_modulus),
        )?;
        Some(layer(self.thickness, shear_modulus)? + resin)
    }
}
