//! `shearlag run`, `new`, `schema` and `completions`, used as a user would.

mod evidence;
mod headline;
mod own_solutions;
mod papers;
mod planted_slips;
mod promises;
mod released;
mod yielding;
mod yielding_inputs;

use std::fs;

use crate::desk::{BEAM, Desk, JOINT, PLATEAU, assert_mentions, listing, streams};
use approx::assert_relative_eq;
use serde_json::Value;

#[test]
fn the_files_agree_with_one_another_to_the_last_digit() {
    let desk = Desk::with(&[("a.toml", JOINT)]);
    let (out, err) = desk.run("run a.toml --out out --json", 0);
    assert_eq!((out, err), (desk.read("out/summary.json"), String::new()));
    let summary = desk.json("out/summary.json");
    assert_eq!(
        (&summary["format"], &summary["status"]),
        (&1.into(), &"complete".into())
    );
    assert_eq!(summary["failure_mode"], "debonding");
    assert_eq!(summary["snap_back"], true);
    assert_relative_eq!(
        summary["peak"]["load"].as_f64().unwrap(),
        PLATEAU,
        max_relative = 1e-4
    );
    for key in [
        "elastic_limit",
        "debonding_onset",
        "snap_through",
        "cells",
        "steps",
        "error_estimate",
        "checks",
        "warnings",
    ] {
        assert!(!summary[key].is_null(), "{key}");
    }

    let curve = desk.curve("out/curve.csv");
    let profiles = desk.csv(
        "out/profiles.csv",
        "state,load_N,x_mm,slip_mm,bond_stress_MPa,force_N,strain,plastic_strain",
    );
    assert!(
        profiles
            .iter()
            .all(|row| row[1] == curve[row[0] as usize][0])
    );
    for event in summary["events"].as_array().unwrap() {
        let state = event["state"].as_u64().unwrap() as usize;
        assert_eq!(
            ["load", "displacement", "slip"].map(|key| event[key].as_f64().unwrap()),
            curve[state][..3]
        );
        assert!(profiles.iter().any(|row| row[0] == state as f64), "{event}");
    }
    assert_eq!(
        desk.csv("out/law.csv", "slip_mm,stress_MPa"),
        [[0.0, 0.0], [0.05, 5.0], [0.25, 0.0]]
    );

    let record = desk.curve("out/test-record.csv");
    assert!(record.is_sorted_by(|a, b| a[1] <= b[1]));
    assert!(
        record
            .windows(2)
            .any(|pair| pair[0][1] == pair[1][1] && pair[0][0] - pair[1][0] > 0.5 * PLATEAU)
    );
    let jump = &summary["jumps"][0];
    let ends = ["from", "to"].map(|end| jump[end]["load"].as_f64().unwrap());
    assert!(
        record
            .windows(2)
            .any(|pair| [pair[0][0], pair[1][0]] == ends)
    );
    assert_mentions(
        &desk.read("out/curve.svg"),
        &["Load (kN)", "Displacement (mm)", "Unstable", "Jump", "Peak"],
    );
}

#[test]
fn the_summary_is_short_fits_the_terminal_and_writes_nothing() {
    let desk = Desk::with(&[("a.toml", JOINT), ("beam.toml", BEAM)]);
    for (case, width) in [("a", 40), ("a", 80), ("a", 120), ("beam", 60), ("beam", 78)] {
        let mut command = desk.command(&format!("run {case}.toml"));
        let (out, _) = streams(
            command.env("COLUMNS", width.to_string()).output().unwrap(),
            0,
        );
        assert!(
            out.lines().all(|line| line.chars().count() <= width),
            "{out}"
        );
        assert!(out.contains(|c| ('⠁'..='⣿').contains(&c)) && !out.contains('\x1b'));
        assert!(width < 80 || out.lines().count() <= 40, "{out}");
        assert_mentions(&out, &["Complete", "Load (kN)"]);
        assert_mentions(
            &out,
            if case == "a" {
                &["11.18 kN", "Snap-back"]
            } else {
                &["left", "Stresses", "Deflection"]
            },
        );
    }
    assert_mentions(&desk.run("run a.toml --verbose", 0).0, &["reversible"]);
    assert_eq!(listing(desk.0.path()), ["a.toml", "beam.toml"]);
}

