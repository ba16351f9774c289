//! The exact solution from one place of the line to another.
//!
//! A shot passes through regimes, each of which is one [`Motion`]. A regime ends with a span, a
//! piece of the law or a branch of the stress-strain curve, and where the reinforcement leaves its hole.

use super::equation::{Equation, Span};
use super::motion::{Motion, Reached};
use crate::closed_form::bar::Branch;
use crate::law::Polyline;

/// Steps that a shot may take beside those for the corners. More mean that it hovers at a drop.
const SPARE_STEPS: usize = 400;

/// A straight piece of an odd law.
#[derive(Debug, Clone, Copy)]
struct LawPiece {
    /// Its point nearer the origin. The piece from the last point has no end.
    point: usize,
    sign: f64,
    /// The least and the greatest slip.
    bounds: [f64; 2],
    slope: f64,
}

impl LawPiece {
    /// The piece that holds a slip; at a corner, the one on the `side` of greater or lesser slips.
    fn at(law: &Polyline, slip: f64, side: f64) -> Self {
        let sign = if slip == 0.0 { side } else { slip }.signum();
        let (size, outwards) = (slip.abs(), side.signum() == sign);
        let passed = |&s: &f64| s < size || (s == size && outwards);
        let point = law.slips().partition_point(passed).saturating_sub(1);
        Self::new(law, point, sign)
    }

    fn new(law: &Polyline, point: usize, sign: f64) -> Self {
        let (slips, stresses) = (law.slips(), law.stresses());
        let (inner, outer, slope) = match slips.get(point + 1) {
            Some(&next) => {
                let rise = stresses[point + 1] - stresses[point];
                (slips[point], next, rise / (next - slips[point]))
            }
            None => (slips[point], f64::INFINITY, 0.0),
        };
        let bounds = match sign > 0.0 {
            true => [inner, outer],
            false => [-outer, -inner],
        };
        Self {
            point,
            sign,
            bounds,
            slope,
        }
    }

    /// The neighbour on one side, beyond any jump.
    fn next(self, law: &Polyline, side: f64) -> Self {
        let slips = law.slips();
        let has_width = |&point: &usize| slips.get(point + 1) != Some(&slips[point]);
        let neighbour = match side == self.sign {
            true => (self.point + 1..slips.len()).find(has_width),
            false => (0..self.point).rev().find(has_width),
        };
        match neighbour {
            Some(point) => Self::new(law, point, self.sign),
            None => Self::at(law, 0.0, side),
        }
    }

    fn stress(&self, law: &Polyline, slip: f64) -> f64 {
        self.sign * law.stresses()[self.point]
            + self.slope * (slip - self.sign * law.slips()[self.point])
    }
}

/// Where a shot starts.
#[derive(Debug, Clone, Copy)]
pub(super) struct Start {
    pub x: f64,
    pub slip: f64,
    /// That of the [bar](crate::closed_form::bar).
    pub strain: f64,
    /// The slip's. It follows from the strain, but for rounding.
    pub gradient: f64,
    /// At a corner of the law, the side that it counts as lying on: 1 or −1.
    pub side: f64,
}

/// Where a shot ends.
#[derive(Debug, Clone, Copy)]
pub(super) struct Landing {
    /// Slip and force.
    pub values: [f64; 2],
    /// Their derivatives by the starting slip, the starting strain and the load.
    pub rates: [[f64; 2]; 3],
    /// The integral along the way of the force times its weight in the displacement.
    pub weighted_force: f64,
    /// The largest size of the force on the way.
    pub largest_force: f64,
}

/// What ends a regime within a span.
enum Border {
    Law,
    Bar,
    Mouth,
}

/// A solution under way.
struct Shot<'a> {
    equation: &'a Equation,
    load: f64,
    /// 1 towards the last end, −1 towards the first.
    direction: f64,
    slip: f64,
    strain: f64,
    /// Along the direction of travel.
    gradient: f64,
    /// The index of the bar's branch.
    branch: usize,
    is_embedded: bool,
    /// The derivatives of the slip, and of the strain times the direction.
    rates: [[f64; 2]; 3],
    weighted_force: f64,
    largest_force: f64,
}

