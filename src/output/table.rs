//! A table of results, which is written as CSV or handed over as columns.

use std::io::{self, Write};

use serde_json::Value;

use super::data::{number_cell, text_cell};
use crate::study::Column;

/// The cells of one row: numbers, words, flags, or null where there is none.
pub(crate) type Row = Vec<Value>;

/// A [`Row`] of anything that converts to a cell.
macro_rules! row {
    ($($cell:expr),* $(,)?) => { vec![$(serde_json::Value::from($cell)),*] };
}
pub(crate) use row;

/// The rows are made as they are read, since there may be a million.
pub(crate) struct Table<'a> {
    pub header: Vec<String>,
    pub rows: Box<dyn Iterator<Item = Row> + 'a>,
    /// For each column a cell of its type, which it has even if it holds nothing. Null leaves that to the rows.
    pub types: Row,
}

impl<'a> Table<'a> {
    pub fn new(header: Vec<String>, rows: impl Iterator<Item = Row> + 'a) -> Self {
        let (types, rows) = (vec![Value::Null; header.len()], Box::new(rows));
        Self {
            header,
            rows,
            types,
        }
    }

    /// A table under a header that is given as its line of CSV.
    pub fn under(header: &str, rows: impl Iterator<Item = Row> + 'a) -> Self {
        Self::new(header.split(',').map(str::to_owned).collect(), rows)
    }

    /// A table of JSON objects that all have the same keys.
    pub fn of_objects(objects: impl Iterator<Item = Value> + 'a) -> Self {
        let objects = objects.filter_map(|it| it.as_object().cloned());
        let mut objects = objects.peekable();
        let header = objects
            .peek()
            .into_iter()
            .flat_map(|it| it.keys().cloned())
            .collect();
        Self::new(header, objects.map(|it| it.into_values().collect()))
    }

    pub fn write(mut self, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(csv_header(&self.header).as_bytes())?;
        (self.rows).try_for_each(|row| out.write_all(csv_line(&row).as_bytes()))
    }

    /// Each column with its name.
    pub fn columns(self) -> Vec<(String, Column)> {
        let mut columns = Vec::from_iter(self.types.iter().map(|cell| match cell {
            Value::Bool(_) => Column::Flags(Vec::new()),
            Value::String(_) => Column::Texts(Vec::new()),
            _ => Column::Numbers(Vec::new()),
        }));
        for row in self.rows {
            (columns.iter_mut().zip(row)).for_each(|(column, cell)| push(column, cell));
        }
        self.header.into_iter().zip(columns).collect()
    }
}

/// A column of numbers turns into one of flags or of words when it meets the first.
fn push(column: &mut Column, cell: Value) {
    match (&mut *column, &cell) {
        (Column::Numbers(all), Value::Bool(_)) if all.iter().all(|it| it.is_nan()) => {
            *column = Column::Flags(vec![None; all.len()]);
        }
        (Column::Numbers(all), Value::Bool(_) | Value::String(_)) => {
            *column = Column::Texts(all.iter().map(|&it| word(it.into())).collect());
        }
        _ => {}
    }
    match column {
        Column::Numbers(all) => all.push(cell.as_f64().map_or(f64::NAN, |it| it + 0.0)),
        Column::Flags(all) => all.push(cell.as_bool()),
        Column::Texts(all) => all.push(word(cell)),
    }
}

fn word(cell: Value) -> Option<String> {
    match cell {
        Value::Null => None,
        Value::String(text) => Some(text),
        other => Some(other.to_string()),
    }
}

/// One line of a CSV file.
pub(crate) fn csv_line(cells: &[Value]) -> String {
    let cell = |cell: &Value| match cell {
        Value::Null => String::new(),
        Value::Number(number) => number.as_f64().map(number_cell).unwrap_or_default(),
        Value::String(text) => match text_cell(text) {
            text if text.contains([',', '"']) => format!("\"{}\"", text.replace('"', "\"\"")),
            text => text,
        },
        other => other.to_string(),
    };
    cells.iter().map(cell).collect::<Vec<_>>().join(",") + "\n"
}

pub(crate) fn csv_header(header: &[String]) -> String {
    csv_line(&Vec::from_iter(
        header.iter().map(|name| name.as_str().into()),
    ))
}
