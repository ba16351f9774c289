//! CSV and JSON whose numbers read back exactly and whose text stays text.

use serde_json::Value;

use super::text::{is_unsafe, plain};

/// A number as a CSV cell, in the fewest digits that read back exactly; empty if it does not exist.
pub(crate) fn number_cell(value: f64) -> String {
    if value == 0.0 {
        "0".to_owned()
    } else if !value.is_finite() {
        String::new()
    } else if (1e-5..1e16).contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}

/// Users' text as a CSV cell, not yet quoted. An apostrophe goes before whatever a
/// spreadsheet would take for a formula, also after a semicolon, where some locales split the row.
pub(crate) fn text_cell(text: &str) -> String {
    let defuse = |part: &str| {
        let start = part.trim_start_matches(|c: char| c.is_whitespace() || c == '"');
        let formula = start.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
            && !start.parse().is_ok_and(f64::is_finite);
        format!("{}{part}", if formula { "'" } else { "" })
    };
    plain(text)
        .split(';')
        .map(defuse)
        .collect::<Vec<_>>()
        .join(";")
}

/// Indented JSON with a final newline. Characters that could steer a terminal are escaped.
pub(crate) fn json_text(value: &Value) -> String {
    let mut text = String::new();
    for c in format!("{value:#}\n").chars() {
        if c != '\n' && is_unsafe(c) {
            text.push_str(&format!("\\u{:04x}", u32::from(c)));
        } else {
            text.push(c);
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_read_back_exactly() {
        for value in [0.1 + 0.2, -1.0 / 3.0, 5e-324, 1.7e308, 1e-5, 15_137.614_498] {
            let cell = number_cell(value);
            assert_eq!(cell.parse(), Ok(value));
            assert!(cell.len() < 26, "{cell}");
        }
        assert_eq!([f64::NAN, -0.0].map(number_cell), ["", "0"]);
    }

    #[test]
    fn text_never_becomes_a_formula() {
        for (text, cell) in [
            ("=1+1", "'=1+1"),
            ("\t@SUM(A1)", "' @SUM(A1)"),
            ("-2+3", "'-2+3"),
            ("a;+b", "a;'+b"),
            ("-2.5", "-2.5"),
            ("DS_330 - a", "DS_330 - a"),
        ] {
            assert_eq!(text_cell(text), cell);
        }
    }

    #[test]
    fn json_escapes_control_characters_and_loses_nothing() {
        let value = Value::from("a\u{9b}\x1b\x7f\n\u{202e}");
        let text = json_text(&value);
        assert!(text.trim_end().chars().all(|c| c.is_ascii_graphic()));
        assert_eq!(serde_json::from_str::<Value>(&text).unwrap(), value);
    }
}
