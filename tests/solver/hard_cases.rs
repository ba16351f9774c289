//! A small case of each kind that is hard to trace, judged like the random ones.

use approx::assert_relative_eq;
use shearlag::analysis::verify;
use shearlag::closed_form::cascade::Cascade;
use shearlag::model::EventKind;
use shearlag::solver::{Settings, solve};

use super::verdict::judge;
use super::{problem, solved};

const BEAM: &str = "substrate = { modulus = 3e4, width = 100, thickness = 200 }";

fn passes(member: &str, points: &str, rest: &str) {
    let law = format!("law.type = 'table'\nlaw.points = {points}");
    if let Err(fault) = judge(&problem(&format!("{member}\n{law}\n{rest}")), 1e-4) {
        panic!("{fault}");
    }
}

#[test]
fn a_valley_of_zero_stress_in_a_long_joint() {
    passes(
        "joint.length = 4000",
        "[[0.02, 5], [0.1, 0], [0.15, 6], [0.3, 1]]",
        "",
    );
}

#[test]
fn a_law_that_is_slack_at_first() {
    passes("joint.length = 3000", "[[0.1, 0], [0.12, 6], [0.3, 0]]", "");
}

#[test]
fn a_jump_out_of_a_valley_of_zero_stress() {
    passes(
        "joint.length = 40",
        "[[0.02, 5], [0.1, 0], [0.1, 6], [0.3, 1]]",
        "",
    );
}

#[test]
fn the_turn_of_the_front_before_such_a_jump() {
    passes(
        "joint.length = 180",
        "[[0.117, 2.07], [0.226, 0], [0.226, 6], [0.3, 0]]",
        "",
    );
    passes(
        "joint.length = 274",
        "[[0, 6], [0.089, 0], [0.089, 1.4], [0.143, 3.9], [0.3, 0]]",
        "",
    );
}

#[test]
fn a_short_joint_that_meets_such_a_jump_all_at_once() {
    passes(
        "joint.length = 13",
        "[[0.0166, 2.93], [0.137, 2.63], [0.137, 0.278], [0.27, 0], [0.27, 4.2], [0.3, 6]]",
        "",
    );
}

#[test]
fn a_drop_into_a_valley_of_zero_stress() {
    passes(
        "joint.length = 300",
        "[[0.04, 6], [0.217, 4.4], [0.217, 0], [0.247, 5.9], [0.3, 0]]",
        "",
    );
}

#[test]
fn a_valley_between_two_drops() {
    passes(
        "joint.length = 1060.5",
        "[[0, 2.5704], [0.055784, 2.7008], [0.089826, 0.77574], [0.23117, 6], [0.23117, 0.97444], [0.26354, 0.28594], [0.3, 3.7684], [0.3, 0]]",
        "substrate = { modulus = 2e5, area = 771.28 }",
    );
}

#[test]
fn a_peak_on_a_narrow_spike_is_within_its_estimate() {
    for points in [
        "[[0.18, 3.2], [0.27, 1.3], [0.27, 6], [0.3, 0]]",
        "[[0.02, 3], [0.29, 1.9], [0.3, 6], [0.3, 0]]",
        "[[0, 5.6], [0.1, 0.1], [0.171, 5.75], [0.171, 6], [0.195, 1], [0.3, 0.4]]",
    ] {
        passes("joint.length = 16", points, "");
    }
}

#[test]
fn twin_peaks_within_one_step() {
    passes(
        "joint.length = 117.69",
        "[[0, 6], [0.021424, 0.96256], [0.12721, 3.9355], [0.22584, 2.185], [0.24841, 3.682], [0.3, 0]]",
        "",
    );
    passes(
        "joint.length = 98.31",
        "[[0.036909, 4.2327], [0.089099, 6], [0.17954, 3.0415], [0.1848, 4.6028], [0.1848, 1.1063], [0.2247, 1.497], [0.3, 0]]",
        "",
    );
}

#[test]
fn a_brittle_bond_that_is_pushed_off_and_pulled_back() {
    passes(
        "joint.length = 30",
        "[[0.3, 6], [0.3, 0]]",
        "history = { control = 'displacement', targets = [1.14, -0.42, 0.81, -0.145, 0.89] }",
    );
}

