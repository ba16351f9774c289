//! The curve and its notable states against dense sampling.

use approx::assert_relative_eq;
use nalgebra::Vector2;

use super::super::State;
use super::*;

fn largest(curve: &[State], value: impl Fn(&State) -> f64) -> f64 {
    curve.iter().map(value).fold(0.0, f64::max)
}

#[test]
fn curve_keeps_its_resolution() {
    for beam in grid(&[0.5, 10.0, 1000.0]) {
        let (coarse, fine) = (
            beam.curve(1e-3, 0.9).unwrap(),
            beam.curve(1e-5, 0.9).unwrap(),
        );
        assert!(coarse.len() < 200, "{} for {beam:?}", coarse.len());
        assert_eq!(coarse.last(), Some(&beam.at_fraction(0.9).unwrap()));
        let landmarks = [
            Some(beam.elastic_limit()),
            beam.peak(),
            beam.debonding_onset(),
        ];
        assert!(landmarks.iter().flatten().all(|mark| coarse.contains(mark)));
        let top = Vector2::new(largest(&fine, |s| s.load), largest(&fine, |s| s.deflection));
        let scaled = |s: &State| Vector2::new(s.load, s.deflection).component_div(&top);
        for state in &fine {
            let near = coarse.windows(2).any(|pair| {
                let (chord, offset) = (
                    scaled(&pair[1]) - scaled(&pair[0]),
                    scaled(state) - scaled(&pair[0]),
                );
                let along = (offset.dot(&chord) / chord.norm_squared()).clamp(0.0, 1.0);
                (offset - chord * along).norm() <= 1e-3
            });
            assert!(near, "{state:?}");
        }
    }
}

#[test]
fn stages_edge_slip_and_stress_peak_only_advance() {
    for beam in grid(&[0.01, 1.0, 4.0, 10.0, 30.0, 1000.0]) {
        let front = |s: &State| s.process_zone + 0.5 * s.debonded_length;
        let curve = beam.curve(1e-4, 0.999).unwrap();
        for pair in curve.windows(2) {
            assert!(pair[0].stage <= pair[1].stage, "{pair:?}");
            assert!(pair[0].edge_slip <= pair[1].edge_slip, "{pair:?}");
            assert!(
                front(&pair[0]) <= front(&pair[1]) * (1.0 + 1e-12),
                "{pair:?}"
            );
        }
        for state in curve.iter().step_by(7) {
            let again = beam.at_edge_slip(state.edge_slip).unwrap();
            assert_relative_eq!(again.load, state.load, max_relative = 1e-8);
        }
    }
}

#[test]
fn peak_and_snap_back_are_where_a_dense_curve_first_turns() {
    for beam in grid(&[0.5, 2.0, 4.0, 7.0, 10.0, 15.0, 40.0, 1000.0]) {
        let curve = beam.curve(1e-6, 0.999).unwrap();
        let check = |found: Option<State>, value: fn(&State) -> f64| {
            let falls = |p: &&[State]| value(&p[1]) < value(&p[0]) * (1.0 - 1e-13);
            let turn = curve.windows(2).find(falls).map(|pair| value(&pair[0]));
            assert_eq!(found.is_some(), turn.is_some(), "{beam:?}");
            if let (Some(found), Some(turn)) = (found, turn) {
                assert!(value(&found) >= turn * (1.0 - 1e-12), "{beam:?}");
                assert_relative_eq!(value(&found), turn, max_relative = 1e-4);
            }
        };
        check(beam.peak(), |state| state.load);
        check(beam.snap_back_onset(), |state| state.deflection);
    }
}

/// Eq. 44 has a root whenever ζ_r > (π/2) √(μ − 1), which is 1.57 here.
#[test]
fn a_root_of_the_peak_equation_beyond_the_onset_of_debonding_is_no_peak() {
    let beam = beam(10.0, 2.0, 2.0);
    assert!(beam.peak().is_none());
    let curve = beam.curve(1e-6, 0.99).unwrap();
    assert!(curve.windows(2).all(|pair| pair[0].load < pair[1].load));
}

#[test]
fn stays_finite_at_the_ends_of_its_range() {
    for lambda in [1e-4, 1.0, 1e3, 1e9] {
        for end in [1e-6, 0.5 * lambda, lambda * (1.0 - 1e-15), lambda] {
            for mu in [1.0, 1.0 + f64::EPSILON, 7.0, 1e12, f64::INFINITY] {
                let beam = beam(lambda, end, mu);
                let mut states = beam.curve(1e-3, 0.999_999).unwrap();
                states.extend(beam.snap_back_onset());
                for state in &states[1..] {
                    let fields = state.fields_from_middle(1e-7 * end).unwrap();
                    let values = [state.load, state.deflection, state.edge_slip, fields.force];
                    let sound = |value: &f64| value.is_finite() && *value > 0.0;
                    assert!(values.iter().all(sound), "{values:?} in {state:?}");
                }
                assert!(beam.finite_fracture().is_none_or(|c| c.load.is_finite()));
            }
        }
    }
}
