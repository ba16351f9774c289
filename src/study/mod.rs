//! Studies of many runs: parameter sweeps, tables of specimens, and fits.

pub(crate) mod fit;
pub(crate) mod sweep;
pub(crate) mod validation;
