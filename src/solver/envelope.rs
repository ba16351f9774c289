//! A law as the scheme sees it: its rising slopes capped, and its means over a range of slip.

use crate::law::Polyline;

/// A valley's floor, over the jump out of it times √(fall/cap). At this height the front turns
/// where the exact one does, to within a part of a cell.
const FLOOR: f64 = 0.13;

/// One straight piece, from its slip to that of the next.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Piece {
    pub slip: f64,
    /// Just beyond `slip`; a jump is a difference from the end of the piece before.
    pub stress: f64,
    pub slope: f64,
    /// Γ = ∫ τ ds at `slip`.
    pub area: f64,
    /// ∫ Γ ds at `slip`.
    volume: f64,
    /// The area that the cap has removed before `slip`.
    lost: f64,
    /// The mean stress that it removes on this piece.
    pub shortfall: f64,
}

impl Piece {
    #[inline(always)]
    pub(super) fn stress_at(&self, slip: f64) -> f64 {
        self.stress + self.slope * (slip - self.slip)
    }

    /// Whether the stress jumps down from this piece to the next.
    pub(super) fn drops_to(&self, next: &Self) -> bool {
        next.slip.is_finite()
            && next.stress + 1e-9 * next.stress.max(self.stress) < self.stress_at(next.slip)
    }

    /// The area between two slips on the piece.
    #[inline(always)]
    pub(super) fn area_between(&self, from: f64, to: f64) -> f64 {
        (to - from) * self.stress_at(0.5 * (from + to))
    }

    /// The mean stress between two slips on the piece.
    #[inline(always)]
    pub(super) fn mean(&self, from: f64, to: f64) -> Mean {
        Mean {
            stress: self.stress_at(0.5 * (from + to)),
            slopes: [0.5 * self.slope; 2],
        }
    }

    /// The mean of Γ between two slips on the piece.
    #[inline(always)]
    fn mean_area(&self, from: f64, to: f64) -> f64 {
        let (middle, width) = (0.5 * (from + to) - self.slip, to - from);
        self.area
            + middle * (self.stress + 0.5 * self.slope * middle)
            + self.slope * width * width * (1.0 / 24.0)
    }
}

/// A slip of zero or more, with the piece that holds it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Spot {
    pub slip: f64,
    pub piece: usize,
}

/// A cell's mean stress, and its derivatives by the slips at the cell's two nodes.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) struct Mean {
    pub stress: f64,
    pub slopes: [f64; 2],
}

/// The highest law that stays below a given one and never rises faster than a cap; see also [`floored`].
#[derive(Debug, Clone)]
pub(super) struct Envelope {
    /// The last one starts at infinity; the one before it is the constant tail.
    pieces: Vec<Piece>,
    /// The steepest secant from the origin, which is the first slope of a concave law.
    pub stiffness: f64,
    /// Pairs of pieces at whose starts it bends opposite ways, in order.
    inflections: Vec<(usize, usize)>,
    /// Whether it rises again after it has fallen.
    pub is_jagged: bool,
    pub has_drop: bool,
    /// Whether a valley was given a floor.
    pub has_floor: bool,
}

impl Envelope {
    pub(super) fn new(law: &Polyline, cap: f64) -> Self {
        let points = floored(law, cap);
        let mut envelope = Self {
            pieces: Vec::with_capacity(law.slips().len() + 2),
            stiffness: 0.0,
            inflections: Vec::new(),
            is_jagged: false,
            has_drop: false,
            has_floor: points.len() > law.slips().len(),
        };
        let (mut level, mut lost) = (0.0f64, 0.0);
        for (&(from, low), &(to, high)) in points.iter().zip(&points[1..]) {
            level = level.min(low);
            if to == from {
                continue;
            }
            let (width, gap) = (to - from, low - level);
            let slope = (high - low) / width;
            if gap == 0.0 && slope <= cap {
                envelope.push(from, low, slope, lost);
                level = high;
                continue;
            }
            envelope.push(from, level, cap, lost);
            level += cap * width;
            if level <= high {
                lost += 0.5 * (gap + high - level) * width;
            } else {
                let run = (gap / (cap - slope)).clamp(0.0, width);
                lost += 0.5 * gap * run;
                envelope.push(from + run, low + slope * run, slope, lost);
                level = high;
            }
        }
        let (end, residual) = (law.final_slip(), law.residual_stress());
        let gap = (residual - level).max(0.0);
        envelope.push(end, level, cap, lost);
        lost += 0.5 * gap * gap / cap;
        envelope.push(end + gap / cap, residual, 0.0, lost);
        envelope.pieces.push(Piece {
            slip: f64::INFINITY,
            lost,
            ..Piece::default()
        });
        envelope.survey();
        envelope
    }

