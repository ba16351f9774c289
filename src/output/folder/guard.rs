//! Refuses to write outside the folder, or over an input.

use std::collections::{HashMap, HashSet};
use std::path::{Component, Path, PathBuf};
use std::{fs, io};

use crate::study::StudyError;

/// Why a file cannot be written.
#[derive(Debug)]
pub(crate) struct WriteError {
    path: PathBuf,
    reason: String,
    /// Whether another folder would do.
    is_of_folder: bool,
}

impl WriteError {
    /// The message, for users who know the folder by this name.
    pub fn message(&self, folder: &str) -> String {
        let fault = format!("cannot write {}: {}", self.path.display(), self.reason);
        match self.is_of_folder {
            true => format!("{fault}; choose another {folder}"),
            false => fault,
        }
    }
}

impl From<WriteError> for StudyError {
    fn from(error: WriteError) -> Self {
        Self::Output(error.message("folder"))
    }
}

/// Where results go. Nothing is created until the first file is written.
#[derive(Debug)]
pub(crate) struct Folder {
    /// As the user spelt it, for messages.
    given: PathBuf,
    pub(super) root: PathBuf,
    inputs: HashMap<Identity, PathBuf>,
    /// The files and subfolders claimed directly in the folder.
    pub(super) claimed: HashSet<PathBuf>,
}

impl Folder {
    /// Checks that each of `names`, relative to `path`, can be written without harming one of `inputs`.
    pub fn claim<'a>(
        path: &Path,
        names: impl IntoIterator<Item = impl AsRef<Path>>,
        inputs: impl IntoIterator<Item = &'a PathBuf>,
    ) -> Result<Self, WriteError> {
        let root = resolve(path).map_err(|error| WriteError {
            path: path.to_owned(),
            reason: error.to_string(),
            is_of_folder: false,
        })?;
        let known = |input: &PathBuf| Some((identity(input)?, input.clone()));
        let mut folder = Self {
            given: path.to_owned(),
            root,
            inputs: inputs.into_iter().filter_map(known).collect(),
            claimed: HashSet::new(),
        };
        for name in names {
            folder.check(name.as_ref())?;
            folder
                .claimed
                .extend(name.as_ref().iter().next().map(PathBuf::from));
        }
        Ok(folder)
    }

    /// The folder as the user spelt it.
    pub fn path(&self) -> &Path {
        &self.given
    }

    /// Whether there is a file of this name that is no input.
    pub(super) fn holds(&self, name: impl AsRef<Path>) -> bool {
        identity(&self.root.join(name)).is_some_and(|id| !self.inputs.contains_key(&id))
    }

    pub(super) fn error(&self, name: &Path, reason: impl ToString) -> WriteError {
        WriteError {
            path: self.given.join(name),
            reason: reason.to_string(),
            is_of_folder: false,
        }
    }

    pub(super) fn refusal(&self, name: &Path, reason: impl ToString) -> WriteError {
        WriteError {
            is_of_folder: true,
            ..self.error(name, reason)
        }
    }

    /// The place of a file, if it may be written.
    pub(super) fn check(&self, name: &Path) -> Result<PathBuf, WriteError> {
        let target = self.root.join(name);
        let nearest = target.ancestors().skip(1).find(|path| path.exists());
        let reason = if !name.components().all(|c| matches!(c, Component::Normal(_))) {
            "it would lie outside the folder".to_owned()
        } else if let Some(input) = identity(&target).and_then(|id| self.inputs.get(&id)) {
            format!("it would overwrite the input file {}", input.display())
        } else if target.is_dir() {
            "a folder has that name".to_owned()
        } else if let Some(file) = nearest.filter(|path| !path.is_dir()) {
            format!("{} is not a folder", file.display())
        } else {
            return Ok(target);
        };
        Err(self.refusal(name, reason))
    }
}

/// The place that a path will name once its missing folders exist, so that `new/../data` is seen to be `data`.
fn resolve(path: &Path) -> io::Result<PathBuf> {
    let mut resolved = PathBuf::new();
    for part in std::path::absolute(path)?.components() {
        if part == Component::ParentDir {
            resolved.pop();
        } else {
            resolved.push(part);
        }
        if resolved.is_symlink() {
            resolved = resolved.canonicalize()?;
        }
    }
    Ok(resolved)
}

/// What all names of one file have in common.
#[cfg(unix)]
type Identity = (u64, u64);
#[cfg(not(unix))]
type Identity = PathBuf;

#[cfg(unix)]
fn identity(path: &Path) -> Option<Identity> {
    use std::os::unix::fs::MetadataExt;
    fs::metadata(path).ok().map(|file| (file.dev(), file.ino()))
}

#[cfg(not(unix))]
fn identity(path: &Path) -> Option<Identity> {
    path.canonicalize().ok()
}
