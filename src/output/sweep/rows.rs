//! The rows of `sweep.csv` and of `--json`, which hold the same cells.

use serde_json::Value;

use crate::case::varied::Level;
use crate::model::{EventKind, Point};
use crate::output::text::plain;
use crate::study::sweep::{Measure, Run};

/// The events that have columns.
pub(super) const EVENTS: [EventKind; 3] = [
    EventKind::Peak,
    EventKind::ElasticLimit,
    EventKind::DebondingOnset,
];

/// A quantity of a state: its name, unit, kind and value.
pub(super) type Quantity = (&'static str, &'static str, Measure, fn(&Point) -> f64);

pub(super) const QUANTITIES: [Quantity; 3] = [
    ("load", "N", Measure::Load, |point| point.load),
    ("displacement", "mm", Measure::Displacement, |point| {
        point.displacement
    }),
    ("slip", "mm", Measure::Slip, |point| point.slip),
];

const OTHERS: [&str; 10] = [
    "highest_load_N",
    "snap_back",
    "snap_through",
    "ending",
    "cells",
    "steps",
    "error_estimate",
    "checks_passed",
    "reason",
    "warnings",
];

/// The headings of [`outcome_cells`].
pub(super) fn outcome_header() -> impl Iterator<Item = String> {
    let states = EVENTS.into_iter().flat_map(|event| {
        QUANTITIES.map(|(name, unit, ..)| format!("{}_{name}_{unit}", event.name()))
    });
    (["status".to_owned()].into_iter())
        .chain(states)
        .chain(OTHERS.map(str::to_owned))
}

pub(super) fn outcome_cells(run: &Run) -> impl Iterator<Item = Value> {
    let path = run.path.as_ref();
    let states = EVENTS.into_iter().flat_map(|kind| {
        let point = run.event(kind);
        QUANTITIES.map(|(.., value)| Value::from(point.as_ref().map(value)))
    });
    let warnings = (!run.warnings.is_empty()).then(|| run.warnings.join(" | "));
    let others: [Value; OTHERS.len()] = [
        path.and_then(|path| path.highest_load).into(),
        path.map(|path| path.snap_back).into(),
        path.map(|path| path.snap_through).into(),
        path.map(|path| path.ending).into(),
        path.map(|path| path.cells).into(),
        path.map(|path| path.steps).into(),
        path.map(|path| path.error_estimate).into(),
        path.map(|path| path.checks_passed).into(),
        run.reason.as_deref().map(plain).into(),
        warnings.as_deref().map(plain).into(),
    ];
    ([run.status.name().into()].into_iter())
        .chain(states)
        .chain(others)
}

/// The headings of [`last_cells`].
pub(super) const LAST: [&str; 8] = [
    "capacity_N",
    "failure_mode",
    "exceeded_layer",
    "exceeded_load_N",
    "yield_load_N",
    "yield_displacement_mm",
    "yield_slip_mm",
    "pull_out_work_Nmm",
];

pub(super) fn last_cells(run: &Run) -> [Value; LAST.len()] {
    let first_yield = run.event(EventKind::Yield);
    [
        run.capacity.into(),
        run.failure_mode.map(|mode| mode.name()).into(),
        run.exceeded.map(|first| first.layer.name()).into(),
        run.exceeded.map(|first| first.load).into(),
        first_yield.map(|point| point.load).into(),
        first_yield.map(|point| point.displacement).into(),
        first_yield.map(|point| point.slip).into(),
        run.path.as_ref().and_then(|path| path.pull_out_work).into(),
    ]
}

/// The headings of [`crack_cells`], which only ties have.
pub(super) const CRACKS: [&str; 5] = [
    "cracks",
    "first_crack_load_N",
    "mean_spacing_mm",
    "largest_width_mm",
    "end_strain",
];

pub(super) fn crack_cells(run: &Run) -> [Value; CRACKS.len()] {
    run.cracks.map_or_else(Default::default, |it| {
        [
            it.count.into(),
            it.first_load.into(),
            it.mean_spacing.into(),
            it.largest_width.into(),
            it.strain.into(),
        ]
    })
}

/// The columns that may be empty throughout, and do not hold numbers.
pub(super) const FLAGS: [&str; 2] = ["snap_back", "snap_through"];
pub(super) const TEXTS: [&str; 6] = [
    "ending",
    "reason",
    "warnings",
    "out_of_range",
    "failure_mode",
    "exceeded_layer",
];

pub(super) fn level_cell(level: &Level) -> Value {
    match level {
        Level::Number(number) => (*number).into(),
        Level::Text(text) => plain(text).into(),
    }
}

/// A name for a column, in lower-case words joined by underscores.
pub(super) fn slug(text: &str) -> String {
    let words = text.split(|c: char| !c.is_alphanumeric());
    let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
    words.join("_").to_lowercase()
}

/// The cells under their headings.
pub(super) fn object(header: &[String], cells: Vec<Value>) -> Value {
    Value::Object(header.iter().map(|name| plain(name)).zip(cells).collect())
}
