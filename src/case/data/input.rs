//! Where data come from, and the steps that read them.

use std::path::{Path, PathBuf};

use super::body::{self, Body};
use super::layout::{self, Layout};
use super::request::Request;
use super::source::{Content, Source};
use super::table::Data;
#[cfg(feature = "workbooks")]
use super::workbook::sheet;
use super::{columns, memory, notes, transpose};
use crate::case::file::{self, DATA_FILE};
use crate::case::kind::dotted;
use crate::case::node::Node;
use crate::case::section::Section;
use crate::case::wording::plain;
use crate::case::{CaseError, Guess};

/// The `file` or the `data` of one of a case's tables.
#[derive(Debug, Clone)]
pub(crate) enum Input {
    File(PathBuf),
    Memory { key: String, data: Node },
}

impl Input {
    /// What the section names. A file is relative to `folder`.
    pub(crate) fn of(section: &Section, folder: &Path) -> Result<Self, CaseError> {
        let is_empty_list = |node: &Node| node.items().is_some_and(<[Node]>::is_empty);
        let choices = section.get("columns").map_or(Vec::new(), |columns| {
            let named = columns.entries().iter().map(|entry| &entry.node);
            named.chain(section.list("columns")).collect()
        });
        if choices.into_iter().any(is_empty_list) {
            return Err(section.error("columns", "has an empty list of columns"));
        }
        match (section.text("file"), section.get("data")) {
            (Some(name), None) => Ok(Self::File(file::beside(folder, name))),
            (None, Some(data)) => Ok(Self::Memory {
                key: dotted(section.path(), "data"),
                data: data.clone(),
            }),
            (Some(_), Some(_)) => {
                Err(section.error("data", "contradicts file: give only one of them"))
            }
            (None, None) => Err(section.missing("file")),
        }
    }

    pub(crate) fn path(&self) -> Option<&Path> {
        match self {
            Self::File(path) => Some(path),
            Self::Memory { .. } => None,
        }
    }

    /// The name of the key that gives it: `file` or `data`.
    pub(crate) fn key(&self) -> &'static str {
        self.path().map_or("data", |_| "file")
    }

    /// The file's name without its folders, or else the dotted key of the data.
    pub(crate) fn name(&self) -> String {
        match self {
            Self::File(path) => plain(&path.file_name().unwrap_or_default().to_string_lossy()),
            Self::Memory { key, .. } => key.clone(),
        }
    }

    /// Reads the requested columns. Errors are placed at `file` or `data`, unless another key is at fault.
    pub(crate) fn read(&self, request: &Request) -> Result<Data, CaseError> {
        let data = match self {
            Self::File(path) => {
                let name = plain(&path.display().to_string());
                file::read(path, DATA_FILE).and_then(|bytes| parse(name, bytes, request))
            }
            Self::Memory { key, data } => refuse_sheet(key, request)
                .and_then(|()| memory::source(key.clone(), data))
                .and_then(|source| table(source, request)),
        };
        data.map_err(|error| match error.key() {
            Some(_) => error,
            None => {
                // Data in memory go by their key, which need not stand twice.
                let (key, reason) = (request.key(self.key()), error.message());
                let reason = reason.strip_prefix(&format!("{key}, ")).unwrap_or(&reason);
                error.reason(reason).at(key)
            }
        })
    }
}

pub(super) fn parse(name: String, bytes: Vec<u8>, request: &Request) -> Result<Data, CaseError> {
    const ZIP: &[u8] = b"PK\x03\x04";
    const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";
    let source = if bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE) {
        sheet(&name, &bytes, &request.without_means())?
    } else {
        refuse_sheet(&name, request)?;
        let (text, encoding) = file::decode(&name, bytes)?;
        Source {
            encoding: Some(encoding),
            ..Source::new(name, Content::Text(text))
        }
    };
    table(source, request)
}

#[cfg(not(feature = "workbooks"))]
fn sheet(name: &str, _: &[u8], _: &Request) -> Result<Source, CaseError> {
    let reason = format!("{name} is a workbook, but this build lacks the feature `workbooks`");
    Err(CaseError::new(reason))
}

fn refuse_sheet(name: &str, request: &Request) -> Result<(), CaseError> {
    request.sheet.as_ref().map_or(Ok(()), |_| {
        let reason = format!("applies only to a workbook, but {name} is not one");
        Err(CaseError::new(reason).at(request.key("sheet")))
    })
}

fn table(source: Source, asked: &Request) -> Result<Data, CaseError> {
    let request = &asked.without_means();
    if (request.last_row).is_some_and(|last| Some(last) < request.first_row) {
        return Err(CaseError::new("the last row comes before the first").at(request.key("rows")));
    }
    let mut scales = request.columns.iter().filter_map(|column| column.scale);
    if scales.any(|scale| scale.value() == 0.0) {
        return Err(CaseError::new("must not be zero").at(request.key("scale")));
    }
    let layouts = layout::candidates(&source, request);
    if let Some(turned) = transpose::if_needed(&source, layouts.first(), request)? {
        let body = first_that_reads(&turned, &layout::candidates(&turned, request), request)?;
        return Ok(Data::new(turned, body, asked));
    }
    let doubt = (layouts.first()).is_some_and(|layout| transpose::is_doubtful(layout, request));
    let advice = format!(
        "if each quantity runs along a row, set `{} = true`",
        request.key("transpose")
    );
    let mut body = first_that_reads(&source, &layouts, request).map_err(|error| match doubt {
        true => error.more_help(&advice),
        false => error,
    })?;
    if doubt {
        let (name, key) = (&source.name, request.key("transpose"));
        Guess::new(
            format!("the data may run along rows: set {key}"),
            format!("{name} has more columns than rows: {advice}, and otherwise `false`"),
        )
        .add_to(&mut body.guesses, &mut body.warnings);
    }
    Ok(Data::new(source, body, asked))
}

fn first_that_reads(
    source: &Source,
    layouts: &[Layout],
    request: &Request,
) -> Result<Body, CaseError> {
    let mut refusal = None;
    for layout in layouts {
        source.check_rows_from(layout.first_row)?;
        let reader = columns::resolve(source, layout, request)
            .and_then(|found| body::read(source, layout, found, request));
        match reader {
            Ok(reader) => return Ok(notes::described(reader)),
            Err(error) => refusal = refusal.or(Some(error)),
        }
    }
    Err(refusal.unwrap_or_else(|| layout::no_data(source, request)))
}
