//! The effective bond lengths of a sweep over length: one for each combination of its other axes.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::effective_length::EffectiveLength;
use super::estimates;
use super::grid::Sweep;
use super::scales::{Divisors, Measure};
use super::spread::spread;
use crate::case::varied::Level;
use crate::study::monitor::Monitor;

/// Each takes a dozen runs of its own, and all are held in memory.
const MOST_GROUPS: usize = 10_000;

/// The runs that differ only in their length.
#[derive(Debug)]
pub(crate) struct Group {
    /// Its effective length, or why it has none.
    pub found: Result<EffectiveLength, String>,
    pub scales: Divisors,
    /// Where that length lies along the length axis, if it is within the swept lengths.
    pub place: Option<f64>,
    /// The value of each of the sweep's estimates in the group's first run, over the scale of length.
    pub estimates: Vec<Option<f64>>,
    /// The place along the length axis of each estimated effective length, with its scaled peak load.
    pub estimated_marks: Vec<(f64, f64)>,
}

impl Group {
    pub fn scaled_length(&self) -> Option<f64> {
        let length = self.found.as_ref().ok()?.length;
        Some(self.scales.apply(Measure::Length, length))
    }
}

#[derive(Debug)]
pub(crate) struct Lengths {
    /// The axis of the length.
    pub axis: usize,
    /// By the first run of each.
    pub groups: BTreeMap<usize, Group>,
}

impl Lengths {
    /// The lengths, if the sweep is over length; or a warning that there would be too many.
    /// Once `monitor` is cancelled, the remaining ones are left out.
    pub(super) fn find(sweep: &Sweep, monitor: &Monitor) -> Result<Option<Self>, String> {
        let Some(axis) = sweep.length_axis() else {
            return Ok(None);
        };
        let (stride, lengths) = (sweep.stride(axis), sweep.axes[axis].len());
        let groups = sweep.runs / lengths;
        if groups > MOST_GROUPS {
            return Err(format!(
                "no effective bond lengths: the other keys have {groups} combinations, and the limit is {MOST_GROUPS}"
            ));
        }
        let groups = (0..groups).into_par_iter().filter_map(|index| {
            let start = index / stride * stride * lengths + index % stride;
            (!monitor.is_cancelled()).then(|| (start, group(sweep, start, axis)))
        });
        Ok(Some(Self {
            axis,
            groups: groups.collect(),
        }))
    }
}

fn group(sweep: &Sweep, start: usize, axis: usize) -> Group {
    let first = sweep.prepare(start);
    let estimates = first.as_ref().map_or(Vec::new(), |first| {
        let (values, _) = estimates::values(&sweep.estimates, &first.case);
        let scaled = |value| first.scales.apply(Measure::Length, value);
        values.into_iter().map(|value| value.map(scaled)).collect()
    });
    // Any length will do, but some may be out of range.
    let last = start + (sweep.axes[axis].len() - 1) * sweep.stride(axis);
    let prepared = sweep.prepare(last).or(first);
    let scales = prepared.as_ref().map_or(Divisors::NONE, |run| run.scales);
    let points =
        (prepared.iter()).flat_map(|run| estimates::effective_points(&sweep.estimates, &run.case));
    let mark = |(length, load)| {
        Some((
            place(sweep, start, axis, length)?,
            scales.apply(Measure::Load, load),
        ))
    };
    let estimated_marks = points.filter_map(mark).collect();
    let found = (prepared.map_err(|error| error.message()))
        .and_then(|run| sweep.effective_length.find(&run.case));
    Group {
        place: (found.as_ref().ok()).and_then(|found| place(sweep, start, axis, found.length)),
        found,
        scales,
        estimates,
        estimated_marks,
    }
}

/// Where a bonded length lies along the length axis of the group that begins at `start`;
/// `None` beyond its ends, or if the length is not linear in it.
fn place(sweep: &Sweep, start: usize, axis: usize, length: f64) -> Option<f64> {
    let known = |position: usize| {
        let run = start + position * sweep.stride(axis);
        let [_, length] = sweep.prepare(run).ok()?.case.problem.bond();
        match sweep.level(run, axis) {
            Level::Number(place) => Some((place, length)),
            Level::Text(_) => None,
        }
    };
    let positions = spread(sweep.axes[axis].len(), 9);
    let known: Vec<(f64, f64)> = positions.into_iter().filter_map(known).collect();
    let first = known.iter().min_by(|a, b| a.1.total_cmp(&b.1))?;
    let last = known.iter().max_by(|a, b| a.1.total_cmp(&b.1))?;
    let place = |length| first.0 + (last.0 - first.0) * (length - first.1) / (last.1 - first.1);
    let on_line = |p: &(f64, f64)| (place(p.1) - p.0).abs() <= 1e-9 * (last.0 - first.0).abs();
    (known.iter().all(on_line) && (first.1..=last.1).contains(&length)).then(|| place(length))
}
