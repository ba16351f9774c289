//! Finds a file's separator and its first row of data.

use super::header::Header;
use super::records::{Record, Records, Separator};
use super::{Request, Source, number};
use crate::case::CaseError;

/// The data must start within this many rows that are not blank.
pub(super) const SAMPLE: usize = 2000;
/// How far above the data a header is looked for.
pub(super) const HEADER_REACH: usize = 6;
/// Columns past this one play no part in finding the data.
pub(super) const WIDEST: usize = 512;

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
            "no row of numbers that fills the columns was found from here on",
        )
        .help(help)
}

/// Looks at the start of a file as split by one separator.
pub(super) struct Finder<'a, 'r> {
    pub(super) source: &'a Source,
    pub(super) separator: Separator,
    pub(super) request: &'r Request,
    pub(super) rows: Vec<Record<'a>>,
    /// How many numbers make a row of data.
    pub(super) least: usize,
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
}
