//! Studies of many runs: parameter sweeps, tables of specimens, and fits.

mod error;
pub(crate) mod fit;
mod monitor;
pub(crate) mod sweep;
pub(crate) mod threads;
pub(crate) mod validation;

pub use crate::case::varied::Level;
pub use error::StudyError;
pub use fit::{
    ComparedRow, Comparison, DataKind, DirectPoint, Estimate, Fit, FitOptions, Measure, RankedFit,
    Standing, Verdict, fit,
};
pub use monitor::{Monitor, Progress};
pub use sweep::{Column, EffectiveLength, Run, Status, SweepResult, sweep};
pub use threads::with_jobs;
