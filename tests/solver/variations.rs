//! Bond, mismatch and ground that vary along the line, and anchors that act one way.

use approx::assert_relative_eq;
use shearlag::analysis::{Analysis, analyse, verify};
use shearlag::case::Case;
use shearlag::model::{EventKind, Variation};

use crate::desk::{Desk, JOINT, assert_mentions};

fn case(text: &str, overrides: &[&str]) -> Case {
    let desk = Desk::with(&[("a.toml", text)]);
    let overrides = Vec::from_iter(overrides.iter().map(|it| it.to_string()));
    Case::load(desk.path("a.toml"), &overrides).unwrap()
}

/// A run that is sound and quiet, and whose peak shooting has checked.
fn checked(text: &str, overrides: &[&str]) -> Analysis {
    let run = analyse(&case(text, overrides)).unwrap();
    assert!(
        run.is_sound() && run.warnings.is_empty(),
        "{overrides:?}: {:?}",
        run.warnings
    );
    assert!(
        run.not_checked.is_empty() && run.reference.is_none(),
        "{overrides:?}"
    );
    run
}

fn peak(run: &Analysis) -> f64 {
    run.response.peak().unwrap().load
}

#[test]
fn a_profile_that_jumps_is_a_zone() {
    let zoned = format!("{JOINT}[[zone]]\nfrom = 0\nto = 330\nstress_factor = 0.4");
    let expected = peak(&checked(&zoned, &[]));
    for profile in ["[[330, 0.4], [330, 1]]", "'0.4 + 0.6*(x > 330)'"] {
        let run = checked(JOINT, &[&format!("law.stress_factor={profile}")]);
        assert_relative_eq!(peak(&run), expected, max_relative = 2e-4);
    }
}

#[test]
fn shooting_checks_profiles_under_rigid_laws_yielding_and_pull_pull() {
    let profiles = [
        "law.stress_factor='1 + 0.5*sin(x/60)'",
        "reinforcement.mismatch_strain='-4e-4*(x/L)^2'",
    ];
    let others: [&[&str]; 4] = [
        &["law={type='dugdale',peak_stress=5,final_slip=0.12,residual_stress=0.2}"],
        &[
            "reinforcement.yield_stress=900",
            "reinforcement.hardening_modulus=2e4",
            // Soon after, the bar unloads, and no exact solution reaches its peak.
            "solver.max_load=10500",
        ],
        &["joint.setup=pull-pull", "substrate={modulus=3e4,area=400}"],
        &["joint.substrate_movement=[[100,0],[250,0.03]]"],
    ];
    for other in others {
        checked(JOINT, &[other, &profiles].concat());
    }
}

#[test]
fn shooting_catches_a_profile_that_is_slightly_off() {
    let mut case = case(JOINT, &["law.stress_factor='1 - 0.5*x/L'"]);
    let run = analyse(&case).unwrap();
    case.problem.variations.stress_factor = Variation::table([(0.0, 1.0), (400.0, 0.49)]).ok();
    let found = verify(&case.problem, &case.settings, &run.response);
    assert!(found.checks.iter().any(|check| !check.passed));
}

#[test]
fn a_symmetric_profile_keeps_a_beam_symmetric_and_another_picks_its_end() {
    let beam = crate::desk::BEAM.replace("[500, 1900]", "[300, 1700]");
    for (profile, end) in [
        ("1 - 0.3*((x - 1000)/700)^2", "Both"),
        ("1.2 - 0.2*x/L", "Right"),
    ] {
        let run = checked(&beam, &[&format!("law.stress_factor='{profile}'")]);
        assert_eq!(format!("{:?}", run.response.debonding_end.unwrap()), end);
    }
}

const PILE: &str = "
joint = { length = 20000, anchor = { points = [[30, 1.5e6]], one_way = true }, substrate_movement = '60*(x/L)^2' }
reinforcement = { modulus = 30000, diameter = 500 }
law = { type = 'elastic-plastic', peak_stress = 0.03, peak_slip = 5 }";

