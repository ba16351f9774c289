//! The results of a fit in words, for the terminal and the report alike.

use super::Fitted;
use crate::case::fit::Measured;
use crate::output::Tone;
use crate::output::text::{count, number, without_folder};
use crate::output::units::{STRAIN, quantity};
use crate::study::fit::{Comparison, Estimate, Standing, Verdict};

/// How one kind of data is named and drawn.
pub(super) struct Kind {
    pub name: &'static str,
    pub x: &'static str,
    pub y: &'static str,
    pub unit: &'static str,
}

impl Kind {
    pub fn of(comparison: &Comparison) -> Self {
        let (name, x, y, unit) = match comparison.measured {
            Measured::Curve { .. } => ("curve", "Displacement", "Load", "N"),
            Measured::Peaks { .. } => ("peaks", "Bonded length", "Peak load", "N"),
            Measured::Strains { .. } => ("strains", "Position x", "Strain", STRAIN),
        };
        Self { name, x, y, unit }
    }
}

/// What was fitted to what.
pub(super) fn headline(fitted: &Fitted) -> String {
    let law = match &fitted.plan.table {
        Some(table) => format!("A free-form table of {} points", table.points),
        None => format!("The {} law", fitted.fit.case.problem.law.name()),
    };
    let comparisons = &fitted.fit.comparisons;
    let rows = comparisons
        .iter()
        .map(|comparison| comparison.points.len())
        .sum();
    let by = match comparisons
        .iter()
        .filter(|comparison| comparison.is_exact)
        .count()
    {
        0 => "the solver",
        exact if exact == comparisons.len() => "the exact solution",
        _ => "the exact solution and the solver",
    };
    format!(
        "{law}, fitted to {} in {} with {by}",
        count(rows, "row"),
        count(comparisons.len(), "data set")
    )
}

/// The verdict in a word or two, and in a sentence.
pub(super) fn verdict(fitted: &Fitted) -> (Tone, &'static str, String) {
    let fit = fitted.fit;
    if let Verdict::NotConverged(reason) = &fit.verdict {
        return (
            Tone::Bad,
            "NOT CONVERGED",
            format!("Do not use these values: {reason}."),
        );
    }
    let open = fit
        .estimates
        .parameters
        .iter()
        .filter(|estimate| estimate.standing == Standing::Undetermined)
        .count();
    let named = &fit.estimates.parameters[..fitted.plan.parameters.len()];
    let doubts = [
        fit.comparisons
            .iter()
            .any(Comparison::is_poor)
            .then(|| "the model fits the data poorly".to_owned()),
        (open > 0).then(|| format!("the data cannot determine {}", count(open, "parameter"))),
        named
            .iter()
            .any(|estimate| estimate.standing == Standing::OnBound)
            .then(|| "a parameter sits on its bound".to_owned()),
    ];
    match doubts.into_iter().flatten().collect::<Vec<_>>() {
        doubts if doubts.is_empty() => (
            Tone::Good,
            "Converged",
            "The data determines every parameter.".to_owned(),
        ),
        doubts => (
            Tone::Caution,
            "Converged",
            format!("But {}: see the warnings.", doubts.join(", and ")),
        ),
    }
}

fn with_unit(value: f64, digits: usize, unit: &str) -> String {
    format!("{} {unit}", number(value, digits))
        .trim_end()
        .to_owned()
}

fn percent(share: f64) -> String {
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

/// Name, rows, and the root mean square and the largest of the residuals.
pub(super) fn residual_row(comparison: &Comparison) -> [String; 4] {
    let unit = Kind::of(comparison).unit;
    let rms = format!(
        "{} ({})",
        quantity(comparison.rms(), unit),
        percent(comparison.relative_rms)
    );
    [
        comparison.name.clone(),
        comparison.points.len().to_string(),
        rms,
        quantity(comparison.largest(), unit),
    ]
}

/// What was understood from each file, and what was done to its data.
pub(super) fn notes(fitted: &Fitted) -> Vec<String> {
    let of_set = |comparison: &Comparison| {
        let mut notes = comparison.notes.clone();
        if let (Some(offsets), Measured::Curve { offsets: stated }) =
            (comparison.offsets, comparison.measured)
        {
            for (index, (name, unit)) in [("displacement", "mm"), ("load", "N")]
                .into_iter()
                .enumerate()
            {
                if offsets[index] != 0.0 {
                    let how = if stated[index].is_some() {
                        "stated"
                    } else {
                        "fitted"
                    };
                    let offset = with_unit(offsets[index], 5, unit);
                    notes.push(format!(
                        "{}: removed a {how} zero offset of {offset} from the {name}",
                        comparison.name
                    ));
                }
            }
        }
        notes
    };
    let mut notes = fitted.plan.start.notes.clone();
    notes.extend(fitted.fit.comparisons.iter().flat_map(of_set));
    without_folder(&notes, fitted.source)
}

/// The pair of parameters that is correlated most.
pub(super) fn strongest_correlation(fitted: &Fitted) -> Option<String> {
    let estimates = &fitted.fit.estimates;
    let pairs = (0..estimates.parameters.len()).flat_map(|b| (0..b).map(move |a| (a, b)));
    let size = |pair: &(usize, usize)| estimates.correlations[*pair].abs();
    let (a, b) = pairs
        .filter(|pair| size(pair).is_finite())
        .max_by(|one, other| size(one).total_cmp(&size(other)))?;
    let [one, other] = [a, b].map(|index| &estimates.parameters[index].name);
    Some(format!(
        "{:.3} between {one} and {other} is the strongest",
        estimates.correlations[(a, b)]
    ))
}
