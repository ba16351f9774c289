//! A chart in the terminal, drawn with Braille dots: two across and four down to a character.

use super::{Chart, Dash, Xy, thin};

/// The bit of each dot of a Braille character, by row and column.
const DOTS: [[u8; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];

impl Chart {
    /// The chart's lines as `rows` rows of dots with their axes, at most `columns` wide. A line that
    /// is not solid is drawn sparsely; markers, cells and the legend are left out.
    pub fn braille(&self, columns: usize, rows: usize) -> Vec<String> {
        let rows = rows.max(2);
        let y = self.y.scale(rows / 2);
        let margin = y
            .ticks
            .iter()
            .map(|tick| tick.label.len())
            .max()
            .unwrap_or(0);
        let width = columns.saturating_sub(margin + 2).max(2);
        let x = self.x.scale((width / 7).max(3));
        let across = |value| x.place(value).clamp(0.0, 1.0) * (2 * width - 1) as f64;
        let down = |value| (1.0 - y.place(value).clamp(0.0, 1.0)) * (4 * rows - 1) as f64;

        let mut cells = vec![vec![0_u8; width]; rows];
        for series in &self.series {
            let Some(dash) = series.style.dash else {
                continue;
            };
            let spacing = if dash == Dash::Solid { 1.0 } else { 3.0 };
            let dots = series.points.iter().map(|&(x, y)| (across(x), down(y)));
            for run in dots.collect::<Vec<Xy>>().split(|(x, y)| (x + y).is_nan()) {
                let line = thin::line(run);
                for &(x, y) in thin::spaced(&line, spacing).iter().chain(line.last()) {
                    let (x, y) = (x.round() as usize, y.round() as usize);
                    cells[y / 4][x / 2] |= DOTS[y % 4][x % 2];
                }
            }
        }

        let mut lines = vec![y.label.clone()];
        for (row, cells) in cells.iter().enumerate() {
            let tick = y
                .ticks
                .iter()
                .find(|tick| down(tick.value).round() as usize / 4 == row);
            let (label, edge) = tick.map_or(("", '│'), |tick| (&tick.label, '┤'));
            let dots: String = cells.iter().map(|&bits| character(bits)).collect();
            lines.push(format!("{label:>margin$} {edge}{}", dots.trim_end()));
        }
        let mut rule = vec!['─'; width];
        let mut labels = String::new();
        for tick in &x.ticks {
            let column = across(tick.value).round() as usize / 2;
            let start = (margin + 2 + column).saturating_sub(tick.label.len() / 2);
            let start = start.min(columns.saturating_sub(tick.label.len()));
            if start > labels.len() {
                rule[column] = '┬';
                labels = format!("{labels:start$}{}", tick.label);
            }
        }
        lines.push(format!("{:margin$} └{}", "", String::from_iter(rule)));
        lines.push(labels);
        lines.push(format!("{:>1$}", x.label, margin + 2 + width));
        lines
    }
}

fn character(bits: u8) -> char {
    char::from_u32(0x2800 + u32::from(bits))
        .filter(|_| bits != 0)
        .unwrap_or(' ')
}
