//! `report.html` for a fit.

use maud::{Markup, html};

use super::{Fitted, findings, plots};
use crate::case::fit::Measured;
use crate::output::page::{self, Column, columns, figure, section, text};
use crate::output::run::specimen;
use crate::output::text::without_folder;
use crate::study::fit::{Comparison, Estimate, Estimates};

/// A larger table of correlations cannot be read; `fit.json` has it.
const MOST_CORRELATED: usize = 8;

pub(super) fn page(fitted: &Fitted) -> String {
    let fit = fitted.fit;
    let (tone, verdict, detail) = findings::verdict(fitted);
    let residual_columns = [
        Column::Text("Data"),
        Column::Number("Rows"),
        Column::Number("RMS residual"),
        Column::Number("Largest"),
    ];
    let residual_rows = fit
        .comparisons
        .iter()
        .map(|comparison| findings::residual_row(comparison).map(text));
    let body = html! {
        (page::banner(tone, &format!("{verdict}."), &detail))
        (page::warnings(&without_folder(&fit.warnings, fitted.source)))
        (section("The fitted law", &columns([
            figure(&plots::law(fitted), ""),
            html! {
                (estimates(&["Parameter", "Value", "Standard error", "Start"], &fit.estimates.parameters))
                (estimates(&["What follows", "Value", "Standard error"], &fit.estimates.derived))
                (correlations(fitted))
                p.aside { "Standard errors follow from the residuals. They take the type of law and the specimen as right." }
            },
        ])))
        (section("Data against model", &html! {
            (page::table(&residual_columns, residual_rows))
            @for comparison in &fit.comparisons { (pair(comparison)) }
        }))
        (section("What was read, and what was done to it", &html! {
            ul { @for note in findings::notes(fitted) { li { (text(note)) } } }
        }))
        (section("The fitted case", &html! {
            (specimen(&fit.case, fitted.source))
            (changes(fitted))
        }))
    };
    page::page(&fitted.title(), &findings::headline(fitted), &body)
}

fn heading<'a>(names: impl IntoIterator<Item = &'a str>) -> Vec<Column<'a>> {
    let column = |(index, name)| {
        if index == 0 {
            Column::Text(name)
        } else {
            Column::Number(name)
        }
    };
    names.into_iter().enumerate().map(column).collect()
}

fn estimates(names: &[&str], estimates: &[Estimate]) -> Markup {
    let has_start = estimates.iter().any(|estimate| estimate.start.is_some());
    let names = names.iter().copied().take(if has_start { 4 } else { 3 });
    let rows = estimates
        .iter()
        .map(|estimate| findings::estimate_row(estimate).map(text));
    html! { @if !estimates.is_empty() { (page::table(&heading(names), rows)) } }
}

fn correlations(fitted: &Fitted) -> Markup {
    let Estimates {
        parameters,
        correlations,
        ..
    } = &fitted.fit.estimates;
    let known: Vec<usize> = (0..parameters.len())
        .filter(|&index| parameters[index].standard_error.is_some())
        .collect();
    if !(2..=MOST_CORRELATED).contains(&known.len()) {
        let strongest = findings::strongest_correlation(fitted);
        return html! { @if let Some(strongest) = strongest { p { "Correlation: " (text(strongest)) "; fit.json has them all." } } };
    }
    let name = |&index: &usize| parameters[index].name.as_str();
    let earlier = &known[..known.len() - 1];
    let row = |&a: &usize| {
        let cell = move |&b: &usize| {
            if b < a {
                format!("{:.3}", correlations[(a, b)])
            } else {
                String::new()
            }
        };
        [name(&a).to_owned()]
            .into_iter()
            .chain(earlier.iter().map(cell))
            .map(text)
    };
    page::table(
        &heading(["Correlation"].into_iter().chain(earlier.iter().map(name))),
        known[1..].iter().map(row),
    )
}

fn pair(comparison: &Comparison) -> Markup {
    let remarks = match comparison.measured {
        Measured::Curve { .. } => [
            "The model is what a displacement-controlled test would record.",
            "Each is the distance from the model's line, which is the difference in load except where the line is steep.",
        ],
        _ => [""; 2],
    };
    columns([
        figure(&plots::data(comparison), remarks[0]),
        figure(&plots::residuals(comparison), remarks[1]),
    ])
}

/// What each specimen has of its own.
fn changes(fitted: &Fitted) -> Markup {
    let own = fitted
        .plan
        .sets
        .iter()
        .filter(|set| !set.changes.is_empty());
    let facts: Vec<_> = own.map(|set| (&set.name, set.changes.join(", "))).collect();
    html! { @if !facts.is_empty() { h3 { "Set for single specimens" } (page::facts(&facts)) } }
}
