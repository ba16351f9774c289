//! Pieces of messages: users' text made safe to print, lists, and suggestions.

pub(crate) use crate::digits::rounded;

/// Whether a character could steer a terminal, reorder the text around it, or break an XML file.
pub(crate) fn is_unsafe(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}

/// Users' text on one line, with its control characters replaced.
pub(crate) fn plain(text: &str) -> String {
    let replace = |c: char| match c {
        '\n' | '\r' | '\t' => ' ',
        c if is_unsafe(c) => char::REPLACEMENT_CHARACTER,
        c => c,
    };
    text.chars().map(replace).collect()
}

/// At most `limit` characters of the text, made plain.
pub(crate) fn clipped(text: &str, limit: usize) -> String {
    match text.char_indices().nth(limit) {
        Some((end, _)) => plain(&text[..end]) + "...",
        None => plain(text),
    }
}

/// A user's text in backticks.
pub(crate) fn quoted(text: &str) -> String {
    format!("`{}`", clipped(text, 60))
}

/// The first few dozen items, separated by commas.
pub(crate) fn listed<T: AsRef<str>>(items: impl IntoIterator<Item = T>) -> String {
    let mut items = items.into_iter();
    let mut shown: Vec<String> = items
        .by_ref()
        .take(30)
        .map(|item| clipped(item.as_ref(), 80))
        .collect();
    shown.extend(items.next().map(|_| "...".to_owned()));
    shown.join(", ")
}

/// The candidate that `word` is most likely a misspelling or a part of.
pub(crate) fn nearest<'a>(
    word: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let simple = |text: &str| clipped(text, 64).to_lowercase().replace(['-', ' '], "_");
    let word = simple(word);
    let mut best = (0.55, None);
    for candidate in candidates {
        let other = simple(candidate);
        let nested =
            word.len().min(other.len()) >= 3 && (other.contains(&word) || word.contains(&other));
        let likeness = strsim::normalized_damerau_levenshtein(&word, &other);
        let score = if nested {
            0.6 + 0.4 * likeness
        } else {
            likeness
        };
        if score > best.0 {
            best = (score, Some(candidate));
        }
    }
    best.1
}

/// What comes before a suggested word, in the messages of cases, units and formulas alike.
const SUGGESTION: &str = "did you mean ";

/// The word that a message suggests last.
pub(super) fn suggested(message: &str) -> Option<&str> {
    let (_, rest) = message.rsplit_once(SUGGESTION)?;
    Some(rest.strip_prefix('`')?.split_once('`')?.0)
}

/// Suggests the nearest of the allowed words, and lists them all.
pub(crate) fn choices<'a>(word: &str, allowed: impl Iterator<Item = &'a str> + Clone) -> String {
    let all = listed(allowed.clone());
    match nearest(word, allowed) {
        Some(near) => format!("{SUGGESTION}{}? Allowed: {all}", quoted(near)),
        None => format!("allowed: {all}"),
    }
}

/// A count with its noun: "1 row", "2 rows".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
