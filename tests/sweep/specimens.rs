//! `[specimens]`.

use serde_json::{Value, json};

use super::papers::shipped;
use super::refusals::assert_refused;
use super::{assert_close, column, numbers, sweep};
use crate::desk::{Desk, JOINT, PLATEAU, assert_mentions};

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
    // The tests are 0.6, 2, 1.1 and 1.5 plateaus, and the predictions 1, 2, 1 and 1.
    let found = ["correlation", "root_mean_squared_error_N"].map(|name| statistic(&printed, name));
    assert_close(
        &found,
        &[0.7 / (1.06_f64 * 0.75).sqrt(), 0.105_f64.sqrt() * PLATEAU],
        1e-3,
    );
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

#[test]
fn formulas_and_where_work_on_named_columns() {
    let case = "reinforcement.modulus = 200000\nlaw = { type = 'dugdale', peak_stress = 10, final_slip = 50 }\n";
    let table = r#"
        columns = { reinforcement.diameter = 'd', ratio = 'L/d', mode = 'Mode' }
        measured_stress = ['first', 'second']
        scale.measured = 0.5
        where = "mode != 'split' and joint.length < 100"
        formulas.joint.length = 'ratio * reinforcement.diameter'"#;
    let tests = "d [cm],L/d,Mode,first,second\n1,5,pull,16,20\n1,5,Split,9,9\n2,5,pull,9,9\n2,,pull,9,9\n2,3,pull,24,24";
    let printed = sweep(&desk_with(case, table, tests), "", 0);
    let rows = &printed["rows"];
    assert_eq!(numbers(rows, "joint.length"), [50.0, 60.0]);
    // So short a bond carries its peak stress all over, so the ratio is that of the stresses.
    assert_close(&numbers(rows, "ratio"), &[0.9, 1.2], 1e-4);
    assert_eq!(numbers(rows, "specimens.ratio"), [5.0, 3.0]);
    assert_mentions(
        &printed["notes"].to_string(),
        &["keeps 2 of 5 rows", "the 1 that lack"],
    );
}

#[test]
fn a_row_keeps_the_models_that_have_their_inputs() {
    let case = "
        joint.length = 100
        reinforcement = { modulus = 210000, thickness = 1 }
        substrate = { modulus = 30000, thickness = 200 }
        concrete.compressive_strength = 35
        law.type = 'lu-2005'
    ";
    let table = "columns = { reinforcement.width = 'b', substrate.width = 'bc', concrete.tensile_strength = 'ft' }";
    let desk = desk_with(
        case,
        table,
        "b,bc,ft\n100,200,n/a\n100,,2.7\n100,200,2.7\n10,200,2.7\n",
    );
    let printed = sweep(&desk, "", 0);
    let rows = &printed["rows"];
    let statuses = json!(["partial", "partial", "complete", "complete"]);
    assert_eq!(column(rows, "status"), statuses);
    let loads = |row: usize| {
        ["chen_teng_2001_load_N", "van_gemert_1980_load_N"].map(|name| rows[row][name].as_f64())
    };
    // Chen and Teng need the block's width, and Van Gemert's 0.5 b L f_ctm the tensile strength.
    assert!(loads(2)[0].is_some());
    assert_eq!(loads(0), [loads(2)[0], None]);
    assert_eq!(loads(1), [None, Some(13_500.0)]);
    // Only the narrow strip is outside the range of widths, but the constant is doubtful for both.
    let reasons = printed["out_of_range"].as_array().unwrap().iter();
    let reasons = reasons.filter(|reason| reason["model"] == "holzenkaempfer-1994");
    let counts: Vec<_> = reasons.map(|reason| &reason["count"]).collect();
    assert_eq!(counts, [2, 1]);
}
