//! Known laws are found again.

use super::synthetic::{STIFFNESS, anchored_path, highest, noisy, normal, shoot};
use super::*;

/// Fits from every combination of starts that are half or twice the truth: from half of them to
/// the clean rows within 0.1 %, and from the others to noisy rows within 3 %.
fn recovers(kind: &str, truth: &[(&str, f64)], length: f64, rows: &[Xy]) {
    let joint = format!("length = {length}");
    for corner in 0..1_u64 << truth.len() {
        let start = |(bit, (name, value)): (usize, &(&str, f64))| {
            format!(
                "{name} = {}\n",
                value * if corner >> bit & 1 == 1 { 2.0 } else { 0.5 }
            )
        };
        let law = format!(
            "type = '{kind}'\n{}",
            truth.iter().enumerate().map(start).collect::<String>()
        );
        let (rows, share) = match corner.count_ones() % 2 {
            0 => (rows.to_vec(), 1e-3),
            _ => (noisy(rows, 0.01, corner), 0.03),
        };
        let fit = Lab::with(&rows).case(&joint, &law, CURVE).fit();
        assert_recovered(&fit, truth, share);
        assert_eq!(fit["warnings"], serde_json::json!([]), "{law}");
        assert_eq!(fit["residuals"][0]["method"], "exact");
    }
}

#[test]
fn a_bilinear_law_across_the_jump_of_a_long_joint() {
    recovers("bilinear", &TRUTH, 190.0, &long_test(2000));
}

#[test]
fn a_trilinear_law() {
    let law = polyline(&[(0.06, 6.0), (0.3, 1.0)]);
    let truth = [
        ("peak_stress", 6.0),
        ("peak_slip", 0.06),
        ("final_slip", 0.3),
        ("residual_stress", 1.0),
    ];
    recovers(
        "trilinear",
        &truth,
        60.0,
        &record(&path(&law, 60.0, 0.5), 0.5, 1000),
    );
}

/// The law of Dai, Ueda and Sato 2005.
fn exponential_test() -> Vec<Xy> {
    let law = |slip: f64| 2.0 * 10.0 * 1.1 * ((-10.0 * slip).exp() - (-20.0 * slip).exp());
    record(&path(&law, 80.0, 1.0), 0.9, 1000)
}

#[test]
fn an_exponential_law() {
    recovers(
        "exponential",
        &[("fracture_energy", 1.1), ("ductility", 10.0)],
        80.0,
        &exponential_test(),
    );
}

#[test]
fn the_constants_of_a_formula() {
    let law = "type = 'formula'\nstress = 'a*(exp(-b*s) - exp(-2*b*s))'\nfinal_slip = 1.5\nconstants = { a = 44, b = 5 }";
    let fit = Lab::with(&exponential_test())
        .case(
            "length = 80",
            law,
            &format!("parameters = ['a', 'b']\n{CURVE}"),
        )
        .fit();
    assert_recovered(&fit, &[("a", 22.0), ("b", 10.0)], 1e-3);
}

#[test]
fn a_law_of_two_peaks_as_a_free_form_table() {
    let points = [(0.04, 6.0), (0.12, 2.0), (0.25, 4.5), (0.5, 0.0)];
    let rows = record(&path(&polyline(&points), 60.0, 0.5), 0.7, 1000);
    let fit = Lab::with(&rows)
        .case("length = 60", START, &format!("points = 4\n{CURVE}"))
        .fit();
    for (found, (slip, stress)) in fit["points"].as_array().unwrap().iter().zip(points) {
        assert_near(&found[0], slip, 1e-3);
        assert!(
            (found[1].as_f64().unwrap() - stress).abs() < 6e-3,
            "{fit:#}"
        );
    }

    // With noise, and more points than the law has corners.
    let fit = Lab::with(&noisy(&rows, 0.01, 1))
        .case("length = 60", START, &format!("points = 6\n{CURVE}"))
        .fit();
    let found: Vec<Xy> = serde_json::from_value(fit["points"].clone()).unwrap();
    let gaps = (1..=60)
        .map(|k| f64::from(k) / 100.0)
        .map(|slip| polyline(&found)(slip) - polyline(&points)(slip));
    let rms = (gaps.map(|gap| gap * gap).sum::<f64>() / 60.0).sqrt();
    assert!(found.len() == 6 && rms < 0.03 * 6.0, "{rms} from {found:?}");

    let table = "type = 'table'\npoints = [[0.04, 3], [0.12, 3], [0.25, 3], [0.5, 3]]";
    let fit = Lab::with(&rows)
        .case(
            "length = 60",
            table,
            &format!("parameters = ['points']\nfixed_slips = true\n{CURVE}"),
        )
        .fit();
    assert_recovered(
        &fit,
        &[("stress_1", 6.0), ("stress_2", 2.0), ("stress_3", 4.5)],
        1e-3,
    );
}

