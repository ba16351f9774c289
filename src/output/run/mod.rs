//! Everything that `shearlag run` shows and writes.

mod batch;
mod comparison;
mod convergence;
mod extras;
mod facts;
mod fields;
mod findings;
mod headline;
pub(super) mod inputs;
mod json;
mod law;
mod materials;
mod member;
mod parts;
mod plots;
mod references;
mod report;
mod sketch;
mod slider;
mod solved;
mod tables;
mod terminal;
#[cfg(test)]
mod tests;
mod tie;
mod variations;

pub(crate) use batch::Batch;
use plots::View;
pub(super) use report::{input_groups, specimen};
pub(crate) use solved::Run;
