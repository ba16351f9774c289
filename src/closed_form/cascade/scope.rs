//! Which problems the exact solution covers.

use crate::invalid::Invalid;
use crate::law::Unloading;
use crate::model::{Joint, Member, Problem};

fn does_not_apply(what: &str) -> Invalid {
    let reason =
        format!("the exact solution does not cover {what}; use method = \"finite-difference\"");
    Invalid::new("solver.method", reason)
}

/// Refuses a history and memory, which no closed form has.
pub(crate) fn require_first_loading(problem: &Problem) -> Result<(), Invalid> {
    if problem.history.is_some() {
        return Err(does_not_apply("a [history]"));
    }
    if problem.unloading != Unloading::Reversible {
        let rule = format!("unloading = \"{}\"", problem.unloading.name());
        return Err(does_not_apply(&rule));
    }
    Ok(())
}

/// The problem's joint, or why the exact solution does not cover it.
pub(super) fn plain_joint(problem: &Problem) -> Result<&Joint, Invalid> {
    (problem.plain_joint()).ok_or_else(|| does_not_apply(departure(problem)))
}

/// What keeps a problem from being a [plain joint](Problem::plain_joint).
pub(crate) fn departure(problem: &Problem) -> &'static str {
    match &problem.member {
        _ if problem.reinforcement.yielding.is_some() => "a reinforcement that yields",
        _ if !problem.strain_factor.is_empty() => "a strain_factor",
        Member::Beam(beam) if beam.is_anchored() => "an anchored plate",
        Member::Beam(_) => "a beam",
        Member::Joint(joint) if joint.pull_out => "pull_out",
        Member::Joint(joint) if joint.is_anchored() => "an anchor",
        Member::Joint(joint) if joint.far_load_ratio != 0.0 => "a far_load_ratio",
        _ if !problem.zones.is_empty() => "a [[zone]]",
        _ if !problem.is_uniform() => "a profile along the bond",
        _ if problem.reinforcement.mismatch_strain != 0.0 => "a mismatch_strain",
        _ => "a pull-pull joint on an elastic substrate",
    }
}
