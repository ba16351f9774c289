//! Scaled laws, tubes, the laws of adhesives, and splitting.

use std::f64::consts::PI;

use approx::assert_relative_eq;
use shearlag::case::{Case, examples};
use shearlag::law::{BondCondition, Cover, Law};

use super::{peak, summary};
use crate::desk::{BEAM, Desk, JOINT, PLATEAU, assert_mentions};

fn example(name: &str) -> &'static str {
    examples().iter().find(|it| it.name == name).unwrap().text
}

fn load(desk: &Desk, overrides: &str) -> Result<Case, String> {
    let overrides = Vec::from_iter(overrides.split_whitespace().map(str::to_owned));
    Case::load(desk.path("a"), &overrides).map_err(|error| error.to_string())
}

#[test]
fn a_scaled_law_is_the_law_with_scaled_numbers() {
    let laws = |t: f64, s: f64| {
        let constants = [("peak_stress", 5.0 * t), ("a", 0.1 * s)];
        [
            Law::table([(0.0, t), (0.1 * s, 5.0 * t), (0.1 * s, 2.0 * t), (s, t)]),
            Law::exponential(t * s, 10.0 / s),
            Law::linear_exponential(5.0 * t, 0.05 * s, t * s),
            Law::popovics(5.0 * t, 0.05 * s, 3.0),
            Law::power_plateau(5.0 * t, 0.1 * s, 0.4, 0.2 * s, 0.2 * s, t),
            Law::linear(100.0 * t / s, 5.0 * t),
            Law::formula("peak_stress*s/a*exp(1 - s/a)", constants, 0.5 * s),
        ]
        .map(Result::unwrap)
    };
    let figures = |law: &Law| {
        let line = law.polyline(1e-6);
        let mut all = vec![
            law.peak_stress(),
            law.peak_slip(),
            law.residual_stress(),
            law.debonding_slip(),
        ];
        all.extend([
            law.fracture_energy(),
            law.net_fracture_energy(),
            law.elastic_slip().unwrap_or(0.0),
        ]);
        all.extend([
            line.energy(0.7),
            line.stress(0.2),
            law.stress(-0.2),
            law.stress(law.debonding_slip()),
        ]);
        all.extend(
            law.parameters()
                .map(|it| it.1)
                .filter(|_| law.name() != "formula"),
        );
        all
    };
    for (law, expected) in laws(1.0, 1.0).into_iter().zip(laws(0.3, 7.0)) {
        let scaled = law.scaled(0.3, 7.0).unwrap();
        for (found, expected) in figures(&scaled).into_iter().zip(figures(&expected)) {
            assert_relative_eq!(found, expected, max_relative = 1e-6);
        }
        if scaled.name() == "formula" {
            assert_eq!(scaled.parameter("peak_stress"), Some(5.0));
        }
    }
}

#[test]
fn the_factors_reach_zones_sweeps_and_fits() {
    let zone = "[[zone]]\nfrom = 0\nto = 400\n\
        law = { type = 'table', points = [[0.05, 5], [0.25, 0]], stress_factor = 2 }";
    let fit = "[fit]\nparameters = ['stress_factor']\n[[fit.peaks]]\nfile = 'peaks.csv'";
    let peaks = format!(
        "length [mm],load [N]\n400,{0}\n500,{0}\n600,{0}\n",
        1.2 * PLATEAU
    );
    let desk = Desk::with(&[
        ("a", &format!("{JOINT}{zone}")),
        (
            "b",
            &format!("{JOINT}[sweep]\n'law.slip_factor' = [0.25, 1]"),
        ),
        ("c", &format!("{JOINT}{fit}")),
        ("peaks.csv", &peaks),
    ]);
    // A long joint's load goes with the root of the law's area.
    let found = summary(
        &desk,
        "a --set law.stress_factor=4 --set law.slip_factor=0.5",
    );
    assert_relative_eq!(peak(&found), 2.0 * PLATEAU, max_relative = 1e-4);
    assert_mentions(&desk.run("sweep b", 0).0, &["5.59", "11.18"]);
    desk.run("fit c --out fitted", 0);
    let fitted = Case::load(desk.path("fitted/fitted.toml"), &[]).unwrap();
    assert_relative_eq!(
        fitted.problem.law.peak_stress(),
        5.0 * 1.44,
        max_relative = 1e-3
    );
}

