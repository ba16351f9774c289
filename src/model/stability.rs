//! Which parts of a path a displacement-controlled test can follow.

use super::maxima::legs;
use super::{EventKind, History, Point, Response};

/// For each step, whether the displacement runs against the way that the test drives it, or the
/// curve leaps. Unloading that a history asks for is therefore stable.
pub(crate) fn unstable_steps(response: &Response, history: Option<&History>) -> Vec<bool> {
    let (points, legs) = (&response.points, legs(response, history));
    let first = response.index_of(EventKind::SnapBack).unwrap_or(0);
    let direction = |step: usize| {
        let leg = legs.partition_point(|leg| *leg.points.end() <= step);
        legs.get(leg).map(|leg| leg.direction)
    };
    let noise = 1e-10
        * points
            .iter()
            .map(|p| p.displacement.abs())
            .fold(0.0, f64::max);
    let mut unstable = false;
    let judge = |(step, [from, to]): (usize, &[Point; 2])| {
        let advance = (to.displacement - from.displacement) * direction(step).unwrap_or(1.0);
        if advance.abs() > noise {
            unstable = response.snap_back && step >= first && advance < 0.0;
        }
        unstable || response.leaps.contains(&step)
    };
    points.array_windows().enumerate().map(judge).collect()
}

/// The jumps of a test record: where the load changes at one displacement.
pub(crate) fn jumps(record: &[Point]) -> impl Iterator<Item = [Point; 2]> {
    let noise = 1e-6 * record.iter().map(|p| p.load.abs()).fold(0.0, f64::max);
    let is_jump = move |[from, to]: &[Point; 2]| {
        from.displacement == to.displacement && (from.load - to.load).abs() > noise
    };
    record.array_windows().copied().filter(is_jump)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Control, Ending, Event};

    #[test]
    fn unloading_is_stable_and_snap_back_is_not() {
        let path = [
            (0.0, 0.0),
            (1.0, 5.0),
            (0.0, 0.0),
            (3.0, 9.0),
            (2.0, 1.0),
            (4.0, 1.0),
        ];
        let point = |(displacement, load)| Point {
            displacement,
            load,
            ..Point::default()
        };
        let mut response = Response::new(Ending::HistoryDone, path.map(point).to_vec());
        response.snap_back = true;
        let target = |point| Event {
            kind: EventKind::Target,
            point,
        };
        response.events = [1, 2, 5].map(target).to_vec();
        let history = History::new(Control::Displacement, vec![1.0, 0.0, 4.0]);
        assert_eq!(
            unstable_steps(&response, Some(&history)),
            [false, false, false, true, false]
        );
        assert_eq!(
            unstable_steps(&response, None),
            [false, true, false, true, false]
        );
    }
}
