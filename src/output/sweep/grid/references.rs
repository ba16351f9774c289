//! Where in a sweep a user's own solutions hold, and where they fail.

use super::labels::{self, Map, Ruler, remark, thinned};
use super::shown::Shown;
use crate::analysis::Check;
use crate::output::chart::{Axis, Cells, Chart};
use crate::output::parts::Figure;
use crate::output::sweep::files;
use crate::output::text::{number, sentence, shorten};
use crate::study::sweep::Status;

/// A line of the table names no more ranges than this.
const MOST_RANGES: usize = 3;

impl Shown<'_> {
    /// A reference's comparison in a complete run.
    fn compared(&self, run: usize, reference: usize) -> Option<&Check> {
        let kept = self.found.kept.get(&run)?;
        (kept.references.get(reference)).filter(|_| kept.status == Status::Complete)
    }

    /// For each reference, its gap along the main axis, and its map if there are two axes.
    pub(super) fn reference_figures(&self) -> Vec<Figure> {
        let references = self
            .case
            .references
            .iter()
            .zip(files::references())
            .enumerate();
        let figures = references.flat_map(|(index, (reference, [gaps, map]))| {
            let name = sentence(&reference.name);
            [
                self.validity(index, &name, map),
                self.gaps(index, &name, gaps),
            ]
        });
        figures.flatten().collect()
    }

    fn gaps(&self, reference: usize, name: &str, file: String) -> Option<Figure> {
        let (sweep, sample) = (self.sweep, &self.found.sample);
        let ruler = Ruler::new(sweep, &sample.points);
        let starts = sample.lines.offsets.iter();
        let runs = starts.flat_map(|start| ruler.marks.iter().map(move |mark| start + mark.0));
        let checks: Vec<&Check> = runs
            .filter_map(|run| self.compared(run, reference))
            .collect();
        let allowed = checks
            .iter()
            .find(|check| check.relative_error.is_finite())?
            .tolerance;
        let is_shared = checks.iter().all(|check| check.tolerance == allowed);
        let axis = Axis::new("Gap from the computed result, %", "").including(0.0);
        let mut chart = Chart::new(format!("{name}: its gap"), ruler.axis.clone(), axis);
        for (index, &start) in sample.lines.offsets.iter().enumerate() {
            let gap = |run| Some(100.0 * self.compared(run, reference)?.relative_error);
            let label = labels::run(sweep, start, &sample.lines.axes);
            chart = chart.series(label, ruler.style(index), ruler.points(start, gap));
        }
        if is_shared {
            let label = format!("Tolerance, {} %", number(100.0 * allowed, 3));
            chart = chart.level(label, 100.0 * allowed);
        }
        let remark = remark([thinned([&sample.lines, &sample.points])]);
        Some(Figure::new(file, chart, remark))
    }

    fn validity(&self, reference: usize, name: &str, file: String) -> Option<Figure> {
        let map = Map::new(self.sweep, self.found.sample.map.as_ref()?);
        let kind = |run| {
            let check = self.compared(run, reference)?;
            Some(usize::from(!check.passed) + usize::from(check.relative_error.is_nan()))
        };
        let kinds: Vec<Option<usize>> = map.runs.iter().copied().map(kind).collect();
        let mut names = ["Holds", "Fails", "Cannot be compared"]
            .map(str::to_owned)
            .to_vec();
        names.truncate(2.max(kinds.iter().flatten().max()? + 1));
        let blank = "Blank cells are runs that are not complete.";
        let remark = remark([(kinds.contains(&None), blank)]);
        let cells = |x, y| Cells::categories(x, y, names, kinds);
        let chart = map.chart(&format!("{name}: where it holds"), cells);
        Some(Figure::new(file, chart, remark))
    }

    /// The ranges of the main axis in which each reference holds, as a table under its header.
    pub(super) fn reference_ranges(&self) -> Option<Vec<Vec<String>>> {
        let (sweep, sample) = (self.sweep, &self.found.sample);
        let along = *sample
            .points
            .axes
            .first()
            .filter(|_| !self.case.references.is_empty())?;
        let ruler = Ruler::new(sweep, &sample.points);
        let ranges = |reference: usize, start: usize| {
            let holds = |mark: &(usize, f64)| {
                (self.compared(start + mark.0, reference)).is_some_and(|check| check.passed)
            };
            let value = |mark: &(usize, f64)| labels::value(sweep, start + mark.0, along);
            let is_range = sweep.axes[along].is_numeric();
            let parts = ruler
                .marks
                .chunk_by(|a, b| is_range && holds(a) == holds(b));
            let mut parts: Vec<String> = (parts.filter(|part| holds(&part[0])))
                .map(|part| match part {
                    [first, .., last] => format!("{} to {}", value(first), value(last)),
                    _ => value(&part[0]),
                })
                .collect();
            if parts.len() > MOST_RANGES {
                let more = parts.drain(MOST_RANGES..).count();
                parts.push(format!("{more} more"));
            }
            if parts.is_empty() {
                "none".to_owned()
            } else {
                parts.join(", ")
            }
        };
        let has_lines = !sample.lines.axes.is_empty();
        let row = |name: String, line: String, ranges: String| {
            [Some(name), has_lines.then_some(line), Some(ranges)]
                .into_iter()
                .flatten()
                .collect()
        };
        let holds_for = format!("Holds for {}", sweep.axes[along].name);
        let mut table = vec![row("Reference".to_owned(), "With".to_owned(), holds_for)];
        for (index, reference) in self.case.references.iter().enumerate() {
            for &start in &sample.lines.offsets {
                let line = labels::run(sweep, start, &sample.lines.axes);
                table.push(row(
                    shorten(&reference.name, 32),
                    line,
                    ranges(index, start),
                ));
            }
        }
        Some(table)
    }
}
