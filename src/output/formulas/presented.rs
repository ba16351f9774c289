//! The parts of a case's formulas.

use std::path::PathBuf;
use std::sync::OnceLock;

use maud::{Markup, html};
use serde_json::{Value, json};

use super::terminal::{groups, shown, terminal};
use super::{plots, report, tables};
use crate::analysis::{Formulas, ModelCurve, model_curves};
use crate::case::Case;
use crate::output::names::REPORT;
use crate::output::parts::Parts;
use crate::output::presented::{Asked, Presented};
use crate::output::screen::Screen;
use crate::output::text::count;
use crate::output::{PROGRAM, Tone, page};

const SUMMARY: &str = "formulas.json";

pub(crate) struct Sheet {
    source: PathBuf,
    case: Case,
    found: Formulas,
    /// Dearer than the values, and not always wanted.
    curves: OnceLock<Vec<ModelCurve>>,
}

impl Sheet {
    pub fn new(source: PathBuf, case: Case, found: Formulas) -> Self {
        Self {
            source,
            case,
            found,
            curves: OnceLock::new(),
        }
    }

    fn curves(&self) -> &[ModelCurve] {
        // Only an invalid case has no curves, and that has no values either.
        (self.curves).get_or_init(|| model_curves(&self.case).unwrap_or_default())
    }

    fn title(&self) -> String {
        (self.case.title.clone()).unwrap_or_else(|| self.source.display().to_string())
    }
}

impl Presented for Sheet {
    fn parts(&self) -> Parts<'_> {
        let (mut parts, curves) = (Parts::default(), self.curves());
        parts.table("curves.csv", || tables::curves(curves));
        parts.table("fields.csv", || tables::fields(curves));
        parts.table("laws.csv", || tables::laws(&self.case, curves));
        let groups = plots::groups(&self.case, curves, &mut parts);
        parts.text(REPORT, move |parts| {
            report::page(&self.source, &self.case, &self.found, &groups, parts)
        });
        parts.summary(SUMMARY, |parts| {
            let mut summary = self.summary();
            summary["files"] = parts.files().into();
            summary
        });
        parts
    }

    fn summary(&self) -> Value {
        let found = &self.found;
        json!({
            "format": 1,
            "program": PROGRAM,
            "title": self.case.title,
            "closed_forms": found.closed_forms,
            "estimates": found.estimates,
            "laws": found.laws,
            "missing": found.missing,
            "notes": found.notes,
            "warnings": found.warnings,
        })
    }

    fn terminal(&self, screen: Screen, asked: Option<Asked>) -> Vec<String> {
        let report = asked.and_then(|asked| Some(asked.out?.join(REPORT)));
        terminal(&self.title(), &self.found, report.as_deref(), screen)
    }

    fn verdict(&self) -> (Tone, &'static str, String) {
        let exact = count(self.found.closed_forms.len(), "exact value");
        let estimates = count(self.found.estimates.len(), "estimate");
        let detail = format!("{exact} and {estimates}, without the solver.");
        (Tone::Neutral, "Formulas", detail)
    }

    fn brief(&self) -> (String, Markup) {
        let body = html! {
            @for (heading, values) in groups(&self.found) {
                @if !values.is_empty() { details { summary { (heading) } (page::values(values, shown)) } }
            }
        };
        (self.title(), body)
    }

    fn warnings(&self) -> Vec<String> {
        self.found.warnings.clone()
    }
}
