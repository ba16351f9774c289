//! What the bond remembers of the states that have been accepted.

use super::{CellState, Scheme};
use crate::law::Unloading;
use crate::solver::unloading::{Grip, Reach, middle};

/// What the bond remembers; empty for a rule that needs nothing.
#[derive(Debug, Clone, Default)]
pub(in crate::solver) struct Memory {
    /// Each node's largest slip κ.
    pub largest: Vec<f64>,
    /// Each cell's last state under friction.
    pub grips: Vec<Grip>,
    /// Energy spent in sliding back and forth over slips that had been reached before.
    pub rubbed: f64,
}

impl Memory {
    pub(in crate::solver) fn new(rule: Unloading, cells: usize) -> Self {
        let largest = if rule == Unloading::Reversible {
            Vec::new()
        } else {
            vec![0.0; cells + 1]
        };
        let grips = if rule == Unloading::Friction {
            vec![Grip::default(); cells]
        } else {
            Vec::new()
        };
        Self {
            largest,
            grips,
            rubbed: 0.0,
        }
    }
}

impl Scheme<'_> {
    /// How far back along a tangent the bond unloads without sliding again, up to `most`.
    pub(in crate::solver) fn elastic_reach(&self, tangent: &[f64], most: f64) -> f64 {
        let mut reach = most;
        for span in self.mesh.bonded() {
            let stiffness = self.mesh.laws[span.law].envelope.stiffness;
            for cell in span.cells.clone() {
                if let Some(grip) = self.memory.grips.get(cell).filter(|grip| grip.limit > 0.0) {
                    reach = reach.min(0.1 * grip.limit / (stiffness * tangent[cell].abs()));
                }
            }
        }
        reach.max(1e-3 * most)
    }

    /// Stands at an accepted state, new or earlier, with what the bond remembers there.
    pub(in crate::solver) fn adopt(&mut self, memory: Memory, unknowns: &[f64]) {
        self.memory = memory;
        self.fronts.renew(self.mesh, &self.memory, unknowns);
    }

    /// Makes the bond remember an accepted state. Returns the force that the unloading rule has
    /// changed in it, against a bond without memory.
    pub(in crate::solver) fn commit(&mut self, unknowns: &[f64]) -> f64 {
        if self.memory.largest.is_empty() {
            return 0.0;
        }
        let (mut next, mut changed) = (self.memory.clone(), 0.0);
        for span in &self.mesh.spans {
            let law = &self.mesh.laws[span.law].envelope;
            let area = self.line.perimeter * span.factor * span.size;
            self.visit(span, unknowns, |cell| {
                let CellState {
                    index,
                    reach,
                    mean,
                    spots,
                    ..
                } = cell;
                next.largest[*index..index + 2].copy_from_slice(&reach.largest);
                if let Some(grip) = next.grips.get_mut(*index) {
                    next.rubbed += area * reach.rubbed(grip, mean.stress, law.stiffness);
                    *grip = Grip {
                        stress: mean.stress,
                        slips: reach.slips,
                        largest: middle(reach.largest),
                        limit: reach.limit.stress,
                    };
                }
                let [a, b] = [0, 1].map(|k| law.locate(reach.slips[k].abs(), spots[k].piece));
                changed += area
                    * (mean.stress
                        - Reach {
                            slips: reach.slips,
                            largest: [a.slip, b.slip],
                            limit: law.mean(a, b),
                        }
                        .secant()
                        .stress)
                        .abs();
            });
        }
        self.adopt(next, unknowns);
        changed
    }
}
