//! Quantities that vary along the bond.

use std::sync::Arc;

use crate::digits::rounded;
use crate::invalid::Invalid;

/// A function is looked at in this many places, besides those that its bends ask for.
const PROBES: u32 = 512;
/// A piece this short, as a share of the whole, holds a jump.
const SHORTEST: f64 = 1e-9;
const MOST_PIECES: usize = 20_000;
/// A smaller step, as a share of the largest value, is no jump.
const LEAST_JUMP: f64 = 1e-2;

/// What varies along a problem's bond, as functions of the member's x.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Variations {
    /// Multiplies the bond stress, in the zones too.
    pub stress_factor: Option<Variation>,
    /// Is added to the reinforcement's own mismatch strain.
    pub mismatch_strain: Option<Variation>,
    /// The substrate's own displacement in the direction of a joint's load, before that load.
    pub substrate_movement: Option<Variation>,
}

impl Variations {
    /// Each that is given, with its key.
    pub(crate) fn given(&self) -> impl Iterator<Item = (&'static str, &Variation)> {
        let all = [
            ("law.stress_factor", &self.stress_factor),
            ("reinforcement.mismatch_strain", &self.mismatch_strain),
            ("joint.substrate_movement", &self.substrate_movement),
        ];
        all.into_iter()
            .filter_map(|(key, it)| Some((key, it.as_ref()?)))
    }

    pub(super) fn validate(&self, [from, to]: [f64; 2], is_beam: bool) -> Result<(), Invalid> {
        let refuse = |key, what: &str, (x, value): (f64, f64)| {
            let reason = format!("{what}, but is {} at x = {} mm", rounded(value), rounded(x));
            Err(Invalid::new(key, reason))
        };
        if let Some(factor) = &self.stress_factor {
            let key = "law.stress_factor";
            let lowest = factor
                .points_on(from, to)
                .min_by(|a, b| a.1.total_cmp(&b.1));
            if let Some(lowest) = lowest.filter(|it| it.1 < -1e-9 * factor.largest()) {
                return refuse(key, "must not be negative", lowest);
            }
            if factor.mean(from, to) <= 0.0 {
                return Err(Invalid::new(key, "is zero all along, which leaves no bond"));
            }
        }
        let mut strains = self
            .mismatch_strain
            .iter()
            .flat_map(|it| it.points_on(from, to));
        if let Some(large) = strains.find(|it| it.1.abs() >= 1.0) {
            return refuse(
                "reinforcement.mismatch_strain",
                "must lie between -1 and 1",
                large,
            );
        }
        let Some(movement) = &self.substrate_movement else {
            return Ok(());
        };
        let reason = match movement.jumps().find(|&x| from < x && x < to) {
            _ if is_beam => "applies only to a joint".to_owned(),
            Some(x) => format!(
                "jumps at x = {} mm; let it change over a length",
                rounded(x)
            ),
            None => return Ok(()),
        };
        Err(Invalid::new("joint.substrate_movement", reason))
    }
}

/// A parabola through its values at the start, the middle and the end of a length.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Piece {
    from: f64,
    to: f64,
    values: [f64; 3],
}

impl Piece {
    fn through(of: impl Fn(f64) -> f64, from: f64, to: f64) -> Self {
        let values = [from, from.midpoint(to), to].map(of);
        Self { from, to, values }
    }

    /// At u = (x − from)/(to − from), it is the first value + u (linear + u square).
    fn coefficients(&self) -> [f64; 2] {
        let [first, middle, last] = self.values;
        let square = 2.0 * (first + last - 2.0 * middle);
        [last - first - square, square]
    }

    fn at(&self, x: f64) -> f64 {
        let ([linear, square], u) = (self.coefficients(), (x - self.from) / (self.to - self.from));
        self.values[0] + u * (linear + u * square)
    }

    fn slope(&self, x: f64) -> f64 {
        let ([linear, square], width) = (self.coefficients(), self.to - self.from);
        (linear + 2.0 * square * (x - self.from) / width) / width
    }

    /// By Simpson's rule, which is exact.
    fn area(&self, from: f64, to: f64) -> f64 {
        (self.at(from) + 4.0 * self.at(from.midpoint(to)) + self.at(to)) * (to - from) / 6.0
    }
}

/// A function of x, held as parabolas. It is level beyond its first and its last point.
#[derive(Debug, Clone, PartialEq)]
pub struct Variation {
    /// In order and without gaps; never empty.
    pieces: Arc<[Piece]>,
}

