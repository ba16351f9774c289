//! The plots of a fit: data against model, residuals, and the law.

use super::Fitted;
use super::findings::Kind;
use crate::case::fit::Measured;
use crate::law::Law;
use crate::output::chart::{Axis, Chart, Colour, Dash, GAP, Marker, Style, Xy};
use crate::output::units::quantity;
use crate::study::fit::{Comparison, Standing};

/// More points than this are drawn as fine dots.
const FEW: usize = 80;

fn dots(colour: Colour, count: usize) -> Style {
    match count {
        ..=FEW => Style::markers(colour, Marker::Ring, 3.0),
        _ => Style::markers(colour, Marker::Disc, 0.8),
    }
}

/// The x axis that a data set's two plots share.
fn x_axis(comparison: &Comparison) -> Axis {
    let points = comparison
        .model
        .iter()
        .chain(&comparison.points)
        .chain(&comparison.left_out);
    let (low, high) = points.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), point| {
        (low.min(point.0), high.max(point.0))
    });
    Axis::new(Kind::of(comparison).x, "mm")
        .including(low.min(0.0))
        .including(high)
        .tight()
}

pub(super) fn data(comparison: &Comparison) -> Chart {
    let kind = Kind::of(comparison);
    let title = match comparison.measured {
        Measured::Strains { load } => format!("{}, at {}", comparison.name, quantity(load, "N")),
        _ => comparison.name.clone(),
    };
    let Comparison {
        points,
        left_out,
        model,
        ..
    } = comparison;
    Chart::new(
        title,
        x_axis(comparison),
        Axis::new(kind.y, kind.unit).including(0.0),
    )
    .series(
        "Left out",
        dots(Colour::AMBER, left_out.len().max(points.len())),
        left_out.iter().copied(),
    )
    .series(
        "Measured",
        dots(
            if points.len() > FEW {
                Colour::SKY
            } else {
                Colour::BLUE
            },
            points.len(),
        ),
        points.iter().copied(),
    )
    .series(
        "Fitted model",
        Style::line(Colour::BLACK, Dash::Solid).width(1.3),
        model.iter().copied(),
    )
}

pub(super) fn residuals(comparison: &Comparison) -> Chart {
    let largest = comparison.largest();
    let y = Axis::new("Measured − model", Kind::of(comparison).unit)
        .including(-largest)
        .including(largest);
    let points = comparison
        .points
        .iter()
        .zip(&comparison.residuals)
        .map(|(point, &residual)| (point.0, residual));
    Chart::new(
        format!("Residuals of {}", comparison.name),
        x_axis(comparison),
        y,
    )
    .without_legend()
    .level("", 0.0)
    .series("", dots(Colour::BLUE, comparison.points.len()), points)
}

/// Whether the standard errors describe the law's shape.
pub(super) fn has_band(fitted: &Fitted) -> bool {
    let estimates = &fitted.fit.estimates;
    let is_open = estimates
        .parameters
        .iter()
        .any(|estimate| estimate.standing == Standing::Undetermined);
    !is_open
        || estimates
            .band
            .iter()
            .all(|[.., error]| *error < 0.35 * fitted.fit.case.problem.law.peak_stress())
}

pub(super) fn law(fitted: &Fitted) -> Chart {
    let (law, start) = (&fitted.fit.case.problem.law, &fitted.plan.start.problem.law);
    let estimates = &fitted.fit.estimates;
    let last = law.debonding_slip();
    let end = if last > 0.0 {
        1.2 * last.max(start.debonding_slip().min(2.0 * last))
    } else {
        1.0
    };
    let outline = |law: &Law| -> Vec<Xy> {
        let line = law.polyline(1e-3);
        line.points()
            .take_while(|point| point.0 < end)
            .chain([(end, line.stress(end))])
            .collect()
    };
    let edge = |side: f64| {
        estimates
            .band
            .iter()
            .map(move |[slip, stress, error]| (*slip, (stress + 2.0 * side * error).max(0.0)))
    };
    let band = edge(1.0)
        .chain([GAP])
        .chain(edge(-1.0))
        .filter(|_| has_band(fitted));
    let axes = (
        Axis::new("Slip", "mm").including(0.0).tight(),
        Axis::new("Bond stress", "MPa").including(0.0),
    );
    Chart::new("Bond-slip law", axes.0, axes.1)
        .series(
            "Start",
            Style::line(Colour::GREY, Dash::Dashed).width(1.2),
            outline(start),
        )
        .series(
            "± 2 standard errors",
            Style::line(Colour::RED, Dash::Dotted).width(1.2),
            band,
        )
        .series(
            if has_band(fitted) {
                "Fitted"
            } else {
                "One of many laws that fit"
            },
            Style::line(Colour::BLUE, Dash::Solid),
            outline(law),
        )
        .series(
            "",
            Style::markers(Colour::BLUE, Marker::Disc, 2.5),
            estimates.table.iter().copied(),
        )
}
