//! A law as the cells see it: continuous, and nowhere too steep for them.

use crate::law::{Law, Polyline, Unloading};
use crate::numerics::plane::simplified;
use crate::solver::controls::{
    DROP_WIDTH, FEW_PIECES, LEAST_SECANT_SLIP, RIPPLE_HEIGHT, VALLEY_FLOOR, VALLEY_WIDTH,
};
use crate::solver::material::bond::Bond;
use crate::solver::material::piecewise::{Piecewise, Spot};

/// The highest law that stays below a given one and never rises faster than a cap, with the slips
/// at which its events happen.
#[derive(Debug, Clone)]
pub(in crate::solver) struct CappedLaw {
    pub bond: Bond,
    /// The sum of its rises, against the slip.
    pub rising: Piecewise,
    /// The area that the cap has removed before each piece.
    lost: Vec<f64>,
    /// The slips of its corners in order, but for those of ripples and of a smooth curve.
    pub corners: Vec<f64>,
    /// Pairs of pieces at whose starts it bends opposite ways, in order.
    inflections: Vec<(usize, usize)>,
    /// Where it stops being linear.
    pub elastic_slip: Option<f64>,
    pub peak_slip: f64,
    /// Beyond it the bond counts as debonded.
    pub debonding_slip: f64,
    /// Beyond it the path may end.
    pub last_slip: f64,
    /// Whether it only tends to zero.
    pub is_endless: bool,
    pub changes: Changes,
}

/// What [`reshaped`] has done to a law.
#[derive(Debug, Clone, Copy, Default)]
pub(in crate::solver) struct Changes {
    pub raised_valley: bool,
    pub widened_valley: bool,
    pub ramped_drop: bool,
}

impl CappedLaw {
    /// Of a bond, whose law is sampled as `polyline`.
    pub fn of_bond(
        law: &Law,
        polyline: &Polyline,
        rule: Unloading,
        cap: f64,
        tolerance: f64,
    ) -> Self {
        let slip = law.debonding_slip();
        // The first chords of a curve depend on the tolerance, so the curve itself gives the first secant.
        let least = LEAST_SECANT_SLIP * slip;
        let capped = Self::new(polyline, rule, cap, (least, law.stress(least)), tolerance);
        // The cap delays a last point to which the law rises. A noisy tail counts as flat from earlier on.
        let ends_there = slip >= polyline.final_slip() && !law.is_endless();
        let delayed = capped.last_slip > slip * (1.0 + 2.0 * DROP_WIDTH);
        // A capped first piece holds the energy of the true elastic limit at a larger slip.
        let elastic = |slip: f64| slip.max((2.0 * polyline.energy(slip) / cap).sqrt());
        Self {
            elastic_slip: law.elastic_slip().map(elastic),
            // The cap may delay the peak too: the bond softens only where the capped law stops rising.
            peak_slip: capped.top_from(law.peak_slip()),
            debonding_slip: if ends_there && delayed {
                capped.last_slip
            } else {
                slip
            },
            last_slip: if law.is_endless() {
                slip
            } else {
                capped.last_slip.max(slip)
            },
            is_endless: law.is_endless(),
            ..capped
        }
    }

    /// Of an anchor, or of a bond that has no events yet. Under friction it sticks with its steepest
    /// secant from the point `first` on.
    pub fn new(
        law: &Polyline,
        rule: Unloading,
        cap: f64,
        first: (f64, f64),
        tolerance: f64,
    ) -> Self {
        let (points, changes) = reshaped(law, cap, tolerance);
        let (points, lost): (Vec<_>, Vec<_>) = capped(&points, cap).into_iter().unzip();
        let stress = Piecewise::through(&points, 0.0);
        let last_slip = stress.last().start;
        let beyond = points
            .iter()
            .filter(|point| point.0 > first.0)
            .chain([&first]);
        let steepest = beyond.fold(0.0, |most, point| (point.1 / point.0).max(most));
        Self {
            corners: corners(&points, lost[1.min(lost.len() - 1)] > 0.0),
            rising: rising(&points),
            inflections: inflections(&stress),
            lost,
            bond: Bond::new(stress, rule, steepest.min(cap)),
            elastic_slip: None,
            peak_slip: last_slip,
            debonding_slip: last_slip,
            last_slip,
            is_endless: false,
            changes,
        }
    }

