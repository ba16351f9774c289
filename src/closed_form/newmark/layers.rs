//! What the beam solutions need to know of a problem's section and plate.

use crate::digits::apart;
use crate::invalid::Invalid;
use crate::model::{Beam, Member, Problem, Theory};

/// A beam whose two layers bend with one curvature and are joined by one law.
pub(in crate::closed_form) struct Layers<'a> {
    pub beam: &'a Beam,
    /// e, the distance between the layers' centroids.
    pub lever: f64,
    /// EI0, the sum of the layers' own bending stiffnesses.
    pub bending_stiffness: f64,
    /// The beam's alone, which is all there is beyond the plate.
    pub bare_stiffness: f64,
    /// C = 1/EA_r + 1/EA_b + e²/EI0.
    pub compliance: f64,
    /// Height of the fully composite section's neutral axis above the bond, over that of the bare beam's.
    pub neutral_axis_ratio: f64,
}

impl<'a> Layers<'a> {
    pub fn of(problem: &'a Problem) -> Result<Self, Invalid> {
        problem.validate()?;
        let section = problem
            .substrate
            .as_ref()
            .and_then(|s| Some((s, s.inertia?, s.centroid?)));
        let (Member::Beam(beam), Some((substrate, inertia, centroid))) = (&problem.member, section)
        else {
            return Err(Invalid::new(
                "beam",
                "this solution is for a beam, not a joint",
            ));
        };
        let plate = &problem.reinforcement;
        for (departs, key, needed) in [
            (
                !problem.is_uniform(),
                "zone",
                "one law along the whole plate",
            ),
            (beam.is_anchored(), "beam.anchor", "a plate with free ends"),
            (
                plate.yielding.is_some(),
                "reinforcement",
                "a plate that does not yield",
            ),
            (
                !problem.strain_factor.is_empty(),
                "law.strain_factor",
                "a bond that ignores the plate's strain",
            ),
        ] {
            if departs {
                return Err(Invalid::new(key, format!("this solution needs {needed}")));
            }
        }
        let (offset, own_stiffness) = match beam.theory {
            Theory::TwoLayer => (plate.lever(), plate.bending_stiffness()),
            Theory::ThinPlate => (0.0, 0.0),
        };
        let lever = centroid + offset;
        let bending_stiffness = substrate.modulus * inertia + own_stiffness;
        let rho = plate.axial_stiffness() / substrate.axial_stiffness();
        Ok(Self {
            beam,
            lever,
            bending_stiffness,
            bare_stiffness: substrate.modulus * inertia,
            compliance: problem.axial_compliance() + lever * lever / bending_stiffness,
            neutral_axis_ratio: (1.0 - rho * offset / centroid) / (1.0 + rho),
        })
    }
}

/// Passes a position on the plate, moving one that rounding has put just outside onto its end.
pub(in crate::closed_form) fn on_plate(x: f64, [from, to]: [f64; 2]) -> Result<f64, Invalid> {
    let slack = 1e-12 * to;
    if (from - slack..=to + slack).contains(&x) {
        Ok(x.max(from).min(to))
    } else {
        Err(Invalid::new(
            "x",
            format!(
                "must lie on the plate ({} to {}), but is {x}",
                apart(from, x),
                apart(to, x)
            ),
        ))
    }
}
