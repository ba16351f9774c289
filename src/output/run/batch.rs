//! All the cases of one command.

use std::path::{Path, PathBuf};

use maud::Markup;
use serde_json::Value;

use super::comparison::{self, SHARED, subfolders, subfolders_of};
use super::{Run, findings, headline, json, parts, tables, terminal};
use crate::analysis::input_warnings;
use crate::case::Case;
use crate::output::Tone;
use crate::output::data::json_text;
use crate::output::names::{COMPARISON, REPORT, RUN_SUMMARY};
use crate::output::page::listing;
use crate::output::parts::{Content, Parts};
use crate::output::presented::{Asked, Presented};
use crate::output::screen::Screen;

/// The runs of one command, in the order given. There is at least one, and a program gets just one.
#[derive(Debug)]
pub(crate) struct Batch(pub Vec<Run>);

impl Batch {
    /// Every file that a run of these cases writes, relative to the `--out` folder.
    pub fn files(sources: &[PathBuf], cases: &[Case], convergence: bool) -> Vec<PathBuf> {
        let shared = SHARED.iter().filter(|_| sources.len() > 1);
        let subfolders = subfolders(sources.iter().map(PathBuf::as_path));
        let own = subfolders.iter().zip(cases).flat_map(|(folder, case)| {
            let names = parts::files(case, convergence).into_iter();
            names.map(move |name| Path::new(folder).join(name))
        });
        own.chain(shared.map(PathBuf::from)).collect()
    }

    /// The warnings about the cases' inputs, for the user to see before a wrong input costs time.
    pub fn input_warnings(sources: &[PathBuf], cases: &[Case]) -> Vec<String> {
        let sources = sources.iter().map(PathBuf::as_path);
        by_case(sources.zip(cases.iter().map(input_warnings)))
    }
}

impl Presented for Batch {
    fn parts(&self) -> Parts<'_> {
        if let [run] = &self.0[..] {
            return parts::of(run);
        }
        let mut all = Parts::default();
        for (run, subfolder) in self.0.iter().zip(subfolders_of(&self.0)) {
            all.add(subfolder, Content::Subfolder(Box::new(|| parts::of(run))));
        }
        all.chart(COMPARISON, "", || comparison::chart(&self.0));
        all.text(REPORT, |all| comparison::page(&self.0, all));
        // It outdates no files: each subfolder has a summary of its own.
        all.text(RUN_SUMMARY, |_| json_text(&self.summary()));
        all
    }

    fn verdict(&self) -> (Tone, &'static str, String) {
        headline::verdict(&self.0[0])
    }

    fn brief(&self) -> (String, Markup) {
        (
            self.0[0].title(),
            listing(&findings::key_states(&self.0[0])),
        )
    }

    fn warnings(&self) -> Vec<String> {
        self.0[0].analysis.warnings.clone()
    }

    /// The summary of one case, or an array for several.
    fn summary(&self) -> Value {
        match &self.0[..] {
            [run] => json::summary(run),
            runs => runs.iter().map(json::summary).collect(),
        }
    }

    /// The warnings that solving and writing add to [those of the inputs](Self::input_warnings).
    fn last_warnings(&self, asked: Asked) -> Vec<String> {
        by_case(self.0.iter().map(|run| {
            let shown = input_warnings(&run.case).len();
            let mut warnings = Vec::from_iter(run.analysis.warnings.iter().skip(shown).cloned());
            warnings.extend(tables::thinning_note(run.response()).filter(|_| asked.out.is_some()));
            (run.source.as_path(), warnings)
        }))
    }

    /// Why each unsound case is so.
    fn failures(&self) -> Vec<String> {
        by_case(self.0.iter().map(|run| {
            let failure = (!run.analysis.is_sound()).then(|| headline::verdict(run).2);
            (run.source.as_path(), Vec::from_iter(failure))
        }))
    }

    /// The summaries, a table that compares several, and where the files went.
    fn terminal(&self, screen: Screen, asked: Option<Asked>) -> Vec<String> {
        let verbose = asked.is_some_and(|asked| asked.verbose);
        let summaries = (self.0.iter()).map(|run| terminal::summary(run, screen, verbose));
        let rule = [String::new(), "─".repeat(screen.width), String::new()];
        let mut lines = Vec::from_iter(summaries).join(&rule[..]);
        if self.0.len() > 1 {
            lines.extend(rule);
            lines.extend(comparison::terminal(&self.0, screen));
            lines.push(String::new());
        }
        let fact = |screen: Screen, text: &str| {
            screen.fact(Tone::Neutral, "Files", terminal::INDENT, text)
        };
        lines.extend(match asked.map(|asked| asked.out) {
            None => Vec::new(),
            Some(Some(folder)) => {
                let report = folder.join(REPORT).display().to_string();
                // A path broken over two lines could not be copied or clicked.
                let width = screen.width.max(terminal::INDENT + report.len());
                fact(
                    Screen { width, ..screen },
                    &format!("{report} with its plots and tables"),
                )
            }
            Some(None) => fact(screen, "none; --out DIR writes a report, plots and tables"),
        });
        lines
    }
}

/// Each message, after the name of its case if there are several.
fn by_case<'a>(cases: impl ExactSizeIterator<Item = (&'a Path, Vec<String>)>) -> Vec<String> {
    let several = cases.len() > 1;
    let named = |(source, messages): (&'a Path, Vec<String>)| {
        messages.into_iter().map(move |message| match several {
            true => format!("{}: {message}", source.display()),
            false => message,
        })
    };
    cases.flat_map(named).collect()
}
