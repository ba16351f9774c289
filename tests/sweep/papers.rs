//! The shipped sweeps give what the papers do. Long ranges are cut to a few telling values.

use std::process::Command;

use serde_json::{Value, json};

use super::{assert_close, column, numbers};
use crate::desk::{Desk, assert_mentions, streams};

/// What `--json` prints for a shipped case, with new values for some of its parameters.
pub fn shipped(name: &str, parameters: &[&str]) -> Value {
    let output = Command::new(env!("CARGO_BIN_EXE_shearlag"))
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .args(["sweep", &format!("cases/sweeps/{name}.toml"), "--json"])
        .args(
            parameters
                .iter()
                .map(|p| format!("--set=sweep.parameters.{p}")),
        )
        .output();
    let (out, err) = streams(output.unwrap(), 0);
    assert_eq!(err, "", "{name}");
    serde_json::from_str(&out).unwrap()
}

#[test]
fn mirzaei_peaks_and_effective_lengths() {
    let friction: f64 = 0.15;
    let (fall, root) = (1.0 - friction, (1.0 - friction).sqrt());
    let lengths = [1.0 / root, friction.acos() / fall]; // Eqs 48 and 49.
    let long = 1.0 / root + friction * (4.0 - lengths[0]); // Eq. 28, for Dugdale's law.

    let printed = shipped("mirzaei-fig-12a", &["lambda=[0.5]"]);
    let rows = &printed["rows"];
    // The first lines of eqs 19, 28 and 39.
    let short = [(0.5 * fall).tanh() / fall, 0.5, (0.5 * fall).sin() / fall];
    assert_close(&numbers(rows, "peak_load_scaled"), &short, 1e-4);

    let lengths_of = |printed: &Value| {
        numbers(
            &printed["effective_length"]["values"],
            "effective_length_scaled",
        )
    };
    // Eqs 47 to 50: the rigid-softening law needs the most bond.
    let brittle = (0.8 * root).atanh() / fall;
    assert_close(
        &lengths_of(&printed),
        &[brittle, lengths[0], lengths[1]],
        1e-12,
    );
    assert_close(&lengths_of(&printed), &[1.112, 1.085, 1.671], 5e-4);
    let fracture = "mirzaei_2021_finite_fracture_mechanics_effective_length_scaled";
    assert_close(&numbers(rows, fracture), &[1.0; 3], 1e-12);

    let printed = shipped("mirzaei-fig-12b", &["tau_r=[0.15]"]);
    let estimate = "mirzaei_2021_rigid_softening_joint_effective_length_scaled";
    assert_close(&numbers(&printed["rows"], estimate), &lengths[1..], 1e-12);
    // Eq. 39 ends with a flat tangent: the last 1e-4 of the load takes 1 % of the length.
    assert_close(&lengths_of(&printed), &lengths[1..], 0.011);

    let rows = &shipped("mirzaei-fig-13", &[])["rows"];
    assert_close(&numbers(rows, "peak_load_scaled")[1..2], &[long], 1e-4);
    // As printed. They go as the root of G_c = 0.387, whose rounding leaves them open by 6.5e-4.
    assert_close(&numbers(rows, "F_inf")[..1], &[7.0 * 819.3], 6.5e-4);
    assert_close(&numbers(rows, "l_ch")[..1], &[106.4], 6.5e-4);
}

#[test]
fn martinelli_lengths_and_shapes() {
    let rows = &shipped(
        "martinelli-fig-13",
        &["Et=[30000,60000]", "length_ratio=[0.5,2]"],
    )["rows"];
    // Section 4: only long joints snap back, and the load grows as the root of the stiffness.
    assert_eq!(column(rows, "snap_back"), json!([false, true, false, true]));
    let peaks = numbers(rows, "peak_load_N");
    assert_close(&[peaks[3] / peaks[1]], &[2.0_f64.sqrt()], 2e-4);

    let rows = &shipped("martinelli-fig-14", &[])["rows"];
    let peaks = numbers(rows, "peak_load_N");
    assert_close(&peaks, &[peaks[1]; 3], 2e-4);
    // His 63.21 mm is for 40 kN/mm, and 240 GPa × 0.167 mm is 0.2 % more.
    assert_close(
        &numbers(rows, "L_critical")[1..2],
        &[63.21 * 1.002_f64.sqrt()],
        1e-3,
    );
}

