//! A lap joint: both layers are pulled, from opposite ends. It is in shear alone, so peel is not included.
//!
//! With the bond's stiffness k, the mismatch strain ε₀ and ω² = C p k, the slip of an elastic bond obeys
//! s'' = ω² s (Volkersen 1938). Each end has only one layer under load, so that
//!
//! ```text
//! s'(0) = ε₀ − F/EA_b        s'(L) = ε₀ + F/EA_r
//! ```
//!
//! A double lap is such a joint, whose reinforcement has two bonded faces and whose substrate is
//! both outer adherends.

use super::Fields;
use crate::model::{Member, Problem, Setup};

/// A pull-pull joint with a free far end, elastic layers and one law.
///
/// ```
/// use shearlag::case::{Case, examples};
/// use shearlag::closed_form::lap_joint::LapJoint;
///
/// let example = examples().iter().find(|it| it.name == "double-lap").unwrap();
/// let joint = LapJoint::of(&Case::from_toml(example.text, "")?.problem).unwrap();
/// assert!(joint.elastic_limit() < joint.long_joint_strength());
/// # Ok::<(), shearlag::case::CaseError>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct LapJoint {
    length: f64,
    free_length: f64,
    perimeter: f64,
    /// 1/EA_r.
    reinforcement: f64,
    /// 1/EA_b; zero if the substrate is rigid.
    substrate: f64,
    mismatch: f64,
    /// The slip and the stress at which the law's first straight piece ends.
    elastic_limit: Option<(f64, f64)>,
    /// The law's fracture energy, if it lets go.
    energy: Option<f64>,
}

/// The elastic state of a [`LapJoint`] under one load.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Volkersen {
    joint: LapJoint,
    load: f64,
    /// k.
    stiffness: f64,
}

impl LapJoint {
    /// The joint of a problem, if it is of this kind.
    pub fn of(problem: &Problem) -> Option<Self> {
        let Member::Joint(joint) = &problem.member else {
            return None;
        };
        let is_lap =
            joint.setup == Setup::PullPull && joint.far_load_ratio == 0.0 && !joint.is_anchored();
        let (law, layer) = (&problem.law, &problem.reinforcement);
        let lets_go = law.residual_stress() < law.peak_stress();
        // The law's last stress may be that beyond a jump.
        let at_limit = |slip: f64| (slip, 2.0 * law.stress(0.5 * slip));
        (is_lap && problem.is_linear() && problem.is_uniform()).then(|| Self {
            length: joint.length,
            free_length: joint.free_length,
            perimeter: layer.perimeter(),
            reinforcement: layer.axial_stiffness().recip(),
            substrate: (problem.substrate.as_ref()).map_or(0.0, |it| it.axial_stiffness().recip()),
            mismatch: layer.mismatch_strain,
            elastic_limit: law.elastic_slip().map(at_limit),
            energy: Some(law.fracture_energy()).filter(|it| lets_go && it.is_finite()),
        })
    }

    /// C.
    fn compliance(&self) -> f64 {
        self.reinforcement + self.substrate
    }

    /// Volkersen's solution, which holds up to the [elastic limit](Self::elastic_limit). `None` if
    /// the law does not start with a straight slope.
    pub fn elastic(&self, load: f64) -> Option<Volkersen> {
        self.elastic_limit.map(|(slip, stress)| Volkersen {
            joint: *self,
            load,
            stiffness: stress / slip,
        })
    }

    /// The pull at which either end leaves the law's first slope. `None` if the law has no such
    /// slope, or the mismatch alone passes it.
    pub fn elastic_limit(&self) -> Option<f64> {
        self.elastic_limit_towards(1.0)
    }

    /// The same for a load of this sign.
    pub(crate) fn elastic_limit_towards(&self, sign: f64) -> Option<f64> {
        let (limit, _) = self.elastic_limit?;
        let unmatched = Self {
            mismatch: 0.0,
            ..*self
        };
        let (at_rest, per_load) = (self.elastic(0.0)?, unmatched.elastic(1.0)?);
        let size = |x| (limit - sign * at_rest.slip(x)) / per_load.slip(x);
        let is_elastic = at_rest.slip(0.0).abs() < limit;
        is_elastic.then(|| sign * size(0.0).min(size(self.length)))
    }

    /// The pull at which a long joint starts to debond, from whichever end is weaker. Without a
    /// mismatch it is min(EA_r, EA_b) √(2 C p G) for any law, as Hart-Smith (1973) found for his.
    /// `None` if the law never lets go, or the mismatch alone debonds the joint.
    pub fn long_joint_strength(&self) -> Option<f64> {
        // The first integral, from the middle of the joint, which does not slip, to an end.
        let strain = (2.0 * self.compliance() * self.perimeter * self.energy?).sqrt();
        let loaded_end = (strain - self.mismatch) / self.reinforcement;
        let far_end = (strain + self.mismatch) / self.substrate;
        (self.mismatch.abs() < strain).then(|| loaded_end.min(far_end))
    }
}

impl Volkersen {
    /// 1/ω: the length over which the bond stress falls by the factor e, away from an end.
    pub fn decay_length(&self) -> f64 {
        (self.joint.compliance() * self.joint.perimeter * self.stiffness)
            .sqrt()
            .recip()
    }

    /// The slip and its gradient.
    fn slip_and_gradient(&self, x: f64) -> (f64, f64) {
        let (joint, decay) = (&self.joint, self.decay_length());
        // cosh and sinh of ω times a distance, over sinh ωL, in a form that cannot overflow.
        let ratios = |distance: f64| {
            let scale =
                ((distance - joint.length) / decay).exp() / -(-2.0 * joint.length / decay).exp_m1();
            let less_one = (-2.0 * distance / decay).exp_m1();
            (scale * (2.0 + less_one), -scale * less_one)
        };
        let ((cosh, sinh), (far_cosh, far_sinh)) = (ratios(x), ratios(joint.length - x));
        let loaded = joint.mismatch + self.load * joint.reinforcement;
        let far = joint.mismatch - self.load * joint.substrate;
        (
            decay * (loaded * cosh - far * far_cosh),
            loaded * sinh + far * far_sinh,
        )
    }

    fn slip(&self, x: f64) -> f64 {
        self.slip_and_gradient(x).0
    }

    /// The fields at x, which runs from the far end to the loaded end. `None` outside the bond.
    pub fn fields(&self, x: f64) -> Option<Fields> {
        let (joint, (slip, gradient)) = (&self.joint, self.slip_and_gradient(x));
        (0.0..=joint.length).contains(&x).then(|| Fields {
            slip,
            bond_stress: self.stiffness * slip,
            force: (gradient - joint.mismatch + self.load * joint.substrate) / joint.compliance(),
        })
    }

    /// The displacement of the grip: the slip at the loaded end, and the stretch of the substrate
    /// and of the free length.
    pub fn displacement(&self) -> f64 {
        let joint = &self.joint;
        let [far, loaded] = [0.0, joint.length].map(|x| self.slip(x));
        // ∫ (F − N) dx, with N from s' = C N − F/EA_b + ε₀.
        let strain = joint.mismatch + self.load * joint.reinforcement;
        let carried = (strain * joint.length - (loaded - far)) / joint.compliance();
        loaded + carried * joint.substrate + self.load * joint.free_length * joint.reinforcement
    }
}
