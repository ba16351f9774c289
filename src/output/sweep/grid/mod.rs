//! The results of a `[sweep]`.

mod columns;
mod labels;
mod lengths;
mod plots;

use std::collections::HashMap;

use maud::{Markup, html};
use serde_json::{Value, json};

use super::stream::Row;
use super::{
    Channels, Figure, Findings, Finished, INDENT, StreamError, Subject, gallery, listing, rows,
};
use crate::model::{Ending, Point};
use crate::output::Tone;
use crate::output::page;
use crate::output::screen::Screen;
use crate::output::text::{count, number};
use crate::output::units::Gauge;
use crate::study::sweep::{Measure, Run, Sample, Scales, Status, Sweep, spread};
use lengths::Lengths;

/// The terminal lists no more runs than this.
const MOST_SHOWN: usize = 16;

/// What the plots and tables need of a run.
#[derive(Debug)]
struct Kept {
    status: Status,
    capacity: Option<f64>,
    ruptured: bool,
    /// An index into [`STABILITY`].
    stability: Option<usize>,
    scales: Scales,
    estimates: Vec<Option<f64>>,
    curve: Vec<Point>,
    /// The highest load at any event but the end of the path.
    notable_load: f64,
}

const STABILITY: [&str; 3] = ["stable", "snap-through", "snap-back"];

impl Kept {
    fn new(run: &Run, with_curve: bool) -> Self {
        let response = run.outcome.sound();
        Self {
            status: run.outcome.status,
            capacity: run.outcome.capacity(),
            ruptured: response.is_some_and(|response| response.ending == Ending::Ruptured),
            stability: response
                .map(|r| usize::from(r.snap_through).max(2 * usize::from(r.snap_back))),
            notable_load: (rows::EVENTS.iter())
                .filter_map(|&kind| Some(response?.event(kind)?.load))
                .fold(0.0, f64::max),
            scales: run.scales,
            estimates: run.estimates.clone(),
            curve: (response.filter(|_| with_curve))
                .map_or(Vec::new(), |response| response.points.clone()),
        }
    }

    fn scaled_capacity(&self) -> Option<f64> {
        (self.capacity).map(|load| self.scales.apply(Measure::Load, load))
    }
}

struct Grid<'a> {
    sweep: &'a Sweep,
    subject: Subject<'a>,
    sample: Sample,
    kept: HashMap<usize, Kept>,
    lengths: Option<Lengths<'a>>,
}

pub(super) fn run<'a>(
    sweep: &'a Sweep,
    subject: Subject<'a>,
    channels: Channels,
) -> Result<Finished<'a>, StreamError> {
    let (sample, header) = (Sample::new(sweep), columns::header(sweep));
    let row = |index: usize| {
        let run = sweep.run(index);
        let keep = || (index, Kept::new(&run, sample.keeps_curve(index)));
        Row {
            cells: columns::cells(sweep, index, &run),
            kept: sample.keeps(index).then(keep),
            entry: run.outcome.into(),
        }
    };
    let axes: Vec<usize> = (0..sweep.axes.len()).collect();
    let label = |index| labels::run(sweep, index, &axes);
    let mut kept = HashMap::new();
    let mut tally = channels.stream(&header, sweep.runs, row, label, |run| kept.extend(run))?;
    let lengths = Lengths::find(sweep).unwrap_or_else(|remark| {
        tally.remarks.push(remark);
        None
    });
    let findings = Box::new(Grid {
        sweep,
        subject,
        sample,
        kept,
        lengths,
    });
    Ok(Finished {
        subject,
        tally,
        findings,
    })
}

impl Grid<'_> {
    /// A table of these runs for people, under its header, and a remark if it leaves some out.
    fn listing(&self, runs: &[usize]) -> (Vec<Vec<String>>, Option<String>) {
        let sweep = self.sweep;
        let load = Gauge::new("N", self.kept.values().filter_map(|kept| kept.capacity));
        let scale = sweep.scale(Measure::Load);
        let header = (sweep.axes.iter().map(|axis| axis.name.clone()))
            .chain(["Peak load".to_owned()])
            .chain(scale.map(|scale| labels::over("Peak", scale)))
            .chain(["Behaviour".to_owned()]);
        let row = |&run: &usize| {
            let kept = self.kept.get(&run)?;
            let show = |value: Option<String>| match (value, kept.status) {
                (Some(value), _) => value,
                (None, Status::Complete) => "none".to_owned(),
                (None, _) => "-".to_owned(),
            };
            let behaviour = match kept.stability {
                _ if kept.ruptured => "rupture".to_owned(),
                Some(index) => STABILITY[index].to_owned(),
                None => kept.status.name().to_uppercase(),
            };
            let cells = (0..sweep.axes.len())
                .map(|axis| labels::value(sweep, run, axis))
                .chain([show(kept.capacity.map(|value| load.show(value)))])
                .chain(scale.map(|_| show(kept.scaled_capacity().map(|value| number(value, 4)))))
                .chain([behaviour]);
            Some(cells.collect())
        };
        let table = [header.collect()].into_iter();
        let remark = (runs.len() < sweep.runs)
            .then(|| format!("These are {} of the {} runs.", runs.len(), sweep.runs));
        (table.chain(runs.iter().filter_map(row)).collect(), remark)
    }
}

