//! How a sweep's axes, values and scaled results are named for people.

use crate::case::formulas::Formula;
use crate::case::varied::Level;
use crate::output::chart::{Axis, Cells, Chart, Colour, Dash, Marker, Style, Xy};
use crate::output::text::shorten;
use crate::output::units::Unit;
use crate::study::sweep::{Lattice, Measure, Sweep};

/// A run's value along an axis, with its unit.
pub(super) fn value(sweep: &Sweep, run: usize, axis: usize) -> String {
    match sweep.level(run, axis) {
        Level::Number(value) => Unit::fitting(sweep.axes[axis].unit(), value).show(value, 5),
        Level::Text(text) => shorten(&text, 60),
    }
}

/// A run's values along some axes: `Dugdale, joint.length = 100 mm`.
pub(super) fn run(sweep: &Sweep, run: usize, axes: &[usize]) -> String {
    let part = |&axis: &usize| match &sweep.axes[axis] {
        named if named.is_variants() => value(sweep, run, axis),
        other => format!("{} = {}", other.name, value(sweep, run, axis)),
    };
    axes.iter().map(part).collect::<Vec<_>>().join(", ")
}

/// The name in a legend of the one of `lines` that begins at `start`.
pub(super) fn line(sweep: &Sweep, start: usize, lines: &Lattice) -> String {
    match run(sweep, start, &lines.axes) {
        label if label.is_empty() && !sweep.estimates.is_empty() => "Computed".to_owned(),
        label => label,
    }
}

/// A name over a scale: `Load / P_Jou`.
pub(super) fn over(name: &str, scale: &Formula) -> String {
    let text = shorten(scale.text.trim(), 32);
    if text.contains(['+', '-', '*', '/', ' ']) {
        format!("{name} / ({text})")
    } else {
        format!("{name} / {text}")
    }
}

/// The chart's axis for a result, scaled if the sweep says so.
pub(super) fn result_axis(sweep: &Sweep, name: &str, measure: Measure) -> Axis {
    match (sweep.scale(measure), measure) {
        (Some(scale), _) => Axis::new(over(name, scale), ""),
        (None, Measure::Load) => Axis::new(name, "N"),
        (None, _) => Axis::new(name, "mm"),
    }
}

/// Runs along one axis of a sweep, laid along an axis of a chart.
pub(super) struct Ruler {
    pub axis: Axis,
    /// Each run's offset and place, in order of place.
    pub marks: Vec<(usize, f64)>,
    numeric: bool,
    /// Whether dashes are kept for the estimates.
    solid: bool,
}

impl Ruler {
    /// For a lattice along one axis.
    pub fn new(sweep: &Sweep, lattice: &Lattice) -> Self {
        let index = lattice.axes.first().copied().unwrap_or(0);
        let (swept, offsets) = (&sweep.axes[index], lattice.offsets.iter().copied());
        let numeric = swept.is_numeric();
        let place = |(rank, run): (usize, usize)| match sweep.level(run, index) {
            Level::Number(value) if numeric => (run, value),
            _ => (run, rank as f64),
        };
        let mut marks: Vec<(usize, f64)> = offsets.clone().enumerate().map(place).collect();
        marks.sort_by(|a, b| a.1.total_cmp(&b.1));
        let axis = Axis::new(&swept.name, swept.unit());
        let axis = match (numeric, swept.is_log()) {
            (true, true) => axis.log(),
            (true, false) => axis,
            _ => Axis::named(
                &swept.name,
                offsets.map(|run| value(sweep, run, index)).collect(),
            ),
        };
        Self {
            axis,
            marks,
            numeric,
            solid: !sweep.estimates.is_empty(),
        }
    }

    /// The points of the runs from `start`; one without a value leaves a gap.
    pub fn points(&self, start: usize, value: impl Fn(usize) -> Option<f64>) -> Vec<Xy> {
        let point = |&(offset, x): &(usize, f64)| (x, value(start + offset).unwrap_or(f64::NAN));
        self.marks.iter().map(point).collect()
    }

