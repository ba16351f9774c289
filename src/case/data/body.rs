//! Reads the rows of data.

use super::between;
use super::columns::Found;
use super::heading::{Heading, is_known_unit};
use super::layout::Layout;
use super::marks::Marks;
use super::record::{Record, Typed, WIDEST, is_dropout};
use super::records::Separator;
use super::request::{Column, Request};
use super::source::{Rows, Source};
use crate::case::units::{Dimension, Unit};
use crate::case::wording::{counted, listed, quoted};
use crate::case::{CaseError, Guess};

#[derive(Debug, Default)]
pub(super) struct Body {
    pub(super) numbers: Vec<Vec<f64>>,
    pub(super) texts: Vec<Vec<String>>,
    pub(super) headings: Vec<String>,
    pub(super) has_unit: Vec<bool>,
    pub(super) rows: Vec<usize>,
    pub(super) dropouts: usize,
    pub(super) notes: Vec<String>,
    pub(super) warnings: Vec<String>,
    pub(super) guesses: Vec<Guess>,
}

/// How many rows of one kind were skipped, and the first of them.
#[derive(Debug, Default, Clone, Copy)]
pub(super) struct Count {
    pub(super) rows: usize,
    pub(super) first: usize,
}

impl Count {
    fn add(&mut self, row: usize) {
        if self.rows == 0 {
            self.first = row;
        }
        self.rows += 1;
    }
}

#[derive(Debug, Default)]
pub(super) struct Skipped<'a> {
    pub(super) comments: Count,
    /// Comments such as `#A2,60,14` among specimens, whose mark may be part of a name.
    pub(super) named_comments: Count,
    /// Rows with nothing in the wanted columns.
    pub(super) empty: Count,
    pub(super) dropouts: Count,
    pub(super) summaries: Count,
    pub(super) subheadings: Vec<(usize, &'a str)>,
    /// For each header that came again, the index of the value that follows it.
    pub(super) blocks: Vec<usize>,
}

pub(super) struct Reader<'a> {
    pub(super) source: &'a Source,
    pub(super) layout: &'a Layout<'a>,
    pub(super) request: &'a Request,
    pub(super) found: Vec<Found>,
    pub(super) body: Body,
    pub(super) skipped: Skipped<'a>,
    /// What is unusual about the numbers.
    pub(super) remarks: Vec<String>,
    marks: Marks<'a>,
    /// The rows not yet read.
    rest: Rows<'a>,
}

pub(super) fn read<'a>(
    source: &'a Source,
    layout: &'a Layout,
    found: Vec<Found>,
    request: &'a Request,
) -> Result<Reader<'a>, CaseError> {
    let mut reader = Reader {
        source,
        layout,
        request,
        body: Body {
            numbers: vec![Vec::new(); found.len()],
            texts: vec![Vec::new(); found.len()],
            headings: found.iter().map(|found| found.heading.clone()).collect(),
            ..Body::default()
        },
        found,
        skipped: Skipped::default(),
        remarks: Vec::new(),
        marks: Marks::new(source, request),
        rest: source.rows(layout.separator, request),
    };
    let mut record = Record::default();
    while reader.rest.advance(&mut record) && request.last_row.is_none_or(|last| record.row <= last)
    {
        if record.row >= layout.first_row && !reader.skips(&record)? {
            reader.row(&record)?;
        }
    }
    if reader.body.rows.is_empty() {
        return Err(source.error(layout.first_row, None, "the chosen columns are empty"));
    }
    reader.convert()?;
    Ok(reader)
}

impl<'a> Reader<'a> {
    /// The indices of the columns that are read as numbers.
    fn numeric_columns(&self) -> impl Iterator<Item = usize> {
        (self.request.columns.iter().zip(&self.found))
            .filter_map(|(column, found)| column.dimension.map(|_| found.index))
    }

    fn is_full(&self, record: &Record) -> bool {
        self.numeric_columns().all(|index| record.is_numeric(index))
    }

