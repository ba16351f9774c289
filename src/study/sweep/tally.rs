//! How the runs of a study ended, in bounded memory.

use super::messages::Messages;
use super::run::{Run, Status};
use crate::case::data::Data;

#[derive(Debug, Default)]
pub(crate) struct Tally {
    counts: [usize; Status::ALL.len()],
    /// Why runs are not sound.
    pub failures: Messages,
    pub warnings: Messages,
    /// The guesses about data that bear on complete runs, and those about a table of specimens.
    pub guesses: Messages,
    pub table_guesses: Vec<String>,
    /// Warnings about the study as a whole.
    pub remarks: Vec<String>,
    /// How many complete runs pass a given strength before their reported load.
    pub exceeded: usize,
    /// In how many the reinforcement yields on the way there.
    pub yielded: usize,
    /// The largest of any complete run.
    pub error_estimate: Option<f64>,
    pub checks_passed: Option<usize>,
    /// How many complete runs no cross-check has reached.
    pub unchecked: usize,
    pub references: Vec<Agreement>,
}

/// How one of the user's own solutions fares in the complete runs.
#[derive(Debug, Default)]
pub(crate) struct Agreement {
    pub name: String,
    pub holds: usize,
    pub fails: usize,
    pub largest_gap: Option<f64>,
}

impl Tally {
    pub(super) fn add(&mut self, run: &Run) {
        self.counts[run.status as usize] += 1;
        if let Some(reason) = run.reason.as_ref().filter(|_| !run.status.is_sound()) {
            self.failures.add(run.index, reason);
        }
        for warning in &run.warnings {
            self.warnings.add(run.index, warning);
        }
        if let Some(path) = run.sound_path() {
            for clause in &run.guesses {
                self.guesses.add(run.index, clause);
            }
            self.unchecked += usize::from(path.checks_passed == 0);
            self.yielded += usize::from(path.has_yielded);
            self.exceeded += usize::from(run.exceeded.is_some());
            for (index, check) in run.references.iter().enumerate() {
                if index == self.references.len() {
                    self.references.push(Agreement {
                        name: check.model.clone(),
                        ..Agreement::default()
                    });
                }
                let agreement = &mut self.references[index];
                agreement.holds += usize::from(check.passed);
                agreement.fails += usize::from(!check.passed);
                let gaps = agreement
                    .largest_gap
                    .into_iter()
                    .chain([check.relative_error]);
                agreement.largest_gap = gaps.filter(|gap| !gap.is_nan()).reduce(f64::max);
            }
            let largest = self.error_estimate.get_or_insert(path.error_estimate);
            *largest = largest.max(path.error_estimate);
        }
        if let Some(path) = &run.path {
            *self.checks_passed.get_or_insert(0) += path.checks_passed;
        }
    }

    /// Takes over what was doubted in reading a table of specimens.
    pub(super) fn add_table(&mut self, data: &Data) {
        self.remarks.extend_from_slice(&data.warnings);
        self.table_guesses = (data.guesses.iter().map(|guess| guess.clause.clone())).collect();
    }

    pub fn count(&self, status: Status) -> usize {
        self.counts[status as usize]
    }

    pub fn runs(&self) -> usize {
        self.counts.iter().sum()
    }

    pub fn is_sound(&self) -> bool {
        (Status::ALL.into_iter()).all(|status| status.is_sound() || self.count(status) == 0)
    }
}
