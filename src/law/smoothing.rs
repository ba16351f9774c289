//! The law beneath the noise of a measured table.
//!
//! The highest point of a noisy table is too high, and its first points say nothing of the slope.
//! A least-squares polyline has neither fault, and unlike a moving mean it keeps a sharp peak.

use nalgebra::{DMatrix, DVector};

use super::Polyline;
use crate::numerics::roots::maximum;
use crate::numerics::signal::averaged;

/// A table is noisy if it has this many points, and its stress turns this often.
const FEWEST_POINTS: usize = 20;
const FEWEST_TURNS: usize = 6;
/// A longer table is first averaged down to this many points.
const MOST_POINTS: usize = 400;
const MOST_CORNERS: usize = 10;

type Reading = (f64, f64);

/// The polyline of as many corners as a noisy table supports; `None` if the table is not noisy.
pub(crate) fn without_noise(table: &Polyline) -> Option<Polyline> {
    let points: Vec<Reading> = table.points().filter(|point| point.0 > 0.0).collect();
    let turns = |w: &&[Reading]| (w[1].1 - w[0].1) * (w[2].1 - w[1].1) < 0.0;
    if points.len() < FEWEST_POINTS || points.windows(3).filter(turns).count() < FEWEST_TURNS {
        return None;
    }
    let data = averaged(&points, MOST_POINTS);
    let count = data.len() as f64;
    let (mut corners, mut best) = (Vec::new(), (f64::INFINITY, Vec::new()));
    while corners.len() < MOST_CORNERS.min(best.1.len() + 3) && add_corner(&mut corners, &data) {
        settle(&mut corners, &data);
        // Schwarz's criterion. A corner whose place is searched for counts as three parameters.
        let score = count * misfit(&corners, &data).ln() + 3.0 * corners.len() as f64 * count.ln();
        if score < best.0 {
            best = (score, corners.clone());
        }
    }
    let (stresses, _) = least_squares(&best.1, &data)?;
    Polyline::new(
        best.1
            .into_iter()
            .zip(stresses.iter().map(|stress| stress.max(0.0))),
    )
    .ok()
}

/// Adds the corner that helps most, if there is room for one.
fn add_corner(corners: &mut Vec<f64>, data: &[Reading]) -> bool {
    // Each of the first points is tried, since the rising branch may have only a few.
    let tried = (0..data.len()).filter(|index| *index < 20 || index % data.len().div_ceil(60) == 0);
    let with = |index: usize| {
        let mut more = corners.clone();
        more.insert(
            corners.partition_point(|&slip| slip < data[index].0),
            data[index].0,
        );
        (misfit(&more, data), more)
    };
    let best = tried.map(with).min_by(|a, b| a.0.total_cmp(&b.0));
    best.filter(|best| best.0.is_finite())
        .map(|best| *corners = best.1)
        .is_some()
}

/// Moves each corner in turn to its best place between its neighbours.
fn settle(corners: &mut [f64], data: &[Reading]) {
    for index in (0..corners.len()).cycle().take(3 * corners.len()) {
        let before = index.checked_sub(1).map_or(0.0, |before| corners[before]);
        let after = corners
            .get(index + 1)
            .copied()
            .unwrap_or(data[data.len() - 1].0);
        let (here, present) = (corners[index], misfit(corners, data));
        let mut gain = |slip| {
            corners[index] = slip;
            present - misfit(corners, data)
        };
        let (slip, gain) = maximum(&mut gain, 0.5 * (before + here), 0.5 * (here + after));
        corners[index] = if gain > 0.0 { slip } else { here };
    }
}

fn misfit(corners: &[f64], data: &[Reading]) -> f64 {
    least_squares(corners, data).map_or(f64::INFINITY, |fit| fit.1)
}

/// The stresses at the corners of the best polyline from the origin, level beyond its last corner,
/// and its sum of squared residuals. `None` if a piece has too few points to fix it.
fn least_squares(corners: &[f64], data: &[Reading]) -> Option<(DVector<f64>, f64)> {
    let last = corners.len().checked_sub(1)?;
    let (mut normal, mut right) = (DMatrix::zeros(last + 1, last + 1), DVector::zeros(last + 1));
    let (mut rest, mut start, mut squares) = (data, 0.0, 0.0);
    for (index, &end) in corners.iter().enumerate() {
        let (piece, later) = rest.split_at(rest.partition_point(|at| at.0 <= end));
        if piece.len() < index.min(1) + 1 {
            return None;
        }
        // The weights of this piece's two corners, multiplied with each other and with the stress.
        let mut sums = [0.0; 5];
        for &(slip, stress) in piece {
            let up = (slip - start) / (end - start);
            let down = 1.0 - up;
            sums = [
                sums[0] + up * up,
                sums[1] + up * down,
                sums[2] + down * down,
                sums[3] + up * stress,
                sums[4] + down * stress,
            ];
            squares += stress * stress;
        }
        (normal[(index, index)], right[index]) = (sums[0], sums[3]);
        if let Some(before) = index.checked_sub(1) {
            (normal[(index, before)], normal[(before, index)]) = (sums[1], sums[1]);
            normal[(before, before)] += sums[2];
            right[before] += sums[4];
        }
        (rest, start) = (later, end);
    }
    normal[(last, last)] += rest.len() as f64;
    right[last] += rest.iter().map(|at| at.1).sum::<f64>();
    squares += rest.iter().map(|at| at.1 * at.1).sum::<f64>();
    let stresses = normal.cholesky()?.solve(&right);
    let misfit = (squares - stresses.dot(&right)).max(1e-14 * squares);
    Some((stresses, misfit))
}
