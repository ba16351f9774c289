//! The points of a series.

/// A point `(x, y)`. One that is not finite, or not above zero on a log axis, leaves a gap.
pub(crate) type Xy = (f64, f64);

/// Breaks a line.
pub(crate) const GAP: Xy = (f64::NAN, f64::NAN);

/// A curve up to where it rises above the ceiling for good.
pub(crate) fn below(mut points: Vec<Xy>, ceiling: f64) -> Vec<Xy> {
    let Some(last) = points.iter().rposition(|point| point.1 <= ceiling) else {
        return Vec::new();
    };
    if let Some(&[(x0, y0), (x1, y1)]) = points.get(last..last + 2) {
        points.truncate(last + 1);
        points.push((x0 + (x1 - x0) * (ceiling - y0) / (y1 - y0), ceiling));
    }
    points
}