#[test]
fn a_raw_record_with_offsets_signs_steps_back_and_an_unloading() {
    let mut normal = normal(7);
    let mut rows = long_test(3000);
    let (turn, load) = rows[1200];
    let unloading = (1..100)
        .map(|k| 1.0 - 0.8 * f64::from(k.min(100 - k)) / 50.0)
        .map(|share| (turn * share, load * share));
    rows.splice(1201..1201, unloading);
    rows.splice(0..0, [(0.0, 0.0); 60]);
    let as_logged = |&(displacement, load): &Xy| {
        (
            12.5 - displacement + 1e-3 * normal(),
            -0.4 - load / 1000.0 + 0.05 * normal(),
        )
    };
    let lab = Lab::with(&[]);
    lab.write(
        "test.csv",
        &csv(
            "Displacement (mm),Force (kN)",
            &rows.iter().map(as_logged).collect::<Vec<_>>(),
        ),
    );
    let fit = lab.case("length = 190", START, CURVE).fit();
    assert_recovered(&fit, &TRUTH, 0.03);
    assert_near(&fit["residuals"][0]["displacement_offset"], 12.5, 1e-4);
    assert_near(&fit["residuals"][0]["load_offset"], -400.0, 0.05);
    assert_near(&fit["residuals"][0]["rows_left_out"], 99.0, 0.05);
    for words in [
        "sign is reversed",
        "left out",
        "backward steps",
        "zero offset",
    ] {
        assert_says(&fit["notes"], words);
    }
}

#[test]
fn a_record_that_starts_under_a_preload_or_runs_backwards() {
    let rows = &long_test(400)[2..];
    let from = |zero: Xy| {
        rows.iter()
            .map(|row| (row.0 - zero.0, row.1 - zero.1))
            .collect()
    };
    let backwards = long_test(400).into_iter().rev().collect();
    let records: [Vec<Xy>; 4] = [
        from((0.0, 0.0)),
        from((rows[0].0, 0.0)),
        from(rows[0]),
        backwards,
    ];
    for rows in records {
        assert_recovered(
            &Lab::with(&rows).case("length = 190", START, CURVE).fit(),
            &TRUTH,
            1e-3,
        );
    }
}

#[test]
fn a_premature_failure_is_left_out_and_does_not_bend_the_law() {
    let fallen_off =
        |&(displacement, load): &Xy| (displacement, if displacement > 0.9 { 0.0 } else { load });
    let rows: Vec<Xy> = long_test(1000).iter().map(fallen_off).collect();
    let fit = Lab::with(&noisy(&rows, 0.002, 1))
        .case("length = 190", START, CURVE)
        .fit();
    assert_recovered(&fit, &TRUTH, 0.03);
    // The first displacement above 0.9 is the 693rd, and two rows come before the data.
    assert_says(&fit["warnings"], "rows from 695 on are left out");
}

#[test]
fn a_whole_equilibrium_path_is_cut_at_its_snap_back() {
    let fit = Lab::with(&path(&polyline(&BILINEAR), 190.0, 0.33))
        .case("length = 190", START, CURVE)
        .fit();
    assert_recovered(&fit, &TRUTH, 1e-3);
    assert_says(&fit["notes"], "turned back");
}

#[test]
fn peaks_and_strains_alone_and_with_the_curve_of_another_specimen() {
    let law = polyline(&BILINEAR);
    let peaks =
        [10.0, 25.0, 40.0, 60.0, 120.0].map(|length| (length, highest(&path(&law, length, 0.33))));
    let far = (0.002, 0.0);
    let strains =
        [10.0, 30.0, 50.0, 60.0, 70.0, 80.0, 90.0].map(|x| (x, shoot(&law, far, x).1 / STIFFNESS));
    let lab = Lab::with(&noisy(&record(&path(&law, 50.0, 0.33), 0.35, 500), 0.01, 3));
    lab.write("peaks.csv", &csv("length,load", &peaks));
    lab.write("gauges.csv", &csv("x,strain", &strains));
    let both = format!(
        "[[fit.peaks]]\nfile = 'peaks.csv'\n[[fit.strains]]\nfile = 'gauges.csv'\nload = {}\n",
        shoot(&law, far, 100.0).1
    );
    assert_recovered(&lab.case("length = 100", START, &both).fit(), &TRUTH, 1e-3);

    let fit = lab
        .case(
            "length = 100",
            START,
            &format!("{both}{CURVE}\nset = {{ 'joint.length' = 50 }}"),
        )
        .fit();
    assert_recovered(&fit, &TRUTH, 0.01);
    assert_near(&fit["residuals"][0]["relative_rms"], 0.01, 0.15);
}

#[test]
fn an_anchored_joint_by_the_solver() {
    let rows = record(
        &anchored_path(&polyline(&BILINEAR), 80.0, 20_000.0),
        0.5,
        300,
    );
    let fit = Lab::with(&rows)
        .case("length = 80\nanchor = 'fixed'", START, CURVE)
        .fit();
    assert_eq!(fit["residuals"][0]["method"], "finite-difference");
    // The solver's points are joined by chords that stray by up to 1e-3.
    assert_recovered(&fit, &TRUTH, 5e-3);
}

#[test]
fn an_energy_and_a_key_outside_the_law() {
    let rows: Vec<Xy> = record(
        &path(&polyline(&BILINEAR), 60.0, 0.33)
            .iter()
            .map(|p| (p.0 + 20.0 * p.1 / STIFFNESS, p.1))
            .collect::<Vec<_>>(),
        0.5,
        400,
    );
    let law = "type = 'bilinear'\npeak_stress = 4\npeak_slip = 0.05\nfinal_slip = 0.3";
    let fit =
        format!("parameters = ['peak_stress', 'fracture_energy', 'joint.free_length']\n{CURVE}");
    let fit = Lab::with(&rows)
        .case("length = 60\nfree_length = 10", law, &fit)
        .fit();
    assert_recovered(
        &fit,
        &[
            ("peak_stress", 6.93),
            ("fracture_energy", 6.93 * 0.33 / 2.0),
            ("joint.free_length", 20.0),
        ],
        1e-3,
    );
}