#[test]
fn a_tube_in_a_beam_is_the_section_of_its_area_and_inertia() {
    let desk = Desk::with(&[("a", BEAM)]);
    let (area, inertia) = (
        PI * (400.0 - 256.0) / 4.0,
        PI * (160_000.0 - 65_536.0) / 64.0,
    );
    let general = format!(
        "a --set reinforcement={{modulus=165000,area={area},perimeter={},inertia={inertia},depth=20}}",
        20.0 * PI
    );
    let tube = summary(
        &desk,
        "a --set reinforcement.diameter=20 --set reinforcement.wall=2",
    );
    let general = summary(&desk, &general);
    for quantity in ["load", "displacement"] {
        let [tube, general] =
            [&tube, &general].map(|it| it["elastic_limit"][quantity].as_f64().unwrap());
        assert_relative_eq!(tube, general, max_relative = 1e-6);
    }
}

#[test]
fn popovics_takes_an_energy_and_a_new_type_takes_no_foreign_end() {
    let desk = Desk::with(&[(
        "a",
        &JOINT.replace("final_slip = 0.25", "fracture_energy = 0.625"),
    )]);
    let law = |overrides| load(&desk, overrides).unwrap().problem.law;
    // For n = 4 the area is τ_p s_p π/√3.
    let energy = format!(
        "law.type=popovics law.fracture_energy={}",
        0.25 * PI / 3f64.sqrt()
    );
    assert_relative_eq!(
        law(&energy).parameter("exponent").unwrap(),
        4.0,
        max_relative = 1e-12
    );
    for overrides in [
        "law.type=popovics law.exponent=3",
        "law.exponent=3 law.type=popovics",
    ] {
        assert_eq!(law(overrides).parameter("exponent"), Some(3.0));
    }
    assert_eq!(law("law.type=elastic-plastic").residual_stress(), 5.0);
    // 0.125 under the slope, and 5 × 0.1 under the plateau.
    let ductile = law("law.type=elastic-plastic law.fracture_energy=0.625");
    assert_relative_eq!(ductile.debonding_slip(), 0.15, max_relative = 1e-12);
    let desk = Desk::with(&[("a", example("double-lap"))]);
    let same = load(&desk, "law.type=elastic-plastic").unwrap();
    assert_eq!(same.problem.law.residual_stress(), 0.0);
}

#[test]
fn a_linear_law_without_a_peak_never_reports_one() {
    let desk = Desk::with(&[("a", &example("double-lap").replace("peak_stress = 24", ""))]);
    for end in [
        "",
        " --set solver.max_load=5000",
        " --set solver.max_load=1e12",
    ] {
        let found = summary(&desk, &format!("a --set law.type=linear{end}"));
        assert!(
            found["peak"].is_null() && found["elastic_limit"].is_null(),
            "{found}"
        );
        assert!(found["law"]["peak_stress"].is_null());
    }
    let (text, warnings) = desk.run("run a --set law.type=linear", 0);
    assert_mentions(
        &text,
        &["never fails", "4000 MPa/mm", "peel is not included"],
    );
    assert_eq!(warnings, "");
    // Equal adherends: the stress at the ends is (ωL/2) coth(ωL/2) times its mean (Volkersen 1938).
    let half = 15.0 * (2.0 / 7e6 * 50.0 * 4000.0_f64).sqrt();
    let brittle = summary(&desk, "a --set law.type=linear --set law.peak_stress=24");
    assert_relative_eq!(
        peak(&brittle),
        24.0 * 1500.0 * half.tanh() / half,
        max_relative = 1e-4
    );
    let cooled = "a --set law.type=linear --set reinforcement.mismatch_strain=1e-3";
    assert!(summary(&desk, cooled)["highest"]["load"].as_f64().unwrap() > 1e3);
    let formulas = desk.run("formulas a --set law.type=linear", 0).0;
    assert_mentions(&formulas, &["Volkersen", "stress concentration 3.5912"]);
    assert!(
        !formulas.contains("peak load") && !formulas.contains("concrete"),
        "{formulas}"
    );
}

