//! Paths with memory against the incremental reference, and the honesty of their estimates.

use approx::assert_relative_eq;
use shearlag::case::Case;
use shearlag::law::Unloading;
use shearlag::model::{EventKind, Member, Response};
use shearlag::solver::{Settings, solve};

use super::incremental::Chain;
use super::{solved, stored};

/// The strip of [`solved`].
const STRIP: Chain = Chain {
    length: 250.0,
    axial_stiffness: 1e7,
    perimeter: 50.0,
    far_load_ratio: 0.0,
    law: [(0.05, 6.0), (0.4, 1.0)],
    rule: Unloading::Damage,
    yielding: (f64::INFINITY, 0.5),
};

fn traced(chain: Chain, rest: &str) -> Response {
    let (points, (force, ratio)) = (chain.law.map(<[f64; 2]>::from), chain.yielding);
    let (stress, modulus) = (force / 50.0, 2e5 * ratio);
    let steel = format!(
        "reinforcement.yield_stress = {stress}\nreinforcement.hardening_modulus = {modulus}"
    );
    solved(&format!(
        "joint = {{ length = {}, far_load_ratio = {} }}
        law = {{ type = 'table', points = {points:?}, unloading = '{}' }}\n{}\n{rest}",
        chain.length,
        chain.far_load_ratio,
        chain.rule.name(),
        if force.is_finite() { &steel } else { "" },
    ))
}

/// The reference converges at first order at best, so its error is taken as twice its change from
/// half the elements and increments.
fn assert_within([coarse, fine]: [f64; 2], computed: f64, estimate: f64, scale: f64) {
    let [change, error] = [coarse, computed].map(|load| (load - fine).abs() / scale);
    let doubt = 2.0 * change;
    assert!(doubt < 3e-4, "the reference is in doubt by {doubt:.1e}");
    assert!(
        error <= estimate + doubt,
        "{computed} is {error:.1e} from {fine}; estimate {estimate:.1e}, doubt {doubt:.1e}"
    );
}

#[test]
fn a_peak_after_the_far_end_has_unloaded_is_within_its_estimate() {
    for (rule, far_load_ratio, residual) in [
        (Unloading::Damage, 0.9, 0.0),
        (Unloading::Friction, 0.7, 1.0),
    ] {
        let chain = Chain {
            rule,
            far_load_ratio,
            law: [(0.05, 6.0), (0.4, residual)],
            ..STRIP
        };
        let response = traced(chain, "");
        let peak = response
            .events
            .iter()
            .find(|event| event.kind == EventKind::Peak)
            .unwrap()
            .point;
        assert!(response.reversible_until.unwrap() < peak && response.error_estimate <= 1e-4);
        let (slip, load) = (response.points[peak].slip, response.points[peak].load);
        let reference = [250, 500].map(|n| chain.follow(&[1.05 * slip], n, slip / n as f64).1);
        assert_within(reference, load, response.error_estimate, load);
    }
}

#[test]
fn the_estimate_holds_the_ripples_of_damaged_bond_that_loads_again() {
    let problem = stored("memory-in-a-realistic-member");
    let (bar, law) = (&problem.reinforcement, &problem.law);
    let Member::Joint(joint) = &problem.member else {
        panic!("it is a joint");
    };
    let substrate =
        (problem.substrate.as_ref()).map_or(0.0, |layer| layer.axial_stiffness().recip());
    let chain = Chain {
        length: joint.length,
        axial_stiffness: (bar.axial_stiffness().recip() + substrate).recip(),
        perimeter: bar.perimeter(),
        far_load_ratio: joint.far_load_ratio,
        law: [
            (law.peak_slip(), law.peak_stress()),
            (law.debonding_slip(), law.residual_stress()),
        ],
        ..STRIP
    };
    let response = solve(&problem, &Settings::default()).unwrap();
    let (slip, load) = response.peak().map(|peak| (peak.slip, peak.load)).unwrap();
    let reference = [1000, 2000].map(|n| chain.follow(&[1.002 * slip], n, slip / n as f64).1);
    assert_within(reference, load, response.error_estimate, load);
}

