//! The conditions at the two ends of the line.

use super::equation::Equation;
use super::linear::Relation;
use super::state::{Cut, Measures, Node, Trial};
use crate::law::Polyline;
use crate::model::line::End;

/// A value that must be zero, and its derivatives by slip, force and load.
struct Condition {
    value: f64,
    rates: [f64; 3],
}

/// The scaled condition at the first end (0) or the last (1).
pub(super) fn relation(equation: &Equation, state: &Trial, end: usize) -> Option<Relation> {
    let (scales, load, last) = (state.scales, state.load, state.nodes.len() - 1);
    let [node, neighbour] = [[0, 1], [last, last - 1]][end].map(|node| &state.nodes[node]);
    let Node::Cut(cut) = node else { return None };
    let mut condition = condition(equation, end, cut, load, scales);
    // Where the end is held at the slip of a rest, the slip between them is of second order. So its
    // gradient says better where the edge is.
    if let (Node::Rest(rest), [by_slip, 0.0, _]) = (neighbour, condition.rates)
        && (cut.slip - condition.value / by_slip - rest.slip).abs() <= 1e-12 * scales.slip
        && rest.room[end] == cut.x
        && rest.start(equation, end, load).gradient == 0.0
    {
        condition = Condition {
            value: equation.gradient(cut.x, cut.force, load),
            rates: [0.0, equation.compliance(cut.force), -equation.drive(cut.x)],
        };
    }
    let [slip, force, load] = condition.rates;
    let (slip, force) = (slip * scales.slip, force * scales.force);
    Some([slip, force, load * scales.load, -condition.value].map(|x| x / slip.hypot(force)))
}

fn condition(equation: &Equation, end: usize, cut: &Cut, load: f64, scales: Measures) -> Condition {
    let End::Force {
        load: share,
        spring,
    } = equation.line.ends[end]
    else {
        return Condition {
            value: cut.slip,
            rates: [1.0, 0.0, 0.0],
        };
    };
    // An anchor pulls against the slip, which stretches the first end and presses the last.
    let sign = if end == 0 { 1.0 } else { -1.0 };
    let held = sign * (cut.force - share * load) - spring * cut.slip;
    let (value, [by_slip, by_force]) = match &equation.line.anchors[end] {
        Some(curve) => off_curve(
            curve,
            equation.line.is_anchor_one_way,
            [cut.slip, held],
            scales,
        ),
        None => (held, [0.0, 1.0]),
    };
    Condition {
        value,
        rates: [
            by_slip - by_force * spring,
            by_force * sign,
            -by_force * sign * share,
        ],
    }
}

/// The scaled distance of a slip and a force from the line of the nearest piece of an anchor's curve,
/// with its derivatives. A jump is a piece like any other.
fn off_curve(
    curve: &Polyline,
    is_one_way: bool,
    [slip, force]: [f64; 2],
    scales: Measures,
) -> (f64, [f64; 2]) {
    let scaled = |(slip, force): (f64, f64)| [slip / scales.slip, force / scales.force];
    let beyond = (
        2.0 * (curve.final_slip() + slip.abs()) + scales.slip,
        curve.residual_stress(),
    );
    let ends = curve.points().zip(curve.points().skip(1).chain([beyond]));
    let both_ways = ends.flat_map(|(from, to)| [1.0, -1.0].map(|sign| (from, to, sign)));
    // Backwards, a one-way anchor gives no force.
    let gap = is_one_way.then_some(((0.0, 0.0), (beyond.0, 0.0), -1.0));
    let both_ways = both_ways
        .filter(|piece| !is_one_way || piece.2 > 0.0)
        .chain(gap);
    let pieces = both_ways.map(|(from, to, sign): (_, _, f64)| {
        let (from, to, at) = (
            scaled(from),
            scaled(to),
            scaled((sign * slip, sign * force)),
        );
        let length = (to[0] - from[0]).hypot(to[1] - from[1]);
        let [cos, sin] = [0, 1].map(|k| (to[k] - from[k]) / length);
        let [x, y] = [0, 1].map(|k| at[k] - from[k]);
        let (along, across) = (cos * x + sin * y, cos * y - sin * x);
        // Off a corner, both its pieces are as near. That whose line passes farther off must win,
        // or a state on the other's extension would count as on the curve.
        let distance = across.hypot((1.0 + 1e-6) * (along - along.clamp(0.0, length)));
        (
            distance,
            (sign * across, [-sin / scales.slip, cos / scales.force]),
        )
    });
    let nearest = pieces.min_by(|a, b| a.0.total_cmp(&b.0));
    nearest.map_or((f64::NAN, [f64::NAN; 2]), |piece| piece.1)
}
