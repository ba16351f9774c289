//! The raw record of a tensile test, made into a stress-strain curve that never falls.
//!
//! [`line`] finds its elastic line, [`loading`] the readings whose strain can be trusted, [`ending`]
//! whether it broke, [`shape`] the curve through them, and [`report`] says what was assumed.

mod ending;
mod line;
mod loading;
mod report;
mod shape;

pub(super) use report::cleaned;
