//! The linearised equations of a chain of cells with one more unknown, the load, solved in O(n).
//!
//! From each end, the cells are condensed one by one into a stiffness, until the two sides meet at
//! a chosen node. One equation in that node's slip and the load is left, so the system may be as
//! singular as it is at a peak or on a plateau. The node should be one that moves along the path:
//! a long stiff stretch hides what lies beyond it.

use super::vector::Vector;
use crate::solver::each::Each;

/// Smaller entries are zeroed, since subnormal numbers are slow.
const NEGLIGIBLE: f64 = 1e-100;

/// Within so many cells, entries can neither fall from that to a subnormal number nor overflow.
const FLUSH_EVERY: usize = 8;

/// The two equations of a cell between nodes a and b, for changes in slip s, force N and load λ:
///
/// ```text
/// stretch[1] δs_b − stretch[0] δs_a − flexibility · (δN_a, δN_b) + drive[0] δλ = −residual[0]
/// weights[1] δN_b − weights[0] δN_a − stiffness · (δs_a, δs_b) + drive[1] δλ = −residual[1]
/// ```
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Row {
    pub stretch: [f64; 2],
    pub flexibility: [f64; 2],
    pub drive: [f64; 2],
    pub weights: [f64; 2],
    pub stiffness: [f64; 2],
    pub residual: [f64; 2],
}

impl Row {
    /// The same row of an elastic cell, written so that the compiler leaves out the factors of one.
    #[inline(always)]
    fn elastic(&self) -> Self {
        Self {
            stretch: [1.0; 2],
            flexibility: [self.flexibility[0]; 2],
            weights: [1.0; 2],
            ..*self
        }
    }

    /// The same cell seen from b, where forces count with the opposite sign.
    #[inline(always)]
    fn mirrored(&self) -> Self {
        let swap = |[a, b]: [f64; 2]| [b, a];
        Self {
            stretch: swap(self.stretch),
            flexibility: swap(self.flexibility),
            drive: [-self.drive[0], self.drive[1]],
            weights: swap(self.weights),
            stiffness: swap(self.stiffness),
            residual: [-self.residual[0], self.residual[1]],
        }
    }
}

/// A change as `by_slip` δs + `by_load` δλ + `offset`.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Affine {
    pub by_slip: f64,
    pub by_load: f64,
    pub offset: f64,
}

/// A node that has been condensed: its force from its own slip, and its slip from the next node's.
#[derive(Clone, Copy, Default)]
struct Condensed {
    force: Affine,
    slip: Affine,
}

/// The linear system, with room to solve it.
pub(crate) struct Bordered {
    pub rows: Vec<Row>,
    /// The change of the force at the first node, and of minus the force at the last.
    pub ends: [Affine; 2],
    /// Whether all rows are [`Row::elastic`].
    is_elastic: bool,
    nodes: Vec<Condensed>,
}

impl Bordered {
    pub fn new(rows: Vec<Row>, is_elastic: bool) -> Self {
        Self {
            nodes: vec![Condensed::default(); rows.len() + 1],
            rows,
            ends: Default::default(),
            is_elastic,
        }
    }

    /// Gives one `correction` that removes the residuals, and the `tangent` along which all others lie.
    ///
    /// The tangent's load has the sign of the determinant at constant load, so it points the same way
    /// along the whole path. `secant` is a typical load per unit of slip, over the force per unit load.
    pub fn solve(
        &mut self,
        meeting: usize,
        secant: f64,
        correction: &mut Vector,
        tangent: &mut Vector,
    ) {
        let [(left, left_sign), (right, right_sign)] = match self.is_elastic {
            true => self.condense(meeting, Row::elastic),
            false => self.condense(meeting, |row| *row),
        };
        let (stiffness, drive) = (left.by_slip + right.by_slip, left.by_load + right.by_load);
        let (unbalanced, sign) = (left.offset + right.offset, left_sign * right_sign);
        // The residual is left to whichever of the slip and the load removes it by the smaller change.
        let by_slip = stiffness.abs() > secant * drive.abs();
        let slips = [
            if by_slip {
                -unbalanced / stiffness
            } else {
                0.0
            },
            -sign * drive,
        ];
        let loads = [
            if by_slip { 0.0 } else { -unbalanced / drive },
            sign * stiffness,
        ];
        (correction.load, tangent.load) = (loads[0], loads[1]);

        // The softer side gives the force without cancellation.
        let forces = match left.by_slip.abs() <= right.by_slip.abs() {
            true => left.at(slips, loads),
            false => right.at(slips, loads).each(|force| -force),
        };
        [correction.slips[meeting], tangent.slips[meeting]] = slips;
        [correction.forces[meeting], tangent.forces[meeting]] = forces;
        self.expand((0..meeting).rev(), 1.0, [slips, loads], correction, tangent);
        self.expand(
            meeting + 1..self.nodes.len(),
            -1.0,
            [slips, loads],
            correction,
            tangent,
        );
    }

