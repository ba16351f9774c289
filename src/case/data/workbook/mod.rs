//! Workbooks: xlsx, xls and ods. Each cell keeps its type, and gives what the sheet shows.

mod book;
mod choose;
mod format;
mod ods;
mod ods_formats;
mod xls;
mod xlsx;

pub(super) use choose::sheet;
