//! Exact states of any bond line in which nothing has unloaded, by multiple shooting.
//!
//! On one piece of the law and of the stress-strain curve the equation of the
//! [line](crate::model::line) integrates exactly.
//!
//! The line is cut into segments too short for errors to grow much, and Newton's method closes the
//! gaps at the cuts. A computed profile is only its first guess: the result owes nothing to the
//! mesh. It shows that a state is in equilibrium, not that the path reaches it by the right branch.
//!
//! - A state: finds the exact state that lies equally far along the path's tangent. The reported
//!   distance is that of the first exact state found within 0.3 of the allowance, or else of the
//!   nearest, so it is an upper bound. A computed profile whose gaps between segments are already
//!   below a tenth of the tolerance is accepted as it is.
//! - The peak: for a polyline law it is good to about 1e-7.
//! - A yield plateau: it is given a rise of 1e-7 of its stress. Where a part of a plate stays on
//!   the plateau, the edges of that part are unknowns.
//! - A free length that yields: its plastic stretch follows from the computed load, to within the
//!   tolerance.
//! - An anchor's curve: the end's slip and force must lie on its nearest piece, which may be a
//!   jump.
//! - A table that starts almost vertically: a first slip below 3e-7 of the slip at the peak counts
//!   as zero.
//! - A power law's infinite first slope: one chord replaces the first pieces. It takes away at most
//!   a fiftieth of the tolerance from the area up to the slip at the peak.

mod ends;
mod equation;
mod events;
mod guess;
mod integrate;
mod linear;
mod motion;
mod nearest;
mod newton;
mod path;
mod peak;
mod rest;
mod sample;
mod state;
#[cfg(test)]
mod tests;

pub(crate) use equation::LawSlip;
pub(crate) use path::Shooting;
pub(crate) use peak::is_same_place;
