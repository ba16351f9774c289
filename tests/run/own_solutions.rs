//! `[[reference]]` and `--convergence`, as a user meets them.

use std::fs;

use serde_json::Value;
use shearlag::analysis::analyse;
use shearlag::case::{Case, Quantity, Reference, Solution};

use crate::desk::{Desk, assert_mentions};

/// EA = 2.004e6 N and p = 50 mm. While elastic, the slip decays at 0.058805 per mm (Volkersen 1938).
const SHEET: &str = "joint.length = 300
reinforcement = { modulus = 240000, width = 50, thickness = 0.167 }
law = { type = 'bilinear', peak_stress = 6.93, peak_slip = 0.05, final_slip = 0.33 }
";

fn desk(more: &str) -> Desk {
    let desk = Desk::with(&[]);
    fs::write(desk.path("case.toml"), format!("{SHEET}{more}")).unwrap();
    desk
}

fn json(desk: &Desk, line: &str, code: i32) -> Value {
    serde_json::from_str(&desk.run(&format!("{line} --json"), code).0).unwrap()
}

fn near(value: &Value, expected: f64, allowed: f64) {
    let off = (value.as_f64().unwrap() / expected - 1.0).abs();
    assert!(off <= allowed, "{value} against {expected}");
}

#[test]
fn a_right_solution_agrees_and_is_drawn() {
    let desk = Desk::with(&[]);
    fs::write(desk.path("case.toml"), desk.run("new verify-textbook", 0).0).unwrap();
    let (out, _) = desk.run("run case.toml --out results", 0);
    assert_eq!(out.matches("Agrees").count(), 3, "{out}");
    let plot = fs::read_to_string(desk.path("results/reference-3.svg")).unwrap();
    assert_mentions(&plot, &["Volkersen", "Largest gap"]);
    // A plot of a reference that the case no longer has would mislead.
    desk.run("run case.toml --out results --set reference.3=", 0);
    assert!(!desk.path("results/reference-3.svg").exists());
}

#[test]
fn a_wrong_field_differs_at_the_right_place_by_the_right_amount() {
    // The exact force, with a bump of 2 % of the load at x = 250.
    let desk = desk(
        "[[reference]]
        name = 'Mine <b>'
        quantity = 'force'
        load = '3 kN'
        value = 'load * sinh(w*x)/sinh(w*joint.length) + bump * exp(-((x - 250)/20)^2)'
        constants = { w = 0.058805, bump = '0.02 * load' }",
    );
    let summary = json(&desk, "run case.toml", 1);
    // The force there is below a tenth of the load, and so the bump is judged against that tenth.
    near(&summary["references"][0]["gap"], 0.2, 0.05);
    near(&summary["references"][0]["place"], 250.0, 0.03);
    let last = summary["checks"].as_array().unwrap().last().unwrap();
    assert_eq!(
        (&last["model"], &last["passed"]),
        (&"Mine <b>".into(), &false.into())
    );
    let (out, _) = desk.run("run case.toml --out results", 1);
    assert_mentions(&out, &["DIFFERS", "Peak load 15.14 kN"]);
    assert!(!out.contains("IN DOUBT"), "{out}");
    assert!(
        !fs::read_to_string(desk.path("results/report.html"))
            .unwrap()
            .contains("Mine <b>")
    );
}

#[test]
fn a_curve_from_a_file_is_measured_from_the_path() {
    // The elastic stiffness is EA ω = 117.845 kN/mm, and the plateau √(2 G p EA) = 15.1376 kN.
    let desk = desk("[[reference]]\nquantity = 'curve'\nfile = 'mine.csv'");
    let write = |load: f64| {
        let rows =
            format!("load [kN],displacement [mm]\n0,0\n4.7138,0.04\n15.1376,0.5\n{load},0.9\n");
        fs::write(desk.path("mine.csv"), rows).unwrap();
    };
    write(15.1376);
    desk.run("run case.toml", 0);
    write(16.0);
    let found = &json(&desk, "run case.toml", 1)["references"][0];
    near(&found["gap"], 1.0 - 15.1376 / 16.0, 1e-3);
    near(&found["place"], 0.9, 1e-12);
}

#[test]
fn what_cannot_be_compared_fails_with_its_reason() {
    for (table, reason) in [
        (
            "quantity = 'slip'\nload = '20 kN'\nvalue = 'x'",
            "does not reach",
        ),
        (
            "quantity = 'slip'\nload = 100\nvalue = 'ln(x - 5)'",
            "no finite number",
        ),
        (
            "quantity = 'peak load'\nvalue = '15 kN'\n[solver]\nmax_load = 900",
            "no peak load",
        ),
    ] {
        let (out, _) = desk(&format!("[[reference]]\n{table}")).run("run case.toml", 1);
        assert_mentions(&out, &["DIFFERS", reason]);
    }
}

