//! Paths that lead nowhere, and are left as a test would leave them.

use approx::assert_relative_eq;
use shearlag::case::Case;
use shearlag::model::{Ending, Response};
use shearlag::solver::solve;

use super::solved;

/// Checks what holds for any leap.
fn leaps(tables: &str) -> Response {
    let response = solved(tables);
    assert_eq!(response.ending, Ending::Debonded);
    let warnings = &response.warnings;
    assert!(
        warnings.iter().any(|warning| warning.contains("leaps")),
        "{warnings:?}"
    );
    assert!(!response.leaps.is_empty());
    assert!(response.snap_back && response.energy.unwrap().relative_error < 1e-3);
    response
}

#[test]
fn slip_that_hovers_at_a_drop() {
    let response = solved(
        "beam = { span = 893, plate_length = 893, loading = 'three-point' }
        substrate = { modulus = 1.46e5, width = 50, thickness = 47 }
        zone = [{ from = 153, to = 732, stress_factor = 0 }, { from = 866, to = 888, stress_factor = 0.42 }]
        law = { type = 'table', points = [[0, 6], [0.3, 6], [0.3, 0]] }",
    );
    assert_eq!(response.ending, Ending::Debonded);
    assert!(response.snap_back && response.energy.unwrap().relative_error < 1e-3);
    // It leaps only after the peak, on which no answer rests, so it does not warn.
    let peak = response.stresses.unwrap().point;
    assert!(response.leaps[0] > peak && response.warnings.is_empty());
}

#[test]
fn a_path_that_closes_into_a_loop() {
    leaps(
        "joint = { length = 1540, setup = 'pull-pull' }\nsubstrate = { modulus = 2e5, area = 77.8 }
        zone = [{ from = 316, to = 1280, stress_factor = 0 }]
        law = { type = 'table', points = [[0.066, 6], [0.3, 0]] }
        reinforcement.mismatch_strain = -0.00317",
    );
}

#[test]
fn a_dead_end_under_friction() {
    // With both ends loaded, any fall of the load drives the far end on and the loaded end back.
    let response = leaps(
        "joint = { length = 300, far_load_ratio = 0.4 }
        law = { type = 'trilinear', peak_stress = 6, peak_slip = 0.002, final_slip = 0.1, residual_stress = 2, unloading = 'friction' }",
    );
    // It lands on τ p L/(1 − β), just past the largest displacement before.
    let [before @ .., end] = &response.points[..] else {
        panic!("no points")
    };
    let farthest = before
        .iter()
        .map(|point| point.displacement)
        .fold(0.0, f64::max);
    assert_relative_eq!(end.load, 2.0 * 50.0 * 300.0 / 0.6, max_relative = 1e-6);
    assert!((1.0..1.01).contains(&(end.displacement / farthest)));
}

#[test]
fn friction_never_pushes_a_pulled_joint_back_in() {
    let law = "law = { type = 'table', points = [[0, 4.7], [0.36, 1.6]], unloading = 'friction' }";
    let [free, anchored] = ["", "joint.anchor = 1000"]
        .map(|anchor| leaps(&format!("joint.length = 1660\n{anchor}\n{law}")));
    assert!(
        free.points
            .iter()
            .chain(&anchored.points)
            .all(|point| point.load >= 0.0)
    );
    // Solutions without memory hold up to the leap at most.
    assert!(
        free.reversible_until
            .is_some_and(|point| point <= free.leaps[0])
    );
    // The whole bond ends on its residual stress.
    assert_relative_eq!(
        free.points.last().unwrap().load,
        1.6 * 50.0 * 1660.0,
        max_relative = 1e-6
    );
}

#[test]
fn a_leap_does_not_hide_a_small_fall_of_the_load() {
    let text = "beam = { span = 7200, plate = [393.51, 6806.5], loading = 'four-point', shear_span = 2498 }
        substrate = { modulus = 210000, area = 8450, inertia = 2.313e8, centroid = 200, thickness = 400 }
        reinforcement = { modulus = 160000, width = 50, thickness = 1.5, count = 2, strength = 950, mismatch_strain = -0.001472, stress_strain = [[0.002, 320], [0.005, 480], [0.02, 620], [0.1, 790], [0.3, 950]] }
        law = { type = 'bilinear', peak_stress = 22.01, peak_slip = 0.04164, final_slip = 0.2229 }
        solver.tolerance = 1e-2";
    let case = Case::from_toml(text, ".").unwrap();
    let response = solve(&case.problem, &case.settings).unwrap();
    // An incremental finite element model on 4,800 cells, whose load falls by 0.1 % as the plate comes off.
    assert_relative_eq!(response.peak().unwrap().load, 13.469e6, max_relative = 1e-2);
}
