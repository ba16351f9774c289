//! The results of a `[scatter]` or a series: the distribution of the capacity.

use maud::{Markup, html};
use serde_json::{Map, Value, json};

use super::files::TABLE;
use super::scatter_plots as plots;
use super::view::{INDENT, View, listing};
use crate::case::wording::{counted, listed};
use crate::output::parts::Parts;
use crate::output::screen::Screen;
use crate::output::text::number;
use crate::output::units::{Gauge, Unit, quantity};
use crate::output::{Tone, page};
use crate::study::sweep::{Plan, Scatter, Study};

/// No more specimens than this are listed.
const MOST_LISTED: usize = 30;

pub(in crate::output) struct Shown<'a> {
    pub study: &'a Study,
    pub scatter: &'a Scatter,
}

fn percent(share: f64) -> String {
    format!("{:.1} %", (1000.0 * share).round() / 10.0 + 0.0)
}

impl Shown<'_> {
    fn is_series(&self) -> bool {
        matches!(self.study.plan, Plan::Specimens(_))
    }

    fn noun(&self) -> &'static str {
        if self.is_series() {
            "specimen"
        } else {
            "sample"
        }
    }

    /// What may make the statistics wrong, each in a few words.
    pub fn doubts(&self) -> Vec<String> {
        let Scatter {
            left_out,
            undetermined,
            ..
        } = self.scatter;
        let all = counted(self.study.runs(), self.noun());
        let doubts = [
            (*left_out > 0).then(|| format!("this leaves out {left_out} of the {all} for want of a capacity, and so may be unsafe")),
            (!undetermined.is_empty()).then(|| format!("the capacity depends on {}, which not every test determines", listed(undetermined))),
        ];
        doubts.into_iter().flatten().collect()
    }

    /// What the characteristic value means, and what it leaves out.
    pub fn covers(&self) -> String {
        let covered = match self.is_series() {
            true => {
                "by EN 1990 Annex D (log-normal, variation unknown). It covers the scatter between the specimens' laws and their small number, but no other materials, workmanship or sizes"
            }
            false => "of the samples. It covers only the scatter that the case states",
        };
        format!(
            "The characteristic value is the 5 % fractile {covered}, and no error of the model. It has no safety factor, and is no design value."
        )
    }

    fn facts(&self) -> Vec<(&'static str, String)> {
        let scatter = self.scatter;
        let mut facts = Vec::new();
        if let (Some(least), Some(most)) = (scatter.capacities.first(), scatter.capacities.last()) {
            facts.push((
                "Range",
                format!("{} to {}", quantity(least.1, "N"), quantity(most.1, "N")),
            ));
            let modes = (scatter.failure_modes.iter())
                .map(|(mode, share)| format!("{} {}", mode.name(), percent(*share)));
            facts.push(("Failure", listed(modes)));
        }
        if let Some((error, value)) = scatter.characteristic_error.zip(scatter.characteristic) {
            let shown = Unit::fitting("N", value).show(error, 2);
            facts.push(("Sampling", format!("The characteristic value has a standard error of {shown} ({} %); more `samples` lessen it", number(100.0 * error / value, 2))));
        }
        facts.extend(scatter.characteristic.map(|_| ("Meaning", self.covers())));
        facts
    }

    /// Each key's share of the variance, or each specimen's capacity; and a remark if that is not all.
    fn listing(&self) -> (Vec<Vec<String>>, Option<String>) {
        if !self.is_series() {
            let rows = (self.scatter.sensitivity.iter())
                .map(|(key, share)| vec![key.clone(), percent(*share)]);
            let header = vec!["Input".to_owned(), "Share of the variance".to_owned()];
            return ([header].into_iter().chain(rows).collect(), None);
        }
        let (capacities, runs) = (&self.scatter.capacities, self.study.runs());
        let gauge = Gauge::new("N", capacities.iter().map(|it| it.1));
        let row = |run: usize| {
            let capacity = capacities.iter().find(|it| it.0 == run);
            vec![
                self.label(run),
                capacity.map_or("none".to_owned(), |it| gauge.show(it.1)),
            ]
        };
        let header = vec!["With the law of".to_owned(), "Capacity".to_owned()];
        let remark = (runs > MOST_LISTED)
            .then(|| format!("These are {MOST_LISTED} of the {runs} specimens."));
        (
            [header]
                .into_iter()
                .chain((0..runs.min(MOST_LISTED)).map(row))
                .collect(),
            remark,
        )
    }
}

