//! The results in words, for the terminal and the report alike.

use super::facts::Fact;
use super::tie::words;
use super::{Run, member};
use crate::analysis::names::{PEAK_LOAD, SHOOTING};
use crate::case::Method;
use crate::law::Unloading;
use crate::model::stability::jumps;
use crate::model::{Ending, EventKind, FailureMode, Member, PlateEnd, Point, Response};
use crate::output::text::{count, number, relative};
use crate::output::units::quantity;

/// The table of events lists no more targets than this.
const MOST_TARGETS: usize = 8;
/// The JSON summary lists the maxima beyond these.
const MOST_MAXIMA: usize = 4;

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
    // Pure friction, a released strand and a pile in settling ground slide before any load.
    let is_threshold = |kind| matches!(kind, EventKind::ElasticLimit | EventKind::DebondingOnset);
    let slides = response.keeps_its_grip;
    named.retain(|event| !(slides && event.1 == 0 && is_threshold(event.0)));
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
    let problem = &run.case.problem;
    let name = (problem.variations.substrate_movement.as_ref())
        .map_or("Mismatch alone", |_| "Movement alone");
    (run.has_path() && problem.is_prestrained()).then_some(name)
}

pub(super) fn event_name(kind: EventKind, response: &Response) -> &'static str {
    match (kind, &response.ending) {
        (EventKind::ElasticLimit, _) => "Elastic limit",
        (EventKind::Peak, Ending::Stopped(_)) => "Peak so far",
        (EventKind::Peak, _) => "Peak",
        (EventKind::DebondingOnset, _) if response.keeps_its_grip => "Sliding onset",
        (EventKind::DebondingOnset, _) => "Debonding onset",
        (EventKind::SnapBack, _) => "Snap-back",
        (EventKind::Yield, _) => "Yield",
        (EventKind::Target, _) => "Target",
        (EventKind::End, Ending::Stopped(_)) => "Stopped",
        (EventKind::End, Ending::Ruptured) => "Rupture",
        (EventKind::End, Ending::DebondedByMismatch) => "Debonding by mismatch",
        (EventKind::End, _) => "End",
    }
}

/// The table of the main events, under its header. A long history keeps its first and last targets.
pub(super) fn key_states(run: &Run) -> Vec<[String; 4]> {
    if let Some(tie) = run.tie() {
        return words::key_states(tie);
    }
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
    let (load, slip) = (run.loads(), run.gauge("mm", |point| point.slip));
    let displacement = run.gauge("mm", |point| point.displacement);
    let rows = states.map(|(name, index)| {
        let p = response.points[index];
        [
            name,
            load.show(p.load),
            displacement.show(p.displacement),
            slip.show(p.slip),
        ]
    });
    let name = displacement_name(&run.case.problem.member);
    let header = ["State", "Load", name, "Slip"].map(str::to_owned);
    [header].into_iter().chain(rows).collect()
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
    if let Some(tie) = run.tie() {
        return words::behaviour(tie);
    }
    let response = run.response();
    let mut facts = Vec::new();
    if let Some(highest) = response.highest().filter(|point| point.load != 0.0) {
        let load = quantity(highest.load, "N") + carrier(run, highest);
        match response.peak() {
            None if response.capacity().is_some() => {}
            None => facts.push((
                "Load",
                format!("has no peak on this path, and reaches {load}"),
            )),
            Some(peak)
                if highest.load.abs()
                    > peak.load.abs() * (1.0 + 2.0 * run.case.settings.tolerance) =>
            {
                facts.push(("Load", format!("rises above its peak, to {load}")));
            }
            Some(_) => {}
        }
    }
    if response.maxima.len() > 1 {
        let loads = response.maxima.iter().take(MOST_MAXIMA);
        let loads = loads.map(|&index| quantity(response.points[index].load, "N"));
        let more = if response.maxima.len() > MOST_MAXIMA {
            ", ..."
        } else {
            ""
        };
        facts.push(("Maxima", loads.collect::<Vec<_>>().join(", ") + more));
    }
    facts.extend(member::facts(run).chain(symmetry(run)));
    facts.extend(run.has_path().then(|| ("Stability", stability(run))));
    let side = match response.debonding_end {
        Some(PlateEnd::Left) => Some("left"),
        Some(PlateEnd::Right) => Some("right"),
        Some(PlateEnd::Both) | None => None,
    };
    let side = side.filter(|_| response.symmetric_load.is_none());
    if let Some(side) =
        side.filter(|_| response.ending != Ending::Debonded || !run.analysis.caveats.is_empty())
    {
        facts.push(("Plate end", format!("the {side} one is critical")));
    }
    if let Some(stresses) = response.stresses {
        let range = |[least, greatest]: [f64; 2]| {
            // The force at a free end is zero only to the accuracy of the solution.
            let noise = 1e-5 * least.abs().max(greatest.abs());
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
        let substrate = match run.case.problem.substrate {
            Some(_) => format!("substrate {}, ", range(stresses.substrate)),
            None => String::new(),
        };
        let reinforcement = range(stresses.reinforcement);
        let bond = run.analysis.bond_stress.map(|bond| {
            let (size, x) = (quantity(bond.size, "MPa"), quantity(bond.x, "mm"));
            format!("bond up to {size} at x = {x}, ")
        });
        let bond = bond.unwrap_or_default();
        facts.push((
            "Stresses",
            format!("at {load}: {bond}{substrate}reinforcement {reinforcement}"),
        ));
    }
    facts
}

/// What imposed symmetry would give, if one end of a symmetric beam has run on alone.
pub(super) fn symmetry(run: &Run) -> Option<Fact> {
    let load = quantity(run.response().symmetric_load?, "N");
    let text =
        format!("one end runs on alone, as in a real beam; beam.symmetric = true gives {load}");
    Some(("Symmetry", text))
}

/// Where the path has no equilibrium that leads on.
pub(super) fn dynamic_jump(run: &Run) -> Option<Fact> {
    let response = run.response();
    let load = quantity(response.points.get(*response.leaps.first()?)?.load, "N");
    let text =
        format!("the curve leaps from {load}, by a dynamic jump, to where a test would land");
    Some(("Jump", text))
}

/// What lies behind the behaviour, for the report and `--verbose`.
pub(super) fn background(run: &Run) -> Vec<Fact> {
    if run.tie().is_some() {
        return Vec::new();
    }
    let (response, mut facts) = (run.response(), Vec::from_iter(dynamic_jump(run)));
    let unloading = run.case.problem.unloading;
    let rule = match unloading {
        Unloading::Reversible => "back along the law, as in the closed forms",
        Unloading::Damage => "along the secant to the origin",
        Unloading::Friction => "elastic, then sliding backwards",
    };
    let plastic = (response.event(EventKind::Yield)).map_or("", |_| "; plastic strain stays");
    facts.push((
        "Unloading",
        format!("{} ({rule}){plastic}", unloading.name()),
    ));
    facts
}

/// Why the load at the end of a rising path must not be read as a strength.
fn carrier(run: &Run, highest: Point) -> &'static str {
    let response = run.response();
    if response.ending == Ending::MaxStrain {
        return "; that is no strength: the reinforcement is taken to harden without limit";
    }
    if response.failure_mode != Some(FailureMode::Debonding)
        || response.points.last() != Some(&highest)
    {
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
            format!("snap-back: a test jumps from {from} to {to} at {at}{more}")
        }
        (true, _, None) => {
            "snap-back: a displacement-controlled test cannot follow the path".to_owned()
        }
        (false, true, _) => {
            "snap-through: the load falls, so only displacement control follows the path".to_owned()
        }
        (false, false, _)
            if matches!(
                response.ending,
                Ending::Debonded | Ending::Ruptured | Ending::Yielded
            ) =>
        {
            "no snap-back or snap-through".to_owned()
        }
        (false, false, _) => "no snap-back or snap-through so far".to_owned(),
    }
}

