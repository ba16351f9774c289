//! What the model gives for one specimen: by the exact solution where that applies, else by the solver.

use super::record::Record;
use crate::analysis::{test_record, trace};
use crate::case::fit::Measure;
use crate::case::{Case, Document, Method};
use crate::closed_form::cascade::Cascade;
use crate::closed_form::exponential_joint::ExponentialJoint;
use crate::law::Unloading;
use crate::model::{Control, Ending, EventKind, History, Member, Point, Problem, Response};
use crate::numerics::signal::{Xy, interpolate};

/// States beyond the point at which the path of an endless law has faded.
const TAIL_STATES: usize = 100;
/// Just under the peak, where a state with the load is sure to exist.
const UNDER_PEAK: f64 = 1.0 - 1e-3;
/// A run's chords stray from its path by 0.2 % of the load, always to one side, which would bias a
/// fit to a curve. Steps of this share of their length stray by a tenth of that.
const FINE_STRIDE: f64 = 0.3;
/// The most times that the solver is sent further, to cover a measured slip.
const MOST_EXTENSIONS: usize = 6;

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
    /// The length of the solver's steps along a curve, as a share of a run's.
    stride: f64,
}

impl Model {
    pub fn of(specimen: &Document, accuracy: Accuracy) -> Result<Self, String> {
        let mut case = specimen.build().map_err(|error| error.message())?;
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
        let stride = if accuracy == Accuracy::Fine {
            FINE_STRIDE
        } else {
            1.0
        };
        Ok(Self {
            case,
            deviation,
            stride,
        })
    }

