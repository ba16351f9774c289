//! What a displacement-controlled test would record, and how far a measured row is from it.

use crate::numerics::plane::Place;
use crate::numerics::signal::{Xy, interpolate};

/// A smaller jump, as a share of the highest load, is a ripple of the model's own error.
const LEAST_JUMP: f64 = 0.01;

/// A line of load against displacement or slip, which never turns back but may jump.
#[derive(Debug, Clone)]
pub(super) struct Record {
    pub points: Vec<Xy>,
    /// Where each jump starts and ends.
    jumps: Vec<[Xy; 2]>,
}

impl Record {
    pub fn new(points: Vec<Xy>) -> Self {
        let highest = points.iter().map(|point| point.1).fold(0.0, f64::max);
        let jumps = (points.chunk_by(|a, b| b.0 - a.0 <= 1e-9 * b.0))
            .map(|run| [run[0], run[run.len() - 1]])
            .filter(|[from, to]| (to.1 - from.1).abs() > LEAST_JUMP * highest)
            .collect();
        Self { points, jumps }
    }

    pub fn load(&self, x: f64) -> f64 {
        interpolate(&self.points, x)
    }

    /// The place of the highest jump.
    pub fn main_jump(&self) -> Option<f64> {
        let height = |[from, to]: &&[Xy; 2]| (to.1 - from.1).abs();
        let highest = self
            .jumps
            .iter()
            .max_by(|a, b| height(a).total_cmp(&height(b)));
        highest.map(|[from, _]| from.0)
    }

    /// The place of each jump, and how far it has moved in a record of slightly other parameters.
    pub fn shifts_of_jumps(&self, other: &Self) -> Vec<Xy> {
        let shift = |[from, _]: &[Xy; 2]| {
            let shifts = other.jumps.iter().map(|[moved, _]| moved.0 - from.0);
            let least = shifts.min_by(|a, b| a.abs().total_cmp(&b.abs()))?;
            (least.abs() <= 0.2 * from.0).then_some((from.0, least))
        };
        self.jumps.iter().filter_map(shift).collect()
    }

    /// The distance of a row from the nearest jump, as a load; infinite with no jump within `window`.
    ///
    /// The difference in load leaps as a jump passes a row, which a descent cannot follow. This
    /// distance grows from zero at the jump to the jump's height at the window's edge. It starts
    /// level, so that one row cannot pin the jump more finely than a model or a test places it.
    pub fn distance_from_jumps(&self, (x, y): Xy, window: f64) -> f64 {
        let near = (self.jumps.iter()).filter(|[from, _]| (from.0 - x).abs() < window);
        let distance = |[from, to]: &[Xy; 2]| {
            let beyond = y - y.max(from.1.min(to.1)).min(from.1.max(to.1));
            beyond.hypot((to.1 - from.1) * ((x - from.0) / window).powi(2))
        };
        near.map(distance).fold(f64::INFINITY, f64::min)
    }

    /// The distance of a row from the whole line as a load, where a millimetre counts as `stiffness`.
    pub fn distance(&self, (x, y): Xy, stiffness: f64) -> f64 {
        let offset = |point: Xy| Place((point.0 - x) * stiffness, point.1 - y);
        let vertical = (y - self.load(x)).abs();
        let first = (self.points).partition_point(|point| offset(*point).0 < -vertical);
        self.points[first.saturating_sub(1)..]
            .windows(2)
            .take_while(|pair| offset(pair[0]).0 < vertical)
            .map(|pair| Place(0.0, 0.0).distance_to_chord(offset(pair[0]), offset(pair[1])))
            .fold(vertical, f64::min)
    }

    /// The line as far as a displacement.
    pub fn up_to(&self, end: f64) -> Vec<Xy> {
        let kept = self.points.iter().take_while(|point| point.0 <= end);
        kept.copied().chain([(end, self.load(end))]).collect()
    }
}

#[cfg(test)]
mod tests {
    use approx::assert_abs_diff_eq;

    use super::*;

    fn jumping_at(jump: f64) -> Record {
        Record::new(vec![(0.0, 0.0), (1.0, 1.0), (jump, 1.0), (jump, 0.2)])
    }

    #[test]
    fn distances_are_those_of_plane_geometry() {
        for (point, distance) in [
            ((0.5, 0.7), 0.2 / 2.0_f64.sqrt()),
            ((2.0, 0.9), 0.1),
            ((-4.0, 0.3), 0.3),
            ((9.0, 0.1), 0.1),
            ((3.3, 1.4), 0.5),
        ] {
            assert_abs_diff_eq!(
                jumping_at(3.0).distance(point, 1.0),
                distance,
                epsilon = 1e-12
            );
        }
    }

    #[test]
    fn only_a_row_near_a_jump_has_a_distance_from_it() {
        for shift in [-0.01, -1e-9, 0.0, 1e-9, 0.01] {
            let distance = jumping_at(3.0 + shift).distance_from_jumps((3.0, 0.6), 0.1);
            assert_abs_diff_eq!(distance, 80.0 * shift * shift, epsilon = 1e-12);
        }
        for row in [(3.2, 1.0), (0.5, 0.9)] {
            assert!(jumping_at(3.0).distance_from_jumps(row, 0.1).is_infinite());
        }
    }
}
