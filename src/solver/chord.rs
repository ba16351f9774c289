//! How well the straight line between two samples stands for the path between them.

use nalgebra::{Vector2, Vector4};

use super::sample::{Moving, Sample};
use super::scales::Scales;

/// The longest chord, as a share of the scales, so that even a straight path has points along it.
const LONGEST: f64 = 0.2;

/// The most of its law that the least slip may cross in a step.
const MOST_RELEASE: f64 = 0.3;

/// A shorter chord cannot hide much, and its energy balance says more about the mesh than about it.
const TOO_SHORT_TO_HIDE: f64 = 0.02;

/// The length of a step over the longest whose chord would stray from the path by `deviation`,
/// with load, displacement and end slips each over its scale.
pub(super) fn coarseness(
    from: &Sample,
    to: &Sample,
    step: f64,
    scales: &Scales,
    deviation: f64,
) -> f64 {
    let [load, _, slip, displacement] = scales.including(to.sizes()).growing();
    let read = |sample: &Sample, part: fn(Moving) -> f64| {
        Vector4::new(
            part(sample.load) / load,
            part(sample.displacement) / displacement,
            part(sample.slips[0]) / slip,
            part(sample.slips[1]) / slip,
        )
    };
    let chord = read(to, |moving| moving.value) - read(from, |moving| moving.value);
    let (length, rates) = (
        chord.norm(),
        [from, to].map(|sample| read(sample, |moving| moving.rate)),
    );
    if length < 1e-12 {
        return 0.0;
    }
    let [before, after] = rates.map(|rate| {
        rate.try_normalize(0.0)
            .map_or(0.0, |heading| (heading - chord / length).norm())
    });
    // Half the height of the triangle that the tangents make with the chord.
    let mut stray = 0.5 * length * before * after / (before + after + f64::MIN_POSITIVE);
    if before + after > 1.5 {
        // The path has doubled back, so its tip may lie well beyond the chord.
        stray = stray.max(rates[0].norm().max(rates[1].norm()) * step - length);
    }
    if length > TOO_SHORT_TO_HIDE {
        // Energy that the chord's work does not explain is area between it and the path.
        let gained = (to.energy() - to.capped) - (from.energy() - from.capped);
        let area = (gained - chord_work(from, to)).abs() / (load * displacement);
        stray = stray.max(1.5 * area / length);
    }
    // While the last of the bond lets go, the path may run out and back along one line.
    let release = (to.sliding.value.clamp(0.0, 1.0) - from.sliding.value.clamp(0.0, 1.0)).abs();
    (stray / deviation)
        .sqrt()
        .max(length / LONGEST)
        .max(release / MOST_RELEASE)
}

fn chord_work(from: &Sample, to: &Sample) -> f64 {
    0.5 * (from.load.value + to.load.value) * (to.conjugate.value - from.conjugate.value)
}

/// The work of the load along the parabola that has both samples' tangents, or else along the chord.
pub(super) fn work(from: &Sample, to: &Sample) -> f64 {
    let chord = Vector2::new(
        to.conjugate.value - from.conjugate.value,
        to.load.value - from.load.value,
    );
    let [start, end] =
        [from, to].map(|sample| Vector2::new(sample.conjugate.rate, sample.load.rate));
    let (before, after, turn) = (start.perp(&chord), chord.perp(&end), start.perp(&end));
    // The tangents meet at these distances from the ends; a far corner is no guide.
    let reach = (start * (after / turn)).abs();
    let near = reach.x <= 2.0 * chord.x.abs() || reach.y <= 2.0 * chord.y.abs();
    let convex = before * turn > 0.0 && after * turn > 0.0;
    chord_work(from, to)
        - if convex && near {
            before * after / (3.0 * turn)
        } else {
            0.0
        }
}