    /// Notes what the cap removes from each piece, and where the law changes the way it bends.
    fn survey(&mut self) {
        let (mut bent, mut fallen) = (None, false);
        for index in 1..self.pieces.len() - 1 {
            let (last, piece) = (self.pieces[index - 1], self.pieces[index]);
            if piece.lost > last.lost {
                self.pieces[index - 1].shortfall =
                    (piece.lost - last.lost) / (piece.slip - last.slip);
            }
            let (drops, upwards) = (last.drops_to(&piece), piece.slope > last.slope);
            // A drop bends down and then up.
            if let Some((since, _)) = bent.filter(|&(_, was)| was != upwards) {
                self.inflections.push((since, index));
            }
            if drops {
                self.inflections.push((index, index));
            }
            bent = Some((index, upwards));
            fallen |= drops || last.slope < 0.0;
            self.has_drop |= drops;
            self.is_jagged |= fallen && piece.slope > 0.0;
        }
    }

    /// Whether it bends both ways between two slips.
    pub(super) fn winds(&self, low: Spot, high: Spot) -> bool {
        let first = self
            .inflections
            .partition_point(|&(from, _)| from <= low.piece);
        self.inflections
            .get(first)
            .is_some_and(|&(_, to)| to <= high.piece)
    }

    /// Starts a piece, unless the last one runs on as it; a piece of no width is dropped.
    fn push(&mut self, slip: f64, stress: f64, slope: f64, lost: f64) {
        self.pieces.pop_if(|last| last.slip >= slip);
        let mut piece = Piece {
            slip,
            stress,
            slope,
            area: 0.0,
            volume: 0.0,
            lost,
            shortfall: 0.0,
        };
        if let Some(last) = self.pieces.last() {
            let reached = last.stress_at(slip);
            if (last.slope - slope).abs() <= 1e-11 * slope.abs()
                && (reached - stress).abs() <= 1e-11 * stress
            {
                return;
            }
            piece.area = last.area + last.area_between(last.slip, slip);
            piece.volume = last.volume + (slip - last.slip) * last.mean_area(last.slip, slip);
            if reached > self.stiffness * slip {
                self.stiffness = reached / slip;
            }
        }
        self.pieces.push(piece);
    }

    #[inline(always)]
    pub(super) fn pieces(&self) -> &[Piece] {
        &self.pieces
    }

    /// Where the first piece ends.
    pub(super) fn first_corner(&self) -> f64 {
        self.pieces[1].slip
    }

    /// The constant tail.
    pub(super) fn tail(&self) -> &Piece {
        &self.pieces[self.pieces.len() - 2]
    }

    /// All the area that the cap removes.
    pub(super) fn lost_area(&self) -> f64 {
        self.tail().lost
    }

    /// The width of the capped piece whose top is near a slip, if any.
    pub(super) fn rounding_near(&self, slip: f64) -> Option<f64> {
        let piece = self.locate(slip, 0).piece;
        let widths = (piece.saturating_sub(1)..=piece).filter_map(|index| {
            let (capped, top) = (&self.pieces[index], self.pieces[index + 1].slip);
            let width = top - capped.slip;
            (capped.shortfall > 0.0 && (-0.9..3.0).contains(&((slip - top) / width)))
                .then_some(width)
        });
        widths.reduce(f64::max)
    }

    /// Finds a slip of zero or more, searching outwards from the piece `near`.
    #[inline(always)]
    pub(super) fn locate(&self, slip: f64, near: usize) -> Spot {
        match self.pieces.get(near..near + 2) {
            Some([here, next]) if here.slip <= slip && slip < next.slip => {
                Spot { slip, piece: near }
            }
            _ => Spot {
                slip,
                piece: self.search(near, |piece| piece.slip <= slip),
            },
        }
    }

    /// The last piece that is `reached`, galloping from `near`; the first counts as reached.
    #[inline]
    pub(super) fn search(&self, near: usize, reached: impl Fn(&Piece) -> bool) -> usize {
        let pieces = &self.pieces[..self.pieces.len() - 1];
        let (mut low, mut stride) = (near.min(pieces.len() - 1), 1);
        let mut high = low + 1;
        while low > 0 && !reached(&pieces[low]) {
            (high, low, stride) = (low, low.saturating_sub(stride), 4 * stride);
        }
        while high < pieces.len() && reached(&pieces[high]) {
            (low, high, stride) = (high, (high + stride).min(pieces.len()), 4 * stride);
        }
        low + pieces[low + 1..high].partition_point(reached)
    }

    #[inline(always)]
    pub(super) fn stress(&self, at: Spot) -> f64 {
        self.pieces[at.piece].stress_at(at.slip)
    }

    /// The mean stress between two slips, in either order.
    #[inline(always)]
    pub(super) fn mean(&self, a: Spot, b: Spot) -> Mean {
        if a.piece == b.piece {
            return self.pieces[a.piece].mean(a.slip, b.slip);
        }
        let (low, high) = ordered(a, b);
        let (first, second, last) = (
            &self.pieces[low.piece],
            &self.pieces[low.piece + 1],
            &self.pieces[high.piece],
        );
        // The two partial pieces are summed apart, since a difference of Γ would cancel.
        let area = first.area_between(low.slip, second.slip)
            + (last.area - second.area)
            + last.area_between(last.slip, high.slip);
        let inverse = 1.0 / (b.slip - a.slip);
        let stress = area * inverse.abs();
        Mean {
            stress,
            slopes: [
                (stress - self.stress(a)) * inverse,
                (self.stress(b) - stress) * inverse,
            ],
        }
    }

