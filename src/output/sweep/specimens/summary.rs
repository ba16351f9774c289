//! The summary, the tables and the report's sections of a table of specimens.

use maud::{Markup, html};
use serde_json::{Value, json};

use super::{plots, scores};
use crate::output::parts::Parts;
use crate::output::screen::Screen;
use crate::output::sweep::files::TABLE;
use crate::output::sweep::view::{INDENT, View, listing};
use crate::output::table::Table;
use crate::output::text::count;
use crate::output::units::Gauge;
use crate::output::{Tone, page};
use crate::study::sweep::{Comparison, Specimens, Status, spread};

/// A report lists no more specimens than this, and the terminal fewer.
const MOST_LISTED: usize = 200;
const MOST_SHOWN: usize = 30;

pub(in crate::output::sweep) struct Shown<'a> {
    pub specimens: &'a Specimens,
    pub found: &'a Comparison,
}

impl Shown<'_> {
    /// A table for people under its header, and a remark if it leaves some specimens out.
    fn listing(&self, most: usize) -> (Vec<Vec<String>>, Option<String>) {
        let loads = self
            .found
            .kept
            .iter()
            .flat_map(|k| [k.measured_load, k.capacity]);
        let gauge = Gauge::new("N", loads.flatten());
        let load = |load: Option<f64>| load.map_or("none".to_owned(), |load| gauge.show(load));
        let row = |index: usize| {
            let kept = &self.found.kept[index];
            let predicted = match kept.status {
                Status::Complete => load(kept.capacity),
                Status::Partial => "left out".to_owned(),
                other => other.name().to_uppercase(),
            };
            let name = self.specimens.table.name(kept.index);
            vec![
                name,
                load(kept.measured_load),
                predicted,
                scores::ratio(kept.ratio(0)),
            ]
        };
        let header = ["Specimen", "Measured", "Predicted", "Ratio"];
        let mut table = vec![header.map(str::to_owned).to_vec()];
        table.extend(spread(self.found.kept.len(), most).into_iter().map(row));
        let all = self.specimens.table.len();
        let remark = (all > most).then(|| format!("These are {most} of the {all} specimens."));
        (table, remark)
    }

    fn scored(&self) -> bool {
        self.found
            .scores
            .iter()
            .any(|score| score.statistics.is_some())
    }

    /// What the reader must know about the file and the models.
    fn notes(&self) -> Vec<(&'static str, String)> {
        let mut reasons: Vec<(String, Vec<&str>)> = Vec::new();
        for (model, why) in &self.specimens.left_out {
            let why = why.to_string();
            match reasons.iter_mut().find(|known| known.0 == why) {
                Some(known) => known.1.push(model.title),
                None => reasons.push((why, vec![model.title])),
            }
        }
        let left_out = reasons.iter().map(|(why, models)| match models[..] {
            [model] => format!("{model}: {why}"),
            _ if self.specimens.models.is_empty() && reasons.len() == 1 => {
                format!("every bond-strength model: each {why}")
            }
            _ => format!("{}: each {why}", models.join("; ")),
        });
        let label = |run| self.label(run);
        let group = |name: &'static str, notes: Vec<String>| {
            let first = [name].into_iter().chain(std::iter::repeat(""));
            first.zip(notes)
        };
        group("Models", scores::cautions(&self.found.scores, &label))
            .chain(group(
                "Left out",
                left_out
                    .chain(scores::gaps(&self.found.scores, &label))
                    .collect(),
            ))
            .chain(group("Table", self.specimens.table.data.notes.to_vec()))
            .collect()
    }
}

impl<'a> View<'a> for Shown<'a> {
    fn label(&self, run: usize) -> String {
        self.specimens.table.name(run)
    }

    fn headline(&self) -> String {
        let specimens = count(self.specimens.table.len(), "specimen");
        match self.specimens.models.len() {
            0 => format!("{specimens}, by the solver"),
            models => {
                let models = count(models, "bond-strength model");
                format!("{specimens}, by the solver and {models}")
            }
        }
    }

    fn json(&self) -> Value {
        let left_out = (self.specimens.left_out.iter())
            .map(|(model, why)| json!({ "model": model.name, "reason": why.to_string() }));
        json!({
            "statistics": self.found.scores.iter().map(scores::row).collect::<Vec<_>>(),
            "left_out": left_out.collect::<Vec<_>>(),
            "out_of_range": scores::reasons(&self.found.scores, |score| &score.flags),
            "partly_left_out": scores::reasons(&self.found.scores, |score| &score.left_out),
            "notes": self.specimens.table.data.notes,
        })
    }

    fn terminal(&self, screen: Screen) -> Vec<String> {
        let (table, remark) = self.listing(MOST_SHOWN);
        let mut lines = screen.table(&table);
        lines.extend(remark);
        lines.push(String::new());
        if self.scored() {
            lines.extend(screen.table(&scores::summary(&self.found.scores)));
            lines.push(String::new());
            lines.extend(screen.fact(Tone::Neutral, "Ratio", INDENT, scores::MEANING));
        }
        for (name, note) in self.notes() {
            lines.extend(screen.fact(Tone::Neutral, name, INDENT, &note));
        }
        lines
    }

    fn add_parts(&self, parts: &mut Parts<'a>) {
        let rows = self.found.scores.iter().map(scores::row);
        if self.scored() {
            parts.table("statistics.csv", move || Table::of_objects(rows.clone()));
        }
        parts.figures(plots::test_against_prediction(self.found));
        parts.figures(plots::ratios(self.found));
    }

    fn sections(&self, gallery: &Markup) -> Markup {
        html! {
            @if self.scored() {
                (page::section("Test against prediction", gallery))
                (page::section("Statistics", &html! {
                    p { (crate::output::text::sentence(scores::MEANING)) }
                    (page::listing(&scores::summary(&self.found.scores)))
                    h3 { "Share of the tests in each of Collins' classes" }
                    (page::listing(&scores::classes(&self.found.scores)))
                }))
            }
            (page::section("Notes", &page::facts(&self.notes())))
            (page::section("Specimens", &listing(self.listing(MOST_LISTED), TABLE)))
        }
    }
}
