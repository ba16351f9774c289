//! A user's own solutions, in words and drawn over the computed result.

use maud::{Markup, html};
use serde_json::{Value, json};

use super::fields::{is_named_by_load, state_name};
use crate::analysis::Comparison;
use crate::case::{Datum, Quantity};
use crate::model::{EventKind, Member, Problem, Response};
use crate::output::Tone;
use crate::output::chart::{Axis, Chart, Colour, Dash, Marker, Style, Xy};
use crate::output::parts::Parts;
use crate::output::text::{count, number, relative, sentence};
use crate::output::units::{self, Unit, quantity};
use crate::output::{names, page};

/// A reference with more points than this is drawn as a line.
const MOST_MARKERS: usize = 30;

fn unit(of: Quantity) -> &'static str {
    match of {
        Quantity::Slip | Quantity::PeakDisplacement => "mm",
        Quantity::ElasticStiffness => "N/mm",
        Quantity::BondStress | Quantity::Stress => "MPa",
        Quantity::Strain => units::STRAIN,
        _ => "N",
    }
}

/// The tone and the word for whether it holds.
pub(super) fn result(comparison: &Comparison) -> (Tone, &'static str) {
    match comparison.check.passed {
        true => (Tone::Good, "Agrees"),
        false => (Tone::Bad, "DIFFERS"),
    }
}

/// What is compared, as in `slip at 3 kN` or `slip at the peak (15.14 kN)`.
fn subject(comparison: &Comparison) -> String {
    let load = comparison.load.map(|load| quantity(load, "N"));
    let at = match (comparison.at, load) {
        (Some(at), Some(load)) if !is_named_by_load(at) => {
            format!(" at {} ({load})", state_name(at))
        }
        (Some(at), _) => format!(" at {}", state_name(at)),
        (None, load) => load.map_or(String::new(), |load| format!(" at {load}")),
    };
    format!("{}{at}", comparison.quantity.name())
}

/// The place and the size of the largest gap, what was compared, and what would mend it.
fn gap(comparison: &Comparison) -> String {
    let (check, mut parts) = (&comparison.check, Vec::new());
    if !check.relative_error.is_nan() {
        parts.push(largest_gap(comparison));
    }
    parts.extend(match (&comparison.fault, comparison.compared) {
        (Some(fault), 0) => Some(format!("not compared, since {fault}")),
        (Some(fault), _) => Some(fault.clone()),
        (None, _) => extent(comparison),
    });
    let hint = comparison
        .hint
        .as_ref()
        .map(|hint| format!(". {}", sentence(hint)));
    parts.join("; ") + &hint.unwrap_or_default()
}

fn largest_gap(comparison: &Comparison) -> String {
    let check = &comparison.check;
    let scale = Unit::fitting(
        unit(comparison.quantity),
        check.reference.abs().max(check.numerical.abs()),
    );
    let [own, computed] = [check.reference, check.numerical].map(|value| scale.show(value, 6));
    let size = |share: f64| match share >= 1e-3 {
        true => format!("{} %", number(100.0 * share, 3)),
        false => relative(share),
    };
    let (error, allowed) = (size(check.relative_error), size(check.tolerance));
    let place = match (comparison.place, comparison.quantity) {
        (None, _) => {
            return format!("{own} against {computed} computed; gap {error}, allowed {allowed}");
        }
        (Some(place), Quantity::Curve) => format!("a displacement of {}", quantity(place, "mm")),
        (Some(place), _) => format!("x = {}", quantity(place, "mm")),
    };
    format!(
        "largest gap {error} at {place}, with {own} against {computed} computed; allowed {allowed}"
    )
}

/// How much of a field or a curve was compared.
fn extent(comparison: &Comparison) -> Option<String> {
    let whole = if comparison.quantity.is_field() {
        "bond"
    } else {
        "path"
    };
    let percent = match 100.0 * comparison.share? {
        percent @ 10.0.. => format!("{percent:.0}"),
        percent => number(percent, 2),
    };
    let left_out = match comparison.left_out {
        0 => String::new(),
        left_out => format!(", with {left_out} left out"),
    };
    let points = count(comparison.compared, "point");
    Some(format!(
        "compared at {points} over {percent} % of the {whole}{left_out}"
    ))
}

/// One line for the terminal.
pub(super) fn line(comparison: &Comparison) -> String {
    format!(
        "{}, {}: {}",
        comparison.check.model,
        subject(comparison),
        gap(comparison)
    )
}

pub(super) fn json(comparison: &Comparison) -> Value {
    let check = &comparison.check;
    json!({
        "name": check.model,
        "quantity": check.quantity,
        "load": comparison.load,
        "holds": check.passed,
        "gap": check.relative_error,
        "tolerance": check.tolerance,
        "place": comparison.place,
        "reference": check.reference,
        "numerical": check.numerical,
        "reason": comparison.fault,
        "compared": comparison.compared,
        "left_out": comparison.left_out,
        "share": comparison.share,
        "hint": comparison.hint,
    })
}