#[test]
fn settling_ground_drags_a_pile_down() {
    let run = checked(PILE, &["history={control='load',targets=[6e5]}"]);
    // Runge-Kutta shooting: the displacement and the largest force, without a load and under it.
    let expected = [(7.62908, 567_678.0), (15.57535, 1_044_923.0)];
    let profiles = [run.response.profiles.first(), run.response.profiles.last()];
    for (profile, (displacement, force)) in profiles.into_iter().flatten().zip(expected) {
        assert_relative_eq!(
            run.response.points[profile.point].displacement,
            displacement,
            max_relative = 1e-4
        );
        assert_relative_eq!(
            profile.force.iter().copied().fold(0.0, f64::max),
            force,
            max_relative = 1e-4
        );
    }
    // A target of the displacement includes the ground's own.
    let run = checked(
        PILE,
        &["history={control='displacement',targets=[15.57535]}"],
    );
    assert_relative_eq!(
        run.response.event(EventKind::End).unwrap().load,
        6e5,
        max_relative = 2e-4
    );
}

#[test]
fn a_one_way_toe_leaves_uplift_to_the_shaft_under_every_rule() {
    let shaft = 0.03 * std::f64::consts::PI * 500.0 * 20_000.0;
    for rule in ["reversible", "damage", "friction"] {
        let unloading = format!("law.unloading={rule}");
        let overrides = [
            &unloading,
            "joint.substrate_movement=0",
            "history={control='displacement',targets=[20,-60,80]}",
        ];
        let run = analyse(&case(PILE, &overrides)).unwrap();
        let loads = run.response.points.iter().map(|point| point.load);
        assert!(
            run.is_sound() && run.warnings.is_empty(),
            "{:?}",
            run.warnings
        );
        assert_relative_eq!(
            loads.clone().fold(0.0, f64::min),
            -shaft,
            max_relative = 1e-6
        );
        assert_relative_eq!(
            loads.fold(0.0, f64::max),
            shaft + 1.5e6,
            max_relative = 1e-6
        );
    }
}

#[test]
fn a_toe_that_pulls_without_being_told_to_gets_a_but() {
    let desk = Desk::with(&[("a.toml", &PILE.replace(", one_way = true", ""))]);
    let uplift = "run a.toml --set history.control=displacement --set history.targets=[-80]";
    assert_mentions(
        &desk.run(uplift, 0).0,
        &["but the anchor is taken to resist both ways"],
    );
    assert_eq!(
        desk.run(&format!("{uplift} --set joint.anchor.one_way=false"), 0)
            .1,
        ""
    );
}

#[test]
fn a_bad_profile_is_refused_with_its_place() {
    let desk = Desk::with(&[("a.toml", JOINT)]);
    for (setting, words) in [
        (
            "law.stress_factor=1-x/300",
            "must not be negative, but is -0.333333 at x = 400 mm",
        ),
        (
            "law.stress_factor=1/(x-100)^2",
            "is not a finite number at x = 100 mm",
        ),
        (
            "reinforcement.mismatch_strain=1e-4*sqrt(x-50)",
            "is not a finite number at x = 0 mm",
        ),
        ("law.stress_factor=[[0,1],[0.4,0.5]]", "x is in mm"),
        ("law.stress_factor=1-s", "`s`"),
        (
            "joint.substrate_movement=[[9,0],[9,1]]",
            "jumps at x = 9 mm",
        ),
    ] {
        assert_mentions(
            &desk.run(&format!("run a.toml --set {setting}"), 2).1,
            &[words],
        );
    }
}

#[test]
fn the_steps_do_not_grow_with_the_number_of_slight_zones() {
    let zone = |k: u32| {
        let (from, to) = (0.4 * f64::from(k), 0.4 * f64::from(k + 1));
        format!(
            "[[zone]]\nfrom = {from}\nto = {to}\nstress_factor = {}\n",
            1.0 - 0.25 * (from + to) / 400.0
        )
    };
    let zoned = checked(
        &format!("{JOINT}{}", String::from_iter((0..1000).map(zone))),
        &[],
    );
    assert!(zoned.response.steps < 200, "{}", zoned.response.steps);
    let smooth = checked(JOINT, &["law.stress_factor='1 - 0.5*x/L'"]);
    assert_relative_eq!(peak(&zoned), peak(&smooth), max_relative = 2e-4);
}

#[test]
fn a_displacement_that_passes_through_zero_makes_no_plateau() {
    let bar = "joint = { length = 600 }
        reinforcement = { diameter = 20, modulus = 2e5, yield_stress = 550, mismatch_strain = '-0.00059*x/L' }
        law = { type = 'model-code-2010', rib_spacing = 12, bond_condition = 'other' }
        concrete = { compressive_strength = 38 }";
    assert_eq!(checked(bar, &[]).response.peak(), None);
}
