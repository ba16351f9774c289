//! The OpenDocument format.
//!
//! Its XML is read directly, since the library for the other formats gives neither its merged
//! cells, nor its per cents, nor the text that a cell shows.

use std::collections::HashSet;

use calamine::Dimensions;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::book::{Book, Cells, Shown, Tab, unreadable, unsaved};
use super::ods_formats::{Format, Formats, Style};
use crate::case::CaseError;
use crate::case::data::grid::plain;
use crate::case::data::number;
use crate::case::data::record::Typed;

pub(super) struct Workbook {
    content: String,
    tabs: Vec<Tab>,
    formats: Formats,
}

fn reader(content: &str) -> Reader<&[u8]> {
    let mut reader = Reader::from_str(content);
    reader.config_mut().expand_empty_elements = true;
    reader
}

fn attribute(element: &BytesStart, name: &str) -> Option<String> {
    let attribute = element.try_get_attribute(name).ok()??;
    let value = attribute.normalized_value(XmlVersion::Implicit1_0);
    Some(value.ok()?.into_owned())
}

fn count(element: &BytesStart, name: &str) -> u32 {
    let count = attribute(element, name).and_then(|text| text.parse().ok());
    count.unwrap_or(1).max(1)
}

/// Opens a workbook from the texts of its parts `content.xml` and `styles.xml`.
pub(super) fn open(content: String, styles: &str) -> Result<Workbook, CaseError> {
    let mut formats = Formats::default();
    read_formats(styles, &mut formats)?;
    read_formats(&content, &mut formats)?;
    let (mut reader, mut tabs) = (reader(&content), Vec::new());
    let (mut style, mut hidden) = (None, HashSet::new());
    loop {
        let element = match reader.read_event().map_err(unreadable)? {
            Event::Start(element) => element,
            Event::Eof => {
                return Ok(Workbook {
                    content,
                    tabs,
                    formats,
                });
            }
            _ => continue,
        };
        let get = |name| attribute(&element, name);
        match element.name().as_ref() {
            "style:style" => style = get("style:name"),
            "style:table-properties" if get("table:display").is_some_and(|v| v == "false") => {
                hidden.extend(style.take());
            }
            "table:table" => {
                tabs.push(Tab {
                    name: get("table:name").unwrap_or_default(),
                    visible: !get("table:style-name").is_some_and(|name| hidden.contains(&name)),
                });
                reader.read_to_end(element.name()).map_err(unreadable)?;
            }
            _ => {}
        }
    }
}

/// Adds the styles and number formats that stand before a part's body.
fn read_formats(part: &str, found: &mut Formats) -> Result<(), CaseError> {
    let (mut reader, mut name) = (reader(part), String::new());
    loop {
        let element = match reader.read_event().map_err(unreadable)? {
            Event::Start(element) if element.name().as_ref() != "office:body" => element,
            Event::Start(_) | Event::Eof => return Ok(()),
            _ => continue,
        };
        let get = |name| attribute(&element, name);
        if let Some(own) = get("style:name") {
            name = own;
        }
        match (element.name().as_ref(), found.formats.get_mut(&name)) {
            ("style:style", _) => {
                let (format, parent) =
                    (get("style:data-style-name"), get("style:parent-style-name"));
                found
                    .styles
                    .insert(std::mem::take(&mut name), Style { format, parent });
            }
            ("number:number-style" | "number:currency-style", _) => {
                found.formats.insert(name.clone(), Format::default());
            }
            ("number:number", Some(format)) => {
                let factor = get("number:display-factor").and_then(|it| it.parse().ok());
                format.factor = factor.filter(|factor: &f64| (1.0..1e15).contains(factor));
                format.suffix.clear();
            }
            ("number:text", Some(format)) => format.suffix += &text(&mut reader, &element)?,
            ("style:map", Some(format)) => {
                (format.cases).extend(get("style:condition").zip(get("style:apply-style-name")));
            }
            _ => {}
        }
    }
}

impl Book for Workbook {
    fn tabs(&self) -> Vec<Tab> {
        self.tabs.clone()
    }

