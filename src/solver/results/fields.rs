//! The fields along the bond in one state.

use crate::model::Profile;
use crate::model::line::{BondLine, End, Layout};
use crate::solver::continuation::vector::Vector;
use crate::solver::controls::PROFILE_NODES;
use crate::solver::discretisation::memory::Materials;
use crate::solver::discretisation::mesh::{Part, Span};
use crate::solver::discretisation::scheme::Scheme;
use crate::solver::material::reinforcement::{Bar, BarState};

/// The fields at the nodes of the line, but for the strain; see [`complete`].
pub(in crate::solver) fn profile(
    scheme: &Scheme,
    at: &Vector,
    materials: &Materials,
    point: usize,
) -> Profile {
    let (line, mesh) = (scheme.line, scheme.mesh);
    let mut nodes = Vec::with_capacity(mesh.cells() + mesh.spans.len());
    let mut bond_stress: Vec<f64> = Vec::with_capacity(nodes.capacity());
    let mut before: Option<(usize, f64)> = None;
    for span in mesh.spans.iter().filter(|span| span.part == Part::Line) {
        let (Span { cells, law, .. }, stretch) = (span, &line.stretches[span.stretch]);
        let stress = |cell: usize, side: usize| {
            line.factor(stretch, mesh.x[cell + side], mesh.x[cell + side])
                * mesh.laws[*law].bond.stress_at(&materials.bond[cell], side)
        };
        // Both sides of a zone's edge are listed, since the stress jumps there.
        if before.replace((*law, stretch.factor)) != Some((*law, stretch.factor)) {
            nodes.push(cells.start);
            bond_stress.push(stress(cells.start, 0));
        }
        nodes.extend(cells.start + 1..=cells.end);
        // Under friction each cell has its own stress, so a node between two takes their mean.
        let between =
            (cells.start + 1..cells.end).map(|node| 0.5 * (stress(node - 1, 1) + stress(node, 0)));
        bond_stress.extend(between.chain([stress(cells.end - 1, 1)]));
    }
    // A node takes the mean over the line's cells on its two sides.
    let of_bar = |bar: &Bar, node: usize, of: &dyn Fn(&BarState) -> f64| {
        let before = (node > mesh.ends[0]).then(|| of(&materials.bar[bar.nodes(node - 1)[1]]));
        let after = (node < mesh.ends[1]).then(|| of(&materials.bar[node]));
        0.5 * (before.or(after).unwrap_or(0.0) + after.or(before).unwrap_or(0.0))
    };
    for (stress, &node) in bond_stress.iter_mut().zip(&nodes) {
        *stress *= scheme.bar.map_or(1.0, |bar| {
            of_bar(bar, node, &|state| bar.weakening_at(state).0.recip())
        });
        if line
            .mouth
            .is_some_and(|mouth| mesh.x[node] + at.slips[node] >= mouth && at.slips[node] > 0.0)
        {
            *stress = 0.0;
        }
    }
    let column = |of: &dyn Fn(usize) -> f64| nodes.iter().map(|&node| of(node)).collect();
    let mut profile = Profile {
        point,
        x: column(&|node| mesh.x[node]),
        slip: column(&|node| at.slips[node]),
        force: column(&|node| at.forces[node]),
        plastic_strain: column(&|node| {
            scheme
                .bar
                .map_or(0.0, |bar| of_bar(bar, node, &|state| state.strain))
        }),
        bond_stress,
        strain: Vec::new(),
    };
    for (end, node) in line.ends.iter().zip([0, nodes.len() - 1]) {
        if *end == End::Fixed {
            (profile.slip[node], profile.bond_stress[node]) = (0.0, 0.0);
        }
    }
    if nodes.len() > PROFILE_NODES + mesh.spans.len() {
        thin(&mut profile);
    }
    profile
}

/// The fields that are kept node by node.
fn columns(profile: &mut Profile) -> [&mut Vec<f64>; 5] {
    let Profile {
        x,
        slip,
        bond_stress,
        force,
        plastic_strain,
        ..
    } = profile;
    [x, slip, bond_stress, force, plastic_strain]
}

/// Keeps nodes at even steps of the summed change of all fields, and both sides of every jump.
fn thin(profile: &mut Profile) {
    let mut changes = vec![0.0; profile.x.len()];
    for column in columns(profile) {
        let steps = column.windows(2).map(|pair| (pair[1] - pair[0]).abs());
        let total: f64 = steps.clone().sum();
        for (change, step) in changes.iter_mut().zip(steps).filter(|_| total > 0.0) {
            *change += step / total;
        }
    }
    let (spacing, last) = (8.0 / PROFILE_NODES as f64, changes.len() - 1);
    let mut since = f64::INFINITY;
    let mut keep = |node: usize| {
        let kept = since + changes[node] > spacing || node == last;
        since = changes[node] + if kept { 0.0 } else { since };
        kept
    };
    let kept: Vec<usize> = (0..=last).filter(|&node| keep(node)).collect();
    for column in columns(profile) {
        *column = kept.iter().map(|&node| column[node]).collect();
    }
}

/// Adds the other half of a symmetric member, and the strain.
pub(super) fn complete(profile: &mut Profile, line: &BondLine, load: f64) {
    let (first, last) = (profile.x[0], profile.x[profile.x.len() - 1]);
    // The image of each column is an offset plus or minus its value.
    match line.layout {
        Layout::HalfJoint => {
            profile
                .force
                .iter_mut()
                .for_each(|force| *force += 0.5 * load);
            let images = [
                (2.0 * first, -1.0),
                (0.0, 1.0),
                (0.0, 1.0),
                (load, -1.0),
                (0.0, 1.0),
            ];
            for (column, (offset, sign)) in columns(profile).into_iter().zip(images) {
                let image: Vec<f64> = column[1..]
                    .iter()
                    .rev()
                    .map(|value| offset + sign * value)
                    .collect();
                column.splice(..0, image);
            }
        }
        Layout::HalfBeam => {
            let images = [
                (2.0 * last, -1.0),
                (0.0, -1.0),
                (0.0, -1.0),
                (0.0, 1.0),
                (0.0, 1.0),
            ];
            for (column, (offset, sign)) in columns(profile).into_iter().zip(images) {
                let image: Vec<f64> = column
                    .iter()
                    .rev()
                    .skip(1)
                    .map(|value| offset + sign * value)
                    .collect();
                column.extend(image);
            }
        }
        Layout::Joint | Layout::Beam => {}
    }
    let strains = profile.force.iter().zip(&profile.plastic_strain);
    profile.strain = strains
        .map(|(force, plastic)| force / line.axial_stiffness + plastic)
        .collect();
}
