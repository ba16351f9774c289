//! What `formulas` prints and writes.

mod plots;
mod presented;
mod report;
mod tables;
mod terminal;

pub(crate) use presented::Sheet;
