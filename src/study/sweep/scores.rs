//! How well the solver or a model predicts the tests, as in section 3.9 of Oller's thesis.

use super::messages::Messages;
use super::run::{Run, Status};
use crate::case::wording::{counted, rounded};
use crate::closed_form::bond_strength::{Model, Statistics};

#[derive(Debug, Default)]
pub(crate) struct Score {
    /// `None` for the solver.
    pub model: Option<&'static Model>,
    /// The measured and the predicted load of each specimen, until it is closed.
    loads: Vec<[f64; 2]>,
    /// How many specimens are outside the model's range, and in what ways.
    pub outside: usize,
    pub flags: Messages,
    /// Why it gives no load for some specimens.
    pub left_out: Messages,
    pub statistics: Option<Statistics>,
    /// Pearson's coefficient between the measured and the predicted loads, if both vary.
    pub correlation: Option<f64>,
    /// The mean of their squared differences, in N². Table 2 of Mirzaei et al. 2021 gives its root.
    pub mean_squared_error: Option<f64>,
}

impl Score {
    pub(super) fn new(model: Option<&'static Model>) -> Self {
        Self {
            model,
            ..Self::default()
        }
    }

    /// Counts a specimen. The solver is predictor zero.
    pub(super) fn add(&mut self, run: &Run, predictor: usize) {
        let loads = (run.ratio(predictor)).and(run.measured_load.zip(run.predicted(predictor)));
        self.loads.extend(loads.map(<[f64; 2]>::from));
        let remarks = match predictor.checked_sub(1) {
            Some(model) => run.remarks.get(model).map_or(&[][..], Vec::as_slice),
            None if run.status == Status::Partial => run.reason.as_slice(),
            None => &[],
        };
        let messages = if run.predicted(predictor).is_some() {
            self.outside += usize::from(!remarks.is_empty());
            &mut self.flags
        } else {
            &mut self.left_out
        };
        remarks
            .iter()
            .for_each(|text| messages.add(run.index, text));
    }

    /// Works out the statistics, once every specimen is added.
    pub(super) fn close(&mut self) {
        let loads = std::mem::take(&mut self.loads);
        self.statistics = Statistics::new(loads.iter().map(|[test, model]| test / model)).ok();
        let mean = |of: &dyn Fn([f64; 2]) -> f64| {
            loads.iter().copied().map(of).sum::<f64>() / loads.len() as f64
        };
        let means = [0, 1].map(|k| mean(&|pair| pair[k]));
        let moment = |i: usize, k: usize| mean(&|pair| (pair[i] - means[i]) * (pair[k] - means[k]));
        // Equal loads differ by rounding, and that has no correlation.
        let varies = |k: usize| moment(k, k).sqrt() > 1e-9 * means[k].abs();
        self.correlation = (varies(0) && varies(1))
            .then(|| (moment(0, 1) / (moment(0, 0) * moment(1, 1)).sqrt()).clamp(-1.0, 1.0));
        self.mean_squared_error =
            Some(mean(&|[test, model]| (test - model).powi(2))).filter(|it| it.is_finite());
    }

    pub fn name(&self) -> &'static str {
        self.model.map_or("solver", |model| model.name)
    }

    pub fn percentile(&self, percent: u32) -> Option<f64> {
        let percentiles = &self.statistics.as_ref()?.percentiles;
        percentiles.iter().find(|p| p.0 == percent).map(|p| p.1)
    }

    /// A warning if the statistics miss some of `all` the specimens, or look like a slip of units.
    pub(super) fn doubts(&self, all: usize, measured_in: &str) -> Vec<String> {
        let Some(statistics) = &self.statistics else {
            return Vec::new();
        };
        let missed = (statistics.count < all).then(|| {
            let missed = counted(all - statistics.count, "specimen");
            format!(
                "the solver's statistics leave out {missed} with no measured or no predicted load"
            )
        });
        let units = (!(0.1..10.0).contains(&statistics.median)).then(|| {
            format!(
                "the measured loads are about {} times the predicted ones; a column with no unit is read in N, mm and MPa, \
                 and `units = {{ measured = \"{measured_in}\" }}` in [specimens] states another",
                rounded(format!("{:.1e}", statistics.median).parse().unwrap_or(statistics.median))
            )
        });
        missed.into_iter().chain(units).collect()
    }
}
