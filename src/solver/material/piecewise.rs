//! A function of straight pieces, and its means over a range.

/// One straight piece, from its start to that of the next.
#[derive(Debug, Clone, Copy, Default)]
pub(in crate::solver) struct Piece {
    pub start: f64,
    /// Just beyond `start`.
    pub value: f64,
    pub slope: f64,
    /// The function's integral up to `start`.
    pub area: f64,
    /// The integral of that.
    volume: f64,
}

impl Piece {
    #[inline(always)]
    pub fn at(&self, x: f64) -> f64 {
        self.value + self.slope * (x - self.start)
    }

    /// The area between two places on the piece.
    #[inline(always)]
    pub fn area_between(&self, from: f64, to: f64) -> f64 {
        (to - from) * self.at(0.5 * (from + to))
    }

    /// The mean of the integral between two places on the piece.
    #[inline(always)]
    fn mean_area(&self, from: f64, to: f64) -> f64 {
        let (middle, width) = (0.5 * (from + to) - self.start, to - from);
        self.area
            + middle * (self.value + 0.5 * self.slope * middle)
            + self.slope * width * width * (1.0 / 24.0)
    }
}

/// A place at or beyond zero, with the piece that holds it.
#[derive(Debug, Clone, Copy, Default)]
pub(in crate::solver) struct Spot {
    pub x: f64,
    pub piece: usize,
}

/// A mean over a cell, and its derivatives by the values at the cell's two nodes.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(in crate::solver) struct Mean {
    pub value: f64,
    pub slopes: [f64; 2],
}

/// Straight pieces from zero to infinity.
#[derive(Debug, Clone)]
pub(in crate::solver) struct Piecewise {
    /// A last piece that starts at infinity closes the list.
    pieces: Vec<Piece>,
    /// The piece at each of some evenly spaced places, so that a search is short however many there are.
    index: Vec<usize>,
    index_per_unit: f64,
}

impl Piecewise {
    /// Through points that start at zero, and on with the last slope. A repeated place is a jump.
    pub fn through(points: &[(f64, f64)], last_slope: f64) -> Self {
        let mut pieces: Vec<Piece> = Vec::with_capacity(points.len() + 1);
        for (at, &(start, value)) in points.iter().enumerate() {
            let slope = match points.get(at + 1) {
                Some(next) if next.0 <= start => continue,
                Some(next) => (next.1 - value) / (next.0 - start),
                None => last_slope,
            };
            let last = pieces.last().copied().unwrap_or_default();
            pieces.push(Piece {
                start,
                value,
                slope,
                area: last.area + last.area_between(last.start, start),
                volume: last.volume + (start - last.start) * last.mean_area(last.start, start),
            });
        }
        let count = pieces.len();
        let spacing = pieces[count - 1].start / count as f64;
        let holding =
            |slot: usize| pieces.partition_point(|piece| piece.start <= slot as f64 * spacing) - 1;
        let index = (0..count).map(holding).collect();
        pieces.push(Piece {
            start: f64::INFINITY,
            ..Piece::default()
        });
        Self {
            pieces,
            index,
            index_per_unit: spacing.recip(),
        }
    }

    /// In order; the last runs on for ever.
    #[inline(always)]
    pub fn pieces(&self) -> &[Piece] {
        &self.pieces[..self.pieces.len() - 1]
    }

    /// The piece that runs on for ever.
    pub fn last(&self) -> &Piece {
        &self.pieces[self.pieces.len() - 2]
    }

    /// Finds a place, trying the piece `near` first.
    #[inline(always)]
    pub fn locate(&self, x: f64, near: usize) -> Spot {
        let piece = match self.pieces.get(near..) {
            Some([here, next, ..]) if here.start <= x && x < next.start => near,
            _ => self.search(x),
        };
        Spot { x, piece }
    }

    #[inline(never)]
    fn search(&self, x: f64) -> usize {
        let last = self.index.len() - 1;
        let slot = ((x * self.index_per_unit) as usize).min(last);
        // One more slot on either side allows for rounding.
        let low = self.index[slot.saturating_sub(1)];
        let high = self.index.get(slot + 2).map_or(last, |&piece| piece);
        low + self.pieces[low + 1..=high].partition_point(|piece| piece.start <= x)
    }

    #[inline(always)]
    pub fn value(&self, at: Spot) -> f64 {
        self.pieces[at.piece].at(at.x)
    }

    #[inline(always)]
    pub fn slope(&self, at: Spot) -> f64 {
        self.pieces[at.piece].slope
    }

    /// The integral from zero.
    #[inline(always)]
    pub fn area(&self, at: Spot) -> f64 {
        let piece = &self.pieces[at.piece];
        piece.area + piece.area_between(piece.start, at.x)
    }

    /// The mean between two places, in either order.
    #[inline(always)]
    pub fn mean(&self, [a, b]: [Spot; 2]) -> Mean {
        if a.piece == b.piece {
            let piece = &self.pieces[a.piece];
            return Mean {
                value: piece.at(0.5 * (a.x + b.x)),
                slopes: [0.5 * piece.slope; 2],
            };
        }
        let ([low, high], [first, second, last]) = self.straddled(a, b);
        // The two partial pieces are summed apart, since a difference of integrals would cancel.
        let area = first.area_between(low, second.start)
            + (last.area - second.area)
            + last.area_between(last.start, high);
        let inverse = 1.0 / (b.x - a.x);
        let value = area * inverse.abs();
        Mean {
            value,
            slopes: [
                (value - self.value(a)) * inverse,
                (self.value(b) - value) * inverse,
            ],
        }
    }

    /// The mean of the integral between two places, in either order.
    #[inline(always)]
    pub fn mean_area(&self, [a, b]: [Spot; 2]) -> f64 {
        if a.piece == b.piece {
            return self.pieces[a.piece].mean_area(a.x, b.x);
        }
        let ([low, high], [first, second, last]) = self.straddled(a, b);
        let part = |piece: &Piece, from: f64, to: f64| (to - from) * piece.mean_area(from, to);
        (part(first, low, second.start)
            + (last.volume - second.volume)
            + part(last, last.start, high))
            / (high - low)
    }

    /// Two places on different pieces in rising order, with the first, second and last piece between them.
    #[inline(always)]
    fn straddled(&self, a: Spot, b: Spot) -> ([f64; 2], [&Piece; 3]) {
        let (low, high) = if a.piece < b.piece { (a, b) } else { (b, a) };
        let pieces = [low.piece, low.piece + 1, high.piece];
        ([low.x, high.x], pieces.map(|piece| &self.pieces[piece]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use approx::assert_relative_eq;

    #[test]
    fn means_match_a_fine_quadrature() {
        let points = [(0.0, 3.0), (1.0, 3.0), (1.0, 1.0), (2.0, 0.5), (2.1, 4.0)];
        let function = Piecewise::through(&points, 0.25);
        let at = |x| function.locate(x, 0);
        for (a, b) in [(0.1, 0.2), (0.9, 1.1), (3.9, 0.3)] {
            let samples = (0..20_000).map(|k| at(a + (b - a) * (f64::from(k) + 0.5) / 20_000.0));
            let [value, area] = samples.fold([0.0; 2], |sum, spot| {
                [sum[0] + function.value(spot), sum[1] + function.area(spot)]
            });
            let ends = [at(a), at(b)];
            assert_relative_eq!(function.mean(ends).value, value / 2e4, max_relative = 1e-4);
            assert_relative_eq!(function.mean_area(ends), area / 2e4, max_relative = 1e-7);
        }
    }
}
