//! The error for a value that no model can take.

/// An input that is out of range or contradicts another.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{key}: {reason}")]
#[non_exhaustive]
pub struct Invalid {
    /// The input at fault, named as in a case file: `joint.length`, or `peak_slip` within a law.
    pub key: String,
    /// What is wrong, and what is allowed.
    pub reason: String,
}

impl Invalid {
    pub(crate) fn new(key: impl Into<String>, reason: impl Into<String>) -> Self {
        Self {
            key: key.into(),
            reason: reason.into(),
        }
    }
}

/// Sizes outside this range overflow once they are squared and multiplied together.
const SIZES: std::ops::RangeInclusive<f64> = 1e-30..=1e30;

/// Passes a size that is above zero and small enough to compute with.
pub(crate) fn positive(key: &str, value: f64) -> Result<f64, Invalid> {
    if SIZES.contains(&value) {
        Ok(value)
    } else if value > 0.0 && value.is_finite() {
        Err(Invalid::new(
            key,
            format!("must lie between 1e-30 and 1e30, but is {value:e}"),
        ))
    } else {
        Err(Invalid::new(
            key,
            format!("must be a finite number above zero, but is {value}"),
        ))
    }
}

/// Passes zero, or a size that [`positive`] passes.
pub(crate) fn non_negative(key: &str, value: f64) -> Result<f64, Invalid> {
    if value == 0.0 {
        Ok(0.0)
    } else if value > 0.0 {
        positive(key, value)
    } else {
        Err(Invalid::new(
            key,
            format!("must be zero or more, but is {value}"),
        ))
    }
}

/// Passes a number of either sign that is small enough to compute with.
pub(crate) fn finite(key: &str, value: f64) -> Result<f64, Invalid> {
    if value.abs() <= *SIZES.end() {
        Ok(value)
    } else {
        Err(Invalid::new(
            key,
            format!("must lie between -1e30 and 1e30, but is {value:e}"),
        ))
    }
}
