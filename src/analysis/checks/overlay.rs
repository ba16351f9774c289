//! An exact path laid over a computed one, as far as both go.

use super::models::{ExactPath, RESOLUTION, evaluate};
use super::outline::Outline;
use crate::closed_form::linear_part::LinearPart;
use crate::closed_form::sampling::refine;
use crate::model::{Ending, EventKind, Member, Point, Problem, Profile, Response};
use crate::numerics::plane::{Place, Plane};
use crate::numerics::roots::{maximum, root};

/// A chord that is this much farther from a point than the nearest may still be the point's own.
const SLACK: f64 = 5.0 * RESOLUTION;

/// The solver lands on the first yield to well within this share.
const AT_YIELD: f64 = 1e-6;

/// The part of a computed path that solutions without history or yielding describe.
pub(super) struct FirstLoading {
    /// Two or more. If the load starts out negative they are mirrored, since every law is odd.
    pub points: Vec<Point>,
    /// −1 if they are mirrored, else 1.
    pub sign: f64,
    /// Whether the computed path has no other points.
    pub is_all: bool,
    /// Whether they run to full debonding.
    pub is_whole: bool,
    /// Whether they end because the reinforcement is no longer linear.
    pub leaves_linear_part: bool,
    /// In that case, the rest of the way to the result, whose sizes the steps were made for.
    onwards: Vec<Point>,
}

impl FirstLoading {
    pub fn of(linear: &LinearPart, response: &Response) -> Option<Self> {
        let (problem, all) = (&*linear.problem, &response.points);
        let heading = |from: usize| Some((all.get(from + 1)?.load - all[from].load).signum());
        let sign = heading(0)
            .filter(|_| problem.history.is_some())
            .unwrap_or(1.0);
        let targets = (response.events.iter()).filter(|event| event.kind == EventKind::Target);
        let planned = problem.history.iter().flat_map(|history| &history.targets);
        // A programme that turns back ends the first loading at the target before.
        let turn = (targets.zip(planned.clone().zip(planned.skip(1))))
            .find(|(event, (here, next))| event.point > 0 && sign * (*next - *here) < 0.0)
            .map(|(event, _)| event.point);
        let last = turn.into_iter().chain(response.reversible_until).min();
        let count = last.map_or(all.len(), |last| last + 1);
        let linear_count = linear_points(linear, response);
        let points = all.iter().take(count.min(linear_count));
        let points: Vec<Point> = points.map(|point| mirrored(point, sign)).collect();
        let (is_all, onwards) = (
            points.len() == all.len(),
            all.get(points.len()..=response.reported_until),
        );
        (points.len() > 1).then_some(Self {
            points,
            sign,
            is_all,
            is_whole: is_all && response.ending == Ending::Debonded,
            leaves_linear_part: linear_count < count,
            onwards: onwards
                .filter(|_| linear_count < count)
                .unwrap_or_default()
                .to_vec(),
        })
    }

    /// The point of an event, if it is among these.
    pub fn index_of(&self, response: &Response, kind: EventKind) -> Option<usize> {
        let event = response.events.iter().find(|event| event.kind == kind)?;
        (event.point < self.points.len()).then_some(event.point)
    }

    /// The largest size of a quantity.
    pub fn largest(&self, value: fn(&Point) -> f64) -> f64 {
        let sizes = self.points.iter().map(|point| value(point).abs());
        sizes.fold(0.0, f64::max)
    }
}

/// How many points the path starts with in which the reinforcement is known to be linear.
fn linear_points(linear: &LinearPart, response: &Response) -> usize {
    let (all, most) = (response.points.len(), linear.force * (1.0 + AT_YIELD));
    let until_yield = (response.index_of(EventKind::Yield)).map_or(all, |point| point + 1);
    let count = match &linear.problem.member {
        _ if most.is_infinite() => all,
        // No force in a plain joint is above its load.
        Member::Joint(_) => (response.points.iter())
            .take_while(|point| point.load.abs() <= most)
            .count(),
        Member::Beam(_) => {
            let is_linear = |at: &&Profile| at.force.iter().all(|force| force.abs() <= most);
            let last = response.profiles.iter().take_while(is_linear).last();
            last.map_or(0, |profile| profile.point + 1)
        }
    };
    count.min(until_yield)
}

