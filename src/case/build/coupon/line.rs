//! The elastic line of a tensile test, and the noise of its readings.

use crate::model::yielding::OFF_THE_LINE;
use crate::numerics::signal::{centre, middle_of, noise};

/// `(strain, stress)`.
pub(super) type Reading = (f64, f64);

/// The elastic line is first sought over this share of the highest stress.
const WINDOW: f64 = 0.2;
/// Beyond this plastic strain, a reading that is back on the line has been unloaded or has slipped.
const YIELDED: f64 = 0.002;
/// An upper yield point comes within this plastic strain.
pub(super) const UPPER_YIELD: f64 = 0.005;
/// A slip of the extensometer by less than this strain is overlooked.
pub(super) const SMALL_SLIP: f64 = 2e-4;
/// With fewer readings than this, one that stands out may be the peak of a coarse curve.
const DENSE: usize = 20;
/// A single stress that is this share away from both its neighbours is a fault of the logger.
const SPIKE: f64 = 0.02;

/// A test's readings without their spikes, and what its elastic part shows.
pub(super) struct Record {
    pub readings: Vec<Reading>,
    /// How many readings were put before the file's own: the origin, if it starts under load.
    pub added: usize,
    pub line: Line,
    /// The last reading on the line.
    pub last_elastic: usize,
    pub highest: f64,
    /// Two strains that are closer than this cannot be told apart.
    pub strain_noise: f64,
    /// Likewise for two stresses.
    pub stress_noise: f64,
}

impl Record {
    /// `None` if the readings show no elastic line.
    pub(super) fn new(raw: &[Reading]) -> Option<Self> {
        let mut readings = without_spikes(raw);
        let highest = readings.iter().fold(0.0, |top, point| point.1.max(top));
        let added = usize::from(readings.first()?.1 > WINDOW * highest);
        readings.splice(..0, [(0.0, 0.0)].repeat(added));
        let (line, from, last_elastic) = elastic_line(&readings, highest)?;
        Some(Self {
            strain_noise: 2e-5 + 8.0 * line.scatter(readings.get(from..=last_elastic)?),
            stress_noise: 5.0 * stress_scatter(&readings),
            readings,
            added,
            line,
            last_elastic,
            highest,
        })
    }

    /// The least change of stress that counts as this share of the highest, whatever the noise.
    pub(super) fn clearly(&self, share: f64) -> f64 {
        share * self.highest + self.stress_noise
    }
}

/// The strain of an elastic line against the stress. Slack in the grips gives it an offset.
#[derive(Clone, Copy)]
pub(super) struct Line {
    offset: f64,
    pub compliance: f64,
}

impl Line {
    /// By least squares; `None` unless it rises.
    fn through(points: &[Reading]) -> Option<Self> {
        let (strain, stress) = mean(points);
        let moments = points.iter().map(|p| (p.0 - strain, p.1 - stress));
        let (mixed, own) = moments.fold((0.0, 0.0), |sum, (x, y)| (sum.0 + x * y, sum.1 + y * y));
        let compliance = mixed / own;
        (compliance > 0.0 && compliance.is_finite()).then_some(Self {
            offset: strain - compliance * stress,
            compliance,
        })
    }

    pub(super) fn plastic(self, (strain, stress): Reading) -> f64 {
        strain - self.offset - self.compliance * stress
    }

    /// The standard deviation of the strains. The scatter between neighbours is noise whatever the
    /// curvature, except that its largest step may be a slip.
    fn scatter(self, points: &[Reading]) -> f64 {
        let steps = points.array_windows();
        let squares = steps.map(|[a, b]| (self.plastic(*b) - self.plastic(*a)).powi(2));
        let (sum, largest) = squares.fold((0.0, 0.0), |it, next| (it.0 + next, next.max(it.1)));
        (0.5 * (sum - largest) / points.len().saturating_sub(2).max(1) as f64).sqrt()
    }
}

pub(super) fn mean(points: &[Reading]) -> Reading {
    centre(points.iter().copied())
}

/// The standard deviation of the stresses about a smooth curve, if there are enough to tell it.
fn stress_scatter(readings: &[Reading]) -> f64 {
    let stresses: Vec<f64> = readings.iter().map(|reading| reading.1).collect();
    f64::from(readings.len() >= DENSE) * noise(&stresses)
}

/// Each strain as the median of it and its neighbours, which leaves a rising one as it is. So too
/// a stress that stands far out while the strain goes on.
fn without_spikes(readings: &[Reading]) -> Vec<Reading> {
    let mut smooth = readings.to_vec();
    for (index, [a, b, c]) in readings.array_windows().enumerate() {
        let stress = middle_of(a.1, b.1, c.1);
        let out = (b.1 - stress).abs();
        let is_spike = readings.len() >= DENSE && out > (SPIKE * stress).max((a.1 - c.1).abs());
        let stress = if is_spike { stress } else { b.1 };
        // The strain turns where the load is taken off.
        let turns = c.1 < 0.9 * stress && c.1 < 0.9 * a.1;
        smooth[index + 1] = (if turns { b.0 } else { middle_of(a.0, b.0, c.0) }, stress);
    }
    smooth
}

/// The elastic line, and the first and the last reading on it. It starts as the steepest part of
/// the lower half of the test, and is drawn again through all the readings that it comes near.
fn elastic_line(readings: &[Reading], top: f64) -> Option<(Line, usize, usize)> {
    let first_at = |share: f64| readings.iter().position(|point| point.1 >= share * top);
    let window = |step: u8| {
        let share = 0.05 * f64::from(step);
        let (from, to) = (first_at(share)?, first_at(share + WINDOW)?);
        Some((Line::through(readings.get(from..=to)?)?, from, to))
    };
    // An extensometer that slips back makes a part look steep.
    let rank = |&(line, from, to): &(Line, usize, usize)| {
        let slips = |[a, b]: &[Reading; 2]| line.plastic(*a) - line.plastic(*b) > SMALL_SLIP;
        (
            readings[from..=to].array_windows().any(slips),
            line.compliance,
        )
    };
    let windows = (0..=6).filter_map(window).map(|it| (rank(&it), it));
    let (mut line, from, mut to) =
        (windows.min_by(|(a, _), (b, _)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1))))?.1;
    let far = YIELDED + 8.0 * line.scatter(&readings[from..=to]);
    let has_left = |point: &Reading| line.plastic(*point).abs() > far;
    let end = (readings[to..].iter().position(has_left)).map_or(readings.len(), |more| to + more);
    for _ in 0..8 {
        let (noise, [low, high]) = (
            line.scatter(readings.get(from..=to)?),
            [from, to].map(|at| readings[at].1),
        );
        let is_near = |point: &Reading| {
            // The line is the less sure, the farther it is drawn beyond its readings.
            let doubt = 2.0 + 4.0 * ((point.1 - high) / (high - low)).clamp(0.0, 2.0);
            line.plastic(*point) <= (doubt * noise).max(OFF_THE_LINE * line.compliance * point.1)
        };
        to = readings[..end].iter().rposition(is_near)?;
        line = (readings.get(from..=to).and_then(Line::through)).unwrap_or(line);
    }
    Some((line, from, to))
}
