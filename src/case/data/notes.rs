//! Says what was understood of a file, and what was skipped.

use super::body::{Body, Count, Reader};
use super::columns::Found;
use super::heading::{is_symbol, words};
use super::records::Separator;
use super::request::Column;
use crate::case::Guess;
use crate::case::units::{Dimension, Unit};
use crate::case::wording::{clipped, counted, quoted, rounded};

/// What was read, with its notes and warnings.
pub(super) fn described(reader: Reader) -> Body {
    let (name, rows) = (&reader.source.name, &reader.body.rows);
    let (first, last) = (rows[0], rows[rows.len() - 1]);
    let mut notes = vec![format!(
        "{name}, rows {first} to {last}: {}",
        columns(&reader)
    )];
    let remarks = remarks(&reader);
    notes.extend((!remarks.is_empty()).then(|| format!("{name}: {}", remarks.join("; "))));
    let mut guesses = guesses(&reader);
    for guess in &mut guesses {
        guess.warning = format!("{name}: {}", guess.warning);
    }
    let others = (warnings(&reader).into_iter()).map(|text| format!("{name}: {text}"));
    Body {
        notes,
        warnings: (guesses.iter().map(|it| it.warning.clone()))
            .chain(others)
            .collect(),
        guesses,
        has_unit: (reader.found.iter().map(|found| found.unit.is_some())).collect(),
        dropouts: reader.skipped.dropouts.rows,
        ..reader.body
    }
}

fn columns(reader: &Reader) -> String {
    let all: Vec<_> = reader.request.columns.iter().zip(&reader.found).collect();
    let one = |(column, found): &(&Column, &Found)| match (&found.unit, column.dimension) {
        (Some((unit, _)), _) if unit == "in" => format!("{} in inches", found.label),
        (Some((unit, _)), _) => format!("{} in {}", found.label, clipped(unit, 40)),
        (None, None | Some(Dimension::Ratio)) => found.label.clone(),
        (None, Some(dimension)) => {
            format!("{} in {} (no unit is given)", found.label, dimension.unit())
        }
    };
    let describe = |members: &[(&Column, &Found)]| {
        let Column { role, scale, .. } = members[0].0;
        let mean = if members.len() > 1 {
            "the mean of "
        } else {
            ""
        };
        let labels: Vec<String> = members.iter().map(one).collect();
        let scale = (scale
            .map(|scale| scale.value())
            .filter(|&scale| scale != 1.0))
        .map_or(String::new(), |scale| format!(" times {}", rounded(scale)));
        format!("{role} from {mean}{}{scale}", labels.join(" and "))
    };
    let roles = all.chunk_by(|a, b| a.0.role == b.0.role);
    roles.map(describe).collect::<Vec<_>>().join(", ")
}

fn remarks(reader: &Reader) -> Vec<String> {
    let (source, layout, skipped) = (reader.source, reader.layout, &reader.skipped);
    let mut remarks = reader.remarks.clone();
    let separator = source.transposed.unwrap_or(layout.separator);
    if let Some(encoding) = source.encoding {
        let unusual = separator != Separator::Comma;
        remarks.extend(unusual.then(|| format!("separated by {}", separator.name())));
        remarks.extend((encoding != "UTF-8").then(|| format!("read as {encoding}")));
    }
    let turned = "each quantity runs along a row, so rows and columns are exchanged";
    remarks.extend(source.transposed.map(|_| turned.to_owned()));
    remarks.extend(layout.header.is_none().then(|| "no header".to_owned()));
    let above = match reader.request.first_row {
        Some(_) => 0,
        None => layout.preamble.len(),
    };
    let from = |count: Count, what: &str| format!(" {what}, from row {}", count.first);
    for (count, noun, rest) in [
        (above, "row", " above the data".to_owned()),
        (
            skipped.comments.rows,
            "comment",
            " among the data".to_owned(),
        ),
        (skipped.blocks.len(), "repeated header", String::new()),
        (skipped.subheadings.len(), "subheading", String::new()),
        (
            skipped.empty.rows,
            "row",
            from(skipped.empty, "with nothing in these columns"),
        ),
        (
            skipped.dropouts.rows,
            "dropout",
            from(skipped.dropouts, "(no value, or NaN)"),
        ),
    ] {
        remarks.extend((count > 0).then(|| format!("skipped {}{rest}", counted(count, noun))));
    }
    remarks
}

