//! Everything that `shearlag sweep` shows and writes, for a `[sweep]` and for `[specimens]`.

mod files;
mod grid;
mod layout;
mod presented;
mod rows;
mod specimens;
mod stream;
mod verdict;
mod view;

pub(crate) use files::files;
pub(crate) use stream::Stream;
