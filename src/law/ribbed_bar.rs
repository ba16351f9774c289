//! The laws of the fib Model Code 2010 for a ribbed bar: its Table 6.1-1 and eq. 6.1-5.

use super::{Law, at_least};
use crate::digits::significant;
use crate::invalid::{Invalid, non_negative, positive};

/// The power of the slip by which the stress rises.
const RISE: f64 = 0.4;
/// Friction over the peak stress, where the concrete stays together.
const FRICTION: f64 = 0.4;

/// The bond conditions of the fib Model Code 2010.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum BondCondition {
    /// Good bond conditions.
    #[default]
    Good,
    /// All other bond conditions.
    Other,
}

/// What keeps a ribbed bar from splitting the concrete around it.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Cover {
    /// The bar's diameter d.
    pub diameter: f64,
    /// c_min: the least of the covers and half the clear spacing of the bars.
    pub least: f64,
    /// c_max: the larger of the side cover and half that spacing; c_min unless set.
    pub largest: f64,
    /// k_m K_tr of the stirrups; zero, for none, unless set.
    pub confinement: f64,
}

impl Cover {
    /// The same cover on all sides of a bar, without stirrups.
    pub fn new(diameter: f64, cover: f64) -> Self {
        Self {
            diameter,
            least: cover,
            largest: cover,
            confinement: 0.0,
        }
    }

    fn validate(&self) -> Result<(), Invalid> {
        positive("reinforcement.diameter", self.diameter)?;
        let least = positive("cover", self.least)?;
        at_least(("largest_cover", self.largest), ("cover", least))?;
        non_negative("confinement", self.confinement).map(drop)
    }

    /// Eq. 6.1-5 for good bond conditions, in MPa.
    fn splitting_stress(&self, compressive_strength: f64) -> f64 {
        let cover = (self.least / self.diameter).powf(0.33) * (self.largest / self.least).powf(0.1);
        6.5 * (compressive_strength / 25.0).powf(0.25)
            * (25.0 / self.diameter).powf(0.2)
            * (cover + self.confinement)
    }

    /// A warning for each input outside the range of eq. 6.1-19, from which eq. 6.1-5 comes.
    fn outside_range(&self, compressive_strength: f64) -> impl Iterator<Item = String> {
        let ranges = [
            (
                "concrete.compressive_strength",
                compressive_strength,
                15.0,
                110.0,
            ),
            ("cover over diameter", self.least / self.diameter, 0.5, 3.5),
            (
                "largest_cover over cover",
                self.largest / self.least,
                1.0,
                5.0,
            ),
            // K_tr is at most 0.05, and k_m at most 12.
            ("confinement", self.confinement, 0.0, 0.6),
        ];
        // A ratio at the very limit must not be flagged for its rounding.
        let is_outside = |&(_, value, low, high): &(&str, f64, f64, f64)| {
            value < low * (1.0 - 1e-9) || value > high * (1.0 + 1e-9)
        };
        (ranges.into_iter().filter(is_outside)).map(|(name, value, low, high)| {
            let value = significant(value, 4);
            format!("{name} is {value}, outside the range of the Model Code's formula for splitting ({low} to {high})")
        })
    }
}

/// How the bond of a ribbed bar fails.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum BarFailure {
    /// No cover is known.
    AssumedPullOut,
    PullOut,
    Splitting,
}

impl Law {
    /// The fib Model Code 2010 law for the pull-out of a ribbed bar from concrete of mean cylinder
    /// strength `compressive_strength`. `rib_spacing` is the clear distance between ribs.
    pub fn model_code_2010(
        compressive_strength: f64,
        rib_spacing: f64,
        bond: BondCondition,
    ) -> Result<Self, Invalid> {
        let (factor, peak_slip, plateau_end) = match bond {
            BondCondition::Good => (2.5, 1.0, 2.0),
            BondCondition::Other => (1.25, 1.8, 3.6),
        };
        let peak = factor * positive("concrete.compressive_strength", compressive_strength)?.sqrt();
        at_least(
            ("rib_spacing", rib_spacing),
            ("the slip at the end of the plateau", plateau_end),
        )?;
        Ok(Self {
            name: "model-code-2010",
            bar_failure: Some(BarFailure::AssumedPullOut),
            ..Self::power_plateau(
                peak,
                peak_slip,
                RISE,
                plateau_end,
                rib_spacing,
                FRICTION * peak,
            )?
        })
    }

    /// The Model Code's law for splitting of the cover, or that for [pull-out](Law::model_code_2010)
    /// if its peak is the lower. [`Law::warnings`] names the inputs outside the formula's range.
    pub fn model_code_2010_with_cover(
        compressive_strength: f64,
        rib_spacing: f64,
        bond: BondCondition,
        cover: &Cover,
    ) -> Result<Self, Invalid> {
        let pull_out = Self::model_code_2010(compressive_strength, rib_spacing, bond)?;
        cover.validate()?;
        let condition = match bond {
            BondCondition::Good => 1.0,
            BondCondition::Other => 0.7,
        };
        let peak = condition * cover.splitting_stress(compressive_strength);
        let (failure, law) = if peak < pull_out.peak_stress() {
            let slip = pull_out.peak_slip() * (peak / pull_out.peak_stress()).powf(RISE.recip());
            let (end, friction) = match cover.confinement > 0.0 {
                true => (0.5 * rib_spacing, FRICTION * peak),
                false => (1.2 * slip, 0.0),
            };
            let law = Self::power_plateau(peak, slip, RISE, slip, end, friction)
                .map_err(super::presets::no_law("cover"))?;
            (BarFailure::Splitting, law)
        } else {
            (BarFailure::PullOut, pull_out)
        };
        Ok(Self {
            name: "model-code-2010",
            bar_failure: Some(failure),
            notes: cover.outside_range(compressive_strength).collect(),
            ..law
        })
    }

    /// The failure that a law of the Model Code stands for.
    pub(crate) fn bar_failure(&self) -> Option<BarFailure> {
        self.bar_failure
    }
}
