//! A cell's mean bond stress under each unloading rule.
//!
//! Each node remembers its largest slip κ. The law's mean over [κ_a, κ_b] is the cell's secant
//! point under damage, and its limit under friction. While both nodes stand at their κ, either
//! rule gives the plain mean of the law.

use super::piecewise::{Mean, Piecewise, Spot};
use super::tangent::Tangent;
use crate::law::Unloading;
use crate::solver::controls::{AT_LIMIT, SLIDING_MARGIN};
use crate::solver::each::Each;

/// A bond-slip law with its unloading rule.
#[derive(Debug, Clone)]
pub(in crate::solver) struct Bond {
    pub stress: Piecewise,
    rule: Unloading,
    /// While it sticks under friction.
    stiffness: f64,
    /// Whether it is an anchor that only a positive slip presses on.
    pub is_one_way: bool,
}

/// The bond of one cell in one state. That of the last accepted state is the cell's past.
#[derive(Debug, Clone, Copy, Default)]
pub(in crate::solver) struct BondState {
    pub slips: [f64; 2],
    /// Each node's κ, the present slip included.
    pub largest: [Spot; 2],
    /// The law's mean over those.
    pub limit: Mean,
    pub stress: Mean,
}

#[inline(always)]
pub(in crate::solver) fn middle(pair: [f64; 2]) -> f64 {
    0.5 * (pair[0] + pair[1])
}

impl Bond {
    pub fn new(stress: Piecewise, rule: Unloading, stiffness: f64) -> Self {
        Self {
            stress,
            rule,
            stiffness,
            is_one_way: false,
        }
    }

    /// The κ of a cell's node with this slip. `near` is the piece of the law to look at first.
    #[inline(always)]
    pub fn largest(&self, slip: f64, past: Option<&BondState>, side: usize, near: usize) -> Spot {
        let size = if self.is_one_way {
            slip.max(0.0)
        } else {
            slip.abs()
        };
        let size = past.map_or(size, |past| past.largest[side].x.max(size));
        self.stress.locate(size, near)
    }

    /// The state of a cell with these slips, whose nodes have these κ.
    #[inline(always)]
    pub fn respond(
        &self,
        slips: [f64; 2],
        largest: [Spot; 2],
        past: Option<&BondState>,
        tangent: Tangent,
    ) -> BondState {
        let limit = self.stress.mean(largest);
        let mut state = BondState {
            slips,
            largest,
            limit,
            stress: limit,
        };
        let is_first =
            |side: usize| tangent != Tangent::Unloading && slips[side].abs() >= largest[side].x;
        match past {
            _ if self.is_one_way => state.stress = self.bearing(&state, tangent),
            Some(past) if self.rule == Unloading::Friction => {
                state.stress = self.friction(&state, past, state.growth(tangent));
            }
            Some(_) if !(is_first(0) && is_first(1)) => {
                state.stress = state.secant(state.growth(tangent))
            }
            _ if slips[0] >= 0.0 && slips[1] >= 0.0 => {}
            _ if slips[0] <= 0.0 && slips[1] <= 0.0 => state.stress.value = -limit.value,
            _ => state.stress = state.secant(state.growth(Tangent::Loading)),
        }
        state
    }

    /// A one-way anchor, whose two nodes slip alike. Under friction it unloads elastically and then leaves a gap.
    fn bearing(&self, state: &BondState, tangent: Tangent) -> Mean {
        let (slip, reach, limit) = (middle(state.slips), state.reach(), state.limit);
        if slip >= (1.0 - AT_LIMIT) * reach && (tangent != Tangent::Unloading || reach == 0.0) {
            return limit;
        }
        let stiffness = match self.rule {
            Unloading::Friction => self.stiffness,
            _ => limit.value / reach.max(f64::MIN_POSITIVE),
        };
        let force = limit.value - stiffness * (reach - slip);
        Mean {
            value: force.max(0.0),
            slopes: [0.5 * stiffness * f64::from(force > 0.0); 2],
        }
    }

    /// Elastic from the last accepted state, up to the limit.
    #[inline(always)]
    fn friction(&self, state: &BondState, past: &BondState, growth: [f64; 2]) -> Mean {
        let (stiffness, limit) = (self.stiffness, state.limit);
        let moves = [0, 1].each(|k| state.slips[k] - past.slips[k]);
        // Where the law rises faster than the unloading line, first loading still follows the law.
        let lag = limit.value - past.limit.value - stiffness * (state.reach() - past.reach());
        let moved_by = |weights: [f64; 2]| {
            let moved = weights[0] * moves[0] + weights[1] * moves[1];
            let mut stress = past.stress.value + stiffness * moved;
            let mut slopes = weights.each(|weight| weight * stiffness);
            if lag > 0.0 {
                stress += moved.signum() * lag;
                slopes = [0, 1].each(|k| {
                    slopes[k] + moved.signum() * growth[k] * (limit.slopes[k] - 0.5 * stiffness)
                });
            }
            if stress.abs() > (1.0 + SLIDING_MARGIN) * limit.value {
                slopes = [0, 1].each(|k| stress.signum() * limit.slopes[k] * growth[k]);
            }
            Mean {
                value: stress.min(limit.value).max(-limit.value),
                slopes,
            }
        };
        let spread = moves[1] - moves[0];
        if moves[0] * moves[1] >= 0.0 || stiffness * spread.abs() <= SLIDING_MARGIN * limit.value {
            return moved_by([0.5; 2]);
        }
        // The cell's two parts move opposite ways. Taking them apart lets the place between them travel smoothly.
        let (first, second) = (moved_by([0.5, 0.0]), moved_by([0.0, 0.5]));
        let (share, contrast) = (moves[1] / spread, (second.value - first.value) / spread);
        Mean {
            value: first.value + share * (second.value - first.value),
            slopes: [(0, share), (1, 1.0 - share)].each(|(k, lever)| {
                first.slopes[k] + share * (second.slopes[k] - first.slopes[k]) + contrast * lever
            }),
        }
    }

