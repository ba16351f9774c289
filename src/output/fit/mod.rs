//! Everything that `shearlag fit` shows and writes.

mod findings;
mod json;
mod plots;
mod presented;
mod report;
mod series;
mod terminal;

pub(crate) use presented::file_names;
