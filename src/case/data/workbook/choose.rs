//! Opens a workbook and chooses its sheet.

use std::io::{self, Cursor, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};

use zip::ZipArchive;

use super::book::{Book, Tab, unreadable};
use super::{ods, xls, xlsx};
use crate::case::CaseError;
use crate::case::data::layout;
use crate::case::data::request::{Choice, Request};
use crate::case::data::source::{Content, Source};
use crate::case::file::DATA_FILE;
use crate::case::wording::{choices, clipped, listed, quoted};

/// More sheets than this are not searched for the data.
const MOST_SHEETS: usize = 50;

/// The chosen sheet, or else the only visible one with data.
pub(in crate::case::data) fn sheet(
    name: &str,
    bytes: &[u8],
    request: &Request,
) -> Result<Source, CaseError> {
    let mut book = guarded(name, || open(bytes))?;
    let tabs = book.tabs();
    let mut read = |tab: &str| {
        let grid = guarded(name, || book.cells(tab)?.into_grid())?;
        let name = format!("{name} (sheet {})", clipped(tab, 40));
        Ok(Source {
            is_sheet: true,
            ..Source::new(name, Content::Grid(grid))
        })
    };
    let key = request.key("sheet");
    let visible = || (tabs.iter().filter(|tab| tab.visible)).map(|tab| tab.name.as_str());
    if let Some(choice) = &request.sheet {
        return read(chosen(name, &tabs, choice).map_err(|error| error.at(key))?);
    }
    if let [only] = visible().collect::<Vec<_>>()[..] {
        return read(only);
    }
    let several = |tabs: String| {
        CaseError::new(format!(
            "{name} has several sheets that may hold the data: {tabs}"
        ))
        .help(format!("set `{key}` to a name or a number from 1"))
    };
    if visible().count() > MOST_SHEETS {
        return Err(several(listed(visible())));
    }
    let mut found = None;
    for tab in visible() {
        let source = read(tab)?;
        if !layout::candidates(&source, request).is_empty() && found.replace(source).is_some() {
            return Err(several(listed(visible())));
        }
    }
    found.ok_or_else(|| CaseError::new(format!("no visible sheet of {name} has a row of numbers")))
}

/// A name may be that of a hidden sheet. A number counts the tabs that the user sees.
fn chosen<'a>(name: &str, tabs: &'a [Tab], choice: &Choice) -> Result<&'a str, CaseError> {
    let all = || tabs.iter().map(|tab| tab.name.as_str());
    let visible = || (tabs.iter().filter(|tab| tab.visible)).map(|tab| tab.name.as_str());
    match choice {
        Choice::Name(wanted) => all()
            .find(|tab| tab.trim().to_lowercase() == wanted.trim().to_lowercase())
            .ok_or_else(|| {
                CaseError::new(format!("{name} has no sheet {}", quoted(wanted)))
                    .help(choices(wanted, all()))
            }),
        Choice::Number(number) => visible().nth(number.wrapping_sub(1)).ok_or_else(|| {
            let tabs = listed(visible());
            CaseError::new(format!("{name} has no visible sheet {number}, only {tabs}"))
        }),
    }
}

/// Names the file in an error. Damaged files can make the libraries that parse them panic.
fn guarded<T>(name: &str, read: impl FnOnce() -> Result<T, CaseError>) -> Result<T, CaseError> {
    let result = catch_unwind(AssertUnwindSafe(read));
    (result.unwrap_or_else(|_| Err(unreadable("it is damaged")))).map_err(|error| {
        let reason = format!("cannot read {name} as a workbook: {}", error.message());
        error.reason(reason)
    })
}

fn open(bytes: &[u8]) -> Result<Box<dyn Book + '_>, CaseError> {
    if !bytes.starts_with(b"PK") {
        return Ok(Box::new(xls::open(bytes)?));
    }
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
    check_unpacked_size(&mut archive)?;
    let mut part = |name: &str| {
        let mut text = String::new();
        archive.by_name(name).ok()?.read_to_string(&mut text).ok()?;
        Some(text)
    };
    Ok(match part("content.xml") {
        Some(content) => Box::new(ods::open(content, &part("styles.xml").unwrap_or_default())?),
        None => Box::new(xlsx::open(
            bytes,
            &part("xl/workbook.xml").unwrap_or_default(),
        )?),
    })
}

/// Unpacks every part into nothing, since the sizes that an archive declares may be false.
fn check_unpacked_size(archive: &mut ZipArchive<Cursor<&[u8]>>) -> Result<(), CaseError> {
    const UNPACKED: &str = "once unpacked, it";
    let mut size = 0_u64;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(unreadable)?;
        DATA_FILE.check(UNPACKED, size.saturating_add(part.size()))?;
        let mut part = part.take(DATA_FILE.bytes() + 1 - size);
        size += io::copy(&mut part, &mut io::sink()).map_err(unreadable)?;
        DATA_FILE.check(UNPACKED, size)?;
    }
    Ok(())
}
