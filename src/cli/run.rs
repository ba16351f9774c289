//! `shearlag run`.

use std::path::PathBuf;

use clap::{Args, ValueHint};
use rayon::prelude::*;

use super::options::{Destination, Overrides};
use super::{Outcome, Refusal, patterns, streams};
use crate::analysis::{analyse, converge};
use crate::output::run::{Batch, Run};

#[derive(Debug, Args)]
pub(super) struct Arguments {
    /// Case files; with several, each gets a subfolder of DIR
    #[arg(required = true, value_name = "CASE", value_hint = ValueHint::FilePath)]
    cases: Vec<PathBuf>,
    /// Also solve on a series of meshes, for the observed order and the extrapolated peak
    #[arg(long)]
    convergence: bool,
    /// Print every check, and every step of reading the data
    #[arg(long)]
    verbose: bool,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    overrides: Overrides,
}

/// Every case is read and solved before the first file is written, so bad input touches nothing.
pub(super) fn execute(arguments: &Arguments) -> Result<Outcome, Refusal> {
    let Arguments {
        cases: sources,
        convergence,
        verbose,
        destination,
        overrides,
    } = arguments;
    let sources = &patterns::expanded(sources)?;
    let cases = all(sources
        .iter()
        .map(|source| overrides.load(source))
        .collect())?;
    let folder = destination.claim(
        Batch::files(sources, &cases, *convergence),
        cases.iter().flat_map(|case| &case.inputs),
    )?;
    for warning in Batch::input_warnings(sources, &cases) {
        streams::warn(&warning);
    }
    let runs = cases.into_par_iter().zip(sources).map(|(case, source)| {
        let refusal = |invalid| Refusal::new(format!("{}: {invalid}", source.display()));
        let analysis = analyse(&case).map_err(refusal)?;
        let meshes = convergence.then(|| converge(&case, &analysis.response));
        let meshes = meshes.transpose().map_err(refusal)?;
        Ok(Run {
            source: source.clone(),
            case,
            analysis,
            convergence: meshes,
        })
    });
    destination.deliver(&Batch(all(runs.collect())?), folder, *verbose)
}

/// Every value, or else every fault, so that the user can mend them all at once.
fn all<T>(results: Vec<Result<T, Refusal>>) -> Result<Vec<T>, Refusal> {
    let (mut values, mut faults) = (Vec::new(), Vec::new());
    for result in results {
        match result {
            Ok(value) => values.push(value),
            Err(Refusal(messages)) => faults.extend(messages),
        }
    }
    faults.dedup();
    if faults.is_empty() {
        Ok(values)
    } else {
        Err(Refusal(faults))
    }
}
