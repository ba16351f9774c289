//! A column's heading: its name, its unit, and how well it fits a wanted column.

use super::records::is_padding;
use super::request::Column;
use crate::case::units::{Dimension, Unit, narrow};

/// Units that loggers write, and that no case needs.
const OTHER_UNITS: [&str; 12] = [
    "s", "sec", "ms", "min", "h", "hz", "°c", "°f", "k", "v", "mv", "mm/min",
];
/// Names of quantities. A column that has one is not taken for another just because it is left over.
const QUANTITIES: [&str; 14] = [
    "time",
    "index",
    "step",
    "temperature",
    "load",
    "force",
    "kraft",
    "stress",
    "strain",
    "slip",
    "length",
    "zeit",
    "no",
    "id",
];

/// Words that tell what a column measures, whatever it was chosen for.
#[rustfmt::skip]
const TELLING_WORDS: [(&[&str], Option<Dimension>); 4] = [
    (&["load", "force", "kraft"], Some(Dimension::Force)),
    (&["stress", "tau", "spannung", "modulus"], Some(Dimension::Stress)),
    (&["slip", "displacement", "deflection", "extension", "length", "width", "thickness", "diameter", "position", "lvdt"], Some(Dimension::Length)),
    (&["time", "zeit", "temperature"], None),
];

#[derive(Debug, Clone, Default)]
pub(super) struct Heading {
    /// As written.
    pub(super) text: String,
    /// The lower-case words of its name.
    words: Vec<String>,
    /// What stands in brackets or in a row of units, whether or not it is a unit.
    pub(super) units: Vec<String>,
    /// A part of the name that may be a unit, as in `slip_um`, or a subscript, as in `f_cm`.
    pub(super) guess: Option<String>,
    /// The unit of a heading above it that spans several columns.
    pub(super) group_unit: Option<String>,
    /// Its other names, from a second row of the header.
    aliases: Vec<String>,
}

/// How a heading points to a wanted column, from weak to strong.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    Unit,
    LooseName,
    Name,
}

impl Heading {
    pub(super) fn new(cell: &str) -> Self {
        let cell = &cell[..cell.floor_char_boundary(200)];
        let text = cell
            .split(is_padding)
            .filter(|word| !word.is_empty())
            .collect::<Vec<_>>()
            .join(" ");
        let (name, mut units) = without_brackets(&narrow(&text));
        let symbol = units.iter().find(|unit| is_symbol(unit)).cloned();
        units.retain(|unit| !is_symbol(unit));
        // Beside a unit, other brackets belong to the name: `slip (loaded end) [mm]`.
        let known = |unit: &String| Unit::parse(unit).is_some();
        let (name, mut guess) = if units.iter().any(known) {
            units.retain(known);
            (name.trim(), None)
        } else if is_symbol(name.trim()) {
            (name.trim(), symbol)
        } else {
            let (name, suffix) = without_suffix(name.trim());
            (name, suffix.or(symbol))
        };
        if has_factor(&narrow(&text)) {
            (units, guess) = (vec![text.clone()], None);
        }
        Self {
            words: words(name),
            units,
            guess,
            text,
            ..Self::default()
        }
    }

    /// Its text, and what the header's other rows call it.
    pub(super) fn in_full(&self) -> String {
        let others = self
            .aliases
            .iter()
            .filter(|alias| words(alias) != self.words && !alias.is_empty());
        others.fold(self.text.clone(), |text, alias| format!("{text}, {alias}"))
    }

    /// Whatever it states or suggests as its unit.
    pub(super) fn possible_units(&self) -> impl Iterator<Item = &String> {
        self.units.iter().chain(&self.guess)
    }

    /// Adds the cell below it in a row of units.
    pub(super) fn add_unit(&mut self, cell: &str) {
        // A heading that is merged over both rows stands in the second too.
        if is_no_unit(cell) || (self.is_exactly(cell) && !is_known_unit(cell)) {
            return;
        }
        if is_symbol(bare(cell)) {
            self.guess = Some(bare(cell).to_owned());
        } else {
            self.units.push(bare(cell).to_owned());
        }
    }

    /// Adds the cell below it in a second row of names.
    pub(super) fn add_name(&mut self, cell: &str) {
        let below = Self::new(cell);
        if self.text.is_empty() {
            *self = below;
            return;
        }
        self.units.extend(below.units);
        self.guess = self.guess.take().or(below.guess);
        self.aliases.push(below.text);
    }

    /// Adds the name that stands above `own`, its name in the lower of two rows.
    pub(super) fn add_group(&mut self, group: &str, own: &str) {
        let group = Self::new(group);
        self.group_unit = group.possible_units().find(|u| is_known_unit(u)).cloned();
        let own = Self::new(own).words;
        self.aliases.push([group.words, own].concat().join(" "));
    }

