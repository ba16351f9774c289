//! What a reinforcement that yields, or whose strain weakens the bond, adds to the cells' equations.
//!
//! A pulled bar has its forces from statics, and yields along a steep front. So its cells are
//! *force-based*: their plastic strain follows from the forces at their nodes.
//!
//! A beam's plate, or a bar under a large mismatch, yields over a stretch whose force is level and
//! whose bond is at rest. There the force hardly tells the strain, and the box scheme would oscillate. So
//! its cells are *strain-based*: their plastic strain follows from their whole strain, with the bond
//! lumped at the nodes. This is of second order too.

use super::memory::Materials;
use super::mesh::{Mesh, Part, Span};
use crate::solver::continuation::bordered::Row;
use crate::solver::continuation::vector::Vector;
use crate::solver::each::Each;
use crate::solver::material::bond::middle;
use crate::solver::material::piecewise::Mean;
use crate::solver::material::reinforcement::{Bar, BarPast};
use crate::solver::material::tangent::Tangent;

/// A bar in one state.
pub(super) struct Yielding<'a> {
    pub mesh: &'a Mesh,
    /// C, and each cell's ḡ.
    pub compliance: f64,
    pub drive: &'a [f64],
    pub bar: &'a Bar,
    pub at: &'a Vector,
    pub pasts: &'a [BarPast],
    pub tangent: Tangent,
}

impl Yielding<'_> {
    /// Adds the plastic strain to each cell's first equation, and divides its bond by the weakening.
    pub(super) fn add(&self, materials: &mut Materials, rows: &mut [Row]) {
        let spans = self.mesh.spans.iter();
        for span in spans.filter(|span| span.part != Part::Anchor) {
            match self.bar.is_strain_based {
                true => self.strain_based(span, materials, rows),
                false => self.force_based(span, materials, rows),
            }
        }
    }

    /// Softening is left out of a stable tangent.
    fn fading(&self, slope: f64) -> f64 {
        if self.tangent == Tangent::Stable {
            0.0
        } else {
            slope
        }
    }

    #[inline(never)]
    fn force_based(&self, span: &Span, materials: &mut Materials, rows: &mut [Row]) {
        let (bar, first, count) = (self.bar, span.cells.start, span.cells.len());
        let (forces, pasts) = (
            &self.at.forces[first..][..=count],
            &self.pasts[first..][..=count],
        );
        let (states, strains) = (
            &mut materials.bar[first..][..=count],
            &mut materials.strains[first..][..count],
        );
        let (rows, size, elastic) = (
            &mut rows[first..][..count],
            span.size,
            0.5 * self.compliance,
        );
        states[0] = bar.node(forces[0], &pasts[0], 1, self.tangent);
        for cell in 0..count {
            states[cell + 1] = bar.node(
                forces[cell + 1],
                &pasts[cell + 1],
                states[cell].piece,
                self.tangent,
            );
            let (strain, weakening) = bar.respond(&states[cell], &states[cell + 1]);
            let row = &mut rows[cell];
            row.residual[0] -= size * strain.value;
            row.flexibility = strain.slopes.each(|slope| size * (elastic + slope));
            strains[cell] = strain.value;
            if let Some(Mean { value, slopes }) = weakening {
                let gained = forces[cell + 1] - forces[cell];
                row.residual[1] += (value - 1.0) * gained;
                row.weights = [
                    value - gained * self.fading(slopes[0]),
                    value + gained * self.fading(slopes[1]),
                ];
                materials.shares[first + cell] /= value;
            }
        }
    }

    fn strain_based(&self, span: &Span, materials: &mut Materials, rows: &mut [Row]) {
        let (at, rising) = (self.at, &self.mesh.laws[span.law].rising);
        let (stiffness, mut near) = ((span.size * self.compliance).recip(), 1);
        // The first yield is found without it, since it would move that.
        let lumping = 0.25 * f64::from(self.pasts.iter().any(BarPast::has_yielded));
        // What lumping the rising part of the bond at a node adds to the force beside it, and its slope.
        let lumped = |node: usize, near: usize| {
            let beside = [
                node.max(span.cells.start + 1) - 1,
                node.min(span.cells.end - 1),
            ];
            let (spot, share) = (
                rising.locate(at.slips[node].abs(), near),
                lumping * middle(beside.each(|cell| self.mesh.areas[cell])),
            );
            (
                share * rising.value(spot).copysign(at.slips[node]),
                share * rising.slope(spot),
            )
        };
        let mut first = lumped(span.cells.start, 0);
        for cell in span.cells.clone() {
            let second = lumped(cell + 1, materials.bond[cell].largest[1].piece);
            let (row, forces) = (&mut rows[cell], [at.forces[cell], at.forces[cell + 1]]);
            let trial = middle(forces) + stiffness * row.residual[0] + (first.0 - second.0);
            let state = self.bar.node(trial, &self.pasts[cell], near, self.tangent);
            let (weakening, slope) = self.bar.weakening_at(&state);
            let gained = forces[1] - forces[0];
            row.residual[0] -= span.size * state.strain;
            row.residual[1] += (weakening - 1.0) * gained;
            // The derivatives of both by the trial force, and of that by the load and the slips.
            let (flow, fading) = (
                span.size * state.compliance,
                gained * self.fading(slope * state.growth),
            );
            let drive = span.size * self.drive[cell];
            row.drive = [drive - flow * stiffness * drive, fading * stiffness * drive];
            for (side, sign, lumped) in [(0, -1.0, first.1), (1, 1.0, second.1)] {
                row.stretch[side] = 1.0 - flow * (stiffness - lumped);
                row.stiffness[side] -= sign * fading * (stiffness - lumped);
            }
            row.weights = [weakening; 2];
            materials.shares[cell] /= weakening;
            (materials.bar[cell], materials.strains[cell]) = (state, state.strain);
            (first, near) = (second, state.piece);
        }
    }
}
