//! Several cases side by side.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use maud::{Markup, html};

use super::findings::{self, displacement_name};
use super::{Run, headline, plots};
use crate::model::{Ending, FailureMode, Point};
use crate::output::Tone;
use crate::output::chart::{Axis, Chart, Colour, Marker, Style};
use crate::output::names::{COMPARISON, REPORT, RUN_SUMMARY};
use crate::output::page::{self, Column, text};
use crate::output::parts::Parts;
use crate::output::screen::Screen;
use crate::output::text::{count, plain};

/// What several cases write beside their subfolders.
pub(super) const SHARED: [&str; 3] = [COMPARISON, REPORT, RUN_SUMMARY];

/// Each case's title, or its subfolder's name if another case has the same.
fn labels(runs: &[Run]) -> Vec<String> {
    let mut uses: HashMap<String, usize> = HashMap::new();
    for run in runs {
        *uses.entry(run.title()).or_default() += 1;
    }
    let label = |(run, name): (&Run, String)| match uses[&run.title()] {
        1 => run.title(),
        _ => name,
    };
    runs.iter().zip(subfolders_of(runs)).map(label).collect()
}

/// The paths, each as far as it bears on debonding.
pub(super) fn chart(runs: &[Run]) -> Chart {
    let names = runs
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
    for (index, (run, label)) in runs.iter().zip(labels(runs)).enumerate() {
        let label = match headline::verdict(run) {
            (Tone::Bad, verdict, _) => format!("{label} ({})", verdict.to_lowercase()),
            _ => label,
        };
        let view = plots::View::overview(run);
        let points = view.points(&run.response().points);
        cuts.extend(points.last().copied().filter(|_| view.is_cut()));
        chart = chart.series(label, Style::nth_line(index), points);
    }
    let peaks = runs.iter().filter_map(|run| run.response().peak());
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
pub(super) fn terminal(runs: &[Run], screen: Screen) -> Vec<String> {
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
    rows.extend(runs.iter().zip(subfolders_of(runs)).map(row));
    if screen.width >= 78 {
        return screen.table(&rows);
    }
    let rows = rows
        .into_iter()
        .map(|[name, peak, _, _, result]| [name, peak, result]);
    screen.table(&rows.collect::<Vec<_>>())
}

/// The report that links to those of the cases.
pub(super) fn page(runs: &[Run], parts: &Parts) -> String {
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
    let rows = runs.iter().zip(labels(runs)).zip(subfolders_of(runs));
    let body = html! { (page::table(&columns, rows.map(row))) (parts.figure(COMPARISON)) };
    page::page(
        &format!("Comparison of {}", count(runs.len(), "case")),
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

pub(super) fn subfolders_of(runs: &[Run]) -> Vec<String> {
    subfolders(runs.iter().map(|run| run.source.as_path()))
}

/// A subfolder for each case, named after its file; empty for a single case. A name already taken,
/// in any letter case, gets a number.
pub(super) fn subfolders<'a>(sources: impl Iterator<Item = &'a Path>) -> Vec<String> {
    let stem = |source: &Path| {
        let stem = plain(&source.file_stem().unwrap_or_default().to_string_lossy());
        match stem.trim_end_matches(['.', ' ']) {
            "" => "case".to_owned(),
            stem => stem.to_owned(),
        }
    };
    let stems: Vec<String> = sources.map(stem).collect();
    if stems.len() == 1 {
        return vec![String::new()];
    }
    let wanted: HashSet<String> = stems.iter().map(|stem| stem.to_lowercase()).collect();
    let mut taken: HashSet<String> = SHARED.map(str::to_owned).into();
    let name = |stem: &String| {
        let numbered = (2..).map(|number| format!("{stem}-{number}"));
        let spare = numbered.filter(|name| !wanted.contains(&name.to_lowercase()));
        [stem.clone()]
            .into_iter()
            .chain(spare)
            .find(|name| taken.insert(name.to_lowercase()))
    };
    stems.iter().filter_map(name).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn subfolders_never_collide() {
        let sources = [
            "x/a.toml",
            "y/A.toml",
            "a-2.toml",
            "...toml",
            "report.html.toml",
        ];
        let names = subfolders(sources.iter().map(Path::new));
        assert_eq!(names, ["a", "A-3", "a-2", "case", "report.html-2"]);
    }
}
