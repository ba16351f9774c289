//! Everything that `shearlag find` shows and writes.

use std::path::Path;

use maud::{Markup, html};
use serde_json::{Value, json};

use super::chart::{Axis, Chart, Colour, Dash, Marker, Style};
use super::names::REPORT;
use super::parts::Parts;
use super::presented::{Asked, Presented};
use super::run::input_groups;
use super::screen::Screen;
use super::sweep::Scattered;
use super::table::{Table, row};
use super::text::{sentence, title};
use super::units::{Unit, quantity};
use super::{PROGRAM, Tone, page};
use crate::case::find::Target;
use crate::case::wording::counted;
use crate::study::find::Trial;
use crate::study::sweep::Plan;
use crate::study::{Found, Status};

const SUMMARY: &str = "find.json";
const TABLE: &str = "find.csv";
const PLOT: &str = "find.svg";
pub(crate) const FILES: [&str; 4] = [TABLE, PLOT, REPORT, SUMMARY];
const INDENT: usize = 13;

impl Found {
    fn source(&self) -> &Path {
        (self.members.study.source.as_deref()).unwrap_or(Path::new("case"))
    }

    fn title(&self) -> String {
        title(&self.members.study.case, self.source())
    }

    /// The samples or the specimens; none for a case that stands for one member.
    fn scattered(&self) -> Option<Scattered<'_>> {
        let (study, scatter) = (&self.members.study, self.members.scatter()?);
        (!study.is_single()).then_some(Scattered { study, scatter })
    }

    fn capacity_name(&self) -> &'static str {
        self.scattered()
            .map_or("capacity", |_| "characteristic capacity")
    }

    fn show(&self, value: f64) -> String {
        Unit::fitting(self.sought.number.unit(), value).show(value, 4)
    }

    /// The value that the capacity is given at: to four digits, and on the side that reaches the target.
    fn shown_value(&self) -> String {
        let step = 10_f64.powf(self.at.abs().log10().floor() - 3.0).min(1.0);
        let steps = match self.limit.is_some_and(|limit| limit.is_greatest) {
            true => (self.at / step + 1e-9).floor(),
            false => (self.at / step - 1e-9).ceil(),
        };
        self.show(
            Some(steps * step)
                .filter(|it| it.is_finite())
                .unwrap_or(self.at),
        )
    }

    fn span(&self) -> String {
        format!(
            "from {} to {}",
            self.show(self.range[0]),
            self.show(self.range[1])
        )
    }

    fn goal(&self) -> String {
        let event = match self.sought.target {
            Target::Capacity(load) => {
                return format!("a {} of {}", self.capacity_name(), quantity(load, "N"));
            }
            Target::Yield => "yield",
            Target::Rupture => "rupture",
        };
        format!(
            "{event} before the bond fails{}",
            self.scattered().map_or("", |_| " in 95 % of members")
        )
    }

    fn headline(&self) -> String {
        format!(
            "The {} for {}, sought {}",
            self.key,
            self.goal(),
            self.span()
        )
    }

    /// What the first line must name.
    fn doubts(&self) -> Vec<String> {
        let tally = &self.members.findings.tally;
        let edge = self.limit.filter(|limit| !limit.is_sharp).map(|limit| {
            let side = if limit.is_greatest {
                "greater"
            } else {
                "smaller"
            };
            match self.range.contains(&limit.value) {
                true => format!(
                    "that is the end of the range, so a {side} value may do too: see `between`"
                ),
                false => format!("{side} values give no result to judge by"),
            }
        });
        let unsound = tally.runs() - tally.count(Status::Complete);
        let others = [
            (self.limit.and_then(|limit| limit.lost_at))
                .map(|value| format!("{} falls short again", self.show(value))),
            (unsound > 0)
                .then(|| format!("there is no sound result in {}", counted(unsound, "run"))),
            (tally.exceeded > 0).then(|| "a layer passes its strength before that load".to_owned()),
        ];
        let guesses = tally.guesses.kinds.iter().map(|guess| guess.text.clone());
        let warnings = self.warnings().len();
        (edge.into_iter().chain(others.into_iter().flatten()))
            .chain(
                self.scattered()
                    .into_iter()
                    .flat_map(|shown| shown.doubts()),
            )
            .chain(tally.table_guesses.iter().cloned().chain(guesses))
            .chain((warnings > 0).then(|| format!("see {}", counted(warnings, "warning"))))
            .collect()
    }

    /// Why the target is out of reach, with the limit.
    fn shortfall(&self) -> String {
        let start = format!("No {} {} gives {}.", self.key, self.span(), self.goal());
        let Some(most) = self.capacity.map(|load| quantity(load, "N")) else {
            return format!(
                "{start} None gives a {}: see what `shearlag run` says of the case.",
                self.capacity_name()
            );
        };
        let at = self.shown_value();
        match self.is_cut_off() {
            true => format!(
                "{start} The most is {most}, at {at}, where it still grows and the range ends: see `between`."
            ),
            false => format!(
                "{start} The most that can be had is {most}; going beyond {at} adds nothing."
            ),
        }
    }

    fn facts(&self) -> Vec<(&'static str, String)> {
        let (scatter, tally) = (self.members.scatter(), &self.members.findings.tally);
        let mut facts = Vec::new();
        if let (Some(load), Some(scatter)) = (self.capacity, scatter) {
            let mut text = quantity(load, "N");
            if let (Some(_), Some(mean)) = (self.scattered(), scatter.mean) {
                text += &format!(" characteristic and {} mean", quantity(mean, "N"));
            }
            text += &format!(" at {}", self.shown_value());
            text.extend(scatter.failure_modes.first().map(|(mode, share)| {
                format!(
                    ", {}by {}",
                    if *share < 1.0 { "most often " } else { "" },
                    mode.name()
                )
            }));
            facts.push(("Capacity", text));
            let error = |error| {
                format!(
                    "The characteristic value has a standard error of {}",
                    Unit::fitting("N", load).show(error, 2)
                )
            };
            facts.extend(
                scatter
                    .characteristic_error
                    .map(|it| ("Sampling", error(it))),
            );
        }
        facts.extend(self.scattered().map(|shown| ("Meaning", shown.covers())));
        if matches!(
            (&self.members.study.plan, self.sought.target),
            (Plan::Specimens(_), Target::Yield | Target::Rupture)
        ) {
            facts.push(("", "The value found is that fractile, on the safe side, of the values that the specimens' laws need.".to_owned()));
        }
        let checks = match tally.checks_passed.unwrap_or(0) {
            0 => "no independent solution could check the result".to_owned(),
            passed => format!("{} passed", counted(passed, "cross-check")),
        };
        facts.push((
            "Search",
            format!(
                "{} tried; {checks} at {}",
                counted(self.tried.len(), "value"),
                self.shown_value()
            ),
        ));
        facts
    }

    fn chart(&self) -> Chart {
        let x = Axis::new(&self.key, self.sought.number.unit());
        let y = Axis::new(sentence(self.capacity_name()), "N").including(0.0);
        // The scan goes far past the values of interest.
        let is_near =
            |trial: &&Trial| self.at <= 0.0 || self.value.is_some() || trial.value <= 5.0 * self.at;
        let tried = (self.tried.iter().filter(is_near))
            .map(|trial| (trial.value, trial.capacity.unwrap_or(f64::NAN)));
        let chart = Chart::new("The values that were tried", x, y)
            .series(
                "Tried",
                Style::line(Colour::BLUE, Dash::Solid)
                    .width(1.0)
                    .marked(Marker::Disc, 2.0),
                tried,
            )
            .series(
                "Found",
                Style::markers(Colour::RED, Marker::Ring, 5.0),
                self.value.zip(self.capacity),
            );
        match self.sought.target {
            Target::Capacity(load) => chart.level("Target", load),
            _ => chart,
        }
    }

    fn page(&self, parts: &Parts) -> String {
        let (tone, verdict, detail) = self.verdict();
        let body = html! {
            (page::banner(tone, &format!("{verdict}."), &detail))
            (page::warnings(&[self.members.failures(), self.warnings()].concat()))
            (page::section("The search", &page::columns([parts.figure(PLOT), page::facts(&self.facts())])))
            (page::section(&format!("Inputs of a run at {}", self.shown_value()), &html! {
                div.flow { (input_groups(&self.members.study.case, self.source())) }
            }))
        };
        page::page(&self.title(), &self.headline(), &body)
    }
}

