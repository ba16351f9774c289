//! Data that this specimen cannot have given, and that is probably in another unit.

use super::data_set::DataSet;
use crate::digits::significant;
use crate::model::Member;

/// No load stretches a reinforcement this far along its elastic line.
const LARGEST_ELASTIC_STRAIN: f64 = 0.15;
/// A reinforcement's stated strength may be a lower bound, but not by this factor.
const OVERSTRENGTH: f64 = 2.0;
/// A starting law is rough, but its capacity is not this many times a test's load.
const FAR_BELOW: f64 = 200.0;
/// A gauge may read more than the load gives, through bending or a modulus that is off, but not by this factor.
const OVERSTRAIN: f64 = 1.25;
/// Positions in m that are read as mm cover less than the first share of the bond, and those in cm
/// or inches less than the second.
const SLIVER: [f64; 2] = [0.002, 0.105];
/// The mean bond stress along a profile is not this many times the starting law's peak.
const TOO_STEEP: f64 = 2.0;

/// The highest load of a test on a joint, which `key` gives or scales.
pub(super) fn load(set: &mut DataSet, load: f64, key: &str) {
    let problem = &set.case.problem;
    let (Member::Joint(joint), layer, law) =
        (&problem.member, &problem.reinforcement, &problem.law)
    else {
        return;
    };
    let (stress, grip) = (load / layer.area(), law.peak_stress() * layer.perimeter());
    // The lesser of a short joint's capacity and a long one's.
    let long = (grip * law.debonding_slip() * layer.axial_stiffness()).sqrt();
    let capacity = (grip * joint.length).min(if long > 0.0 { long } else { f64::INFINITY });
    let (size, reason) = if stress > LARGEST_ELASTIC_STRAIN * layer.modulus
        || layer
            .strength
            .is_some_and(|strength| stress > OVERSTRENGTH * strength)
    {
        (
            "large",
            format!(
                "a stress of {} MPa in the reinforcement",
                significant(stress, 3)
            ),
        )
    } else if FAR_BELOW * load < capacity && !law.is_unbounded() {
        (
            "small",
            format!(
                "next to nothing beside the {} N that the starting law carries",
                significant(capacity, 2)
            ),
        )
    } else {
        return;
    };
    set.guess(
        &format!("the load is implausibly {size} for the specimen: check `{key}`"),
        &format!(
            "a load of {} N is {reason}. Check `{key}`, and the specimen",
            significant(load, 3)
        ),
    );
}

/// The largest strain under a load. Nowhere does an elastic joint carry more than its load.
pub(super) fn strain(set: &mut DataSet, strain: f64, load: f64, key: &str) {
    let problem = &set.case.problem;
    let layer = &problem.reinforcement;
    let is_bounded = matches!(problem.member, Member::Joint(_))
        && layer.yielding.is_none()
        && !problem.is_prestrained();
    let most = load / layer.axial_stiffness();
    if is_bounded && strain > OVERSTRAIN * most {
        let [strain, most, load] = [strain, most, load].map(|value| significant(value, 3));
        set.guess(
            &format!("the strains are more than their load gives: check `{key}` and `units`"),
            &format!("a strain of {strain} is more than the {most} that {load} N gives. Check `{key}`, `units`, and the reinforcement's modulus, section and yield"),
        );
    }
}

/// The length that the places of a profile span, and the range of its strains. Few gauges on a
/// long bond may well be close together, but then their strains do not change faster than it lets them.
pub(super) fn span(set: &mut DataSet, (span, strains): (f64, f64), has_unit: bool, key: &str) {
    let problem = &set.case.problem;
    let ([from, to], layer) = (problem.bond(), &problem.reinforcement);
    let share = span / (to - from);
    let force = strains * layer.axial_stiffness();
    let is_steep = force > TOO_STEEP * problem.law.peak_stress() * layer.perimeter() * span;
    if share > 0.0 && share < SLIVER[usize::from(is_steep && !has_unit)] {
        let cover = format!(
            "covers only {} % of the bond",
            significant(100.0 * share, 1)
        );
        set.guess(
            &format!("the profile {cover}: check `{key}`"),
            &format!("the profile is {} mm long, and so {cover}. If x is not in mm, give its unit in `{key}`", significant(span, 3)),
        );
    }
}
