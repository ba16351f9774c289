//! Reads a file within a size limit, and decodes it as people save it.

use std::fs::File;
use std::io::{ErrorKind, Read};
use std::path::{Path, PathBuf};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::CaseError;
use super::wording::{nearest, quoted};

/// The largest size of one kind of file.
#[derive(Debug, Clone, Copy)]
pub(super) struct Limit {
    kind: &'static str,
    megabytes: u64,
}

pub(super) const CASE_FILE: Limit = Limit {
    kind: "case file",
    megabytes: 16,
};
pub(super) const DATA_FILE: Limit = Limit {
    kind: "data file",
    megabytes: 256,
};

impl Limit {
    pub(super) fn bytes(self) -> u64 {
        self.megabytes * 1_000_000
    }

    pub(super) fn check(self, name: &str, size: u64) -> Result<(), CaseError> {
        if size <= self.bytes() {
            return Ok(());
        }
        let Self { kind, megabytes } = self;
        Err(CaseError::new(format!(
            "{name} is larger than the limit of {megabytes} MB for a {kind}"
        )))
    }
}

/// The file that a case in `folder` names, also if it was written on Windows.
pub(crate) fn beside(folder: &Path, file: &str) -> PathBuf {
    folder.join(file.replace('\\', "/"))
}

/// The bytes of a file. A pipe or device is read only up to the limit.
pub(super) fn read(path: &Path, limit: Limit) -> Result<Vec<u8>, CaseError> {
    let name = path.display().to_string();
    let refuse =
        |why: &str| CaseError::new(format!("cannot read the {} {name}: {why}", limit.kind));
    if path.is_dir() {
        return Err(refuse("it is a folder"));
    }
    let file = File::open(path).map_err(|error| match error.kind() {
        ErrorKind::NotFound => match similar_file(path) {
            Some(near) => refuse("no such file").help(format!("did you mean {}?", quoted(&near))),
            None => refuse("no such file"),
        },
        _ => refuse(&error.to_string()),
    })?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    limit.check(&name, size)?;
    let mut bytes = Vec::with_capacity(size as usize);
    file.take(limit.bytes() + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| refuse(&error.to_string()))?;
    limit.check(&name, bytes.len() as u64)?;
    Ok(bytes)
}

fn similar_file(path: &Path) -> Option<String> {
    let folder = Path::new(".").join(path.parent()?);
    let names: Vec<String> = (folder.read_dir().ok()?.take(2000))
        .filter_map(|entry| entry.ok()?.file_name().into_string().ok())
        .collect();
    nearest(
        path.file_name()?.to_str()?,
        names.iter().map(String::as_str),
    )
    .map(str::to_owned)
}

/// The text, with a line feed ending each line, and the name of its encoding.
pub(super) fn decode(name: &str, mut bytes: Vec<u8>) -> Result<(String, &'static str), CaseError> {
    let (encoding, mark) = Encoding::for_bom(&bytes).unwrap_or_else(|| (unmarked(&bytes), 0));
    bytes.drain(..mark);
    let (mut text, encoding) = if encoding == UTF_8 {
        match String::from_utf8(bytes) {
            Ok(text) => (text, UTF_8.name()),
            Err(error) => (mixed(error.as_bytes()), WINDOWS_1252.name()),
        }
    } else {
        (
            encoding.decode_without_bom_handling(&bytes).0.into_owned(),
            encoding.name(),
        )
    };
    // DOS programs end a file with Ctrl-Z, and loggers pad it with zero bytes.
    text.truncate(text.trim_end_matches(['\u{1a}', '\0']).len());
    if let Some((before, _)) = text.split_once('\0') {
        let line = before.matches('\n').count() + 1;
        return Err(CaseError::new(format!(
            "{name} is not a text file in UTF-8, UTF-16 or Windows-1252: line {line} has a zero byte"
        )));
    }
    if text.contains('\r') {
        text = if text.contains('\n') {
            text.replace("\r\n", "\n")
        } else {
            text
        };
        text = text.replace('\r', "\n");
    }
    Ok((text, encoding))
}

/// Reads as Windows-1252 only what is not UTF-8, since a file edited in two programs has both.
fn mixed(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
    }
    text
}

/// UTF-16 without a byte-order mark shows in the zero half of each ASCII character.
fn unmarked(bytes: &[u8]) -> &'static Encoding {
    let start = &bytes[..bytes.len().min(4096)];
    let zeros = |half: usize| {
        start
            .iter()
            .skip(half)
            .step_by(2)
            .filter(|byte| **byte == 0)
            .count()
    };
    match (zeros(0), zeros(1)) {
        (even, odd) if 4 * odd > start.len() && odd > 4 * even => UTF_16LE,
        (even, odd) if 4 * even > start.len() && even > 4 * odd => UTF_16BE,
        _ => UTF_8,
    }
}