/// What may be the wrong column, the wrong unit or the wrong rows.
fn guesses(reader: &Reader) -> Vec<Guess> {
    let (request, skipped, body) = (reader.request, &reader.skipped, &reader.body);
    let (units, rows) = (request.key("units"), request.key("rows"));
    let mut guesses = Vec::new();
    for (column, found) in request.columns.iter().zip(&reader.found) {
        let role = &column.role;
        guesses.extend(found.doubt.iter().map(|doubt| {
            let clause = format!("{} may not be the {role}: set {units}", found.label);
            Guess::new(clause, doubt)
        }));
        if let Some((unit, _)) = found.unit.as_ref().filter(|_| found.is_rating) {
            let taken = format!("the {role} is taken to be in {}", quoted(unit));
            let why = "whose name has that after a number, as for the range of a gauge";
            let warning = format!("{taken} in {}, {why}; set `{units}`", found.label);
            guesses.push(Guess::new(format!("{taken}: set {units}"), warning));
        }
        let unapplied = |(row, text): (usize, &str), key: &str, advice: &str| {
            let unit = quoted(other_unit(text, column, found)?);
            Some(Guess::new(
                format!("the {role} may be in {unit}, as row {row} says: set {key}"),
                format!("row {row} mentions {unit}, which was not applied to the {role}; {advice}"),
            ))
        };
        let mut preamble = (reader.layout.preamble.iter()).filter(|_| found.unit.is_none());
        let advice = format!("set `{units}`");
        guesses.extend(preamble.find_map(|it| unapplied((it.row, it.text), &units, &advice)));
        let mut among = skipped.subheadings.iter();
        guesses
            .extend(among.find_map(|&it| unapplied(it, &rows, "give the whole column one unit")));
    }
    guesses.dedup();
    let after = |row: usize| body.rows.partition_point(|&other| other < row);
    let mut breaks = (skipped.subheadings.iter().map(|line| after(line.0)))
        .chain(skipped.blocks.iter().copied());
    if !request.is_of_specimens()
        && let Some(index) = breaks.find(|&index| starts_again(&body.numbers[0], index))
    {
        let (role, row) = (&request.columns[0].role, body.rows[index]);
        guesses.push(Guess::new(
            format!("a second test may start at row {row}: set {rows}"),
            format!("the {role} starts again at row {row}, below a heading, and is read as one test with what came before; choose one test with `{rows}`"),
        ));
    }
    guesses
}

fn warnings(reader: &Reader) -> Vec<String> {
    let (skipped, body) = (&reader.skipped, &reader.body);
    let mut warnings = Vec::new();
    if skipped.dropouts.rows > body.rows.len() {
        let (lost, kept) = (skipped.dropouts.rows, body.rows.len());
        warnings.push(format!("{lost} of {} rows lack a value", lost + kept));
    }
    if skipped.summaries.rows > 0 {
        warnings.push(format!(
            "skipped {} labelled as a total, a mean or the like, from row {}; label it otherwise to have it read",
            counted(skipped.summaries.rows, "row"),
            skipped.summaries.first
        ));
    }
    let mut texts = body.texts.iter().flatten().chain(&body.headings);
    if reader.source.encoding == Some(encoding_rs::WINDOWS_1252.name())
        && let Some(text) = texts.find(|text| is_garbled(text))
    {
        warnings.push(format!(
            "{} was read as Windows-1252, but may be in another code page; save the file as UTF-8",
            quoted(text)
        ));
    }
    if skipped.named_comments.rows > 0 {
        warnings.push(format!(
            "skipped {} from row {} that may be specimens; take the # out of a name, or put a space after the # of a comment",
            counted(skipped.named_comments.rows, "comment"),
            skipped.named_comments.first
        ));
    }
    warnings
}

/// Western words have no three accented letters in a row, but other scripts that are read as Western
/// do. Japanese has plain letters in between, each after one of a few rare signs.
fn is_garbled(text: &str) -> bool {
    text.matches(['‚', 'ƒ', 'ˆ', '‰', '‹', '˜', '›']).count() > 1
        || (text.split(|c: char| c.is_ascii())).any(|run| run.chars().count() > 2)
}

/// Whether the values jump most of the way back to their start at this index.
fn starts_again(values: &[f64], index: usize) -> bool {
    let (Some(before), Some(after)) = (values[..index].last(), values.get(index)) else {
        return false;
    };
    (after - values[0]).abs() < 0.25 * (before - values[0]).abs()
}

/// A unit other than the column's own that a line of words mentions for it.
fn other_unit<'a>(text: &'a str, column: &Column, found: &Found) -> Option<&'a str> {
    let dimension = column.dimension.filter(|_| column.unit.is_none())?;
    let own = (found.unit.as_ref().map(|unit| unit.1)).or(Unit::parse(dimension.unit()))?;
    let text = &text[..text.floor_char_boundary(300)];
    let speaks_of_it = |word: &String| {
        let word = word.strip_suffix('s').unwrap_or(word);
        let is_own = |name: &&str| {
            name.len() > 1 && name.trim_end_matches('s') == word.trim_end_matches('s')
        };
        word.starts_with("unit")
            || column.names.iter().any(is_own)
            || (column.blanks && column.role.split([' ', '.', '_']).any(|name| is_own(&name)))
    };
    let foreign = |word: &&str| {
        !["in", "bar"].contains(word)
            && !is_symbol(word)
            && Unit::parse(word).is_some_and(|unit| unit.measures(dimension) && !unit.equals(own))
    };
    let mut tokens = text
        .split(|c: char| c.is_whitespace() || ",;:=[]()\"".contains(c))
        .filter(|word| !word.is_empty());
    (words(text).iter().any(speaks_of_it)).then(|| tokens.find(foreign))?
}
