//! What `validate` prints and writes.

mod report;

use serde_json::{Value, json};

use super::data::json_text;
use super::folder::{Folder, WriteError};
use super::screen::Screen;
use super::text::{count, number, relative};
use super::{PROGRAM, Tone};
use crate::analysis::Check;
use crate::analysis::names::PEAK_LOAD;
use crate::study::validation::{Finding, SOLVER, Validation};

pub(crate) const FILES: [&str; 4] = [
    "validation.json",
    "report.html",
    "convergence.svg",
    "tests.svg",
];

pub(crate) fn write(validation: &Validation, folder: &Folder) -> Result<(), WriteError> {
    let texts = [
        json_text(&json(validation)),
        report::page(validation),
        report::convergence(validation).svg().0 + "\n",
        report::tests(validation).svg().0 + "\n",
    ];
    let draft =
        |(name, text): (&str, String)| folder.draft(name, |out| out.write_all(text.as_bytes()));
    let drafts: Result<Vec<_>, _> = FILES.into_iter().zip(texts).map(draft).collect();
    folder.place(drafts?)
}

pub(crate) fn json(validation: &Validation) -> Value {
    let gather = |items: fn(&Finding) -> Vec<Value>| -> Vec<Value> {
        let named = |finding: &Finding| {
            let mut items = items(finding);
            items
                .iter_mut()
                .for_each(|item| item["entry"] = json!(finding.name));
            items
        };
        validation.0.iter().flat_map(named).collect()
    };
    json!({
        "format": 1,
        "program": PROGRAM,
        "passed": validation.passed(),
        "checks": gather(|finding| finding.comparisons.iter().map(|one| json!(one)).collect()),
        "convergence": gather(|finding| finding.convergence.iter().map(|one| json!(one)).collect()),
        "measurements": gather(|finding| finding.measurements.iter().map(|one| json!(one)).collect()),
    })
}

/// The tone, a word and a sentence.
fn verdict(validation: &Validation) -> (Tone, &'static str, String) {
    let checks = || validation.0.iter().flat_map(Finding::checks);
    let all = format!(
        "{} in {} entries",
        count(checks().count(), "comparison"),
        validation.0.len()
    );
    if validation.passed() {
        return (Tone::Good, "Passed", format!("All {all}."));
    }
    let failed = checks().filter(|check| !check.passed).count();
    (Tone::Bad, "FAILED", format!("{failed} of {all}."))
}

/// An entry's name, its number of comparisons, the error and tolerance of one (see [`KEY`]), and
/// the result.
fn row(finding: &Finding) -> [String; 5] {
    let share = |check: &&Check| match check.passed {
        true if check.model == SOLVER && check.quantity == PEAK_LOAD => 2.0,
        true => check.relative_error / check.tolerance.max(f64::MIN_POSITIVE),
        false => f64::INFINITY,
    };
    let closest = finding
        .checks()
        .max_by(|a, b| share(a).total_cmp(&share(b)));
    let show = |value: fn(&Check) -> f64| relative(closest.map_or(f64::NAN, value));
    [
        finding.name.clone(),
        finding.comparisons.len().to_string(),
        show(|check| check.relative_error),
        show(|check| check.tolerance),
        if finding.passed() { "passed" } else { "FAILED" }.to_owned(),
    ]
}

const HEADER: [&str; 5] = ["Entry", "Checks", "Error", "Allowed", "Result"];
const KEY: &str = "Each row shows the relative error of the solver's peak load, or else of the comparison that comes nearest to failing.";

pub(crate) fn terminal(
    validation: &Validation,
    screen: Screen,
    folder: Option<&Folder>,
) -> Vec<String> {
    let rows = validation.0.iter().map(row);
    let rows: Vec<_> = [HEADER.map(str::to_owned)]
        .into_iter()
        .chain(rows)
        .collect();
    let (tone, word, detail) = verdict(validation);
    let more = match folder {
        Some(folder) => format!(
            "All comparisons are in {}.",
            folder.path().join(FILES[1]).display()
        ),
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
pub(crate) fn failures(validation: &Validation) -> Vec<String> {
    let mut messages = Vec::new();
    for finding in &validation.0 {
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
    messages
}