#[test]
fn a_fibre_is_shown_in_its_own_units() {
    let fibre = "[joint]\nlength = 0.05\n[reinforcement]\nmodulus = 230000\ndiameter = 0.007\n\
        [law]\ntype = 'bilinear'\npeak_stress = 40\npeak_slip = 1e-4\nfinal_slip = 1e-3";
    let (out, _) = Desk::with(&[("a.toml", fibre)]).run("run a.toml", 0);
    assert_mentions(&out, &["Load (mN)", "Displacement (µm)"]);
}

#[test]
fn a_run_without_a_closed_form_says_so() {
    let case = format!("{JOINT}[[zone]]\nfrom = 300\nto = 330\nstress_factor = 0");
    let desk = Desk::with(&[("a.toml", &case)]);
    let (out, _) = desk.run("run a.toml --out out --verbose", 0);
    assert_mentions(
        &out.to_lowercase(),
        &["no closed form", "cells", "estimated error", "energy"],
    );
    assert_mentions(
        &desk.read("out/report.html"),
        &["No closed form", "300 to 330 mm: void"],
    );
    assert_eq!(desk.json("out/summary.json")["closed_form"], Value::Null);
}

#[test]
fn a_stopped_path_exits_with_1_and_is_still_written() {
    let case = format!("{JOINT}[history]\ncontrol = 'load'\ntargets = [20000]");
    let desk = Desk::with(&[("a.toml", &case)]);
    let (out, err) = desk.run("run a.toml --out out", 1);
    let summary = desk.json("out/summary.json");
    assert_eq!(summary["status"], "stopped");
    assert_mentions(&err, &[summary["reason"].as_str().unwrap()]);
    for text in [out, desk.read("out/report.html")] {
        assert!(
            text.contains("STOPPED") && !text.contains("Complete"),
            "{text}"
        );
    }
    assert!(desk.curve("out/curve.csv").len() > 2);
}

#[test]
fn overrides_reach_the_case() {
    let desk = Desk::with(&[("a.toml", JOINT)]);
    desk.run(
        "run --set reinforcement.width=100 a.toml --set law.peak_stress=20 --out out",
        0,
    );
    // The plateau grows with the width, and with the root of the fracture energy.
    let peak = desk.json("out/summary.json")["peak"]["load"]
        .as_f64()
        .unwrap();
    assert_relative_eq!(peak, 4.0 * PLATEAU, max_relative = 1e-4);
}

#[test]
fn several_cases_get_a_subfolder_each_and_a_comparison() {
    let desk = Desk::with(&[("x/a.toml", JOINT), ("y/a.toml", BEAM)]);
    let (out, _) = desk.run("run x/a.toml y/a.toml --out out --json", 0);
    assert_eq!(
        listing(&desk.path("out")),
        ["a", "a-2", "comparison.svg", "report.html", "summary.json"]
    );
    let each = ["out/a/summary.json", "out/a-2/summary.json"].map(|name| desk.json(name));
    assert_eq!(serde_json::from_str::<Vec<Value>>(&out).unwrap(), each);
    assert_eq!(
        (&each[0]["case"], &each[1]["debonding_end"]),
        (&"x/a.toml".into(), &"left".into())
    );
    assert_mentions(&desk.read("out/report.html"), &["href=\"a-2/report.html\""]);
}

#[test]
fn a_new_case_runs_as_it_is() {
    let desk = Desk::with(&[]);
    fs::write(desk.path("case.toml"), desk.run("new", 0).0).unwrap();
    assert_mentions(&desk.run("run case.toml", 0).0, &["Complete"]);
    assert_mentions(&desk.run("new cfrp-shet", 2).1, &["cfrp-sheet"]);
}

#[test]
fn the_schema_and_completions_name_the_keys_and_options() {
    let desk = Desk::with(&[]);
    let schema: Value = serde_json::from_str(&desk.run("schema", 0).0).unwrap();
    assert!(schema["properties"]["reinforcement"].is_object());
    assert_mentions(&desk.run("completions zsh", 0).0, &["--out", "cfrp-sheet"]);
}

