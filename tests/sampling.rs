//! Curved laws keep the tolerance: sampling stays within `Law::sampling_error`, and the solver
//! within its tolerance, of references that do not sample the law.

use shearlag::closed_form::cascade::Cascade;
use shearlag::closed_form::exponential_joint::ExponentialJoint;
use shearlag::law::{BondCondition, Brosens, Law, LuShape};
use shearlag::model::{Joint, Problem, Reinforcement};
use shearlag::solver::{Settings, solve};

const COMPLIANCE: f64 = 1e-7;
const PERIMETER: f64 = 50.0;
/// Bonded lengths, in transfer lengths.
const LENGTHS: [f64; 9] = [1e-3, 0.03, 0.1, 0.3, 0.6, 1.0, 2.0, 5.0, 30.0];

/// The laws of reference/curved_laws.py, by its names.
fn named_laws() -> [(&'static str, Law); 16] {
    let formula = |text, final_slip| Law::formula(text, [("a", 5.0)], final_slip);
    [
        ("exponential", Law::exponential(1.1895, 10.4)),
        (
            "linear-exponential",
            Law::linear_exponential(4.0, 0.06, 1.2),
        ),
        ("popovics", Law::popovics(7.0, 0.065, 3.0)),
        ("popovics-endless-energy", Law::popovics(7.0, 0.065, 1.8)),
        (
            "power-steep",
            Law::power_plateau(5.0, 0.1, 0.1, 0.1, 0.4, 0.0),
        ),
        (
            "power-slack",
            Law::power_plateau(5.0, 0.1, 2.0, 0.2, 0.2, 1.0),
        ),
        (
            "model-code-good",
            Law::model_code_2010(36.0, 8.0, BondCondition::Good),
        ),
        (
            "model-code-other",
            Law::model_code_2010(36.0, 8.0, BondCondition::Other),
        ),
        (
            "lu-simplified",
            Law::lu_2005(3.0, 50.0, 150.0, LuShape::Simplified),
        ),
        (
            "lu-bilinear",
            Law::lu_2005(3.0, 50.0, 150.0, LuShape::Bilinear),
        ),
        (
            "brosens",
            Law::brosens(&Brosens::new(36.0, 3.0, 30_000.0, 50.0, 150.0)),
        ),
        ("bell", formula("8*a*s*exp(-s^2/0.02)", 0.6)),
        ("rigid-ellipse", formula("a*sqrt(1 - s^2)", 1.0)),
        (
            "root-and-jump",
            formula("if(s < 0.1, a*(10*s)^0.3, 2*exp(-s))", 1.0),
        ),
        ("waves", formula("a*exp(-3*s)*(1 - 0.8*cos(40*s))", 1.5)),
        (
            "spike",
            formula("sin(pi*s) + 20*exp(-((s - 0.2)/1e-3)^2)", 1.0),
        ),
    ]
    .map(|(name, law)| (name, law.unwrap()))
}

fn curved_laws() -> impl Iterator<Item = Law> {
    named_laws()
        .into_iter()
        .map(|named| named.1)
        .filter(Law::is_curved)
}

/// Each law's name, the law, a bonded length and the peak load found by shooting.
fn references() -> Vec<(&'static str, Law, f64, f64)> {
    let laws = named_laws();
    let table = include_str!("reference/curved_laws.csv").as_bytes();
    let rows = csv::Reader::from_reader(table)
        .into_deserialize()
        .map(|row| {
            let (name, length, peak): (String, f64, f64) = row.unwrap();
            let (name, law) = laws.iter().find(|law| law.0 == name).unwrap().clone();
            (name, law, length, peak)
        });
    let rows: Vec<_> = rows.collect();
    assert_eq!(rows.len(), 3 * laws.len());
    rows
}

/// How far the shooting may be off.
const REFERENCE_ERROR: f64 = 1e-8;

/// The length over which the peak stress would carry the load of a long joint.
fn transfer_length(law: &Law) -> f64 {
    let energy = law.polyline(1e-2).energy(law.debonding_slip());
    (2.0 * energy / (COMPLIANCE * PERIMETER)).sqrt() / law.peak_stress()
}

fn sampled(law: &Law, tolerance: f64, length: f64) -> Cascade {
    Cascade::new(law.polyline(tolerance), COMPLIANCE, PERIMETER, length).unwrap()
}

#[test]
fn sampled_laws_stay_within_the_bound_of_independent_shooting() {
    for tolerance in [1e-2, 1e-4, 1e-6] {
        for (name, law, length, reference) in references() {
            let error = (sampled(&law, tolerance, length).peak_load() / reference - 1.0).abs();
            let bound = law.sampling_error(tolerance) + REFERENCE_ERROR;
            assert!(
                error <= bound,
                "{name} at {length} mm: {error:e} for {tolerance:e}"
            );
        }
    }
}

fn assert_the_solver_keeps(tolerance: f64) {
    let mut settings = Settings::default();
    (settings.tolerance, settings.profiles) = (tolerance, false);
    let strip = Reinforcement::strip(1.0 / (COMPLIANCE * PERIMETER), PERIMETER, 1.0);
    let mut faults = Vec::new();
    for (name, law, length, reference) in references() {
        let response = solve(
            &Problem::new(Joint::new(length), strip.clone(), law),
            &settings,
        )
        .unwrap();
        let error = response
            .peak()
            .map_or(f64::INFINITY, |peak| (peak.load / reference - 1.0).abs());
        let is_honest = error <= response.error_estimate + REFERENCE_ERROR;
        if !(response.is_complete() && error <= tolerance && is_honest) {
            faults.push(format!(
                "{name} at {length} mm: {error:e}, {:?}",
                response.ending
            ));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn the_solver_keeps_the_default_tolerance() {
    assert_the_solver_keeps(1e-4);
}

#[test]
fn the_solver_keeps_a_tight_tolerance() {
    assert_the_solver_keeps(1e-6);
}

#[test]
fn peak_loads_stay_within_the_bound_of_a_far_finer_sampling() {
    for law in curved_laws() {
        let lengths = LENGTHS.map(|count| count * transfer_length(&law));
        let peaks = |tolerance| lengths.map(|length| sampled(&law, tolerance, length).peak_load());
        let references = peaks(1e-6);
        for tolerance in [1e-2, 1e-3, 1e-4] {
            let bound = law.sampling_error(tolerance);
            assert!(bound <= 0.2 * tolerance);
            for (peak, reference) in peaks(tolerance).into_iter().zip(references) {
                let error = (peak / reference - 1.0).abs();
                assert!(
                    error <= bound,
                    "{error:e} at {tolerance:e}: {} {:?}",
                    law.name(),
                    law.formula_text()
                );
            }
        }
    }
}

#[test]
fn the_exponential_law_stays_within_the_bound_of_its_closed_form() {
    let law = Law::exponential(1.1895, 10.4).unwrap();
    let unit = transfer_length(&law);
    for tolerance in [1e-2, 1e-4, 1e-6, 1e-8, 1e-10] {
        let bound = law.sampling_error(tolerance);
        for length in [1e-3, 0.3, 1.0, 5.0].map(|count| count * unit) {
            let exact = ExponentialJoint::new(1.1895, 10.4, COMPLIANCE, PERIMETER, length).unwrap();
            let (joint, peak) = (sampled(&law, tolerance, length), exact.peak().load);
            assert!(
                (joint.peak_load() / peak - 1.0).abs() <= bound,
                "{tolerance:e} {length}"
            );
            if length > 0.01 * unit {
                continue;
            }
            // A short joint shows the error in stress along its whole path, with none averaged out.
            for k in 1..200 {
                let state = joint
                    .state(joint.last_position() * f64::from(k) / 200.0)
                    .unwrap();
                let load = exact.at_far_slip(state.far_slip).unwrap().load;
                assert!(
                    (state.load - load).abs() <= bound * peak,
                    "{tolerance:e} {state:?}"
                );
            }
        }
    }
}

#[test]
fn a_very_long_joint_unloads_before_an_endless_tail_ends() {
    for law in curved_laws().filter(Law::is_endless) {
        let length = 1000.0 * transfer_length(&law);
        let peak = sampled(&law, 1e-2, length).peak_load();
        // Once the far end is on the last piece, no stress exceeds that at its start.
        let (slip, _) = law.polyline(1e-2).points().nth_back(1).unwrap();
        assert!(
            PERIMETER * length * law.stress(slip) < 1e-3 * peak,
            "{}",
            law.name()
        );
    }
}
