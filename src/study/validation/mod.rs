//! The built-in validation suite, whose entries are the data in `validation/`.

mod convergence;
mod entry;
mod finding;
mod measured;
#[cfg(test)]
mod tests;

use std::collections::HashMap;

use rayon::prelude::*;
use serde::Deserialize;

use entry::Entry;
pub(crate) use finding::{Finding, Measurement, SOLVER};

/// Pieces of cases, by name.
const PARTS: &str = include_str!("../../../validation/parts.toml");

const FILES: [&str; 9] = [
    include_str!("../../../validation/joints.toml"),
    include_str!("../../../validation/laps-and-bars.toml"),
    include_str!("../../../validation/beams.toml"),
    include_str!("../../../validation/yielding.toml"),
    include_str!("../../../validation/profiles.toml"),
    include_str!("../../../validation/ties.toml"),
    include_str!("../../../validation/printed.toml"),
    include_str!("../../../validation/design-formulas.toml"),
    include_str!("../../../validation/studies.toml"),
];

/// The entries to run.
pub(crate) struct Suite {
    parts: HashMap<String, String>,
    entries: Vec<Entry>,
}

/// The findings of a suite, in the order of its entries.
#[derive(Debug, Clone)]
pub(crate) struct Validation(pub Vec<Finding>);

impl Suite {
    pub fn built_in() -> Result<Self, toml::de::Error> {
        Self::of(&FILES)
    }

    /// The entries of these files.
    pub fn of(files: &[&str]) -> Result<Self, toml::de::Error> {
        #[derive(Deserialize)]
        #[serde(deny_unknown_fields)]
        struct File {
            entry: Vec<Entry>,
        }
        let mut entries = Vec::new();
        for text in files {
            entries.extend(toml::from_str::<File>(text)?.entry);
        }
        let parts = toml::from_str(PARTS)?;
        Ok(Self { parts, entries })
    }

    /// Runs the entries in parallel.
    pub fn run(&self) -> Validation {
        let entries = self.entries.par_iter().with_max_len(1);
        Validation(entries.map(|entry| entry.run(&self.parts)).collect())
    }
}

impl Validation {
    pub fn passed(&self) -> bool {
        !self.0.is_empty() && self.0.iter().all(Finding::passed)
    }
}
