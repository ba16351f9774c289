//! A law as a few points with rising slips, which have its peak and its area.

use crate::law::{Law, Polyline};

/// A jump becomes a slope over this share of its slip, and a rigid start over this share of the law.
const JUMP_WIDTH: f64 = 1e-3;
/// The level tail reaches this multiple of the last slip.
const TAIL: f64 = 10.0;
/// An endless law may leave this share of its area beyond the last corner, before that moves out.
const TAIL_AREA: f64 = 1e-3;
/// In one move a point covers at most this share of the way to its neighbour.
const STRIDE: f64 = 0.45;
/// So many sweeps along the points settle their area, the later half with every point free to move.
const SWEEPS: usize = 40;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Point {
    pub slip: f64,
    pub stress: f64,
}

/// The positive side of an exported law.
#[derive(Debug)]
pub(super) struct Reduced {
    /// Without the origin. The last two are level.
    pub points: Vec<Point>,
    /// The area between the chords and the law, over the law's.
    pub misfit: f64,
    /// Whether a jump of the stress, or a rigid start, has become a steep slope.
    pub has_jump: bool,
    pub is_rigid: bool,
}

/// At most `most` points, which must be three or more.
pub(super) fn reduce(law: &Law, tolerance: f64, most: usize) -> Reduced {
    let exact = corners(law, &law.polyline(tolerance));
    let dense = without_jumps(&exact);
    let peak = (0..dense.len())
        .rev()
        .max_by(|&a, &b| dense[a].stress.total_cmp(&dense[b].stress));
    let elastic = law
        .elastic_slip()
        .and_then(|slip| exact.iter().position(|it| it.slip == slip));
    let mut fixed = vec![0, peak.unwrap_or(0)];
    fixed.extend(elastic.filter(|_| most > 3));
    let (kept, misfit) = choose(&dense, &fixed, most - 1);

    let mut points: Vec<Point> = kept.iter().map(|&index| dense[index]).collect();
    let last = points[points.len() - 1];
    points.push(Point {
        slip: TAIL * last.slip,
        ..last
    });
    // Each chord owes what the law has between its ends, to which a spread jump adds a little.
    let owed = kept.windows(2).map(|ends| {
        let (from, to) = (ends[0], ends[1]);
        let shift = |k: usize| (dense[k].slip - exact[k].slip) * dense[k].stress;
        area(&exact[from..=to]) + shift(to) - shift(from) - area(&[dense[from], dense[to]])
    });
    let is_fixed: Vec<bool> = kept.iter().map(|index| fixed.contains(index)).collect();
    restore_area(&mut points, &is_fixed, &Vec::from_iter(owed));
    let is_rigid = exact[1].slip == 0.0;
    Reduced {
        points: points.split_off(1),
        misfit: misfit / area(&dense),
        has_jump: exact[1..]
            .windows(2)
            .any(|pair| pair[0].slip == pair[1].slip),
        is_rigid,
    }
}

fn area(points: &[Point]) -> f64 {
    let piece =
        |ends: &[Point]| 0.5 * (ends[0].stress + ends[1].stress) * (ends[1].slip - ends[0].slip);
    points.windows(2).map(piece).sum()
}

/// The law's points, from the origin to where its stress stays level.
fn corners(law: &Law, line: &Polyline) -> Vec<Point> {
    let mut points: Vec<Point> = line
        .points()
        .map(|(slip, stress)| Point { slip, stress })
        .collect();
    let (whole, end) = (law.fracture_energy(), law.debonding_slip());
    if law.is_endless() {
        // A last triangle has the area that is left, unless that has no bound.
        let left = |at: &Point| whole - line.energy(at.slip);
        let is_far =
            |at: &Point| at.slip > end && (left(at) <= TAIL_AREA * whole || whole.is_infinite());
        if let Some(last) = points
            .iter()
            .position(is_far)
            .filter(|&it| points[it].stress > 0.0)
        {
            let at = points[last];
            let width = if whole.is_finite() {
                2.0 * left(&at).max(0.0) / at.stress
            } else {
                at.slip
            };
            points.truncate(last + 1);
            points.push(Point {
                slip: at.slip + width.max(JUMP_WIDTH * at.slip),
                stress: 0.0,
            });
        }
    } else if end < line.final_slip() && end > law.peak_slip() {
        // The noise of a measured tail gives way to its mean.
        points.retain(|at| at.slip < end);
        points.push(Point {
            slip: end,
            stress: law.residual_stress(),
        });
    }
    points
}

