//! How well the solver and each model predict the tests, as in section 3.9 of Oller's thesis.

use serde_json::Value;

use crate::closed_form::bond_strength::{Model, SafetyClass, Statistics};
use crate::output::sweep::rows::slug;
use crate::output::text::{count, number};

pub(super) const MEANING: &str = "each ratio is the measured over the predicted load, so one above 1 is safe. \
    CoV is the standard deviation over the mean. The percentiles and demerit points (0 is best) are Collins'.";

const PERCENTILES: [u32; 7] = [1, 5, 25, 50, 75, 95, 99];

#[derive(Debug)]
pub(super) struct Score {
    /// `None` for the solver.
    model: Option<&'static Model>,
    ratios: Vec<f64>,
    /// How many specimens are outside the model's range, and how the first one is.
    flagged: usize,
    flag: Option<String>,
    pub statistics: Option<Statistics>,
}

pub(super) fn ratio(ratio: Option<f64>) -> String {
    match ratio {
        Some(ratio) if (0.01..100.0).contains(&ratio.abs()) => format!("{ratio:.3}"),
        Some(ratio) => number(ratio, 3),
        None => "-".to_owned(),
    }
}

impl Score {
    pub fn new(model: Option<&'static Model>) -> Self {
        Self {
            model,
            ratios: Vec::new(),
            flagged: 0,
            flag: None,
            statistics: None,
        }
    }

    pub fn add(&mut self, ratio: Option<f64>, flag: Option<&String>) {
        self.ratios.extend(ratio);
        self.flagged += usize::from(flag.is_some());
        self.flag = self.flag.take().or_else(|| flag.cloned());
    }

    /// Works out the statistics, once every specimen is added.
    pub fn close(&mut self) {
        self.statistics = Statistics::new(std::mem::take(&mut self.ratios)).ok();
    }

    pub fn title(&self) -> &'static str {
        self.model.map_or("Solver", |model| model.title)
    }

    pub fn is_in_range(&self) -> bool {
        self.flagged == 0
    }

    fn is_restored(&self) -> bool {
        self.model.is_some_and(|model| model.restored.is_some())
    }

    /// The title with the marks that [`cautions`] explains.
    pub fn marked(&self) -> String {
        let restored = if self.is_restored() { "*" } else { "" };
        let outside = if self.is_in_range() { "" } else { "†" };
        format!("{}{restored}{outside}", self.title())
    }

    /// A warning if the statistics miss some of `all` the specimens, or look like a slip of units.
    pub fn doubt(&self, all: usize) -> Vec<String> {
        let Some(statistics) = &self.statistics else {
            return Vec::new();
        };
        let missed = (statistics.count < all).then(|| {
            let missed = count(all - statistics.count, "specimen");
            format!("the statistics leave out {missed} with no measured or no predicted load")
        });
        let units = (!(0.1..10.0).contains(&statistics.median)).then(|| {
            format!(
                "the measured loads are about {} times the predicted ones; a column with no unit is read in N, mm and MPa, \
                 and `units = {{ measured = \"kN\" }}` in [specimens] states another",
                number(statistics.median, 2)
            )
        });
        missed.into_iter().chain(units).collect()
    }

    fn percentile(&self, percent: u32) -> Option<f64> {
        let percentiles = &self.statistics.as_ref()?.percentiles;
        percentiles.iter().find(|p| p.0 == percent).map(|p| p.1)
    }

    /// The cells under [`header`].
    pub fn cells(&self) -> Vec<Value> {
        let statistics = self.statistics.as_ref();
        let mut cells: Vec<Value> = vec![
            self.model.map_or("solver", |model| model.name).into(),
            statistics.map_or(0, |s| s.count).into(),
            statistics.map(|s| s.mean).into(),
            statistics.map(|s| s.median).into(),
            statistics.and_then(|s| s.standard_deviation).into(),
            statistics.and_then(|s| s.coefficient_of_variation).into(),
            statistics.map(|s| s.minimum).into(),
            statistics.map(|s| s.maximum).into(),
            statistics.map(|s| s.demerit_points).into(),
            self.is_restored().into(),
            self.flagged.into(),
        ];
        cells.extend(PERCENTILES.map(|percent| Value::from(self.percentile(percent))));
        let share = |class: usize| Value::from(statistics.map(|s| s.class_percentages[class]));
        cells.extend((0..SafetyClass::ALL.len()).map(share));
        cells
    }
}

pub(super) fn header() -> Vec<String> {
    let first = [
        "model",
        "count",
        "mean",
        "median",
        "standard_deviation",
        "coefficient_of_variation",
        "minimum",
        "maximum",
        "demerit_points",
        "restored",
        "out_of_range",
    ];
    (first.map(str::to_owned).into_iter())
        .chain(PERCENTILES.map(|percent| format!("percentile_{percent}")))
        .chain(SafetyClass::ALL.map(|class| format!("{}_percent", slug(class.name()))))
        .collect()
}

/// A table for people: each predictor that has statistics, with these cells under this header.
fn table<const N: usize>(
    scores: &[Score],
    header: [&str; N],
    cells: impl Fn(&Score, &Statistics) -> [String; N],
) -> Vec<Vec<String>> {
    let row = |name: String, cells: [String; N]| [name].into_iter().chain(cells).collect();
    let rows = (scores.iter()).filter_map(|score| {
        Some(row(
            score.marked(),
            cells(score, score.statistics.as_ref()?),
        ))
    });
    let header = row("Ratios".to_owned(), header.map(str::to_owned));
    [header].into_iter().chain(rows).collect()
}

pub(super) fn summary(scores: &[Score]) -> Vec<Vec<String>> {
    let header = ["Tests", "Mean", "Median", "CoV", "1 %", "99 %", "Demerit"];
    table(scores, header, |score, statistics| {
        let scatter = statistics.coefficient_of_variation;
        [
            statistics.count.to_string(),
            ratio(Some(statistics.mean)),
            ratio(Some(statistics.median)),
            scatter.map_or("-".to_owned(), |cov| format!("{:.1} %", 100.0 * cov)),
            ratio(score.percentile(1)),
            ratio(score.percentile(99)),
            format!("{:.0}", statistics.demerit_points),
        ]
    })
}

pub(super) fn classes(scores: &[Score]) -> Vec<Vec<String>> {
    let header = SafetyClass::ALL.map(|class| format!("{}, {}", class.range(), class.name()));
    table(
        scores,
        header.each_ref().map(String::as_str),
        |_, statistics| (statistics.class_percentages).map(|share| format!("{share:.0} %")),
    )
}

/// What limits the models, and what their marks mean.
pub(super) fn cautions(scores: &[Score]) -> Vec<String> {
    let any = (scores.len() > 1).then(|| "none is a code-compliant design value".to_owned());
    let restored = (scores.iter().any(Score::is_restored))
        .then(|| "* restored from a damaged or secondary source".to_owned());
    let outside = scores.iter().filter_map(|score| {
        let specimens = count(score.flagged, "specimen");
        let flag = score.flag.as_ref()?;
        Some(format!(
            "† {}, out of range for {specimens}: {flag}",
            score.title()
        ))
    });
    any.into_iter().chain(restored).chain(outside).collect()
}
