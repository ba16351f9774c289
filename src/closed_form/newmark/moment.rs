//! Bending moment diagrams, on a stretch of beam whose coordinate t runs from zero to one.

use crate::model::{Beam, Loading};

/// A moment as the sum of a straight line, a triangle for each force and a parabola.
#[derive(Debug, Clone)]
pub(super) struct Moment {
    /// The values at t = 0 and t = 1.
    pub ends: [f64; 2],
    /// Each force strictly within the stretch: its t, and by how much dm/dt drops there.
    pub forces: Vec<(f64, f64)>,
    /// −d²m/dt² between the forces.
    pub spread: f64,
}

/// cosh βt integrated `order` times from zero, by its series, which has no cancellation and is exact
/// to rounding for βt up to 2.
pub(super) fn kernel(order: i32, beta: f64, t: f64) -> f64 {
    let mut term: f64 = (1..=order).map(|n| t / f64::from(n)).product();
    let mut sum = term;
    for n in (order + 2..order + 30).step_by(2) {
        term *= (beta * t).powi(2) / f64::from(n * (n - 1));
        if term <= 1e-17 * sum {
            break;
        }
        sum += term;
    }
    sum
}

impl Moment {
    /// One everywhere.
    pub const UNIT: Self = Self {
        ends: [1.0; 2],
        forces: Vec::new(),
        spread: 0.0,
    };

    /// Over the whole span, under a total load of one.
    pub fn of_unit_load(beam: &Beam) -> Self {
        let (span, loads) = (beam.span, beam.point_loads());
        let uniform = beam.loading == Loading::Uniform;
        Self {
            ends: [0.0; 2],
            forces: loads.iter().map(|(x, f)| (x / span, f * span)).collect(),
            spread: if uniform { span } else { 0.0 },
        }
    }

    /// Over the whole span, under a unit force at its middle.
    pub fn of_central_force(span: f64) -> Self {
        Self {
            ends: [0.0; 2],
            forces: vec![(0.5, span)],
            spread: 0.0,
        }
    }

    /// The part between two values of t, as a stretch of its own.
    pub fn between(&self, [from, to]: [f64; 2]) -> Self {
        let length = to - from;
        Self {
            ends: [from, to].map(|t| self.at(t)[0]),
            forces: (self.forces.iter())
                .filter(|force| from < force.0 && force.0 < to)
                .map(|(t, drop)| ((t - from) / length, drop * length))
                .collect(),
            spread: self.spread * length * length,
        }
    }

    /// The moment and its slope; at a force, the slope on its left.
    pub fn at(&self, t: f64) -> [f64; 2] {
        let [first, last] = self.ends;
        let mut value = first * (1.0 - t) + last * t + 0.5 * self.spread * t * (1.0 - t);
        let mut slope = last - first + self.spread * (0.5 - t);
        for &(a, drop) in &self.forces {
            value += drop * t.min(a) * (1.0 - t.max(a));
            slope += drop * if t <= a { 1.0 - a } else { -a };
        }
        [value, slope]
    }

    /// The convolution of the moment with the [`kernel`] of an order, from zero to t. With β = 0 that
    /// is the moment integrated `order + 1` times.
    pub fn convolved(&self, order: i32, beta: f64, t: f64) -> f64 {
        let [value, slope] = self.at(0.0);
        let passed = self.forces.iter().filter(|force| force.0 < t);
        let kinks = passed.map(|(a, drop)| drop * kernel(order + 2, beta, t - a));
        value * kernel(order + 1, beta, t) + slope * kernel(order + 2, beta, t)
            - self.spread * kernel(order + 3, beta, t)
            - kinks.sum::<f64>()
    }

    /// The integral of this moment times a function, by parts. `integral(n, t)` is that function
    /// integrated n times from zero. The moment must have no spread load.
    pub fn times(&self, integral: impl Fn(i32, f64) -> f64) -> f64 {
        let [value, slope] = self.at(1.0);
        let kinks = self.forces.iter().map(|&(a, drop)| drop * integral(2, a));
        value * integral(1, 1.0) - slope * integral(2, 1.0) - kinks.sum::<f64>()
    }

    /// The integral of this moment times `weight`, which must have no spread load.
    pub fn weighted(&self, weight: &Self) -> f64 {
        weight.times(|n, t| self.convolved(n - 1, 0.0, t))
    }
}
