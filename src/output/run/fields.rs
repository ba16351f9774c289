//! The charts of slip, bond stress and strain along the bond.

use super::Run;
use super::findings::{named_events, start_name};
use super::plots::MOST_CURVES;
use crate::model::{At, Ending, EventKind, Measure, Point, Profile, Response};
use crate::output::chart::{Axis, Chart, Style};
use crate::output::drawing::{Field, along_bond};
use crate::output::text::sentence;
use crate::output::units::quantity;

impl Field {
    /// An empty chart with room for these states.
    pub fn axes<'a>(self, run: &Run, profiles: impl IntoIterator<Item = &'a Profile>) -> Chart {
        let problem = &run.case.problem;
        let [from, to] = problem.bond();
        let values = profiles
            .into_iter()
            .flat_map(|profile| (self.values)(profile));
        let [least, greatest] = values.fold([0.0, 0.0], |[a, b], &v| [v.min(a), v.max(b)]);
        Chart::new(
            format!("{} along the {}", self.name, self.place),
            along_bond(&problem.member).including(from).including(to),
            Axis::new(self.name, self.unit)
                .including(least)
                .including(greatest),
        )
    }

    /// The field at the key states.
    pub fn chart(self, run: &Run) -> Chart {
        let states = key_profiles(run).into_iter().enumerate();
        states.fold(self.axes(run, []), |chart, (index, (label, profile))| {
            chart.series(label, Style::nth_line(index), self.points(profile))
        })
    }
}

/// As in `the peak` or `a slip of 0.5 mm`.
pub(super) fn state_name(at: At) -> String {
    let value = |measure: Measure, value: f64| match (measure, quantity(value, measure.unit())) {
        (Measure::Load, load) => load,
        (_, size) => format!("a {} of {size}", measure.name().replace('_', " ")),
    };
    let event = |kind: EventKind| match kind {
        EventKind::Yield => "first yield".to_owned(),
        EventKind::SnapBack => "the snap-back".to_owned(),
        _ => format!("the {}", kind.name().replace('_', " ")),
    };
    match at {
        At::Event(kind) => event(kind),
        At::Value(measure, size) => value(measure, size),
        At::After(kind, measure, size) => format!("{} after {}", value(measure, size), event(kind)),
    }
}

pub(super) fn is_named_by_load(at: At) -> bool {
    matches!(
        at,
        At::Value(Measure::Load, _) | At::After(_, Measure::Load, _)
    )
}

/// The profiles of `solver.profiles_at` that the path has, labelled.
fn asked_profiles(run: &Run) -> Vec<(String, &Profile)> {
    let (response, loads) = (run.response(), run.loads());
    let labelled = |&at: &At| {
        let point = at.point(response).ok()?;
        let mut label = format!("At {}", state_name(at));
        if !is_named_by_load(at) {
            label += &format!(" ({})", loads.show(response.points[point].load));
        }
        Some((
            label,
            response.profiles.iter().find(|it| it.point == point)?,
        ))
    };
    run.case
        .settings
        .profiles_at
        .iter()
        .filter_map(labelled)
        .collect()
}

/// The profiles that are asked for, or else those at the events, labelled; events at one state share a curve.
fn key_profiles(run: &Run) -> Vec<(String, &Profile)> {
    let asked_for = asked_profiles(run);
    if !asked_for.is_empty() {
        return asked_for;
    }
    let response = run.response();
    let load = run.loads();
    let labelled = |name: String, profile: &Profile| {
        format!(
            "{name} ({})",
            load.show(response.points[profile.point].load)
        )
    };
    let events = key_events(response);
    let mut states = Vec::new();
    for together in events.chunk_by(|a, b| is_same(&response.points[a.1], &response.points[b.1])) {
        if let Some(profile) = response.profiles.iter().find(|p| p.point == together[0].1) {
            let names: Vec<&str> = together.iter().map(|event| event.2.as_str()).collect();
            states.push((labelled(join_names(&names), profile), profile));
        }
    }
    if let (Some(name), Some(start)) = (start_name(run), response.profiles.first())
        && start.point == 0
    {
        states.insert(0, (name.to_owned(), start));
    // A law with no elastic limit would otherwise show nothing of the way up.
    } else if let (None, Some((_, first))) =
        (response.event(EventKind::ElasticLimit), states.first())
    {
        let load_of = |profile: &Profile| response.points[profile.point].load;
        let mut before = response
            .profiles
            .iter()
            .take_while(|p| p.point < first.point);
        if let Some(profile) = before.find(|p| load_of(p) > 0.5 * load_of(first)) {
            states.insert(0, (labelled("Loading".to_owned(), profile), profile));
        }
    }
    states
}

/// The events that one chart can hold: the first targets, and no end state that dwarfs the others.
fn key_events(response: &Response) -> Vec<(EventKind, usize, String)> {
    let mut events = named_events(response);
    let others = events
        .iter()
        .filter(|event| event.0 != EventKind::Target)
        .count();
    let mut targets = 0;
    events.retain(|event| {
        targets += usize::from(event.0 == EventKind::Target);
        event.0 != EventKind::Target || others + targets <= MOST_CURVES
    });
    if let [earlier @ .., (EventKind::End, end, _)] = &events[..] {
        let slip = |index: usize| response.points[index].slip.abs();
        let dwarfs = earlier.iter().all(|event| slip(*end) > 5.0 * slip(event.1));
        if dwarfs && response.ending == Ending::Debonded && earlier.len() > 1 {
            events.pop();
        }
    }
    events
}

/// Whether two states could not be told apart in a chart.
fn is_same(a: &Point, b: &Point) -> bool {
    let near = |a: f64, b: f64| (a - b).abs() <= 1e-3 * a.abs().max(b.abs());
    near(a.load, b.load)
        && near(a.slip, b.slip)
        && (a.far_slip - b.far_slip).abs() <= 1e-3 * a.slip.abs()
}

/// Several events as one label: `Peak, snap-back`.
pub(super) fn join_names(names: &[&str]) -> String {
    sentence(&names.join(", ").to_lowercase())
}
