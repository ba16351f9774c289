//! Reads the answers off a traced path. Every method ends with this, so all share one definition
//! of the peak, the capacity and the failure mode.

use super::findings::Finding;
use super::maxima::{RIPPLE, turns};
use super::response::AnchorLimit;
use super::sliding::slide_to;
use super::stresses::Extremes;
use super::{
    Ending, Event, EventKind, Exceeded, FailureMode, Layer, LayerStresses, Member, Point, Problem,
    Response,
};
use crate::law::Law;

/// A stress this close to a strength has only reached it, as at a rupture.
const REACHED: f64 = 1e-6;
/// A plate's bending is elastic. That matters if its outer fibre yields under less than this share
/// of the load that yields it axially.
const EARLY_YIELD: f64 = 0.9;

/// Fills in the maxima, the peak, the stability, the failure mode, the capacity and the stresses.
///
/// The response must hold its ending, its points, its leaps and the events at thresholds.
/// `stresses` has one entry for each point. `level` is the share by which the method may let a
/// plateau of the load rise.
pub(crate) fn read(problem: &Problem, response: &mut Response, stresses: &[Extremes], level: f64) {
    if response.points.is_empty() {
        return;
    }
    // An anchor curve has a last force, so a joint that it holds slides off like any other.
    let anchored = matches!(&problem.member, Member::Joint(joint) if joint.anchor.is_some());
    let is_beam = matches!(problem.member, Member::Beam(_));
    let plastic = (problem.reinforcement.plastic_curve().ok().flatten()).filter(|_| !is_beam);
    let yield_plateaus = Vec::from_iter(plastic.iter().flat_map(|curve| curve.plateaus()));
    let found = turns(
        response,
        problem.history.as_ref(),
        !anchored && !is_beam,
        level,
        &yield_plateaus,
    );
    let turning = [
        (EventKind::Peak, found.peak),
        (EventKind::SnapBack, found.snap_back),
    ];
    for (kind, point) in turning {
        response.events.retain(|event| event.kind != kind);
        (response.events).extend(point.map(|point| Event { kind, point }));
    }
    (response.events)
        .sort_by_key(|event| (event.point, event.kind == EventKind::End, event.kind as u8));
    response.maxima = found.maxima;
    response.snap_back = found.snap_back.is_some();
    response.snap_through = found.snap_through;

    response.anchor_limit = anchor_limit(problem, response);

    let (last, highest) = (
        response.points.len() - 1,
        response.highest_point().unwrap_or(0),
    );
    let size = |index: usize| response.points[index].load.abs();
    // A beam has lost its plate at the peak, whatever the plate does afterwards, unless anchors hold it.
    let outlasted = |peak: usize| match problem.member.is_anchored() && (anchored || is_beam) {
        true => size(highest) > size(peak) * (1.0 + level),
        false => !is_beam && size(highest) > size(peak) * (1.0 + RIPPLE),
    };
    let plastic_load = plastic.and_then(|curve| curve.flat_end());
    let capacity = match response.anchor_limit.filter(|_| is_beam) {
        // The plate is lost with its anchors, though the bare beam may go on to carry more.
        Some(limit) => (response.maxima.iter().copied())
            .filter(|&top| Some(top) == found.peak || top <= limit.spent)
            .max_by(|&a, &b| size(a).total_cmp(&size(b)))
            .filter(|&top| size(top) >= (1.0 - RIPPLE) * limit.load.abs()),
        None => {
            (found.peak.filter(|&peak| !outlasted(peak))).or(found.is_weakened.then_some(highest))
        }
    };
    (response.failure_mode, response.capacity) = match response.ending {
        Ending::Ruptured if is_beam && capacity.is_some() => {
            (Some(FailureMode::Debonding), capacity)
        }
        Ending::Ruptured => (Some(FailureMode::Rupture), Some(highest)),
        _ if plastic_load.is_some_and(|most| size(highest) >= (1.0 - REACHED) * most) => {
            // Cycles reach that load again and again, with either sign.
            let first = (0..highest).find(|&index| size(index) >= (1.0 - REACHED) * size(highest));
            (Some(FailureMode::Yield), first.or(Some(highest)))
        }
        Ending::Debonded | Ending::DebondedByMismatch => (Some(FailureMode::Debonding), capacity),
        _ => (None, capacity),
    };

    let onset = (response.index_of(EventKind::DebondingOnset)).filter(|&point| point > 0);
    let reported = (response.capacity.or(found.peak).or(onset)).unwrap_or(highest);
    response.stresses = stresses.get(reported).map(|extremes| LayerStresses {
        point: reported,
        substrate: extremes.substrate,
        reinforcement: extremes.reinforcement,
    });
    // A history, or a limit that is reached before any peak, makes the last state a result too.
    let limited = matches!(
        response.ending,
        Ending::MaxLoad | Ending::MaxSlip | Ending::MaxStrain
    );
    let to_the_end = problem.history.is_some() && !response.overloaded;
    response.reported_until = if to_the_end || (limited && response.capacity.is_none()) {
        last
    } else {
        // Without a capacity, the load at which an anchor has done its best is a result too.
        let limit = response
            .anchor_limit
            .filter(|_| response.capacity.is_none());
        limit.map_or(reported, |limit| limit.point.max(reported))
    };
    let stresses = stresses.get(..=response.reported_until).unwrap_or_default();
    response.exceeded = exceeded(problem, &response.points, stresses);
    let first_yield = response
        .index_of(EventKind::Yield)
        .filter(|&index| index <= response.reported_until);
    response.yield_load =
        first_yield.and_then(|index| match problem.reinforcement.proof_stress() {
            Some(proof) => passing(&response.points, stresses, |at| at.elastic_sum, proof),
            None => Some(response.points[index].load),
        });
    response.yield_in_bending = yield_in_bending(problem, response, stresses);
    if let Some(load) = response.yield_in_bending {
        response.warn(Finding::YieldInBending { load });
    }
    response.is_pulled_out = matches!(&problem.member, Member::Joint(joint) if joint.pull_out
        && !anchored
        && (response.ending == Ending::Debonded || response.points[last].far_slip >= joint.length));
    let laws = problem.zones.iter().filter_map(|zone| zone.law.as_ref());
    response.keeps_its_grip = (laws.chain([&problem.law])).all(keeps_its_grip);
    response.landing = slide_to(problem, response);
}

