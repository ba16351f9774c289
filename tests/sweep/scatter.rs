//! `[scatter]`, against the long joint, which carries b √(2 G E t).

use shearlag::case::Document;
use shearlag::study::Monitor;

use super::*;

const ENERGY: &str = "[scatter.vary]\n'law.fracture_energy' = { cov = 0.2 }\n";
/// The 5 % fractile of the standard normal distribution.
const Z: f64 = -1.644_854;

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[test]
fn correlated_inputs_give_the_closed_form_within_the_sampling_error() {
    let study = format!(
        "[scatter]\nsamples = 300\ncorrelations = [['law.fracture_energy', 'reinforcement.modulus', 0.6], ['law.fracture_energy', 'law.peak_slip', 0.7]]\n\
         {ENERGY}'reinforcement.modulus' = {{ cov = 0.1 }}\n'law.peak_slip' = {{ cov = 0.1 }}"
    );
    let [g, e] = [0.04_f64, 0.01].map(f64::ln_1p);
    let (shared, median) = (0.6 * (g * e).sqrt(), PLATEAU * (-0.25 * (g + e)).exp());
    let variance = 0.25 * (g + e + 2.0 * shared);
    let misses = (1..=5).map(|seed| {
        let case = Document::from_toml(
            &format!("{JOINT}{study}"),
            "",
            &[format!("scatter.seed={seed}")],
        )
        .unwrap();
        let result = shearlag::study::sweep(&case, &Monitor::default()).unwrap();
        let scatter = result.scatter().unwrap();
        assert_relative_eq!(
            scatter.mean.unwrap(),
            median * (0.5 * variance).exp(),
            max_relative = 2e-3
        );
        assert_relative_eq!(
            scatter.cov.unwrap(),
            variance.exp_m1().sqrt(),
            max_relative = 0.03
        );
        // The peak slip follows the energy, but has no effect of its own.
        let shares = [g + shared, e + shared, 0.0].map(|part| 0.25 * part / variance);
        for ((_, found), share) in scatter.sensitivity.iter().zip(shares) {
            assert!((found - share).abs() < 0.04, "{:?}", scatter.sensitivity);
        }
        (scatter.characteristic.unwrap() - median * (Z * variance.sqrt()).exp())
            / scatter.characteristic_error.unwrap()
    });
    let size = (misses.map(|miss| miss * miss).sum::<f64>() / 5.0).sqrt();
    assert!(
        (0.3..1.8).contains(&size),
        "the misses are {size} of the stated errors"
    );
}

#[test]
fn samples_are_stratified_and_the_same_on_any_number_of_cores() {
    let study = "[scatter]\nsamples = 40\n[scatter.vary]\n'joint.length' = { distribution = 'uniform', from = 300, to = '0.34 m' }\n\
        law.peak_slip = { cov = 0.1, distribution = 'normal' }\n'reinforcement.strength' = { cov = 0.120310, distribution = 'weibull' }";
    let desk = desk_with(JOINT, study);
    // The mean strength of a Weibull modulus of 10 whose scale, 1118.03 MPa, is the stress on the plateau.
    let options = "--set reinforcement.strength=1063.64";
    let result = sweep(&desk, &format!("{options} --jobs 1 --out out"), 0);
    assert_eq!(result, sweep(&desk, &format!("{options} --jobs 3"), 0));
    assert_ne!(
        result["rows"],
        sweep(&desk, &format!("{options} --set scatter.seed=0"), 0)["rows"]
    );
    let sorted = |key| {
        let mut values = numbers(&result["rows"], key);
        values.sort_by(f64::total_cmp);
        values
    };
    assert!(
        (sorted("joint.length").iter().zip(300..)).all(|(length, from)| *length as i32 == from)
    );
    assert!((sorted("law.peak_slip")[1]..sorted("law.peak_slip")[2]).contains(&(0.05 + 0.005 * Z)));
    let ruptured = number(&result["scatter"]["failure_modes"]["rupture"]);
    assert!(
        (ruptured - (1.0 - (-1.0_f64).exp())).abs() < 0.025,
        "{ruptured}"
    );
    assert!(number(&result["scatter"]["sensitivity"]["reinforcement.strength"]) > 0.7);
    assert_eq!(
        listing(&desk.path("out")).join(" "),
        "capacity.svg curves.svg report.html sensitivity.svg sweep.csv sweep.json"
    );
}

#[test]
fn samples_without_a_case_or_a_capacity_are_counted() {
    let study = "[scatter]\nsamples = 20\nvary = { 'joint.length' = { distribution = 'uniform', from = -100, to = 400 } }";
    let desk = desk_with(JOINT, study);
    assert_mentions(
        &desk.run("sweep case.toml", 1).0,
        &["INCOMPLETE", "leaves out 4 of the 20 samples"],
    );
    // Half of these loads end the path before the joint fails.
    let study = format!(
        "[scatter]\nsamples = 20\nvary = {{ 'solver.max_load' = {{ distribution = 'uniform', from = {}, to = {} }} }}",
        0.5 * PLATEAU,
        1.5 * PLATEAU
    );
    let scatter = &sweep(&desk_with(JOINT, &study), "", 0)["scatter"];
    assert_eq!([&scatter["count"], &scatter["left_out"]], [10, 10]);
}

#[test]
fn a_wrong_scatter_is_refused_before_anything_runs() {
    let three =
        format!("{ENERGY}'law.peak_stress' = {{ cov = 0.1 }}\n'joint.length' = {{ cov = 0.1 }}");
    let correlated = |list: &str| format!("[scatter]\ncorrelations = [{list}]\n{three}");
    let vary = |line: &str| format!("[scatter.vary]\n{line}");
    for (study, words) in [
        (
            vary("'law.peak_stres' = { cov = 0.1 }"),
            "did you mean `peak_stress`",
        ),
        (vary("'law.type' = { cov = 0.1 }"), "is not a number"),
        (vary("'law.peak_stress' = 0.1"), "must be a distribution"),
        (
            vary("'law.peak_stress' = { cov = 20 }"),
            "20 % is written 0.2",
        ),
        (
            vary("'law.peak_stress' = { cov = 0.1, distribution = 'gumbel' }"),
            "weibull",
        ),
        (vary("'joint.free_length' = { cov = 0.1 }"), "needs a mean"),
        (
            vary("'joint.length' = { distribution = 'uniform', from = 9, to = 8 }"),
            "must lie above",
        ),
        (
            format!("{ENERGY}'law.final_slip' = {{ cov = 0.1 }}"),
            "contradicts another key",
        ),
        (
            format!("{ENERGY}[sweep]\n'joint.length' = [1]"),
            "contradicts [sweep]",
        ),
        (
            correlated("['law.peak_stress', 'law.peak_slip', 0.5]"),
            "is not in [scatter.vary]",
        ),
        (
            correlated("['law.peak_stress', 'joint.length', 1.5]"),
            "between -1 and 1",
        ),
        (
            correlated(
                "['law.peak_stress', 'joint.length', 0.9], ['law.peak_stress', 'law.fracture_energy', 0.9]",
            ),
            "impossible",
        ),
    ] {
        let desk = desk_with(JOINT, &study);
        assert_mentions(&desk.run("sweep case.toml --out out", 2).1, &[words]);
        assert_eq!(listing(desk.0.path()), ["case.toml"]);
    }
}