#[test]
fn a_faulty_reference_is_refused_by_its_key() {
    for (table, words) in [
        ("value = 3", ["reference.1.quantity", "missing"]),
        (
            "quantity = 'slip'\nvalue = 'x'",
            ["reference.1.load", "missing"],
        ),
        (
            "quantity = 'peak load'\nvalue = '3 mm'",
            ["reference.1.value", "mm"],
        ),
        (
            "quantity = 'peak load'\nvalue = '2 * joint.lenght'",
            ["reference.1.value", "joint.lenght"],
        ),
        (
            "quantity = 'peak load'\nvalue = '2 * x'",
            ["reference.1.value", "`x`"],
        ),
        (
            "quantity = 'curve'\nvalue = 'x'\nfile = 'a.csv'",
            ["reference.1.file", "contradicts"],
        ),
    ] {
        let (_, error) = desk(&format!("[[reference]]\n{table}")).run("run case.toml", 2);
        assert_mentions(&error, &words);
    }
}

#[test]
fn a_closure_is_compared_like_a_formula() {
    let mut case = Case::from_toml(SHEET, ".").unwrap();
    let long_joint = Solution::function(|problem, _| {
        let stiffness = problem.reinforcement.axial_stiffness();
        Ok((2.0 * problem.law.fracture_energy() * 50.0 * stiffness).sqrt())
    });
    let broken = Solution::function(|_, _| Err("it is not written yet".to_owned()));
    let reference = |solution| Reference::new("Mine", Quantity::PeakLoad, solution);
    case.references = vec![reference(long_joint), reference(broken)];
    let found = analyse(&case).unwrap().comparisons;
    assert!(found[0].check.passed && !found[1].check.passed);
    assert_eq!(found[1].fault.as_deref(), Some("it is not written yet"));
}

#[test]
fn a_closure_is_not_called_outside_the_bond_for_a_hint() {
    let mut case = Case::from_toml(SHEET, ".").unwrap();
    let mirrored = Solution::function(|_, x| {
        assert!((0.0..=300.0).contains(&x), "{x}");
        Ok(3000.0 * (-0.058805 * x).exp())
    });
    let mut reference = Reference::new("Mine", Quantity::Force, mirrored);
    reference.load = Some(3000.0);
    case.references = vec![reference];
    let hint = analyse(&case).unwrap().comparisons.remove(0).hint;
    assert_mentions(&hint.unwrap(), &["agree if mirrored"]);
}

#[test]
fn a_sweep_shows_the_range_of_an_approximation() {
    // A bilinear joint carries P∞ within 1 % only beyond its critical length of 63 mm (Martinelli 2021).
    let desk = desk(
        "[[reference]]
        quantity = 'peak load'
        value = 15137.6
        tolerance = 0.01
        [sweep]
        'joint.length' = [20, 50, 100, 200]
        'joint.free_length' = [0, 10]",
    );
    let (out, _) = desk.run("sweep case.toml --out results", 0);
    assert_mentions(&out, &["holds in 4 of 8", "100 mm to 200 mm"]);
    assert!(desk.path("results/map-reference-1.svg").exists());
    let row = &json(&desk, "sweep case.toml", 0)["rows"];
    let short = row
        .as_array()
        .unwrap()
        .iter()
        .find(|row| row["joint.length"] == 50.0)
        .unwrap();
    // 13396.437 N by independent exact integration.
    near(&short["reference_1_gap"], 1.0 - 13_396.437 / 15_137.6, 2e-3);
    assert_eq!(short["reference_1_holds"], false);
}

#[test]
fn a_sweep_checks_peaks_that_no_closed_form_gives() {
    let desk = desk("[sweep]\n'joint.far_load_ratio' = [0.2, 0.5]");
    assert_eq!(json(&desk, "sweep case.toml", 0)["checks_passed"], 2);
}

#[test]
fn a_sweep_counts_the_runs_that_had_no_check() {
    // A path that is cut short has no peak to compare.
    let desk = desk("[sweep]\n'solver.max_load' = [900, 90000]");
    assert_mentions(&desk.run("sweep case.toml", 0).0, &["but 1 run had none"]);
}

#[test]
fn a_series_of_meshes_extrapolates_to_the_exact_peak() {
    let desk = desk("");
    let study = &json(
        &desk,
        "run case.toml --set joint.length=50 --convergence",
        0,
    )["convergence"];
    // By independent exact integration.
    near(&study["extrapolated"], 13_396.437, 2e-6);
    near(&study["order"], 2.0, 0.2);
    assert_eq!(study["peak_load"].as_array().unwrap().len(), 5);
    let (out, _) = desk.run("run case.toml --convergence --out results", 0);
    assert_mentions(&out, &["has settled at 15.1376"]);
    assert!(desk.path("results/convergence.svg").exists());
}

