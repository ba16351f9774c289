//! The options that several commands share.

use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};

use super::{Outcome, Refusal, streams};
use crate::case::{Case, Document};
use crate::output::data::json_text;
use crate::output::folder::Folder;
use crate::output::presented::{Asked, Presented};

/// Changes to a case file.
#[derive(Debug, Args)]
pub(super) struct Overrides {
    /// Override a case key, as in --set joint.length=250; may be repeated
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
}

impl Overrides {
    /// Reads a case with these changes.
    pub fn load(&self, path: &Path) -> Result<Case, Refusal> {
        Case::load(path, &self.set).map_err(Refusal::new)
    }

    /// Reads a case file with these changes, for a study to build its cases from.
    pub fn document(&self, path: &Path) -> Result<Document, Refusal> {
        Document::load(path, &self.set).map_err(Refusal::new)
    }
}

/// How much of the machine a study takes.
#[derive(Debug, Args)]
pub(super) struct Jobs {
    /// Do this many runs at a time; one for each core by default
    #[arg(long, short, value_name = "N", value_parser = jobs)]
    pub jobs: Option<usize>,
}

fn jobs(text: &str) -> Result<usize, &'static str> {
    let jobs = text.parse().ok().filter(|&jobs| jobs > 0);
    jobs.ok_or("must be a whole number from 1")
}

/// Where the results go.
#[derive(Debug, Default, Args)]
pub(super) struct Destination {
    /// Write the report, plots and tables into this folder
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    out: Option<PathBuf>,
    /// Print JSON in place of the summary
    #[arg(long)]
    pub json: bool,
}

impl Destination {
    /// Whether files are asked for.
    pub fn is_wanted(&self) -> bool {
        self.out.is_some()
    }

    /// The `--out` folder, if one is asked for, once it is certain that `names` can go there.
    pub fn claim<'a>(
        &self,
        names: impl IntoIterator<Item = impl AsRef<Path>>,
        inputs: impl IntoIterator<Item = &'a PathBuf>,
    ) -> Result<Option<Folder>, Refusal> {
        let Some(out) = &self.out else {
            return Ok(None);
        };
        let folder = Folder::claim(out, names, inputs)?;
        if let Some(warning) = folder.leftovers() {
            streams::warn(&warning);
        }
        Ok(Some(folder))
    }

    /// Writes the results into the claimed folder, if there is one, prints them, and ends the command.
    pub fn deliver(
        &self,
        results: &dyn Presented,
        folder: Option<Folder>,
        verbose: bool,
    ) -> Result<Outcome, Refusal> {
        if let Some(folder) = &folder {
            results.parts().write(folder, None)?;
        }
        if self.json {
            streams::print(&json_text(&results.summary()))?;
        }
        self.conclude(results, verbose)
    }

    /// Prints the summary, unless JSON has taken its place, and then the warnings and failures.
    pub fn conclude(&self, results: &dyn Presented, verbose: bool) -> Result<Outcome, Refusal> {
        let out = self.out.as_deref();
        let asked = Asked { out, verbose };
        if !self.json {
            streams::print(&(results.terminal(streams::screen(), Some(asked)).join("\n") + "\n"))?;
        }
        (results.last_warnings(asked).iter()).for_each(|warning| streams::warn(warning));
        let failures = results.failures();
        failures.iter().for_each(|failure| streams::error(failure));
        Ok(if failures.is_empty() {
            Outcome::Done
        } else {
            Outcome::Unsound
        })
    }
}