pub(super) fn mirrored(point: &Point, sign: f64) -> Point {
    Point {
        load: sign * point.load,
        displacement: sign * point.displacement,
        slip: sign * point.slip,
        far_slip: sign * point.far_slip,
        ..*point
    }
}

/// The two directed distances between the paths, each axis scaled by its largest value.
pub(super) struct Gaps {
    /// Of any computed point from the exact curve.
    pub computed: f64,
    /// Of any exact point from the computed polyline.
    pub exact: f64,
}

/// An exact path, sampled to the scales of a computed one and matched with it point by point.
pub(super) struct Overlay<'a> {
    pub model: &'a dyn ExactPath,
    pub computed: &'a FirstLoading,
    /// Displacement per unit load that a joint's free length adds.
    stretch: f64,
    /// Parameters with their states, to a little beyond the computed path.
    states: Vec<(f64, Point)>,
    plane: Plane,
    outline: Outline,
    /// For each computed point, the first chord that can be its own.
    chords: Vec<usize>,
    /// The parameter at which the comparison ends.
    pub end: f64,
}

impl<'a> Overlay<'a> {
    /// `None` if the closed form cannot give the path, or the computed one has no extent.
    pub fn new(
        model: &'a dyn ExactPath,
        problem: &Problem,
        computed: &'a FirstLoading,
    ) -> Option<Self> {
        let stretch = match &problem.member {
            Member::Joint(joint) => joint.free_length / problem.reinforcement.axial_stiffness(),
            Member::Beam(_) => 0.0,
        };
        let states = model.states()?;
        let natural_end = states.last()?.0;
        let (states, plane) = sample(model, states, computed)?;
        let place = |point: &Point| plane.place(point.slip, point.load);
        let outline = Outline::new(states.iter().map(|state| place(&state.1)).collect());
        // In path order, since a snap-back may run close beside the rising branch.
        let follow = |chord: &mut usize, point| {
            let at = place(point);
            let radius = outline.distance(at, 0.0) + SLACK;
            *chord = outline.first_within(*chord, at, radius).unwrap_or(*chord);
            Some(*chord)
        };
        let mut overlay = Self {
            model,
            computed,
            stretch,
            chords: computed.points.iter().scan(0, follow).collect(),
            states,
            plane,
            outline,
            end: 0.0,
        };
        overlay.end = overlay.nearest(computed.points.len() - 1);
        if computed.is_whole {
            overlay.end = overlay.end.max(natural_end);
        }
        Some(overlay)
    }

    fn place(&self, point: &Point) -> Place {
        self.plane.place(point.slip, point.load)
    }

    /// The run of chords that pass by a computed point, each with its distance.
    fn beside(&self, index: usize) -> impl Iterator<Item = (usize, f64)> {
        let (first, at) = (self.chords[index], self.place(&self.computed.points[index]));
        let reach = self.outline.to_chord(first, at) + SLACK;
        (first..self.states.len() - 1)
            .map(move |chord| (chord, self.outline.to_chord(chord, at)))
            .take_while(move |&(_, gap)| gap <= reach)
    }

    /// The parameter of the exact state that belongs to a computed point.
    pub fn nearest(&self, index: usize) -> f64 {
        let at = self.place(&self.computed.points[index]);
        let best = self.beside(index).min_by(|a, b| a.1.total_cmp(&b.1));
        let chord = best.map_or(self.chords[index], |best| best.0);
        let nearness = |along| -self.place(&self.model.at(along)).distance(at);
        maximum(nearness, self.states[chord].0, self.states[chord + 1].0).0
    }

    /// The parameter of the first sampled state that is clearly past the last computed point.
    pub fn past_end(&self) -> f64 {
        let last = self.beside(self.chords.len() - 1).last();
        last.map_or(self.end, |(chord, _)| self.states[chord + 1].0)
            .max(self.end)
    }

