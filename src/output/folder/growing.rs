//! A file that is written row by row, so that a study which is cut short leaves what it has done.

use std::fs::{self, File, TryLockError};
use std::io::{ErrorKind, Write};
use std::path::Path;

use tempfile::TempPath;

use super::drafts::Draft;
use super::guard::{Folder, WriteError};

/// A file that grows under a name that marks it as partial, and gets its own name when it is whole.
#[derive(Debug)]
pub(crate) struct Growing<'a> {
    folder: &'a Folder,
    name: &'a Path,
    file: File,
}

impl Folder {
    /// Starts a file afresh under its partial `name`, unless another process is still writing it.
    pub fn grow<'a>(&'a self, name: &'a str) -> Result<Growing<'a>, WriteError> {
        let (folder, name) = (self, Path::new(name));
        let target = self.check(name)?;
        let is_locked = |file: File| matches!(file.try_lock(), Err(TryLockError::WouldBlock));
        if target.is_file() && File::open(&target).is_ok_and(is_locked) {
            return Err(self.refusal(name, "another sweep is writing it"));
        }
        if let Err(error) = fs::remove_file(&target)
            && error.kind() != ErrorKind::NotFound
        {
            return Err(self.error(name, error));
        }
        let file = fs::create_dir_all(&self.root).and_then(|()| File::create_new(&target));
        let file = file.map_err(|error| self.error(name, error))?;
        // Some network drives have no locks, which is no reason to refuse.
        let _ = file.try_lock();
        Ok(Growing { folder, name, file })
    }
}

impl Growing<'_> {
    /// Adds bytes with no buffer between, so that they outlive the process however it ends.
    pub fn append(&mut self, bytes: &[u8]) -> Result<(), WriteError> {
        (self.file.write_all(bytes)).map_err(|error| self.folder.error(self.name, error))
    }

    /// The whole file as a draft of `name`. If it never takes that place, it stays under its partial name.
    pub fn finish(self, name: &str) -> Result<Draft, WriteError> {
        let (folder, partial) = (self.folder, self.name);
        let file = TempPath::try_from_path(folder.root.join(partial));
        let mut file = file.map_err(|error| folder.error(partial, error))?;
        file.disable_cleanup(true);
        let file = Some(file);
        folder.removal(name).map(|draft| Draft { file, ..draft })
    }
}
