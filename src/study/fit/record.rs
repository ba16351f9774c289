//! What a displacement-controlled test would record, and how far a measured point is from it.

/// A point `(displacement, load)`.
pub(super) type Xy = (f64, f64);

/// A line whose displacement never falls. It may jump, and it is level beyond both ends.
#[derive(Debug, Clone)]
pub(super) struct Record {
    pub points: Vec<Xy>,
    /// The displacement beyond which the line is an extrapolation of the model.
    pub known_until: f64,
}

impl Record {
    /// The distance of a point from the line, positive above it, with each axis over its scale.
    ///
    /// Unlike the difference in load, this is continuous as a jump of the line passes the point.
    pub fn distance(&self, (x, y): Xy, (x_scale, y_scale): Xy) -> f64 {
        let points = &self.points;
        let next = points.partition_point(|point| point.0 <= x);
        let level = match (
            next.checked_sub(1).map(|index| points[index]),
            points.get(next),
        ) {
            (Some(a), Some(b)) => a.1 + (b.1 - a.1) * (x - a.0) / (b.0 - a.0),
            (Some(end), None) | (None, Some(&end)) => end.1,
            (None, None) => 0.0,
        };
        let offset = |index: usize| {
            (
                (points[index].0 - x) / x_scale,
                (points[index].1 - y) / y_scale,
            )
        };
        let above = (y - level) / y_scale;
        let mut least = above * above;
        // Outwards on either side, while the displacement alone leaves a piece a chance.
        for index in next.max(1)..points.len() {
            let (near, far) = (offset(index - 1), offset(index));
            if near.0 > 0.0 && near.0 * near.0 >= least {
                break;
            }
            least = least.min(squared_distance(near, far));
        }
        for index in (1..next).rev() {
            let (near, far) = (offset(index), offset(index - 1));
            if near.0 * near.0 >= least {
                break;
            }
            least = least.min(squared_distance(near, far));
        }
        least.sqrt().copysign(above)
    }
}

/// From the origin to the straight piece between two points.
fn squared_distance(a: Xy, b: Xy) -> f64 {
    let along = (b.0 - a.0, b.1 - a.1);
    let length = (along.0 * along.0 + along.1 * along.1).max(f64::MIN_POSITIVE);
    let share = (-(a.0 * along.0 + a.1 * along.1) / length).clamp(0.0, 1.0);
    let nearest = (a.0 + share * along.0, a.1 + share * along.1);
    nearest.0 * nearest.0 + nearest.1 * nearest.1
}

#[cfg(test)]
mod tests {
    use approx::assert_abs_diff_eq;

    use super::*;

    fn jumping_at(jump: f64) -> Record {
        let points = vec![(0.0, 0.0), (1.0, 1.0), (jump, 1.0), (jump, 0.2)];
        Record {
            points,
            known_until: f64::INFINITY,
        }
    }

    #[test]
    fn distances_are_those_of_plane_geometry() {
        let record = jumping_at(3.0);
        for (point, distance) in [
            ((0.5, 0.7), 0.2 / 2.0_f64.sqrt()),
            ((2.0, 0.9), -0.1),
            ((-4.0, 0.3), 0.3),
            ((9.0, 0.1), -0.1),
            ((3.3, 1.4), 0.5),
        ] {
            assert_abs_diff_eq!(
                record.distance(point, (1.0, 1.0)),
                distance,
                epsilon = 1e-12
            );
        }
    }

    #[test]
    fn the_distance_is_linear_as_the_jump_passes_a_point() {
        for shift in [-0.01, -1e-9, 0.0, 1e-9, 0.01] {
            let distance = jumping_at(3.0 + shift).distance((3.0, 0.6), (0.1, 1.0));
            assert_abs_diff_eq!(distance, -10.0 * shift, epsilon = 1e-12);
        }
    }
}
