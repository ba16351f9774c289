//! The bilinear law's parameters from the concrete and the adhesive, by each alternative in
//! section 3.7 of Oller's thesis. The `brosens` law is the set that Oller chooses.
//!
//! ```
//! use shearlag::closed_form::law_parameters::{Materials, RULES, Rule};
//! use shearlag::law::Law;
//! use shearlag::model::{Adhesive, Concrete, Joint, Problem, Reinforcement};
//!
//! let plate = Reinforcement::strip(150_000.0, 100.0, 1.4);
//! let problem = Problem::new(Joint::new(200.0), plate, Law::bilinear(2.56, 0.012, 0.972)?);
//! let mut concrete = Concrete::default();
//! concrete.tensile_strength = Some(2.7);
//! let materials = Materials::new(&problem, &concrete, &Adhesive::default())?;
//! for rule in RULES {
//!     match rule.value(&materials) {
//!         Ok(value) => println!("{}: {value} {}", rule.name, rule.parameter.unit()),
//!         Err(reason) => println!("{}: {reason}", rule.name),
//!     }
//! }
//! assert_eq!(Rule::named("kupfer-gerstle-stress").unwrap().value(&materials), Ok(2.7));
//! # Ok::<(), shearlag::Invalid>(())
//! ```

pub(super) mod materials;
mod rules;
#[cfg(test)]
pub(super) mod tests;

use crate::invalid::{Invalid, finite, positive};
use materials::Input;
pub use materials::{Materials, Unavailable};
pub use rules::RULES;

/// What a rule gives.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Parameter {
    /// Oller's τ_LM.
    PeakStress,
    /// G_F.
    FractureEnergy,
    /// s_LM.
    PeakSlip,
    /// s_L0.
    FinalSlip,
    /// k_b, which other rules use.
    WidthFactor,
}

impl Parameter {
    /// Its name, as in a case's `[law]`.
    pub fn name(self) -> &'static str {
        match self {
            Self::PeakStress => "peak_stress",
            Self::FractureEnergy => "fracture_energy",
            Self::PeakSlip => "peak_slip",
            Self::FinalSlip => "final_slip",
            Self::WidthFactor => "width_factor",
        }
    }

    /// Its unit; empty for a plain number.
    pub fn unit(self) -> &'static str {
        match self {
            Self::PeakStress => "MPa",
            Self::FractureEnergy => "N/mm",
            Self::PeakSlip | Self::FinalSlip => "mm",
            Self::WidthFactor => "",
        }
    }
}

/// One published way of finding one parameter.
#[derive(Debug)]
pub struct Rule {
    /// A name that scripts may rely on.
    pub name: &'static str,
    /// What it gives.
    pub parameter: Parameter,
    /// Whom Oller credits.
    pub source: &'static str,
    /// Its equation number in Oller.
    pub equation: &'static str,
    /// The formula, for people.
    pub formula: &'static str,
    needs: &'static [Input],
    value: fn(&Materials) -> f64,
    flags: &'static [fn(&Materials) -> Option<String>],
}

impl Rule {
    /// The one of [`RULES`] that has this name.
    pub fn named(name: &str) -> Option<&'static Self> {
        RULES.iter().find(|rule| rule.name == name)
    }

    /// The parameter, in N, mm and MPa.
    ///
    /// # Errors
    /// If inputs are missing, or the rule is not meant for this reinforcement.
    pub fn value(&self, materials: &Materials) -> Result<f64, Unavailable> {
        materials.require(self.needs)?;
        Ok((self.value)(materials))
    }

    /// Reasons to doubt the value, such as a factor outside its tested range.
    pub fn flags(&self, materials: &Materials) -> Vec<String> {
        match materials.require(self.needs) {
            Ok(()) => self
                .flags
                .iter()
                .filter_map(|flag| flag(materials))
                .collect(),
            Err(_) => Vec::new(),
        }
    }
}

/// The shear strength on the Mohr-Coulomb line under a normal stress, compression positive
/// (Oller 3.108). It is zero beyond the line's apex in tension.
///
/// # Errors
/// If a strength is not positive, or the normal stress is not finite.
pub fn mohr_coulomb_stress(
    compressive_strength: f64,
    tensile_strength: f64,
    normal_stress: f64,
) -> Result<f64, Invalid> {
    let compressive = positive(Input::Compressive.key(), compressive_strength)?;
    let tensile = positive(Input::Tensile.key(), tensile_strength)?;
    let gain = finite("normal_stress", normal_stress)? * (1.0 / tensile - 1.0 / compressive);
    Ok(0.5 * (compressive * tensile).sqrt() * (1.0 + gain).max(0.0))
}

/// The final slip of the bilinear law with any of the energies and peak stresses (Oller 3.121).
///
/// # Errors
/// If either is not positive.
pub fn final_slip(fracture_energy: f64, peak_stress: f64) -> Result<f64, Invalid> {
    Ok(2.0 * positive("fracture_energy", fracture_energy)? / positive("peak_stress", peak_stress)?)
}
