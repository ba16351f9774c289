//! Results in a notebook's cell. It has no script, and its styles reach nothing else on the page.

use maud::html;

use crate::output::Tone;
use crate::output::page::text;
use crate::output::presented::Presented;
use crate::output::screen::Screen;

pub(super) fn view(results: &dyn Presented, screen: Screen) -> String {
    let (title, body) = results.brief();
    let (tone, verdict, detail) = results.verdict();
    // Like the report, it opens with the part of a run's path that holds the events.
    let parts = results.parts();
    let mut files = ["curve-detail.svg", parts.main]
        .into_iter()
        .chain(parts.plots());
    let chart = files.find_map(|file| parts.plot(file));
    let view = html! {
        div.shearlag {
            style { ".shearlag th, .shearlag td { padding: .25em .6em; text-align: left } .shearlag .number { text-align: right }" }
            // A case from a program has no file to be named after.
            @if title != "case" { p { strong { (text(title)) } } }
            p style=(banner(tone)) { strong { (verdict) "." } " " (text(detail)) }
            @for warning in results.warnings() {
                p style=(banner(Tone::Caution)) { strong { "Warning: " } (text(warning)) }
            }
            div style="display: flex; flex-wrap: wrap; gap: 1em 2em; align-items: flex-start" {
                @if let Some(chart) = chart { div { (chart.svg()) } }
                div { (body) }
            }
            details { summary { "The whole summary" } pre { (results.terminal(screen, None).join("\n")) } }
        }
    };
    view.0
}

/// The tint lets the page show through, so that it suits a dark theme too.
fn banner(tone: Tone) -> String {
    let colour = match tone {
        Tone::Good => "#2e9e52",
        Tone::Bad => "#d9362d",
        Tone::Caution => "#d99a00",
        Tone::Neutral => "#808892",
    };
    format!(
        "margin: .4em 0; padding: .4em .7em; border-left: 4px solid {colour}; background: {colour}22"
    )
}
