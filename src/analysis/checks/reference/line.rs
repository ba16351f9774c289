//! A computed field or path, and how far other points are from it.

use std::f64::consts::SQRT_2;

use crate::numerics::plane::{Place, Plane};

pub(super) type Points = Vec<(f64, f64)>;

/// Where a value is small, a gap is judged against this share of the largest that is compared.
/// After a peak that is the highest load so far.
const FLOOR: f64 = 0.1;

/// Below this share of its largest value a field or a load is as good as zero.
const NIL: f64 = 1e-3;

/// A mesh smears a jump of the stress over so many nodes to each side.
const SMEARED: usize = 3;

/// What a path does beyond its last point.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Beyond {
    Unknown,
    /// The joint has come off, and slides on under its last load.
    Slides,
    /// The load goes on falling towards zero.
    Fades,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    /// In order of rising x. The bond stress of some laws jumps.
    Field {
        may_jump: bool,
    },
    Path(Beyond),
}

pub(super) struct Line {
    pub kind: Kind,
    /// Two or more.
    pub points: Points,
    /// The least and the greatest x.
    pub range: [f64; 2],
    /// The largest size of its values.
    pub largest: f64,
}

/// A point beside the line.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub x: f64,
    pub given: f64,
    pub computed: f64,
    pub gap: f64,
    /// The share of the bond or the path that lies before it; `None` past the end of a path.
    pub along: Option<f64>,
    /// Whether both values are as good as zero, so that their agreement says little.
    pub is_nil: bool,
}

impl Line {
    pub fn new(kind: Kind, points: Points) -> Self {
        Self {
            kind,
            range: extent(points.iter().map(|point| point.0)),
            largest: largest(points.iter().map(|point| point.1)),
            points,
        }
    }

    pub fn is_path(&self) -> bool {
        matches!(self.kind, Kind::Path(_))
    }

    /// The pairs of those points that lie within its reach.
    pub fn pairs(&self, points: &[(f64, f64)]) -> Vec<Pair> {
        let [from, to] = self.range;
        // The ends of a user's table are rounded.
        let margin = (to - from) * if self.is_path() { 1e-3 } else { 1e-4 };
        let last = self.points[self.points.len() - 1];
        let is_reached = |&&(x, y): &&(f64, f64)| match self.kind {
            _ if x < from - margin => false,
            Kind::Path(Beyond::Slides) => true,
            Kind::Path(Beyond::Fades) if x > last.0 && y.abs() < last.1.abs() => false,
            _ => x <= to + margin,
        };
        let points: Points = points.iter().filter(is_reached).copied().collect();
        match self.kind {
            Kind::Field { may_jump } => self.along_field(&points, may_jump),
            Kind::Path(beyond) => self.along_path(&points, beyond),
        }
    }

    fn along_field(&self, points: &[(f64, f64)], may_jump: bool) -> Vec<Pair> {
        let computed: Vec<f64> =
            (points.iter().map(|&point| self.field_at(point, may_jump))).collect();
        let (nil, [from, to]) = (NIL * self.largest, self.range);
        let floor = (FLOOR * largest(computed.iter().copied())).max(nil);
        let pair = |(&(x, given), computed): (&(f64, f64), f64)| {
            let size = given.abs().max(computed.abs());
            Pair {
                x,
                given,
                computed,
                gap: (given - computed).abs() / size.max(floor).max(f64::MIN_POSITIVE),
                along: Some(((x - from) / (to - from)).clamp(0.0, 1.0)),
                is_nil: size <= nil,
            }
        };
        points.iter().zip(computed).map(pair).collect()
    }

    /// The field at a point's x. Where the nodes leave it open, it is the value nearest to the point's.
    fn field_at(&self, (x, given): (f64, f64), may_jump: bool) -> f64 {
        let nodes = &self.points;
        let next = (nodes.partition_point(|node| node.0 < x)).clamp(1, nodes.len() - 1);
        let near = next.saturating_sub(SMEARED)..(next + SMEARED).min(nodes.len());
        let change = |k: usize| (nodes[k].1 - nodes[k - 1].1).abs();
        let is_jump = |k: usize| {
            let around = [
                k.saturating_sub(SMEARED).max(1),
                (k + SMEARED).min(nodes.len() - 1),
            ];
            let is_inside = around[0] < k && k < around[1];
            let stands_out =
                change(k) > NIL * self.largest + 3.0 * largest(around.map(change).into_iter());
            let is_steep = change(k) > FLOOR * self.largest || (is_inside && stands_out);
            (may_jump && is_steep) || (nodes[k].0 == x && nodes[k - 1].0 == x)
        };
        if (near.start + 1..near.end).any(is_jump) {
            let [least, most] = extent(nodes[near].iter().map(|node| node.1));
            return given.max(least).min(most);
        }
        let through = |k: usize| {
            let (a, b) = (nodes.get(k.checked_sub(1)?)?, nodes.get(k)?);
            (a.0 < b.0).then(|| {
                a.1 + (x.clamp(self.range[0], self.range[1]) - a.0) / (b.0 - a.0) * (b.1 - a.1)
            })
        };
        let chord = through(next).unwrap_or(nodes[next].1);
        // A corner between two nodes lies off their chord, as far as where the chords beside it meet.
        let bulge = match [next - 1, next + 1].map(|k| through(k).map(|value| value - chord)) {
            [Some(a), Some(b)] if a * b > 0.0 => {
                a.abs().min(b.abs()).min(NIL * self.largest).copysign(a)
            }
            _ => 0.0,
        };
        given
            .max(chord + bulge.min(0.0))
            .min(chord + bulge.max(0.0))
    }

