//! Sweeps as library calls, and the promises that the command makes about its results.

use std::fs;
use std::process::Stdio;

use serde_json::json;
use shearlag::Results;
use shearlag::case::Document;
use shearlag::study::{self, Column, Level, Monitor, Status, StudyError};

use super::{assert_close, desk_with};
use crate::desk::{Desk, JOINT, PLATEAU, listing};

const LENGTHS: &str = "[sweep]\n'joint.length' = [400, -5]";

#[test]
fn the_library_gives_the_runs_and_the_files_of_the_command() {
    let desk = desk_with(JOINT, LENGTHS);
    desk.run("sweep case.toml --out command", 1);
    let case = Document::load(desk.path("case.toml"), &[]).unwrap();
    let result = study::sweep(&case, &Monitor::default()).unwrap();
    let [long, negative] = result.runs() else {
        panic!("not two runs");
    };
    assert_eq!(result.keys(), ["joint.length"]);
    assert_eq!(long.inputs, [Some(Level::Number(400.0))]);
    assert_close(&[long.capacity.unwrap()], &[PLATEAU], 1e-4);
    assert_eq!(
        (negative.status, result.is_sound()),
        (Status::Failed, false)
    );
    assert_eq!(result.summary()["failed"], 1);
    let (_, length) = result.effective_lengths().next().unwrap();
    assert_close(&[length.load], &[0.97 * PLATEAU], 1e-4);

    let table = result.table();
    let column = |name: &str| &table.iter().find(|column| column.0 == name).unwrap().1;
    assert_eq!(column("joint.length"), &Column::Numbers(vec![400.0, -5.0]));
    let modes = vec![Some("debonding".to_owned()), None];
    assert_eq!(column("failure_mode"), &Column::Texts(modes));

    result.save(desk.path("library")).unwrap();
    let files = listing(&desk.path("command"));
    assert_eq!(listing(&desk.path("library")), files);
    // The summary holds the case's path, which is spelt otherwise here.
    for name in files.iter().filter(|name| *name != "sweep.json") {
        assert!(
            desk.read(&format!("library/{name}")) == desk.read(&format!("command/{name}")),
            "{name}"
        );
    }
}

#[test]
fn a_case_and_its_data_may_be_in_memory() {
    let case = json!({
        "title": null,
        "reinforcement": { "modulus": "not a number", "width": 50, "thickness": 0.2 },
        "law": { "type": "table", "data": [[0, 0], [50, 5], [200, 0]], "scale": [1e-3, 1] },
        "specimens": {
            "data": { "L [cm]": [40, 50, 60], "P [kN]": [11, null, 13] },
            "columns": { "joint.length": "L" },
        },
    });
    let refusal = Document::from_value(&case, ".", &[]).unwrap_err();
    assert_eq!(refusal.key(), Some("reinforcement.modulus"));
    let overrides = ["reinforcement.modulus=200 GPa".to_owned()];
    let mut case = Document::from_value(&case, ".", &overrides).unwrap();
    case.set_value("specimens.measured", &"P").unwrap();
    let result = study::sweep(&case, &Monitor::default()).unwrap();
    // Each joint carries b √(2 G E t) = 10 kN.
    let statistics = result.statistics("solver").unwrap();
    assert_close(
        &[statistics.count as f64, statistics.mean],
        &[2.0, 1.2],
        1e-4,
    );
}

#[test]
fn a_monitor_follows_a_sweep_and_cancels_it() {
    let study = "[sweep]\n'joint.length' = { from = 20, to = 30, count = 10000000 }";
    let case = Document::from_toml(&format!("{JOINT}{study}"), ".", &[]).unwrap();
    let handle = Monitor::default();
    let monitor = handle.clone().on_progress(move |progress| {
        if progress.done == 3 && progress.total == Some(10_000_000) {
            handle.cancel();
        }
    });
    let result = study::sweep(&case, &monitor);
    assert!(matches!(result, Err(StudyError::Cancelled)));
}

