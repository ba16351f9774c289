//! Each data set beside the fitted model.

use super::objective::Objective;
use super::predict::{Accuracy, Model, Profile};
use super::profile::{DirectPoint, direct_law, spaced};
use super::readings::{Prediction, Readings};
use super::record::Record;
use super::rows::{MATTERS, Row, is_much};
use super::weights::Scatter;
use crate::case::fit::{Measure, Measured};
use crate::case::wording::counted;
use crate::case::{CaseError, Document};
use crate::digits::significant;
use crate::numerics::signal::{Xy, extremes, mean, mean_square};

/// The places at which the model is drawn between peak loads or strain gauges.
const LINE_POINTS: usize = 60;
/// A row counts as at a jump if its distance is below its difference in load by this share of the load's range.
const SPARED: f64 = 0.02;

/// A row is far off a curve if it misses by this share of the load's range.
const FAR_OFF: f64 = 0.07;

/// What a data set holds.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum DataKind {
    /// Load against a displacement or a slip.
    Curve(Measure),
    /// Peak load against bonded length.
    Peaks,
    /// Strain against x, at this load.
    Strains(f64),
}

impl DataKind {
    /// The name used in case files and output files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Curve(_) => "curve",
            Self::Peaks => "peaks",
            Self::Strains(_) => "strains",
        }
    }
}

/// One row of data beside the model: in the model's directions, and without zero offsets.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct ComparedRow {
    /// Its row in the file, from one.
    pub row: usize,
    /// The displacement or slip, the bonded length, or the place of a strain.
    pub x: f64,
    /// The load, or the strain.
    pub measured: f64,
    /// The model's value at the same x.
    pub fitted: f64,
    /// Whether it lies at a jump of the model or the data, and so was judged by its distance.
    pub at_jump: bool,
}

impl ComparedRow {
    /// Measured less fitted.
    pub fn residual(&self) -> f64 {
        self.measured - self.fitted
    }
}

/// One data set beside the model.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Comparison {
    /// The data set's `name`, or else its file's.
    pub name: String,
    /// What it holds.
    pub kind: DataKind,
    /// The rows that were fitted.
    pub rows: Vec<ComparedRow>,
    /// How many rows were not: unloading, spikes, dropouts and the like.
    pub rows_left_out: usize,
    /// The model as a line through (x, load or strain); empty for peaks of differing geometry.
    pub model: Vec<(f64, f64)>,
    /// The root mean square of the residuals, without the rows at jumps.
    pub rms: f64,
    /// The largest of the same residuals in size.
    pub largest: f64,
    /// The highest load of a curve; if the load rises again after the model's peak, the highest before that.
    pub measured_peak: Option<f64>,
    /// The peak load of a curve's specimen with the fitted values, if it has one.
    pub fitted_peak: Option<f64>,
    /// The law that a strain profile gives directly.
    pub direct_law: Vec<DirectPoint>,
    /// The table of the case that names the data, such as `fit.curve.1`, and for a logger's
    /// table the number of the load.
    pub(crate) key: String,
    /// The specimen's `set`, each as `key = value`.
    pub(crate) changes: Vec<String>,
    /// Whether the model is the exact solution, and not the solver's.
    pub(crate) is_exact: bool,
    /// The rows that were left out and can be drawn.
    pub(crate) left_out: Vec<Xy>,
    /// `rms` as a share of the data's size; for peaks, that of the logarithms of the ratios.
    pub(crate) relative_rms: f64,
    /// The part of that which is a misfit and not noise.
    pub(crate) systematic: f64,
    /// A curve's zero offsets of displacement and load, as the file shows them.
    pub(crate) offsets: Option<[f64; 2]>,
    /// What was understood from the file, and what was done to the data.
    pub(super) notes: Vec<String>,
    pub(super) warnings: Vec<String>,
    pub(super) doubts: Vec<String>,
    /// Those of the notes that change the answer.
    pub(super) steps: Vec<String>,
    /// The rows on the bond that reading has skipped.
    pub(super) lost: usize,
    /// The root mean square of what the descents made small, and the share of the data's variance that it leaves explained.
    pub(super) scatter: f64,
    pub(super) explained: f64,
    pub(super) load_noise: f64,
    pub(super) ends_before_peak: bool,
    /// The zero offset that the fit, and not the user, has taken off a curve's loads.
    pub(super) fitted_load_offset: f64,
    /// The file's row at which a curve's load collapses.
    pub(super) collapse: Option<usize>,
    /// The file's row of the worst of a few that lie far off a curve.
    pub(super) far_off: Option<usize>,
    /// The share by which the load of the strains exceeds the model's peak.
    pub(super) excess: f64,
}

