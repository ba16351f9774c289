//! The finite-difference solver against exact solutions and its own energy balance.

mod convergence;
mod endings;
mod first_line;
mod hard_cases;
mod history;
mod incremental;
mod leaps;
mod mechanisms;
mod members;
mod memory;
mod ordinary;
mod properties;
mod random;
mod realistic;
mod refinement;
mod variations;
mod verdict;
mod yielding;

use rayon::prelude::*;
use shearlag::case::Case;
use shearlag::model::{Problem, Response};
use shearlag::solver::{Settings, solve};

use random::{Family, draw};

/// A strip with EA = 1e7 N and a perimeter of 50 mm, in a case with these further tables.
fn problem(tables: &str) -> Problem {
    let text = format!(
        "reinforcement.modulus = 2e5\nreinforcement.width = 50\nreinforcement.thickness = 1\n{tables}"
    );
    Case::from_toml(&text, ".").unwrap().problem
}

/// Its path at the default settings.
fn solved(tables: &str) -> Response {
    solve(&problem(tables), &Settings::default()).unwrap()
}

/// A case in `cases/`. Each was once drawn at random, and showed a fault.
fn stored(name: &str) -> Problem {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/solver/cases");
    Case::load(format!("{folder}/{name}.toml"), &[])
        .unwrap()
        .problem
}

fn all_pass(family: Family, count: u64, tolerance: f64) {
    let fault = |seed| {
        let drawn = draw(family, seed);
        let fault = verdict::judge_drawn(family, &drawn.problem, tolerance).err()?;
        Some(format!("seed {seed} ({}): {fault}", drawn.label))
    };
    let faults: Vec<String> = (0..count).into_par_iter().filter_map(fault).collect();
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn random_laws_meet_the_exact_solution() {
    all_pass(Family::Plain, 500, 1e-4);
}

#[test]
fn random_laws_meet_a_tight_tolerance() {
    all_pass(Family::Plain, 30, 1e-6);
}

#[test]
fn random_set_ups_finish_with_their_energy_balanced() {
    all_pass(Family::Mixed, 140, 1e-4);
}

#[test]
fn random_histories_finish_with_their_energy_balanced() {
    all_pass(Family::Unloading, 100, 1e-4);
}

#[test]
fn random_yielding_pull_out_and_anchors_finish_with_their_energy_balanced() {
    all_pass(Family::Yielding, 24, 1e-4);
}

#[test]
fn the_answers_of_realistic_beams_and_joints_have_their_properties() {
    all_pass(Family::Realistic, 4 * realistic::SET_UPS.len() as u64, 1e-4);
}

#[test]
fn members_with_their_features_combined_are_sound_and_quiet() {
    all_pass(Family::Members, 6 * members::KINDS.len() as u64, 1e-4);
}
