//! Does the runs of a study, and sends each row on its way as soon as those before it are done.

use std::io::{self, Write};

use serde_json::Value;

use super::tally::{Entry, Tally};
use super::{PARTIAL, SUMMARY, TABLE, rows};
use crate::output::folder::{Folder, WriteError};
use crate::study::sweep::in_order;

/// Where the rows go.
pub(crate) struct Channels<'a> {
    pub folder: Option<&'a Folder>,
    /// Takes the start of a JSON object, up to the last item of its `rows`.
    pub json: Option<&'a mut (dyn Write + Send)>,
    /// Is called once for each finished run.
    pub tick: &'a (dyn Fn() + Sync),
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum StreamError {
    #[error(transparent)]
    File(#[from] WriteError),
    #[error("cannot write to standard output: {0}")]
    Json(#[from] io::Error),
}

/// One run, ready to be written.
pub(super) struct Row<T> {
    pub cells: Vec<Value>,
    pub entry: Entry,
    /// What the plots and statistics need of it.
    pub kept: T,
}

impl Channels<'_> {
    /// Does `count` runs. `label` names a run in messages, and `keep` gets what is kept of each, in order.
    pub(super) fn stream<T: Send>(
        mut self,
        header: &[String],
        count: usize,
        run: impl Fn(usize) -> Row<T> + Sync,
        label: impl Fn(usize) -> String + Sync,
        mut keep: impl FnMut(T) + Send,
    ) -> Result<Tally, StreamError> {
        let mut file = self.folder.map(|folder| folder.grow(PARTIAL)).transpose()?;
        if let Some(file) = &mut file {
            file.append(rows::csv_header(header).as_bytes())?;
        }
        if let Some(json) = &mut self.json {
            json.write_all(b"{\n  \"rows\": [")?;
        }
        let (as_csv, as_json, tick) = (file.is_some(), self.json.is_some(), self.tick);
        // The text is made in parallel; only the writing is serial.
        let work = |index: usize| {
            let Row { cells, entry, kept } = run(index);
            let csv = as_csv.then(|| rows::csv_line(&cells));
            let comma = if index == 0 { "" } else { "," };
            let json = as_json.then(|| format!("{comma}\n    {}", rows::object(header, cells)));
            tick();
            (csv, json, entry, kept)
        };
        let mut tally = Tally::default();
        in_order(count, work, |(csv, json, entry, kept)| {
            if let (Some(file), Some(line)) = (&mut file, csv) {
                file.append(line.as_bytes())?;
            }
            if let (Some(out), Some(line)) = (&mut self.json, json) {
                out.write_all(line.as_bytes())?;
            }
            tally.add(entry, &label);
            keep(kept);
            Ok::<(), StreamError>(())
        })?;
        if let (Some(file), Some(folder)) = (file, self.folder) {
            // From here on an earlier study's summary would describe other rows.
            folder.remove(SUMMARY)?;
            file.finish(TABLE)?;
        }
        Ok(tally)
    }
}
