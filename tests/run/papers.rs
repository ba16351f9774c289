//! The papers' models from the command line: their curves, the exact beam, and laws from measurements.

use std::path::Path;

use approx::assert_relative_eq;
use serde_json::Value;
use shearlag::analysis::{Formulas, formulas, stages, trace};
use shearlag::case::{Case, Method};
use shearlag::law::Law;
use shearlag::model::{Ending, EventKind};

use crate::desk::{Desk, JOINT, assert_mentions, listing};

const CASES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/cases");

fn shipped(name: &str, changes: &[&str]) -> Case {
    let changes: Vec<String> = changes.iter().map(|&change| change.into()).collect();
    Case::load(Path::new(CASES).join(name), &changes).unwrap()
}

fn desk_with(name: &str) -> Desk {
    let text = std::fs::read_to_string(Path::new(CASES).join(name)).unwrap();
    Desk::with(&[("a.toml", &text)])
}

/// The rows of a CSV file whose first cell ends in `model`.
fn rows_of(desk: &Desk, file: &str, model: &str) -> Vec<Vec<String>> {
    let text = desk.read(file);
    let rows = text
        .lines()
        .map(|line| line.split(',').map(str::to_owned).collect::<Vec<_>>());
    rows.filter(|row| row[0].ends_with(model)).collect()
}

fn numbers(rows: &[Vec<String>], column: usize) -> Vec<f64> {
    rows.iter()
        .map(|row| row[column].parse().unwrap())
        .collect()
}

fn highest(values: Vec<f64>) -> f64 {
    values.into_iter().fold(f64::NAN, f64::max)
}

fn words(rows: &[Vec<String>], column: usize) -> Vec<&str> {
    let mut words: Vec<&str> = rows.iter().map(|row| row[column].as_str()).collect();
    words.dedup();
    words
}

fn value(found: &Formulas, model: &str, quantity: &str) -> f64 {
    let mut all = found.closed_forms.iter().chain(&found.laws);
    let one = all.find(|one| one.model.contains(model) && one.quantity == quantity);
    one.and_then(|one| one.value)
        .unwrap_or_else(|| panic!("no {model}: {quantity} in {:?}", found.notes))
}

#[test]
fn mirzaeis_four_models_have_their_curves_and_fields() {
    let desk = desk_with("sweeps/mirzaei-fig-13.toml");
    let (out, _) = desk.run(
        "formulas a.toml --out out --set joint.length=330 --set law.residual_stress=0.06",
        0,
    );
    assert_mentions(&out, &["report.html"]);
    assert!(
        desk.read("out/curves.csv")
            .starts_with("model,stage,load_N,displacement_mm,slip_mm,")
    );
    // The first three by independent shooting; the last is eq. 46 with F = 5736.5 N and l_ch = 106.43 mm.
    for (model, peak, first_stage) in [
        ("elastic-brittle joint", 6415.069, "elastic"),
        ("Dugdale joint", 6894.434, "rigid-softening"),
        ("rigid-softening joint", 6864.656, "rigid-softening"),
        (
            "finite fracture mechanics",
            5736.5 + 4.2 * (330.0 - 106.43),
            "rigid",
        ),
    ] {
        let rows = rows_of(&desk, "out/curves.csv", model);
        assert_relative_eq!(highest(numbers(&rows, 2)), peak, max_relative = 2e-5);
        let stages = words(&rows, 1);
        assert_eq!(
            (stages[0], stages[stages.len() - 1]),
            (first_stage, "debonded")
        );
        // Friction alone is left: 70 mm × 330 mm × 0.06 MPa.
        assert_relative_eq!(
            numbers(&rows, 2)[rows.len() - 1],
            1386.0,
            max_relative = 1e-9
        );
    }
    let mut fields = rows_of(&desk, "out/fields.csv", "Dugdale joint");
    fields.retain(|row| row[1] == "peak");
    let (x, stress) = (numbers(&fields, 3), numbers(&fields, 5));
    let area: f64 = (1..x.len())
        .map(|k| 0.5 * (stress[k] + stress[k - 1]) * (x[k] - x[k - 1]))
        .sum();
    assert_relative_eq!(70.0 * area, 6894.434, max_relative = 1e-4);
}

