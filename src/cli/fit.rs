//! `shearlag fit`.

use std::path::PathBuf;

use clap::{Args, ValueHint};

use super::options::{Destination, Jobs, Overrides};
use super::{Outcome, Refusal};
use crate::case::fit::Plan;
use crate::output::fit::file_names;
use crate::study::fit::{FitOptions, carry_out};
use crate::study::{Monitor, threads};

#[derive(Debug, Args)]
pub(super) struct Arguments {
    /// A case file with test data under `fit`; its law holds the starting values
    #[arg(value_name = "CASE", value_hint = ValueHint::FilePath)]
    case: PathBuf,
    /// Also fit the usual types of law to the same data, and rank them
    #[arg(long)]
    compare: bool,
    #[command(flatten)]
    destination: Destination,
    /// List every step of reading the data
    #[arg(long)]
    verbose: bool,
    #[command(flatten)]
    jobs: Jobs,
    #[command(flatten)]
    overrides: Overrides,
}

pub(super) fn execute(arguments: &Arguments) -> Result<Outcome, Refusal> {
    let Arguments {
        case: source,
        compare,
        destination,
        verbose,
        jobs,
        overrides,
    } = arguments;
    let plan = Plan::read(overrides.document(source)?).map_err(Refusal::new)?;
    let labels: Vec<String> = plan.sets.iter().map(|set| set.label()).collect();
    let folder = destination.claim(
        file_names(&labels, *compare, !plan.series.is_empty()),
        plan.inputs(),
    )?;
    let options = FitOptions { compare: *compare };
    let pool = threads::pool(jobs.jobs).map_err(Refusal::new)?;
    let fit = pool
        .install(|| carry_out(&plan, options, &Monitor::default()))
        .map_err(Refusal::new)?;
    destination.deliver(&fit, folder, *verbose)
}
