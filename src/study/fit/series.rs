//! One data set, ready to be compared with the model.

use std::sync::Arc;

use super::predict::{Accuracy, Model, is_exact};
use super::raw::{self, Curve};
use super::record::{Record, Xy};
use super::space::Axis;
use crate::case::Document;
use crate::case::fit::{DataSet, Measured};

/// What the model gives for one data set.
#[derive(Debug)]
pub(super) enum Prediction {
    Record(Record),
    Peaks(Vec<f64>),
    /// With the share by which their load exceeds the model's peak.
    Strains(Vec<f64>, f64),
}

#[derive(Debug, Clone)]
pub(super) struct Series<'a> {
    pub set: &'a DataSet,
    pub curve: Option<Arc<Curve>>,
    pub points: Vec<Xy>,
    /// What residuals are measured against: the range of the load, or the largest strain.
    pub size: f64,
    /// How much more a curve's displacement counts in a distance than its load.
    pub sharpness: f64,
    /// Multiplies each residual.
    pub weights: Vec<f64>,
    /// The zero offsets of a curve's displacement and load. Those of other data are held at zero.
    pub offsets: [Axis; 2],
}

impl<'a> Series<'a> {
    /// With `to_collapse`, a curve ends where its load collapses.
    pub fn new(set: &'a DataSet, to_collapse: bool) -> Self {
        let held = |value| Axis::linear(value, 1.0, [value; 2]);
        let mut series = Self {
            set,
            curve: None,
            points: Vec::new(),
            size: set
                .points
                .iter()
                .map(|point| point.1.abs())
                .fold(0.0, f64::max),
            sharpness: 1.0,
            weights: Vec::new(),
            offsets: [held(0.0); 2],
        };
        if let Measured::Curve { offsets } = set.measured {
            let curve = raw::prepare(&set.points, &set.rows, to_collapse);
            let sizes = [curve.size.0, curve.size.1];
            series.offsets = [0, 1].map(|k| match offsets[k] {
                Some(stated) => held(curve.signs[k] * stated),
                None => Axis::linear(curve.offsets[k].0, 0.1 * sizes[k], curve.offsets[k].1),
            });
            series.size = curve.size.1;
            series.curve = Some(Arc::new(curve));
        }
        series.thinned(usize::MAX)
    }

    /// The same with at most so many rows of a curve, weighted so that each data set counts alike.
    pub fn thinned(&self, most: usize) -> Self {
        let points: Vec<Xy> = match &self.curve {
            Some(curve) => curve
                .points
                .iter()
                .copied()
                .step_by(curve.points.len().div_ceil(most))
                .collect(),
            None => self.set.points.clone(),
        };
        Self {
            weights: vec![(self.set.weight / points.len() as f64).sqrt(); points.len()],
            points,
            ..self.clone()
        }
    }

    pub fn is_exact(&self) -> bool {
        is_exact(&self.set.case.problem)
    }

    /// What the case in `document` gives at these places: lengths, gauges, or for a curve displacements.
    pub fn predict(
        &self,
        document: &Document,
        places: &[f64],
        accuracy: Accuracy,
    ) -> Result<Prediction, String> {
        let model = |document: &Document| {
            Ok::<_, String>(Model::new(
                document.build().map_err(|error| error.message())?,
                accuracy,
            ))
        };
        match self.set.measured {
            Measured::Curve { .. } => {
                let reach = self.curve.as_ref().map_or(0.0, |curve| 2.0 * curve.size.0);
                model(document)?.record(reach).map(Prediction::Record)
            }
            Measured::Strains { load } => {
                let (strains, excess) = model(document)?.strains(load, places)?;
                Ok(Prediction::Strains(strains, excess))
            }
            Measured::Peaks { length_key } => {
                let mut lengths = places.to_vec();
                lengths.sort_unstable_by(f64::total_cmp);
                lengths.dedup();
                let mut document = document.clone();
                let peak = |&length: &f64| {
                    document
                        .set(length_key, length)
                        .map_err(|error| error.message())?;
                    model(&document)?.peak_load()
                };
                let peaks: Vec<f64> = lengths.iter().map(peak).collect::<Result<_, _>>()?;
                let at = |place: &f64| peaks[lengths.partition_point(|length| length < place)];
                Ok(Prediction::Peaks(places.iter().map(at).collect()))
            }
        }
    }

    pub fn places(&self) -> Vec<f64> {
        self.points.iter().map(|point| point.0).collect()
    }

    /// The zero offsets at their two coordinates.
    pub fn offsets_at(&self, x: &[f64]) -> Xy {
        (self.offsets[0].value(x[0]), self.offsets[1].value(x[1]))
    }

    /// Measured less predicted, over the size of the data. Peak loads scatter in proportion to
    /// their size, so theirs is the logarithm of the ratio.
    pub fn residuals(&self, prediction: &Prediction, offsets: Xy) -> Vec<f64> {
        let points = self.points.iter();
        match prediction {
            Prediction::Record(record) => {
                let reach = self.curve.as_ref().map_or(1.0, |curve| curve.size.0);
                let scales = (reach / self.sharpness, self.size);
                points
                    .map(|point| {
                        record.distance((point.0 - offsets.0, point.1 - offsets.1), scales)
                    })
                    .collect()
            }
            Prediction::Peaks(peaks) => points
                .zip(peaks)
                .map(|(point, peak)| (point.1 / peak).ln())
                .collect(),
            Prediction::Strains(strains, excess) => {
                let residual = |(point, strain): (&Xy, &f64)| {
                    let difference = (point.1 - strain) / self.size;
                    difference.hypot(*excess).copysign(difference)
                };
                points.zip(strains).map(residual).collect()
            }
        }
    }
}
