use approx::assert_relative_eq;

use super::*;
use crate::closed_form::bilinear_joint::BilinearJoint;
use crate::law::Law;
use crate::model::{Adhesive, Concrete, Joint, Problem, Reinforcement, Substrate};

/// Oller's plate of section 3.8. The block, f_ctm and the adhesive are ours: the thesis has none.
pub(in crate::closed_form) fn example(length: f64) -> (Problem, Concrete, Adhesive) {
    let plate = Reinforcement::strip(150_000.0, 100.0, 1.4);
    let mut problem = Problem::new(
        Joint::new(length),
        plate,
        Law::bilinear(1.0, 1.0, 2.0).unwrap(),
    );
    problem.substrate = Some(Substrate::rectangle(30_000.0, 200.0, 200.0));
    let concrete = Concrete {
        compressive_strength: Some(35.0),
        characteristic_strength: Some(27.0),
        tensile_strength: Some(2.7),
        ..Concrete::default()
    };
    let adhesive = Adhesive {
        modulus: Some(3900.0),
        thickness: Some(1.0),
        ..Adhesive::default()
    };
    (problem, concrete, adhesive)
}

/// The example with each choice of its optional inputs left out.
pub(in crate::closed_form) fn partial_examples()
-> impl Iterator<Item = (Problem, Concrete, Adhesive)> {
    (0..32).map(|choice: u32| {
        let (mut problem, mut concrete, adhesive) = example(100.0);
        let keeps = |bit: u32| choice >> bit & 1 == 1;
        concrete.compressive_strength.take_if(|_| !keeps(0));
        concrete.characteristic_strength.take_if(|_| !keeps(1));
        concrete.tensile_strength.take_if(|_| !keeps(2));
        if !keeps(3) {
            problem.substrate = keeps(4).then(|| Substrate::new(30_000.0, 40_000.0));
        }
        (problem, concrete, adhesive)
    })
}

fn gather((problem, concrete, adhesive): &(Problem, Concrete, Adhesive)) -> Materials {
    Materials::new(problem, concrete, adhesive).unwrap()
}

fn value(name: &str, materials: &Materials) -> f64 {
    Rule::named(name).unwrap().value(materials).unwrap()
}

#[test]
fn every_rule_matches_a_separate_evaluation_of_its_equation() {
    // Oller's equations as printed, with the errata, evaluated in Python.
    let expected = [
        2.7,
        4.8605555,
        2.7705166,
        2.5066313,
        2.1452803,
        5.6468097,
        1.0068729,
        1.161895,
        0.2484,
        0.33534,
        0.74358,
        0.79106276,
        0.25712339,
        0.0095822521,
        0.018822699,
        0.73749127,
        0.18561404,
        0.184,
    ];
    let mut case = example(100.0);
    case.1.surface_factor = Some(0.85);
    (case.2.resin_thickness, case.2.resin_shear_modulus) = (Some(0.6), Some(1000.0));
    assert_eq!(RULES.len(), expected.len());
    for (rule, expected) in RULES.iter().zip(expected) {
        assert_relative_eq!(
            rule.value(&gather(&case)).unwrap(),
            expected,
            max_relative = 1e-7
        );
    }
}

#[test]
fn the_constants_printed_in_section_3_7_follow() {
    let materials = gather(&example(100.0));
    let of = |name| value(name, &materials);
    assert_relative_eq!(
        of("fib-stress") / of("holzenkaempfer-stress"),
        0.57,
        max_relative = 1e-12
    );
    assert_relative_eq!(
        of("fib-energy") / (35.0_f64 * 2.7).sqrt(),
        0.0264,
        epsilon = 6e-5
    );
    assert_relative_eq!(of("fib-final-slip"), 0.186, epsilon = 5e-4);
    // Eqs 3.122 to 3.124 are each eq. 3.121.
    for (energy, stress, slip) in [
        ("brosens-energy", "brosens-stress", "brosens-final-slip"),
        ("fib-energy", "fib-stress", "fib-final-slip"),
        (
            "holzenkaempfer-energy",
            "kupfer-gerstle-stress",
            "holzenkaempfer-final-slip",
        ),
    ] {
        assert_relative_eq!(
            final_slip(of(energy), of(stress)).unwrap(),
            of(slip),
            max_relative = 1e-14
        );
    }
}