#[test]
fn friction_sticks_with_the_first_slope_of_a_curved_law_at_any_tolerance() {
    // τ = 2BG (e^(−Bs) − e^(−2Bs)) starts with the slope 2B²G. So short a joint slips as one.
    let (energy, ductility, area) = (1.0, 10.0, 0.5 * 50.0);
    let text = format!(
        "joint.length = 0.5\nhistory = {{ control = 'displacement', targets = [0.05, 0.04] }}
        law = {{ type = 'exponential', fracture_energy = {energy}, ductility = {ductility}, unloading = 'friction' }}"
    );
    for tolerance in [1e-2, 1e-4] {
        let mut settings = Settings::default();
        settings.tolerance = tolerance;
        let response = solve(&super::problem(&text), &settings).unwrap();
        let targets = (response.events.iter()).filter(|event| event.kind == EventKind::Target);
        let loads: Vec<f64> = targets
            .map(|event| response.points[event.point].load)
            .collect();
        let slope = (loads[0] - loads[1]) / (0.01 * area);
        assert_relative_eq!(
            slope,
            2.0 * ductility * ductility * energy,
            max_relative = 2e-4
        );
    }
}

#[test]
fn cycles_of_the_bond_and_of_a_yielding_bar_end_within_their_estimates() {
    let steel = (2e4, 0.1);
    let targets = [0.3, -0.2, 0.5, 0.1, 0.55];
    for (rule, yielding) in [
        (Unloading::Damage, STRIP.yielding),
        (Unloading::Friction, STRIP.yielding),
        (Unloading::Reversible, steel),
        (Unloading::Friction, steel),
    ] {
        let chain = Chain {
            rule,
            yielding,
            ..STRIP
        };
        let history = format!("history = {{ control = 'displacement', targets = {targets:?} }}");
        let response = traced(chain, &history);
        let [coarse, fine] = [200, 400].map(|n| chain.follow(&targets, n, 0.5 / n as f64));
        let reached = (response.events.iter()).filter(|event| event.kind == EventKind::Target);
        assert_eq!([reached.clone().count(), fine.0.len()], [targets.len(); 2]);
        for (leg, event) in reached.enumerate() {
            let (load, estimate) = (
                response.points[event.point].load,
                response.curve_error_estimate,
            );
            assert_within([coarse.0[leg], fine.0[leg]], load, estimate, fine.1);
        }
    }
}

fn of_case(text: &str) -> Response {
    let case = Case::from_toml(text, ".").unwrap();
    solve(&case.problem, &case.settings).unwrap()
}

#[test]
fn a_brittle_plate_that_reaches_its_supports_peaks_as_it_would_without_memory() {
    let [with, without] = ["friction", "reversible"].map(|rule| {
        of_case(&format!(
            "beam = {{ span = 3200, loading = 'four-point', shear_span = 1100, plate = [0, 3200] }}
            reinforcement = {{ modulus = 179000, width = 80, thickness = 1.2 }}
            substrate = {{ modulus = 29100, width = 300, thickness = 300 }}
            law = {{ type = 'elastic-brittle', peak_stress = 6.08, final_slip = 0.262, unloading = '{rule}' }}
            zone = [{{ from = 2050, to = 2260, stress_factor = 1.69 }}]
            solver.tolerance = 1e-3"
        ))
    });
    assert!(with.is_complete());
    // Nothing unloads before a brittle bond first breaks.
    let peak = |response: &Response| response.peak().unwrap().load;
    assert_relative_eq!(peak(&with), peak(&without), max_relative = 1e-3);
}

#[test]
fn a_tight_tolerance_under_memory_starts_on_a_coarse_mesh() {
    let joint = "joint.length = 250\nlaw = { type = 'table', points = [[0.05, 6], [0.4, 1]], unloading = 'friction' }
        history = { control = 'load', targets = [2e4, 0] }";
    let mut settings = Settings::default();
    settings.tolerance = 1e-6;
    let response = solve(&super::problem(joint), &settings).unwrap();
    assert!(response.error_estimate <= 1e-6 && response.statistics.passes <= 4);
}
