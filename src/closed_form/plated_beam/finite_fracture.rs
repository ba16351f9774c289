//! The debonding load by finite fracture mechanics (§7, appendix C).

use super::beam::PlatedBeam;
use super::cohesive::{Model, sech};
use super::numerics::{SHORT, finite, first_crossing};
use crate::numerics::quadrature::gauss_mean;

/// The crack that meets the stress and the energy condition at the same load (53 to 56).
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct FiniteFracture {
    /// The debonding load.
    pub load: f64,
    /// The length Δ by which the crack advances at each plate end.
    pub advance: f64,
    /// Whether no shorter crack meets both conditions at a lower load. If one does, as in short
    /// plates, `load` is too high: this is the "scenario B" that the paper leaves out.
    pub is_lowest: bool,
}

impl PlatedBeam {
    /// The shortest crack that solves eqs 54 and 56; `None` where they have no root.
    pub fn finite_fracture(&self) -> Option<FiniteFracture> {
        let model = &self.model;
        let mu = finite(model.ductility)?;
        let advance = if mu == 1.0 {
            0.0
        } else {
            let excess = |xi| mu - mean_square(model, xi) / mean_stress(model, xi).powi(2);
            first_crossing(excess, 0.0, model.half_plate)?
        };
        // The load of eq. 56 falls with the advance as long as its integrand is above its mean.
        let falling = edge_stress(model, advance).powi(2) >= mean_square(model, advance);
        Some(FiniteFracture {
            load: self.scales.load / mean_stress(model, advance),
            advance: advance * self.scales.length,
            is_lowest: advance == 0.0 || falling,
        })
    }
}

/// The elastic edge stress under a unit load, once the crack has advanced by ξ (25).
fn edge_stress(model: &Model, xi: f64) -> f64 {
    let bonded = model.half_plate - xi;
    (model.gap(xi) + (0.5 * bonded).tanh()) * bonded.tanh()
}

/// The mean elastic stress over the last ξ of the plate under a unit load: eq. C1 over ξ.
pub(super) fn mean_stress(model: &Model, xi: f64) -> f64 {
    let (end, limit) = (model.half_plate, model.elastic(1.0));
    let fields = |back: f64| model.fields(&limit, end - back);
    // The integral of the bond stress is the plate's force.
    let mean = if xi < SHORT {
        gauss_mean(|back| fields(back)[1], 0.0, xi)
    } else {
        fields(xi)[2] / xi
    };
    mean / limit.load
}

/// The mean of the squared edge stress while the crack advances by ξ: eq. C2 over ξ.
pub(super) fn mean_square(model: &Model, xi: f64) -> f64 {
    if xi < SHORT {
        return gauss_mean(|back| edge_stress(model, back).powi(2), 0.0, xi);
    }
    let ends = |xi| {
        let (alpha, bonded) = (model.gap(xi), model.half_plate - xi);
        (alpha * alpha - 1.0) * bonded.tanh() - 2.0 * alpha * sech(bonded)
    };
    let alpha = model.gap(0.0);
    // The paper prints ξ³/3.
    1.0 + alpha * alpha + alpha * xi + xi * xi / 3.0 + (ends(xi) - ends(0.0)) / xi
}
