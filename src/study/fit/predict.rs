//! What the model gives for one specimen: by the exact solution where that applies, else by the solver.

use super::record::{Record, Xy};
use crate::analysis::{test_record, trace};
use crate::case::{Case, Method};
use crate::closed_form::cascade::Cascade;
use crate::closed_form::exponential_joint::ExponentialJoint;
use crate::law::Unloading;
use crate::model::{Control, Ending, EventKind, History, Member, Point, Problem, Response};

/// States beyond the point at which the path of an endless law has faded.
const TAIL_STATES: usize = 100;
/// Just under the peak, where a state with the load is sure to exist.
const UNDER_PEAK: f64 = 1.0 - 1e-3;

/// How closely the model is solved.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Accuracy {
    /// Enough to find the right valley.
    Rough,
    Fine,
}

/// Whether the exact solution gives all that a first loading of the problem shows.
pub(super) fn is_exact(problem: &Problem) -> bool {
    problem.plain_joint().is_some() && problem.unloading == Unloading::Reversible
}

/// A case made ready for first loading to the end.
pub(super) struct Model {
    case: Case,
    /// How far the chords of an exact curve may stray from it.
    deviation: f64,
}

impl Model {
    pub fn new(mut case: Case, accuracy: Accuracy) -> Self {
        let exact = is_exact(&case.problem);
        case.method = if exact {
            Method::Exact
        } else {
            Method::FiniteDifference
        };
        case.problem.history = None;
        let law = &case.problem.law;
        let is_intricate = law.is_curved() || law.polyline(1e-4).slips().len() > 7;
        let settings = &mut case.settings;
        (settings.max_load, settings.max_slip, settings.profiles) = (None, None, false);
        let deviation;
        (settings.tolerance, deviation) = match accuracy {
            Accuracy::Rough => (3e-3, 3e-4),
            Accuracy::Fine if is_intricate => (settings.tolerance.min(1e-4), 2e-5),
            Accuracy::Fine => (settings.tolerance.min(1e-4), 4e-6),
        };
        Self { case, deviation }
    }

    /// The exact joint, unless the path may end by rupture.
    fn cascade(&self) -> Option<Cascade> {
        let Case {
            problem, settings, ..
        } = &self.case;
        self.is_plain()
            .then(|| Cascade::of(problem, settings.tolerance).ok())?
    }

    fn exponential(&self) -> Option<ExponentialJoint> {
        self.is_plain()
            .then(|| ExponentialJoint::of(&self.case.problem))?
    }

    fn is_plain(&self) -> bool {
        self.case.method == Method::Exact && self.case.problem.reinforcement.strength.is_none()
    }

    /// The whole path, or why there is none.
    fn traced(case: &Case) -> Result<Response, String> {
        let response = trace(case).map_err(|invalid| invalid.to_string())?;
        match &response.ending {
            Ending::Stopped(reason) => Err(format!("the solver stopped: {reason}")),
            Ending::DebondedByMismatch => Err("the mismatch strain alone debonds it".to_owned()),
            _ => Ok(response),
        }
    }

    /// The exact slips and loads, beyond the point where a run would call an endless law faded.
    fn exact_path(&self) -> Option<Vec<Xy>> {
        let tail = |from: f64, to: f64| {
            (1..=TAIL_STATES)
                .map(move |k| from + (to - from) * (k as f64 / TAIL_STATES as f64).powi(2))
        };
        if let Some(joint) = self.exponential() {
            let mut states = joint.curve(self.deviation).ok()?;
            let last = *states.last()?;
            states.extend(
                tail(last.far_slip, 3.0 * last.far_slip).filter_map(|slip| joint.at_far_slip(slip)),
            );
            return Some(
                states
                    .iter()
                    .map(|state| (state.slip, state.load))
                    .collect(),
            );
        }
        let joint = self.cascade()?;
        let mut states = joint.curve(self.deviation).ok()?.states;
        let last = states.last()?.position;
        if last < joint.last_position() {
            states.extend(
                tail(last, joint.last_position()).filter_map(|position| joint.state(position)),
            );
        }
        Some(
            states
                .iter()
                .map(|state| (state.slip, state.load))
                .collect(),
        )
    }

