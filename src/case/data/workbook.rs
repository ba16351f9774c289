//! Writes the sheet of an xlsx workbook out as tab-separated text.
//!
//! Cells are streamed, never laid out as a grid, so one far-flung cell costs next to nothing.

use std::fmt::{Display, Write};
use std::io::{self, Cursor, Read};

use calamine::{DataRef, Reader, SheetType, Xlsx};

use super::{Choice, Request, Source, layout};
use crate::case::CaseError;
use crate::case::file::DATA_FILE;
use crate::case::wording::{choices, clipped, listed, quoted};

const ZIP: &[u8] = b"PK\x03\x04";
/// The container of the old xls format, and of an xlsx file with a password.
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";

pub(super) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

fn unreadable(name: &str, why: impl Display) -> CaseError {
    CaseError::new(format!("cannot read {name} as an xlsx workbook: {why}"))
        .help("save it as xlsx without a password, or as CSV")
}

/// The chosen sheet, or else the only one with data.
pub(super) fn sheet(name: &str, bytes: &[u8], request: &Request) -> Result<Source, CaseError> {
    if bytes.starts_with(COMPOUND_FILE) {
        return Err(unreadable(
            name,
            "it is in the old xls format, or has a password",
        ));
    }
    check_unpacked_size(name, bytes)?;
    let workbook = Xlsx::new(Cursor::new(bytes)).map_err(|error| unreadable(name, error))?;
    let worksheets = workbook
        .sheets_metadata()
        .iter()
        .filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let sheets: Vec<String> = worksheets.map(|sheet| sheet.name.clone()).collect();
    let mut book = Book {
        name,
        workbook,
        written: 0,
    };
    let key = request.key("sheet");
    let all = || sheets.iter().map(String::as_str);
    let chosen = match &request.sheet {
        Some(Choice::Name(wanted)) => all()
            .find(|sheet| sheet.trim().to_lowercase() == wanted.trim().to_lowercase())
            .ok_or_else(|| {
                CaseError::new(format!("{name} has no sheet {}", quoted(wanted)))
                    .at(&key)
                    .help(choices(wanted, all()))
            })?,
        Some(Choice::Number(number)) => (all().nth(number.wrapping_sub(1))).ok_or_else(|| {
            CaseError::new(format!(
                "{name} has no sheet {number}, only {}",
                listed(all())
            ))
            .at(&key)
        })?,
        None if sheets.len() == 1 => &sheets[0],
        None => {
            let several = || {
                CaseError::new(format!(
                    "{name} has several sheets that may hold the data: {}",
                    listed(all())
                ))
            };
            let several = || several().help(format!("set `{key}` to a name or a number from 1"));
            if sheets.len() > 50 {
                return Err(several());
            }
            let mut found = None;
            for sheet in all() {
                let source = book.text(sheet)?;
                if !layout::candidates(&source, request).is_empty()
                    && found.replace(source).is_some()
                {
                    return Err(several());
                }
            }
            return found
                .ok_or_else(|| CaseError::new(format!("no sheet of {name} has a row of numbers")));
        }
    };
    book.text(chosen)
}

/// Unpacks every part into nothing, since the sizes that an archive declares may be false.
fn check_unpacked_size(name: &str, bytes: &[u8]) -> Result<(), CaseError> {
    let mut archive =
        zip::ZipArchive::new(Cursor::new(bytes)).map_err(|error| unreadable(name, error))?;
    let (unpacked, mut size) = (format!("{name}, once unpacked,"), 0_u64);
    for index in 0..archive.len() {
        let part = archive
            .by_index(index)
            .map_err(|error| unreadable(name, error))?;
        DATA_FILE.check(&unpacked, size.saturating_add(part.size()))?;
        size += io::copy(
            &mut part.take(DATA_FILE.bytes() + 1 - size),
            &mut io::sink(),
        )
        .map_err(|error| unreadable(name, error))?;
        DATA_FILE.check(&unpacked, size)?;
    }
    Ok(())
}

struct Book<'a> {
    name: &'a str,
    workbook: Xlsx<Cursor<&'a [u8]>>,
    /// The bytes of text that earlier sheets took.
    written: usize,
}

impl Book<'_> {
    fn text(&mut self, sheet: &str) -> Result<Source, CaseError> {
        let name = format!("{} (sheet {})", self.name, clipped(sheet, 40));
        let as_text = format!("{name}, written out as text,");
        let mut cells = self
            .workbook
            .worksheet_cells_reader(sheet)
            .map_err(|error| unreadable(self.name, error))?;
        let (mut text, mut last) = (String::new(), None);
        while let Some(cell) = cells
            .next_cell()
            .map_err(|error| unreadable(self.name, error))?
        {
            let (row, column) = cell.get_position();
            if matches!(cell.get_value(), DataRef::Empty) {
                continue;
            }
            if last.is_some_and(|last| last >= (row, column)) {
                return Err(unreadable(self.name, "its cells are out of order"));
            }
            let (last_row, last_column) = last.replace((row, column)).unwrap_or_default();
            let down = (row - last_row) as usize;
            let across = (column - if down == 0 { last_column } else { 0 }) as usize;
            let size = (self.written + text.len()) as u64;
            DATA_FILE.check(&as_text, size + down as u64 + across as u64)?;
            text += &"\n".repeat(down);
            text += &"\t".repeat(across);
            write_cell(&mut text, cell.get_value());
        }
        self.written += text.len();
        Ok(Source {
            name,
            text,
            encoding: None,
        })
    }
}

fn write_cell(text: &mut String, value: &DataRef) {
    let words = |words: &str| clipped(words, 200).replace('"', "″");
    // Writing to a string cannot fail.
    _ = match value {
        DataRef::Int(number) => write!(text, "{number}"),
        DataRef::Float(number) if number.fract() == 0.0 && number.abs() < 1e15 => {
            write!(text, "{number}")
        }
        DataRef::Float(number) => write!(text, "{number:?}"),
        DataRef::String(string) | DataRef::DateTimeIso(string) | DataRef::DurationIso(string) => {
            write!(text, "{}", words(string))
        }
        DataRef::SharedString(string) => write!(text, "{}", words(string)),
        DataRef::Bool(flag) => write!(text, "{flag}"),
        DataRef::DateTime(_) => write!(text, "<date>"),
        DataRef::Error(error) => write!(text, "<{error}>"),
        DataRef::Empty => Ok(()),
    };
}
