//! Everything that `shearlag run` shows and writes.

mod batch;
mod comparison;
mod convergence;
mod extras;
mod facts;
mod fields;
mod findings;
mod headline;
pub(super) mod inputs;
mod json;
mod law;
mod materials;
mod member;
mod plots;
mod presented;
mod references;
mod report;
mod sketch;
mod slider;
mod tables;
mod terminal;
#[cfg(test)]
mod tests;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

pub(crate) use batch::Batch;
use plots::View;
pub(super) use presented::Single;
pub(super) use report::specimen;

use super::chart::Chart;
use super::data::json_text;
use super::folder::{Draft, Folder, WriteError};
use super::units::Gauge;
use crate::analysis::{Analysis, Convergence};
use crate::case::Case;
use crate::model::{Point, Response};

/// A case with its results.
#[derive(Debug)]
pub(crate) struct Run {
    /// The case file, as the user named it.
    source: PathBuf,
    case: Case,
    analysis: Analysis,
    convergence: Option<Convergence>,
    /// Whether the terminal gets every check and every step of reading the data.
    is_verbose: bool,
}

type Content = fn(&Run, &mut dyn Write) -> io::Result<()>;

/// The files that every run writes. The summary comes
/// last: a script that finds it finds the rest.
const FILES: [(&str, Content); 14] = [
    ("curve.csv", |run, out| {
        tables::curve(&run.case, &run.response().points, out)
    }),
    ("test-record.csv", |run, out| {
        tables::curve(&run.case, &run.analysis.test_record, out)
    }),
    ("profiles.csv", |run, out| {
        tables::profiles(run.response(), out)
    }),
    ("law.csv", |run, out| tables::law(&run.case, out)),
    ("curve.svg", |run, out| {
        plot(&View::displacement(run).chart(run), out)
    }),
    ("curve-detail.svg", |run, out| {
        plot(&View::displacement(run).detail(run).chart(run), out)
    }),
    ("curve-slip.svg", |run, out| {
        plot(&View::slip(run).detail(run).chart(run), out)
    }),
    ("law.svg", |run, out| plot(&plots::law(&run.case), out)),
    ("profile-slip.svg", |run, out| {
        plot(&fields::SLIP.chart(run), out)
    }),
    ("profile-bond-stress.svg", |run, out| {
        plot(&fields::STRESS.chart(run), out)
    }),
    ("profile-strain.svg", |run, out| {
        plot(&fields::STRAIN.chart(run), out)
    }),
    ("setup.svg", |run, out| {
        writeln!(out, "{}", sketch::draw(&run.case.problem).0)
    }),
    (REPORT, |run, out| {
        out.write_all(report::page(run).as_bytes())
    }),
    (SUMMARY, |run, out| {
        out.write_all(json_text(&json::summary(run)).as_bytes())
    }),
];
const REPORT: &str = "report.html";
const SUMMARY: &str = "summary.json";

/// The plots that only some runs write: those of the references, that of the meshes, and `extras`.
fn optional_files<'a>(
    references: usize,
    convergence: bool,
    extras: impl Iterator<Item = &'a str>,
) -> impl Iterator<Item = String> {
    (0..references)
        .map(references::file_name)
        .chain(convergence.then(|| convergence::FILE.to_owned()))
        .chain(extras.map(str::to_owned))
}

/// Those of them that an earlier run wrote into a folder, by its summary.
pub(super) fn earlier_files(folder: &Path) -> Vec<String> {
    let path = folder.join(SUMMARY);
    let text = path.is_file().then(|| std::fs::read(&path).ok()).flatten();
    let summary: serde_json::Value =
        serde_json::from_slice(&text.unwrap_or_default()).unwrap_or_default();
    let references = summary["references"].as_array().map_or(0, Vec::len);
    let listed = summary["extra_plots"]
        .as_array()
        .cloned()
        .unwrap_or_default();
    let extras = extras::EXTRAS.iter().map(|extra| extra.0);
    let extras = extras.filter(|name| listed.iter().any(|file| file == name));
    optional_files(references, summary["convergence"].is_object(), extras).collect()
}

fn plot(chart: &Chart, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{}", chart.svg().0)
}

impl Run {
    /// The results of the case read from `source`.
    pub fn new(source: PathBuf, case: Case, analysis: Analysis) -> Self {
        Self {
            source,
            case,
            analysis,
            convergence: None,
            is_verbose: false,
        }
    }

    /// The same results, with those on a series of meshes.
    pub fn with_convergence(self, convergence: Option<Convergence>) -> Self {
        Self {
            convergence,
            ..self
        }
    }

    /// The same results, to be shown in full or in brief.
    pub fn with_verbose(self, is_verbose: bool) -> Self {
        Self { is_verbose, ..self }
    }

    fn response(&self) -> &Response {
        &self.analysis.response
    }

    /// Whether there is more than one state to draw.
    fn has_path(&self) -> bool {
        self.response().points.len() > 1
    }

    /// The user's title, or else the file's name.
    fn title(&self) -> String {
        let title = self
            .case
            .title
            .clone()
            .filter(|title| !title.trim().is_empty());
        title.unwrap_or_else(|| self.file_name())
    }

    /// Reports are passed on, so they name the case file without the user's folders.
    fn file_name(&self) -> String {
        let name = self.source.file_name().unwrap_or(self.source.as_os_str());
        name.to_string_lossy().into_owned()
    }

    /// Shows the path's loads in one unit.
    fn loads(&self) -> Gauge {
        self.gauge("N", |point| point.load).coarse()
    }

    /// Shows one quantity of the path's states in one unit.
    fn gauge(&self, base: &'static str, value: fn(&Point) -> f64) -> Gauge {
        Gauge::new(base, self.response().points.iter().map(value))
    }

    fn drafts(&self, folder: &Folder, subfolder: &Path) -> Result<Vec<Draft>, WriteError> {
        let draft = |&(name, content): &(&str, Content)| {
            folder.draft(subfolder.join(name), |out| content(self, out))
        };
        let (comparisons, problem) = (&self.analysis.comparisons, &self.case.problem);
        let names: Vec<String> = optional_files(
            comparisons.len(),
            self.convergence.is_some(),
            extras::files(problem),
        )
        .collect();
        let charts = (comparisons
            .iter()
            .map(|it| references::chart(it, problem, self.response())))
        .chain(self.convergence.iter().map(convergence::chart))
        .chain(extras::charts(self).map(|extra| extra.1));
        let plots = (names.iter().zip(charts))
            .map(|(name, chart)| folder.draft(subfolder.join(name), |out| plot(&chart, out)));
        // Beside new results they would mislead.
        let outdated = (earlier_files(&folder.path().join(subfolder)).into_iter())
            .filter(|name| !names.contains(name))
            .map(|name| folder.removal(subfolder.join(name)));
        outdated
            .chain(plots)
            .chain(FILES.iter().map(draft))
            .collect()
    }
}
