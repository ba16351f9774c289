//! The results of a fit in words, for the terminal and the report alike.

use std::path::Path;

use crate::output::Tone;
use crate::output::text::{self, count, in_one_line, number, with_unit, without_folder};
use crate::output::units::{Gauge, STRAIN, quantity};
use crate::study::fit::{Comparison, DataKind, Estimate, Fit, RankedFit, Standing, Verdict};

pub(super) const LAW_PLOT: &str = "law.svg";
pub(super) const CASE: &str = "fitted.toml";

/// A table of texts, whose first row is its header.
pub(super) type Table = Vec<Vec<String>>;

/// The names of a data set's plot and plot of residuals: `curve-1.svg`, `curve-1-residuals.svg`.
pub(super) fn plot_names(key: &str) -> [String; 2] {
    let stem = key.trim_start_matches("fit.").replace('.', "-");
    [format!("{stem}.svg"), format!("{stem}-residuals.svg")]
}

/// The unit of a data set's values.
pub(super) fn unit(data: &Comparison) -> &'static str {
    match data.kind {
        DataKind::Strains(_) => STRAIN,
        _ => "N",
    }
}

/// The case file as the user named it; empty for a case from memory.
pub(super) fn source(fit: &Fit) -> &Path {
    fit.document.path().unwrap_or(Path::new(""))
}

/// The user's title, or else the file's name without its folders.
pub(super) fn title(fit: &Fit) -> String {
    let title = Some(text::title(&fit.case, source(fit))).filter(|title| !title.is_empty());
    title.unwrap_or_else(|| "Fit".to_owned())
}

pub(super) fn law_name(fit: &Fit) -> &'static str {
    fit.case.problem.law.name()
}

/// What was fitted to what.
pub(super) fn headline(fit: &Fit) -> String {
    let law = match fit.table.len() {
        0 => format!("The {} law", law_name(fit)),
        points => format!("A free-form table of {points} points"),
    };
    let rows = fit.data.iter().map(|data| data.rows.len()).sum();
    let by = match fit.data.iter().filter(|data| data.is_exact).count() {
        0 => "the solver",
        exact if exact == fit.data.len() => "the exact solution",
        _ => "the exact solution and the solver",
    };
    let each = match fit.specimens.len() {
        0 => String::new(),
        specimens => format!("each of {specimens} specimens, "),
    };
    format!(
        "{law}, fitted to {each}{} in {} with {by}",
        count(rows, "row"),
        count(fit.data.len(), "data set")
    )
}

/// All that the first line must name, each once. What is amiss with the data may cause the rest.
pub(super) fn doubts(fit: &Fit) -> Vec<&str> {
    let mut doubts = Vec::new();
    for doubt in fit.guesses.iter().chain(&fit.doubts) {
        if !doubts.contains(&doubt.as_str()) {
            doubts.push(doubt.as_str());
        }
    }
    doubts
}

/// The verdict in a word or two, and in a sentence.
pub(super) fn verdict(fit: &Fit) -> (Tone, &'static str, String) {
    let sound = match fit.specimens.len() {
        0 => "The data determines every parameter".to_owned(),
        specimens => format!("All {specimens} specimens determine every parameter"),
    };
    let doubts = doubts(fit);
    match &fit.verdict {
        Verdict::NotConverged(reason) => {
            let cause = fit
                .guesses
                .first()
                .map(|guess| format!(" Note that {guess}."));
            let detail = format!(
                "Do not use these values: {reason}.{}",
                cause.unwrap_or_default()
            );
            (Tone::Bad, "NOT CONVERGED", detail)
        }
        _ if !doubts.is_empty() => (
            Tone::Caution,
            "Converged",
            format!("But {}. See the warnings.", doubts.join("; ")),
        ),
        _ if !fit.warnings.is_empty() => (
            Tone::Caution,
            "Converged",
            format!("{sound}, but see {}.", count(fit.warnings.len(), "warning")),
        ),
        _ => (Tone::Good, "Converged", format!("{sound}.")),
    }
}

pub(super) fn percent(share: f64) -> String {
    match 100.0 * share {
        percent if percent < 0.001 => "< 0.001 %".to_owned(),
        percent => with_unit(percent, 2, "%"),
    }
}

/// Name, value, standard error and start.
pub(super) fn estimate_row(estimate: &Estimate) -> [String; 4] {
    let error = match (estimate.standing, estimate.standard_error) {
        (Standing::OnBound, _) => "on its bound".to_owned(),
        (_, Some(error)) if error < estimate.value.abs() => format!(
            "{} ({})",
            number(error, 2),
            percent(error / estimate.value.abs())
        ),
        (_, Some(error)) => number(error, 2),
        (_, None) => "not determined".to_owned(),
    };
    let digits = if estimate.standing == Standing::Undetermined {
        3
    } else {
        5
    };
    let start = estimate
        .start
        .map(|start| number(start, 4))
        .unwrap_or_default();
    [
        estimate.name.clone(),
        with_unit(estimate.value, digits, estimate.unit),
        error,
        start,
    ]
}

