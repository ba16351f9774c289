//! `[specimens]`.

use serde_json::{Value, json};

use super::desk::{Desk, JOINT, PLATEAU, assert_mentions};
use super::papers::shipped;
use super::refusals::assert_refused;
use super::{assert_close, column, numbers, sweep};

fn desk_with(case: &str, table: &str, tests: &str) -> Desk {
    let case = format!("{case}[specimens]\nfile = 'tests.csv'\n{table}");
    Desk::with(&[("case.toml", &case), ("tests.csv", tests)])
}

fn statistic(printed: &Value, name: &str) -> f64 {
    assert_eq!(printed["statistics"][0]["model"], "solver");
    printed["statistics"][0][name].as_f64().unwrap()
}

#[test]
fn dantino_tests_against_their_law() {
    let printed = shipped("dantino-table-1", &[]);
    // Five bundles of 1029.1717 N, by independent exact integration; the statistics by the closed form.
    assert_close(
        &numbers(&printed["rows"], "peak_load_N")[..1],
        &[5.0 * 1_029.171_7],
        1e-4,
    );
    let found = ["count", "mean", "coefficient_of_variation"].map(|name| statistic(&printed, name));
    assert_close(&found[..2], &[25.0, 0.928], 6e-4);
    assert_close(&found[2..], &[0.095], 6e-3);
}

#[test]
fn statistics_leave_out_rows_that_have_no_ratio() {
    // Synthetic loads: 0.6, 1, 1.1 and 1.5 times the plateau, which grows with the width.
    let load = |times: f64| format!("{}", times * PLATEAU / 1000.0).replace('.', ",");
    let tests = format!(
        "Test;b (cm);Pu\n=A;5;{}\nB;10;{}\nC;5;{}\nD;5;{}\nE;5;\nF;;9\n",
        load(0.6),
        load(2.0),
        load(1.1),
        load(1.5)
    );
    let table = "columns.reinforcement.width = 'b'\nmeasured = 'Pu'\nname = 1";
    let desk = desk_with(JOINT, table, &tests);
    let printed = sweep(&desk, "--set specimens.units.measured=kN --out out", 1);
    let found = ["count", "mean", "median", "demerit_points"].map(|name| statistic(&printed, name));
    // A quarter each is dangerous (5 points) and conservative (1 point): Oller's Table 3.7.
    assert_close(&found, &[4.0, 1.05, 1.05, 150.0], 1e-4);
    let rows = &printed["rows"];
    assert_eq!(
        column(rows, "specimen"),
        json!(["=A", "B", "C", "D", "E", "F"])
    );
    assert_eq!(
        (&rows[4]["status"], &rows[4]["ratio"]),
        (&json!("complete"), &Value::Null)
    );
    assert_eq!(rows[5]["reason"], "reinforcement.width: its cell is empty");
    assert_mentions(&printed["warnings"].to_string(), &["leave out 2 specimens"]);
    assert!(desk.read("out/sweep.csv").contains(",'=A,"));
    assert!(
        desk.read("out/test-prediction.svg")
            .contains("Measured load (kN)")
    );

    let (_, err) = desk.run("sweep case.toml", 1);
    assert_mentions(&err, &["times the predicted ones", "kN"]);
}

#[test]
fn every_model_that_applies_stands_beside_the_solver() {
    let case = "
        reinforcement = { modulus = 210000, width = 100, thickness = 1 }
        substrate = { modulus = 30000, width = 200, thickness = 200 }
        concrete = { characteristic_strength = 27, tensile_strength = 2.7 }
        law = { type = 'bilinear', peak_stress = 5, peak_slip = 0.05, final_slip = 0.25 }
    ";
    let table = "columns = { 'joint.length' = 'L', 'concrete.compressive_strength' = 'fc' }";
    let desk = desk_with(case, table, "L,fc\n100,\n100,35\n600,35\n");
    let printed = sweep(&desk, "", 0);
    assert_eq!(printed["statistics"].as_array().unwrap().len(), 13);
    let rows = &printed["rows"];
    // 0.5 b L f_ctm; and Chen and Teng's formula, by hand.
    assert_close(
        &numbers(rows, "van_gemert_1980_load_N"),
        &[13_500., 13_500., 81_000.],
        1e-12,
    );
    let chen = |row: usize| rows[row]["chen_teng_2001_load_N"].as_f64();
    assert_eq!(chen(0), None);
    assert_close(
        &[1, 2].map(|row| chen(row).unwrap()),
        &[35_240.0, 47_590.0],
        2e-4,
    );
}

#[test]
fn a_wrong_table_names_its_fault() {
    #[rustfmt::skip]
    let faults: &[(&str, &str, &[&str])] = &[
        ("", "L\n1\n", &["specimens.columns", "missing"]),
        ("columns = { 'joint.lenght' = 'L' }", "L\n1\n", &["did you mean `length`"]),
        ("columns = { 'joint.length' = 'Lb' }", "L,P\n1,2\n", &["no column is named `Lb`"]),
        ("columns = { 'joint.length' = 'L' }", "L,P\n1,2\nx,3\n4,5\n", &["row 3"]),
        ("columns = { 'law.points' = 'L' }", "L,P\n1,2\n", &["one column"]),
        ("measured = 'P'", "L,P\n1,2\n1,-2\n", &["row 3", "above zero"]),
        ("measured = 'P'\nunits.measured = 'mm'", "L,P\n1,2\n", &["units.measured"]),
        ("measured = 'P'\nunits.mesured = 'kN'", "L,P\n1,2\n", &["did you mean `measured`"]),
    ];
    for (table, tests, phrases) in faults {
        assert_refused(&desk_with(JOINT, table, tests), "", phrases);
    }
}
