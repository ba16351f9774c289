//! Looks along one key for the value at which a target is first reached, or first lost.

use crate::case::varied::Number;
use crate::study::error::StudyError;

/// A value is found to this share of itself.
const CLOSE: f64 = 1e-4;
/// Capacities that differ by less than this share are level.
pub(super) const LEVEL: f64 = 1e-3;
/// The fewest and the most steps of the first scan, each of which about doubles the value.
const STEPS: [f64; 2] = [8.0, 60.0];
/// So many further steps are tried, in case the target is lost again.
const AHEAD: usize = 2;
/// How often the steps beside the highest capacity are halved, if none reaches the target.
const HALVINGS: usize = 8;

/// What one value gives.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Trial {
    pub value: f64,
    pub capacity: Option<f64>,
    /// By what share the target is exceeded, or just its sign; `None` if the runs do not tell.
    pub margin: Option<f64>,
}

impl Trial {
    pub fn reaches(&self) -> bool {
        self.margin.is_some_and(|margin| margin >= 0.0)
    }

    fn misses(&self) -> bool {
        self.margin.is_some_and(|margin| margin < 0.0)
    }
}

/// The least value that reaches the target, or the greatest.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Limit {
    pub value: f64,
    pub is_greatest: bool,
    /// Whether the values just beyond it are known to miss the target.
    pub is_sharp: bool,
    /// A greater value that misses the target again.
    pub lost_at: Option<f64>,
}

/// The values to scan: those of the range that make a valid case, up to the very edges of validity.
pub(super) fn ladder(
    number: &Number,
    [low, high]: [f64; 2],
    is_valid: impl Fn(f64) -> bool,
) -> Vec<f64> {
    let ratio = Some(high / low).filter(|ratio| ratio.is_normal() && *ratio > 0.0);
    let steps = ratio.map_or(2.0 * STEPS[0], |ratio| ratio.log2().abs().ceil());
    let steps = steps.clamp(STEPS[0], STEPS[1]) as u32;
    let value = |step: u32| {
        let share = f64::from(step) / f64::from(steps);
        ratio.map_or(low + share * (high - low), |ratio| low * ratio.powf(share))
    };
    let rungs: Vec<f64> = (0..steps).map(value).chain([high]).collect();
    let is_valid = |value| is_valid(number.rounded(value));
    let mut values: Vec<f64> = rungs.iter().copied().filter(|&it| is_valid(it)).collect();
    for pair in rungs
        .windows(2)
        .filter(|pair| is_valid(pair[0]) != is_valid(pair[1]))
    {
        let (mut inside, mut outside) = if is_valid(pair[0]) {
            (pair[0], pair[1])
        } else {
            (pair[1], pair[0])
        };
        for _ in 0..12 {
            let middle = 0.5 * (inside + outside);
            *(if is_valid(middle) {
                &mut inside
            } else {
                &mut outside
            }) = middle;
        }
        values.push(inside);
    }
    values
        .iter_mut()
        .for_each(|value| *value = number.rounded(*value));
    values.sort_by(f64::total_cmp);
    values.dedup();
    values
}

pub(super) struct Search<'a> {
    pub number: &'a Number,
    pub attempt: &'a dyn Fn(f64) -> Result<Trial, StudyError>,
    /// In order of value.
    pub tried: Vec<Trial>,
}

