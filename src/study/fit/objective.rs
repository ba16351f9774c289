//! The weighted residuals of all data sets, as a function of the unknowns.

use nalgebra::DMatrix;
use rayon::prelude::*;

use super::counter::Counter;
use super::least_squares::Squares;
use super::predict::Accuracy;
use super::readings::{Prediction, Readings};
use super::space::Space;
use crate::case::Document;
use crate::numerics::signal::{Xy, sum_of_squares};

/// Offsets only shift the data, so their step need not rise above any noise of the model.
const OFFSET_STEP: f64 = 1e-5;
/// With more unknowns than this, central differences are not worth twice the time.
const FEW: usize = 8;

/// Its coordinates are those of the space, then two zero offsets for each data set.
#[derive(Debug, Clone)]
pub(super) struct Objective<'a> {
    pub space: Space,
    pub readings: Vec<Readings<'a>>,
    pub accuracy: Accuracy,
    /// Whether every specimen is to count alike, and not by its noise.
    pub is_balanced: bool,
    pub bounds: Vec<[f64; 2]>,
    pub counter: &'a Counter<'a>,
}

impl<'a> Objective<'a> {
    pub fn new(space: Space, readings: Vec<Readings<'a>>, counter: &'a Counter<'a>) -> Self {
        let axes =
            (space.axes.iter()).chain(readings.iter().flat_map(|readings| &readings.offsets));
        Self {
            bounds: axes.map(|axis| axis.bounds).collect(),
            space,
            readings,
            accuracy: Accuracy::Fine,
            is_balanced: false,
            counter,
        }
    }

    /// A cheap stand-in for searching a space: fewer rows and a rough model. The offsets stay at
    /// their first guess, but for that of a displacement which is sure to have one.
    pub fn rough(&self, space: Space, rows: usize) -> Self {
        let readings = self.readings.iter().map(|readings| readings.thinned(rows));
        let mut rough = Self::new(space, readings.collect(), self.counter);
        for (index, readings) in self.readings.iter().enumerate() {
            let (first, [origin, _]) = (rough.first_offset(index), readings.offsets);
            if (origin.bounds[0]..=origin.bounds[1]).contains(&origin.coordinate(0.0)) {
                rough.bounds[first] = [0.0; 2];
            }
            rough.bounds[first + 1] = [0.0; 2];
        }
        rough.accuracy = Accuracy::Rough;
        rough
    }

    /// The coordinates of the starting values.
    pub fn origin(&self) -> Vec<f64> {
        vec![0.0; self.bounds.len()]
    }

    /// The coordinate of a data set's displacement offset; that of its load offset follows.
    pub fn first_offset(&self, readings: usize) -> usize {
        self.space.axes.len() + 2 * readings
    }

    pub fn offsets(&self, readings: usize, x: &[f64]) -> Xy {
        self.readings[readings].offsets_at(&x[self.first_offset(readings)..])
    }

    /// The coordinates that are not held.
    pub fn unknowns(&self) -> usize {
        self.bounds.iter().filter(|[low, high]| low < high).count()
    }

    /// The case of one data set at `x`. There is none once the fit is cancelled, which ends every descent.
    pub fn trial(&self, readings: &Readings, x: &[f64]) -> Result<Document, String> {
        self.counter.step().map_err(|error| error.to_string())?;
        (self.space.document(&readings.set.document, x)).map_err(|error| error.message())
    }

    /// What the model gives for each data set, or why it gives nothing.
    pub fn predict(&self, x: &[f64]) -> Result<Vec<Prediction>, String> {
        let one = |readings: &Readings| {
            (readings.predict(&self.trial(readings, x)?, &readings.points, self.accuracy))
                .map_err(|reason| format!("{}: {reason}", readings.set.name))
        };
        self.readings.iter().map(one).collect()
    }

