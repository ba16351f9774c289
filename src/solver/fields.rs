//! The fields along the bond in one state.

use super::scheme::{CellState, Scheme};
use crate::model::Profile;
use crate::model::line::Tips;

/// A profile of more nodes keeps about this many, where the fields change most.
const MOST_NODES: usize = 2001;

/// The fields at the nodes of the line. The strain is left to the caller, who knows the stiffness.
pub(super) fn profile(scheme: &Scheme, unknowns: &[f64], point: usize) -> Profile {
    let (line, mesh) = (scheme.line, scheme.mesh);
    let column = || Vec::with_capacity(mesh.cells() + mesh.spans.len());
    let mut profile = Profile {
        point,
        x: column(),
        slip: column(),
        bond_stress: column(),
        force: column(),
        strain: Vec::new(),
    };
    let load = unknowns[mesh.cells() + 1];
    for (index, span) in mesh.spans.iter().enumerate() {
        let law = &mesh.laws[span.law].envelope;
        let (gain, inverse_size, stiffness) = (
            scheme.half_gain(span),
            1.0 / span.size,
            1.0 / line.compliance,
        );
        // Both sides of a zone's edge are listed, since the stress jumps there.
        let new_bond = index == 0
            || (mesh.spans[index - 1].law, mesh.spans[index - 1].factor) != (span.law, span.factor);
        let mut behind: Option<f64> = None;
        scheme.visit(span, unknowns, |cell| {
            let (strain, half, held) = (
                scheme.strain(cell, inverse_size, load),
                gain * cell.mean.stress,
                held_share(cell),
            );
            let stress = |side: usize, held: f64| {
                let share = match cell.reach.largest[side] {
                    largest if scheme.memory.grips.is_empty() && largest > 0.0 => {
                        cell.reach.slips[side] / largest
                    }
                    _ => held,
                };
                span.factor * law.stress(cell.spots[side]) * share
            };
            if let (Some(behind), Some(last)) = (behind, profile.bond_stress.last_mut()) {
                *last = stress(0, 0.5 * (behind + held));
            }
            let sides = if cell.index == span.cells.start && new_bond {
                0..2
            } else {
                1..2
            };
            for side in sides {
                profile.x.push(span.x(cell.index + side));
                profile.slip.push(cell.reach.slips[side]);
                profile.bond_stress.push(stress(side, held));
                profile.force.push(
                    stiffness
                        * if side == 0 {
                            strain - half
                        } else {
                            strain + half
                        },
                );
            }
            behind = (!scheme.memory.grips.is_empty()).then_some(held);
        });
        if let Some(x) = profile.x.last_mut() {
            *x = line.stretches[index].to;
        }
    }
    if profile.x.len() > MOST_NODES + mesh.spans.len() {
        thin(&mut profile);
    }
    profile
}

/// The cell's stress over the most that it could carry.
fn held_share(cell: &CellState) -> f64 {
    if cell.reach.limit.stress > 0.0 {
        cell.mean.stress / cell.reach.limit.stress
    } else {
        0.0
    }
}

/// Keeps nodes at even steps of the summed change of all fields, and both sides of every jump.
fn thin(profile: &mut Profile) {
    let mut columns = [
        &mut profile.x,
        &mut profile.slip,
        &mut profile.bond_stress,
        &mut profile.force,
    ];
    let mut changes = vec![0.0; columns[0].len()];
    for column in &columns {
        let total: f64 = column
            .windows(2)
            .map(|pair| (pair[1] - pair[0]).abs())
            .sum();
        for (change, pair) in changes
            .iter_mut()
            .zip(column.windows(2))
            .filter(|_| total > 0.0)
        {
            *change += (pair[1] - pair[0]).abs() / total;
        }
    }
    let (spacing, last) = (8.0 / MOST_NODES as f64, changes.len() - 1);
    let mut since = f64::INFINITY;
    let mut keep = |node: usize| {
        let kept = since + changes[node] > spacing || node == last;
        since = changes[node] + if kept { 0.0 } else { since };
        kept
    };
    let kept: Vec<usize> = (0..=last).filter(|&node| keep(node)).collect();
    for column in &mut columns {
        **column = kept.iter().map(|&node| column[node]).collect();
    }
}

/// Adds the mirrored half of a symmetric member, and the strain.
pub(super) fn complete(profile: &mut Profile, tips: Tips, load: f64, axial_stiffness: f64) {
    if let (Tips::Folded, Some(&middle)) = (tips, profile.x.first()) {
        let fold = |column: &mut Vec<f64>, offset: f64, sign: f64| {
            let image: Vec<f64> = column[1..]
                .iter()
                .rev()
                .map(|value| offset + sign * value)
                .collect();
            column.splice(..0, image);
        };
        profile
            .force
            .iter_mut()
            .for_each(|force| *force += 0.5 * load);
        fold(&mut profile.x, 2.0 * middle, -1.0);
        fold(&mut profile.slip, 0.0, 1.0);
        fold(&mut profile.bond_stress, 0.0, 1.0);
        fold(&mut profile.force, load, -1.0);
    }
    if let (Tips::Mirrored, Some(&middle)) = (tips, profile.x.last()) {
        let mirror = |column: &mut Vec<f64>, offset: f64, sign: f64| {
            let image: Vec<f64> = column
                .iter()
                .rev()
                .skip(1)
                .map(|value| offset + sign * value)
                .collect();
            column.extend(image);
        };
        mirror(&mut profile.x, 2.0 * middle, -1.0);
        mirror(&mut profile.slip, 0.0, -1.0);
        mirror(&mut profile.bond_stress, 0.0, -1.0);
        mirror(&mut profile.force, 0.0, 1.0);
    }
    profile.strain = profile
        .force
        .iter()
        .map(|force| force / axial_stiffness)
        .collect();
}
