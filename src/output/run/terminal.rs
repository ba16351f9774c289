//! The summary of one case in the terminal.

use std::iter::{once, repeat};

use super::facts::Fact;
use super::tie;
use super::{Run, View, convergence, findings, headline, inputs, law, references};
use crate::analysis::Check;
use crate::output::Tone;
use crate::output::page::compared;
use crate::output::screen::{Screen, beside};
use crate::output::text::{count, in_one_line, relative};

/// The width of the names of facts.
pub(super) const INDENT: usize = 11;
/// A narrower terminal gets the curve below the summary.
const SIDE_BY_SIDE: usize = 78;
/// The summary of a sound run is meant to take no more lines, so that it fits a screen with the one on files.
const ONE_SCREEN: usize = 23;
/// The least and the most lines of the curve.
const CURVE_LINES: [usize; 2] = [9, 15];
/// Of those, its axis and labels take these.
const AXIS_LINES: usize = 4;
/// Beyond these the summary points to the report.
const MOST_FAILURES: usize = 6;

pub(super) fn summary(run: &Run, screen: Screen, verbose: bool) -> Vec<String> {
    let (tone, verdict, detail) = headline::verdict(run);
    let mut lines = screen.heading(&run.title());
    lines.extend(screen.wrap(&inputs::subtitle(&run.case)));
    lines.push(String::new());
    lines.extend(screen.fact(tone, verdict, INDENT, &detail));
    lines.push(String::new());

    let mut rest: Vec<String> = facts(findings::behaviour(run), screen).collect();
    let results = rest.len();
    rest.extend(match verbose {
        true => in_full(run, screen),
        false => in_brief(run, screen),
    });
    rest.extend(failures(run, screen, verbose));
    for comparison in &run.analysis.comparisons {
        let (tone, word) = references::result(comparison);
        rest.extend(screen.fact(tone, word, INDENT, &references::line(comparison)));
    }
    if let Some(study) = &run.convergence {
        rest.extend(convergence::terminal(study, screen, INDENT));
    }
    rest.extend(facts(findings::unchecked(run).collect(), screen));

    // The law only repeats the input, so it is the first to go.
    if verbose || lines.len() + CURVE_LINES[0] + rest.len() < ONE_SCREEN {
        let law = vec![("Law", law::outline(&run.case.problem.law))];
        rest.splice(results..results, facts(law, screen));
    }
    let room = match verbose {
        true => CURVE_LINES[1],
        false => ONE_SCREEN.saturating_sub(lines.len() + rest.len()),
    };
    lines.extend(states_and_curve(run, screen, room));
    lines.extend(rest);
    lines
}

/// The table of states and the curve, in about so many lines.
fn states_and_curve(run: &Run, screen: Screen, room: usize) -> Vec<String> {
    let wide = screen.width >= SIDE_BY_SIDE && run.has_path();
    let left = if wide { screen.within(44) } else { screen };
    let states = findings::key_states(run);
    let mut table = left.table(&Vec::from_iter(states.iter().map(|row| &row[..3])));
    let rows = room.max(table.len()).clamp(CURVE_LINES[0], CURVE_LINES[1]) - AXIS_LINES;
    if wide {
        let curve = curve(run, screen.width - left.width - 3, rows);
        return beside(&table, left.width + 3, &curve);
    }
    table.push(String::new());
    if run.has_path() {
        table.extend(curve(run, screen.width, rows));
    }
    table
}

/// One line each for the data and the checks.
fn in_brief(run: &Run, screen: Screen) -> Vec<String> {
    let input = in_one_line(&run.case.notes, screen.width.saturating_sub(INDENT));
    let input = Vec::from_iter(input.map(|text| ("Input", text)));
    let mut lines: Vec<String> = facts(input, screen).collect();
    if let Some(text) = findings::passed(run) {
        lines.extend(screen.fact(Tone::Good, "Passed", INDENT, &text));
    }
    lines
}

/// Every step of reading the data, and every check that has passed.
fn in_full(run: &Run, screen: Screen) -> Vec<String> {
    let mut all = findings::background(run);
    let notes = run.case.notes.iter().zip(once("Input").chain(repeat("")));
    all.extend(notes.map(|(note, name)| (name, note.clone())));
    // Among the checks the energy balance has a line of its own.
    let is_listed = |fact: &Fact| fact.0 == "Energy" && !run.analysis.checks.is_empty();
    all.extend(
        findings::evidence(run)
            .into_iter()
            .filter(|it| !is_listed(it)),
    );
    if let estimates @ 1.. = run.analysis.estimates.len() {
        let text = format!(
            "{} from formulas (not checks): `shearlag formulas` and the report list them",
            count(estimates, "value")
        );
        all.push(("Estimates", text));
    }
    let passed = run.analysis.own_checks().iter().filter(|it| it.passed);
    let passed =
        passed.flat_map(|check| screen.fact(Tone::Good, "Passed", INDENT, &described(check)));
    facts(all, screen).chain(passed).collect()
}

/// The path in dots, with a key at its top right where there is room.
fn curve(run: &Run, columns: usize, rows: usize) -> Vec<String> {
    let view = View::overview(run);
    let (chart, is_cut, is_dotted) = match run.tie() {
        Some(tie) => (
            tie::plots::record(tie),
            tie::plots::detail(tie).is_some(),
            false,
        ),
        None => (view.path(run), view.is_cut(), run.response().snap_back),
    };
    let mut lines = chart.braille(columns, rows);
    let keys = [(is_cut, "first part"), (is_dotted, "dots: unstable")];
    let keys: Vec<&str> = keys.iter().filter(|key| key.0).map(|key| key.1).collect();
    if let Some(top) = lines.first_mut() {
        let room = columns.saturating_sub(top.chars().count());
        let mut choices = (1..=keys.len()).rev().map(|count| keys[..count].join("; "));
        if let Some(key) = choices.find(|key| key.len() < room) {
            *top += &format!("{key:>room$}");
        }
    }
    lines
}

fn facts(facts: Vec<Fact>, screen: Screen) -> impl Iterator<Item = String> {
    facts
        .into_iter()
        .flat_map(move |(name, text)| screen.fact(Tone::Neutral, name, INDENT, &text))
}

/// One line for each failed check.
fn failures(run: &Run, screen: Screen, verbose: bool) -> Vec<String> {
    let failed = run.analysis.own_checks().iter().filter(|it| !it.passed);
    let mut lines: Vec<String> = failed.map(described).collect();
    if lines.len() > MOST_FAILURES && !verbose {
        let more = lines.drain(MOST_FAILURES - 1..).count();
        lines.push(format!("{more} more: see --verbose"));
    }
    let shown = |text: &String| screen.fact(Tone::Bad, "FAILED", INDENT, text);
    lines.iter().flat_map(shown).collect()
}

fn described(check: &Check) -> String {
    let values =
        compared(check).map(|[reference, computed]| format!(" {computed} against {reference}"));
    let (error, allowed) = (relative(check.relative_error), relative(check.tolerance));
    let (model, quantity, values) = (&check.model, &check.quantity, values.unwrap_or_default());
    format!("{model}: {quantity}{values}, error {error}, allowed {allowed}")
}
