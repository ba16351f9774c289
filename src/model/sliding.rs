//! Where a test lands when a joint comes loose during a snap-back.

use super::line::{BondLine, Layout};
use super::{Ending, Point, Problem, Response};

/// The bond is on the tail of its law, so the fields are smooth and this many cells of a stretch suffice.
const CELLS: usize = 32;
/// The rounds of the iteration. Each gains about two digits, since the tail is nearly flat.
const ROUNDS: usize = 8;

/// The state of equilibrium at the path's largest displacement, if the joint has come off short of it.
///
/// All the bond then slides forwards on the tail of its law, under any unloading rule. So the
/// stresses follow from the slips, the forces from statics, and the slips from the forces.
pub(super) fn slide_to(problem: &Problem, response: &Response) -> Option<Point> {
    let last = *response.points.last()?;
    let held = (response.points.iter()).fold(0.0, |most, point| point.displacement.max(most));
    if response.ending != Ending::Debonded || last.displacement >= held {
        return None;
    }
    let line = BondLine::new(problem).ok().filter(|line| line.pulls_out)?;
    if !problem.is_linear() {
        // The reinforcement keeps its plastic stretch, and slides on as it is.
        let onwards = held - last.displacement;
        // A path along an endless tail ends before its load does.
        let stress = |slip: f64| problem.law.stress(slip);
        let fades = problem.law.is_endless() && !problem.member.is_anchored();
        let left = Some(stress(last.far_slip + onwards) / stress(last.far_slip));
        return Some(Point {
            load: last.load * left.filter(|&share| fades && share < 1.0).unwrap_or(1.0),
            displacement: held,
            slip: last.slip + onwards,
            far_slip: last.far_slip + onwards,
            ..last
        });
    }
    let cells = || {
        let stretches = line.stretches.iter();
        stretches.flat_map(|stretch| {
            let size = (stretch.to - stretch.from) / CELLS as f64;
            (0..CELLS).map(move |cell| (stretch, stretch.from + cell as f64 * size, size))
        })
    };
    let [far, near] = line.ends.map(|end| end.load());
    let mut slips = vec![held; cells().count() + 1];
    let mut load = 0.0;
    for _ in 0..ROUNDS {
        let gains: Vec<(f64, f64)> = (cells().zip(slips.windows(2)))
            .map(|((stretch, x, size), ends)| {
                let law = &line.laws[stretch.law];
                let slip = (0.5 * (ends[0] + ends[1])).max(law.debonding_slip());
                let stress =
                    line.factor(stretch, x, x + size) * law.stress(slip.max(f64::MIN_POSITIVE));
                (size, line.perimeter * stress)
            })
            .collect();
        load = gains.iter().map(|(size, flow)| size * flow).sum::<f64>() / (near - far);
        let (mut force, mut integral) = (far * load, 0.0);
        slips[0] = 0.0;
        for (cell, ((size, flow), (_, x, _))) in gains.into_iter().zip(cells()).enumerate() {
            let mean = force + 0.5 * size * flow;
            let slope = line.compliance * mean - load * line.drive.at(0.0)
                + line.mismatch.mean(x, x + size);
            slips[cell + 1] = slips[cell] + size * slope;
            (force, integral) = (force + size * flow, integral + size * mean);
        }
        let measure = &line.displacement;
        let displacement = slips[slips.len() - 1] + line.movement + measure.load * load
            - measure.force.at(0.0) * integral;
        for slip in &mut slips {
            *slip += held - displacement;
        }
    }
    let slip = slips[slips.len() - 1];
    Some(Point {
        load,
        displacement: held,
        slip,
        far_slip: if line.layout == Layout::HalfJoint {
            slip
        } else {
            slips[0]
        },
        ..last
    })
}
