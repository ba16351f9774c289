//! The `where` of a table of specimens: a formula that may also compare columns with text.

use crate::case::error::CaseError;
use crate::case::wording::quoted;

/// `name == "text"`, or with `!=`.
#[derive(Debug)]
pub(super) struct Condition {
    pub(super) name: String,
    text: String,
    equal: bool,
    /// The name that stands for its truth in the formula.
    pub(super) stand_in: String,
}

impl Condition {
    /// Letter case does not matter.
    pub(super) fn holds(&self, cell: &str) -> bool {
        (cell.trim().to_lowercase() == self.text) == self.equal
    }
}

/// The condition as a formula of numbers alone, and the comparisons that were taken out of it.
pub(super) fn split(mut rest: &str) -> Result<(String, Vec<Condition>), CaseError> {
    let is_name = |c: char| c.is_alphanumeric() || c == '_' || c == '.';
    let (mut formula, mut comparisons) = (String::new(), Vec::new());
    while let Some(start) = rest.find(['"', '\'']) {
        let (before, mark) = (rest[..start].trim_end(), &rest[start..=start]);
        let (text, after) = (rest[start + 1..].split_once(mark))
            .ok_or_else(|| CaseError::new("a quote is not closed"))?;
        let left = before.strip_suffix("==").or(before.strip_suffix("!="));
        let left = left.unwrap_or_default().trim_end();
        let (earlier, name) = left.split_at(left.trim_end_matches(is_name).len());
        if name.is_empty() {
            let reason = format!("the text {} must follow a name and == or !=", quoted(text));
            return Err(CaseError::new(reason));
        }
        let stand_in = format!("comparison_{}", comparisons.len() + 1);
        formula.extend([earlier, &stand_in]);
        comparisons.push(Condition {
            name: name.to_owned(),
            text: text.trim().to_lowercase(),
            equal: before.ends_with("=="),
            stand_in,
        });
        rest = after;
    }
    formula += rest;
    let spelt = |piece: &str| {
        let word = piece.trim_end_matches(|c| !is_name(c));
        match word {
            "and" => piece.replacen(word, "&&", 1),
            "or" => piece.replacen(word, "||", 1),
            _ => piece.to_owned(),
        }
    };
    let pieces = formula.split_inclusive(|c| !is_name(c));
    Ok((pieces.map(spelt).collect(), comparisons))
}
