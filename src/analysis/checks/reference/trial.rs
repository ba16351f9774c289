//! A user's field or curve, read in one way, against the computed one.

use super::line::{Beyond, Kind, Line, Pair, Points, extent};
use crate::case::Solution;
use crate::digits::{rounded, significant};
use crate::model::Problem;

/// Less than this share of the bond, the path or the range that is claimed verifies nothing.
const SLIVER: f64 = 0.15;

/// A function is compared at the computed points, and on a path also at so many equal steps.
const STEPS: u32 = 400;

/// A range of the bond that holds fewer nodes gets as many equal steps.
const FEWEST_NODES: u32 = 20;

/// A user's field or curve.
pub(super) struct Given<'a> {
    pub problem: &'a Problem,
    pub solution: &'a Solution,
    /// Its `from` and `to`, which are infinite where it does not state them.
    pub claim: [f64; 2],
    pub is_formula: bool,
}

/// A way to read it: with its columns swapped, then x times `stretch` plus `shift`.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Reading {
    pub is_swapped: bool,
    pub stretch: f64,
    pub shift: f64,
    /// The range to keep to, in place of the one that is claimed.
    pub within: Option<[f64; 2]>,
}

impl Reading {
    pub const AS_GIVEN: Self = Self {
        is_swapped: false,
        stretch: 1.0,
        shift: 0.0,
        within: None,
    };
}

/// The points of one reading.
#[derive(Clone)]
pub(super) struct Sample {
    /// Those within the claim.
    pub points: Points,
    unclaimed: usize,
    claim: [f64; 2],
}

impl Given<'_> {
    /// Its own points, or else its values at the line's. Where there are more than `most`, some are skipped.
    pub fn sample(&self, reading: Reading, line: &Line, most: usize) -> Result<Sample, String> {
        let Reading {
            is_swapped,
            stretch,
            shift,
            within,
        } = reading;
        let claim = within.unwrap_or(match stretch.abs() == 1.0 {
            true => extent(self.claim.iter().map(|end| shift + stretch * end)),
            false => self.claim,
        });
        let value = |x: f64| match self.solution.value(self.problem, x)? {
            value if value.is_finite() => Ok(value),
            _ => Err(format!(
                "it gives no finite number at x = {} mm",
                rounded(x)
            )),
        };
        // The search for a hint must not call a program's function where it need not be defined.
        let [first, last] = [
            self.claim[0].max(line.range[0]),
            self.claim[1].min(line.range[1]),
        ];
        let rounding = 1e-9 * (line.range[1] - line.range[0]);
        let value = |x: f64| match x.max(first).min(last) {
            _ if self.is_formula || reading == Reading::AS_GIVEN => value(x),
            inside if (x - inside).abs() <= rounding => value(inside),
            _ => Err("it is not defined there".to_owned()),
        };
        let mut points: Points = match self.solution {
            Solution::Points(points) => {
                if points.iter().any(|(x, y)| !(x + y).is_finite()) {
                    return Err("one of its points is not a finite number".into());
                }
                let read = |(x, y)| {
                    if is_swapped {
                        (y, x)
                    } else {
                        (shift + stretch * x, y)
                    }
                };
                thinned(points, most).map(read).collect()
            }
            _ if is_swapped => thinned(&line.points, most)
                .map(|(_, y)| Ok((value(y)?, y)))
                .collect::<Result<_, String>>()?,
            _ => thinned(&places(line, claim), most)
                .map(|x| Ok((x, value((x - shift) / stretch)?)))
                .collect::<Result<_, String>>()?,
        };
        let all = points.len();
        points.retain(|point| (claim[0] - rounding..=claim[1] + rounding).contains(&point.0));
        Ok(Sample {
            unclaimed: all - points.len(),
            points,
            claim,
        })
    }
}

/// About `most` of some items, the first and the last among them.
fn thinned<T: Copy>(items: &[T], most: usize) -> impl Iterator<Item = T> {
    let step = items.len().div_ceil(most).max(1);
    let kept = (0..items.len()).filter(move |k| k % step == 0 || k + 1 == items.len());
    kept.map(|k| items[k])
}