#[test]
fn a_narrow_strip_of_bond_beyond_a_void_is_refined_too() {
    passes(
        "joint = { length = 529.1, anchor = 40756 }\nzone = [{ from = 222.38, to = 527.24, stress_factor = 0 }]",
        "[[0.0072, 6], [0.3, 0]]",
        "history = { control = 'displacement', targets = [0.1415, -0.0376, 0.0577, 0.025, 0.13] }",
    );
}

#[test]
fn a_short_plate_whose_last_bond_drifts_under_constant_moment() {
    let beam = problem(
        "beam = { span = 45.9, plate = [15.3, 35.1], loading = 'four-point', shear_span = 13.6 }
        substrate = { modulus = 1.13e5, width = 50, thickness = 62 }
        law = { type = 'popovics', peak_stress = 6, peak_slip = 0.0166, exponent = 8 }",
    );
    let response = solve(&beam, &Settings::default()).unwrap();
    assert!(response.is_complete() && response.leaps.is_empty());
    assert!(response.energy.unwrap().relative_error < 1e-3 && response.error_estimate < 1e-4);
    // Where it drifts is decided by stresses of 1e-7 of the peak, far out in the law's tail, which
    // the sampled law lacks. So the maximum there is not to be trusted, and the check must say so.
    let checks = verify(&beam, &Settings::default(), &response).checks;
    assert!(
        checks
            .iter()
            .any(|check| !check.passed && check.quantity == "peak load")
    );
}

#[test]
fn two_distant_fronts_that_need_the_same_load() {
    let joint = "joint = { length = 1220, setup = 'pull-pull' }\nsubstrate = { modulus = 2e5, area = 50 }\n\
        zone = [{ from = 381, to = 585, stress_factor = 0.97 }, { from = 920, to = 975, stress_factor = 0.16 }]";
    let law = "law = { type = 'table', points = [[0.00245, 6], [0.3, 0]] }";
    let response = solved(&format!("{joint}\n{law}"));
    assert!(
        response.is_complete() && response.warnings.is_empty(),
        "{:?}",
        response.warnings
    );
    // Each front carries √(2 G p/C) with C = 2/EA, and the load is their sum.
    assert_relative_eq!(
        response.peak().unwrap().load,
        2.0 * (2.0 * 0.9 * 50.0 / 2e-7f64).sqrt(),
        max_relative = 1e-4
    );
}

#[test]
fn turning_back_while_all_of_a_rigid_bond_slides() {
    passes(
        "joint = { length = 60.9, setup = 'pull-pull' }\nsubstrate = { modulus = 2e5, area = 758 }",
        "[[0, 6], [0.3, 0.35]]",
        "law.unloading = 'friction'\nhistory = { control = 'displacement', targets = [1.01, 0, 1.68, 0, 1.88] }",
    );
}

#[test]
fn a_last_stretch_of_damaged_bond_that_could_rest_anywhere() {
    let response = solved(
        "beam = { span = 906, plate_length = 486, loading = 'four-point', shear_span = 160, theory = 'thin-plate' }
        substrate = { modulus = 1e5, width = 50, thickness = 51 }
        zone = [{ from = 283, to = 518, stress_factor = 0 }]
        law = { type = 'table', points = [[0.0083, 6], [0.3, 0]], unloading = 'damage' }",
    );
    assert!(response.is_complete() && response.warnings.is_empty() && response.steps < 500);
}

#[test]
fn the_cusp_where_the_far_end_passes_a_drop() {
    passes(
        "joint.length = 750",
        "[[0.03, 2.3], [0.115, 0.4], [0.115, 0.14], [0.136, 2.5], [0.26, 0]]",
        "",
    );
}

#[test]
fn a_peak_that_the_cap_rounds_off() {
    for length in [12, 30, 2500] {
        passes(
            &format!("joint.length = {length}"),
            "[[0, 6], [0.3, 0]]",
            "",
        );
    }
}

#[test]
fn a_level_slip_that_meets_a_drop_all_at_once() {
    passes(
        "beam = { span = 2000, plate_length = 2000, loading = 'three-point', theory = 'thin-plate' }",
        "[[0, 4], [0.1, 4], [0.1, 0]]",
        BEAM,
    );
}