/// What the run could not check.
pub(super) fn unchecked(run: &Run) -> impl Iterator<Item = Fact> {
    let notes = run.analysis.unchecked.iter();
    notes.map(|note| ("Unchecked", note.clone()))
}

/// How the path was computed, and the evidence that needs no closed form.
pub(super) fn evidence(run: &Run) -> Vec<Fact> {
    if run.tie().is_some() {
        return vec![("Method", words::METHOD.to_owned())];
    }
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
    let is_shot = (run.analysis.own_checks().iter()).any(|check| check.model == SHOOTING);
    let source = match (&run.analysis.reference, is_shot) {
        (Some(_), _) => None,
        (None, true) => Some(
            "no closed form gives this path, so its states are checked by integrating the equation exactly (shooting)",
        ),
        (None, false) => Some(
            "no closed form gives this path, and it is not checked by shooting, so it rests on the error estimate and the energy balance",
        ),
    };
    facts.extend(source.map(|text| ("Evidence", text.to_owned())));
    if let Some(point) = reversible.filter(|_| is_shot || source.is_none()) {
        let (at, load) = (
            quantity(point.displacement, "mm"),
            quantity(point.load, "N"),
        );
        let what = match run.case.problem.unloading {
            Unloading::Reversible => "the reinforcement",
            _ if response.event(EventKind::Yield).is_some() => "the bond or the reinforcement",
            _ => "the bond",
        };
        facts.push((
            "Evidence",
            format!("exact solutions hold only until {what} first unloads, at {at} and {load}"),
        ));
    }
    if !run.analysis.not_checked.is_empty() {
        let quantities = run.analysis.not_checked.join(", ");
        facts.push((
            "Unchecked",
            format!("no exact solution reaches the {quantities}"),
        ));
    }
    facts
}

/// The checks that have passed, how far they reach and the estimated error, in one line.
pub(super) fn passed(run: &Run) -> Option<String> {
    let (analysis, response) = (&run.analysis, run.response());
    let passed = analysis.own_checks().iter().filter(|check| check.passed);
    let checks = count(Some(passed.count()).filter(|&count| count > 0)?, "check");
    if run.tie().is_some() {
        return Some(format!(
            "{checks} of single segments against finite differences"
        ));
    }
    let has_missed_peak = analysis.not_checked.iter().any(|it| it == PEAK_LOAD);
    let reach = match analysis.checked_to {
        None => "of the energy, with no exact solution to compare".to_owned(),
        Some(last) if last < response.reported_until => {
            let load = quantity(response.points[last].load, "N");
            let peak = if has_missed_peak {
                ", short of the peak"
            } else {
                ""
            };
            format!("that reach only to {load}{peak}")
        }
        Some(_) if has_missed_peak => "against exact solutions, but not of the peak".to_owned(),
        Some(_) => "against exact solutions and the energy balance".to_owned(),
    };
    Some(match response.error_estimate {
        0.0 => format!("{checks} {reach}"),
        error => format!("{checks} {reach}; estimated error {}", relative(error)),
    })
}
