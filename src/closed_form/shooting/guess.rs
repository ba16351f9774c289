//! The cuts and the first guess, from a computed profile.

use super::equation::Equation;
use super::rest::Rest;
use super::sample::{AT_A_JUMP, Sample};
use super::state::{Measures, Node, Trial};
use crate::closed_form::bar::Plateau;
use crate::model::line::Layout;
use crate::model::{Point, Profile};

/// A segment is about this many decay lengths long.
const SEGMENT: f64 = 2.0;

/// The fewest segments on a line, and the most.
const SEGMENTS: [f64; 2] = [4.0, 5e4];

/// A mesh blurs the edge of a rest, so this many of its points beside one are no place for a cut.
const BLURRED: usize = 2;

/// A computed state, as far as it lies on the line.
pub(super) struct Guess<'a> {
    pub equation: &'a Equation,
    /// Two or more, from end to end.
    samples: Vec<Sample>,
    load: f64,
    scales: Measures,
}

impl<'a> Guess<'a> {
    /// `typical` has the sizes of the loads and slips on the path. `None` if the profile is not of this line.
    pub fn new(
        equation: &'a Equation,
        profile: &Profile,
        load: f64,
        typical: &Point,
    ) -> Option<Self> {
        let (line, [from, to], x) = (&equation.line, equation.extent(), &profile.x);
        // Where the force hardly rises, the plastic strain tells it better than the profile's own does.
        let yielded = (profile.force.iter().zip(&profile.plastic_strain))
            .map(|(force, plastic)| equation.bar.force(line.compliance * force + plastic));
        let yielded: Option<Vec<f64>> = line.plastic.as_ref().map(|_| yielded.collect());
        let force = yielded.as_ref().unwrap_or(&profile.force);
        let columns = [&profile.slip, force, &profile.bond_stress];
        if columns.iter().any(|column| column.len() != x.len()) {
            return None;
        }
        let shared = if line.layout == Layout::HalfJoint {
            0.5
        } else {
            0.0
        };
        let close = 1e-9 * line.length();
        let first = x.partition_point(|&x| x <= from + close).checked_sub(1)?;
        let last = x.partition_point(|&x| x < to - close);
        // The half of a symmetric member may end between two points.
        let sample = |k: usize| {
            let at = match k {
                _ if k == first => from,
                _ if k == last => to,
                _ => x[k],
            };
            let other = if k == last { k - 1 } else { k + 1 };
            let share = (at - x[k]) / (x[other] - x[k]);
            let share = if share.is_finite() { share } else { 0.0 };
            let [slip, force, stress] = columns.map(|of| of[k] + share * (of[other] - of[k]));
            // Both sides of a zone's edge are listed.
            let span = equation.span_at(at, if x[other] > x[k] { 1.0 } else { -1.0 });
            let (force, strain) = (force - shared * load, equation.bar.strain(force));
            let share =
                equation.spans[span].factor_at(at) * equation.bar.branch(strain).factor(strain);
            let mut sample = Sample {
                x: at,
                slip,
                force,
                stress: 0.0,
                slope: 0.0,
                span,
                flow: f64::from(equation.is_embedded(at, slip)) * share * line.perimeter,
                rests: None,
                plateau: None,
            };
            let spacing = x[(k + 1).min(last)] - x[k.saturating_sub(1)];
            sample.settle(equation, &equation.spans[span], stress, spacing);
            if !equation.bar.plateaus.is_empty() {
                sample.find_plateau(equation, load);
            }
            sample
        };
        let samples: Vec<Sample> =
            (first < last && last < x.len()).then(|| (first..=last).map(sample).collect())?;
        let largest = |of: &dyn Fn(&Sample) -> f64| {
            let sizes = samples.iter().map(|sample| of(sample).abs());
            sizes.fold(0.0, f64::max)
        };
        // A rigid bond may carry a load with no slip at all.
        let slip = largest(&|sample| sample.slip).max(1e-3 * typical.slip);
        let typical_load = typical.load;
        // A bond that slides freely has no gradient to go by.
        let gradient = largest(&|sample| equation.gradient(sample.x, sample.force, load))
            .max(1e-3 * line.compliance * typical_load.min(slip / line.compliance / line.length()));
        let most = match line.plastic {
            // A fibre that has left its hole has no force to go by.
            Some(_) => largest(&|sample| sample.force).max(1e-3 * typical_load),
            None => f64::INFINITY,
        };
        let scales = Measures {
            slip,
            force: (gradient / line.compliance).min(most),
            length: slip / gradient,
            load: load.abs().max(0.5 * typical_load),
        };
        // The equations are divided by each.
        let sizes = [scales.slip, scales.force, scales.length, scales.load];
        (sizes.iter().all(|size| size.is_normal())).then_some(Self {
            equation,
            samples,
            load,
            scales,
        })
    }

