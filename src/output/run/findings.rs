//! The results in words, for the terminal and the report alike.

use super::Run;
use super::stability::jumps;
use crate::case::Method;
use crate::law::Unloading;
use crate::model::{Ending, EventKind, Member, PlateEnd, Point, Response};
use crate::output::Tone;
use crate::output::text::{count, number, relative};
use crate::output::units::quantity;

/// A name and what there is to say under it.
pub(super) type Fact = (&'static str, String);

/// The table of events lists no more targets than this.
const MOST_TARGETS: usize = 8;

/// Whether the results can be relied on: the tone, a word, and a sentence.
pub(super) fn verdict(run: &Run) -> (Tone, &'static str, String) {
    let response = run.response();
    let failed = run
        .analysis
        .checks
        .iter()
        .filter(|check| !check.passed)
        .count();
    let load = quantity(response.points.last().map_or(0.0, |point| point.load), "N");
    let ending = match &response.ending {
        Ending::Stopped(reason) => {
            let reason = reason.trim_end_matches('.');
            let text = format!(
                "The path is not complete: {reason}. The results cover only the part that was traced."
            );
            return (Tone::Bad, "STOPPED", text);
        }
        Ending::Debonded => debonding(run),
        Ending::DebondedByMismatch => {
            "The mismatch strain alone debonds it, before any load.".to_owned()
        }
        Ending::Ruptured => format!("Fails by rupture of the reinforcement at {load}."),
        Ending::MaxLoad => format!("Ends at solver.max_load, {load}."),
        Ending::MaxSlip => format!("Ends at solver.max_slip, under {load}."),
        Ending::HistoryDone => "Reaches the last target of the history.".to_owned(),
    };
    if failed > 0 {
        let text = format!(
            "{} failed, so do not rely on these results. {ending}",
            count(failed, "check")
        );
        return (Tone::Bad, "IN DOUBT", text);
    }
    let peak = response
        .peak()
        .map(|peak| format!("Peak load {}. ", quantity(peak.load, "N")));
    let text = peak.unwrap_or_default() + &ending;
    if response.error_estimate > run.case.settings.tolerance {
        let error = relative(response.error_estimate);
        let text = format!("{text} The estimated error, {error}, is above the tolerance.");
        return (Tone::Caution, "Complete", text);
    }
    (Tone::Good, "Complete", text)
}

fn debonding(run: &Run) -> String {
    let response = run.response();
    let place = match response.debonding_end {
        None => "",
        Some(PlateEnd::Left) => " from the left end of the plate",
        Some(PlateEnd::Right) => " from the right end of the plate",
        Some(PlateEnd::Both) => " from both ends of the plate, taken to go together",
    };
    // Without a peak this is the load to quote.
    let start = onset(response).filter(|_| response.peak().is_none());
    let start = start.map(|point| format!(", starting at {}", quantity(point.load, "N")));
    format!("Fails by debonding{place}{}.", start.unwrap_or_default())
}

/// The state at which debonding starts.
pub(super) fn onset(response: &Response) -> Option<Point> {
    response.event(EventKind::DebondingOnset)
}

/// Each event with its index and its state.
pub(super) fn events(response: &Response) -> impl Iterator<Item = (EventKind, usize, Point)> {
    let events = response.events.iter();
    events.filter_map(|event| Some((event.kind, event.point, *response.points.get(event.point)?)))
}

/// Each event with its index and a name; targets are numbered.
pub(super) fn named_events(response: &Response) -> Vec<(EventKind, usize, String)> {
    let mut targets = 0;
    let name = |(kind, index, _)| {
        targets += usize::from(kind == EventKind::Target);
        match kind {
            EventKind::Target => (kind, index, format!("Target {targets}")),
            _ => (kind, index, event_name(kind, response).to_owned()),
        }
    };
    let mut named: Vec<_> = events(response).map(name).collect();
    if response.ending == Ending::DebondedByMismatch {
        named.retain(|event| event.0 == EventKind::End);
    }
    // The end of a history is its last target.
    if let [
        ..,
        (kind @ EventKind::Target, target, name),
        (EventKind::End, end, _),
    ] = &mut named[..]
        && target == end
        && response.ending == Ending::HistoryDone
    {
        *kind = EventKind::End;
        *name += ", end";
        named.pop();
    }
    named
}

/// The name of the first state, if a mismatch strain has already made the bond slip in it.
pub(super) fn start_name(run: &Run) -> Option<&'static str> {
    (run.has_path() && run.case.problem.reinforcement.mismatch_strain != 0.0)
        .then_some("Mismatch alone")
}

