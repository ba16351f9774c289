//! Sampling and root finding for the beam's formulas.

use nalgebra::Vector3;

use crate::model::Point;
use crate::numerics::roots::{maximum, root};

/// Gives load, displacement and slip, each over its largest value among `landmarks` of the path.
pub(super) fn scaled_by<T: Into<Point>>(
    landmarks: impl IntoIterator<Item = T>,
) -> impl Fn(T) -> [f64; 3] {
    let coordinates = |point: T| {
        let point: Point = point.into();
        Vector3::new(point.load, point.displacement, point.slip)
    };
    let least = Vector3::repeat(f64::MIN_POSITIVE);
    let largest = (landmarks.into_iter().map(coordinates)).fold(least, |a, b| a.sup(&b));
    move |point| coordinates(point).component_div(&largest).into()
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

pub(super) fn finite(value: f64) -> Option<f64> {
    value.is_finite().then_some(value)
}
