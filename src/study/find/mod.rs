//! The value of one key at which a member reaches a target.

mod search;

use std::sync::atomic::{AtomicUsize, Ordering};

pub(crate) use search::{Limit, Trial};

use super::error::StudyError;
use super::monitor::Monitor;
use super::statistics::{FEWEST_TESTS, FRACTILE, predicted};
use super::sweep::{Plan, Run, Study, SweepResult};
use super::threads;
use crate::case::find::{Sought, Target};
use crate::case::scatter::Distribution;
use crate::case::varied::overlap;
use crate::case::{CaseError, Document};
use crate::model::FailureMode;
use search::{LEVEL, Search, ladder};

/// What [`find`] gives, in N, mm and MPa.
#[derive(Debug)]
#[non_exhaustive]
pub struct Found {
    /// The dotted key that was sought.
    pub key: String,
    /// The least value that reaches the target, or the greatest if the capacity falls with it.
    /// `None` if no value in the range does.
    pub value: Option<f64>,
    /// The capacity at that value, or else the most that can be had. For a series or a `[scatter]`
    /// it is the characteristic one.
    pub capacity: Option<f64>,
    pub(crate) sought: Sought,
    pub(crate) limit: Option<Limit>,
    /// The lowest and the highest value that make a valid case.
    pub(crate) range: [f64; 2],
    /// In order of value.
    pub(crate) tried: Vec<Trial>,
    /// The value at which the capacity is given, with the runs there.
    pub(crate) at: f64,
    pub(crate) members: SweepResult,
}

impl Found {
    /// Whether the highest capacity lies at an end of the range, and still grows towards it.
    pub(crate) fn is_cut_off(&self) -> bool {
        let grows = |end: &Trial, next: &Trial| {
            end.value == self.at && next.capacity < end.capacity.map(|load| (1.0 - LEVEL) * load)
        };
        matches!(&self.tried[..], [end, next, ..] if grows(end, next))
            || matches!(&self.tried[..], [.., next, end] if grows(end, next))
    }
}

/// Searches for the value that a case's `[find]` asks for, as `shearlag find` does.
///
/// The monitor is told how many runs are done; their total is not known beforehand.
///
/// ```
/// use shearlag::case::Document;
/// use shearlag::study::{Monitor, find};
///
/// let case = serde_json::json!({
///     "joint": { "length": 100 },
///     "reinforcement": { "modulus": "200 GPa", "width": 50, "thickness": 0.2 },
///     "law": { "type": "dugdale", "peak_stress": 5, "fracture_energy": 0.5 },
///     "find": { "key": "joint.length", "capacity": "5 kN" },
/// });
/// let found = find(&Document::from_value(&case, ".", &[])?, &Monitor::default())?;
/// // A short joint carries τ b L.
/// assert_eq!(found.value.map(f64::round), Some(20.0));
/// # Ok::<(), shearlag::study::StudyError>(())
/// ```
///
/// # Errors
/// If the case is refused, or `monitor` is cancelled. A target that cannot be reached is a result.
pub fn find(case: &Document, monitor: &Monitor) -> Result<Found, StudyError> {
    Quest::read(case)?.carry_out(monitor)
}

/// A `[find]` with all that it needs, checked before anything runs.
pub(crate) struct Quest {
    base: Document,
    sought: Sought,
    ladder: Vec<f64>,
    /// The members at one of those values.
    pub study: Study,
}

impl Quest {
    pub fn read(base: &Document) -> Result<Self, CaseError> {
        let sought = Sought::read(base).map_err(|error| base.locate(error))?;
        let (key, [low, high]) = (&sought.number.key, sought.between);
        let is_valid = |value| with(base, key, value).is_ok_and(|case| case.build().is_ok());
        // A scatter may give keys that the case leaves out, and then only its samples tell.
        let has_members =
            |value| with(base, key, value).is_ok_and(|case| Study::of_members(&case).is_ok());
        let mut values = ladder(&sought.number, sought.between, is_valid);
        if values.is_empty() {
            values = ladder(&sought.number, sought.between, has_members);
        }
        let own = sought
            .number
            .value(base)
            .ok()
            .flatten()
            .filter(|&own| is_valid(own));
        let some = own.or(values.get(values.len() / 2).copied());
        let study = Study::of_members(&with(base, key, some.unwrap_or(0.5 * (low + high)))?)?;
        let layer = &study.case.problem.reinforcement;
        let (is_taken, tests) = match &study.plan {
            Plan::Specimens(series) => (
                series.table.changed_keys().any(|own| overlap(own, key)),
                study.runs(),
            ),
            Plan::Samples(samples) => {
                let mut inputs = samples.stated.inputs.iter();
                let is_uniform = |it| matches!(it, Distribution::Uniform { .. });
                (
                    inputs.any(|input| input.0.key == *key && is_uniform(input.1)),
                    usize::MAX,
                )
            }
            Plan::Sweep(_) => (false, usize::MAX),
        };
        let (place, reason) = match sought.target {
            _ if values.is_empty() => ("find.between", "holds no value that makes a valid case"),
            _ if is_taken => (
                "find.key",
                "gets its values from the series or from a uniform distribution, so it cannot be sought",
            ),
            _ if tests < FEWEST_TESTS => (
                "specimens",
                "needs at least 3 specimens for a characteristic value; --set specimens= uses the mean law",
            ),
            Target::Yield if layer.yielding.is_none() => (
                "find.reach",
                "needs reinforcement.yield_stress or reinforcement.stress_strain",
            ),
            Target::Rupture if layer.strength.is_none() => {
                ("find.reach", "needs reinforcement.strength")
            }
            _ => {
                return Ok(Self {
                    base: base.clone(),
                    sought,
                    ladder: values,
                    study,
                });
            }
        };
        Err(base.locate(CaseError::new(reason).at(place)))
    }