/// The table without the columns in which no row has anything.
fn table<const N: usize>(header: [&str; N], rows: impl Iterator<Item = [String; N]>) -> Table {
    let rows: Vec<[String; N]> = rows.collect();
    let used: Vec<usize> = (0..N)
        .filter(|&column| rows.iter().any(|row| !row[column].is_empty()))
        .collect();
    let all = [header.map(str::to_owned)].into_iter().chain(rows);
    all.map(|row| used.iter().map(|&column| row[column].clone()).collect())
        .collect()
}

/// The rows and residuals of each data set.
pub(super) fn residuals(fit: &Fit) -> Table {
    let some = |count: usize| {
        if count > 0 {
            count.to_string()
        } else {
            String::new()
        }
    };
    let row = |data: &Comparison| {
        [
            data.name.clone(),
            data.rows.len().to_string(),
            some(data.rows_left_out),
            some(data.rows_at_jumps()),
            format!(
                "{} ({})",
                quantity(data.rms, unit(data)),
                percent(data.relative_rms)
            ),
            quantity(data.largest, unit(data)),
        ]
    };
    table(
        [
            "Data",
            "Rows",
            "Left out",
            "At jumps",
            "RMS residual",
            "Largest",
        ],
        fit.data.iter().map(row),
    )
}

/// The measured and the fitted peak of each curve; `None` if no curve's model has a peak.
pub(super) fn peaks(fit: &Fit) -> Option<Table> {
    let row = |data: &Comparison| {
        let (measured, fitted) = (data.measured_peak?, data.fitted_peak?);
        let gauge = Gauge::new("N", [measured, fitted]);
        Some([
            data.name.clone(),
            gauge.show(measured),
            gauge.show(fitted),
            peak_gap(data)?,
        ])
    };
    let peaks = table(
        ["Peak load", "Measured", "Fitted", "Difference"],
        fit.data.iter().filter_map(row),
    );
    (peaks.len() > 1).then_some(peaks)
}

fn peak_gap(data: &Comparison) -> Option<String> {
    // Adding zero turns a rounded −0 into 0.
    Some(format!(
        "{:+.1} %",
        (1000.0 * data.peak_error()?).round() / 10.0 + 0.0
    ))
}

/// The types of law, the best first. Of several data sets, the one that each law misses most is shown.
pub(super) fn ranking(fit: &Fit) -> Option<Table> {
    let row = |ranked: &RankedFit| {
        let data = &ranked.fit.data;
        let worst = data
            .iter()
            .map(|data| data.relative_rms)
            .fold(0.0, f64::max);
        let size = |data: &&Comparison| data.peak_error().map_or(-1.0, f64::abs);
        let peak = data
            .iter()
            .max_by(|a, b| size(a).total_cmp(&size(b)))
            .and_then(peak_gap);
        let remark = match &ranked.fit.verdict {
            Verdict::Converged if data.iter().any(Comparison::is_poor) => "poor fit",
            Verdict::Converged => "",
            _ => "not converged",
        };
        [
            law_name(&ranked.fit).to_owned(),
            format!("{:.1}", ranked.delta_bic),
            ranked.unknowns.to_string(),
            percent(worst),
            peak.unwrap_or_default(),
            remark.to_owned(),
        ]
    };
    let header = [
        "Law, best first",
        "ΔBIC",
        "Unknowns",
        "RMS residual",
        "Peak",
        "Remark",
    ];
    (!fit.ranking.is_empty()).then(|| table(header, fit.ranking.iter().map(row)))
}

/// The best of the ranked laws, with its values.
pub(super) fn best_law(fit: &Fit) -> Option<String> {
    let best = &fit.ranking.first()?.fit;
    let value = |estimate: &Estimate| {
        let remark = if estimate.standing == Standing::Undetermined {
            " (not determined)"
        } else {
            ""
        };
        format!(
            "{} = {}{remark}",
            estimate.name,
            with_unit(estimate.value, 4, estimate.unit)
        )
    };
    let values: Vec<String> = best.parameters.iter().map(value).collect();
    Some(format!("{}, with {}", law_name(best), values.join(", ")))
}

/// What was understood from each file, and what was done to its data.
pub(super) fn notes(fit: &Fit) -> Vec<String> {
    without_folder(&fit.notes, source(fit))
}

/// The same in one line of at most `room` characters, and then only the steps that change the answer.
pub(super) fn brief_notes(fit: &Fit, room: usize) -> Vec<String> {
    let steps = without_folder(&fit.steps, source(fit));
    let mut routine = notes(fit);
    routine.retain(|note| !steps.contains(note));
    in_one_line(&routine, room)
        .into_iter()
        .chain(steps)
        .collect()
}

pub(super) fn strongest_correlation(fit: &Fit) -> Option<String> {
    // A few specimens hardly tell a correlation.
    let ([one, other], correlation) = fit
        .strongest_correlation()
        .filter(|_| fit.specimens.is_empty())?;
    Some(format!(
        "{correlation:.3} between {} and {} is the strongest",
        one.name, other.name
    ))
}