    /// The point whose slip is the greatest share of a threshold of its span, and that threshold
    /// with the slip's sign.
    pub fn nearest_to(&self, threshold: impl Fn(usize) -> Option<f64>) -> Option<(f64, f64)> {
        let thresholds: Vec<_> = (0..self.equation.spans.len()).map(threshold).collect();
        let reach = |sample: &Sample| {
            let slip = thresholds[sample.span]?.copysign(sample.slip);
            Some((sample.slip / slip, (sample.x, slip)))
        };
        let reaches = self.samples.iter().filter_map(reach);
        Some(reaches.max_by(|a, b| a.0.total_cmp(&b.0))?.1)
    }

    /// The runs of at least `shortest` points that rest, each with its first and last point.
    fn rests(&self, shortest: usize) -> Vec<([usize; 2], Rest)> {
        let (samples, mut rests, mut next) = (&self.samples, Vec::new(), 0);
        while let Some(sample) = samples.get(next) {
            let first = next;
            next += 1;
            let rest = |slip| match sample.plateau {
                Some(plateau) => Some(Rest::on(self.equation, plateau, sample.x)),
                None => Rest::at(self.equation, sample.span, sample.x, slip, self.load),
            };
            let Some(mut rest) = sample.rests.and_then(rest) else {
                continue;
            };
            let joins = |s: &&Sample| {
                (s.rests, s.plateau) == (sample.rests, sample.plateau) && s.x <= rest.room[1]
            };
            next += samples[next..].iter().take_while(joins).count();
            rest.edges[1] = samples[next - 1].x;
            let beside = [first.saturating_sub(1), next.min(samples.len() - 1)];
            rest.sides = [(0, -1.0), (1, 1.0)].map(|(edge, outwards)| {
                let beside = &samples[beside[edge]];
                // Beside a plateau the slip is all but zero, and the force tells its sign.
                let above = |plateau: Plateau| {
                    let middle = plateau.bounds[0].midpoint(plateau.bounds[1]);
                    outwards * (self.equation.bar.strain(beside.force) - middle)
                };
                (sample.plateau.map_or(beside.slip - rest.slip, above)).signum()
            });
            if next - first >= shortest {
                rests.push(([first, next - 1], rest));
            }
        }
        rests
    }

    /// The trial states: with every rest that the profile shows; then without the short ones, which
    /// the mesh may have made; then with no cut where a rigid bond's stress changes its sign. Each has
    /// a cut at `needed`, if that is a point of the profile.
    pub fn states(&self, needed: Option<f64>) -> impl Iterator<Item = Trial> {
        let mut tried = None;
        let trials = [(1, false), (4, false), (4, true)].into_iter();
        trials.filter_map(move |(shortest, shuns_reversals)| {
            let rests = self.rests(shortest);
            let is_new = tried.replace(rests.len()) != Some(rests.len())
                || (shuns_reversals && (0..self.samples.len()).any(|point| self.reverses(point)));
            is_new
                .then(|| self.state(&rests, needed, shuns_reversals))
                .flatten()
        })
    }

    /// Trial states that hold the slip of an end just short of a jump of the law that it is at.
    pub fn before_a_jump(&self) -> impl Iterator<Item = Trial> {
        [0, self.samples.len() - 1].into_iter().filter_map(|end| {
            let Sample { x, slip, span, .. } = self.samples[end];
            let law = &self.equation.spans[span].law;
            let is_near = |at: f64| (slip.abs() / at - 1.0).abs() <= AT_A_JUMP;
            let jump =
                (law.slips().windows(2)).find(|pair| pair[0] == pair[1] && is_near(pair[0]))?;
            let mut state = self.states(None).next()?;
            let short = (jump[0] * (1.0 - 1e-9)).copysign(slip);
            state.hold_slip(x, short).then_some(state)
        })
    }

    /// Whether the slip of a rigid bond changes its sign beside a point.
    fn reverses(&self, point: usize) -> bool {
        let beside = [
            point.saturating_sub(1),
            (point + 1).min(self.samples.len() - 1),
        ];
        let [before, after] = beside.map(|point| self.samples[point].slip);
        before * after < 0.0 && self.equation.spans[self.samples[point].span].law.is_rigid()
    }

