//! The normal stresses in the two layers, from the force in the reinforcement.

use super::moment::Moment;
use super::yielding::PlasticCurve;
use super::{Joint, Layer, Problem, Setup};

/// The least and the greatest normal stress in each layer in one state, positive in tension.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub(crate) struct Extremes {
    pub substrate: [f64; 2],
    pub reinforcement: [f64; 2],
    /// The largest size of the reinforcement's axial stress plus its elastic bending stress. Unlike the
    /// true stress, it goes on rising along a yield plateau.
    pub elastic_sum: f64,
}

impl Extremes {
    /// The stress to compare with a layer's strength: tension in the substrate, and either sign in
    /// the reinforcement.
    pub(crate) fn demand(&self, layer: Layer) -> f64 {
        match layer {
            Layer::Substrate => self.substrate[1],
            Layer::Reinforcement => self.reinforcement[1].max(-self.reinforcement[0]),
        }
    }
}

/// The stress in an outer fibre per unit of the reinforcement's force, and per unit of action: the
/// load on a joint, or the bending moment in a beam.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Fibre {
    pub per_force: f64,
    pub per_action: f64,
}

/// Turns the forces along the bond into the stresses in the outer fibres of both layers.
#[derive(Debug, Clone, Default)]
pub(crate) struct Fibres {
    pub(super) substrate: [Fibre; 2],
    pub(super) reinforcement: [Fibre; 2],
    /// Of a unit load on a beam.
    pub(super) moment: Option<Moment>,
    /// The stresses per unit load in the two fibres of the beam where it has no plate, at their largest.
    pub(super) unplated: [f64; 2],
    pub(super) yielding: Option<YieldingPlate>,
}

/// A beam's plate that can yield.
#[derive(Debug, Clone)]
pub(super) struct YieldingPlate {
    /// Against the stress.
    pub curve: PlasticCurve,
    pub modulus: f64,
    pub area: f64,
}

impl YieldingPlate {
    /// The stress in an outer fibre: its whole strain put through the plate's own curve. The `elastic`
    /// sum of axial and bending stress stands where it is lower, as after unloading.
    fn stress(&self, elastic: f64, force: f64, plastic_strain: f64) -> f64 {
        let strain = (elastic / self.modulus + plastic_strain).abs();
        let limit = self.curve.stress_at(strain, self.modulus);
        let limit = limit
            .max(self.curve.first_yield())
            .max(force.abs() / self.area);
        elastic.abs().min(limit).copysign(elastic)
    }
}

impl Fibres {
    /// Of a joint, whose layers do not bend.
    pub(super) fn of_joint(problem: &Problem, joint: &Joint) -> Self {
        // A rigid substrate has no area, and is given no stress.
        let per_area = (problem.substrate.as_ref()).map_or(0.0, |layer| layer.area.recip());
        let substrate = Fibre {
            per_force: -per_area,
            per_action: f64::from(joint.setup == Setup::PullPull) * per_area,
        };
        let reinforcement = Fibre {
            per_force: problem.reinforcement.area().recip(),
            per_action: 0.0,
        };
        Self {
            substrate: [substrate; 2],
            reinforcement: [reinforcement; 2],
            ..Self::default()
        }
    }

    /// The extremes under a load, over places given as `(x, force, plastic strain)`. A joint's stresses do not
    /// depend on x, so its least and its greatest force are enough.
    pub(crate) fn extremes(
        &self,
        load: f64,
        forces: impl IntoIterator<Item = (f64, f64, f64)>,
    ) -> Extremes {
        let widen = |range: &mut [f64; 2], stress: f64| {
            *range = [range[0].min(stress), range[1].max(stress)];
        };
        let [mut substrate, mut reinforcement] = [[f64::INFINITY, f64::NEG_INFINITY]; 2];
        let mut elastic_sum = 0.0f64;
        for (x, force, plastic_strain) in forces {
            let action = load * self.moment.as_ref().map_or(1.0, |moment| moment.at(x));
            let stress = |fibre: Fibre| fibre.per_force * force + fibre.per_action * action;
            for side in 0..2 {
                widen(&mut substrate, stress(self.substrate[side]));
                let mut own = stress(self.reinforcement[side]);
                elastic_sum = elastic_sum.max(own.abs());
                if let Some(plate) = &self.yielding
                    && own.abs() > plate.curve.first_yield()
                {
                    own = plate.stress(own, force, plastic_strain);
                }
                widen(&mut reinforcement, own);
            }
        }
        if self.moment.is_some() {
            for stress in self.unplated {
                widen(&mut substrate, load * stress);
            }
        }
        // Adding zero turns −0 into 0.
        Extremes {
            substrate: substrate.map(|stress| stress + 0.0),
            reinforcement: reinforcement.map(|stress| stress + 0.0),
            elastic_sum,
        }
    }
}
