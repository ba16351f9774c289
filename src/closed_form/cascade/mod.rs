//! The exact solution of a pull-push joint with any polyline law.
//!
//! With compliance C and perimeter p the slip obeys s'' = C p τ(s), and s' = 0 at the far end. On
//! each straight piece of the law that has a solution in circular or hyperbolic functions, so a
//! state follows from its far end, piece by piece: the cascade of Martinelli (2021), carried to any
//! number of pieces. The far end's slip never falls, so it orders the path through snap-back too.
//! The stress depends on the present slip alone.
//!
//! Within this module lengths are multiplied by √(C p), which leaves s'' = τ(s). Then s' is called
//! the *gradient*, and the force is √(p/C) times it.
//!
//! ```
//! use shearlag::{closed_form::cascade::Cascade, law::Law};
//!
//! let law = Law::bilinear(6.93, 0.05, 0.33)?;
//! let joint = Cascade::new(law.polyline(1e-4), 1.0 / 2.004e6, 50.0, 190.0)?;
//! assert!((joint.peak_load() - 15137.6).abs() < 0.1);
//! # Ok::<(), shearlag::Invalid>(())
//! ```

mod blocks;
mod curve;
mod events;
mod joint;
mod peak;
mod piece;
mod roughness;
mod scope;
mod stage;
#[cfg(test)]
mod tests;
mod trace;

pub use curve::Curve;
pub use joint::{Cascade, State};
pub(crate) use scope::{departure, require_first_loading};
pub(crate) use trace::{trace, trace_through};
