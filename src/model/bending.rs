//! How the two layers of a beam share its bending moment.

use super::moment::Moment;
use super::stresses::{Fibre, Fibres, YieldingPlate};
use super::{Beam, Problem, Substrate, Theory};

/// The section constants of a plated beam, and the moment of its unit load.
pub(super) struct Bending<'a> {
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
    pub(super) fn new(problem: &'a Problem, beam: &'a Beam) -> Option<Self> {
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

    /// The outer fibres of both layers. A section of unknown depth is taken to be symmetric about
    /// its centroid.
    pub(super) fn fibres(self) -> Fibres {
        let (substrate, plate) = (self.substrate, &self.problem.reinforcement);
        let beam_depths = [
            self.centroid,
            self.centroid - substrate.thickness.unwrap_or(2.0 * self.centroid),
        ];
        let inner = self.lever - self.centroid;
        let outer = match self.beam.theory {
            Theory::TwoLayer => plate.extent().map_or(inner, |depth| depth - inner),
            Theory::ThinPlate => 0.0,
        };
        // The curvature is (M − N e)/EI0, and a depth is measured down from the layer's centroid.
        let fibre = |modulus: f64, depth: f64, axial: f64| Fibre {
            per_force: axial - modulus * depth * self.lever / self.plated,
            per_action: modulus * depth / self.plated,
        };
        let [from, to] = self.beam.plate;
        let places = self.moment.landmarks().into_iter().chain([from, to]);
        let unplated = (places.filter(|&x| x <= from || x >= to))
            .fold(0.0, |most, x| self.moment.at(x).max(most));
        let curve = (plate.yielding.as_ref()).and_then(|it| it.plastic_curve(plate.modulus).ok());
        Fibres {
            yielding: curve.map(|curve| YieldingPlate {
                curve,
                modulus: plate.modulus,
                area: plate.area(),
            }),
            substrate: beam_depths
                .map(|depth| fibre(substrate.modulus, depth, -1.0 / substrate.area)),
            reinforcement: [-inner, outer]
                .map(|depth| fibre(plate.modulus, depth, 1.0 / plate.area())),
            unplated: beam_depths.map(|depth| substrate.modulus * depth * unplated / self.bare),
            moment: Some(self.moment),
        }
    }
}