/// The first reference of a case.
fn verdict(case: &str, code: i32) -> Value {
    json(&Desk::with(&[("case.toml", case)]), "run case.toml", code)["references"][0].take()
}

fn of_sheet(table: &str, code: i32) -> Value {
    verdict(&format!("{SHEET}[[reference]]\n{table}"), code)
}

#[test]
fn a_wrong_elastic_slope_is_found_on_a_long_joint() {
    let found = of_sheet(
        "quantity = 'curve'\ndata = [[0, 0], [0.04, 3771], [0.4, 15138], [1.5, 15138]]",
        1,
    );
    near(&found["gap"], 0.2, 1e-2);
    near(&found["numerical"], 4713.8, 1e-3);
    assert_eq!(
        (&found["compared"], &found["left_out"]),
        (&4.into(), &0.into())
    );
}

#[test]
fn an_elastic_formula_is_told_its_range_and_a_rigid_law_has_no_stiffness() {
    let found = of_sheet("quantity = 'curve'\nvalue = '117845 * x'", 1);
    assert_mentions(found["hint"].as_str().unwrap(), &["by to = 0.05"]);
    let rigid = SHEET
        .replace("'bilinear'", "'rigid-softening'")
        .replace("peak_slip = 0.05,", "");
    let found = verdict(
        &format!("{rigid}[[reference]]\nquantity = 'elastic stiffness'\nvalue = 1e7"),
        1,
    );
    assert_mentions(found["reason"].as_str().unwrap(), &["starts rigid"]);
}

#[test]
fn too_little_does_not_agree_unless_it_is_claimed() {
    let force = "quantity = 'force'\nload = 3000\n";
    for (table, reason) in [
        (
            format!("{force}data = [[0, 0], [300, 3000], [400, 1], [500, 2]]"),
            "2 of its 4 points lie outside",
        ),
        (
            format!("{force}data = [[0, 0], [30, 0], [60, 0]]"),
            "next to zero",
        ),
        (
            format!("{force}data = [[299, 2828.7], [300, 3000]]"),
            "only 0.33 % of the bond",
        ),
        (format!("{force}value = 'x'\nfrom = 400"), "none of it"),
        (
            "quantity = 'slip'\nload = 0\nvalue = 'load * x'".to_owned(),
            "next to zero",
        ),
        (
            "quantity = 'curve'\nfrom = 0\ndata = [[0, 0], [9, 0]]".to_owned(),
            "touches only",
        ),
        (
            "quantity = 'curve'\ndata = [[0, 0], [0.001, 117.8], [9, 0]]".to_owned(),
            "touches only",
        ),
    ] {
        let found = of_sheet(&table, 1);
        assert_mentions(found["reason"].as_str().unwrap(), &[reason]);
        assert!(found["gap"].is_null(), "{found}");
    }
    let claimed = desk(&format!(
        "[[reference]]\n{force}from = 299\ndata = [[1, 7], [299, 2828.7], [300, 3000]]"
    ));
    assert_mentions(
        &claimed.run("run case.toml", 0).0,
        &["at 2 points over 0.33 % of the bond, with 1 left out"],
    );
}

#[test]
fn the_error_of_the_mesh_is_not_blamed_on_the_user() {
    // The elastic stress decays within less than the run's cells.
    let stiff = SHEET.replace("0.05", "0.001").replace("300", "800");
    let table = "[[reference]]\nquantity = 'bond stress'\nload = 100\norigin = 'loaded-end'
        value = 'load*w/50*exp(-w*x)'\nconstants.w = 'sqrt(6930*50/2.004e6)'";
    verdict(&format!("{stiff}{table}"), 0);
    verdict(
        &format!("{stiff}{}", table.replace("/50*exp", "/49*exp")),
        1,
    );
    // By independent exact integration. Nor does a coarse mesh excuse a wrong value.
    let coarse = format!(
        "solver.cells = 12\n{}[[reference]]\nquantity = 'peak load'",
        SHEET.replace("300", "50")
    );
    verdict(&format!("{coarse}\nvalue = 13396.437"), 0);
    verdict(&format!("{coarse}\nvalue = 13400"), 1);
}

