//! The largest bond stress under the reported load.

use crate::case::Case;
use crate::model::Response;

/// The size of a bond stress, and its place.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct BondStress {
    pub size: f64,
    pub x: f64,
}

/// `None` without the fields of that state.
pub(super) fn largest(case: &Case, response: &Response) -> Option<BondStress> {
    let (problem, point) = (&case.problem, response.stresses?.point);
    let profile = response.profiles.iter().find(|it| it.point == point)?;
    let at_node = |node: usize| BondStress {
        size: profile.bond_stress[node].abs(),
        x: profile.x[node],
    };
    let zones: Vec<_> = problem.zones.iter().filter(|it| it.law.is_some()).collect();
    let most = (problem.zones.iter()).fold(1.0, |most, it| it.stress_factor.max(most));
    let most = most * (problem.variations.stress_factor.as_ref()).map_or(1.0, |it| it.largest());
    // The law's peak mostly lies between two nodes. There the bond has as much of its law as they have.
    let between = |node: usize| {
        let (x, slips) = (&profile.x[node..node + 2], &profile.slip[node..node + 2]);
        let zone = zones.iter().find(|it| it.from <= x[0] && x[1] <= it.to);
        let law = zone.and_then(|it| it.law.as_ref()).unwrap_or(&problem.law);
        let along = (law.peak_slip() - slips[0].abs()) / (slips[1].abs() - slips[0].abs());
        let share = |side: usize| profile.bond_stress[node + side] / law.stress(slips[side]);
        // The node on the rising branch may be under the solver's cap, and the other beyond the law.
        let share = match &problem.variations.stress_factor {
            Some(factor) => {
                let own = |side: usize| share(side) / factor.at(x[side]);
                own(0).max(own(1)) * factor.at(x[0] + along * (x[1] - x[0]))
            }
            None => share(0).max(share(1)),
        };
        ((0.0..1.0).contains(&along) && slips[0] * slips[1] > 0.0 && share.is_finite()).then(|| {
            BondStress {
                size: share.min(most) * law.peak_stress(),
                x: x[0] + along * (x[1] - x[0]),
            }
        })
    };
    let nodes = 0..profile.x.len();
    let all =
        (nodes.clone().map(at_node)).chain(nodes.skip(1).filter_map(|node| between(node - 1)));
    all.max_by(|a, b| a.size.total_cmp(&b.size))
}
