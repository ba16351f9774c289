//! The exact solution of a pull-push joint of any length with the exponential law
//! τ = 2BG (e^−Bs − e^−2Bs) of Dai, Ueda and Sato (2005).
//!
//! With compliance C, perimeter p and far-end slip s₀, let e = 1 − exp(−B s₀), q = √(1 − e²) and
//! θ = B q x √(2GpC). Then s'' = C p τ(s) with s'(0) = 0 has the solution
//!
//! ```text
//! s = ln((1 + e cosh θ)/q²)/B        N = √(2Gp/C) e q sinh θ/(1 + e cosh θ)
//! ```
//!
//! In a long joint e is far too small for a floating-point number, so a state is named by its
//! *position* ln(e/q), which rises along the whole path, and the formulas work in logarithms.
//!
//! ```
//! use shearlag::closed_form::exponential_joint::ExponentialJoint;
//!
//! let joint = ExponentialJoint::new(1.1895, 10.4, 1.0 / 2.1e7, 100.0, 100.0)?;
//! assert!((joint.peak().load - 54455.9).abs() < 0.1);
//! # Ok::<(), shearlag::Invalid>(())
//! ```

#[cfg(test)]
mod tests;

use std::f64::consts::LN_2;

use super::Fields;
use super::sampling::refine;
use crate::invalid::{Invalid, positive};
use crate::model::Problem;
use crate::numerics::plane::Plane;
use crate::numerics::roots::root;

/// The path ends where the load is down to this share of the peak.
const END_LOAD: f64 = 0.01;

/// A pull-push joint with a free far end and the exponential law.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ExponentialJoint {
    fracture_energy: f64,
    ductility: f64,
    length: f64,
    /// θ at the loaded end while q = 1: the length in transfer lengths.
    span: f64,
    long_load: f64,
}

/// One equilibrium state.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct State {
    /// Its place on the path, which rises from minus infinity at zero load.
    pub position: f64,
    /// The force at the loaded end.
    pub load: f64,
    /// The slip at the loaded end.
    pub slip: f64,
    /// The slip at the far end.
    pub far_slip: f64,
}

/// ln(1 + eˣ).
fn softplus(x: f64) -> f64 {
    x.max(0.0) + (-x.abs()).exp().ln_1p()
}

/// The terms of the solution at one place and position.
struct Terms {
    q: f64,
    theta: f64,
    /// ln(e cosh θ).
    growth: f64,
}

impl Terms {
    fn new(position: f64, span: f64) -> Self {
        let q = (-0.5 * softplus(2.0 * position)).exp();
        let theta = span * q;
        let growth = theta + softplus(-2.0 * theta) - LN_2 - 0.5 * softplus(-2.0 * position);
        Self { q, theta, growth }
    }
}

impl ExponentialJoint {
    /// The joint of the given law (G and B), compliance (1/EA_r + 1/EA_b), bonded perimeter and
    /// bonded length.
    ///
    /// # Errors
    /// If a size is not positive, or the length is not within 1e-9 to 1e9 transfer lengths.
    pub fn new(
        fracture_energy: f64,
        ductility: f64,
        compliance: f64,
        perimeter: f64,
        length: f64,
    ) -> Result<Self, Invalid> {
        let energy = positive("law.fracture_energy", fracture_energy)?;
        let strain = (2.0
            * energy
            * positive("perimeter", perimeter)?
            * positive("compliance", compliance)?)
        .sqrt();
        let span =
            strain * positive("law.ductility", ductility)? * positive("joint.length", length)?;
        if !(1e-9..=1e9).contains(&span) {
            let reason =
                format!("must lie between 1e-9 and 1e9 transfer lengths, but is {span:.1e}");
            return Err(Invalid::new("joint.length", reason));
        }
        Ok(Self {
            fracture_energy,
            ductility,
            length,
            span,
            long_load: strain / compliance,
        })
    }

    /// The bond of a problem, if it is a [plain joint](Problem::plain_joint) with the exponential law.
    pub fn of(problem: &Problem) -> Option<Self> {
        let law = Some(&problem.law).filter(|law| law.name() == "exponential")?;
        Self::new(
            law.parameter("fracture_energy")?,
            law.parameter("ductility")?,
            problem.axial_compliance(),
            problem.reinforcement.perimeter(),
            problem.plain_joint()?.length,
        )
        .ok()
    }

