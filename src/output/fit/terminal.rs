//! The summary of a fit in the terminal.

use super::findings::{self, CASE};
use super::series;
use crate::output::Tone;
use crate::output::names::REPORT;
use crate::output::presented::Asked;
use crate::output::screen::Screen;
use crate::study::fit::Fit;

/// The width of the names of facts.
const INDENT: usize = 15;

pub(super) fn summary(fit: &Fit, screen: Screen, asked: Option<Asked>) -> Vec<String> {
    let (tone, verdict, detail) = findings::verdict(fit);

    let mut parameters = vec![["Parameter", "Value", "Standard error", "Start"].map(str::to_owned)];
    parameters.extend(fit.parameters.iter().map(findings::estimate_row));
    parameters.extend(fit.derived.iter().map(|estimate| {
        let [name, value, error, _] = findings::estimate_row(estimate);
        [name, value, error, "(derived)".to_owned()]
    }));
    let is_series = !fit.specimens.is_empty();
    let tables = [
        is_series.then(|| series::specimens(fit)),
        Some(findings::residuals(fit)),
        findings::peaks(fit),
        findings::ranking(fit),
    ];

    let files = |asked: Asked| match asked.out {
        Some(folder) => format!(
            "{} with its plots, and {}",
            folder.join(REPORT).display(),
            folder.join(CASE).display()
        ),
        None => "none; --out DIR writes a report, plots and the fitted case".to_owned(),
    };
    let mut facts = Vec::from_iter(findings::best_law(fit).map(|text| ("Best law", text)));
    facts.extend(findings::strongest_correlation(fit).map(|text| ("Correlation", text)));
    let notes = if asked.is_some_and(|asked| asked.verbose) {
        findings::notes(fit)
    } else {
        findings::brief_notes(fit, screen.width.saturating_sub(INDENT))
    };
    facts.extend(notes.into_iter().map(|note| ("Input", note)));
    facts.extend(asked.map(|asked| ("Files", files(asked))));
    let facts = facts
        .iter()
        .flat_map(|(name, text)| screen.fact(Tone::Neutral, name, INDENT, text));

    let mut blocks = vec![
        [
            screen.heading(&findings::title(fit)),
            screen.wrap(&findings::headline(fit)),
        ]
        .concat(),
        screen.fact(tone, verdict, INDENT, &detail),
        if is_series {
            screen.table(&series::means(fit))
        } else {
            screen.table(&parameters)
        },
    ];
    blocks.extend(tables.iter().flatten().map(|table| screen.table(table)));
    blocks.push(facts.collect());
    blocks.join(&String::new())
}
