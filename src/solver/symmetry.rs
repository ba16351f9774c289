//! Which branch a symmetric beam takes.
//!
//! One half of the beam is solved first, with no slip at mid-span. The whole beam also has an
//! antisymmetric mode, in which one end runs on while the other unloads. That mode does no work with
//! the load, so no control of the test holds it back. Under a thin plate it comes at the peak, and
//! changes no answer. Under a long softening zone it comes much earlier.

use crate::model::line::{BondLine, WEAKER_HALF};
use crate::model::{EventKind, Member, PlateEnd, Point, Problem, Response};

/// Whether the path of one half may have left that of a real beam by its reported result.
pub(super) fn is_in_question(
    problem: &Problem,
    line: &BondLine,
    half: &Response,
    tolerance: f64,
) -> bool {
    let Member::Beam(beam) = &problem.member else {
        return false;
    };
    // The mode always comes by the first maximum, though perhaps between two points.
    let doubts = [half.bifurcation, half.maxima.first().copied()];
    let first = doubts.into_iter().flatten().min();
    let Some(first) = first.filter(|&point| point <= half.reported_until) else {
        return false;
    };
    // The paths are one up to the point before, so they share a peak which that point is as good as. But
    // friction may stop the first end, and the second may then make a higher twin of that peak.
    let is_at_peak = problem.history.is_none()
        && half.maxima == [half.reported_until]
        && line.laws.iter().all(|law| law.residual_stress() == 0.0)
        && agree(
            half.peak(),
            half.points.get(first.wrapping_sub(1)).copied(),
            tolerance,
        );
    half.debonding_end == Some(PlateEnd::Both) && !beam.symmetric && !is_at_peak
}

/// Whether two states are the same answer.
fn agree(a: Option<Point>, b: Option<Point>, tolerance: f64) -> bool {
    match (a, b) {
        // The place of a round top is known only to the square root of its height's error.
        (Some(a), Some(b)) => {
            (a.load - b.load).abs() <= tolerance * a.load.abs()
                && (a.displacement - b.displacement).abs()
                    <= 3.0 * tolerance.sqrt() * a.displacement.abs()
        }
        (a, b) => a == b,
    }
}

/// The share of a load that the imperfection itself may take. That is more where a mismatch has used up most
/// of the bond, and the load has only the rest.
fn weakening(line: &BondLine, at: &Point) -> f64 {
    let front = line.stretches[0].from + 0.5 * (at.debonded_length + at.softening_length);
    let ratio = line.mismatch.largest() / (at.load * line.drive.at(front)).abs();
    WEAKER_HALF * (1.0 + if ratio.is_finite() { ratio } else { 0.0 })
}

/// The path of the `half` if it gives the answers of the `whole` imperfect beam, since closed forms
/// can check it. Otherwise that of the whole.
pub(super) fn real_branch(
    line: &BondLine,
    half: Response,
    mut whole: Response,
    tolerance: f64,
) -> Response {
    let allowed = tolerance.max(half.error_estimate);
    let agree =
        |a: Option<Point>, b| agree(a, b, allowed + a.map_or(0.0, |at| weakening(line, &at)));
    let result = |path: &Response| path.points.get(path.reported_until).copied();
    let targets = |path: &Response| -> Vec<Point> {
        let events = path.events.iter().filter(|it| it.kind == EventKind::Target);
        events.map(|event| path.points[event.point]).collect()
    };
    let mut on_the_way = targets(&half).into_iter().zip(targets(&whole));
    if agree(result(&half), result(&whole))
        && agree(half.peak(), whole.peak())
        && agree(half.capacity(), whole.capacity())
        && on_the_way.all(|(a, b)| agree(Some(a), Some(b)))
    {
        return half;
    }
    whole.symmetric_load = (half.stresses).map(|reported| half.points[reported.point].load);
    whole
}
