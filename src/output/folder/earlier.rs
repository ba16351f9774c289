//! Finds what earlier commands wrote into a folder.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use super::guard::Folder;
use crate::output::names::{self, MARKS, REPORT};

impl Folder {
    /// The files that came with the summary which now has this name, and that only some results have.
    pub fn earlier_files(&self, summary: &Path) -> Vec<PathBuf> {
        let path = self.root.join(summary);
        // Reading a pipe of that name would never end.
        let text = path.is_file().then(|| fs::read(&path).ok()).flatten();
        let told: Value = serde_json::from_slice(&text.unwrap_or_default()).unwrap_or_default();
        let files = names::optional(&told, entries(&path.with_file_name("")));
        let files = files.into_iter().map(|name| summary.with_file_name(name));
        files
            .filter(|name| self.holds(name) && self.check(name).is_ok())
            .collect()
    }

    /// A warning, if results of an earlier command will stay beside the claimed files.
    pub fn leftovers(&self) -> Option<String> {
        let mut left = Vec::from(MARKS.map(PathBuf::from));
        left.retain(|name| self.holds(name));
        if self.holds(names::COMPARISON) {
            let subfolders = entries(&self.root).map(|name| Path::new(&name).join(""));
            left.extend(subfolders.filter(|name| self.holds(name.join(names::RUN_SUMMARY))));
        }
        left.retain(|name| !self.claimed.contains(name));
        left.sort();
        let shown = Vec::from_iter(left.iter().take(4).map(|name| name.to_string_lossy()));
        (!shown.is_empty() && self.holds(REPORT)).then(|| {
            format!(
                "{} still holds results of an earlier command, such as {}; they are left as they are, and do not belong to this one",
                self.path().display(),
                shown.join(", ")
            )
        })
    }
}

fn entries(folder: &Path) -> impl Iterator<Item = String> + use<> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.map(|entry| entry.file_name().to_string_lossy().into_owned())
}
