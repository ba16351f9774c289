//! Finds where a measured law has become flat but for its noise.

use super::Polyline;
use crate::numerics::signal::mean;

/// Statistics need this many points.
const FEWEST_POINTS: usize = 8;
/// Noise has a standard deviation of at most this share of the peak stress.
const MOST_NOISE: f64 = 0.05;
/// A few points that wander within this share of the peak stress are noise too.
const NARROW_BAND: f64 = 0.01;
/// Had the law kept its earlier slope along the tail, it would have moved by this many times the noise.
const CLEARANCE: f64 = 10.0;
/// Each round of the search passes at least one crossing of the mean; this bounds its time.
const MOST_ROUNDS: usize = 64;

/// The slip from which the stress only scatters about one level, if it does.
pub(super) fn noisy_start(line: &Polyline) -> Option<f64> {
    let start = scattered(line).or_else(|| within_narrow_band(line))?;
    Some(line.slips()[start])
}

/// A tail starts where the law first meets the mean of all that follows.
fn scattered(line: &Polyline) -> Option<usize> {
    let stresses = line.stresses();
    let mut start = 1;
    for _ in 0..MOST_ROUNDS {
        let tail = (stresses.get(start..)).filter(|tail| tail.len() >= FEWEST_POINTS)?;
        let level = mean(tail);
        let off = |index: usize| stresses[index] - level;
        let crossing = (start..stresses.len()).find(|&k| off(k - 1) * off(k) <= 0.0)?;
        if crossing > start {
            start = crossing;
            continue;
        }
        let squares: Vec<f64> = tail.iter().map(|stress| (stress - level).powi(2)).collect();
        let noise = mean(&squares).sqrt();
        if noise <= MOST_NOISE * line.peak_stress()
            && is_scatter(tail, level, noise)
            && is_long(line, start, level, noise)
        {
            // The first few points of the tail may all lie on one side of its level.
            let earlier = (1..start).rev().take(12);
            let within = earlier.take_while(|&k| off(k).abs() <= 2.5 * noise);
            return Some(start - within.count());
        }
        start =
            1 + (start..stresses.len()).max_by(|&a, &b| off(a).abs().total_cmp(&off(b).abs()))?;
    }
    None
}

/// Whether values show no outlier, no long stay on one side of their mean, and no trend.
fn is_scatter(values: &[f64], level: f64, noise: f64) -> bool {
    let count = values.len();
    let stays = values.chunk_by(|a, b| (*a > level) == (*b > level));
    let (first, second) = values.split_at(count / 2);
    // Three standard errors of the difference between the halves, or a drift that the noise hides.
    let drift = noise * (6.0 / (count as f64).sqrt()).max(0.5);
    values
        .iter()
        .all(|value| (value - level).abs() <= 6.0 * noise)
        && stays.clone().count() >= 4
        && stays.map(<[f64]>::len).all(|stay| stay <= 2 + count / 3)
        && (mean(first) - mean(second)).abs() <= drift
}

/// The longest run of last points within a narrow band, if they go both up and down.
fn within_narrow_band(line: &Polyline) -> Option<usize> {
    let band = NARROW_BAND * line.peak_stress();
    let stresses = line.stresses();
    let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
    let mut start = stresses.len();
    for &stress in stresses[1..].iter().rev() {
        if high.max(stress) - low.min(stress) > band {
            break;
        }
        (low, high, start) = (low.min(stress), high.max(stress), start - 1);
    }
    let tail = &stresses[start..];
    let wanders = !tail.is_sorted() && !tail.iter().rev().is_sorted();
    (wanders && is_long(line, start, mean(tail), high - low)).then_some(start)
}

/// Whether a tail is too long to be the last of a slope that its noise hides.
fn is_long(line: &Polyline, start: usize, level: f64, noise: f64) -> bool {
    let from = line.slips()[start];
    let off = |point: &(f64, f64)| (point.1 - level).abs();
    let farthest = (line.points().take(start)).max_by(|a, b| off(a).total_cmp(&off(b)));
    farthest.is_some_and(|point| {
        off(&point) * (line.final_slip() - from) >= CLEARANCE * noise * (from - point.0)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A law sampled at even slips up to 4 mm, with uniform noise of this half-width.
    fn measured(corners: &[(f64, f64)], count: usize, noise: f64, seed: u64) -> Polyline {
        let clean = Polyline::new(corners.iter().copied()).unwrap();
        let mut dice = fastrand::Rng::with_seed(seed);
        let slips = (1..=count).map(|k| 4.0 * k as f64 / count as f64);
        let mut read = |slip| (clean.stress(slip) + noise * (2.0 * dice.f64() - 1.0)).max(0.0);
        Polyline::new(slips.map(|slip| (slip, read(slip)))).unwrap()
    }

    #[test]
    fn a_noisy_tail_starts_near_the_corner_that_made_it() {
        for seed in 0..20 {
            for (count, noise) in [(60, 0.002), (200, 0.02), (3000, 0.03)] {
                for residual in [0.0, 0.1, 0.6, 1.0] {
                    let line = measured(&[(0.2, 1.0), (1.2, residual)], count, noise, seed);
                    let corner = if residual == 1.0 { 0.2 } else { 1.2 };
                    let start = noisy_start(&line).unwrap_or(4.0);
                    assert!(
                        (start - corner).abs() < 0.21,
                        "{start} for seed {seed}, {count} points, residual {residual}"
                    );
                }
            }
        }
    }

    #[test]
    fn a_tail_that_slopes_is_not_flat() {
        for seed in 0..20 {
            for noise in [0.0, 0.002, 0.03] {
                let line = measured(&[(0.2, 1.0), (4.0, 0.1)], 200, noise, seed);
                assert_eq!(noisy_start(&line), None, "seed {seed}, noise {noise}");
            }
        }
        let decay = (1..200).map(|k| (0.1 * f64::from(k), (-0.1 * f64::from(k)).exp()));
        assert_eq!(noisy_start(&Polyline::new(decay).unwrap()), None);
    }

    #[test]
    fn a_few_readings_that_wander_are_a_tail() {
        let points = [(0.1, 1.0), (1.0, 0.1), (2.0, 0.102), (3.0, 0.099)];
        assert_eq!(noisy_start(&Polyline::new(points).unwrap()), Some(1.0));
    }
}
