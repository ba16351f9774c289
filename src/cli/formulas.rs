//! `shearlag formulas`.

use std::path::PathBuf;

use clap::{Args, ValueHint};

use super::options::Overrides;
use super::{Outcome, Refusal, streams};
use crate::analysis::formulas;
use crate::output::data::json_text;
use crate::output::formulas::{json, terminal};

#[derive(Debug, Args)]
pub(super) struct Arguments {
    /// The case file
    #[arg(value_name = "CASE", value_hint = ValueHint::FilePath)]
    case: PathBuf,
    /// Print JSON in place of the list
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    overrides: Overrides,
}

pub(super) fn execute(arguments: &Arguments) -> Result<Outcome, Refusal> {
    let source = arguments.case.display().to_string();
    let case = arguments.overrides.load(&arguments.case)?;
    let found = formulas(&case).map_err(|invalid| Refusal::new(format!("{source}: {invalid}")))?;
    if arguments.json {
        streams::print(&json_text(&json(&case, &found)))?;
    } else {
        let title = case.title.as_ref().unwrap_or(&source);
        streams::print_lines(&terminal(title, &found, streams::screen()))?;
    }
    found
        .warnings
        .iter()
        .for_each(|warning| streams::warn(warning));
    Ok(Outcome::Done)
}
