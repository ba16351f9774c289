//! A cell's mean plastic strain, and the weakening of its bond, from the forces at its nodes.
//!
//! The bar is treated as the bond is. Each node remembers its largest force, and under first loading
//! a cell's plastic strain is the curve's mean over those two, so a yield plateau needs no special
//! case. After a reversal a node follows the curve at twice the scale (Masing 1926), and the cell
//! keeps the share of that mean which its nodes keep.
//!
//! A strain-based bar has one such node in the middle of each cell. Its force is then the trial force: that
//! which the cell's strain would take if none of it were plastic.

use super::bond::middle;
use super::piecewise::{Mean, Piecewise, Spot};
use super::tangent::Tangent;
use super::weakening::Weakening;
use crate::model::line::BondLine;
use crate::solver::controls::{AT_LIMIT, PLATEAU_RISE};
use crate::solver::each::Each;

/// What makes a reinforcement more than a linear spring.
#[derive(Debug, Clone)]
pub(in crate::solver) struct Bar {
    /// The plastic strain under first loading, against the force.
    plastic: Piecewise,
    /// Only with a strain factor.
    weakening: Option<Weakening>,
    /// Up to this force nothing is remembered.
    pub linear_force: f64,
    /// Infinite if it never yields.
    pub yield_force: f64,
    /// Whether a cell's plastic strain follows from its whole strain, and not from its forces.
    pub is_strain_based: bool,
    /// What a unit of plastic strain adds to the trial force; zero unless it is strain-based.
    relief: f64,
}

/// A state at which a node's force turned, or the latest one.
#[derive(Debug, Clone, Copy, Default)]
struct Reversal {
    force: f64,
    strain: f64,
    /// The plastic work up to here, less that of closed loops.
    work: f64,
}

/// What a node remembers.
#[derive(Debug, Clone, Default)]
pub(in crate::solver) struct BarPast {
    largest: f64,
    /// Of the loops that are still open, from the widest; none before it has yielded.
    reversals: Vec<Reversal>,
    /// The plastic work of the closed ones.
    loop_work: f64,
    /// The slope of the plastic strain with which it arrived.
    compliance: f64,
}

/// One node in one state.
#[derive(Debug, Clone, Copy, Default)]
pub(in crate::solver) struct BarState {
    pub force: f64,
    /// The largest size of the force so far, and its derivative by the force.
    pub largest: f64,
    pub growth: f64,
    /// The piece of the curve that holds that largest force.
    pub piece: usize,
    /// The plastic strain, and its derivative by the force.
    pub strain: f64,
    pub compliance: f64,
    /// How many reversals stay open; none on the curve of first programme.
    depth: usize,
    work: f64,
    loop_work: f64,
}

impl Bar {
    /// `None` if the reinforcement is linear and the bond ignores its strain.
    pub fn new(line: &BondLine, is_strain_based: bool, tolerance: f64) -> Option<Self> {
        if line.plastic.is_none() && line.strain_factor.is_empty() {
            return None;
        }
        let mut points = vec![(0.0, 0.0)];
        for &(force, strain) in line.plastic.iter().flat_map(|curve| &curve.points) {
            // A plateau rises a little, so that the force tells how far along it a uniform stretch is.
            let least = points[points.len() - 1].0 * (1.0 + PLATEAU_RISE * tolerance);
            points.push((force.max(least), strain));
        }
        let yield_force = points.get(1).map_or(f64::INFINITY, |point| point.0);
        let relief = f64::from(is_strain_based) / line.compliance;
        (points.iter_mut()).for_each(|(force, strain)| *force += relief * *strain);
        let last_slope = (line.plastic.as_ref()).and_then(|curve| curve.last_slope);
        let last_slope = last_slope.map_or(0.0, |slope| slope / (1.0 + relief * slope));
        let plastic = Piecewise::through(&points, last_slope);
        let weakening = Weakening::new(line, &plastic, relief, tolerance);
        Some(Self {
            linear_force: yield_force
                .min(weakening.as_ref().map_or(f64::INFINITY, Weakening::onset)),
            yield_force,
            is_strain_based,
            relief,
            plastic,
            weakening,
        })
    }

    /// The nodes whose states are those of a cell.
    #[inline(always)]
    pub fn nodes(&self, cell: usize) -> [usize; 2] {
        [cell, cell + usize::from(!self.is_strain_based)]
    }

