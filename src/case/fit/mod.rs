//! `[fit]`: which parameters to identify, and from which data.

mod curve;
mod data_set;
mod keys;
mod logger;
mod parameters;
mod peaks;
mod plan;
mod plausible;
mod series;
mod sets;
mod strains;

pub use data_set::Measure;
pub(crate) use data_set::{DataSet, Measured};
pub(super) use keys::FIT;
pub(crate) use parameters::{FreeTable, Parameter, is_of_law, is_profile};
pub(crate) use plan::Plan;
pub(crate) use strains::DENSE;
