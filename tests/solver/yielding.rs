//! Reinforcement that yields: the order of the scheme, and what keeps its paths smooth.

use approx::assert_relative_eq;
use shearlag::case::Case;
use shearlag::model::{Ending, Problem, Response};
use shearlag::solver::{Settings, solve};

use super::solved;
use super::verdict::judge;

#[test]
fn the_peak_converges_at_second_order_across_a_yield_plateau() {
    // By shooting on the differential equation.
    const EXACT: f64 = 214_054.15;
    let error = |cells: usize| {
        let text = format!(
            "joint.length = 400\nsolver = {{ cells = {cells} }}
            reinforcement = {{ modulus = 2e5, diameter = 20, stress_strain = [[0.0025, 500], [0.02, 500], [0.08, 650]] }}
            law = {{ type = 'table', points = [[0.5, 9], [1.5, 10], [8, 3]] }}"
        );
        let case = Case::from_toml(&text, ".").unwrap();
        let response = solve(&case.problem, &case.settings).unwrap();
        response.peak().unwrap().load / EXACT - 1.0
    };
    // The place of the yield front within its cell makes the error uneven, so the order is that of the whole series.
    let errors = [25, 50, 100, 200, 400].map(error);
    let order = (errors[0] / errors[4]).log2() / 4.0;
    let falls = errors.windows(2).all(|pair| pair[0] / pair[1] > 2.0);
    assert!(falls && (1.9..2.1).contains(&order), "{errors:?}");
}

fn steel(member: &str, law: &str) -> Response {
    solved(&format!(
        "{member}\nreinforcement.yield_stress = 300\nreinforcement.hardening_modulus = 1e4
        law = {{ type = 'table', points = [[0.05, 6], [0.4, 0]] {law} }}"
    ))
}

#[test]
fn a_long_joint_debonds_at_a_level_load_under_a_strain_factor() {
    let response = steel(
        "joint.length = 1200",
        ", strain_factor = [[0.0015, 1], [0.01, 0.5]]",
    );
    // By the first integral, every state with the front well inside the bond has the same load.
    let steady = (response.points.iter()).filter(|at| (100.0..400.0).contains(&at.debonded_length));
    let loads: Vec<f64> = steady.map(|point| point.load).collect();
    assert!(loads.len() > 2);
    for load in &loads {
        assert_relative_eq!(*load, loads[0], max_relative = 1e-7);
    }
}

/// A concrete beam whose steel plate is bonded so well that it yields nearly to its ends.
fn plated(beam: &str, steel: &str) -> Problem {
    let text = format!(
        "beam = {{ span = 3000, {beam} }}
        substrate = {{ modulus = 3e4, width = 150, thickness = 300 }}
        reinforcement = {{ modulus = 2e5, width = 100, thickness = 2, {steel} }}
        law = {{ type = 'table', points = [[0.05, 25], [0.4, 25], [0.8, 0]] }}"
    );
    Case::from_toml(&text, ".").unwrap().problem
}

#[test]
fn the_slip_of_a_plate_that_has_yielded_meets_exact_shooting() {
    let steel = "yield_stress = 275, hardening_modulus = 2000, strength = 430";
    let beam = plated("plate_length = 2900, loading = 'uniform'", steel);
    assert_eq!(judge(&beam, 1e-4).unwrap().shot, Some(true));
}

#[test]
fn the_line_search_counts_the_plastic_strain_of_a_plate() {
    let steel = "stress_strain = [[0.001375, 275], [0.015, 275], [0.06, 400], [0.15, 430]]";
    let beam = plated("plate_length = 2800, loading = 'three-point'", steel);
    let statistics = solve(&beam, &Settings::default()).unwrap().statistics;
    assert!(statistics.failures < 50, "{statistics:?}");
}

#[test]
fn a_plate_that_only_hardens_is_not_followed_for_ever() {
    let response = solved(
        "beam = { span = 2000, plate_length = 1990, loading = 'uniform' }
        substrate = { modulus = 3e4, width = 100, thickness = 200 }
        reinforcement.yield_stress = 100\nreinforcement.hardening_modulus = 100
        law = { type = 'table', points = [[0.5, 20], [20, 0]] }",
    );
    assert_eq!(
        (&response.ending, response.capacity()),
        (&Ending::MaxStrain, None)
    );
}
