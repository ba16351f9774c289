//! The first line of a summary, which must be safe to act on by itself.

use super::tie::words;
use super::{Run, member};
use crate::analysis::{Caveat, guess_clauses, tie_caveats};
use crate::law::{BarFailure, Law};
use crate::model::{
    Concrete, Ending, EventKind, FailureMode, Layer, Member, PlateEnd, Point, Response,
};
use crate::output::Tone;
use crate::output::text::{count, number, relative, shorten};
use crate::output::units::quantity;

/// Whether the results can be relied on: the tone, a word, and a sentence.
pub(super) fn verdict(run: &Run) -> (Tone, &'static str, String) {
    let response = run.response();
    let caveats = caveats(run);
    let mut text = match &caveats[..] {
        [] => format!("{}.", outcome(run)),
        _ => format!("{}, but {}.", brief_outcome(run), caveats.join(", and ")),
    };
    if !response.is_complete() {
        let text = format!("{text} The results cover only the part that was traced.");
        return (Tone::Bad, "STOPPED", text);
    }
    let failed = run
        .analysis
        .own_checks()
        .iter()
        .filter(|check| !check.passed);
    if let failed @ 1.. = failed.count() {
        let failed = count(failed, "check");
        let text = format!("{failed} failed, so do not rely on these results. {text}");
        return (Tone::Bad, "IN DOUBT", text);
    }
    let coarse = response.error_estimate > run.case.settings.tolerance;
    if coarse {
        let error = relative(response.error_estimate);
        text += &format!(" The estimated error, {error}, is above the tolerance.");
    }
    let mut missed = (run.analysis.comparisons.iter()).filter(|it| !it.check.passed);
    if let Some(first) = missed.next() {
        let who = match missed.count() {
            0 => format!("\"{}\" does", shorten(&first.check.model, 40)),
            more => format!("{} of your references do", more + 1),
        };
        let text = format!("{who} not agree with the computed result. {text}");
        return (Tone::Bad, "DIFFERS", text);
    }
    let plain = caveats.is_empty() && !coarse;
    (
        if plain { Tone::Good } else { Tone::Caution },
        "Complete",
        text,
    )
}

fn load(point: Point) -> String {
    quantity(point.load, "N")
}

/// The load at yield, if that comes before the reported result and is not that result itself.
pub(super) fn earlier_yield(response: &Response) -> Option<f64> {
    let is_result = |first: &f64| {
        response.failure_mode == Some(FailureMode::Yield)
            && (response.capacity()).is_some_and(|last| last.load.abs() <= 1.001 * first.abs())
    };
    response.yield_load.filter(|first| !is_result(first))
}

/// A clause to follow the reported load.
fn after_yield(run: &Run) -> String {
    let response = run.response();
    let what = match run.case.problem.reinforcement.proof_stress() {
        Some(_) => "0.2 % yield",
        None if response.failure_mode == Some(FailureMode::Yield) => "first yield",
        None => "yield",
    };
    match earlier_yield(response) {
        None => String::new(),
        Some(0.0) => format!(", after {what} under the mismatch alone"),
        Some(first) => format!(", after {what} at {}", quantity(first, "N")),
    }
}

/// How the bond fails: as a noun, and as a verb that starts a sentence.
pub(super) fn failure_words(run: &Run) -> (&'static str, &'static str) {
    let splits = |law: &Law| law.bar_failure() == Some(BarFailure::Splitting);
    match run.response().keeps_its_grip {
        true => ("sliding", "Slides"),
        false if run.case.problem.laws().all(splits) => ("splitting", "Splits"),
        false => ("debonding", "Debonds"),
    }
}

/// Where a plate starts to come off.
fn place(response: &Response) -> &'static str {
    match response.debonding_end {
        _ if response.symmetric_load.is_some() => " from one end, which runs on alone",
        None => "",
        Some(PlateEnd::Left) => " from the left end of the plate",
        Some(PlateEnd::Right) => " from the right end of the plate",
        Some(PlateEnd::Both) => " from both ends of the plate",
    }
}

