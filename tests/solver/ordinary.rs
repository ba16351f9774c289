//! The first line and the summary of ordinary members whose features meet.

use approx::assert_relative_eq;
use serde_json::Value;

use crate::desk::{Desk, JOINT, assert_mentions};

/// What a sound run shows: its summary, its warnings and its JSON.
fn run(case: &str, options: &str) -> (String, String, Value) {
    let desk = Desk::with(&[("a.toml", case)]);
    let (out, err) = desk.run(format!("run a.toml --out out {options}").trim(), 0);
    (out, err, desk.json("out/summary.json"))
}

fn load(state: &Value) -> f64 {
    state["load"].as_f64().unwrap()
}

const TIMBER_AND_CONCRETE: &str = "
beam = { span = 4000, plate_length = 4000 }
substrate = { modulus = 31000, width = 800, thickness = 100 }
reinforcement = { modulus = 11500, width = 120, thickness = 200 }
law = { type = 'table', points = [[1.156, 1.139], [4.625, 1.628], [11.56, 1.628], [18.5, 0.4883]], unloading = 'damage' }";

#[test]
fn one_end_of_a_symmetric_composite_beam_runs_on_alone() {
    let (out, _, real) = run(TIMBER_AND_CONCRETE, "");
    // An incremental finite element model of the whole beam on 800 cells, its plate 0.01 mm off centre.
    assert_relative_eq!(load(&real["debonding_onset"]), 372.6e3, max_relative = 1e-3);
    assert_mentions(&out, &["from one end", "beam.symmetric = true gives"]);
    let (_, _, imposed) = run(TIMBER_AND_CONCRETE, "--set beam.symmetric=true");
    assert!(load(&imposed["debonding_onset"]) > 1.1 * 372.6e3);
    assert_eq!(imposed["debonding_end"], "both");

    let desk = Desk::with(&[("a.toml", TIMBER_AND_CONCRETE)]);
    let (_, err) = desk.run(
        "run a.toml --set beam.symmetric=true --set beam.plate=[9,4000]",
        2,
    );
    assert_mentions(&err, &["beam.symmetric", "symmetric about mid-span"]);
}

#[test]
fn a_prestress_that_leaves_little_for_the_load_does_not_make_one_end_go_alone() {
    let case = "beam = { span = 9000, plate_length = 7870 }
        substrate = { modulus = 210000, area = 11600, inertia = 4.82e8, centroid = 250, thickness = 500 }
        reinforcement = { modulus = 165000, width = 80, thickness = 1.2, mismatch_strain = -0.004377 }
        law = { type = 'bilinear', peak_stress = 13.66, peak_slip = 0.04628, final_slip = 0.283, unloading = 'damage' }";
    let (_, _, summary) = run(case, "");
    assert_eq!(summary["debonding_end"], "both");
    // An incremental finite element model of the whole beam on 4,800 cells.
    assert_relative_eq!(load(&summary["peak"]), 99.70e3, max_relative = 1e-3);
}

#[test]
fn a_path_that_loops_back_along_the_symmetric_branch_keeps_its_first_peak() {
    let case = "beam = { span = 9600, plate_length = 9600, loading = 'four-point', shear_span = 3628 }
        substrate = { modulus = 33000, width = 2400, thickness = 150 }
        reinforcement = { modulus = 210000, area = 8450, perimeter = 150, inertia = 2.313e8, centroid = 200, depth = 400, yield_stress = 355 }
        law = { type = 'table', points = [[0.4026, 1.47], [1.61, 2.1], [4.026, 2.1], [6.441, 0.6301]] }";
    // An incremental finite element model of the whole beam on 1,200 cells, its plate 0.01 mm off centre.
    assert_relative_eq!(
        load(&run(case, "").2["peak"]),
        490.75e3,
        max_relative = 2e-4
    );
}

#[test]
fn a_bar_that_yields_both_ways_has_its_capacity_where_it_first_yields() {
    let case =
        "joint = { length = 300, anchor = { points = [[0.3, 9707], [2.5, 16180], [12, 9707]] } }
        reinforcement = { diameter = 10, modulus = 200000, yield_stress = 550 }
        law = { type = 'model-code-2010', rib_spacing = 6, unloading = 'friction' }
        concrete = { compressive_strength = 28 }
        history = { control = 'displacement', targets = [0.8583, 0, 1.717, 0, 3.433] }";
    let yield_force = 550.0 * 25.0 * std::f64::consts::PI;
    assert_relative_eq!(
        load(&run(case, "").2["capacity"]),
        yield_force,
        max_relative = 1e-6
    );
}