impl<'a> Shot<'a> {
    fn branch(&self) -> &'a Branch {
        &self.equation.bar.branches[self.branch]
    }

    /// The force that the bond passes on per unit of length and of the law's stress.
    fn flow(&self, span: &Span) -> f64 {
        f64::from(self.is_embedded) * self.equation.line.perimeter * span.factor
    }

    /// The bond's part of the slip's second derivative at x.
    fn bond(&self, span: &Span, piece: &LawPiece, x: f64) -> f64 {
        self.flow(span)
            * span.shape.map_or(1.0, |shape| shape.at(x))
            * self.branch().gain(self.strain)
            * piece.stress(&span.law, self.slip)
    }

    fn motion(&self, span: &Span, piece: &LawPiece, x: f64) -> Motion {
        let (branch, flow) = (self.branch(), self.flow(span));
        let law = [piece.stress(&span.law, self.slip), piece.slope].map(|of| flow * of);
        let [bond, stiffness] = law.map(|of| branch.gain(self.strain) * of);
        Motion {
            gradient: self.gradient,
            drive: span.mismatch.slope(x) - self.load * span.drive.slope(x),
            jerk: self.direction * (span.mismatch.curvature - self.load * span.drive.curvature),
            shape: (span.shape).map(|it| [it.at(x), self.direction * it.slope(x), it.curvature]),
            bond,
            stiffness,
            fading: law.map(|of| self.direction * branch.compliance * branch.fading * of),
        }
    }

    /// The next step from x, with the border that it ends at.
    fn step(
        &self,
        motion: &Motion,
        piece: &LawPiece,
        x: f64,
        left: f64,
    ) -> (Reached, Option<Border>) {
        let (heading, direction) = (motion.heading(), self.direction);
        let room = heading * (piece.bounds[usize::from(heading > 0.0)] - self.slip);
        let (mut end, leaves) = motion.step(left, room);
        let mut border = leaves.then_some(Border::Law);
        // On one piece of the law the stress has one sign, so the strain moves one way.
        let bound = self.branch().bounds[usize::from(direction * piece.sign > 0.0)];
        let room = direction * (bound - self.strain);
        if piece.sign * end.strain[0] > (piece.sign * room).max(0.0) {
            border = Some(Border::Bar);
            end = match piece.sign * room > 0.0 {
                true => motion.reach(end, |at| [at.strain[0] - room, at.strain[1], at.strain[2]]),
                false => motion.stay(),
            };
        }
        let Some(mouth) = self.equation.line.mouth else {
            return (end, border);
        };
        let outside = x + self.slip - mouth;
        let gap = |at: &Reached| {
            let [slip, gradient, curvature, _] = at.slip;
            let moved = direction * at.distance + slip;
            [outside + moved, direction + gradient, curvature]
        };
        // Its own stretch never folds the reinforcement back, so it passes the mouth one way.
        if self.is_embedded == (direction > 0.0) && direction * gap(&end)[0] > 0.0 {
            border = Some(Border::Mouth);
            end = match direction * outside < 0.0 {
                true => motion.reach(end, gap),
                false => motion.stay(),
            };
        }
        (end, border)
    }

    /// Moves along a span, from x.
    fn advance(&mut self, motion: &Motion, end: &Reached, span: &Span, x: f64) {
        let (branch, direction, length) = (self.branch(), self.direction, end.distance);
        let weight = [span.weight.at(x), direction * span.weight.slope(x)];
        if weight != [0.0; 2] {
            let [once, moment] = motion.strain_moments(end);
            let gained = direction * (weight[0] * once + weight[1] * moment) / branch.compliance;
            let level = branch.force(self.strain) * (weight[0] + 0.5 * weight[1] * length) * length;
            self.weighted_force += level + gained;
        }
        let drive = &span.drive;
        let forcing = [
            direction * drive.at(x),
            drive.slope(x),
            direction * drive.curvature,
        ];
        motion.carry(end, &mut self.rates, forcing.map(|of| -of));
        self.slip += end.slip[0];
        self.gradient = end.slip[1];
        self.strain += direction * end.strain[0];
        self.largest_force = self.largest_force.max(branch.force(self.strain).abs());
    }

    /// Passes into the next regime. A slightly different shot would have done so elsewhere.
    fn cross(&mut self, border: Border, span: &Span, piece: &mut LawPiece, heading: f64, x: f64) {
        if let Border::Law = border {
            self.slip = piece.bounds[usize::from(heading > 0.0)];
        }
        let before = self.bond(span, piece, x);
        let speed = match border {
            Border::Bar => {
                let (last, rises) = (self.branch(), self.direction * piece.sign > 0.0);
                self.strain = last.bounds[usize::from(rises)];
                self.branch = if rises {
                    self.branch + 1
                } else {
                    self.branch - 1
                };
                let ratio = self.branch().gain(self.strain) / last.gain(self.strain);
                let ratio = if ratio.is_finite() { ratio } else { 1.0 };
                return self.rates.iter_mut().for_each(|rate| rate[1] *= ratio);
            }
            Border::Law => {
                *piece = piece.next(&span.law, heading);
                self.gradient
            }
            Border::Mouth => {
                self.is_embedded = !self.is_embedded;
                self.gradient + self.direction
            }
        };
        let jump = self.bond(span, piece, x) - before;
        if speed != 0.0 {
            for [slip, strain] in &mut self.rates {
                *strain += jump * *slip / speed;
            }
        }
    }
}

