//! Members that yield far or slide back, so that only coarser passes can tell their error.
//!
//! "The finite element model" is an incremental one of trusses and springs, which shares nothing with the solver.

use approx::assert_relative_eq;
use shearlag::case::Case;
use shearlag::model::Response;
use shearlag::solver::solve;

/// The path of a case, which must meet the tolerance.
fn traced(text: &str) -> Response {
    let case = Case::from_toml(text, ".").unwrap();
    let response = solve(&case.problem, &case.settings).unwrap();
    assert!(response.is_complete());
    assert!(
        response.error_estimate <= 1e-4,
        "{}",
        response.error_estimate
    );
    response
}

#[test]
fn short_cells_go_only_where_a_plate_needs_them() {
    let response = traced(
        "beam = { span = 3200, plate_length = 2356, anchor = { points = [[0.5, 64390], [4, 107300], [8, 0]] } }
        substrate = { modulus = 30000, width = 200, thickness = 400 }
        reinforcement = { width = 160, thickness = 2, modulus = 210000, yield_stress = 235, hardening_modulus = 549.3, strength = 263 }
        law = { type = 'bilinear', peak_stress = 4.021, peak_slip = 0.02627, final_slip = 0.3407 }",
    );
    // The finite element model on 1,000, 2,000 and 4,000 cells, extrapolated.
    assert_relative_eq!(
        response.capacity().unwrap().load,
        10.41233e6,
        max_relative = 1e-4
    );
    let x = &response.profiles[0].x;
    let sizes = x.windows(2).map(|pair| pair[1] - pair[0]);
    let (least, most) = (
        sizes.clone().fold(f64::MAX, f64::min),
        sizes.fold(0.0, f64::max),
    );
    // Equal cells need over 3,000.
    assert!(least > 0.0 && most > 10.0 * least && response.cells < 1500);
}

#[test]
fn an_error_where_the_slip_is_straight_is_refined_too() {
    let response = traced(
        "joint = { length = 5000, setup = 'pull-pull' }
        reinforcement = { area = 99, perimeter = 53, modulus = 195000, stress_strain = [[0.0075, 1462], [0.01, 1680], [0.015, 1770], [0.045, 1860]], strength = 1860, mismatch_strain = -0.00717 }
        substrate = { modulus = 30000, width = 100, thickness = 100 }
        law = { type = 'power-plateau', peak_stress = 5.407, peak_slip = 2, exponent = 0.25, plateau_end = 4, final_slip = 12, residual_stress = 4.159, unloading = 'friction' }",
    );
    assert_relative_eq!(
        response.capacity().unwrap().load,
        99.0 * 1860.0,
        max_relative = 1e-6
    );
    assert!(response.cells < 5000);
}

#[test]
fn cells_that_snap_as_their_bond_heals_make_no_peak() {
    let response = traced(
        "beam = { span = 2000, plate_length = 1397, loading = 'uniform', symmetric = true, anchor = { points = [[0.5, 42400], [4, 70660], [8, 70660]] } }
        substrate = { modulus = 30000, width = 125, thickness = 250 }
        reinforcement = { width = 100, thickness = 2, modulus = 210000, stress_strain = [[0.00131, 275], [0.02282, 275], [0.07727, 335]], strength = 335 }
        law = { type = 'bilinear', peak_stress = 4.099, peak_slip = 0.04738, final_slip = 0.2133 }",
    );
    // The load of the finite element model on 1,200 cells rises all the way to this rupture.
    assert_eq!(response.peak(), None);
    assert_relative_eq!(
        response.capacity().unwrap().load,
        12.02311e6,
        max_relative = 1e-4
    );
}

#[test]
fn a_peak_that_one_coarser_pass_steps_over_is_not_in_doubt() {
    let response = traced(
        "joint = { length = 1000, anchor = { points = [[3, 137500], [15, 229100]] } }
        reinforcement = { diameter = 20, modulus = 200000, yield_stress = 500, hardening_modulus = 2370, strength = 640 }
        law = { type = 'trilinear', peak_stress = 2.255, peak_slip = 1.354, final_slip = 3.586, residual_stress = 0.7085, unloading = 'friction' }",
    );
    // The higher of the two maxima of the finite element model on 800 cells.
    assert_relative_eq!(
        response.peak().unwrap().load,
        185_300.4,
        max_relative = 1e-4
    );
}

#[test]
fn nor_is_one_that_only_an_earlier_pass_has() {
    let response = traced(
        "joint = { length = 674.01, anchor = 1053812 }
        reinforcement = { modulus = 68693.6, width = 692.71, thickness = 3.46355, mismatch_strain = 0.00495676 }
        law = { type = 'linear-exponential', peak_stress = 9.55718, peak_slip = 0.206821, fracture_energy = 5.77141, unloading = 'friction' }
        history = { control = 'load', targets = [1021219, 0, 1031042] }",
    );
    // The finite element model on 1,600 cells.
    assert_relative_eq!(
        response.peak().unwrap().load,
        653_643.5,
        max_relative = 1e-4
    );
}

#[test]
fn a_bar_that_has_flowed_flows_back_before_its_friction_slides() {
    let response = traced(
        "joint.length = 144
        reinforcement = { diameter = 12, modulus = 200000, yield_stress = 550 }
        substrate = { modulus = 32000, width = 200, thickness = 200 }
        law = { type = 'model-code-2010', rib_spacing = 7.2, unloading = 'friction' }
        concrete.compressive_strength = 58
        history = { control = 'displacement', targets = [0.6071, -0.6071, 1.214, -1.214, 2.428] }",
    );
    assert_eq!(response.peak(), None);
    // The far end has slipped forwards in the first leg, and never slides back.
    assert!(response.points.iter().all(|at| at.far_slip > -1e-9));
}

#[test]
fn a_free_length_goes_onto_its_yield_plateau_with_no_fall_of_the_load() {
    let response = traced(
        "joint = { length = 625, free_length = 400 }
        reinforcement = { diameter = 25, modulus = 200000, stress_strain = [[0.00275, 550], [0.02175, 550], [0.03995, 608.3], [0.06271, 663], [0.08547, 697.4], [0.1128, 712]], strength = 712 }
        substrate = { modulus = 32000, width = 250, thickness = 250 }
        law = { type = 'model-code-2010', rib_spacing = 15, unloading = 'damage' }
        concrete.compressive_strength = 38
        history = { control = 'displacement', targets = [1.193, -1.193, 2.385, -2.385, 4.771] }",
    );
    // Neither the steel nor the bond softens at these slips.
    assert!(response.maxima.is_empty() && response.statistics.dynamic_jumps == 0);
}