#[test]
fn the_stiffness_of_a_linear_law_is_fitted_without_a_word_on_its_peak() {
    // A long elastic joint has the stiffness √(k p EA), here for k = 100 MPa/mm.
    let rows = (1..=20).map(|k| format!("{},{}\n", 1e-3 * f64::from(k), 100 * k));
    let curve = format!("displacement [mm],load [N]\n{}", String::from_iter(rows));
    let case = format!("{JOINT}[[fit.curve]]\nfile = 'curve.csv'");
    let desk = Desk::with(&[("a", &case), ("curve.csv", &curve)]);
    let (text, warnings) = desk.run("fit a --set law={type='linear',stiffness=30} --out o", 0);
    let stiffness = &desk.json("o/fit.json")["parameters"]["stiffness"]["value"];
    assert_relative_eq!(stiffness.as_f64().unwrap(), 100.0, max_relative = 1e-3);
    assert!(
        !text.contains("peak") && warnings.is_empty(),
        "{text}{warnings}"
    );
}

#[test]
fn the_lower_of_splitting_and_pull_out_governs() {
    let law = |bond, cover| Law::model_code_2010_with_cover(38.0, 10.0, bond, &cover).unwrap();
    let mut cover = Cover::new(20.0, 30.0);
    cover.largest = 50.0;
    // Eq. 6.1-5 with η_2 = 0.7, on the curve 1.25 √38 (s/1.8)^0.4.
    let poor = law(BondCondition::Other, cover);
    assert_relative_eq!(poor.peak_stress(), 0.7 * 9.07928, max_relative = 1e-6);
    assert_relative_eq!(
        poor.stress(1.0),
        1.25 * 38f64.sqrt() / 1.8f64.powf(0.4),
        max_relative = 1e-12
    );
    assert_eq!(
        (poor.residual_stress(), poor.warnings(1e-4).len()),
        (0.0, 0)
    );
    let deep = law(BondCondition::Good, Cover::new(20.0, 400.0));
    assert_eq!(
        (deep.peak_stress(), deep.peak_slip()),
        (2.5 * 38f64.sqrt(), 1.0)
    );
    assert_mentions(
        &deep.warnings(1e-4)[0],
        &["cover over diameter is 20", "0.5 to 3.5"],
    );

    let desk = Desk::with(&[("a", example("splitting")), ("b", example("ribbed-bar"))]);
    let [(split, _), (pulled, warnings)] = ["run a", "run b"].map(|it| desk.run(it, 0));
    assert_mentions(&split, &["Fails by splitting"]);
    let thin = desk.run("run a --set law.cover=9", 0).0;
    assert_mentions(
        &thin,
        &["but the formula for splitting is used outside its range"],
    );
    assert_mentions(&pulled, &["pull-out is assumed"]);
    assert!(!split.contains("assumed") && warnings.is_empty() && pulled.lines().count() <= 24);
}

#[test]
fn contradictions_are_refused_by_their_key() {
    let desk = Desk::with(&[("a", JOINT)]);
    let bar = "law.type=model-code-2010 law.rib_spacing=10 concrete.compressive_strength=38";
    #[rustfmt::skip]
    let faults = [
        ("law.stress_factor=0".to_owned(), "law.stress_factor"),
        ("law.slip_factor=-1".to_owned(), "law.slip_factor"),
        ("law.stress_factor=1e30".to_owned(), "law.stress_factor"),
        ("reinforcement.wall=2".to_owned(), "diameter"),
        ("reinforcement.diameter=20 reinforcement.wall=11".to_owned(), "half the diameter"),
        ("law.type=linear".to_owned(), "[adhesive]"),
        ("law.type=linear law.stiffness=5MPa".to_owned(), "MPa/mm"),
        ("law.type=elastic-plastic law.final_slip=0.01".to_owned(), "at least peak_slip"),
        ("law.type=popovics law.fracture_energy=0.1".to_owned(), "must lie between"),
        (format!("{bar} law.cover=30"), "diameter"),
        (format!("{bar} law.confinement=0.2"), "needs `cover`"),
        (format!("{bar} reinforcement.diameter=20 law.cover=30 law.largest_cover=20"), "at least cover"),
    ];
    for (overrides, words) in faults {
        assert_mentions(&load(&desk, &overrides).unwrap_err(), &[words]);
    }
}
