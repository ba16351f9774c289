//! Stress-strain curves and anchors' curves, as users write and measure them.

use approx::assert_relative_eq;
use shearlag::case::Case;
use shearlag::model::{Member, Yielding};

use super::yielding::{BAR, number, run};
use crate::desk::{Desk, assert_mentions};

fn load(desk: &Desk, overrides: &str) -> Case {
    let overrides: Vec<String> = overrides.split(' ').map(str::to_owned).collect();
    Case::load(desk.path("a.toml"), &overrides).unwrap_or_else(|error| panic!("{error}"))
}

#[test]
fn a_curve_is_the_same_however_it_is_written() {
    let desk = Desk::with(&[
        ("a.toml", BAR),
        (
            "steel.csv",
            "Stress (MPa);Strain (%)\n0;0\n200;0,1\n500;0,25\n500;2\n500;2\n650;8\n",
        ),
        ("bare.txt", "2.5 0.5\n20 0.5\n80 0.65\n"),
        ("hook.csv", "Load (kN),Slip (mm)\n0,0\n20,1\n35,10\n"),
    ]);
    for written in [
        "=[[0,0],[0.0025,500],['2%',500],[0.08,'0.65GPa']]",
        "={points=[[0.25,500],[2,500],[8,650]],units=['%','MPa']}",
        "={data={strain=[0.0025,0.02,0.08],stress=[500,500,650]}}",
        "=steel.csv",
        ".file=steel.csv reinforcement.yield_stress=500",
        "=bare.txt reinforcement.stress_strain.units=['‰','GPa']",
        "=[[0.0025,500],[0.02,500],[0.08,1]] reinforcement.stress_strain.3.2=650",
    ] {
        let case = load(&desk, &format!("reinforcement.stress_strain{written}"));
        let Some(Yielding::Table(points)) = case.problem.reinforcement.yielding else {
            panic!("{written}");
        };
        let flat: Vec<f64> = points.iter().flat_map(|point| [point.0, point.1]).collect();
        assert_relative_eq!(
            flat[..],
            [0.0025, 500.0, 0.02, 500.0, 0.08, 650.0][..],
            max_relative = 1e-12
        );
        assert_eq!(
            case.inputs.len() == 2,
            written.contains(".csv") || written.contains(".txt")
        );
    }
    for written in [
        "={points=[[1,20000],[10,'35kN']]}",
        "=[[1,20000],[10,35000]]",
        "=fixed joint.anchor.file=hook.csv",
        ".file=hook.csv joint.anchor.points=[[1,20],[10,35]] joint.anchor.units=['mm','kN']",
    ] {
        let Member::Joint(joint) = load(&desk, &format!("joint.anchor{written}"))
            .problem
            .member
        else {
            panic!("{written}");
        };
        assert_eq!(joint.anchor, None);
        assert_eq!(joint.anchor_curve.unwrap().stresses(), [0.0, 20e3, 35e3]);
    }
}

/// A mild steel with an upper yield point, a plateau at 500 MPa, and necking from 650 MPa at 12 %.
fn steel(strain: f64) -> f64 {
    match strain {
        ..0.0026 => 2e5 * strain,
        ..0.02 => 500.0,
        ..0.12 => 650.0 - 150.0 * ((0.12 - strain) / 0.1).powi(2),
        _ => 650.0 - 150.0 * ((strain - 0.12) / 0.05).powi(2),
    }
}

#[test]
fn a_raw_tensile_test_is_refused_or_cleaned() {
    let elastic = (0..200).map(|step| 2e-5 * f64::from(step));
    let strains = elastic.chain((40..1700).map(|step| 1e-4 * f64::from(step)));
    let mut readings: Vec<(f64, f64)> = strains.map(|strain| (strain, steel(strain))).collect();
    // An unloading loop, and the fall at fracture.
    let (strain, stress) = readings[600];
    let back = (-40..40).map(|step: i32| f64::from(40 - step.abs()) * 10.0);
    readings.splice(
        601..601,
        back.map(|fall| (strain - fall / 2e5, stress - fall)),
    );
    readings.push((0.171, 3.0));
    let row = |(index, &(strain, stress)): (usize, &(f64, f64))| {
        let noise = |seed: f64| (seed * (index * index) as f64).sin();
        // The grips have some slack.
        let strain = 100.0 * (strain + 2e-4 + 1.5e-5 * noise(1.3));
        format!("{index},{strain:.4},{:.2}\n", stress + 1.5 * noise(0.7))
    };
    let rows: String = readings.iter().enumerate().map(row).collect();
    let file = format!("Time (s),Strain (%),Stress (MPa)\n{rows}");
    let desk = Desk::with(&[("a.toml", BAR), ("raw.csv", &file)]);
    let raw = "reinforcement.stress_strain=raw.csv";
    let (_, error) = desk.run(&format!("run a.toml --set {raw}"), 2);
    assert_mentions(
        &error,
        &["raw.csv, row", "{ file = \"raw.csv\", clean = true }"],
    );

    let clean = "reinforcement.stress_strain.clean=true";
    let layer = load(&desk, &format!("{raw} {clean}")).problem.reinforcement;
    let Some(Yielding::Table(points)) = layer.yielding else {
        panic!("no curve");
    };
    assert_relative_eq!(points[0].1, 500.0, max_relative = 5e-3);
    for &(strain, stress) in &points[1..] {
        assert_relative_eq!(stress, steel(strain), max_relative = 0.01);
    }
    let (out, summary) = run(
        &desk,
        &format!("a.toml --set {raw} --set {clean} --verbose"),
    );
    assert_mentions(
        &out,
        &["Fails by rupture", "which is taken as the strength"],
    );
    let strength = number(&summary, "/stresses/reinforcement/max");
    assert_relative_eq!(strength, 650.0, max_relative = 5e-3);
}

