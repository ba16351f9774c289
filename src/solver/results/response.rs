//! Turns a traced path into the response of the member.

use super::fields;
use super::log::{Entry, Log, Pass};
use crate::model::findings::{Finding, Stop};
use crate::model::line::{BondLine, End, Layout};
use crate::model::{
    Ending, EnergyBalance, Event, EventKind, PlateEnd, Point, Problem, Profile, Response, answers,
};
use crate::solver::controls::PROFILES;

/// The response, but for its mesh and its error estimate. It takes the pass's profiles.
pub(in crate::solver) fn respond(problem: &Problem, line: &BondLine, pass: &mut Pass) -> Response {
    let (log, copies) = (&pass.log, line.copies());
    let mut events = log.events.clone();
    // Pure friction is at its last point from the start.
    if (line.stretches.iter())
        .any(|stretch| stretch.factor > 0.0 && line.laws[stretch.law].debonding_slip() == 0.0)
    {
        events.retain(|event| event.kind != EventKind::DebondingOnset);
        events.push(Event {
            kind: EventKind::DebondingOnset,
            point: 0,
        });
    }
    let (last, debonding_end) = (log.last(), debonding_end(line, log));
    let ending = pass
        .outcome
        .clone()
        .unwrap_or_else(|stop| Ending::Stopped(stop.reason(last.sample.load.value)));
    let points = (log.entries.iter()).map(|entry| point(line, entry, debonding_end));
    let elastic = line.unbonded_energy(last.sample.load.value);
    let mut response = Response {
        events,
        overloaded: matches!(pass.outcome, Err(Stop::Overloaded { .. })),
        leaps: log.jumps.clone(),
        energy: Some(EnergyBalance {
            work: copies * (last.work + elastic + last.flow_work),
            stored: copies * (last.sample.energies.stored + elastic),
            dissipated: copies * (last.sample.energies.dissipated + last.released),
            plastic: copies * (last.sample.energies.plastic + last.flow_work),
            relative_error: pass.energy_error,
        }),
        debonding_end,
        reversible_until: log.reversible_until,
        bifurcation: log.bifurcation,
        warnings: pass.findings.iter().map(Finding::to_string).collect(),
        ..Response::new(ending, points.collect())
    };
    let stresses: Vec<_> = log.samples().map(|sample| sample.stresses).collect();
    answers::read(problem, &mut response, &stresses, log.level);
    response.profiles = spread(&mut pass.log, &response);
    for profile in &mut response.profiles {
        fields::complete(profile, line, response.points[profile.point].load);
    }
    // With memory or pull-out a path often has a dead end, and the jump from there is only what a test does.
    let has_dead_ends = !line.is_conservative() || line.mouth.is_some();
    // The answers of a member that cannot slide off rest only on the path up to them.
    let counts = |point: usize| line.pulls_out || point <= response.reported_until;
    let is_unusual =
        |&&point: &&usize| (!has_dead_ends && counts(point)) || response.capacity == Some(point);
    if let Some(&point) = response.leaps.iter().find(is_unusual) {
        let load = response.points[point].load;
        response.warn(Finding::DynamicJump { load });
    }
    response
}

/// For a beam, the end that has slipped more at the onset of debonding, or else at the last point.
fn debonding_end(line: &BondLine, log: &Log) -> Option<PlateEnd> {
    let onset = (log.events.iter())
        .find(|event| event.kind == EventKind::DebondingOnset && event.point > 0);
    let [left, right] = onset
        .map_or(log.last(), |event| &log.entries[event.point])
        .sample
        .slips;
    match line.layout {
        Layout::Joint | Layout::HalfJoint => None,
        Layout::HalfBeam => Some(PlateEnd::Both),
        Layout::Beam if left.value.abs() >= right.value.abs() => Some(PlateEnd::Left),
        Layout::Beam => Some(PlateEnd::Right),
    }
}

fn point(line: &BondLine, entry: &Entry, debonding_end: Option<PlateEnd>) -> Point {
    let sample = &entry.sample;
    let [first, last] = [0, 1].map(|end| {
        if line.ends[end] == End::Fixed {
            0.0
        } else {
            sample.slips[end].value
        }
    });
    // Under load the slip of a beam is negative at its right end.
    let (slip, far_slip) = match debonding_end {
        None if line.layout == Layout::HalfJoint => (last, last),
        None => (last, first),
        Some(PlateEnd::Left) => (first, 0.0 - last),
        Some(PlateEnd::Right) => (0.0 - last, first),
        Some(PlateEnd::Both) => (first, first),
    };
    let debonded = sample.debonded_length.value;
    Point {
        load: sample.load.value,
        displacement: sample.displacement.value + entry.offset,
        slip,
        far_slip,
        debonded_length: line.copies() * debonded,
        softening_length: line.copies() * (sample.softened_length - debonded).max(0.0),
        yielded_length: line.copies() * sample.yielded_length,
    }
}

/// Takes the log's profiles at the response's events, and enough others to cover the path evenly.
fn spread(log: &mut Log, response: &Response) -> Vec<Profile> {
    let (spacing, mut next) = (log.last().arc / PROFILES as f64, 0.0);
    let mut profiles = std::mem::take(&mut log.profiles);
    profiles.retain(|profile| {
        let arc = log.entries[profile.point].arc;
        let due = arc >= next;
        if due {
            next = arc + spacing;
        }
        due || log.entries[profile.point].is_asked_for
            || response
                .stresses
                .is_some_and(|it| it.point == profile.point)
            || response
                .events
                .iter()
                .any(|event| event.point == profile.point)
    });
    profiles
}
