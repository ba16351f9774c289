//! A case on a series of meshes: its JSON, its text and its plot.

use maud::{Markup, html};
use serde_json::{Value, json};

use crate::analysis::Convergence;
use crate::analysis::names::PEAK_LOAD;
use crate::output::Tone;
use crate::output::chart::{Axis, Chart, Colour, Dash, Marker, Style};
use crate::output::names::CONVERGENCE;
use crate::output::page::{self, Column};
use crate::output::parts::Parts;
use crate::output::screen::Screen;
use crate::output::text::{relative, sentence};
use crate::output::units::Unit;

pub(super) fn json(study: &Convergence) -> Value {
    json!({
        "cells": study.cells,
        "peak_load": (study.quantity == PEAK_LOAD).then_some(&study.loads),
        "order": study.order,
        "extrapolated": study.extrapolated,
        "quantity": study.quantity,
        "load": study.loads,
        "exact": study.exact,
        "relative_error": study.errors,
    })
}

fn show(study: &Convergence, load: f64) -> String {
    let typical = study.loads.iter().flatten().next_back();
    Unit::fitting("N", typical.map_or(0.0, |load| load.abs())).show(load, 8)
}

fn conclusion(study: &Convergence) -> String {
    let quantity = study.quantity;
    let limit = study.extrapolated.map(|load| show(study, load));
    let found = match (study.order, limit) {
        _ if study.loads.iter().all(Option::is_none) => {
            return "the path has neither a peak nor an onset of debonding to follow".to_owned();
        }
        (Some(order), Some(limit)) => {
            format!("observed order {order:.2}; the {quantity} extrapolates to {limit}")
        }
        (None, Some(limit)) => {
            format!("the {quantity} has settled at {limit}, too soon to show an order")
        }
        (Some(order), None) => {
            format!("observed order {order:.2}: the {quantity} does not settle on these meshes")
        }
        (None, None) => format!("too few meshes show an error in the {quantity} to give an order"),
    };
    let exact = study
        .exact
        .map(|load| format!("; exact shooting gives {}", show(study, load)));
    found + &exact.unwrap_or_default()
}

fn rows(study: &Convergence) -> impl Iterator<Item = [String; 3]> {
    (study.cells.iter().zip(&study.loads).zip(&study.errors)).map(|((cells, load), error)| {
        let load = load.map_or("none".to_owned(), |load| show(study, load));
        [
            cells.to_string(),
            load,
            error.map(relative).unwrap_or_default(),
        ]
    })
}

pub(super) fn terminal(study: &Convergence, screen: Screen, indent: usize) -> Vec<String> {
    let header = [
        "Cells".to_owned(),
        sentence(study.quantity),
        "Error".to_owned(),
    ];
    let table: Vec<_> = [header].into_iter().chain(rows(study)).collect();
    let table = screen
        .within(screen.width.saturating_sub(indent))
        .table(&table);
    let mut lines = screen.fact(Tone::Neutral, "Meshes", indent, &conclusion(study));
    lines.extend(table.iter().map(|line| format!("{:indent$}{line}", "")));
    lines
}

/// The error against the cells, with a line of second order for comparison.
pub(super) fn chart(study: &Convergence) -> Chart {
    let errors = study.cells.iter().zip(&study.errors);
    let errors: Vec<(f64, f64)> = (errors
        .filter_map(|(&cells, &error)| Some((cells as f64, error?))))
    .filter(|error| error.1 > 0.0)
    .collect();
    let second_order = errors
        .first()
        .zip(errors.last())
        .filter(|_| study.order.is_some());
    let second_order = second_order
        .into_iter()
        .flat_map(|(&(first, error), &(last, _))| {
            [(first, error), (last, error * (first / last).powi(2))]
        });
    let second_order: Vec<_> = second_order.collect();
    // Without it, rounding would fill the plot and look like a trend.
    let is_noise = |error: &(f64, f64)| error.1 <= study.noise;
    let cells = study.cells.iter().filter(|_| errors.iter().any(is_noise));
    let floor: Vec<_> = cells.map(|&cells| (cells as f64, study.noise)).collect();
    let against = if study.exact.is_some() {
        "exact"
    } else {
        "extrapolated"
    };
    let order = study.order.map(|order| format!(", order {order:.2}"));
    Chart::new(
        format!("Convergence of the {}", study.quantity),
        Axis::new("Cells", "").log(),
        Axis::new(format!("Relative error of the {}", study.quantity), "").log(),
    )
    .series(
        "Second order",
        Style::line(Colour::GREY, Dash::Dashed).width(1.2),
        second_order,
    )
    .series(
        "Least error that counts",
        Style::line(Colour::GREY, Dash::Dotted).width(1.2),
        floor,
    )
    .series(
        format!("Against the {against} load{}", order.unwrap_or_default()),
        Style::line(Colour::BLUE, Dash::Solid).marked(Marker::Disc, 3.0),
        errors,
    )
}

pub(super) fn section(study: &Convergence, parts: &Parts) -> Markup {
    let load = sentence(study.quantity);
    let columns = [
        Column::Number("Cells"),
        Column::Number(&load),
        Column::Number("Relative error"),
    ];
    let words = html! {
        p { (page::text(sentence(&conclusion(study)))) "." }
        (page::table(&columns, rows(study).map(|row| row.map(page::text))))
    };
    page::section(
        "Convergence",
        &page::columns([parts.figure(CONVERGENCE), words]),
    )
}
