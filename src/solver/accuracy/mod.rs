//! The error of a path, and the passes that bring it within the tolerance.

mod comparison;
mod estimate;
mod faults;
mod first_mesh;
pub(super) mod refine;
