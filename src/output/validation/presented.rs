//! The parts of the validation suite's results.

use serde_json::{Value, json};

use super::findings::{HEADER, KEY, row, verdict};
use super::report::{self, TESTS};
use crate::output::names::{CONVERGENCE, REPORT};
use crate::output::parts::Parts;
use crate::output::presented::{Asked, Presented};
use crate::output::screen::Screen;
use crate::output::text::{number, relative};
use crate::output::{PROGRAM, Tone};
use crate::study::validation::{Finding, Validation};

const SUMMARY: &str = "validation.json";
pub(crate) const FILES: [&str; 4] = [SUMMARY, REPORT, CONVERGENCE, TESTS];

impl Presented for Validation {
    fn parts(&self) -> Parts<'_> {
        let mut parts = Parts::default();
        let remark = "Each peak is compared with its closed form.";
        parts.chart(CONVERGENCE, remark, || report::convergence(self));
        let remark = "PBO bundles in mortar, predicted with the paper's law CML 1.";
        parts.chart(TESTS, remark, || report::tests(self));
        parts.text(REPORT, |parts| report::page(self, parts));
        parts.summary(SUMMARY, |_| self.summary());
        parts
    }

    fn verdict(&self) -> (Tone, &'static str, String) {
        verdict(self)
    }

    fn summary(&self) -> Value {
        let gather = |items: fn(&Finding) -> Vec<Value>| -> Vec<Value> {
            let named = |finding: &Finding| {
                let mut items = items(finding);
                items
                    .iter_mut()
                    .for_each(|item| item["entry"] = json!(finding.name));
                items
            };
            self.0.iter().flat_map(named).collect()
        };
        json!({
            "format": 1,
            "program": PROGRAM,
            "passed": self.passed(),
            "checks": gather(|finding| finding.comparisons.iter().map(|one| json!(one)).collect()),
            "convergence": gather(|finding| finding.convergence.iter().map(|one| json!(one)).collect()),
            "measurements": gather(|finding| finding.measurements.iter().map(|one| json!(one)).collect()),
        })
    }

    fn terminal(&self, screen: Screen, asked: Option<Asked>) -> Vec<String> {
        let rows = self.0.iter().map(row);
        let rows: Vec<_> = [HEADER.map(str::to_owned)]
            .into_iter()
            .chain(rows)
            .collect();
        let (tone, word, detail) = verdict(self);
        let more = match asked.and_then(|asked| asked.out) {
            Some(folder) => format!("All comparisons are in {}.", folder.join(REPORT).display()),
            None => "For all comparisons, add --out DIR or --json.".to_owned(),
        };
        [
            screen.table(&rows),
            vec![String::new()],
            screen.wrap(&format!("{KEY} {more}")),
            screen.fact(tone, word, word.len() + 2, &detail),
        ]
        .concat()
    }

    /// One message for each comparison that failed.
    fn failures(&self) -> Vec<String> {
        let mut messages = Vec::new();
        for finding in &self.0 {
            for failed in finding.comparisons.iter().filter(|one| !one.check.passed) {
                let check = &failed.check;
                messages.push(format!(
                    "{}: {}: {} is {} against {} ({}); error {}, allowed {}",
                    finding.name,
                    check.model,
                    check.quantity,
                    number(check.numerical, 9),
                    number(check.reference, 9),
                    failed.source,
                    relative(check.relative_error),
                    relative(check.tolerance),
                ));
            }
        }
        if messages.is_empty() && !self.passed() {
            messages.push("an entry compares nothing".to_owned());
        }
        messages
    }
}