#[test]
fn a_rounded_curve_is_followed_from_its_origin_and_quoted_by_its_proof_stress() {
    // Fe-SMA, by the fit published with doi 10.1016/j.engfracmech.2023.109201.
    let stress =
        |strain: f64| 177_700.0 * (0.01303 * strain).exp_m1() - 569.3 * (-342.8 * strain).exp_m1();
    let strains = (0..=1000).map(|step| 5e-5 * f64::from(step));
    let rows: String = strains.map(|it| format!("{it},{}\n", stress(it))).collect();
    let case = "joint.length = 300
        reinforcement = { modulus = 197471, width = 50, thickness = 1.5, stress_strain = 'sma.csv' }
        law = { type = 'bilinear', peak_stress = 20, peak_slip = 0.05, fracture_energy = 1.6872 }";
    let desk = Desk::with(&[("a.toml", case), ("sma.csv", &rows)]);
    let (out, summary) = run(&desk, "a.toml");
    // A long joint carries the stress at which t ∫ε dσ = G.
    assert_relative_eq!(
        number(&summary, "/peak/load"),
        39_142.0,
        max_relative = 1e-4
    );
    // The fit has a plastic strain of 0.2 % at 447.22 MPa.
    assert_mentions(
        &out,
        &["proof stress 447.2", "after 0.2 % yield at 33.54 kN"],
    );
}

#[test]
fn a_wrong_curve_gets_a_clear_error() {
    let desk = Desk::with(&[("a.toml", BAR)]);
    let curve = "reinforcement.stress_strain=[[0.0025,500],[0.02,500],[0.08,650]]";
    #[rustfmt::skip]
    let refusals = [
        ("reinforcement.stress_strain=[[0,0],[0.0025,500],[0.02,480]]", "stress_strain.3: the stress falls, from 500 to 480"),
        ("reinforcement.stress_strain=[[0.004,500],[0.02,600]]", "stress_strain.1: must lie on the elastic line"),
        ("reinforcement.stress_strain=[[0.001,500],[0.003,600],[0.1,700]]", "stress_strain.1: is not on the way up"),
        ("reinforcement.stress_strain=[[0.25,500],[2,600]]", "units = [\"%\", \"MPa\"]"),
        ("reinforcement.stress_strain=[[0.001,200],[0.0025,500]]", "one beyond it"),
        ("reinforcement.stress_strain=[]", "has no stress above zero"),
        ("reinforcement.stress_strain=[[0.0025,'5mm']]", "stress_strain.1.2: `mm` is the unit of a length"),
        (&format!("{curve} --set reinforcement.yield_stress=400"), "yield_stress: is 400 MPa, which contradicts stress_strain"),
        (&format!("{curve} --set reinforcement.hardening_modulus=9"), "hardening_modulus: contradicts stress_strain"),
        (&format!("{curve} --set reinforcement.strength=450"), "strength: must be at least the yield stress"),
        ("reinforcement.yield_stress=", "yield_stress: is missing"),
        ("reinforcement.hardening_modulus=3e5", "must be below the modulus"),
        ("law.strain_factor=[[0.02,1],[0.01,0.5]]", "strain_factor: point 2: the strain runs backwards"),
        ("zone=[{from=0,to=9,law={type='table',points=[[1,1]],strain_factor=[[0,1]]}}]", "give it in [law]"),
        ("joint.anchor={points=[[1,2e4],[2,-1]]}", "anchor.points.2: the force -1 N is below zero"),
        ("joint.anchor={point=[[1,2e4]]}", "did you mean `points`"),
        ("solver.method=exact", "neither has yielding"),
    ];
    for (set, words) in refusals {
        let (_, error) = desk.run(&format!("run a.toml --set {set}"), 2);
        assert_mentions(&error, &[words]);
    }
    for (set, words) in [
        ("reinforcement.hardening_modulus=2", "\"2 GPa\""),
        ("law.strain_factor=[[0.25,1],[2,0.3]]", "\"2 %\""),
        ("joint.anchor=[[1,20],[10,35]]", "\"35 kN\""),
    ] {
        assert_mentions(&load(&desk, set).warnings.join(" "), &[words]);
    }
}
