//! The energies of a state.

use crate::solver::continuation::vector::Vector;
use crate::solver::discretisation::memory::{Materials, Memory};
use crate::solver::discretisation::mesh::Part;
use crate::solver::discretisation::scheme::Scheme;

/// In N mm, for one line.
#[derive(Debug, Clone, Copy, Default)]
pub(in crate::solver) struct Energies {
    pub stored: f64,
    /// In the bond and the anchors.
    pub dissipated: f64,
    pub plastic: f64,
    /// What [`Memory::extra_work`] becomes if this state is accepted.
    pub extra_work: f64,
    /// The rate of the work that the bond's state shows, but that pull-out and the strain factor withhold from it.
    pub withheld: f64,
}

impl Energies {
    #[inline(never)]
    pub fn of(
        scheme: &Scheme,
        [at, rates]: [&Vector; 2],
        materials: &Materials,
        memory: &Memory,
    ) -> Self {
        let (line, mesh) = (scheme.line, scheme.mesh);
        let ends = [at.slips[0], at.slips[mesh.cells()]];
        let springs = [0, 1].map(|end| scheme.springs[end] * ends[end] * ends[end]);
        let mut sum = Self {
            stored: 0.5 * (springs[0] + springs[1]),
            extra_work: memory.extra_work,
            ..Self::default()
        };
        let has_past = memory.matters() || line.mouth.is_some();
        for span in &mesh.spans {
            let bond = &mesh.laws[span.law].bond;
            // The elastic energy of a free length is part of that which the member has without any bond.
            let compliance = f64::from(span.part == Part::Line) * line.compliance;
            let [mut axial, mut stored, mut spent, mut extra] = [0.0; 4];
            let (cells, forces) = (span.cells.clone(), at.forces[span.cells.start..].windows(2));
            for ((state, forces), drive) in materials.bond[cells.clone()]
                .iter()
                .zip(forces)
                .zip(&scheme.drive[cells.clone()])
            {
                let force = 0.5 * (forces[0] + forces[1]);
                axial += force * (0.5 * compliance * force - at.load * drive);
                let energies = bond.energies(state);
                (stored, spent) = (stored + energies[0], spent + energies[1]);
            }
            for cell in cells.filter(|_| has_past) {
                let (state, past) = (&materials.bond[cell], &memory.accepted.bond[cell]);
                extra += bond.frictional_dissipation(state, past);
                let lost = 1.0 - materials.shares[cell];
                if lost != 0.0 {
                    let (gone, rate) = (
                        lost * bond.energies(state)[0],
                        0.5 * (rates.slips[cell] + rates.slips[cell + 1]),
                    );
                    (stored, spent) = (stored - gone, spent + gone);
                    sum.withheld += span.area * lost * state.stress.value * rate;
                }
                if let Some(bar) = scheme.bar {
                    let ([a, b], nodes) = (bar.nodes(cell), &materials.bar);
                    sum.plastic +=
                        span.size * bar.plastic_work(&nodes[a], &nodes[b], materials.strains[cell]);
                }
            }
            sum.stored += span.size * axial + span.area * stored;
            sum.dissipated += span.area * spent;
            sum.extra_work += span.area * extra;
        }
        sum.dissipated += sum.extra_work;
        sum
    }

    /// Takes off the work that was withheld in the step to this state.
    pub fn withhold(&mut self, work: f64) {
        self.extra_work -= work;
        self.dissipated -= work;
    }

    pub fn total(&self) -> f64 {
        self.stored + self.dissipated + self.plastic
    }

    /// What has gone into breaking the bond and yielding the bar. Sliding back and forth adds nothing to it.
    pub fn spent(&self) -> f64 {
        self.dissipated - self.extra_work + self.plastic
    }
}
