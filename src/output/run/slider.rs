//! The slider that moves a marker along the path while the profiles follow. Each state is drawn
//! here, so the script only swaps path data.

use maud::{Markup, PreEscaped, html};
use serde_json::{Value, json};

use super::Run;
use super::fields::{FIELDS, join_names};
use super::findings::{displacement_name, named_events};
use super::plots;
use crate::model::{EventKind, Point, Profile};
use crate::output::chart::{Colour, Dash, Marker, Style};
use crate::output::page;

/// A long history is shown at no more states than this, besides its events.
const MOST_STATES: usize = 150;
const HEIGHT: f64 = 150.0;

/// The section stays hidden unless its script runs.
pub(super) fn section(run: &Run) -> Markup {
    let response = run.response();
    let events = named_events(response);
    let every = response.profiles.len().div_ceil(MOST_STATES).max(1);
    let is_event = |point| {
        events
            .iter()
            .any(|event| event.1 == point && event.0 != EventKind::Target)
    };
    let profiles = response.profiles.iter().enumerate();
    let states: Vec<(&Profile, &Point)> = profiles
        .filter(|(index, profile)| index % every == 0 || is_event(profile.point))
        .filter_map(|(_, profile)| Some((profile, response.points.get(profile.point)?)))
        .collect();
    if states.len() < 2 {
        return html! {};
    }

    let marker = Style::markers(Colour::RED, Marker::Disc, 5.0);
    let line = Style::line(Colour::RED, Dash::Solid).width(2.0);
    let curve = plots::bare_curve(run).height(HEIGHT).without_legend();
    let fields = FIELDS.map(|field| {
        field
            .axes(run, states.iter().map(|state| state.0))
            .height(HEIGHT)
    });
    let (curve_frame, frames) = (curve.frame(), fields.each_ref().map(|chart| chart.frame()));

    let name = displacement_name(&run.case.problem.member).to_lowercase();
    let load = run.gauge("N", |point| point.load);
    let displacement = run.gauge("mm", |point| point.displacement);
    let debonded = run.gauge("mm", |point| point.debonded_length);
    let state = |&(profile, point): &(&Profile, &Point)| {
        let here = events.iter().filter(|event| event.1 == profile.point);
        let names = join_names(&here.map(|event| event.2.as_str()).collect::<Vec<_>>());
        let text = format!(
            "Load {}, {name} {}, debonded length {}{}{names}",
            load.show(point.load),
            displacement.show(point.displacement),
            debonded.show(point.debonded_length),
            if names.is_empty() { "" } else { " · " },
        );
        let mut paths = vec![curve_frame.markers(marker, &[(point.displacement, point.load)])];
        paths.extend(
            FIELDS
                .iter()
                .zip(&frames)
                .map(|(field, frame)| frame.line(&field.points(profile))),
        );
        json!({ "text": text, "paths": paths })
    };
    let data = Value::from_iter(states.iter().map(state))
        .to_string()
        .replace('<', "\\u003c");
    let peak = events.iter().find(|event| event.0 == EventKind::Peak);
    let start = peak.and_then(|peak| states.iter().position(|state| state.0.point == peak.1));

    let charts = [(&curve, marker)]
        .into_iter()
        .chain(fields.iter().map(|chart| (chart, line)));
    let figures = charts.map(|(chart, style)| {
        html! {
            figure { (chart.svg_with(&html! { g.live { (chart.frame().draw(style, &[])) } })) }
        }
    });
    html! {
        section #states .interactive hidden {
            h2 { "Along the path" }
            div.controls {
                label.aside for="state" { "Drag the slider, or use the arrow keys, to follow the path." }
                input #state type="range" min="0" max=(states.len() - 1) value=(start.unwrap_or(states.len() - 1));
                output for="state" aria-live="off" {}
            }
            (page::columns(figures))
        }
        script #state-data type="application/json" { (PreEscaped(data)) }
        script { (PreEscaped(include_str!("slider.js"))) }
    }
}
