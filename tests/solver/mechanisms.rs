//! A case for each mechanism of the solver that no hard case needs. Each fails with that one left out.
//! Effort is judged by the solver's own counts, which do not depend on the machine.

use shearlag::closed_form::cascade::Cascade;
use shearlag::law::Law;
use shearlag::model::Response;
use shearlag::solver::{Settings, solve};

use super::verdict::judge;
use super::{properties, solved, stored};

const LAW: &str = "law = { type = 'table', points = [[0.05, 6.93], [0.33, 0]] }";

/// The path of a stored case that has passed the judge.
fn passed(name: &str) -> Response {
    let problem = stored(name);
    judge(&problem, 1e-4).unwrap();
    solve(&problem, &Settings::default()).unwrap()
}

#[test]
fn carried_fronts_make_the_effort_of_any_set_up_independent_of_its_length() {
    let beam = "substrate = { modulus = 3e4, width = 100, thickness = 900 }
        beam = { span = 12000, plate_length = 10000, loading = 'three-point' }";
    for member in ["joint = { length = 10000, far_load_ratio = 0.5 }", beam] {
        let statistics = solved(&format!("{member}\n{LAW}")).statistics;
        assert!(statistics.iterations < 300, "{statistics:?}");
    }
}

#[test]
fn a_flat_bottom_keeps_the_two_passages_of_a_valley_apart() {
    passed("valley-of-zero-stress");
}

#[test]
fn a_long_joint_settles_past_the_corner_where_its_load_has_fallen_to_nothing() {
    passed("load-falls-to-nothing");
}

#[test]
fn a_step_that_lands_behind_its_start_makes_no_peak() {
    passed("step-behind-its-start");
}

#[test]
fn a_residual_stress_that_is_only_rounding_is_no_friction() {
    passed("residual-of-rounding");
}

#[test]
fn a_step_that_doubles_back_does_not_hide_the_peak() {
    passed("step-doubles-back");
}

#[test]
fn a_slip_that_changes_sign_does_not_hide_the_peak() {
    passed("slip-changes-sign");
}

#[test]
fn the_imperfection_at_a_support_spares_a_dynamic_jump() {
    assert!(passed("plate-at-a-support").leaps.is_empty());
}

#[test]
fn a_cell_whose_parts_slide_opposite_ways_lets_the_path_go_on() {
    passed("cell-slides-both-ways");
}

#[test]
fn a_plate_that_yields_over_a_level_stretch_converges() {
    assert!(
        passed("plate-yields-on-a-level-stretch")
            .statistics
            .iterations
            < 2000
    );
}

#[test]
fn the_load_steers_where_anchors_keep_the_bond_from_slipping() {
    passed("anchors-stop-all-slip");
}

#[test]
fn the_estimate_holds_the_cell_at_the_mouth_of_the_hole() {
    passed("mouth-of-the-hole");
}

#[test]
fn an_onset_on_a_steep_branch_passes_its_check() {
    passed("onset-on-a-steep-branch");
    properties::judge(&stored("onset-on-a-steep-branch")).unwrap();
}

#[test]
fn the_tiny_slip_of_pure_friction_passes_its_check() {
    passed("tiny-slip-of-pure-friction");
    // This bond never truly slips, so no mesh would be fine enough for that.
    assert!(passed("bond-that-never-slips").cells < 1000);
}

#[test]
fn an_anchored_joint_passes_the_failure_of_its_bond_without_a_dynamic_jump() {
    assert!(passed("anchored-joint-debonds").leaps.is_empty());
}

#[test]
fn a_plateau_just_under_the_record_has_no_dips() {
    assert!(passed("plateau-under-the-record").statistics.rejections < 200);
}

#[test]
fn a_jump_that_lands_at_a_negative_load_goes_on_from_there() {
    passed("jump-to-a-negative-load");
}

#[test]
fn a_plate_whose_bond_weakens_along_its_yield_plateau_finishes() {
    passed("plate-weakens-on-its-plateau");
}

#[test]
fn a_pull_pull_joint_is_not_taken_as_driven_before_it_is() {
    assert!(passed("pull-pull-before-it-flows").statistics.iterations < 2000);
}

