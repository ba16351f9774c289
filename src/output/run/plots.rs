//! The charts of a run.

use super::findings::{displacement_name, event_name, events, highest, named_events};
use super::inputs::zone_kind;
use super::{Run, stability};
use crate::case::Case;
use crate::law::Law;
use crate::model::{EventKind, Member, Point, Profile};
use crate::output::chart::{Axis, Chart, Colour, Dash, GAP, Marker, Style, Xy};
use crate::output::text::{number, sentence};
use crate::output::units::{self, quantity};

/// More curves than this make one chart unreadable.
const MOST_CURVES: usize = 6;

pub(super) fn load_axis() -> Axis {
    Axis::new("Load", "N").including(0.0)
}

/// The path alone, its unstable part dashed.
fn path(run: &Run, title: String, axis: Axis, x: fn(&Point) -> f64) -> Chart {
    let response = run.response();
    let unstable = stability::unstable_steps(response, run.case.problem.history.as_ref());
    let mut parts = [Vec::new(), Vec::new()];
    let mut start = 0;
    for steps in unstable.chunk_by(|a, b| a == b) {
        let points = response.points[start..=start + steps.len()].iter();
        parts[usize::from(steps[0])].extend(points.map(|p| (x(p), p.load)).chain([GAP]));
        start += steps.len();
    }
    let [stable, unstable] = parts;
    let name = if response.is_complete() {
        "Equilibrium path"
    } else {
        "Equilibrium path (incomplete)"
    };
    Chart::new(title, axis.including(0.0), load_axis())
        .series(name, Style::line(Colour::BLUE, Dash::Solid), stable)
        .series(
            "Unstable (snap-back)",
            Style::line(Colour::BLUE, Dash::Dashed),
            unstable,
        )
}

/// Load against displacement with nothing laid over it.
pub(super) fn bare_curve(run: &Run) -> Chart {
    let member = &run.case.problem.member;
    let name = displacement_name(member);
    let label = match member {
        Member::Joint(joint) if joint.free_length > 0.0 => "Grip displacement",
        Member::Joint(_) => name,
        Member::Beam(_) => "Mid-span deflection",
    };
    let title = format!("Load against {}", name.to_lowercase());
    path(run, title, Axis::new(label, "mm"), |point| {
        point.displacement
    })
}

/// Load against displacement, with the test's jumps, the closed form and the events.
pub(super) fn curve(run: &Run) -> Chart {
    let jumps = stability::jumps(&run.analysis.test_record).flat_map(|[from, to]| {
        [
            (from.displacement, from.load),
            (to.displacement, to.load),
            GAP,
        ]
    });
    let style = Style::line(Colour::BLACK, Dash::Dotted).width(1.3);
    let chart = bare_curve(run).series("Jump under displacement control", style, jumps);
    annotate(chart, run, |point| point.displacement)
}

/// Load against slip, with the closed form and the events.
pub(super) fn curve_slip(run: &Run) -> Chart {
    let label = match run.case.problem.member {
        Member::Joint(_) => "Slip at the loaded end",
        Member::Beam(_) => "Slip at the plate end",
    };
    let chart = path(
        run,
        "Load against slip".to_owned(),
        Axis::new(label, "mm"),
        |point| point.slip,
    );
    annotate(chart, run, |point| point.slip)
}

fn annotate(mut chart: Chart, run: &Run, x: fn(&Point) -> f64) -> Chart {
    let response = run.response();
    if let Some(reference) = &run.analysis.reference {
        let points = reference.points.iter().map(|point| (x(point), point.load));
        chart = chart.series(&reference.model, Style::beads(Colour::RED), points);
    }
    for (kind, marker, size) in [
        (EventKind::ElasticLimit, Marker::Square, 4.5),
        (EventKind::Peak, Marker::Triangle, 4.0),
        (EventKind::DebondingOnset, Marker::Diamond, 5.5),
        (EventKind::SnapBack, Marker::Cross, 5.0),
        (EventKind::Target, Marker::Ring, 5.0),
        (EventKind::End, Marker::Disc, 2.5),
    ] {
        let points = events(response)
            .filter(|event| event.0 == kind)
            .map(|(.., p)| (x(&p), p.load));
        chart = chart.series(
            event_name(kind, response),
            Style::markers(Colour::BLACK, marker, size),
            points,
        );
    }
    chart
}

