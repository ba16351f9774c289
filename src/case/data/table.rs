//! The columns that were read.

use super::body::Body;
use super::request::Request;
use super::source::Source;
use crate::case::{CaseError, Guess};

/// One of the columns whose mean is taken.
#[derive(Debug, Clone)]
pub(crate) struct Gauge {
    /// Empty without a header.
    pub(crate) heading: String,
    pub(crate) readings: Vec<f64>,
}

/// The columns that were asked for, in that order.
#[derive(Debug)]
pub(crate) struct Data {
    /// In N, mm and MPa; empty for a column of text.
    pub(crate) numbers: Vec<Vec<f64>>,
    /// Empty for a column of numbers.
    pub(crate) texts: Vec<Vec<String>>,
    /// The header of each column as written. Its rows, and a mean's columns, are joined by commas.
    pub(crate) headings: Vec<String>,
    /// Whether anything states the unit of each column.
    pub(crate) has_unit: Vec<bool>,
    /// The gauges of each column that is a mean, with all their rows; none for other columns.
    pub(crate) gauges: Vec<Vec<Gauge>>,
    /// The file's row for each value, from one.
    pub(crate) rows: Vec<usize>,
    /// How many rows were skipped because they lack a value.
    pub(crate) dropouts: usize,
    /// What was understood and what was skipped.
    pub(crate) notes: Vec<String>,
    pub(crate) warnings: Vec<String>,
    /// Those of the warnings that a summary's first line must name.
    pub(crate) guesses: Vec<Guess>,
    source: Source,
}

impl Data {
    /// Takes the means that `request` asks for. The body has a column for each of their members.
    pub(super) fn new(source: Source, mut body: Body, request: &Request) -> Self {
        let mut data = Self {
            numbers: Vec::new(),
            texts: Vec::new(),
            headings: Vec::new(),
            has_unit: Vec::new(),
            gauges: Vec::new(),
            rows: body.rows,
            dropouts: body.dropouts,
            notes: body.notes,
            warnings: body.warnings,
            guesses: body.guesses,
            source,
        };
        for column in &request.columns {
            let count = column.choices.len().max(1);
            let members: Vec<_> = body.numbers.drain(..count).collect();
            let total = |values: &Vec<f64>| values.iter().filter(|v| !v.is_nan()).sum::<f64>();
            let any = |sign: f64| members.iter().any(|values| sign * total(values) > 0.0);
            if count > 1 && any(1.0) && any(-1.0) {
                data.warnings.push(format!(
                    "{}: the columns whose mean is the {} have opposite signs, so they partly cancel",
                    data.source.name, column.role
                ));
            }
            data.texts.extend(body.texts.drain(..count).take(1));
            let headings: Vec<_> = body.headings.drain(..count).collect();
            data.headings.push(headings.join(", "));
            data.has_unit
                .push(body.has_unit.drain(..count).all(|it| it));
            let of_mean = headings.into_iter().zip(&members).filter(|_| count > 1);
            let gauge = |(heading, readings): (String, &Vec<f64>)| Gauge {
                heading,
                readings: readings.clone(),
            };
            data.gauges.push(of_mean.map(gauge).collect());
            data.numbers.push(mean(members));
        }
        data
    }

    /// Keeps the values at the indices for which `keep` holds.
    pub(crate) fn retain(&mut self, keep: impl Fn(usize) -> bool) {
        fn thin<T>(values: &mut Vec<T>, keep: impl Fn(usize) -> bool) {
            let mut indices = 0..;
            values.retain(|_| indices.next().is_some_and(&keep));
        }
        (self.numbers.iter_mut()).for_each(|values| thin(values, &keep));
        (self.texts.iter_mut()).for_each(|values| thin(values, &keep));
        thin(&mut self.rows, &keep);
    }

    /// An error about the value at `index`, which shows its row.
    pub(crate) fn error(&self, index: usize, reason: &str) -> CaseError {
        self.source
            .error(self.rows.get(index).copied().unwrap_or(1), None, reason)
    }
}

fn mean(mut members: Vec<Vec<f64>>) -> Vec<f64> {
    let count = members.len() as f64;
    let mut mean = members.pop().unwrap_or_default();
    for (row, value) in mean.iter_mut().enumerate() {
        let others = members.iter().map(|values| values[row] / count);
        *value = others.fold(*value / count, |sum, other| sum + other);
    }
    mean
}
