//! The legs of a history of loading and unloading.

use super::programme::{Programme, limit_ending};
use super::thresholds::{Threshold, controlled};
use super::tracer::Tracer;
use crate::model::findings::{Finding, Stop};
use crate::model::maxima::{RIPPLE, TWIN_PEAK};
use crate::model::{Control, Ending, EventKind, History};
use crate::solver::controls::{FLOWS_AGAIN, NEAR_ZERO};

/// Visits each target of a history in turn.
pub(super) fn follow(
    programme: &Programme,
    tracer: &mut Tracer,
    history: &History,
    findings: &mut Vec<Finding>,
) -> Result<Ending, Stop> {
    let control = history.control;
    for &value in &history.targets {
        let offset = f64::from(control == Control::Displacement) * tracer.log.last().offset;
        let ahead = value - offset - controlled(control, tracer.here()).value;
        if ahead != 0.0 {
            let (direction, start) = (ahead.signum(), tracer.log.point());
            let target = Threshold::Target {
                control,
                value: value - offset,
                direction,
            };
            let mut thresholds = vec![target];
            thresholds.extend(programme.limits());
            let reached = if control == Control::Load {
                programme.run_to_failure(tracer, direction, &thresholds)?
            } else {
                thresholds.extend(programme.floats(tracer).then_some(Threshold::Detached));
                let has_flowed = tracer.log.last().flow_work != 0.0;
                let share = 1.0 - f64::from(has_flowed) * FLOWS_AGAIN;
                let plastic = (programme.line.plastic_load())
                    .map(|load| Threshold::FlatEnd(direction * share * load));
                thresholds.extend(plastic);
                let reached =
                    tracer.run((control, direction), |_, ends| ends.extend(&thresholds))?;
                if Some(reached) == plastic {
                    tracer.flow(value - offset - tracer.here().displacement.value);
                    target
                } else {
                    reached
                }
            };
            if let Some(ending) = limit_ending(reached) {
                return Ok(ending);
            }
            if control == Control::Load {
                if carried(programme, tracer, start, value, reached == target)? {
                    findings.push(Finding::LoadFallsBefore { target: value });
                }
            } else if reached == Threshold::Detached {
                findings.push(Finding::PlateComesOffBefore { target: value });
                return Ok(Ending::Debonded);
            }
        }
        tracer.mark(EventKind::Target);
    }
    Ok(Ending::HistoryDone)
}

/// Judges the leg from the point `start` to a target of the load. Gives whether the load fell on the way.
fn carried(
    programme: &Programme,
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
        if most - load > RIPPLE * most.abs().max(NEAR_ZERO * ahead) {
            turned = Some(most);
        }
    }
    // Only a plate without anchors can reach a target beyond its capacity: an anchor outlasts any dip.
    let lost = turned
        .filter(|_| programme.line.is_loose_plate())
        .and_then(|top| {
            // Earlier legs may have left the bond weaker than it is under a first programme.
            let near = top * (1.0 + TWIN_PEAK);
            let weakened = tracer.here().debonded_length.value > 0.0 && direction * target > near;
            let capacity = if direction < 0.0 {
                programme.reverse_capacity
            } else {
                programme.capacity
            };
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