impl Search<'_> {
    /// Tries a value, unless that has been done.
    fn add(&mut self, value: f64) -> Result<Option<Trial>, StudyError> {
        let value = self.number.rounded(value);
        let Err(place) = self
            .tried
            .binary_search_by(|trial| trial.value.total_cmp(&value))
        else {
            return Ok(None);
        };
        self.tried.insert(place, (self.attempt)(value)?);
        Ok(Some(self.tried[place]))
    }

    /// The place of the first trial whose capacity is level with the highest.
    pub fn best(&self) -> Option<usize> {
        let highest = self
            .tried
            .iter()
            .filter_map(|trial| trial.capacity)
            .reduce(f64::max)?;
        (self.tried.iter()).position(|trial| trial.capacity >= Some((1.0 - 0.1 * LEVEL) * highest))
    }

    /// Scans from the lowest value until the verdict changes, and then closes in on that change.
    pub fn limit(&mut self, ladder: &[f64]) -> Result<Option<Limit>, StudyError> {
        for &value in ladder {
            self.add(value)?;
            if self.tried.iter().any(Trial::reaches) && self.tried.iter().any(Trial::misses) {
                break;
            }
        }
        let rises = self
            .tried
            .last()
            .filter(|last| last.reaches())
            .map(|last| last.value);
        let ahead = ladder
            .iter()
            .filter(|&&value| rises.is_some_and(|last| value > last));
        for &value in ahead.take(AHEAD) {
            self.add(value)?;
        }
        // A summit of the capacity may lie between two steps.
        for _ in 0..HALVINGS {
            let Some(best) = self
                .best()
                .filter(|_| !self.tried.iter().any(Trial::reaches))
            else {
                break;
            };
            let Some(&[before, top, after]) = self.tried.get(best.wrapping_sub(1)..best + 2) else {
                break;
            };
            if after.capacity >= top.capacity.map(|load| (1.0 - LEVEL) * load) {
                break;
            }
            self.add(0.5 * (before.value + top.value))?;
            self.add(0.5 * (top.value + after.value))?;
        }
        let tried = &self.tried;
        let Some(first) = tried.iter().position(Trial::reaches) else {
            return Ok(None);
        };
        let last = tried.iter().rposition(Trial::reaches).unwrap_or(first);
        let is_greatest = match tried.iter().position(Trial::misses) {
            Some(miss) => miss > first,
            None => tried[last].capacity < tried[first].capacity.map(|load| (1.0 - LEVEL) * load),
        };
        let (mut yes, beyond) = match is_greatest {
            true => (tried[last], tried.get(last + 1)),
            false => (tried[first], tried.get(first.wrapping_sub(1))),
        };
        if let Some(&no) = beyond {
            yes = self.close_in(yes, no)?;
        }
        // A run may well fail right at the change, so a miss a little further off will do.
        let is_near = |trial: &Trial| {
            let gap = (trial.value - yes.value).abs();
            gap <= (0.01 * yes.value.abs()).max(1e-6 * self.span())
                || (self.number.is_whole && gap <= 1.0)
        };
        let lost_at = (self.tried.iter()).find(|trial| trial.misses() && trial.value > yes.value);
        Ok(Some(Limit {
            lost_at: lost_at.filter(|_| !is_greatest).map(|trial| trial.value),
            value: yes.value,
            is_greatest,
            is_sharp: self
                .tried
                .iter()
                .any(|trial| trial.misses() && is_near(trial)),
        }))
    }

    fn span(&self) -> f64 {
        let ends = self.tried.first().zip(self.tried.last());
        ends.map_or(0.0, |(first, last)| last.value - first.value)
    }

    /// By false position, with a bisection whenever that has not halved the bracket.
    fn close_in(&mut self, mut yes: Trial, mut no: Trial) -> Result<Trial, StudyError> {
        let (mut before, least) = (f64::INFINITY, 1e-7 * (no.value - yes.value).abs());
        loop {
            let (width, close) = (
                (no.value - yes.value).abs(),
                (CLOSE * yes.value.abs()).max(least),
            );
            if width <= close {
                return Ok(yes);
            }
            let share = match (yes.margin, no.margin) {
                (Some(over), Some(under)) if width < 0.5 * before && !self.number.is_whole => {
                    over / (over - under)
                }
                _ => 0.5,
            };
            let edge = 0.45 * close / width;
            match self.add(yes.value + share.clamp(edge, 1.0 - edge) * (no.value - yes.value))? {
                Some(trial) if trial.reaches() => yes = trial,
                Some(trial) => no = trial,
                None => return Ok(yes),
            }
            before = if share == 0.5 { f64::INFINITY } else { width };
        }
    }
}
