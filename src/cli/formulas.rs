//! `shearlag formulas`.

use std::path::PathBuf;

use clap::{Args, ValueHint};

use super::options::{Destination, Overrides};
use super::{Outcome, Refusal};
use crate::analysis::formulas;
use crate::output::formulas::Sheet;
use crate::output::presented::Presented;

#[derive(Debug, Args)]
pub(super) struct Arguments {
    /// The case file
    #[arg(value_name = "CASE", value_hint = ValueHint::FilePath)]
    case: PathBuf,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    overrides: Overrides,
}

pub(super) fn execute(arguments: &Arguments) -> Result<Outcome, Refusal> {
    let (source, destination) = (&arguments.case, &arguments.destination);
    let case = arguments.overrides.load(source)?;
    let refused = |invalid| Refusal::new(format!("{}: {invalid}", source.display()));
    let (found, inputs) = (formulas(&case).map_err(refused)?, case.inputs.clone());
    let sheet = Sheet::new(source.clone(), case, found);
    // The curves are dear, and it takes them to know which plots there are.
    if destination.is_wanted() {
        let parts = sheet.parts();
        if let Some(folder) = destination.claim(parts.files(), &inputs)? {
            parts.write(&folder, None)?;
        }
    }
    destination.deliver(&sheet, None, false)
}