/// The peak and how the path ends.
fn outcome(run: &Run) -> String {
    if let Some(tie) = run.tie() {
        return words::outcome(tie, &after_yield(run));
    }
    let response = run.response();
    let last = response.points.last().copied().unwrap_or_default();
    let (yielded, (failure, fails)) = (after_yield(run), failure_words(run));
    let peak = match (response.peak(), response.capacity()) {
        (Some(_), Some(capacity)) => format!("Peak load {}{yielded}. ", load(capacity)),
        (Some(peak), None) if run.case.problem.member.is_anchored() => format!(
            "The anchor outlasts a first peak of {}{yielded}. ",
            load(peak)
        ),
        (Some(peak), None) => format!("The load passes a first peak of {}{yielded}. ", load(peak)),
        (None, Some(capacity)) => format!(
            "Carries {} at a target, and less when loaded again{yielded}. ",
            load(capacity)
        ),
        (None, None) => String::new(),
    };
    // Without a peak, yield is told at the end.
    let then = if peak.is_empty() {
        yielded.as_str()
    } else {
        ""
    };
    match (&response.ending, response.failure_mode) {
        (Ending::Stopped(reason), _) => {
            format!("The path is not complete: {}", reason.trim_end_matches('.'))
        }
        (Ending::DebondedByMismatch, _) => {
            "The mismatch strain alone debonds it, before any load".to_owned()
        }
        (_, Some(FailureMode::Rupture)) => {
            let at = load(response.capacity().unwrap_or(last));
            format!("Fails by rupture of the reinforcement at {at}{yielded}")
        }
        (_, Some(FailureMode::Yield)) => {
            let at = load(response.capacity().unwrap_or(last));
            let rest = match response.ending {
                Ending::HistoryDone => ", and flows on to the last target",
                _ => "",
            };
            format!("Fails by yielding of the reinforcement at {at}{yielded}{rest}")
        }
        (Ending::Debonded, _) if response.pull_out_work().is_some() => {
            let work = response.pull_out_work().map(member::work);
            format!(
                "{peak}{fails} and pulls out, with a work of {}",
                work.unwrap_or_default()
            )
        }
        (Ending::Debonded | Ending::Ruptured | Ending::Yielded, _) => {
            let place = place(response);
            // Without a peak this is the load to quote.
            let start = response
                .event(EventKind::DebondingOnset)
                .filter(|_| peak.is_empty());
            let start = start.map(|point| format!(", starting at {}", load(point)));
            format!(
                "{peak}Fails by {failure}{place}{}{then}",
                start.unwrap_or_default()
            )
        }
        (Ending::MaxLoad, _) => format!("{peak}Ends at solver.max_load, {}{then}", load(last)),
        (Ending::MaxSlip, _) if run.case.problem.laws().any(Law::is_unbounded) => format!(
            "{peak}A linear law without peak_stress never fails. Shown up to {}{then}",
            load(last)
        ),
        (Ending::MaxSlip, _) => {
            format!("{peak}Ends at solver.max_slip, under {}{then}", load(last))
        }
        (Ending::MaxStrain, _) => {
            let at = (response.yield_load).map(|first| format!(" at {}", quantity(first, "N")));
            format!(
                "{peak}The reinforcement yields{} and does not debond",
                at.unwrap_or_default()
            )
        }
        (Ending::HistoryDone, _) => format!("{peak}Reaches the last target of the history{then}"),
    }
}

/// The outcome in so few words that a caveat still fits on the first line.
fn brief_outcome(run: &Run) -> String {
    let response = run.response();
    let (onset, yielded) = (response.event(EventKind::DebondingOnset), after_yield(run));
    let (failure, fails) = failure_words(run);
    let one_end = response.symmetric_load.map_or("", |_| " from one end");
    match (
        response.failure_mode,
        response.capacity().or(response.peak()),
        onset,
    ) {
        _ if response.ending == Ending::DebondedByMismatch || run.tie().is_some() => outcome(run),
        (Some(FailureMode::Rupture), Some(capacity), _) => {
            format!("Ruptures at {}{yielded}", load(capacity))
        }
        (Some(FailureMode::Yield), Some(capacity), _) => {
            format!("Fails by yield at {}{yielded}", load(capacity))
        }
        (Some(FailureMode::Debonding), Some(peak), _) => {
            format!("{fails}{one_end} at {}{yielded}", load(peak))
        }
        (Some(FailureMode::Debonding), None, Some(onset)) => {
            format!(
                "Fails by {failure}{one_end}, starting at {}{yielded}",
                load(onset)
            )
        }
        _ => outcome(run),
    }
}

