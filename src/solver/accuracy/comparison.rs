//! The error of a path that remembers, from its change since coarser passes.

use crate::model::maxima::RIPPLE;
use crate::model::{Ending, Event, EventKind, Point, Response};
use crate::solver::controls::{CURVE_ALLOWANCE, SAFETY, UNTOLD_ERROR, YIELD_WEIGHT};
use crate::solver::results::log::Log;

/// Another pass, and how many times more cells and steps the finest one has.
pub(super) struct Coarser {
    pub response: Response,
    pub factor: f64,
}

/// The errors of the events that come after something has unloaded: as the tolerance counts them, and as
/// points of the curve. `None` if there is no `coarser` pass.
///
/// They follow by Richardson's rule from whichever pass gives most. The error depends on
/// where fronts lie within their cells, so any two passes may agree by chance.
pub(super) fn compare(
    response: &Response,
    log: &Log,
    coarser: &[Coarser],
    order: f64,
) -> Option<[f64; 2]> {
    let errors = coarser.iter().map(|pass| {
        let [peak, any] = change(&pass.response, response, log);
        // The tolerance is that of the peak.
        [peak.max(any / CURVE_ALLOWANCE), any]
            .map(|change| SAFETY * change / (pass.factor.powf(order) - 1.0))
    });
    errors.reduce(|a, b| [a[0].max(b[0]), a[1].max(b[1])])
}

/// The points whose loads the estimate answers for.
pub(super) fn answered(response: &Response) -> impl Iterator<Item = &Event> {
    let limited = !matches!(response.ending, Ending::Debonded | Ending::Stopped(_));
    let counts = move |kind| kind != EventKind::SnapBack && (kind != EventKind::End || limited);
    response
        .events
        .iter()
        .filter(move |event| counts(event.kind))
}

/// The events that come after something has unloaded, so that the length of the steps may have changed them.
pub(super) fn remembering<'a>(
    response: &'a Response,
    log: &Log,
) -> impl Iterator<Item = &'a Event> + use<'a> {
    let until = log.estimated_until.unwrap_or(usize::MAX);
    answered(response).filter(move |event| event.point > until)
}

/// The largest change in those events since a coarser pass: that of the peak or the capacity, and that
/// of any over the largest load. At a target of the load, the displacement stands in for it.
fn change(coarser: &Response, finest: &Response, log: &Log) -> [f64; 2] {
    let largest = |of: fn(&Point) -> f64| {
        answered(finest).fold(0.0, |most, event| {
            of(&finest.points[event.point]).abs().max(most)
        })
    };
    let (load, displacement) = (largest(|at| at.load), largest(|at| at.displacement));
    let slip = largest(|at| at.slip);
    let has_yielded = finest.index_of(EventKind::Yield).is_some();
    let mut most = [0.0f64; 2];
    for event in remembering(finest, log) {
        let of_kind = |other: &&Event| other.kind == event.kind;
        let earlier = finest
            .events
            .iter()
            .filter(of_kind)
            .take_while(|other| other.point < event.point)
            .count();
        let twin = |pass: &Response| {
            Some(pass.points[pass.events.iter().filter(of_kind).nth(earlier)?.point])
        };
        let (Some(a), Some(b)) = (twin(coarser), twin(finest)) else {
            // A peak that another pass lacks may be a ripple of the mesh.
            most[0] = most[0].max(f64::from(event.kind == EventKind::Peak) * UNTOLD_ERROR);
            continue;
        };
        if event.kind == EventKind::Peak || finest.capacity == Some(event.point) {
            most[0] = most[0].max((a.load - b.load).abs() / b.load.abs().max(RIPPLE * load));
        }
        // The errors of a plate that has yielded may show in the slip alone.
        if has_yielded && matches!(event.kind, EventKind::Target | EventKind::End) {
            most[1] = most[1].max((a.slip - b.slip).abs() / slip);
        }
        if event.kind == EventKind::Yield {
            // It is an answer, if a lesser one than the peak.
            most[0] = most[0].max(YIELD_WEIGHT * (a.load / b.load - 1.0).abs());
        }
        most[1] = most[1].max(match a.load == b.load && event.kind != EventKind::Peak {
            true => (a.displacement - b.displacement).abs() / displacement,
            false => (a.load - b.load).abs() / load,
        });
    }
    most
}