/// The reference over the computed field or path, with its largest gap marked.
pub(super) fn chart(comparison: &Comparison, problem: &Problem, response: &Response) -> Chart {
    let (check, is_field) = (&comparison.check, comparison.quantity.is_field());
    let along = match (&problem.member, is_field) {
        _ if comparison.origin == Datum::LoadedEnd => "Distance from the loaded end",
        _ if comparison.origin == Datum::PlateEnd => "Distance from the plate's left end",
        _ if comparison.origin == Datum::MidSpan => "Distance to the left of mid-span",
        (Member::Joint(_), true) => "Distance from the far end",
        (Member::Beam(_), true) => "Distance from the left support",
        (Member::Joint(_), false) => "Displacement",
        (Member::Beam(_), false) => "Mid-span deflection",
    };
    let (across, x) = match is_field {
        true => (
            sentence(comparison.quantity.name()),
            Axis::new(along, "mm").tight(),
        ),
        false => ("Load".to_owned(), Axis::new(along, "mm").including(0.0)),
    };
    let y = Axis::new(
        across,
        if is_field {
            unit(comparison.quantity)
        } else {
            "N"
        },
    )
    .including(0.0);
    let chart = Chart::new(
        format!("{}: {}", sentence(&check.model), subject(comparison)),
        x,
        y,
    );
    let (ours, theirs) = (
        Style::line(Colour::BLUE, Dash::Solid),
        Style::line(Colour::RED, Dash::Dashed),
    );
    let (mut computed, mut own) = (comparison.computed.clone(), comparison.reference.clone());
    if !is_field && computed.is_empty() {
        computed.extend(
            response
                .points
                .iter()
                .map(|point| (point.displacement, point.load)),
        );
    }
    let mark = Style::markers(Colour::BLACK, Marker::Ring, 5.0);
    if comparison.quantity.is_number() {
        let at;
        (own, at) = drawn_number(comparison, response);
        let label = format!("Computed {}", comparison.quantity.name());
        let chart = chart.series("Computed", ours, computed);
        return chart
            .series(sentence(&check.model), theirs, own)
            .series(label, mark, at);
    }
    let theirs = match own.len() <= MOST_MARKERS {
        true => Style::markers(Colour::RED, Marker::Disc, 2.8),
        false => theirs,
    };
    let worst = comparison.place.map(|place| (place, check.reference));
    (chart.series("Computed", ours, computed))
        .series(sentence(&check.model), theirs, own)
        .series("Largest gap", mark, worst)
}

/// A single number as a line across the path, and the computed state that it is compared with.
fn drawn_number(comparison: &Comparison, response: &Response) -> (Vec<Xy>, Option<Xy>) {
    let (given, points) = (comparison.check.reference, &response.points);
    let reach = (points.iter()).fold(0.0, |most, point| point.displacement.max(most));
    let top = response.highest().map_or(0.0, |point| point.load);
    let start = points.first().map_or(0.0, |point| point.displacement);
    let level = vec![(0.0, given), (reach, given)];
    let (line, kind) = match comparison.quantity {
        Quantity::ElasticStiffness => {
            let run = (top / given).abs().min(reach - start);
            (vec![(start, 0.0), (start + run, given * run)], None)
        }
        Quantity::PeakDisplacement => (vec![(given, 0.0), (given, top)], Some(EventKind::Peak)),
        Quantity::ElasticLimitLoad => (level, Some(EventKind::ElasticLimit)),
        Quantity::DebondingOnsetLoad => (level, Some(EventKind::DebondingOnset)),
        _ => (level, Some(EventKind::Peak)),
    };
    let state = kind.and_then(|kind| response.event(kind));
    (line, state.map(|point| (point.displacement, point.load)))
}

/// The part of a report that shows them all; nothing if there are none.
pub(super) fn section(comparisons: &[Comparison], parts: &Parts) -> Markup {
    let block = |(index, comparison): (usize, &Comparison)| {
        let ((tone, word), remark) = (result(comparison), sentence(&gap(comparison)));
        let chart = parts.plot(&names::reference(index))?;
        Some(html! {
            figure {
                @if comparison.compared > 0 { (chart.svg()) }
                figcaption {
                    (page::badge(tone, word)) " " b { (page::text(chart.title())) "." } " " (page::text(remark)) "."
                }
            }
        })
    };
    html! {
        @if !comparisons.is_empty() {
            (page::section("Your solutions", &page::columns(comparisons.iter().enumerate().filter_map(block))))
        }
    }
}
