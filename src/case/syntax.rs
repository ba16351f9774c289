//! Advice for the TOML mistakes that people make most.

use super::CaseError;
use super::error::Excerpt;
use super::units::{Unit, split_number};
use super::wording::clipped;

/// The parser's error, with its line and, where the cause can be told, the cure.
pub(super) fn explain(error: &toml::de::Error, file: &str, text: &str) -> CaseError {
    let refusal = CaseError::new(format!("not valid TOML: {}", error.message()));
    let Some(span) = error.span() else {
        return refusal.in_file(file);
    };
    let start = text[..text.floor_char_boundary(span.start)]
        .rfind('\n')
        .map_or(0, |end| end + 1);
    let line = text[start..].lines().next().unwrap_or_default();
    let refusal = refusal.showing(Excerpt::new(file, text, span));
    match advice(line) {
        Some(advice) => refusal.help(advice),
        None => refusal,
    }
}

fn advice(line: &str) -> Option<String> {
    let line = line.split('#').next()?;
    if line.contains(|c: char| c.is_whitespace() && !c.is_ascii()) {
        return Some(
            "this line has a non-breaking space: replace it with an ordinary one".to_owned(),
        );
    }
    if line.contains(['“', '”', '„', '‘', '’']) {
        return Some("use straight quotes, \"like these\"".to_owned());
    }
    let value = line.split_once('=')?.1.trim();
    let shown = clipped(value, 60);
    match split_number(value) {
        _ if value.starts_with('"') && value.contains('\\') => {
            Some("write a path with forward slashes, or in 'single quotes'".to_owned())
        }
        Some((_, rest))
            if rest.starts_with(',')
                || rest.starts_with(|c: char| c.is_ascii_digit()) && !rest.starts_with("1/") =>
        {
            Some("write a number with a decimal point and without thousands separators".to_owned())
        }
        Some((_, "")) => {
            Some("a number needs a digit on each side of its point, as in 0.5 or 5.0".to_owned())
        }
        Some((_, unit)) if Unit::parse(unit).is_some() => Some(format!(
            "a quantity with a unit goes in quotes: \"{shown}\""
        )),
        None if value.starts_with(char::is_alphabetic) => {
            Some(format!("a word goes in quotes: \"{shown}\""))
        }
        _ => None,
    }
}