    /// Whether a row holds no data. Such rows are counted by their kind.
    fn skips(&mut self, record: &Record<'a>) -> Result<bool, CaseError> {
        let row = record.row;
        if record.is_comment {
            self.skipped.comments.add(row);
            let may_be_name =
                !self.source.is_grid() && record.text.starts_with(char::is_alphanumeric);
            let is_whole = self.is_full(record) && self.layout.sample.starts_with_words();
            if may_be_name && is_whole && self.request.is_of_specimens() {
                self.skipped.named_comments.add(row);
            }
            return Ok(true);
        }
        let starts_with_words = record.starts_with_words();
        // In a curve, words in a wanted column are a fault, whatever they say.
        let may_be_summary =
            self.request.is_of_specimens() || (starts_with_words && self.is_full(record));
        if may_be_summary && between::is_summary(self.layout, record) {
            self.skipped.summaries.add(row);
            return Ok(true);
        }
        self.refuse_unsaved(record)?;
        let is_unusual = starts_with_words || record.cells.len() != self.layout.sample.cells.len();
        let lacks_value = self.numeric_columns().any(|i| is_dropout(record.cell(i)));
        if !lacks_value && (!is_unusual || self.is_full(record)) {
            return Ok(false);
        }
        let is_gap = |index| record.is_numeric(index) || is_dropout(record.cell(index));
        let is_dropout = self.request.dropouts && self.numeric_columns().all(is_gap);
        if let Some(rest) = between::after_block_header(self.layout, record, &self.rest) {
            self.rest = rest;
            self.skipped.blocks.push(self.body.rows.len());
        } else if between::is_subheading(self.layout, record) {
            self.skipped.subheadings.push((row, record.text));
        } else if self.found.iter().all(|f| record.cell(f.index).is_empty()) {
            self.skipped.empty.add(row);
        } else if is_dropout {
            self.skipped.dropouts.add(row);
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    fn row(&mut self, record: &Record<'a>) -> Result<(), CaseError> {
        for (wanted, column) in self.request.columns.iter().enumerate() {
            if column.dimension.is_some() {
                let value = self.number(record, wanted)?;
                self.body.numbers[wanted].push(value);
            } else {
                let text = record.cell(self.found[wanted].index);
                self.body.texts[wanted].push(match self.source.encoding {
                    Some(_) => text.replace("\"\"", "\""),
                    None => text.to_owned(),
                });
            }
        }
        self.check_width(record)?;
        self.body.rows.push(record.row);
        Ok(())
    }

    /// The rows from `record` on that are within `rows`.
    fn each_from(&self, record: &Record<'a>, mut visit: impl FnMut(&Record)) {
        let (mut rest, mut record) = (self.rest.clone(), record.clone());
        while self.request.last_row.is_none_or(|last| record.row <= last) {
            if !record.is_comment {
                visit(&record);
            }
            if !rest.advance(&mut record) {
                break;
            }
        }
    }

    /// Refuses formulas without a value in the wanted columns, since their rows would be lost.
    fn refuse_unsaved(&self, record: &Record<'a>) -> Result<(), CaseError> {
        let columns = || self.found.iter().map(|found| found.index);
        let Some(first) = columns().find(|&index| record.typed(index) == Typed::Unsaved) else {
            return Ok(());
        };
        let mut cells = Vec::new();
        self.each_from(record, |record| {
            let unsaved = columns().filter(|&index| record.typed(index) == Typed::Unsaved);
            cells.extend(unsaved.map(|index| (record.row, index)));
        });
        let addresses = (cells.iter()).map(|&(row, index)| self.source.address(row, index));
        let reason = format!(
            "the workbook holds no value for the {} in {}",
            if cells.len() == 1 {
                "formula"
            } else {
                "formulas"
            },
            listed(addresses)
        );
        let help = "open the workbook in a spreadsheet program, recalculate it and save it";
        Err((self
            .source
            .error(record.row, Some(record.cell(first)), &reason))
        .help(help))
    }

    /// Refuses a row whose cells may have shifted: by a gap between spaces, or by a decimal comma.
    fn check_width(&self, record: &Record<'a>) -> Result<(), CaseError> {
        let sample = &self.layout.sample;
        let headings = self.layout.header.as_ref().map_or(0, |h| h.headings.len());
        let width = headings.max(sample.cells.len());
        let cause = match self.layout.separator {
            Separator::Spaces
                if record.cells.len() != sample.cells.len()
                    && record.numeric().count() != sample.numeric().count() =>
            {
                "a value may be missing, or split by a space"
            }
            Separator::Comma
                if record.cells.len() > width && record.numeric().any(|index| index >= width) =>
            {
                "a number may have a decimal comma"
            }
            _ => return Ok(()),
        };
        let reason = format!(
            "it has {} cells where row {} has {}; {cause}",
            record.cells.len(),
            sample.row,
            sample.cells.len()
        );
        Err(self.bad_row(record, None, &reason))
    }

    /// Whether a row has no numbers, but a name or a unit for every wanted column.
    fn is_header(&self, record: &Record) -> bool {
        let headings: Vec<_> = record
            .cells
            .iter()
            .take(WIDEST)
            .map(|cell| Heading::new(cell))
            .collect();
        let fits = |column: &Column| {
            let is_unit = |cell: &&str| is_known_unit(cell) && column.unit_of(cell).is_ok();
            headings.iter().any(|heading| heading.fit(column).is_some())
                || record.cells.iter().any(is_unit)
        };
        let mut numeric = self
            .request
            .columns
            .iter()
            .filter(|column| column.dimension.is_some());
        record.numeric().next().is_none() && numeric.all(fits)
    }

    fn bad_row(&self, record: &Record<'a>, cell: Option<&str>, reason: &str) -> CaseError {
        let key = self.request.key("rows");
        let (mut later, mut next) = (0, None);
        self.each_from(record, |other| {
            if other.row > record.row && self.is_full(other) {
                (later, next) = (later + 1, next.or(Some(other.row)));
            }
        });
        // Skipping another header would read the numbers below it by the wrong names or units.
        let above = self.body.rows.first().zip(self.body.rows.last());
        if let Some(((first, last), next)) = above.zip(next).filter(|_| self.is_header(record)) {
            return self.source.error(record.row, cell, reason).help(format!(
                "a header with other names or units starts here. Make it the same as the first, with its numbers; or set `{key}` to [{first}, {last}] for the table above, or to {next} for the {} below",
                counted(later, "row")
            ));
        }
        let rows = match (self.body.rows.first(), self.body.rows.last()) {
            (Some(first), Some(last)) if later == 0 => {
                format!(", or set `{key}` to [{first}, {last}] if the data end above it")
            }
            (Some(first), Some(last)) => format!(
                ". Below it {} more of numbers; only if that is another table, set `{key}` to [{first}, {last}]",
                match later {
                    1 => "is 1 row".to_owned(),
                    _ => format!("are {later} rows"),
                }
            ),
            _ => format!(
                ", or set `{key}` to {} if the data start below it and it holds no units",
                self.layout.sample.row.max(record.row + 1)
            ),
        };
        let skip = match self.source.transposed {
            Some(_) => format!("correct column {} of the file", record.row),
            None => "correct the row or start it with \"# \" to skip it".to_owned(),
        };
        (self.source.error(record.row, cell, reason)).help(skip + &rows)
    }

    fn number(&mut self, record: &Record<'a>, wanted: usize) -> Result<f64, CaseError> {
        let (column, found) = (&self.request.columns[wanted], &self.found[wanted]);
        let (role, label, index) = (&column.role, &found.label, found.index);
        let cell = record.cell(index);
        let Some(number) = record.number(index) else {
            let is_new = |unit: Unit| found.unit.as_ref().is_none_or(|own| !own.1.equals(unit));
            return match cell {
                _ if column.blanks && is_dropout(cell) => Ok(f64::NAN),
                "" => Err(self.bad_row(record, None, &format!("the {role} in {label} is missing"))),
                // Skipping this row would put the numbers below it in the wrong unit.
                _ if column.unit_of(cell).is_ok_and(is_new) && !is_dropout(cell) => {
                    let reason = format!(
                        "{label} goes on in {}, which its header does not state",
                        quoted(cell)
                    );
                    let help = format!(
                        "give the whole column one unit, in its header; or read one part of the file with `{}`",
                        self.request.key("rows")
                    );
                    Err(self
                        .source
                        .error(record.row, Some(cell), &reason)
                        .help(help))
                }
                _ => {
                    let shown = quoted(cell);
                    let reason = format!("the {role} {shown} in {label} is not a finite number");
                    Err(self.bad_row(record, Some(cell), &reason))
                }
            };
        };
        if let Typed::Percent(fraction) = record.typed(index) {
            return match &found.unit {
                None if column.dimension == Some(Dimension::Ratio) => Ok(fraction),
                Some((_, unit)) if Unit::parse("%") == Some(*unit) => Ok(100.0 * fraction),
                _ => {
                    let reason = format!("the cell shows a per cent, but {label} has another unit");
                    let help = "give the cell the format of a plain number";
                    Err(self
                        .source
                        .error(record.row, Some(cell), &reason)
                        .help(help))
                }
            };
        }
        // A unit may follow the number, in its cell or in the next.
        let next = record.cell(index + 1);
        let is_unit = || {
            next.starts_with(|c: char| c.is_alphabetic() || c == '%')
                && !column.any_unit
                && column.unit_of(next).is_ok()
        };
        let unit = match number.unit {
            "" if is_unit() => next,
            unit => unit,
        };
        if !unit.is_empty() {
            self.note_unit(record, wanted, unit)?;
        }
        let place = (wanted, self.body.rows.len());
        self.marks.note(number.mark, (record.row, cell), place)?;
        Ok(number.value)
    }

    fn note_unit(&mut self, record: &Record, wanted: usize, text: &str) -> Result<(), CaseError> {
        let (column, found) = (&self.request.columns[wanted], &mut self.found[wanted]);
        let refuse = |reason: &str| self.source.error(record.row, Some(text), reason);
        let unit = column.unit_of(text).map_err(|reason| refuse(&reason))?;
        let is_ours = || column.dimension.and_then(|d| Unit::parse(d.unit())) == Some(unit);
        // Bare numbers above it must have been in the same unit, as zero is.
        let is_neutral = |value: &f64| *value == 0.0 || value.is_nan();
        match &found.unit {
            Some((_, known)) if known.equals(unit) => {}
            None if self.body.numbers[wanted].iter().all(is_neutral) || is_ours() => {
                (found.unit, found.doubt) = (Some((text.to_owned(), unit)), None);
            }
            _ => {
                let (text, label) = (quoted(text), &found.label);
                let reason = format!("{text} differs from the unit of the rest of {label}");
                return Err(refuse(&reason).help("give the whole column one unit"));
            }
        }
        Ok(())
    }

    /// Applies the decimal mark, the units and the scales.
    fn convert(&mut self) -> Result<(), CaseError> {
        let separator = self.source.transposed.unwrap_or(self.layout.separator);
        let point_is_usual = self.source.encoding.is_none()
            || matches!(separator, Separator::Comma | Separator::Spaces);
        self.remarks = self.marks.settle(&mut self.body.numbers, point_is_usual)?;
        let columns = self.request.columns.iter().zip(&self.found);
        for (values, (column, found)) in self.body.numbers.iter_mut().zip(columns) {
            let scale = column.scale.map_or(1.0, |scale| scale.value());
            for (value, row) in values.iter_mut().zip(&self.body.rows) {
                let unit = found.unit.as_ref();
                // Adding zero turns the -0 of a reversed sign into 0.
                *value = scale * unit.map_or(*value, |unit| unit.1.convert(*value)) + 0.0;
                if value.is_infinite() {
                    let reason = format!("the {} is too large", column.role);
                    return Err(self.source.error(*row, None, &reason));
                }
            }
        }
        Ok(())
    }
}
