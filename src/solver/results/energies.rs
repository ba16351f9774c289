//! The energies of a state.

use crate::law::Unloading;
use crate::solver::continuation::vector::Vector;
use crate::solver::discretisation::memory::{Materials, Memory};
use crate::solver::discretisation::mesh::{Part, Span};
use crate::solver::discretisation::scheme::Scheme;
use crate::solver::each::Each;
use crate::solver::material::bond::Bond;

/// In N mm, for one line.
#[derive(Debug, Clone, Copy, Default)]
pub(in crate::solver) struct Energies {
    pub stored: f64,
    /// In the bond and the anchors.
    pub dissipated: f64,
    pub plastic: f64,
    /// What [`Memory::extra_work`] becomes if this state is accepted.
    pub extra_work: f64,
}

impl Energies {
    /// `rates` are the tangents of the state that `memory` holds, and of this one.
    #[inline(never)]
    pub fn of(
        scheme: &Scheme,
        at: &Vector,
        rates: [&Vector; 2],
        materials: &Materials,
        memory: &Memory,
    ) -> Self {
        let (line, mesh) = (scheme.line, scheme.mesh);
        let ends = [at.slips[0], at.slips[mesh.cells()]];
        let springs = [0, 1].each(|end| scheme.springs[end] * ends[end] * ends[end]);
        let mut sum = Self {
            stored: 0.5 * (springs[0] + springs[1]),
            extra_work: memory.extra_work,
            ..Self::default()
        };
        for span in &mesh.spans {
            let (bond, cells) = (&mesh.laws[span.law].bond, span.cells.clone());
            // The elastic energy of a free length is part of that which the member has without any bond.
            let compliance = f64::from(span.part == Part::Line) * line.compliance;
            let [mut axial, mut stored, mut spent] = [0.0; 3];
            let areas = &mesh.areas[cells.clone()];
            let (forces, drive) = (
                &at.forces[cells.start..=cells.end],
                &scheme.drive[cells.clone()],
            );
            for (cell, state) in materials.bond[cells.clone()].iter().enumerate() {
                let force = 0.5 * (forces[cell] + forces[cell + 1]);
                axial += force * (0.5 * compliance * force - at.load * drive[cell]);
                let energies = bond.energies(state);
                stored += areas[cell] * energies[0];
                spent += areas[cell] * energies[1];
            }
            sum.stored += span.size * axial + stored;
            sum.dissipated += spent;
            if line.unloading == Unloading::Friction
                || line.mouth.is_some()
                || !line.strain_factor.is_empty()
            {
                sum.add_step(span, areas, bond, rates, [&memory.accepted, materials]);
            }
            if let Some(bar) = scheme.bar {
                let work = |cell: usize| {
                    let [a, b] = bar.nodes(cell);
                    bar.plastic_work(
                        &materials.bar[a],
                        &materials.bar[b],
                        materials.strains[cell],
                    )
                };
                sum.plastic += span.size * cells.map(work).sum::<f64>();
            }
        }
        sum.dissipated += sum.extra_work;
        sum
    }

    /// Adds what the bond of a span has taken between two states, and that the second does not show.
    fn add_step(
        &mut self,
        span: &Span,
        areas: &[f64],
        bond: &Bond,
        rates: [&Vector; 2],
        [before, now]: [&Materials; 2],
    ) {
        // A front may pass a cell within one step. So the cells whose shares change are taken together,
        // with the mean of their shares at both ends of the step, weighted by the power of each.
        let speeds = rates.each(|rates| rates.slips.iter().map(|rate| rate.abs()).sum::<f64>());
        let [mut changed, mut weighted, mut power] = [0.0; 3];
        for (cell, area) in span.cells.clone().zip(areas) {
            let (past, state) = (&before.bond[cell], &now.bond[cell]);
            let rubbed = area * bond.frictional_dissipation(state, past);
            self.extra_work += rubbed;
            let lost = [1.0 - before.shares[cell], 1.0 - now.shares[cell]];
            if lost[0] == 0.0 && lost[1] == 0.0 {
                continue;
            }
            let (from, to) = (bond.energies(past), bond.energies(state));
            let gained = area * (to[0] + to[1] - from[0] - from[1]) + rubbed;
            self.stored -= area * lost[1] * to[0];
            self.dissipated += area * lost[1] * to[0];
            if lost[0] == lost[1] {
                self.extra_work -= lost[0] * gained;
                continue;
            }
            changed += gained;
            for (end, state) in [past, state].into_iter().enumerate() {
                let own = (area
                    * state.stress.value
                    * (rates[end].slips[cell] + rates[end].slips[cell + 1]))
                    .abs()
                    / speeds[end];
                (weighted, power) = (weighted + own * lost[end], power + own);
            }
        }
        self.extra_work -= changed * if power > 0.0 { weighted / power } else { 0.5 };
    }

    pub fn total(&self) -> f64 {
        self.stored + self.dissipated + self.plastic
    }

    /// What has gone into breaking the bond and yielding the bar. Sliding back and forth adds nothing to it.
    pub fn spent(&self) -> f64 {
        self.dissipated - self.extra_work + self.plastic
    }
}
