//! Distances in a plane, and fewer points for one line.

/// Two axes, each scaled by its largest value.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Plane(f64, f64);

/// A point of a [`Plane`].
#[derive(Debug, Clone, Copy)]
pub(crate) struct Place(pub f64, pub f64);

impl Plane {
    pub fn spanning(points: impl Iterator<Item = (f64, f64)>) -> Self {
        let least = Self(f64::MIN_POSITIVE, f64::MIN_POSITIVE);
        points.fold(least, |most, (x, y)| {
            Self(most.0.max(x.abs()), most.1.max(y.abs()))
        })
    }

    pub fn place(self, x: f64, y: f64) -> Place {
        Place(x / self.0, y / self.1)
    }
}

impl Place {
    pub fn distance(self, other: Self) -> f64 {
        (self.0 - other.0).hypot(self.1 - other.1)
    }

    /// How far along a chord its nearest point lies, from 0 to 1.
    pub fn share_along(self, from: Self, to: Self) -> f64 {
        let (dx, dy) = (to.0 - from.0, to.1 - from.1);
        let projection = (self.0 - from.0) * dx + (self.1 - from.1) * dy;
        (projection / (dx * dx + dy * dy).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0)
    }

    pub fn distance_to_chord(self, from: Self, to: Self) -> f64 {
        let (dx, dy, along) = (to.0 - from.0, to.1 - from.1, self.share_along(from, to));
        self.distance(Self(from.0 + along * dx, from.1 + along * dy))
    }
}

impl From<Place> for [f64; 2] {
    fn from(place: Place) -> Self {
        [place.0, place.1]
    }
}

/// The indices of the points that outline a line, in order (Douglas and Peucker 1973). A point is kept while
/// there are fewer than `most`, if it is more than `least` off the chord between two others, as `off(point, from, to)` says.
pub(crate) fn simplified(
    [first, last]: [usize; 2],
    off: impl Fn(usize, usize, usize) -> f64,
    least: f64,
    most: usize,
) -> Vec<usize> {
    let (mut kept, mut open) = (vec![first, last], vec![(first, last)]);
    while let Some((from, to)) = open.pop() {
        let offsets = (from + 1..to).map(|at| (at, off(at, from, to)));
        let farthest = offsets.max_by(|a, b| a.1.total_cmp(&b.1));
        if let Some((at, _)) = farthest.filter(|it| it.1 > least && kept.len() < most) {
            kept.push(at);
            open.extend([(from, at), (at, to)]);
        }
    }
    kept.sort_unstable();
    kept.dedup();
    kept
}
