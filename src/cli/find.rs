//! `shearlag find`.

use std::path::PathBuf;

use clap::{Args, ValueHint};
use indicatif::{ProgressBar, ProgressStyle};

use super::options::{Destination, Jobs, Overrides};
use super::outcome::{Outcome, Refusal};
use super::streams::with_progress;
use crate::output::find::FILES;
use crate::study::find::Quest;
use crate::study::threads;

#[derive(Debug, Args)]
pub(super) struct Arguments {
    /// A case file with a key and its target under `find`
    #[arg(value_name = "CASE", value_hint = ValueHint::FilePath)]
    case: PathBuf,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    jobs: Jobs,
    #[command(flatten)]
    overrides: Overrides,
}

pub(super) fn execute(arguments: &Arguments) -> Result<Outcome, Refusal> {
    let document = arguments.overrides.document(&arguments.case)?;
    let quest = Quest::read(&document).map_err(Refusal::new)?;
    let folder = (arguments.destination).claim(FILES, &quest.study.case.inputs)?;
    let pool = threads::pool(arguments.jobs.jobs).map_err(Refusal::new)?;
    let style = ProgressStyle::with_template("{spinner} {human_pos} runs");
    let bar = ProgressBar::no_length()
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()));
    let found = with_progress(&bar, |monitor| pool.install(|| quest.carry_out(monitor)));
    (arguments.destination).deliver(&found.map_err(Refusal::new)?, folder, false)
}