#[test]
fn dantinos_eight_laws_have_their_curves_and_make_way_for_another_case() {
    let desk = desk_with("pbo-calibration.toml");
    desk.run("formulas a.toml --out out", 0);
    // σ* of Tables 3 and 5, on 0.46 mm².
    let ways = ["1", "2", "3", "4", "1L", "2L", "3L", "4L"];
    for (way, stress) in ways
        .into_iter()
        .zip([2237, 2345, 2217, 2156, 2188, 2216, 2216, 2170])
    {
        let rows = rows_of(&desk, "out/curves.csv", &format!("CML {way}"));
        assert_relative_eq!(
            highest(numbers(&rows, 2)) / 0.46,
            f64::from(stress),
            max_relative = 1e-3
        );
        assert_eq!(
            rows_of(&desk, "out/laws.csv", &format!("CML {way}")).len(),
            3
        );
    }
    assert!(desk.path("out/dantino-length-strain-onset.svg").exists());

    std::fs::copy(
        Path::new(CASES).join("plated-beam.toml"),
        desk.path("a.toml"),
    )
    .unwrap();
    desk.run("formulas a.toml --out out", 0);
    let mut listed: Vec<String> =
        serde_json::from_value(desk.json("out/formulas.json")["files"].take()).unwrap();
    listed.sort();
    assert_eq!(listing(&desk.path("out")), listed);
}

#[test]
fn cornettis_beams_have_their_curves() {
    let desk = desk_with("sweeps/cornetti-fig-14.toml");
    desk.run("formulas a.toml --out out", 0);
    // In the paper's terms, for λ = 10, ζ_r = 8, μ = 10 and ρ = 0.2.
    let curve = |model| {
        let rows = rows_of(&desk, "out/curves.csv", model);
        let loads = numbers(&rows, 2).into_iter().map(|load| load / 240e3);
        loads
            .zip(numbers(&rows, 3).into_iter().map(|v| v / 20.0))
            .collect::<Vec<_>>()
    };
    let coupling = 3.0 * 0.2 / 1.8;
    let bonded = 1.0 - coupling * (1.0 - 0.2_f64.powi(3)); // Eq. 10.
    let (lefm, bare, plastic) = (
        curve("fracture mechanics"),
        curve("bare beam"),
        curve("asymptote"),
    );
    assert_relative_eq!(lefm[1].0, 10_f64.sqrt() / 2.0, max_relative = 1e-9); // Eq. 48.
    assert_relative_eq!(lefm[1].1, bonded * lefm[1].0, max_relative = 1e-9);
    assert_relative_eq!(curve("equivalent beam")[1].1, bonded, max_relative = 1e-9);
    assert_relative_eq!(bare[1].1, bare[1].0, max_relative = 1e-9);
    for (load, deflection) in plastic {
        assert_relative_eq!(
            load - deflection,
            0.5 * coupling * 0.64 * 2.2,
            max_relative = 1e-9
        ); // Eq. D2.
    }
    // The peak, by independent shooting.
    assert!(
        curve("plated beam")
            .iter()
            .any(|at| (at.0 - 0.613_653).abs() < 1e-6)
    );
}

#[test]
fn the_exact_method_traces_cornettis_beam() {
    let desk = desk_with("sweeps/cornetti-fig-14.toml");
    let summary: Value =
        serde_json::from_str(&desk.run("run a.toml --json --set solver.method=exact", 0).0)
            .unwrap();
    // By independent shooting.
    assert_relative_eq!(
        summary["peak"]["load"].as_f64().unwrap(),
        147_276.78,
        max_relative = 1e-7
    );
    assert_eq!(
        (&summary["cells"], &summary["snap_back"]),
        (&0.into(), &true.into())
    );
    let (_, error) = desk.run(
        "run a.toml --set solver.method=exact --set beam.loading=uniform",
        2,
    );
    assert_mentions(&error, &["one force at mid-span"]);
    desk.run(
        "run a.toml --set solver.method=exact --set law.unloading=damage",
        2,
    );

    // The two methods share no solving code.
    for changes in [
        &["beam.theory=two-layer", "substrate.strength=10"][..],
        &["law.type=elastic-brittle"],
        &["law.type=elastic-plastic", "reinforcement.strength=600"],
        &["reinforcement.strength=150"],
        &["solver.max_load=100000"],
        &["solver.max_slip=1"],
        &["law.final_slip=2.4"],
    ] {
        let mut case = shipped("sweeps/cornetti-fig-14.toml", changes);
        let solved = trace(&case).unwrap();
        case.method = Method::Exact;
        let exact = trace(&case).unwrap();
        let verdict = |path: &shearlag::model::Response| {
            (
                path.ending.clone(),
                path.failure_mode,
                path.snap_back,
                path.snap_through,
                path.exceeded.len(),
            )
        };
        assert_eq!(verdict(&exact), verdict(&solved), "{changes:?}");
        let end = (exact.ending != Ending::Debonded).then_some(EventKind::End);
        for kind in [
            EventKind::ElasticLimit,
            EventKind::Peak,
            EventKind::DebondingOnset,
        ]
        .into_iter()
        .chain(end)
        {
            let [a, b] = [&exact, &solved].map(|path| path.event(kind).map_or(0.0, |at| at.load));
            assert!(
                (a - b).abs() <= 1e-3 * a,
                "{changes:?}, {kind:?}: {a} and {b}"
            );
        }
        for (a, b) in exact.exceeded.iter().zip(&solved.exceeded) {
            assert_relative_eq!(a.load, b.load, max_relative = 1e-3);
        }
    }
}