    /// Finds the condensed nodes again, outwards from the one at which the two sides met.
    #[inline(always)]
    fn expand(
        &self,
        nodes: impl Iterator<Item = usize>,
        sign: f64,
        [mut slips, loads]: [[f64; 2]; 2],
        correction: &mut Vector,
        tangent: &mut Vector,
    ) {
        let count = self.nodes.len();
        let fields = [
            &mut correction.slips,
            &mut tangent.slips,
            &mut correction.forces,
            &mut tangent.forces,
        ];
        let [slip, slip_rate, force, force_rate] = fields.each(|field| &mut field[..count]);
        for index in nodes {
            let node = &self.nodes[index];
            slips = node.slip.at(slips, loads);
            if index % FLUSH_EVERY == 0 {
                slips = slips.each(flushed);
            }
            [slip[index], slip_rate[index]] = slips;
            [force[index], force_rate[index]] =
                node.force.at(slips, loads).each(|force| sign * force);
        }
    }

    /// Condenses both sides of a node.
    #[inline(never)]
    fn condense(&mut self, meeting: usize, read: impl Fn(&Row) -> Row) -> [(Affine, f64); 2] {
        let (rows, nodes) = (
            self.rows.split_at(meeting),
            self.nodes.split_at_mut(meeting),
        );
        let before = rows.0.iter().map(&read).zip(nodes.0);
        let after = rows.1.iter().rev().map(|row| read(row).mirrored());
        let after = after.zip(nodes.1[1..].iter_mut().rev());
        [
            condense(self.ends[0], before),
            condense(self.ends[1], after),
        ]
    }

    /// Whether the chain would be stable at constant load if its last node were free to slip.
    pub fn is_stable_with_free_end(&mut self) -> bool {
        let cells = self.rows.iter().copied().zip(&mut self.nodes);
        let (force, sign) = condense(self.ends[0], cells);
        force.by_slip > 0.0 && sign > 0.0
    }

    /// The force that is out of balance, summed over the cells by size.
    pub fn imbalance(&self) -> f64 {
        self.rows.iter().map(|row| row.residual[1].abs()).sum()
    }

    /// The stretch that is not accounted for, summed over the cells by size.
    pub fn misfit(&self) -> f64 {
        self.rows.iter().map(|row| row.residual[0].abs()).sum()
    }

    /// The work of the residuals on a change. It is zero at the best point along a correction.
    pub fn work(&self, change: &Vector) -> f64 {
        let (last, mut sum) = (self.rows.len(), 0.0);
        let (slips, forces) = (&change.slips[..=last], &change.forces[..=last]);
        for (cell, row) in self.rows.iter().enumerate() {
            sum += row.residual[0] * (forces[cell] + forces[cell + 1])
                - row.residual[1] * (slips[cell] + slips[cell + 1]);
        }
        0.5 * sum + self.ends[0].offset * slips[0] + self.ends[1].offset * slips[last]
    }
}

impl Affine {
    #[inline(always)]
    fn new(by_slip: f64, [by_load, offset]: [f64; 2]) -> Self {
        Self {
            by_slip,
            by_load,
            offset,
        }
    }

    /// For the correction and for the tangent, which has no offset.
    #[inline(always)]
    fn at(&self, slips: [f64; 2], loads: [f64; 2]) -> [f64; 2] {
        [
            self.by_slip * slips[0] + (self.by_load * loads[0] + self.offset),
            self.by_slip * slips[1] + self.by_load * loads[1],
        ]
    }
}

#[inline(always)]
fn flushed(value: f64) -> f64 {
    if value.abs() < NEGLIGIBLE { 0.0 } else { value }
}

/// Carries an end's condition across cells. Also gives the sign of the product of the pivots.
#[inline(always)]
fn condense<'a>(
    end: Affine,
    cells: impl Iterator<Item = (Row, &'a mut Condensed)>,
) -> (Affine, f64) {
    // The stiffness is also carried as a fraction, so that no cell waits for the division of the one before.
    let (mut force, mut above, mut below, mut negative) = (end, end.by_slip, 1.0, false);
    for (count, (row, node)) in cells.enumerate() {
        let ([near, far], stretch, weights) = (row.flexibility, row.stretch, row.weights);
        // The two equations by the near slip, once the near force is put in.
        let pull = stretch[0] * below + near * above;
        let gain = row.stiffness[0] * below + weights[0] * above;
        let earlier = below;
        above = gain * stretch[1] + pull * row.stiffness[1];
        below = pull * weights[1] + gain * far;
        let (scale, gain) = (below.recip(), row.stiffness[0] + weights[0] * force.by_slip);
        let (inverse, sources) = (earlier * scale, [force.by_load, force.offset]);
        let [stretched, lost] = [0, 1].each(|k| [row.drive[k], row.residual[k]]);
        let kept = [0, 1].each(|k| weights[0] * sources[k] - lost[k]);
        let slip = [0, 1]
            .each(|k| (weights[1] * (stretched[k] - near * sources[k]) - far * kept[k]) * inverse);
        let next = [0, 1].each(|k| (gain * slip[k] + kept[k]) * weights[1].recip());
        let by_slip = (stretch[1] * weights[1] - far * row.stiffness[1]) * inverse;
        *node = Condensed {
            force,
            slip: Affine::new(by_slip, slip),
        };
        force = Affine::new(above * scale, next);
        negative ^= inverse < 0.0;
        if count % FLUSH_EVERY == 0 {
            (above, below) = (force.by_slip, 1.0);
            (force.by_load, force.offset) = (flushed(force.by_load), flushed(force.offset));
        }
    }
    (force, if negative { -1.0 } else { 1.0 })
}
