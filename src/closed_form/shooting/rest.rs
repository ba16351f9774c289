//! A stretch whose slip is level, so that the reinforcement's strain follows the drive.
//!
//! Where a law jumps upwards, as a rigid one does at zero slip, a stretch can rest at the slip of
//! the jump. On a yield plateau it can rest at zero slip under any law, since its force is level.

use super::equation::{Equation, Span};
use super::integrate::Start;
use crate::closed_form::bar::Plateau;
use crate::model::line::End;

/// Where the bar is not linear or the bond varies, a rest is looked at in this many parts of each span.
const PARTS: u32 = 16;

/// A stretch at rest.
#[derive(Debug, Clone, Copy)]
pub(super) struct Rest {
    pub slip: f64,
    pub edges: [f64; 2],
    /// Whether the slip beyond each edge is greater (1) or less (−1).
    pub sides: [f64; 2],
    /// The spans around it that can rest as well, and so how far the edges may go.
    pub room: [f64; 2],
    /// The plateau that lets it rest, if it is not the law.
    plateau: Option<Plateau>,
}

impl Rest {
    /// A rest of no length yet; `None` if the bond cannot rest there.
    pub fn at(equation: &Equation, span: usize, x: f64, slip: f64, load: f64) -> Option<Self> {
        let spans = &equation.spans;
        let can_rest = |span: &&Span| {
            let at = |x| equation.curvatures(span, x, slip, load);
            let (first, last) = (at(span.from), at(span.to));
            first[0] < first[1] && first[0].min(last[0]) <= 0.0 && first[1].max(last[1]) >= 0.0
        };
        let before = spans[..=span].iter().rev().take_while(can_rest).last()?;
        let after = spans[span..].iter().take_while(can_rest).last()?;
        Some(Self {
            slip,
            edges: [x; 2],
            sides: [1.0; 2],
            room: [before.from, after.to],
            plateau: None,
        })
    }

    /// A rest of no length yet, on a yield plateau.
    pub fn on(equation: &Equation, plateau: Plateau, x: f64) -> Self {
        Self {
            slip: 0.0,
            edges: [x; 2],
            sides: [1.0; 2],
            room: equation.extent(),
            plateau: Some(plateau),
        }
    }

    /// Whether the two become one where they meet.
    pub fn is_like(&self, other: &Self) -> bool {
        (self.room, self.plateau) == (other.room, other.plateau)
    }

    /// The slip's second derivative just beyond an edge.
    pub fn curvature(&self, equation: &Equation, edge: usize, load: f64) -> f64 {
        self.way_out(equation, edge, load).1
    }

    /// The side to which the slip leaves an edge, and its second derivative there. Where a law jumps
    /// from no stress at all, it can leave only one way.
    fn way_out(&self, equation: &Equation, edge: usize, load: f64) -> (f64, f64) {
        let x = self.edges[edge].clamp(self.room[0], self.room[1]);
        let inwards = if x < self.room[1] { 1.0 } else { -1.0 };
        let span = &equation.spans[equation.span_at(x, inwards)];
        match equation.curvatures(span, x, self.slip, load) {
            [0.0, above] if above > 0.0 => (1.0, above),
            [below, 0.0] if below < 0.0 => (-1.0, below),
            both => (self.sides[edge], both[usize::from(self.sides[edge] > 0.0)]),
        }
    }

    /// The end of a plateau at which a shot leaves an edge, since the strain jumps there.
    fn exit(&self, equation: &Equation, edge: usize, load: f64) -> Option<f64> {
        let level = equation.level_strain(self.edges[edge], load);
        let holds = |it: &&Plateau| (it.bounds[0]..it.bounds[1]).contains(&level);
        let plateau = (self.plateau.as_ref()).or(equation.bar.plateaus.iter().find(holds))?;
        let [least, greatest] = plateau.bounds;
        Some(match (self.sides[edge] > 0.0) == (edge == 1) {
            true => greatest,
            false => least.next_down(),
        })
    }

    /// The start of a shot from an edge.
    pub fn start(&self, equation: &Equation, edge: usize, load: f64) -> Start {
        let level = equation.level_strain(self.edges[edge], load);
        let strain = self.exit(equation, edge, load).unwrap_or(level);
        Start {
            x: self.edges[edge],
            slip: self.slip,
            strain,
            gradient: strain - level,
            side: self.way_out(equation, edge, load).0,
        }
    }

