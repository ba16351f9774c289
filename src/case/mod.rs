//! Case files: TOML, units and data files, read into validated types.

use crate::model::{Adhesive, Concrete, Problem};
use crate::solver::Settings;

/// How the path is computed.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Method {
    /// The finite-difference solver.
    #[default]
    FiniteDifference,
    /// The exact solution of a plain pull-push joint.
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
    /// What was understood from data files, and what was cleaned in them.
    pub notes: Vec<String>,
    /// Inputs that are allowed but implausible.
    pub warnings: Vec<String>,
    /// The case file and every data file that it names; output must never overwrite them.
    pub inputs: Vec<std::path::PathBuf>,
}

impl Case {
    /// A case with default settings.
    pub fn new(problem: Problem) -> Self {
        Self {
            title: None,
            problem,
            settings: Settings::default(),
            method: Method::default(),
            concrete: Concrete::default(),
            adhesive: Adhesive::default(),
            notes: Vec::new(),
            warnings: Vec::new(),
            inputs: Vec::new(),
        }
    }
}
