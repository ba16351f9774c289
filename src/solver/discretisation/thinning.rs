//! Thins a measured law whose noise has more turns than a path can follow.
//!
//! The path of a noisy law wiggles at every turn of it, but the denser the readings, the less each
//! moves the load: a bump of area δ and width w is felt over a length that goes with √w, so its force
//! goes with δ/√w. The law is therefore cut into ranges, always where that measure is largest, and each
//! range is replaced by its line of least squares, which keeps its area.

use std::collections::BinaryHeap;
use std::sync::Arc;

use super::scales::Scales;
use crate::law::Polyline;
use crate::model::line::BondLine;
use crate::solver::controls::{MOST_TURNS, THINNED_PIECES, THINNING_SAFETY, THINNING_SHARE};

pub(super) struct Thinned {
    pub law: Polyline,
    /// In the load, and whether the tolerance can spare it.
    pub error: f64,
    pub is_harmless: bool,
}

/// One of a line's `laws`, if it has many turns and thinning it is harmless, or too many to do without.
pub(super) fn thin(
    line: &BondLine,
    laws: &[Arc<Polyline>],
    index: usize,
    tolerance: f64,
) -> Option<Thinned> {
    let turns = Some(turns(&laws[index])).filter(|&turns| turns > THINNED_PIECES)?;
    let (law, bump) = thinned(&laws[index])?;
    let felt = (2.0 * line.perimeter / (line.compliance * law.peak_stress())).sqrt();
    let error = THINNING_SAFETY * bump * felt / Scales::expected(line, laws).force;
    let is_harmless = error < THINNING_SHARE * tolerance;
    (is_harmless || turns > MOST_TURNS).then_some(Thinned {
        law,
        error,
        is_harmless,
    })
}

/// A run of the law's points, with its line. The largest `bump` sorts last.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Range {
    /// The bits of δ/√w, which sort as the number does.
    bump: u64,
    /// The first point, that of the largest gap in area, and the last.
    points: [usize; 3],
}

/// The mean stress over the points, and the slope of the line through it in their middle.
fn line(points: &[(f64, f64)]) -> (f64, f64, f64) {
    let (from, to) = (points[0].0, points[points.len() - 1].0);
    let (middle, width, mut area, mut moment) = (0.5 * (from + to), to - from, 0.0, 0.0);
    for pair in points.windows(2) {
        let [(a, low), (b, high)] = [pair[0], pair[1]];
        area += 0.5 * (low + high) * (b - a);
        moment += (b - a)
            * (0.5 * (low + high) * (0.5 * (a + b) - middle) + (high - low) * (b - a) / 12.0);
    }
    (middle, area / width, 12.0 * moment / width.powi(3))
}

fn range(all: &[(f64, f64)], first: usize, last: usize) -> Range {
    let points = &all[first..=last];
    let (middle, mean, slope) = line(points);
    let (mut gap, mut largest, mut cut) = (0.0f64, 0.0, first);
    for (index, pair) in points[..points.len() - 1].windows(2).enumerate() {
        let [(a, low), (b, high)] = [pair[0], pair[1]];
        gap += (0.5 * (low + high) - mean - slope * (0.5 * (a + b) - middle)) * (b - a);
        if gap.abs() > largest {
            (largest, cut) = (gap.abs(), first + index + 1);
        }
    }
    let bump = largest / (all[last].0 - all[first].0).sqrt();
    Range {
        bump: bump.max(0.0).to_bits(),
        points: [first, cut, last],
    }
}

/// How often the law turns from rising to falling or back.
fn turns(law: &Polyline) -> usize {
    let changes = law.stresses().windows(2).map(|pair| pair[1] - pair[0]);
    let senses: Vec<bool> = changes
        .filter(|&change| change != 0.0)
        .map(|change| change > 0.0)
        .collect();
    senses.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

/// The thinned law, and the largest δ/√w that it leaves out.
fn thinned(law: &Polyline) -> Option<(Polyline, f64)> {
    let all: Vec<(f64, f64)> = law.points().collect();
    let mut ranges = BinaryHeap::from([range(&all, 0, all.len() - 1)]);
    while ranges.len() < THINNED_PIECES && ranges.peek()?.bump > 0 {
        let [first, cut, last] = ranges.pop()?.points;
        ranges.extend([range(&all, first, cut), range(&all, cut, last)]);
    }
    let bump = f64::from_bits(ranges.peek()?.bump);
    let mut ranges: Vec<[usize; 3]> = ranges.into_iter().map(|range| range.points).collect();
    ranges.sort_unstable();
    // Neighbouring lines are joined over one reading.
    let inner = ranges
        .iter()
        .filter(|range| all[range[0]].0 < all[range[2]].0)
        .flat_map(|&[first, _, last]| {
            let (middle, mean, slope) = line(&all[first..=last]);
            let inset = 0.25 * (all[last].0 - all[first].0) / (last - first) as f64;
            [all[first].0 + inset, all[last].0 - inset]
                .map(|slip| (slip, (mean + slope * (slip - middle)).max(0.0)))
        });
    let points = [all[0]]
        .into_iter()
        .chain(inner)
        .chain([all[all.len() - 1]]);
    Some((Polyline::new(points).ok()?, bump))
}