    /// Whether the user's `name` is this heading, with or without its unit.
    pub(super) fn is_named(&self, name: &str) -> bool {
        let wanted = words(name);
        let is_alias = |alias: &String| alias == name || Self::new(alias).words == wanted;
        self.is_exactly(name)
            || (!wanted.is_empty() && (self.words == wanted || self.aliases.iter().any(is_alias)))
    }

    pub(super) fn is_exactly(&self, name: &str) -> bool {
        let letters = |text: &str| text.replace(is_padding, "").to_lowercase();
        letters(&self.text) == letters(name)
    }

    /// Whether one of the names is its name, or a word of it. A symbol must stand first.
    pub(super) fn mentions(&self, names: &[&str]) -> bool {
        names.iter().any(|name| match name.chars().count() {
            1 => {
                self.words.first().is_some_and(|word| word == name)
                    && self.words[1..].iter().all(|word| word.len() <= 3)
            }
            _ => {
                self.words
                    .iter()
                    .any(|word| word == name || word.strip_suffix('s') == Some(name))
                    || self.words.concat() == *name
            }
        })
    }

    pub(super) fn fit(&self, column: &Column) -> Option<Fit> {
        let measures = |unit: &String| {
            Unit::parse(unit)
                .zip(column.dimension)
                .is_some_and(|(unit, d)| unit.measures(d))
        };
        let right_unit = self.possible_units().any(measures);
        let mut stated = self.units.iter().chain(self.plain_guess());
        let wrong_unit = !right_unit && stated.any(|unit| is_unit(unit));
        if self.is_other_than(column) {
            None
        } else if self.mentions(column.names) {
            // It still counts if nothing else fits, so that its unit is refused.
            Some(if wrong_unit { Fit::Unit } else { Fit::Name })
        } else if self.mentions(column.loose_names) && !wrong_unit {
            Some(Fit::LooseName)
        } else {
            (right_unit && !self.names_a_quantity()).then_some(Fit::Unit)
        }
    }

    /// Whether it names a like quantity of something else, as `steel stress` beside a bond stress.
    pub(super) fn is_other_than(&self, column: &Column) -> bool {
        self.mentions(column.other_names) && !self.mentions(column.loose_names)
    }

    pub(super) fn names_a_quantity(&self) -> bool {
        self.mentions(&QUANTITIES)
    }

    /// The guess, unless it could well be a subscript.
    pub(super) fn plain_guess(&self) -> Option<&String> {
        const PLAIN: [&str; 9] = ["mm", "µm", "um", "kn", "mpa", "gpa", "kpa", "psi", "ksi"];
        (self.guess.as_ref()).filter(|guess| PLAIN.contains(&guess.to_lowercase().as_str()))
    }

    /// The guess, if it stands amid the name and after a number, as the range of a gauge would.
    pub(super) fn rating(&self) -> Option<&String> {
        let guess = self.guess.as_ref().filter(|_| self.units.is_empty())?;
        let is_rating = |[number, unit, _]: &[String; 3]| {
            number.starts_with(char::is_numeric) && *unit == guess.to_lowercase()
        };
        self.words.array_windows().any(is_rating).then_some(guess)
    }

    /// What its name says that it holds, if that is plainly not of this dimension.
    pub(super) fn other_quantity(&self, wanted: Dimension) -> Option<&'static str> {
        let named = || TELLING_WORDS.iter().filter(|kind| self.mentions(kind.0));
        let is_told = TELLING_WORDS.iter().any(|kind| kind.1 == Some(wanted));
        let by_unit = || Dimension::of(Unit::parse(self.plain_guess()?)?);
        match by_unit() {
            Some(found) => (found != wanted).then(|| found.name()),
            None if !is_told || named().any(|kind| kind.1 == Some(wanted)) => None,
            None => (named().next()).map(|kind| kind.1.map_or("another quantity", Dimension::name)),
        }
    }
}

/// The lower-case words of a text; digits make words of their own.
pub(super) fn words(text: &str) -> Vec<String> {
    let mut words: Vec<String> = Vec::new();
    let mut last = ' ';
    for c in text.chars() {
        let continues = last.is_alphanumeric() && last.is_numeric() == c.is_numeric();
        match words.last_mut() {
            _ if !c.is_alphanumeric() => {}
            Some(word) if continues => word.extend(c.to_lowercase()),
            _ => words.push(c.to_lowercase().collect()),
        }
        last = c;
    }
    words
}

