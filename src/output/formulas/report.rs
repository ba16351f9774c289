//! `report.html` of `formulas --out`.

use std::path::Path;

use maud::{Markup, html};

use super::plots::Group;
use super::terminal::{groups, shown};
use crate::analysis::Formulas;
use crate::case::Case;
use crate::output::page::{self, Column, section, text};
use crate::output::parts::Parts;
use crate::output::run::{inputs, specimen};
use crate::output::text::{file_name, without_folder};

pub(super) fn page(
    source: &Path,
    case: &Case,
    found: &Formulas,
    plots: &[Group],
    parts: &Parts,
) -> String {
    let file = file_name(source);
    let missing: Vec<(String, String)> = (found.missing.iter())
        .map(|missing| (missing.keys.join(", "), missing.models.join("; ")))
        .collect();
    let body = html! {
        p { "Formulas alone give these results. They know nothing of rupture, unloading or a loading history." }
        (page::warnings(&without_folder(&found.warnings, source)))
        @if !found.notes.is_empty() { ul { @for note in &found.notes { li { (text(note)) } } } }
        @for group in plots {
            (section(group.heading, &html! {
                (parts.gallery(&group.files))
                (pairs(["Model", "Source"], &group.models))
            }))
        }
        @for (heading, values) in groups(found) {
            @if !values.is_empty() { (section(heading, &page::values(values, shown))) }
        }
        @if !missing.is_empty() { (section("Inputs that would unlock more", &pairs(["Keys", "Models"], &missing))) }
        (section("Inputs as understood", &specimen(case, source)))
    };
    let subtitle = format!("{} · {file}", inputs::headline(&case.problem));
    page::page(case.title.as_deref().unwrap_or(&file), &subtitle, &body)
}

/// A table of two columns, if it has any rows.
fn pairs(header: [&str; 2], rows: &[(String, String)]) -> Markup {
    let cells = rows
        .iter()
        .map(|(first, second)| [text(first), text(second)]);
    html! { @if !rows.is_empty() { (page::table(&header.map(Column::Text), cells)) } }
}