#[test]
fn cycles_along_a_yield_plateau_make_no_peak() {
    let case = "joint = { length = 250, free_length = 400 }
        reinforcement = { diameter = 10, modulus = 200000, stress_strain = [[0.0021, 420], [0.01437, 420], [0.03008, 453.8], [0.09293, 514]], mismatch_strain = [[50, 0], [225, 0.00022]] }
        law = { type = 'model-code-2010', rib_spacing = 6, unloading = 'friction', stress_factor = [[125, 1], [125, 0.65], [250, 1]] }
        concrete = { compressive_strength = 38 }
        history = { control = 'displacement', targets = [1.069, -1.069, 2.138, -2.138, 4.276] }";
    let (_, _, summary) = run(case, "");
    assert!(summary["peak"].is_null() && summary["error_estimate"].as_f64().unwrap() < 1e-3);
}

#[test]
fn a_bar_that_flows_within_a_void_makes_no_peak() {
    let case = "joint = { length = 1000, anchor = { points = [[3, 107100], [15, 178600], [30, 0]] } }
        reinforcement = { diameter = 25, modulus = 200000, stress_strain = [[0.002, 400], [0.02036, 400], [0.07178, 509]], strength = 509 }
        law = { type = 'trilinear', peak_stress = 2.538, peak_slip = 0.6904, final_slip = 4.774, residual_stress = 1.327 }
        zone = [{ from = 600, to = 800, stress_factor = 0 }]";
    // The only maximum of an incremental finite element model on 1,200 cells. The load is level later, at 217 kN.
    assert_relative_eq!(
        load(&run(case, "").2["peak"]),
        210.19e3,
        max_relative = 1e-4
    );
}

#[test]
fn the_energy_balances_where_bond_that_varies_is_weakened_by_yield() {
    let case = "joint.length = 720
        reinforcement = { diameter = 12, modulus = 200000, yield_stress = 420, hardening_modulus = 2012, strength = 558 }
        law = { type = 'model-code-2010', rib_spacing = 7.2, bond_condition = 'other', strain_factor = [[0.0021, 1], [0.01, 0.6], [0.03, 0.3], [0.08, 0.16]], stress_factor = '1 - 0.48*exp((x - L)/108)' }
        concrete = { compressive_strength = 33 }";
    let run = shearlag::analysis::analyse(&shearlag::case::Case::from_toml(case, ".").unwrap());
    assert!(run.unwrap().response.energy.unwrap().relative_error < 1e-3);
}

#[test]
fn the_exact_method_says_where_its_symmetry_is_not_real() {
    let case = "beam = { span = 2000, plate_length = 500, theory = 'thin-plate' }
        substrate = { modulus = 30000, width = 100, thickness = 120 }
        reinforcement = { modulus = 240000, width = 100, thickness = 1.6 }
        law = { type = 'bilinear', peak_stress = 4, peak_slip = 0.1, final_slip = 2 }";
    let (_, _, real) = run(case, "");
    assert_eq!(real["debonding_end"], "left");
    let (out, _, _) = run(case, "--set solver.method=exact");
    assert_mentions(&out, &["one end alone goes at"]);
}

const BAR: &str = "
joint = { length = 300 }
reinforcement = { modulus = 2e5, diameter = 16 }
law = { type = 'table', points = [[0.1, 6], [1, 12], [3, 12], [9, 5]], unloading = 'friction' }";

#[test]
fn neither_the_end_of_a_leg_nor_sliding_back_is_a_peak() {
    for targets in ["[0.3,0,0.6,0,0.9]", "[0.3,-0.3,0.6,-0.6,0.9]"] {
        let history = format!("--set history.control=displacement --set history.targets={targets}");
        let (_, _, summary) = run(BAR, &history);
        assert!(
            summary["peak"].is_null() && summary["capacity"].is_null(),
            "{summary}"
        );
        assert_eq!(summary["maxima"], Value::Array(Vec::new()));
    }
}

