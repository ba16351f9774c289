//! What a reference is compared with, computed as finely as the verdict needs.

use super::line::{Beyond, Kind, Line, Points};
use crate::case::{Case, Datum, Quantity, Reference};
use crate::model::{At, Ending, EventKind, Measure, Member, Point, Problem, Profile, Response};
use crate::solver::{self, Settings};

/// A field or a stiffness needs a trace of its own, whose tolerance is at most this.
const FIRST_TOLERANCE: f64 = 1e-5;

/// Each refinement has so many times the cells, and half the length of step.
const FINER: usize = 4;

/// The cells times the iterations that a refinement may be expected to take: a few seconds.
const MOST_WORK: f64 = 4e7;

/// The stiffness is the secant to this share of the highest load.
const SMALL_LOAD: f64 = 1e-4;

/// A curve lands on so many loads, from half the highest down to a five-hundredth.
const START_POINTS: i32 = 26;

pub(super) enum Value {
    Number(f64),
    Line(Line),
}

pub(super) struct Computed {
    pub value: Value,
    /// The state of a field.
    pub state: Option<Point>,
    /// The solver's estimate of its error. Only that of the peak load can be relied on, since the
    /// others are shares of the largest value.
    pub estimate: f64,
    settings: Settings,
    cells: usize,
    iterations: usize,
}

/// Computes one reference's quantity.
pub(super) struct Source<'a> {
    case: &'a Case,
    reference: &'a Reference,
    run: &'a Response,
}

impl<'a> Source<'a> {
    pub fn new(case: &'a Case, reference: &'a Reference, run: &'a Response) -> Self {
        Self {
            case,
            reference,
            run,
        }
    }

    /// From the run itself, if that has it.
    pub fn first(&self) -> Result<Computed, String> {
        let (quantity, mut settings) = (self.reference.quantity, self.case.settings.clone());
        if !quantity.is_field() && quantity != Quantity::ElasticStiffness {
            return self.read(self.run, settings);
        }
        settings.tolerance = settings.tolerance.min(FIRST_TOLERANCE);
        settings.cells = None;
        self.trace(settings)
    }

    /// `None` if it would take too long, or fails.
    pub fn finer(&self, last: &Computed) -> Option<Computed> {
        let cells = FINER * last.cells;
        if cells as f64 * 2.0 * last.iterations as f64 > MOST_WORK {
            return None;
        }
        // A mesh that the user has fixed may be far too coarse to start from.
        let is_users = last.settings == self.case.settings && last.settings.cells.is_some();
        let settings = Settings {
            tolerance: last.settings.tolerance.min(1e-4) / FINER.pow(2) as f64,
            cells: (cells > 0 && !(is_users && last.estimate > 1e-4)).then_some(cells),
            step_factor: 0.5 * last.settings.step_factor,
            ..last.settings.clone()
        };
        self.trace(settings).ok()
    }

    fn at(&self) -> Result<At, String> {
        match (self.reference.load, self.reference.at) {
            (Some(load), _) if load >= 0.0 => Ok(At::Value(Measure::Load, load)),
            (None, Some(at)) => Ok(at),
            _ => Err("a field needs a state, or a load of zero or more".into()),
        }
    }

    /// Traces no farther than is needed.
    fn trace(&self, given: Settings) -> Result<Computed, String> {
        let (quantity, mut problem) = (self.reference.quantity, self.case.problem.clone());
        let mut settings = Settings {
            profiles: quantity.is_field(),
            profiles_at: Vec::new(),
            ..given.clone()
        };
        let highest = self.run.highest().map_or(0.0, |point| point.load.abs());
        let small = SMALL_LOAD * highest;
        let (load, at) = match quantity {
            Quantity::ElasticStiffness => (Some(0.0), None),
            Quantity::ElasticLimitLoad => (None, Some(At::Event(EventKind::ElasticLimit))),
            _ if quantity.is_field() => (self.reference.load, Some(self.at()?)),
            _ => (None, None),
        };
        settings.profiles_at.extend(at);
        if quantity == Quantity::Curve {
            // The solver's steps are too long for the start of a path that is curved from the outset.
            let loads = (0..START_POINTS).map(|k| 0.5 * highest * 0.8_f64.powi(k));
            settings
                .profiles_at
                .extend(loads.map(|load| At::Value(Measure::Load, load)));
        }
        if let Some(load) = load {
            let load = Some(if load > 0.0 { load } else { small }).filter(|&load| load > 0.0);
            (problem.history, settings.max_load, settings.max_slip) = (None, load, None);
        } else if problem.history.is_none() && problem.plain_joint().is_some() {
            let slip = match at {
                Some(At::Value(Measure::Slip, slip)) => Some(slip),
                Some(At::Event(EventKind::ElasticLimit)) => problem.law.elastic_slip(),
                _ => None,
            };
            let enough = slip
                .filter(|slip| (1e-20..1e20).contains(slip))
                .map(|slip| 1.5 * slip);
            settings.max_slip = settings.max_slip.into_iter().chain(enough).reduce(f64::min);
        }
        let response = solver::solve(&problem, &settings).map_err(|invalid| invalid.to_string())?;
        if !response.is_complete() && self.run.is_complete() && !quantity.is_field() {
            return Err("the path could not be traced again".into());
        }
        self.read(&response, given)
    }

