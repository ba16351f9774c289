//! How the two layers of a beam share its bending moment.

use super::moment::Moment;
use super::{Beam, LayerStresses, Problem, Profile, Substrate, Theory};

/// The section constants of a plated beam, and the moment of its unit load.
pub(crate) struct Bending<'a> {
    problem: &'a Problem,
    beam: &'a Beam,
    substrate: &'a Substrate,
    centroid: f64,
    /// Distance e between the layers' centroids.
    pub(super) lever: f64,
    /// EI of the beam alone.
    bare: f64,
    /// EI0, of both layers about their own centroids.
    pub(super) plated: f64,
    pub(super) moment: Moment,
}

impl<'a> Bending<'a> {
    /// `None` if the substrate lacks the section of a beam.
    pub(crate) fn new(problem: &'a Problem, beam: &'a Beam) -> Option<Self> {
        let substrate = problem.substrate.as_ref()?;
        let (centroid, bare) = (substrate.centroid?, substrate.modulus * substrate.inertia?);
        let (lever, own) = match beam.theory {
            Theory::TwoLayer => (
                problem.reinforcement.lever(),
                problem.reinforcement.bending_stiffness(),
            ),
            Theory::ThinPlate => (0.0, 0.0),
        };
        let moment = Moment::new(beam.span, beam.point_loads());
        Some(Self {
            problem,
            beam,
            substrate,
            centroid,
            lever: centroid + lever,
            bare,
            plated: bare + own,
            moment,
        })
    }

    /// The displacement under a unit load, with no bond, that does work with the `virtual_moment`.
    pub(super) fn unbonded_flexibility(&self, virtual_moment: &Moment) -> f64 {
        let [from, to] = self.beam.plate;
        let over = |from, to| self.moment.product(virtual_moment, from, to);
        (over(0.0, from) + over(to, self.beam.span)) / self.bare + over(from, to) / self.plated
    }

    /// The extreme fibre stresses under a load with these plate forces. A section of unknown
    /// depth is taken to be symmetric about its centroid.
    pub(crate) fn stresses(&self, load: f64, profile: &Profile) -> LayerStresses {
        let (substrate, plate) = (self.substrate, &self.problem.reinforcement);
        let beam_fibres = [
            self.centroid,
            self.centroid - substrate.thickness.unwrap_or(2.0 * self.centroid),
        ];
        let inner = self.lever - self.centroid;
        let outer = match self.beam.theory {
            Theory::TwoLayer => plate.extent().map_or(inner, |depth| depth - inner),
            Theory::ThinPlate => 0.0,
        };
        let widen = |range: &mut [f64; 2], stress: f64| {
            *range = [range[0].min(stress), range[1].max(stress)]
        };
        let (mut in_beam, mut in_plate) = ([0.0; 2], [f64::INFINITY, f64::NEG_INFINITY]);
        let mut bend_beam = |force: f64, curvature: f64| {
            for depth in beam_fibres {
                widen(
                    &mut in_beam,
                    substrate.modulus * curvature * depth - force / substrate.area,
                );
            }
        };
        for (&x, &force) in profile.x.iter().zip(&profile.force) {
            let curvature = (load * self.moment.at(x) - force * self.lever) / self.plated;
            bend_beam(force, curvature);
            for depth in [-inner, outer] {
                widen(
                    &mut in_plate,
                    plate.modulus * curvature * depth + force / plate.area(),
                );
            }
        }
        let [from, to] = self.beam.plate;
        for x in self
            .moment
            .landmarks()
            .into_iter()
            .chain([from, to])
            .filter(|&x| x <= from || x >= to)
        {
            bend_beam(0.0, load * self.moment.at(x) / self.bare);
        }
        LayerStresses {
            point: profile.point,
            substrate: in_beam,
            reinforcement: in_plate,
        }
    }
}
