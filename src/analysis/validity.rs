//! Says where a traced path has left the ground that the model stands on.

use super::guesses::extrapolation;
use super::warnings::input_warnings;
use crate::case::{Case, Method};
use crate::digits::rounded;
use crate::law::{BarFailure, Unloading};
use crate::model::{At, Concrete, Exceeded, Layer, Member, Point, Problem, Response};
use crate::solver::{Settings, solve};

/// Healing is worth a warning if it moves the peak by more than this share.
const HEALING_MATTERS: f64 = 5e-3;

/// Without pull-out the whole bond is kept however far it slips, which is wrong beyond this share of its length.
const LARGE_SLIP: f64 = 0.1;

/// Displacements are taken to be small, which a deflection beyond this share of the span is not.
const LARGE_DEFLECTION: f64 = 0.05;

/// An anchor matters if it carries this share of the load.
const ANCHOR_MATTERS: f64 = 0.02;

/// A reason why the real member may not carry the load that the path shows.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Caveat {
    /// A layer passes its strength. The flag is set if that means that concrete cracks.
    Exceeded(Exceeded, bool),
    /// The peak relies on bond that has softened and then healed. It holds the peak under the
    /// `damage` rule, if that path has one.
    Healing(Option<f64>),
    /// The slip reaches this share of the bonded length.
    LargeSlip(f64),
    /// The deflection reaches this share of the span.
    LargeDeflection(f64),
    /// The exact method keeps a beam symmetric, but one end of a real one runs on alone. It holds the
    /// load that is then reported.
    OneEnd(f64),
    /// An anchor that is not said to act both ways holds back this much of the reported load, as it slips backwards.
    AnchorPulls(f64),
}

/// The caveats of a path. The strengths come first, in the order of their loads.
pub(super) fn caveats(case: &Case, response: &Response) -> Vec<Caveat> {
    let exceeded = response.exceeded.iter().map(|&exceeded| {
        Caveat::Exceeded(
            exceeded,
            exceeded.layer == Layer::Substrate && is_concrete(case),
        )
    });
    let others = [
        healing(case, response),
        large_movement(&case.problem, response),
        one_end(case),
        anchor_pulls(&case.problem, response),
    ];
    exceeded.chain(others.into_iter().flatten()).collect()
}

/// The warnings of a case, of the method that traced its path, and of these caveats.
pub(super) fn warnings(case: &Case, response: &Response, caveats: &[Caveat]) -> Vec<String> {
    let own = caveats.iter().map(|&caveat| warning(case, caveat));
    [
        input_warnings(case),
        response.warnings.clone(),
        Vec::from_iter(extrapolation(case, response).map(|guess| guess.warning)),
        own.collect(),
        missed_states(case, response),
    ]
    .concat()
}

/// The states whose fields are asked for, and which the path does not have.
fn missed_states(case: &Case, response: &Response) -> Vec<String> {
    let asked_for = (case.settings.profiles_at.iter().zip(1..)).filter(|_| case.settings.profiles);
    let warning = |(at, number): (&At, usize)| {
        Some(format!(
            "solver.profiles_at.{number}: {}",
            at.point(response).err()?
        ))
    };
    asked_for.filter_map(warning).collect()
}

/// Every warning of a case and its path, as [`analyse`](super::analyse) gives them.
pub(crate) fn all_warnings(case: &Case, response: &Response) -> Vec<String> {
    warnings(case, response, &caveats(case, response))
}

fn is_concrete(case: &Case) -> bool {
    case.concrete != Concrete::default()
}

/// The peak under the `damage` rule, if healing makes a difference to it.
fn healing(case: &Case, response: &Response) -> Option<Caveat> {
    let result = |response: &Response| response.capacity().or(response.peak());
    let peak = result(response)?.load;
    let path = &response.points[..=response.reported_until];
    if case.problem.unloading != Unloading::Reversible || !may_heal(&case.problem, path) {
        return None;
    }
    let damaged = Problem {
        unloading: Unloading::Damage,
        ..case.problem.clone()
    };
    let settings = Settings {
        profiles: false,
        ..case.settings.clone()
    };
    let other = solve(&damaged, &settings).ok()?;
    let other = result(&other).map(|point| point.load);
    let allowed = HEALING_MATTERS.max(2.0 * settings.tolerance) * peak.abs();
    (other.is_none_or(|other| (other - peak).abs() > allowed)).then_some(Caveat::Healing(other))
}

/// Whether the slip at either end of the bond, where it is largest, falls back from beyond the
/// elastic range. This spares an ordinary case the second path.
fn may_heal(problem: &Problem, path: &[Point]) -> bool {
    let laws = problem.zones.iter().filter_map(|zone| zone.law.as_ref());
    let elastic = (laws.chain([&problem.law]))
        .map(|law| law.elastic_slip().unwrap_or(0.0))
        .fold(f64::INFINITY, f64::min);
    let ends: [fn(&Point) -> f64; 2] = [|point| point.slip, |point| point.far_slip];
    let noise = 1e-4 * path.iter().fold(0.0, |most, at| at.slip.abs().max(most));
    ends.into_iter().any(|read| {
        let mut farthest = 0.0_f64;
        path.iter().map(read).any(|slip| {
            let back = farthest.abs() - slip * farthest.signum();
            let softened = farthest.abs() > elastic.max(noise);
            if !softened || back < 0.0 {
                farthest = slip;
            }
            softened && back > noise
        })
    })
}