    /// The length 1/(B √(2GpC)) over which small slips fade by a factor of e.
    pub fn transfer_length(&self) -> f64 {
        self.length / self.span
    }

    /// The load √(2Gp/C) that the peak tends to as the joint grows longer.
    pub fn long_joint_load(&self) -> f64 {
        self.long_load
    }

    /// The state at a position; `None` if that is NaN or plus infinity.
    pub fn state(&self, position: f64) -> Option<State> {
        (position < f64::INFINITY).then(|| self.at(position))
    }

    /// The state in which the far end has a given slip of zero or more.
    pub fn at_far_slip(&self, far_slip: f64) -> Option<State> {
        let reduced = self.ductility * far_slip;
        let e = -(-reduced).exp_m1();
        self.state(e.ln() + 0.5 * (reduced - e.ln_1p()))
    }

    /// The fields at `x` from the far end, at a position; `None` outside the path or the bond.
    pub fn fields(&self, position: f64, x: f64) -> Option<Fields> {
        (position < f64::INFINITY && (0.0..=self.length).contains(&x))
            .then(|| self.field_at(position, x / self.length))
    }

    fn field_at(&self, position: f64, share: f64) -> Fields {
        let Terms { q, theta, growth } = Terms::new(position, share * self.span);
        let reduced = softplus(growth) + softplus(2.0 * position);
        let shape = -(-reduced).exp() * (-reduced).exp_m1();
        Fields {
            slip: reduced / self.ductility,
            bond_stress: 2.0 * self.ductility * self.fracture_energy * shape,
            force: self.long_load * q * theta.tanh() / (1.0 + (-growth).exp()),
        }
    }

    fn at(&self, position: f64) -> State {
        let end = self.field_at(position, 1.0);
        State {
            position,
            load: end.force,
            slip: end.slip,
            far_slip: self.field_at(position, 0.0).slip,
        }
    }

    /// The state of highest load.
    pub fn peak(&self) -> State {
        // The logarithm of the ratio of the rising to the falling part of d(ln N)/d(position).
        // Unlike the load it is not flat on a long joint's plateau.
        let balance = |position: f64| {
            let Terms { theta, growth, .. } = Terms::new(position, self.span);
            let falling =
                2.0 * theta / (2.0 * theta).sinh() + theta * theta.tanh() / (1.0 + growth.exp());
            -softplus(growth) - 2.0 * position - falling.ln_1p()
        };
        self.at(root(balance, -self.span - 5.0, 0.0))
    }

    /// The state past the peak in which the load is down to 1 % of it.
    pub fn end(&self) -> State {
        let peak = self.peak();
        let excess = |position| self.at(position).load / peak.load - END_LOAD;
        self.at(root(excess, peak.position, 10.0))
    }

    /// The path from zero load to its [end](Self::end), with the peak among its points. With slip
    /// and load each scaled by its largest value, the straight lines between them stay within
    /// `resolution` of the exact curve.
    ///
    /// # Errors
    /// If the resolution is not between 1e-8 and 1.
    pub fn curve(&self, resolution: f64) -> Result<Vec<State>, Invalid> {
        let (peak, end) = (self.peak(), self.end());
        // At most the largest slip, so it errs towards more points.
        let plane = Plane::spanning(
            [peak, end, self.at(-1.0)]
                .map(|s| (s.slip, s.load))
                .into_iter(),
        );
        // Up to this position the slip and load are below any resolution.
        let first = -21.0 - self.span;
        // The path bends near the positions -span and 0. Longer steps there could hide a whole bend.
        let steps = (0..).map(|k| 1.5_f64.powi(k) - 1.0);
        let around = |step: f64| [-step, step, -self.span - step, step - self.span];
        let mut seeds: Vec<f64> = (steps.take_while(|&step| step < -first).flat_map(around))
            .filter(|seed| (first..end.position).contains(seed))
            .chain([first, peak.position, end.position])
            .collect();
        seeds.sort_by(f64::total_cmp);
        seeds.dedup();
        let place = |position| {
            let state = self.at(position);
            plane.place(state.slip, state.load)
        };
        let knots = refine(&seeds, place, resolution)?;
        let positions = [f64::NEG_INFINITY].into_iter().chain(knots);
        Ok(positions.map(|position| self.at(position)).collect())
    }
}