    fn state(
        &self,
        rests: &[([usize; 2], Rest)],
        needed: Option<f64>,
        shuns_reversals: bool,
    ) -> Option<Trial> {
        let (samples, last) = (&self.samples, self.samples.len() - 1);
        let cut = |sample: &Sample| Node::cut(sample.x, sample.slip, sample.force);
        let (mut nodes, mut from) = (vec![cut(&samples[0])], 0);
        let mut before: Option<&Rest> = None;
        for next in rests.iter().map(Some).chain([None]) {
            let to = next.map_or(last, |(points, _)| points[0]);
            let is_blurred = |point: usize| {
                let x = samples[point].x;
                before.is_some_and(|rest| point <= from + BLURRED && x < rest.room[1])
                    || next.is_some_and(|(_, rest)| point + BLURRED >= to && x > rest.room[0])
            };
            let (count, mut since, mut cut_at) = (nodes.len(), 0.0, samples[from].x);
            for point in from + 1..=to {
                let (a, b) = (&samples[point - 1], &samples[point]);
                let segments = self.segments(a, b);
                if nodes.len() as f64 + segments > SEGMENTS[1] {
                    return None;
                }
                if segments > 1.5 && !(is_blurred(point - 1) && is_blurred(point)) {
                    let parts = segments.ceil();
                    let inner = (1..parts as usize).map(|k| self.between(a, b, k as f64 / parts));
                    nodes.extend(inner);
                }
                since += segments;
                let Some(c) = samples.get(point + 1).filter(|_| point < to) else {
                    continue;
                };
                // Shots lead away from the least slip, and a rest may form there or where a law ends.
                let law = &self.equation.spans[b.span].law;
                let is_least = b.slip.abs() < a.slip.abs() && b.slip.abs() <= c.slip.abs();
                let is_due =
                    since + self.segments(b, c) > 1.0 || (is_least && law.is_rigid()) || b.x == c.x;
                let is_shunned = || is_blurred(point) || (shuns_reversals && self.reverses(point));
                if b.x > cut_at && (needed == Some(b.x) || (is_due && !is_shunned())) {
                    nodes.push(cut(b));
                    (since, cut_at) = (0.0, b.x);
                }
            }
            let Some((points, rest)) = next else { break };
            if before.is_some() && nodes.len() == count {
                nodes.push(cut(&samples[(from + to) / 2]));
            }
            nodes.push(Node::Rest(*rest));
            (from, before) = (points[1], Some(rest));
        }
        nodes.push(cut(&samples[last]));
        Some(Trial {
            load: self.load,
            nodes,
            scales: self.scales,
            held: None,
        })
    }

    /// How many segments the way between two points is worth.
    fn segments(&self, a: &Sample, b: &Sample) -> f64 {
        let (length, change) = (b.x - a.x, b.slip - a.slip);
        let secant = match change.abs() > 1e-9 * self.scales.slip && a.span == b.span {
            true => (b.stress - a.stress) / change,
            false => a.slope,
        };
        // The slopes of a noisy law cancel, unless the slip stays on one of them.
        let slope = secant.abs().max(a.slope.min(b.slope));
        let rate = (self.compliance(a).max(self.compliance(b)) * a.flow * slope).sqrt();
        length * (rate / SEGMENT).max(SEGMENTS[0] / self.equation.line.length())
    }

    /// The bar's at a point. A shot passes a plateau in no distance, so that does not count.
    fn compliance(&self, sample: &Sample) -> f64 {
        let (bar, elastic) = (&self.equation.bar, self.equation.line.compliance);
        let is_on = |plateau: &Plateau| (sample.force / plateau.force - 1.0).abs() < 1e-6;
        match bar.is_linear() || bar.plateaus.iter().any(is_on) {
            true => elastic,
            false => self.equation.compliance(sample.force),
        }
    }

    fn between(&self, a: &Sample, b: &Sample, share: f64) -> Node {
        let mix = |a: f64, b: f64| a + share * (b - a);
        let gradient = |at: &Sample| self.equation.gradient(at.x, at.force, self.load);
        let x = mix(a.x, b.x);
        let force = match self.equation.compliance(a.force) == self.equation.compliance(b.force) {
            true => (self.equation).force(x, mix(gradient(a), gradient(b)), self.load),
            false => mix(a.force, b.force),
        };
        Node::cut(x, mix(a.slip, b.slip), force)
    }
}