    fn along_path(&self, points: &[(f64, f64)], beyond: Beyond) -> Vec<Pair> {
        let mut path = self.points.clone();
        let plane = Plane::spanning(path.iter().copied());
        let (mut arcs, mut floors) = (vec![0.0], vec![FLOOR * path[0].1.abs()]);
        for (k, ends) in path.windows(2).enumerate() {
            let [a, b] = [ends[0], ends[1]].map(|(x, y)| plane.place(x, y));
            arcs.push(arcs[k] + a.distance(b));
            floors.push(floors[k].max(FLOOR * ends[1].1.abs()));
        }
        let reach = largest(points.iter().map(|point| point.0));
        let last = path[path.len() - 1];
        path.extend((beyond == Beyond::Slides && reach > last.0).then_some((reach, last.1)));
        // At the origin nothing has a size, so the least one comes from the points themselves.
        let highest = largest(points.iter().map(|point| point.1)).min(self.largest);
        let least = [
            1e-4 * reach.min(self.range[1] - self.range[0]),
            FLOOR * highest,
        ]
        .map(|size| size.max(1e-100));
        let pair = |&(x, given): &(f64, f64)| {
            let size = |chord: usize| given.abs().max(floors[chord]).max(least[1]);
            let width = x.abs().max(least[0]);
            let [mut above, mut beside] = [Foot::NONE; 2];
            for (chord, ends) in path.windows(2).enumerate() {
                let (a, b) = (ends[0], ends[1]);
                let foot = |share: f64, gap| Foot {
                    chord,
                    share,
                    gap,
                    load: a.1 + share * (b.1 - a.1),
                };
                let outside = (a.0.min(b.0) - x).max(x - a.0.max(b.0));
                if outside <= 0.0 && a.0 != b.0 {
                    let mut found = foot((x - a.0) / (b.0 - a.0), 0.0);
                    found.gap = (given - found.load).abs() / size(chord).max(found.load.abs());
                    above.keep_nearer(found);
                }
                // A steep branch is missed by its displacement. The factor gives a line through
                // the origin the same gap either way.
                if SQRT_2 * outside / width < beside.gap {
                    let place = |(x, y): (f64, f64)| Place(x / width, y / size(chord));
                    let (at, a, b) = (place((x, given)), place(a), place(b));
                    beside.keep_nearer(foot(
                        at.share_along(a, b),
                        SQRT_2 * at.distance_to_chord(a, b),
                    ));
                }
            }
            let nearest = if above.gap <= beside.gap {
                above
            } else {
                beside
            };
            // Just past the tip of a snap-back, the load at the same displacement is another branch's.
            let is_other_branch = above.gap > FLOOR && beside.gap < 0.1 * FLOOR;
            let computed = if is_other_branch || above.gap.is_infinite() {
                beside
            } else {
                above
            }
            .load;
            let along = arcs.get(nearest.chord..nearest.chord + 2);
            Pair {
                x,
                given,
                computed,
                gap: nearest.gap,
                along: along.map(|ends| {
                    (ends[0] + nearest.share * (ends[1] - ends[0])) / arcs[arcs.len() - 1]
                }),
                is_nil: given.abs().max(computed.abs()) <= NIL * highest.max(NIL * self.largest),
            }
        };
        points.iter().map(pair).collect()
    }
}

/// A place on a path, and a point's gap from it.
#[derive(Clone, Copy)]
struct Foot {
    chord: usize,
    share: f64,
    load: f64,
    gap: f64,
}

impl Foot {
    const NONE: Self = Self {
        chord: 0,
        share: 0.0,
        load: f64::NAN,
        gap: f64::INFINITY,
    };

    fn keep_nearer(&mut self, other: Self) {
        if other.gap < self.gap {
            *self = other;
        }
    }
}

pub(super) fn largest(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(0.0, |most, value| value.abs().max(most))
}

/// The least and the greatest value.
pub(super) fn extent(values: impl Iterator<Item = f64>) -> [f64; 2] {
    let empty = [f64::INFINITY, f64::NEG_INFINITY];
    values.fold(empty, |[least, most], value| {
        [value.min(least), value.max(most)]
    })
}
