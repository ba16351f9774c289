//! Finds a file's separator, its header and its first row of data.

use super::heading::{Fit, Heading, is_known_unit, is_unit};
use super::records::{Record, Records, Separator};
use super::{Choice, Column, Request, Source, number};
use crate::case::CaseError;

/// The data must start within this many rows that are not blank.
pub(super) const SAMPLE: usize = 2000;
/// How far above the data a header is looked for.
const HEADER_REACH: usize = 6;
/// Columns past this one play no part in finding the data.
const WIDEST: usize = 512;

#[derive(Debug, Clone)]
pub(super) struct Layout<'a> {
    pub(super) separator: Separator,
    /// The row at which the data start.
    pub(super) first_row: usize,
    /// The first row with numbers.
    pub(super) sample: Record<'a>,
    pub(super) header: Option<Header>,
    /// The rows above the header.
    pub(super) preamble: Vec<Record<'a>>,
}

#[derive(Debug, Clone)]
pub(super) struct Header {
    pub(super) row: usize,
    pub(super) headings: Vec<Heading>,
    /// Whether there is one heading for each column of the data.
    pub(super) aligned: bool,
    /// How many of the wanted columns it names.
    recognised: usize,
}

pub(super) fn records<'a>(
    source: &'a Source,
    separator: Separator,
    request: &Request,
) -> Records<'a> {
    Records::new(
        &source.text,
        separator,
        request
            .columns
            .iter()
            .any(|column| column.dimension.is_none()),
    )
}

/// The indices of the cells that hold numbers.
pub(super) fn numeric<'a>(record: &'a Record) -> impl Iterator<Item = usize> + 'a {
    (0..record.cells.len().min(WIDEST))
        .filter(|&index| number::parse(record.cells[index]).is_some())
}

/// The likeliest layout and, for columns lined up with tabs, a second one to fall back on.
pub(super) fn candidates<'a>(source: &'a Source, request: &Request) -> Vec<Layout<'a>> {
    let separators = if source.is_sheet() {
        &[Separator::Tab][..]
    } else {
        &Separator::ALL
    };
    let mut found: Vec<_> = separators
        .iter()
        .filter_map(|&separator| Finder::new(source, separator, request).layout())
        .collect();
    let named = |layout: &Layout| {
        layout
            .header
            .as_ref()
            .is_some_and(|header| header.aligned && header.recognised == request.columns.len())
    };
    if found.iter().any(|(layout, _)| named(layout)) {
        found.retain(|(layout, _)| named(layout));
    }
    let longest = found.iter().map(|(_, run)| *run).max().unwrap_or(0);
    let mut layouts = found
        .into_iter()
        .filter(|(_, run)| 2 * run > longest)
        .map(|(layout, _)| layout);
    let first = layouts.next();
    let tabs = first
        .as_ref()
        .is_some_and(|layout| layout.separator == Separator::Tab);
    first
        .into_iter()
        .chain(layouts.filter(|layout| tabs && layout.separator == Separator::Spaces))
        .collect()
}

pub(super) fn no_data(source: &Source, request: &Request) -> CaseError {
    let Some(row) = source.text.lines().position(|line| !line.trim().is_empty()) else {
        return CaseError::new(format!("{} is empty", source.name));
    };
    let help = format!(
        "the file needs the columns {}, separated by commas, semicolons, tabs or spaces; `{}` says where the data start",
        request.roles(),
        request.key("rows")
    );
    source
        .error(
            request.first_row.unwrap_or(row + 1),
            None,
            "no row of numbers was found from here on",
        )
        .help(help)
}

/// Looks at the start of a file as split by one separator.
struct Finder<'a, 'r> {
    source: &'a Source,
    separator: Separator,
    request: &'r Request,
    rows: Vec<Record<'a>>,
    /// How many numbers make a row of data.
    least: usize,
}

