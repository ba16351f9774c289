//! The files of a tie's run.

use maud::html;

use super::plots;
use crate::model::{Point, TieState};
use crate::output::chart::Chart;
use crate::output::names::{CRACKS, REPORT, RUN_SUMMARY};
use crate::output::page::{self, Column, columns, section, text};
use crate::output::parts::Parts;
use crate::output::run::solved::Cracked;
use crate::output::run::{findings, json, report, tables};
use crate::output::table::{Table, row};
use crate::output::units::Gauge;

/// The report lists no more cracks than this.
const MOST_LISTED: usize = 30;

type Tabulate = fn(Cracked) -> Table;
type Draw = fn(Cracked) -> Chart;

const TABLES: [(&str, Tabulate); 5] = [
    ("curve.csv", |tie| {
        curve(tie, &tie.cracking.curve, &tie.run.response().points)
    }),
    ("test-record.csv", |tie| {
        curve(
            tie,
            &tie.cracking.test_record,
            &tie.run.analysis.test_record,
        )
    }),
    (CRACKS, |tie| {
        let rows = tie.cracking.cracks.iter();
        let rows = rows.map(|it| row![it.x, it.load, it.width, it.strength, it.load_after]);
        Table::under("x_mm,load_N,width_mm,strength_MPa,load_after_N", rows)
    }),
    ("matrix-stress.csv", |tie| {
        let states = tie.cracking.matrix_stress.iter();
        let rows =
            states.flat_map(|(load, points)| points.iter().map(|it| row![*load, it.0, it.1]));
        Table::under("load_N,x_mm,stress_MPa", rows)
    }),
    ("law.csv", |tie| tables::law(&tie.run.case)),
];

const PLOTS: [(&str, &str, Draw); 6] = [
    (
        "curve.svg",
        "Strain counts from the reinforcement without stress.",
        |tie| plots::curve(tie, None),
    ),
    ("curve-detail.svg", "", |tie| {
        plots::curve(tie, plots::detail(tie))
    }),
    ("cracks.svg", "", plots::pattern),
    (
        "matrix-stress.svg",
        "Just before a crack forms, and at the end.",
        plots::matrix_stress,
    ),
    (
        "crack-width.svg",
        "At the surface a crack is wider.",
        plots::widths,
    ),
    ("law.svg", "", |tie| {
        crate::output::run::plots::law(&tie.run.case)
    }),
];

pub(in crate::output::run) fn names() -> Vec<String> {
    let (tables, plots) = (TABLES.map(|it| it.0), PLOTS.map(|it| it.0));
    let files = tables.into_iter().chain(plots).chain([REPORT, RUN_SUMMARY]);
    files.map(str::to_owned).collect()
}

pub(in crate::output::run) fn parts(tie: Cracked<'_>) -> Parts<'_> {
    let mut parts = Parts::default();
    for (file, make) in TABLES {
        parts.table(file, move || make(tie));
    }
    for (file, remark, draw) in PLOTS {
        parts.chart(file, remark, move || draw(tie));
    }
    parts.text(REPORT, move |parts| report(tie, parts));
    parts.summary(RUN_SUMMARY, move |_| json::summary(tie.run));
    parts
}

fn curve<'a>(tie: Cracked<'a>, states: &'a [TieState], points: &'a [Point]) -> Table<'a> {
    let Table {
        mut header, rows, ..
    } = tables::curve(&tie.run.case, points);
    header.extend(["strain", "cracks", "largest_width_mm"].map(str::to_owned));
    let more =
        move |state: &TieState| row![tie.strain(&state.point), state.cracks, state.largest_width];
    Table::new(
        header,
        rows.zip(states)
            .map(move |(row, state)| [row, more(state)].concat()),
    )
}

fn report(tie: Cracked, parts: &Parts) -> String {
    let (run, cracks) = (tie.run, &tie.cracking.cracks);
    let words = html! { (page::listing(&findings::key_states(run))) (report::sentences(findings::behaviour(run))) };
    let mut results = vec![parts.figure("curve.svg"), words];
    results.extend(plots::detail(tie).map(|_| parts.figure("curve-detail.svg")));
    let (load, width) = (
        run.loads(),
        Gauge::new("mm", cracks.iter().map(|it| it.width)),
    );
    let place = Gauge::new("mm", [tie.tie.length]);
    let rows = cracks.iter().zip(1..=MOST_LISTED).map(|(crack, number)| {
        let after = crack
            .load_after
            .map_or("none".to_owned(), |it| load.show(it));
        [
            number.to_string(),
            place.show(crack.x),
            load.show(crack.load),
            after,
            width.show(crack.width),
        ]
        .map(text)
    });
    let header = ["Crack", "x", "Load", "Drops to", "Width at the end"].map(Column::Number);
    let list = html! {
        (page::table(&header, rows))
        @if cracks.len() > MOST_LISTED { p { (CRACKS) " lists all " (cracks.len()) "." } }
    };
    let figures =
        ["cracks.svg", "matrix-stress.svg", "crack-width.svg"].map(|file| parts.figure(file));
    let body = html! {
        (section("Results", &columns(results)))
        @if !cracks.is_empty() { (section("Cracks", &columns(figures.into_iter().chain([list])))) }
        (section("Inputs as understood", &html! { div.flow { (parts.figure("law.svg")) (report::input_groups(&run.case, &run.source)) } }))
    };
    report::around(run, &body)
}