    pub fn carry_out(&self, monitor: &Monitor) -> Result<Found, StudyError> {
        let (outer, done) = (monitor.clone(), AtomicUsize::new(0));
        let monitor = monitor.clone().on_progress(move |_| {
            // The study itself sees that it is cancelled.
            _ = outer.report(done.fetch_add(1, Ordering::Relaxed) + 1, None);
        });
        threads::pool(None)?.install(|| self.search(&monitor))
    }

    fn search(&self, monitor: &Monitor) -> Result<Found, StudyError> {
        let number = &self.sought.number;
        let attempt = |value| match self.members(&self.base, value, monitor) {
            Err(StudyError::Case(_)) => Ok(Trial {
                value,
                capacity: None,
                margin: None,
            }),
            other => other.map(|found| found.0),
        };
        let mut search = Search {
            number,
            attempt: &attempt,
            tried: Vec::new(),
        };
        let mut limit = search.limit(&self.ladder)?;
        let range = [self.ladder[0], self.ladder[self.ladder.len() - 1]];
        if limit.is_some() && !matches!(self.sought.target, Target::Capacity(_)) {
            limit = self
                .of_series(limit, monitor)?
                .filter(|it| (range[0]..=range[1]).contains(&it.value));
        }
        let best = search.best().map(|best| search.tried[best].value);
        let at =
            (limit.map(|limit| limit.value).or(best)).unwrap_or(self.ladder[self.ladder.len() / 2]);
        let (trial, members) = self.members(&self.base, at, monitor)?;
        Ok(Found {
            key: number.key.clone(),
            value: limit.map(|limit| limit.value),
            capacity: trial.capacity,
            sought: self.sought.clone(),
            limit,
            range,
            tried: search.tried,
            at,
            members,
        })
    }

    /// A yield or a rupture caps every capacity, and so hides their scatter. A series therefore
    /// takes the characteristic one of its specimens' own limits. `of_all` is that of the worst.
    fn of_series(
        &self,
        of_all: Option<Limit>,
        monitor: &Monitor,
    ) -> Result<Option<Limit>, StudyError> {
        let (Plan::Specimens(series), Some(mut limit)) = (&self.study.plan, of_all) else {
            return Ok(of_all);
        };
        let (number, mut sizes) = (&self.sought.number, Vec::new());
        for row in 0..series.table.len() {
            let mut specimen = series.table.document(row)?;
            specimen.remove("specimens")?;
            let attempt = |value| Ok(self.members(&specimen, value, monitor)?.0);
            let mut search = Search {
                number,
                attempt: &attempt,
                tried: Vec::new(),
            };
            let Some(own) = search.limit(&self.ladder)? else {
                return Ok(None);
            };
            limit.is_sharp &= own.is_sharp;
            sizes.push(own.value * limit.value.signum());
        }
        let is_small_safe = limit.is_greatest == (limit.value > 0.0);
        let size = predicted(
            &sizes,
            if is_small_safe {
                FRACTILE
            } else {
                1.0 - FRACTILE
            },
        );
        Ok(size.map(|size| {
            let value = size.copysign(limit.value);
            let whole = if limit.is_greatest {
                value.floor()
            } else {
                value.ceil()
            };
            Limit {
                value: if number.is_whole { whole } else { value },
                ..limit
            }
        }))
    }

    /// Runs the case, its samples or its specimens at one value of the key.
    fn members(
        &self,
        base: &Document,
        value: f64,
        monitor: &Monitor,
    ) -> Result<(Trial, SweepResult), StudyError> {
        let study = Study::of_members(&with(base, &self.sought.number.key, value)?)?;
        let target = self.sought.target;
        let verdict = |run: &Run| {
            let path = run.sound_path()?;
            let reaches = match target {
                Target::Rupture => run.failure_mode == Some(FailureMode::Rupture),
                _ => path.has_yielded || run.failure_mode == Some(FailureMode::Yield),
            };
            // A path that ends before the member fails does not tell what would come first.
            (reaches || run.failure_mode.is_some()).then_some(reaches)
        };
        let (mut missed, mut unknown) = (0, 0);
        let findings = study.execute(monitor, verdict, |reaches| {
            missed += usize::from(reaches == Some(false));
            unknown += usize::from(reaches.is_none());
            Ok(())
        })?;
        let spare = match study.plan {
            Plan::Samples(_) => (FRACTILE * study.runs() as f64) as usize,
            _ => 0,
        };
        // With more runs missing than lie below the fractile, that could be anything.
        let scatter = findings
            .scatter()
            .filter(|scatter| scatter.left_out <= spare);
        let capacity = scatter.and_then(|it| {
            if study.is_single() {
                it.mean
            } else {
                it.characteristic
            }
        });
        let margin = match target {
            Target::Capacity(load) => capacity.map(|capacity| capacity / load - 1.0),
            _ if missed + unknown <= spare => Some(1.0),
            _ => (missed > spare).then_some(-1.0),
        };
        let runs = Vec::new();
        Ok((
            Trial {
                value,
                capacity,
                margin,
            },
            SweepResult {
                study,
                findings,
                runs,
            },
        ))
    }
}

fn with(base: &Document, key: &str, value: f64) -> Result<Document, CaseError> {
    let mut document = base.clone();
    document.set(key, value).map(|()| document)
}