#[test]
fn a_run_names_its_stages_and_measures_its_softening_zone() {
    let desk = Desk::with(&[("a.toml", JOINT)]);
    for method in ["finite-difference", "exact"] {
        desk.run(
            &format!("run a.toml --out out --set solver.method={method}"),
            0,
        );
        let rows = &rows_of(&desk, "out/curve.csv", "")[1..];
        let long = [
            "elastic",
            "elastic-softening",
            "elastic-softening-debonded",
            "softening-debonded",
            "debonded",
        ];
        assert_eq!(words(rows, 5), long, "{method}");
        // Martinelli's eq. 20, with α = 0.05 and β = 0.025 per mm.
        let travelling = rows.iter().position(|row| row[5] == long[2]).unwrap();
        assert_relative_eq!(
            numbers(rows, 6)[travelling],
            2_f64.atan() / 0.025,
            max_relative = 1e-2
        );
    }
    let names = |name, changes| {
        let case = shipped(name, changes);
        let mut stages = stages(&case.problem, &trace(&case).unwrap().points);
        stages.dedup();
        stages
            .into_iter()
            .map(|stage| stage.name())
            .collect::<Vec<_>>()
    };
    assert_eq!(
        names("cfrp-sheet.toml", &["joint.length=50"]),
        ["elastic", "elastic-softening", "softening", "debonded"]
    );
    assert_eq!(
        names("cfrp-sheet.toml", &["law.type=elastic-brittle"]),
        ["elastic", "elastic-debonded", "debonded"]
    );
    assert_eq!(
        names("cfrp-sheet.toml", &["law.type=dugdale"])[..3],
        ["rigid", "rigid-softening", "rigid-softening-debonded"]
    );
    assert_eq!(names("zones.toml", &[]).last(), Some(&"debonded"));
}

#[test]
fn a_noisy_table_gives_the_trilinear_laws_of_the_law_beneath_it() {
    let mut case = shipped("pbo-bundle.toml", &[]);
    let truth = case.problem.law.clone();
    for seed in 0..6 {
        // Uniform noise of up to 5 % of the peak stress.
        let mut random = fastrand::Rng::with_seed(seed);
        let slips = (1..=600).map(|k| 0.004 * f64::from(k));
        let noisy = slips.map(|slip| {
            (
                slip,
                (truth.stress(slip) + 0.077 * (random.f64() - 0.5)).max(0.0),
            )
        });
        case.problem.law = Law::table(noisy).unwrap();
        let found = formulas(&case).unwrap();
        for way in ["1", "2", "3", "4", "1L", "2L", "3L", "4L"] {
            let model = format!("CML {way}");
            // By independent shooting, and by eqs 33 and 34.
            assert_relative_eq!(
                value(&found, &model, "peak load"),
                1029.17,
                max_relative = 0.01
            );
            assert_relative_eq!(
                value(&found, &model, "effective length"),
                224.0,
                max_relative = 0.03
            );
            assert_relative_eq!(
                value(&found, &model, "peak stress"),
                0.7743,
                max_relative = 0.03
            );
        }
    }
}

