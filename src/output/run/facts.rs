//! Named pieces of text, for the terminal and the report alike.

use crate::output::text::with_unit;

/// A name and what there is to say under it.
pub(super) type Fact = (&'static str, String);

/// Longer lists of loads, zones or targets are cut short.
const MOST_ITEMS: usize = 24;

/// An input as it was understood, with its unit.
pub(super) fn size(value: f64, unit: &str) -> String {
    with_unit(value, 6, unit)
}

pub(super) fn list<T>(items: &[T], describe: impl Fn(&T) -> String) -> Vec<String> {
    let more = (items.len() > MOST_ITEMS).then(|| format!("and {} more", items.len() - MOST_ITEMS));
    items
        .iter()
        .take(MOST_ITEMS)
        .map(describe)
        .chain(more)
        .collect()
}