    /// The end of the capped piece that holds a slip, or else that slip.
    fn top_from(&self, slip: f64) -> f64 {
        let pieces = self.bond.stress.pieces();
        let mut piece = self.bond.stress.locate(slip, 0).piece;
        while self.piece_shortfall(piece) > 0.0 {
            piece += 1;
        }
        slip.max(pieces[piece].start)
    }

    /// The stress that holds for ever; none under an endless law, or if it is only the rounding of a zero.
    pub fn residual_stress(&self) -> f64 {
        let stress = self.bond.stress.last().value;
        let is_rounding = stress < 1e-12 * self.rising.last().value;
        if self.is_endless || is_rounding {
            0.0
        } else {
            stress
        }
    }

    /// All the area that the cap removes.
    pub fn lost_area(&self) -> f64 {
        self.lost[self.lost.len() - 1]
    }

    /// The mean stress that the cap removes on a piece.
    fn piece_shortfall(&self, piece: usize) -> f64 {
        let pieces = self.bond.stress.pieces();
        pieces.get(piece + 1).map_or(0.0, |next| {
            (self.lost[piece + 1] - self.lost[piece]) / (next.start - pieces[piece].start)
        })
    }

    /// The mean stress that the cap removes between two slips, spread evenly over each capped piece.
    pub fn shortfall(&self, [a, b]: [Spot; 2]) -> f64 {
        if a.piece == b.piece {
            return self.piece_shortfall(a.piece);
        }
        let lost = |at: Spot| {
            let along = at.x - self.bond.stress.pieces()[at.piece].start;
            self.lost[at.piece] + self.piece_shortfall(at.piece) * along
        };
        (lost(b) - lost(a)) / (b.x - a.x)
    }

    /// Whether it bends both ways at the starts of the pieces after `low`, up to `high`.
    pub fn winds(&self, low: usize, high: usize) -> bool {
        let first = self.inflections.partition_point(|&(from, _)| from <= low);
        (self.inflections.get(first)).is_some_and(|&(_, to)| to <= high)
    }
}

/// A law's points without what would make its path singular.
///
/// - A jump out of a valley holds a front where it is, but its cap would let the front run back. So
///   the bottom of that valley is raised.
/// - In a valley of zero stress the front runs back and returns by the same states, to within
///   rounding. A short flat bottom keeps the two passages apart.
/// - A drop becomes a steep ramp, so that a level slip can stand on it.
fn reshaped(law: &Polyline, cap: f64, tolerance: f64) -> (Vec<(f64, f64)>, Changes) {
    let mut points: Vec<(f64, f64)> = Vec::with_capacity(law.slips().len() + 4);
    let mut changes = Changes::default();
    for (index, (mut slip, stress)) in law.points().enumerate() {
        match points[..] {
            [.., (from, high), (to, low)] if to == slip && low < high.min(stress) => {
                let fall = (high - low) / (to - from);
                let floor = VALLEY_FLOOR * (stress - low) * (fall / cap).sqrt();
                let floor = floor.min(0.5 * high.min(stress));
                if floor > low {
                    points.pop();
                    points.extend([(to - (floor - low) / fall, floor), (to, floor)]);
                    changes.raised_valley = true;
                }
            }
            [.., (_, high), (to, 0.0)] if to < slip && high.min(stress) > 0.0 => {
                points.push((to + VALLEY_WIDTH * tolerance * (slip - to), 0.0));
                changes.widened_valley = true;
            }
            [.., (to, high)] if to == slip && stress < high => {
                let room = law.slips().get(index + 1).map_or(slip, |next| next - slip);
                slip += (DROP_WIDTH.min(0.01 * tolerance) * slip).min(0.5 * room);
                changes.ramped_drop = true;
            }
            _ => {}
        }
        points.push((slip, stress));
    }
    (points, changes)
}

