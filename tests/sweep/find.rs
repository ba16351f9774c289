//! `shearlag find`. Under a constant bond stress a short joint carries τ p L, and a long one b √(2 G E t).

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use shearlag::case::Document;
use shearlag::study::{Monitor, StudyError};

use super::*;

/// It carries 250 N for each mm of bond, up to 10 kN at 40 mm.
const DUGDALE: &str = "
[joint]
length = 100
[reinforcement]
modulus = 200000
width = 50
thickness = 0.2
[law]
type = 'dugdale'
peak_stress = 5
fracture_energy = 0.5
[find]
key = 'joint.length'
capacity = '5 kN'
";

fn find(desk: &Desk, sets: &str, code: i32) -> Value {
    let sets: String = sets
        .split_whitespace()
        .map(|set| format!(" --set {set}"))
        .collect();
    serde_json::from_str(&desk.run(&format!("find case.toml --json{sets}"), code).0).unwrap()
}

#[test]
fn any_key_is_found_from_the_side_that_reaches_the_target() {
    let desk = desk_with(DUGDALE, "");
    for (sets, value, limit) in [
        ("", 20.0, "least"),
        ("find.capacity=9999", 39.996, "least"),
        ("find.key=law.fracture_energy", 0.125, "least"),
        (
            "find.key=reinforcement.count find.capacity=35000",
            4.0,
            "least",
        ),
        // A development length is f A / (τ p).
        (
            "find.reach=rupture reinforcement.strength=600",
            24.0,
            "least",
        ),
        (
            "find.reach=yield reinforcement.yield_stress=400",
            16.0,
            "least",
        ),
        (
            "find.reach=yield reinforcement.yield_stress=400 reinforcement.hardening_modulus=2000",
            16.0,
            "least",
        ),
        // A sheet ruptures first while f t < √(2 G E t).
        (
            "find.reach=rupture reinforcement.strength=800 find.key=reinforcement.thickness find.between=[0.1,1]",
            0.3125,
            "greatest",
        ),
    ] {
        let found = find(&desk, sets, 0);
        assert_relative_eq!(found["value"].as_f64().unwrap(), value, max_relative = 1e-3);
        assert_eq!(
            [&found["status"], &found["limit"]],
            ["found", limit],
            "{sets}"
        );
    }
    let (out, _) = desk.run("find case.toml --out out --set find.capacity=5001", 0);
    assert_mentions(
        &out,
        &["Found joint.length must be at least 20.01 mm for a capacity of 5.001 kN."],
    );
    assert_eq!(
        listing(&desk.path("out")).join(" "),
        "find.csv find.json find.svg report.html"
    );
    let found = find(&desk, "find.between=[30,60]", 0);
    assert_eq!(found["value"], 30.0);
    assert_mentions(&found["doubts"].to_string(), &["end of the range"]);
}

#[test]
fn a_target_out_of_reach_gives_the_limit() {
    let desk = desk_with(DUGDALE, "between = [1, 200]");
    for (sets, most) in [
        ("find.capacity=11000", 10_000.0),
        ("find.between=[1,10]", 2500.0),
        ("find.reach=rupture reinforcement.strength=1100", 10_000.0),
    ] {
        let found = find(&desk, sets, 1);
        assert_eq!(
            (&found["status"], &found["value"]),
            (&json!("unreachable"), &Value::Null)
        );
        assert_relative_eq!(
            found["capacity"].as_f64().unwrap(),
            most,
            max_relative = 1e-3
        );
    }
    assert_mentions(
        &desk.run("find case.toml --set find.capacity=11000", 1).0,
        &["UNREACHABLE", "is 10 kN", "adds nothing"],
    );
    assert_mentions(
        &desk.run("find case.toml --set find.between=[1,10]", 1).0,
        &["still grows"],
    );
}

#[test]
fn scatter_and_series_give_characteristic_lengths() {
    // A twentieth of these stresses lie below 4.1 MPa, which 20 samples tell to one stratum of 0.1 MPa.
    let scatter = "[scatter]\nsamples = 20\nvary = { 'law.peak_stress' = { distribution = 'uniform', from = 4, to = 6 } }";
    // The logarithms have a standard deviation of ln 1.25, and EN 1990, Table D1, gives the factor 3.37.
    let series = "[specimens]\nseries = true\ndata = { stress = [4, 5, 6.25] }\ncolumns = { 'law.peak_stress' = 1 }";
    for (study, stress, tolerance) in [
        (scatter, 4.1, 0.1 / 4.1),
        (series, 5.0 / 1.25_f64.powf(3.372), 1e-3),
    ] {
        for (target, load) in [
            ("find.capacity=3000", 3000.0),
            ("find.reach=rupture reinforcement.strength=400", 4000.0),
        ] {
            let found = find(
                &desk_with(DUGDALE, study),
                &format!("{target} find.between=[11,35]"),
                0,
            );
            assert_relative_eq!(
                found["value"].as_f64().unwrap(),
                load / (50.0 * stress),
                max_relative = tolerance
            );
        }
    }
    let two = desk_with(DUGDALE, &series.replace(", 6.25", ""));
    assert_mentions(&two.run("find case.toml", 2).1, &["at least 3 specimens"]);
    assert_eq!(sweep(&two, "", 0)["scatter"]["characteristic"], Value::Null);
}

#[test]
fn a_wrong_search_is_refused() {
    let desk = desk_with(DUGDALE, "");
    for (set, words) in [
        ("find=", "add [find]"),
        ("find.key=joint.lenght", "did you mean `length`"),
        ("find.key=law.type", "is not a number"),
        (
            "find.key=law.stress_factor --set law.stress_factor=1-x/L",
            "must be a number if it is to vary",
        ),
        ("find.key=joint.free_length", "find.between: is missing"),
        ("find.capacity=", "or add `reach`"),
        ("find.reach=yield", "needs reinforcement.yield_stress"),
        ("find.between=[9,8]", "must lie below"),
        (
            "find.between=[-9,-8]",
            "holds no value that makes a valid case",
        ),
    ] {
        assert_mentions(
            &desk.run(&format!("find case.toml --set {set}"), 2).1,
            &[words],
        );
    }
}

#[test]
fn a_search_reports_its_runs_and_can_be_cancelled() {
    let (monitor, done) = (Monitor::default(), Arc::new(AtomicUsize::new(0)));
    let (own, seen) = (monitor.clone(), Arc::clone(&done));
    let monitor = monitor.on_progress(move |progress| {
        if seen.fetch_max(progress.done, Ordering::Relaxed) == 2 {
            own.cancel();
        }
    });
    let result = shearlag::study::find(&Document::from_toml(DUGDALE, "", &[]).unwrap(), &monitor);
    assert!(matches!(result, Err(StudyError::Cancelled)));
    assert_eq!(done.load(Ordering::Relaxed), 3);
}
