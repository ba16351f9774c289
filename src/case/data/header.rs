//! Finds the rows of names and units above the data.

use super::heading::{Fit, Heading, is_known_unit, is_no_unit, is_unit};
use super::layout::{Finder, HEADER_REACH, WIDEST, numeric};
use super::records::{Record, Separator};
use super::{Choice, Column, Request, number};

#[derive(Debug, Clone)]
pub(super) struct Header {
    pub(super) row: usize,
    pub(super) headings: Vec<Heading>,
    /// Whether there is one heading for each column of the data.
    pub(super) aligned: bool,
    /// How many of the wanted columns it names.
    pub(super) recognised: usize,
}

impl<'a> Finder<'a, '_> {
    /// The header of the run at `start`, its index, and the index of the first row below it that
    /// is neither a comment nor a row of units or names.
    pub(super) fn header(&self, start: usize) -> Option<(Header, usize, usize)> {
        let sample = &self.rows[start];
        // Rows that the user has left out may lie between the header and the data.
        let skipped = |index: &usize| {
            self.request.first_row.is_some()
                && numeric(&self.rows[*index]).nth(self.least - 1).is_some()
        };
        let above: Vec<usize> = (0..start)
            .rev()
            .filter(|index| !skipped(index))
            .take(HEADER_REACH)
            .collect();
        let is_units = |index: usize| self.is_units(&self.rows[index]);
        let named = (above.iter().filter(|&&index| !is_units(index)))
            .filter_map(|&index| Some((self.names(&self.rows[index], sample)?, index)))
            .filter(|(header, index)| {
                let adjacent = above
                    .iter()
                    .take_while(|other| *other != index)
                    .all(|&other| is_units(other) || self.rows[other].is_comment);
                let telling = header.recognised == self.request.columns.len();
                let plain =
                    header.aligned && (header.recognised > 0 || !self.rows[*index].is_comment);
                telling
                    || (adjacent
                        && (plain
                            || header
                                .headings
                                .iter()
                                .flat_map(|h| &h.units)
                                .any(|unit| is_known_unit(unit))))
            })
            .max_by_key(|(header, index)| (header.aligned, header.recognised, *index));
        let (mut header, top) = named.or_else(|| {
            let index = above.first().copied().filter(|&index| is_units(index))?;
            Some((
                Header {
                    row: self.rows[index].row,
                    headings: Vec::new(),
                    aligned: true,
                    recognised: 0,
                },
                index,
            ))
        })?;
        let mut first = start;
        for &index in above.iter().rev().filter(|&&index| index >= top) {
            let record = &self.rows[index];
            // Below the names, one unit is enough: what stands beside it is a misspelt one.
            let has_unit = index > top
                && !record.is_comment
                && record.cells.iter().any(|cell| is_known_unit(cell))
                && numeric(record).next().is_none();
            let no_units = index > top && record.cells.iter().all(|cell| is_no_unit(cell));
            if is_units(index) || no_units || (has_unit && self.separator != Separator::Spaces) {
                let cells = self.unit_cells(record);
                header.aligned &=
                    self.separator != Separator::Spaces || cells.len() == sample.cells.len();
                header
                    .headings
                    .resize(header.headings.len().max(cells.len()), Heading::default());
                header
                    .headings
                    .iter_mut()
                    .zip(cells)
                    .for_each(|(heading, cell)| heading.add_unit(cell));
            } else if index == top || record.is_comment {
                continue;
            } else if self
                .names(record, sample)
                .is_some_and(|second| second.aligned && second.recognised > 0)
            {
                header
                    .headings
                    .iter_mut()
                    .zip(&record.cells)
                    .for_each(|(heading, cell)| heading.add_name(cell));
            } else {
                first = first.min(index);
            }
        }
        header.recognised = self.recognised(&header.headings);
        Some((header, top, first))
    }

    fn unit_cells<'c>(&self, record: &'c Record<'a>) -> &'c [&'a str] {
        match record.cells.split_first() {
            Some((label, rest))
                if self.separator == Separator::Spaces
                    && label.to_lowercase().starts_with("unit") =>
            {
                rest
            }
            _ => &record.cells,
        }
    }

    /// Whether most of a row's cells are units.
    fn is_units(&self, record: &Record) -> bool {
        let is_name = |cell: &str| {
            let cell = cell.to_lowercase();
            let chosen = |column: &Column| matches!(&column.choice, Some(Choice::Name(name)) if name.to_lowercase() == cell);
            self.request
                .columns
                .iter()
                .any(|column| chosen(column) || column.names.contains(&cell.as_str()))
        };
        let cells = || {
            self.unit_cells(record)
                .iter()
                .filter(|cell| !matches!(**cell, "" | "-"))
        };
        let units = cells()
            .filter(|cell| is_unit(cell) || cell.starts_with(['[', '(']))
            .count();
        cells().any(|cell| is_known_unit(cell) && !is_name(cell))
            && 2 * units > cells().count()
            && numeric(record).next().is_none()
    }

    /// A row read as the names of the columns of `sample`, if it can be.
    fn names(&self, record: &Record, sample: &Record) -> Option<Header> {
        let width = numeric(sample).last()? + 1;
        let (headings, aligned): (Vec<_>, _) = if self.separator == Separator::Spaces {
            let names = spaced_names(record, width..=sample.cells.len(), self.request);
            let aligned = names.is_some();
            let names = names
                .unwrap_or_else(|| record.cells.iter().map(|cell| (*cell).to_owned()).collect());
            (
                names.iter().map(|name| Heading::new(name)).collect(),
                aligned,
            )
        } else if record
            .cells
            .iter()
            .filter(|cell| !cell.is_empty())
            .nth(self.least - 1)
            .is_some()
        {
            let aligned = self.source.is_sheet() || record.cells.len() >= width;
            (
                record.cells.iter().map(|cell| Heading::new(cell)).collect(),
                aligned,
            )
        } else {
            // A title, unless it is a header with another separator than the data.
            let words = record
                .text
                .split([',', ';', '\t'])
                .filter(|_| record.text.contains([',', ';', '\t']));
            (words.take(WIDEST).map(Heading::new).collect(), false)
        };
        let recognised = self.recognised(&headings);
        let has_numbers = aligned
            && numeric(sample).any(|index| {
                headings
                    .get(index)
                    .is_some_and(|h| number::parse(&h.text).is_some())
            });
        (!has_numbers || recognised == self.request.columns.len()).then_some(Header {
            row: record.row,
            headings,
            aligned,
            recognised,
        })
    }

    /// How many of the wanted columns have a heading of their own.
    fn recognised(&self, headings: &[Heading]) -> usize {
        let mut free: Vec<&Heading> = headings.iter().collect();
        let mut take = |column: &Column| {
            let fit = |heading: &Heading| match &column.choice {
                Some(Choice::Name(name)) if heading.is_named(name) => Some(Fit::Name),
                _ => heading.fit(column),
            };
            let best = (0..free.len())
                .filter_map(|index| Some((fit(free[index])?, index)))
                .max();
            best.map(|(_, index)| free.remove(index)).is_some()
        };
        self.request
            .columns
            .iter()
            .filter(|column| take(column))
            .count()
    }
}

