//! Studies of many runs: parameter sweeps, tables of specimens, scatter, searches and fits.

mod error;
pub(crate) mod find;
pub(crate) mod fit;
mod monitor;
pub(crate) mod statistics;
pub(crate) mod sweep;
pub(crate) mod threads;
pub(crate) mod validation;

pub use crate::case::varied::Level;
pub use error::StudyError;
pub use find::{Found, find};
pub use fit::{
    ComparedRow, Comparison, DataKind, DirectPoint, Estimate, Fit, FitOptions, Measure, RankedFit,
    SpecimenFit, Standing, Verdict, fit,
};
pub use monitor::{Monitor, Progress};
pub use sweep::{Column, EffectiveLength, Run, Scatter, Status, SweepResult, sweep};
pub use threads::with_jobs;