#[test]
fn lumping_does_not_move_the_first_yield_of_a_plate() {
    passed("first-yield-of-a-plate");
}

#[test]
fn the_yield_load_of_a_plate_passes_its_check() {
    passed("yield-load-of-a-plate");
}

#[test]
fn the_energy_balances_where_a_front_weakens_cells_within_one_step() {
    passed("front-weakens-within-a-step");
}

#[test]
fn the_defects_of_damaged_cells_tell_the_mesh_at_once() {
    let joint = "joint = { length = 4000, far_load_ratio = 0.5 }
        law = { type = 'table', points = [[0.05, 6.93], [0.33, 0]], unloading = 'damage' }";
    // The first, the right one, and one more to compare that with.
    assert_eq!(solved(joint).statistics.passes, 3);
}

#[test]
fn friction_starts_on_a_mesh_whose_passes_do_not_agree_by_chance() {
    passed("friction-passes-agree-by-chance");
    properties::judge(&stored("friction-passes-agree-by-chance")).unwrap();
}

#[test]
fn a_pull_pull_joint_needs_one_pass() {
    let joint =
        "joint = { length = 420, setup = 'pull-pull' }\nsubstrate = { modulus = 2e5, area = 150 }";
    assert_eq!(solved(&format!("{joint}\n{LAW}")).statistics.passes, 1);
}

#[test]
fn a_path_that_never_carries_load_is_not_refined() {
    assert_eq!(passed("path-without-load").statistics.passes, 1);
}

#[test]
fn a_dense_noisy_law_is_thinned_within_the_estimate() {
    let (mut random, count) = (fastrand::Rng::with_seed(1), 30_000);
    let reading = |index: u32| {
        let slip = 0.33 * f64::from(index) / f64::from(count);
        let stress = 6.93 * (slip / 0.05).min((0.33 - slip) / 0.28);
        (slip, stress + 0.05 * random.f64())
    };
    let mut problem = super::problem(&format!("joint.length = 100\n{LAW}"));
    problem.law = Law::table((1..=count).map(reading)).unwrap();
    let response = solve(&problem, &Settings::default()).unwrap();
    let exact = Cascade::of(&problem, 1e-4).unwrap().peak_load();
    let error = (response.peak().unwrap().load / exact - 1.0).abs();
    assert!(error <= response.error_estimate && response.error_estimate < 2e-4);
    assert!(
        response.statistics.steps < 1000,
        "{:?}",
        response.statistics
    );
}

#[test]
fn the_least_slip_steers_through_the_noisy_tail_of_a_law() {
    let mut random = fastrand::Rng::with_seed(2);
    let reading = |index: u32| {
        let slip = 0.4 * f64::from(index) / 1500.0;
        let stress = 6.93 * (slip / 0.05).min((0.33 - slip) / 0.28).max(0.05);
        (slip, (stress + 0.4 * (random.f64() - 0.5)).max(0.0))
    };
    let mut problem = super::problem(&format!("joint.length = 800\n{LAW}"));
    problem.law = Law::table((1..=1500).map(reading)).unwrap();
    let response = solve(&problem, &Settings::default()).unwrap();
    assert!(response.is_complete() && response.leaps.is_empty());
    assert!(
        response.statistics.failures < 500,
        "{:?}",
        response.statistics
    );
}

#[test]
fn a_path_that_ends_early_is_traced_again_at_its_own_scale() {
    let mut settings = Settings::default();
    settings.max_load = Some(300.0);
    let problem = super::problem(&format!("joint.length = 190\n{LAW}"));
    assert!(solve(&problem, &settings).unwrap().points.len() > 5);
}

#[test]
fn steps_under_memory_shorten_with_the_tolerance_even_on_a_given_mesh() {
    let joint = "joint = { length = 250, far_load_ratio = 0.9 }
        law = { type = 'table', points = [[0.05, 6], [0.4, 0]], unloading = 'damage' }";
    let [coarse, fine] = [1e-2, 1e-7].map(|tolerance| {
        let mut settings = Settings::default();
        (settings.tolerance, settings.cells) = (tolerance, Some(200));
        solve(&super::problem(joint), &settings).unwrap()
    });
    assert!(2 * fine.points.len() > 3 * coarse.points.len());
}
