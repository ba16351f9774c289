//! The exact path of a problem, in the form that the solver gives its own.

use std::collections::VecDeque;

use super::curve::Curve;
use super::events::insert;
use super::joint::{Cascade, State};
use super::scope::{plain_joint, require_first_loading};
use crate::closed_form::sampling::{passings, profile_points};
use crate::invalid::{Invalid, positive};
use crate::model::{At, Ending, Event, EventKind, Point, Problem, Profile, Response};

/// A profile starts with this many equal intervals, and is refined up to this many places.
const PROFILE_INTERVALS: usize = 64;
const PROFILE_PLACES: usize = 600;

/// The whole exact path of a pull-push joint, with its events. It ends early at the reinforcement's
/// strength, at `max_load` or at `max_slip`.
///
/// The tolerance governs the sampling of a curved law, and which falls in load or displacement are
/// mere ripples.
///
/// # Errors
/// If an input is invalid, or the exact solution does not apply; the error says why.
pub(crate) fn trace(
    problem: &Problem,
    tolerance: f64,
    max_load: Option<f64>,
    max_slip: Option<f64>,
    keep_profiles: bool,
) -> Result<Response, Invalid> {
    trace_through(problem, tolerance, max_load, max_slip, keep_profiles, &[])
}

/// As [`trace`], with some states that the path is to land on.
pub(crate) fn trace_through(
    problem: &Problem,
    tolerance: f64,
    max_load: Option<f64>,
    max_slip: Option<f64>,
    keep_profiles: bool,
    profiles_at: &[At],
) -> Result<Response, Invalid> {
    let joint = Cascade::of(problem, tolerance)?;
    require_first_loading(problem)?;
    for (key, limit) in [("solver.max_load", max_load), ("solver.max_slip", max_slip)] {
        limit.map(|limit| positive(key, limit)).transpose()?;
    }
    let (law, reinforcement) = (&problem.law, &problem.reinforcement);
    let stiffness = reinforcement.axial_stiffness();
    let stretch = plain_joint(problem)?.free_length / stiffness;
    let displacement = |state: &State| state.slip + stretch * state.load;
    let rupture = reinforcement.strength.map(|f| f * reinforcement.area());

    let (curve, ending) = joint.limited_path(rupture, max_load, max_slip);
    let point = |state: &State| {
        let debonded_length = joint.length_beyond(state, law.debonding_slip());
        let past_peak = joint.length_beyond(state, law.peak_slip());
        Point {
            load: state.load,
            displacement: displacement(state),
            slip: state.slip,
            far_slip: state.far_slip,
            debonded_length,
            softening_length: (past_peak - debonded_length).max(0.0),
            yielded_length: 0.0,
        }
    };
    let mut states = curve.states;
    let knots: Vec<f64> = states.iter().map(|state| state.position).collect();
    for position in passings(&knots, |position| point(&joint.at(position)), profiles_at) {
        insert(&mut states, joint.at(position));
    }
    let (states, marks) = joint.land_events(states, problem, &ending, displacement);
    let mut response = Response::new(ending, states.iter().map(point).collect());
    response.snap_back = marks.iter().any(|event| event.kind == EventKind::SnapBack);
    response.snap_through = joint.first_turn(&states, |state| state.load).is_some();
    response.error_estimate = law.sampling_error(tolerance);
    if keep_profiles {
        response.profiles = profile_points(&response.points, &marks, profiles_at)
            .into_iter()
            .map(|point| joint.profile(&states[point], point, stiffness))
            .collect();
    }
    response.events = marks;
    if !curve.resolved {
        response.warnings.push(format!(
            "The law is so rough that {} points do not show every ripple of the path. Each point is exact.",
            states.len()
        ));
    }
    Ok(response)
}

