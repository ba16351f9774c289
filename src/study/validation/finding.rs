//! What an entry of the suite finds.

use std::error::Error;

use serde::Serialize;

use crate::analysis::Check;

/// The model whose values come from tracing the case; those of any other come from its formulas.
pub(crate) const SOLVER: &str = "solver";

/// The source of a check of the solver against a closed form.
pub(super) const FROM_MODEL: &str = "this model, against the solver";

/// Whatever keeps an entry from running. It fails the entry.
pub(super) type Fault = Box<dyn Error>;

/// The error of the peak load on finer and finer uniform meshes.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct Convergence {
    pub cells: Vec<f64>,
    pub relative_errors: Vec<f64>,
    /// The slope of the least-squares line through their logarithms.
    pub order: f64,
}

/// One test with its prediction, in N.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct Measurement {
    pub specimen: String,
    pub measured: f64,
    pub predicted: f64,
}

/// A check, with where its reference comes from.
#[derive(Debug, Clone, Serialize)]
pub(crate) struct SourcedCheck {
    #[serde(flatten)]
    pub check: Check,
    pub source: String,
}

/// What one entry found.
#[derive(Debug, Clone, Default)]
pub(crate) struct Finding {
    pub name: String,
    pub comparisons: Vec<SourcedCheck>,
    pub convergence: Option<Convergence>,
    pub measurements: Vec<Measurement>,
}

impl Finding {
    pub(super) fn add(&mut self, source: &str, checks: impl IntoIterator<Item = Check>) {
        let with_source = |check| SourcedCheck {
            check,
            source: source.to_owned(),
        };
        self.comparisons.extend(checks.into_iter().map(with_source));
    }

    pub fn checks(&self) -> impl Iterator<Item = &Check> {
        self.comparisons.iter().map(|comparison| &comparison.check)
    }

    /// An entry that compares nothing has not passed.
    pub fn passed(&self) -> bool {
        !self.comparisons.is_empty() && self.checks().all(|check| check.passed)
    }
}
