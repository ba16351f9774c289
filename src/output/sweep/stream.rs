//! Sends each row of a study on its way as soon as those before it are done.

use super::files::{PARTIAL, TABLE};
use super::{layout, rows};
use crate::output::data::json_text;
use crate::output::folder::{Draft, Folder, Growing, WriteError};
use crate::output::table::{csv_header, csv_line};
use crate::study::sweep::{Run, Study, SweepResult};

/// Makes the text of the rows.
pub(crate) struct Stream<'a> {
    study: &'a Study,
    header: Vec<String>,
}

impl<'a> Stream<'a> {
    /// The start of a JSON object, up to the first item of its `rows`.
    pub const JSON_START: &'static str = "{\n  \"rows\": [";

    pub fn new(study: &'a Study) -> Self {
        let header = layout::header(study);
        Self { study, header }
    }

    /// Starts the table under a name that marks it as partial.
    pub fn start<'f>(&self, folder: &'f Folder) -> Result<Growing<'f>, WriteError> {
        let mut file = folder.grow(PARTIAL)?;
        file.append(csv_header(&self.header).as_bytes())?;
        Ok(file)
    }

    /// The whole table, ready to take its place with the other files.
    pub fn finish(&self, file: Growing) -> Result<Draft, WriteError> {
        file.finish(TABLE)
    }

    /// The rest of the JSON object, after its `rows`.
    pub fn json_end(result: &SweepResult) -> String {
        json_text(&result.summary()).replacen('{', "\n  ],", 1)
    }

    pub fn csv(&self, run: &Run) -> String {
        csv_line(&layout::cells(self.study, run))
    }

    pub fn json(&self, run: &Run) -> String {
        let comma = if run.index == 0 { "" } else { "," };
        let object = rows::object(&self.header, layout::cells(self.study, run));
        format!("{comma}\n    {object}")
    }
}