pub(super) fn event_name(kind: EventKind, response: &Response) -> &'static str {
    match (kind, &response.ending) {
        (EventKind::ElasticLimit, _) => "Elastic limit",
        (EventKind::Peak, Ending::Stopped(_)) => "Peak so far",
        (EventKind::Peak, _) => "Peak",
        (EventKind::DebondingOnset, _) => "Debonding onset",
        (EventKind::SnapBack, _) => "Snap-back",
        (EventKind::Target, _) => "Target",
        (EventKind::End, Ending::Stopped(_)) => "Stopped",
        (EventKind::End, Ending::Ruptured) => "Rupture",
        (EventKind::End, Ending::DebondedByMismatch) => "Debonding by mismatch",
        (EventKind::End, _) => "End",
    }
}

/// The events worth a row of a table, by name. A long history keeps its first and last targets.
pub(super) fn key_states(run: &Run) -> Vec<(String, Point)> {
    let response = run.response();
    let events = named_events(response);
    let last = events
        .iter()
        .rposition(|event| matches!(event.0, EventKind::Target));
    let last = last.filter(|_| response.ending != Ending::HistoryDone);
    let mut seen = 0;
    let listed = events.into_iter().enumerate().filter(|(place, event)| {
        seen += usize::from(event.0 == EventKind::Target);
        event.0 != EventKind::Target || seen < MOST_TARGETS || Some(*place) == last
    });
    let start = start_name(run).map(|name| (name.to_owned(), 0));
    let states = start
        .into_iter()
        .chain(listed.map(|(_, (_, index, name))| (name, index)));
    states
        .map(|(name, index)| (name, response.points[index]))
        .collect()
}

/// The first state of greatest load.
pub(super) fn highest(response: &Response) -> Option<Point> {
    response
        .points
        .iter()
        .copied()
        .rev()
        .max_by(|a, b| a.load.total_cmp(&b.load))
}

/// What the displacement is called.
pub(super) fn displacement_name(member: &Member) -> &'static str {
    match member {
        Member::Joint(_) => "Displacement",
        Member::Beam(_) => "Deflection",
    }
}

/// How the member behaves.
pub(super) fn behaviour(run: &Run) -> Vec<Fact> {
    let response = run.response();
    let mut facts = Vec::new();
    if let Some(highest) = highest(response).filter(|point| point.load > 0.0) {
        let load = quantity(highest.load, "N") + carrier(run, highest);
        match response.peak() {
            None => facts.push((
                "Load",
                format!("has no peak on this path, and reaches {load}"),
            )),
            Some(peak) if highest.load > peak.load * (1.0 + 2.0 * run.case.settings.tolerance) => {
                facts.push(("Load", format!("rises above its peak, to {load}")));
            }
            Some(_) => {}
        }
    }
    facts.extend(run.has_path().then(|| ("Stability", stability(run))));
    let side = match response.debonding_end {
        Some(PlateEnd::Left) => Some("left"),
        Some(PlateEnd::Right) => Some("right"),
        Some(PlateEnd::Both) | None => None,
    };
    if let Some(side) = side.filter(|_| response.ending != Ending::Debonded) {
        facts.push(("Plate end", format!("the {side} one is critical")));
    }
    if let Some(stresses) = response.stresses {
        let range = |[least, greatest]: [f64; 2]| {
            let noise = 1e-9 * least.abs().max(greatest.abs());
            let show = |stress: f64| if stress.abs() < noise { 0.0 } else { stress };
            format!(
                "{} to {}",
                number(show(least), 4),
                quantity(show(greatest), "MPa")
            )
        };
        let load = quantity(
            response
                .points
                .get(stresses.point)
                .map_or(f64::NAN, |p| p.load),
            "N",
        );
        let load = if response.ending == Ending::DebondedByMismatch {
            "the onset of debonding".to_owned()
        } else {
            load
        };
        let (substrate, reinforcement) = (range(stresses.substrate), range(stresses.reinforcement));
        facts.push((
            "Stresses",
            format!(
                "at {load}, tension positive: substrate {substrate}, reinforcement {reinforcement}"
            ),
        ));
    }
    let unloading = run.case.problem.unloading;
    let rule = match unloading {
        Unloading::Reversible => "back along the law, as in the closed forms",
        Unloading::Damage => "along the secant to the origin",
        Unloading::Friction => "elastic, then sliding backwards",
    };
    facts.push(("Unloading", format!("{} ({rule})", unloading.name())));
    facts
}

