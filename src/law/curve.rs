//! A law that is not made of straight pieces: its exact values, and its last sampling.

use std::f64::consts::PI;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::Polyline;
use super::formula::checked::Formula;
use super::outline::Outline;
use super::sampling::{Subject, sample};

/// The share of the tolerance that sampling may use.
const SHARE: f64 = 0.2;
/// An endless tail is followed until the stress is down to this share of the peak.
const TAIL_STRESS: f64 = 1e-7;
/// The share of the peak at which an endless law counts as debonded.
const DEBONDED: f64 = 0.01;

/// The stress as a function of the slip.
#[derive(Debug)]
pub(super) enum Shape {
    /// 4 τ_p (e^−Bs − e^−2Bs).
    Exponential {
        peak_stress: f64,
        ductility: f64,
    },
    /// τ_p (s/s_p)^a up to the peak, then an exponential decay over the slip `decay`.
    PowerExponential {
        rise: Rise,
        decay: f64,
    },
    /// τ_p x n/(n − 1 + x^n), with x = s/s_p and n the exponent.
    Popovics(Rise),
    /// τ_p (s/s_p)^a up to the peak, then straight pieces.
    PowerStraight {
        rise: Rise,
        rest: Polyline,
    },
    Formula(Formula),
}

/// A peak, and the exponent that shapes the way to it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Rise {
    pub(super) peak_stress: f64,
    pub(super) peak_slip: f64,
    pub(super) exponent: f64,
}

impl Rise {
    fn power(self, slip: f64) -> f64 {
        self.peak_stress * (slip / self.peak_slip).powf(self.exponent)
    }

    /// The area under the power law, up to the peak.
    pub(super) fn area(self) -> f64 {
        self.peak_stress * self.peak_slip / (1.0 + self.exponent)
    }
}

impl Shape {
    /// The stress at a slip within the law's range.
    pub(super) fn stress(&self, slip: f64) -> f64 {
        match self {
            Self::Exponential {
                peak_stress,
                ductility,
            } => {
                let x = ductility * slip;
                let left = (-x).exp();
                let gone = if x < 0.01 { -(-x).exp_m1() } else { 1.0 - left };
                4.0 * peak_stress * left * gone
            }
            Self::PowerExponential { rise, .. } | Self::PowerStraight { rise, .. }
                if slip < rise.peak_slip =>
            {
                rise.power(slip)
            }
            Self::PowerExponential { rise, decay } => {
                rise.peak_stress * ((rise.peak_slip - slip) / decay).exp()
            }
            Self::PowerStraight { rest, .. } => rest.stress(slip),
            Self::Popovics(rise) => {
                let (x, n) = (slip / rise.peak_slip, rise.exponent);
                rise.peak_stress * n / ((n - 1.0) / x + x.powf(n - 1.0))
            }
            Self::Formula(formula) => formula.stress(slip),
        }
    }

    /// Far along an endless tail: the area beyond a slip over the stress there.
    fn decay(&self, slip: f64) -> Option<f64> {
        match self {
            Self::Exponential { ductility, .. } => Some(1.0 / ductility),
            Self::PowerExponential { decay, .. } => Some(*decay),
            Self::Popovics(rise) => Some(slip / (rise.exponent - 2.0).max(0.0)),
            Self::PowerStraight { .. } | Self::Formula(_) => None,
        }
    }

    /// The whole area, where a closed form gives it.
    fn area(&self) -> Option<f64> {
        Some(match self {
            Self::Exponential {
                peak_stress,
                ductility,
            } => 2.0 * peak_stress / ductility,
            Self::PowerExponential { rise, decay } => rise.area() + rise.peak_stress * decay,
            Self::Popovics(rise) if rise.exponent <= 2.0 => f64::INFINITY,
            Self::Popovics(rise) => {
                rise.peak_stress * rise.peak_slip * popovics_area(rise.exponent)
            }
            Self::PowerStraight { rise, rest } => {
                rise.area() + rest.fracture_energy() - rest.energy(rise.peak_slip)
            }
            Self::Formula(_) => return None,
        })
    }
}

/// The area under Popovics' law over τ_p s_p, for an exponent above 2. It falls towards 1/2.
pub(super) fn popovics_area(n: f64) -> f64 {
    PI * (n - 1.0).powf(2.0 / n - 1.0) / (2.0 * PI / n).sin()
}

/// A curve as straight pieces, for one tolerance.
#[derive(Debug, Clone)]
pub(super) struct Sampled {
    bound: f64,
    pub(super) line: Arc<Polyline>,
    pub(super) error: f64,
    unsound_slip: Option<f64>,
}

#[derive(Debug)]
pub(super) struct Curve {
    pub(super) shape: Shape,
    pub(super) outline: Outline,
    area: OnceLock<f64>,
    last: Mutex<Option<Sampled>>,
}

impl Curve {
    pub(super) fn new(shape: Shape, mut outline: Outline) -> Self {
        // A formula may be constant well before the final slip that it was given.
        while let (Shape::Formula(formula), [_, .., before, last]) = (&shape, &outline.knots[..]) {
            let (from, width) = (before.slip, last.slip - before.slip);
            let inside = (1..64).map(|k| formula.stress(from + width * f64::from(k) / 64.0));
            if !(inside.chain([before.after])).all(|stress| stress == last.after) {
                break;
            }
            outline.knots.pop();
            outline.samples.retain(|sample| sample.0 <= from);
        }
        Self {
            shape,
            outline,
            area: OnceLock::new(),
            last: Mutex::new(None),
        }
    }

