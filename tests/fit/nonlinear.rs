//! Reinforcement that yields or leaves its hole, and anchors that soften.

use super::synthetic::{STIFFNESS, integrate};
use super::*;

/// The strip yields at 1000 MPa, and hardens with a tenth of its modulus.
const YIELD_FORCE: f64 = 1000.0 * 50.0 * 0.167;
/// A law that never falls, so that no point of the strip unloads.
const RISING: [Xy; 2] = [(0.05, 2.0), (1.0, 4.0)];
const TABLE: &str = "type = 'table'\npoints = [[0.05, 2], [1, 4]]";

fn strain(force: f64) -> f64 {
    (force + 9.0 * (force - YIELD_FORCE).max(0.0)) / STIFFNESS
}

/// The curve of a joint of 80 mm, whose bond stress is this factor of the strain times the law's.
fn yielding_test(factor: impl Fn(f64) -> f64) -> Vec<Xy> {
    let law = polyline(&RISING);
    let rates = |(slip, force): Xy| (strain(force), law(slip) * factor(strain(force)));
    let far_slips = (0..60).map(|k| 0.4 * (f64::from(k) / 59.0).powi(3));
    far_slips
        .map(|slip| integrate(&rates, (slip, 0.0), 80.0))
        .collect()
}

impl Lab {
    fn yielding_case(&self, yield_stress: f64, law: &str, fit: &str) -> &Self {
        let steel = format!("yield_stress = {yield_stress}\nhardening_modulus = 24000");
        let case = format!("[joint]\nlength = 80\n{STRIP}{steel}\n[law]\n{law}\n[fit]\n{fit}");
        self.write("case.toml", &case);
        self
    }
}

#[test]
fn the_yield_stress_and_the_law_of_a_strip_that_yields() {
    let fit = Lab::with(&yielding_test(|_| 1.0))
        .yielding_case(
            1400.0,
            "type = 'formula'\nstress = 'a * min(40*s, min(2 + (s - 0.05)/0.475, 4))'\nconstants = { a = 0.7 }\nfinal_slip = 1",
            &format!("parameters = ['reinforcement.yield_stress', 'a']\n{CURVE}"),
        )
        .fit();
    assert_recovered(
        &fit,
        &[("reinforcement.yield_stress", 1000.0), ("a", 1.0)],
        3e-3,
    );
}

#[test]
fn a_fit_beyond_the_stress_strain_curve_says_so() {
    let lab = Lab::with(&yielding_test(|_| 1.0));
    // The same hardening, given only as far as 1100 MPa.
    let points = [1000.0, 1100.0].map(|stress| [strain(stress * 50.0 * 0.167), stress]);
    let law = "type = 'elastic-plastic'\npeak_stress = 3\npeak_slip = 0.05";
    let fit = format!("[fit]\nparameters = ['peak_stress']\n{CURVE}");
    lab.write(
        "case.toml",
        &format!("[joint]\nlength = 80\n{STRIP}stress_strain = {points:?}\n[law]\n{law}\n{fit}"),
    );
    assert_says(&lab.fit()["doubts"], "extrapolated from 1100");
}

#[test]
fn a_strain_factor_is_fitted_and_outlives_a_change_of_law() {
    let factor = |strain: f64| 1.0 - 0.4 * ((strain - 0.005) / 0.01).clamp(0.0, 1.0);
    let law = format!("{TABLE}\nstrain_factor = [[0.005, 1], [0.015, 0.9]]");
    let lab = Lab::with(&yielding_test(factor));
    let unknowns = format!("parameters = ['strain_factor.2.2']\n{CURVE}");
    let fit = lab.yielding_case(1000.0, &law, &unknowns).fit();
    assert_recovered(&fit, &[("strain_factor.2.2", 0.6)], 0.01);

    // A factor of a half at every strain takes a law of twice the stress.
    let lab = Lab::with(&logged(&[(0.08, 40.0), (1.2, 0.0)], 2.0));
    let law = format!("{WIDE_START}\nstrain_factor = [[0, 0.5], [1, 0.5]]");
    let fit = lab.case(SHORT, &law, &format!("points = 2\n{CURVE}")).fit();
    assert_recovered(&fit, &[("stress_1", 80.0 / AREA)], 0.01);
}

#[test]
fn the_direct_law_takes_the_force_from_the_stress_strain_curve() {
    let law = polyline(&RISING);
    let rates = |(slip, force): Xy| (strain(force), law(slip));
    let state = |x: f64| integrate(&rates, (0.8, 0.0), x);
    let rows: Vec<Xy> = (0..=80)
        .map(f64::from)
        .map(|x| (x, strain(state(x).1)))
        .collect();
    let lab = Lab::with(&[]);
    lab.write("strains.csv", &csv("x,strain", &rows));
    let table = format!(
        "[[fit.strains]]\nfile = 'strains.csv'\nload = {}",
        state(80.0).1
    );
    lab.yielding_case(
        1100.0,
        TABLE,
        &format!("parameters = ['reinforcement.yield_stress']\n{table}"),
    );
    let fit = fitted(&Document::load(lab.0.path("case.toml"), &[]).unwrap());
    let points = &fit.data[0].direct_law;
    // Smoothing rounds the kink where it yields. An elastic strip would give ten times the stress beyond.
    let yielded: Vec<_> = points
        .iter()
        .filter(|point| point.strain > 2.0 * strain(YIELD_FORCE))
        .collect();
    assert!(yielded.len() > 10);
    for point in yielded {
        assert_near(&point.slip.into(), state(point.x).0, 0.01);
        assert_near(&point.bond_stress.into(), law(state(point.x).0), 0.02);
    }
}

#[test]
fn a_fibre_that_leaves_its_hole() {
    // The fibre is stiff, so its slip is even, and the load is the stress times the area still bonded.
    let law = polyline(&[(0.05, 4.0), (0.5, 2.0)]);
    let row = |slip: f64| (slip, law(slip) * 50.0 * (2.0 - slip).max(0.0));
    let rows: Vec<Xy> = (0..100).map(|k| row(0.025 * f64::from(k))).collect();
    let start = "type = 'trilinear'\npeak_stress = 3\npeak_slip = 0.05\nfinal_slip = 0.5\nresidual_stress = 1";
    let unknowns = format!("parameters = ['peak_stress', 'residual_stress']\n{CURVE}");
    let fit = Lab::with(&rows)
        .case("length = 2\npull_out = true", start, &unknowns)
        .fit();
    assert_recovered(
        &fit,
        &[("peak_stress", 4.0), ("residual_stress", 2.0)],
        3e-3,
    );
}

#[test]
fn the_force_of_an_anchor_that_softens() {
    let (bond, hook) = (
        polyline(&[(0.3, 50.0), (5.0, 0.0)]),
        polyline(&[(2.0, 80.0), (7.0, 20.0)]),
    );
    let rows: Vec<Xy> = (0..90)
        .map(|k| 0.1 * f64::from(k))
        .map(|slip| (slip, bond(slip) + hook(slip)))
        .collect();
    let joint = format!("{SHORT}\nanchor = {{ points = [[2, 50], [7, 20]] }}");
    let unknowns = format!("parameters = ['joint.anchor.points.1.2']\n{CURVE}");
    let fit = Lab::with(&rows).case(&joint, WIDE_START, &unknowns).fit();
    assert_recovered(&fit, &[("joint.anchor.points.1.2", 80.0)], 2e-3);
    assert_near(&fit["residuals"][0]["fitted_peak"], bond(2.0) + 80.0, 2e-3);
}