    /// The stress at one node of a cell.
    pub fn stress_at(&self, state: &BondState, side: usize) -> f64 {
        let (part, whole) = match self.rule {
            Unloading::Friction => (state.stress.value, state.limit.value),
            _ => (state.slips[side], state.largest[side].x),
        };
        let share = if whole > 0.0 { part / whole } else { 0.0 };
        share * self.stress.value(state.largest[side])
    }

    /// The energy per unit area that a cell stores, and that which its first loading has spent.
    #[inline(always)]
    pub fn energies(&self, state: &BondState) -> [f64; 2] {
        let ([a, b], limit, stress) = (state.largest, state.limit, state.stress.value);
        // Less the last term, the mean of the law's area is what the scheme's own work sums to.
        let absorbed = self.stress.mean_area(state.largest)
            - (limit.slopes[0] + limit.slopes[1]) * (b.x - a.x).powi(2) * (1.0 / 24.0);
        let [stored, at_limit] = match self.rule {
            Unloading::Friction => {
                [stress, limit.value].each(|stress| stress * stress / self.stiffness)
            }
            _ => [stress * middle(state.slips), limit.value * state.reach()],
        };
        [0.5 * stored, absorbed - 0.5 * at_limit]
    }

    /// The energy per unit area spent since the past state in sliding that did not raise κ.
    #[inline(always)]
    pub fn frictional_dissipation(&self, state: &BondState, past: &BondState) -> f64 {
        if self.rule != Unloading::Friction || self.is_one_way {
            return 0.0;
        }
        let beyond_elastic = |slip: f64, stress: f64| (slip - stress / self.stiffness).abs();
        let slid = beyond_elastic(
            middle(state.slips) - middle(past.slips),
            state.stress.value - past.stress.value,
        );
        let advanced = beyond_elastic(
            state.reach() - past.reach(),
            state.limit.value - past.limit.value,
        );
        past.limit.value * (slid - advanced).max(0.0)
    }
}

impl BondState {
    /// The mean κ.
    #[inline(always)]
    pub fn reach(&self) -> f64 {
        middle(self.largest.each(|spot| spot.x))
    }

    /// Whether a node stands at its largest slip.
    #[inline(always)]
    pub fn is_loading(&self, side: usize) -> bool {
        self.slips[side].abs() >= (1.0 - AT_LIMIT) * self.largest[side].x
    }

    /// The derivative of each κ by its node's slip.
    #[inline(always)]
    fn growth(&self, tangent: Tangent) -> [f64; 2] {
        let grows = |side: usize| tangent != Tangent::Unloading && self.is_loading(side);
        [0, 1].each(|k| {
            if grows(k) {
                self.slips[k].signum()
            } else {
                0.0
            }
        })
    }

    /// Along the secant. With κ = |s| this is the mean of the odd law over the cell, whatever the signs.
    #[inline(always)]
    fn secant(&self, growth: [f64; 2]) -> Mean {
        let largest = self.reach();
        if largest < f64::MIN_POSITIVE {
            return self.limit;
        }
        let (share, half_secant) = (
            middle(self.slips) / largest,
            0.5 * self.limit.value / largest,
        );
        Mean {
            value: self.limit.value * share,
            slopes: [0, 1].each(|k| {
                half_secant * (1.0 - share * growth[k]) + self.limit.slopes[k] * share * growth[k]
            }),
        }
    }

    /// The share of the cell whose largest slip is beyond a slip.
    #[inline(always)]
    pub fn share_beyond(&self, slip: f64) -> f64 {
        let ([a, b], [first, second]) = (self.largest.each(|spot| spot.x), self.slips);
        match (a >= slip, b >= slip) {
            (false, false) => 0.0,
            // The slip passes through zero on the way.
            _ if first * second < 0.0 && [first.abs(), second.abs()] == [a, b] => {
                ((a - slip).max(0.0) + (b - slip).max(0.0)) / (a + b)
            }
            (true, true) => 1.0,
            _ => (a.max(b) - slip) / (a - b).abs(),
        }
    }
}
