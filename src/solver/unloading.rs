//! A cell's mean stress under each unloading rule: pure functions of its slips and its past.
//!
//! Each node remembers its largest slip κ. The law's mean Y over [κ_a, κ_b] is the cell's secant
//! point under damage, and its yield stress under friction. While both nodes stand at their κ,
//! either rule gives the plain mean of the law.

use super::envelope::Mean;

/// A slip or stress this close to its limit is at it, so that rounding does not unload a cell.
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
    /// Mean slip.
    pub slip: f64,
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

    /// Elastic from the last accepted state with this stiffness, however large the stress.
    #[inline(always)]
    pub(super) fn stuck(&self, past: &Grip, stiffness: f64) -> Mean {
        let slip = middle(self.slips);
        let mut trial = Mean {
            stress: past.stress + stiffness * (slip - past.slip),
            slopes: [0.5 * stiffness; 2],
        };
        // Where the law rises faster than the unloading line, first loading still follows the law.
        let lag =
            self.limit.stress - past.limit - stiffness * (middle(self.largest) - past.largest);
        if lag > 0.0 {
            let (sign, growth) = (slip.signum(), self.growth());
            trial.stress += sign * lag;
            trial.slopes = [0, 1].map(|k| {
                trial.slopes[k] + sign * growth[k] * (self.limit.slopes[k] - 0.5 * stiffness)
            });
        }
        trial
    }

    /// The stress of a cell that slides, if the `stuck` stress is too large for it.
    #[inline(always)]
    pub(super) fn sliding(&self, stuck: &Mean) -> Option<Mean> {
        let (sign, growth) = (stuck.stress.signum(), self.growth());
        (stuck.stress.abs() >= AT_LIMIT * self.limit.stress && middle(self.largest) > 0.0).then(
            || Mean {
                stress: sign * self.limit.stress.min(stuck.stress.abs()),
                slopes: [0, 1].map(|k| sign * self.limit.slopes[k] * growth[k]),
            },
        )
    }

    /// The energy per unit area spent since the last accepted state in sliding that did not raise κ.
    #[inline(always)]
    pub(super) fn rubbed(&self, past: &Grip, stress: f64, stiffness: f64) -> f64 {
        let slid = middle(self.slips) - past.slip - (stress - past.stress) / stiffness;
        let advanced =
            middle(self.largest) - past.largest - (self.limit.stress - past.limit) / stiffness;
        past.limit * (slid.abs() - advanced.abs()).max(0.0)
    }
}
