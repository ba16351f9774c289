//! The bump in the load that a jagged law may hide between two states.
//!
//! The tangents at a step's ends vouch for it only where the law is convex or concave over the
//! slips passed. Elsewhere a bump in the law makes a bump in the load as it passes a critical node.

use super::critical_nodes::CriticalNode;
use super::equations::System;
use crate::solver::each::Each;
use crate::solver::material::piecewise::{Piecewise, Spot};

/// A bound on the force by which the path may stray between two states; `None` if no critical node has
/// passed or reached a part of its law that bends both ways.
pub(super) fn hidden_force(
    system: &System,
    critical: &[CriticalNode],
    [from, to]: [&[f64]; 2],
) -> Option<f64> {
    let mesh = system.scheme.mesh;
    let at_node = |&CriticalNode { node, region }: &CriticalNode| {
        let region = &mesh.regions[region];
        let (law, stress) = (&mesh.laws[region.law], &mesh.laws[region.law].bond.stress);
        let is_extreme = |slips: &[f64]| {
            (slips[node] - slips[node - 1]) * (slips[node + 1] - slips[node]) <= 0.0
        };
        let swept = region.first < node
            && node < region.last
            && from[node].abs() < law.corners[0]
            && !is_extreme(to);
        let [a, b] = [from, to].each(|slips| stress.locate(slips[node].abs(), 0));
        let (mut low, high) = if a.x < b.x { (a, b) } else { (b, a) };
        if from[node] * to[node] < 0.0 {
            low = Spot::default();
        }
        let in_tail = high.piece + 1 == stress.pieces().len() && high.piece == low.piece + 1;
        if swept
            || high.piece == low.piece
            || in_tail
            || !law.winds(low.piece.saturating_sub(1), high.piece)
        {
            return None;
        }
        let beside = if node == region.last {
            node - 1
        } else {
            node + 1
        };
        let rises = [from, to].each(|slips| (slips[beside] - slips[node]).abs());
        let gradient = rises[0].min(rises[1]) / (mesh.x[beside] - mesh.x[node]).abs();
        let curvature =
            system.scheme.line.compliance * region.flow * stress.mean([low, high]).value;
        // The length of bond whose slip lies within a width of the node's.
        let felt = |width: f64| {
            let length =
                2.0 * width / (gradient + (gradient * gradient + 2.0 * curvature * width).sqrt());
            length.min(mesh.x[region.last] - mesh.x[region.first])
        };
        let area = |width: f64| {
            if region.flow > 0.0 {
                region.flow * felt(width)
            } else {
                1.0
            }
        };
        // Bumps in a row may add up.
        Some(2.0 * largest_bump(stress, low, high, area))
    };
    critical.iter().filter_map(at_node).reduce(f64::max)
}

/// Of the bumps on either side of the chord, the largest mean height times the area that feels it.
fn largest_bump(law: &Piecewise, low: Spot, high: Spot, felt: impl Fn(f64) -> f64) -> f64 {
    let base = law.value(low);
    let slope = (law.value(high) - base) / (high.x - low.x);
    let (mut largest, mut area, mut width) = (0.0f64, 0.0f64, 0.0);
    for (index, piece) in law
        .pieces()
        .iter()
        .enumerate()
        .take(high.piece + 1)
        .skip(low.piece)
    {
        let end = if index < high.piece {
            law.pieces()[index + 1].start
        } else {
            high.x
        };
        let from = piece.start.max(low.x);
        let above = piece.area_between(from, end)
            - (end - from) * (base + slope * (0.5 * (from + end) - low.x));
        if above * area < 0.0 {
            largest = largest.max(area.abs() / width * felt(width));
            (area, width) = (0.0, 0.0);
        }
        area += above;
        width += end - from;
    }
    largest.max(area.abs() / width * felt(width))
}
