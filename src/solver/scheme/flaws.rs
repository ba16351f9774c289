//! Small flaws that make a path unique where that of the perfect member is not.

use crate::model::line::{BondLine, End};
use crate::solver::mesh::Mesh;

/// The share by which the drive is lowered where it is largest. A plate that reaches a support has
/// the same bond stress all along the shear span, so that softening could start anywhere; this
/// flaw makes it start at the end.
pub(in crate::solver) fn flaw(line: &BondLine, tolerance: f64) -> f64 {
    let ends = [
        line.stretches[0].from,
        line.stretches[line.stretches.len() - 1].to,
    ]
    .map(|x| line.drive.at(x));
    let middle = line.drive.at(line.stretches[0].from + 0.5 * line.length());
    if !line.drive.is_constant() && ends[0].min(ends[1]) <= tolerance * middle {
        0.2 * tolerance.min(1e-4)
    } else {
        0.0
    }
}

/// The share by which the drive and the mismatch are raised at the first end, falling evenly to
/// none at the last. Two distant fronts may otherwise need the very same load, so that nothing
/// decides which of them moves.
pub(in crate::solver) fn tilt(line: &BondLine, tolerance: f64) -> f64 {
    let driven = !line.drive.is_zero() || line.mismatch != 0.0;
    if driven && line.stretches.len() > 1 && !line.ends.contains(&End::Fixed) {
        0.02 * tolerance
    } else {
        0.0
    }
}

/// Each cell's drive and mismatch, with both flaws.
pub(super) fn flawed(line: &BondLine, mesh: &Mesh, tolerance: f64) -> [Vec<f64>; 2] {
    let (rise, end) = (
        tilt(line, tolerance) / line.length(),
        line.stretches[line.stretches.len() - 1].to,
    );
    let tilted = |from: f64, to: f64| 1.0 + rise * (end - 0.5 * (from + to));
    let mut drive = mesh.per_cell(|from, to| line.drive.mean(from, to) * tilted(from, to));
    let flaw = flaw(line, tolerance) / drive.iter().fold(f64::MIN_POSITIVE, |most, g| most.max(*g));
    drive.iter_mut().for_each(|g| *g *= 1.0 - flaw * *g);
    [
        drive,
        mesh.per_cell(|from, to| line.mismatch * tilted(from, to)),
    ]
}
