//! Finds a good start for a free-form table.
//!
//! A descent moves a point of the table only a little way, so the points must first be put near
//! the law's corners. Stresses on a fine, fixed grid show where those are.

use super::least_squares::Descent;
use super::objective::Objective;
use super::search::{rough_descent, valleys};
use super::space::Space;
use crate::case::fit::FreeTable;
use crate::law::Law;
use crate::numerics::signal::Xy;

/// The rows of each curve that the search looks at.
const ROWS: usize = 400;
/// The most times that the points are placed anew.
const REGRIDS: usize = 3;
/// More points than this hardly miss a corner, and are placed anew only once.
const MANY: usize = 12;

struct Finder<'a, 'b> {
    /// The objective of the named parameters alone.
    base: &'b Objective<'a>,
    most: usize,
}

/// A table, and where the descent from it ends.
type Found = (Space, Descent);

impl Finder<'_, '_> {
    /// Descends from these points, with the named parameters where `before` left them.
    fn descend(&self, points: &[Xy], free_slips: bool, before: &Descent) -> Option<Found> {
        points.iter().any(|point| point.1 > 0.0).then_some(())?;
        let objective = self
            .base
            .rough(self.base.space.with_table(points, free_slips), ROWS);
        let (mut start, named) = (objective.origin(), self.base.space.axes.len());
        start[..named].copy_from_slice(&before.x[..named]);
        let (end, _) = rough_descent(&objective, &start, self.most)?;
        Some((objective.space, end))
    }

    /// A law of a peak and an end, which gives the scales of stress and slip.
    fn outline(&self, law: &Law) -> Option<Found> {
        let end = law.debonding_slip();
        let peak = (
            law.peak_slip().clamp(0.05 * end, 0.5 * end),
            law.peak_stress(),
        );
        let space = self
            .base
            .space
            .with_table(&[peak, (end, law.residual_stress())], true);
        let objective = self.base.rough(space, ROWS);
        let best = valleys(&objective, "table", false, self.most)
            .into_iter()
            .next()?;
        Some((objective.space, best))
    }
}

/// `base` has the named parameters alone, and `given` is the case's own law.
pub(super) fn start(
    base: &Objective,
    table: &FreeTable,
    given: &Law,
    most: usize,
) -> Option<Found> {
    let finder = Finder { base, most };
    let (space, outline) = finder.outline(given)?;
    let scaled = Law::table(space.table(&outline.x)).ok()?;
    if let Some(slips) = &table.slips {
        return lowest(
            [given, &scaled].map(|law| finder.descend(&on(slips, law), false, &outline)),
        );
    }
    let count = (2 * table.points).clamp(16, 24).max(table.points);
    let grid = |end: f64| -> Vec<f64> {
        (1..=count)
            .map(|k| end * (k as f64 / count as f64).powf(1.3))
            .collect()
    };
    let free = |shape: Vec<Xy>| finder.descend(&resampled(shape, table.points), true, &outline);
    let by_grid = |slips: &[f64], law: &Law| {
        let (space, end) = finder.descend(&on(slips, law), false, &outline)?;
        free(space.table(&end.x))
    };
    // The outline may have taken a second peak for friction. No slip exceeds a curve's displacement.
    let end = scaled.debonding_slip();
    let curves = base.readings.iter().filter_map(|readings| readings.curve);
    let seen = curves
        .map(|curve| curve.size.0)
        .reduce(f64::max)
        .unwrap_or(f64::INFINITY);
    let own: Vec<Xy> = given.polyline(1e-2).points().skip(1).collect();
    let mut best = lowest([
        (own.len() <= 1000).then(|| free(own)).flatten(),
        by_grid(&grid(seen.min(1.3 * end)), &scaled),
        (seen > 1.5 * end)
            .then(|| by_grid(&grid(seen.min(4.0 * end)), &scaled))
            .flatten(),
    ])?;
    // A finer grid through the points found lets a point that is of little use move to a missed corner.
    for _ in 0..if table.points > MANY { 1 } else { REGRIDS } {
        let points = best.0.table(&best.1.x);
        let slips: Vec<f64> = resampled(points.clone(), count.max(table.points + 8))
            .iter()
            .map(|point| point.0)
            .collect();
        match Law::table(points)
            .ok()
            .and_then(|law| by_grid(&slips, &law))
        {
            Some(next) if next.1.cost < 0.97 * best.1.cost => best = next,
            _ => break,
        }
    }
    Some(best)
}

/// The law's points at these slips; at zero slip, the stress of a rigid start.
fn on(slips: &[f64], law: &Law) -> Vec<Xy> {
    slips
        .iter()
        .map(|&slip| (slip, law.stress(slip.max(1e-300))))
        .collect()
}

fn lowest<const N: usize>(found: [Option<Found>; N]) -> Option<Found> {
    found
        .into_iter()
        .flatten()
        .min_by(|a, b| a.1.cost.total_cmp(&b.1.cost))
}

/// The table with so many points. Those go that change the area least (Visvalingam and Whyatt
/// 1993); new ones halve the widest piece.
fn resampled(mut points: Vec<Xy>, count: usize) -> Vec<Xy> {
    let end = points.last().map_or(0.0, |point| point.0);
    let before = |points: &[Xy], index: usize| {
        index
            .checked_sub(1)
            .map_or((0.0, 0.0), |index| points[index])
    };
    while points.len() > count {
        let area = |index: usize| {
            let (a, b) = (before(&points, index), points[index]);
            match points.get(index + 1) {
                Some(c) => ((b.0 - a.0) * (c.1 - a.1) - (c.0 - a.0) * (b.1 - a.1)).abs(),
                // The last stress holds for ever.
                None => (b.1 - a.1).abs() * (3.0 * end - a.0 - b.0),
            }
        };
        let least = (0..points.len()).min_by(|&a, &b| area(a).total_cmp(&area(b)));
        points.remove(least.unwrap_or(0));
    }
    while (1..count).contains(&points.len()) {
        let width = |index: usize| points[index].0 - before(&points, index).0;
        let widest = (0..points.len())
            .max_by(|&a, &b| width(a).total_cmp(&width(b)))
            .unwrap_or(0);
        let (a, b) = (before(&points, widest), points[widest]);
        points.insert(widest, (0.5 * (a.0 + b.0), 0.5 * (a.1 + b.1)));
    }
    points
}
