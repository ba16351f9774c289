//! The one reader of data: CSV, TSV, text, workbooks, and arrays in memory.
//!
//! A [`source`] is text or a [`grid`] of typed cells. [`layout`] finds its separator and its first
//! row of data, [`header`] the names above that, [`columns`] tells which column is which, [`body`]
//! reads the numbers, and [`notes`] says what was understood. What cannot be told is an error that
//! names the key that settles it.

mod between;
mod body;
mod columns;
mod finder;
mod grid;
mod header;
mod heading;
mod input;
pub(crate) mod keys;
mod layout;
mod marks;
mod memory;
mod notes;
mod number;
mod record;
mod records;
mod request;
mod source;
mod table;
#[cfg(test)]
mod tests;
mod transpose;
#[cfg(feature = "workbooks")]
mod workbook;

pub(crate) use input::Input;
pub(crate) use request::{Column, Factor, Request};
pub(crate) use table::{Data, Gauge};
