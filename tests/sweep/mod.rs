//! `shearlag sweep`, used as a user would.

mod find;
mod library;
mod papers;
mod refusals;
mod scatter;
mod specimens;

use std::fs;
use std::process::Stdio;
use std::time::{Duration, Instant};

use crate::desk::{Desk, JOINT, PLATEAU, assert_mentions, listing};
use approx::assert_relative_eq;
use serde_json::{Value, json};

/// Martinelli's sheet, law A of his section 4.
const SHEET: &str = "
[reinforcement]
modulus = 240000
width = 50
thickness = 0.167
[law]
type = 'bilinear'
peak_stress = 6.93
peak_slip = 0.05
final_slip = 0.33
";

fn desk_with(case: &str, study: &str) -> Desk {
    Desk::with(&[("case.toml", &format!("{case}{study}"))])
}

/// What `--json` prints for the desk's case.
fn sweep(desk: &Desk, options: &str, code: i32) -> Value {
    let arguments = format!("sweep case.toml --json {options}");
    serde_json::from_str(&desk.run(arguments.trim_end(), code).0).unwrap()
}

fn column(rows: &Value, name: &str) -> Value {
    let cell = |row: &Value| row.get(name).unwrap_or_else(|| panic!("no {name}")).clone();
    rows.as_array().unwrap().iter().map(cell).collect()
}

fn numbers(rows: &Value, name: &str) -> Vec<f64> {
    serde_json::from_value(column(rows, name)).unwrap()
}

#[track_caller]
fn assert_close(found: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(found.len(), expected.len());
    assert_relative_eq!(found, expected, max_relative = tolerance);
}

#[test]
fn rows_and_files_are_the_same_for_any_number_of_jobs() {
    let desk = desk_with(
        SHEET,
        "[sweep]\n'joint.length' = ['5 cm', 190]\nlaw.peak_stress = [6.93, 4, 8]",
    );
    let (out, err) = desk.run("sweep case.toml --out one --jobs 1", 0);
    assert_mentions(&out, &["6 runs", "15.14 kN", "Effective length", "97 %"]);
    assert_eq!(err, "", "progress belongs on a terminal");
    let printed = sweep(&desk, "--out five --jobs 5", 0);
    let files = listing(&desk.path("one"));
    assert_eq!(
        files.join(" "),
        "curves.csv curves.svg effective-length.csv effective-length.svg map-stability.svg \
         map.svg peak.svg report.html sweep.csv sweep.json"
    );
    for name in files {
        assert!(desk.read(&format!("one/{name}")) == desk.read(&format!("five/{name}")));
    }

    let rows = &printed["rows"];
    assert_eq!(
        numbers(rows, "joint.length"),
        [50., 50., 50., 190., 190., 190.]
    );
    assert_eq!(
        numbers(rows, "law.peak_stress"),
        [6.93, 4., 8., 6.93, 4., 8.]
    );
    let peaks = numbers(rows, "peak_load_N");
    // By independent exact integration.
    assert_close(&[peaks[0], peaks[3]], &[13_396.437, 15_137.615], 1e-4);
    let table = desk.read("one/sweep.csv");
    assert!(table.starts_with("joint.length,law.peak_stress,status,peak_load_N,"));
    let peak = |line: &str| line.split(',').nth(3).unwrap().parse().unwrap();
    assert_eq!(table.lines().skip(1).map(peak).collect::<Vec<f64>>(), peaks);
}

#[test]
fn ranges_hold_the_values_that_were_meant() {
    let desk = desk_with(
        JOINT,
        "[solver]\nmethod = 'exact'\n[sweep]\n'law.final_slip' = [1]",
    );
    for (range, values) in [
        ("{from=0.1,to=0.4,count=4}", &[0.1, 0.2, 0.3, 0.4][..]),
        ("{from='100µm',to=0.3,step=0.1}", &[0.1, 0.2, 0.3]),
        ("{from=1,to=0.3,step=0.25}", &[1.0, 0.75, 0.5]),
        ("{from=0.1,to='1cm',count=3,scale='log'}", &[0.1, 1.0, 10.0]),
    ] {
        let printed = sweep(&desk, &format!("--set sweep.law.final_slip={range}"), 0);
        assert_eq!(numbers(&printed["rows"], "law.final_slip"), values);
    }
}

#[test]
fn a_run_that_fails_is_a_row_with_its_reason() {
    let desk = desk_with(JOINT, "[sweep]\n'joint.length' = [-5, 400, 0]");
    let (_, err) = desk.run("sweep case.toml --out out", 1);
    assert_mentions(&err, &["joint.length = -5 mm", "1 more run"]);
    let printed = sweep(&desk, "", 1);
    let rows = &printed["rows"];
    assert_eq!(
        column(rows, "status"),
        json!(["failed", "complete", "failed"])
    );
    assert_eq!(
        (&printed["status"], &printed["failed"]),
        (&json!("incomplete"), &json!(2))
    );
    assert!(rows[0]["peak_load_N"].is_null() && rows[1]["reason"].is_null());
    assert_mentions(rows[0]["reason"].as_str().unwrap(), &["joint.length", "-5"]);
    assert_relative_eq!(
        rows[1]["peak_load_N"].as_f64().unwrap(),
        PLATEAU,
        max_relative = 1e-4
    );
    let table = desk.read("out/sweep.csv");
    let records = csv::Reader::from_reader(table.as_bytes()).into_records();
    assert_eq!(records.map(Result::unwrap).count(), 3);
}