impl Comparison {
    /// The share by which the fitted peak of a curve exceeds the measured one.
    pub(crate) fn peak_error(&self) -> Option<f64> {
        Some(self.fitted_peak? / self.measured_peak? - 1.0)
    }

    /// Writes a curve's zero offsets into the fitted case, which then holds all that the residuals follow from.
    pub(super) fn state_offsets(&self, document: &mut Document) -> Result<(), CaseError> {
        let offsets = self
            .offsets
            .into_iter()
            .flatten()
            .zip(["displacement_offset", "load_offset"]);
        (offsets.filter(|pair| pair.0 != 0.0))
            .try_for_each(|(offset, key)| document.set(&format!("{}.{key}", self.key), offset))
    }

    /// How many rows were judged by their distance from a jump.
    pub fn rows_at_jumps(&self) -> usize {
        self.rows.iter().filter(|row| row.at_jump).count()
    }
}

/// Compares every row that was kept, as the file has it: none is averaged or smoothed.
pub(super) fn compare(objective: &Objective, x: &[f64]) -> Result<Vec<Comparison>, String> {
    let residuals = objective.unweighted(&objective.predict(x)?, x);
    let one = |(index, readings): (usize, &Readings)| {
        comparison(
            readings,
            &objective.trial(readings, x)?,
            objective.offsets(index, x),
            &residuals[index],
        )
    };
    objective.readings.iter().enumerate().map(one).collect()
}