/// Whether a law keeps two thirds of its strength however far it slips.
pub(crate) fn keeps_its_grip(law: &Law) -> bool {
    3.0 * law.residual_stress() >= 2.0 * law.peak_stress()
}

/// Where `excess` of a point's index first rises above `margin`: that point, and the load at
/// which it is zero.
fn crossing(points: &[Point], excess: impl Fn(usize) -> f64, margin: f64) -> Option<(usize, f64)> {
    let after = (0..points.len()).find(|&index| excess(index) > margin)?;
    // A mismatch strain may have passed it in the first state.
    let Some(before) = after.checked_sub(1) else {
        return Some((0, points[0].load));
    };
    let share = (excess(before).min(0.0) / (excess(before) - excess(after))).min(1.0);
    let [from, to] = [before, after].map(|index| points[index].load);
    Some((after, from + share * (to - from)))
}

/// The load at which the `demand` on an outer fibre first passes a stress.
fn passing(
    points: &[Point],
    stresses: &[Extremes],
    demand: impl Fn(&Extremes) -> f64,
    stress: f64,
) -> Option<f64> {
    let excess = |index: usize| demand(&stresses[index]) - stress;
    Some(crossing(&points[..stresses.len()], excess, REACHED * stress)?.1)
}

/// The load at which each given strength is first passed, lowest first.
fn exceeded(problem: &Problem, points: &[Point], stresses: &[Extremes]) -> Vec<Exceeded> {
    let passed = |layer: Layer| {
        let strength = problem.strength(layer)?;
        Some(Exceeded {
            layer,
            strength,
            load: passing(points, stresses, |at| at.demand(layer), strength)?,
        })
    };
    let mut all: Vec<Exceeded> = Layer::BOTH.into_iter().filter_map(passed).collect();
    all.sort_by(|a, b| a.load.abs().total_cmp(&b.load.abs()));
    all
}

fn yield_in_bending(problem: &Problem, response: &Response, stresses: &[Extremes]) -> Option<f64> {
    let Member::Beam(_) = problem.member else {
        return None;
    };
    let stress = problem.reinforcement.yielding.as_ref()?.yield_stress();
    let load = passing(&response.points, stresses, |at| at.elastic_sum, stress)?;
    let axial = response.index_of(EventKind::Yield).unwrap_or(usize::MAX);
    let before = &response.points[..=axial.min(response.reported_until)];
    let limit = before.iter().fold(0.0, |most, at| at.load.abs().max(most));
    (load.abs() < EARLY_YIELD * limit).then_some(load)
}

fn anchor_limit(problem: &Problem, response: &Response) -> Option<AnchorLimit> {
    let (curve, points) = (problem.member.anchor_curve()?, &response.points);
    let limit = curve.peak_slip();
    let slip = |index: usize| match &problem.member {
        Member::Joint(joint) if joint.one_way_anchor == Some(true) => {
            points[index].far_slip.max(0.0)
        }
        Member::Joint(_) => points[index].far_slip.abs(),
        Member::Beam(_) => points[index].far_slip.abs().max(points[index].slip.abs()),
    };
    // A path may end just there. A rigid anchor has reached its force once it truly slips.
    let margin = match limit {
        0.0 => 1e-4 * (0..points.len()).map(slip).fold(0.0, f64::max),
        _ => -1e-4 * limit,
    };
    let (point, load) = crossing(points, |index| slip(index) - limit, margin)?;
    let spent = (point..points.len()).find(|&index| slip(index) >= curve.final_slip());
    Some(AnchorLimit {
        point,
        load,
        spent: spent.unwrap_or(points.len()),
    })
}
