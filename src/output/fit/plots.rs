//! The plots of a fit: data against model, residuals, and the laws.

use super::findings::{law_name, unit};
use crate::law::Law;
use crate::output::chart::{Axis, Chart, Colour, Dash, GAP, Marker, Style, Xy};
use crate::output::drawing::{law_chart, outline};
use crate::output::text::sentence;
use crate::output::units::quantity;
use crate::study::fit::{Comparison, DataKind, Fit};

/// More points than this are drawn as fine dots.
const FEW: usize = 80;
/// The tolerance to which a law is drawn.
const COARSE: f64 = 1e-3;
/// The lines of the best of the ranked laws; more could not be told apart.
const RANKED: [(Colour, Dash); 4] = [
    (Colour::BLACK, Dash::Solid),
    (Colour::RED, Dash::Dashed),
    (Colour::GREEN, Dash::Dotted),
    (Colour::PURPLE, Dash::Dashed),
];

fn dots(colour: Colour, count: usize) -> Style {
    match count {
        ..=FEW => Style::markers(colour, Marker::Ring, 3.0),
        _ => Style::markers(colour, Marker::Disc, 1.0),
    }
}

/// The x axis that a data set's two plots share.
fn x_axis(data: &Comparison) -> Axis {
    let name = match data.kind {
        DataKind::Curve(measure) => sentence(measure.name()),
        DataKind::Peaks => "Bonded length".to_owned(),
        DataKind::Strains(_) => "Position x".to_owned(),
    };
    let others = data.model.iter().chain(&data.left_out).map(|point| point.0);
    let places = data.rows.iter().map(|row| row.x).chain(others);
    places
        .fold(Axis::new(name, "mm").including(0.0), Axis::including)
        .tight()
}

/// A data set without any model.
fn measured(data: &Comparison, title: String) -> Chart {
    let name = match data.kind {
        DataKind::Curve(_) => "Load",
        DataKind::Peaks => "Peak load",
        DataKind::Strains(_) => "Strain",
    };
    let count = data.rows.len();
    let rows = |at_jump: bool| {
        let chosen = data.rows.iter().filter(move |row| row.at_jump == at_jump);
        chosen.map(|row| (row.x, row.measured))
    };
    // A spike may be so far out that it would flatten the rest.
    let largest = data
        .rows
        .iter()
        .map(|row| row.measured.abs())
        .fold(0.0, f64::max);
    let left_out = data
        .left_out
        .iter()
        .filter(|point| point.1.abs() < 2.0 * largest);
    Chart::new(
        title,
        x_axis(data),
        Axis::new(name, unit(data)).including(0.0),
    )
    .series("Left out", dots(Colour::AMBER, count), left_out.copied())
    .series(
        "Measured",
        dots(
            if count > FEW {
                Colour::SKY
            } else {
                Colour::BLUE
            },
            count,
        ),
        rows(false),
    )
    .series(
        "At a jump",
        Style::markers(Colour::PURPLE, Marker::Ring, 2.0),
        rows(true),
    )
}

pub(super) fn data(data: &Comparison) -> Chart {
    if data.model.is_empty() {
        // Specimens that differ in more than their length lie on no one line.
        let axis = |name| Axis::new(name, "N").including(0.0);
        let points = data.rows.iter().map(|row| (row.fitted, row.measured));
        return Chart::new(
            &data.name,
            axis("Fitted peak load"),
            axis("Measured peak load"),
        )
        .one_to_one("Equal")
        .series("Specimens", dots(Colour::BLUE, data.rows.len()), points);
    }
    let title = match data.kind {
        // A logger's profiles have their loads in their names.
        DataKind::Strains(load) if !data.name.ends_with("N") => {
            format!("{}, at {}", data.name, quantity(load, "N"))
        }
        _ => data.name.clone(),
    };
    let style = Style::line(Colour::BLACK, Dash::Solid).width(1.3);
    measured(data, title).series("Fitted model", style, data.model.iter().copied())
}

pub(super) fn residuals(data: &Comparison) -> Chart {
    let y = Axis::new("Measured − model", unit(data))
        .including(-data.largest)
        .including(data.largest);
    let rows = data.rows.iter().filter(|row| !row.at_jump);
    Chart::new(format!("Residuals of {}", data.name), x_axis(data), y)
        .without_legend()
        .level("", 0.0)
        .series(
            "",
            dots(Colour::BLUE, data.rows.len()),
            rows.map(|row| (row.x, row.residual())),
        )
}