fn comparison(
    readings: &Readings,
    trial: &Document,
    offsets: Xy,
    misses: &[f64],
) -> Result<Comparison, String> {
    let scatter = Scatter::of(misses);
    let (set, kept) = (readings.set, &readings.rows.kept);
    // An offset that is held at zero comes back from its coordinate with rounding.
    let clean = |offset: f64, size: f64| {
        if offset.abs() <= 1e-12 * size {
            0.0
        } else {
            offset
        }
    };
    let offsets = (
        clean(offsets.0, readings.travel()),
        clean(offsets.1, readings.size),
    );
    let shifted = |row: &Row| (row.x - offsets.0, row.y - offsets.1);
    let prediction = readings.predict(trial, kept, Accuracy::Fine)?;
    let compared = |(index, row): (usize, &Row)| {
        let (x, measured) = shifted(row);
        let (fitted, at_jump) = match &prediction {
            Prediction::Record(record) => {
                let (fitted, miss) = (record.load(x), readings.miss(record, row, offsets));
                (
                    fitted,
                    miss.abs() + SPARED * readings.size < (measured - fitted).abs(),
                )
            }
            Prediction::Peaks(values)
            | Prediction::Strains(Profile {
                strains: values, ..
            }) => (values[index], false),
        };
        ComparedRow {
            row: set.rows[row.source],
            x,
            measured,
            fitted,
            at_jump,
        }
    };
    let rows: Vec<ComparedRow> = kept.iter().enumerate().map(compared).collect();
    let by_load = rows.iter().filter(|row| !row.at_jump);
    let residuals: Vec<f64> = by_load.map(ComparedRow::residual).collect();
    let rms = mean_square(&residuals).sqrt();
    let measured: Vec<f64> = rows.iter().map(|row| row.measured).collect();
    let variance = mean_square(&measured) - mean(&measured).powi(2);
    let named = |remarks: &[String]| {
        remarks
            .iter()
            .map(|text| format!("{}: {text}", set.name))
            .collect()
    };
    let mut comparison = Comparison {
        name: set.name.clone(),
        kind: match set.measured {
            Measured::Curve { measure, .. } => DataKind::Curve(measure),
            Measured::Peaks(_) => DataKind::Peaks,
            Measured::Strains { load, .. } => DataKind::Strains(load),
        },
        rows,
        rows_left_out: readings.rows.left_out.len() + set.skipped,
        model: Vec::new(),
        rms,
        largest: residuals
            .iter()
            .fold(0.0, |largest, residual| residual.abs().max(largest)),
        measured_peak: None,
        fitted_peak: None,
        direct_law: Vec::new(),
        key: set.label(),
        changes: set.changes.clone(),
        is_exact: readings.is_exact(),
        left_out: readings.rows.left_out.iter().map(shifted).collect(),
        relative_rms: rms / readings.size,
        systematic: scatter.systematic,
        offsets: (readings.curve).map(|curve| {
            [
                curve.signs[0] * offsets.0 + 0.0,
                curve.signs[1] * offsets.1 + 0.0,
            ]
        }),
        notes: [set.case.notes.clone(), named(&readings.rows.notes)].concat(),
        warnings: named(&readings.rows.warnings),
        doubts: readings.rows.doubts.clone(),
        steps: [set.steps.clone(), named(&readings.rows.steps)].concat(),
        lost: set.skipped - set.off_bond,
        scatter: scatter.rms,
        explained: 1.0 - rms * rms / variance.max(f64::MIN_POSITIVE),
        load_noise: readings
            .curve
            .map_or(0.0, |curve| curve.noise.1.min(scatter.rms * readings.size)),
        ends_before_peak: false,
        fitted_load_offset: 0.0,
        collapse: readings.curve.and_then(|curve| curve.collapse),
        far_off: far_off(readings, misses),
        excess: 0.0,
    };
    match (&set.measured, &prediction) {
        (
            Measured::Curve {
                measure,
                offsets: stated,
            },
            Prediction::Record(record),
        ) => {
            let peak = Model::of(trial, Accuracy::Fine)?.peak().ok().flatten();
            comparison.add_peaks(peak.map(|peak| (measure.of(&peak), peak.load)), record);
            comparison.add_curve_notes(readings, stated);
            comparison.fitted_load_offset = stated[1].map_or(offsets.1, |_| 0.0);
        }
        (Measured::Strains { load, .. }, Prediction::Strains(profile)) => {
            comparison.excess = profile.excess;
            comparison.add_profile(readings, trial, *load)?;
        }
        (Measured::Peaks(specimens), _) => {
            comparison.relative_rms = scatter.rms;
            comparison.model = specimens
                .length_key()
                .map(|key| peaks_line(readings, trial, key))
                .unwrap_or_default();
        }
        _ => {}
    }
    Ok(comparison)
}

/// Least squares gives way to a few wild rows. They show if the rest miss by a third as much or less.
fn far_off(readings: &Readings, misses: &[f64]) -> Option<usize> {
    let near: Vec<f64> = misses
        .iter()
        .copied()
        .filter(|miss| miss.abs() < FAR_OFF)
        .collect();
    let worst = (0..misses.len()).max_by(|&a, &b| misses[a].abs().total_cmp(&misses[b].abs()))?;
    let (all, few) = (mean_square(misses), misses.len() - near.len());
    let pull =
        all > MATTERS.powi(2) && all > 9.0 * mean_square(&near) && !is_much(few, misses.len());
    (readings.curve.is_some() && pull).then(|| readings.set.rows[readings.points[worst].source])
}