    /// The sampled states before a parameter, and the state there.
    pub fn states_until(&self, end: f64) -> impl Iterator<Item = (f64, Point)> {
        let before = self.states.iter().take_while(move |state| state.0 < end);
        let states = before.copied().chain([(end, self.model.at(end))]);
        states.map(|(along, mut point)| {
            point.displacement += self.stretch * point.load;
            (along, point)
        })
    }

    /// The first exact state with a given slip, if one is sampled.
    pub fn first_reach(&self, slip: f64) -> Option<Point> {
        // A corner of the law is met at a knot, but for rounding.
        let index = (self.states.iter()).position(|state| state.1.slip >= slip * (1.0 - 1e-12))?;
        let [from, to] = [index.saturating_sub(1), index].map(|k| self.states[k].0);
        let along = root(|along| self.model.at(along).slip - slip, from, to);
        Some(self.model.at(along))
    }

    /// How far the paths are apart in the plane of load and another quantity.
    pub fn gaps(&self, across: fn(&Point) -> f64) -> Gaps {
        let pair = |point: &Point| (across(point), point.load);
        let exact = |end| self.states_until(end).map(|state| pair(&state.1));
        let computed = || self.computed.points.iter().map(pair);
        let onwards = self.computed.onwards.iter().map(pair);
        let plane = Plane::spanning(exact(self.end).chain(computed()).chain(onwards));
        let outline = |pairs: &mut dyn Iterator<Item = (f64, f64)>| {
            let origin = std::iter::once((0.0, 0.0));
            Outline::new(
                origin
                    .chain(pairs)
                    .map(|(x, y)| plane.place(x, y))
                    .collect(),
            )
        };
        let written = outline(&mut computed());
        Gaps {
            computed: outline(&mut exact(self.past_end())).farthest(&written),
            exact: written.farthest(&outline(&mut exact(self.end))),
        }
    }
}

/// The exact states as far as the computed path can reach, and the plane that they resolve.
fn sample(
    model: &dyn ExactPath,
    mut states: Vec<(f64, Point)>,
    computed: &FirstLoading,
) -> Option<(Vec<(f64, Point)>, Plane)> {
    let (slip, load) = (computed.largest(|p| p.slip), computed.largest(|p| p.load));
    if !(slip > 0.0 && load > 0.0) {
        return None;
    }
    let resolved = Plane::spanning(states.iter().map(|(_, p)| (p.slip, p.load)));

    // A table may end with points along its last stress, and a programme may pull on and on.
    let (end, last) = *states.last()?;
    let goal = computed.largest(|p| p.far_slip).max(last.far_slip) + SLACK * slip;
    let (mut tail, mut step) = (vec![end], 1e-3 * end.abs().clamp(1e-30, 1.0));
    while step.is_finite() && model.at(tail[tail.len() - 1]).far_slip < goal {
        let next = tail[tail.len() - 1] + step;
        match model.at(next).load.is_finite() {
            true => {
                tail.push(next);
                step *= 2.0;
            }
            false if step > 1e-9 * end => step *= 0.25,
            false => break,
        }
    }
    let outside = |(_, p): &(f64, Point)| p.slip > 1.5 * slip || p.load > 1.5 * load;
    let cut = states
        .iter()
        .position(outside)
        .filter(|_| !computed.is_whole);
    let refined = |knots: &[f64], plane: Plane| {
        let place = |along| {
            let point = model.at(along);
            plane.place(point.slip, point.load)
        };
        Some(evaluate(model, refine(knots, place, RESOLUTION).ok()?))
    };
    let plane = Plane::spanning([(slip, load)].into_iter());
    match cut {
        Some(cut) => states.truncate(cut + 1),
        None => states.extend(refined(&tail, plane)?.drain(1..)),
    }
    // A path that is cut short has scales of its own.
    let Place(across, up) = resolved.place(slip, load);
    if !computed.is_whole && across.min(up) < 0.5 {
        let knots: Vec<f64> = states.iter().map(|state| state.0).collect();
        states = refined(&knots, plane)?;
    }
    let sound = |(_, point): &(f64, Point)| (point.slip + point.load).is_finite();
    (states.len() > 1 && states.iter().all(sound)).then_some((states, plane))
}
