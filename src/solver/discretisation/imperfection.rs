//! A small imperfection of the drive, which makes a path unique where that of the perfect member is not.

use super::mesh::Mesh;
use crate::model::line::{BondLine, End};
use crate::solver::controls::{IMPERFECTION_AT_SUPPORT, IMPERFECTION_SLOPE};

/// Two shares by which the drive is changed.
#[derive(Debug, Clone, Copy)]
pub(in crate::solver) struct Imperfection {
    /// It is lowered by this where it is largest. A plate that reaches a support has the same bond
    /// stress all along the shear span, so that softening could otherwise start anywhere.
    pub sag: f64,
    /// With the mismatch it is raised by this at the first end, falling evenly to nothing at the last.
    /// Two distant fronts may otherwise need the very same load, so that nothing decides which moves.
    pub slope: f64,
}

impl Imperfection {
    pub fn of(line: &BondLine, tolerance: f64) -> Self {
        let from = line.stretches[0].from;
        let [first, middle, last] =
            [0.0, 0.5, 1.0].map(|share| line.drive.at(from + share * line.length()));
        let at_support = line.drive.is_bending() && first.min(last) <= tolerance * middle;
        let is_strained = !line.drive.is_zero() || !line.mismatch.is_zero();
        let unique = line.stretches.len() == 1 && line.plastic.is_none() && line.mouth.is_none();
        let tied = is_strained && !unique && !line.ends.contains(&End::Fixed) && !line.is_imperfect;
        Self {
            sag: f64::from(at_support) * IMPERFECTION_AT_SUPPORT * tolerance.min(1e-4),
            slope: f64::from(tied) * IMPERFECTION_SLOPE * tolerance,
        }
    }

    /// The most by which it changes a load.
    pub fn error(self) -> f64 {
        self.sag + 2.0 * self.slope
    }

    /// Each cell's drive and mismatch.
    pub fn applied(self, line: &BondLine, mesh: &Mesh) -> [Vec<f64>; 2] {
        let (rise, end) = (self.slope / line.length(), mesh.x[mesh.ends[1]]);
        let raised = |from: f64, to: f64| 1.0 + rise * (end - 0.5 * (from + to));
        let mut drive = mesh.per_cell(|from, to| line.drive.mean(from, to) * raised(from, to));
        let sag = self.sag / drive.iter().fold(f64::MIN_POSITIVE, |most, g| most.max(*g));
        drive.iter_mut().for_each(|g| *g *= 1.0 - sag * *g);
        [
            drive,
            mesh.per_cell(|from, to| line.mismatch.mean(from, to) * raised(from, to)),
        ]
    }
}
