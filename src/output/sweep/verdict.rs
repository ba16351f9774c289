//! How the runs of a study ended, in words.

use serde_json::{Value, json};

use super::view::View;
use crate::output::Tone;
use crate::output::text::{count, relative, sentence};
use crate::study::sweep::{Messages, Status, Tally};

fn lines(messages: &Messages, view: &dyn View, column: &str) -> Vec<String> {
    let lines = messages.kinds.iter().map(|message| {
        let line = format!("{}: {}", view.label(message.run), message.text);
        match message.count - 1 {
            0 => line,
            more => format!("{line}; likewise in {}", count(more, "more run")),
        }
    });
    let others = (messages.others > 0)
        .then(|| format!("{} more: see the rows' `{column}`", messages.others));
    lines.chain(others).collect()
}

/// Why runs are not sound.
pub(super) fn failures(tally: &Tally, view: &dyn View) -> Vec<String> {
    lines(&tally.failures, view, "reason")
}

pub(super) fn warnings(tally: &Tally, view: &dyn View) -> Vec<String> {
    [
        tally.remarks.clone(),
        lines(&tally.warnings, view, "warnings"),
    ]
    .concat()
}

/// The tone, a word and a few sentences.
pub(super) fn verdict(tally: &Tally) -> (Tone, &'static str, String) {
    let mut detail = count(tally.runs(), "run");
    if tally.count(Status::Complete) < tally.runs() {
        let statuses = Status::ALL
            .into_iter()
            .filter(|&status| tally.count(status) > 0);
        let part = |status| format!("{} {}", tally.count(status), Status::name(status));
        detail += &format!(": {}", statuses.map(part).collect::<Vec<_>>().join(", "));
    }
    let of_runs = (tally.guesses.kinds.iter()).map(|guess| match guess.count == tally.runs() {
        true => guess.text.clone(),
        false => format!("in {} {}", count(guess.count, "run"), guess.text),
    });
    let guesses: Vec<String> = tally.table_guesses.iter().cloned().chain(of_runs).collect();
    if !guesses.is_empty() {
        detail += &format!(", but {}", guesses.join(", and "));
    }
    detail.push('.');
    if tally.count(Status::Partial) > 0 {
        detail += " A partial run lacks an input of the solver, and has only the models' loads.";
    }
    if !tally.is_sound() {
        detail += " Only complete runs enter plots and the solver's statistics.";
    }
    if tally.exceeded > 0 {
        let runs = count(tally.exceeded, "run");
        detail += &format!(" In {runs} a layer passes its strength before the reported load.");
    }
    if tally.yielded > 0 {
        let runs = count(tally.yielded, "run");
        detail += &format!(" In {runs} the reinforcement yields by the reported load.");
    }
    for reference in &tally.references {
        let (name, runs) = (
            sentence(&reference.name),
            count(reference.holds + reference.fails, "run"),
        );
        detail += &format!(" {name} holds in {} of {runs}.", reference.holds);
    }
    // A run without a mesh has no estimate.
    if let Some(error) = tally.error_estimate.filter(|it| *it > 0.0).map(relative) {
        detail += &format!(" The largest estimated error of a complete run is {error}.");
    }
    detail += &match tally.checks_passed {
        Some(0) | None => " No cross-check has confirmed them.".to_owned(),
        Some(passed) if tally.unchecked > 0 => {
            let (passed, runs) = (count(passed, "cross-check"), count(tally.unchecked, "run"));
            format!(" {passed} passed, but {runs} had none.")
        }
        Some(passed) => format!(" {} passed.", count(passed, "cross-check")),
    };
    let misses: usize = tally
        .references
        .iter()
        .map(|reference| reference.fails)
        .sum();
    match (tally.is_sound(), tally.exceeded + misses + guesses.len()) {
        (true, 0) => (Tone::Good, "Complete", detail),
        (true, _) => (Tone::Caution, "Complete", detail),
        (false, _) => (Tone::Bad, "INCOMPLETE", detail),
    }
}

pub(super) fn json(tally: &Tally, view: &dyn View) -> Value {
    let mut json = json!({
        "status": if tally.is_sound() { "complete" } else { "incomplete" },
        "runs": tally.runs(),
    });
    for status in Status::ALL {
        json[status.name()] = tally.count(status).into();
    }
    json["exceeded"] = tally.exceeded.into();
    json["yielded"] = tally.yielded.into();
    json["error_estimate"] = tally.error_estimate.into();
    json["checks_passed"] = tally.checks_passed.into();
    json["unchecked"] = tally.unchecked.into();
    json["references"] = (tally.references.iter())
        .map(|it| json!({ "name": it.name, "holds": it.holds, "fails": it.fails, "largest_gap": it.largest_gap }))
        .collect();
    json["failures"] = failures(tally, view).into();
    json["warnings"] = warnings(tally, view).into();
    json
}
