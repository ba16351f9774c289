//! The statistics of the solver and of each model, as tables and notes.

use serde_json::{Value, json};

use crate::closed_form::bond_strength::{SafetyClass, Statistics};
use crate::output::sweep::rows::slug;
use crate::output::text::{count, number};
use crate::output::units::quantity;
use crate::study::sweep::{Message, Messages, Score};

pub(super) const MEANING: &str = "each ratio is the measured over the predicted load, so one above 1 is safe. \
    CoV is the standard deviation over the mean. The percentiles and demerit points (0 is best) are Collins'. \
    r is the correlation of the two loads, and RMSE the root of their mean squared difference.";

const PERCENTILES: [u32; 7] = [1, 5, 25, 50, 75, 95, 99];

pub(super) fn ratio(ratio: Option<f64>) -> String {
    match ratio {
        Some(ratio) if (0.01..100.0).contains(&ratio.abs()) => format!("{ratio:.3}"),
        Some(ratio) => number(ratio, 3),
        None => "-".to_owned(),
    }
}

fn title(score: &Score) -> &'static str {
    score.model.map_or("Solver", |model| model.title)
}

fn is_unverified(score: &Score) -> bool {
    score.model.is_some_and(|model| model.restored.is_some())
}

/// The title with the marks that [`cautions`] explains.
pub(super) fn marked(score: &Score) -> String {
    let unverified = if is_unverified(score) { "*" } else { "" };
    let outside = if score.outside > 0 { "†" } else { "" };
    format!("{}{unverified}{outside}", title(score))
}

/// Its row of `statistics.csv`, with each cell under its heading.
pub(super) fn row(score: &Score) -> Value {
    let (statistics, squared) = (score.statistics.as_ref(), score.mean_squared_error);
    let mut row = json!({
        "model": score.name(),
        "count": statistics.map_or(0, |s| s.count),
        "mean": statistics.map(|s| s.mean),
        "median": statistics.map(|s| s.median),
        "standard_deviation": statistics.and_then(|s| s.standard_deviation),
        "coefficient_of_variation": statistics.and_then(|s| s.coefficient_of_variation),
        "minimum": statistics.map(|s| s.minimum),
        "maximum": statistics.map(|s| s.maximum),
        "demerit_points": statistics.map(|s| s.demerit_points),
        "restored": is_unverified(score),
        "out_of_range": score.outside,
    });
    for percent in PERCENTILES {
        row[format!("percentile_{percent}")] = score.percentile(percent).into();
    }
    for (index, class) in SafetyClass::ALL.iter().enumerate() {
        let share = statistics.map(|s| s.class_percentages[index]);
        row[format!("{}_percent", slug(class.name()))] = share.into();
    }
    row["correlation"] = score.correlation.into();
    row["mean_squared_error_N2"] = squared.into();
    row["root_mean_squared_error_N"] = squared.map(f64::sqrt).into();
    row
}

/// A table for people: each predictor that has statistics, with these cells under this header.
fn table<const N: usize>(
    scores: &[Score],
    header: [&str; N],
    cells: impl Fn(&Score, &Statistics) -> [String; N],
) -> Vec<Vec<String>> {
    let row = |name: String, cells: [String; N]| [name].into_iter().chain(cells).collect();
    let rows = (scores.iter())
        .filter_map(|score| Some(row(marked(score), cells(score, score.statistics.as_ref()?))));
    let header = row("Ratios".to_owned(), header.map(str::to_owned));
    [header].into_iter().chain(rows).collect()
}

pub(super) fn summary(scores: &[Score]) -> Vec<Vec<String>> {
    let header = [
        "Tests", "Mean", "Median", "CoV", "1 %", "99 %", "Demerit", "r", "RMSE",
    ];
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
            score
                .correlation
                .map_or("-".to_owned(), |r| format!("{r:.3}")),
            (score.mean_squared_error)
                .map_or("-".to_owned(), |squared| quantity(squared.sqrt(), "N")),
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

/// How many specimens a message holds for. One whose numbers differ among them names its specimen.
fn counted(message: &Message, label: &dyn Fn(usize) -> String) -> String {
    let specimens = count(message.count, "specimen");
    match message.varies {
        true => format!(
            "{specimens}, such as {}: {}",
            label(message.run),
            message.text
        ),
        false => format!("{specimens}: {}", message.text),
    }
}

/// What limits the models, and what their marks mean.
pub(super) fn cautions(scores: &[Score], label: &dyn Fn(usize) -> String) -> Vec<String> {
    let any = (scores.len() > 1).then(|| "none is a code-compliant design value".to_owned());
    let unverified = (scores.iter().any(is_unverified))
        .then(|| "* unverified: rebuilt from a damaged or secondary source".to_owned());
    let outside = scores.iter().flat_map(|score| {
        let line = |flag| {
            format!(
                "† {}, out of range for {}",
                title(score),
                counted(flag, label)
            )
        };
        score.flags.kinds.iter().map(line)
    });
    any.into_iter().chain(unverified).chain(outside).collect()
}

/// Which predictors give no load for some of the specimens, and why. Those with one reason share a line.
pub(super) fn gaps(scores: &[Score], label: &dyn Fn(usize) -> String) -> Vec<String> {
    let mut lines: Vec<(Vec<&str>, String)> = Vec::new();
    for score in scores {
        for why in score.left_out.kinds.iter().map(|why| counted(why, label)) {
            match lines.iter_mut().find(|line| line.1 == why) {
                Some(line) => line.0.push(title(score)),
                None => lines.push((vec![title(score)], why)),
            }
        }
    }
    let line = |(titles, why): (Vec<&str>, String)| format!("{}, for {why}", titles.join("; "));
    lines.into_iter().map(line).collect()
}

/// One kind of the scores' messages, each with its model and its count.
pub(super) fn reasons(scores: &[Score], messages: fn(&Score) -> &Messages) -> Value {
    let reasons = scores.iter().flat_map(|score| {
        let reason =
            |m: &Message| json!({ "model": score.name(), "reason": m.text, "count": m.count });
        messages(score).kinds.iter().map(reason)
    });
    reasons.collect()
}
