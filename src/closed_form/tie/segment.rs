//! The state of one uncracked piece of a tie under a load.

use super::arm::{Knot, Layers, Start};
use crate::numerics::roots::{maximum, root};

/// A slip or a gradient below this share of its scale counts as rest.
const AT_REST: f64 = 1e-9;
/// A root is close enough when its relative residual is below this.
const CLOSE: f64 = 1e-11;

/// The path of a clevis end has a state at about so many of the law's corners.
const CORNERS: usize = 32;

/// What bounds a segment.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Face {
    /// A crack or a protruding end, where the reinforcement carries the whole load.
    Open,
    /// No slip.
    Clamp,
    /// A clevis, where the matrix carries the whole load.
    Free,
}

/// A piece of a tie between two faces.
#[derive(Debug, Clone)]
pub(crate) struct Segment {
    pub span: [f64; 2],
    pub faces: [Face; 2],
    /// At a clevis: the `(least slip, load)` of states up to its peak.
    path: Vec<(f64, f64)>,
    /// The load at which it pulls out, if that is below the load that it was made for.
    pub pull_out: Option<f64>,
}

/// The bond from the place of least slip to a face. Between a segment's two arms it is at rest.
#[derive(Debug, Clone)]
struct Arm {
    start: Start,
    /// The start of each piece, and then the face.
    knots: Vec<Knot>,
}

impl Arm {
    fn new(layers: &Layers, start: Start, gradient: f64, length: f64) -> Self {
        let mut knots = Vec::new();
        let end = layers.follow(start, gradient, length, |knot| knots.push(knot));
        knots.push(end);
        Self { start, knots }
    }

    fn face(&self) -> &Knot {
        &self.knots[self.knots.len() - 1]
    }

    fn drive(&self, gradient: f64) -> f64 {
        self.start.rest + self.start.sign * gradient
    }
}

/// A segment in equilibrium.
pub(crate) struct State<'a> {
    layers: &'a Layers,
    segment: &'a Segment,
    load: f64,
    arms: [Arm; 2],
}

/// What a segment adds to a tie's curve: its elongation, the slip out of its left and right face,
/// and its debonded, softening and yielded lengths.
pub(super) type Measures = [f64; 6];

pub(super) fn settled(residual: f64) -> f64 {
    if residual.abs() < CLOSE {
        0.0
    } else {
        residual
    }
}

impl Segment {
    /// A segment that will be asked for loads up to `most_load`.
    pub(super) fn new(layers: &Layers, span: [f64; 2], faces: [Face; 2], most_load: f64) -> Self {
        let mut segment = Self {
            span,
            faces,
            path: Vec::new(),
            pull_out: None,
        };
        if segment.is_clevis_end() {
            segment.trace(layers, most_load);
        }
        segment
    }

    pub fn length(&self) -> f64 {
        self.span[1] - self.span[0]
    }

    /// Whether it lies between a clevis and a crack.
    pub fn is_clevis_end(&self) -> bool {
        self.faces.contains(&Face::Free) && self.faces.contains(&Face::Open)
    }

    /// Where the arms of a clevis end start, each with its gradient at the face: first towards the
    /// clevis, then towards the crack. They meet where the gradient is least.
    fn sliding(layers: &Layers, load: f64, slip: f64) -> [(Start, f64); 2] {
        let (rest, open) = (layers.rest(load), layers.bar(|it| it.force, load).drive);
        [(-1.0, 0.0), (1.0, open)].map(|(sign, face)| {
            let gradient = sign * (rest.min(open).max(0.0) - rest);
            (
                Start {
                    rest,
                    sign,
                    slip,
                    gradient,
                },
                sign * (face - rest),
            )
        })
    }

    /// By what share two arms are together longer than the segment.
    fn excess(&self, layers: &Layers, arms: [(Start, f64); 2]) -> f64 {
        let length = |(start, face)| layers.follow(start, face, 2.0 * self.length(), drop).x;
        settled((length(arms[0]) + length(arms[1])) / self.length() - 1.0)
    }