/// Integrates in either direction. `None` if the solution is not finite, or hovers at a drop of the law.
pub(super) fn shoot(equation: &Equation, load: f64, start: Start, to: f64) -> Option<Landing> {
    let direction = if to < start.x { -1.0 } else { 1.0 };
    let (bar, mut x) = (&equation.bar, start.x);
    let mut shot = Shot {
        equation,
        load,
        direction,
        slip: start.slip,
        strain: start.strain,
        gradient: direction * start.gradient,
        branch: bar.index(start.strain),
        is_embedded: equation.is_embedded(x, start.slip),
        rates: [[1.0, 0.0], [0.0, direction], [0.0; 2]],
        weighted_force: 0.0,
        largest_force: bar.force(start.strain).abs(),
    };
    let mut mismatch = equation.spans[equation.span_at(x, 1.0)].mismatch.at(x);
    while x != to {
        let index = equation.span_at(x, direction);
        let (span, law) = (&equation.spans[index], &*equation.spans[index].law);
        let stop = match direction > 0.0 {
            true if index + 1 < equation.spans.len() => to.min(span.to),
            false if index > 0 => to.max(span.from),
            _ => to,
        };
        // The slip's gradient jumps with the mismatch. Rounding must not stir a shot from a rest.
        let jump = span.mismatch.at(x) - mismatch;
        if jump.abs() > 1e-9 * mismatch.abs() {
            shot.gradient += direction * jump;
        }
        mismatch = span.mismatch.at(stop);
        let is_under_way = x != start.x && shot.gradient != 0.0;
        let side = if is_under_way {
            shot.gradient
        } else {
            start.side
        };
        let (mut piece, mut left) = (LawPiece::at(law, shot.slip, side), (stop - x).abs());
        let mut steps = SPARE_STEPS + 8 * (law.slips().len() + bar.branches.len());
        while left > 0.0 {
            steps = steps.checked_sub(1)?;
            let here = stop - direction * left;
            let motion = shot.motion(span, &piece, here);
            let (end, border) = shot.step(&motion, &piece, here, left);
            shot.advance(&motion, &end, span, here);
            left -= end.distance;
            if let Some(border) = border {
                shot.cross(
                    border,
                    span,
                    &mut piece,
                    motion.heading(),
                    stop - direction * left,
                );
            }
        }
        x = stop;
    }
    let branch = shot.branch();
    let values = [shot.slip, branch.force(shot.strain)];
    (values[0] + values[1]).is_finite().then_some(Landing {
        values,
        rates: (shot.rates).map(|[slip, strain]| [slip, direction * strain / branch.compliance]),
        weighted_force: shot.weighted_force,
        largest_force: shot.largest_force,
    })
}
