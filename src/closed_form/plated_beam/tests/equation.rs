//! The fields against the differential equation, its end conditions and quadrature.

use approx::assert_relative_eq;

use super::super::finite_fracture::{mean_square, mean_stress};
use super::*;

/// Eq. 19.
fn law(delta: f64, mu: f64) -> f64 {
    if delta <= 1.0 {
        delta
    } else {
        (1.0 - (delta - 1.0) / (mu - 1.0)).max(0.0)
    }
}

/// With n the plate's force, eq. 21 is δ' = Π (λ − ζ) − n and n' = −f(δ). Both are checked in integral
/// form over every zone, which also proves the fields continuous between zones.
#[test]
fn fields_solve_the_equation_and_give_the_deflection_by_virtual_work() {
    for beam in grid(&[0.05, 2.0, 12.0]) {
        let (lambda, end, mu) = (beam.half_span(), beam.half_plate(), beam.ductility());
        for state in beam.curve(0.03, 0.95).unwrap() {
            let at = |zeta: f64| state.fields_from_middle(zeta).unwrap();
            let tip = end - 0.5 * state.debonded_length;
            let peak = tip - state.process_zone;
            let small = 1e-8 * state.edge_slip;
            assert_eq!(at(0.0).slip, 0.0);
            assert!(at(end).force.abs() <= small * end, "{state:?}");
            assert!((at(end).slip - state.edge_slip).abs() <= small, "{state:?}");
            let mut relief = 0.0;
            for zone in [0.0, 0.3 * peak, peak, 0.5 * (peak + tip), tip, end].windows(2) {
                let (a, b) = (zone[0], zone[1]);
                if b - a < 1e-12 {
                    continue;
                }
                let slip = simpson(|z| state.load * (lambda - z) - at(z).force, a, b);
                assert!((at(b).slip - at(a).slip - slip).abs() <= small, "{state:?}");
                // Just inside, since a brittle law jumps at the zone's edge.
                let inset = 1e-10 * (b - a);
                let force = simpson(|z| law(at(z).slip, mu), a + inset, b - inset);
                let error = at(a).force - at(b).force - force;
                assert!(error.abs() <= 1e-8 * end, "{state:?}");
                let middle = at(0.5 * (a + b));
                assert!((middle.bond_stress - law(middle.slip, mu)).abs() < 1e-10);
                relief += simpson(|z| (lambda - z) * at(z).force, a, b);
            }
            let deflection = state.load - 9.0 * 0.4 / 2.6 * relief / lambda.powi(3);
            assert_relative_eq!(state.deflection, deflection, max_relative = 1e-8);
        }
    }
}

#[test]
fn finite_fracture_integrals_match_quadrature() {
    for (lambda, end) in [(10.0_f64, 8.0_f64), (3.0, 3.0), (5.0, 0.3), (0.02, 0.01)] {
        let model = beam(lambda, end, 5.0).model;
        let alpha = lambda - end;
        // The integrands of eqs 54 and 56.
        let stress = |z: f64| 1.0 + (alpha * z.sinh() - (end - z).cosh()) / end.cosh();
        let square = |z: f64| (1.0 + (lambda - z) * z.tanh() - 1.0 / z.cosh()).powi(2);
        for xi in [1e-4, 0.03, 0.4, 1.0].map(|share| share * end) {
            let means = [
                simpson(stress, end - xi, end),
                simpson(square, end - xi, end),
            ];
            assert_relative_eq!(mean_stress(&model, xi), means[0] / xi, max_relative = 1e-9);
            assert_relative_eq!(mean_square(&model, xi), means[1] / xi, max_relative = 1e-9);
            let c1 = xi + alpha - (alpha * (end - xi).cosh() + xi.sinh()) / end.cosh();
            assert_relative_eq!(c1, means[0], max_relative = 1e-7);
        }
    }
}

/// With a brittle or softening law the area between the path and the secant is the fracture energy of
/// what has debonded, plus what the bond still holds beyond its secant.
#[test]
fn work_of_the_load_balances_the_energy() {
    for (lambda, end, mu) in [(10.0, 8.0, 10.0), (10.0, 8.0, 1.0), (6.0, 6.0, 3.0)] {
        let curve = beam(lambda, end, mu).curve(1e-7, 0.9).unwrap();
        let strips = curve.windows(2);
        let work: f64 = strips
            .map(|p| 0.5 * (p[0].load + p[1].load) * (p[1].deflection - p[0].deflection))
            .sum();
        let last = curve[curve.len() - 1];
        let tip = 0.1 * end;
        let beyond_secant = |z| {
            let fields = last.fields_from_middle(z).unwrap();
            0.5 * (fields.slip - fields.bond_stress)
        };
        let spent = 0.5 * mu * 0.9 * end + simpson(beyond_secant, tip - last.process_zone, tip);
        let expected = 0.5 * last.load * last.deflection + 9.0 * 0.4 / 2.6 * spent / lambda.powi(3);
        assert_relative_eq!(work, expected, max_relative = 1e-5);
    }
}
