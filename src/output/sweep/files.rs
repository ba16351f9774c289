//! The names of a study's files.

use crate::output::names::{self, REPORT};

pub(super) const TABLE: &str = "sweep.csv";
pub(super) const PARTIAL: &str = "sweep.partial.csv";
pub(super) const SUMMARY: &str = "sweep.json";
/// What only some studies write.
const OPTIONAL: [&str; 17] = [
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
    "crack-spacing.svg",
    "crack-width.svg",
    "capacity.svg",
    "sensitivity.svg",
];

/// The plot of the gap and the map of each of the first references.
pub(super) fn references() -> impl Iterator<Item = [String; 2]> {
    ((0..6).map(names::reference)).map(|gaps| [gaps.clone(), format!("map-{gaps}")])
}

/// Every file that a study may write, to be checked before it starts.
pub(crate) fn files() -> impl Iterator<Item = String> {
    let named = [TABLE, PARTIAL, REPORT, SUMMARY]
        .into_iter()
        .chain(OPTIONAL);
    named.map(str::to_owned).chain(references().flatten())
}
