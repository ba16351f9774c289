//! What the program promises of files and standard streams.

use std::fs;

use serde_json::Value;

use crate::desk::{BEAM, Desk, JOINT, assert_mentions, listing, streams};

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
fn an_input_is_never_overwritten() {
    let desk = Desk::with(&[("out/curve.csv", JOINT)]);
    for out in ["out", "new/../out", "out/."] {
        let (_, err) = desk.run(&format!("run out/curve.csv --out {out}"), 2);
        assert_mentions(&err, &["would overwrite the input"]);
    }
    assert_eq!(desk.read("out/curve.csv"), JOINT);
    assert_eq!(
        [listing(desk.0.path()), listing(&desk.path("out"))],
        [["out"], ["curve.csv"]]
    );
}

#[test]
fn results_of_an_earlier_command_are_named_and_kept() {
    let desk = Desk::with(&[("a.toml", JOINT), ("b.toml", JOINT), ("c.toml", JOINT)]);
    let warning = |cases: &str| {
        desk.run(
            &format!("run {cases} --out out --set solver.method=exact"),
            0,
        )
        .1
        .replace(std::path::MAIN_SEPARATOR, "/")
    };
    assert_eq!(warning("a.toml b.toml") + &warning("b.toml a.toml"), "");
    assert_mentions(&warning("a.toml c.toml"), &["earlier command, such as b/;"]);
    assert_mentions(&warning("a.toml"), &["a/, b/, c/, comparison.svg"]);
    assert_mentions(&warning("a.toml b.toml c.toml"), &["such as profiles.csv;"]);
}

#[test]
fn a_pattern_that_the_shell_leaves_is_expanded() {
    let names = ["[1]/b.toml", "[1]/a.toml", "[1]/.a.toml", "[1]/a.txt"];
    let desk = Desk::with(&names.map(|name| (name, JOINT)));
    desk.run("run [1]/*.toml --out out --set solver.method=exact", 0);
    let mut folders = listing(&desk.path("out"));
    folders.retain(|name| desk.path("out").join(name).is_dir());
    assert_eq!(folders, ["a", "b"]);
    assert_mentions(&desk.run("run ?.toml", 2).1, &["no file matches ?.toml"]);
}

#[cfg(unix)]
#[test]
fn a_write_that_fails_half_way_replaces_nothing() {
    let desk = Desk::with(&[("a.toml", JOINT), ("out/curve.csv", "old")]);
    // curve.csv fits within this limit on a file's size, and profiles.csv does not.
    let limited = "trap '' XFSZ; ulimit -f 128; exec \"$0\" run a.toml --out out";
    let mut command = std::process::Command::new("sh");
    command.args(["-c", limited, env!("CARGO_BIN_EXE_shearlag")]);
    let (_, err) = streams(command.current_dir(desk.0.path()).output().unwrap(), 2);
    assert_mentions(&err, &["cannot write out/profiles.csv"]);
    assert_eq!(listing(&desk.path("out")), ["curve.csv"]);
    assert_eq!(desk.read("out/curve.csv"), "old");
}

#[test]
fn an_unverified_law_is_announced() {
    let desk = Desk::with(&[]);
    fs::write(desk.path("a.toml"), desk.run("new lu-2005", 0).0).unwrap();
    assert_mentions(&desk.run("run a.toml", 0).1, &["warning:", "unverified"]);
}