#[test]
fn the_law_of_section_3_8_gives_its_printed_lengths_and_loads() {
    // The thesis prints the law, but of its inputs only f_cm. These three are solved from the
    // law, so what is tested is the chain from the rules to the printed results.
    let mut case = example(600.0);
    case.0.substrate = Some(Substrate::rectangle(30_000.0, 1138.0, 200.0));
    case.1.tensile_strength = Some(2.407);
    case.2.thickness = Some(1.96);
    let materials = gather(&case);
    let [stress, peak, end] = ["brosens-stress", "brosens-peak-slip", "brosens-final-slip"]
        .map(|name| value(name, &materials));
    let joint = |length| BilinearJoint::new(stress, peak, end, 2.1e7, 100.0, length).unwrap();
    for (found, printed) in [
        (stress, 2.56),
        (peak, 0.01154),
        (end, 0.972),
        (joint(600.0).critical_length(), 441.0),
        (joint(600.0).substantially_long_length(), 471.0),
        (joint(600.0).softening_length(), 410.0),
        (joint(600.0).peak().load, 72_200.0),
        (joint(200.0).peak().load, 46_900.0),
    ] {
        assert_relative_eq!(found, printed, max_relative = 3.5e-3);
    }
}

#[test]
fn the_mohr_coulomb_line_touches_the_three_circles() {
    let line = |normal| mohr_coulomb_stress(35.0, 2.7, normal).unwrap();
    let distance = |centre| line(centre) / (line(1.0) - line(0.0)).hypot(1.0);
    let materials = gather(&example(100.0));
    assert_relative_eq!(distance(17.5), 17.5, max_relative = 1e-12);
    assert_relative_eq!(distance(-1.35), 1.35, max_relative = 1e-12);
    assert_relative_eq!(
        distance(0.0),
        value("pure-shear-stress", &materials),
        max_relative = 1e-12
    );
    assert_eq!(line(-10.0), 0.0);
    assert!(mohr_coulomb_stress(35.0, 0.0, 1.0).is_err());
}

#[test]
fn a_rule_names_exactly_the_inputs_that_it_lacks() {
    let whole = gather(&example(100.0));
    for materials in partial_examples().map(|case| gather(&case)) {
        for rule in RULES {
            match rule.value(&materials) {
                Ok(value) => assert_eq!(Ok(value), rule.value(&whole), "{}", rule.name),
                Err(_) => assert!((rule.value)(&materials).is_nan(), "{}", rule.name),
            }
        }
    }
    let bare = gather(&partial_examples().next().unwrap());
    let reason = Rule::named("neubauer-stress")
        .unwrap()
        .value(&bare)
        .unwrap_err();
    assert_eq!(
        reason.to_string(),
        "needs concrete.tensile_strength, substrate.width"
    );
}

#[test]
fn doubtful_and_impossible_inputs_are_told() {
    let rule = Rule::named("brosens-peak-slip").unwrap();
    let mut case = example(100.0);
    assert!(rule.flags(&gather(&case)).is_empty());
    case.2.modulus = None;
    assert!(rule.flags(&gather(&case))[0].contains("leaves out the adhesive"));
    for layer in [
        Reinforcement::strip(1e5, 201.0, 1.0),
        Reinforcement::bar(1e5, 10.0),
    ] {
        case.0.reinforcement = layer;
        assert!(matches!(
            rule.value(&gather(&case)),
            Err(Unavailable::NotApplicable(_))
        ));
    }
    case.1.tensile_strength = Some(f64::NAN);
    assert_eq!(
        Materials::new(&case.0, &case.1, &case.2).unwrap_err().key,
        "concrete.tensile_strength"
    );
}
