//! Reads the rows of data and settles their decimal mark.

use super::columns::Found;
use super::layout::{self, Layout, numeric};
use super::number::{self, Mark};
use super::records::{Record, Separator};
use super::{Column, Request, Source};
use crate::case::CaseError;
use crate::case::units::{Dimension, Unit};
use crate::case::wording::quoted;

#[derive(Debug, Default)]
pub(super) struct Body {
    pub(super) numbers: Vec<Vec<f64>>,
    pub(super) texts: Vec<Vec<String>>,
    pub(super) rows: Vec<usize>,
    pub(super) notes: Vec<String>,
    pub(super) warnings: Vec<String>,
}

/// A cell that showed a decimal mark, or left it open.
#[derive(Debug, Clone, Copy)]
struct Witness<'a> {
    mark: char,
    row: usize,
    cell: &'a str,
}

/// The first cell that left a mark open, and the column and index of each that did.
type OpenCells<'a> = (Option<Witness<'a>>, Vec<(u32, u32)>);

pub(super) struct Reader<'a> {
    pub(super) source: &'a Source,
    pub(super) layout: &'a Layout<'a>,
    pub(super) request: &'a Request,
    pub(super) found: Vec<Found>,
    pub(super) body: Body,
    certain: Option<Witness<'a>>,
    /// For the point and for the comma.
    open: [OpenCells<'a>; 2],
    pub(super) comments: usize,
    /// The rows with nothing in the wanted columns: how many, and the first.
    pub(super) empty: Option<(usize, usize)>,
}

pub(super) fn read(
    source: &Source,
    layout: &Layout,
    found: Vec<Found>,
    request: &Request,
) -> Result<Body, CaseError> {
    let body = Body {
        numbers: vec![Vec::new(); found.len()],
        texts: vec![Vec::new(); found.len()],
        ..Body::default()
    };
    let mut reader = Reader {
        source,
        layout,
        request,
        found,
        body,
        certain: None,
        open: Default::default(),
        comments: 0,
        empty: None,
    };
    let (mut records, mut record) = (
        layout::records(source, layout.separator, request),
        Record::default(),
    );
    while records.advance(&mut record) && request.last_row.is_none_or(|last| record.row <= last) {
        if record.row >= layout.first_row {
            reader.row(&record)?;
        }
    }
    if reader.body.rows.is_empty() {
        return Err(source.error(layout.first_row, None, "the chosen columns are empty"));
    }
    let marks = reader.settle_marks()?;
    for (values, found) in reader.body.numbers.iter_mut().zip(&reader.found) {
        if let Some((_, unit)) = found.unit {
            values
                .iter_mut()
                .for_each(|value| *value = unit.convert(*value));
        }
    }
    reader.describe(marks);
    Ok(reader.body)
}

impl<'a> Reader<'a> {
    fn row(&mut self, record: &Record<'a>) -> Result<(), CaseError> {
        if record.is_comment {
            self.comments += 1;
            return Ok(());
        }
        if self
            .found
            .iter()
            .all(|found| record.cell(found.index).is_empty())
        {
            self.empty.get_or_insert((0, record.row)).0 += 1;
            return Ok(());
        }
        for (wanted, column) in self.request.columns.iter().enumerate() {
            match column.dimension {
                Some(dimension) => {
                    let value = self.number(record, wanted, dimension)?;
                    self.body.numbers[wanted].push(value);
                }
                None => self.body.texts[wanted]
                    .push(record.cell(self.found[wanted].index).replace("\"\"", "\"")),
            }
        }
        self.check_width(record)?;
        self.body.rows.push(record.row);
        Ok(())
    }