    /// The residuals of each data set, without their weights.
    pub fn unweighted(&self, predictions: &[Prediction], x: &[f64]) -> Vec<Vec<f64>> {
        let one = |(index, prediction)| {
            Readings::residuals(&self.readings[index], prediction, self.offsets(index, x))
        };
        predictions.iter().enumerate().map(one).collect()
    }

    /// All residuals in one list; `None` if any is not finite.
    pub fn weighted(&self, residuals: &[Vec<f64>]) -> Option<Vec<f64>> {
        let mut all = Vec::new();
        for (readings, residuals) in self.readings.iter().zip(residuals) {
            all.extend(residuals.iter().map(|residual| residual * readings.weight));
        }
        all.iter().all(|value| value.abs() < 1e100).then_some(all)
    }

    /// The weighted sum of squares at `x`.
    pub fn cost(&self, x: &[f64]) -> Option<f64> {
        Some(sum_of_squares(&self.residuals(x)?.0))
    }

    /// The step of a finite difference, well above the noise that sampling leaves in the model.
    fn step(&self) -> f64 {
        match (self.readings.iter().all(Readings::is_exact), self.accuracy) {
            (true, Accuracy::Fine) => 2e-3,
            (true, Accuracy::Rough) | (false, Accuracy::Fine) => 2e-2,
            (false, Accuracy::Rough) => 5e-2,
        }
    }

    /// The derivatives at `x`, where the model gives `base`. The rows are the weighted residuals,
    /// and then for each data set the place of its main jump on the file's axis, or zero without one.
    pub fn derivatives(&self, base: &[Prediction], x: &[f64]) -> Option<DMatrix<f64>> {
        let values = |moved: &[Prediction], x: &[f64]| {
            let (mut residuals, mut jumps) = (Vec::new(), Vec::new());
            for (index, readings) in self.readings.iter().enumerate() {
                let offsets = self.offsets(index, x);
                residuals.push(readings.residuals_near(&base[index], &moved[index], offsets));
                jumps.push(
                    base[index]
                        .main_jump_in(&moved[index])
                        .map_or(0.0, |place| place + offsets.0),
                );
            }
            Some([self.weighted(&residuals)?, jumps].concat())
        };
        let here = values(base, x)?;
        let central = self.accuracy == Accuracy::Fine && self.space.axes.len() <= FEW;
        let column = |coordinate: (usize, [f64; 2])| match coordinate.0 < self.first_offset(0) {
            true => derivative(
                &|x| values(&self.predict(x).ok()?, x),
                (x, &here),
                coordinate,
                self.step(),
                central,
            ),
            false => derivative(
                &|x| values(base, x),
                (x, &here),
                coordinate,
                OFFSET_STEP,
                false,
            ),
        };
        let columns: Vec<Vec<f64>> = self
            .bounds
            .par_iter()
            .copied()
            .enumerate()
            .map(column)
            .collect();
        Some(DMatrix::from_vec(here.len(), x.len(), columns.concat()))
    }
}

/// Some numbers that depend on the coordinates, where they exist.
pub(super) type Values<'a> = &'a dyn Fn(&[f64]) -> Option<Vec<f64>>;

/// The derivative of `values` by one coordinate, from a difference that stays within the bounds and
/// where there are values. It is central if that is asked for and possible.
pub(super) fn derivative(
    values: Values,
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
    type Solved = Vec<Prediction>;

    fn residuals(&self, x: &[f64]) -> Option<(Vec<f64>, Self::Solved)> {
        let predictions = self.predict(x).ok()?;
        Some((
            self.weighted(&self.unweighted(&predictions, x))?,
            predictions,
        ))
    }

    fn jacobian(&self, x: &[f64], solved: &Self::Solved) -> Option<DMatrix<f64>> {
        let all = self.derivatives(solved, x)?;
        let rows = all.nrows() - self.readings.len();
        Some(all.remove_rows(rows, self.readings.len()))
    }

    fn bounds(&self) -> &[[f64; 2]] {
        &self.bounds
    }
}