/// The points under a cap on the slope, each with the area that has been removed before it.
fn capped(points: &[(f64, f64)], cap: f64) -> Vec<((f64, f64), f64)> {
    let mut kept = vec![((0.0, 0.0), 0.0)];
    let mut keep = |point: (f64, f64), lost: f64| {
        kept.pop_if(|last| last.0.0 >= point.0);
        kept.push((point, lost));
    };
    let (mut level, mut lost) = (0.0, 0.0);
    for (&(from, low), &(to, high)) in points.iter().zip(&points[1..]).filter(|(a, b)| a.0 < b.0) {
        let (width, gap) = (to - from, low - level);
        level += cap * width;
        if level < high {
            lost += 0.5 * (gap + high - level) * width;
            continue;
        }
        if gap > 0.0 {
            let slope = (high - low) / width;
            let run = (gap / (cap - slope)).clamp(0.0, width);
            lost += 0.5 * gap * run;
            keep((from + run, low + slope * run), lost);
        }
        level = high;
        keep((to, high), lost);
    }
    let (end, residual) = points[points.len() - 1];
    let gap = residual - level;
    if gap > 0.0 {
        keep((end + gap / cap, residual), lost + 0.5 * gap * gap / cap);
    }
    kept
}

/// The corners of a law of few pieces, or else those that outline it.
fn corners(points: &[(f64, f64)], starts_capped: bool) -> Vec<f64> {
    if points.len() <= FEW_PIECES {
        return points[1..].iter().map(|point| point.0).collect();
    }
    let ripple = RIPPLE_HEIGHT * points.iter().fold(0.0, |most, point| point.1.max(most));
    let (first, last) = (usize::from(starts_capped), points.len() - 1);
    let off = |at: usize, from: usize, to: usize| {
        let [at, from, to] = [at, from, to].map(|index| points[index]);
        (at.1 - from.1 - (to.1 - from.1) / (to.0 - from.0) * (at.0 - from.0)).abs()
    };
    let kept = simplified([first, last], off, ripple, FEW_PIECES).into_iter();
    kept.filter(|&at| at > 0).map(|at| points[at].0).collect()
}

fn rising(points: &[(f64, f64)]) -> Piecewise {
    let rises = points.windows(2).scan(0.0, |sum, pair| {
        *sum += (pair[1].1 - pair[0].1).max(0.0);
        Some((pair[1].0, *sum))
    });
    Piecewise::through(
        &[(0.0, 0.0)].into_iter().chain(rises).collect::<Vec<_>>(),
        0.0,
    )
}

fn inflections(stress: &Piecewise) -> Vec<(usize, usize)> {
    let pieces = stress.pieces();
    let upwards = |index: usize| pieces[index].slope > pieces[index - 1].slope;
    let changes = (2..pieces.len()).filter(|&index| upwards(index) != upwards(index - 1));
    changes.map(|index| (index - 1, index)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use approx::assert_relative_eq;

    #[test]
    fn it_is_the_highest_law_below_the_given_one_that_keeps_to_the_cap() {
        let points = [
            (0.0, 3.0),
            (1.0, 3.0),
            (1.0, 1.0),
            (2.0, 0.5),
            (2.1, 4.0),
            (2.2, 2.0),
            (3.0, 2.0),
            (3.0, 5.0),
        ];
        let (law, cap) = (Polyline::new(points).unwrap(), 6.0);
        let capped = CappedLaw::new(&law, Unloading::Reversible, cap, (0.0, 0.0), 1e-4);
        let stress = &capped.bond.stress;
        for slip in (0..400).map(|k| 0.005 + 0.01 * f64::from(k)) {
            // By definition: the least of τ(u) + cap (s − u) over u ≤ s, which falls on a point or on s.
            let from_points = (law.points().filter(|point| point.0 <= slip))
                .map(|(u, stress)| stress + cap * (slip - u));
            let least = from_points.fold(law.stress(slip), f64::min);
            assert_relative_eq!(stress.value(stress.locate(slip, 3)), least, epsilon = 1e-6);
        }
        let area = stress.last().area + capped.lost_area();
        assert_relative_eq!(area, law.energy(capped.last_slip), epsilon = 1e-6);
    }
}
