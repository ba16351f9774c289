//! The pieces of a report: one HTML file that loads nothing. Every text passed in stays text.

use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::chart::Chart;
use super::text::{count, number, plain, relative, sentence};
use super::units::quantity;
use super::{PROGRAM, Tone};
use crate::analysis::{Check, Estimate};

pub(crate) const UNVERIFIED: &str = "An unverified formula was rebuilt from a damaged or secondary source: compare it with the original before you rely on it.";

/// A whole page.
pub(crate) fn page(title: &str, subtitle: &str, body: &Markup) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy"
                    content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";
                title { (plain(title)) }
                style { (PreEscaped(include_str!("page.css"))) }
            }
            body {
                header { h1 { (plain(title)) } p { (plain(subtitle)) } }
                main { (body) }
                footer { "Made by " (PROGRAM) "." }
            }
        }
    };
    page.0 + "\n"
}

/// A text as markup.
pub(crate) fn text(text: impl AsRef<str>) -> Markup {
    html! { (plain(text.as_ref())) }
}

/// A part of the page under a heading.
pub(crate) fn section(heading: &str, body: &Markup) -> Markup {
    html! { section { h2 { (text(heading)) } (body) } }
}

/// Blocks side by side, or one below another on a narrow screen.
pub(crate) fn columns(blocks: impl IntoIterator<Item = Markup>) -> Markup {
    html! { div.columns { @for block in blocks { div { (block) } } } }
}

/// A chart above its title and a remark, which may be empty.
pub(crate) fn figure(chart: &Chart, remark: &str) -> Markup {
    html! { figure { (chart.svg()) figcaption { b { (text(chart.title())) "." } " " (text(remark)) } } }
}

fn class(tone: Tone) -> &'static str {
    match tone {
        Tone::Good => "good",
        Tone::Bad => "bad",
        Tone::Caution => "caution",
        Tone::Neutral => "neutral",
    }
}

/// A verdict that cannot be missed.
pub(crate) fn banner(tone: Tone, verdict: &str, detail: &str) -> Markup {
    html! { p class={ "banner " (class(tone)) } { strong { (text(verdict)) } " " (text(detail)) } }
}

/// A word or two in a coloured outline.
pub(crate) fn badge(tone: Tone, label: &str) -> Markup {
    html! { span class={ "badge " (class(tone)) } { (text(label)) } }
}

/// The warnings, if there are any.
pub(crate) fn warnings(warnings: &[String]) -> Markup {
    html! {
        @if !warnings.is_empty() {
            div.banner.caution {
                strong { (count(warnings.len(), "warning")) }
                ul { @for warning in warnings { li { (text(warning)) } } }
            }
        }
    }
}

/// Names beside their values.
pub(crate) fn facts(facts: &[(impl AsRef<str>, String)]) -> Markup {
    html! { dl { @for group in facts.chunk_by(|a, b| a.0.as_ref() == b.0.as_ref()) {
        dt { (text(&group[0].0)) }
        @for (_, value) in group { dd { (text(value)) } }
    } } }
}

