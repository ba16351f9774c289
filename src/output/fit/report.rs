//! `report.html` for a fit.

use std::iter::once;

use maud::{Markup, html};

use super::findings::{self, LAW_PLOT, plot_names, source};
use super::{plots, series};
use crate::output::names::RANKING;
use crate::output::page::{self, columns, figure, listing, section, text};
use crate::output::parts::Parts;
use crate::output::run::specimen;
use crate::output::text::without_folder;
use crate::study::fit::{Estimate, Fit};

/// A larger table of correlations cannot be read; `fit.json` has it.
const MOST_CORRELATED: usize = 8;

pub(super) fn page(fit: &Fit, parts: &Parts) -> String {
    let (tone, verdict, detail) = findings::verdict(fit);
    let body = html! {
        (page::banner(tone, &format!("{verdict}."), &detail))
        (page::warnings(&without_folder(&fit.warnings, source(fit))))
        @if fit.specimens.is_empty() {
            (section("The fitted law", &columns([
                parts.figure(LAW_PLOT),
                html! {
                    (estimates(&["Parameter", "Value", "Standard error", "Start"], &fit.parameters))
                    (estimates(&["What follows", "Value", "Standard error"], &fit.derived))
                    (correlations(fit))
                    p.aside { "Standard errors follow from the residuals. They take the type of law and the specimen as right." }
                },
            ])))
        } @else {
            (section("The series", &html! {
                (listing(&series::means(fit)))
                p.aside { "Each specimen is fitted alone. The standard errors are those of the mean, and follow from the scatter between specimens, whose coefficient of variation is CoV." }
                (parts.gallery(once(LAW_PLOT).chain(series::PLOTS.map(|plot| plot.1)).filter(|file| parts.get(file).is_some())))
                (listing(&series::specimens(fit)))
            }))
        }
        (section("Data against model", &html! {
            (listing(&findings::residuals(fit)))
            @if let Some(peaks) = findings::peaks(fit) { (listing(&peaks)) }
            @for data in &fit.data { (parts.gallery(plot_names(&data.key))) }
        }))
        @if let Some(ranking) = findings::ranking(fit) {
            (section("Other types of law", &html! {
                (listing(&ranking))
                p { "The best is " (text(findings::best_law(fit).unwrap_or_default())) "." }
                p.aside { "ΔBIC is the Bayesian information criterion less that of the best law: under 2 is as good, and over 10 is ruled out." }
                (columns(once(parts.figure(RANKING)).chain(plots::ranked_models(fit).into_iter().map(|chart| figure(&chart, "")))))
            }))
        }
        (section("What was read, and what was done to it", &html! {
            ul { @for note in findings::notes(fit) { li { (text(note)) } } }
        }))
        (section("The fitted case", &html! {
            (specimen(&fit.case, source(fit)))
            (changes(fit))
        }))
    };
    page::page(&findings::title(fit), &findings::headline(fit), &body)
}

pub(super) fn estimates(names: &[&str], estimates: &[Estimate]) -> Markup {
    let has_start = estimates.iter().any(|estimate| estimate.start.is_some());
    let width = names.len().min(if has_start { 4 } else { 3 });
    let mut rows = vec![Vec::from_iter(
        names[..width].iter().map(|&it| it.to_owned()),
    )];
    rows.extend(estimates.iter().map(|it| findings::estimate_row(it).into()));
    html! { @if !estimates.is_empty() { (listing(&rows)) } }
}

fn correlations(fit: &Fit) -> Markup {
    let Fit {
        parameters,
        correlations,
        ..
    } = fit;
    let known: Vec<usize> = (0..parameters.len())
        .filter(|&index| parameters[index].standard_error.is_some())
        .collect();
    if !(2..=MOST_CORRELATED).contains(&known.len()) {
        let strongest = findings::strongest_correlation(fit);
        return html! { @if let Some(strongest) = strongest { p { "Correlation: " (text(strongest)) "; fit.json has them all." } } };
    }
    let name = |&index: &usize| parameters[index].name.clone();
    let earlier = &known[..known.len() - 1];
    let row = |&a: &usize| {
        let cell = move |&b: &usize| {
            if b < a {
                format!("{:.3}", correlations[(a, b)])
            } else {
                String::new()
            }
        };
        Vec::from_iter(once(name(&a)).chain(earlier.iter().map(cell)))
    };
    let header = once("Correlation".to_owned()).chain(earlier.iter().map(name));
    listing(&Vec::from_iter(
        once(header.collect()).chain(known[1..].iter().map(row)),
    ))
}

/// What each specimen has of its own.
fn changes(fit: &Fit) -> Markup {
    let own = fit.data.iter().filter(|data| !data.changes.is_empty());
    let facts: Vec<_> = own
        .map(|data| (&data.name, data.changes.join(", ")))
        .collect();
    html! { @if !facts.is_empty() { h3 { "Set for single specimens" } (page::facts(&facts)) } }
}