    /// The state of a node under a force. `near` is the piece of the curve to look at first.
    #[inline(always)]
    pub fn node(&self, force: f64, past: &BarPast, near: usize, tangent: Tangent) -> BarState {
        let loading =
            tangent != Tangent::Unloading && force.abs() >= (1.0 - AT_LIMIT) * past.largest;
        let largest = if force.abs() > past.largest {
            force.abs()
        } else {
            past.largest
        };
        let mut state = BarState {
            force,
            largest,
            piece: 0,
            growth: f64::from(loading).copysign(force),
            depth: past.reversals.len(),
            loop_work: past.loop_work,
            ..BarState::default()
        };
        if largest <= self.yield_force {
            return state;
        }
        state.piece = self.plastic.locate(largest, near).piece;
        let mut origin = (Reversal::default(), 1.0);
        while let [wider @ .., from] = &past.reversals[..state.depth] {
            // A branch heads for the reversal before its own, or for the mirror image of the first.
            let goal = wider.last().map_or(-from.force, |to| to.force);
            let range = goal - from.force;
            if (force - from.force) * range < 0.0 {
                state.depth -= 1;
            } else if (force - goal) * range >= 0.0 {
                let half_range = 0.5 * range.abs();
                let (strain, _, work) = self.first_loading(half_range, state.piece);
                let closed = state.depth.min(2);
                state.loop_work += closed as f64 * (4.0 * work - 2.0 * half_range * strain);
                state.depth -= closed;
            } else {
                origin = (*from, 2.0);
                break;
            }
        }
        let (from, scale) = origin;
        let (strain, mut compliance, work) = self.first_loading(
            (force - from.force).abs() / scale,
            if scale == 1.0 { state.piece } else { 0 },
        );
        // Rounding must not decide between going on and turning back.
        if (past.reversals.last())
            .is_some_and(|last| (force - last.force).abs() <= AT_LIMIT * past.largest)
        {
            compliance = if tangent == Tangent::Unloading {
                0.0
            } else {
                compliance.max(past.compliance)
            };
        }
        let gained = scale * strain.copysign(force - from.force);
        BarState {
            strain: from.strain + gained,
            compliance,
            work: from.work + from.force * gained + scale * scale * work,
            ..state
        }
    }

    /// The plastic strain, its slope and the plastic work at a force on the first programme.
    #[inline(always)]
    fn first_loading(&self, force: f64, near: usize) -> (f64, f64, f64) {
        let spot = self.plastic.locate(force, near);
        let strain = self.plastic.value(spot);
        let work = force * strain - self.plastic.area(spot);
        (strain, self.plastic.slope(spot), work)
    }

    /// The means over a cell between two nodes: of the plastic strain, and of one over any strain factor.
    #[inline(always)]
    pub fn respond(&self, a: &BarState, b: &BarState) -> (Mean, Option<Mean>) {
        let spot = |node: &BarState| Spot {
            x: node.largest,
            piece: node.piece,
        };
        let spots = [spot(a), spot(b)];
        let has_yielded = a.largest > self.yield_force || b.largest > self.yield_force;
        let (weakening, mut strain, limit) = match &self.weakening {
            Some(weakening) => {
                let [inverse, strain, limit] = weakening.means(
                    [a.force, b.force],
                    [a.largest, b.largest],
                    [a.growth, b.growth],
                );
                (Some(inverse), strain, limit)
            }
            None if has_yielded => (None, Mean::default(), self.plastic.mean(spots)),
            None => return (Mean::default(), None),
        };
        if has_yielded {
            let most = self.plastic.value(spots[0]) + self.plastic.value(spots[1]);
            let inverse = most.max(f64::MIN_POSITIVE).recip();
            let (share, contrast) = ((a.strain + b.strain) * inverse, limit.value * inverse);
            strain.value += share * limit.value;
            strain.slopes = [(0, a), (1, b)].each(|(k, node)| {
                let growth = share * node.growth;
                strain.slopes[k]
                    + limit.slopes[k] * growth
                    + contrast * (node.compliance - growth * self.plastic.slope(spots[k]))
            });
        }
        (strain, weakening)
    }

    /// The plastic work per unit length of a cell with these nodes and this mean plastic strain.
    pub fn plastic_work(&self, a: &BarState, b: &BarState, strain: f64) -> f64 {
        // Where only part of the cell has yielded, its strain is not the mean of its nodes'.
        let unseen = strain.abs() - middle([a.strain, b.strain]).abs();
        let work = |node: &BarState| node.work + node.loop_work + node.largest * unseen;
        middle([work(a), work(b)]) - 0.5 * self.relief * strain * strain
    }

    /// One over the strain factor at a node, and its derivative by the largest force.
    pub fn weakening_at(&self, node: &BarState) -> (f64, f64) {
        (self.weakening.as_ref()).map_or((1.0, 0.0), |weakening| weakening.at(node.largest))
    }
}

impl BarPast {
    pub fn has_yielded(&self) -> bool {
        !self.reversals.is_empty()
    }

    /// Remembers an accepted state.
    pub fn commit(&mut self, state: &BarState) {
        (self.largest, self.loop_work, self.compliance) =
            (state.largest, state.loop_work, state.compliance);
        self.reversals.truncate(state.depth);
        if self
            .reversals
            .last()
            .map_or(state.strain != 0.0, |last| last.force != state.force)
        {
            self.reversals.push(Reversal {
                force: state.force,
                strain: state.strain,
                work: state.work,
            });
        }
    }
}
