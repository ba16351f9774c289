//! `shearlag run`, `new`, `schema` and `completions`, used as a user would.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use approx::assert_relative_eq;
use serde_json::Value;

/// Long enough to reach the plateau sqrt(2 G E t) b, and to snap back.
const JOINT: &str = "
[joint]
length = 400
[reinforcement]
modulus = 200000
width = 50
thickness = 0.2
[law]
type = 'bilinear'
peak_stress = 5
peak_slip = 0.05
final_slip = 0.25
";
/// sqrt(2 × 0.625 × 200000 × 0.2) × 50, by the energy balance of a long joint.
const PLATEAU: f64 = 11_180.339_887;

const BEAM: &str = "
[beam]
span = 2000
plate = [500, 1900]
loading = 'three-point'
[reinforcement]
modulus = 165000
width = 100
thickness = 1.2
[substrate]
modulus = 30000
width = 150
thickness = 250
[law]
type = 'bilinear'
peak_stress = 5
peak_slip = 0.05
final_slip = 0.25
";

/// A folder to work in.
struct Desk(tempfile::TempDir);

impl Desk {
    fn with(files: &[(&str, &str)]) -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        for (name, text) in files {
            fs::create_dir_all(desk.path(name).parent().unwrap()).unwrap();
            fs::write(desk.path(name), text).unwrap();
        }
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_shearlag"));
        command
            .current_dir(self.0.path())
            .args(arguments.split(' '))
            .env_remove("COLUMNS");
        command
    }

    /// Standard output and standard error of a command that must exit with `code`.
    fn run(&self, arguments: &str, code: i32) -> (String, String) {
        streams(self.command(arguments).output().unwrap(), code)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn json(&self, name: &str) -> Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    fn csv(&self, name: &str, header: &str) -> Vec<Vec<f64>> {
        let text = self.read(name);
        assert_eq!(text.lines().next(), Some(header));
        let row = |line: &str| line.split(',').map(|cell| cell.parse().unwrap()).collect();
        text.lines().skip(1).map(row).collect()
    }

    fn curve(&self, name: &str) -> Vec<Vec<f64>> {
        self.csv(
            name,
            "load_N,displacement_mm,slip_mm,far_slip_mm,debonded_length_mm",
        )
    }
}

fn streams(output: Output, code: i32) -> (String, String) {
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert_eq!(output.status.code(), Some(code), "{out}{err}");
    (out, err)
}

fn listing(folder: &Path) -> Vec<String> {
    let name =
        |entry: std::io::Result<fs::DirEntry>| entry.unwrap().file_name().into_string().unwrap();
    let mut names: Vec<String> = fs::read_dir(folder).unwrap().map(name).collect();
    names.sort();
    names
}

fn assert_mentions(text: &str, phrases: &[&str]) {
    let flowing = text.split_whitespace().collect::<Vec<_>>().join(" ");
    for phrase in phrases {
        assert!(flowing.contains(phrase), "no {phrase:?} in:\n{text}");
    }
}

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
        "state,load_N,x_mm,slip_mm,bond_stress_MPa,force_N,strain",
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
        assert_mentions(&out, &["Complete", "Load (kN)", "reversible"]);
        assert_mentions(
            &out,
            if case == "a" {
                &["11.18 kN", "Snap-back"]
            } else {
                &["left", "Stresses", "Deflection"]
            },
        );
    }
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
    let (out, _) = desk.run("run a.toml --out out", 0);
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
fn bad_input_in_any_case_touches_nothing() {
    let bad = JOINT.replace("length = 400", "length = -4");
    let desk = Desk::with(&[("a.toml", JOINT), ("bad.toml", &bad)]);
    let (out, err) = desk.run("run a.toml bad.toml missing.toml --out out --json", 2);
    assert_mentions(&err, &["bad.toml", "length", "missing.toml"]);
    assert!(out.is_empty() && !err.contains("error: error"), "{err}");
    assert_mentions(
        &desk.run("run a.toml --out bad.toml/out", 2).1,
        &["is not a folder"],
    );
    assert_eq!(listing(desk.0.path()), ["a.toml", "bad.toml"]);
}

#[test]
fn a_second_run_replaces_the_files_with_ordinary_ones() {
    let desk = Desk::with(&[
        ("a.toml", JOINT),
        ("beam.toml", BEAM),
        ("out/mine.txt", "mine"),
    ]);
    desk.run("run a.toml --out out", 0);
    let names = listing(&desk.path("out"));
    desk.run("run beam.toml --out out", 0);
    assert_eq!(listing(&desk.path("out")), names);
    assert_eq!(desk.json("out/summary.json")["case"], "beam.toml");
    let permissions = |name: &str| {
        fs::metadata(desk.path("out").join(name))
            .unwrap()
            .permissions()
    };
    assert!(
        names
            .iter()
            .all(|name| permissions(name) == permissions("mine.txt"))
    );
}

#[test]
fn users_text_stays_text() {
    let case = format!("title = \"</script><img src=x> \\u001b[2J\\u009b\\u0007 & co\"{JOINT}");
    let desk = Desk::with(&[("a.toml", &case), ("b.toml", JOINT)]);
    for (arguments, code) in [
        ("run a.toml b.toml --out out", 0),
        ("run a.toml --json", 0),
        ("run \x1b[2J\u{9b}.toml", 2),
        ("run a.toml --\x07\u{9b}", 2),
        ("new \x07", 2),
    ] {
        let (out, err) = desk.run(arguments, code);
        assert!(
            !(out + &err).contains(|c: char| c.is_control() && c != '\n'),
            "{arguments:?}"
        );
    }
    for name in ["out/a/report.html", "out/report.html", "out/comparison.svg"] {
        let text = desk.read(name);
        assert!(text.contains("&lt;/script&gt;&lt;img src=x&gt;"), "{name}");
        assert!(
            !text.contains("<img") && !text.contains(['\x1b', '\x07']),
            "{name}"
        );
    }
    assert_eq!(
        desk.json("out/a/summary.json")["title"],
        "</script><img src=x> \x1b[2J\u{9b}\x07 & co"
    );
}

#[test]
fn warnings_go_to_standard_error() {
    let desk = Desk::with(&[("a.toml", &JOINT.replace("200000", "200"))]);
    let output = desk
        .command("run a.toml --json --set joint.length=10")
        .output()
        .unwrap();
    let (out, err) = streams(output, 0);
    let summary: Value = serde_json::from_str(&out).unwrap();
    assert_mentions(
        &err,
        &["warning:", summary["warnings"][0].as_str().unwrap()],
    );
}

#[test]
fn a_closed_pipe_is_not_an_error() {
    let desk = Desk::with(&[("a.toml", JOINT)]);
    for arguments in [
        "run a.toml --out out",
        "new",
        "schema",
        "completions bash",
        "--help",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        assert_eq!(
            streams(desk.command(arguments).stdout(writer).output().unwrap(), 0).1,
            ""
        );
    }
    assert!(desk.path("out/summary.json").exists());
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
