//! Every closed-form value and design estimate that applies to a case, without the solver.

mod beam;
mod calibration;
mod curves;
mod joint;
mod joint_estimates;
mod lap_joint;
mod linear;
mod long_joint;
mod materials;
mod sheet;
mod values;

pub use curves::{Family, ModelCurve, model_curves};
pub use sheet::Missing;
pub(super) use values::estimates;
pub use values::{Formulas, formulas};