/// The same points, with the first of a jump moved back and a rigid start moved on.
fn without_jumps(exact: &[Point]) -> Vec<Point> {
    let mut points = exact.to_vec();
    if points[1].slip == 0.0 {
        // Friction alone has no slip of its own to go by, so a millimetre serves.
        let mut later = exact.iter().map(|at| at.slip).filter(|&slip| slip > 0.0);
        let (next, last) = (later.clone().next(), later.next_back());
        points[1].slip = (JUMP_WIDTH * last.unwrap_or(1.0)).min(STRIDE * next.unwrap_or(1.0));
    }
    for k in 1..points.len() - 1 {
        if points[k].slip == points[k + 1].slip {
            let room = STRIDE * (points[k].slip - points[k - 1].slip);
            points[k].slip -= room.min(JUMP_WIDTH * points[k].slip);
        }
    }
    points
}

/// The stretch of a law between two chosen points.
struct Chord {
    from: usize,
    to: usize,
    /// The area between it and the law.
    misfit: f64,
    /// The point that lies farthest from it.
    farthest: usize,
}

impl Chord {
    fn new(points: &[Point], from: usize, to: usize) -> Self {
        let (first, last) = (points[from], points[to]);
        let slope = (last.stress - first.stress) / (last.slip - first.slip);
        let gap = |k: usize| {
            (points[k].stress - first.stress - slope * (points[k].slip - first.slip)).abs()
        };
        let inside = from + 1..to;
        Self {
            from,
            to,
            misfit: (inside.clone())
                .map(|k| 0.5 * gap(k) * (points[k + 1].slip - points[k - 1].slip))
                .sum(),
            farthest: inside
                .max_by(|&a, &b| gap(a).total_cmp(&gap(b)))
                .unwrap_or(from),
        }
    }
}

/// The origin and at most `most` other points, by splitting the chord that misses most area; and
/// the area that is still missed. Area sets the load of a long joint, which is why it decides.
fn choose(points: &[Point], fixed: &[usize], most: usize) -> (Vec<usize>, f64) {
    let mut ends = [fixed, &[points.len() - 1]].concat();
    ends.sort_unstable();
    ends.dedup();
    let mut chords = Vec::from_iter(ends.windows(2).map(|it| Chord::new(points, it[0], it[1])));
    while chords.len() < most {
        let worst =
            (0..chords.len()).max_by(|&a, &b| chords[a].misfit.total_cmp(&chords[b].misfit));
        let Some(worst) = worst.filter(|&it| chords[it].misfit > 0.0) else {
            break;
        };
        let Chord {
            from, to, farthest, ..
        } = chords[worst];
        chords.splice(
            worst..=worst,
            [
                Chord::new(points, from, farthest),
                Chord::new(points, farthest, to),
            ],
        );
    }
    let kept = [0].into_iter().chain(chords.iter().map(|it| it.to));
    (kept.collect(), chords.iter().map(|it| it.misfit).sum())
}

/// Moves points along the slip until the chords have the area that they owe. Stresses stay, and so
/// do the peak, a plateau and the friction. Each debt is paid as near to its chord as may be.
fn restore_area(points: &mut [Point], is_fixed: &[bool], owed: &[f64]) {
    let inner = 1..points.len() - 1;
    let is_free = |k: usize| {
        let [before, own, after] = [k - 1, k, k + 1].map(|k| points[k].stress);
        !is_fixed[k] && (own - before) * (after - own) >= 0.0
    };
    let is_free = Vec::from_iter((0..points.len()).map(|k| inner.contains(&k) && is_free(k)));
    let mut debts = vec![0.0; points.len()];
    for (k, debt) in owed.iter().enumerate() {
        let share = match (is_free[k], is_free[k + 1]) {
            (true, true) => 0.5,
            (true, false) => 1.0,
            (false, _) => 0.0,
        };
        debts[k] += share * debt;
        debts[k + 1] += (1.0 - share) * debt;
    }
    let (mut left, rounding) = (0.0, 1e-14 * area(points));
    for sweep in 0..SWEEPS {
        for k in inner.clone() {
            left += std::mem::take(&mut debts[k]);
            let (before, own, after) = (points[k - 1], points[k], points[k + 1]);
            let gain = 0.5 * (before.stress - after.stress);
            // Neighbours that are a jump apart come no closer.
            let room = |gap: f64| STRIDE * (gap - 0.5 * JUMP_WIDTH * own.slip).max(0.0);
            if (is_free[k] || 2 * sweep >= SWEEPS) && gain != 0.0 && left.abs() > rounding {
                let step = (left / gain)
                    .max(-room(own.slip - before.slip))
                    .min(room(after.slip - own.slip));
                points[k].slip += step;
                left -= step * gain;
            }
        }
    }
}
