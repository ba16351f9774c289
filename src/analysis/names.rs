//! The names of the models and quantities that checks, formulas and the validation suite share.

use crate::closed_form::friction_joint::Shape;

pub(crate) const EXACT: &str = "exact solution";
pub(crate) const SHOOTING: &str = "exact shooting";
pub(crate) const FIRST_INTEGRAL: &str = "first integral";
pub(crate) const BILINEAR: &str = "Martinelli 2021 bilinear joint";
pub(crate) const TRILINEAR: &str = "D'Antino 2018 trilinear joint";
pub(crate) const EXPONENTIAL: &str = "Dai 2005 exponential joint";
pub(crate) const PLATED_BEAM: &str = "Cornetti 2015 plated beam";
pub(crate) const NEWMARK: &str = "Newmark 1951 elastic beam";
pub(crate) const VOLKERSEN: &str = "Volkersen 1938 lap joint";

pub(crate) fn friction_joint(shape: Shape) -> &'static str {
    match shape {
        Shape::ElasticBrittle => "Mirzaei 2021 elastic-brittle joint",
        Shape::Dugdale => "Mirzaei 2021 Dugdale joint",
        Shape::RigidSoftening => "Mirzaei 2021 rigid-softening joint",
    }
}

pub(crate) const PEAK_LOAD: &str = "peak load";
pub(crate) const HAS_PEAK: &str = "has a peak";
pub(crate) const ELASTIC_LIMIT: &str = "elastic limit load";
pub(crate) const DEBONDING_ONSET: &str = "debonding onset load";
pub(crate) const YIELD_LOAD: &str = "yield load";
pub(crate) const ENDLESS_BOND: &str = "debonding load of an endless bond";
pub(crate) const EFFECTIVE_LENGTH: &str = "effective length";

/// How the name of a check ends that covers a path up to yield, or until its strain factor acts.
pub(crate) const LINEAR_UNTIL: [&str; 2] = [" up to yield", " until the bond weakens"];

/// The unit of a value that is 1 for yes and 0 for no.
pub(crate) const YES_OR_NO: &str = "yes/no";