impl<'a> View<'a> for Shown<'a> {
    fn label(&self, run: usize) -> String {
        match &self.study.plan {
            Plan::Specimens(series) => series.table.name(run),
            _ if self.study.is_single() => "the run".to_owned(),
            _ => format!("sample {}", run + 1),
        }
    }

    fn headline(&self) -> String {
        let runs = counted(self.study.runs(), self.noun());
        match &self.study.plan {
            Plan::Samples(samples) => format!(
                "{runs} of {}, from seed {}",
                counted(samples.values.len(), "input"),
                samples.stated.seed
            ),
            _ => format!("The member with the law of each of {runs}"),
        }
    }

    fn lead(&self) -> Option<(Tone, String)> {
        let Some(mean) = self.scatter.mean.map(|mean| quantity(mean, "N")) else {
            return Some((Tone::Caution, format!("No {} has a capacity.", self.noun())));
        };
        let cov = (self.scatter.cov).map_or(String::new(), |cov| {
            format!(", coefficient of variation {}", percent(cov))
        });
        let (doubts, characteristic) = (self.doubts(), self.scatter.characteristic);
        let mut text = match characteristic {
            Some(load) => format!(
                "Characteristic capacity {}; mean {mean}{cov}.",
                quantity(load, "N")
            ),
            None => format!(
                "Mean capacity {mean}{cov}. There are too few {}s for a characteristic value.",
                self.noun()
            ),
        };
        if !doubts.is_empty() {
            text += &format!(" But {}.", doubts.join("; "));
        }
        Some((
            if doubts.is_empty() && characteristic.is_some() {
                Tone::Good
            } else {
                Tone::Caution
            },
            text,
        ))
    }

    fn json(&self) -> Value {
        let scatter = self.scatter;
        let modes = (scatter.failure_modes.iter())
            .map(|(mode, share)| (mode.name().to_owned(), json!(share)));
        let shares = (scatter.sensitivity.iter()).map(|(key, share)| (key.clone(), json!(share)));
        json!({ "scatter": {
            "count": scatter.count,
            "left_out": scatter.left_out,
            "mean": scatter.mean,
            "cov": scatter.cov,
            "characteristic": scatter.characteristic,
            "characteristic_error": scatter.characteristic_error,
            "failure_modes": modes.collect::<Map<_, _>>(),
            "sensitivity": shares.collect::<Map<_, _>>(),
            "doubts": self.doubts(),
        } })
    }

    fn terminal(&self, screen: Screen) -> Vec<String> {
        let (table, remark) = self.listing();
        let mut lines = if table.len() > 1 {
            screen.table(&table)
        } else {
            Vec::new()
        };
        lines.extend(remark);
        lines.extend((!lines.is_empty()).then(String::new));
        for (name, text) in self.facts() {
            lines.extend(screen.fact(Tone::Neutral, name, INDENT, &text));
        }
        lines
    }

    fn add_parts(&self, parts: &mut Parts<'a>) {
        parts.figures(plots::all(self.study, self.scatter));
    }

    fn sections(&self, gallery: &Markup) -> Markup {
        html! {
            (page::section("Capacity", &html! { (page::facts(&self.facts())) (gallery) }))
            (page::section(if self.is_series() { "Specimens" } else { "What matters most" }, &listing(self.listing(), TABLE)))
        }
    }
}
