//! Follows a path through a loading programme, landing on every threshold on the way.
//!
//! From the outside in: a [`pass`] applies the [`mismatch`] and then runs the [`programme`] or its
//! [`history`]. For each leg, the [`tracer`] takes steps and logs them. One [`step`] is predicted along
//! the tangent, corrected by Newton's method, and shortened until [`step_control`] accepts it.

mod critical_nodes;
mod dynamic_jump;
mod equations;
mod fronts;
mod history;
mod mismatch;
mod missed_reversals;
pub(super) mod pass;
pub(super) mod plan;
pub(super) mod programme;
mod roughness;
mod step;
mod step_control;
mod stepper;
mod thresholds;
mod tracer;