impl Presented for Found {
    fn parts(&self) -> Parts<'_> {
        let mut parts = Parts::default();
        parts.table(TABLE, || {
            let rows = (self.tried.iter())
                .map(|it| row![it.value, it.capacity, it.margin.map(|_| it.reaches())]);
            Table::under("value,capacity_N,reached", rows)
        });
        parts.chart(PLOT, "", || self.chart());
        parts.text(REPORT, |parts| self.page(parts));
        parts.summary(SUMMARY, |_| self.summary());
        parts
    }

    fn summary(&self) -> Value {
        json!({
            "format": 1,
            "program": PROGRAM,
            "case": self.members.study.source.as_ref().map(|path| path.to_string_lossy()),
            "title": self.members.study.case.title,
            "status": if self.value.is_some() { "found" } else { "unreachable" },
            "key": self.key,
            "value": self.value,
            "capacity": self.capacity,
            "limit": self.limit.map(|limit| if limit.is_greatest { "greatest" } else { "least" }),
            "between": self.range,
            "scatter": self.scattered().map(|_| self.members.summary()["scatter"].take()),
            "doubts": self.doubts(),
            "failures": self.failures(),
            "warnings": self.warnings(),
        })
    }

    fn terminal(&self, screen: Screen, asked: Option<Asked>) -> Vec<String> {
        let (tone, verdict, detail) = self.verdict();
        let files = asked.map(|asked| match asked.out {
            Some(folder) => format!("{} with the plot", folder.join(REPORT).display()),
            None => "none; --out DIR writes a plot and a report".to_owned(),
        });
        let facts = self
            .facts()
            .into_iter()
            .chain(files.map(|text| ("Files", text)));
        let blocks = [
            [screen.heading(&self.title()), screen.wrap(&self.headline())].concat(),
            screen.fact(tone, verdict, INDENT, &detail),
            (facts.flat_map(|(name, text)| screen.fact(Tone::Neutral, name, INDENT, &text)))
                .collect(),
        ];
        blocks.join(&String::new())
    }

    fn verdict(&self) -> (Tone, &'static str, String) {
        let doubts = self.doubts();
        let Some(limit) = self.limit else {
            return (Tone::Bad, "UNREACHABLE", self.shortfall());
        };
        let side = if limit.is_greatest {
            "at most"
        } else {
            "at least"
        };
        let (key, value, goal) = (&self.key, self.shown_value(), self.goal());
        let answer = match limit.is_sharp {
            true => format!("{key} must be {side} {value} for {goal}."),
            false => format!("{key} = {value} gives {goal}."),
        };
        match (self.members.is_sound(), doubts.is_empty()) {
            (true, true) => (Tone::Good, "Found", answer),
            (true, false) => (
                Tone::Caution,
                "Found",
                format!("{answer} But {}.", doubts.join("; ")),
            ),
            (false, _) => (
                Tone::Bad,
                "IN DOUBT",
                format!("{answer} But {}.", doubts.join("; ")),
            ),
        }
    }

    fn brief(&self) -> (String, Markup) {
        (self.title(), page::facts(&self.facts()))
    }

    fn warnings(&self) -> Vec<String> {
        self.members.warnings()
    }

    fn failures(&self) -> Vec<String> {
        let unreachable = self
            .value
            .is_none()
            .then(|| "the target cannot be reached".to_owned());
        unreachable
            .into_iter()
            .chain(self.members.failures())
            .collect()
    }
}
