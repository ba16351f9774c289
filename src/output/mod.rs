//! What the commands show and write: terminal text, CSV, JSON, plots and reports.

pub(crate) mod chart;
pub(crate) mod data;
mod drawing;
pub(crate) mod find;
pub(crate) mod fit;
pub(crate) mod folder;
pub(crate) mod formulas;
mod names;
pub(crate) mod page;
mod parts;
pub(crate) mod presented;
pub(crate) mod results;
pub(crate) mod run;
pub(crate) mod screen;
pub(crate) mod sweep;
mod table;
pub(crate) mod text;
pub(crate) mod units;
pub(crate) mod validation;

/// The program's name and version.
pub(crate) const PROGRAM: &str = concat!("shearlag ", env!("CARGO_PKG_VERSION"));

/// How a piece of news should strike the reader.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Tone {
    Good,
    Bad,
    Caution,
    Neutral,
}