/// Why the load at the end of a rising path must not be read as a strength.
fn carrier(run: &Run, highest: Point) -> &'static str {
    let response = run.response();
    if response.ending != Ending::Debonded || response.points.last() != Some(&highest) {
        return "";
    }
    match &run.case.problem.member {
        Member::Beam(_) => "; that is no strength: the beam is taken to stay elastic",
        Member::Joint(joint) if joint.anchor.is_some() => {
            "; that is no strength: the anchor is taken to hold"
        }
        Member::Joint(_) => "",
    }
}

fn stability(run: &Run) -> String {
    let response = run.response();
    let all = || jumps(&run.analysis.test_record);
    let drop = |[from, to]: &[Point; 2]| (from.load - to.load).abs();
    let largest = all().max_by(|a, b| drop(a).total_cmp(&drop(b)));
    match (response.snap_back, response.snap_through, largest) {
        (true, _, Some([from, to])) => {
            let load = run.loads();
            let (at, from, to) = (
                quantity(from.displacement, "mm"),
                load.show(from.load),
                load.show(to.load),
            );
            let more = match all().count() {
                1 => String::new(),
                jumps => format!(", the largest of {jumps} jumps"),
            };
            format!(
                "snap-back: under displacement control the load jumps from {from} to {to} at {at}{more}"
            )
        }
        (true, _, None) => {
            "snap-back: a displacement-controlled test cannot follow the path".to_owned()
        }
        (false, true, _) => "snap-through: the load falls, so only displacement control follows the path; no snap-back".to_owned(),
        (false, false, _) if matches!(response.ending, Ending::Debonded | Ending::Ruptured) => "no snap-back or snap-through".to_owned(),
        (false, false, _) => "no snap-back or snap-through so far".to_owned(),
    }
}

/// How the path was computed, and the evidence that needs no closed form.
pub(super) fn evidence(run: &Run) -> Vec<Fact> {
    let response = run.response();
    let error = relative(response.error_estimate);
    if run.case.method == Method::Exact {
        let sampled = response.error_estimate > 0.0;
        let error = if sampled {
            format!("; estimated error {error}")
        } else {
            String::new()
        };
        return vec![("Method", format!("exact solution, with no mesh{error}"))];
    }
    let (cells, steps) = (count(response.cells, "cell"), count(response.steps, "step"));
    let mut facts = vec![("Mesh", format!("{cells}, {steps}; estimated error {error}"))];
    if let Some(energy) = response.energy.filter(|_| run.has_path()) {
        facts.push((
            "Energy",
            format!(
                "work and energy differ by at most {} of the work",
                relative(energy.relative_error)
            ),
        ));
    }
    let reversible = response
        .reversible_until
        .and_then(|index| response.points.get(index));
    match (&run.analysis.reference, reversible) {
        (None, _) => facts.push(("Evidence", "no closed form gives this path, so it rests on the error estimate and the energy balance".to_owned())),
        (Some(_), Some(point)) => {
            let (at, load) = (quantity(point.displacement, "mm"), quantity(point.load, "N"));
            facts.push(("Evidence", format!("closed forms hold only until the bond first unloads, at {at} and {load}")));
        }
        (Some(_), None) => {}
    }
    facts
}
