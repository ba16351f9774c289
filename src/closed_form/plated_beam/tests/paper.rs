//! Reference values, and the formulas as the paper prints them.

use approx::{assert_abs_diff_eq, assert_relative_eq};

use super::super::Stage;
use super::*;
use crate::model::{Joint, Member, Zone};

/// Values from independent shooting; the last three rows are the three responses of fig. 10.
#[test]
fn dimensionless_beams_match_independent_shooting() {
    let rows = [
        (
            [10.0, 8.0, 10.0, 0.2],
            Some(0.613653),
            [0.479669, 0.375905, 0.648075],
            true,
        ),
        (
            [10.0, 7.0, 5.0, 0.4],
            Some(0.427668),
            [0.384421, 0.248056, 0.441695],
            true,
        ),
        (
            [11.0, 8.8, 12.0, 0.4],
            Some(0.612245),
            [0.475674, 0.332993, 0.650552],
            true,
        ),
        (
            [10.0, 7.5, 15.0, 0.4],
            Some(0.611597),
            [0.525991, 0.416640, 0.654984],
            false,
        ),
        (
            [9.0, 6.3, 18.0, 0.4],
            None,
            [0.656308, 0.568285, 0.690091],
            false,
        ),
    ];
    for ([lambda, zeta_r, mu, rho], peak, [load, deflection, fracture], snap_back) in rows {
        let beam = PlatedBeam::dimensionless(lambda, zeta_r, mu, rho).unwrap();
        let rounded = beam.peak().map(|peak| (peak.load * 1e6).round() / 1e6);
        assert_eq!(rounded, peak);
        let onset = beam.debonding_onset().unwrap();
        assert_abs_diff_eq!(onset.load, load, epsilon = 5e-7);
        assert_abs_diff_eq!(onset.deflection, deflection, epsilon = 5e-7);
        let crack = beam.finite_fracture().unwrap();
        assert_abs_diff_eq!(crack.load, fracture, epsilon = 5e-7);
        assert!(crack.is_lowest);
        assert_eq!(beam.snap_through(), peak.is_some());
        assert_eq!(beam.snap_back(), snap_back);
    }
}

/// Loads from independent shooting; s_E from the caption of fig. 17.
#[test]
fn reference_beam_in_newtons_and_millimetres() {
    let thin = PlatedBeam::new(&reference(Theory::ThinPlate), 4.0, 0.06, 0.6).unwrap();
    assert_relative_eq!(thin.scales().length, 100.0, max_relative = 1e-14);
    assert_relative_eq!(thin.jourawsky_load(), 240e3, max_relative = 1e-14);
    assert_relative_eq!(thin.scales().deflection, 20.0, max_relative = 1e-14);
    assert_relative_eq!(thin.brittleness_number().unwrap(), 0.06);
    assert_abs_diff_eq!(thin.elastic_limit().load, 80017.907, epsilon = 5e-4);
    assert_abs_diff_eq!(thin.peak().unwrap().load, 147276.78, epsilon = 5e-3);
    let onset = thin.debonding_onset().unwrap();
    assert_abs_diff_eq!(onset.deflection, 20.0 * 0.375905, epsilon = 1e-5);
    assert_relative_eq!(onset.fields(200.0).unwrap().slip, 0.6, epsilon = 1e-12);
    assert_relative_eq!(onset.fields(1800.0).unwrap().slip, -0.6, epsilon = 1e-12);
    let stress_peak = onset.fields(200.0 + onset.process_zone).unwrap();
    assert_relative_eq!(stress_peak.bond_stress, 4.0, epsilon = 1e-12);
    let force = 100.0 * simpson(|x| onset.fields(x).unwrap().bond_stress, 200.0, 300.0);
    let fields = onset.fields(300.0).unwrap();
    assert_relative_eq!(fields.force, force, max_relative = 1e-10);
    assert_relative_eq!(
        fields.axial_stress(500.0),
        force / 500.0,
        max_relative = 1e-10
    );

    let thick = PlatedBeam::new(&reference(Theory::TwoLayer), 4.0, 0.06, 0.6).unwrap();
    assert_abs_diff_eq!(thick.peak().unwrap().load, 145630.88, epsilon = 5e-3);
}