#[test]
fn a_history_goes_on_along_a_flat_yield() {
    let options = "--set reinforcement.yield_stress=400 --set history.control=displacement --set history.targets=[2,-2,4]";
    let (out, err, summary) = run(BAR, options);
    let plastic_load = 400.0 * 64.0 * std::f64::consts::PI;
    assert_eq!(
        (summary["ending"].as_str(), err.as_str()),
        (Some("history_done"), "")
    );
    assert_relative_eq!(
        summary["end"]["displacement"].as_f64().unwrap(),
        4.0,
        epsilon = 1e-9
    );
    assert_relative_eq!(
        load(&summary["capacity"]),
        plastic_load,
        max_relative = 1e-6
    );
    assert_mentions(&out, &["Fails by yielding", "Target 2 -80.42 kN -2 mm"]);
}

#[test]
fn the_energy_gaps_of_many_cycles_do_not_add_up() {
    let targets = ["6e4,1e4"; 300].join(",");
    let (_, err, _) = run(
        BAR,
        &format!("--set history.control=load --set history.targets=[{targets}]"),
    );
    assert_eq!(err, "");
}

#[test]
fn too_many_targets_or_zones_are_refused() {
    let targets = format!(
        "history = {{ control = 'load', targets = [{}] }}",
        ["1"; 20_001].join(",")
    );
    let zone = |at| format!("{{ from = {at}e-2, to = {at}.5e-2 }}");
    let zones = format!(
        "zone = [{}]",
        Vec::from_iter((0..10_001).map(zone)).join(",")
    );
    for (tables, limit) in [(targets, "limit is 20000"), (zones, "limit is 10000")] {
        let desk = Desk::with(&[(
            "a.toml",
            &format!(
                "{BAR}\n{}",
                tables.replace("e-2 }", "e-2, stress_factor = 0.5 }")
            ),
        )]);
        assert_mentions(&desk.run("run a.toml", 2).1, &[limit]);
    }
}

const STEEL_PLATE: &str = "
beam = { span = 3500, plate_length = 2607, loading = 'uniform' }
substrate = { modulus = 12000, width = 125, thickness = 250 }
reinforcement = { modulus = 210000, width = 100, thickness = 3, yield_stress = 235 }
law = { type = 'bilinear', peak_stress = 4.6, peak_slip = 0.05, final_slip = 0.36 }";

#[test]
fn a_beam_carries_more_after_its_plate_has_reached_a_flat_yield() {
    let (_, _, flat) = run(STEEL_PLATE, "");
    assert_eq!(flat["failure_mode"], "debonding");
    assert!(load(&flat["capacity"]) > 1.9 * load(&flat["yield"]));
    // The limit of a vanishing hardening, which takes another way through the solver.
    let (_, _, hardening) = run(STEEL_PLATE, "--set reinforcement.hardening_modulus=10");
    assert_relative_eq!(
        load(&flat["capacity"]),
        load(&hardening["capacity"]),
        max_relative = 1e-3
    );
    // No fibre of a perfectly plastic plate is above its yield stress.
    assert_relative_eq!(
        flat["stresses"]["reinforcement"]["max"].as_f64().unwrap(),
        235.0,
        max_relative = 1e-4
    );
}

#[test]
fn a_plate_that_starts_along_its_yield_plateau_makes_no_peak() {
    let case = "beam = { span = 5000, plate_length = 3140, loading = 'uniform' }
        substrate = { modulus = 210000, area = 11600, inertia = 4.82e8, centroid = 250, thickness = 500 }
        reinforcement = { modulus = 210000, width = 200, thickness = 4, stress_strain = [[0.001119, 235], [0.0196, 235], [0.06083, 265]] }
        law = { type = 'table', points = [[0.06, 14.94], [0.4622, 14.94], [0.9104, 0]], unloading = 'damage' }
        solver = { cells = 1522, max_load = 1e6 }";
    // Nothing has softened, so the load cannot fall.
    let (_, _, summary) = run(case, "");
    assert!(summary["peak"].is_null() && summary["snap_back"] == false);
}

#[test]
fn a_result_at_a_large_deflection_has_a_but() {
    let (out, err, _) = run(
        TIMBER_AND_CONCRETE,
        "--set beam.symmetric=true --set law.points=[[1.2,1.1],[40,1.6]]",
    );
    assert_mentions(&out, &["but the deflection reaches"]);
    assert_mentions(&err, &["deflection"]);
}

const FIBRE: &str = "
joint = { length = 25, pull_out = true, anchor = [[0.8, 90], [2.5, 60], [5, 0]] }
reinforcement = { modulus = 2e5, diameter = 0.5, yield_stress = 1000, hardening_modulus = 8000, strength = 1200 }
law = { type = 'table', points = [[0.01, 4], [0.1, 2]] }";

