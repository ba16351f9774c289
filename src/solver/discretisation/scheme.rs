//! The box scheme: the equations of each cell, and their derivatives.
//!
//! On a cell of length h between nodes a and b, a bar over a symbol is its mean over the cell:
//!
//! ```text
//! s_b − s_a = h (C N̄ + ε̄_p − λ ḡ + ε̄0)        N_b − N_a = p h f̄ τ̄
//! ```
//!
//! τ̄ is taken over the cell's range of slip and ε̄_p over its range of force. The scheme is of second
//! order. For constant g it conserves the first integral of the equations exactly, so a long joint's
//! plateau is exact and a jump in a law leaves no saw-tooth.

use super::imperfection::Imperfection;
use super::memory::{Materials, Memory};
use super::mesh::{Mesh, Part, Span};
use super::scales::Scales;
use super::yielding::Yielding;
use crate::model::line::{BondLine, End, Measure};
use crate::solver::continuation::bordered::{Affine, Bordered, Row};
use crate::solver::continuation::vector::Vector;
use crate::solver::controls::{FIXED_END, GROUNDING};
use crate::solver::each::Each;
use crate::solver::material::bond::BondState;
use crate::solver::material::reinforcement::Bar;
use crate::solver::material::tangent::Tangent;

/// A displacement as a linear function of the unknowns.
pub(in crate::solver) struct Displacement {
    ends: [f64; 2],
    load: f64,
    /// The weight of each node's force; none if it does not count.
    forces: Vec<f64>,
}

impl Displacement {
    /// The elastic stretch of a free length that is a cell shows in the last slip, so it is taken out of that.
    fn new(measure: &Measure, line: &BondLine, mesh: &Mesh) -> Self {
        let free_length = mesh.x[mesh.cells()] - mesh.x[mesh.ends[1]];
        let mut forces = Vec::new();
        if !measure.force.is_zero() {
            forces = mesh.per_cell(|from, to| 0.5 * (to - from) * measure.force.mean(from, to));
            forces.push(0.0);
            for node in (1..forces.len()).rev() {
                forces[node] += forces[node - 1];
            }
        }
        Self {
            ends: measure.ends,
            load: measure.load
                - measure.ends[1] * line.ends[1].load() * line.compliance * free_length,
            forces,
        }
    }

    pub fn of(&self, vector: &Vector) -> f64 {
        let forces = self.forces.iter().zip(&vector.forces);
        self.ends[0] * vector.slips[0]
            + self.ends[1] * vector.slips[vector.slips.len() - 1]
            + self.load * vector.load
            - forces.map(|(weight, force)| weight * force).sum::<f64>()
    }
}

/// A bond line on a mesh.
pub(in crate::solver) struct Scheme<'a> {
    pub line: &'a BondLine,
    pub mesh: &'a Mesh,
    pub bar: Option<&'a Bar>,
    /// Each cell's ḡ.
    pub drive: Vec<f64>,
    /// Each cell's ε0.
    pub mismatch: Vec<f64>,
    /// The one that is reported.
    pub displacement: Displacement,
    /// The one that does work with the load, less the part that the member would have without any bond.
    /// That part is exact, and may be so large as to hide all errors.
    pub conjugate: Displacement,
    /// Of the spring at each end.
    pub springs: [f64; 2],
    /// A stiffness per unit of length that only the derivatives have.
    grounding: f64,
}

impl<'a> Scheme<'a> {
    pub fn new(
        line: &'a BondLine,
        mesh: &'a Mesh,
        bar: Option<&'a Bar>,
        scales: &Scales,
        tolerance: f64,
    ) -> Self {
        let [drive, mismatch] = Imperfection::of(line, tolerance).applied(line, mesh);
        let stiffness = 1.0 / (line.compliance * line.length());
        Self {
            line,
            mesh,
            bar,
            drive,
            mismatch,
            displacement: Displacement::new(&line.displacement, line, mesh),
            conjugate: Displacement::new(
                &Measure {
                    load: 0.0,
                    ..line.conjugate()
                },
                line,
                mesh,
            ),
            springs: line.ends.each(|end| match end {
                End::Fixed => FIXED_END * stiffness,
                End::Force { spring, .. } => spring,
            }),
            grounding: GROUNDING
                / (line.compliance * scales.transfer_length.max(line.length()).powi(2)),
        }
    }

    /// See [`Bar::is_strain_based`].
    pub fn is_strain_based(&self) -> bool {
        self.bar.is_some_and(|bar| bar.is_strain_based)
    }

    /// The stretch of a cell, elastic and plastic, apart from that of the mismatch. It is linear in the unknowns.
    #[inline(always)]
    pub fn stretch(&self, cell: usize, vector: &Vector) -> f64 {
        let size = self.mesh.x[cell + 1] - self.mesh.x[cell];
        vector.slips[cell + 1] - vector.slips[cell] + size * self.drive[cell] * vector.load
    }

    /// The equations, with the terms that are the same in every state of an elastic line.
    pub fn system(&self) -> Bordered {
        let (x, compliance) = (&self.mesh.x, self.line.compliance);
        let row = |(x, drive): (&[f64], &f64)| Row {
            stretch: [1.0; 2],
            flexibility: [0.5 * (x[1] - x[0]) * compliance; 2],
            drive: [(x[1] - x[0]) * drive, 0.0],
            weights: [1.0; 2],
            ..Row::default()
        };
        Bordered::new(
            x.windows(2).zip(&self.drive).map(row).collect(),
            self.bar.is_none(),
        )
    }

