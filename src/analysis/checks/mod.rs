//! A computed path against every closed form that holds for it, exact shooting, and its own energy.

mod curves;
mod elastic;
mod energy;
mod fields;
mod first_integral;
mod gather;
mod models;
mod outline;
mod overlay;
mod peak;
mod reference;
mod shooting;
#[cfg(test)]
mod tests;
mod tolerances;

pub(crate) use fields::check_fields;
pub(super) use gather::{Findings, all};
pub(crate) use gather::{check_peak, peak_needs_profiles, peak_only};
pub(crate) use reference::compare;
pub(super) use shooting::verify_peak;
pub use shooting::{Verification, verify};
