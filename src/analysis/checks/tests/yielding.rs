//! The checks of a reinforcement that yields or pulls out, and of anchors.

use approx::assert_relative_eq;

use crate::analysis::names::{EXACT, FIRST_INTEGRAL, NEWMARK, PLATED_BEAM, SHOOTING};
use crate::analysis::{analyse, formulas, model_curves, trace, verify};
use crate::case::{Case, Method};
use crate::law::{Law, Polyline};
use crate::model::{
    Anchor, Beam, Joint, Loading, Member, Problem, Reinforcement, Substrate, Yielding,
};

fn steel(yield_stress: f64, hardening_modulus: f64) -> Option<Yielding> {
    Some(Yielding::Bilinear {
        yield_stress,
        hardening_modulus,
    })
}

/// A bar whose elastic peak is at 783 MPa.
fn rebar(change: impl FnOnce(&mut Problem, &mut Joint)) -> Case {
    let law = Law::table([(0.5, 9.0), (1.5, 10.0), (8.0, 3.0)]).unwrap();
    let mut joint = Joint::new(400.0);
    let mut problem = Problem::new(joint.clone(), Reinforcement::bar(2e5, 20.0), law);
    change(&mut problem, &mut joint);
    problem.member = Member::Joint(joint);
    Case::new(problem)
}

/// Cornetti's beam, whose plate stays below 700 MPa until it debonds.
fn plated(change: impl FnOnce(&mut Problem, &mut Beam)) -> Case {
    let law = Law::bilinear(4.0, 0.06, 0.6).unwrap();
    let mut beam = Beam::new(2000.0, 1600.0, Loading::ThreePoint);
    let plate = Reinforcement::strip(240_000.0, 100.0, 5.0);
    let mut problem = Problem::new(beam.clone(), plate, law);
    problem.substrate = Some(Substrate::rectangle(30_000.0, 100.0, 200.0));
    change(&mut problem, &mut beam);
    problem.member = Member::Beam(beam);
    Case::new(problem)
}

fn hook() -> Option<Polyline> {
    Polyline::new([(0.5, 4e4), (3.0, 6e4), (6.0, 1e4)]).ok()
}

/// The quantities that a model checks, all of which must pass.
fn checked_by(model: &str, case: &Case) -> Vec<String> {
    let checks = analyse(case).unwrap().checks.into_iter();
    let own: Vec<_> = checks.filter(|check| check.model == model).collect();
    assert!(own.iter().all(|check| check.passed), "{own:#?}");
    own.into_iter().map(|check| check.quantity).collect()
}

#[test]
fn linear_closed_forms_check_a_path_only_while_it_is_linear() {
    let yields = rebar(|it, _| it.reinforcement.yielding = steel(500.0, 2000.0));
    assert_eq!(
        checked_by(EXACT, &yields),
        [
            "elastic limit load",
            "load-slip curve up to yield",
            "load-slip curve between points up to yield"
        ]
    );
    let weakens = rebar(|it, _| it.strain_factor = vec![(0.001, 1.0), (0.004, 0.5)]);
    assert!(checked_by(EXACT, &weakens)[0].ends_with("until the bond weakens"));
    let strong = rebar(|it, _| it.reinforcement.yielding = steel(800.0, 2000.0));
    assert_eq!(checked_by(EXACT, &strong)[0], "peak load");

    let plate = plated(|it, _| it.reinforcement.yielding = steel(40.0, 24_000.0));
    assert_eq!(
        checked_by(NEWMARK, &plate),
        ["elastic deflection", "elastic end slip"]
    );
    assert!(checked_by(PLATED_BEAM, &plate)[0].ends_with("up to yield"));
}

