//! What memory misses within a step: a node that turns back has gone farther than either end shows.

use super::equations::System;
use crate::law::Unloading;
use crate::solver::continuation::vector::Vector;
use crate::solver::controls::OFF_LIMIT;
use crate::solver::material::bond::BondState;
use crate::solver::material::reinforcement::Bar;

/// The force and the slip that the memory has missed, summed as shares of the scales. Each end of the step is
/// a state and its tangent, and `lengths` is the length of the step along each tangent.
pub(super) fn missed_reversal(system: &System, ends: [[&Vector; 2]; 2], lengths: [f64; 2]) -> f64 {
    let (line, scales) = (system.scheme.line, &system.scales);
    let stretch = (system.scheme.bar).map_or(0.0, |bar| by_bar(system, bar, ends, lengths));
    let [force, slid] =
        (system.memory.bond()).map_or([0.0; 2], |pasts| by_bond(system, pasts, ends, lengths));
    // Between two cracks the load may be many times what the bond carries, and feels its error as much more.
    let bond = (2.0 * scales.energy * line.perimeter / line.compliance).sqrt();
    force / scales.force.min(bond) + (slid + stretch) / scales.slip
}

/// The plastic stretch that is missed.
fn by_bar(system: &System, bar: &Bar, [from, to]: [[&Vector; 2]; 2], lengths: [f64; 2]) -> f64 {
    let (scheme, now, before) = (
        &system.scheme,
        &system.materials.bar,
        &system.memory.accepted.bar,
    );
    let mut stretch = 0.0;
    for cell in 0..scheme.mesh.cells() {
        let [a, b] = bar.nodes(cell);
        if now[a].compliance + now[b].compliance + before[a].compliance + before[b].compliance
            == 0.0
        {
            continue;
        }
        let of = |vector: &Vector| scheme.stretch(cell, vector);
        let course = [(of(from[0]), of(from[1])), (of(to[0]), of(to[1]))];
        if let Some(top) = turning_point(course, lengths) {
            stretch += (top - course[0].0).abs().min((top - course[1].0).abs());
        }
    }
    stretch
}

/// The force that is missed by largest slips that are too small, and the sliding that is missed.
fn by_bond(
    system: &System,
    pasts: &[BondState],
    [from, to]: [[&Vector; 2]; 2],
    lengths: [f64; 2],
) -> [f64; 2] {
    let rubs = system.scheme.line.unloading == Unloading::Friction;
    let (mut force, mut slid) = (0.0, 0.0f64);
    for (span, law) in system.scheme.mesh.bonded() {
        for node in span.cells.start..span.cells.end + 1 {
            let course = [
                (from[0].slips[node], from[1].slips[node]),
                (to[0].slips[node], to[1].slips[node]),
            ];
            let (rise, lead) = (course[1].0 - course[0].0, course[0].1 * lengths[0]);
            let (top, slows) = (
                turning_point(course, lengths),
                rubs && rise * lead < 0.5 * lead * lead,
            );
            let is_open = law.bond.is_one_way && top.unwrap_or(course[1].0) <= 0.0;
            if is_open || (top.is_none() && !slows) {
                continue;
            }
            let beside = node.max(span.cells.start + 1) - 1..span.cells.end.min(node + 1);
            for (cell, past) in beside.clone().zip(&pasts[beside]) {
                let (state, side) = (&system.materials.bond[cell], node - cell);
                // Bond that stops sliding has gone on a little first, and all that still slides has gone with it.
                let slides = |state: &BondState| {
                    state.stress.value * lead.signum() >= (1.0 - OFF_LIMIT) * state.limit.value
                };
                if slows && slides(past) && !slides(state) {
                    let share = rise / lead;
                    slid = slid.max(2.0 * lead.abs() * (0.25 / (1.0 - share) - share.max(0.0)));
                }
                let missed = top.map_or(0.0, |top| top.abs() - state.largest[side].x);
                if missed > 1e-7 * state.reach() {
                    let contrast =
                        0.5 * state.limit.value / state.reach() - state.limit.slopes[side];
                    force += system.scheme.mesh.areas[cell] * contrast.abs() * missed;
                }
            }
        }
    }
    [force, slid]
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