impl Findings for Grid<'_> {
    fn headline(&self) -> String {
        let axes: Vec<String> = (self.sweep.axes.iter())
            .map(|axis| format!("{} ({})", axis.name, count(axis.len(), "value")))
            .collect();
        format!("Sweep over {}", axes.join(" × "))
    }

    fn json(&self) -> Value {
        let keys = self.sweep.axes.iter().map(|axis| {
            let unit = Some(axis.unit()).filter(|unit| !unit.is_empty());
            json!({ "key": axis.name, "count": axis.len(), "unit": unit })
        });
        json!({
            "keys": keys.collect::<Vec<_>>(),
            "effective_length": self.lengths.as_ref().map(Lengths::json),
            "notes": self.subject.case.notes,
        })
    }

    fn terminal(&self, screen: Screen) -> Vec<String> {
        let listed = &self.sample.listed;
        let shown: Vec<usize> = (spread(listed.len(), MOST_SHOWN).into_iter())
            .map(|index| listed[index])
            .collect();
        let (table, remark) = self.listing(&shown);
        let mut lines = screen.table(&table);
        lines.extend(remark);
        lines.push(String::new());
        if let Some(lengths) = &self.lengths {
            let (table, remark) = lengths.listing(MOST_SHOWN);
            lines.extend(screen.table(&table));
            lines.extend(remark);
            lines.push(String::new());
            lines.extend(screen.fact(Tone::Neutral, "Definition", INDENT, &lengths.explanation()));
        }
        lines
    }

    fn figures(&self) -> Vec<Figure> {
        let mut figures = Vec::from_iter(self.peaks());
        figures.extend(self.lengths.as_ref().and_then(Lengths::figure));
        figures.extend(self.maps());
        figures.extend(self.curves());
        figures
    }

    fn tables(&self) -> Vec<(&'static str, Vec<u8>)> {
        let axes = 0..self.sweep.axes.len();
        let header: Vec<String> = (self.sweep.axes.iter().map(|axis| axis.name.clone()))
            .chain(["load_N", "displacement_mm", "slip_mm", "debonded_length_mm"].map(Into::into))
            .collect();
        let mut runs: Vec<(&usize, &Kept)> = self.kept.iter().collect();
        runs.sort_by_key(|run| run.0);
        let rows = runs.into_iter().flat_map(|(&run, kept)| {
            let axes = axes.clone();
            kept.curve.iter().map(move |p| {
                (axes
                    .clone()
                    .map(|axis| rows::level_cell(&self.sweep.level(run, axis))))
                .chain([p.load, p.displacement, p.slip, p.debonded_length].map(Value::from))
                .collect()
            })
        });
        let mut tables = vec![("curves.csv", rows::csv(&header, rows))];
        tables
            .extend((self.lengths.as_ref()).map(|lengths| ("effective-length.csv", lengths.csv())));
        tables
    }

    fn sections(&self, figures: &[Figure]) -> Markup {
        let sweep = self.sweep;
        let formulas: Vec<(&str, String)> = (sweep.formulas.iter())
            .map(|formula| (formula.name.as_str(), format!("= {}", formula.text)))
            .collect();
        html! {
            (page::section("Results", &gallery(figures)))
            @if let Some(lengths) = &self.lengths {
                (page::section("Effective bond length", &html! {
                    p { (page::text(lengths.explanation())) }
                    (listing(lengths.listing(50), "effective-length.csv"))
                }))
            }
            (page::section("Runs", &listing(self.listing(&self.sample.listed), super::TABLE)))
            @if !formulas.is_empty() { (page::section("Formulas", &page::facts(&formulas))) }
        }
    }
}
