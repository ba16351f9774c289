//! Everything that `shearlag sweep` shows and writes, for a `[sweep]` and for `[specimens]`.

mod grid;
mod rows;
mod specimens;
mod stream;
mod tally;

use std::path::Path;

use maud::{Markup, html};
use serde_json::{Value, json};

pub(crate) use stream::{Channels, StreamError};
pub(crate) use tally::Tally;

use super::chart::Chart;
use super::data::json_text;
use super::folder::{Folder, WriteError};
use super::page::Column;
use super::run::inputs;
use super::screen::Screen;
use super::{PROGRAM, Tone, page};
use crate::case::Case;
use crate::study::sweep::Study;

const TABLE: &str = "sweep.csv";
const PARTIAL: &str = "sweep.partial.csv";
const REPORT: &str = "report.html";
const SUMMARY: &str = "sweep.json";
/// What only some studies write.
const OPTIONAL: [&str; 13] = [
    "curves.csv",
    "curves.svg",
    "curves-2.svg",
    "curves-3.svg",
    "curves-4.svg",
    "peak.svg",
    "map.svg",
    "map-stability.svg",
    "effective-length.csv",
    "effective-length.svg",
    "statistics.csv",
    "test-prediction.svg",
    "ratios.svg",
];
/// The width of the names in the terminal's summary.
const INDENT: usize = 12;

/// Every file that a study may write.
pub(crate) fn files() -> impl Iterator<Item = &'static str> {
    [TABLE, PARTIAL, REPORT, SUMMARY]
        .into_iter()
        .chain(OPTIONAL)
}

/// Which of the optional files an earlier study wrote into the folder. Beside new results they would mislead.
pub(crate) fn earlier_files(folder: &Folder) -> Vec<&'static str> {
    let path = folder.path().join(SUMMARY);
    let text = path.is_file().then(|| std::fs::read(&path).ok()).flatten();
    let summary: Value = serde_json::from_slice(&text.unwrap_or_default()).unwrap_or_default();
    let listed = summary["files"].as_array().map_or(&[][..], Vec::as_slice);
    (OPTIONAL
        .into_iter()
        .filter(|name| listed.iter().any(|file| file == name)))
    .collect()
}

/// Runs a study on the current rayon pool, and sends its rows down the channels.
pub(crate) fn run<'a>(
    study: &'a Study,
    subject: Subject<'a>,
    channels: Channels,
) -> Result<Finished<'a>, StreamError> {
    match study {
        Study::Sweep(sweep) => grid::run(sweep, subject, channels),
        Study::Specimens(table) => specimens::run(table, subject, channels),
    }
}

/// The case that a study varies.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Subject<'a> {
    /// The case file, as the user named it.
    pub source: &'a Path,
    /// One of its runs: the first, if that is valid.
    pub case: &'a Case,
}

impl Subject<'_> {
    /// Reports are passed on, so they name the case file without the user's folders.
    fn file_name(self) -> String {
        let name = self.source.file_name().unwrap_or(self.source.as_os_str());
        name.to_string_lossy().into_owned()
    }

    fn title(self) -> String {
        let title = self.case.title.clone();
        (title.filter(|title| !title.trim().is_empty())).unwrap_or_else(|| self.file_name())
    }
}

/// A plot with its file and a remark.
struct Figure {
    file: &'static str,
    chart: Chart,
    remark: String,
}

fn gallery(figures: &[Figure]) -> Markup {
    page::columns(figures.iter().map(|f| page::figure(&f.chart, &f.remark)))
}

/// A table of texts whose first row is its header. The first column names the rows.
fn table(rows: &[Vec<String>]) -> Markup {
    let Some((header, rows)) = rows.split_first() else {
        return html! {};
    };
    let columns: Vec<Column> = (header.iter().enumerate())
        .map(|(index, name)| match index {
            0 => Column::Text(name),
            _ => Column::Number(name),
        })
        .collect();
    page::table(&columns, rows.iter().map(|row| row.iter().map(page::text)))
}

/// A table, and below it any remark that it leaves out some of the rows in `file`.
fn listing((rows, remark): (Vec<Vec<String>>, Option<String>), file: &str) -> Markup {
    html! { (table(&rows)) @if let Some(remark) = remark { p.aside { (remark) " " (file) " has them all." } } }
}

