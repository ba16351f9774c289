//! The `--out` folder: a set of files appears whole or not at all, and never over an input.

mod drafts;
mod earlier;
mod growing;
mod guard;

pub(crate) use drafts::Draft;
pub(crate) use growing::Growing;
pub(crate) use guard::{Folder, WriteError};
