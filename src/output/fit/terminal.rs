//! The summary of a fit in the terminal.

use super::{CASE, Fitted, REPORT, findings};
use crate::output::Tone;
use crate::output::folder::Folder;
use crate::output::screen::Screen;

/// The width of the names of facts.
const INDENT: usize = 15;

impl Fitted<'_> {
    /// The lines of the summary.
    pub fn terminal(&self, screen: Screen, folder: Option<&Folder>) -> Vec<String> {
        let fit = self.fit;
        let fact = |name: &str, text: &str| screen.fact(Tone::Neutral, name, INDENT, text);
        let table = |header: [&str; 4], rows: Vec<[String; 4]>| {
            screen.table(&[vec![header.map(str::to_owned)], rows].concat())
        };
        let bold = |line: String| screen.strong(Tone::Neutral, &line);
        let (tone, verdict, detail) = findings::verdict(self);

        let derived = fit.estimates.derived.iter().map(|estimate| {
            let [name, value, error, _] = findings::estimate_row(estimate);
            [name, value, error, "(derived)".to_owned()]
        });
        let parameters = fit
            .estimates
            .parameters
            .iter()
            .map(findings::estimate_row)
            .chain(derived);
        let files = match folder {
            Some(folder) => format!(
                "{} with its plots, and {}",
                folder.path().join(REPORT).display(),
                folder.path().join(CASE).display()
            ),
            None => "none; --out DIR writes a report, plots and the fitted case".to_owned(),
        };
        let facts = (findings::strongest_correlation(self)
            .map(|text| fact("Correlation", &text))
            .into_iter())
        .chain(
            findings::notes(self)
                .into_iter()
                .map(|note| fact("Input", &note)),
        )
        .chain([fact("Files", &files)]);
        let blocks = [
            screen
                .wrap(&self.title())
                .into_iter()
                .map(bold)
                .chain(screen.wrap(&findings::headline(self)))
                .collect(),
            screen.fact(tone, verdict, INDENT, &detail),
            table(
                ["Parameter", "Value", "Standard error", "Start"],
                parameters.collect(),
            ),
            table(
                ["Data", "Rows", "RMS residual", "Largest"],
                fit.comparisons.iter().map(findings::residual_row).collect(),
            ),
            facts.flatten().collect(),
        ];
        blocks.join(&String::new())
    }
}
