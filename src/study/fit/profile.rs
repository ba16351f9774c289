//! A measured strain profile: its spikes, and the law that follows from it directly.

use super::rows::Rows;
use super::smoothing::Smoother;
use crate::case::fit::DENSE;
use crate::case::wording::counted;
use crate::model::line::BondLine;
use crate::model::{Problem, Reinforcement};
use crate::numerics::signal::{Xy, centre, despiked, interpolate, median, noise, range};

/// Denser profiles are averaged down to about so many places before they are smoothed.
const MOST_PLACES: usize = 1000;

/// The bond at one place, from the measured strains and not from a law.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct DirectPoint {
    /// From a joint's far end, or a beam's left support.
    pub x: f64,
    /// The smoothed strain of the reinforcement.
    pub strain: f64,
    /// The size of the slip, from the strain's integral.
    pub slip: f64,
    /// The bond stress in the direction of that slip, from the strain's slope.
    pub bond_stress: f64,
}

/// The points in order of x, and without the spikes of a dense profile.
pub(super) fn prepare(points: &[Xy], file_rows: &[usize]) -> Rows {
    let mut rows = Rows::new(points);
    rows.kept.sort_by(|a, b| a.x.total_cmp(&b.x));
    if points.len() >= DENSE {
        rows.leave_out(
            &spikes(&rows.columns()[1]),
            ["spikes: check `rows`", "Check the gauge"],
            |gone| {
                let first = gone
                    .iter()
                    .map(|row| file_rows[row.source])
                    .min()
                    .unwrap_or(0);
                format!(
                    "left out {} of strain, the first in row {first}",
                    counted(gone.len(), "spike")
                )
            },
        );
    }
    rows
}

/// Marks the values that are further from the median of their neighbours than the noise and the
/// profile's slope there explain.
fn spikes(strains: &[f64]) -> Vec<bool> {
    let count = strains.len();
    let half = (count / 60).clamp(3, 12);
    let window = |index: usize| {
        let first = index.saturating_sub(half).min(count - 2 * half - 1);
        (
            &strains[first..=first + 2 * half],
            index.abs_diff(first + half),
        )
    };
    let medians: Vec<f64> = (0..count)
        .map(|index| median(window(index).0.iter().copied()))
        .collect();
    let least = 4.0 * noise(strains) + 0.02 * range(&despiked(&medians));
    let is_spike = |index: usize| {
        let (around, off_centre) = window(index);
        // A spike spoils two steps, so the steps between the medians set a limit as well.
        let step = |values: &[f64]| median(values.windows(2).map(|pair| (pair[1] - pair[0]).abs()));
        let step = step(around).min(
            least + step(&medians[index.saturating_sub(3 * half)..(index + 3 * half).min(count)]),
        );
        (strains[index] - medians[index]).abs() > least + (3 + 3 * off_centre) as f64 * step
    };
    (0..count).map(is_spike).collect()
}

/// The points averaged wherever they crowd, so that the places rise and none is very near the next.
pub(super) fn spaced(points: &[Xy]) -> Vec<Xy> {
    let (Some(first), Some(last)) = (points.first(), points.last()) else {
        return Vec::new();
    };
    let least = (last.0 - first.0) / (20 * points.len()).min(MOST_PLACES) as f64;
    let (mut rest, mut spaced) = (points, Vec::new());
    while let Some(start) = rest.first() {
        let count = rest
            .partition_point(|point| point.0 - start.0 <= least)
            .max(1);
        spaced.push(centre(rest[..count].iter().copied()));
        rest = &rest[count..];
    }
    spaced
}

/// Slip and bond stress along a [`spaced`] profile; nothing if it has under five places.
///
/// The stress is the slope of the force that the smoothed strain stands for, over the perimeter. The
/// slip's slope follows from that strain and force, but the strain does not tell where the slip starts from, or what the substrate adds. The
/// fitted model, given as its strain and its slip along x, supplies both: the slip is the model's
/// where that is least, and departs from it by the integral of the difference in strain.
pub(super) fn direct_law(
    measured: &[Xy],
    problem: &Problem,
    [strain, slip]: [&[Xy]; 2],
) -> Vec<DirectPoint> {
    let (places, strains): (Vec<f64>, Vec<f64>) = measured.iter().copied().unzip();
    let (Some((_, smooth)), Ok(line)) = (
        Smoother::best(&places, &strains, None),
        BondLine::new(problem),
    ) else {
        return Vec::new();
    };
    let force = force_of_strain(&problem.reinforcement);
    let of_substrate = line.compliance - problem.reinforcement.axial_stiffness().recip();
    let slip_slope = |strain: f64| strain + of_substrate * force(strain);
    let excess = |k: usize| slip_slope(smooth[k]) - slip_slope(interpolate(strain, places[k]));
    let mut gained = vec![0.0];
    for k in 1..places.len() {
        gained
            .push(gained[k - 1] + 0.5 * (excess(k - 1) + excess(k)) * (places[k] - places[k - 1]));
    }
    let size = |k: &usize| interpolate(slip, places[*k]).abs();
    let quietest = (0..places.len()).min_by(|a, b| size(a).total_cmp(&size(b)));
    let start = gained[quietest.unwrap_or(0)];
    // Halfway between two places, a difference gives the slope to second order.
    let between = |k: usize| {
        let x = 0.5 * (places[k - 1] + places[k]);
        let slope = (force(smooth[k]) - force(smooth[k - 1])) / (places[k] - places[k - 1]);
        let slip = interpolate(slip, x) + 0.5 * (gained[k - 1] + gained[k]) - start;
        DirectPoint {
            x,
            strain: 0.5 * (smooth[k - 1] + smooth[k]),
            slip: slip.abs(),
            bond_stress: slip.signum() * slope / problem.reinforcement.perimeter(),
        }
    };
    (1..places.len()).map(between).collect()
}

/// The axial force against the strain under first loading, which is straight until it yields.
fn force_of_strain(reinforcement: &Reinforcement) -> impl Fn(f64) -> f64 {
    let compliance = reinforcement.axial_stiffness().recip();
    let (mut line, mut last_slope) = (vec![(0.0, 0.0)], compliance.recip());
    if let Ok(Some(plastic)) = reinforcement.plastic_curve() {
        let points = plastic.points.iter();
        line.extend(points.map(|&(force, strain)| (strain + compliance * force, force)));
        last_slope = (plastic.last_slope).map_or(0.0, |slope| (slope + compliance).recip());
    }
    move |strain| {
        let beyond = (strain.abs() - line[line.len() - 1].0).max(0.0);
        (interpolate(&line, strain.abs()) + last_slope * beyond).copysign(strain)
    }
}
