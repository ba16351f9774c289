//! The charts of the path and of the law.

use std::collections::HashSet;

use super::Run;
use super::findings::{event_name, events};
use super::inputs::zone_kind;
use crate::case::Case;
use crate::law::Law;
use crate::model::{Ending, EventKind, Member, Point, Response, Zone, stability};
use crate::output::chart::{Axis, Chart, Colour, Dash, GAP, Marker, Style, Xy};
use crate::output::drawing::{law_chart, outline};
use crate::output::text::{number, sentence};

/// More curves than this make one chart unreadable.
pub(super) const MOST_CURVES: usize = 6;

pub(super) fn load_axis() -> Axis {
    Axis::new("Load", "N").including(0.0)
}

/// What a chart of the path has on its x axis, and how far it follows the path.
#[derive(Clone, Copy)]
pub(super) struct View {
    title: &'static str,
    label: &'static str,
    x: fn(&Point) -> f64,
    limit: f64,
    /// Whether a test's jumps are drawn; they are upright only against displacement.
    jumps: bool,
}

impl View {
    /// Load against displacement.
    pub fn displacement(run: &Run) -> Self {
        let (title, label) = match &run.case.problem.member {
            Member::Joint(joint) if joint.free_length > 0.0 => {
                ("Load against displacement", "Grip displacement")
            }
            Member::Joint(_) => ("Load against displacement", "Displacement"),
            Member::Beam(_) => ("Load against deflection", "Mid-span deflection"),
        };
        Self {
            title,
            label,
            x: |point| point.displacement,
            limit: f64::INFINITY,
            jumps: true,
        }
    }

    /// The one view that says most: the [detail](Self::detail), or the whole of a pull-out.
    pub fn overview(run: &Run) -> Self {
        match run.response().pull_out_work() {
            Some(_) => Self::displacement(run),
            None => Self::displacement(run).detail(run),
        }
    }

    /// Load against slip.
    pub fn slip(run: &Run) -> Self {
        let label = match run.case.problem.member {
            Member::Joint(_) => "Slip at the loaded end",
            Member::Beam(_) => "Slip at the plate end",
        };
        Self {
            title: "Load against slip",
            label,
            x: |point| point.slip,
            limit: f64::INFINITY,
            jumps: false,
        }
    }

    /// The view cut off a little beyond the events of debonding, if the path goes on far enough to dwarf them.
    pub fn detail(self, run: &Run) -> Self {
        let response = run.response();
        let furthest = |points: &[Point]| points.iter().map(self.x).fold(0.0, f64::max);
        let Some(last) = last_of_debonding(response) else {
            return self;
        };
        let limit = 1.3 * furthest(&response.points[..=last]);
        if limit > 0.0 && limit < 0.5 * furthest(&response.points) {
            Self { limit, ..self }
        } else {
            self
        }
    }

    /// Whether the path goes on beyond the view.
    pub fn is_cut(self) -> bool {
        self.limit.is_finite()
    }

    /// The states as far as the limit, the last step cut short there.
    pub fn points(self, states: &[Point]) -> Vec<Xy> {
        let mut points: Vec<Xy> = states.iter().map(|p| ((self.x)(p), p.load)).collect();
        if let Some(past @ 1..) = points.iter().position(|point| point.0 > self.limit) {
            let ((x0, y0), (x1, y1)) = (points[past - 1], points[past]);
            points.truncate(past);
            points.push((self.limit, y0 + (y1 - y0) * (self.limit - x0) / (x1 - x0)));
        }
        points
    }

    /// The path alone, its unstable part dashed.
    pub fn path(self, run: &Run) -> Chart {
        let response = run.response();
        let points = self.points(&response.points);
        let mut unstable = stability::unstable_steps(response, run.case.problem.history.as_ref());
        unstable.truncate(points.len().saturating_sub(1));
        let mut parts = [Vec::new(), Vec::new()];
        let mut start = 0;
        for steps in unstable.chunk_by(|a, b| a == b) {
            parts[usize::from(steps[0])]
                .extend(points[start..=start + steps.len()].iter().chain([&GAP]));
            start += steps.len();
        }
        let [stable, unstable] = parts;
        let name = match (response.is_complete(), self.is_cut()) {
            (true, false) => "Equilibrium path",
            (true, true) => "Equilibrium path (first part)",
            (false, _) => "Equilibrium path (incomplete)",
        };
        let axis = Axis::new(self.label, "mm").including(0.0);
        let (title, axis) = if self.is_cut() {
            (format!("{}, first part", self.title), axis.tight())
        } else {
            (self.title.to_owned(), axis)
        };
        Chart::new(title, axis, load_axis())
            .series(name, Style::line(Colour::BLUE, Dash::Solid), stable)
            .series(
                "Unstable (snap-back)",
                Style::line(Colour::BLUE, Dash::Dashed),
                unstable,
            )
    }