    /// What moving an edge amounts to in the slip and the strain of the shot from there, and the
    /// derivative of that strain by the load.
    pub fn rates(&self, equation: &Equation, edge: usize, load: f64) -> ([f64; 2], f64) {
        let start = self.start(equation, edge, load);
        if start.gradient == 0.0 {
            return (
                [0.0, -self.curvature(equation, edge, load)],
                equation.drive(start.x),
            );
        }
        let span = &equation.spans[equation.span_at(start.x, 1.0)];
        let stress = span.law.stress(match start.side > 0.0 {
            true => self.slip.next_up(),
            false => self.slip.next_down(),
        });
        let gain = equation.bar.branch(start.strain).gain(start.strain);
        let bond = gain * equation.line.perimeter * span.factor_at(start.x) * stress;
        ([-start.gradient, -bond], 0.0)
    }

    /// Its part of each span.
    fn parts<'a>(&self, equation: &'a Equation) -> impl Iterator<Item = (&'a Span, [f64; 2])> {
        let [from, to] = self.edges;
        let part = move |span: &'a Span| (span, [span.from.max(from), span.to.min(to)]);
        (equation.spans.iter().map(part)).filter(|(_, [from, to])| from < to)
    }

    /// Whether the stress that keeps it at rest lies within the jump all along, or the strain within
    /// the plateau.
    pub fn holds(&self, equation: &Equation, load: f64) -> bool {
        let count = if equation.bar.is_linear() && !equation.line.varies() {
            1
        } else {
            PARTS
        };
        self.parts(equation).all(|(span, [from, to])| {
            let mut places =
                (0..=count).map(|k| from + (to - from) * f64::from(k) / f64::from(count));
            places.all(|x| {
                let [below, above] = match self.plateau {
                    Some(plateau) => plateau.bounds.map(|at| at - equation.level_strain(x, load)),
                    None => equation.curvatures(span, x, self.slip, load),
                };
                below.max(-above) <= 1e-9 * (above - below) && equation.is_embedded(x, self.slip)
            })
        })
    }

    /// The largest size of its force. Along a span the drive only rises or only falls.
    pub fn largest_force(&self, equation: &Equation, load: f64) -> f64 {
        let ends = self.parts(equation).flat_map(|(_, ends)| ends);
        ends.fold(0.0, |most, x| equation.force(x, 0.0, load).abs().max(most))
    }

    /// The integral of its force times that force's weight in the displacement.
    pub fn weighted_force(&self, equation: &Equation, load: f64) -> f64 {
        let part = |(span, ends)| weighted_force(equation, span, ends, load, 20);
        self.parts(equation).map(part).sum()
    }

    /// The place, the slip and the force of the cut that is left of it once its edges have crossed.
    pub fn remnant(&self, equation: &Equation, load: f64, length: f64) -> (f64, f64, f64) {
        let x = (0.5 * (self.edges[0] + self.edges[1])).clamp(self.room[0], self.room[1]);
        if let Some(plateau) = self.plateau {
            return (x, 0.0, plateau.force * (1.0 - 1e-6));
        }
        let overlap = 0.5 * (self.edges[0] - self.edges[1]).abs() + 1e-9 * length;
        let beyond = [0, 1].map(|edge| self.curvature(equation, edge, load) * overlap);
        let parabola = |edge: usize| self.slip + 0.5 * beyond[edge] * overlap;
        let extent = equation.extent();
        let (slip, gradient) = match (0..2).find(|&end| x == extent[end]) {
            Some(0) if equation.line.ends[0] == End::Fixed => (self.slip, beyond[1]),
            Some(1) if equation.line.ends[1] == End::Fixed => (self.slip, -beyond[0]),
            Some(end) => (parabola(1 - end), 0.0),
            None if x == self.room[0] => (parabola(1), 0.0),
            None if x == self.room[1] || self.sides[0] == self.sides[1] => (parabola(0), 0.0),
            None => (self.slip, 0.5 * (beyond[1] - beyond[0])),
        };
        (x, slip, equation.force(x, gradient, load))
    }
}

/// Simpson's rule is exact on one branch of the bar, so the way is halved up to `depth` times at a corner.
fn weighted_force(equation: &Equation, span: &Span, ends: [f64; 2], load: f64, depth: u32) -> f64 {
    let ([from, to], middle) = (ends, ends[0].midpoint(ends[1]));
    let [first, last] = ends.map(|x| equation.bar.index(equation.level_strain(x, load)));
    if first != last && depth > 0 {
        let half = |ends| weighted_force(equation, span, ends, load, depth - 1);
        return half([from, middle]) + half([middle, to]);
    }
    let at = |x| span.weight.at(x) * equation.force(x, 0.0, load);
    (at(from) + 4.0 * at(middle) + at(to)) * (to - from) / 6.0
}
