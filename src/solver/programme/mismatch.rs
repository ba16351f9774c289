//! The leg that applies the mismatch strain, before any load.

use super::Programme;
use crate::model::{Control, Ending};
use crate::solver::gate::Gate;
use crate::solver::mesh::Span;
use crate::solver::tracer::{Halt, Tracer};

impl Programme<'_> {
    /// Raises the mismatch to its full value. Gives an ending if no load can follow.
    pub(super) fn apply_mismatch(
        &self,
        tracer: &mut Tracer,
        warnings: &mut Vec<String>,
    ) -> Result<Option<Ending>, Halt> {
        let mesh = tracer.scheme.mesh;
        let toughness = |span: &&Span| span.factor * mesh.laws[span.law].envelope.tail().area;
        let toughest = mesh
            .bonded()
            .map(|span| toughness(&span))
            .fold(0.0, f64::max);
        // Once the best of a bond without friction lets go, nothing stops the front.
        let weaker: f64 = mesh
            .bonded()
            .filter(|span| toughness(span) < toughest)
            .map(|span| span.length())
            .sum();
        let mut gates = vec![Gate::Target {
            control: Control::Load,
            value: 1.0,
            direction: 1.0,
        }];
        gates.extend(self.line.rupture_force.map(Gate::Rupture));
        if !self.has_friction(mesh) {
            gates.push(Gate::DebondedLength(
                weaker + 1e-3 * tracer.scheme.scales.transfer_length.min(self.line.length()),
            ));
        }
        let gate = tracer.run((Control::Load, 1.0), |_, ends| ends.extend(&gates))?;
        let share = 100.0
            * tracer
                .log
                .entries
                .iter()
                .map(|entry| entry.sample.load.value)
                .fold(0.0, f64::max);
        let debonded = tracer.here.debonded_length * self.line.copies();
        Ok(match gate {
            Gate::Rupture(_) => {
                warnings.push(format!("the mismatch strain alone ruptures the reinforcement, at {share:.1} % of its value, before any load"));
                Some(Ending::Ruptured)
            }
            Gate::DebondedLength(_) => {
                warnings.push(format!("the mismatch strain alone debonds the reinforcement, at {share:.1} % of its value, before any load"));
                Some(Ending::DebondedByMismatch)
            }
            _ => {
                if debonded > 0.0 {
                    warnings.push(format!("the mismatch strain alone debonds {debonded:.4} mm of the reinforcement before any load"));
                }
                None
            }
        })
    }
}
