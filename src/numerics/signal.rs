//! Statistics of a logged column that a few wild values do not upset.

/// A point of a plot or of a data set.
pub(crate) type Xy = (f64, f64);

pub(crate) fn sum_of_squares(values: &[f64]) -> f64 {
    values.iter().map(|value| value * value).sum()
}

pub(crate) fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len().max(1) as f64
}

pub(crate) fn mean_square(values: &[f64]) -> f64 {
    sum_of_squares(values) / values.len().max(1) as f64
}

/// Zero if there are no values.
pub(crate) fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.into_iter().collect();
    match values.len() {
        0 => 0.0,
        count => *values.select_nth_unstable_by(count / 2, f64::total_cmp).1,
    }
}

/// The lowest value and the highest.
pub(crate) fn extremes(values: impl IntoIterator<Item = f64>) -> (f64, f64) {
    let widen = |(low, high): (f64, f64), value: f64| (low.min(value), high.max(value));
    (values.into_iter()).fold((f64::INFINITY, f64::NEG_INFINITY), widen)
}

/// The highest value less the lowest, but always above zero.
pub(crate) fn range(values: &[f64]) -> f64 {
    let (low, high) = extremes(values.iter().copied());
    (high - low).max(1e-9 * high.abs()).max(1e-100)
}

/// The median of three values.
pub(crate) fn middle_of(a: f64, b: f64, c: f64) -> f64 {
    b.max(a.min(c)).min(a.max(c))
}

/// The median of each value and its two neighbours, which a lone spike does not move.
pub(crate) fn despiked(values: &[f64]) -> Vec<f64> {
    let mut result = values.to_vec();
    for (slot, three) in result.iter_mut().skip(1).zip(values.windows(3)) {
        *slot = middle_of(three[0], three[1], three[2]);
    }
    result
}

/// The standard deviation of white noise on a smooth signal, from the median second difference.
pub(crate) fn noise(values: &[f64]) -> f64 {
    let bends = values.windows(3).map(|v| (v[0] - 2.0 * v[1] + v[2]).abs());
    median(bends) / (0.6745 * 6.0_f64.sqrt())
}

/// Whether the values bend one way and the other from row to row, as noise does and a curve does not.
pub(crate) fn is_jittery(values: &[f64]) -> bool {
    let bend = |v: &[f64]| v[0] - 2.0 * v[1] + v[2];
    let turns = values.windows(4).filter(|v| bend(v) * bend(&v[1..]) < 0.0);
    2 * turns.count() > values.len()
}

/// The height at `x` of a line whose points are in order of x. It is level beyond both ends.
pub(crate) fn interpolate(line: &[Xy], x: f64) -> f64 {
    let next = line.partition_point(|point| point.0 <= x);
    match (next.checked_sub(1).map(|index| line[index]), line.get(next)) {
        (Some(a), Some(b)) => a.1 + (b.1 - a.1) * (x - a.0) / (b.0 - a.0),
        (Some(end), None) | (None, Some(&end)) => end.1,
        (None, None) => 0.0,
    }
}

/// The mean of some points.
pub(crate) fn centre(points: impl ExactSizeIterator<Item = Xy>) -> Xy {
    let count = points.len() as f64;
    let sum = points.fold((0.0, 0.0), |sum, point| (sum.0 + point.0, sum.1 + point.1));
    (sum.0 / count, sum.1 / count)
}

/// The means of runs of neighbouring points, so that there are at most `most`.
pub(crate) fn averaged(points: &[Xy], most: usize) -> Vec<Xy> {
    let runs = points.chunks(points.len().div_ceil(most).max(1));
    runs.map(|run| centre(run.iter().copied())).collect()
}