#[test]
fn estimates_match_the_dimensional_formulas() {
    let beam = PlatedBeam::new(&reference(Theory::ThinPlate), 4.0, 0.06, 0.6).unwrap();
    let (l, a, hb, hr, t, eb, er, rho) = (1e3_f64, 200.0, 200.0_f64, 5.0, 100.0, 30e3, 240e3, 0.2);
    let (p, tau, gc, ib) = (1e5, 4.0, 1.2, t * hb.powi(3) / 12.0);
    let (n, bare): (f64, f64) = (1.0 + 4.0 * rho, p * (2.0 * l).powi(3) / (48.0 * eb * ib));
    let plane = beam.equivalent_beam(p).unwrap();
    let curve = beam.lefm_curve(1e-4).unwrap();
    let eq9 = |a: f64| n.sqrt() / (3.0 * rho) * t * hb / a * f64::sqrt(2.0 * gc * er * hr);
    let eq10 = |a: f64| bare * (1.0 + rho) / n * (1.0 + 3.0 * rho / (1.0 + rho) * (a / l).powi(3));
    let eq4 = 3.0 * rho / n * p * 700.0 / (t * hr * hb);
    let eq8 = 4.5 * rho / n * (p * a).powi(2) / (t * t * hb.powi(3) * eb);
    let eq52 = n / (3.0 * rho) * tau * t * hb / (1.0 + tau * a * (n / (2.0 * er * hr * gc)).sqrt());
    let d1 = bare - tau * t * hb * (l - a).powi(2) * (2.0 * l + a) / (12.0 * eb * ib);
    let mut pairs = vec![
        (plane.neutral_axis_ratio, 1.0 / (1.0 + rho)),
        (plane.stiffness_ratio, n / (1.0 + rho)),
        (plane.fields(1300.0).unwrap().axial_stress(500.0), eq4),
        (plane.bond_stress, 3.0 * rho / n * p / (t * hb)),
        (plane.energy_release_rate, eq8),
        (plane.deflection, eq10(a)),
        (beam.lefm_load().unwrap(), eq9(a)),
        (beam.approximate_peak_load(), eq52),
        (beam.plastic_asymptote(p).unwrap(), d1),
        (curve[curve.len() - 1].debonded_length, 1600.0),
    ];
    for point in &curve[1..] {
        let gap = a + 0.5 * point.debonded_length;
        pairs.push((point.load, eq9(gap)));
        pairs.push((point.displacement, eq10(gap) * eq9(gap) / p));
    }
    for (computed, printed) in pairs {
        assert_relative_eq!(computed, printed, max_relative = 1e-12);
    }
}

#[test]
fn second_stage_matches_the_printed_formulas() {
    // The beam of figs 7 and 8, and one whose process zone grows past a quarter of a wave.
    for (lambda, zr, mu) in [(20.0, 16.0, 5.0), (10.0, 9.0, 10.0)] {
        let beam = beam(lambda, zr, mu);
        let (alpha, m2) = (lambda - zr, 1.0 / f64::sqrt(mu - 1.0));
        for slip in [1.5, 3.0, mu] {
            let state = beam.at_edge_slip(slip).unwrap();
            assert_eq!(state.stage, Stage::ElasticSoftening);
            let (p, zb) = (state.load, zr - state.process_zone);
            let (tan, cos) = ((m2 * (zr - zb)).tan(), (m2 * (zr - zb)).cos());
            let ratio = (alpha / cos - 1.0 / zb.sinh()) / (tan / m2 + 1.0 / zb.tanh());
            let eq31 = mu - (mu - 1.0) * ((1.0 - p) / cos + p * (1.0 - alpha * m2 * tan));
            // A4 in the elastic zone and with sinh, A5 in the process zone.
            let z = 0.6 * zb;
            let a4 = (1.0 - p) * (tan / m2 + (zb.cosh() - z.cosh()) / zb.sinh())
                + p * (lambda - z - alpha / cos + (1.0 - (zb - z).cosh()) / zb.sinh());
            let y = 0.5 * (zb + zr);
            let a5 = ((1.0 - p) * (m2 * (zr - y)).sin()
                + m2 * p * ((lambda - y) * cos - alpha * (m2 * (y - zb)).cos()))
                / (m2 * cos);
            let stress = |z| state.fields_from_middle(z).unwrap().force;
            let eq34 = 1.0 / (1.0 + ratio);
            for (computed, printed) in [(p, eq34), (slip, eq31), (stress(z), a4), (stress(y), a5)] {
                // The printed forms are 0/0 where the cosine vanishes, as at the first beam's onset.
                assert_relative_eq!(computed, printed, max_relative = 1e-13 / cos.abs());
            }
        }
        let peak = beam.peak().unwrap();
        let zb = zr - peak.process_zone;
        let eq44 = zb.tanh() * (m2 * peak.process_zone).tan();
        assert_relative_eq!(eq44, 1.0 / m2, max_relative = 1e-12);
        let sech = 1.0 / zb.cosh();
        let eq45 = mu / (mu - sech + alpha * (mu - sech * sech).sqrt());
        assert_relative_eq!(peak.load, eq45, max_relative = 1e-13);
    }
}

