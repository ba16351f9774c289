//! What varies along the bond, in words and in plots.

use super::facts::{Fact, size};
use super::materials::LINE;
use super::solved::Plot;
use crate::model::{Problem, Variation};
use crate::numerics::signal::extremes;
use crate::output::chart::{Axis, Chart};
use crate::output::drawing::along_bond;

/// One of the things that can vary.
struct Varying {
    name: &'static str,
    unit: &'static str,
    of: fn(&Problem) -> &Option<Variation>,
}

const FACTOR: Varying = Varying {
    name: "Factor on the bond stress",
    unit: "",
    of: |problem| &problem.variations.stress_factor,
};
const MISMATCH: Varying = Varying {
    name: "Mismatch strain",
    unit: "",
    of: |problem| &problem.variations.mismatch_strain,
};
const MOVEMENT: Varying = Varying {
    name: "Movement of the substrate",
    unit: "mm",
    of: |problem| &problem.variations.substrate_movement,
};

#[rustfmt::skip]
const ALL: [(Varying, Plot); 3] = [
    (FACTOR, ("along-stress-factor.svg", |run| FACTOR.chart(&run.case.problem))),
    (MISMATCH, ("along-mismatch-strain.svg", |run| MISMATCH.chart(&run.case.problem))),
    (MOVEMENT, ("along-substrate-movement.svg", |run| MOVEMENT.chart(&run.case.problem))),
];

impl Varying {
    fn points(&self, problem: &Problem) -> Vec<(f64, f64)> {
        let ([from, to], variation) = (problem.bond(), (self.of)(problem).iter());
        variation.flat_map(|it| it.points_on(from, to)).collect()
    }

    fn chart(&self, problem: &Problem) -> Chart {
        let across = along_bond(&problem.member);
        let up = Axis::new(self.name, self.unit).including(0.0);
        Chart::new(self.name, across, up).series("", LINE, self.points(problem))
    }
}

fn given(problem: &Problem) -> impl Iterator<Item = (Varying, Plot)> {
    ALL.into_iter().filter(|it| (it.0.of)(problem).is_some())
}

pub(super) fn plots(problem: &Problem) -> impl Iterator<Item = Plot> {
    given(problem).map(|it| it.1)
}

/// The name and the points of each.
pub(super) fn outlines(problem: &Problem) -> impl Iterator<Item = (&'static str, Vec<(f64, f64)>)> {
    given(problem).map(|(it, _)| (it.name, it.points(problem)))
}

pub(super) fn facts(problem: &Problem) -> Vec<Fact> {
    let fact = |(it, _): (Varying, _)| {
        let values = it.points(problem).into_iter().map(|point| point.1);
        let (least, most) = extremes(values);
        (
            it.name,
            format!("from {} to {}", size(least, it.unit), size(most, it.unit)),
        )
    };
    given(problem).map(fact).collect()
}
