//! How much a jagged law may hide between two states.
//!
//! The tangents at a step's ends vouch for it only where the law is convex or concave over the
//! slips passed. Elsewhere a bump in the law makes a bump in the load as it enters the line, or as
//! it passes a place where the slip is level and so a long stretch feels it at once.

use super::envelope::{Envelope, Spot};
use super::sample::Sample;
use super::scheme::Scheme;

/// A jagged law of more pieces is taken to be a noisy measurement.
const NOISY: usize = 20;

/// A bound on the force by which the path may stray between two states, unseen at either.
pub(super) fn hidden_force(scheme: &Scheme, from: &[f64], to: &[f64]) -> f64 {
    let mut hidden = 0.0f64;
    // Three corners make the smallest bump; the pieces also count the origin and infinity.
    for span in scheme
        .mesh
        .bonded()
        .filter(|span| scheme.mesh.laws[span.law].envelope.pieces().len() >= 5)
    {
        let law = &scheme.mesh.laws[span.law].envelope;
        let (first, last) = (span.cells.start, span.cells.end);
        let level = (first + 1..last)
            .filter(|&node| (to[node] - to[node - 1]) * (to[node + 1] - to[node]) < 0.0);
        for node in [first, last].into_iter().chain(level) {
            let [a, b] = [from, to]
                .map(|slips| law.locate(slips[node].abs(), scheme.cursors[node].get() as usize));
            let (low, high) = if a.slip < b.slip { (a, b) } else { (b, a) };
            if high.piece < low.piece + 2 || !law.winds(low, high) {
                continue;
            }
            let beside = if node == last { node - 1 } else { node + 1 };
            let gradient = (to[beside] - to[node])
                .abs()
                .min((from[beside] - from[node]).abs())
                / span.size;
            let curvature = 2.0 * scheme.half_gain(span) * law.mean(low, high).stress / span.size;
            // The length of bond whose slip lies within a width of the node's.
            let felt = |width: f64| {
                (2.0 * width / (gradient + (gradient * gradient + 2.0 * curvature * width).sqrt()))
                    .min(span.length())
            };
            hidden = hidden
                .max(scheme.line.perimeter * span.factor * largest_bump(law, low, high, felt));
        }
    }
    // Bumps in a row may add up.
    2.0 * hidden
}

/// Twice the height of the wave that the load may make unseen within a step.
pub(super) fn wiggle(law: &Envelope, from: &Sample, to: &Sample, step: f64) -> f64 {
    let [first, second] =
        [from, to].map(|end| end.load.rate * step - (to.load.value - from.load.value));
    // A single arch is found by its rates, unless the law's noise swamps them, or an end passes a
    // corner at which the law steepens and so starts a second arch.
    let unseen = if law.pieces().len() > NOISY {
        law.is_jagged
    } else {
        (law.is_jagged && first * second > 0.0)
            || [0, 1]
                .iter()
                .any(|&end| steepens(law, [from, to].map(|sample| sample.slips[end].value.abs())))
    };
    // A cubic's largest departure is 4/27 of each.
    if unseen {
        0.3 * (first.abs() + second.abs())
    } else {
        0.0
    }
}

/// Whether the law bends upwards or drops between two slips or at the larger, other than into its tail.
fn steepens(law: &Envelope, [a, b]: [f64; 2]) -> bool {
    let sloping = &law.pieces()[..law.pieces().len() - 2];
    sloping.windows(2).any(|pair| {
        (pair[1].slope > pair[0].slope || pair[0].drops_to(&pair[1]))
            && a.min(b) < pair[1].slip
            && pair[1].slip <= (1.0 + 1e-9) * a.max(b)
    })
}

/// Of the bumps on either side of the chord, the largest mean height times the length that feels it.
fn largest_bump(law: &Envelope, low: Spot, high: Spot, felt: impl Fn(f64) -> f64) -> f64 {
    let base = law.stress(low);
    let slope = (law.stress(high) - base) / (high.slip - low.slip);
    let (mut largest, mut area, mut width) = (0.0f64, 0.0f64, 0.0);
    for pair in law.pieces()[low.piece..=high.piece + 1].windows(2) {
        let (from, to) = (pair[0].slip.max(low.slip), pair[1].slip.min(high.slip));
        let above = pair[0].area_between(from, to)
            - (to - from) * (base + slope * (0.5 * (from + to) - low.slip));
        if above * area < 0.0 {
            largest = largest.max(area.abs() / width * felt(width));
            (area, width) = (0.0, 0.0);
        }
        area += above;
        width += to - from;
    }
    largest.max(area.abs() / width * felt(width))
}
