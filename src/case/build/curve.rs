//! Two columns of numbers, written in the case as `points` or read from a file.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::cache::Cache;
use crate::case::data::{Column, Data, Input, Request};
use crate::case::kind::dotted;
use crate::case::node::{Node, Value};
use crate::case::section::Section;
use crate::case::units::{Dimension, Unit};
use crate::case::wording::quoted;
use crate::case::{CaseError, Guess};

/// Reads the data of one case, and collects what there is to say about them.
pub(super) struct Reader<'a> {
    pub(super) folder: &'a Path,
    pub(super) cache: &'a Cache,
    pub(super) notes: Vec<String>,
    pub(super) warnings: Vec<String>,
    pub(super) guesses: Vec<Guess>,
    pub(super) inputs: Vec<PathBuf>,
}

/// The columns in N, mm and MPa, with the means to say where each value stands.
pub(super) struct Curve<'a> {
    pub(super) x: Vec<f64>,
    pub(super) y: Vec<f64>,
    section: &'a Section<'a>,
    data: Option<Arc<Data>>,
}

impl Reader<'_> {
    /// The section's `points`, `file` or `data`.
    pub(super) fn read<'a>(
        &mut self,
        section: &'a Section<'a>,
        columns: [Column; 2],
    ) -> Result<Curve<'a>, CaseError> {
        let Some(input) = input(section, self.folder)? else {
            return Curve::written(section, &columns);
        };
        let data = (self.cache).data(&input, Request::new(section, columns.into()))?;
        self.inputs.extend(input.path().map(PathBuf::from));
        self.notes.extend_from_slice(&data.notes);
        self.warnings.extend_from_slice(&data.warnings);
        self.guesses.extend_from_slice(&data.guesses);
        Ok(Curve::of(section, data))
    }
}

/// The section's `file` or `data`, if it has either.
pub(super) fn input(section: &Section, folder: &Path) -> Result<Option<Input>, CaseError> {
    if !section.has("file") && !section.has("data") {
        return Ok(None);
    }
    let input = Input::of(section, folder)?;
    match section.has("points") {
        true => Err(section.error(input.key(), "contradicts points: give only one of them")),
        false => Ok(Some(input)),
    }
}

/// One column of a checked list of pairs. A bare number is in `unit`, if there is one.
pub(super) fn column(
    pairs: &[Node],
    index: usize,
    dimension: Dimension,
    unit: Option<Unit>,
) -> Vec<f64> {
    let value = |node: &Node| match (&node.value, unit) {
        (Value::Number(number), Some(unit)) => Some(unit.convert(*number)),
        _ => node.quantity(dimension).ok(),
    };
    (pairs.iter())
        .filter_map(|pair| value(pair.items()?.get(index)?))
        .collect()
}

impl<'a> Curve<'a> {
    pub(super) fn of(section: &'a Section<'a>, data: Arc<Data>) -> Self {
        Self {
            x: data.numbers[0].clone(),
            y: data.numbers[1].clone(),
            section,
            data: Some(data),
        }
    }

    /// The section's `points`, in its `units`.
    pub(super) fn written(
        section: &'a Section<'a>,
        columns: &[Column; 2],
    ) -> Result<Self, CaseError> {
        if !section.has("points") {
            let [x, y] = [&columns[0].role, &columns[1].role];
            let help = format!("add `points = [[{x}, {y}], ...]`, or `file`");
            return Err(section.missing("points").help(help));
        }
        section.refuse(
            &["columns", "scale", "transpose", "sheet", "rows", "decimal"],
            "applies only to a table from a `file` or `data`",
        )?;
        let [x, y] = [0, 1].map(|index| {
            let unit = section.list("units").get(index).and_then(Node::text);
            let dimension = columns[index].dimension.unwrap_or(Dimension::Ratio);
            let points = section.list("points");
            column(points, index, dimension, unit.and_then(Unit::parse))
        });
        let data = None;
        Ok(Self {
            x,
            y,
            section,
            data,
        })
    }

    pub(super) fn section(&self) -> &Section<'a> {
        self.section
    }

    /// The dotted key of the table that gives it.
    pub(super) fn key(&self) -> &str {
        self.section.path()
    }

    /// Whether it is from `file` or `data`.
    pub(super) fn is_read(&self) -> bool {
        self.data.is_some()
    }

    pub(super) fn points(&self) -> Vec<(f64, f64)> {
        self.x.iter().copied().zip(self.y.iter().copied()).collect()
    }

    /// The name of the key that gives the numbers.
    fn source(&self) -> &'static str {
        let given = ["file", "data"]
            .into_iter()
            .find(|name| self.section.has(name));
        given.unwrap_or("points")
    }

    /// Names the point at an index: "row 7".
    pub(super) fn place(&self, index: usize) -> String {
        match &self.data {
            Some(data) => format!("row {}", data.rows[index]),
            None => format!("point {}", index + 1),
        }
    }

    /// An error about the point at an index.
    pub(super) fn error(&self, index: usize, reason: &str) -> CaseError {
        let source = self.section.key_of(self.source());
        match &self.data {
            Some(data) => data.error(index, reason).at(source),
            None => CaseError::new(reason).at(dotted(&source, &(index + 1).to_string())),
        }
    }

    /// An error about the whole curve.
    pub(super) fn refusal(&self, reason: &str) -> CaseError {
        self.section.error(self.source(), reason)
    }

    /// How its table is written with one more key.
    pub(super) fn written_with(&self, assignment: &str) -> String {
        let name = self.key().rsplit('.').next().unwrap_or_default();
        let value = match self.section.text("file") {
            Some(file) => quoted(file).replace('`', "\""),
            None => "[...]".to_owned(),
        };
        format!("`{name} = {{ {} = {value}, {assignment} }}`", self.source())
    }
}
