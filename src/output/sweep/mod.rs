//! Everything that `shearlag sweep` shows and writes, for a `[sweep]`, `[specimens]` or a `[scatter]`.

mod files;
mod grid;
mod layout;
mod presented;
mod rows;
mod scatter;
mod scatter_plots;
mod specimens;
mod stream;
mod verdict;
mod view;

pub(crate) use files::files;
pub(super) use scatter::Shown as Scattered;
pub(crate) use stream::Stream;
