//! The one reader of data files: CSV, TSV, text and xlsx.
//!
//! A workbook's sheet is first written out as text. [`layout`] then finds the separator and the
//! first row of data, [`header`] the names above it, [`columns`] tells which column is which,
//! [`body`] reads the numbers, and [`notes`] says what was understood. What cannot be told is an
//! error that names the key that settles it.

mod body;
mod columns;
mod header;
mod heading;
mod layout;
mod notes;
mod number;
mod records;
#[cfg(test)]
mod tests;
mod workbook;

use std::path::Path;

use super::CaseError;
use super::error::Excerpt;
use super::file::{self, DATA_FILE};
use super::kind::dotted;
use super::node::{Node, Value};
use super::section::Section;
use super::units::Dimension;
use super::wording::printable;

const MAX_ROWS: usize = 5_000_000;

/// A column or sheet, by its name or by its number from one.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Choice {
    Name(String),
    Number(usize),
}

impl Choice {
    pub(crate) fn from_node(node: &Node) -> Option<Self> {
        match &node.value {
            Value::Text(name) => Some(Self::Name(name.to_string())),
            Value::Number(number) => Some(Self::Number(*number as usize)),
            _ => None,
        }
    }
}

/// A column to read.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Column {
    /// What it holds, for messages: "slip".
    pub(crate) role: String,
    /// `None` for a column of text.
    pub(crate) dimension: Option<Dimension>,
    /// Lower-case words and symbols by which its header is recognised.
    pub(crate) names: &'static [&'static str],
    /// The same, for when no header has one of `names`.
    pub(crate) loose_names: &'static [&'static str],
    /// Words that mark a header as another quantity, unless it has one of `loose_names`.
    pub(crate) other_names: &'static [&'static str],
    /// The user's choice of column.
    pub(crate) choice: Option<Choice>,
    /// The user's statement of its unit.
    pub(crate) unit: Option<String>,
    /// Whether an empty cell is read as NaN, and not refused.
    pub(crate) blanks: bool,
}

impl Column {
    pub(crate) fn new(role: impl Into<String>, dimension: Option<Dimension>) -> Self {
        Self {
            role: role.into(),
            dimension,
            names: &[],
            loose_names: &[],
            other_names: &[],
            choice: None,
            unit: None,
            blanks: false,
        }
    }

    pub(crate) fn known_as(
        self,
        names: &'static [&'static str],
        loose_names: &'static [&'static str],
    ) -> Self {
        Self {
            names,
            loose_names,
            ..self
        }
    }
}

/// What to read from a file.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Request {
    /// The case's table that names the file, such as `law`. Messages name its keys.
    pub(crate) table: String,
    pub(crate) columns: Vec<Column>,
    pub(crate) sheet: Option<Choice>,
    pub(crate) first_row: Option<usize>,
    pub(crate) last_row: Option<usize>,
    pub(crate) decimal: Option<char>,
}

impl Request {
    /// The columns, as the section's `columns`, `units`, `sheet`, `rows` and `decimal` qualify them.
    pub(crate) fn new(section: &Section, mut columns: Vec<Column>) -> Self {
        for (column, choice) in columns.iter_mut().zip(section.list("columns")) {
            column.choice = Choice::from_node(choice);
        }
        for (column, unit) in columns.iter_mut().zip(section.list("units")) {
            column.unit = unit.text().map(str::to_owned);
        }
        let row = |node: Option<&Node>| Some(node?.quantity(Dimension::Ratio).ok()? as usize);
        Self {
            table: section.path().to_owned(),
            columns,
            sheet: section.get("sheet").and_then(Choice::from_node),
            first_row: row(section.list("rows").first().or(section.get("rows"))),
            last_row: row(section.list("rows").get(1)),
            decimal: section.text("decimal").and_then(|mark| mark.chars().next()),
        }
    }

    fn key(&self, name: &str) -> String {
        dotted(&self.table, name)
    }

    /// The roles as a list to fill in: `[slip, stress]`.
    fn roles(&self) -> String {
        let roles: Vec<_> = self
            .columns
            .iter()
            .map(|column| column.role.as_str())
            .collect();
        format!("[{}]", roles.join(", "))
    }
}