/// Groups the words of a header that is split by spaces into as many names as there are columns.
fn spaced_names(
    record: &Record,
    count: std::ops::RangeInclusive<usize>,
    request: &Request,
) -> Option<Vec<String>> {
    let grouped = |joins: &dyn Fn(&str, &str) -> bool| {
        let mut names: Vec<String> = Vec::new();
        for word in &record.cells {
            let open =
                |name: &str| name.matches(['[', '(']).count() > name.matches([']', ')']).count();
            let unit = word.starts_with(['[', '(', '/'])
                || *word == "in"
                || is_known_unit(word) && *word != "strain";
            match names.last_mut() {
                Some(name) if name.len() < 200 && (unit || open(name) || joins(name, word)) => {
                    *name += &format!(" {word}")
                }
                _ => names.push((*word).to_owned()),
            }
        }
        names
    };
    let wide = record
        .text
        .split("  ")
        .flat_map(|part| part.split('\t'))
        .map(str::trim)
        .filter(|name| !name.is_empty());
    let one_quantity = |name: &str, word: &str| {
        let (name, word) = (Heading::new(name), Heading::new(word));
        let fits = |column: &Column| name.fit(column).is_some() && word.fit(column).is_some();
        name.units.is_empty() && request.columns.iter().any(fits)
    };
    let no_unit_yet = |name: &str, _: &str| Heading::new(name).units.is_empty();
    let ways: [&dyn Fn() -> Vec<String>; 4] = [
        &|| grouped(&|_, _| false),
        &|| wide.clone().take(WIDEST).map(str::to_owned).collect(),
        &|| grouped(&one_quantity),
        &|| grouped(&no_unit_yet),
    ];
    ways.iter()
        .map(|way| way())
        .find(|names| count.contains(&names.len()))
}
