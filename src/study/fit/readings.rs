//! One data set, ready to be compared with the model.

use std::sync::Arc;

use rayon::prelude::*;

use super::gauges;
use super::offsets::offsets;
use super::predict::{Accuracy, Model, Profile, is_exact};
use super::profile;
use super::raw::{self, Curve};
use super::record::Record;
use super::rows::{Row, Rows};
use super::smoothing::Smoother;
use super::space::Axis;
use crate::case::Document;
use crate::case::fit::{DataSet, Measured};
use crate::numerics::signal::{Xy, centre, extremes, is_jittery, noise};

/// Longer data sets are averaged in groups of consecutive rows for the descents.
const MOST_ROWS: usize = 5_000;
/// Rows within this share of the displacement's range from a jump of the model are at that jump.
const AT_JUMP: f64 = 0.01;
/// From a jump of the data, this share of the displacement's range counts as the load's whole range.
const FROM_DATA_JUMP: f64 = 0.1;

/// What the model gives for one data set.
#[derive(Debug)]
pub(super) enum Prediction {
    Record(Record),
    Peaks(Vec<f64>),
    Strains(Profile),
}

impl Prediction {
    /// Where this record's main jump is in a prediction near it; `None` without a jump.
    pub fn main_jump_in(&self, moved: &Self) -> Option<f64> {
        let (Self::Record(base), Self::Record(moved)) = (self, moved) else {
            return None;
        };
        let place = base.main_jump()?;
        let shifts = base.shifts_of_jumps(moved);
        Some(
            place
                + shifts
                    .iter()
                    .find(|shift| shift.0 == place)
                    .map_or(0.0, |shift| shift.1),
        )
    }
}

#[derive(Debug, Clone)]
pub(super) struct Readings<'a> {
    pub set: &'a DataSet,
    pub rows: Arc<Rows>,
    pub curve: Option<Curve>,
    /// The rows as the descents see them: perhaps thinned, averaged, or with a smoothed displacement.
    pub points: Vec<Row>,
    /// What residuals are measured against: the range of the load, or the largest strain.
    pub size: f64,
    /// How near a row must be to a jump of the model to be judged by its distance from it.
    pub window: f64,
    /// Multiplies each residual.
    pub weight: f64,
    /// What has smoothed the displacement, and the standard deviation of the noise that it met.
    pub smoother: Option<(Arc<Smoother>, f64)>,
    /// The zero offsets of a curve's displacement and load. Those of other data are held at zero.
    pub offsets: [Axis; 2],
}

impl<'a> Readings<'a> {
    /// With `to_collapse`, a curve ends where its load collapses.
    pub fn new(set: &'a DataSet, to_collapse: bool) -> Self {
        let held = |value| Axis::linear(value, 1.0, [value; 2]);
        let (mut rows, curve, offsets) = match set.measured {
            Measured::Curve {
                offsets: stated, ..
            } => {
                let (rows, curve) = raw::prepare(&set.points, &set.rows, stated[1], to_collapse);
                let (free, sizes) = (offsets(&rows, &curve), [curve.size.0, curve.size.1]);
                let axis = |k: usize| match stated[k] {
                    Some(stated) => held(curve.signs[k] * stated),
                    None => Axis::linear(free[k].0, 0.1 * sizes[k], free[k].1),
                };
                (rows, Some(curve), [0, 1].map(axis))
            }
            Measured::Strains { .. } => (
                profile::prepare(&set.points, &set.rows),
                None,
                [held(0.0); 2],
            ),
            Measured::Peaks(_) => (Rows::new(&set.points), None, [held(0.0); 2]),
        };
        let (is_profile, least) = match set.measured {
            Measured::Strains { largest, .. } => (true, largest),
            _ => (false, 0.0),
        };
        if curve.is_some() || is_profile {
            (set.means.iter()).for_each(|mean| gauges::check(mean, is_profile, &mut rows));
        }
        let largest = rows
            .kept
            .iter()
            .map(|row| row.y.abs())
            .fold(least.max(1e-100), f64::max);
        let average = |group: &[Row]| {
            let (x, y) = centre(group.iter().map(Row::xy));
            Row {
                x,
                y,
                ..group[group.len() / 2]
            }
        };
        let group = match set.measured {
            Measured::Peaks(_) => 1,
            _ => rows.kept.len().div_ceil(MOST_ROWS),
        };
        let readings = Self {
            set,
            curve,
            points: rows.kept.chunks(group).map(average).collect(),
            rows: Arc::new(rows),
            size: curve.map_or(largest, |curve| curve.size.1),
            window: 0.0,
            weight: 1.0,
            smoother: None,
            offsets,
        };
        readings.thinned(usize::MAX)
    }

