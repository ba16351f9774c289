//! Where along the line a path has needed short cells.
//!
//! A yielded reinforcement may take most of its strain within a hundredth of its length.

use crate::solver::controls::GRADING_MARGIN;
use crate::solver::discretisation::mesh::Mesh;

/// For each node, the most by which the slip beside it has left a straight line, over the scale of slip.
/// Like the error of its cells, that goes with the square of their size.
#[derive(Default)]
pub(in crate::solver) struct Curvature(Vec<f64>);

impl Curvature {
    /// Takes in a state.
    pub fn include(&mut self, mesh: &Mesh, slips: &[f64], scale: f64) {
        self.0.resize(mesh.x.len(), 0.0);
        let [first, last] = mesh.ends;
        let (x, slips) = (&mesh.x[first..=last], &slips[first..=last]);
        let nodes = x.windows(3).zip(slips.windows(3));
        for (most, (x, slips)) in self.0[first + 1..].iter_mut().zip(nodes) {
            let (before, after) = (x[1] - x[0], x[2] - x[1]);
            let kink = (slips[2] - slips[1]) * before - (slips[1] - slips[0]) * after;
            *most = most.max(kink.abs() / (before.min(after) * scale));
        }
    }

    /// How much finer to make each cell, from `least` to `most`; `None` if no state was taken in. `breaks` is
    /// the node at which the reinforcement ruptures. A mesh that `is_symmetric` stays so.
    pub fn grading(
        &self,
        [least, most]: [f64; 2],
        breaks: Option<usize>,
        is_symmetric: bool,
    ) -> Option<Vec<f64>> {
        let largest = |nodes: &[f64]| nodes.iter().copied().fold(0.0, f64::max);
        let worst = Some(largest(&self.0)).filter(|worst| *worst > 0.0)?;
        let cells = self.0.len() - 1;
        let own = |cell: usize| {
            // Under a point load the strain has a sharp top, whose error is of first order.
            if breaks.is_some_and(|node| node == cell || node == cell + 1) {
                return most * most;
            }
            let near = cell.saturating_sub(GRADING_MARGIN)..=cells.min(cell + 1 + GRADING_MARGIN);
            // The cube root gives the least sum of errors for a number of cells. Whole halvings keep the spans few.
            let halvings = (worst / largest(&self.0[near])).cbrt().log2().floor();
            (most / halvings.exp2()).max(least)
        };
        let image = |cell: usize| if is_symmetric { cells - 1 - cell } else { cell };
        Some(
            (0..cells)
                .map(|cell| own(cell).max(own(image(cell))))
                .collect(),
        )
    }
}
