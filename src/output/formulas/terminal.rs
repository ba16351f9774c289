//! What `formulas` prints.

use std::path::Path;

use console::measure_text_width as width_of;

use crate::analysis::names::YES_OR_NO;
use crate::analysis::{Estimate, Formulas};
use crate::output::Tone;
use crate::output::page::UNVERIFIED;
use crate::output::screen::Screen;
use crate::output::text::sentence;
use crate::output::units::Unit;

/// Wide enough to line up the tables of most models.
const QUANTITY_WIDTH: usize = 38;
/// The least width of the column of sources; a narrower terminal gets no columns.
const SOURCE_WIDTH: usize = 20;

/// The three groups of values, under their headings.
pub(super) fn groups(found: &Formulas) -> [(&'static str, &[Estimate]); 3] {
    [
        ("Closed forms: exact for this case", &found.closed_forms),
        (
            "Estimates: other models, and none a code-compliant design value",
            &found.estimates,
        ),
        (
            "Other laws: from the case's law, or from its materials",
            &found.laws,
        ),
    ]
}

pub(super) fn terminal(
    title: &str,
    found: &Formulas,
    report: Option<&Path>,
    screen: Screen,
) -> Vec<String> {
    let groups = groups(found);
    let values = || groups.iter().flat_map(|group| group.1);
    let mut lines = screen.heading(title);
    let mut section = |heading: &str, body: Vec<String>| {
        if !body.is_empty() {
            lines.extend([vec![String::new()], screen.heading(heading), body].concat());
        }
    };
    for (heading, group) in groups {
        let models = group.chunk_by(|a, b| a.model == b.model);
        let earlier = [&group[..0]].into_iter().chain(models.clone());
        let body = models
            .zip(earlier)
            .flat_map(|(values, earlier)| model(values, earlier, screen));
        section(heading, body.collect());
    }
    let missing = found.missing.iter().flat_map(|missing| {
        let (keys, models) = (missing.keys.join(", "), missing.models.join("; "));
        [indented(screen, 2, &keys), indented(screen, 4, &models)].concat()
    });
    section("Inputs that would unlock more", missing.collect());
    let restored = values().any(|value| value.restored).then_some(UNVERIFIED);
    let notes = found.notes.iter().map(String::as_str).chain(restored);
    section(
        "Notes",
        notes.flat_map(|note| indented(screen, 2, note)).collect(),
    );
    let report = report.map(|path| indented(screen, 2, &path.display().to_string()));
    section("Curves, fields and plots", report.unwrap_or_default());
    lines
}

fn indented(screen: Screen, indent: usize, text: &str) -> Vec<String> {
    screen.fact(Tone::Neutral, "", indent, text)
}

pub(super) fn shown(estimate: &Estimate) -> String {
    match (estimate.value, estimate.unit) {
        (None, _) => "none".to_owned(),
        (Some(value), YES_OR_NO) => if value == 0.0 { "no" } else { "yes" }.to_owned(),
        (Some(value), unit) => Unit::fitting(unit, value).show(value, 5),
    }
}

/// A value's citation, and the definition that may follow it.
fn source(value: &Estimate) -> (&str, Option<&str>) {
    let parts = value.source.split_once(": ");
    parts.map_or((&value.source, None), |(citation, definition)| {
        (citation, Some(definition))
    })
}

fn in_a_row(values: &[Estimate]) -> String {
    let pairs = values.iter().map(|value| {
        let definition = source(value).1.map(|text| format!(" ({text})"));
        format!(
            "{} {}{}",
            value.quantity,
            shown(value),
            definition.unwrap_or_default()
        )
    });
    pairs.collect::<Vec<_>>().join("; ")
}

/// One model's values: in a row if they have one source, else as a table.
fn model(values: &[Estimate], earlier: &[Estimate], screen: Screen) -> Vec<String> {
    let first = &values[0];
    let restored = if first.restored { ", unverified" } else { "" };
    let doubts = |value: &Estimate| {
        let doubt = value.out_of_range.iter();
        let lines = doubt.flat_map(|why| indented(screen, 6, &format!("out of range: {why}")));
        lines
            .map(|line| screen.strong(Tone::Caution, &line))
            .collect::<Vec<_>>()
    };
    let name = sentence(&first.model);
    if values
        .iter()
        .all(|value| source(value).0 == source(first).0)
    {
        // A law that is trilinear already gives itself in all eight ways.
        if values.len() > 2 && in_a_row(values) == in_a_row(earlier) {
            return indented(screen, 2, &format!("{name}: the same"));
        }
        let mut lines = indented(
            screen,
            2,
            &format!("{name} ({}{restored})", source(first).0),
        );
        lines.extend(indented(screen, 4, &in_a_row(values)));
        lines.extend(values.iter().flat_map(doubts));
        return lines;
    }
    let widest = values.iter().map(|value| width_of(&value.quantity)).max();
    let width = widest.unwrap_or(0).max(QUANTITY_WIDTH);
    let mut lines = indented(screen, 2, &format!("{name}{restored}"));
    for value in values {
        let row = format!("    {:width$} {:>12}  ", value.quantity, shown(value));
        lines.extend(match screen.width.checked_sub(width_of(&row)) {
            Some(room @ SOURCE_WIDTH..) => {
                let source = screen.within(room).wrap(&value.source);
                crate::output::screen::beside(std::slice::from_ref(&row), width_of(&row), &source)
            }
            _ => indented(
                screen,
                4,
                &format!("{}: {} ({})", value.quantity, shown(value), value.source),
            ),
        });
        lines.extend(doubts(value));
    }
    lines
}