#[test]
fn every_peak_is_checked_unasked() {
    let desk = desk_with(
        SHEET,
        "[joint]\nlength = 190\n[sweep]\n'solver.cells' = [4, 200]",
    );
    let rows = &sweep(&desk, "", 1)["rows"];
    assert_eq!(rows[0]["status"], "doubtful");
    assert_eq!(rows[1]["status"], "complete");
    assert_eq!(rows[1]["checks_passed"], 1);
}

#[test]
fn one_good_run_among_many_is_found() {
    // Only a length of 1 mm and a width of 1 mm are above zero, and that run lies off every axis.
    let study = "[sweep]
        'joint.length' = { from = -39, to = 1, count = 41 }
        'reinforcement.width' = { from = 1, to = -39, count = 41 }";
    assert_eq!(sweep(&desk_with(JOINT, study), "", 1)["complete"], 1);
}

#[test]
fn variants_change_keys_together_and_their_names_stay_text() {
    let desk = desk_with(
        JOINT,
        "[sweep.variants]
         '=wide, \"<b>\"' = { reinforcement.width = 100, 'law.peak_stress' = 20 }
         plain = {}
         rigid = { law = { final_slip = 0.125, type = 'dugdale' } }",
    );
    let printed = sweep(&desk, "--out out", 0);
    // The plateau is b sqrt(2 G E t).
    let peaks = numbers(&printed["rows"], "peak_load_N");
    assert_close(&peaks, &[4.0 * PLATEAU, PLATEAU, PLATEAU], 1e-4);
    assert!(printed["effective_length"].is_null());
    assert!(
        desk.read("out/sweep.csv")
            .contains("\n\"'=wide, \"\"<b>\"\"\",complete,")
    );
    assert!(
        desk.read("out/report.html")
            .contains("&quot;&lt;b&gt;&quot;")
    );
}

#[test]
fn the_effective_length_does_not_depend_on_the_swept_lengths() {
    // An elastic-brittle joint carries tanh(wL) of its limit, with w² = k/(E t).
    let case = JOINT
        .replace("bilinear", "elastic-brittle")
        .replace("peak_slip = 0.05", "");
    let expected = 0.97_f64.atanh() / (20.0_f64 / 40_000.0).sqrt();
    let desk = desk_with(&case, "[sweep]\n'joint.length' = [5, 10]");
    // A far load of a millionth changes nothing, but takes the solver in place of the exact solution.
    for options in ["", "--set joint.far_load_ratio=1e-6"] {
        let values = &sweep(&desk, options, 0)["effective_length"]["values"];
        assert_close(&numbers(values, "effective_length_mm"), &[expected], 1e-3);
        assert_close(&numbers(values, "long_joint_load_N"), &[PLATEAU], 1e-4);
    }
    let plastic = &sweep(
        &desk,
        "--set law.type=elastic-plastic --set law.peak_slip=0.1",
        0,
    );
    let none = &plastic["effective_length"]["values"][0];
    assert!(none["effective_length_mm"].is_null());
    assert_mentions(none["reason"].as_str().unwrap(), &["does not soften"]);
}

#[test]
fn a_killed_sweep_leaves_whole_rows_marked_as_partial() {
    let study = "[sweep]\n'joint.length' = { from = 20, to = 30, count = 10000000 }";
    let desk = desk_with(JOINT, study);
    fs::create_dir(desk.path("out")).unwrap();
    fs::write(desk.path("out/sweep.csv"), "earlier").unwrap();
    let mut command = desk.command("sweep case.toml --out out --jobs 2");
    let mut child = command.stdout(Stdio::null()).spawn().unwrap();
    let partial = || fs::read_to_string(desk.path("out/sweep.partial.csv")).unwrap_or_default();
    let start = Instant::now();
    while partial().lines().count() < 4 && start.elapsed() < Duration::from_secs(60) {
        std::thread::sleep(Duration::from_millis(10));
    }
    let second = desk
        .command("sweep case.toml --out out --set sweep.joint.length=[9]")
        .output();
    child.kill().unwrap();
    child.wait().unwrap();

    assert_mentions(
        &crate::desk::streams(second.unwrap(), 2).1,
        &["another sweep is writing it"],
    );
    assert_eq!(
        listing(&desk.path("out")),
        ["sweep.csv", "sweep.partial.csv"]
    );
    assert_eq!(desk.read("out/sweep.csv"), "earlier");
    let text = partial();
    assert!(text.ends_with('\n') && text.lines().count() >= 4);
    for (index, line) in text.lines().skip(1).enumerate() {
        let (length, rest) = line.split_once(',').unwrap();
        assert_close(
            &[length.parse().unwrap()],
            &[20.0 + index as f64 * 1e-6],
            1e-9,
        );
        assert!(rest.starts_with("complete,"));
    }
}

#[test]
fn a_new_sweep_removes_the_plots_of_the_last_one_and_nothing_else() {
    let desk = desk_with(JOINT, "[sweep]\n'joint.length' = [20, 30]");
    fs::write(desk.path("map.svg"), "mine").unwrap();
    desk.run("sweep case.toml --out .", 0);
    assert!(desk.path("effective-length.csv").exists());
    desk.run(
        "sweep case.toml --out . --set sweep= --set sweep.law.peak_stress=[4,5]",
        0,
    );
    assert!(!desk.path("effective-length.csv").exists());
    assert_eq!(desk.read("map.svg"), "mine");
}