    fn cells(&mut self, tab: &str) -> Result<Cells, CaseError> {
        let (mut reader, mut cells) = (reader(&self.content), Cells::default());
        // The rows that the current element stands for, and the next column.
        let (mut rows, mut column) = (0..0_u32, 0_u32);
        // A cell without a style has that of its row, or else that of the columns that end beyond it.
        let (mut of_row, mut of_columns) = (None, Vec::<(u32, Option<String>)>::new());
        const DEFAULT_STYLE: &str = "table:default-cell-style-name";
        loop {
            let element = match reader.read_event().map_err(unreadable)? {
                Event::Start(element) => element,
                Event::End(element) if element.name().as_ref() == "table:table" => {
                    return Ok(cells);
                }
                Event::Eof => return Err(unreadable("a sheet has no end")),
                _ => continue,
            };
            match element.name().as_ref() {
                "table:table" if attribute(&element, "table:name").unwrap_or_default() != tab => {
                    reader.read_to_end(element.name()).map_err(unreadable)?;
                }
                "table:table-column" => {
                    let first = of_columns.last().map_or(0, |columns| columns.0);
                    let end =
                        first.saturating_add(count(&element, "table:number-columns-repeated"));
                    of_columns.push((end, attribute(&element, DEFAULT_STYLE)));
                }
                "table:table-row" => {
                    of_row = attribute(&element, DEFAULT_STYLE);
                    let repeats = count(&element, "table:number-rows-repeated");
                    (rows, column) = (rows.end..rows.end.saturating_add(repeats), 0);
                }
                name @ ("table:table-cell" | "table:covered-table-cell") => {
                    let repeats = count(&element, "table:number-columns-repeated");
                    let columns = column..column.saturating_add(repeats);
                    column = columns.end;
                    let of_column = of_columns.partition_point(|it| it.0 <= columns.start);
                    let style = (attribute(&element, "table:style-name")
                        .or_else(|| of_row.clone()))
                    .or_else(|| of_columns.get(of_column)?.1.clone());
                    let format = |value| self.formats.of(style.as_ref()?, value);
                    let cell = shown(&element, text(&mut reader, &element)?, format);
                    if name == "table:covered-table-cell" || cell.0.is_empty() {
                        continue;
                    }
                    for row in rows.clone() {
                        (columns.clone()).try_for_each(|at| cells.put((row, at), cell.clone()))?;
                    }
                    let start = (rows.start, columns.start);
                    let last = |first: u32, name| first.saturating_add(count(&element, name) - 1);
                    let end = (
                        last(start.0, "table:number-rows-spanned"),
                        last(start.1, "table:number-columns-spanned"),
                    );
                    cells
                        .merged
                        .extend((end != start).then(|| Dimensions::new(start, end)));
                }
                _ => {}
            }
        }
    }
}

/// The paragraphs of a cell, without the comments and drawings that are attached to it.
fn text(reader: &mut Reader<&[u8]>, cell: &BytesStart) -> Result<String, CaseError> {
    let mut text = String::new();
    loop {
        match reader.read_event().map_err(unreadable)? {
            Event::Text(part) => text += &part.xml10_content(),
            Event::GeneralRef(name) => {
                text += &unescape(&format!("&{};", name.xml10_content())).map_err(unreadable)?;
            }
            Event::Start(element) => match element.name().as_ref() {
                "text:p" | "text:s" | "text:tab" | "text:line-break" => text.push(' '),
                name if name.starts_with("text:") => {}
                _ => _ = reader.read_to_end(element.name()).map_err(unreadable)?,
            },
            Event::End(element) if element.name() == cell.name() => {
                return Ok(text.trim().to_owned());
            }
            Event::Eof => return Err(unreadable("a cell has no end")),
            _ => {}
        }
    }
}

fn shown<'a>(cell: &BytesStart, text: String, format: impl Fn(f64) -> Option<&'a Format>) -> Shown {
    let get = |name| attribute(cell, name);
    let value = get("office:value").and_then(|value| value.parse::<f64>().ok());
    let value = value.filter(|value| value.is_finite());
    let or = |other: Option<String>| match text.as_str() {
        "" => other.unwrap_or_default(),
        _ => text.clone(),
    };
    let is_error = get("calcext:value-type").is_some_and(|kind| kind == "error");
    match (get("office:value-type").as_deref(), value) {
        _ if is_error => (text, Typed::Label),
        (Some("percentage"), Some(value)) => (or(Some(plain(value))), Typed::Percent(value)),
        (Some("float" | "currency"), Some(value)) => formatted(value, text, format(value)),
        (Some("date" | "time" | "boolean"), _) => (or(get("office:date-value")), Typed::Label),
        (Some("string"), _) => (or(get("office:string-value")), Typed::Text),
        _ if text.is_empty() && get("table:formula").is_some() => unsaved(),
        _ => (text, Typed::Text),
    }
}

/// A number with all its digits, in the thousands and the unit that its format states.
fn formatted(value: f64, text: String, format: Option<&Format>) -> Shown {
    let value = value / format.and_then(|format| format.factor).unwrap_or(1.0);
    // A script may save no text, and a narrow column shows only `###`.
    let text = match text.trim_start_matches('#') {
        "" => format!("{} {}", plain(value), format.map_or("", |it| &it.suffix))
            .trim_end()
            .to_owned(),
        _ => text,
    };
    let shown = number::parse(&text);
    let is_other = |shown: number::Number| {
        let is_settled = shown.value != 0.0 && !matches!(shown.mark, number::Mark::Open(_));
        is_settled && value.abs() > 100.0 * shown.value.abs()
    };
    // Where the format is lost, only the text tells what the cell shows.
    if format.is_none() && shown.is_some_and(is_other) {
        return (text, Typed::Text);
    }
    let unit = shown.map_or(0, |shown| shown.unit.len() as u8);
    (text, Typed::Number { value, unit })
}
