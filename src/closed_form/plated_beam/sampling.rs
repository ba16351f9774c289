//! Sampling of curves and functions of one variable.

use nalgebra::Vector3;

use crate::closed_form::roots::{maximum, root};
use crate::invalid::Invalid;
use crate::model::Point;

/// Far more than the finest resolution needs, unless rounding has made the curve rough.
const MOST_POINTS: usize = 200_000;

/// Builds a polyline that stays close to a path in load, displacement and slip.
pub(super) struct Sampler<T> {
    resolution: f64,
    largest: Vector3<f64>,
    points: Vec<T>,
}

fn coordinates(point: impl Into<Point>) -> Vector3<f64> {
    let point = point.into();
    Vector3::new(point.load, point.displacement, point.slip)
}

impl<T: Copy + Into<Point>> Sampler<T> {
    /// The axes are scaled by the largest values among `landmarks`, which lie on the path.
    pub fn new(
        resolution: f64,
        start: T,
        landmarks: impl IntoIterator<Item = T>,
    ) -> Result<Self, Invalid> {
        if !(1e-7..=1.0).contains(&resolution) {
            let reason = format!("must lie between 1e-7 and 1, but is {resolution}");
            return Err(Invalid::new("resolution", reason));
        }
        let least = Vector3::repeat(f64::MIN_POSITIVE);
        Ok(Self {
            resolution,
            largest: (landmarks.into_iter().map(coordinates)).fold(least, |a, b| a.sup(&b)),
            points: vec![start],
        })
    }

    pub fn line_to(&mut self, point: T) {
        self.points.push(point);
    }

    /// Adds the path `at(t)` after `from` and up to `to`, each given with its t.
    pub fn follow(
        &mut self,
        at: impl Fn(f64) -> T,
        from: (f64, T),
        to: (f64, T),
    ) -> Result<(), Invalid> {
        let between = |a: &(f64, T), b: &(f64, T)| {
            let t = 0.5 * (a.0 + b.0);
            (t, at(t))
        };
        let mut pending = vec![[from, between(&from, &to), to]];
        while let Some([a, middle, b]) = pending.pop() {
            let (left, right) = (between(&a, &middle), between(&middle, &b));
            let divisible = a.0 < left.0 && right.0 < b.0;
            if divisible && !self.is_straight([a, left, middle, right, b].map(|probe| probe.1)) {
                pending.extend([[middle, right, b], [a, left, middle]]);
            } else if self.points.len() < MOST_POINTS {
                self.points.push(b.1);
            } else {
                let reason = "is finer than rounding allows for this beam";
                return Err(Invalid::new("resolution", reason));
            }
        }
        Ok(())
    }

    /// Whether five probes at even steps of the parameter show that their chord will do.
    fn is_straight(&self, probes: [T; 5]) -> bool {
        let probes = probes.map(|probe| coordinates(probe).component_div(&self.largest));
        let chord = probes[4] - probes[0];
        let near = probes[1..4].iter().all(|probe| {
            let offset = probe - probes[0];
            let along = offset.dot(&chord) / chord.norm_squared().max(f64::MIN_POSITIVE);
            // The margin is for the path between the probes.
            (offset - chord * along.clamp(0.0, 1.0)).norm() <= 0.7 * self.resolution
        });
        // Probes that crowd together say nothing about the gap they leave.
        let widest = (0.5 * chord.norm()).max(0.5 * self.resolution);
        near && probes.windows(2).all(|p| (p[1] - p[0]).norm() <= widest)
    }

    pub fn into_points(self) -> Vec<T> {
        self.points
    }
}

/// Where a smooth `f` first falls below zero between `a` and `b`, also if it only dips there between samples.
pub(super) fn first_crossing(f: impl Fn(f64) -> f64, a: f64, b: f64) -> Option<f64> {
    const STEPS: u32 = 24;
    let at = |step: u32| a + (b - a) * (f64::from(step.min(STEPS)) / f64::from(STEPS));
    let mut lowest = (0, f64::INFINITY);
    for step in 0..=STEPS {
        let value = f(at(step));
        if value < 0.0 {
            return Some(root(&f, at(step.saturating_sub(1)), at(step)));
        }
        if value < lowest.1 {
            lowest = (step, value);
        }
    }
    let before = at(lowest.0.saturating_sub(1));
    let (dip, depth) = maximum(|x| -f(x), before, at(lowest.0 + 1));
    (depth > 0.0).then(|| root(&f, before, dip))
}

/// Over fewer characteristic lengths than this, the terms of the elastic integrals (A3, A4, C1, C2)
/// cancel, while a Gauss rule is exact to rounding.
pub(super) const SHORT: f64 = 0.1;

/// The mean of `f` from zero to `length`, by the five-point Gauss rule.
pub(super) fn gauss_mean(f: impl Fn(f64) -> f64, length: f64) -> f64 {
    let at = |node: f64| f(0.5 * length * (1.0 + node));
    let pairs = [
        (0.0, 64.0 / 225.0),
        (0.538_469_310_105_683_1, 0.478_628_670_499_366_5),
        (0.906_179_845_938_664, 0.236_926_885_056_189_1),
    ];
    (pairs.iter())
        .map(|&(node, weight)| 0.5 * weight * (at(node) + at(-node)))
        .sum()
}
