//! The summary of a fit in the terminal.

use super::findings::{self, CASE, REPORT};
use crate::output::Tone;
use crate::output::folder::Folder;
use crate::output::screen::Screen;
use crate::study::fit::Fit;

/// The width of the names of facts.
const INDENT: usize = 15;

/// The lines of the summary; if `verbose`, with every step of reading the data.
pub(crate) fn summary(
    fit: &Fit,
    screen: Screen,
    folder: Option<&Folder>,
    verbose: bool,
) -> Vec<String> {
    let title = screen.wrap(&findings::title(fit));
    let title = title.iter().map(|line| screen.strong(Tone::Neutral, line));
    let (tone, verdict, detail) = findings::verdict(fit);

    let mut parameters = vec![["Parameter", "Value", "Standard error", "Start"].map(str::to_owned)];
    parameters.extend(fit.parameters.iter().map(findings::estimate_row));
    parameters.extend(fit.derived.iter().map(|estimate| {
        let [name, value, error, _] = findings::estimate_row(estimate);
        [name, value, error, "(derived)".to_owned()]
    }));
    let tables = [
        Some(findings::residuals(fit)),
        findings::peaks(fit),
        findings::ranking(fit),
    ];

    let files = match folder {
        Some(folder) => format!(
            "{} with its plots, and {}",
            folder.path().join(REPORT).display(),
            folder.path().join(CASE).display()
        ),
        None => "none; --out DIR writes a report, plots and the fitted case".to_owned(),
    };
    let mut facts = Vec::from_iter(findings::best_law(fit).map(|text| ("Best law", text)));
    facts.extend(findings::strongest_correlation(fit).map(|text| ("Correlation", text)));
    let notes = if verbose {
        findings::notes(fit)
    } else {
        findings::brief_notes(fit, screen.width.saturating_sub(INDENT))
    };
    facts.extend(notes.into_iter().map(|note| ("Input", note)));
    facts.push(("Files", files));
    let facts = facts
        .iter()
        .flat_map(|(name, text)| screen.fact(Tone::Neutral, name, INDENT, text));

    let mut blocks = vec![
        title.chain(screen.wrap(&findings::headline(fit))).collect(),
        screen.fact(tone, verdict, INDENT, &detail),
        screen.table(&parameters),
    ];
    blocks.extend(tables.iter().flatten().map(|table| screen.table(table)));
    blocks.push(facts.collect());
    blocks.join(&String::new())
}
