//! The equations of one step: the scheme's, with one quantity prescribed.

use crate::solver::continuation::bordered::Bordered;
use crate::solver::continuation::corrector::Equations;
use crate::solver::continuation::vector::Vector;
use crate::solver::controls::COARSEST_PRECISION;
use crate::solver::discretisation::memory::{Materials, Memory};
use crate::solver::discretisation::scales::Scales;
use crate::solver::discretisation::scheme::Scheme;
use crate::solver::material::tangent::Tangent;

/// A continuation parameter: a quantity that a step can prescribe.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Parameter {
    /// At this node.
    Slip(usize),
    Force(usize),
    Load,
    Displacement,
}

/// A line with its past, and all that solving for its next state needs.
pub(super) struct System<'a> {
    pub scheme: Scheme<'a>,
    pub memory: Memory,
    /// At the state that was last linearised.
    pub materials: Materials,
    pub scales: Scales,
    pub parameter: Parameter,
    pub tangent: Tangent,
    /// A correction of this share of the scales is too small to matter.
    pub precision: f64,
}

impl System<'_> {
    pub(super) fn read(&self, parameter: Parameter, vector: &Vector) -> f64 {
        match parameter {
            Parameter::Slip(node) => vector.slips[node],
            Parameter::Force(node) => vector.forces[node],
            Parameter::Load => vector.load,
            Parameter::Displacement => self.scheme.displacement.of(vector),
        }
    }
}

impl Equations for System<'_> {
    fn linearise(&mut self, at: &Vector, system: &mut Bordered) {
        (self.scheme).linearise(at, &self.memory, self.tangent, &mut self.materials, system);
    }

    fn work(&self, system: &Bordered, change: &Vector) -> f64 {
        let mut work = system.work(change);
        if self.scheme.is_strain_based() {
            // A strain-based cell's first residual is a force, which works on its whole strain and not only the elastic part.
            let rows = system.rows.iter().enumerate();
            for (cell, row) in rows.filter(|(_, row)| row.flexibility[0] > 0.0) {
                let whole = self.scheme.stretch(cell, change) / row.flexibility[0];
                work +=
                    0.5 * row.residual[0] * (whole - change.forces[cell] - change.forces[cell + 1]);
            }
        }
        work
    }

    fn control(&self, vector: &Vector) -> f64 {
        self.read(self.parameter, vector)
    }

    fn size(&self, system: &Bordered, correction: &Vector) -> f64 {
        let ([slip, force], scales) = (correction.largest(), &self.scales);
        // Rounding leaves no more digits than this in the slip of a long debonded tail.
        let least_slip = scales
            .slip
            .min(scales.law_slip)
            .max(1e-13 * scales.slip / self.precision);
        let size = (slip / least_slip
            + force.max(system.imbalance()) / scales.force
            + correction.load.abs() / scales.load)
            / self.precision;
        if self.scheme.bar.is_none() || size > 1.0 {
            return size;
        }
        // On a yield plateau a correction of no size removes any plastic strain, but memory would keep it.
        size.max(system.misfit() / (COARSEST_PRECISION * scales.slip.max(scales.displacement)))
    }
}