#[test]
fn no_linear_formula_is_applied_where_it_does_not_hold() {
    for (mut case, reason) in [
        (
            rebar(|it, _| it.reinforcement.yielding = steel(500.0, 2000.0)),
            "a reinforcement that yields",
        ),
        (
            rebar(|it, _| it.strain_factor = vec![(0.0, 0.8)]),
            "a strain_factor",
        ),
        (rebar(|_, joint| joint.pull_out = true), "pull_out"),
        (rebar(|_, joint| joint.anchor_curve = hook()), "an anchor"),
        (
            plated(|it, _| it.reinforcement.yielding = steel(80.0, 0.0)),
            "a reinforcement that yields",
        ),
        (
            plated(|_, beam| beam.anchor = Some(Anchor::Elastic(1e5))),
            "an anchored plate",
        ),
        (
            plated(|_, beam| beam.anchor_curve = hook()),
            "an anchored plate",
        ),
    ] {
        let found = formulas(&case).unwrap();
        let is_linear = |model: &str| model != FIRST_INTEGRAL;
        let values = found.closed_forms.iter().chain(&found.estimates);
        assert_eq!(
            values.filter(|it| is_linear(&it.model)).count(),
            0,
            "{reason}"
        );
        assert!(found.notes.iter().any(|note| note.contains(reason)));
        assert!(model_curves(&case).unwrap().is_empty(), "{reason}");
        if case.problem.reinforcement.yielding.is_none() {
            let mut models = analyse(&case)
                .unwrap()
                .checks
                .into_iter()
                .map(|it| it.model);
            let is_general = |model: &str| [SHOOTING, "energy balance"].contains(&model);
            assert!(
                models.all(|it| is_general(&it) || !is_linear(&it)),
                "{reason}"
            );
        }
        case.method = Method::Exact;
        assert!(trace(&case).unwrap_err().to_string().contains(reason));
    }
    for case in [
        rebar(|it, _| it.reinforcement.yielding = steel(800.0, 0.0)),
        plated(|it, _| it.reinforcement.yielding = steel(700.0, 0.0)),
    ] {
        assert_eq!(formulas(&case).unwrap().closed_forms[0].unit, "N");
        assert!(model_curves(&case).unwrap()[0].is_exact);
    }
}

#[test]
fn the_energy_check_counts_plastic_work() {
    let analysis = analyse(&rebar(|it, _| {
        it.reinforcement.yielding = steel(500.0, 2e3)
    }))
    .unwrap();
    let (energy, check) = (
        analysis.response.energy.unwrap(),
        analysis.checks.last().unwrap(),
    );
    assert!(energy.plastic > 0.1 * energy.work);
    assert_relative_eq!(check.numerical, check.reference, max_relative = 2e-3);
}

fn plateau() -> Option<Yielding> {
    Some(Yielding::Table(vec![
        (0.0025, 500.0),
        (0.02, 500.0),
        (0.08, 650.0),
    ]))
}

/// Each new feature, with its peak by independent shooting where there is one.
fn features() -> Vec<(&'static str, Case, Option<f64>)> {
    let fibre = rebar(|it, joint| {
        it.law = Law::table([(0.01, 4.0), (0.1, 2.0)]).unwrap();
        it.reinforcement = Reinforcement::bar(2e5, 0.5);
        (joint.length, joint.pull_out) = (25.0, true);
    });
    let weakening = rebar(|it, _| {
        it.reinforcement.yielding = steel(500.0, 2000.0);
        it.strain_factor = vec![(0.0025, 1.0), (0.02, 0.3)];
    });
    let free =
        rebar(|it, joint| (it.reinforcement.yielding, joint.free_length) = (plateau(), 300.0));
    let bolt = rebar(|it, joint| {
        it.reinforcement.yielding = steel(500.0, 20_000.0);
        (joint.anchor_curve, joint.pull_out) = (hook(), true);
    });
    let mild = |strain| {
        Some(Yielding::Table(vec![
            (0.00125, 300.0),
            (strain, 300.0),
            (0.05, 500.0),
        ]))
    };
    let rigid = Law::table([(0.0, 4.0), (0.6, 0.0)]).unwrap();
    vec![
        (
            "hardening",
            rebar(|it, _| it.reinforcement.yielding = steel(500.0, 2000.0)),
            Some(218_110.60),
        ),
        ("strain factor", weakening, Some(184_682.25)),
        (
            "plateau",
            rebar(|it, _| it.reinforcement.yielding = plateau()),
            Some(214_054.15),
        ),
        ("free length", free, Some(214_054.15)),
        ("fibre", fibre, Some(142.7222)),
        ("hook", rebar(|_, joint| joint.anchor_curve = hook()), None),
        ("bolt", bolt, None),
        (
            "hardening plate",
            plated(|it, _| it.reinforcement.yielding = steel(300.0, 24_000.0)),
            None,
        ),
        (
            "plate on a plateau",
            plated(|it, _| it.reinforcement.yielding = mild(0.015)),
            None,
        ),
        (
            "plate past a plateau",
            plated(|it, _| it.reinforcement.yielding = mild(0.002)),
            None,
        ),
        (
            "rigid bond on a plateau",
            plated(|it, _| (it.reinforcement.yielding, it.law) = (mild(0.015), rigid)),
            None,
        ),
        (
            "fixed plate",
            plated(|_, beam| beam.anchor = Some(Anchor::Fixed)),
            None,
        ),
        (
            "plate on springs",
            plated(|_, beam| beam.anchor = Some(Anchor::Elastic(1e5))),
            None,
        ),
        (
            "plate on hooks",
            plated(|_, beam| (beam.anchor_curve, beam.plate) = (hook(), [100.0, 1700.0])),
            None,
        ),
    ]
}

