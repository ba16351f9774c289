//! A finished sweep, as its plots and tables see it.

use super::lengths::ShownLengths;
use crate::case::Case;
use crate::model::FailureMode;
use crate::study::sweep::{Grid, Run, Sweep};

#[derive(Clone, Copy)]
pub(in crate::output::sweep) struct Shown<'a> {
    pub sweep: &'a Sweep,
    /// One of its runs: the first, if that is valid.
    pub case: &'a Case,
    pub found: &'a Grid,
}

impl<'a> Shown<'a> {
    pub(super) fn lengths(&self) -> Option<ShownLengths<'a>> {
        (self.found.lengths.as_ref()).map(|lengths| ShownLengths::new(self.sweep, lengths))
    }
}

pub(super) const STABILITY: [&str; 3] = ["stable", "snap-through", "snap-back"];

/// A complete run's index into [`STABILITY`].
pub(super) fn stability(run: &Run) -> Option<usize> {
    let path = run.sound_path()?;
    Some(usize::from(path.snap_through).max(2 * usize::from(path.snap_back)))
}

/// How a complete run fails, if it is not by its bond.
pub(super) fn reinforcement_failure(run: &Run) -> Option<FailureMode> {
    let mode = run.sound_path().and(run.failure_mode);
    mode.filter(|&mode| mode != FailureMode::Debonding)
}