    pub(super) fn is_endless(&self) -> bool {
        self.shape.decay(1.0).is_some()
    }

    /// The slip and stress of the last point, if there is one.
    pub(super) fn end(&self) -> Option<(f64, f64)> {
        let last = self.outline.knots.last().filter(|_| !self.is_endless());
        last.map(|knot| (knot.slip, knot.after))
    }

    /// The stress at any slip above zero.
    pub(super) fn stress(&self, slip: f64) -> f64 {
        match self.end() {
            Some((final_slip, residual)) if slip >= final_slip => residual,
            _ => self.shape.stress(slip).max(0.0),
        }
    }

    pub(super) fn area(&self) -> f64 {
        // Each step's area is of sixth order, so a moderate sampling gives nearly every digit.
        let by_steps = || self.sample(1e-6).line.fracture_energy();
        *self
            .area
            .get_or_init(|| self.shape.area().unwrap_or_else(by_steps))
    }

    /// The area that lies above a stress no higher than the peak, up to the last point.
    pub(super) fn area_above(&self, level: f64) -> f64 {
        let Shape::PowerStraight { rise, rest } = &self.shape else {
            return self.sample(1e-6).line.area_above(level);
        };
        // Only the start of the power law lies below the level.
        let share = level / rise.peak_stress;
        let power = share.powf(1.0 / rise.exponent) * rise.exponent / (1.0 + rise.exponent);
        self.area() - level * (rest.final_slip() - rise.peak_slip * power)
    }

    /// How many trial steps a sampling may take: fewer for a long formula, so that none hangs.
    fn most_trials(&self) -> usize {
        match &self.shape {
            Shape::Formula(formula) => 100_000_000 / formula.text().len().max(500),
            _ => 200_000,
        }
    }

    /// No tail is followed beyond this slip.
    fn farthest(&self) -> f64 {
        let scale = match self.shape {
            Shape::PowerExponential { decay, .. } => decay.max(self.outline.peak_slip),
            _ => self.outline.peak_slip,
        };
        1e12 * scale
    }

    /// The first slip past the peak at which a condition starts to hold, within the share `accuracy`.
    fn first_slip_where(&self, accuracy: f64, holds: impl Fn(f64) -> bool) -> f64 {
        let (mut near, mut far) = (self.outline.peak_slip, self.farthest());
        while far > near * (1.0 + accuracy) {
            let middle = (near * far).sqrt();
            *(if holds(middle) { &mut far } else { &mut near }) = middle;
        }
        far
    }

    /// For an endless law: the point up to which its tail is sampled, and the slip at which a last
    /// straight piece, with all the area that is left, reaches zero.
    fn tail(&self, target: f64) -> Option<((f64, f64), f64)> {
        self.shape.decay(1.0)?;
        let decay = |slip| self.shape.decay(slip).unwrap_or(0.0);
        let end = self.first_slip_where(1e-15, |slip| {
            let stress = self.stress(slip);
            stress <= TAIL_STRESS * self.outline.peak_stress
                && decay(slip).is_finite()
                && stress * decay(slip) <= target * self.area()
        });
        Some((
            (end, self.stress(end)),
            end + (2.0 * decay(end)).min(1e3 * end),
        ))
    }

    pub(super) fn debonding_slip(&self) -> f64 {
        let low = |slip| self.stress(slip) <= DEBONDED * self.outline.peak_stress;
        self.end()
            .map_or_else(|| self.first_slip_where(1e-15, low), |(slip, _)| slip)
    }

    fn sample(&self, bound: f64) -> Sampled {
        let subject = Subject {
            stress: |slip| self.shape.stress(slip),
            outline: &self.outline,
            most_trials: self.most_trials(),
            tail: &|target| self.tail(target),
        };
        let sampling = sample(&subject, bound);
        Sampled {
            bound,
            line: Arc::new(Polyline::from_sound(&sampling.points)),
            error: sampling.error,
            unsound_slip: sampling.unsound_slip,
        }
    }

    pub(super) fn sampled(&self, tolerance: f64) -> Sampled {
        let tolerance = if tolerance > 0.0 { tolerance } else { 1e-4 };
        let bound = SHARE * tolerance.clamp(1e-12, 1e-2);
        let last = || self.last.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(sampled) = last().as_ref().filter(|sampled| sampled.bound == bound) {
            return sampled.clone();
        }
        let sampled = self.sample(bound);
        *last() = Some(sampled.clone());
        sampled
    }

    pub(super) fn warnings(&self, tolerance: f64, slip_factor: f64) -> Vec<String> {
        let sampled = self.sampled(tolerance);
        let mut warnings = Vec::new();
        if sampled.error > sampled.bound {
            warnings.push(format!(
                "the law cannot be sampled as finely as the tolerance asks: loads may be off by {:.1e} of the peak",
                sampled.error
            ));
        }
        if let Some(slip) = sampled.unsound_slip {
            warnings.push(format!(
                "the formula is negative or not finite near a slip of {slip:.6e} mm, and is taken as zero there"
            ));
        }
        if self.shape.area() == Some(f64::INFINITY) {
            warnings.push(
                "with an exponent of 2 or less the law's fracture energy is infinite: the peak load grows with the bonded length without limit"
                    .to_owned(),
            );
        }
        let left = self.stress(self.farthest()) / self.outline.peak_stress;
        if self.is_endless() && left > 100.0 * TAIL_STRESS {
            warnings.push(format!(
                "the law's tail is cut at a slip of {:.1e} mm, where the stress is still {left:.1e} of its peak: the path beyond that slip is not the law's",
                self.farthest() * slip_factor
            ));
        }
        warnings
    }
}
