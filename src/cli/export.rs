//! `shearlag export`.

use std::path::PathBuf;

use clap::{Args, ValueHint};

use super::options::Overrides;
use super::{Outcome, Refusal, streams};
use crate::case::units::{Dimension, quantity};
use crate::export::{Format, Options, export};

#[derive(Debug, Args)]
pub(super) struct Arguments {
    /// The case file
    #[arg(value_name = "CASE", value_hint = ValueHint::FilePath)]
    case: PathBuf,
    /// The format: csv, opensees or calculix
    #[arg(long, value_name = "FORMAT", value_parser = format)]
    to: Format,
    /// The length of bond that one spring stands for; 1 mm by default
    #[arg(long, value_name = "H", value_parser = length, allow_negative_numbers = true)]
    spacing: Option<f64>,
    /// The most points on each side of the origin; 20 by default
    #[arg(long, value_name = "N")]
    points: Option<usize>,
    #[command(flatten)]
    overrides: Overrides,
}

fn format(text: &str) -> Result<Format, String> {
    text.parse()
        .map_err(|invalid: crate::Invalid| invalid.reason)
}

fn length(text: &str) -> Result<f64, String> {
    quantity(text, Dimension::Length)
}

pub(super) fn execute(arguments: &Arguments) -> Result<Outcome, Refusal> {
    let case = arguments.overrides.load(&arguments.case)?;
    let mut options = Options::new(arguments.to);
    options.spacing = arguments.spacing;
    options.points = arguments.points.unwrap_or(options.points);
    // The case has been checked, so only an option can be at fault.
    let law = export(&case, &options).map_err(|invalid| Refusal::new(format!("--{invalid}")))?;
    streams::print(&law.text)?;
    law.warnings
        .iter()
        .for_each(|warning| streams::warn(warning));
    Ok(Outcome::Done)
}
