//! Sampling a smooth plane curve until its chords stay close to it.

use crate::invalid::Invalid;

/// Far more than the finest resolution needs; only rounding noise could ask for more.
const MOST_POINTS: usize = 500_000;

/// Two axes, each scaled by its largest value.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Plane(f64, f64);

/// A point of a [`Plane`].
#[derive(Debug, Clone, Copy)]
pub(crate) struct Place(pub f64, pub f64);

impl Plane {
    pub fn spanning(points: impl Iterator<Item = (f64, f64)>) -> Self {
        let least = Self(f64::MIN_POSITIVE, f64::MIN_POSITIVE);
        points.fold(least, |most, (x, y)| {
            Self(most.0.max(x.abs()), most.1.max(y.abs()))
        })
    }

    pub fn place(self, x: f64, y: f64) -> Place {
        Place(x / self.0, y / self.1)
    }
}

impl Place {
    pub fn distance(self, other: Self) -> f64 {
        (self.0 - other.0).hypot(self.1 - other.1)
    }

    pub fn distance_to_chord(self, from: Self, to: Self) -> f64 {
        let (dx, dy) = (to.0 - from.0, to.1 - from.1);
        let projection = (self.0 - from.0) * dx + (self.1 - from.1) * dy;
        let along = (projection / (dx * dx + dy * dy).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
        self.distance(Self(from.0 + along * dx, from.1 + along * dy))
    }
}

/// Adds parameters between the rising `seeds` until the curve is within `resolution` of every chord.
pub(crate) fn refine(
    seeds: &[f64],
    place: impl Fn(f64) -> Place,
    resolution: f64,
) -> Result<Vec<f64>, Invalid> {
    if !(1e-8..=1.0).contains(&resolution) {
        let reason = format!("must lie between 1e-8 and 1, but is {resolution}");
        return Err(Invalid::new("resolution", reason));
    }
    let mut ahead: Vec<_> = seeds.iter().rev().map(|&t| (t, place(t))).collect();
    let Some((mut start, mut from)) = ahead.pop() else {
        return Ok(Vec::new());
    };
    let mut knots = vec![start];
    while let Some(&(end, to)) = ahead.last() {
        let probe = |along: f64| {
            let t = start + along * (end - start);
            (t, place(t))
        };
        // Three probes see an S-bend, and the margin covers what lies between them.
        let strays = |probe: (f64, Place)| probe.1.distance_to_chord(from, to) > 0.5 * resolution;
        let middle = probe(0.5);
        let divisible = start < middle.0 && middle.0 < end;
        if divisible && (strays(middle) || strays(probe(0.25)) || strays(probe(0.75))) {
            ahead.push(middle);
        } else if knots.len() < MOST_POINTS {
            knots.push(end);
            (start, from) = (end, to);
            ahead.pop();
        } else {
            let reason = format!("{resolution} is finer than rounding allows for this curve");
            return Err(Invalid::new("resolution", reason));
        }
    }
    Ok(knots)
}
