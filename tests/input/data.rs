//! Laws read from files.

use std::fs;

use approx::assert_relative_eq;

use super::refusals::assert_refused;
use super::{encodings, peak, summary};
use crate::desk::{Desk, JOINT, PLATEAU, assert_mentions};

/// The joint, with its law in a file beside the case and not in the working folder.
fn desk(table: &str) -> Desk {
    let (joint, _) = JOINT.split_once("type").unwrap();
    let case = format!("{joint}type = 'table'\nfile = 'law.dat'");
    Desk::with(&[("in/a.toml", &case), ("in/law.dat", table)])
}

#[test]
fn files_as_people_save_them_give_the_result_of_the_clean_one() {
    let desk = desk("slip,stress\n0,0\n0.05,5\n0.25,0\n");
    let clean = peak(&summary(&desk, "in/a.toml"));
    assert_relative_eq!(clean, PLATEAU, max_relative = 1e-4);
    let preamble = "Machine;Z050\nRate;0,5;mm/min\n".repeat(20);
    let export =
        format!("{preamble}Time;TAU;Slip\ns;N/mm²;µm\n0;0;0\n1;5,0;50\n\n# pause\n2;0;250\n");
    let others = [
        "0 0\n  0.05   5\n0.25 0".into(),
        "slip（ｃｍ）,stress【㎪】\n0.005,5000\n0.025,0".into(),
        "slip,stress\n（㎛）,（kPa）\n50,5000\n250,0".into(),
        "Test 3\nslip [µm]\ttau (N/mm²)\n\u{a0}50\u{a0}\t5\n250\t0".into(),
        include_bytes!("synthetic-law.xlsx").to_vec(),
    ];
    for bytes in encodings(&export).into_iter().chain(others) {
        fs::write(desk.path("in/law.dat"), bytes).unwrap();
        assert_eq!(peak(&summary(&desk, "in/a.toml")), clean);
    }
}

#[test]
fn the_summary_states_what_was_understood() {
    let (out, _) =
        desk("load,tau [kPa],slip [µm]\n1,5000,50\n2,1000,250").run("run in/a.toml --verbose", 0);
    assert_mentions(
        &out,
        &[
            "slip from column 3 (`slip [µm]`) in µm",
            "stress from column 2 (`tau [kPa]`) in kPa",
            // 0.05 × 5 / 2 + 0.2 × (5 + 1) / 2
            "2 points, peak stress 5 MPa, fracture energy 0.725 N/mm",
            "1 MPa, holds for ever",
        ],
    );
}

#[test]
fn the_key_that_a_refusal_names_settles_it() {
    #[rustfmt::skip]
    let doubts = [
        ("1,0.05,5\n2,0.25,0", "cannot tell which column", "law.columns", "[2,3]"),
        ("slip,steel stress\n0.05,5\n0.25,0", "cannot tell which column", "law.columns", "[1,2]"),
        ("slip [µm];tau\n50;5,000\n250;0", "5.000 or 5000", "law.decimal", ","),
        ("slip [?m],tau\n50,5\n250,0", "unknown unit", "law.units", "['um','MPa']"),
        ("slip [mm] x1000,tau\n50,5\n250,0", "unknown unit", "law.units", "['um','MPa']"),
        ("s,tau\n0.05,5\n0.25,0\nMaximum,5", "row 4", "law.rows", "[2,3]"),
        ("s,tau\n0.05,5\n0.04,4\n0.25,0", "row 3: the slip runs backwards", "law.clean", "true"),
        ("s,tau\n0.05,5\n0.25,-0.1", "row 3: the stress -0.1 MPa is below zero", "law.clean", "true"),
    ];
    for (table, cause, key, value) in doubts {
        let desk = desk(table);
        assert_refused(&desk, "in/a.toml", &["law.dat", cause, key]);
        let settled = summary(&desk, &format!("in/a.toml --set {key}={value}"));
        assert_relative_eq!(peak(&settled), PLATEAU, max_relative = 1e-4);
    }
}