    /// The mean of Γ between two slips, in either order.
    #[inline(always)]
    pub(super) fn mean_area(&self, a: Spot, b: Spot) -> f64 {
        if a.piece == b.piece {
            return self.pieces[a.piece].mean_area(a.slip, b.slip);
        }
        let (low, high) = ordered(a, b);
        let (first, second, last) = (
            &self.pieces[low.piece],
            &self.pieces[low.piece + 1],
            &self.pieces[high.piece],
        );
        let part = |piece: &Piece, from: f64, to: f64| (to - from) * piece.mean_area(from, to);
        (part(first, low.slip, second.slip)
            + (last.volume - second.volume)
            + part(last, last.slip, high.slip))
            / (high.slip - low.slip)
    }

    /// The area that the cap removes up to a slip, spread evenly over each capped piece.
    #[inline(always)]
    pub(super) fn lost(&self, at: Spot) -> f64 {
        let piece = &self.pieces[at.piece];
        piece.lost + piece.shortfall * (at.slip - piece.slip)
    }

    /// The mean stress that the cap removes between two slips.
    #[inline(always)]
    pub(super) fn shortfall(&self, a: Spot, b: Spot) -> f64 {
        if a.piece != b.piece {
            return (self.lost(b) - self.lost(a)) / (b.slip - a.slip);
        }
        self.pieces[a.piece].shortfall
    }
}

/// A law's points, with a floor in each valley from which it jumps. A jump holds a front where it
/// is, but its cap would let the front run back as the stress behind it nears zero.
fn floored(law: &Polyline, cap: f64) -> Vec<(f64, f64)> {
    let mut points: Vec<(f64, f64)> = Vec::with_capacity(law.slips().len());
    for (slip, stress) in law.points() {
        if let [.., (from, high), (to, low)] = points[..]
            && to == slip
            && from < to
            && low < high.min(stress)
        {
            let fall = (high - low) / (to - from);
            let floor = (FLOOR * (stress - low) * (fall / cap).sqrt()).min(0.5 * high.min(stress));
            if floor > low {
                points.pop();
                points.extend([(to - (floor - low) / fall, floor), (to, floor)]);
            }
        }
        points.push((slip, stress));
    }
    points
}

#[inline(always)]
fn ordered(a: Spot, b: Spot) -> (Spot, Spot) {
    if a.piece < b.piece { (a, b) } else { (b, a) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use approx::assert_relative_eq;

    fn jagged() -> Polyline {
        Polyline::new([
            (0.0, 3.0),
            (1.0, 3.0),
            (1.0, 1.0),
            (2.0, 0.5),
            (2.1, 4.0),
            (2.2, 2.0),
            (3.0, 2.0),
            (3.0, 5.0),
        ])
        .unwrap()
    }

    #[test]
    fn it_is_the_lower_lipschitz_envelope() {
        let (law, cap) = (jagged(), 6.0);
        let envelope = Envelope::new(&law, cap);
        for slip in (0..400).map(|k| 0.005 + 0.01 * f64::from(k)) {
            // By definition: the least of τ(u) + cap (s − u) over u ≤ s, which falls on a point or on s.
            let from_points = law
                .points()
                .filter(|point| point.0 <= slip)
                .map(|(u, stress)| stress + cap * (slip - u));
            assert_relative_eq!(
                envelope.stress(envelope.locate(slip, 3)),
                from_points.fold(law.stress(slip), f64::min),
                epsilon = 1e-12
            );
        }
        assert_relative_eq!(
            envelope.tail().area + envelope.lost_area(),
            law.energy(envelope.tail().slip),
            epsilon = 1e-12
        );
    }

    #[test]
    fn means_match_a_fine_quadrature() {
        let envelope = Envelope::new(&jagged(), 6.0);
        let at = |slip| envelope.locate(slip, 0);
        for (a, b) in [(0.1, 0.2), (0.9, 1.1), (3.9, 0.3)] {
            let samples = (0..20_000).map(|k| at(a + (b - a) * (f64::from(k) + 0.5) / 20_000.0));
            let area = |spot: Spot| {
                let piece = envelope.pieces[spot.piece];
                piece.area + piece.area_between(piece.slip, spot.slip)
            };
            let (stress, energy) = samples.fold((0.0, 0.0), |sum, spot| {
                (sum.0 + envelope.stress(spot), sum.1 + area(spot))
            });
            assert_relative_eq!(
                envelope.mean(at(a), at(b)).stress,
                stress / 20_000.0,
                max_relative = 1e-4
            );
            assert_relative_eq!(
                envelope.mean_area(at(a), at(b)),
                energy / 20_000.0,
                max_relative = 1e-7
            );
        }
    }
}
