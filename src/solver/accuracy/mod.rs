//! The error of a path, and the passes that bring it within the tolerance.
//!
//! [`refine`] traces the path on a [`first_mesh`], reads its [`estimate`] and its [`faults`], and traces it
//! again in finer [`passes`] until both are within bounds. Under memory the estimate comes from [`coarser`] passes.

mod coarser;
mod estimate;
mod faults;
mod first_mesh;
mod passes;
pub(super) mod refine;
