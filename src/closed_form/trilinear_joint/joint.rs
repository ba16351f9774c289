//! The path of the trilinear joint (eqs 7 to 30).

use super::effective_length::effective_length_from_loads;
use super::law::TrilinearLaw;
use crate::closed_form::recognise::straight;
use crate::closed_form::staged::{
    Bond, Layers, Shrinking, Softening, Stage, StagedJoint, State, Zones, is_on_path,
};
use crate::invalid::{Invalid, positive};
use crate::model::Problem;
use crate::numerics::roots::root;

/// A pull-push joint of any length with a [`TrilinearLaw`]. Its path is in [`StagedJoint`].
#[derive(Debug, Clone, Copy)]
pub struct TrilinearJoint {
    law: TrilinearLaw,
    bond: Bond,
    tail: Softening,
    lambda: f64,
    /// The softening zone's length when the elastic-softening stage ends.
    grown: f64,
}

/// The axial stresses in the reinforcement at the loaded end that Tables 3 and 5 list.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct KeyStresses {
    /// σ_A, at the end of the elastic stage (eq. 9).
    pub elastic_limit: f64,
    /// σ_deb of this bond, at the onset of debonding (eq. 30).
    pub debonding_onset: f64,
    /// σ_deb of an endless bond (eqs 31 and 38), which the tables print.
    pub long_bond_debonding: f64,
    /// σ*, the highest.
    pub peak: f64,
    /// σ_f, under friction alone (eq. 36).
    pub friction: f64,
    /// k_e, the stress over the slip in the elastic stage, in N/mm³ (eq. 40).
    pub elastic_slope: f64,
}

impl TrilinearJoint {
    /// The joint of a given bonded length.
    ///
    /// # Errors
    /// If the length is not above zero.
    pub fn new(law: TrilinearLaw, layers: Layers, length: f64) -> Result<Self, Invalid> {
        positive("joint.length", length)?;
        let lambda = layers.wavenumber(law.rising_slope());
        let wavenumber = layers.wavenumber(law.softening_slope());
        let residual_stress = law.residual_stress();
        let mut joint = Self {
            law,
            bond: Bond {
                layers,
                length,
                decay: Some(lambda),
                wavenumber,
                residual_stress,
            },
            tail: Softening {
                peak_slip: law.peak_slip(),
                peak_stress: law.peak_stress(),
                final_slip: law.final_slip(),
                residual_stress,
                wavenumber,
                length,
                critical_length: law.softening_angle(0.0) / wavenumber,
            },
            lambda,
            grown: length,
        };
        if !joint.tail.is_short() {
            let excess = |l: f64| l - joint.developed_length(length - l);
            let least = joint.developed_length(length);
            joint.grown = root(excess, least, joint.critical_length());
        }
        Ok(joint)
    }

    /// The problem's bond, if it is a [plain joint](Problem::plain_joint) whose law is trilinear or
    /// bilinear, whatever the law's type.
    pub fn of(problem: &Problem) -> Option<Self> {
        let (layers, length) = Layers::of(problem)?;
        let table = straight(&problem.law)?;
        Self::new(TrilinearLaw::recognise(&table)?, layers, length).ok()
    }

    /// Its law.
    pub fn law(&self) -> TrilinearLaw {
        self.law
    }

    /// The length up to which a bond is short: it softens from end to end before it debonds.
    pub fn critical_length(&self) -> f64 {
        self.tail.critical_length
    }

    /// σ_A, σ_deb, σ*, σ_f and k_e.
    pub fn key_stresses(&self) -> KeyStresses {
        let layers = &self.bond.layers;
        let elastic_limit = self.at(Stage::Elastic, 1.0).load / layers.area;
        KeyStresses {
            elastic_limit,
            debonding_onset: self.debonding_onset().load / layers.area,
            long_bond_debonding: layers.load_for(self.law.fracture_energy()) / layers.area,
            peak: self.peak().load / layers.area,
            friction: self.at(Stage::Debonded, 1.0).load / layers.area,
            elastic_slope: elastic_limit / self.law.peak_slip(),
        }
    }

