//! One case: solve it, pick the closed forms that apply, and compare.

mod evidence;

pub use evidence::{Analysis, Check, Estimate, ReferenceCurve};