#[test]
fn strain_gauges_give_their_profile_and_its_law() {
    // The file is eq. 1 with these parameters, and noise of 1 % of α.
    let case = shipped("strain-gauges.toml", &[]);
    let found = formulas(&case).unwrap();
    for (name, truth) in [("ε_0", 0.0), ("α", 0.0075), ("y_0", 250.0), ("β", -29.0)] {
        assert_relative_eq!(
            value(&found, "strain profile", name),
            truth,
            max_relative = 0.04
        );
    }
    assert!(value(&found, "CML 1L", "peak load") > 0.0);
    // Under the law, the bond carries the strain that the profile has where friction begins.
    let fit = case.strain_fit.as_ref().unwrap();
    let onset = trace(&case)
        .unwrap()
        .event(EventKind::DebondingOnset)
        .unwrap();
    let [_, amplitude, gradient, centre, spread] = fit.profile.parameters();
    assert_relative_eq!(
        onset.load / 94_760.0,
        amplitude + gradient * (centre - 6.0 * spread),
        max_relative = 0.01
    );

    // Without noise, from the loaded end, and with an offset.
    let strain = |y: f64| 2e-4 + (0.008 + 0.6 / 94_760.0 * y) / (1.0 + ((200.0 - y) / 25.0).exp());
    let rows = (0..=10).map(|k| format!("{},{}\n", 40 * k, strain(400.0 - 40.0 * f64::from(k))));
    let desk = desk_with("strain-gauges.toml");
    std::fs::write(
        desk.path("synthetic-gauges.csv"),
        format!("x,strain\n{}", rows.collect::<String>()),
    )
    .unwrap();
    assert_mentions(
        &desk.run("formulas a.toml", 2).1,
        &["does not rise", "origin"],
    );
    let case = Case::load(
        desk.path("a.toml"),
        &["law.gauges.origin=loaded-end".into()],
    )
    .unwrap();
    let parameters = case.strain_fit.unwrap().profile.parameters();
    assert_relative_eq!(
        parameters[..],
        [2e-4, 0.008, 0.6 / 94_760.0, 200.0, -25.0][..],
        max_relative = 1e-6
    );
    let few = "formulas a.toml --set law.gauges.origin=loaded-end --set law.gauges.rows=[2,5]";
    assert_mentions(&desk.run(few, 2).1, &["five places"]);
}

#[test]
fn the_exact_beam_ends_where_the_solver_does() {
    // Nine tenths of this plate come off within the snap-back, so the path ends back at its tip's deflection.
    let text = "beam = { span = 1570, plate_length = 1250, theory = 'thin-plate' }
        substrate = { modulus = 25000, width = 150, thickness = 300 }
        reinforcement = { modulus = 170000, width = 90, thickness = 1.2 }
        law = { type = 'bilinear', peak_stress = 5, peak_slip = 0.04, final_slip = 0.2 }
        solver.method = 'exact'";
    let path = trace(&Case::from_toml(text, ".").unwrap()).unwrap();
    let [tip, end] = [EventKind::SnapBack, EventKind::End].map(|kind| path.event(kind).unwrap());
    assert!(end.debonded_length > 0.9 * 1250.0 && end.load < tip.load);
    assert_relative_eq!(end.displacement, tip.displacement, max_relative = 1e-8);
}

#[test]
fn a_transfer_length_by_strain_needs_a_bond_that_is_longer() {
    let flags = |length: &str| {
        let found = formulas(&shipped("pbo-bundle.toml", &[length])).unwrap();
        let all = found.closed_forms.into_iter().chain(found.laws);
        let lengths = all.filter(|it| it.quantity == "transfer length by strain");
        lengths
            .map(|it| it.out_of_range.is_some())
            .collect::<Vec<_>>()
    };
    let (short, long) = (flags("joint.length=120"), flags("joint.length=900"));
    assert!(short.len() > 2 && !short.contains(&false), "{short:?}");
    assert!(long.len() > 2 && !long.contains(&true), "{long:?}");
}

#[test]
fn mirzaeis_beta_can_be_set_and_his_two_conditions_are_drawn() {
    let length = |changes: &[&str]| {
        let found = formulas(&shipped("cfrp-sheet.toml", changes))
            .unwrap()
            .estimates;
        let is_wanted = |it: &&_| {
            matches!(it, shearlag::analysis::Estimate { model, quantity, .. }
            if model.contains("elastic-brittle") && quantity == "effective length")
        };
        found.iter().find(is_wanted).unwrap().value.unwrap()
    };
    // Eq. 20 without friction.
    let ratio = length(&["calibration.beta=0.95"]) / length(&[]);
    assert_relative_eq!(
        ratio,
        0.95_f64.atanh() / 0.8_f64.atanh(),
        max_relative = 1e-12
    );
    let desk = desk_with("pbo-bundle.toml");
    desk.run("formulas a.toml --out out", 0);
    for plot in ["onset", "peak"] {
        let plot = desk.read(&format!("out/mirzaei-advance-{plot}.svg"));
        assert_mentions(&plot, &["Energy condition", "Stress condition"]);
    }
}
