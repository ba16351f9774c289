//! Closed-form solutions and design formulas, one module a model. None of them uses the solver.

mod bar;
pub mod bilinear_joint;
pub mod bond_strength;
pub mod cascade;
pub mod exponential_joint;
mod fields;
pub mod friction_joint;
pub mod lap_joint;
pub mod law_parameters;
pub(crate) mod linear_part;
pub mod long_joint;
pub mod newmark;
pub mod plated_beam;
pub(crate) mod recognise;
pub(crate) mod sampling;
pub(crate) mod shooting;
pub mod staged;
pub(crate) mod tie;
pub mod trilinear_joint;

pub use fields::Fields;