#[test]
fn a_load_that_only_rises_is_not_passed_off_as_a_strength() {
    let desk = Desk::with(&[("a.toml", JOINT), ("beam.toml", BEAM)]);
    let (out, _) = streams(
        desk.command("run a.toml --set joint.anchor=fixed --set joint.length=50")
            .env("COLUMNS", "70")
            .output()
            .unwrap(),
        0,
    );
    assert_mentions(
        &out,
        &[
            "no peak",
            "debonding, starting at",
            "no strength: the anchor",
        ],
    );
    desk.run("run beam.toml --out out", 0);
    assert_mentions(
        &desk.read("out/report.html"),
        &["no strength: the beam", "first part"],
    );
}

#[test]
fn the_state_under_a_mismatch_alone_is_shown() {
    let desk = Desk::with(&[("a.toml", JOINT)]);
    let (out, _) = desk.run(
        "run a.toml --set reinforcement.mismatch_strain=5e-4 --out out",
        0,
    );
    // A long elastic joint slips by strain × sqrt(E t / k) = 5e-4 × 20 mm.
    assert_mentions(
        &out,
        &["mismatch strain 0.0005", "Mismatch alone 0 kN 0.01 mm"],
    );
    assert_mentions(&desk.read("out/profile-slip.svg"), &["Mismatch alone"]);
    let (out, _) = desk.run("run a.toml --set reinforcement.mismatch_strain=0.02", 0);
    assert_mentions(&out, &["alone debonds it", "Debonding by mismatch 0 N"]);
    assert!(
        !out.contains("Load (N)"),
        "there is no path to draw:\n{out}"
    );
}

#[test]
fn the_law_is_shown_as_it_was_understood() {
    let (joint, _) = JOINT.split_once("type =").unwrap();
    let formula = format!(
        "{joint}type = 'formula'\nstress = 'a*s*(1-s)'\nconstants = {{ a = 12 }}\nfinal_slip = 1"
    );
    let table = format!("{joint}type = 'table'\nfile = 'lab.csv'");
    let lab = "slip [µm];tau [MPa]\n50;5\n250;0\n";
    let desk = Desk::with(&[("f.toml", &formula), ("t.toml", &table), ("lab.csv", lab)]);
    let (out, _) = desk.run("run f.toml t.toml --out out --verbose", 0);
    // The parabola peaks at a/4 and encloses a/6; the triangle encloses 5 × 0.25 / 2.
    assert_mentions(
        &out,
        &[
            "3 MPa at 0.5 mm, fracture energy 2 N/mm",
            "lab.csv",
            "in µm",
            "0.625 N/mm",
        ],
    );
    assert_mentions(&desk.read("out/f/report.html"), &["a*s*(1-s)", "a = 12"]);
    assert_eq!(
        desk.json("out/f/summary.json")["law"]["parameters"]["a"],
        12.0
    );
}

#[test]
fn a_coarse_mesh_gives_its_error_and_a_useless_one_fails() {
    let desk = Desk::with(&[("a.toml", JOINT)]);
    let mut command = desk.command("run a.toml --set joint.length=30 --set solver.cells=8");
    let out = command.env("COLUMNS", "70").output().unwrap();
    let (out, _) = streams(out, 0);
    assert_mentions(&out, &["The estimated error,", "is above the tolerance."]);
    let (_, errors) = desk.run("run a.toml --set solver.cells=4", 1);
    assert_mentions(&errors, &["failed"]);
    let (out, _) = desk.run(
        "run a.toml --set solver.cells=4 --set joint.anchor=fixed",
        1,
    );
    assert_mentions(&out, &["FAILED fixed mesh"]);
}

#[test]
fn warnings_about_the_input_come_once_and_before_solving() {
    let desk = Desk::with(&[("a.toml", JOINT)]);
    let soft = "run a.toml --set reinforcement.modulus=230";
    let (_, errors) = desk.run(&format!("{soft} --set joint.length=5"), 0);
    assert_eq!(errors.matches("230 GPa").count(), 1, "{errors}");
    // Only solving finds that the exact method does not apply.
    let inexact = "--set solver.method=exact --set law.unloading=damage";
    let (_, errors) = desk.run(&format!("{soft} {inexact}"), 2);
    assert!(errors.starts_with("warning:"), "{errors}");
}