    /// Refuses a row whose cells may have shifted: by a gap between spaces, or by a decimal comma.
    fn check_width(&self, record: &Record) -> Result<(), CaseError> {
        let sample = &self.layout.sample;
        let width = self
            .layout
            .header
            .as_ref()
            .map_or(0, |header| header.headings.len())
            .max(sample.cells.len());
        let cause = match self.layout.separator {
            Separator::Spaces
                if record.cells.len() != sample.cells.len()
                    && numeric(record).count() != numeric(sample).count() =>
            {
                "a value may be missing, or split by a space"
            }
            Separator::Comma
                if record.cells.len() > width && numeric(record).any(|index| index >= width) =>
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

    fn bad_row(&self, record: &Record, cell: Option<&str>, reason: &str) -> CaseError {
        let rows = match (self.body.rows.first(), self.body.rows.last()) {
            (Some(first), Some(last)) => format!("[{first}, {last}] if the data end above it"),
            _ => format!(
                "{} if the data start below it",
                self.layout.sample.row.max(record.row + 1)
            ),
        };
        let help = format!(
            "correct the row, start it with # to skip it, or set `{}` to {rows}",
            self.request.key("rows")
        );
        self.source.error(record.row, cell, reason).help(help)
    }

    fn number(
        &mut self,
        record: &Record<'a>,
        wanted: usize,
        dimension: Dimension,
    ) -> Result<f64, CaseError> {
        let (Column { role, blanks, .. }, Found { index, label, .. }) =
            (&self.request.columns[wanted], &self.found[wanted]);
        let cell = record.cell(*index);
        let Some(number) = number::parse(cell) else {
            return match cell {
                "" | "-" | "–" if *blanks => Ok(f64::NAN),
                "" => Err(self.bad_row(record, None, &format!("the {role} in {label} is missing"))),
                _ => Err(self.bad_row(
                    record,
                    Some(cell),
                    &format!(
                        "the {role} {} in {label} is not a finite number",
                        quoted(cell)
                    ),
                )),
            };
        };
        // A unit may follow the number, in its cell or in the next.
        let next = record.cell(index + 1);
        let is_unit = || {
            next.starts_with(|c: char| c.is_alphabetic() || c == '%')
                && Unit::parse(next).is_some_and(|unit| unit.measures(dimension))
        };
        let unit = if number.unit.is_empty() && is_unit() {
            next
        } else {
            number.unit
        };
        if !unit.is_empty() {
            self.note_unit(record, wanted, unit, dimension)?;
        }
        let witness = |mark| Witness {
            mark,
            row: record.row,
            cell,
        };
        match number.mark {
            // A sheet's numbers were written out with a point, whatever its text cells have.
            Mark::Certain('.') | Mark::Open('.') if self.source.is_sheet() => {}
            Mark::Certain(mark) => self.note_mark(witness(mark))?,
            Mark::Open(mark) => {
                let (first, cells) = &mut self.open[usize::from(mark == ',')];
                first.get_or_insert(witness(mark));
                cells.push((wanted as u32, self.body.rows.len() as u32));
            }
            Mark::None => {}
        }
        Ok(number.value)
    }

    fn note_unit(
        &mut self,
        record: &Record,
        wanted: usize,
        text: &str,
        dimension: Dimension,
    ) -> Result<(), CaseError> {
        let refuse = |reason: &str| self.source.error(record.row, Some(text), reason);
        let unit = Unit::of(text, dimension).map_err(|reason| refuse(&reason))?;
        let found = &mut self.found[wanted];
        match &found.unit {
            Some((_, known)) if known.equals(unit) => {}
            // Bare numbers above it must have been in the same unit, as zero is.
            None if self.body.numbers[wanted].iter().all(|value| *value == 0.0)
                || Unit::parse(dimension.unit()) == Some(unit) =>
            {
                found.unit = Some((text.to_owned(), unit));
            }
            _ => {
                return Err(refuse(&format!(
                    "{} differs from the unit of the rest of {}",
                    quoted(text),
                    found.label
                ))
                .help("give the whole column one unit"));
            }
        }
        Ok(())
    }

    fn note_mark(&mut self, witness: Witness<'a>) -> Result<(), CaseError> {
        let first = *self.certain.get_or_insert(witness);
        if self.request.decimal.unwrap_or(first.mark) == witness.mark {
            return Ok(());
        }
        let other = match self.request.decimal {
            Some(mark) => format!("`{}` is \"{mark}\"", self.request.key("decimal")),
            None => format!(
                "{} in row {} has \"{}\"",
                quoted(first.cell),
                first.row,
                first.mark
            ),
        };
        let reason = format!(
            "{} has the decimal mark \"{}\", but {other}",
            quoted(witness.cell),
            witness.mark
        );
        Err(self
            .source
            .error(witness.row, Some(witness.cell), &reason)
            .help("use one decimal mark throughout"))
    }

    /// Decides what `1,234` and `1.234` mean, and says so where it is not the usual.
    fn settle_marks(&mut self) -> Result<Vec<String>, CaseError> {
        let only_points = matches!(self.layout.separator, Separator::Comma | Separator::Spaces)
            && self.open[1].0.is_none();
        let decimal = (self.request.decimal)
            .or(self.certain.map(|witness| witness.mark))
            .or(only_points.then_some('.'));
        let mut remarks =
            Vec::from_iter((decimal == Some(',')).then(|| "decimal commas".to_owned()));
        for (first, cells) in &self.open {
            let Some(Witness { mark, row, cell }) =
                first.filter(|first| Some(first.mark) != decimal)
            else {
                continue;
            };
            let (small, large) = (cell.replace(mark, "."), cell.replace(mark, ""));
            if decimal.is_none() {
                let reason = format!(
                    "{} could be {small} or {large}, and no other number shows the decimal mark",
                    quoted(cell)
                );
                return Err(self.source.error(row, Some(cell), &reason).help(format!(
                    "set `{}` to \".\" or \",\"",
                    self.request.key("decimal")
                )));
            }
            remarks.push(format!("{} in row {row} is read as {large}", quoted(cell)));
            for &(wanted, index) in cells {
                let value = &mut self.body.numbers[wanted as usize][index as usize];
                *value = (*value * 1e3).round();
            }
        }
        Ok(remarks)
    }
}