#[test]
fn cleaning_drops_the_fewest_points_and_reports_them() {
    let noisy = desk("s,tau\n-0.001,0\n9,1\n0.02,3\n0.05,5\n0.25,-0.02");
    let (out, _) = noisy.run("run in/a.toml --set law.clean=true --out out --verbose", 0);
    assert_mentions(
        &out,
        &["dropped 2 points", "(row 2, row 3)", "-0.02 MPa (row 6)"],
    );
    assert_eq!(
        noisy.csv("out/law.csv", "slip_mm,stress_MPa"),
        [[0.0, 0.0], [0.02, 3.0], [0.05, 5.0], [0.25, 0.0]]
    );

    let inverted = desk("s,tau\n0,0.01\n0.05,-5\n0.25,0.01");
    assert_refused(
        &inverted,
        "in/a.toml --set law.clean=true",
        &["row 3", "cannot mend"],
    );
}

/// The verdict of a run, on one line.
fn first_line(desk: &Desk, more: &str) -> String {
    let out = desk.run(format!("run in/a.toml {more}").trim_end(), 0).0;
    let words = out.split("\n\n").nth(1).unwrap().split_whitespace();
    words.collect::<Vec<_>>().join(" ")
}

/// The joint's own law at every hundredth of a millimetre between two slips, times a factor.
fn rows(hundredths: std::ops::RangeInclusive<i32>, factor: f64) -> String {
    let row = |step: i32| {
        let slip = f64::from(step) / 100.0;
        let stress = (100.0 * slip).min(6.25 - 25.0 * slip).max(0.0);
        format!("{slip},{}\n", factor * stress)
    };
    hundredths.map(row).collect()
}

#[test]
fn a_guess_that_matters_is_in_the_first_line_until_its_key_settles_it() {
    let whole = rows(0..=30, 1.0);
    let reloading: String = (0..60)
        .map(|at| format!("{},1\n", 0.03 + 2e-3 * f64::from(at)))
        .collect();
    #[rustfmt::skip]
    let guesses = [
        (format!("Units: µm\n\ns,tau\n{whole}"), "", "law.units", "['mm','MPa']"),
        (format!("s,force\n{whole}"), "--set law.columns=[1,2]", "law.units", "['mm','MPa']"),
        (format!("slip 5 cm gauge,tau\n{whole}"), "", "law.units", "['mm','MPa']"),
        ("s,tau\n0.05,5000\n0.25,0".to_owned(), "", "law.units", "['mm','kPa']"),
        (format!("s,tau\n{}", rows(0..=20, 1.0)), "", "law.final_slip", "0.2"),
        (format!("s,tau\n{whole}Test 2\n{}", rows(0..=30, 1.0)), "--set law.clean=true", "law.rows", "[2,32]"),
        (format!("s,tau\n{}{reloading}{}", rows(0..=15, 1.0), rows(16..=30, 1.0)), "--set law.clean=true", "law.rows", "[2,17]"),
    ];
    for (table, more, key, value) in guesses {
        let desk = desk(&table);
        assert_mentions(&first_line(&desk, more), &[", but ", key]);
        let settled = first_line(&desk, &format!("--set {key}={value} {more}"));
        assert!(!settled.contains(key), "{settled}");
    }
    assert!(!first_line(&desk(&whole), "").contains("but"));
}

#[test]
fn noise_about_zero_makes_no_friction() {
    let mut rng = fastrand::Rng::with_seed(1);
    let row = |at: i32| format!("{},{}\n", f64::from(at) / 100.0, 0.4 * (rng.f64() - 0.5));
    let tail: String = (26..300).map(row).collect();
    let found = summary(
        &desk(&(rows(0..=25, 1.0) + &tail)),
        "in/a.toml --set law.clean=true",
    );
    // Raised to zero, this noise would add 0.05 MPa over most of the bond, or 8 % of the load.
    assert_relative_eq!(peak(&found), PLATEAU, max_relative = 0.005);
}
