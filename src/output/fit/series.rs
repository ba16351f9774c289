//! What only the fit of a series shows: its specimens, and their plots.

use super::findings::{Table, estimate_row, percent};
use crate::output::chart::{Axis, Chart, Colour, Dash, GAP, Style};
use crate::output::parts::Figure;
use crate::output::text::{number, sentence};
use crate::study::fit::{DataKind, Estimate, Fit, Measure, SpecimenFit, Standing};

/// The plot of all the curves of each measure.
pub(super) const PLOTS: [(Measure, &str); 3] = [
    (Measure::Displacement, "series-displacement.svg"),
    (Measure::LoadedEndSlip, "series-slip.svg"),
    (Measure::FarEndSlip, "series-far-slip.svg"),
];
/// More properties do not fit beside each other; `fit.json` has them.
const MOST_COLUMNS: usize = 5;
/// More curves than this go without their names.
const MOST_NAMED: usize = 7;

/// The mean of each parameter and of each derived property, with its scatter.
pub(super) fn means(fit: &Fit) -> Table {
    let row = |estimate: &Estimate, remark: &str| {
        let [name, value, error, _] = estimate_row(estimate);
        let interval = (estimate.interval)
            .map(|[low, high]| format!("{} to {}", number(low, 3), number(high, 3)));
        vec![
            name + remark,
            value,
            error,
            interval.unwrap_or_default(),
            estimate.cov.map(percent).unwrap_or_default(),
        ]
    };
    let header = [
        "Parameter",
        "Mean",
        "Standard error",
        "95 % interval",
        "CoV",
    ]
    .map(str::to_owned);
    ([header.to_vec()].into_iter())
        .chain(fit.parameters.iter().map(|it| row(it, "")))
        .chain(fit.derived.iter().map(|it| row(it, " (derived)")))
        .collect()
}

/// Each specimen's values. One that its data leaves open stands in brackets.
pub(super) fn specimens(fit: &Fit) -> Table {
    let named = fit.parameters.iter().filter(|it| it.start.is_some());
    let names: Vec<&str> = (named.chain(fit.derived.iter().rev()).take(MOST_COLUMNS))
        .map(|it| &*it.name)
        .collect();
    let row = |specimen: &SpecimenFit| {
        let cell = |name: &&str| match specimen.counted().and_then(|fit| fit.parameter(name)) {
            Some(it) if it.standing == Standing::Undetermined => {
                format!("({})", number(it.value, 2))
            }
            Some(it) => number(it.value, 4),
            None => "-".to_owned(),
        };
        let remark = match specimen.left_out {
            Some(_) => " (left out)",
            None if specimen.stands_apart => " (stands apart)",
            None => "",
        };
        [specimen.name.clone() + remark]
            .into_iter()
            .chain(names.iter().map(cell))
            .collect()
    };
    let header = ["Specimen"]
        .iter()
        .chain(&names)
        .map(|name| name.to_string());
    [header.collect()]
        .into_iter()
        .chain(fit.specimens.iter().map(row))
        .collect()
}

/// All the curves of each measure, with the mean law's.
pub(super) fn curves(fit: &Fit) -> impl Iterator<Item = Figure> {
    PLOTS.into_iter().filter_map(|(measure, file)| {
        let curves: Vec<_> = (fit
            .data
            .iter()
            .filter(|data| data.kind == DataKind::Curve(measure)))
        .collect();
        let x = Axis::new(sentence(measure.name()), "mm")
            .including(0.0)
            .tight();
        let mut chart = Chart::new(
            "The tests and the mean law",
            x,
            Axis::new("Load", "N").including(0.0),
        );
        for (index, data) in curves.iter().enumerate() {
            let (name, style) = match curves.len() {
                ..=MOST_NAMED => (&*data.name, Style::nth_line(index)),
                _ => (
                    if index == 0 { "Tests" } else { "" },
                    Style::line(Colour::SKY, Dash::Solid),
                ),
            };
            chart = chart.series(
                name,
                style.dashed(Dash::Solid).width(0.7),
                data.rows.iter().map(|row| (row.x, row.measured)),
            );
        }
        let means = fit.mean_curves.iter().filter(|curve| curve.0 == measure);
        let means = means.flat_map(|curve| curve.1.iter().copied().chain([GAP]));
        let chart = chart.series(
            "Mean law",
            Style::line(Colour::BLACK, Dash::Dashed).width(2.2),
            means,
        );
        (!curves.is_empty() && !fit.specimens.is_empty()).then(|| Figure::new(file, chart, ""))
    })
}
