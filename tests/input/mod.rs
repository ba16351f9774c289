//! Case files and data files, given to the program as a user would.

mod coupons;
mod data;
mod laws;
mod refusals;
mod shipped;

use std::fs;

use crate::desk::{BEAM, Desk, JOINT, PLATEAU, assert_mentions};
use approx::assert_relative_eq;
use serde_json::Value;

fn summary(desk: &Desk, arguments: &str) -> Value {
    serde_json::from_str(&desk.run(&format!("run {arguments} --json"), 0).0).unwrap()
}

fn peak(summary: &Value) -> f64 {
    summary["peak"]["load"].as_f64().unwrap()
}

/// The text as Windows and spreadsheets save it.
fn encodings(text: &str) -> [Vec<u8>; 4] {
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    [
        marked.clone().into_bytes(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        encoding_rs::WINDOWS_1252.encode(text).0.into_owned(),
    ]
}

#[test]
fn units_and_encodings_leave_the_result_unchanged() {
    let metric = "[joint]\nlength = '0.4 m'\n\
        [reinforcement]\nmodulus = '200GPa'\nwidth = '5 cm'\nthickness = '200 µm'\n\
        [law]\ntype = 'bilinear'\npeak_stress = '5 N/mm²'\npeak_slip = '50um'\nfinal_slip = 0.25";
    let desk = Desk::with(&[("a.toml", JOINT)]);
    let plain = peak(&summary(&desk, "a.toml"));
    for bytes in encodings(metric) {
        fs::write(desk.path("b.toml"), bytes).unwrap();
        assert_eq!(peak(&summary(&desk, "b.toml")), plain);
    }
    // 1 ksi is 6.894757 MPa (NIST Special Publication 811), and the plateau goes with b sqrt(E).
    let us = "a.toml --set reinforcement.width=2in --set reinforcement.modulus=30000ksi";
    let factor = 50.8 / 50.0 * (30.0 * 6.894_757 / 200.0_f64).sqrt();
    assert_relative_eq!(
        peak(&summary(&desk, us)),
        factor * PLATEAU,
        max_relative = 1e-4
    );
}

#[test]
fn a_bad_value_may_be_replaced_from_the_command_line() {
    let case = JOINT.replace("peak_stress = 5", "peak_stress = '50 N/mm'");
    let desk = Desk::with(&[("a.toml", &case)]);
    desk.run("run a.toml", 2);
    let found = summary(&desk, "a.toml --set law.peak_stress=5");
    assert_relative_eq!(peak(&found), PLATEAU, max_relative = 1e-4);
}

#[test]
fn an_energy_may_stand_for_the_final_slip() {
    let desk = Desk::with(&[("a.toml", JOINT)]);
    let found = summary(&desk, "a.toml --set law.fracture_energy=400J/m2");
    assert_relative_eq!(
        peak(&found),
        PLATEAU * (0.4 / 0.625_f64).sqrt(),
        max_relative = 1e-4
    );
}

#[test]
fn a_slip_of_unit_is_warned_about() {
    let desk = Desk::with(&[("a.toml", JOINT)]);
    let (_, warning) = desk.run(
        "run a.toml --set reinforcement.modulus=230 --set joint.length=20",
        0,
    );
    assert_mentions(&warning, &["warning: reinforcement.modulus", "\"230 GPa\""]);

    // Some of these take long to solve, so they are only read.
    let desk = Desk::with(&[("joint", JOINT), ("beam", BEAM)]);
    #[rustfmt::skip]
    let slips = [
        ("joint", "reinforcement.modulus=2e8", "\"2e8 kPa\""),
        ("joint", "reinforcement.thickness=167", "thicker (167 mm) than it is wide"),
        ("joint", "reinforcement.diameter=0.012", "\"0.012 m\""),
        ("joint", "reinforcement.mismatch_strain=0.4", "\"0.4 %\""),
        ("joint", "joint.length=0.4", "\"0.4 m\""),
        ("joint", "law.peak_stress=5e6", "peak bond stress"),
        ("joint", "law.fracture_energy=1200", "a slip of 480 mm"),
        ("joint", "law.peak_slip=5e-5 law.final_slip=2.5e-4", "a slip of 0.00025 mm"),
        ("joint", "law.type=formula law.stress=a*s law.constants={a=9,b=2}", "does not use b"),
        ("joint", "substrate={modulus=3e4,area=0.04}", "an area of 0.04 mm2"),
        ("joint", "history={control='load',targets=[8]}", "\"8 kN\""),
        ("joint", "solver.max_load=9", "\"9 kN\""),
        ("beam", "beam.span=2 beam.plate_length=1.6", "beam.span = 2 mm"),
        ("beam", "substrate={modulus=2e5,area=2850,inertia=1943,centroid=100}", "implausible together"),
    ];
    for (case, overrides, words) in slips {
        let overrides: Vec<_> = overrides.split(' ').map(str::to_owned).collect();
        let case = shearlag::case::Case::load(desk.path(case), &overrides).unwrap();
        assert_mentions(&case.warnings.join(" "), &[words]);
    }
}
