//! The plots of a sweep: peak loads, maps over two axes, and overlaid curves.

use std::cell::Cell;

use super::columns;
use super::labels::{self, Map, Ruler, remark, result_axis, thinned};
use super::shown::{STABILITY, Shown, reinforcement_failure, stability};
use crate::model::{FailureMode, Member, Point};
use crate::output::chart::{Cells, Chart, Colour, Dash, GAP, Marker, Style, Xy, below};
use crate::output::parts::Figure;
use crate::output::sweep::rows::EVENTS;
use crate::study::sweep::{Abscissa, Measure, Run};

const PANELS: [&str; 4] = ["curves.svg", "curves-2.svg", "curves-3.svg", "curves-4.svg"];

const CUT: &str = "The last rise is cut short; curves.csv has all of it.";

/// Whether one curve hides another: it has the same points, or is a longer piece of one straight line.
fn hides(one: &[Xy], other: &[Xy]) -> bool {
    let near = |a: f64, b: f64| (a - b).abs() <= 1e-9 * a.abs().max(b.abs());
    let same = |a: &Xy, b: &Xy| near(a.0, b.0) && near(a.1, b.1);
    match (one, other) {
        ([a, b], [c, d]) => {
            same(a, c) && near((b.0 - a.0) * (d.1 - a.1), (d.0 - a.0) * (b.1 - a.1))
        }
        _ => one.len() == other.len() && one.iter().zip(other).all(|(a, b)| same(a, b)),
    }
}