/// The slip at which a plot of the fitted law ends.
fn last_slip(fit: &Fit) -> f64 {
    let of_law = match fit.case.problem.law.debonding_slip() {
        0.0 => 1.0,
        last => 1.2 * last.max(fit.starting_law.debonding_slip().min(2.0 * last)),
    };
    let drawn = direct(fit).into_iter().chain(fit.table.iter().copied());
    let ends = specimens_laws(fit).map(|law| law.debonding_slip().min(2.0 * of_law));
    (drawn.map(|point| point.0).chain(ends))
        .map(|slip| 1.03 * slip)
        .fold(of_law, f64::max)
}

fn specimens_laws(fit: &Fit) -> impl Iterator<Item = &Law> {
    (fit.specimens.iter()).filter_map(|it| Some(&it.counted()?.case.problem.law))
}

fn direct(fit: &Fit) -> Vec<Xy> {
    let points = fit.data.iter().flat_map(|data| &data.direct_law);
    points
        .map(|point| (point.slip, point.bond_stress))
        .collect()
}

pub(super) fn law(fit: &Fit) -> Chart {
    let (end, direct) = (last_slip(fit), direct(fit));
    // The band ends past the law's last point, from where it stays as it is.
    let last =
        (fit.band.last()).map(|&[_, _, error]| [end, fit.case.problem.law.stress(end), error]);
    let edge = |side: f64| {
        let band = fit.band.iter().copied().chain(last);
        band.map(move |[slip, stress, error]| (slip, (stress + 2.0 * side * error).max(0.0)))
    };
    let (label, band) = match (fit.specimens.is_empty(), fit.band.is_empty()) {
        (false, _) => ("Mean law", "± 2 std. deviations"),
        (true, true) => ("One of many laws that fit", ""),
        (true, false) => ("Fitted", "± 2 std. errors"),
    };
    let own =
        specimens_laws(fit).flat_map(|law| outline(law, COARSE, end).into_iter().chain([GAP]));
    law_chart("Bond-slip law")
        .series(
            "Start",
            Style::line(Colour::GREY, Dash::Dashed).width(1.2),
            outline(&fit.starting_law, COARSE, end),
        )
        .series(
            "Specimens",
            Style::line(Colour::SKY, Dash::Solid).width(0.9),
            own,
        )
        .series(
            band,
            Style::line(Colour::RED, Dash::Dotted).width(1.2),
            edge(1.0).chain([GAP]).chain(edge(-1.0)),
        )
        .series(
            label,
            Style::line(Colour::BLUE, Dash::Solid),
            outline(&fit.case.problem.law, COARSE, end),
        )
        .series(
            "",
            Style::markers(Colour::BLUE, Marker::Disc, 2.5),
            fit.table.iter().copied(),
        )
        .series(
            "Direct, from the strains",
            dots(Colour::AMBER, direct.len()),
            direct,
        )
}

/// Adds a line for each of the best of the ranked laws.
fn with_ranked(chart: Chart, fit: &Fit, line: impl Fn(&Fit) -> Vec<Xy>) -> Chart {
    (fit.ranking.iter().zip(RANKED)).fold(chart, |chart, (ranked, (colour, dash))| {
        chart.series(
            law_name(&ranked.fit),
            Style::line(colour, dash).width(1.3),
            line(&ranked.fit),
        )
    })
}

pub(super) fn ranked_laws(fit: &Fit) -> Chart {
    let end = last_slip(fit.ranking.first().map_or(fit, |best| &best.fit));
    with_ranked(law_chart("The laws that fit best"), fit, |fit| {
        outline(&fit.case.problem.law, COARSE, end)
    })
}

/// The first data set that has a line, against the best of the ranked laws.
pub(super) fn ranked_models(fit: &Fit) -> Option<Chart> {
    let index = fit.data.iter().position(|data| !data.model.is_empty())?;
    let data = &fit.data[index];
    let chart = measured(data, format!("Those laws against {}", data.name));
    Some(with_ranked(chart, fit, |fit| fit.data[index].model.clone()))
}
