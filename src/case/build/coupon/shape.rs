//! The curve that never falls through the trusted readings of a tensile test.

use super::line::{Reading, Record, UPPER_YIELD, mean};

/// The last slope is the mean over this share of the strain.
const LAST_STRETCH: f64 = 0.05;
/// A record ends level if its stress rises by less than this share over its last quarter.
const LEVEL: f64 = 0.001;

pub(super) struct Shape {
    /// From first yield on, with the elastic strain of the given modulus.
    pub points: Vec<Reading>,
    /// The most by which a stress beyond yield was moved.
    pub largest_change: f64,
}

/// Through the readings at these indices; `None` if they never leave the elastic line.
pub(super) fn shape(record: &Record, kept: &[usize], modulus: f64, breaks: bool) -> Option<Shape> {
    let first = kept.iter().rposition(|&at| at <= record.last_elastic)?;
    // Noise and small unloadings add no strain.
    let mut reached = f64::NEG_INFINITY;
    let advances = |point: &Reading| {
        let advances = point.0 > reached;
        reached = reached.max(point.0);
        advances
    };
    let beyond = kept[first..].iter().map(|&at| record.readings[at]);
    let mut beyond: Vec<Reading> = beyond.filter(advances).collect();
    let upper_yield = cut_upper_yield(record, &mut beyond).unwrap_or(0.0);
    let (means, largest_change) = never_falling(&beyond, record.stress_noise);
    let largest_change = largest_change.max(upper_yield);
    let level = level_end(record, &beyond).filter(|_| !breaks);
    let capped = |stress: f64| level.map_or(stress, |level| stress.min(level));
    let start = capped(means.first()?.1);
    let mut points = vec![(start / modulus, start)];
    // A level that is the mean of many readings holds to the last of them.
    let end = level.map(|_| (beyond[beyond.len() - 1].0, means[means.len() - 1].1));
    for &mean in means.iter().chain(&end) {
        let stress = capped(mean.1);
        let strain = record.line.plastic(mean) + stress / modulus;
        let (last_strain, last_stress) = points[points.len() - 1];
        let is_noise = strain - last_strain < record.strain_noise
            && stress - last_stress < record.stress_noise;
        let is_new = mean != beyond[0] && !(is_noise && points.len() == 1);
        if strain - last_strain > (stress - last_stress) / modulus && is_new {
            points.push((strain, stress));
        }
    }
    // The last slope may be followed far, so it must not be that between two noisy readings.
    if let (Some(&last), true) = (points.last(), largest_change > 0.0) {
        let from = last.0 - LAST_STRETCH * (last.0 - points[0].0);
        points.retain(|point| point.0 <= from || *point == last);
    }
    if let (Some(_), [.., before, last]) = (level, &mut points[..]) {
        last.1 = before.1;
    }
    (points.len() > 1 && start > 0.0).then_some(Shape {
        points,
        largest_change,
    })
}

/// Lowers an upper yield point to the plateau after it, and tells by how much.
fn cut_upper_yield(record: &Record, readings: &mut [Reading]) -> Option<f64> {
    let within = |strain| {
        (readings
            .iter()
            .take_while(|it| record.line.plastic(**it) < strain))
        .count()
    };
    let top = (0..within(UPPER_YIELD)).max_by(|&a, &b| readings[a].1.total_cmp(&readings[b].1))?;
    let later = &readings[top + 1..within(3.0 * UPPER_YIELD)];
    let mut stresses: Vec<f64> = later.iter().map(|it| it.1).collect();
    stresses.sort_by(f64::total_cmp);
    let plateau = *stresses.get(stresses.len() / 2)?;
    let end = top + 1 + later.iter().position(|it| it.1 <= plateau)?;
    let excess = Some(readings[top].1 - plateau).filter(|&it| it > record.stress_noise)?;
    for (strain, stress) in &mut readings[..end] {
        let fall = (*stress - plateau).max(0.0);
        (*strain, *stress) = (*strain - record.line.compliance * fall, *stress - fall);
    }
    Some(excess)
}

/// The stress at which the readings end, if only noise makes them rise there.
fn level_end(record: &Record, readings: &[Reading]) -> Option<f64> {
    let (first, last) = (readings.first()?.0, readings.last()?.0);
    let from = |share: f64| readings.partition_point(|it| it.0 < first + share * (last - first));
    let (early, late) = readings[from(0.5)..].split_at(from(0.75) - from(0.5));
    let noise = record.stress_noise / (early.len().min(late.len()) as f64).sqrt();
    let is_level = mean(late).1 - mean(early).1 < LEVEL * record.highest + noise;
    is_level.then(|| mean(late).1)
}

/// Replaces each run of points whose stress falls by its mean, which is the nearest curve that
/// does not (isotonic regression). Also gives the largest change of a stress.
fn never_falling(points: &[(f64, f64)], noise: f64) -> (Vec<(f64, f64)>, f64) {
    let mut runs: Vec<((f64, f64), usize)> = Vec::new();
    for &point in points {
        let (mut mean, mut count) = (point, 1);
        while let Some((before, more)) = runs.pop_if(|run| run.0.1 > mean.1) {
            count += more;
            let share = more as f64 / count as f64;
            mean.0 += share * (before.0 - mean.0);
            mean.1 += share * (before.1 - mean.1);
        }
        runs.push((mean, count));
    }
    let levels = (runs.iter()).flat_map(|&(mean, count)| std::iter::repeat_n(mean.1, count));
    let changes = levels
        .zip(points)
        .map(|(level, point)| (level - point.1).abs());
    let largest = changes.fold(0.0, f64::max);
    let (mut means, mut first) = (Vec::<Reading>::new(), 0);
    for (mean, count) in runs {
        // A plateau that is reached by a clear rise starts at its first reading, and not at its middle.
        if count > 2
            && means
                .last()
                .is_some_and(|last| mean.1 - last.1 > 2.0 * noise)
        {
            means.push((points[first].0, mean.1));
        }
        means.push(mean);
        first += count;
    }
    (means, largest)
}