impl Shown<'_> {
    fn capacity(&self, run: usize) -> Option<f64> {
        self.found.kept.get(&run)?.scaled_capacity()
    }

    pub(super) fn peaks(&self) -> Option<Figure> {
        let (sweep, lines, points) = (
            self.sweep,
            &self.found.sample.lines,
            &self.found.sample.points,
        );
        let ruler = Ruler::new(sweep, points);
        let along = *points.axes.first()?;
        let title = format!("Peak load against {}", sweep.axes[along].name);
        let load = result_axis(sweep, "Peak load", Measure::Load).including(0.0);
        let mut chart = Chart::new(title, ruler.axis.clone(), load);
        let (mut highest, mut gaps) = (f64::NAN, false);
        for (index, &start) in lines.offsets.iter().enumerate() {
            let line = ruler.points(start, |run| self.capacity(run));
            highest = line.iter().map(|point| point.1).fold(highest, f64::max);
            gaps |= line.iter().any(|point| point.1.is_nan());
            chart = chart.series(labels::line(sweep, start, lines), ruler.style(index), line);
        }
        // A wild estimate must not flatten the computed lines.
        let cut = Cell::new(false);
        let estimate = |run, column: usize| {
            let kept: &Run = self.found.kept.get(&run)?;
            let load = (kept.scales).apply(Measure::Load, kept.estimate(column)?);
            cut.set(cut.get() || load > 2.0 * highest);
            (load <= 2.0 * highest).then_some(load)
        };
        chart = ruler.overlay(
            chart,
            lines,
            &columns::estimates_of(sweep, Measure::Load),
            estimate,
        );
        let runs = || (lines.offsets.iter()).map(|&start| (start, &ruler));
        let mark = |marker| Style::markers(Colour::BLACK, marker, 4.0);
        for (name, mode, marker) in [
            ("Rupture", FailureMode::Rupture, Marker::Cross),
            ("Failure by yield", FailureMode::Yield, Marker::Diamond),
        ] {
            let capacity = |run| {
                let kept = self.found.kept.get(&run)?;
                (kept.scaled_capacity()).filter(|_| reinforcement_failure(kept) == Some(mode))
            };
            let points = runs().flat_map(|(start, ruler)| ruler.points(start, capacity));
            chart = chart.series(name, mark(marker), points);
        }
        if let Some(lengths) = self.lengths().filter(|l| l.found.axis == along) {
            let marks = runs().filter_map(|(start, _)| lengths.mark(start));
            chart = chart.series(lengths.name(), mark(Marker::Ring), marks);
            let groups = runs().filter_map(|(start, _)| lengths.found.groups.get(&start));
            let marks = groups.flat_map(|group| group.estimated_marks.iter().copied());
            chart = chart.series(
                "Effective length of an estimate",
                mark(Marker::Square),
                marks,
            );
        }
        let gaps = (gaps, "Runs with no peak, or not complete, leave gaps.");
        let cut = (
            cut.get(),
            "Estimates above twice the highest peak are left out.",
        );
        highest.is_finite().then(|| {
            Figure::new(
                "peak.svg",
                chart,
                remark([thinned([lines, points]), gaps, cut]),
            )
        })
    }

    pub(super) fn maps(&self) -> Vec<Figure> {
        let (sweep, Some(lattices)) = (self.sweep, &self.found.sample.map) else {
            return Vec::new();
        };
        let (map, mut figures) = (Map::new(sweep, lattices), Vec::new());
        let remark = |note| remark([thinned(lattices.each_ref()), note]);
        let runs = || map.runs.iter().copied();
        let loads = Vec::from_iter(runs().map(|run| self.capacity(run).unwrap_or(f64::NAN)));
        if loads.iter().any(|load| load.is_finite()) {
            let blank = loads.iter().any(|load| load.is_nan());
            let note = (blank, "Blank cells have no peak, or are not complete.");
            let axis = result_axis(sweep, "Peak load", Measure::Load);
            let cells = |x, y| Cells::continuous(x, y, axis, loads);
            let chart = map.chart("Map of the peak load", cells);
            figures.push(Figure::new("map.svg", chart, remark(note)));
        }
        let kinds: Vec<_> = runs()
            .map(|run| stability(self.found.kept.get(&run)?))
            .collect();
        if kinds.iter().any(Option::is_some) {
            let names = STABILITY.map(crate::output::text::sentence).to_vec();
            let cells = |x, y| Cells::categories(x, y, names, kinds);
            let note = "Snap-through: the load falls, so a load-controlled test jumps. \
                        Snap-back: the displacement falls too, so any test jumps.";
            let chart = map.chart("Map of instability", cells);
            figures.push(Figure::new(
                "map-stability.svg",
                chart,
                remark((true, note)),
            ));
        }
        figures
    }

    /// The scaled load at which a beam's curves are cut: their last rise, towards the bare beam, would dwarf the rest.
    fn ceiling(&self) -> Option<f64> {
        let problem = &self.case.problem;
        let drawn = || {
            self.found
                .kept
                .values()
                .filter(|kept| !kept.curve.is_empty())
        };
        let scaled = |kept: &Run, load| kept.scales.apply(Measure::Load, load);
        let notable = |kept: &Run| {
            let loads = EVENTS
                .iter()
                .filter_map(|&kind| Some(kept.event(kind)?.load));
            scaled(kept, loads.chain(kept.capacity).fold(0.0, f64::max))
        };
        let ceiling = 1.2 * drawn().map(notable).fold(0.0, f64::max);
        let exceeds = |kept: &Run| {
            kept.curve
                .last()
                .is_some_and(|p| scaled(kept, p.load) > ceiling)
        };
        let applies = matches!(problem.member, Member::Beam(_)) && problem.history.is_none();
        (applies && ceiling > 0.0 && drawn().any(exceeds)).then_some(ceiling)
    }

    pub(super) fn curves(&self) -> Vec<Figure> {
        let (sweep, panels, curves) = (
            self.sweep,
            &self.found.sample.panels,
            &self.found.sample.curves,
        );
        let measure = sweep.abscissa.measure();
        let name = match (sweep.abscissa, &self.case.problem.member) {
            (Abscissa::Slip, _) => "Slip",
            (Abscissa::DebondedLength, _) => "Debonded length",
            (Abscissa::Displacement, Member::Beam(_)) => "Deflection",
            (Abscissa::Displacement, _) => "Displacement",
        };
        let ceiling = self.ceiling();
        let scaled = |run: &Run, curve: &[Point]| {
            let x = |point| run.scales.apply(measure, sweep.abscissa.of(point));
            let all = curve
                .iter()
                .map(|p| (x(p), run.scales.apply(Measure::Load, p.load)));
            below(all.collect(), ceiling.unwrap_or(f64::INFINITY))
        };
        let points =
            |run| (self.found.kept.get(&run)).map_or(Vec::new(), |run| scaled(run, &run.curve));
        // A model's curves in one panel, each drawn once however many runs share it.
        let model_points = |model: &String, start: usize| {
            let of_run = |offset: &usize| {
                let run = start + offset;
                let curve = self
                    .found
                    .models
                    .get(&run)?
                    .iter()
                    .find(|curve| curve.model == *model)?;
                Some(scaled(self.found.kept.get(&run)?, &curve.points))
            };
            let mut lines: Vec<Vec<Xy>> = curves.offsets.iter().filter_map(of_run).collect();
            let top = |line: &Vec<Xy>| line.iter().map(|point| point.1).fold(0.0, f64::max);
            lines.sort_by(|a, b| top(b).total_cmp(&top(a)));
            lines.dedup_by(|shorter, longer| hides(longer, shorter));
            lines.join(&GAP)
        };
        // The panels share their axes, so that they can be compared.
        let mut x = result_axis(sweep, name, measure).including(0.0);
        let mut y = result_axis(sweep, "Load", Measure::Load).including(0.0);
        for start in &panels.offsets {
            for point in curves
                .offsets
                .iter()
                .flat_map(|offset| points(start + offset))
            {
                (x, y) = (x.including(point.0), y.including(point.1));
            }
        }
        let panel = |(&start, file): (&usize, &'static str)| {
            let shared = labels::run(sweep, start, &panels.axes);
            let title = match shared.as_str() {
                "" => "Equilibrium paths".to_owned(),
                shared => format!("Equilibrium paths for {shared}"),
            };
            let mut chart = Chart::new(title, x.clone(), y.clone()).heading(shared);
            let dashes = [Dash::Dashed, Dash::Long, Dash::Dotted, Dash::Chain].into_iter();
            for (model, dash) in sweep.models.iter().zip(dashes.cycle()) {
                let style = Style::line(Colour::GREY, dash).width(1.3);
                chart = chart.series(model, style, model_points(model, start));
            }
            for (index, offset) in curves.offsets.iter().enumerate() {
                let label = labels::run(sweep, start + offset, &curves.axes);
                let style = match curves.axes[..] {
                    // Steps along a long range read best from dark to light.
                    [_] if curves.thinned => Style::ordered_line(index, curves.offsets.len()),
                    _ => Style::nth_line(index),
                };
                chart = chart.series(label, style, points(start + offset));
            }
            Figure::new(
                file,
                chart,
                remark([thinned([panels, curves]), (ceiling.is_some(), CUT)]),
            )
        };
        panels.offsets.iter().zip(PANELS).map(panel).collect()
    }
}
