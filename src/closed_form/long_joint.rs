//! The first integral of a pull-push joint, for any stress-strain curve and any law.
//!
//! The slip grows as s' = e(N), the strain of both layers, and the force as N' = p f τ(s), with the
//! strain factor f. So e dN/f = p τ ds, and from a free far end to the load F
//!
//! ```text
//! ∫ e/f dN = p (Γ(s) − Γ(s₀))
//! ```
//!
//! with Γ the area under the law. The far end of a long joint does not slip, so that a strip of
//! thickness t on a rigid substrate debonds at the stress for which t ∫ ε dσ = G.

use super::bar::{Bar, Branch};
use crate::invalid::{Invalid, non_negative};
use crate::model::Problem;
use crate::model::line::BondLine;
use crate::numerics::roots::root;

/// A pull-push joint with a free far end, under first loading. Its length and its law play no part.
#[derive(Debug, Clone)]
pub struct LongJoint {
    bar: Bar,
    perimeter: f64,
    /// The strain that the substrate adds per unit of force.
    substrate: f64,
    flat_end: Option<f64>,
}

impl LongJoint {
    /// The problem's joint, if it is a valid [plain](Problem::plain_joint) one but for yielding and
    /// a strain factor.
    pub fn of(problem: &Problem) -> Option<Self> {
        let mut linear = problem.clone();
        (linear.reinforcement.yielding, linear.strain_factor) = (None, Vec::new());
        linear.plain_joint()?;
        let line = BondLine::new(problem).ok()?;
        Some(Self {
            bar: Bar::of(&line),
            perimeter: line.perimeter,
            substrate: line.compliance - line.axial_stiffness.recip(),
            flat_end: line.plastic.as_ref().and_then(|curve| curve.flat_end()),
        })
    }

    /// The load once the area under the law, from the far end's slip to the loaded end's, is `energy`.
    /// With the fracture energy it is the load that debonds a long joint. `None` if the reinforcement
    /// reaches a flat end of its curve first.
    ///
    /// # Errors
    /// If the energy is negative or not finite.
    pub fn load(&self, energy: f64) -> Result<Option<f64>, Invalid> {
        let mut left = self.perimeter * non_negative("fracture_energy", energy)?;
        let mut load = 0.0;
        for branch in self.bar.branches.iter().filter(|it| it.bounds[1] > 0.0) {
            let from = branch.bounds[0].max(0.0);
            if branch.factor(from) == 0.0 {
                break;
            }
            // The last branch has a level factor.
            let to = match branch.bounds[1] {
                f64::INFINITY => (from * from + 2.0 * left * branch.gain(from)).sqrt(),
                to => to,
            };
            let whole = integral(branch, from, to);
            if whole >= left {
                // Where the factor falls to zero, the integral has no bound.
                let excess = |to| (integral(branch, from, to) - left).min(left);
                load = branch.force(root(excess, from, to));
                break;
            }
            (left, load) = (left - whole, branch.force(to));
        }
        Ok(Some(load).filter(|&load| self.flat_end.is_none_or(|most| load <= most)))
    }

    /// The most that the reinforcement carries, if its curve ends flat.
    pub fn flat_end(&self) -> Option<f64> {
        self.flat_end
    }

    /// The reinforcement's strain at a load that it can carry.
    pub fn strain(&self, load: f64) -> f64 {
        self.bar.strain(load) - self.substrate * load
    }
}

/// ∫ e/f dN between two strains of a branch.
fn integral(branch: &Branch, from: f64, to: f64) -> f64 {
    let width = to - from;
    let z = (branch.fading * width / branch.factor(from)).max(-1.0);
    // The integrals of 1/(1 + z t) and of t/(1 + z t) from 0 to 1.
    let (zeroth, first) = match z.abs() < 1e-4 {
        true => (1.0 - z * (0.5 - z / 3.0), 0.5 - z * (1.0 / 3.0 - 0.25 * z)),
        false if z == -1.0 => return f64::INFINITY,
        false => (z.ln_1p() / z, (z - z.ln_1p()) / (z * z)),
    };
    width * (from * zeroth + width * first) / branch.gain(from)
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;
    use crate::law::Law;
    use crate::model::{Joint, Reinforcement, Substrate, Yielding};

    fn strip(change: impl FnOnce(&mut Problem)) -> LongJoint {
        let strip = Reinforcement::strip(2e5, 50.0, 2.0);
        let law = Law::bilinear(5.0, 0.05, 0.4).unwrap();
        let mut problem = Problem::new(Joint::new(100.0), strip, law);
        change(&mut problem);
        LongJoint::of(&problem).unwrap()
    }

    #[test]
    fn a_linear_strip_carries_the_textbook_load_and_a_flat_end_cuts_it_off() {
        let textbook = 50.0 * (2.0 * 1.5 * 2e5 * 2.0_f64).sqrt();
        let load = strip(|_| ()).load(1.5).unwrap();
        assert_relative_eq!(load.unwrap(), textbook, max_relative = 1e-14);
        let mild = strip(|it| {
            it.reinforcement.yielding = Some(Yielding::Bilinear {
                yield_stress: 500.0,
                hardening_modulus: 0.0,
            });
        });
        assert_eq!(mild.load(1.5), Ok(None));
        assert!(mild.load(1.2).unwrap().is_some() && mild.load(-1.0).is_err());
    }

    #[test]
    fn it_agrees_with_a_quadrature_across_a_plateau_and_a_strain_factor() {
        let joint = strip(|it| {
            let table = vec![(0.0025, 500.0), (0.02, 500.0), (0.08, 650.0)];
            it.reinforcement.yielding = Some(Yielding::Table(table));
            it.strain_factor = vec![(0.001, 1.0), (0.04, 0.22)];
            it.substrate = Some(Substrate::new(3e4, 1e4));
        });
        let strain = |stress: f64| match stress < 500.0 {
            true => stress / 2e5,
            false => 0.02 + (stress - 500.0) / 2500.0,
        };
        let panel = |k: u32| {
            let stress = 0.01 * (f64::from(k) + 0.5);
            let factor = (1.0 - 20.0 * (strain(stress) - 0.001)).clamp(0.22, 1.0);
            2.0 * (strain(stress) + stress * 100.0 / 3e8) / factor * 0.01
        };
        for stress in [150, 400, 520, 700] {
            let load = joint.load((0..100 * stress).map(panel).sum()).unwrap();
            let stress = f64::from(stress);
            assert_relative_eq!(load.unwrap(), 100.0 * stress, max_relative = 2e-7);
            assert_relative_eq!(
                joint.strain(100.0 * stress),
                strain(stress),
                max_relative = 2e-6
            );
        }
    }
}