    /// Finds the path of a clevis end, whose load has a peak, by the least slip along it.
    fn trace(&mut self, layers: &Layers, most_load: f64) {
        let bound = most_load.min(layers.strongest_bond * self.length());
        let load = |slip: f64| {
            let excess = |load| self.excess(layers, Self::sliding(layers, load, slip));
            match excess(bound) <= 0.0 {
                true => bound,
                false => root(excess, 0.0, bound),
            }
        };
        let corners = layers.law.slips();
        let size = layers.law.final_slip().max(1e-3);
        let first = AT_REST * layers.stages[0].max(1e-3);
        let wider = |slip: &f64| Some(slip * if *slip < 1e-3 * size { 4.0 } else { 1.25 });
        let mut slips =
            Vec::from_iter(std::iter::successors(Some(first), wider).take_while(|&it| it < size));
        slips.extend(
            corners
                .iter()
                .step_by(1 + corners.len() / CORNERS)
                .filter(|&&it| it > first),
        );
        slips.extend([layers.stages[0].max(first), size]);
        slips.sort_by(f64::total_cmp);
        slips.dedup();
        let mut path = Vec::new();
        for slip in slips {
            path.push((slip, load(slip)));
            if path[path.len() - 1].1 >= most_load {
                self.path = path;
                return;
            }
        }
        // The peak may hide on either side of a hump, or just before a corner at which the law falls.
        let highest = path.iter().map(|point| point.1).fold(0.0, f64::max);
        let is_hump = |index: usize| {
            let near = &path[index.saturating_sub(1)..path.len().min(index + 2)];
            near.iter().all(|other| other.1 <= path[index].1)
        };
        let is_corner = |slip: f64| corners.len() <= CORNERS && corners.contains(&slip);
        let humps = Vec::from_iter(path.array_windows().enumerate().filter_map(
            |(index, [from, to])| {
                let is_level = (to.1 - from.1).abs() <= AT_REST * highest;
                let may_hide =
                    is_corner(to.0) || (!is_level && (is_hump(index) || is_hump(index + 1)));
                (may_hide && from.1.max(to.1) > 0.75 * highest).then(|| maximum(load, from.0, to.0))
            },
        ));
        path.extend(humps);
        path.sort_by(|a, b| a.0.total_cmp(&b.0));
        // Just below the peak a load still has one state, even where the peak is a plateau.
        let peak = path.iter().map(|point| point.1).fold(0.0, f64::max) * (1.0 - AT_REST);
        (self.path, self.pull_out) = (path, Some(peak));
    }

    pub(super) fn state<'a>(&'a self, layers: &'a Layers, load: f64) -> State<'a> {
        let (rest, length) = (layers.rest(load), self.length());
        let held = |face, length| {
            let force = if face == Face::Open { load } else { 0.0 };
            held(layers, rest, layers.bar(|it| it.force, force).drive, length)
        };
        let arms = match self.faces {
            _ if self.is_clevis_end() => self.clevis_end(layers, load),
            [Face::Clamp, Face::Clamp] => [held(Face::Free, 0.0), held(Face::Free, 0.0)],
            [Face::Clamp, face] => [held(face, 0.0), held(face, length)],
            [face, Face::Clamp] => [held(face, length), held(face, 0.0)],
            [face, _] => {
                let arm = held(face, 0.5 * length);
                [arm.clone(), arm]
            }
        };
        State {
            layers,
            segment: self,
            load,
            arms,
        }
    }

    /// The first state of a clevis end with this load.
    fn clevis_end(&self, layers: &Layers, load: f64) -> [Arm; 2] {
        let sliding = |slip| Self::sliding(layers, load, slip);
        let mut starts = sliding(self.path[0].0);
        let least = starts[1].0.gradient;
        if self.excess(layers, starts) > 0.0 {
            let next = self.path.iter().position(|point| point.1 >= load);
            let next = next
                .unwrap_or(self.path.len() - 1)
                .max(1)
                .min(self.path.len() - 1);
            let [from, to] = [next.saturating_sub(1), next].map(|index| self.path[index].0);
            starts = sliding(root(|slip| self.excess(layers, sliding(slip)), from, to));
        } else if least != 0.0 {
            // A mismatch outweighs the load, so the slip changes its sign along the segment.
            let (sign, slid) = (least.signum(), starts);
            let crossing = |share: f64| {
                slid.map(|(start, face)| {
                    let gradient = least.abs() * share.exp();
                    let from = Start {
                        sign,
                        slip: 0.0,
                        gradient,
                        ..start
                    };
                    (from, sign * start.sign * face)
                })
            };
            let excess = |share| self.excess(layers, crossing(share));
            starts = crossing(match excess(AT_REST.ln()) <= 0.0 {
                true => AT_REST.ln(),
                false => root(excess, AT_REST.ln(), 0.0),
            });
        }
        let [free, open] = starts;
        let free = Arm::new(layers, free.0, free.1, self.length());
        let open = Arm::new(layers, open.0, open.1, self.length() - free.face().x);
        match self.faces[0] {
            Face::Free => [free, open],
            _ => [open, free],
        }
    }
}

