//! Bad cases: exit code 2, a message that leads to the fault, and nothing written.

use std::fs::File;

use crate::desk::{BEAM, Desk, JOINT, assert_mentions};

#[track_caller]
pub fn assert_refused(desk: &Desk, arguments: &str, phrases: &[&str]) {
    let (out, error) = desk.run(&format!("run {arguments} --json --out out"), 2);
    assert_mentions(&error, phrases);
    assert!(out.is_empty() && !desk.path("out").exists());
}

#[test]
fn an_error_shows_the_line_and_says_what_is_allowed() {
    let length = "length = 400";
    #[rustfmt::skip]
    let faults: [(_, _, _, &[&str]); 18] = [
        (JOINT, length, "lenght = 400", &["a.toml:3", "lenght = 400", "did you mean `length`", "free_length"]),
        (JOINT, length, "", &["joint.length: is missing", "a.toml:2"]),
        (JOINT, length, "length = nan", &["a.toml:3", "finite"]),
        (JOINT, length, "length = inf", &["a.toml:3", "finite"]),
        (JOINT, length, "length = 0", &["a.toml:3", "above zero"]),
        (JOINT, length, "length = '-4 in'", &["a.toml:3", "above zero"]),
        (JOINT, length, "length = '4 kN'", &["a.toml:3", "unit of a force, but a length is needed"]),
        (JOINT, length, "length = 4 in", &["a.toml:3", "in quotes: \"4 in\""]),
        (JOINT, length, "length = 400,5", &["a.toml:3", "decimal point"]),
        (JOINT, length, "length = 4\nlength = 5", &["a.toml:4", "duplicate"]),
        (JOINT, length, "length = 4\nmodulus = 5", &["a.toml:4", "belongs in [reinforcement]"]),
        (JOINT, "modulus", "E", &["a.toml:5", "did you mean `modulus`"]),
        (JOINT, "width = 50", "width = 50\ndiameter = 8", &["a.toml:7", "contradicts width"]),
        (JOINT, "bilinear", "bi-linear", &["a.toml:9", "did you mean `bilinear`", "dugdale"]),
        (JOINT, "= 0.25", "= 0.25\nfracture_energy = 1", &["a.toml:13", "contradicts final_slip"]),
        (JOINT, "= 0.25", "= 0.25\nresidual_stress = 1", &["a.toml:13", "belongs to trilinear"]),
        (JOINT, "= 0.25", "= 0.01", &["a.toml:12", "at least peak_slip"]),
        (BEAM, "plate = [500, 1900]", "plate_length = 2100", &["a.toml:4", "longer than the span"]),
    ];
    for (case, right, wrong, phrases) in faults {
        let desk = Desk::with(&[("a.toml", &case.replace(right, wrong))]);
        assert_refused(&desk, "a.toml", phrases);
    }
}

#[test]
fn a_bad_override_or_a_missing_file_is_named() {
    let desk = Desk::with(&[("case.toml", JOINT), ("law.csv", "1,1")]);
    assert_refused(
        &desk,
        "cas.toml",
        &["no such file", "did you mean `case.toml`"],
    );
    #[rustfmt::skip]
    let faults: [(_, &[&str]); 7] = [
        ("joint.length", &["key=value"]),
        ("joint.lenth=3", &["joint.lenth=3", "did you mean `length`"]),
        ("beam.span=3", &["either a joint or a beam"]),
        ("law={type='table',points=[[1,0],[2,0]]}", &["no stress at any slip"]),
        ("law={type='table',file='lwa.csv'}", &["no such file", "did you mean `law.csv`"]),
        ("law={type='formula',stress='2*x',final_slip=1}", &["law.stress", "`x`"]),
        ("law.type=model-code-2010", &["concrete.compressive_strength: is missing"]),
    ];
    for (assignment, phrases) in faults {
        assert_refused(&desk, &format!("case.toml --set {assignment}"), phrases);
    }
}

#[test]
fn each_limit_is_named() {
    let rows = "1,1\n".repeat(5_000_001);
    let desk = Desk::with(&[("a.toml", JOINT), ("long.csv", &rows)]);
    for (name, size) in [("big.toml", 17_000_000), ("big.csv", 270_000_000)] {
        File::create(desk.path(name))
            .unwrap()
            .set_len(size)
            .unwrap();
    }
    assert_refused(&desk, "big.toml", &["limit of 16 MB"]);
    let table = |file| format!("law={{type='table',file='{file}'}}");
    let formula = |text| format!("law={{type='formula',final_slip=1,stress='{text}'}}");
    for (assignment, limit) in [
        (table("big.csv"), "limit of 256 MB"),
        (table("long.csv"), "limit of 5 million rows"),
        (
            "solver.cells=1000001".to_owned(),
            "limit of 1 million cells",
        ),
        (formula("s+".repeat(5000) + "s"), "10,000 characters"),
        (
            formula(format!("{}s{}", "(".repeat(65), ")".repeat(65))),
            "64 levels",
        ),
    ] {
        assert_refused(&desk, &format!("a.toml --set {assignment}"), &[limit]);
    }
}
