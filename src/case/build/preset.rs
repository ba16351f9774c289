//! `[concrete]` and `[adhesive]`, and the laws that presets derive from them.

use super::law::placed;
use crate::case::CaseError;
use crate::case::section::Section;
use crate::law::{BondCondition, Brosens, Cover, Law, LuShape};
use crate::model::{self, Adhesive, Concrete, Reinforcement, Substrate};

pub(super) fn concrete(section: &Section) -> Concrete {
    Concrete {
        compressive_strength: section.number("compressive_strength"),
        characteristic_strength: section.number("characteristic_strength"),
        tensile_strength: section.number("tensile_strength"),
        modulus: section.number("modulus"),
        poisson_ratio: section.number("poisson_ratio"),
        surface_factor: section.number("surface_factor"),
        reference_depth: section.number("reference_depth"),
        width_constant: section.number("width_constant"),
        energy_constant: section.number("energy_constant"),
        holzenkaempfer_constant: section.number("holzenkaempfer_constant"),
    }
}

pub(super) fn adhesive(section: &Section) -> Adhesive {
    Adhesive {
        modulus: section.number("modulus"),
        thickness: section.number("thickness"),
        shear_modulus: section.number("shear_modulus"),
        poisson_ratio: section.number("poisson_ratio"),
        resin_thickness: section.number("resin_thickness"),
        resin_shear_modulus: section.number("resin_shear_modulus"),
    }
}

/// All that a preset may draw on.
pub(super) struct Materials<'a> {
    pub(super) concrete: &'a Concrete,
    pub(super) adhesive: &'a Adhesive,
    pub(super) reinforcement: &'a Reinforcement,
    pub(super) substrate: Option<&'a Substrate>,
}

impl Materials<'_> {
    pub(super) fn linear(&self, section: &Section) -> Result<Law, CaseError> {
        let of_adhesive = || {
            self.adhesive
                .compliance()
                .filter(|it| *it > 0.0)
                .map(f64::recip)
        };
        let stiffness = section.number("stiffness").or_else(of_adhesive).ok_or_else(|| {
            let help = "add `stiffness` in MPa/mm, or an [adhesive] with its thickness and its shear_modulus or modulus";
            section.missing("stiffness").help(help)
        })?;
        let law = match section.number("peak_stress") {
            Some(peak) => Law::linear(stiffness, peak),
            // No bond is still elastic at a slip of its own width.
            None => {
                self.reinforcement.validate()?;
                Law::unbounded(stiffness, 2.0 * self.reinforcement.perimeter())
            }
        };
        law.map_err(|invalid| placed(section, invalid))
    }

    fn cover(&self, section: &Section) -> Result<Option<Cover>, CaseError> {
        let Some(least) = section.number("cover") else {
            section.refuse(&["largest_cover", "confinement"], "needs `cover` beside it")?;
            return Ok(None);
        };
        let diameter = self.reinforcement.section.diameter().ok_or_else(|| {
            section.error(
                "cover",
                "applies only to a bar that is given by its diameter",
            )
        })?;
        Ok(Some(Cover {
            diameter,
            least,
            largest: section.number("largest_cover").unwrap_or(least),
            confinement: section.number("confinement").unwrap_or(0.0),
        }))
    }

    pub(super) fn preset(&self, kind: &str, section: &Section) -> Result<Law, CaseError> {
        let need = |key: &str, value: Option<f64>| {
            let (table, name) = key.split_once('.').unwrap_or_default();
            value.ok_or_else(|| {
                CaseError::new(format!("is missing, and the {kind} law needs it"))
                    .at(key)
                    .help(format!("add `{name}` to [{table}]"))
            })
        };
        let compressive = || {
            need(
                "concrete.compressive_strength",
                self.concrete.compressive_strength,
            )
        };
        let tensile = || need("concrete.tensile_strength", self.concrete.tensile_strength);
        let law = if kind == "model-code-2010" {
            let bond = match section.text("bond_condition") {
                Some("other") => BondCondition::Other,
                _ => BondCondition::Good,
            };
            let (strength, ribs) = (compressive()?, section.need("rib_spacing")?);
            match self.cover(section)? {
                Some(cover) => Law::model_code_2010_with_cover(strength, ribs, bond, &cover),
                None => Law::model_code_2010(strength, ribs, bond),
            }
        } else {
            let model::Section::Strip { width, .. } = self.reinforcement.section else {
                return Err(section.error(
                    "type",
                    format!("the {kind} law is for a strip, given by its width and thickness"),
                ));
            };
            let count = self.reinforcement.count;
            let substrate_width = need(
                "substrate.width",
                self.substrate.and_then(|layer| layer.width),
            )?;
            if kind == "brosens" {
                let modulus = need(
                    "concrete.modulus",
                    self.concrete
                        .modulus
                        .or(self.substrate.map(|layer| layer.modulus)),
                )?;
                let usual = Brosens {
                    count,
                    ..Brosens::new(compressive()?, tensile()?, modulus, width, substrate_width)
                };
                Law::brosens(&self.concrete.refine(self.adhesive, usual))
            } else {
                let shape = match section.text("shape") {
                    Some("simplified") => LuShape::Simplified,
                    _ => LuShape::Bilinear,
                };
                Law::lu_2005(tensile()?, width * f64::from(count), substrate_width, shape)
            }
        };
        law.map_err(|invalid| placed(section, invalid))
    }
}