    /// The same with at most so many rows of a curve or profile, weighted so that each data set counts alike.
    pub fn thinned(&self, most: usize) -> Self {
        let stride = match self.set.measured {
            Measured::Peaks(_) => 1,
            _ => self.points.len().div_ceil(most),
        };
        let points: Vec<Row> = self.points.iter().copied().step_by(stride).collect();
        // A descent feels a jump only through the rows in its window.
        let share = (2.0 / points.len() as f64).clamp(AT_JUMP, 5.0 * AT_JUMP);
        Self {
            weight: (self.set.weight / points.len() as f64).sqrt(),
            window: share * self.travel(),
            points,
            ..self.clone()
        }
    }

    /// The range of a curve's displacement.
    pub fn travel(&self) -> f64 {
        self.curve.map_or(0.0, |curve| curve.size.0)
    }

    pub fn is_peaks(&self) -> bool {
        matches!(self.set.measured, Measured::Peaks(_))
    }

    pub fn is_exact(&self) -> bool {
        is_exact(&self.set.case.problem)
    }

    /// The least scatter that the model's own accuracy lets a fit tell, as a share of the data's size.
    pub fn resolution(&self) -> f64 {
        if self.is_exact() { 1e-4 } else { 1e-3 }
    }

    /// What the model gives at some rows. `trial` is the data set's case with the values to try.
    pub fn predict(
        &self,
        trial: &Document,
        rows: &[Row],
        accuracy: Accuracy,
    ) -> Result<Prediction, String> {
        match &self.set.measured {
            Measured::Curve { measure, .. } => {
                let [origin, _] = self.offsets;
                let reach =
                    extremes(rows.iter().map(|row| row.x)).1 - origin.value(origin.bounds[0]);
                let reach = reach.max(0.0) + 0.05 * self.travel();
                Model::of(trial, accuracy)?
                    .record(*measure, reach)
                    .map(Prediction::Record)
            }
            Measured::Strains { load, .. } => {
                let places: Vec<f64> = rows.iter().map(|row| row.x).collect();
                Model::of(trial, accuracy)?
                    .profile(*load, &places)
                    .map(Prediction::Strains)
            }
            Measured::Peaks(specimens) => {
                let peaks = (0..specimens.len()).into_par_iter().map(|index| {
                    let specimen = specimens
                        .document(trial, index)
                        .map_err(|error| error.message())?;
                    Model::of(&specimen, accuracy)?.peak_load()
                });
                let peaks: Vec<f64> = peaks.collect::<Result<_, _>>()?;
                let of_row = |row: &Row| peaks[specimens.of_point(row.source)];
                Ok(Prediction::Peaks(rows.iter().map(of_row).collect()))
            }
        }
    }

    /// The zero offsets at their two coordinates.
    pub fn offsets_at(&self, x: &[f64]) -> Xy {
        (self.offsets[0].value(x[0]), self.offsets[1].value(x[1]))
    }

    /// A row's measured less model load; at a jump of either, its distance if that is smaller.
    pub fn miss(&self, record: &Record, row: &Row, offsets: Xy) -> f64 {
        let point = (row.x - offsets.0, row.y - offsets.1);
        let difference = point.1 - record.load(point.0);
        let mut distance = record.distance_from_jumps(point, self.window);
        if let Some(place) = row.jump {
            let stiffness = self.size / (FROM_DATA_JUMP * self.travel());
            distance = distance.min(record.distance((place - offsets.0, point.1), stiffness));
        }
        difference.abs().min(distance).copysign(difference)
    }