/// The x at which a function is compared, in rising order.
fn places(line: &Line, claim: [f64; 2]) -> Vec<f64> {
    let mut range = line.range;
    if line.is_path() && claim[0].is_infinite() && range[1] > line.points[0].0 {
        // A history may push as well as pull, and a formula is for pulling unless it says otherwise.
        range[0] = line.points[0].0;
    }
    if line.kind == Kind::Path(Beyond::Slides) && claim[1].is_finite() {
        range[1] = claim[1];
    }
    let (from, to) = (range[0].max(claim[0]), range[1].min(claim[1]));
    if to <= from {
        return Vec::new();
    }
    let nodes = line.points.iter().map(|point| point.0);
    let mut places: Vec<f64> = nodes.filter(|&x| from < x && x < to).collect();
    let steps = match line.is_path() {
        true => STEPS,
        false if places.len() < FEWEST_NODES as usize => FEWEST_NODES,
        false => 1,
    };
    places.extend(
        (0..=steps).map(|k| (from + (to - from) * f64::from(k) / f64::from(steps)).min(to)),
    );
    places.sort_by(f64::total_cmp);
    places.dedup();
    places
}

/// What a sample shows.
pub(super) struct Trial {
    pub pairs: Vec<Pair>,
    /// The pair with the largest gap.
    pub worst: Option<Pair>,
    pub left_out: usize,
    /// The share of the bond or the path between its first and its last point.
    pub share: f64,
    /// Why it does not agree, however small its gap.
    pub fault: Option<String>,
}

impl Trial {
    /// Compares a sample, with its values times a factor.
    pub fn new(sample: &Sample, factor: f64, line: &Line) -> Self {
        let points: Points = sample
            .points
            .iter()
            .map(|&(x, y)| (x, factor * y))
            .collect();
        let pairs = line.pairs(&points);
        let along = pairs.iter().map(|pair| pair.along.unwrap_or(1.0));
        Self {
            worst: pairs.iter().copied().max_by(|a, b| a.gap.total_cmp(&b.gap)),
            left_out: sample.unclaimed + points.len() - pairs.len(),
            share: span(along),
            fault: fault(sample, &pairs, line),
            pairs,
        }
    }

    /// NaN if nothing was compared.
    pub fn gap(&self) -> f64 {
        self.worst.map_or(f64::NAN, |pair| pair.gap)
    }
}

fn span(values: impl Iterator<Item = f64>) -> f64 {
    let [least, most] = extent(values);
    (most - least).max(0.0)
}

/// Whether too little of a sample was compared, or it shows too little.
fn fault(sample: &Sample, pairs: &[Pair], line: &Line) -> Option<String> {
    let (whole, [from, to]) = (if line.is_path() { "path" } else { "bond" }, line.range);
    let (all, missed) = (sample.points.len(), sample.points.len() - pairs.len());
    if pairs.is_empty() || 2 * missed >= all {
        let what = match all {
            0 => "none of it lies between `from` and `to` and on".to_owned(),
            _ => format!(
                "{missed} of its {all} points {} outside",
                if missed == 1 { "lies" } else { "lie" }
            ),
        };
        let [from, to] = [from, to].map(|end| significant(end, 4));
        return Some(format!(
            "{what} the computed {whole}, which runs from {from} to {to} mm"
        ));
    }
    // A claim of the whole excuses nothing.
    let is_stated = sample.claim[0] > from || sample.claim[1] < to;
    // Any curve can end at no load or slide on, so only the points before that show how far it goes.
    let counts = |pair: &&Pair| {
        let is_idle =
            line.is_path() && pair.along.is_none_or(|along| pair.is_nil && along > SLIVER);
        is_stated || !is_idle
    };
    let counted = || pairs.iter().filter(counts);
    let share = span(counted().filter_map(|pair| pair.along));
    let claimed = sample.claim[1].min(to) - sample.claim[0].max(from);
    let is_narrow = is_stated && !line.is_path() && claimed < SLIVER * (to - from);
    let is_wide = span(counted().map(|pair| pair.x)) >= SLIVER * claimed;
    if share < SLIVER && !is_narrow && !is_wide {
        let percent = significant(100.0 * share, 2);
        let past = pairs.iter().filter(|pair| pair.along.is_none()).count();
        let advice = match (2 * past > all, is_stated) {
            (true, _) => format!("{past} of its {all} points lie past the path's end"),
            (_, true) => "if that is meant, narrow `from` and `to`".to_owned(),
            (_, false) => "if that is meant, say so with `from` and `to`".to_owned(),
        };
        return Some(format!(
            "it touches only {percent} % of the {whole}; {advice}"
        ));
    }
    (pairs.iter().all(|pair| pair.is_nil) && (!is_stated || line.largest == 0.0))
        .then(|| "it and the computed result are both next to zero wherever it is given".into())
}
