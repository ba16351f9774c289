//! What `validate` prints and writes.

mod findings;
mod presented;
mod report;

pub(crate) use presented::FILES;
