use approx::assert_relative_eq;

use super::*;
use crate::law::Law;
use crate::model::{Joint, Reinforcement, Substrate};

const COMPLIANCE: f64 = 1.0 / 2.1e7;
const PERIMETER: f64 = 100.0;

fn law() -> Law {
    Law::exponential(1.1895, 10.4).unwrap()
}

fn joint(length: f64) -> ExponentialJoint {
    ExponentialJoint::new(1.1895, 10.4, COMPLIANCE, PERIMETER, length).unwrap()
}

fn of_transfer_lengths(count: f64) -> ExponentialJoint {
    joint(count * joint(1.0).transfer_length())
}

#[test]
fn the_peak_matches_independent_shooting_and_both_limits() {
    assert_relative_eq!(joint(100.0).peak().load, 54455.893, max_relative = 1e-8);
    let uniform = PERIMETER * 1e-6 * law().peak_stress();
    assert_relative_eq!(joint(1e-6).peak().load, uniform, max_relative = 1e-13);
    for count in [1e3, 1e8] {
        let by_energy = (2.0 * 1.1895 * PERIMETER / COMPLIANCE).sqrt();
        assert_relative_eq!(
            of_transfer_lengths(count).peak().load,
            by_energy,
            max_relative = 1e-14
        );
    }
}

#[test]
fn the_fields_obey_the_equations_and_end_conditions() {
    for count in [0.01, 1.0, 8.0, 1000.0] {
        let joint = of_transfer_lengths(count);
        let step = 1e-4 * joint.transfer_length().min(joint.length);
        for position in [
            -count - 8.0,
            -0.6 * count,
            joint.peak().position,
            0.5,
            joint.end().position,
        ] {
            let field = |x| joint.fields(position, x).unwrap();
            let state = joint.state(position).unwrap();
            assert_eq!((field(0.0).force, field(0.0).slip), (0.0, state.far_slip));
            assert_eq!(field(joint.length).force, state.load);
            for x in [0.3, 0.6, 0.601, 0.999].map(|share| share * joint.length) {
                let (left, here, right) = (field(x - step), field(x), field(x + step));
                let slope = |a: f64, b: f64| (b - a) / (2.0 * step);
                let round_off = |value: f64| 1e-14 * value / step + 1e-300;
                assert_relative_eq!(
                    here.bond_stress,
                    law().stress(here.slip),
                    max_relative = 1e-12,
                    epsilon = 1e-300
                );
                assert_relative_eq!(
                    slope(left.slip, right.slip),
                    COMPLIANCE * here.force,
                    max_relative = 1e-7,
                    epsilon = round_off(here.slip)
                );
                assert_relative_eq!(
                    slope(left.force, right.force),
                    PERIMETER * here.bond_stress,
                    max_relative = 1e-7,
                    epsilon = round_off(here.force)
                );
            }
        }
    }
}

#[test]
fn the_curve_keeps_its_resolution_down_to_one_percent() {
    for count in [1e-3, 2.0, 15.0, 1000.0] {
        let joint = of_transfer_lengths(count);
        let (peak, curve) = (joint.peak(), joint.curve(1e-4).unwrap());
        assert_eq!((curve[0].slip, curve[0].load), (0.0, 0.0));
        assert!(curve.contains(&peak) && curve.len() < 1000);
        assert!(
            curve
                .iter()
                .all(|state| state.load <= peak.load * (1.0 + 1e-15))
        );
        assert_relative_eq!(
            curve[curve.len() - 1].load,
            0.01 * peak.load,
            max_relative = 1e-12
        );
        let most_slip = curve.iter().map(|state| state.slip).fold(0.0, f64::max);
        let scaled = |state: State| (state.slip / most_slip, state.load / peak.load);
        for pair in curve[1..].windows(2) {
            let (a, b) = (scaled(pair[0]), scaled(pair[1]));
            for share in (1..20).map(|k| f64::from(k) / 20.0) {
                let c =
                    scaled(joint.at(pair[0].position * (1.0 - share) + pair[1].position * share));
                let area = (b.0 - a.0) * (c.1 - a.1) - (b.1 - a.1) * (c.0 - a.0);
                assert!(area.abs() <= 1e-4 * (b.0 - a.0).hypot(b.1 - a.1), "{count}");
            }
        }
    }
}

#[test]
fn a_state_is_found_from_its_far_slip() {
    for slip in [0.0, 1e-200, 0.05, 500.0] {
        let state = joint(100.0).at_far_slip(slip).unwrap();
        assert_relative_eq!(state.far_slip, slip, max_relative = 1e-12, epsilon = 0.0);
    }
    for bad in [-1e-3, -1.0, f64::NAN, f64::INFINITY] {
        assert_eq!(joint(100.0).at_far_slip(bad), None);
    }
}

#[test]
fn it_is_recognised_in_a_problem_and_refuses_bad_input() {
    let strip = Reinforcement::strip(210_000.0, 100.0, 2.0);
    let mut problem = Problem::new(Joint::new(100.0), strip, law());
    problem.substrate = Some(Substrate::new(30_000.0, 1400.0));
    assert_eq!(ExponentialJoint::of(&problem), Some(joint(100.0)));
    problem.law = Law::bilinear(5.0, 0.1, 1.0).unwrap();
    assert_eq!(ExponentialJoint::of(&problem), None);

    assert!(ExponentialJoint::new(1.0, f64::NAN, 1.0, 1.0, 1.0).is_err());
    assert!(joint(100.0).curve(0.0).is_err());
    assert_eq!(joint(100.0).fields(0.0, 101.0), None);
}
