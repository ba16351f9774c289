//! The error of a path that remembers, from its change since coarser passes.

use crate::model::maxima::RIPPLE;
use crate::model::{Ending, Event, EventKind, Point, Response};
use crate::solver::controls::{
    CURVE_ALLOWANCE, EVEN_REFINEMENT, LEAST_REFINEMENT, MOST_MEMORY_REFINEMENT, SAFETY,
    UNTOLD_ERROR,
};
use crate::solver::results::log::Log;

/// Two relative errors of a path.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Error {
    /// Of the loads at the peak and the other events.
    pub events: f64,
    /// Of any point, with load and displacement each over its largest value.
    pub curve: f64,
}

impl Error {
    pub fn max(self, other: Self) -> Self {
        Self {
            events: self.events.max(other.events),
            curve: self.curve.max(other.curve),
        }
    }
}

/// A pass that has fewer cells and longer steps than the finest, by a factor.
struct Earlier {
    response: Response,
    factor: f64,
}

/// Up to two such passes. The error depends on where fronts lie within their cells, so any one of them
/// may agree with the finest by chance.
#[derive(Default)]
pub(super) struct Coarser {
    passes: Vec<Earlier>,
    /// The pass before an uneven refinement. It shows too little of the error to be one of them, but may vouch
    /// for a shallow peak that their longer steps miss.
    witness: Option<Earlier>,
}

impl Coarser {
    /// Starts again from the finest pass, before one that is finer by a factor in places.
    pub fn afresh(finest: &Response, factor: f64) -> Self {
        let response = finest.clone();
        Self {
            passes: Vec::new(),
            witness: Some(Earlier { response, factor }),
        }
    }

    /// Takes in the finest pass, before one that is finer by a factor.
    pub fn add(&mut self, finest: &Response, factor: f64) {
        let mut nearest = (self.passes.drain(..)).min_by(|a, b| a.factor.total_cmp(&b.factor));
        nearest.iter_mut().for_each(|pass| pass.factor *= factor);
        let response = finest.clone();
        self.passes.push(Earlier { response, factor });
        (self.passes).extend(nearest.filter(|pass| pass.factor <= MOST_MEMORY_REFINEMENT));
    }

    /// Makes them two, by a function that traces a pass coarser by a factor.
    pub fn complete(&mut self, mut trace: impl FnMut(f64) -> Option<Response>) {
        let mut factor = self.passes.last().map_or(1.0, |pass| pass.factor);
        for _ in self.passes.len()..2 {
            factor = match factor {
                // After such a refinement, cheaper passes are still fine enough.
                1.0 if self.witness.is_some() => EVEN_REFINEMENT,
                // A pass that is still coarser would tell little.
                3.0.. => EVEN_REFINEMENT,
                _ => LEAST_REFINEMENT * factor,
            };
            (self.passes).extend(trace(factor).map(|response| Earlier { response, factor }));
        }
    }

    /// The error of the events that come after something has unloaded, from whichever pass gives most. By
    /// Richardson's rule it is Δ/(rⁿ − 1), for a change Δ since a pass r times coarser, and an order n.
    pub fn error(&self, finest: &Response, log: &Log, order: f64) -> Option<Error> {
        // A peak that no other pass has may be a ripple of the mesh. One of them may well step over a true one.
        let peak = remembering(finest, log).find(|event| event.kind == EventKind::Peak);
        let has_peak =
            |pass: &Earlier| peak.is_none_or(|peak| twin(&pass.response, finest, peak).is_some());
        let is_missed = !self.passes.iter().any(has_peak);
        let witness =
            (self.witness.as_ref()).filter(|pass| is_missed && peak.is_some() && has_peak(pass));
        let untold = f64::from(is_missed && witness.is_none()) * UNTOLD_ERROR;
        let errors = self.passes.iter().chain(witness).map(|pass| {
            let change = change(&pass.response, finest, log);
            let error = |change: f64| SAFETY * change / (pass.factor.powf(order) - 1.0);
            Error {
                events: error(change.events.max(change.curve / CURVE_ALLOWANCE)).max(untold),
                curve: error(change.curve),
            }
        });
        errors.reduce(Error::max)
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

/// The state of a coarser pass that answers to an event of the finest.
fn twin(coarser: &Response, finest: &Response, event: &Event) -> Option<Point> {
    if event.kind == EventKind::Peak {
        // The coarser pass may have taken another of its maxima for the peak.
        let gap = |at: &Point| (at.load / finest.points[event.point].load - 1.0).abs();
        let maxima = coarser.maxima.iter().map(|&point| coarser.points[point]);
        return (maxima.min_by(|a, b| gap(a).total_cmp(&gap(b))))
            .filter(|at| gap(at) < UNTOLD_ERROR);
    }
    let of_kind = |other: &&Event| other.kind == event.kind;
    let earlier =
        (finest.events.iter().filter(of_kind)).take_while(|other| other.point < event.point);
    let twin = coarser.events.iter().filter(of_kind).nth(earlier.count())?;
    Some(coarser.points[twin.point])
}

/// The largest change in those events since a coarser pass: that of the peak or the capacity, and that
/// of any over the largest load. At a target of the load, the displacement stands in for it.
fn change(coarser: &Response, finest: &Response, log: &Log) -> Error {
    let largest = |of: fn(&Point) -> f64| {
        answered(finest).fold(0.0, |most, event| {
            of(&finest.points[event.point]).abs().max(most)
        })
    };
    let (load, displacement) = (largest(|at| at.load), largest(|at| at.displacement));
    let slip = largest(|at| at.slip);
    let has_yielded = finest.index_of(EventKind::Yield).is_some();
    let mut most = Error::default();
    for event in remembering(finest, log) {
        let (Some(a), b) = (twin(coarser, finest, event), finest.points[event.point]) else {
            continue;
        };
        if event.kind == EventKind::Peak || finest.capacity == Some(event.point) {
            most.events = most
                .events
                .max((a.load - b.load).abs() / b.load.abs().max(RIPPLE * load));
        }
        // The errors of a plate that has yielded may show in the slip alone.
        if has_yielded && matches!(event.kind, EventKind::Target | EventKind::End) {
            most.curve = most.curve.max((a.slip - b.slip).abs() / slip);
        }
        // A peak on a plateau of friction has the same load in every pass, and no one place.
        most.curve = most
            .curve
            .max(match a.load == b.load && event.kind != EventKind::Peak {
                true => (a.displacement - b.displacement).abs() / displacement,
                false => (a.load - b.load).abs() / load,
            });
    }
    most
}
