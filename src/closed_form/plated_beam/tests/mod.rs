//! Tests of the plated beam.

mod equation;
mod paper;
mod path;

use super::PlatedBeam;
use crate::law::Law;
use crate::model::{Beam, Loading, Problem, Reinforcement, Substrate, Theory};

fn beam(lambda: f64, zeta_r: f64, mu: f64) -> PlatedBeam {
    PlatedBeam::dimensionless(lambda, zeta_r, mu, 0.4).unwrap()
}

/// The reference case of §8.
fn reference(theory: Theory) -> Problem {
    let mut member = Beam::new(2000.0, 1600.0, Loading::ThreePoint);
    member.theory = theory;
    let plate = Reinforcement::strip(240e3, 100.0, 5.0);
    let mut problem = Problem::new(member, plate, Law::bilinear(4.0, 0.06, 0.6).unwrap());
    problem.substrate = Some(Substrate::rectangle(30e3, 100.0, 200.0));
    problem
}

/// Every combination of these spans with plates from short to the whole span, and laws from brittle to plastic.
fn grid(half_spans: &[f64]) -> Vec<PlatedBeam> {
    let mut beams = Vec::new();
    for lambda in half_spans {
        for ratio in [0.05, 0.3, 0.8, 0.99, 1.0] {
            for mu in [1.0, 1.01, 2.0, 10.0, 300.0, f64::INFINITY] {
                beams.push(beam(*lambda, ratio * lambda, mu));
            }
        }
    }
    beams
}

fn simpson(f: impl Fn(f64) -> f64, a: f64, b: f64) -> f64 {
    let h = (b - a) / 400.0;
    let panel = |x: f64| f(x) + 4.0 * f(x + 0.5 * h) + f(x + h);
    (0..400).map(|i| panel(a + h * f64::from(i))).sum::<f64>() * h / 6.0
}
