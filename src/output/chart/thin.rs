//! Fewer points that look the same: every extreme is kept.

use std::collections::HashSet;
use std::ops::Range;

use super::Xy;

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

/// The Douglas-Peucker algorithm. It measures to the chord as a segment, so a line that doubles back keeps its tip.
fn simplify(points: &[Xy]) -> Vec<Xy> {
    let mut kept: Vec<Xy> = points.first().copied().into_iter().collect();
    let mut from = 0;
    let mut ends: Vec<usize> = (1..points.len()).last().into_iter().collect();
    while let Some(&to) = ends.last() {
        let off = |index| (index, distance(points[index], points[from], points[to]));
        match (from + 1..to).map(off).max_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((index, off)) if off > FLAT => ends.push(index),
            _ => {
                kept.push(points[to]);
                from = to;
                ends.pop();
            }
        }
    }
    kept
}

fn distance(point: Xy, from: Xy, to: Xy) -> f64 {
    let (dx, dy) = (to.0 - from.0, to.1 - from.1);
    let (px, py) = (point.0 - from.0, point.1 - from.1);
    let along = ((px * dx + py * dy) / (dx * dx + dy * dy).max(1e-30)).clamp(0.0, 1.0);
    ((px - along * dx).powi(2) + (py - along * dy).powi(2)).sqrt()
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
