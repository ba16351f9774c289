//! The exact path of the beam, in the form that the solver gives its own.

use super::beam::PlatedBeam;
use super::numerics::scaled_by;
use super::state::State;
use crate::closed_form::sampling::{passings, profile, profile_points, refine};
use crate::invalid::Invalid;
use crate::model::{At, Ending, Event, EventKind, PlateEnd, Point, Problem, Response};
use crate::numerics::roots::root;

/// The bond has failed when this share of the plate has reached the law's last point.
const FAILED_SHARE: f64 = 0.9;
/// The path goes no further than this share, even to leave a snap-back or to reach a rupture.
const LAST_SHARE: f64 = 0.9999;
/// How far the path may stray from its chords, with each axis scaled by its largest value.
const RESOLUTION: f64 = 2e-4;
/// Each stretch between two events has at least this many chords.
const CHORDS: u32 = 12;

impl PlatedBeam {
    /// The whole path with its events and profiles, and the state behind each point. It ends early
    /// at the plate's strength, at `max_load` or at `max_slip`. The problem's law is not looked at.
    pub(crate) fn trace(
        &self,
        problem: &Problem,
        max_load: Option<f64>,
        max_slip: Option<f64>,
        profiles_at: &[At],
    ) -> Result<(Response, Vec<State>), Invalid> {
        let plate = &problem.reinforcement;
        let rupture = plate.strength.map(|strength| strength * plate.area());
        let mut states = self.states_until(self.failure(rupture)?)?;
        let first = |value: fn(&State) -> f64, limit: Option<f64>, ending| {
            let limit = limit?;
            let after = states.iter().position(|state| value(state) >= limit)?;
            let excess = |slip| self.at_edge_slip(slip).map_or(0.0, |at| value(&at) - limit);
            let [from, to] = [after.saturating_sub(1), after].map(|index| states[index].edge_slip);
            Some((root(excess, from, to), ending))
        };
        let cuts = [
            first(middle_force, rupture, Ending::Ruptured),
            first(|state| state.load, max_load, Ending::MaxLoad),
            first(|state| state.edge_slip, max_slip, Ending::MaxSlip),
        ];
        let mut ending = Ending::Debonded;
        if let Some(cut) = cuts
            .into_iter()
            .flatten()
            .min_by(|a, b| a.0.total_cmp(&b.0))
        {
            // Sampled anew, since the shorter path has scales of its own.
            (states, ending) = (self.states_until(self.at_edge_slip(cut.0)?)?, cut.1);
        }
        let knots: Vec<f64> = states.iter().map(|state| state.edge_slip).collect();
        let point = |slip| {
            self.at_edge_slip(slip)
                .map_or(Point::default(), |at| self.point(at))
        };
        for slip in passings(&knots, point, profiles_at) {
            states.push(self.at_edge_slip(slip)?);
        }
        states.sort_by(|a, b| a.edge_slip.total_cmp(&b.edge_slip));

        let points = states.iter().map(|&state| self.point(state));
        let mut response = Response::new(ending, points.collect());
        for (kind, landmark) in self.landmarks(states[states.len() - 1]) {
            let point = states.partition_point(|state| state.edge_slip < landmark.edge_slip);
            response.events.push(Event { kind, point });
        }
        response.debonding_end = Some(PlateEnd::Both);
        for point in profile_points(&response.points, &response.events, profiles_at) {
            let fields = |x| states[point].fields(x).ok();
            (response.profiles).push(profile(point, problem, self.scales.bond_stress, fields));
        }
        Ok((response, states))
    }

    /// As in any path, bond that is past the law's last point counts as debonded, even if it only yields.
    fn point(&self, state: State) -> Point {
        let mut point = Point::from(state);
        if self.ductility().is_infinite() {
            point.debonded_length = std::mem::take(&mut point.softening_length);
        }
        point
    }

    /// The last state: most of the plate is off, the deflection is back at the tip of any snap-back, and a plate that
    /// yielding bond can break has reached its strength.
    fn failure(&self, rupture: Option<f64>) -> Result<State, Invalid> {
        let turn = self.snap_back_onset().map_or(0.0, |state| state.deflection);
        let last = self.at_fraction(LAST_SHARE)?;
        let breaking = rupture.filter(|&force| middle_force(&last) > force);
        let is_done = |state: &State| {
            state.deflection >= turn && breaking.is_none_or(|force| middle_force(state) > force)
        };
        let mut left = 1.0 - FAILED_SHARE;
        while left > 1.0 - LAST_SHARE {
            let state = self.at_fraction(1.0 - left)?;
            if is_done(&state) && breaking.is_none() && left < 1.0 - FAILED_SHARE {
                let excess = |share| {
                    self.at_fraction(share)
                        .map_or(0.0, |at| at.deflection - turn)
                };
                // A hair beyond, so that a test's jump has a state to land on.
                let share = root(excess, 1.0 - left / 0.8, 1.0 - left);
                return self.at_fraction(share + 1e-12);
            } else if is_done(&state) {
                return Ok(state);
            }
            left *= 0.8;
        }
        Ok(last)
    }

    /// The events up to a last state, in path order.
    fn landmarks(&self, last: State) -> Vec<(EventKind, State)> {
        let limit = self.elastic_limit();
        let all = [
            (EventKind::ElasticLimit, Some(limit)),
            (EventKind::Peak, self.peak()),
            (
                EventKind::DebondingOnset,
                self.debonding_onset().or(Some(limit)),
            ),
            (EventKind::SnapBack, self.snap_back_onset()),
            (EventKind::End, Some(last)),
        ];
        let mut reached: Vec<_> = (all.into_iter())
            .filter_map(|(kind, state)| Some((kind, state?)))
            .filter(|(_, state)| state.edge_slip <= last.edge_slip)
            .collect();
        reached.sort_by(|a, b| a.1.edge_slip.total_cmp(&b.1.edge_slip));
        reached
    }

    /// The path from no load to a last state, along the edge slip, which never falls (§6).
    fn states_until(&self, last: State) -> Result<Vec<State>, Invalid> {
        let landmarks = self.landmarks(last).into_iter().map(|mark| mark.1);
        let place = scaled_by(landmarks.clone());
        let mut states = vec![self.at_edge_slip(0.0)?];
        for landmark in landmarks {
            let (from, to) = (states[states.len() - 1].edge_slip, landmark.edge_slip);
            if to <= from {
                continue;
            }
            let at = |slip| self.at_edge_slip(slip).unwrap_or(landmark);
            let seed = |chord| from + (to - from) * f64::from(chord) / f64::from(CHORDS);
            let seeds: Vec<f64> = (0..=CHORDS).map(seed).collect();
            let knots = refine(&seeds, |slip| place(at(slip)), RESOLUTION)?;
            let inside = knots[1..knots.len() - 1]
                .iter()
                .filter(|&&slip| from < slip && slip < to);
            states.extend(inside.map(|&slip| at(slip)));
            states.push(landmark);
        }
        Ok(states)
    }
}

/// The plate's force at mid-span, where it is largest.
fn middle_force(state: &State) -> f64 {
    state.fields_from_middle(0.0).map_or(0.0, |at| at.force)
}
