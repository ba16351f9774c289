//! The nodes at which the path can turn sharply, and the node whose slip a step prescribes.
//!
//! While a corner of the law lies inside the line, it travels and the path is smooth. The path has
//! a corner of its own where one enters or leaves: at an end, at a zone's edge, or at an extreme of
//! the slip. Such a node is critical. Its slip goes on steadily through the corner, however sharply
//! the path turns, so a step that prescribes it just beyond the corner cannot fail to get there.

use super::equations::System;
use crate::solver::continuation::vector::Vector;
use crate::solver::controls::{BEYOND_CORNER, OFF_LIMIT, SMALL_SLIP};
use crate::solver::discretisation::mesh::Mesh;

/// A node with the region whose law it is on. A zone's edge is critical for both its sides.
#[derive(Debug, Clone, Copy)]
pub(super) struct CriticalNode {
    pub node: usize,
    pub region: usize,
}

/// Lists the critical nodes of a state.
pub(super) fn find(mesh: &Mesh, slips: &[f64], critical: &mut Vec<CriticalNode>) {
    critical.clear();
    for (index, region) in mesh.regions.iter().enumerate() {
        let mut add = |node: usize| {
            critical.push(CriticalNode {
                node,
                region: index,
            })
        };
        add(region.first);
        // `turn` is the extreme of the present rise or fall. Rounding makes none.
        let (mut turn, mut sense) = (
            region.first,
            (slips[region.first + 1] - slips[region.first]).signum(),
        );
        for node in region.first + 1..=region.last {
            let change = sense * (slips[node] - slips[turn]);
            if change >= 0.0 {
                turn = node;
            } else if -change > 1e-9 * slips[turn].abs() {
                if turn > region.first {
                    add(turn);
                }
                (turn, sense) = (node, -sense);
            }
        }
        add(region.last);
    }
}

/// The largest slip of a node so far, if the bond remembers it.
fn remembered(system: &System, place: CriticalNode) -> f64 {
    let side = usize::from(place.node == system.scheme.mesh.regions[place.region].last);
    (system.memory.bond()).map_or(0.0, |pasts| pasts[place.node - side].largest[side].x)
}

/// The value just beyond the next corner of an odd function that a value is heading for, if any.
fn next_corner(corners: &[f64], value: f64, rate: f64) -> Option<f64> {
    let (ahead, sign) = (value * rate.signum(), rate.signum());
    let passed = corners.partition_point(|&corner| corner <= ahead.abs());
    if ahead < 0.0 && passed > 0 {
        return Some(-sign * corners[passed - 1] * (1.0 - BEYOND_CORNER));
    }
    Some(sign * corners.get(passed)? * (1.0 + BEYOND_CORNER))
}

/// The corners of their laws that the critical nodes are heading for.
pub(super) fn corners_ahead<'a>(
    system: &'a System,
    critical: &'a [CriticalNode],
    [at, rates]: [&'a Vector; 2],
) -> impl Iterator<Item = (usize, f64)> + 'a {
    let mesh = system.scheme.mesh;
    critical.iter().filter_map(move |&place| {
        let (slip, rate) = (at.slips[place.node], rates.slips[place.node]);
        let (corners, largest) = (
            &mesh.laws[mesh.regions[place.region].law].corners,
            remembered(system, place),
        );
        // Bond that has unloaded meets its next corner where it loads again.
        let corner = if largest > corners[0] && slip * rate.signum() < (1.0 - OFF_LIMIT) * largest {
            rate.signum() * largest * (1.0 + BEYOND_CORNER)
        } else {
            next_corner(corners, slip, rate)?
        };
        Some((place.node, corner))
    })
}

/// The node whose rate is largest for its slip, with that ratio.
pub(super) fn fastest(system: &System, at: &Vector, rates: &Vector) -> (usize, f64) {
    let small = SMALL_SLIP * system.scales.law_slip;
    // The best so far, as a fraction, so that no node needs a division.
    let mut best = (0, 0.0, 1.0);
    for (node, (slip, rate)) in at.slips.iter().zip(&rates.slips).enumerate() {
        let (speed, size) = (rate.abs(), slip.abs() + small);
        if speed * best.2 > best.1 * size {
            best = (node, speed, size);
        }
    }
    (best.0, best.1 / best.2)
}