    /// What the descents make small: measured less predicted, over the size of the data. Peak
    /// loads scatter in proportion to their size, so theirs is the logarithm of the ratio.
    pub fn residuals(&self, prediction: &Prediction, offsets: Xy) -> Vec<f64> {
        let points = self.points.iter();
        match prediction {
            Prediction::Record(record) => points
                .map(|row| self.miss(record, row, offsets) / self.size)
                .collect(),
            Prediction::Peaks(peaks) => (points.zip(peaks))
                .map(|(row, peak)| (row.y / peak).ln())
                .collect(),
            Prediction::Strains(profile) => {
                // Above the peak the strains no longer change, so the excess load must show the way down.
                let residual = |(row, strain): (&Row, &f64)| {
                    let difference = (row.y - strain) / self.size;
                    difference.hypot(profile.excess).copysign(difference)
                };
                points.zip(&profile.strains).map(residual).collect()
            }
        }
    }

    /// How a row's residual changes with its displacement.
    pub fn slope(&self, record: &Record, row: &Row, offsets: Xy) -> f64 {
        let change = 1e-7 * self.travel();
        let miss = |change: f64| self.miss(record, row, (offsets.0 - change, offsets.1));
        (miss(change) - miss(0.0)) / (change * self.size)
    }

    /// The residuals under a prediction near `base`, fit for a finite difference.
    ///
    /// The difference moves a jump past rows, whose residuals then change in no linear way. So each
    /// row near a jump is moved along with it, and the effect of that move is taken out again.
    pub fn residuals_near(&self, base: &Prediction, moved: &Prediction, offsets: Xy) -> Vec<f64> {
        let mut residuals = self.residuals(moved, offsets);
        let (Prediction::Record(base), Prediction::Record(moved)) = (base, moved) else {
            return residuals;
        };
        for (place, shift) in base.shifts_of_jumps(moved) {
            for (residual, row) in residuals.iter_mut().zip(&self.points) {
                if (row.x - offsets.0 - place).abs() < self.window + shift.abs() {
                    let along = self.miss(moved, row, (offsets.0 - shift, offsets.1)) / self.size;
                    *residual = along - shift * self.slope(base, row, offsets);
                }
            }
        }
        residuals
    }

    /// The same curve with its displacement smoothed over its rows, if that scatters.
    ///
    /// Noise in the displacement flattens a steep rise and so biases a fit, but the true
    /// displacement is smooth in time.
    pub fn smoothed(&self) -> Option<Self> {
        let displacements: Vec<f64> = self.points.iter().map(|row| row.x).collect();
        let (count, scatter) = (displacements.len(), noise(&displacements));
        let is_noisy = count >= 20 && scatter > 1e-4 * self.travel() && is_jittery(&displacements);
        let curve = self.curve.filter(|_| is_noisy)?;
        // Logging often starts before the machine does, and that corner must stay sharp.
        let above = |row: &Row, load: f64| row.y > self.points[0].y + load;
        let rising = self
            .points
            .iter()
            .position(|row| above(row, 0.1 * self.size))
            .unwrap_or(0);
        let at_rest = |row: &Row| !above(row, 2.0 * curve.noise.1 + 0.005 * self.size);
        let corner = self.points[..rising]
            .iter()
            .rposition(at_rest)
            .filter(|&row| row >= 3);
        let times: Vec<f64> = (0..count).map(|index| index as f64).collect();
        let (smoother, smooth) = Smoother::best(&times, &displacements, corner)?;
        let mut smoothed = Self {
            smoother: Some((Arc::new(smoother), scatter)),
            ..self.clone()
        };
        smoothed
            .points
            .iter_mut()
            .zip(smooth)
            .for_each(|(row, x)| row.x = x);
        Some(smoothed)
    }

    /// Whether the displacement often steps back, which noise does and uneven logging does not.
    pub fn steps_back(&self) -> bool {
        let back = self.points.windows(2).filter(|pair| pair[1].x < pair[0].x);
        20 * back.count() > self.points.len()
    }

    /// How much the residuals change from row to row.
    pub fn roughness(&self, prediction: &Prediction, offsets: Xy) -> f64 {
        let residuals = self.residuals(prediction, offsets);
        residuals
            .windows(2)
            .map(|pair| (pair[1] - pair[0]).abs())
            .sum()
    }
}