#[test]
fn a_fibre_that_could_yield_is_checked_until_it_is_out() {
    let (_, err, summary) = run(FIBRE, "");
    // An incremental finite element model.
    assert_relative_eq!(load(&summary["peak"]), 165.77, max_relative = 2e-4);
    assert_eq!(
        (err.as_str(), &summary["not_checked"]),
        ("", &Value::Array(Vec::new()))
    );
}

#[test]
fn a_peak_beyond_the_checks_is_listed_and_raises_no_alarm() {
    let (out, err, summary) = run(
        FIBRE,
        "--set law.unloading=friction --set law.points=[[0.005,1.6],[0.005,0.8]]",
    );
    assert_eq!(
        (err.as_str(), &summary["not_checked"][0]),
        ("", &"peak load".into())
    );
    assert!(load(&summary["checked_to"]) < 0.5 * load(&summary["peak"]));
    assert_mentions(&out, &["short of the peak"]);
}

#[test]
fn the_estimate_holds_the_pull_out_of_a_hardening_strand_with_a_free_length() {
    let case = "joint = { length = 8000, free_length = 300, pull_out = true }
        reinforcement = { area = 140, perimeter = 48, modulus = 195000, strength = 1860, stress_strain = [[0.0075, 1462], [0.01, 1680], [0.015, 1770], [0.045, 1860]] }
        law = { type = 'table', points = [[0.5, 3.165], [10, 5.275], [40, 3.693]] }";
    let problem = shearlag::case::Case::from_toml(case, ".").unwrap().problem;
    let response = shearlag::solver::solve(&problem, &Default::default()).unwrap();
    // An incremental finite element model on 4,000 cells gives 22.30 mm at a load 0.01 % higher.
    assert_relative_eq!(
        response.capacity().unwrap().displacement,
        22.30,
        max_relative = 2.5e-3
    );
}

#[test]
fn a_path_that_fails_a_check_is_traced_again() {
    let text = "joint = { length = 120, free_length = 60 }
        reinforcement = { diameter = 12, modulus = 2e5, strength = 652, stress_strain = [[0.0025, 500], [0.01999, 554.7], [0.04185, 606], [0.06371, 638.3], [0.08994, 652]] }
        law = { type = 'model-code-2010', rib_spacing = 7.2 }
        concrete = { compressive_strength = 33 }";
    let case = shearlag::case::Case::from_toml(text, ".").unwrap();
    let (first, run) = (
        shearlag::analysis::trace(&case).unwrap(),
        shearlag::analysis::analyse(&case).unwrap(),
    );
    assert!(run.is_sound() && run.response.cells >= 2 * first.cells);
    // An incremental finite element model on 1,200 cells.
    assert_relative_eq!(
        run.response.peak().unwrap().load,
        64_969.5,
        max_relative = 1e-4
    );
}

#[test]
fn the_largest_bond_stress_is_given_with_its_place() {
    // Volkersen: P ω coth(ωL)/b at the loaded end, with ω² = k b/EA.
    let (_, _, summary) = run(JOINT, "--set solver.max_load=2000");
    let bond = &summary["stresses"]["bond"];
    assert_relative_eq!(
        bond["max"].as_f64().unwrap(),
        2000.0 * 0.05 / 50.0,
        max_relative = 1e-3
    );
    assert_eq!(bond["x"], 400.0);
    // At the peak it is the law's own, between two nodes.
    let (_, _, summary) = run(JOINT, "");
    assert_relative_eq!(
        summary["stresses"]["bond"]["max"].as_f64().unwrap(),
        5.0,
        max_relative = 1e-4
    );
}

#[test]
fn a_summary_fits_one_screen_in_words_that_fit_the_member() {
    let pile = "joint = { length = 20000 }
        reinforcement = { modulus = 3e4, diameter = 600 }
        law = { type = 'elastic-plastic', peak_stress = 0.06, peak_slip = 3 }";
    for case in [JOINT, FIBRE, TIMBER_AND_CONCRETE, STEEL_PLATE, pile] {
        let (out, _, _) = run(case, "");
        assert!(
            out.lines().count() <= 24 && out.matches("Passed").count() == 1,
            "{out}"
        );
        assert!(
            case != pile || !(out.contains("ebond") || out.contains("fracture")),
            "{out}"
        );
    }
    assert!(run(JOINT, "--verbose").0.matches("Passed").count() > 10);
}
