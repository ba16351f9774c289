//! Numbers and users' text, made fit to show.

use std::path::Path;

use crate::case::Case;
pub(crate) use crate::case::wording::{counted as count, is_unsafe, plain};
pub(crate) use crate::digits::number;

/// Like [`plain`], but keeps the line breaks.
pub(crate) fn plain_lines(text: &str) -> String {
    text.lines().map(plain).collect::<Vec<_>>().join("\n")
}

/// Remarks on the case at `source`, with the data files that they start with named as the case names
/// them. Reports are passed on, so they must not show the user's folders.
pub(crate) fn without_folder(remarks: &[String], source: &Path) -> Vec<String> {
    let folder = source.with_file_name("").display().to_string();
    let short = |remark: &String| remark.strip_prefix(&folder).unwrap_or(remark).to_owned();
    remarks.iter().map(short).collect()
}

/// Reports are passed on, so they name the case file without the user's folders.
pub(crate) fn file_name(source: &Path) -> String {
    let name = source.file_name().unwrap_or(source.as_os_str());
    name.to_string_lossy().into_owned()
}

/// The user's title, or else the file's name.
pub(crate) fn title(case: &Case, source: &Path) -> String {
    let title = case.title.clone().filter(|title| !title.trim().is_empty());
    title.unwrap_or_else(|| file_name(source))
}

/// Cuts the middle out of a text longer than `most` characters; names often differ only at an end.
pub(crate) fn shorten(text: &str, most: usize) -> String {
    let length = text.chars().count();
    if length <= most {
        return text.to_owned();
    }
    let (head, tail) = (most / 2, most.saturating_sub(1) / 2);
    let head = text.chars().take(head);
    head.chain(['…'])
        .chain(text.chars().skip(length - tail))
        .collect()
}

/// A number with its unit, which may be empty.
pub(crate) fn with_unit(value: f64, digits: usize, unit: &str) -> String {
    let text = format!("{} {unit}", number(value, digits));
    text.trim_end().to_owned()
}

/// Notes on the input in one line of `room` characters: the only one, or else the start of the first.
pub(crate) fn in_one_line(notes: &[String], room: usize) -> Option<String> {
    let (first, hint) = (notes.first()?, " (see --verbose)");
    Some(match notes.len() == 1 && first.chars().count() <= room {
        true => first.clone(),
        false => shorten(first, room.saturating_sub(hint.len() + 3)) + hint,
    })
}

/// A relative error or a tolerance, such as `2.4e-5`.
pub(crate) fn relative(error: f64) -> String {
    if error.is_normal() && error.abs() < 0.1 {
        format!("{error:.1e}").replace(".0e", "e")
    } else {
        number(error, 2)
    }
}

/// The text with a capital first letter.
pub(crate) fn sentence(name: &str) -> String {
    let mut chars = name.chars();
    let first = chars.next().map(|c| c.to_ascii_uppercase());
    first.into_iter().chain(chars).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_their_significant_digits() {
        for (value, text) in [
            (15.137_614, "15.14"),
            (240_000.0, "240000"),
            (9.999_9, "10"),
            (-0.000_123_456, "-0.0001235"),
            (1.5e-9, "1.5e-9"),
            (-0.0, "0"),
            (f64::NAN, "n/a"),
        ] {
            assert_eq!(number(value, 4), text);
        }
        assert_eq!(
            [1e-4, 2.44e-3, 0.5].map(relative),
            ["1e-4", "2.4e-3", "0.5"]
        );
    }

    #[test]
    fn control_characters_are_replaced() {
        assert_eq!(plain("a\x1b[2J\u{9b}\u{202e}\nµ"), "a�[2J�� µ");
        assert_eq!(plain_lines("a\r\nb\x07"), "a\nb�");
    }

    #[test]
    fn long_names_keep_both_ends() {
        assert_eq!(shorten("specimen-µ-12", 7), "spe…-12");
        assert_eq!(shorten("short", 7), "short");
    }
}
