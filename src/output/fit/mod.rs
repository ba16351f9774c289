//! Everything that `shearlag fit` shows and writes.

mod findings;
mod json;
mod plots;
mod report;
mod terminal;

use std::io::{self, Write};
use std::path::Path;

use super::data::{json_text, number_cell, text_cell, write_csv};
use super::folder::{Folder, WriteError};
use crate::case::fit::Plan;
use crate::study::fit::{Fit, Verdict};

const REPORT: &str = "report.html";
const CASE: &str = "fitted.toml";
const SUMMARY: &str = "fit.json";
const LAW_PLOT: &str = "law.svg";
const RESIDUALS: &str = "residuals.csv";

/// A fit, with what it was made from.
#[derive(Debug)]
pub(crate) struct Fitted<'a> {
    /// The case file, as the user named it.
    pub source: &'a Path,
    pub plan: &'a Plan,
    pub fit: &'a Fit,
}

/// The names of each data set's plot and plot of residuals: `curve-1.svg`, `curve-1-residuals.svg`.
fn plot_names(plan: &Plan) -> impl Iterator<Item = [String; 2]> {
    plan.sets.iter().map(|set| {
        let stem = set.key.trim_start_matches("fit.").replace('.', "-");
        [format!("{stem}.svg"), format!("{stem}-residuals.svg")]
    })
}

impl Fitted<'_> {
    /// The files that a fit of this plan writes.
    pub fn files(plan: &Plan) -> impl Iterator<Item = String> {
        let fixed = [REPORT, CASE, SUMMARY, LAW_PLOT, RESIDUALS].map(str::to_owned);
        plot_names(plan).flatten().chain(fixed)
    }

    /// The summary comes last: a script that finds it finds the rest.
    pub fn write(&self, folder: &Folder) -> Result<(), WriteError> {
        for ([data, residuals], comparison) in plot_names(self.plan).zip(&self.fit.comparisons) {
            folder.write_text(data, &(plots::data(comparison).svg().0 + "\n"))?;
            folder.write_text(residuals, &(plots::residuals(comparison).svg().0 + "\n"))?;
        }
        folder.write_text(LAW_PLOT, &(plots::law(self).svg().0 + "\n"))?;
        folder.write(RESIDUALS, |out| self.residuals(out))?;
        folder.write_text(CASE, &self.case_text(folder.path()))?;
        folder.write_text(REPORT, &report::page(self))?;
        folder.write_text(SUMMARY, &json_text(&self.json()))
    }

    /// The fitted case, which carries its warnings wherever it is passed on.
    fn case_text(&self, folder: &Path) -> String {
        let opening = match &self.fit.verdict {
            Verdict::Converged => "The case with its fitted values.".to_owned(),
            Verdict::NotConverged(reason) => format!("NOT CONVERGED: {reason}."),
        };
        let warnings = self
            .fit
            .warnings
            .iter()
            .map(|warning| format!("Warning: {warning}."));
        let screen = super::screen::Screen {
            width: 98,
            colour: false,
        };
        let lines = [opening]
            .into_iter()
            .chain(warnings)
            .flat_map(|text| screen.wrap(&text));
        let comments: String = lines.map(|line| format!("# {line}\n")).collect();
        format!("{comments}\n{}", self.fit.document.to_toml(folder))
    }

    fn residuals(&self, out: &mut dyn Write) -> io::Result<()> {
        let rows = self.fit.comparisons.iter().flat_map(|comparison| {
            comparison
                .points
                .iter()
                .zip(&comparison.residuals)
                .map(|(point, &residual)| {
                    let kind = findings::Kind::of(comparison).name.to_owned();
                    [
                        text_cell(&comparison.name),
                        kind,
                        number_cell(point.0),
                        number_cell(point.1),
                        number_cell(residual),
                    ]
                })
        });
        write_csv(out, ["data", "kind", "x_mm", "measured", "residual"], rows)
    }

    /// The user's title, or else the file's name without its folders.
    fn title(&self) -> String {
        let title = self
            .plan
            .start
            .title
            .clone()
            .filter(|title| !title.trim().is_empty());
        title.unwrap_or_else(|| {
            self.source
                .file_name()
                .unwrap_or_default()
                .to_string_lossy()
                .into_owned()
        })
    }
}
