//! The coefficients of a bond line that are functions of x.

use super::Variation;
use super::moment::Moment;

/// A constant, plus a multiple of a moment diagram or of a variation.
#[derive(Debug, Clone, Default)]
pub(crate) struct Influence {
    constant: f64,
    factor: f64,
    moment: Option<Moment>,
    variation: Option<Variation>,
}

impl Influence {
    pub(super) fn constant(constant: f64) -> Self {
        Self::varying(constant, None)
    }

    pub(super) fn varying(constant: f64, variation: Option<Variation>) -> Self {
        Self {
            constant,
            factor: 1.0,
            moment: None,
            variation,
        }
    }

    pub(super) fn bending(factor: f64, moment: Moment) -> Self {
        Self {
            factor,
            moment: Some(moment),
            ..Self::default()
        }
    }

    pub(crate) fn times(&self, factor: f64) -> Self {
        Self {
            constant: factor * self.constant,
            factor: factor * self.factor,
            ..self.clone()
        }
    }

    pub(crate) fn at(&self, x: f64) -> f64 {
        match (&self.moment, &self.variation) {
            (Some(moment), _) => self.constant + self.factor * moment.at(x),
            (_, Some(variation)) => self.constant + self.factor * variation.at(x),
            _ => self.constant,
        }
    }

    /// The mean over a cell. That holds no corner of a moment, so Simpson's rule is exact.
    pub(crate) fn mean(&self, from: f64, to: f64) -> f64 {
        match (&self.moment, &self.variation) {
            (Some(_), _) => (self.at(from) + 4.0 * self.at(0.5 * (from + to)) + self.at(to)) / 6.0,
            (_, Some(variation)) => self.constant + self.factor * variation.mean(from, to),
            _ => self.constant,
        }
    }

    /// A bound on its size, but for that of a moment.
    pub(crate) fn largest(&self) -> f64 {
        self.constant.abs()
            + (self.variation.as_ref()).map_or(0.0, |it| (self.factor * it.largest()).abs())
    }

    pub(crate) fn variation(&self) -> Option<&Variation> {
        self.variation.as_ref()
    }

    pub(crate) fn is_bending(&self) -> bool {
        self.moment.is_some()
    }

    pub(crate) fn is_constant(&self) -> bool {
        self.moment.is_none() && self.variation.is_none()
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.moment.is_none() && self.largest() == 0.0
    }
}