#[test]
fn cornetti_kinds_of_response() {
    let rows = &shipped("cornetti-fig-10", &[])["rows"];
    assert_eq!(column(rows, "snap_back"), json!([true, false, false]));
    assert_eq!(column(rows, "snap_through"), json!([true, true, false]));
    // By independent shooting.
    let onset = |name: &str| numbers(rows, &format!("debonding_onset_{name}_scaled"));
    assert_close(&onset("load"), &[0.475_674, 0.525_991, 0.656_308], 2e-4);
    assert_close(
        &onset("displacement"),
        &[0.332_993, 0.416_640, 0.568_285],
        2e-4,
    );

    // By the closed form, at λ = 10 the snap-back ends at μ = 20.52 and the peak at 26.90.
    let rows = &shipped("cornetti-fig-11", &["lambda=[10]", "mu=[20,21,26,28]"])["rows"];
    assert_eq!(
        column(rows, "snap_back"),
        json!([true, false, false, false])
    );
    assert_eq!(
        column(rows, "snap_through"),
        json!([true, true, true, false])
    );
}

#[test]
fn cornetti_studies_pass_through_the_reference_beam() {
    // Its peak over P_Jou, by independent shooting.
    const PEAK: f64 = 0.613_653;
    for (figure, parameters) in [
        (13, &["lambda=[10]", "mu=[10]"][..]),
        (14, &["n=[8]"]),
        (16, &["mu=[10]"]),
        (17, &["s_E=[0.06]"]),
        (18, &["plated=[0.8]"]),
    ] {
        let rows = &shipped(&format!("cornetti-fig-{figure}"), parameters)["rows"];
        assert_close(&numbers(rows, "peak_load_scaled"), &[PEAK], 1e-4);
    }
    let rows = &shipped("cornetti-fig-15", &[])["rows"];
    let peak = |row: usize| rows[row]["peak_load_N"].as_f64();
    // A brittle bond fails at the elastic limit; a plastic one has no peak.
    assert_close(
        &[0, 2].map(|row| peak(row).unwrap()),
        &[80_017.907, 147_276.78],
        1e-4,
    );
    assert_eq!(peak(5), None);
}

#[test]
fn the_figures_draw_the_papers_other_curves() {
    let desk = |name: &str| {
        let path = format!("{}/cases/sweeps/{name}.toml", env!("CARGO_MANIFEST_DIR"));
        Desk::with(&[("a.toml", &std::fs::read_to_string(path).unwrap())])
    };
    let mirzaei = desk("mirzaei-fig-13");
    mirzaei.run("sweep a.toml --out out", 0);
    let model = "Mirzaei 2021 finite fracture mechanics";
    assert_mentions(&mirzaei.read("out/curves.svg"), &[model]);
    let text = mirzaei.read("out/curves.csv");
    let loads = (text.lines().filter(|row| row.ends_with(model)))
        .map(|row| row.rsplit(',').nth(4).unwrap().parse::<f64>().unwrap());
    // Eq. 46 for λ = 4, with the printed reference load of seven bundles.
    assert_close(
        &[loads.fold(0.0, f64::max)],
        &[(1.0 + 0.15 * 3.0) * 7.0 * 819.3],
        6.5e-4,
    );
    let (_, error) = mirzaei.run("sweep a.toml --set sweep.models=['asymptote']", 2);
    assert_mentions(&error, &["sweep.models.1", "no model with a curve"]);

    let cornetti = desk("cornetti-fig-15");
    cornetti.run("sweep a.toml --out out", 0);
    assert_mentions(
        &cornetti.read("out/curves.svg"),
        &["bare beam", "plastic asymptote"],
    );
}

#[test]
fn mirzaeis_crack_curves_have_no_visible_chords() {
    let text = include_str!("../../cases/sweeps/mirzaei-fig-13.toml");
    let desk = Desk::with(&[("a.toml", text)]);
    desk.run("sweep a.toml --out out", 0);
    let mut table = csv::Reader::from_path(desk.path("out/curves.csv")).unwrap();
    let rows = table
        .deserialize::<std::collections::HashMap<String, String>>()
        .map(Result::unwrap);
    let rows = rows
        .filter(|row| row.values().any(|cell| cell.starts_with("RL")) && row["model"].is_empty());
    let point = |row: std::collections::HashMap<_, String>| {
        ["debonded_length_mm", "load_N"].map(|name| row[name].parse::<f64>().unwrap())
    };
    // Eqs 13 and 14 give these scales for the case.
    let load = (2.0 * 0.387 * 70.0 / (1.0 / (206_000.0 * 3.22) + 1.0 / 7.2e6_f64)).sqrt();
    let scaled = |[crack, force]: [f64; 2]| [crack * 0.77 * 70.0 / load, force / load];
    let points: Vec<[f64; 2]> = rows.map(point).map(scaled).collect();
    let [a, b] = points.array_windows().find(|[_, b]| b[0] > 2.78).unwrap();
    // Eq. 37 gives 0.7145 there.
    assert_close(
        &[a[1] + (2.78 - a[0]) / (b[0] - a[0]) * (b[1] - a[1])],
        &[0.7145],
        2e-3,
    );
}
