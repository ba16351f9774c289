//! Says what was understood of a file, and what was skipped.

use super::Column;
use super::body::Reader;
use super::heading::words;
use super::layout::Layout;
use super::records::Separator;
use crate::case::units::{Dimension, Unit};
use crate::case::wording::{clipped, counted, quoted};

impl Reader<'_> {
    pub(super) fn describe(&mut self, mut remarks: Vec<String>) {
        let (name, mut columns) = (&self.source.name, Vec::new());
        for (column, found) in self.request.columns.iter().zip(&self.found) {
            let unit = match (&found.unit, column.dimension) {
                (Some((unit, _)), _) if unit == "in" => " in inches".to_owned(),
                (Some((unit, _)), _) => format!(" in {}", clipped(unit, 40)),
                (None, Some(dimension)) => {
                    if let Some((row, unit)) = unit_in_preamble(self.layout, column, dimension) {
                        let (role, unit, key) =
                            (&column.role, quoted(&unit), self.request.key("units"));
                        self.body.warnings.push(format!("{name}: row {row} mentions {unit}, which was not applied to the {role}; set `{key}`"));
                    }
                    if dimension == Dimension::Ratio {
                        String::new()
                    } else {
                        format!(" in {} (no unit is given)", dimension.unit())
                    }
                }
                (None, None) => String::new(),
            };
            columns.push(format!("{} from {}{unit}", column.role, found.label));
        }
        let (first, last) = (self.body.rows[0], self.body.rows[self.body.rows.len() - 1]);
        self.body.notes.push(format!(
            "{name}, rows {first} to {last}: {}",
            columns.join(", ")
        ));

        let separator = self.layout.separator;
        let unusual = separator != Separator::Comma && !self.source.is_sheet();
        remarks.extend(unusual.then(|| format!("separated by {}", separator.name())));
        remarks.extend(
            self.source
                .encoding
                .filter(|encoding| *encoding != "UTF-8")
                .map(|encoding| format!("read as {encoding}")),
        );
        remarks.extend(self.layout.header.is_none().then(|| "no header".to_owned()));
        let above = self.layout.preamble.len();
        remarks.extend(
            (above > 0 && self.request.first_row.is_none())
                .then(|| format!("skipped {} above the data", counted(above, "row"))),
        );
        remarks.extend((self.comments > 0).then(|| {
            format!(
                "skipped {} among the data",
                counted(self.comments, "comment")
            )
        }));
        remarks.extend(self.empty.map(|(count, row)| {
            format!(
                "skipped {} with nothing in these columns, from row {row}",
                counted(count, "row")
            )
        }));
        if !remarks.is_empty() {
            self.body
                .notes
                .push(format!("{name}: {}", remarks.join("; ")));
        }
    }
}

/// A unit other than ours that the preamble mentions for a column that states none, with its row.
fn unit_in_preamble(
    layout: &Layout,
    column: &Column,
    dimension: Dimension,
) -> Option<(usize, String)> {
    let ours = Unit::parse(dimension.unit())?;
    layout.preamble.iter().find_map(|record| {
        let text = &record.text[..record.text.floor_char_boundary(300)];
        let speaks_of_it = |word: &String| {
            word.starts_with("unit") || (word.len() > 1 && column.names.contains(&word.as_str()))
        };
        let foreign = |word: &&str| {
            *word != "in"
                && *word != "bar"
                && Unit::parse(word)
                    .is_some_and(|unit| unit.measures(dimension) && !unit.equals(ours))
        };
        let mut tokens = text
            .split(|c: char| c.is_whitespace() || ",;:=[]()\"".contains(c))
            .filter(|word| !word.is_empty());
        let unit = words(text)
            .iter()
            .any(speaks_of_it)
            .then(|| tokens.find(foreign))??;
        Some((record.row, unit.to_owned()))
    })
}