impl Comparison {
    /// Adds a curve's line and both peaks, given the model's.
    fn add_peaks(&mut self, peak: Option<Xy>, record: &Record) {
        let last = extremes(self.rows.iter().map(|row| row.x)).1;
        self.model = record.up_to(last + 0.03 * last.abs());
        // A beam or an anchored joint rises again as its bond goes. The peak is over at the dip between.
        let end = peak.and_then(|(at, load)| {
            let after = &record.points[record.points.partition_point(|point| point.0 <= at)..];
            let regained = after.iter().position(|point| point.1 > 1.01 * load)?;
            Some(
                after[..=regained]
                    .iter()
                    .min_by(|a, b| a.1.total_cmp(&b.1))?
                    .0,
            )
        });
        let before = self
            .rows
            .iter()
            .filter(|row| end.is_none_or(|end| row.x <= end));
        self.measured_peak = before.map(|row| row.measured).reduce(f64::max);
        self.fitted_peak = peak.map(|peak| peak.1);
        self.ends_before_peak = peak.is_some_and(|(at, _)| at > last);
    }

    fn add_curve_notes(&mut self, readings: &Readings, stated: &[Option<f64>; 2]) {
        let mut notes = Vec::new();
        let offsets = self.offsets.unwrap_or_default().into_iter().zip(stated);
        for ((offset, stated), what) in offsets.zip(["mm from the displacement", "N from the load"])
        {
            let how = if stated.is_some() { "stated" } else { "fitted" };
            if offset != 0.0 {
                let step = format!(
                    "removed a {how} zero offset of {} {what}",
                    significant(offset, 5)
                );
                self.steps
                    .extend(stated.is_none().then(|| format!("{}: {step}", self.name)));
                notes.push(step);
            }
        }
        if readings.points.len() < self.rows.len() {
            let group = self.rows.len().div_ceil(readings.points.len());
            notes.push(format!("fitted to the means of groups of {group} rows; the residuals are those of every row"));
        }
        if let Some((_, noise)) = readings.smoother {
            let noise = significant(noise, 2);
            notes.push(format!("smoothed a noise of {noise} mm out of the displacement for the fit; the residuals are those of the rows as logged"));
        }
        if let count @ 1.. = self.rows_at_jumps() {
            notes.push(format!(
                "fitted {} at a jump of the load by distance from the curve, and not by load; the residuals leave out such rows",
                counted(count, "row")
            ));
        }
        self.notes
            .extend(notes.iter().map(|note| format!("{}: {note}", self.name)));
    }

    /// Adds the model's strains along the whole bond, and the direct law.
    fn add_profile(
        &mut self,
        readings: &Readings,
        trial: &Document,
        load: f64,
    ) -> Result<(), String> {
        let model = Model::of(trial, Accuracy::Fine)?;
        let along = |places: &[f64], values: Vec<f64>| -> Vec<Xy> {
            places.iter().copied().zip(values).collect()
        };
        let places = spread(model.problem().bond(), 4 * LINE_POINTS);
        self.model = along(&places, model.profile(load, &places)?.strains);

        let measured = spaced(&readings.rows.kept.iter().map(Row::xy).collect::<Vec<_>>());
        let places: Vec<f64> = measured.iter().map(|point| point.0).collect();
        let Profile { strains, slips, .. } = model.profile(load, &places)?;
        self.direct_law = direct_law(
            &measured,
            model.problem(),
            [&along(&places, strains), &along(&places, slips)],
        );
        Ok(())
    }
}

fn spread([from, to]: [f64; 2], steps: usize) -> Vec<f64> {
    (0..=steps)
        .map(|k| from + (to - from) * k as f64 / steps as f64)
        .collect()
}

/// The model's peak load against the bonded length, which `key` sets.
fn peaks_line(readings: &Readings, trial: &Document, key: &str) -> Vec<Xy> {
    let (first, last) = extremes(readings.points.iter().map(|row| row.x));
    let range = match readings.set.case.problem.plain_joint() {
        Some(_) => [1e-3 * last, 1.1 * last],
        None => [first, last],
    };
    let point = |length: f64| {
        let mut document = trial.clone();
        document.set(key, length).ok()?;
        Some((
            length,
            Model::of(&document, Accuracy::Fine)
                .ok()?
                .peak_load()
                .ok()?,
        ))
    };
    spread(range, LINE_POINTS)
        .into_iter()
        .filter_map(point)
        .collect()
}