/// The arm from a place without slip to a face at which G is `face`. There is only one, under any
/// law: a steeper start gives more slip everywhere, and so by the first integral a steeper end.
fn held(layers: &Layers, rest: f64, face: f64, length: f64) -> Arm {
    let (sign, goal) = ((face - rest).signum(), (face - rest).abs());
    let start = |gradient| Start {
        rest,
        sign,
        slip: 0.0,
        gradient,
    };
    if length == 0.0 || goal == 0.0 {
        return Arm::new(layers, start(goal), goal, length);
    }
    // An arm that reaches the goal early would go on at about the same rate.
    let miss = |gradient| {
        let end = layers.follow(start(gradient), goal, length, drop);
        settled((end.gradient + end.curvature * (length - end.x)) / goal - 1.0)
    };
    // From above by ever longer strides, since the root is seldom far below the goal.
    let (mut high, mut low) = ((goal, 1.0), (0.5 * goal, miss(0.5 * goal)));
    while low.1 > 0.0 {
        if low.0 <= AT_REST * goal {
            return Arm::new(layers, start(low.0), goal, length);
        }
        let next = (0.25 * low.0 * low.0 / goal).max(AT_REST * goal);
        (high, low) = (low, (next, miss(next)));
    }
    let known = |at: f64| [low, high].into_iter().find(|end| end.0 == at);
    let gradient = root(
        |at| known(at).map_or_else(|| miss(at), |end| end.1),
        low.0,
        high.0,
    );
    // The face may be debonded, with the same gradient over a length, so the arm runs on past the goal.
    Arm::new(layers, start(gradient), 2.0 * goal, length)
}

impl State<'_> {
    pub fn matrix_force(&self, x: f64) -> f64 {
        let [from, to] = self.segment.span;
        let mut drive = self.layers.rest(self.load);
        for (arm, inside) in self.arms.iter().zip([x - from, to - x]) {
            let along = arm.face().x - inside;
            if along >= 0.0 && arm.knots.len() > 1 {
                let next = arm.knots.partition_point(|knot| knot.x <= along);
                drive = arm.drive(arm.knots[next - 1].at(along).gradient);
            }
        }
        self.load - self.layers.bar(|it| it.drive, drive).force
    }

    pub fn measures(&self) -> Measures {
        let layers = self.layers;
        let strain = |drive| layers.bar(|it| it.drive, drive).strain;
        let [peak, debonded] = layers.stages;
        let (mut measures, mut resting) = ([0.0; 6], self.segment.length());
        for (side, arm) in self.arms.iter().enumerate() {
            let mut before = strain(arm.drive(arm.knots[0].gradient));
            for [from, to] in arm.knots.array_windows() {
                let (length, after) = (to.x - from.x, strain(arm.drive(to.gradient)));
                // On one piece the strain is linear in the gradient, whose integral is the slip.
                let share = ((to.slip - from.slip) / length - from.gradient)
                    / (to.gradient - from.gradient);
                let share = if share.is_finite() {
                    share.clamp(0.0, 1.0)
                } else {
                    0.5
                };
                let mean = before + share * (after - before);
                measures[0] += mean * length;
                if from.slip >= debonded {
                    measures[3] += length;
                } else if from.slip >= peak {
                    measures[4] += length;
                }
                if mean.abs() > layers.first_yield.0 {
                    measures[5] += length;
                }
                before = after;
            }
            resting -= arm.face().x;
            measures[1 + side] = arm.start.sign * arm.face().slip;
            if self.segment.faces[side] == Face::Free {
                measures[0] -= measures[1 + side];
            }
        }
        let strain = strain(layers.rest(self.load));
        measures[0] += strain * resting;
        if strain.abs() > layers.first_yield.0 {
            measures[5] += resting.max(0.0);
        }
        measures
    }
}