    /// The path with the jumps of a test record, the closed form and the events.
    pub fn chart(self, run: &Run) -> Chart {
        let response = run.response();
        let at = |point: Point| ((self.x)(&point), point.load);
        let jumps = stability::jumps(&run.analysis.test_record)
            .filter(|jump| self.jumps && at(jump[0]).0 <= self.limit);
        let mut chart = self.path(run).series(
            "Jump under displacement control",
            Style::line(Colour::BLACK, Dash::Dotted).width(1.3),
            jumps.flat_map(|[from, to]| [at(from), at(to), GAP]),
        );
        if let Some(reference) = &run.analysis.reference {
            chart = chart.series(
                sentence(&reference.model),
                Style::beads(Colour::RED),
                self.points(&reference.points),
            );
        }
        for (kind, marker, size) in [
            (EventKind::ElasticLimit, Marker::Square, 4.5),
            (EventKind::Yield, Marker::Disc, 4.5),
            (EventKind::Peak, Marker::Triangle, 4.0),
            (EventKind::DebondingOnset, Marker::Diamond, 5.5),
            (EventKind::SnapBack, Marker::Cross, 5.0),
            (EventKind::Target, Marker::Ring, 5.0),
            (EventKind::End, Marker::Disc, 2.5),
        ] {
            let points = events(response)
                .filter(|event| event.0 == kind)
                .map(|event| at(event.2));
            let colour = if kind == EventKind::Yield {
                Colour::AMBER
            } else {
                Colour::BLACK
            };
            let style = Style::markers(colour, marker, size);
            chart = chart.series(
                event_name(kind, response),
                style,
                points.filter(|point| point.0 <= self.limit),
            );
        }
        chart
    }
}

/// The last state that a view of debonding must hold: its events, and the foot of the drop after them.
fn last_of_debonding(response: &Response) -> Option<usize> {
    // Any other ending is worth seeing, as is every leg of a history.
    if response.ending != Ending::Debonded || response.event(EventKind::Target).is_some() {
        return None;
    }
    let early = events(response).filter(|event| event.0 != EventKind::End);
    let (_, last, _) = early
        .last()
        .filter(|event| event.0 != EventKind::ElasticLimit)?;
    // The load of a pull-out falls all the way, so its foot is where it first falls as slowly as friction does.
    let end = response.pull_out_work().and(response.points.last());
    let is_steep = |from: &Point, to: &Point| {
        let friction = |end: &Point| from.load / (end.displacement - from.displacement);
        let step = to.displacement - from.displacement;
        from.load - to.load > end.map_or(0.0, |end| (2.0 * friction(end) * step).max(0.0))
    };
    let falling = response.points[last..]
        .array_windows()
        .take_while(|[from, to]| is_steep(from, to));
    Some(last + falling.count())
}

/// The law, with those of the zones.
pub(super) fn law(case: &Case) -> Chart {
    let problem = &case.problem;
    // Zones that only scale the law alike would share a curve.
    let mut factors = HashSet::from([1_f64.to_bits()]);
    let is_new = |zone: &&Zone| zone.law.is_some() || factors.insert(zone.stress_factor.to_bits());
    let bonded = problem
        .zones
        .iter()
        .filter(|zone| zone.stress_factor > 0.0)
        .filter(is_new);
    let mut laws: Vec<(String, &Law, f64)> = bonded
        .take(MOST_CURVES - 1)
        .map(|zone| {
            let (from, to) = (number(zone.from, 4), number(zone.to, 4));
            let alike =
                |other: &&Zone| other.law.is_none() && other.stress_factor == zone.stress_factor;
            let label = match problem.zones.iter().filter(alike).count() {
                zones @ 2.. if zone.law.is_none() => format!("{zones} zones: {}", zone_kind(zone)),
                _ => format!("{from} to {to} mm: {}", zone_kind(zone)),
            };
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
        .map(|(_, law, _)| match law.parameter("stiffness") {
            Some(stiffness) if law.is_unbounded() => Law::SHOWN_STRESS / stiffness,
            _ => law.debonding_slip(),
        })
        .fold(0.0, f64::max);
    let end = if last > 0.0 { 1.2 * last } else { 1.0 };
    let mut chart = law_chart("Bond-slip law");
    for (index, (label, law, factor)) in laws.into_iter().enumerate() {
        let points = outline(law, case.settings.tolerance, end).into_iter();
        chart = chart.series(
            label,
            Style::nth_line(index),
            points.map(|(slip, stress)| (slip, factor * stress)),
        );
    }
    chart
}