#[test]
fn shooting_passes_every_feature_and_catches_a_planted_error() {
    let mut faults = Vec::new();
    for (name, case, peak) in features() {
        // As a run gives it: the yield load under rigid bond needs the finer second trace.
        let sound = analyse(&case).unwrap().response;
        let found = verify(&case.problem, &case.settings, &sound);
        let own = |quantity| found.checks.iter().find(|check| check.quantity == quantity);
        if !found.not_checked.is_empty() || found.checks.iter().any(|check| !check.passed) {
            faults.push(format!("{name}: {found:?}"));
        }
        assert_eq!(
            own("yield load").is_some(),
            case.problem.reinforcement.yielding.is_some(),
            "{name}"
        );
        if let Some(peak) = peak {
            assert_relative_eq!(
                own("peak load").unwrap().reference,
                peak,
                max_relative = 4e-7
            );
        }
        for factor in [1.001, 0.999] {
            let mut spoilt = sound.clone();
            (spoilt.points.iter_mut()).for_each(|point| point.load *= factor);
            let forces = spoilt.profiles.iter_mut().flat_map(|it| &mut it.force);
            forces.for_each(|force| *force *= factor);
            let found = verify(&case.problem, &case.settings, &spoilt);
            if found.checks.iter().all(|check| check.passed) {
                faults.push(format!("{name}, times {factor}: {found:?}"));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

#[test]
fn a_free_length_that_does_not_yield_is_caught() {
    let case =
        rebar(|it, joint| (it.reinforcement.yielding, joint.free_length) = (plateau(), 300.0));
    let mut response = trace(&case).unwrap();
    let stiffness = case.problem.reinforcement.axial_stiffness();
    for point in &mut response.points {
        point.displacement = point.slip + 300.0 * point.load / stiffness;
    }
    let checks = verify(&case.problem, &case.settings, &response).checks;
    let failed: Vec<_> = checks.iter().filter(|check| !check.passed).collect();
    assert_eq!(failed[0].quantity, "states along the path");
}

#[test]
fn the_first_integral_checks_a_joint_of_any_length_and_the_peak_of_a_long_one() {
    let along = "load from the slips at both ends";
    let short = rebar(|it, _| it.reinforcement.yielding = plateau());
    assert_eq!(checked_by(FIRST_INTEGRAL, &short), [along]);
    let long = rebar(|it, joint| {
        it.law = Law::bilinear(10.0, 0.1, 2.0).unwrap();
        (it.reinforcement.yielding, joint.length) = (steel(500.0, 2000.0), 1500.0);
    });
    assert_eq!(checked_by(FIRST_INTEGRAL, &long), ["peak load", along]);
    // With d/4 = 5: 5 (500²/2E + 0.0025 Δσ + Δσ²/2H) = 10, so Δσ = √5525 − 5.
    let values = formulas(&long).unwrap().closed_forms;
    assert_relative_eq!(
        values[2].value.unwrap(),
        495.0 + 5525_f64.sqrt(),
        max_relative = 1e-12
    );
}
