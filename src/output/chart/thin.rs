//! Fewer points that look the same: every extreme is kept.

use std::collections::HashSet;
use std::ops::Range;

use super::Xy;
use crate::numerics::plane::{Place, simplified};

/// A line keeps about this many points at most.
const MOST_POINTS: usize = 4000;
/// A series keeps this many markers at most.
const MOST_MARKERS: usize = 2500;
/// A point this near to the line through its neighbours, in pixels, is left out.
const FLAT: f64 = 0.06;

/// The indices of a range's two ends, and of the least and greatest value of each column within it, in order.
pub(crate) fn extremes<const N: usize>(
    range: Range<usize>,
    row: impl Fn(usize) -> [f64; N],
) -> Vec<usize> {
    let mut kept: Vec<usize> = range.clone().take(1).chain(range.clone().last()).collect();
    for column in 0..N {
        let order = |a: &usize, b: &usize| row(*a)[column].total_cmp(&row(*b)[column]);
        kept.extend(range.clone().min_by(order));
        kept.extend(range.clone().max_by(order));
    }
    kept.sort_unstable();
    kept.dedup();
    kept
}

fn outline(run: &[Xy]) -> impl Iterator<Item = Xy> {
    let kept = extremes(0..run.len(), |index| run[index].into());
    kept.into_iter().map(|index| run[index])
}

/// Thins an unbroken line given in pixels.
pub(super) fn line(points: &[Xy]) -> Vec<Xy> {
    let mut points = points.to_vec();
    if points.len() > MOST_POINTS {
        let column = |point: &Xy| (2.0 * point.0).floor();
        let columns = points.chunk_by(|a, b| column(a) == column(b));
        points = columns.flat_map(outline).collect();
    }
    if points.len() > MOST_POINTS {
        // The line goes to and fro, so columns do not gather it.
        let runs = points.chunks(points.len().div_ceil(MOST_POINTS / 6));
        points = runs.flat_map(outline).collect();
    }
    simplify(&points)
}

/// It measures to the chord as a segment, so a line that doubles back keeps its tip.
fn simplify(points: &[Xy]) -> Vec<Xy> {
    let Some(last) = points.len().checked_sub(1) else {
        return Vec::new();
    };
    let place = |index: usize| Place(points[index].0, points[index].1);
    let off = |at, from, to| place(at).distance_to_chord(place(from), place(to));
    let kept = simplified([0, last], off, FLAT, usize::MAX);
    kept.into_iter().map(|index| points[index]).collect()
}

/// Drops markers that nearly cover one another, so that outliers always stay.
pub(super) fn markers(mut points: Vec<Xy>) -> Vec<Xy> {
    let mut cell = 0.5;
    while points.len() > MOST_MARKERS {
        let mut taken = HashSet::new();
        points.retain(|(x, y)| taken.insert(((x / cell) as i64, (y / cell) as i64)));
        cell *= 1.4;
    }
    points
}

/// Points at even distances along an unbroken line.
pub(super) fn spaced(points: &[Xy], spacing: f64) -> Vec<Xy> {
    let mut found: Vec<Xy> = points.first().copied().into_iter().collect();
    let mut next = spacing;
    for &[(x, y), to] in points.array_windows() {
        let (dx, dy) = (to.0 - x, to.1 - y);
        let length = dx.hypot(dy);
        while next <= length {
            found.push((x + dx * next / length, y + dy * next / length));
            next += spacing;
        }
        next -= length;
    }
    found
}
