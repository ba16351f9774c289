//! What memory misses within a step: a node that turns back has gone farther than either end shows.

use super::equations::System;
use crate::law::Unloading;
use crate::solver::continuation::vector::Vector;
use crate::solver::controls::OFF_LIMIT;
use crate::solver::material::bond::BondState;

/// The force and the slip that the memory has missed, as shares of the scales. Each end of the step is
/// a state and its tangent, and `lengths` is the length of the step along each tangent.
pub(super) fn forgotten(system: &System, [from, to]: [[&Vector; 2]; 2], lengths: [f64; 2]) -> f64 {
    let (scheme, mut stretch) = (&system.scheme, 0.0);
    let (now, before) = (&system.materials.bar, &system.memory.accepted.bar);
    for cell in 0..system.materials.strains.len() {
        let yields = |node: usize| now[node].compliance + before[node].compliance > 0.0;
        if !scheme
            .bar
            .is_some_and(|bar| bar.nodes(cell).into_iter().any(yields))
        {
            continue;
        }
        let size = scheme.mesh.x[cell + 1] - scheme.mesh.x[cell];
        let of = |vector: &Vector| {
            vector.slips[cell + 1] - vector.slips[cell] + size * scheme.drive[cell] * vector.load
        };
        let course = [(of(from[0]), of(from[1])), (of(to[0]), of(to[1]))];
        if let Some(top) = turning_point(course, lengths) {
            stretch += (top - course[0].0).abs().min((top - course[1].0).abs());
        }
    }
    let stretch = stretch / system.scales.slip;
    let Some(pasts) = system.memory.bond() else {
        return stretch;
    };
    let rubs = system.scheme.line.unloading == Unloading::Friction;
    let (mut force, mut slid) = (0.0, 0.0f64);
    for (span, _) in system.scheme.mesh.bonded() {
        for cell in span.cells.clone() {
            let (state, past) = (&system.materials.bond[cell], &pasts[cell]);
            for (side, node) in [cell, cell + 1].into_iter().enumerate() {
                let rise = to[0].slips[node] - from[0].slips[node];
                let rates = [
                    from[1].slips[node] * lengths[0],
                    to[1].slips[node] * lengths[1],
                ];
                // Bond that stops sliding has gone on a little first, and all that still slides has gone with it.
                let slides = |state: &BondState| {
                    state.stress.value * rates[0].signum() >= (1.0 - OFF_LIMIT) * state.limit.value
                };
                if rubs && slides(past) && !slides(state) && rise / rates[0] < 0.5 {
                    let share = rise / rates[0];
                    slid = slid.max(2.0 * rates[0].abs() * (0.25 / (1.0 - share) - share.max(0.0)));
                }
                let course = [
                    (from[0].slips[node], from[1].slips[node]),
                    (to[0].slips[node], to[1].slips[node]),
                ];
                let missed = turning_point(course, lengths)
                    .map_or(0.0, |top| top.abs() - state.largest[side].x);
                if missed > 1e-7 * state.reach() {
                    let contrast =
                        0.5 * state.limit.value / state.reach() - state.limit.slopes[side];
                    force += span.area * contrast.abs() * missed;
                }
            }
        }
    }
    let scales = &system.scales;
    // Between two cracks the load may be many times what the bond carries, and feels its error as much more.
    let bond = (2.0 * scales.energy * scheme.line.perimeter / scheme.line.compliance).sqrt();
    force / scales.force.min(bond) + slid / scales.slip + stretch
}

/// Where a quantity turns back within a step, if it does, from its value and rate at both ends. That is
/// the top of the parabola through both, with the rate of the end that opposes the change.
fn turning_point([from, to]: [(f64, f64); 2], lengths: [f64; 2]) -> Option<f64> {
    let (rise, leads) = (to.0 - from.0, [from.1 * lengths[0], -to.1 * lengths[1]]);
    let (value, lead) = match () {
        _ if leads[0] * rise < 0.0 => (from.0, leads[0]),
        _ if leads[1] * rise > 0.0 => (to.0, leads[1]),
        _ => return None,
    };
    Some(value + lead * lead.abs() / (4.0 * (rise.abs() + lead.abs())))
}
