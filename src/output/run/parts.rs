//! The files of one run.

use super::solved::Plot;
use super::{Run, View, convergence, extras, json, plots, references, report, sketch, tables, tie};
use crate::case::Case;
use crate::output::names::{self, CONVERGENCE, REPORT, RUN_SUMMARY};
use crate::output::parts::Parts;
use crate::output::table::Table;

type Tabulate = fn(&Run) -> Table;

const TABLES: [(&str, Tabulate); 4] = [
    ("curve.csv", |run| {
        tables::curve(&run.case, &run.response().points)
    }),
    ("test-record.csv", |run| {
        tables::curve(&run.case, &run.analysis.test_record)
    }),
    ("profiles.csv", |run| tables::profiles(run.response())),
    ("law.csv", |run| tables::law(&run.case)),
];

const PLOTS: [Plot; 4] = [
    ("curve.svg", |run| View::displacement(run).chart(run)),
    ("curve-detail.svg", |run| {
        View::displacement(run).detail(run).chart(run)
    }),
    ("curve-slip.svg", |run| {
        View::slip(run).detail(run).chart(run)
    }),
    ("law.svg", |run| plots::law(&run.case)),
];

const SKETCH: &str = "setup.svg";

pub(super) fn of(run: &Run) -> Parts<'_> {
    if let Some(tie) = run.tie() {
        return tie::files::parts(tie);
    }
    let (mut parts, problem) = (Parts::default(), &run.case.problem);
    for (file, make) in TABLES {
        parts.table(file, move || make(run));
    }
    for (file, draw) in PLOTS.into_iter().chain(extras::of_bond(problem)) {
        parts.chart(file, "", move || draw(run));
    }
    for (index, comparison) in run.analysis.comparisons.iter().enumerate() {
        let draw = || references::chart(comparison, problem, run.response());
        parts.chart(names::reference(index), "", draw);
    }
    if let Some(study) = &run.convergence {
        parts.chart(CONVERGENCE, "", || convergence::chart(study));
    }
    parts.text(SKETCH, |_| sketch::draw(problem).0 + "\n");
    parts.text(REPORT, |parts| report::page(run, parts));
    parts.summary(RUN_SUMMARY, |_| json::summary(run));
    parts
}

/// Their names, which are checked before the case is solved.
pub(super) fn files(case: &Case, convergence: bool) -> Vec<String> {
    if case.tie.is_some() {
        return tie::files::names();
    }
    let plots = PLOTS.into_iter().chain(extras::of_bond(&case.problem));
    let files = (TABLES
        .map(|table| table.0)
        .into_iter()
        .chain(plots.map(|plot| plot.0)))
    .chain(convergence.then_some(CONVERGENCE))
    .chain([SKETCH, REPORT, RUN_SUMMARY]);
    let references = (0..case.references.len()).map(names::reference);
    files.map(str::to_owned).chain(references).collect()
}
