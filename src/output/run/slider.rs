//! The slider that moves a marker along the path while the profiles follow. Each state is drawn
//! here, so the script only swaps path data.

use maud::{Markup, PreEscaped, html};
use serde_json::{Value, json};

use super::fields::join_names;
use super::findings::{displacement_name, named_events};
use super::{Run, View};
use crate::model::{EventKind, Point, Profile};
use crate::output::chart::{Chart, Colour, Dash, Frame, Marker, Style};
use crate::output::drawing::{FIELDS, Field, PLASTIC_STRAIN};
use crate::output::page;

/// A long history is shown at no more states than this, besides its events.
const MOST_STATES: usize = 150;
const HEIGHT: f64 = 150.0;
const MARKER: Style = Style::markers(Colour::RED, Marker::Disc, 5.0);
const LINE: Style = Style::line(Colour::RED, Dash::Solid).width(2.0);

/// The path and the fields on fixed axes. The first part of a long path gets a panel of its own,
/// where the later states would dwarf it.
struct Panel {
    curve: (Chart, Frame),
    fields: Vec<(Field, (Chart, Frame))>,
}

impl Panel {
    fn new(run: &Run, view: View, states: &[(&Profile, &Point)]) -> Self {
        let framed = |chart: Chart| {
            let chart = chart.height(HEIGHT).without_legend();
            let frame = chart.frame();
            (chart, frame)
        };
        let plastic = run
            .response()
            .event(EventKind::Yield)
            .map(|_| PLASTIC_STRAIN);
        let empty = |field: Field| {
            (
                field,
                framed(field.axes(run, states.iter().map(|state| state.0))),
            )
        };
        Self {
            curve: framed(view.path(run)),
            fields: FIELDS.into_iter().chain(plastic).map(empty).collect(),
        }
    }

    /// The path data of one state, in the order of the figures.
    fn paths(&self, profile: &Profile, point: &Point) -> Vec<String> {
        let marker = self
            .curve
            .1
            .markers(MARKER, &[(point.displacement, point.load)]);
        let lines = self
            .fields
            .iter()
            .map(|(field, (_, frame))| frame.line(&field.points(profile)));
        [marker].into_iter().chain(lines).collect()
    }

    fn figures(&self) -> Markup {
        let figure = |(chart, frame): &(Chart, Frame), style| {
            html! { figure { (chart.svg_with(&html! { g.live { (frame.draw(style, &[])) } })) } }
        };
        let fields = self.fields.iter().map(|field| figure(&field.1, LINE));
        page::columns([figure(&self.curve, MARKER)].into_iter().chain(fields))
    }
}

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

    let whole = View::displacement(run);
    let first = whole.detail(run);
    let shown = if first.is_cut() {
        first.points(&response.points).len() - 1
    } else {
        0
    };
    let early = &states[..states.partition_point(|state| state.0.point < shown)];
    let mut panels = vec![Panel::new(run, whole, &states)];
    panels.extend((!early.is_empty()).then(|| Panel::new(run, first, early)));

    let name = displacement_name(&run.case.problem.member).to_lowercase();
    let load = run.loads();
    let displacement = run.gauge("mm", |point| point.displacement);
    let debonded = run.gauge("mm", |point| point.debonded_length);
    let yielded = run.gauge("mm", |point| point.yielded_length);
    let state = |&(profile, point): &(&Profile, &Point)| {
        let here = events.iter().filter(|event| event.1 == profile.point);
        let names = join_names(&here.map(|event| event.2.as_str()).collect::<Vec<_>>());
        let yielded = (response.event(EventKind::Yield))
            .map(|_| format!(", yielded length {}", yielded.show(point.yielded_length)));
        let text = format!(
            "Load {}, {name} {}, debonded length {}{}{}{names}",
            load.show(point.load),
            displacement.show(point.displacement),
            debonded.show(point.debonded_length),
            yielded.unwrap_or_default(),
            if names.is_empty() { "" } else { " · " },
        );
        let panel = usize::from(profile.point < shown);
        json!({ "text": text, "panel": panel, "paths": panels[panel].paths(profile, point) })
    };
    let data = Value::from_iter(states.iter().map(state))
        .to_string()
        .replace('<', "\\u003c");
    let peak = events.iter().find(|event| event.0 == EventKind::Peak);
    let start = peak.and_then(|peak| states.iter().position(|state| state.0.point == peak.1));

    html! {
        section #states .interactive hidden {
            h2 { "Along the path" }
            div.controls {
                label.aside for="state" { "Drag the slider, or use the arrow keys, to follow the path." }
                input #state type="range" min="0" max=(states.len() - 1) value=(start.unwrap_or(states.len() - 1));
                output for="state" aria-live="off" {}
            }
            @for panel in &panels { div.panel { (panel.figures()) } }
        }
        script #state-data type="application/json" { (PreEscaped(data)) }
        script { (PreEscaped(include_str!("slider.js"))) }
    }
}
