//! How the runs of a study ended, in bounded memory.

use serde_json::{Value, json};

use crate::output::Tone;
use crate::output::text::count;
use crate::study::sweep::{Outcome, Status};

/// So many different reasons, and as many warnings, are spelt out.
const MOST_MESSAGES: usize = 5;

/// What is counted of one run.
#[derive(Debug)]
pub(super) struct Entry {
    status: Status,
    reason: Option<String>,
    warnings: Vec<String>,
    error_estimate: Option<f64>,
    checks_passed: Option<usize>,
}

impl From<Outcome> for Entry {
    fn from(outcome: Outcome) -> Self {
        Self {
            error_estimate: outcome.sound().map(|response| response.error_estimate),
            status: outcome.status,
            reason: outcome.reason,
            warnings: outcome.warnings,
            checks_passed: outcome.checks_passed,
        }
    }
}

/// The first few kinds of message. Those that differ only in their numbers are of one kind.
#[derive(Debug, Default)]
struct Messages {
    /// The kind, the first run with it, its text there, and the number of further runs.
    kinds: Vec<(String, String, String, usize)>,
    others: usize,
}

impl Messages {
    fn add(&mut self, text: String, label: impl FnOnce() -> String) {
        let kind = text.replace(|c: char| c.is_ascii_digit() || ".-".contains(c), "");
        if let Some(known) = self.kinds.iter_mut().find(|known| known.0 == kind) {
            known.3 += 1;
        } else if self.kinds.len() < MOST_MESSAGES {
            self.kinds.push((kind, label(), text, 0));
        } else {
            self.others += 1;
        }
    }

    fn lines(&self, column: &str) -> Vec<String> {
        let line = |(_, label, text, more): &(String, String, String, usize)| match more {
            0 => format!("{label}: {text}"),
            _ => format!("{label}: {text}; likewise in {}", count(*more, "more run")),
        };
        let others =
            (self.others > 0).then(|| format!("{} more: see the rows' `{column}`", self.others));
        self.kinds.iter().map(line).chain(others).collect()
    }
}

#[derive(Debug, Default)]
pub(crate) struct Tally {
    counts: [usize; Status::ALL.len()],
    reasons: Messages,
    warnings: Messages,
    /// Warnings about the study as a whole.
    pub(super) remarks: Vec<String>,
    error_estimate: Option<f64>,
    checks_passed: Option<usize>,
}

impl Tally {
    /// Counts the next run.
    pub(super) fn add(&mut self, entry: Entry, label: impl Fn(usize) -> String) {
        let run = self.runs();
        self.counts[entry.status as usize] += 1;
        if let Some(reason) = entry.reason {
            self.reasons.add(reason, || label(run));
        }
        for warning in entry.warnings {
            self.warnings.add(warning, || label(run));
        }
        let errors = self.error_estimate.into_iter().chain(entry.error_estimate);
        self.error_estimate = errors.reduce(f64::max);
        let passed = self.checks_passed.into_iter().chain(entry.checks_passed);
        self.checks_passed = passed.reduce(|a, b| a + b);
    }

    fn runs(&self) -> usize {
        self.counts.iter().sum()
    }

    pub fn is_sound(&self) -> bool {
        self.counts[Status::Complete as usize] == self.runs()
    }

    /// Why runs are not complete.
    pub fn failures(&self) -> Vec<String> {
        self.reasons.lines("reason")
    }

    pub fn warnings(&self) -> Vec<String> {
        [self.remarks.clone(), self.warnings.lines("warnings")].concat()
    }

    /// The tone, a word and a few sentences.
    pub(super) fn verdict(&self) -> (Tone, &'static str, String) {
        let error = self.error_estimate.map(|error| {
            let error = crate::output::text::relative(error);
            format!(" The largest estimated error of a complete run is {error}.")
        });
        let checks = match self.checks_passed {
            Some(0) | None => " No cross-check has confirmed them.".to_owned(),
            Some(passed) => format!(" {} passed.", count(passed, "cross-check")),
        };
        let evidence = error.unwrap_or_default() + &checks;
        let runs = count(self.runs(), "run");
        if self.is_sound() {
            return (Tone::Good, "Complete", format!("{runs}.{evidence}"));
        }
        let parts: Vec<String> = (Status::ALL.iter().zip(self.counts))
            .filter(|part| part.1 > 0)
            .map(|(status, count)| format!("{count} {}", status.name()))
            .collect();
        let detail = format!(
            "{runs}: {}. Only complete runs enter plots and statistics.{evidence}",
            parts.join(", ")
        );
        (Tone::Bad, "INCOMPLETE", detail)
    }

    pub(super) fn json(&self) -> Value {
        let mut tally = json!({
            "status": if self.is_sound() { "complete" } else { "incomplete" },
            "runs": self.runs(),
        });
        for (status, count) in Status::ALL.iter().zip(self.counts) {
            tally[status.name()] = count.into();
        }
        tally["error_estimate"] = self.error_estimate.into();
        tally["checks_passed"] = self.checks_passed.into();
        tally["failures"] = self.failures().into();
        tally["warnings"] = self.warnings().into();
        tally
    }
}
