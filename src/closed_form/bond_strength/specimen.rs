//! A problem as the bond-strength models see it.

use crate::closed_form::law_parameters::{Materials, Unavailable};
use crate::model::{Adhesive, Concrete, Member, Problem, Setup};

/// Young's moduli that take in every structural concrete, and leave out metals.
const CONCRETE_MODULI: std::ops::RangeInclusive<f64> = 1e4..=6.5e4;

/// A shear test of a strip on concrete.
#[derive(Debug, Clone)]
pub struct Specimen {
    pub(super) materials: Materials,
    pub(super) length: f64,
    /// The bonded perimeter b.
    pub(super) width: f64,
    /// K: the axial stiffness for each unit of that perimeter.
    pub(super) stiffness: f64,
    pub(super) yield_load: Option<f64>,
    pub(super) rupture_load: Option<f64>,
    /// How it differs from the tests behind every model.
    pub(super) departures: Vec<String>,
}

impl Specimen {
    /// The specimen of a problem, whose law is not looked at.
    ///
    /// # Errors
    /// If no model applies: to a beam, a far end that is held or loaded, a section other than a
    /// strip, or an input out of range.
    pub fn new(
        problem: &Problem,
        concrete: &Concrete,
        adhesive: &Adhesive,
    ) -> Result<Self, Unavailable> {
        let joint = match &problem.member {
            Member::Joint(joint) if !joint.is_anchored() && joint.far_load_ratio == 0.0 => joint,
            _ => {
                return Err(Unavailable::NotApplicable(
                    "is for a joint with a free far end".into(),
                ));
            }
        };
        let materials = Materials::new(problem, concrete, adhesive)?;
        materials.require_strip()?;
        let (strip, modulus) = (&problem.reinforcement, materials.brosens.modulus);
        let departures = [
            (
                strip.bonded_faces > 1,
                "is meant for a plate glued on one face, not an embedded one",
            ),
            (!problem.zones.is_empty(), "ignores the zones"),
            (
                problem.variations.given().next().is_some(),
                "ignores what varies along the bond",
            ),
            (strip.mismatch_strain != 0.0, "ignores the mismatch strain"),
            (
                joint.setup == Setup::PullPull && problem.substrate.is_some(),
                "takes the joint as pull-push",
            ),
            (
                !modulus.is_nan() && !CONCRETE_MODULI.contains(&modulus),
                "is meant for concrete, and the substrate's modulus is not a concrete's",
            ),
        ];
        Ok(Self {
            materials,
            length: joint.length,
            width: strip.perimeter(),
            stiffness: strip.axial_stiffness() / strip.perimeter(),
            yield_load: (strip.yielding.as_ref()).map(|curve| curve.yield_stress() * strip.area()),
            rupture_load: strip.strength.map(|strength| strength * strip.area()),
            departures: departures
                .into_iter()
                .filter(|departure| departure.0)
                .map(|departure| departure.1.into())
                .collect(),
        })
    }
}