impl<'a, 'r> Finder<'a, 'r> {
    fn new(source: &'a Source, separator: Separator, request: &'r Request) -> Self {
        let (mut records, mut record) = (records(source, separator, request), Record::default());
        let mut rows = Vec::new();
        while rows.len() < SAMPLE
            && records.advance(&mut record)
            && request.last_row.is_none_or(|last| record.row <= last)
        {
            record.cells.truncate(WIDEST);
            if Some(record.row) < request.first_row && rows.len() >= SAMPLE / 2 {
                rows.drain(..rows.len() - HEADER_REACH);
            }
            rows.push(record.clone());
        }
        let wanted = request
            .columns
            .iter()
            .filter(|column| column.dimension.is_some())
            .count();
        Self {
            source,
            separator,
            request,
            rows,
            least: wanted.clamp(1, 2),
        }
    }

    fn is_data(&self, record: &Record) -> bool {
        // Split at spaces, `1 , 2` would pass for two numbers and a word.
        let torn = |cell: &&str| cell.ends_with([',', ';']) || cell.starts_with([',', ';']);
        !record.is_comment
            && Some(record.row) >= self.request.first_row
            && numeric(record).nth(self.least - 1).is_some()
            && !(self.separator == Separator::Spaces && record.cells.iter().take(3).any(torn))
    }

    /// Each unbroken run of rows with numbers, as its first index and its length.
    fn runs(&self) -> Vec<(usize, usize)> {
        let mut runs: Vec<(usize, usize)> = Vec::new();
        let mut open = false;
        for (index, record) in self
            .rows
            .iter()
            .enumerate()
            .filter(|(_, record)| !record.is_comment)
        {
            let is_data = self.is_data(record);
            match runs.last_mut() {
                Some(run) if is_data && open => run.1 += 1,
                _ if is_data => runs.push((index, 1)),
                _ => {}
            }
            open = is_data;
        }
        runs
    }

    /// The layout, and the length of the longest run in its data.
    fn layout(mut self) -> Option<(Layout<'a>, usize)> {
        let runs = self.runs();
        let main = &self.rows[runs.iter().max_by_key(|run| run.1)?.0];
        // Without a header that names the columns, the data start at the first run that looks like
        // the longest, so that what lies between is refused and not skipped.
        let named = |run: &&(usize, usize)| {
            self.header(run.0)
                .is_some_and(|(header, ..)| header.recognised == self.request.columns.len())
        };
        let alike = |run: &&(usize, usize)| {
            let record = &self.rows[run.0];
            let shared = numeric(main)
                .filter(|&index| number::parse(record.cell(index)).is_some())
                .count();
            shared >= self.least && numeric(main).next() == numeric(record).next()
        };
        let start = match self.request.first_row {
            Some(_) => runs.first(),
            None => runs
                .iter()
                .take(100)
                .find(named)
                .or_else(|| runs.iter().find(alike)),
        }?
        .0;
        let longest = runs
            .iter()
            .filter(|run| run.0 >= start)
            .map(|run| run.1)
            .max()?;
        let (header, top, first) = match self.header(start) {
            Some((header, top, first)) => (Some(header), top, first),
            None => (None, self.damaged_start(start), self.damaged_start(start)),
        };
        let first_row = self.rows[first]
            .row
            .max(self.request.first_row.unwrap_or(1));
        let sample = self.rows[start].clone();
        self.rows.truncate(top);
        Some((
            Layout {
                separator: self.separator,
                first_row,
                sample,
                header,
                preamble: self.rows,
            },
            longest,
        ))
    }

    /// The row above the data counts as data if it has a number where they do.
    fn damaged_start(&self, start: usize) -> usize {
        let sample = &self.rows[start];
        let above = self.rows[..start]
            .iter()
            .rposition(|record| !record.is_comment);
        let damaged = |record: &Record| {
            let titled =
                self.separator == Separator::Spaces && record.cells.len() > sample.cells.len();
            !titled && numeric(record).any(|index| number::parse(sample.cell(index)).is_some())
        };
        above
            .filter(|&index| {
                damaged(&self.rows[index]) && Some(self.rows[index].row) >= self.request.first_row
            })
            .unwrap_or(start)
    }

    /// The header of the run at `start`, its index, and the index of the first row below it that
    /// is neither a comment nor a row of units or names.
    fn header(&self, start: usize) -> Option<(Header, usize, usize)> {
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
            if is_units(index) || (has_unit && self.separator != Separator::Spaces) {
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
