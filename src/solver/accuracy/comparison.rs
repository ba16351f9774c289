//! The error of a path that remembers, from its change since coarser passes.

use crate::model::maxima::RIPPLE;
use crate::model::{Ending, Event, EventKind, Point, Response};
use crate::solver::controls::{
    CURVE_ALLOWANCE, LEAST_REFINEMENT, MOST_MEMORY_REFINEMENT, SAFETY, UNTOLD_ERROR,
};
use crate::solver::results::log::Log;

/// Up to two passes, each with how many times more cells and steps the finest one has. The error depends
/// on where fronts lie within their cells, so any one of them may agree with the finest by chance.
#[derive(Default)]
pub(super) struct Coarser(Vec<(Response, f64)>);

impl Coarser {
    /// Takes in the finest pass, before one that is finer by a factor.
    pub fn add(&mut self, finest: &Response, factor: f64) {
        let nearest = self.0.drain(..).min_by(|a, b| a.1.total_cmp(&b.1));
        self.0.push((finest.clone(), factor));
        let before = nearest.map(|(pass, coarser)| (pass, coarser * factor));
        self.0
            .extend(before.filter(|pass| pass.1 <= MOST_MEMORY_REFINEMENT));
    }

    /// Makes them two, by a function that traces a pass coarser by a factor.
    pub fn complete(&mut self, mut trace: impl FnMut(f64) -> Option<Response>) {
        for _ in self.0.len()..2 {
            let factor = match self.0.last().map_or(1.0, |pass| pass.1) {
                // A pass that is still coarser would tell little.
                3.0.. => 2.0,
                factor => LEAST_REFINEMENT * factor,
            };
            self.0.extend(trace(factor).map(|pass| (pass, factor)));
        }
    }

    /// The errors of the events that come after something has unloaded: as the tolerance counts them, and
    /// as points of the curve. They follow by Richardson's rule from whichever pass gives most.
    pub fn errors(&self, finest: &Response, log: &Log, order: f64) -> Option<[f64; 2]> {
        let errors = self.0.iter().map(|(pass, factor)| {
            let [peak, any] = change(pass, finest, log);
            [peak.max(any / CURVE_ALLOWANCE), any]
                .map(|change| SAFETY * change / (factor.powf(order) - 1.0))
        });
        errors.reduce(|a, b| [a[0].max(b[0]), a[1].max(b[1])])
    }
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
        let Some(twin) = coarser.events.iter().filter(of_kind).nth(earlier) else {
            // A peak that another pass lacks may be a ripple of the mesh.
            most[0] = most[0].max(f64::from(event.kind == EventKind::Peak) * UNTOLD_ERROR);
            continue;
        };
        let (a, b) = (coarser.points[twin.point], finest.points[event.point]);
        if event.kind == EventKind::Peak || finest.capacity == Some(event.point) {
            most[0] = most[0].max((a.load - b.load).abs() / b.load.abs().max(RIPPLE * load));
        }
        // The errors of a plate that has yielded may show in the slip alone.
        if has_yielded && matches!(event.kind, EventKind::Target | EventKind::End) {
            most[1] = most[1].max((a.slip - b.slip).abs() / slip);
        }
        // A peak on a plateau of friction has the same load in every pass, and no one place.
        most[1] = most[1].max(match a.load == b.load && event.kind != EventKind::Peak {
            true => (a.displacement - b.displacement).abs() / displacement,
            false => (a.load - b.load).abs() / load,
        });
    }
    most
}