#[test]
fn a_closed_pipe_keeps_the_exit_code() {
    // The rows fill the buffer long before the last run, which alone may fail.
    for (last, code) in [(1, 0), (0, 1)] {
        let study = format!("[sweep]\n'joint.length' = {{ from = 60, to = {last}, step = 1 }}");
        let desk = desk_with(JOINT, &study);
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = desk.command("sweep case.toml --json");
        let status = command.stdout(writer).stderr(Stdio::null()).status();
        assert_eq!(status.unwrap().code(), Some(code));
    }
}

#[test]
fn commands_work_where_no_thread_can_start() {
    let desk = Desk::with(&[(
        "case.toml",
        &format!("{JOINT}[sweep]\n'joint.length' = [400]"),
    )]);
    for arguments in ["sweep case.toml --jobs 4", "run case.toml case.toml"] {
        // No system has room for a stack of this size.
        let output = desk
            .command(arguments)
            .env("RUST_MIN_STACK", (1_u64 << 60).to_string())
            .output();
        let (out, _) = crate::desk::streams(output.unwrap(), 0);
        assert!(out.contains("11.18 kN"), "{out}");
    }
}

#[cfg(unix)]
#[test]
fn a_rerun_keeps_the_permissions_of_files() {
    use std::os::unix::fs::PermissionsExt;
    let desk = desk_with(JOINT, LENGTHS);
    desk.run("sweep case.toml --out out", 1);
    let modes = [("out/sweep.csv", 0o600), ("out/report.html", 0o664)];
    for (name, mode) in modes {
        fs::set_permissions(desk.path(name), fs::Permissions::from_mode(mode)).unwrap();
    }
    desk.run("sweep case.toml --out out", 1);
    for (name, mode) in modes {
        assert_eq!(
            fs::metadata(desk.path(name)).unwrap().permissions().mode() & 0o777,
            mode
        );
    }
}

fn names(results: &Results, file: &str) -> Column {
    let table = results.table(file).unwrap().unwrap();
    table.into_iter().find(|it| it.0 == "specimen").unwrap().1
}

#[test]
fn stored_results_keep_the_names_of_specimens() {
    for given in [["007", "1e3"], ["-20C", "'=A"]] {
        let case = format!("{JOINT}[specimens]\nfile = 'tests.csv'\nmeasured = 'load'\nname = 1");
        let tests = format!("name,load\n{},9000\n{},9500\n", given[0], given[1]);
        let desk = Desk::with(&[("case.toml", &case), ("tests.csv", &tests)]);
        let case = Document::load(desk.path("case.toml"), &[]).unwrap();
        let results = Results::from(study::sweep(&case, &Monitor::default()).unwrap());
        let copy = Results::restore(&results.store().unwrap()).unwrap();
        let given = given.map(|name| Some(name.to_owned()));
        assert_eq!(names(&copy, "sweep.csv"), Column::Texts(given.into()));
    }
}

#[test]
fn results_that_were_stored_as_text_alone_still_open() {
    let (table, summary) = ("specimen,ratio\n007,1.5\n'-20C,\n", "{\n  \"runs\": 2\n}\n");
    let stored = json!([{
        "summary": { "runs": 2 }, "text": "", "verdict": "Complete.", "html": "", "warnings": [],
        "failures": [], "plots": {}, "files": [["sweep.csv", table], ["sweep.json", summary]], "folder": "",
    }, []]);
    let results = Results::restore(&stored.to_string()).unwrap();
    let given = ["007", "-20C"].map(|name| Some(name.to_owned()));
    assert_eq!(names(&results, "sweep.csv"), Column::Texts(given.into()));
    let earlier = r#"{ "files": ["peak.svg", "mine.csv"] }"#;
    let desk = Desk::with(&[("sweep.json", earlier), ("peak.svg", ""), ("mine.csv", "")]);
    results.save(desk.path("")).unwrap();
    assert_eq!(
        listing(&desk.path("")),
        ["mine.csv", "sweep.csv", "sweep.json"]
    );
    assert_eq!(
        [desk.read("sweep.csv"), desk.read("sweep.json")],
        [table, summary]
    );
}