/// Eqs 46, 47 and 50 are exact for a long plate, and a stiff brittle bond gives LEFM (§6).
#[test]
fn long_plates_reach_the_paper_s_limits() {
    for (lambda, zr) in [(1250.0, 1000.0), (1e3, 1e3), (1e3 + 1e-9, 1e3), (1e9, 8e8)] {
        for mu in [1.0, 1.0 + 1e-12, 10.0, 1e4] {
            let beam = beam(lambda, zr, mu);
            let (peak, limit) = (beam.peak().unwrap(), beam.elastic_limit());
            let zone = beam.approximate_process_zone().unwrap();
            for (exact, approximate) in [
                (peak.load, beam.approximate_peak_load()),
                (peak.process_zone, zone),
                (limit.load, beam.approximate_elastic_limit()),
            ] {
                assert_relative_eq!(exact, approximate, max_relative = 1e-11);
            }
            assert!(beam.snap_back());
        }
    }
    let beam = beam(1e7, 7e6, 1.0);
    for point in &beam.lefm_curve(1e-2).unwrap()[1..5] {
        let state = beam.at_fraction(point.debonded_length / 1.4e7).unwrap();
        assert_relative_eq!(state.load, point.load, max_relative = 1e-6);
        assert_relative_eq!(state.deflection, point.displacement, max_relative = 1e-6);
    }
}

#[test]
fn elastic_plastic_curve_tends_to_its_asymptote() {
    let beam = beam(10.0, 8.0, f64::INFINITY);
    let state = beam.at_fraction(0.9999).unwrap();
    let line = beam.plastic_asymptote(state.load).unwrap();
    assert_abs_diff_eq!(state.deflection, line, epsilon = 1e-7);
    assert!(beam.peak().is_none() && beam.debonding_onset().is_none());
    assert!(beam.lefm_load().is_none() && beam.finite_fracture().is_none());
}

#[test]
fn finite_fracture_at_the_ends_of_its_range() {
    // With μ = 1 both conditions hold at the elastic limit.
    for mu in [1.0, 1.0 + 1e-10] {
        let beam = beam(10.0, 8.0, mu);
        let load = beam.finite_fracture().unwrap().load;
        assert_relative_eq!(load, beam.elastic_limit().load, max_relative = 1e-9);
    }
    // §7: the root vanishes at a somewhat larger μ than the peak does.
    assert!(beam(5.0, 4.0, 7.5).peak().is_none());
    assert!(beam(5.0, 4.0, 7.5).finite_fracture().is_some());
    assert!(beam(5.0, 4.0, 20.0).finite_fracture().is_none());
    // In a very short plate δ is linear, and eqs 54 and 56 give (μ − 1)(ζ_r − ξ/2)² = ξ²/12.
    let crack = beam(1.0, 1e-5, 1.0 + 1.0 / 27.0).finite_fracture().unwrap();
    assert_relative_eq!(crack.advance, 0.5e-5, max_relative = 1e-3);
    assert!(!crack.is_lowest);
}

#[test]
fn refuses_what_it_does_not_solve() {
    let key = |change: &dyn Fn(&mut Problem)| {
        let mut problem = reference(Theory::TwoLayer);
        change(&mut problem);
        PlatedBeam::new(&problem, 4.0, 0.06, 0.6).unwrap_err().key
    };
    let member = |plate, loading| {
        let mut beam = Beam::new(2000.0, 1600.0, loading);
        beam.plate = plate;
        key(&|p| p.member = Member::Beam(beam.clone()))
    };
    assert_eq!(member([200.0, 1800.0], Loading::Uniform), "beam.loading");
    let aside = Loading::Points(vec![(900.0, 1.0)]);
    assert_eq!(member([200.0, 1800.0], aside), "beam.loading");
    assert_eq!(member([200.0, 1700.0], Loading::ThreePoint), "beam.plate");
    assert_eq!(key(&|p| p.member = Joint::new(100.0).into()), "beam");
    assert_eq!(key(&|p| p.substrate = None), "substrate");
    assert_eq!(key(&|p| p.zones.push(Zone::new(300.0, 400.0, 0.5))), "zone");
    let mismatch = key(&|p| p.reinforcement.mismatch_strain = 1e-4);
    assert_eq!(mismatch, "reinforcement.mismatch_strain");

    let (problem, good) = (reference(Theory::TwoLayer), beam(10.0, 8.0, 10.0));
    for bad in [f64::NAN, f64::NEG_INFINITY, -1.0, 1e300] {
        for slot in 0..4 {
            let mut v = [10.0, 8.0, 10.0, 0.2];
            v[slot] = bad;
            assert!(PlatedBeam::dimensionless(v[0], v[1], v[2], v[3]).is_err());
            let mut v = [4.0, 0.06, 0.6];
            v[slot % 3] = bad;
            assert!(PlatedBeam::new(&problem, v[0], v[1], v[2]).is_err());
        }
        assert!(good.curve(bad, 0.9).is_err() && good.curve(1e-3, bad).is_err());
        assert!(good.at_edge_slip(bad).is_err() && good.lefm_curve(bad).is_err());
        assert!(good.elastic_limit().fields(bad).is_err());
    }
    assert!(good.at_edge_slip(1e25).is_err() && good.plastic_asymptote(f64::NAN).is_err());
    assert!(beam(8.0, 8.0, 10.0).lefm_curve(1e-3).is_err());
}
