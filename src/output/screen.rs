//! Text laid out for a terminal. Every text passed in is cleared of control characters.

use console::{Style, measure_text_width as width_of};

use super::Tone;
use super::text::plain;

/// Ties a number to its unit while a text is wrapped.
const TIE: char = '\u{a0}';
const UNITS: [&str; 11] = [
    "N", "kN", "MN", "mN", "µN", "mm", "µm", "nm", "MPa", "N/mm", "%",
];

/// What the terminal can show.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Screen {
    /// In characters.
    pub width: usize,
    pub colour: bool,
}

impl Screen {
    /// The same screen, but no wider than this.
    pub fn within(self, width: usize) -> Self {
        Self {
            width: self.width.min(width),
            ..self
        }
    }

    /// A text in bold, coloured by its tone.
    pub fn strong(self, tone: Tone, text: &str) -> String {
        let style = Style::new().bold().force_styling(self.colour);
        let style = match tone {
            Tone::Good => style.green(),
            Tone::Bad => style.red(),
            Tone::Caution => style.yellow(),
            Tone::Neutral => style,
        };
        style.apply_to(plain(text)).to_string()
    }

    /// A text in bold, broken into lines that fit.
    pub fn heading(self, text: &str) -> Vec<String> {
        let lines = self.wrap(text).into_iter();
        lines
            .map(|line| self.strong(Tone::Neutral, &line))
            .collect()
    }

    /// A text broken into lines that fit.
    pub fn wrap(self, text: &str) -> Vec<String> {
        let width = self.width.max(2);
        let mut words: Vec<String> = Vec::new();
        for word in plain(text).split(' ').filter(|word| !word.is_empty()) {
            match words.last_mut() {
                Some(last) if UNITS.contains(&word.trim_end_matches([',', '.', ';', ')'])) => {
                    last.push(TIE);
                    last.push_str(word);
                }
                _ => words.push(word.to_owned()),
            }
        }
        let (mut lines, mut line, mut used) = (Vec::new(), String::new(), 0);
        for word in words {
            if used > 0 && used + 1 + width_of(&word) > width {
                lines.push(std::mem::take(&mut line));
                used = 0;
            }
            for c in (used > 0).then_some(' ').into_iter().chain(word.chars()) {
                let size = width_of(c.encode_utf8(&mut [0; 4]));
                if used + size > width {
                    lines.push(std::mem::take(&mut line));
                    used = 0;
                }
                line.push(if c == TIE { ' ' } else { c });
                used += size;
            }
        }
        lines.push(line);
        lines
    }

    /// A text wrapped beside its name, which takes `indent` characters.
    pub fn fact(self, tone: Tone, name: &str, indent: usize, text: &str) -> Vec<String> {
        let lines = self.within(self.width.saturating_sub(indent)).wrap(text);
        let name = (!name.is_empty()).then(|| self.strong(tone, name));
        beside(name.as_slice(), indent, &lines)
    }

    /// A table whose first row is its header. The first column is aligned left and wraps if need
    /// be; the others are aligned right.
    pub fn table(self, rows: &[impl AsRef<[String]>]) -> Vec<String> {
        let rows: Vec<Vec<String>> = rows
            .iter()
            .map(|row| row.as_ref().iter().map(|c| plain(c)).collect())
            .collect();
        let widest = |column: usize| {
            rows.iter()
                .map(|row| width_of(&row[column]))
                .max()
                .unwrap_or(0)
        };
        let widths: Vec<usize> = (0..rows.first().map_or(0, Vec::len)).map(widest).collect();
        let Some((&first, others)) = widths.split_first() else {
            return Vec::new();
        };
        let taken: usize = others.iter().map(|width| width + 2).sum();
        let first = first.min(self.width.saturating_sub(taken).max(9));
        let mut lines = Vec::new();
        for row in &rows {
            let pad =
                |(cell, width): (&String, &usize)| " ".repeat(width + 2 - width_of(cell)) + cell;
            let cells: String = row[1..].iter().zip(others).map(pad).collect();
            lines.extend(beside(&self.within(first).wrap(&row[0]), first, &[cells]));
        }
        if let Some(header) = lines.first_mut() {
            *header = self.strong(Tone::Neutral, header);
        }
        lines
    }
}

/// Two blocks of lines side by side, the right one starting at column `indent`.
pub(crate) fn beside(left: &[String], indent: usize, right: &[String]) -> Vec<String> {
    let join = |row: usize| {
        let [left, right] = [left, right].map(|block| block.get(row).map_or("", String::as_str));
        let gap = " ".repeat(indent.saturating_sub(width_of(left)));
        format!("{left}{gap}{right}").trim_end().to_owned()
    };
    (0..left.len().max(right.len())).map(join).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const SCREEN: Screen = Screen {
        width: 12,
        colour: false,
    };

    #[test]
    fn wrapping_keeps_units_with_numbers_and_breaks_only_long_words() {
        assert_eq!(
            SCREEN.wrap("a peak 15.1 kN, then"),
            ["a peak", "15.1 kN,", "then"]
        );
        assert_eq!(
            SCREEN.wrap("付着すべり曲線です"),
            ["付着すべり曲", "線です"]
        );
    }

    #[test]
    fn only_our_own_colours_reach_the_terminal() {
        assert_eq!(SCREEN.strong(Tone::Bad, "a\x1b[2J"), "a�[2J");
        let coloured = Screen {
            colour: true,
            ..SCREEN
        }
        .fact(Tone::Bad, "No", 4, "way");
        assert_eq!(coloured, ["\x1b[31m\x1b[1mNo\x1b[0m  way"]);
    }
}