/// What a finished study has to show, besides its rows.
trait Findings: Send {
    /// What was run, in a few words.
    fn headline(&self) -> String;
    fn json(&self) -> Value;
    fn terminal(&self, screen: Screen) -> Vec<String>;
    fn figures(&self) -> Vec<Figure>;
    /// Further CSV files.
    fn tables(&self) -> Vec<(&'static str, Vec<u8>)>;
    /// The report's own sections.
    fn sections(&self, figures: &[Figure]) -> Markup;
}

/// A study whose rows are all done.
pub(crate) struct Finished<'a> {
    subject: Subject<'a>,
    pub tally: Tally,
    findings: Box<dyn Findings + 'a>,
}

impl Finished<'_> {
    fn summary(&self) -> Value {
        let mut summary = json!({
            "format": 1,
            "program": PROGRAM,
            "case": self.subject.source.to_string_lossy(),
            "title": self.subject.case.title,
        });
        for part in [self.tally.json(), self.findings.json()] {
            if let (Some(summary), Value::Object(part)) = (summary.as_object_mut(), part) {
                summary.extend(part);
            }
        }
        summary
    }

    /// The rest of the JSON object whose `rows` have been streamed.
    pub fn json_after_rows(&self) -> String {
        json_text(&self.summary()).replacen('{', "\n  ],", 1)
    }

    /// Writes every file but the rows, and removes those of the `earlier` study that it does not
    /// replace. The summary comes last: a script that finds it finds the rest.
    pub fn write(&self, folder: &Folder, earlier: &[&str]) -> Result<(), WriteError> {
        let figures = self.findings.figures();
        let mut files = self.findings.tables();
        files.extend((figures.iter()).map(|f| (f.file, (f.chart.svg().0 + "\n").into_bytes())));
        files.push((REPORT, self.page(&figures).into_bytes()));
        let names: Vec<&str> = files.iter().map(|file| file.0).chain([TABLE]).collect();
        let mut summary = self.summary();
        summary["files"] = names.clone().into();
        files.push((SUMMARY, json_text(&summary).into_bytes()));
        let drafts =
            (files.iter()).map(|(name, bytes)| folder.draft(name, |out| out.write_all(bytes)));
        let drafts = drafts.collect::<Result<Vec<_>, _>>()?;
        (earlier.iter().filter(|name| !names.contains(name)))
            .try_for_each(|name| folder.remove(name))?;
        folder.place(drafts)
    }

    fn page(&self, figures: &[Figure]) -> String {
        let (tone, verdict, detail) = self.tally.verdict();
        let failures = self.tally.failures();
        let body = html! {
            (page::banner(tone, &format!("{verdict}."), &detail))
            @if !failures.is_empty() { ul { @for failure in failures { li { (page::text(failure)) } } } }
            (page::warnings(&self.tally.warnings()))
            (self.findings.sections(figures))
            (page::section("Inputs of one of the runs", &html! {
                div.flow { @for (name, group) in inputs::groups(self.subject.case, self.subject.source) {
                    div.group { h3 { (name) } (page::facts(&group)) }
                } }
            }))
        };
        let subtitle = format!(
            "{} · {}",
            self.findings.headline(),
            self.subject.file_name()
        );
        page::page(&self.subject.title(), &subtitle, &body)
    }

    pub fn terminal(&self, screen: Screen, folder: Option<&Folder>) -> Vec<String> {
        let title = screen.wrap(&self.subject.title());
        let mut lines: Vec<String> = (title.iter())
            .map(|line| screen.strong(Tone::Neutral, line))
            .collect();
        lines.extend(screen.wrap(&self.findings.headline()));
        lines.push(String::new());
        lines.extend(self.findings.terminal(screen));
        let (tone, verdict, detail) = self.tally.verdict();
        lines.extend(screen.fact(tone, verdict, INDENT, &detail));
        let files = match folder.map(Folder::path) {
            Some(path) => format!(
                "{} with every run, and {} with the plots",
                path.join(TABLE).display(),
                path.join(REPORT).display()
            ),
            None => "none; --out DIR writes every run, plots and a report".to_owned(),
        };
        lines.extend(screen.fact(Tone::Neutral, "Files", INDENT, &files));
        lines
    }
}
