//! The results of a `[sweep]`.

mod columns;
mod labels;
mod lengths;
mod plots;
mod references;
mod shown;
mod summary;
mod ties;

pub(super) use columns::{cells, header};
pub(super) use shown::Shown;