fn large_movement(problem: &Problem, response: &Response) -> Option<Caveat> {
    let path = response.points.get(..=response.reported_until)?;
    let largest = |of: fn(&Point) -> f64| path.iter().fold(0.0, |most, at| of(at).abs().max(most));
    match &problem.member {
        Member::Joint(joint) => {
            let share = largest(|at| at.slip) / joint.length;
            (share > LARGE_SLIP && !joint.pull_out).then_some(Caveat::LargeSlip(share))
        }
        Member::Beam(beam) => {
            let share = largest(|at| at.displacement) / beam.span;
            (share > LARGE_DEFLECTION).then_some(Caveat::LargeDeflection(share))
        }
    }
}

fn anchor_pulls(problem: &Problem, response: &Response) -> Option<Caveat> {
    let Member::Joint(joint) = &problem.member else {
        return None;
    };
    let (curve, result) = (
        joint.anchor_curve.as_ref()?,
        response.capacity().or(response.peak())?,
    );
    let force = -curve.stress(result.far_slip);
    (joint.one_way_anchor.is_none() && force > ANCHOR_MATTERS * result.load.abs())
        .then_some(Caveat::AnchorPulls(force))
}

fn one_end(case: &Case) -> Option<Caveat> {
    let is_free = matches!(&case.problem.member, Member::Beam(beam) if !beam.symmetric);
    let real =
        (is_free && case.method == Method::Exact).then(|| solve(&case.problem, &case.settings));
    let real = real?.ok().filter(|real| real.symmetric_load.is_some())?;
    Some(Caveat::OneEnd(real.points[real.stresses?.point].load))
}

fn warning(case: &Case, caveat: Caveat) -> String {
    match caveat {
        Caveat::Exceeded(exceeded, cracks) => {
            let (strength, load) = (rounded(exceeded.strength), force(exceeded.load));
            let yields = case.problem.reinforcement.yielding.is_some();
            let consequence = match (cracks, &case.problem.member) {
                (true, Member::Beam(_)) => {
                    "cracking and intermediate-crack debonding are not modelled"
                }
                (true, Member::Joint(_)) => "cracking is not modelled",
                (false, _) if exceeded.layer == Layer::Reinforcement && yields => {
                    "that is in its outer fibre, and the model breaks it only by its axial stress"
                }
                (false, _) => "the model keeps it elastic",
            };
            let layer = if cracks {
                "concrete substrate"
            } else {
                exceeded.layer.name()
            };
            format!(
                "the {layer} passes its strength of {strength} MPa at a load of {load}; {consequence}, so results beyond that load may be unsafe"
            )
        }
        Caveat::Healing(peak) => format!(
            "bond that has softened heals before the peak, as the reversible rule lets it and real bond does not; with law.unloading = \"damage\" {}",
            peak.map_or("no peak is found".to_owned(), |load| format!(
                "the peak is {}",
                force(load)
            ))
        ),
        Caveat::LargeDeflection(share) => format!(
            "the deflection reaches {:.0} % of the span, but displacements are taken to be small, so the result may not hold for a real beam",
            100.0 * share
        ),
        Caveat::AnchorPulls(held) => format!(
            "the anchor resists a backward slip with up to {}, as a pile's toe or a bolt's plate cannot; set joint.anchor.one_way to true or false",
            force(held)
        ),
        Caveat::OneEnd(load) => format!(
            "the exact method makes both ends debond together, but one end of a real beam runs on alone, and the solver gives {}; beam.symmetric = true says that symmetry is meant",
            force(load)
        ),
        Caveat::LargeSlip(share) => format!(
            "the slip reaches {:.0} % of the embedded length, but the bond is taken to keep its whole length: reinforcement that pulls out carries less, as joint.pull_out = true would show",
            100.0 * share
        ),
    }
}

/// A load to four digits.
fn force(load: f64) -> String {
    let load: f64 = format!("{load:.3e}").parse().unwrap_or(load);
    if load.abs() < 1e3 {
        format!("{} N", rounded(load))
    } else {
        format!("{} kN", rounded(load / 1e3))
    }
}

/// What the run could not check, for want of a strength or of a model. `strain_limit` is
/// the plate's, by ACI 440.2R.
pub(super) fn unchecked(
    case: &Case,
    response: &Response,
    strain_limit: Option<f64>,
) -> Vec<String> {
    let problem = &case.problem;
    let stretched = response.stresses.is_some_and(|stresses| {
        let [least, greatest] = stresses.substrate;
        greatest > 1e-3 * least.abs()
    });
    let keys = (Layer::BOTH.into_iter())
        .filter(|&layer| problem.strength(layer).is_none())
        .filter(|&layer| layer == Layer::Reinforcement || stretched)
        .map(|layer| format!("{}.strength", layer.name()));
    let keys = keys.collect::<Vec<_>>().join(" or ");
    let mut notes = Vec::new();
    if !keys.is_empty() {
        notes.push(format!("no {keys} is given to compare the stresses with"));
    }
    if (problem.laws()).any(|law| law.bar_failure() == Some(BarFailure::AssumedPullOut)) {
        notes.push("splitting: pull-out is assumed, as no law.cover is given".to_owned());
    }
    if problem.is_lap_joint() {
        notes.push("peel is not included: the joint is in shear alone".to_owned());
    }
    if matches!(problem.member, Member::Beam(_)) && is_concrete(case) {
        let limit = match strain_limit {
            Some(strain) => format!(
                "; as an estimate, ACI 440.2R limits the plate's strain to {:.3} %",
                100.0 * strain
            ),
            None => String::new(),
        };
        notes.push(format!(
            "cracking of the concrete and intermediate-crack debonding are not modelled{limit}"
        ));
    }
    notes
}
