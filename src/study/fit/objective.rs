//! The weighted residuals of all data sets, as a function of the unknowns.

use rayon::prelude::*;

use super::least_squares::Squares;
use super::predict::Accuracy;
use super::series::{Prediction, Series};
use super::space::Space;

/// Offsets only shift the data, so their step need not rise above any noise of the model.
const OFFSET_STEP: f64 = 1e-4;
/// With more unknowns than this, central differences are not worth twice the time.
const FEW: usize = 8;

/// Its coordinates are those of the space, then two zero offsets for each series.
#[derive(Debug, Clone)]
pub(super) struct Objective<'a> {
    pub space: Space<'a>,
    pub series: Vec<Series<'a>>,
    pub accuracy: Accuracy,
    pub bounds: Vec<[f64; 2]>,
}

impl<'a> Objective<'a> {
    pub fn new(space: Space<'a>, series: Vec<Series<'a>>, accuracy: Accuracy) -> Self {
        let axes = space
            .axes
            .iter()
            .chain(series.iter().flat_map(|series| &series.offsets));
        Self {
            bounds: axes.map(|axis| axis.bounds).collect(),
            space,
            series,
            accuracy,
        }
    }

    /// A cheap stand-in for searching: fewer rows, a rough model, and the first guess of the offsets.
    pub fn rough(space: Space<'a>, series: &[Series<'a>], rows: usize) -> Self {
        let series = series.iter().map(|series| series.thinned(rows)).collect();
        let mut rough = Self::new(space, series, Accuracy::Rough);
        let first = rough.first_offset(0);
        rough.bounds[first..].fill([0.0; 2]);
        rough
    }

    /// The coordinates of the starting values.
    pub fn origin(&self) -> Vec<f64> {
        vec![0.0; self.bounds.len()]
    }

    /// The coordinate of a series' displacement offset; that of its load offset follows.
    pub fn first_offset(&self, series: usize) -> usize {
        self.space.axes.len() + 2 * series
    }

    pub fn is_free(&self, index: usize) -> bool {
        self.bounds[index][0] < self.bounds[index][1]
    }

    /// What the model gives for each series, or why it gives nothing.
    pub fn predict(&self, x: &[f64]) -> Result<Vec<Prediction>, String> {
        let one = |series: &Series| {
            let document = self
                .space
                .document(&series.set.document, x)
                .map_err(|error| error.message())?;
            (series.predict(&document, &series.places(), self.accuracy))
                .map_err(|reason| format!("{}: {reason}", series.set.name))
        };
        self.series.iter().map(one).collect()
    }

    /// The residuals of each series, without their weights.
    pub fn unweighted(&self, predictions: &[Prediction], x: &[f64]) -> Vec<Vec<f64>> {
        let one = |(index, (series, prediction)): (usize, (&Series, &Prediction))| {
            series.residuals(
                prediction,
                series.offsets_at(&x[self.first_offset(index)..]),
            )
        };
        self.series
            .iter()
            .zip(predictions)
            .enumerate()
            .map(one)
            .collect()
    }

    fn weighted(&self, predictions: &[Prediction], x: &[f64]) -> Option<Vec<f64>> {
        let weights = self.series.iter().flat_map(|series| &series.weights);
        let residuals = self.unweighted(predictions, x).into_iter().flatten();
        let finite = |value: f64| (value.abs() < 1e100).then_some(value);
        residuals
            .zip(weights)
            .map(|(residual, weight)| finite(residual * weight))
            .collect()
    }

    /// The step of a finite difference, well above the noise that sampling leaves in the model.
    fn step(&self) -> f64 {
        match (self.series.iter().all(Series::is_exact), self.accuracy) {
            (true, Accuracy::Fine) => 2e-3,
            (true, Accuracy::Rough) | (false, Accuracy::Fine) => 2e-2,
            (false, Accuracy::Rough) => 5e-2,
        }
    }
}

/// The derivative of `values` by one coordinate, from a difference that stays within the bounds and
/// where there are values. It is central if that is asked for and possible.
pub(super) fn derivative(
    values: impl Fn(&[f64]) -> Option<Vec<f64>>,
    (x, here): (&[f64], &[f64]),
    (index, [low, high]): (usize, [f64; 2]),
    step: f64,
    central: bool,
) -> Vec<f64> {
    let moved = |step: f64| {
        let mut moved = x.to_vec();
        moved[index] = (x[index] + step).max(low).min(high);
        let change = moved[index] - x[index];
        let is_enough = change != 0.0 && change.abs() >= 0.4 * step.abs().min(high - low);
        is_enough.then(|| Some((change, values(&moved)?)))?
    };
    let ahead = moved(step);
    let behind = (central || ahead.is_none()).then(|| moved(-step)).flatten();
    let [(to, ahead), (from, behind)] = [&ahead, &behind].map(|side| {
        side.as_ref()
            .map_or((0.0, here), |(change, values)| (*change, values))
    });
    let slope = |(ahead, behind): (&f64, &f64)| {
        if to > from {
            (ahead - behind) / (to - from)
        } else {
            0.0
        }
    };
    ahead.iter().zip(behind).map(slope).collect()
}

impl Squares for Objective<'_> {
    fn residuals(&self, x: &[f64]) -> Option<Vec<f64>> {
        self.weighted(&self.predict(x).ok()?, x)
    }

    fn columns(&self, x: &[f64]) -> Option<Vec<Vec<f64>>> {
        let predictions = self.predict(x).ok()?;
        let here = self.weighted(&predictions, x)?;
        let central = self.accuracy == Accuracy::Fine && self.space.axes.len() <= FEW;
        let column = |coordinate: (usize, [f64; 2])| match coordinate.0 < self.first_offset(0) {
            true => derivative(
                |x| self.residuals(x),
                (x, &here),
                coordinate,
                self.step(),
                central,
            ),
            false => derivative(
                |x| self.weighted(&predictions, x),
                (x, &here),
                coordinate,
                OFFSET_STEP,
                false,
            ),
        };
        Some(
            self.bounds
                .par_iter()
                .copied()
                .enumerate()
                .map(column)
                .collect(),
        )
    }

    fn bounds(&self) -> &[[f64; 2]] {
        &self.bounds
    }
}
