//! Moves the edge of a stiff zone any distance in one Newton iteration.
//!
//! Where the bond is all but rigid, Newton's method loads only the first stiff node, far beyond
//! its strength, and so frees one node an iteration. Here that excess is handed on to as many nodes
//! as it takes to carry it.  Only the guess changes: the equations, and so their solution, do not.

use super::continuation::{Corner, State};
use super::mesh::Mesh;
use super::scheme::Memory;
use super::unloading::SLIDES;

/// A freed node is put this far along its band, just beyond the edge.
const FREED: f64 = 1.0 + 1e-6;

/// The range of slip over which a node is stiff.
#[derive(Debug, Clone, Copy, Default)]
struct Band {
    centre: f64,
    /// Half its width; zero for a node that has no band.
    reach: f64,
    /// The force at its edge, over the perimeter.
    strength: f64,
    /// The accepted slip, and whether the node slid to it.
    last: (f64, bool),
}

impl Band {
    /// The place of a slip in the band, from −1 to 1 within it.
    fn place(&self, slip: f64) -> f64 {
        (slip - self.centre) / self.reach
    }

    /// Whether the linearisation at a slip takes the node to be stiff.
    fn holds(&self, slip: f64) -> bool {
        (slip - self.centre).abs() < SLIDES * self.reach && self.last != (slip, true)
    }
}

/// The band of each node.
#[derive(Debug, Default)]
pub(super) struct Fronts(Vec<Band>);

impl Fronts {
    /// Finds the bands around an accepted state.
    pub(super) fn renew(&mut self, mesh: &Mesh, memory: &Memory, slips: &[f64]) {
        self.0.resize(mesh.cells() + 1, Band::default());
        for (band, &slip) in self.0.iter_mut().zip(slips) {
            *band = Band {
                last: (slip, band.reach > 0.0 && band.place(slip).abs() > SLIDES),
                ..Band::default()
            };
        }
        for span in mesh.bonded() {
            let law = &mesh.laws[span.law].envelope;
            let corner = law.first_corner();
            let virgin = law.pieces()[0].stress_at(corner);
            let (first, last) = (span.cells.start, span.cells.end);
            for (node, band) in self.0.iter_mut().enumerate().take(last + 1).skip(first) {
                let (centre, reach, stress) =
                    if memory.largest.get(node).is_none_or(|&k| k <= corner) {
                        (0.0, corner, virgin)
                    } else if memory.grips.is_empty() {
                        continue;
                    } else {
                        let [a, b] = [node.max(first + 1) - 1, node.min(last - 1)]
                            .map(|cell| &memory.grips[cell]);
                        let (stress, limit) =
                            (0.5 * (a.stress + b.stress), 0.5 * (a.limit + b.limit));
                        (
                            slips[node] - stress / law.stiffness,
                            limit / law.stiffness,
                            limit,
                        )
                    };
                let length = if node == first || node == last {
                    0.5
                } else {
                    1.0
                } * span.size;
                if stress > 0.0 {
                    *band = Band {
                        centre,
                        reach,
                        strength: band.strength + span.factor * length * stress,
                        last: band.last,
                    };
                }
            }
        }
    }

    /// Mends the guess `after`, which the linearisation at `before` has led to.
    pub(super) fn steer(&self, before: &[f64], after: &mut [f64]) {
        let count = self.0.len();
        let mut node = 0;
        while node < count {
            let (start, mut excess) = (node, 0.0f64);
            while let Some(more) = self
                .overload(node, before, after)
                .filter(|more| more * excess >= 0.0)
            {
                (excess, node) = (excess + more, node + 1);
            }
            if node == start {
                node += 1;
                continue;
            }
            let holds = |node: usize| {
                self.0
                    .get(node)
                    .is_some_and(|band| band.holds(before[node]))
            };
            let sides = [start > 0 && holds(start - 1), holds(node)];
            let share = excess * if sides == [true; 2] { 0.5 } else { 1.0 };
            if sides[0] {
                self.spread(share, (0..start).rev(), before, after);
            }
            if sides[1] {
                node += self.spread(share, node..count, before, after);
            }
        }
    }

    /// The stiff node that is the first to be freed along the tangent, or was the last.
    pub(super) fn nearest_edge(&self, at: &State) -> Option<Corner> {
        let edge = |(unknown, band): (usize, &Band)| Corner {
            unknown,
            value: band.centre + band.reach.copysign(at.tangent[unknown]),
        };
        let distance = |corner: &Corner| {
            ((corner.value - at.unknowns[corner.unknown]) / at.tangent[corner.unknown]).abs()
        };
        let stiff = self
            .0
            .iter()
            .enumerate()
            .filter(|(node, band)| band.holds(at.unknowns[*node]));
        stiff
            .map(edge)
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }

    /// The force beyond its strength on a node that was taken to be stiff, with its sign.
    fn overload(&self, node: usize, before: &[f64], after: &[f64]) -> Option<f64> {
        let band = self.0.get(node)?;
        let is = after[node] - band.centre;
        (is.abs() > SLIDES * band.reach && band.holds(before[node]))
            .then(|| band.strength * (is / band.reach - is.signum()))
    }

    /// Frees nodes in this order until they carry a force, and gives their number.
    fn spread(
        &self,
        force: f64,
        nodes: impl Iterator<Item = usize>,
        before: &[f64],
        after: &mut [f64],
    ) -> usize {
        let (sign, mut left, mut freed) = (force.signum(), force.abs(), 0);
        for node in nodes {
            let band = &self.0[node];
            if band.reach > 0.0 {
                let place = sign * band.place(after[node]);
                left -= band.strength * (1.0 - place);
                if left < 0.0 || place.abs() > FREED || !band.holds(before[node]) {
                    break;
                }
                after[node] = band.centre + sign * FREED * band.reach;
            }
            freed += 1;
        }
        freed
    }
}