    /// The effective bond length that eq. 35 gives for this joint's peak. `None` without friction,
    /// or if the bond is too short for its peak to reach the debonding load of an endless one.
    pub fn effective_length_from_peak(&self) -> Option<f64> {
        let Bond { layers, length, .. } = self.bond;
        let debonding = layers.load_for(self.law.fracture_energy());
        let friction = self.law.residual_stress();
        effective_length_from_loads(&layers, length, friction, debonding, self.peak().load).ok()
    }

    /// The length of a softening zone that reaches friction, behind an elastic zone (eq. 29).
    fn developed_length(&self, elastic: f64) -> f64 {
        self.law.softening_angle((self.lambda * elastic).tanh()) / self.bond.wavenumber
    }

    /// The elastic zone while the softening zone travels.
    fn elastic_zone(&self) -> Shrinking {
        Shrinking {
            start: self.bond.length - self.grown,
            scale: self.lambda.max(self.bond.wavenumber).recip(),
        }
    }

    fn at(&self, stage: Stage, progress: f64) -> State {
        let (law, length) = (&self.law, self.bond.length);
        let zones = |intact, softening, debonded| Zones {
            intact,
            softening,
            debonded,
            edge_slip: law.peak_slip(),
            edge_stress: law.peak_stress(),
        };
        let zones = match stage {
            Stage::Elastic => self
                .bond
                .all_intact(progress * law.peak_slip(), progress * law.peak_stress()),
            Stage::ElasticSoftening => {
                let softening = progress * self.grown;
                zones(length - softening, softening, 0.0)
            }
            Stage::ElasticSofteningDebonded => {
                let travelling = self.elastic_zone();
                let elastic = travelling.length(progress);
                let softening = self.developed_length(elastic);
                let debonded = (travelling.start - elastic) - (softening - self.grown);
                zones(elastic, softening, debonded.max(0.0))
            }
            Stage::Softening => self.tail.whole(progress),
            Stage::SofteningDebonded => self.tail.receding(progress),
            _ => self.bond.all_debonded(law.final_slip()),
        };
        self.bond.state(stage, progress, zones)
    }
}

impl StagedJoint for TrilinearJoint {
    fn stages(&self) -> &'static [Stage] {
        use Stage::*;
        match (self.tail.is_short(), self.law.residual_stress() > 0.0) {
            (false, _) => &[
                Elastic,
                ElasticSoftening,
                ElasticSofteningDebonded,
                SofteningDebonded,
                Debonded,
            ],
            (true, true) => &[
                Elastic,
                ElasticSoftening,
                Softening,
                SofteningDebonded,
                Debonded,
            ],
            // Without friction both ends of a short bond debond at once.
            (true, false) => &[Elastic, ElasticSoftening, Softening, Debonded],
        }
    }

    fn state(&self, stage: Stage, progress: f64) -> Option<State> {
        is_on_path(self, stage, progress).then(|| self.at(stage, progress))
    }

    /// The load has one maximum, at tan(ωl) = (λ/ω) tanh(λe), with e the elastic length. That
    /// follows from differentiating eq. 28, and holds with a debonded zone too.
    fn peak(&self) -> State {
        let ratio = self.law.slope_ratio();
        let friction = self.law.residual_stress() / self.law.peak_stress();
        // The condition combined with eq. 29, so that a faint friction is not lost in rounding.
        let travelling = |progress| {
            let reach = self.lambda * self.elastic_zone().length(progress);
            let (sin, cos) = self.law.softening_angle(reach.tanh()).sin_cos();
            friction * (reach.tanh() * sin + ratio * cos) - ratio / reach.cosh().powi(2)
        };
        if !self.tail.is_short() && travelling(0.0) > 0.0 {
            return self.at(Stage::ElasticSofteningDebonded, root(travelling, 0.0, 1.0));
        }
        let growing = |progress: f64| {
            let softening = progress * self.grown;
            let (sin, cos) = (self.bond.wavenumber * softening).sin_cos();
            (self.lambda * (self.bond.length - softening)).tanh() * cos - ratio * sin
        };
        let progress = if growing(1.0) > 0.0 {
            1.0
        } else {
            root(growing, 0.0, 1.0)
        };
        self.at(Stage::ElasticSoftening, progress)
    }

    fn debonding_onset(&self) -> State {
        if self.tail.is_short() {
            self.at(Stage::Softening, 1.0)
        } else {
            self.at(Stage::ElasticSoftening, 1.0)
        }
    }
}
