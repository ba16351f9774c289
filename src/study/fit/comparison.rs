//! Each data set beside the fitted model.

use super::predict::Accuracy;
use super::record::Xy;
use super::refine::Minimum;
use super::series::{Prediction, Series};
use super::weights::Scatter;
use crate::case::Document;
use crate::case::fit::Measured;

/// The places at which the model is drawn between peak loads or strain gauges.
const LINE_POINTS: usize = 60;

/// One data set beside the model.
#[derive(Debug)]
pub(crate) struct Comparison {
    pub name: String,
    pub measured: Measured,
    /// Whether the model is the exact solution, and not the solver's.
    pub is_exact: bool,
    /// The data as compared: in the model's directions, and without zero offsets.
    pub points: Vec<Xy>,
    /// The rows that were not compared, in the same terms.
    pub left_out: Vec<Xy>,
    /// Measured less model for each point; for a curve, the distance from the model's line, as a load.
    pub residuals: Vec<f64>,
    pub model: Vec<Xy>,
    /// The root mean square of the residuals as a share of the data's size; for peaks, of each load.
    pub relative_rms: f64,
    /// The part of that which is a misfit and not noise.
    pub systematic: f64,
    /// A curve's zero offsets of displacement and load, as the file shows them.
    pub offsets: Option<[f64; 2]>,
    /// What was understood from the file, and what was done to the data.
    pub notes: Vec<String>,
    /// The file's row at which a curve's load collapses.
    pub(super) collapse: Option<usize>,
    /// The points beyond the end of the model's path.
    pub(super) extrapolated: usize,
    /// The share by which the load of the strains exceeds the model's peak.
    pub(super) excess: f64,
}

impl Comparison {
    /// The root mean square of the residuals.
    pub fn rms(&self) -> f64 {
        (super::least_squares::sum_of_squares(&self.residuals) / self.residuals.len() as f64).sqrt()
    }

    /// The largest residual in size.
    pub fn largest(&self) -> f64 {
        self.residuals
            .iter()
            .fold(0.0, |largest, residual| residual.abs().max(largest))
    }
}

pub(super) fn compare(minimum: &Minimum) -> Result<Vec<Comparison>, String> {
    let (objective, x) = (&minimum.objective, &minimum.linear.x);
    let one = |(index, (series, prediction)): (usize, (&Series, Prediction))| {
        let document = objective
            .space
            .document(&series.set.document, x)
            .map_err(|error| error.message())?;
        Ok(comparison(
            series,
            &document,
            &prediction,
            series.offsets_at(&x[objective.first_offset(index)..]),
        ))
    };
    objective
        .series
        .iter()
        .zip(objective.predict(x)?)
        .enumerate()
        .map(one)
        .collect()
}

fn comparison(
    series: &Series,
    document: &Document,
    prediction: &Prediction,
    offsets: Xy,
) -> Comparison {
    let set = series.set;
    // An offset that is held at zero comes back from its coordinate with rounding.
    let clean = |offset: f64, size: f64| {
        if offset.abs() < 1e-12 * size {
            0.0
        } else {
            offset
        }
    };
    let offsets = series.curve.as_ref().map_or(offsets, |curve| {
        (
            clean(offsets.0, curve.size.0),
            clean(offsets.1, curve.size.1),
        )
    });
    let shifted = |points: &[Xy]| {
        points
            .iter()
            .map(|point| (point.0 - offsets.0, point.1 - offsets.1))
            .collect::<Vec<_>>()
    };
    let relative = series.residuals(prediction, offsets);
    let scatter = Scatter::of(&relative);
    let mut comparison = Comparison {
        name: set.name.clone(),
        measured: set.measured,
        is_exact: series.is_exact(),
        points: shifted(&series.points),
        left_out: Vec::new(),
        residuals: relative
            .iter()
            .map(|residual| residual * series.size)
            .collect(),
        model: Vec::new(),
        relative_rms: scatter.rms,
        systematic: scatter.systematic,
        offsets: None,
        notes: set.case.notes.clone(),
        collapse: series.curve.as_ref().and_then(|curve| curve.collapse),
        extrapolated: 0,
        excess: 0.0,
    };
    if let Some(curve) = &series.curve {
        comparison.left_out = shifted(&curve.left_out);
        comparison.offsets = Some([
            curve.signs[0] * offsets.0 + 0.0,
            curve.signs[1] * offsets.1 + 0.0,
        ]);
        comparison.notes.extend(
            curve
                .notes
                .iter()
                .map(|note| format!("{}: {note}", set.name)),
        );
    }
    let (first, last) = (comparison.points.iter())
        .fold((f64::INFINITY, 0.0_f64), |(low, high), point| {
            (low.min(point.0), high.max(point.0))
        });
    match prediction {
        Prediction::Record(record) => {
            comparison.model = up_to(&record.points, 1.05 * last);
            comparison.extrapolated = comparison
                .points
                .iter()
                .filter(|point| point.0 > 1.001 * record.known_until)
                .count();
        }
        Prediction::Peaks(values) | Prediction::Strains(values, _) => {
            comparison.residuals = series
                .points
                .iter()
                .zip(values)
                .map(|(point, value)| point.1 - value)
                .collect();
            let range = match (prediction, set.case.problem.plain_joint()) {
                (Prediction::Strains(_, excess), _) => {
                    comparison.excess = *excess;
                    set.case.problem.bond()
                }
                (_, Some(_)) => [1e-3 * last, 1.1 * last],
                _ => [first, last],
            };
            comparison.model = line(series, document, range).unwrap_or_else(|| {
                series
                    .places()
                    .into_iter()
                    .zip(values.iter().copied())
                    .collect()
            });
            comparison.model.sort_by(|a, b| a.0.total_cmp(&b.0));
        }
    }
    comparison
}

/// The model's peak loads or strains across a range.
fn line(series: &Series, document: &Document, [from, to]: [f64; 2]) -> Option<Vec<Xy>> {
    let places: Vec<f64> = (0..=LINE_POINTS)
        .map(|k| from + (to - from) * k as f64 / LINE_POINTS as f64)
        .collect();
    let accuracy = if series.is_exact() {
        Accuracy::Fine
    } else {
        Accuracy::Rough
    };
    match series.predict(document, &places, accuracy).ok()? {
        Prediction::Peaks(values) | Prediction::Strains(values, _) => {
            Some(places.into_iter().zip(values).collect())
        }
        Prediction::Record(_) => None,
    }
}

/// The line as far as a displacement. It is level beyond its last point.
fn up_to(line: &[Xy], end: f64) -> Vec<Xy> {
    let (kept, rest) = line.split_at(line.partition_point(|point| point.0 <= end));
    let last = match (kept.last(), rest.first()) {
        (Some(a), Some(b)) => Some((end, a.1 + (b.1 - a.1) * (end - a.0) / (b.0 - a.0))),
        (last, _) => last.map(|last| (end, last.1)),
    };
    kept.iter().copied().chain(last).collect()
}
