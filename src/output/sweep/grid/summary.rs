//! The summary, the tables and the report's sections of a sweep.

use maud::{Markup, html};
use serde_json::{Value, json};

use super::labels;
use super::shown::{STABILITY, Shown, reinforcement_failure, stability};
use crate::output::parts::Parts;
use crate::output::screen::Screen;
use crate::output::sweep::files::TABLE;
use crate::output::sweep::rows;
use crate::output::sweep::view::{INDENT, View, listing};
use crate::output::table::Table;
use crate::output::text::{count, number};
use crate::output::units::Gauge;
use crate::output::{Tone, page};
use crate::study::sweep::{Measure, Status, spread};

/// The terminal lists no more runs than this.
const MOST_SHOWN: usize = 16;

impl<'a> Shown<'a> {
    fn curve_table(self) -> Table<'a> {
        let (sweep, has_models) = (self.sweep, !self.sweep.models.is_empty());
        let header: Vec<String> = (sweep.axes.iter().map(|axis| axis.name.clone()))
            .chain(["load_N", "displacement_mm", "slip_mm", "debonded_length_mm"].map(Into::into))
            .chain(has_models.then(|| "model".to_owned()))
            .collect();
        let own = (self.found.kept.iter()).map(|(&run, kept)| (run, None, &kept.curve));
        let models = self.found.models.iter().flat_map(|(&run, curves)| {
            (curves.iter()).map(move |curve| (run, Some(curve.model.as_str()), &curve.points))
        });
        let rows = own.chain(models).flat_map(move |(run, model, curve)| {
            curve.iter().map(move |p| {
                ((0..sweep.axes.len()).map(|axis| rows::level_cell(&sweep.level(run, axis))))
                    .chain([p.load, p.displacement, p.slip, p.debonded_length].map(Value::from))
                    .chain(has_models.then(|| Value::from(model)))
                    .collect()
            })
        });
        Table::new(header, rows)
    }

    /// A table of these runs for people, under its header, and a remark if it leaves some out.
    fn listing(&self, runs: &[usize]) -> (Vec<Vec<String>>, Option<String>) {
        let sweep = self.sweep;
        let load = Gauge::new(
            "N",
            self.found.kept.values().filter_map(|kept| kept.capacity),
        );
        let scale = sweep.scale(Measure::Load);
        let header = (sweep.axes.iter().map(|axis| axis.name.clone()))
            .chain(["Peak load".to_owned()])
            .chain(scale.map(|scale| labels::over("Peak", scale)))
            .chain(self.crack_headings())
            .chain(["Behaviour".to_owned()]);
        let row = |&run: &usize| {
            let kept = self.found.kept.get(&run)?;
            let show = |value: Option<String>| match (value, kept.status) {
                (Some(value), _) => value,
                (None, Status::Complete) => "none".to_owned(),
                (None, _) => "-".to_owned(),
            };
            let has_yielded = kept.sound_path().is_some_and(|path| path.has_yielded);
            let behaviour = match (reinforcement_failure(kept), stability(kept)) {
                (Some(mode), _) => mode.name().to_owned(),
                (None, Some(_)) if kept.cracks.is_some() => kept
                    .failure_mode
                    .map_or("no failure", |_| "pull-out")
                    .to_owned(),
                (None, Some(index)) if has_yielded => format!("{}, after yield", STABILITY[index]),
                (None, Some(index)) => STABILITY[index].to_owned(),
                (None, None) => kept.status.name().to_uppercase(),
            };
            let cells = (0..sweep.axes.len())
                .map(|axis| labels::value(sweep, run, axis))
                .chain([show(kept.capacity.map(|value| load.show(value)))])
                .chain(scale.map(|_| show(kept.scaled_capacity().map(|value| number(value, 4)))))
                .chain(self.crack_cells(kept))
                .chain([behaviour]);
            Some(cells.collect())
        };
        let table = [header.collect()].into_iter();
        let remark = (runs.len() < sweep.runs)
            .then(|| format!("These are {} of the {} runs.", runs.len(), sweep.runs));
        (table.chain(runs.iter().filter_map(row)).collect(), remark)
    }
}

impl<'a> View<'a> for Shown<'a> {
    fn label(&self, run: usize) -> String {
        labels::run(self.sweep, run, &Vec::from_iter(0..self.sweep.axes.len()))
    }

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
            "effective_length": self.lengths().map(|lengths| lengths.json()),
            "notes": self.case.notes,
        })
    }

    fn terminal(&self, screen: Screen) -> Vec<String> {
        let listed = &self.found.sample.listed;
        let shown: Vec<usize> = (spread(listed.len(), MOST_SHOWN).into_iter())
            .map(|index| listed[index])
            .collect();
        let (table, remark) = self.listing(&shown);
        let mut lines = screen.table(&table);
        lines.extend(remark);
        lines.push(String::new());
        if let Some(ranges) = self.reference_ranges() {
            lines.extend(screen.table(&ranges));
            lines.push(String::new());
        }
        if let Some(lengths) = self.lengths() {
            let (table, remark) = lengths.listing(MOST_SHOWN);
            lines.extend(screen.table(&table));
            lines.extend(remark);
            lines.push(String::new());
            lines.extend(screen.fact(Tone::Neutral, "Definition", INDENT, &lengths.explanation()));
        }
        lines
    }

    fn add_parts(&self, parts: &mut Parts<'a>) {
        let shown = *self;
        parts.table("curves.csv", move || shown.curve_table());
        if let Some(lengths) = self.lengths() {
            parts.table("effective-length.csv", move || lengths.table());
        }
        parts.figures(self.reference_figures());
        parts.figures(self.peaks());
        parts.figures(self.crack_figures());
        parts.figures(self.lengths().and_then(|lengths| lengths.figure()));
        parts.figures(self.maps());
        parts.figures(self.curves());
    }

    fn sections(&self, gallery: &Markup) -> Markup {
        let sweep = self.sweep;
        let formulas: Vec<(&str, String)> = (sweep.formulas.iter())
            .map(|formula| (formula.name.as_str(), format!("= {}", formula.text)))
            .collect();
        html! {
            (page::section("Results", gallery))
            @if let Some(ranges) = self.reference_ranges() {
                (page::section("Where your solutions hold", &listing((ranges, None), TABLE)))
            }
            @if let Some(lengths) = self.lengths() {
                (page::section("Effective bond length", &html! {
                    p { (page::text(lengths.explanation())) }
                    (listing(lengths.listing(50), "effective-length.csv"))
                }))
            }
            (page::section("Runs", &listing(self.listing(&self.found.sample.listed), TABLE)))
            @if !formulas.is_empty() { (page::section("Formulas", &page::facts(&formulas))) }
        }
    }
}