/// A cell without the brackets around it.
fn bare(cell: &str) -> &str {
    cell.trim_start_matches(['[', '(', '{', '［', '（', '【', '〔'])
        .trim_end_matches([']', ')', '}', '］', '）', '】', '〕'])
        .trim()
}

/// Whether the cell says that its column has no unit.
pub(super) fn is_no_unit(cell: &str) -> bool {
    matches!(bare(cell), "" | "-" | "–")
}

/// Whether a heading scales its unit, as `slip [mm] x 10^-3` does. People mean either way by it.
fn has_factor(text: &str) -> bool {
    let text = format!(
        " {}",
        text.to_lowercase().replace(['(', '[', ']', ')', '_'], " ")
    );
    [
        " x10", " x 10", "×", "*10", "* 10", "/100", " 10^", " 10⁻", " 1e-",
    ]
    .iter()
    .any(|factor| text.contains(factor) && text.contains('1'))
}

/// Whether the text is a usual symbol of this field that also spells a unit or ends in one:
/// a thickness, a tensile strength, a bond length, or a mean strength or modulus.
pub(super) fn is_symbol(text: &str) -> bool {
    text == "Lb" || ["tf", "ft", "f_cm", "e_cm"].contains(&text.to_lowercase().as_str())
}

/// Whether the cell is a unit that we know, with or without brackets.
pub(super) fn is_known_unit(cell: &str) -> bool {
    !is_no_unit(cell) && bare(cell) != "1" && !is_symbol(cell) && Unit::parse(bare(cell)).is_some()
}

/// Whether the cell is a unit of any kind.
pub(super) fn is_unit(cell: &str) -> bool {
    is_known_unit(cell)
        || ["tf", "ft"].contains(&cell)
        || OTHER_UNITS.contains(&bare(cell).to_lowercase().as_str())
}

/// The text outside brackets, and what each pair of them holds.
fn without_brackets(text: &str) -> (String, Vec<String>) {
    let (mut name, mut inner, mut depth) = (String::new(), Vec::<String>::new(), 0);
    for c in text.chars() {
        match (c, depth, inner.last_mut()) {
            ('[' | '(' | '{', 0, _) => {
                depth = 1;
                inner.push(String::new());
                name.push(' ');
            }
            (']' | ')' | '}', 1, _) => depth = 0,
            (_, 1.., Some(content)) => {
                depth += i32::from("[({".contains(c)) - i32::from("])}".contains(c));
                content.push(c);
            }
            _ => name.push(c),
        }
    }
    let content = |text: &String| text.trim().trim_start_matches("in ").to_owned();
    (
        name,
        inner
            .iter()
            .map(content)
            .filter(|text| !text.is_empty())
            .collect(),
    )
}

/// Splits the unit from `slip/mm`, `slip in mm`, `slip_mm`, `slipMm` or `tau_N_per_mm2`.
fn without_suffix(text: &str) -> (&str, Option<String>) {
    const JOINTS: [char; 6] = [' ', '_', '/', ',', '-', '.'];
    let unit = |tail: &str| {
        let tail = tail
            .trim_matches(JOINTS)
            .replace("_per_", "/")
            .replace(" per ", "/");
        let tail = ["in ", "in_", "IN ", "In "]
            .iter()
            .find_map(|word| tail.strip_prefix(word))
            .unwrap_or(&tail);
        let usual = |unit: &String| Unit::parse(unit).and_then(Dimension::of).is_some();
        let is_name = ["strain", "ε", "bar", "1", ""].contains(&tail.to_lowercase().as_str());
        [tail.replace('_', "/"), tail.replace('_', " ")]
            .into_iter()
            .find(usual)
            .filter(|_| !is_name)
    };
    // One letter after an underscore is a subscript, as in `tau_m`, unless the name is a whole word.
    let is_subscript = |at: usize| {
        text[at..].starts_with('_') && text.len() - at == 2 && text[..at].chars().count() < 4
    };
    let mut last = ' ';
    for (at, c) in text.char_indices() {
        let starts_word = JOINTS.contains(&c)
            || (at >= 3 && last.is_lowercase() && c.is_uppercase() && !text[..at].contains(JOINTS));
        if let Some(unit) = (at > 0 && starts_word && !is_subscript(at))
            .then(|| unit(&text[at..]))
            .flatten()
        {
            return (&text[..at], Some(unit));
        }
        last = c;
    }
    // A unit alone, or amid the name, as in `slip_um_mean`.
    let amid = text
        .split([' ', '_'])
        .filter(|word| word.len() > 1 && !word.eq_ignore_ascii_case("in") && !is_symbol(word))
        .find_map(unit);
    (text, amid)
}