    fn read(&self, response: &Response, settings: Settings) -> Result<Computed, String> {
        let (problem, quantity) = (&self.case.problem, self.reference.quantity);
        if response.ending == Ending::DebondedByMismatch || response.points.len() < 2 {
            return Err("there is no computed path".into());
        }
        let missing = || format!("the computed path has no {}", quantity.name());
        let event = |kind| response.event(kind).ok_or_else(missing);
        let mut state = None;
        let value = match quantity {
            Quantity::PeakLoad => Value::Number(event(EventKind::Peak)?.load),
            Quantity::ElasticLimitLoad => Value::Number(event(EventKind::ElasticLimit)?.load),
            Quantity::DebondingOnsetLoad => Value::Number(event(EventKind::DebondingOnset)?.load),
            Quantity::PeakDisplacement => Value::Number(event(EventKind::Peak)?.displacement),
            Quantity::ElasticStiffness if starts_rigid(problem) => {
                return Err("the law starts rigid, and so the path starts upright".into());
            }
            Quantity::ElasticStiffness => {
                let (start, end) = (response.points[0], event(EventKind::End)?);
                Value::Number((end.load - start.load) / (end.displacement - start.displacement))
            }
            Quantity::Curve => Value::Line(path(problem, response)),
            _ => {
                let point = self.at()?.point(response)?;
                let profile = response
                    .profiles
                    .iter()
                    .find(|profile| profile.point == point);
                state = Some(response.points[point]);
                Value::Line(
                    self.field(profile.ok_or("the solver has kept no fields in that state")?),
                )
            }
        };
        Ok(Computed {
            value,
            state,
            estimate: match quantity.is_load() {
                true => response.error_estimate,
                false => response.curve_error_estimate,
            },
            settings,
            cells: response.cells,
            iterations: response.statistics.iterations,
        })
    }

    /// A field against the reference's own x.
    fn field(&self, profile: &Profile) -> Line {
        let (problem, quantity) = (&self.case.problem, self.reference.quantity);
        let (values, size) = match quantity {
            Quantity::Slip => (&profile.slip, 1.0),
            Quantity::BondStress => (&profile.bond_stress, 1.0),
            Quantity::Force => (&profile.force, 1.0),
            Quantity::Stress => (&profile.force, problem.reinforcement.area()),
            _ => (&profile.strain, 1.0),
        };
        let [start, end] = problem.bond();
        let (zero, sense) = match (self.reference.origin, &problem.member) {
            (Datum::Usual, _) => (0.0, 1.0),
            (Datum::LoadedEnd, _) => (end, -1.0),
            (Datum::PlateEnd, _) => (start, 1.0),
            (Datum::MidSpan, Member::Beam(beam)) => (0.5 * beam.span, -1.0),
            (Datum::MidSpan, Member::Joint(_)) => (0.5 * end, -1.0),
        };
        let nodes = profile.x.iter().zip(values);
        let mut points: Points = nodes
            .map(|(x, value)| (sense * (x - zero) + 0.0, value / size))
            .collect();
        if sense < 0.0 {
            points.reverse();
        }
        let may_jump =
            quantity == Quantity::BondStress && has_jump(problem, self.case.settings.tolerance);
        Line::new(Kind::Field { may_jump }, points)
    }
}

/// Whether a joint has nothing that gives in proportion to a small load.
fn starts_rigid(problem: &Problem) -> bool {
    let secant = |slip: f64| problem.law.stress(slip) / slip;
    matches!(&problem.member, Member::Joint(joint) if joint.free_length == 0.0)
        && problem.is_uniform()
        && secant(1e-11) > 1.1 * secant(1e-9)
}

fn has_jump(problem: &Problem, tolerance: f64) -> bool {
    let zones = problem.zones.iter().filter_map(|zone| zone.law.as_ref());
    let jumps = |slips: &[f64]| slips.windows(2).any(|pair| pair[0] == pair[1]);
    matches!(&problem.member, Member::Joint(joint) if joint.pull_out)
        || (zones.chain([&problem.law])).any(|law| jumps(law.polyline(tolerance).slips()))
}

fn path(problem: &Problem, response: &Response) -> Line {
    let points: Points = (response
        .points
        .iter()
        .map(|point| (point.displacement, point.load)))
    .collect();
    let is_loose = matches!(&problem.member, Member::Joint(joint) if joint.anchor.is_none());
    let last = response.points[points.len() - 1];
    let beyond = match is_loose && response.ending == Ending::Debonded {
        false => Beyond::Unknown,
        true if last.load != 0.0
            && last.far_slip < (1.0 - 1e-6) * problem.law.debonding_slip()
            && problem.is_uniform() =>
        {
            Beyond::Fades
        }
        true => Beyond::Slides,
    };
    Line::new(Kind::Path(beyond), points)
}
