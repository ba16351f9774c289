//! What a sweep shows of the cracks of its ties.

use super::labels::{self, Ruler};
use super::shown::Shown;
use crate::output::chart::{Axis, Chart};
use crate::output::parts::Figure;
use crate::output::units::quantity;
use crate::study::sweep::{Cracks, Run};

/// A heading, a unit, the file of its plot if it has one, and the value.
type Shows = (
    &'static str,
    &'static str,
    Option<&'static str>,
    fn(Cracks) -> Option<f64>,
);

const RESULTS: [Shows; 4] = [
    ("Cracks", "", None, |it| Some(it.count as f64)),
    ("First", "N", None, |it| it.first_load),
    ("Mean spacing", "mm", Some("crack-spacing.svg"), |it| {
        it.mean_spacing
    }),
    ("Widest", "mm", Some("crack-width.svg"), |it| {
        it.largest_width
    }),
];

impl Shown<'_> {
    fn tie_results(&self) -> &'static [Shows] {
        if self.case.tie.is_some() {
            &RESULTS
        } else {
            &[]
        }
    }

    pub(super) fn crack_headings(&self) -> impl Iterator<Item = String> {
        self.tie_results().iter().map(|it| it.0.to_owned())
    }

    pub(super) fn crack_cells(&self, run: &Run) -> impl Iterator<Item = String> {
        self.tie_results().iter().map(|&(_, unit, _, value)| {
            (run.cracks.and_then(value)).map_or("-".to_owned(), |it| quantity(it, unit))
        })
    }

    pub(super) fn crack_figures(&self) -> Vec<Figure> {
        let (sweep, sample) = (self.sweep, &self.found.sample);
        let figure = |&(name, unit, file, value): &Shows| {
            let (file, ruler) = (file?, Ruler::new(sweep, &sample.points));
            let name = name.replace("Widest", "Widest crack at the end");
            let title = format!(
                "{name} against {}",
                sweep.axes[*sample.points.axes.first()?].name
            );
            let mut chart = Chart::new(
                title,
                ruler.axis.clone(),
                Axis::new(name, unit).including(0.0),
            );
            for (index, &start) in sample.lines.offsets.iter().enumerate() {
                let line = ruler.points(start, |run| {
                    self.found.kept.get(&run)?.cracks.and_then(value)
                });
                chart = chart.series(
                    labels::line(sweep, start, &sample.lines),
                    ruler.style(index),
                    line,
                );
            }
            Some(Figure::new(file, chart, ""))
        };
        self.tie_results().iter().filter_map(figure).collect()
    }
}
