//! Several cases side by side.

use std::collections::HashMap;

use maud::{Markup, html};

use super::findings::{self, displacement_name};
use super::{Batch, REPORT, Run, headline, plots};
use crate::model::{Ending, FailureMode, Point};
use crate::output::Tone;
use crate::output::chart::{Axis, Chart, Colour, Marker, Style};
use crate::output::page::{self, Column, text};
use crate::output::screen::Screen;
use crate::output::text::count;

/// Each case's title, or its subfolder's name if another case has the same.
fn labels(batch: &Batch) -> Vec<String> {
    let mut uses: HashMap<String, usize> = HashMap::new();
    for run in &batch.0 {
        *uses.entry(run.title()).or_default() += 1;
    }
    let label = |(run, name): (&Run, String)| match uses[&run.title()] {
        1 => run.title(),
        _ => name,
    };
    batch.0.iter().zip(batch.subfolders()).map(label).collect()
}

/// The paths, each as far as it bears on debonding.
pub(super) fn chart(batch: &Batch) -> Chart {
    let names = batch
        .0
        .iter()
        .map(|run| displacement_name(&run.case.problem.member));
    let name = names.reduce(|a, b| {
        if a == b {
            a
        } else {
            "Displacement or deflection"
        }
    });
    let axis = Axis::new(name.unwrap_or_default(), "mm").including(0.0);
    let mut chart = Chart::new("Equilibrium paths", axis, plots::load_axis());
    let mut cuts = Vec::new();
    for (index, (run, label)) in batch.0.iter().zip(labels(batch)).enumerate() {
        let label = match headline::verdict(run) {
            (Tone::Bad, verdict, _) => format!("{label} ({})", verdict.to_lowercase()),
            _ => label,
        };
        let view = plots::View::overview(run);
        let points = view.points(&run.response().points);
        cuts.extend(points.last().copied().filter(|_| view.is_cut()));
        chart = chart.series(label, Style::nth_line(index), points);
    }
    let peaks = batch.0.iter().filter_map(|run| run.response().peak());
    chart
        .series(
            "Peak",
            Style::markers(Colour::BLACK, Marker::Triangle, 3.2),
            peaks.map(|p| (p.displacement, p.load)),
        )
        .series(
            "The path goes on",
            Style::markers(Colour::BLACK, Marker::Ring, 3.2),
            cuts,
        )
}

/// The peak load, the load at which debonding starts, and how the path ends.
fn figures(run: &Run) -> [String; 3] {
    let response = run.response();
    let load = |state: Option<Point>| state.map_or("none".to_owned(), |p| run.loads().show(p.load));
    let mut ending = match response.ending {
        Ending::Ruptured if response.failure_mode == Some(FailureMode::Rupture) => {
            format!("rupture at {}", load(response.capacity()))
        }
        _ if response.failure_mode == Some(FailureMode::Yield) => {
            format!("yield at {}", load(response.capacity()))
        }
        Ending::Debonded if response.pull_out_work().is_some() => "pull-out".to_owned(),
        Ending::Debonded | Ending::Ruptured | Ending::Yielded => {
            headline::failure_words(run).0.to_owned()
        }
        Ending::DebondedByMismatch => "debonding by mismatch".to_owned(),
        Ending::MaxLoad => "max_load".to_owned(),
        Ending::MaxSlip => "max_slip".to_owned(),
        Ending::MaxStrain => "stretching without limit".to_owned(),
        Ending::HistoryDone => "last target".to_owned(),
        Ending::Stopped(_) => "stopping early".to_owned(),
    };
    if let Some(first) = headline::earlier_yield(response) {
        ending += &format!("; yield at {}", run.loads().show(first));
    }
    if let Some(exceeded) = response.exceeded.first() {
        ending += &format!("; strength passed at {}", run.loads().show(exceeded.load));
    }
    [
        load(response.peak()),
        load(findings::onset(response).filter(|at| at.load != 0.0)),
        ending,
    ]
}

/// A row for each case; a narrow terminal gets only the peak.
pub(super) fn terminal(batch: &Batch, screen: Screen) -> Vec<String> {
    let row = |(run, name): (&Run, String)| {
        let [peak, onset, ending] = figures(run);
        [
            name,
            peak,
            onset,
            ending,
            headline::verdict(run).1.to_owned(),
        ]
    };
    let mut rows =
        vec![["Case", "Peak load", "Debonding onset", "Ends by", "Result"].map(str::to_owned)];
    rows.extend(batch.0.iter().zip(batch.subfolders()).map(row));
    if screen.width >= 78 {
        return screen.table(&rows);
    }
    let rows = rows
        .into_iter()
        .map(|[name, peak, _, _, result]| [name, peak, result]);
    screen.table(&rows.collect::<Vec<_>>())
}

/// The report that links to those of the cases.
pub(super) fn page(batch: &Batch) -> String {
    let columns = [
        Column::Text("Case"),
        Column::Number("Peak load"),
        Column::Number("Debonding onset"),
        Column::Text("Ends by"),
        Column::Text("Result"),
    ];
    let row = |((run, label), subfolder): ((&Run, String), String)| {
        let (tone, verdict, _) = headline::verdict(run);
        let warnings = run.analysis.warnings.len();
        let result = html! {
            (page::badge(tone, verdict))
            @if warnings > 0 { " " (page::badge(Tone::Caution, &count(warnings, "warning"))) }
        };
        let [peak, onset, ending] = figures(run).map(text);
        [link(&subfolder, &label), peak, onset, ending, result]
    };
    let rows = batch.0.iter().zip(labels(batch)).zip(batch.subfolders());
    let body = html! { (page::table(&columns, rows.map(row))) (page::figure(&chart(batch), "")) };
    page::page(
        &format!("Comparison of {}", count(batch.0.len(), "case")),
        "Each case has its own report in a subfolder.",
        &page::section("Results", &body),
    )
}

fn link(subfolder: &str, label: &str) -> Markup {
    let encode = |byte: u8| match byte {
        b'-' | b'_' | b'.' | b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' => {
            char::from(byte).to_string()
        }
        _ => format!("%{byte:02X}"),
    };
    html! { a href={ (subfolder.bytes().map(encode).collect::<String>()) "/" (REPORT) } { (text(label)) } }
}
