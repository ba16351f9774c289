//! Where a measured law or anchor curve leaves open what it stands for.

use super::curve::Curve;
use crate::case::Guess;
use crate::case::wording::rounded;
use crate::digits::significant;

/// A change of this share matters.
const MATTERS: f64 = 0.02;
/// With fewer points a table is drawn and not measured, so its last point is meant.
const MEASURED: usize = 20;
/// So many points in a row are a part of the test, and no stray readings.
const STRETCH: usize = 3;

/// Sets the points beyond `start` to their mean, if noise takes several of them below zero. Raising
/// only those would make friction out of the noise.
pub(super) fn level_tail(points: &mut [(f64, f64)], start: f64) -> bool {
    let peak = points.iter().fold(0.0, |most, point| point.1.max(most));
    let first = points.partition_point(|point| point.0 <= start);
    let tail = &mut points[first..];
    let is_flat = tail.iter().all(|point| point.1.abs() < 0.25 * peak);
    if !is_flat || tail.iter().filter(|point| point.1 < 0.0).count() < STRETCH {
        return false;
    }
    let count = tail.len() as f64;
    let mean = tail.iter().map(|point| point.1).sum::<f64>() / count;
    let squares: f64 = tail.iter().map(|point| (point.1 - mean).powi(2)).sum();
    // Within two standard errors, it is zero.
    let level = if mean > 2.0 * squares.sqrt() / count {
        mean
    } else {
        0.0
    };
    tail.iter_mut().for_each(|point| point.1 = level);
    true
}

/// A record that stops while its stress still changes, and so does not show the friction that
/// its last stress is taken for.
pub(super) fn cut_short(curve: &Curve, points: &[(f64, f64)]) -> Option<Guess> {
    let (slip, stress) = *points.last()?;
    let peak = points.iter().fold(0.0, |most, point| point.1.max(most));
    let mean = |from: f64, to: f64| {
        let within = |point: &&(f64, f64)| point.0 > from * slip && point.0 <= to * slip;
        let (sum, count) = (points.iter().filter(within))
            .fold((0.0, 0.0), |(sum, count), point| {
                (sum + point.1, count + 1.0)
            });
        sum / count
    };
    let change = (mean(0.9, 1.0) - mean(0.8, 0.9)).abs();
    let is_cut = curve.is_read() && points.len() >= MEASURED && stress > MATTERS * peak;
    (is_cut && change > MATTERS * peak.min(2.0 * stress)).then(|| {
        let (key, shown) = (curve.key(), significant(stress, 3));
        let mut guess = Guess::new(
            format!("the law's data stop at {shown} MPa, which is taken to hold for ever: set {key}.final_slip"),
            format!(
                "{key}: the data stop at a slip of {} mm, before the stress has settled, and the last stress, {shown} MPa, is taken to hold for ever; add the rest of the law, or confirm its end with `{key}.final_slip`",
                rounded(slip)
            ),
        );
        guess.from_slip = Some(slip);
        guess
    })
}

/// Cleaning keeps the most points, which may be those of a reloading or of a second test. Then
/// the area under them is not that under the first loading.
pub(super) fn other_branch(curve: &Curve, kept: &[usize], name: &str) -> Option<Guess> {
    let (x, y) = (&curve.x, &curve.y);
    let ends = [&[0][..], kept, &[x.len()]].concat();
    let [before, _] = ends.array_windows().find(|[a, b]| b - a > STRETCH)?;
    // A stray high slip gives way to the next.
    let ahead = |index: usize| {
        x[index..]
            .iter()
            .take(2)
            .copied()
            .fold(f64::INFINITY, f64::min)
    };
    let mut reached = 0.0;
    let advances = |&index: &usize| {
        let advances = ahead(index) >= reached;
        reached = ahead(index).max(reached);
        advances
    };
    let first: Vec<_> = (0..x.len())
        .filter(advances)
        .map(|i| (ahead(i), y[i]))
        .collect();
    let used: Vec<_> = kept.iter().map(|&index| (x[index], y[index])).collect();
    let area = |points: &[(f64, f64)]| -> f64 {
        let part = |[a, b]: &[(f64, f64); 2]| 0.5 * (b.0 - a.0) * (a.1.max(0.0) + b.1.max(0.0));
        points.array_windows().map(part).sum()
    };
    let gap = area(&used) / area(&first) - 1.0;
    (gap.abs() > MATTERS).then(|| {
        let (key, place) = (curve.key(), curve.place((before + 1).min(x.len() - 1)));
        Guess::new(
            format!("cleaning chose between branches of the {name} near {place}: set {key}.rows"),
            format!(
                "{key}: the slip runs back for long near {place}, as in an unloading or a second test. The area under the points that `clean` keeps differs by {:.0} % from that under the first loading; choose the branch with `{key}.rows`, or delete the others",
                100.0 * gap.abs()
            ),
        )
    })
}
