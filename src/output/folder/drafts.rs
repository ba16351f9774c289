//! Puts a set of files in place whole, or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::guard::{Folder, WriteError};

/// A file that is written but not yet in its place. Dropping it removes it.
#[derive(Debug)]
pub(crate) struct Draft {
    pub name: PathBuf,
    /// `None` if an earlier file of that name is only to be removed.
    pub(super) file: Option<TempPath>,
}

impl Folder {
    /// Writes a file beside its place. Drafting a whole set before [`Folder::place`] keeps a full
    /// disk from leaving a mix of old and new results.
    pub fn draft(
        &self,
        name: impl AsRef<Path>,
        content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<Draft, WriteError> {
        let target = self.check(name.as_ref())?;
        let parent = target.parent().unwrap_or(&self.root);
        let write = || {
            fs::create_dir_all(parent)?;
            // A file that we create ourselves gets the usual permissions, not tempfile's 0600.
            let mut file = tempfile::Builder::new()
                .prefix(".shearlag-")
                .make_in(parent, |path| File::create_new(path))?;
            let mut out = BufWriter::new(file.as_file_mut());
            content(&mut out)?;
            out.flush()?;
            drop(out);
            io::Result::Ok(file.into_temp_path())
        };
        let name = name.as_ref().to_owned();
        let file = write().map_err(|error| self.error(&name, error))?;
        Ok(Draft {
            name,
            file: Some(file),
        })
    }

    /// A draft that removes a result of an earlier command, if it is there.
    pub fn removal(&self, name: impl AsRef<Path>) -> Result<Draft, WriteError> {
        let name = name.as_ref().to_owned();
        self.check(&name)?;
        Ok(Draft { name, file: None })
    }

    /// Moves drafts to their places, in order: all of them or, if one fails, none.
    ///
    /// Every earlier file is first moved aside, which is the step that fails if a spreadsheet holds
    /// it open. So old and new files never stand side by side, even if the program is killed.
    pub fn place(&self, drafts: Vec<Draft>) -> Result<(), WriteError> {
        let mut moves = Moves::default();
        let mut asides = Vec::new();
        for Draft { name, file } in drafts.iter().rev() {
            let target = self.root.join(name);
            let moved = moves
                .aside(&target, file.as_deref())
                .map(|aside| asides.extend(aside));
            if let Err(error) = moved {
                moves.undo(asides);
                let advice =
                    "close any program that holds it open; the earlier results are unchanged";
                return Err(self.error(name, format!("{error}; {advice}")));
            }
        }
        for Draft { name, file } in &drafts {
            let moved = file
                .as_ref()
                .map(|file| moves.rename(file, &self.root.join(name)));
            if let Some(Err(error)) = moved {
                moves.undo(asides);
                return Err(self.error(name, error));
            }
        }
        Ok(())
    }
}

/// The renames of one [`Folder::place`], each from and to, so that they can be taken back.
#[derive(Default)]
struct Moves(Vec<(PathBuf, PathBuf)>);

impl Moves {
    fn rename(&mut self, from: &Path, to: &Path) -> io::Result<()> {
        fs::rename(from, to)?;
        self.0.push((from.to_owned(), to.to_owned()));
        Ok(())
    }

    /// Moves any file at `target` to a name that is removed when dropped. Its `successor` takes over its permissions.
    fn aside(&mut self, target: &Path, successor: Option<&Path>) -> io::Result<Option<TempPath>> {
        let (Ok(_), Some(parent)) = (target.symlink_metadata(), target.parent()) else {
            return Ok(None);
        };
        if let (Ok(old), Some(new)) = (target.metadata(), successor) {
            // Some drives have no permissions, which is no reason to refuse.
            _ = old
                .is_file()
                .then(|| fs::set_permissions(new, old.permissions()));
        }
        let aside = tempfile::Builder::new()
            .prefix(".shearlag-old-")
            .tempfile_in(parent)?;
        let aside = aside.into_temp_path();
        self.rename(target, &aside).map(|()| Some(aside))
    }

    /// Puts everything back. An old file that cannot go back stays under its other name.
    fn undo(self, asides: Vec<TempPath>) {
        for (from, to) in self.0.iter().rev() {
            _ = fs::rename(to, from);
        }
        asides.into_iter().for_each(|aside| _ = aside.keep());
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn write(folder: &Folder, name: &str, text: &str) -> Result<(), WriteError> {
        folder.place(vec![
            folder.draft(name, |out| out.write_all(text.as_bytes()))?,
        ])
    }

    #[test]
    fn a_failed_write_keeps_the_old_file_and_leaves_no_other() {
        let dir = tempfile::tempdir().unwrap();
        let folder = Folder::claim(dir.path(), ["a.csv"], []).unwrap();
        write(&folder, "a.csv", "old").unwrap();
        let failed = folder.draft("a.csv", |out| {
            out.write_all(b"new")?;
            Err(io::Error::other("the disk is full"))
        });
        assert!(
            failed
                .unwrap_err()
                .message("folder")
                .ends_with("a.csv: the disk is full")
        );
        assert_eq!(fs::read_to_string(dir.path().join("a.csv")).unwrap(), "old");
        assert_eq!(fs::read_dir(dir.path()).unwrap().count(), 1);
    }

    #[test]
    fn a_set_that_cannot_be_placed_leaves_the_old_one_whole() {
        let dir = tempfile::tempdir().unwrap();
        let names = ["a.csv", "b.csv", "c.csv"];
        let folder = Folder::claim(dir.path(), names, []).unwrap();
        (names.iter()).for_each(|name| fs::write(dir.path().join(name), "old").unwrap());
        let draft = |name| folder.draft(name, |out| out.write_all(b"new")).unwrap();
        let drafts = vec![
            folder.removal("a.csv").unwrap(),
            draft("b.csv"),
            draft("new.csv"),
            draft("c.csv"),
        ];
        fs::remove_file(drafts[3].file.as_ref().unwrap()).unwrap();
        assert!(folder.place(drafts).is_err());
        for name in names {
            assert_eq!(fs::read_to_string(dir.path().join(name)).unwrap(), "old");
        }
        assert_eq!(fs::read_dir(dir.path()).unwrap().count(), 3);
    }

    #[test]
    fn names_that_were_not_claimed_are_guarded_too() {
        let dir = tempfile::tempdir().unwrap();
        let input = dir.path().join("law.csv");
        fs::write(&input, "mine").unwrap();
        let folder = Folder::claim(dir.path(), ["a.csv"], [&input]).unwrap();
        assert!(write(&folder, "law.csv", "").is_err());
        assert!(write(&folder, "sub/../a.csv", "").is_err());
        assert_eq!(fs::read_to_string(input).unwrap(), "mine");
    }
}
