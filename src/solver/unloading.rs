//! A cell's mean stress under each unloading rule: pure functions of its slips and its past.
//!
//! Each node remembers its largest slip κ. The law's mean Y over [κ_a, κ_b] is the cell's secant
//! point under damage, and its yield stress under friction. While both nodes stand at their κ,
//! either rule gives the plain mean of the law.

use super::envelope::Mean;

/// A cell slides beyond this share of its limit, so that rounding does not free one that stands there.
pub(super) const SLIDES: f64 = 1.0 + 1e-8;

/// A slip this close to its largest is at it, so that rounding does not unload a cell.
const AT_LIMIT: f64 = 1.0 - 1e-9;

/// A cell's slips, their largest sizes so far (these included), and the law's mean over those.
#[derive(Debug, Clone, Copy)]
pub(super) struct Reach {
    pub slips: [f64; 2],
    pub largest: [f64; 2],
    pub limit: Mean,
}

/// What a cell under friction remembers of the last accepted state.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Grip {
    pub stress: f64,
    pub slips: [f64; 2],
    /// Mean κ.
    pub largest: f64,
    /// Y.
    pub limit: f64,
}

#[inline(always)]
pub(super) fn middle(pair: [f64; 2]) -> f64 {
    0.5 * (pair[0] + pair[1])
}

impl Reach {
    /// The derivative of each κ by its node's slip.
    #[inline(always)]
    fn growth(&self) -> [f64; 2] {
        [0, 1].map(|k| {
            if self.slips[k].abs() >= AT_LIMIT * self.largest[k] {
                self.slips[k].signum()
            } else {
                0.0
            }
        })
    }

    /// Along the secant. With κ = |s| this is the mean of the odd law over the cell, whatever the signs.
    #[inline(always)]
    pub(super) fn secant(&self) -> Mean {
        let (slip, largest) = (middle(self.slips), middle(self.largest));
        if largest < f64::MIN_POSITIVE {
            return self.limit;
        }
        let (share, half_secant, growth) = (
            slip / largest,
            0.5 * self.limit.stress / largest,
            self.growth(),
        );
        Mean {
            stress: self.limit.stress * share,
            slopes: [0, 1].map(|k| {
                half_secant * (1.0 - share * growth[k]) + self.limit.slopes[k] * share * growth[k]
            }),
        }
    }

    /// Under friction, with this stiffness while it sticks.
    #[inline(always)]
    pub(super) fn friction(&self, past: &Grip, stiffness: f64) -> Mean {
        let moves = [0, 1].map(|k| self.slips[k] - past.slips[k]);
        let gripped = |weights: [f64; 2]| {
            self.gripped(
                past,
                stiffness,
                weights[0] * moves[0] + weights[1] * moves[1],
                weights,
            )
        };
        if moves[0] * moves[1] >= 0.0
            || stiffness * (moves[1] - moves[0]).abs() <= (SLIDES - 1.0) * self.limit.stress
        {
            return gripped([0.5; 2]);
        }
        // The cell's two parts move opposite ways. Taking them apart lets the place between them travel smoothly.
        let (first, second, spread) = (
            gripped([0.5, 0.0]),
            gripped([0.0, 0.5]),
            moves[1] - moves[0],
        );
        let (share, contrast) = (moves[1] / spread, (second.stress - first.stress) / spread);
        Mean {
            stress: first.stress + share * (second.stress - first.stress),
            slopes: [(0, share), (1, 1.0 - share)].map(|(k, lever)| {
                first.slopes[k] + share * (second.slopes[k] - first.slopes[k]) + contrast * lever
            }),
        }
    }

    /// Elastic from the last accepted state, up to the limit. `moved` is the nodes' moves times `weights`.
    #[inline(always)]
    fn gripped(&self, past: &Grip, stiffness: f64, moved: f64, weights: [f64; 2]) -> Mean {
        let (limit, growth) = (self.limit.stress, self.growth());
        let mut stress = past.stress + stiffness * moved;
        let mut slopes = weights.map(|weight| weight * stiffness);
        // Where the law rises faster than the unloading line, first loading still follows the law.
        let lag = limit - past.limit - stiffness * (middle(self.largest) - past.largest);
        if lag > 0.0 {
            stress += moved.signum() * lag;
            slopes = [0, 1].map(|k| {
                slopes[k] + moved.signum() * growth[k] * (self.limit.slopes[k] - 0.5 * stiffness)
            });
        }
        if stress.abs() > SLIDES * limit {
            slopes = [0, 1].map(|k| stress.signum() * self.limit.slopes[k] * growth[k]);
        }
        Mean {
            stress: stress.min(limit).max(-limit),
            slopes,
        }
    }

    /// The energy per unit area spent since the last accepted state in sliding that did not raise κ.
    #[inline(always)]
    pub(super) fn rubbed(&self, past: &Grip, stress: f64, stiffness: f64) -> f64 {
        let slid = middle(self.slips) - middle(past.slips) - (stress - past.stress) / stiffness;
        let advanced =
            middle(self.largest) - past.largest - (self.limit.stress - past.limit) / stiffness;
        past.limit * (slid.abs() - advanced.abs()).max(0.0)
    }
}