impl Variation {
    /// Straight between `(x, value)` points. A repeated x is a jump.
    ///
    /// # Errors
    /// If there is no point, one is not finite, or x runs backwards.
    pub fn table(points: impl IntoIterator<Item = (f64, f64)>) -> Result<Self, Invalid> {
        let points: Vec<(f64, f64)> = points.into_iter().collect();
        let refuse = |reason: String| Err(Invalid::new("profile", reason));
        if let Some(point) = points.iter().find(|it| !(it.0 + it.1).is_finite()) {
            return refuse(format!("is not a finite number at x = {} mm", point.0));
        }
        if let Some([a, b]) = points.array_windows().find(|[a, b]| b.0 < a.0) {
            return refuse(format!("x runs backwards, from {} to {} mm", a.0, b.0));
        }
        let (Some(&first), Some(&last)) = (points.first(), points.last()) else {
            return refuse("needs at least one [x, value]".to_owned());
        };
        if points.len() > MOST_PIECES {
            return refuse(format!(
                "has {} points, but the limit is {MOST_PIECES}",
                points.len()
            ));
        }
        // The level ends are pieces too, so that the slope is zero there.
        let room = 1.0 + first.0.abs() + last.0.abs();
        let all = [
            &[(first.0 - room, first.1)],
            &points[..],
            &[(last.0 + room, last.1)],
        ]
        .concat();
        let pieces = all
            .array_windows()
            .filter(|[a, b]| a.0 < b.0)
            .map(|[a, b]| Piece {
                from: a.0,
                to: b.0,
                values: [a.1, a.1.midpoint(b.1), b.1],
            });
        Ok(Self {
            pieces: pieces.collect(),
        })
    }

    /// A function between two places, to within the share `accuracy` of its largest value.
    ///
    /// # Errors
    /// If it is not finite somewhere, or needs too many pieces.
    pub fn sampled(
        of: impl Fn(f64) -> f64,
        [from, to]: [f64; 2],
        accuracy: f64,
    ) -> Result<Self, Invalid> {
        let refuse =
            |what: &str, x| Invalid::new("profile", format!("{what} at x = {} mm", rounded(x)));
        let finite = |x: f64| {
            Some((x, of(x)))
                .filter(|it| it.1.is_finite())
                .ok_or_else(|| refuse("is not a finite number", x))
        };
        let place = |k: u32| from + (to - from) * f64::from(k) / f64::from(PROBES);
        let probes: Vec<_> = (0..=PROBES)
            .map(|k| finite(place(k)))
            .collect::<Result<_, _>>()?;
        let largest = probes.iter().fold(0.0, |most, it| it.1.abs().max(most));
        let (mut pieces, mut open) = (Vec::new(), vec![[from, to]]);
        while let Some([start, end]) = open.pop() {
            let middle = finite(start.midpoint(end))?.0;
            let mut piece = Piece::through(&of, start, end);
            let inside = &probes[probes.partition_point(|it| it.0 < start)..];
            // Not the quarter points, where a wave might hide as it does between the probes.
            let own = [
                finite(start + 0.2113 * (end - start))?,
                finite(end - 0.2113 * (end - start))?,
            ];
            let mut tests = own.iter().chain(inside.iter().take_while(|it| it.0 <= end));
            if tests.any(|&(x, value)| (piece.at(x) - value).abs() > accuracy * largest) {
                if end - start > SHORTEST * (to - from) {
                    open.extend([[middle, end], [start, middle]]);
                    continue;
                }
                piece.values = [piece.values[0]; 3];
            }
            if piece.values[1].abs() > 1e3 * largest {
                return Err(refuse("is not a finite number", middle));
            } else if pieces.len() == MOST_PIECES {
                return Err(refuse("varies too fast to follow", middle));
            }
            pieces.push(piece);
        }
        Ok(Self {
            pieces: pieces.into(),
        })
    }

    /// Its value; at a jump, that just beyond it.
    pub fn at(&self, x: f64) -> f64 {
        let piece = &self.pieces[self.index(x)];
        piece.at(x.max(piece.from).min(piece.to))
    }

    fn index(&self, x: f64) -> usize {
        (self.pieces.partition_point(|piece| piece.to <= x)).min(self.pieces.len() - 1)
    }

    /// Its mean over a length.
    pub(crate) fn mean(&self, from: f64, to: f64) -> f64 {
        let pieces = self.pieces[self.index(from)..].iter();
        let (mut area, mut reached) = (0.0, from);
        for piece in pieces
            .take_while(|piece| piece.from < to)
            .filter(|piece| piece.to > from)
        {
            let start = piece.from.max(from);
            area += (start - reached) * piece.values[0] + piece.area(start, piece.to.min(to));
            reached = piece.to.min(to);
        }
        if to > reached {
            area += (to - reached) * self.at(to);
        }
        if to > from {
            area / (to - from)
        } else {
            self.at(from)
        }
    }

