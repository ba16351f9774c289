//! What the results of a sweep are divided by, and plotted against.

use crate::model::Point;

/// A kind of result that can be made dimensionless.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Measure {
    Load,
    Displacement,
    Slip,
    Length,
}

/// What each [`Measure`] of one run is divided by; one where the sweep gives no scale.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Divisors(pub(super) [f64; 4]);

impl Divisors {
    pub const NONE: Self = Self([1.0; 4]);

    pub fn apply(self, measure: Measure, value: f64) -> f64 {
        value / self.0[measure as usize]
    }
}

/// What the overlaid curves show the load against.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Abscissa {
    Displacement,
    Slip,
    DebondedLength,
}

impl Abscissa {
    pub fn of(self, point: &Point) -> f64 {
        match self {
            Self::Displacement => point.displacement,
            Self::Slip => point.slip,
            Self::DebondedLength => point.debonded_length,
        }
    }

    pub fn measure(self) -> Measure {
        match self {
            Self::Displacement => Measure::Displacement,
            Self::Slip => Measure::Slip,
            Self::DebondedLength => Measure::Length,
        }
    }
}
