//! The twelve bond-strength models of section 3.6 of Oller's thesis, for a plate glued to concrete,
//! and Collins' way of [judging](Statistics) a model against tests.
//!
//! The models estimate the peak load from the materials and sizes, whatever the problem's law. None
//! is a code-compliant design value. Oller's Table 3.2 was only partly legible to us, so some are
//! [restored](Model::restored).
//!
//! ```
//! use shearlag::closed_form::bond_strength::{MODELS, Specimen};
//! use shearlag::law::Law;
//! use shearlag::model::{Adhesive, Concrete, Joint, Problem, Reinforcement, Substrate};
//!
//! let plate = Reinforcement::strip(150_000.0, 100.0, 1.4);
//! let mut problem = Problem::new(Joint::new(200.0), plate, Law::bilinear(2.56, 0.012, 0.972)?);
//! problem.substrate = Some(Substrate::rectangle(30_000.0, 200.0, 200.0));
//! let mut concrete = Concrete::default();
//! concrete.compressive_strength = Some(35.0);
//! let specimen = Specimen::new(&problem, &concrete, &Adhesive::default())?;
//! for model in MODELS {
//!     match model.estimate(&specimen) {
//!         Ok(estimate) => println!("{}: {:.0} N {:?}", model.title, estimate.peak_load, estimate.flags),
//!         Err(reason) => println!("{}: {reason}", model.title),
//!     }
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod collins;
mod formulas;
mod models;
mod specimen;
#[cfg(test)]
mod tests;

pub use super::law_parameters::Unavailable;
use super::law_parameters::materials::Input;
pub use collins::{SafetyClass, Statistics};
pub use models::MODELS;
pub use specimen::Specimen;

/// One published bond-strength model.
#[derive(Debug)]
pub struct Model {
    /// A name that scripts may rely on, such as `chen-teng-2001`.
    pub name: &'static str,
    /// Its authors and year.
    pub title: &'static str,
    /// Where Oller gives it.
    pub source: &'static str,
    /// The formula, for people. K is the plate's modulus times its thickness, and b its width.
    pub formula: &'static str,
    /// The part that was rebuilt without a source to confirm it, if any. Output must mark it.
    pub restored: Option<&'static str>,
    needs: &'static [Input],
    predict: fn(&Specimen) -> Result<Estimate, Unavailable>,
}

/// What a model predicts.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The load at debonding.
    pub peak_load: f64,
    /// The length beyond which more bond adds little or no load, if the model has one.
    pub effective_length: Option<f64>,
    /// Reasons to doubt it: each way in which the specimen is outside the model's range.
    pub flags: Vec<String>,
}

impl Model {
    /// The one of [`MODELS`] that has this name.
    pub fn named(name: &str) -> Option<&'static Self> {
        MODELS.iter().find(|model| model.name == name)
    }

    /// The model's prediction.
    ///
    /// # Errors
    /// If inputs are missing, or the model gives no load for this specimen.
    pub fn estimate(&self, specimen: &Specimen) -> Result<Estimate, Unavailable> {
        specimen.materials.require(self.needs)?;
        let mut estimate = (self.predict)(specimen)?;
        if !estimate.peak_load.is_normal() {
            return Err(Unavailable::NotApplicable(
                "overflows for these sizes".into(),
            ));
        }
        estimate.flags.extend(specimen.departures.iter().cloned());
        if let Some(rupture) = specimen
            .rupture_load
            .filter(|&load| load < estimate.peak_load)
        {
            estimate.flags.push(format!(
                "the reinforcement ruptures first, at {rupture:.0} N"
            ));
        }
        Ok(estimate)
    }
}
