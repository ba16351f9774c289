//! `shearlag export`. `.ci/check_export.py` tries the springs in the programs themselves.

use approx::assert_relative_eq;
use shearlag::case::Case;
use shearlag::export::{Format, Options, export};
use shearlag::law::{BondCondition, Law};
use shearlag::model::{Joint, Problem, Reinforcement};

use crate::desk::{Desk, JOINT, assert_mentions};

fn pairs<'a>(lines: impl Iterator<Item = &'a str>) -> Vec<(f64, f64)> {
    let number = |text: &str| text.trim().parse::<f64>().unwrap();
    let cells = lines.map(|line| line.split_once(',').unwrap());
    cells.map(|(a, b)| (number(a), number(b))).collect()
}

#[test]
fn any_law_keeps_its_peak_and_its_area_in_few_rising_points() {
    let wavy = (1..3000).map(|k| {
        let slip = 1e-3 * f64::from(k);
        (slip, slip * (3.0 - slip) * (2.0 + (9.0 * slip).sin()))
    });
    let laws = [
        Law::bilinear(5.0, 0.05, 0.25),
        Law::trilinear(2.0, 0.2, 1.0, 0.5),
        Law::elastic_brittle(5.0, 0.1, 1.0),
        Law::dugdale(5.0, 0.1, 0.0),
        Law::rigid_softening(5.0, 0.3, 1.0),
        Law::elastic_plastic(5.0, 0.1),
        Law::hart_smith(35.0, 0.007, 0.1),
        Law::exponential(1.0, 10.0).and_then(|law| law.scaled(0.5, 3.0)),
        Law::linear_exponential(5.0, 0.05, 1.0),
        Law::popovics(5.0, 0.05, 3.0),
        Law::popovics(5.0, 0.05, 2.5),
        Law::model_code_2010(38.0, 10.0, BondCondition::Good),
        Law::formula("3*sqrt(s)", [("unused", 0.0); 0], 2.0),
        Law::table([(0.1, 0.0), (0.2, 4.0), (0.2, 1.0), (0.5, 5.0), (0.9, 0.0)]),
        Law::table(wavy),
    ];
    for (law, number) in laws.into_iter().map(Result::unwrap).zip(1..) {
        let strip = Reinforcement::strip(2e5, 50.0, 1.0);
        let case = Case::new(Problem::new(Joint::new(100.0), strip, law.clone()));
        for most in [4, 5, 8, 20, 200] {
            let mut options = Options::new(Format::Csv);
            options.points = most;
            let rows = pairs(export(&case, &options).unwrap().text.lines().skip(1));
            let side = &rows[rows.len() / 2..];
            let context = format!("law {number} in {most} points: {side:?}");
            let mirrored = rows.iter().rev().map(|row| (-row.0, -row.1));
            assert!(
                mirrored.eq(rows.iter().copied()) && side.len() <= most + 1,
                "{context}"
            );
            assert!(
                rows.windows(2).all(|pair| pair[0].0 < pair[1].0),
                "{context}"
            );
            let [before, last] = *side.last_chunk().unwrap();
            assert_eq!(before.1, last.1, "{context}");
            assert_relative_eq!(last.1, law.residual_stress(), max_relative = 1e-11);
            let exported = Law::table(side.iter().copied()).unwrap().polyline(1e-4);
            assert_relative_eq!(
                exported.peak_stress(),
                law.peak_stress(),
                max_relative = 1e-11
            );
            let area = law.fracture_energy() + last.1 * (last.0 - law.debonding_slip());
            let error = (exported.energy(last.0) - area) / law.fracture_energy();
            assert!(error.abs() < 1e-6, "{error:e} in {context}");
        }
    }
}

#[test]
fn a_spring_has_the_force_of_its_length_of_bond() {
    let desk = Desk::with(&[("a", JOINT)]);
    // 5 MPa on 50 mm × 20 mm.
    let (python, warnings) = desk.run("export a --to opensees --spacing 2cm", 0);
    let call = "ops.uniaxialMaterial('ElasticMultiLinear', 1, 0.0, \
        '-strain', -2.5, -0.25, -0.05, 0.0, 0.05, 0.25, 2.5, '-stress', 0.0, 0.0, -5000.0, 0.0, 5000.0, 0.0, 0.0)";
    assert_eq!((python.lines().last(), &*warnings), (Some(call), ""));
    let (deck, _) = desk.run(
        "export a --to calculix --spacing 20 --set law.stress_factor=2",
        0,
    );
    let (_, rows) = deck
        .split_once("*SPRING, ELSET=BOND, NONLINEAR\n\n")
        .unwrap();
    assert_eq!(pairs(rows.lines())[4], (10_000.0, 0.05));
}

#[test]
fn what_is_lost_is_warned_of_and_bad_options_are_refused() {
    let desk = Desk::with(&[("a", JOINT)]);
    for (options, words) in [
        ("--set law.unloading=damage", "unloading rule"),
        (
            "--set law.strain_factor=[[0.002,1],[0.02,0.3]]",
            "strain_factor",
        ),
        ("--set zone=[{from=0,to=9,stress_factor=0}]", "zones"),
        ("--set law.stress_factor=1-x/L", "profile"),
        ("--set law.type=rigid-softening", "rigid start"),
        ("--set law={type='table',points=[[0,2]]}", "rigid start"),
        ("--set law.type=elastic-brittle", "jump"),
        ("--set law.type=popovics --set law.exponent=2", "cut off"),
        (
            "--set law.type=popovics --set law.exponent=3 --points 3",
            "more points",
        ),
        ("--spacing 2", "no effect"),
    ] {
        assert_mentions(
            &desk.run(&format!("export a --to csv {options}"), 0).1,
            &[words],
        );
    }
    for (options, words) in [
        ("abaqus", "csv, opensees or calculix"),
        ("csv --points 2", "--points"),
        ("opensees --spacing 0", "--spacing"),
        ("opensees --spacing 2kN", "a length"),
    ] {
        assert_mentions(
            &desk.run(&format!("export a --to {options}"), 2).1,
            &[words],
        );
    }
}
