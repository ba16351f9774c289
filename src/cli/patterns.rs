//! Patterns such as `cases/*.toml`, which cmd and PowerShell pass on as they are typed.

use std::path::{Path, PathBuf};

use glob::{MatchOptions, glob_with};

use super::Refusal;

/// The paths, with each pattern replaced by its files in order of name.
pub(super) fn expanded(paths: &[PathBuf]) -> Result<Vec<PathBuf>, Refusal> {
    let groups: Result<Vec<_>, _> = paths.iter().map(|path| files(path)).collect();
    Ok(groups?.concat())
}

fn files(path: &Path) -> Result<Vec<PathBuf>, Refusal> {
    let is_pattern = |text: &&str| text.contains(['*', '?']) && !path.exists();
    let Some(pattern) = path.to_str().filter(is_pattern) else {
        return Ok(vec![path.to_owned()]);
    };
    let options = MatchOptions {
        case_sensitive: !cfg!(windows),
        require_literal_leading_dot: true,
        ..MatchOptions::new()
    };
    // Brackets are common in the names of folders, and mean nothing to cmd.
    let found = glob_with(&pattern.replace('[', "[[]"), options);
    let found = found.map_err(|error| Refusal::new(format!("{pattern}: {}", error.msg)))?;
    let files: Vec<PathBuf> = found.flatten().filter(|path| path.is_file()).collect();
    match files.is_empty() {
        true => Err(Refusal::new(format!("no file matches {pattern}"))),
        false => Ok(files),
    }
}
