//! `shearlag fit`.

use std::path::PathBuf;

use clap::{Args, ValueHint};

use super::options::{Destination, Overrides};
use super::{Outcome, Refusal, streams};
use crate::case::fit::Plan;
use crate::output::data::json_text;
use crate::output::fit::Fitted;
use crate::study::fit::{Verdict, fit};

#[derive(Debug, Args)]
pub(super) struct Arguments {
    /// A case file with test data under `fit`; its law holds the starting values
    #[arg(value_name = "CASE", value_hint = ValueHint::FilePath)]
    case: PathBuf,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    overrides: Overrides,
}

pub(super) fn execute(arguments: &Arguments) -> Result<Outcome, Refusal> {
    let Arguments {
        case: source,
        destination,
        overrides,
    } = arguments;
    let plan = Plan::read(overrides.document(source)?).map_err(Refusal::new)?;
    let folder = destination.claim(Fitted::files(&plan), plan.inputs())?;
    let fit = fit(&plan).map_err(Refusal::new)?;
    let fitted = Fitted {
        source,
        plan: &plan,
        fit: &fit,
    };

    if let Some(folder) = &folder {
        fitted.write(folder)?;
    }
    if destination.json {
        streams::print(&json_text(&fitted.json()))?;
    } else {
        streams::print_lines(&fitted.terminal(streams::screen(), folder.as_ref()))?;
    }
    fit.warnings
        .iter()
        .for_each(|warning| streams::warn(warning));
    Ok(match &fit.verdict {
        Verdict::Converged => Outcome::Done,
        Verdict::NotConverged(reason) => {
            streams::error(&format!("the fit did not converge: {reason}"));
            Outcome::Unsound
        }
    })
}
