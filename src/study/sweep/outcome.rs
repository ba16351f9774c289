//! What a study keeps of one run.

use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::analysis::{check_peak, examine, input_warnings, trace};
use crate::case::{Case, CaseError};
use crate::model::{Ending, Point, Response};

/// Whether a run's numbers can be relied on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Status {
    Complete,
    /// Complete, but a cross-check failed.
    Doubtful,
    /// The path could not go on.
    Stopped,
    /// There is no path: the run's inputs are out of range.
    Failed,
}

impl Status {
    pub const ALL: [Self; 4] = [Self::Complete, Self::Doubtful, Self::Stopped, Self::Failed];

    pub fn name(self) -> &'static str {
        match self {
            Self::Complete => "complete",
            Self::Doubtful => "doubtful",
            Self::Stopped => "stopped",
            Self::Failed => "failed",
        }
    }
}

#[derive(Debug)]
pub(crate) struct Outcome {
    pub status: Status,
    /// Why it is not complete.
    pub reason: Option<String>,
    pub response: Option<Response>,
    /// How many cross-checks passed; `None` without a path.
    pub checks_passed: Option<usize>,
    pub warnings: Vec<String>,
}

impl Outcome {
    /// Traces a case, and cross-checks its peak, or with `checks` all of it.
    pub(super) fn of(case: &mut Case, checks: bool) -> Self {
        case.settings.profiles = checks;
        // A fault of ours in one run must not cost the user all the others.
        match catch_unwind(AssertUnwindSafe(|| Self::solve(case, checks))) {
            Ok(Ok(outcome)) => outcome,
            Ok(Err(error)) => Self::failed(&error),
            Err(_) => Self::failed(&CaseError::new("an internal error; please report it")),
        }
    }

    fn solve(case: &Case, checked: bool) -> Result<Self, CaseError> {
        let response = trace(case)?;
        let peak = (!checked).then(|| check_peak(case, &response)).flatten();
        // Only the full checks can tell a wrong peak from one that a hardening law later exceeds.
        let (response, checks) = if checked || peak.as_ref().is_some_and(|peak| !peak.passed) {
            let analysis = examine(case, response);
            (analysis.response, analysis.checks)
        } else {
            (response, Vec::from_iter(peak))
        };
        let warnings = [input_warnings(case), response.warnings.clone()].concat();
        let (status, reason) = match (&response.ending, checks.iter().find(|c| !c.passed)) {
            (Ending::Stopped(reason), _) => (Status::Stopped, Some(reason.clone())),
            (_, Some(check)) => {
                let reason = format!(
                    "failed a check: {}, {}, off by {:.1e}",
                    check.model, check.quantity, check.relative_error
                );
                (Status::Doubtful, Some(reason))
            }
            _ => (Status::Complete, None),
        };
        Ok(Self {
            status,
            reason,
            response: Some(response),
            checks_passed: Some(checks.iter().filter(|check| check.passed).count()),
            warnings,
        })
    }

    pub(super) fn failed(error: &CaseError) -> Self {
        Self {
            status: Status::Failed,
            reason: Some(error.message()),
            response: None,
            checks_passed: None,
            warnings: Vec::new(),
        }
    }

    /// The path, if it can be relied on.
    pub fn sound(&self) -> Option<&Response> {
        (self.response.as_ref()).filter(|_| self.status == Status::Complete)
    }

    /// The load at which a test fails: the peak, or the highest load if the reinforcement ruptures.
    pub fn capacity(&self) -> Option<f64> {
        let response = self.sound()?;
        match response.ending {
            Ending::Ruptured => highest_load(&response.points),
            _ => response.peak().map(|peak| peak.load),
        }
    }
}

pub(crate) fn highest_load(points: &[Point]) -> Option<f64> {
    points.iter().map(|point| point.load).reduce(f64::max)
}