impl Cascade {
    /// The path up to its end or the first limit that it meets.
    fn limited_path(
        &self,
        rupture: Option<f64>,
        max_load: Option<f64>,
        max_slip: Option<f64>,
    ) -> (Curve, Ending) {
        let faded = self.faded();
        let last = faded.unwrap_or_else(|| self.at(self.last_position()));
        let mut curve = self.sample(last, self.resolution());
        if rupture.or(max_load).is_some() {
            insert(&mut curve.states, self.highest(&last));
        }
        let first = |value: fn(&State) -> f64, limit: Option<f64>, ending| {
            Some((self.first_reach(&curve.states, value, limit?)?, ending))
        };
        let cut = [
            first(|state| state.load, rupture, Ending::Ruptured),
            first(|state| state.load, max_load, Ending::MaxLoad),
            first(|state| state.slip, max_slip, Ending::MaxSlip),
        ]
        .into_iter()
        .flatten()
        .min_by(|a, b| a.0.position.total_cmp(&b.0.position));
        match cut {
            // Sampled anew, since the shorter path has scales of its own.
            Some((last, ending)) => (self.sample(last, self.resolution()), ending),
            None if self.endless && faded.is_none() => {
                let reason =
                    "the law's tail runs out before the load has fallen to 1 % of the peak";
                (curve, Ending::Stopped(reason.into()))
            }
            None => (curve, Ending::Debonded),
        }
    }

    /// Adds the state of each event to the path.
    fn land_events(
        &self,
        mut states: Vec<State>,
        problem: &Problem,
        ending: &Ending,
        displacement: impl Fn(&State) -> f64,
    ) -> (Vec<State>, Vec<Event>) {
        let last = states[states.len() - 1];
        let mut marks = Vec::new();
        let mut mark = |states: &mut Vec<State>, kind, state: Option<State>| {
            if let Some(state) = state {
                insert(states, state);
                marks.push((kind, state.position));
            }
        };
        for (kind, slip) in [
            (EventKind::ElasticLimit, problem.law.elastic_slip()),
            (
                EventKind::DebondingOnset,
                Some(problem.law.debonding_slip()),
            ),
        ] {
            let state = slip.and_then(|slip| self.first_reach(&states, |state| state.slip, slip));
            mark(&mut states, kind, state);
        }
        let settled = if *ending == Ending::Debonded {
            Some(last)
        } else {
            self.last_not_rising(&states)
        };
        let peak = settled.map(|state| self.plateau_start(&states, self.highest(&state)));
        mark(&mut states, EventKind::Peak, peak);
        let turn = self.first_turn(&states, displacement);
        mark(&mut states, EventKind::SnapBack, turn);
        mark(&mut states, EventKind::End, Some(last));

        marks.sort_by_key(|mark| mark.0 as u8);
        marks.sort_by(|a, b| a.1.total_cmp(&b.1));
        let events = marks.into_iter().map(|(kind, position)| Event {
            kind,
            point: states.partition_point(|state| state.position < position),
        });
        let events = events.collect();
        (states, events)
    }

    /// The fields along the bond, at places that crowd where the force is passed on.
    fn profile(&self, state: &State, point: usize, stiffness: f64) -> Profile {
        let far = self.far_end(state.position);
        let place = |x: f64| (x, self.field_from(&far, x));
        let mut places: Vec<_> = (0..=PROFILE_INTERVALS)
            .map(|k| place(k as f64 / PROFILE_INTERVALS as f64 * self.length))
            .collect();
        let mut open: VecDeque<_> = (0..PROFILE_INTERVALS).map(|k| (k, k + 1)).collect();
        let mut highest = 0.0_f64;
        while let Some((from, to)) = open.pop_front().filter(|_| places.len() < PROFILE_PLACES) {
            let ((left, a), (right, b)) = (places[from], places[to]);
            let (x, middle) = place(0.5 * (left + right));
            highest = highest.max(middle.bond_stress).max(b.bond_stress);
            let passed = b.force - a.force;
            let kink = (middle.bond_stress - 0.5 * (a.bond_stress + b.bond_stress)).abs();
            let coarse =
                passed > 0.02 * state.load || (kink > 2e-3 * highest && passed > 1e-4 * state.load);
            if coarse && left < x && x < right {
                open.extend([(from, places.len()), (places.len(), to)]);
                places.push((x, middle));
            }
        }
        places.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let fields = || places.iter().map(|(_, field)| field);
        Profile {
            point,
            x: places.iter().map(|&(x, _)| x).collect(),
            slip: fields().map(|field| field.slip).collect(),
            bond_stress: fields().map(|field| field.bond_stress).collect(),
            force: fields().map(|field| field.force).collect(),
            strain: fields().map(|field| field.force / stiffness).collect(),
            plastic_strain: vec![0.0; places.len()],
        }
    }
}