    /// What a displacement-controlled test would record, at least up to the displacement `reach`.
    pub fn record(&self, reach: f64) -> Result<Record, String> {
        let problem = &self.case.problem;
        let mut response = match (self.exact_path(), problem.plain_joint()) {
            (Some(path), Some(joint)) => {
                let stretch = joint.free_length / problem.reinforcement.axial_stiffness();
                let point = |(slip, load): Xy| Point {
                    load,
                    displacement: slip + stretch * load,
                    ..Point::default()
                };
                Response::new(Ending::Debonded, path.into_iter().map(point).collect())
            }
            _ => Self::traced(&self.case)?,
        };
        let furthest = response
            .points
            .iter()
            .map(|point| point.displacement)
            .fold(0.0, f64::max);
        let comes_loose = matches!(&problem.member, Member::Joint(joint) if joint.anchor.is_none());
        let mut known_until = f64::INFINITY;
        match response.points[..] {
            [.., last] if response.ending == Ending::Ruptured => {
                response.points.push(Point { load: 0.0, ..last })
            }
            // What is left of a beam or an anchored joint is all but linear.
            [first, .., last] if !comes_loose && last.displacement > first.displacement => {
                let displacement = 2.0 * reach.max(furthest);
                let load = last.load * (displacement - first.displacement)
                    / (last.displacement - first.displacement);
                response.points.push(Point {
                    load,
                    displacement,
                    ..last
                });
                known_until = furthest;
            }
            _ => {}
        }
        let points = test_record(&response)
            .into_iter()
            .map(|point| (point.displacement, point.load));
        Ok(Record {
            points: points.collect(),
            known_until,
        })
    }

    /// The peak load; where the load only rises, the highest.
    pub fn peak_load(&self) -> Result<f64, String> {
        let exact = match self.exponential() {
            Some(joint) => Some(joint.peak().load),
            None => self.cascade().map(|joint| joint.peak_load()),
        };
        if let Some(load) = exact {
            return Ok(load);
        }
        let response = Self::traced(&self.case)?;
        let highest = || {
            response
                .points
                .iter()
                .map(|point| point.load)
                .fold(0.0, f64::max)
        };
        Ok(match response.peak() {
            Some(peak) if response.ending != Ending::Ruptured => peak.load,
            _ => highest(),
        })
    }

    /// The strains at `places` when the load is first reached, and the share by which the load
    /// exceeds the peak. If it does, they are the strains just under the peak.
    pub fn strains(&self, load: f64, places: &[f64]) -> Result<(Vec<f64>, f64), String> {
        if let Some(strains) = self.strains_at(load, places) {
            return Ok((strains, 0.0));
        }
        let reached = load.min(UNDER_PEAK * self.peak_load()?);
        let strains = self.strains_at(reached, places);
        let strains = strains.ok_or("the solver did not reach the load of the strains")?;
        Ok((strains, load / reached - 1.0))
    }

    fn strains_at(&self, load: f64, places: &[f64]) -> Option<Vec<f64>> {
        let mut case = self.case.clone();
        let stiffness = case.problem.reinforcement.axial_stiffness();
        if case.method == Method::Exact {
            let joint = Cascade::of(&case.problem, case.settings.tolerance).ok()?;
            let position = joint.state_at_load(load)?.position;
            let strain = |&x: &f64| {
                Some(joint.fields(position, x.min(case.problem.bond()[1]))?.force / stiffness)
            };
            return places.iter().map(strain).collect();
        }
        case.problem.history = Some(History::new(Control::Load, vec![load]));
        case.settings.profiles = true;
        let response = Self::traced(&case).ok()?;
        let target = response
            .events
            .iter()
            .find(|event| event.kind == EventKind::Target)?;
        let profile = response
            .profiles
            .iter()
            .find(|profile| profile.point == target.point)?;
        let strain = |&x: &f64| {
            let next = profile
                .x
                .partition_point(|&node| node < x)
                .min(profile.x.len().checked_sub(1)?)
                .max(1);
            let (from, to) = (*profile.x.get(next - 1)?, *profile.x.get(next)?);
            let share = if to > from {
                (x - from) / (to - from)
            } else {
                0.0
            };
            Some(
                profile.strain[next - 1]
                    + share * (profile.strain[next] - profile.strain[next - 1]),
            )
        };
        places.iter().map(strain).collect()
    }
}
