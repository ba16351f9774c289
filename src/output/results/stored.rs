//! Results that are complete in themselves, to be kept or sent to another process.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use crate::case::Document;
use crate::output::data::number_cell;
use crate::output::parts::{Content, Parts};
use crate::output::table::{Row, Table};
use crate::study::Column;

#[derive(Serialize, Deserialize)]
pub(super) struct Stored {
    pub summary: Value,
    pub text: String,
    pub verdict: String,
    pub html: String,
    pub warnings: Vec<String>,
    pub failures: Vec<String>,
    pub plots: Map<String, Value>,
    #[serde(flatten)]
    pub files: Files,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Files {
    /// The name and text of each, in the order of writing. The summary is the last.
    files: Vec<(String, String)>,
    /// The header, types and rows of each table, in place of its text.
    #[serde(default)]
    tables: BTreeMap<String, (Vec<String>, Row, Vec<Row>)>,
    /// What the paths in the case files are relative to.
    folder: PathBuf,
}

impl Files {
    pub fn of(parts: &Parts) -> io::Result<Self> {
        let (mut files, mut tables) = (Vec::new(), BTreeMap::new());
        for (file, content) in &parts.list {
            let mut text = Vec::new();
            if let Content::Table(make) = content {
                let table = make();
                tables.insert(
                    file.clone(),
                    (table.header, table.types, table.rows.collect()),
                );
            } else {
                parts.render(content, Path::new(""), &mut text)?;
            }
            files.push((
                file.clone(),
                String::from_utf8(text).map_err(io::Error::other)?,
            ));
        }
        let folder = std::env::current_dir().unwrap_or_default();
        Ok(Self {
            files,
            tables,
            folder,
        })
    }

    pub fn parts(&self) -> Parts<'_> {
        let mut parts = Parts::default();
        for (index, (file, text)) in self.files.iter().enumerate() {
            if let Some((header, types, rows)) = self.tables.get(file) {
                let table = || Table::new(header.clone(), rows.iter().cloned());
                parts.table(file, move || Table {
                    types: types.clone(),
                    ..table()
                });
            } else if index + 1 == self.files.len() {
                parts.summary(file, |_| serde_json::from_str(text).unwrap_or_default());
            } else if file.ends_with(".toml") {
                parts.case(file, |folder| {
                    self.moved(text, folder).unwrap_or_else(|| text.clone())
                });
            } else {
                parts.text(file, |_| text.clone());
            }
        }
        parts
    }

    /// Results that an earlier version stored have only the text of their tables.
    pub fn table_of_text(&self, file: &str) -> csv::Result<Option<Vec<(String, Column)>>> {
        let Some((_, text)) = self
            .files
            .iter()
            .find(|it| it.0 == file && file.ends_with(".csv"))
        else {
            return Ok(None);
        };
        let cell = |text: &str| match (text.parse(), text.parse::<bool>()) {
            _ if text.is_empty() => Value::Null,
            (Ok(number), _) if number_cell(number) == text => number.into(),
            (_, Ok(flag)) => flag.into(),
            _ => text.strip_prefix('\'').unwrap_or(text).into(),
        };
        let mut reader = csv::Reader::from_reader(text.as_bytes());
        let header = reader.headers()?.iter().map(Into::into).collect();
        let rows: Vec<_> = reader.records().collect::<Result<_, _>>()?;
        let rows = rows.iter().map(|row| row.iter().map(cell).collect());
        Ok(Some(Table::new(header, rows).columns()))
    }

    /// A case file with its opening comments, and with its paths from another folder.
    fn moved(&self, case: &str, folder: &Path) -> Option<String> {
        let comments = case
            .split_inclusive('\n')
            .take_while(|line| line.starts_with('#'));
        let document = Document::from_toml(case, &self.folder, &[]).ok()?;
        Some(format!(
            "{}\n{}",
            String::from_iter(comments),
            document.to_toml(folder)
        ))
    }
}
