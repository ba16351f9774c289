//! The checks of `run`, and `shearlag formulas` and `validate`.

use std::collections::BTreeSet;

use approx::assert_relative_eq;
use serde_json::Value;
use shearlag::closed_form::bond_strength::MODELS;

use crate::desk::{Desk, JOINT, PLATEAU, assert_mentions, listing};

fn json(desk: &Desk, arguments: &str) -> Value {
    serde_json::from_str(&desk.run(arguments, 0).0).unwrap()
}

fn models(list: &Value) -> BTreeSet<&str> {
    let items = list.as_array().unwrap().iter();
    items.map(|item| item["model"].as_str().unwrap()).collect()
}

#[test]
fn the_validation_suite_passes_in_any_folder_and_covers_every_model() {
    let desk = Desk::with(&[]);
    let (out, err) = desk.run("validate --out out", 0);
    assert_mentions(&out, &["CFRP sheet, 50 mm", "Passed All"]);
    assert_eq!(err, "");
    assert_eq!(
        listing(&desk.path("out")),
        [
            "convergence.svg",
            "report.html",
            "tests.svg",
            "validation.json"
        ]
    );
    let found = desk.json("out/validation.json");
    for check in found["checks"].as_array().unwrap() {
        assert!(check["relative_error"].as_f64().unwrap() <= check["tolerance"].as_f64().unwrap());
        assert!(
            check["source"]
                .as_str()
                .is_some_and(|source| !source.is_empty())
        );
    }
    assert_eq!(found["measurements"].as_array().unwrap().len(), 25);

    let validated = models(&found["checks"]);
    assert!(MODELS.iter().all(|model| validated.contains(model.title)));
    for example in [
        "cfrp-sheet",
        "pbo-bundle",
        "exponential",
        "lu-2005",
        "plated-beam",
    ] {
        let desk = Desk::with(&[("a.toml", &desk.run(&format!("new {example}"), 0).0)]);
        let formulas = json(&desk, "formulas a.toml --json");
        for group in ["closed_forms", "estimates", "laws"] {
            let unvalidated = &models(&formulas[group]) - &validated;
            assert!(unvalidated.is_empty(), "{example}: {unvalidated:?}");
        }
    }
}

#[test]
fn a_run_keeps_checks_and_estimates_apart() {
    let desk = Desk::with(&[("a.toml", JOINT)]);
    let summary = json(&desk, "run a.toml --json");
    let [checks, estimates] = ["checks", "estimates"].map(|key| models(&summary[key]));
    assert!(checks.contains("exact solution") && checks.contains("energy balance"));
    assert!(estimates.contains("Mirzaei 2021 finite fracture mechanics"));
    assert!(checks.is_disjoint(&estimates));
    let (out, _) = desk.run("run a.toml --set joint.far_load_ratio=0.5 --verbose", 0);
    assert_mentions(&out, &["no closed form", "energy balance"]);
}

#[test]
fn formulas_give_sources_flags_and_the_inputs_that_unlock_more() {
    let desk = Desk::with(&[("a.toml", JOINT)]);
    let found = json(&desk, "formulas a.toml --json");
    let peak = &found["closed_forms"][0];
    assert_eq!(peak["quantity"], "peak load");
    assert_relative_eq!(
        peak["value"].as_f64().unwrap(),
        PLATEAU,
        max_relative = 1e-7
    );
    assert!(!models(&found["estimates"]).contains("Van Gemert 1980"));

    let (out, _) = desk.run("formulas a.toml", 0);
    let phrases = [
        "eq. 21",
        "unverified",
        "out of range",
        "CML 4L",
        "concrete.tensile_strength Van Gemert",
    ];
    assert_mentions(&out, &phrases);
    let found = json(
        &desk,
        "formulas a.toml --json --set concrete.tensile_strength=3",
    );
    assert!(models(&found["estimates"]).contains("Van Gemert 1980"));

    let (out, _) = desk.run("formulas a.toml --set joint.far_load_ratio=0.5", 0);
    assert_mentions(&out, &["No closed form covers a far_load_ratio"]);
    let (out, _) = desk.run("formulas a.toml --set reinforcement.strength=1", 0);
    assert_mentions(&out, &["ruptures first"]);
    desk.run("formulas a.toml --set joint.length=0", 2);
}