/// The law, with those of the zones.
pub(super) fn law(case: &Case) -> Chart {
    let problem = &case.problem;
    let bonded = problem.zones.iter().filter(|zone| zone.stress_factor > 0.0);
    let mut laws: Vec<(String, &Law, f64)> = bonded
        .take(MOST_CURVES - 1)
        .map(|zone| {
            let label = format!(
                "{} to {} mm: {}",
                number(zone.from, 4),
                number(zone.to, 4),
                zone_kind(zone)
            );
            (
                label,
                zone.law.as_ref().unwrap_or(&problem.law),
                zone.stress_factor,
            )
        })
        .collect();
    let label = if laws.is_empty() {
        ""
    } else {
        "Outside the zones"
    };
    laws.insert(0, (label.to_owned(), &problem.law, 1.0));
    // Far enough to show that the last stress holds; a rigid-plastic law has no slip of its own.
    let last = laws
        .iter()
        .map(|law| law.1.debonding_slip())
        .fold(0.0, f64::max);
    let end = if last > 0.0 { 1.2 * last } else { 1.0 };
    let axes = (
        Axis::new("Slip", "mm").including(0.0),
        Axis::new("Bond stress", "MPa").including(0.0),
    );
    let mut chart = Chart::new("Bond-slip law", axes.0.tight(), axes.1);
    for (index, (label, law, factor)) in laws.into_iter().enumerate() {
        let line = law.polyline(case.settings.tolerance);
        let points = line
            .points()
            .take_while(|point| point.0 < end)
            .chain([(end, line.stress(end))]);
        chart = chart.series(
            label,
            Style::nth_line(index),
            points.map(|(slip, stress)| (slip, factor * stress)),
        );
    }
    chart
}

/// A quantity along the bond.
#[derive(Clone, Copy)]
pub(super) struct Field {
    name: &'static str,
    place: &'static str,
    unit: &'static str,
    values: fn(&Profile) -> &[f64],
}

pub(super) const SLIP: Field = Field {
    name: "Slip",
    place: "bond",
    unit: "mm",
    values: |profile| &profile.slip,
};
pub(super) const STRESS: Field = Field {
    name: "Bond stress",
    place: "bond",
    unit: "MPa",
    values: |profile| &profile.bond_stress,
};
pub(super) const STRAIN: Field = Field {
    name: "Strain",
    place: "reinforcement",
    unit: units::STRAIN,
    values: |profile| &profile.strain,
};
pub(super) const FIELDS: [Field; 3] = [SLIP, STRESS, STRAIN];

impl Field {
    pub fn points(self, profile: &Profile) -> Vec<Xy> {
        profile
            .x
            .iter()
            .copied()
            .zip((self.values)(profile).iter().copied())
            .collect()
    }

    /// An empty chart with room for these states.
    pub fn axes<'a>(self, run: &Run, profiles: impl IntoIterator<Item = &'a Profile>) -> Chart {
        let problem = &run.case.problem;
        let label = match problem.member {
            Member::Joint(_) => "Distance from the far end",
            Member::Beam(_) => "Distance from the left support",
        };
        let [from, to] = problem.bond();
        let values = profiles
            .into_iter()
            .flat_map(|profile| (self.values)(profile));
        let [least, greatest] = values.fold([0.0, 0.0], |[a, b], &v| [v.min(a), v.max(b)]);
        Chart::new(
            format!("{} along the {}", self.name, self.place),
            Axis::new(label, "mm").including(from).including(to).tight(),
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

/// The profiles at the events, labelled; events at one state share a curve.
fn key_profiles(run: &Run) -> Vec<(String, &Profile)> {
    let response = run.response();
    let events = named_events(response);
    let top = highest(response).map_or(0.0, |point| point.load);
    let load = run.gauge("N", |point| point.load);
    let mut states: Vec<(bool, String, &Profile)> = Vec::new();
    for together in events.chunk_by(|a, b| is_same(&response.points[a.1], &response.points[b.1])) {
        let index = together[0].1;
        let Ok(found) = response
            .profiles
            .binary_search_by_key(&index, |profile| profile.point)
        else {
            continue;
        };
        let names: Vec<&str> = together.iter().map(|event| event.2.as_str()).collect();
        let label = format!(
            "{} ({})",
            join_names(&names),
            load.show(response.points[index].load)
        );
        let only_target = together.iter().all(|event| event.0 == EventKind::Target);
        states.push((only_target, label, &response.profiles[found]));
    }
    let mut spare = MOST_CURVES.saturating_sub(states.iter().filter(|state| !state.0).count());
    states.retain(|state| !state.0 || spare.checked_sub(1).map(|left| spare = left).is_some());
    // A law with no elastic limit would otherwise show nothing of the way up.
    if states.len() < MOST_CURVES && response.event(EventKind::ElasticLimit).is_none() {
        let load_of =
            |profile: &Profile| response.points.get(profile.point).map_or(0.0, |p| p.load);
        let first = states.first().map_or(usize::MAX, |state| state.2.point);
        let rising = response
            .profiles
            .iter()
            .find(|p| load_of(p) > 0.45 * top && p.point < first);
        if let Some(profile) = rising {
            states.insert(
                0,
                (
                    false,
                    format!("Loading ({})", quantity(load_of(profile), "N")),
                    profile,
                ),
            );
        }
    }
    states
        .into_iter()
        .map(|(_, label, profile)| (label, profile))
        .collect()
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