/// What stands against the outcome. Of the strengths that are passed, the lowest is enough.
fn caveats(run: &Run) -> Vec<String> {
    let (case, response) = (&run.case, run.response());
    let clause = |(place, caveat): (usize, &Caveat)| match *caveat {
        Caveat::Exceeded(exceeded, cracks) => (place == 0).then(|| {
            let at = quantity(exceeded.load, "N");
            if cracks {
                format!("the concrete cracks at {at}")
            } else {
                format!("the {} passes its strength at {at}", exceeded.layer.name())
            }
        }),
        Caveat::Healing(Some(peak)) => Some(format!(
            "bond that does not heal peaks at {}",
            quantity(peak, "N")
        )),
        Caveat::Healing(None) => Some("that relies on bond that heals".to_owned()),
        Caveat::LargeDeflection(share) => Some(format!(
            "the deflection reaches {} % of the span",
            number(100.0 * share, 3)
        )),
        Caveat::AnchorPulls(_) => {
            Some("the anchor is taken to resist both ways: set joint.anchor.one_way".to_owned())
        }
        Caveat::OneEnd(load) => Some(format!("one end alone goes at {}", quantity(load, "N"))),
        Caveat::LargeSlip(share) => Some(format!(
            "the slip reaches {} % of the bonded length",
            number(100.0 * share, 3)
        )),
    };
    let listed = run.analysis.caveats.iter().enumerate();
    let mut clauses = guess_clauses(case, response);
    if let Some(tie) = run.tie() {
        let own = tie_caveats(case, response, tie.cracking);
        clauses.extend(own.into_iter().map(|(clause, _)| clause.to_owned()));
        return clauses;
    }
    clauses.extend(listed.filter_map(clause));
    if let Some(load) = response.yield_in_bending {
        clauses.push(format!(
            "the plate yields in bending at {}",
            quantity(load, "N")
        ));
    }
    clauses.extend(anchor_caveat(run));
    if response.ending == Ending::MaxStrain {
        let curve = case.problem.reinforcement.plastic_curve().ok().flatten();
        clauses.push(match curve.and_then(|curve| curve.flat_end()) {
            Some(_) => "it flows without limit: give hardening and a strength".to_owned(),
            None => "it hardens without limit: give reinforcement.strength".to_owned(),
        });
    }
    let unknown = case.problem.strength(Layer::Substrate).is_none();
    if matches!(case.problem.member, Member::Beam(_))
        && unknown
        && case.concrete != Concrete::default()
    {
        clauses.push("the concrete may crack long before".to_owned());
    }
    clauses
}

/// What the anchors do, where the reported load does not tell.
fn anchor_caveat(run: &Run) -> Option<String> {
    let (member, response) = (&run.case.problem.member, run.response());
    let is_beam = matches!(member, Member::Beam(_));
    let fate = member::anchor_fate(run);
    let outlasts = response.capacity().is_none();
    // A plate that breaks may have lost an anchor long before. A joint's capacity allows for that.
    let matters = outlasts || (is_beam && response.failure_mode != Some(FailureMode::Debonding));
    match response.anchor_limit {
        Some(limit) => matters.then(|| {
            let at = member::about(limit.load);
            match (is_beam, response.peak()) {
                (true, Some(peak)) if peak.load.abs() < limit.load.abs() => {
                    format!("the anchors carry more, until one {fate} at {at}")
                }
                (true, _) => format!("an anchor {fate} at {at}"),
                (false, _) => format!("the anchor {fate} at {at}"),
            }
        }),
        None if response.ending != Ending::Debonded || !member.is_anchored() => None,
        None if !is_beam && member.anchor_curve().is_some() => None,
        None => Some(
            match (is_beam, outlasts) {
                (true, true) => "the anchors hold and carry more",
                (true, false) => "the anchors hold",
                (false, true) => "the anchor holds and carries more",
                (false, false) => "the anchor holds",
            }
            .to_owned(),
        ),
    }
}