#[test]
fn published_solutions_are_typed_as_they_are_printed() {
    // Mirzaei et al. 2021, eqs 8 and 16 without friction: a crack of length t, and elastic bond ahead of it.
    let case = "joint.length = 120
        reinforcement = { modulus = 200000, width = 50, thickness = 0.2 }
        law = { type = 'elastic-brittle', peak_stress = 5, fracture_energy = 0.25 }";
    let constants = "constants = { w = 'sqrt(50*50/2e6)', F = '250/w' }";
    let tables = [
        "quantity = 'curve'\nparameter = [0, 'joint.length']\nvalue = 'F*tanh(w*(120 - t))'
        displacement = '0.1 + F*tanh(w*(120 - t))*t/2e6'",
        "quantity = 'bond stress'\nat = { debonded_length = '9 cm' }\nvalue = 'if(x < 30, 5*cosh(w*x)/cosh(w*30), 0)'",
        "quantity = 'stress'\nat = { load = 'F*tanh(w*20)', after = 'peak' }\nto = 20\nvalue = 'load/10*sinh(w*x)/sinh(w*20)'",
        "quantity = 'slip'\nat = { slip = 0.2 }\norigin = 'loaded-end'\nto = 20\nvalue = '0.2 - load*x/2e6'",
        "quantity = 'slip'\nat = { displacement = 0.05 }\nvalue = '0.05*cosh(w*x)/cosh(w*120)'",
        "quantity = 'force'\nat = 'peak'\nvalue = 'F*sinh(w*x)/cosh(w*120)'",
        "quantity = 'peak displacement'\nvalue = '0.1 mm'",
        "quantity = 'elastic stiffness'\nvalue = '10*F*tanh(w*120)'",
    ];
    for (factor, code) in [("", 0), ("1.02*", 1)] {
        let table = |table: &str| format!("\n[[reference]]\n{constants}\n{table}");
        let text = tables
            .map(table)
            .concat()
            .replace("value = '0.1 mm", "value = '0.1*1");
        let text = text.replace("value = '", &format!("value = '{factor}"));
        let desk = Desk::with(&[("case.toml", &format!("{case}{text}"))]);
        let found = json(&desk, "run case.toml --out out", code);
        for found in found["references"].as_array().unwrap() {
            assert_eq!(found["holds"], code == 0, "{found}");
        }
    }
}

#[test]
fn a_solution_for_half_a_beam_says_so() {
    // Newmark's equation for a thin plate under a central force, on the left half.
    let case = "beam = { span = 2000, plate_length = 1600, theory = 'thin-plate' }
        substrate = { modulus = 30000, width = 100, thickness = 200 }
        reinforcement = { modulus = 240000, width = 100, thickness = 5 }
        law = { type = 'bilinear', peak_stress = 4, peak_slip = 0.06, final_slip = 0.6 }
        [[reference]]
        quantity = 'force'\nload = 5000\norigin = 'mid-span'
        constants = { C = '1/12e7 + 1/6e8 + 100^2/2e12', w = 'sqrt(100*C*4/0.06)', c = '100/2e12/C*load/2' }
        value = 'c*(1000 - x - (200*cosh(w*x) + sinh(w*(800 - x))/w)/cosh(w*800))'";
    verdict(&format!("{case}\nfrom = 0"), 0);
    assert_mentions(
        verdict(case, 1)["hint"].as_str().unwrap(),
        &["would agree", "from = 0 and to = 800"],
    );
}

#[test]
fn fields_are_written_at_the_states_that_are_asked_for() {
    let desk = desk(
        "[solver]\nprofiles_at = ['peak', { slip = 0.2 }, { debonded_length = 100 }, { load = 7000, after = 'peak' }, { slip = 9 }]",
    );
    for method in ["exact", "finite-difference"] {
        let (out, err) = desk.run(
            &format!("run case.toml --out out --set solver.method={method}"),
            0,
        );
        assert_mentions(
            &(out + &err),
            &["solver.profiles_at.5", "does not reach a slip of 9 mm"],
        );
        let (curve, profiles) = (desk.curve("out/curve.csv"), desk.read("out/profiles.csv"));
        let load_where = |column: usize, value: f64| {
            let row = curve
                .iter()
                .rposition(|row| (row[column] / value - 1.0).abs() < 1e-6)
                .unwrap();
            assert!(
                profiles.contains(&format!("\n{row},")),
                "{method} at {value}"
            );
            (Value::from(curve[row][0]), curve[row][4])
        };
        near(&load_where(4, 100.0).0, 15_137.6, 1e-4);
        assert!(load_where(0, 7000.0).1 > 200.0);
        // √(2 p EA Γ), with the area Γ = 0.93431 N/mm under the law up to that slip.
        near(&load_where(2, 0.2).0, 13_683.4, 1e-3);
        assert_mentions(
            &desk.read("out/profile-slip.svg"),
            &["At a slip of 0.2 mm", "At 7 kN after the peak"],
        );
    }
}

#[test]
fn a_loose_tolerance_does_not_let_every_curve_pass() {
    let summary = json(&desk("[solver]\ntolerance = 0.1"), "run case.toml", 0);
    let checks = summary["checks"].as_array().unwrap();
    assert!(
        checks.len() > 5
            && checks
                .iter()
                .all(|check| check["tolerance"].as_f64() < Some(0.25))
    );
}
