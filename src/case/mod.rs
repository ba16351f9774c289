//! Case files: TOML, units and data files, read into validated types.

mod build;
mod calibration;
pub(crate) mod data;
mod document;
mod error;
mod examples;
pub(crate) mod file;
pub(crate) mod find;
pub(crate) mod fit;
pub(crate) mod flat;
pub(crate) mod formulas;
mod functions;
mod guess;
mod keys;
pub(crate) mod kind;
pub(crate) mod node;
mod reference;
pub(crate) mod scatter;
mod schema;
pub(crate) mod section;
pub(crate) mod specimens;
pub(crate) mod sweep_keys;
mod syntax;
#[cfg(test)]
mod tests;
pub(crate) mod units;
pub(crate) mod varied;
pub(crate) mod wording;

use std::path::{Path, PathBuf};

use crate::closed_form::trilinear_joint::StrainFit;
use crate::model::{Adhesive, Concrete, Problem, Tie};
use crate::solver::Settings;
pub use calibration::CalibrationInputs;
pub use document::Document;
pub use error::CaseError;
pub use examples::{Example, examples};
pub use functions::Function;
pub(crate) use guess::Guess;
pub use reference::{Datum, Quantity, Reference, Solution};
pub use schema::schema;

/// How the path is computed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Method {
    /// The finite-difference solver.
    #[default]
    FiniteDifference,
    /// The exact solution of a plain pull-push joint, or of Cornetti's beam.
    Exact,
}

/// A problem with everything else that a case file says about it.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Case {
    /// The user's title.
    pub title: Option<String>,
    /// What is solved.
    pub problem: Problem,
    /// Accuracy and limits.
    pub settings: Settings,
    /// How the path is computed.
    pub method: Method,
    /// For presets and design formulas.
    pub concrete: Concrete,
    /// For presets and design formulas.
    pub adhesive: Adhesive,
    /// For the other laws that formulas derive.
    pub calibration: CalibrationInputs,
    /// The regression behind a law from strain gauges.
    pub strain_fit: Option<StrainFit>,
    /// The user's own solutions, to compare with.
    pub references: Vec<Reference>,
    /// What was understood from data files, and what was cleaned in them.
    pub notes: Vec<String>,
    /// Inputs that are allowed but implausible.
    pub warnings: Vec<String>,
    /// The case file and every data file that it names; output must never overwrite them.
    pub inputs: Vec<PathBuf>,
    /// If the case is a tie, this takes the place of the problem's member, which is then a joint of
    /// the same length.
    pub tie: Option<Tie>,
    /// Those of the warnings that a summary's first line must name.
    pub(crate) guesses: Vec<Guess>,
}

impl Case {
    /// Reads a case file and its data files. Each override is `key=value`, as for `--set`.
    ///
    /// # Errors
    /// The first fault in the case, an override or a data file.
    pub fn load(path: impl AsRef<Path>, overrides: &[String]) -> Result<Self, CaseError> {
        Document::load(path.as_ref(), overrides)?.build()
    }

    /// Reads a case from its text. Data files are looked for relative to `folder`.
    ///
    /// # Errors
    /// The first fault in the case or a data file.
    pub fn from_toml(text: &str, folder: impl AsRef<Path>) -> Result<Self, CaseError> {
        Document::from_toml(text, folder, &[])?.build()
    }

    /// A case with default settings.
    pub fn new(problem: Problem) -> Self {
        Self {
            title: None,
            problem,
            settings: Settings::default(),
            method: Method::default(),
            concrete: Concrete::default(),
            adhesive: Adhesive::default(),
            calibration: CalibrationInputs::default(),
            strain_fit: None,
            references: Vec::new(),
            notes: Vec::new(),
            warnings: Vec::new(),
            inputs: Vec::new(),
            tie: None,
            guesses: Vec::new(),
        }
    }

    /// Refuses a tie, for something that only joints and beams support.
    pub(crate) fn refuse_tie(&self, what: &str) -> Result<(), crate::Invalid> {
        match self.tie {
            Some(_) => Err(Tie::refusal("tie", what)),
            None => Ok(()),
        }
    }
}