#[test]
fn the_last_of_a_long_bond_letting_go() {
    let law = "[[0.05, 6.93], [0.33, 0]]";
    passes("joint = { length = 2500, far_load_ratio = 0.6 }", law, "");
    passes(
        "joint = { length = 2500, setup = 'pull-pull' }",
        law,
        "substrate = { modulus = 2e5, area = 100 }",
    );
}

#[test]
fn friction_whose_place_of_rest_travels() {
    let beam = "beam = { span = 130, plate_length = 100, loading = 'points', loads = [[40, 1]] }";
    passes(
        beam,
        "[[0, 4], [0.3, 4], [0.3, 0]]",
        &format!("law.unloading = 'friction'\n{BEAM}"),
    );
}

#[test]
fn reloading_a_damaged_rigid_bond_from_zero() {
    passes(
        "joint.length = 2500",
        "[[0, 6], [0.3, 0]]",
        "law.unloading = 'damage'\nhistory = { control = 'load', targets = [2e4, 0, 2.5e4] }",
    );
}

#[test]
fn turning_back_on_a_falling_branch() {
    let history = "history = { control = 'displacement', targets = [0.2, 0, 0.6, 0] }";
    passes("joint.length = 50", "[[0.05, 6], [0.3, 0.5]]", history);
    passes(
        "joint = { length = 300, setup = 'pull-pull' }",
        "[[0.1, 6], [0.1, 1]]",
        &format!("{history}\nsubstrate = {{ modulus = 2e5, area = 150 }}"),
    );
}

#[test]
fn a_path_cut_short_within_a_stiff_law() {
    let mut settings = Settings::default();
    settings.max_load = Some(8000.0);
    let stiff = problem(
        "joint.length = 250\nlaw = { type = 'table', points = [[0.0011, 5.2], [0.67, 0]] }",
    );
    assert!(
        solve(&stiff, &settings)
            .unwrap()
            .energy
            .unwrap()
            .relative_error
            < 1e-3
    );
}

#[test]
fn a_whole_shear_span_that_reaches_the_peak_stress_at_once() {
    let beam =
        "beam = { span = 6000, plate_length = 6000, loading = 'four-point', shear_span = 1400 }";
    passes(beam, "[[0, 3], [0.1, 0]]", BEAM);
}

#[test]
fn equal_layers_pulled_apart_are_two_pushed_joints() {
    let tables = "law = { type = 'table', points = [[0.05, 6.93], [0.33, 0]] }\nsubstrate = { modulus = 2e5, area = 50 }";
    let half = Cascade::of(&problem(&format!("joint.length = 200\n{tables}")), 1e-9).unwrap();
    let [equal, unequal] = [50.0, 50.001].map(|area| {
        let tables = tables.replace("area = 50", &format!("area = {area}"));
        solve(
            &problem(&format!(
                "joint = {{ length = 400, setup = 'pull-pull' }}\n{tables}"
            )),
            &Settings::default(),
        )
        .unwrap()
    });
    assert_relative_eq!(
        equal.peak().unwrap().load,
        2.0 * half.peak_load(),
        max_relative = 1e-4
    );
    assert!(equal.warnings.is_empty());
    assert!(equal.energy.unwrap().relative_error < 1e-3);
    // Up to there, the half is also the limit of the whole joint.
    let [ours, whole] =
        [&equal, &unequal].map(|response| response.event(EventKind::ElasticLimit).unwrap());
    assert_relative_eq!(ours.displacement, whole.displacement, max_relative = 1e-3);
    // The reinforcement takes up the whole load between its ends.
    for profile in &equal.profiles {
        let load = equal.points[profile.point].load;
        assert!(profile.x[0].abs() < 1e-9 && profile.force[0].abs() < 1e-3);
        assert!((profile.force.last().unwrap() - load).abs() < 1e-3);
    }
}

#[test]
fn a_bond_too_long_for_any_mesh_is_refused() {
    let joint = problem(
        "joint.length = 1e12\nlaw = { type = 'table', points = [[0.05, 6.93], [0.33, 0]] }",
    );
    assert_eq!(
        solve(&joint, &Settings::default()).unwrap_err().key,
        "joint.length"
    );
}
