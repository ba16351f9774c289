//! The legs of a history of loading and unloading.

use super::events::{Event, controlled};
use super::leg::{Loading, limit_ending};
use super::tracer::Tracer;
use crate::model::maxima::{RIPPLE, TWIN_PEAK};
use crate::model::{Control, Ending, EventKind, History};
use crate::solver::results::log::Stop;

/// Visits each target of a history in turn.
pub(super) fn follow(
    loading: &Loading,
    tracer: &mut Tracer,
    history: &History,
    warnings: &mut Vec<String>,
) -> Result<Ending, Stop> {
    let control = history.control;
    for &value in &history.targets {
        let flowed = f64::from(control == Control::Displacement) * tracer.log.last().flow;
        let ahead = value - flowed - controlled(control, tracer.here()).value;
        if ahead != 0.0 {
            let (direction, start) = (ahead.signum(), tracer.log.point());
            let mut events = vec![Event::Target {
                control,
                value: value - flowed,
                direction,
            }];
            events.extend(loading.limits());
            let reached = if control == Control::Load {
                loading.run_to_failure(tracer, direction, &events)?
            } else {
                events.extend(loading.floats(tracer).then_some(Event::Detached));
                let plastic =
                    (loading.line.plastic_load()).map(|load| Event::FlatEnd(direction * load));
                events.extend(plastic);
                let reached = tracer.run((control, direction), |_, ends| ends.extend(&events))?;
                if Some(reached) == plastic {
                    tracer.flow(value - flowed - tracer.here().displacement.value);
                    events[0]
                } else {
                    reached
                }
            };
            if let Some(ending) = limit_ending(reached) {
                return Ok(ending);
            }
            if control == Control::Load {
                if carried(loading, tracer, start, value, reached == events[0])? {
                    warnings.push(format!("the load falls on the way to the target of {value} N, so a load-controlled test would jump there"));
                }
            } else if reached == Event::Detached {
                warnings.push(format!("the plate comes off altogether before the target of {value} mm, so the programme ends there"));
                return Ok(Ending::Debonded);
            }
        }
        tracer.mark(EventKind::Target);
    }
    Ok(Ending::HistoryDone)
}

/// Judges the leg from the point `start` to a target of the load. Gives whether the load fell on the way.
fn carried(
    loading: &Loading,
    tracer: &Tracer,
    start: usize,
    target: f64,
    is_reached: bool,
) -> Result<bool, Stop> {
    let direction = tracer.stepper.direction;
    let ahead = (target - tracer.log.entries[start].sample.load.value).abs();
    let (mut most, mut turned) = (f64::NEG_INFINITY, None);
    for load in tracer
        .log
        .samples()
        .skip(start)
        .map(|sample| direction * sample.load.value)
    {
        most = most.max(load);
        if most - load > RIPPLE * most.abs().max(1e-3 * ahead) {
            turned = Some(most);
        }
    }
    // Only a plate without anchors can reach a target beyond its capacity: an anchor outlasts any dip.
    let lost = turned
        .filter(|_| loading.line.is_loose_plate())
        .and_then(|top| {
            // Earlier legs may have left the bond weaker than it is under a first loading.
            let near = top * (1.0 + TWIN_PEAK);
            let weakened = tracer.here().debonded_length.value > 0.0 && direction * target > near;
            let capacity = loading.capacities[usize::from(direction < 0.0)];
            (capacity.filter(|&load| direction * target > load && (load <= near || !weakened)))
                .or(weakened.then_some(top))
        });
    match lost.or((!is_reached).then_some(most)) {
        Some(capacity) => Err(Stop::Overloaded {
            target,
            capacity: direction * capacity,
        }),
        None => Ok(turned.is_some()),
    }
}