    pub fn problem(&self) -> &Problem {
        &self.case.problem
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

    /// The exact path, beyond the point where a run would call an endless law faded. Its last
    /// state slides on at the same load.
    fn exact_path(&self) -> Option<Vec<Point>> {
        let problem = &self.case.problem;
        let stretch = problem.plain_joint()?.free_length / problem.reinforcement.axial_stiffness();
        let point = |load: f64, slip: f64, far_slip: f64| Point {
            load,
            displacement: slip + stretch * load,
            slip,
            far_slip,
            ..Point::default()
        };
        let tail = |from: f64, to: f64| {
            (1..=TAIL_STATES)
                .map(move |k| from + (to - from) * (k as f64 / TAIL_STATES as f64).powi(2))
        };
        if let Some(joint) = self.exponential() {
            let states = joint.curve(self.deviation).ok()?;
            let last = states.last()?.far_slip;
            let tail = tail(last, 3.0 * last).filter_map(|slip| joint.at_far_slip(slip));
            let states = states.into_iter().chain(tail);
            return Some(states.map(|s| point(s.load, s.slip, s.far_slip)).collect());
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
                .map(|s| point(s.load, s.slip, s.far_slip))
                .collect(),
        )
    }

    /// The solver's path, at least until the measure reaches `reach` or nothing changes any more.
    fn path_to(&self, measure: Measure, reach: f64) -> Result<Response, String> {
        let problem = &self.case.problem;
        let furthest = |response: &Response, measure: Measure| {
            let values = response.points.iter().map(|point| measure.of(point));
            values.fold(0.0, f64::max)
        };
        // A run ends where the bond has failed. What is still held goes on taking load, and an
        // endless law goes on fading, so only a target takes those as far as the data goes.
        let comes_loose = matches!(&problem.member, Member::Joint(joint) if joint.anchor.is_none());
        let (mut case, mut target) = (self.case.clone(), reach);
        case.settings.step_factor = self.stride;
        if comes_loose || measure != Measure::Displacement {
            let response = Self::traced(&case)?;
            let is_over =
                response.ending != Ending::Debonded || (comes_loose && !problem.law.is_endless());
            if is_over || furthest(&response, measure) >= reach {
                return Ok(response);
            }
            target = reach + furthest(&response, Measure::Displacement);
        }
        case.method = Method::FiniteDifference;
        for _ in 0..MOST_EXTENSIONS {
            case.problem.history = Some(History::new(Control::Displacement, vec![target]));
            let response = Self::traced(&case)?;
            let reached = furthest(&response, measure);
            if response.ending != Ending::HistoryDone || reached >= (1.0 - 1e-6) * reach {
                return Ok(response);
            }
            target *= (1.2 * reach / reached).min(10.0);
        }
        Err(format!(
            "its {} stays below the measured one",
            measure.name()
        ))
    }

    /// The load against the measure as a test would record it, at least as far as `reach`.
    pub fn record(&self, measure: Measure, reach: f64) -> Result<Record, String> {
        let mut response = match self.exact_path() {
            Some(path) => Response::new(Ending::Debonded, path),
            None => self.path_to(measure, reach)?,
        };
        // A slip is recorded as if it controlled the test. A jump of the grip only skips some of it.
        for point in &mut response.points {
            point.displacement = measure.of(point);
        }
        response
            .events
            .retain(|event| event.kind != EventKind::Target);
        let landing = response.landing.take();
        let recorded = test_record(&response);
        let mut points: Vec<Xy> = recorded.iter().map(|p| (p.displacement, p.load)).collect();
        if let (Some(&(end, _)), Some(last)) = (points.last(), response.points.last()) {
            // A joint that comes loose while it snaps back slides on, up to where the test had got.
            match response.ending {
                Ending::Ruptured => points.push((end, 0.0)),
                Ending::Debonded if last.displacement < end => {
                    points.push((end, landing.unwrap_or(*last).load))
                }
                _ => {}
            }
        }
        Ok(Record::new(points))
    }

    /// The state at the peak or at rupture, as a run reports it; `None` if the load only rises.
    pub fn peak(&self) -> Result<Option<Point>, String> {
        let response = Self::traced(&self.case)?;
        let peak = response.capacity().or(response.peak());
        Ok(peak.filter(|_| !self.case.problem.law.is_unbounded()))
    }

    /// The load at the [peak](Self::peak), or without one at the onset of debonding, as a run
    /// reports it. A plain joint gives it without the path.
    pub fn peak_load(&self) -> Result<f64, String> {
        if self.case.problem.law.is_unbounded() {
            return Err("a linear law without peak_stress has no peak".to_owned());
        }
        let exact = match self.exponential() {
            Some(joint) => Some(joint.peak().load),
            None => self.cascade().map(|joint| joint.peak_load()),
        };
        if let Some(load) = exact {
            return Ok(load);
        }
        let response = Self::traced(&self.case)?;
        let state =
            (response.capacity().or(response.peak())).or(response.event(EventKind::DebondingOnset));
        (state.map(|state| state.load))
            .ok_or_else(|| "its load never falls, so it has no peak".to_owned())
    }

    /// The fields at `places` when the load is first reached, or just under the peak if it never is.
    pub fn profile(&self, load: f64, places: &[f64]) -> Result<Profile, String> {
        if let Some(profile) = self.profile_at(load, places) {
            return Ok(profile);
        }
        let reached = load.min(UNDER_PEAK * self.peak_load()?);
        let profile = self.profile_at(reached, places);
        Ok(Profile {
            excess: load / reached - 1.0,
            ..profile.ok_or("the solver did not reach the load of the strains")?
        })
    }

    fn profile_at(&self, load: f64, places: &[f64]) -> Option<Profile> {
        let mut case = self.case.clone();
        let (strains, slips) = if case.method == Method::Exact {
            let stiffness = case.problem.reinforcement.axial_stiffness();
            let joint = Cascade::of(&case.problem, case.settings.tolerance).ok()?;
            let position = joint.state_at_load(load)?.position;
            let at = |&x: &f64| {
                let fields = joint.fields(position, x.min(case.problem.bond()[1]))?;
                Some((fields.force / stiffness, fields.slip))
            };
            places.iter().map(at).collect::<Option<_>>()?
        } else {
            case.problem.history = Some(History::new(Control::Load, vec![load]));
            case.settings.profiles = true;
            let response = Self::traced(&case).ok()?;
            let target = (response.events.iter()).find(|event| event.kind == EventKind::Target)?;
            let profile =
                (response.profiles.iter()).find(|profile| profile.point == target.point)?;
            let at_places = |values: &[f64]| {
                let line: Vec<Xy> = profile
                    .x
                    .iter()
                    .copied()
                    .zip(values.iter().copied())
                    .collect();
                places.iter().map(|&x| interpolate(&line, x)).collect()
            };
            (at_places(&profile.strain), at_places(&profile.slip))
        };
        Some(Profile {
            strains,
            slips,
            excess: 0.0,
        })
    }
}

/// The model at the places of some strain gauges.
#[derive(Debug)]
pub(super) struct Profile {
    pub strains: Vec<f64>,
    pub slips: Vec<f64>,
    /// The share by which the gauges' load exceeds the model's peak.
    pub excess: f64,
}
