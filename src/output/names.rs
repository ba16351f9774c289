//! The names by which the files of an earlier command are known.

use serde_json::Value;

pub(crate) const REPORT: &str = "report.html";
pub(crate) const RUN_SUMMARY: &str = "summary.json";
pub(crate) const COMPARISON: &str = "comparison.svg";
pub(crate) const CONVERGENCE: &str = "convergence.svg";
pub(crate) const RANKING: &str = "compared-laws.svg";
pub(crate) const CRACKS: &str = "cracks.csv";
pub(crate) const DIRECT_LAW: &str = "direct-law.csv";

/// Of each kind of results, one file that no other kind has.
pub(crate) const MARKS: [&str; 8] = [
    "profiles.csv",
    COMPARISON,
    CRACKS,
    "sweep.csv",
    "find.json",
    "fit.json",
    "formulas.json",
    "validation.json",
];

/// How the names start of the files that only some results of a command have. No other file is ever
/// removed, whatever a summary lists.
const OPTIONAL: &str = "along- anchor capacity compared-laws convergence cornetti crack- curve dantino direct-law \
    effective-length exact fitted- gauges map mirzaei peak profile-plastic-strain ratios reference- \
    sensitivity series- statistics strain stress-strain test-prediction";

/// The plot of the reference with this index.
pub(crate) fn reference(index: usize) -> String {
    format!("reference-{}.svg", index + 1)
}

/// The case of one of the laws that a fit ranks.
pub(crate) fn ranked_case(law_type: &str) -> String {
    format!("fitted-{law_type}.toml")
}

/// The optional files that were written with a summary, which has those `present` beside it.
pub(crate) fn optional(summary: &Value, present: impl Iterator<Item = String>) -> Vec<String> {
    let items = |key: &str| summary[key].as_array().into_iter().flatten();
    let listed = items("files").chain(items("extra_plots"));
    let mut files = Vec::from_iter(listed.filter_map(Value::as_str).map(str::to_owned));
    // A run and a fit list no files, so theirs follow from what they report.
    if summary["files"].is_null() {
        files.extend((0..items("references").count()).map(reference));
        files.extend(
            summary["convergence"]
                .is_object()
                .then(|| CONVERGENCE.into()),
        );
        files.extend(items("ranking").next().map(|_| RANKING.into()));
        files.extend(items("ranking").filter_map(|it| it["law"].as_str().map(ranked_case)));
        let has = |kind: &str| items("residuals").any(|data| data["kind"] == kind);
        files.extend(has("strains").then(|| DIRECT_LAW.into()));
        for name in present {
            if name.starts_with("series-")
                && name.ends_with(".svg")
                && items("specimens").count() > 0
            {
                files.push(name);
            } else if let Some(stem) = name.strip_suffix("-residuals.svg")
                && has(stem.trim_end_matches(|c: char| c == '-' || c.is_ascii_digit()))
            {
                files.extend([format!("{stem}.svg"), name]);
            }
        }
    }
    files.retain(|name| is_optional(name));
    files
}

fn is_optional(name: &str) -> bool {
    let is_plain = |c: char| c.is_ascii_lowercase() || c.is_ascii_digit() || "-_".contains(c);
    matches!(name.split_once('.'), Some((stem, "svg" | "csv" | "toml")) if stem.chars().all(is_plain))
        && OPTIONAL.split(' ').any(|start| name.starts_with(start))
}
