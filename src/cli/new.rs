//! `shearlag new`.

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser};

use super::{Outcome, Refusal, streams};
use crate::case::examples;

#[derive(Debug, Args)]
pub(super) struct Arguments {
    /// The example to print
    #[arg(value_parser = names(), default_value = examples().first().map(|example| example.name))]
    example: String,
}

/// Clap lists these in the help, completes them, and suggests the nearest.
fn names() -> PossibleValuesParser {
    let examples = examples().iter();
    examples
        .map(|example| PossibleValue::new(example.name).help(example.description))
        .into()
}

pub(super) fn execute(arguments: &Arguments) -> Result<Outcome, Refusal> {
    let example = examples()
        .iter()
        .find(|example| example.name == arguments.example);
    streams::print(
        example
            .ok_or_else(|| Refusal::new("there is no such example"))?
            .text,
    )?;
    Ok(Outcome::Done)
}
