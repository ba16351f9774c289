//! The outcome of the validation suite in words, for the terminal and the report alike.

use crate::analysis::Check;
use crate::analysis::names::PEAK_LOAD;
use crate::output::Tone;
use crate::output::text::{count, relative};
use crate::study::validation::{Finding, SOLVER, Validation};

/// The tone, a word and a sentence.
pub(super) fn verdict(validation: &Validation) -> (Tone, &'static str, String) {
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
pub(super) fn row(finding: &Finding) -> [String; 5] {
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

pub(super) const HEADER: [&str; 5] = ["Entry", "Checks", "Error", "Allowed", "Result"];
pub(super) const KEY: &str = "Each row shows the relative error of the solver's peak load, or else of the comparison that comes nearest to failing.";
