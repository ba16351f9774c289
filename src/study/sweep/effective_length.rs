//! The effective bond length of a joint.
//!
//! Friction adds to the peak load in proportion to the length, without end. What is left levels
//! off, and the effective length is where it reaches a given share of its limit. With a share near
//! one this is the length of Mirzaei et al. 2021, eqs 48 and 49. It is found by root finding on
//! runs of its own, so it does not depend on which lengths a sweep holds.

use crate::Invalid;
use crate::case::Case;
use crate::case::wording::rounded;
use crate::closed_form::cascade::Cascade;
use crate::closed_form::friction_joint::FrictionJoint;
use crate::model::{Joint, Member, Problem};
use crate::numerics::roots::root;
use crate::solver::{self, Settings};

/// How often the length is doubled in search of the limit.
const DOUBLINGS: usize = 8;

/// The bonded length at which the peak load, less friction, reaches a given share of its limit; or
/// that of Mirzaei et al. 2021, if the sweep asks for it.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct EffectiveLength {
    /// In mm.
    pub length: f64,
    /// The peak load at that length.
    pub load: f64,
    /// The limit of the peak load, less friction, for a long joint.
    pub long_joint_load: f64,
    /// What friction adds for each mm of bond.
    pub friction: f64,
}

/// Which length a sweep calls effective.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Definition {
    /// That which carries this share of a long joint's load.
    Share(f64),
    /// That which Mirzaei et al. 2021 give for each of their three laws.
    Mirzaei,
}

impl Definition {
    pub fn share(self) -> Option<f64> {
        match self {
            Self::Share(share) => Some(share),
            Self::Mirzaei => None,
        }
    }

    pub fn in_words(self) -> String {
        match self {
            Self::Share(share) => format!(
                "the bonded length at which the peak load reaches {} % of that of a very long joint; \
                 any friction (residual stress × bonded area) is taken off both loads, and rupture is left out",
                rounded(100.0 * share)
            ),
            Self::Mirzaei => "that of Mirzaei et al. 2021, eqs 47 to 50: the limit length, beyond which more bond adds only \
                 friction to the peak load; for the elastic-brittle law, the length that carries the share calibration.beta (by default 80 %) of the peak load there"
                .to_owned(),
        }
    }

    /// The effective length, or why there is none.
    pub(super) fn find(self, case: &Case) -> Result<EffectiveLength, String> {
        match self {
            Self::Share(share) => by_share(&case.problem, share),
            Self::Mirzaei => by_mirzaei(&case.problem, case.calibration.beta()).ok_or_else(|| {
                "it needs a plain joint with an elastic-brittle, Dugdale or rigid-softening law"
                    .to_owned()
            }),
        }
    }
}

fn by_mirzaei(problem: &Problem, beta: f64) -> Option<EffectiveLength> {
    let joint = FrictionJoint::of(problem)?;
    let length = joint.effective_length(beta).ok()?;
    let friction = problem.reinforcement.perimeter() * problem.law.residual_stress();
    let peak = |length| {
        let mut problem = problem.clone();
        problem.member = Joint::new(length).into();
        Some(FrictionJoint::of(&problem)?.peak_load())
    };
    // Without friction the elastic-brittle law has no limit length, but its load soon levels off.
    let long = joint.limit_length().unwrap_or(50.0 * length);
    Some(EffectiveLength {
        length,
        load: peak(length)?,
        long_joint_load: peak(long)? - friction * long,
        friction,
    })
}

fn by_share(problem: &Problem, share: f64) -> Result<EffectiveLength, String> {
    let Member::Joint(joint) = &problem.member else {
        return Err("only a joint has one".to_owned());
    };
    if joint.is_anchored() || !problem.is_uniform() {
        return Err("it is not defined for a joint with an anchor or zones".to_owned());
    }
    let (law, perimeter) = (&problem.law, problem.reinforcement.perimeter());
    if law.residual_stress() >= law.peak_stress() {
        return Err("the law does not soften, so the load grows with any length".to_owned());
    }
    let changes = problem.reinforcement.yielding.is_some() || !problem.strain_factor.is_empty();
    if changes && law.residual_stress() > 0.0 {
        return Err(
            "with yielding or a strain factor, friction does not add a share that can be taken off"
                .to_owned(),
        );
    }
    let friction = perimeter * law.residual_stress() / (1.0 - joint.far_load_ratio);
    // Near the effective length the load hardly changes, so it must be known well.
    let tolerance = (1.0 - share) / 1000.0;
    let net = |length: f64| Ok(peak(problem, length, tolerance)? - friction * length);

    // A joint of this length slips past the whole law, so no later hump of it is missed.
    let slip = law.debonding_slip();
    let energy = law.polyline(tolerance).energy(slip);
    let mut long = slip * (2.0 / (energy * perimeter * problem.axial_compliance())).sqrt();
    let mut limit = net(long)?;
    for doubling in 1.. {
        let shorter = limit;
        long *= 2.0;
        limit = net(long)?;
        if limit > 0.0 && (limit - shorter).abs() <= 3.0 * tolerance * (limit + friction * long) {
            break;
        } else if doubling == DOUBLINGS {
            return Err("the peak load does not level off with the length".to_owned());
        }
    }

    let mut fault = None;
    let net = |length: f64| if length > 0.0 { net(length) } else { Ok(0.0) };
    let gap = |length: f64| match net(length) {
        Ok(load) if (load / limit - share).abs() > 0.1 * tolerance => load / limit - share,
        Ok(_) => 0.0,
        Err(reason) => {
            fault = Some(reason);
            0.0
        }
    };
    let length = root(gap, 0.0, 0.5 * long);
    fault.map_or(Ok(()), Err::<(), String>)?;
    Ok(EffectiveLength {
        length,
        load: share * limit + friction * length,
        long_joint_load: limit,
        friction,
    })
}

/// The peak load of the bond alone at this length: exact where that is possible.
fn peak(problem: &Problem, length: f64, tolerance: f64) -> Result<f64, String> {
    let mut problem = problem.clone();
    if let Member::Joint(joint) = &mut problem.member {
        joint.length = length;
    }
    problem.reinforcement.strength = None;
    problem.history = None;
    let reason = |invalid: Invalid| invalid.to_string();
    let peak = if problem.plain_joint().is_some() {
        Some((Cascade::of(&problem, tolerance).map_err(reason)?).peak_load())
    } else {
        let settings = Settings {
            tolerance,
            profiles: false,
            ..Settings::default()
        };
        let response = solver::solve(&problem, &settings).map_err(reason)?;
        if !response.is_complete() {
            return Err(format!(
                "the path of a joint of {} mm stopped early",
                rounded(length)
            ));
        }
        response.capacity().map(|capacity| capacity.load)
    };
    peak.ok_or_else(|| "the load has no peak".to_owned())
}
