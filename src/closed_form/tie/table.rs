//! A segment's measures against the load, from few exact states.
//!
//! Every point of a tie's curve sums all its segments, so solving each anew would take a time that
//! grows with the square of the cracks.

use super::segment::Measures;

/// Ranges are halved at least and at most this often. Below that, states are solved as they are asked for.
const DEPTHS: [u32; 2] = [2, 30];
/// The lengths of the bond's stages have sharp corners, and may be this many times less exact.
const ROUGHER: f64 = 100.0;

/// The measures at five even loads across a range.
pub(super) struct Table {
    range: [f64; 2],
    values: [Measures; 5],
    depth: u32,
    is_smooth: bool,
    halves: [Option<Box<Table>>; 2],
}

/// What a table is made from.
pub(super) struct Source<F> {
    pub exact: F,
    pub length: f64,
    pub tolerance: f64,
}

impl Table {
    pub fn new(most_load: f64, source: &Source<impl Fn(f64) -> Measures>) -> Self {
        let known = [0.0, 0.5 * most_load, most_load].map(&source.exact);
        Self::between([0.0, most_load], known, 0, source)
    }

    fn between(
        range: [f64; 2],
        known: [Measures; 3],
        depth: u32,
        source: &Source<impl Fn(f64) -> Measures>,
    ) -> Self {
        let at = |share: f64| (source.exact)(range[0] + share * (range[1] - range[0]));
        let values = [known[0], at(0.25), known[1], at(0.75), known[2]];
        let size = known[0][..3]
            .iter()
            .chain(&known[1][..3])
            .fold(0.0, |most, it| it.abs().max(most));
        // The parabola through every other value must meet the two between. Those through neighbours,
        // which are used, are then about eight times closer.
        let is_met = |index: usize| {
            let [a, b, c, d, e] = values.map(|measures| measures[index]);
            let misses = [
                b - (3.0 * a + 6.0 * c - e) / 8.0,
                d - (3.0 * e + 6.0 * c - a) / 8.0,
            ];
            let scale = if index < 3 {
                size
            } else {
                ROUGHER * source.length
            };
            misses[0].abs().max(misses[1].abs()) <= 2.0 * source.tolerance * scale
        };
        Self {
            range,
            values,
            depth,
            is_smooth: depth >= DEPTHS[0] && (0..6).all(is_met),
            halves: [None, None],
        }
    }

    /// The parabola that holds at a load.
    pub fn around(&mut self, load: f64, source: &Source<impl Fn(f64) -> Measures>) -> Parabola {
        let [from, to] = self.range;
        let middle = 0.5 * (from + to);
        let side = usize::from(load > middle);
        let range = [[from, middle], [middle, to]][side];
        let values = [0, 1, 2].map(|index| self.values[2 * side + index]);
        if self.is_smooth {
            return Parabola { range, values };
        }
        if self.depth == DEPTHS[1] || load == from || load == to {
            let (range, values) = ([load; 2], [(source.exact)(load); 3]);
            return Parabola { range, values };
        }
        let half = || Box::new(Self::between(range, values, self.depth + 1, source));
        self.halves[side]
            .get_or_insert_with(half)
            .around(load, source)
    }
}

/// The measures at both ends of a range of loads, and midway.
pub(super) struct Parabola {
    range: [f64; 2],
    values: [Measures; 3],
}

impl Parabola {
    pub fn holds(&self, load: f64) -> bool {
        self.range[0] <= load && load <= self.range[1]
    }

    pub fn at(&self, load: f64) -> Measures {
        let ([from, to], [a, b, c]) = (self.range, &self.values);
        let t = if load == from {
            0.0
        } else {
            2.0 * (load - from) / (to - from)
        };
        let mut measures = *a;
        for index in 0..measures.len() {
            let bend = a[index] - 2.0 * b[index] + c[index];
            measures[index] += t * (b[index] - a[index] + 0.5 * (t - 1.0) * bend);
        }
        measures
    }
}
