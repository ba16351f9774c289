//! The parts of a sweep or of a table of specimens whose rows are all done.

use std::path::Path;

use maud::{Markup, html};
use serde_json::{Value, json};

use super::files::{SUMMARY, TABLE};
use super::view::{INDENT, View};
use super::{grid, layout, scatter, specimens, verdict};
use crate::output::names::REPORT;
use crate::output::parts::Parts;
use crate::output::presented::{Asked, Presented};
use crate::output::run::input_groups;
use crate::output::screen::Screen;
use crate::output::text::{file_name, title};
use crate::output::{PROGRAM, Tone, page};
use crate::study::sweep::{Detail, Plan};
use crate::study::{Column, StudyError, SweepResult};

impl SweepResult {
    /// The columns of `sweep.csv`, each with its name.
    pub fn table(&self) -> Vec<(String, Column)> {
        layout::table(&self.study, self.runs()).columns()
    }

    /// The content of `sweep.json`, without its list of files. It holds the `failures` and `warnings`.
    pub fn summary(&self) -> Value {
        let view = self.view();
        let mut summary = json!({
            "format": 1,
            "program": PROGRAM,
            "case": self.study.source.as_ref().map(|path| path.to_string_lossy()),
            "title": self.study.case.title,
        });
        for part in [verdict::json(&self.findings.tally, &*view), view.json()] {
            if let (Some(summary), Value::Object(part)) = (summary.as_object_mut(), part) {
                summary.extend(part);
            }
        }
        summary
    }

    /// Writes what `--out` does into a folder: every file, or none.
    ///
    /// # Errors
    /// If a file cannot be written, or would replace one of the case's inputs.
    pub fn save(&self, folder: impl AsRef<Path>) -> Result<(), StudyError> {
        self.parts()
            .save(folder.as_ref(), &self.study.case.inputs)?;
        Ok(())
    }

    fn view(&self) -> Box<dyn View<'_> + '_> {
        let case = &self.study.case;
        match (&self.study.plan, &self.findings.detail) {
            (Plan::Sweep(sweep), Detail::Grid(found)) => {
                Box::new(grid::Shown { sweep, case, found })
            }
            (Plan::Specimens(specimens), Detail::Comparison(found)) => {
                Box::new(specimens::Shown { specimens, found })
            }
            (_, Detail::Scatter(scatter)) => Box::new(scatter::Shown {
                study: &self.study,
                scatter,
            }),
            _ => unreachable!("a study gives findings of its own kind"),
        }
    }

    fn source(&self) -> &Path {
        self.study.source.as_deref().unwrap_or(Path::new("case"))
    }

    fn title(&self) -> String {
        title(&self.study.case, self.source())
    }

    fn listed_failures(&self) -> Markup {
        let failures = self.failures();
        html! { @if !failures.is_empty() { ul { @for failure in failures { li { (page::text(failure)) } } } } }
    }

    fn page(&self, parts: &Parts) -> String {
        let ((tone, verdict, detail), view) = (self.verdict(), self.view());
        let body = html! {
            (page::banner(tone, &format!("{verdict}."), &detail))
            (self.listed_failures())
            (page::warnings(&self.warnings()))
            (view.sections(&parts.gallery(parts.plots())))
            (page::section("Inputs of one of the runs", &html! {
                div.flow { (input_groups(&self.study.case, self.source())) }
            }))
        };
        let subtitle = format!("{} · {}", view.headline(), file_name(self.source()));
        page::page(&self.title(), &subtitle, &body)
    }
}

impl Presented for SweepResult {
    fn parts(&self) -> Parts<'_> {
        let mut parts = Parts {
            main: "peak.svg",
            ..Parts::default()
        };
        parts.table(TABLE, || layout::table(&self.study, self.runs()));
        self.view().add_parts(&mut parts);
        parts.text(REPORT, |parts| self.page(parts));
        parts.summary(SUMMARY, |parts| {
            let (mut summary, mut files) = (self.summary(), parts.files());
            files.retain(|file| ![TABLE, SUMMARY].contains(file));
            files.push(TABLE);
            summary["files"] = files.into();
            summary
        });
        parts
    }

    fn summary(&self) -> Value {
        SweepResult::summary(self)
    }

    fn terminal(&self, screen: Screen, asked: Option<Asked>) -> Vec<String> {
        let (mut lines, view) = (screen.heading(&self.title()), self.view());
        lines.extend(screen.wrap(&view.headline()));
        lines.push(String::new());
        let (tone, verdict, detail) = self.verdict();
        let (verdict, results) = (
            screen.fact(tone, verdict, INDENT, &detail),
            view.terminal(screen),
        );
        lines.extend(match view.lead() {
            Some(_) => [verdict, results].join(&String::new()),
            None => [results, verdict].concat(),
        });
        let files = match asked.map(|asked| asked.out) {
            None => return lines,
            Some(Some(path)) => format!(
                "{} with every run, and {} with the plots",
                path.join(TABLE).display(),
                path.join(REPORT).display()
            ),
            Some(None) => "none; --out DIR writes every run, plots and a report".to_owned(),
        };
        lines.extend(screen.fact(Tone::Neutral, "Files", INDENT, &files));
        lines
    }

    fn verdict(&self) -> (Tone, &'static str, String) {
        let (tone, word, detail) = verdict::verdict(&self.findings.tally);
        match self.view().lead() {
            Some((own, lead)) => (
                if tone == Tone::Good { own } else { tone },
                word,
                format!("{lead} {detail}"),
            ),
            None => (tone, word, detail),
        }
    }

    fn brief(&self) -> (String, Markup) {
        let body = html! { p { (self.view().headline()) } (self.listed_failures()) };
        (self.title(), body)
    }

    fn warnings(&self) -> Vec<String> {
        verdict::warnings(&self.findings.tally, &*self.view())
    }

    fn failures(&self) -> Vec<String> {
        verdict::failures(&self.findings.tally, &*self.view())
    }
}
