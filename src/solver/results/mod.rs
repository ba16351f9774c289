//! What is read off the states of a path: its points, fields and energies, and the response.

mod curvature;
pub(super) mod defect;
pub(super) mod energies;
pub(super) mod fields;
pub(super) mod log;
pub(super) mod moving;
pub(super) mod response;
pub(super) mod sample;
