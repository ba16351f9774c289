//! All the cases of one command: their folders, and what compares them.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use maud::{Markup, html};
use serde_json::Value;

use super::findings::{self, displacement_name};
use super::{FILES, REPORT, Run, SUMMARY, json, plots, tables, terminal};
use crate::output::Tone;
use crate::output::chart::{Axis, Chart, Style};
use crate::output::data::json_text;
use crate::output::folder::{Folder, WriteError};
use crate::output::page::{self, Column, text};
use crate::output::screen::Screen;
use crate::output::text::{count, plain};
use crate::output::units::quantity;

const COMPARISON: &str = "comparison.svg";
/// What several cases write beside their subfolders.
const SHARED: [&str; 3] = [COMPARISON, REPORT, SUMMARY];

/// The runs of one command, in the order given.
#[derive(Debug)]
pub(crate) struct Batch(pub Vec<Run>);

impl Batch {
    /// Every file that a run of these cases writes, relative to the `--out` folder.
    pub fn files(sources: &[PathBuf]) -> Vec<PathBuf> {
        let shared = SHARED
            .iter()
            .filter(|_| sources.len() > 1)
            .map(PathBuf::from);
        let subfolders = subfolders(sources.iter().map(PathBuf::as_path));
        let own = subfolders
            .iter()
            .flat_map(|folder| FILES.map(|file| Path::new(folder).join(file.0)));
        own.chain(shared).collect()
    }

    /// Whether every path is complete and every check passed.
    pub fn is_sound(&self) -> bool {
        self.0.iter().all(|run| run.analysis.is_sound())
    }

    fn subfolders(&self) -> Vec<String> {
        subfolders(self.0.iter().map(|run| run.source.as_path()))
    }

    /// The summary of one case, or an array for several.
    pub fn json(&self) -> Value {
        match &self.0[..] {
            [run] => json::summary(run),
            runs => runs.iter().map(json::summary).collect(),
        }
    }

    /// Each warning, after the name of its case if there are several.
    pub fn warnings(&self, written: bool) -> Vec<String> {
        self.by_case(|run| {
            let thinning = tables::thinning_note(run.response()).filter(|_| written);
            run.analysis
                .warnings
                .iter()
                .cloned()
                .chain(thinning)
                .collect()
        })
    }

    /// Why each unsound case is so.
    pub fn failures(&self) -> Vec<String> {
        self.by_case(|run| {
            Vec::from_iter((!run.analysis.is_sound()).then(|| findings::verdict(run).2))
        })
    }

    fn by_case(&self, messages: impl Fn(&Run) -> Vec<String>) -> Vec<String> {
        let named = |run: &Run, message| match self.0.len() {
            1 => message,
            _ => format!("{}: {message}", run.source.display()),
        };
        let all = self
            .0
            .iter()
            .flat_map(|run| messages(run).into_iter().map(move |m| named(run, m)));
        all.collect()
    }

    /// Writes every file.
    pub fn write(&self, folder: &Folder) -> Result<(), WriteError> {
        for (run, subfolder) in self.0.iter().zip(self.subfolders()) {
            run.write(folder, Path::new(&subfolder))?;
        }
        if self.0.len() > 1 {
            let chart = self.comparison();
            folder.write_text(COMPARISON, &(chart.svg().0 + "\n"))?;
            folder.write_text(REPORT, &self.page(&chart))?;
            folder.write_text(SUMMARY, &json_text(&self.json()))?;
        }
        Ok(())
    }

    /// The summaries, a table that compares several, and where the files went.
    pub fn terminal(&self, screen: Screen, folder: Option<&Folder>) -> Vec<String> {
        let summaries: Vec<_> = self
            .0
            .iter()
            .map(|run| terminal::summary(run, screen))
            .collect();
        let rule = [String::new(), "─".repeat(screen.width), String::new()];
        let mut lines = summaries.join(&rule[..]);
        if self.0.len() > 1 {
            let row = |(run, name): (&Run, String)| {
                [name, peak(run), findings::verdict(run).1.to_owned()]
            };
            let mut rows = vec![["Case", "Peak load", "Result"].map(str::to_owned)];
            rows.extend(self.0.iter().zip(self.subfolders()).map(row));
            lines.extend(rule);
            lines.extend(screen.table(&rows));
            lines.push(String::new());
        }
        let files = match folder {
            Some(folder) => format!(
                "{} with its plots and tables",
                folder.path().join(REPORT).display()
            ),
            None => "none; --out DIR writes a report, plots and tables".to_owned(),
        };
        lines.extend(screen.fact(Tone::Neutral, "Files", terminal::INDENT, &files));
        lines
    }

    /// Each case's title, or its subfolder's name if another case has the same.
    fn labels(&self) -> Vec<String> {
        let mut uses: HashMap<String, usize> = HashMap::new();
        self.0
            .iter()
            .for_each(|run| *uses.entry(run.title()).or_default() += 1);
        let label = |(run, name): (&Run, String)| {
            if uses[&run.title()] > 1 {
                name
            } else {
                run.title()
            }
        };
        self.0.iter().zip(self.subfolders()).map(label).collect()
    }

    fn comparison(&self) -> Chart {
        let names = self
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
        for (index, (run, label)) in self.0.iter().zip(self.labels()).enumerate() {
            let label = match findings::verdict(run) {
                (Tone::Good, ..) => label,
                (_, verdict, _) => format!("{label} ({})", verdict.to_lowercase()),
            };
            let points = run
                .response()
                .points
                .iter()
                .map(|p| (p.displacement, p.load));
            chart = chart.series(label, Style::nth_line(index), points);
        }
        chart
    }

    fn page(&self, chart: &Chart) -> String {
        let columns = [
            Column::Text("Case"),
            Column::Number("Peak load"),
            Column::Text("Result"),
        ];
        let row = |((run, label), subfolder): ((&Run, String), String)| {
            let (tone, verdict, _) = findings::verdict(run);
            let warnings = run.analysis.warnings.len();
            let result = html! {
                (page::badge(tone, verdict))
                @if warnings > 0 { " " (page::badge(Tone::Caution, &count(warnings, "warning"))) }
            };
            [link(&subfolder, &label), text(peak(run)), result]
        };
        let rows = self
            .0
            .iter()
            .zip(self.labels())
            .zip(self.subfolders())
            .map(row);
        let body = page::columns([page::figure(chart, ""), page::table(&columns, rows)]);
        let title = format!("Comparison of {}", count(self.0.len(), "case"));
        page::page(
            &title,
            "Each case has its own report in a subfolder.",
            &page::section("Results", &body),
        )
    }
}

fn peak(run: &Run) -> String {
    run.response()
        .peak()
        .map_or("none".to_owned(), |peak| quantity(peak.load, "N"))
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

/// A subfolder for each case, named after its file; empty for a single case. A name already taken,
/// in any letter case, gets a number.
fn subfolders<'a>(sources: impl Iterator<Item = &'a Path>) -> Vec<String> {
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