    /// How one of several lines is drawn. Names are not joined, and few points are marked.
    pub fn style(&self, index: usize) -> Style {
        match (self.numeric, self.marks.len()) {
            (false, _) => Style::nth_markers(index),
            (true, ..=12) => Style::nth_markers(index).dashed(Dash::Solid),
            (true, _) if self.solid => Style::nth_line(index).dashed(Dash::Solid),
            (true, ..=60) => Style::nth_line(index).marked(Marker::Disc, 1.2),
            (true, _) => Style::nth_line(index),
        }
    }

    /// Lays estimates over the lines of a chart, each with a dash of its own. `value` takes a run
    /// and the index of an estimate.
    pub fn overlay(
        &self,
        mut chart: Chart,
        lines: &Lattice,
        estimates: &[(usize, String)],
        value: impl Fn(usize, usize) -> Option<f64>,
    ) -> Chart {
        let dashes = [Dash::Dashed, Dash::Dotted, Dash::Chain, Dash::Long].into_iter();
        for (rank, ((column, name), dash)) in estimates.iter().zip(dashes.cycle()).enumerate() {
            let drawn: Vec<Vec<Xy>> = (lines.offsets.iter())
                .map(|&start| self.points(start, |run| value(run, *column)))
                .collect();
            let style = |index| match self.numeric {
                true => Style::nth_line(index).dashed(dash).width(1.3),
                false => Style::nth_markers(drawn.len() + rank),
            };
            let near =
                |(a, b): (&Xy, &Xy)| a.1.total_cmp(&b.1).is_eq() || (a.1 / b.1 - 1.0).abs() < 1e-9;
            let shared = (drawn.array_windows()).all(|[a, b]| a.iter().zip(b).all(near));
            if shared || !self.numeric {
                let points = drawn[..if shared { 1 } else { drawn.len() }].concat();
                chart = chart.series(name, style(drawn.len() + rank), points);
                continue;
            }
            // The legend shows the dash once, in grey; the lines take the colours of their runs.
            let one = drawn.iter().flatten().find(|point| point.1.is_finite());
            chart = chart.series(
                name,
                Style::line(Colour::GREY, dash).width(1.3),
                one.copied(),
            );
            for (index, line) in drawn.iter().enumerate() {
                chart = chart.series("", style(index), line.iter().copied());
            }
        }
        chart
    }
}

/// Runs over two axes of a sweep, laid out as a map.
pub(super) struct Map {
    /// Row by row.
    pub runs: Vec<usize>,
    rulers: [Ruler; 2],
    /// The values that all of them share.
    fixed: String,
}

impl Map {
    pub fn new(sweep: &Sweep, lattices: &[Lattice; 2]) -> Self {
        let [x, y] = lattices.each_ref().map(|it| Ruler::new(sweep, it));
        let runs = (y.marks.iter()).flat_map(|row| x.marks.iter().map(|column| row.0 + column.0));
        let mut fixed = sweep.varied();
        fixed.retain(|axis| lattices.iter().all(|it| !it.axes.contains(axis)));
        Self {
            runs: runs.collect(),
            rulers: [x, y],
            fixed: run(sweep, 0, &fixed),
        }
    }

    /// `cells` takes the places along the two axes.
    pub fn chart(&self, title: &str, cells: impl FnOnce(Vec<f64>, Vec<f64>) -> Cells) -> Chart {
        let [x, y] = &self.rulers;
        let places = |ruler: &Ruler| ruler.marks.iter().map(|mark| mark.1).collect();
        let chart = Chart::new(title, x.axis.clone(), y.axis.clone());
        chart
            .heading(&self.fixed)
            .cells(cells(places(x), places(y)))
    }
}

/// The sentences that apply.
pub(super) fn remark<const N: usize>(parts: [(bool, &str); N]) -> String {
    let parts: Vec<&str> = parts.iter().filter(|p| p.0).map(|part| part.1).collect();
    parts.join(" ")
}

pub(super) fn thinned(lattices: [&Lattice; 2]) -> (bool, &'static str) {
    let thinned = lattices.iter().any(|lattice| lattice.thinned);
    (thinned, "An evenly spread selection of the runs.")
}
