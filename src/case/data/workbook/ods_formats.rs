//! The number formats of an OpenDocument workbook, as far as they change what a value means.

use std::collections::HashMap;

/// A format, which may show a value in thousands and with a unit.
#[derive(Debug, Clone, Default)]
pub(super) struct Format {
    /// What the value is divided by, as `number:display-factor` states.
    pub(super) factor: Option<f64>,
    /// The text after the number.
    pub(super) suffix: String,
    /// Conditions such as `value()>=1000`, each with the name of the format that then applies.
    pub(super) cases: Vec<(String, String)>,
}

/// A style of cells.
#[derive(Debug, Clone, Default)]
pub(super) struct Style {
    pub(super) format: Option<String>,
    pub(super) parent: Option<String>,
}

/// Both by their names.
#[derive(Debug, Default)]
pub(super) struct Formats {
    pub(super) formats: HashMap<String, Format>,
    pub(super) styles: HashMap<String, Style>,
}

impl Formats {
    /// The format in which a cell of this style shows a value.
    pub(super) fn of(&self, style: &str, value: f64) -> Option<&Format> {
        let parent = |style: &&Style| self.styles.get(style.parent.as_ref()?);
        // A damaged file may have a style among its own parents.
        let mut line = std::iter::successors(self.styles.get(style), parent).take(32);
        let format = (self.formats).get(line.find_map(|style| style.format.as_ref())?)?;
        match format.cases.iter().find(|case| holds(&case.0, value)) {
            Some((_, name)) => self.formats.get(name),
            None => Some(format),
        }
    }
}

fn holds(condition: &str, value: f64) -> bool {
    let condition = condition.trim_start_matches("value()").trim_start();
    let limit = condition.trim_start_matches(['<', '>', '=', '!']);
    let relation = &condition[..condition.len() - limit.len()];
    limit.trim().parse().is_ok_and(|limit: f64| match relation {
        "!=" => value != limit,
        _ if value < limit => relation.contains('<'),
        _ if value > limit => relation.contains('>'),
        _ => relation.contains('='),
    })
}
