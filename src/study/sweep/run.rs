//! What a study keeps of one run.

use super::scales::{Divisors, Measure};
use crate::analysis::Check;
use crate::case::varied::Level;
use crate::model::{Cracking, EventKind, Exceeded, FailureMode, Point, Tie};

/// Whether a run's numbers can be relied on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The path reached a proper end.
    Complete,
    /// It did, but a cross-check failed.
    Doubtful,
    /// The path could not go on.
    Stopped,
    /// There is no path: the run's inputs are out of range.
    Failed,
    /// A specimen lacks an input of the solver, and only bond-strength models were worked out.
    Partial,
}

impl Status {
    pub(crate) const ALL: [Self; 5] = [
        Self::Complete,
        Self::Doubtful,
        Self::Stopped,
        Self::Failed,
        Self::Partial,
    ];

    /// The word for it in `sweep.csv`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Complete => "complete",
            Self::Doubtful => "doubtful",
            Self::Stopped => "stopped",
            Self::Failed => "failed",
            Self::Partial => "partial",
        }
    }

    /// Whether every number that the run gives can be relied on.
    pub fn is_sound(self) -> bool {
        matches!(self, Self::Complete | Self::Partial)
    }
}

/// One run of a sweep, or one specimen, in N and mm.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Run {
    /// Its value of each of the study's keys; `None` for an empty cell.
    pub inputs: Vec<Option<Level>>,
    /// Whether its numbers can be relied on.
    pub status: Status,
    /// Why it is not complete.
    pub reason: Option<String>,
    /// What to know before trusting its numbers.
    pub warnings: Vec<String>,
    /// The load at which a test fails, if the run is complete and has one.
    pub capacity: Option<f64>,
    /// What limits the load.
    pub failure_mode: Option<FailureMode>,
    /// The strength that is passed first on the way to the reported result.
    pub exceeded: Option<Exceeded>,
    /// How each of the user's own solutions compares. A miss casts no doubt on the run.
    pub references: Vec<Check>,
    /// A specimen's name, or else its row in the file.
    pub specimen: Option<String>,
    /// A specimen's measured peak load.
    pub measured_load: Option<f64>,
    /// Its place in the study, from zero.
    pub(crate) index: usize,
    pub(crate) path: Option<Outline>,
    /// A clause for each guess about data that bears on its result.
    pub(crate) guesses: Vec<String>,
    /// The value of each of the study's formulas; none if it failed before them.
    pub(crate) worked_out: Vec<Option<f64>>,
    pub(crate) scales: Divisors,
    /// The value of each of a sweep's estimates, or the load of each model for a specimen; likewise.
    pub(crate) estimates: Vec<Option<f64>>,
    /// For each model, the ways in which a specimen is outside its range, or why it gives no load.
    pub(crate) remarks: Vec<Vec<String>>,
    /// The path of a complete run that is plotted.
    pub(crate) curve: Vec<Point>,
    /// Of a tie whose run is complete.
    pub(crate) cracks: Option<Cracks>,
}

/// What is kept of a tie's cracks, at the end of its run.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Cracks {
    pub count: usize,
    pub first_load: Option<f64>,
    pub mean_spacing: Option<f64>,
    pub largest_width: Option<f64>,
    pub strain: Option<f64>,
}

impl Cracks {
    pub(super) fn of(tie: &Tie, cracking: &Cracking) -> Self {
        Self {
            count: cracking.cracks.len(),
            first_load: cracking.cracks.first().map(|crack| crack.load),
            mean_spacing: cracking.mean_spacing(),
            largest_width: cracking.largest_width(),
            strain: (cracking.curve.last()).map(|end| end.point.displacement / tie.length),
        }
    }
}

/// What is kept of a path.
#[derive(Debug, Clone)]
pub(crate) struct Outline {
    pub events: Vec<(EventKind, Point)>,
    pub highest_load: Option<f64>,
    /// Whether the reinforcement yields on the way to the reported result.
    pub has_yielded: bool,
    pub pull_out_work: Option<f64>,
    pub snap_back: bool,
    pub snap_through: bool,
    pub ending: &'static str,
    pub cells: usize,
    pub steps: usize,
    pub error_estimate: f64,
    pub checks_passed: usize,
}

impl Run {
    /// A run without a path.
    pub(super) fn new(status: Status, reason: Option<String>) -> Self {
        Self {
            inputs: Vec::new(),
            status,
            reason,
            warnings: Vec::new(),
            capacity: None,
            failure_mode: None,
            exceeded: None,
            references: Vec::new(),
            specimen: None,
            measured_load: None,
            index: 0,
            path: None,
            guesses: Vec::new(),
            worked_out: Vec::new(),
            scales: Divisors::NONE,
            estimates: Vec::new(),
            remarks: Vec::new(),
            curve: Vec::new(),
            cracks: None,
        }
    }

    /// The state at the first event of a kind, as far as the path was traced.
    pub fn event(&self, kind: EventKind) -> Option<Point> {
        let events = &self.path.as_ref()?.events;
        Some(events.iter().find(|event| event.0 == kind)?.1)
    }

    /// The path, if it can be relied on.
    pub(crate) fn sound_path(&self) -> Option<&Outline> {
        (self.path.as_ref()).filter(|_| self.status == Status::Complete)
    }

    pub(crate) fn scaled_capacity(&self) -> Option<f64> {
        (self.capacity).map(|load| self.scales.apply(Measure::Load, load))
    }

    pub(crate) fn estimate(&self, index: usize) -> Option<f64> {
        *self.estimates.get(index)?
    }

    /// A specimen's load by the solver, which is predictor zero, or by one of the models.
    pub(crate) fn predicted(&self, predictor: usize) -> Option<f64> {
        (predictor.checked_sub(1)).map_or(self.capacity, |model| self.estimate(model))
    }

    /// The measured over the predicted load.
    pub(crate) fn ratio(&self, predictor: usize) -> Option<f64> {
        let ratio = self.measured_load? / self.predicted(predictor)?;
        (ratio.is_normal() && ratio > 0.0).then_some(ratio)
    }
}
