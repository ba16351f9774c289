//! The elastic range of any beam against Newmark's solution, and of a lap joint against Volkersen's.

use super::overlay::{FirstLoading, mirrored};
use super::tolerances::{Tolerances, against_path};
use crate::analysis::evidence::Check;
use crate::analysis::names::{ELASTIC_LIMIT, NEWMARK, VOLKERSEN};
use crate::closed_form::lap_joint::LapJoint;
use crate::closed_form::linear_part::LinearPart;
use crate::closed_form::newmark::ElasticBeam;
use crate::model::{EventKind, PlateEnd, Point, Problem, Response};

/// The elastic limit, and the deflection and slip in the last elastic state.
pub(super) fn beam(
    problem: &Problem,
    response: &Response,
    computed: &FirstLoading,
    allowed: Tolerances,
) -> Option<Vec<Check>> {
    // Mirroring would turn the mismatch round too.
    if computed.sign < 0.0 && problem.reinforcement.mismatch_strain != 0.0 {
        return None;
    }
    let (beam, slip) = ElasticBeam::of(problem)?;
    let limit = beam.load_at_slip(slip).ok()??.load;
    let index = computed.index_of(response, EventKind::ElasticLimit);
    let compare = |quantity, value: fn(&Point) -> f64, exact, point: &Point| {
        let pair = [exact, value(point)];
        against_path(NEWMARK, quantity, pair, computed.largest(value), allowed)
    };
    let last = computed.points[index.unwrap_or(computed.points.len() - 1)];
    let mut checks = Vec::new();
    if index.is_some() || last.load > limit {
        checks.extend(compare(ELASTIC_LIMIT, |p| p.load, limit, &last));
    }
    let [left, right] = beam.end_slips(last.load).ok()?;
    let end_slip = match response.debonding_end {
        Some(PlateEnd::Right) => -right,
        _ => left,
    };
    let deflection = beam.deflection(last.load).ok()?;
    checks.extend(compare(
        "elastic deflection",
        |p| p.displacement,
        deflection,
        &last,
    ));
    checks.extend(compare("elastic end slip", |p| p.slip, end_slip, &last));
    Some(checks)
}

/// The elastic limit, and the displacement and both slips of every state up to it.
pub(super) fn lap_joint(
    linear: &LinearPart,
    response: &Response,
    computed: &FirstLoading,
    allowed: Tolerances,
) -> Option<Vec<Check>> {
    let problem = &*linear.problem;
    // A mismatch can strain the inside of the bond more than the load does its end.
    if problem.reinforcement.mismatch_strain != 0.0 && !linear.yields {
        return None;
    }
    let joint = LapJoint::of(problem)?;
    let limit = joint.elastic_limit_towards(computed.sign)?;
    let index = computed.index_of(response, EventKind::ElasticLimit);
    let points = &computed.points[..=index.unwrap_or(computed.points.len() - 1)];
    let points = Vec::from_iter(points.iter().map(|point| mirrored(point, computed.sign)));
    let last = points.last()?.load;
    let mut checks = Vec::new();
    if index.is_some() || last.abs() > limit.abs() {
        let largest = computed.largest(|point| point.load);
        checks.extend(against_path(
            VOLKERSEN,
            ELASTIC_LIMIT,
            [limit, last],
            largest,
            allowed,
        ));
    }
    let slips = computed.largest(|point| point.slip.abs().max(point.far_slip.abs()));
    let (displacements, [from, to]) =
        (computed.largest(|point| point.displacement), problem.bond());
    let mut gap = 0.0_f64;
    for point in &points {
        let exact = joint.elastic(point.load)?;
        gap = gap
            .max((exact.fields(to)?.slip - point.slip).abs() / slips)
            .max((exact.fields(from)?.slip - point.far_slip).abs() / slips)
            .max((exact.displacement() - point.displacement).abs() / displacements.max(slips));
    }
    checks.push(Check::gap(
        VOLKERSEN,
        "elastic slips and displacement",
        gap,
        allowed.curve,
    ));
    Some(checks)
}