    /// Finds the state of the materials, and fills in the residuals and their derivatives.
    pub fn linearise(
        &self,
        at: &Vector,
        memory: &Memory,
        tangent: Tangent,
        materials: &mut Materials,
        system: &mut Bordered,
    ) {
        let (states, rows) = (&mut materials.bond, &mut system.rows);
        for span in &self.mesh.spans {
            match memory.bond() {
                None => self.elastic_cells(span, at, |_| None, tangent, states, rows),
                Some(pasts) => {
                    self.elastic_cells(span, at, |cell| Some(&pasts[cell]), tangent, states, rows)
                }
            }
        }
        match self.line.mouth {
            Some(mouth) => self.pull_out(mouth, at, materials, rows),
            None if self.bar.is_some() => materials.shares.fill(1.0),
            None => {}
        }
        if tangent == Tangent::Stable {
            for (row, x) in system.rows.iter_mut().zip(self.mesh.x.windows(2)) {
                row.stiffness = row
                    .stiffness
                    .each(|stiffness| stiffness.max(self.grounding * 0.5 * (x[1] - x[0])));
            }
        }
        if let Some(bar) = self.bar {
            let yielding = Yielding {
                mesh: self.mesh,
                compliance: self.line.compliance,
                drive: &self.drive,
                bar,
                at,
                pasts: &memory.bar,
                tangent,
            };
            yielding.add(materials, &mut system.rows);
        }
        let last = self.mesh.cells();
        system.ends = [(0, 0, 1.0), (1, last, -1.0)].each(|(end, node, sign)| {
            let (load, spring) = (sign * self.line.ends[end].load(), self.springs[end]);
            Affine {
                by_slip: spring,
                by_load: load,
                offset: spring * at.slips[node] + load * at.load - sign * at.forces[node],
            }
        });
    }

    /// The equations of a span's cells, were the reinforcement elastic and all of it in the hole.
    #[inline(never)]
    fn elastic_cells<'p>(
        &self,
        span: &Span,
        at: &Vector,
        past: impl Fn(usize) -> Option<&'p BondState>,
        tangent: Tangent,
        states: &mut [BondState],
        rows: &mut [Row],
    ) {
        let (bond, size) = (&self.mesh.laws[span.law].bond, span.size);
        let (flexibility, grounding) = (
            0.5 * size * self.line.compliance,
            0.5 * size * self.grounding,
        );
        let (first, count) = (span.cells.start, span.cells.len());
        let (slips, forces) = (&at.slips[first..][..=count], &at.forces[first..][..=count]);
        let (drive, mismatch) = (
            &self.drive[first..][..count],
            &self.mismatch[first..][..count],
        );
        let areas = &self.mesh.areas[first..][..count];
        let (states, rows) = (&mut states[first..][..count], &mut rows[first..][..count]);
        let (mut node, load) = (bond.largest(slips[0], past(first), 0, 0), at.load);
        for cell in 0..count {
            let past = past(first + cell);
            let next = bond.largest(slips[cell + 1], past, 1, node.piece);
            let state = bond.respond([slips[cell], slips[cell + 1]], [node, next], past, tangent);
            let area = areas[cell];
            let force = area * state.stress.value;
            let free_strain = mismatch[cell] - load * drive[cell];
            let stretch = flexibility * (forces[cell] + forces[cell + 1]) + size * free_strain;
            rows[cell].stiffness = state.stress.slopes.each(|slope| area * slope + grounding);
            rows[cell].residual = [
                slips[cell + 1] - slips[cell] - stretch,
                forces[cell + 1] - forces[cell] - force,
            ];
            (states[cell], node) = (state, next);
        }
    }

    /// Takes the bond off the part of each cell that has passed the mouth of the hole.
    fn pull_out(&self, mouth: f64, at: &Vector, materials: &mut Materials, rows: &mut [Row]) {
        for span in self
            .mesh
            .spans
            .iter()
            .filter(|span| span.part == Part::Line)
        {
            for cell in span.cells.clone() {
                let (share, slopes) = embedded_share(
                    [cell, cell + 1].each(|node| mouth - self.mesh.x[node] - at.slips[node]),
                );
                let (row, force) = (
                    &mut rows[cell],
                    self.mesh.areas[cell] * materials.bond[cell].stress.value,
                );
                row.stiffness =
                    [0, 1].each(|side| share * row.stiffness[side] + force * slopes[side]);
                row.residual[1] += (1.0 - share) * force;
                materials.shares[cell] = share;
            }
        }
    }
}

/// The share of a cell that is still in the hole, from the depths of its nodes in it, and the
/// derivatives of that share by their slips.
fn embedded_share([a, b]: [f64; 2]) -> (f64, [f64; 2]) {
    if (a > 0.0) == (b > 0.0) {
        return (f64::from(a > 0.0), [0.0; 2]);
    }
    let width = (a - b).abs();
    (
        a.max(b) / width,
        [b, a].each(|other| -other.abs() / (width * width)),
    )
}
