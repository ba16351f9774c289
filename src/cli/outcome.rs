//! How a command ends.

use std::fmt::Display;

use crate::output::folder::WriteError;

/// How a command that did its work ends.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Outcome {
    /// Exit code 0.
    Done,
    /// Exit code 1: a path stopped early or a check failed. What was computed is still written.
    Unsound,
}

/// Why a command could not do its work, with one message for each fault. The exit code is 2.
#[derive(Debug)]
pub(super) struct Refusal(pub Vec<String>);

impl Refusal {
    pub fn new(message: impl Display) -> Self {
        Self(vec![message.to_string()])
    }
}

impl From<WriteError> for Refusal {
    fn from(error: WriteError) -> Self {
        Self::new(error.message("--out folder"))
    }
}