/// The heading of a table's column, which also says how its cells are aligned.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Column<'a> {
    Text(&'a str),
    Number(&'a str),
}

/// A table. On a phone, one of more than four columns turns into a list.
pub(crate) fn table(
    columns: &[Column],
    rows: impl IntoIterator<Item = impl IntoIterator<Item = Markup>>,
) -> Markup {
    grouped_table(columns, [(None, rows)])
}

/// A table of texts whose first row is its header. The first column names the rows.
pub(crate) fn listing(rows: &[impl AsRef<[String]>]) -> Markup {
    let Some((header, rows)) = rows.split_first() else {
        return html! {};
    };
    let columns: Vec<Column> = (header.as_ref().iter().enumerate())
        .map(|(index, name)| match index {
            0 => Column::Text(name),
            _ => Column::Number(name),
        })
        .collect();
    table(
        &columns,
        rows.iter().map(|row| row.as_ref().iter().map(text)),
    )
}

/// A table whose rows come in groups, each under its heading if it has one.
fn grouped_table(
    columns: &[Column],
    groups: impl IntoIterator<
        Item = (
            Option<String>,
            impl IntoIterator<Item = impl IntoIterator<Item = Markup>>,
        ),
    >,
) -> Markup {
    html! {
        div.scroll { table.wide[columns.len() > 4] {
            thead { tr { @for column in columns {
                @match column {
                    Column::Text(name) => th scope="col" { (text(name)) },
                    Column::Number(name) => th.number scope="col" { (text(name)) },
                }
            } } }
            @for (heading, rows) in groups { tbody {
                @if let Some(heading) = heading {
                    tr.heading { th scope="rowgroup" colspan=(columns.len()) { (text(heading)) } }
                }
                @for row in rows { tr { @for (column, cell) in columns.iter().zip(row) {
                    @match column {
                        Column::Text(_) => td { (cell) },
                        Column::Number(name) => td.number data-name=(plain(name)) { (cell) },
                    }
                } } }
            } }
        } }
    }
}

/// The reference and the computed value; `None` for a distance between curves, which is all error.
pub(crate) fn compared(check: &Check) -> Option<[String; 2]> {
    let values = [check.reference, check.numerical];
    if check.tolerance == 0.0 && values.iter().all(|&value| value == 0.0 || value == 1.0) {
        return Some(values.map(|value| if value == 0.0 { "no" } else { "yes" }.to_owned()));
    }
    (values != [0.0, check.relative_error]).then(|| values.map(|value| number(value, 7)))
}

/// The columns of a table of checks.
pub(crate) const CHECK_COLUMNS: [Column; 7] = [
    Column::Text("Compared with"),
    Column::Text("Quantity"),
    Column::Number("Reference"),
    Column::Number("Computed"),
    Column::Number("Relative error"),
    Column::Number("Tolerance"),
    Column::Text("Result"),
];

/// One row of that table.
pub(crate) fn check_cells(check: &Check) -> [Markup; 7] {
    let [reference, computed] = compared(check).unwrap_or_default();
    [
        text(sentence(&check.model)),
        text(&check.quantity),
        text(reference),
        text(computed),
        text(relative(check.relative_error)),
        text(relative(check.tolerance)),
        match check.passed {
            true => badge(Tone::Good, "passed"),
            false => badge(Tone::Bad, "FAILED"),
        },
    ]
}

/// Comparisons with independent solutions.
pub(crate) fn checks(checks: &[Check]) -> Markup {
    let groups = checks.chunk_by(|a, b| a.model == b.model).map(|group| {
        let rows = group
            .iter()
            .map(|check| check_cells(check).into_iter().skip(1));
        (Some(sentence(&group[0].model)), rows)
    });
    html! {
        (grouped_table(&CHECK_COLUMNS[1..], groups))
        p.aside { "Reference and computed values are in N, mm and MPa. The error of a curve or a field is its largest gap, over its largest value." }
    }
}

/// The estimates beside a computed result.
pub(crate) fn estimates(estimates: &[Estimate]) -> Markup {
    let shown = |estimate: &Estimate| {
        (estimate.value).map_or("none".to_owned(), |value| quantity(value, estimate.unit))
    };
    html! {
        p { "These values come from formulas, for comparison. They are not checks, and none is a code-compliant design value." }
        (values(estimates, shown))
    }
}

/// Values from formulas, with what limits each.
pub(crate) fn values(estimates: &[Estimate], shown: impl Fn(&Estimate) -> String) -> Markup {
    use Column::{Number, Text};
    let columns = [
        Text("Quantity"),
        Number("Value"),
        Text("Source and remarks"),
    ];
    let row = |estimate: &Estimate| {
        [
            text(&estimate.quantity),
            text(shown(estimate)),
            html! {
                (text(&estimate.source))
                @if estimate.restored { " " (badge(Tone::Neutral, "unverified")) }
                @if let Some(why) = &estimate.out_of_range {
                    " " (badge(Tone::Caution, "out of range")) br; small { (text(why)) }
                }
            },
        ]
    };
    let groups = estimates.chunk_by(|a, b| a.model == b.model);
    let groups = groups.map(|group| (Some(group[0].model.clone()), group.iter().map(row)));
    html! {
        div.estimates { (grouped_table(&columns, groups)) }
        @if estimates.iter().any(|estimate| estimate.restored) {
            p.aside { (UNVERIFIED) }
        }
    }
}