/// The columns that were asked for, in that order.
#[derive(Debug)]
pub(crate) struct Data {
    /// In N, mm and MPa; empty for a column of text.
    pub(crate) numbers: Vec<Vec<f64>>,
    /// Empty for a column of numbers.
    pub(crate) texts: Vec<Vec<String>>,
    /// The file's row for each value, from one.
    pub(crate) rows: Vec<usize>,
    /// What was understood and what was skipped.
    pub(crate) notes: Vec<String>,
    pub(crate) warnings: Vec<String>,
    source: Source,
}

impl Data {
    /// An error about the value at `index`, which shows its row.
    pub(crate) fn error(&self, index: usize, reason: &str) -> CaseError {
        self.source
            .error(self.rows.get(index).copied().unwrap_or(1), None, reason)
    }
}

/// A file or sheet as text, in which line n is row n.
#[derive(Debug)]
struct Source {
    name: String,
    text: String,
    /// `None` for a sheet.
    encoding: Option<&'static str>,
}

impl Source {
    fn is_sheet(&self) -> bool {
        self.encoding.is_none()
    }

    /// An error that shows a row, with the given cell or else all of it marked.
    fn error(&self, row: usize, cell: Option<&str>, reason: &str) -> CaseError {
        let line = self
            .text
            .split('\n')
            .nth(row.saturating_sub(1))
            .unwrap_or_default();
        let start = cell.and_then(|cell| cell.as_ptr().addr().checked_sub(line.as_ptr().addr()));
        let span = match (start, cell) {
            (Some(start), Some(cell)) if start <= line.len() => start..start + cell.len(),
            _ => 0..line.len(),
        };
        CaseError::new(format!("{}, row {row}: {reason}", self.name))
            .showing(Excerpt::new(&self.name, line, span).on_line(row))
    }

    /// Counts the rows before any is read, so that the limit is met at once.
    fn check_rows_from(&self, first_row: usize) -> Result<(), CaseError> {
        let lines = self.text.split('\n').skip(first_row.saturating_sub(1));
        if self.text.len() > 2 * MAX_ROWS
            && lines.filter(|line| !line.is_empty()).count() > MAX_ROWS
        {
            let reason = format!("{} has more than the limit of 5 million rows", self.name);
            return Err(CaseError::new(reason));
        }
        Ok(())
    }
}

/// Reads the requested columns of a file. Errors are placed at the table's `file`, unless another key is at fault.
pub(crate) fn read(path: &Path, request: &Request) -> Result<Data, CaseError> {
    let name = printable(&path.display().to_string());
    let data = file::read(path, DATA_FILE).and_then(|bytes| parse(name, bytes, request));
    data.map_err(|error| {
        if error.key().is_some() {
            error
        } else {
            error.at(request.key("file"))
        }
    })
}

fn parse(name: String, bytes: Vec<u8>, request: &Request) -> Result<Data, CaseError> {
    if request
        .last_row
        .is_some_and(|last| Some(last) < request.first_row)
    {
        return Err(CaseError::new("the last row comes before the first").at(request.key("rows")));
    }
    let source = if workbook::is_workbook(&bytes) {
        workbook::sheet(&name, &bytes, request)?
    } else if request.sheet.is_some() {
        return Err(
            CaseError::new(format!("applies only to a workbook, but {name} is text"))
                .at(request.key("sheet")),
        );
    } else {
        let (text, encoding) = file::decode(&name, bytes)?;
        Source {
            name,
            text,
            encoding: Some(encoding),
        }
    };
    let mut refusal = None;
    for layout in layout::candidates(&source, request) {
        source.check_rows_from(layout.first_row)?;
        match columns::resolve(&source, &layout, request)
            .and_then(|found| body::read(&source, &layout, found, request))
        {
            Ok(body) => {
                let body::Body {
                    numbers,
                    texts,
                    rows,
                    notes,
                    warnings,
                } = body;
                return Ok(Data {
                    numbers,
                    texts,
                    rows,
                    notes,
                    warnings,
                    source,
                });
            }
            Err(error) => refusal = refusal.or(Some(error)),
        }
    }
    Err(refusal.unwrap_or_else(|| layout::no_data(&source, request)))
}