    /// The largest size that it has anywhere.
    pub(crate) fn largest(&self) -> f64 {
        let values = self.pieces.iter().flat_map(|piece| piece.values);
        values.fold(0.0, |most, value| value.abs().max(most))
    }

    /// Enough points between two places to draw it, with both sides of each jump.
    pub(crate) fn points_on(&self, from: f64, to: f64) -> impl Iterator<Item = (f64, f64)> {
        let pieces = self
            .pieces
            .iter()
            .filter(move |it| it.to > from && it.from < to);
        let inner = pieces.flat_map(move |piece| {
            let (start, end) = (piece.from.max(from), piece.to.min(to));
            let count = 1 + (64.0 * (end - start) / (to - from)) as u32;
            let places =
                (0..=count).map(move |k| start + (end - start) * f64::from(k) / f64::from(count));
            places.map(|x| (x, piece.at(x)))
        });
        [(from, self.at(from))]
            .into_iter()
            .chain(inner)
            .chain([(to, self.at(to.next_down()))])
    }

    /// The ends of its pieces.
    pub(crate) fn edges(&self) -> impl Iterator<Item = f64> {
        [self.pieces[0].from]
            .into_iter()
            .chain(self.pieces.iter().map(|piece| piece.to))
    }

    pub(crate) fn jumps(&self) -> impl Iterator<Item = f64> {
        let least = LEAST_JUMP * self.largest();
        let pairs = self.pieces.array_windows();
        pairs.filter_map(move |[a, b]| ((a.values[2] - b.values[0]).abs() > least).then_some(a.to))
    }

    /// The ends of the lengths over which it is zero.
    pub(crate) fn ends_of_zeros(&self) -> impl Iterator<Item = f64> {
        let pairs = self.pieces.array_windows();
        pairs
            .filter_map(|[a, b]| ((a.values == [0.0; 3]) != (b.values == [0.0; 3])).then_some(a.to))
    }

    /// Whether it is its own mirror image between two places.
    pub(crate) fn is_symmetric(&self, from: f64, to: f64) -> bool {
        let (width, allowed) = ((to - from) / f64::from(PROBES), 1e-6 * self.largest());
        let mean = |start: f64| self.mean(start, start + width);
        let mut offsets = (0..PROBES / 2).map(|k| f64::from(k) * width);
        offsets.all(|offset| (mean(from + offset) - mean(to - width - offset)).abs() <= allowed)
    }

    /// Its derivative by x.
    pub(crate) fn slope(&self) -> Self {
        let slope = |piece: &Piece| Piece::through(|x| piece.slope(x), piece.from, piece.to);
        Self {
            pieces: self.pieces.iter().map(slope).collect(),
        }
    }

    /// The sum of some multiples, between two places.
    pub(crate) fn sum(terms: &[(f64, &Self)], [from, to]: [f64; 2]) -> Self {
        let edges = terms
            .iter()
            .flat_map(|term| term.1.edges())
            .filter(|&x| from < x && x < to);
        let mut edges: Vec<f64> = edges.chain([from, to]).collect();
        edges.sort_by(f64::total_cmp);
        edges.dedup();
        let piece = |&[start, end]: &[f64; 2]| {
            // At its end it takes the value before any jump.
            let at = |x: f64| {
                terms
                    .iter()
                    .map(|(factor, it)| factor * it.at(x.min(end.next_down())))
                    .sum()
            };
            Piece::through(at, start, end)
        };
        Self {
            pieces: edges.array_windows().map(piece).collect(),
        }
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;

    #[test]
    fn a_sampled_function_has_its_values_means_and_slope() {
        let sine = Variation::sampled(f64::sin, [0.0, 3.0], 1e-8).unwrap();
        assert_relative_eq!(sine.at(1.1), 1.1f64.sin(), epsilon = 1e-8);
        assert_relative_eq!(
            sine.mean(0.5, 2.5),
            (0.5f64.cos() - 2.5f64.cos()) / 2.0,
            epsilon = 1e-8
        );
        assert_relative_eq!(sine.slope().at(1.1), 1.1f64.cos(), epsilon = 1e-4);
        assert_eq!(sine.jumps().count(), 0);
    }

    #[test]
    fn a_jump_is_found_and_a_table_is_level_beyond_its_ends() {
        let step = Variation::sampled(|x| f64::from(x > 0.3), [0.0, 1.0], 1e-6).unwrap();
        assert_relative_eq!(step.jumps().next().unwrap(), 0.3, epsilon = 1e-8);
        let table = Variation::table([(10.0, 1.0), (20.0, 3.0)]).unwrap();
        assert_relative_eq!(
            table.mean(-100.0, 200.0),
            (110.0 + 20.0 + 540.0) / 300.0,
            epsilon = 1e-12
        );
    }
}
