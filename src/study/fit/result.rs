//! What a fit gives.

use std::path::PathBuf;

use nalgebra::DMatrix;

use super::comparison::Comparison;
use super::estimates::Estimate;
use super::verdict::Verdict;
use crate::case::fit::Measure;
use crate::case::{Case, Document};
use crate::law::Law;
use crate::numerics::signal::Xy;

/// The result of a fit, converged or not.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Fit {
    /// Whether a law was found.
    pub verdict: Verdict,
    /// The case with the fitted values, ready to be traced.
    pub case: Case,
    /// The named parameters, then the slip and the stress of each point of a free-form table.
    pub parameters: Vec<Estimate>,
    /// Properties of the fitted law that are not among the parameters.
    pub derived: Vec<Estimate>,
    /// Each data set beside the model: curves, then peaks, then strains.
    pub data: Vec<Comparison>,
    /// The fits of the usual types of law, the best first, if they were asked for.
    pub ranking: Vec<RankedFit>,
    /// The specimens of a series, whose means are the `parameters`; none if one law was fitted.
    pub specimens: Vec<SpecimenFit>,
    /// What was understood from each file, and what was done to its data.
    pub notes: Vec<String>,
    /// What the user should know before trusting the values.
    pub warnings: Vec<String>,
    /// The weightiest of the other warnings, each in a few words.
    pub(crate) doubts: Vec<String>,
    /// Those of the notes that change the answer.
    pub(crate) steps: Vec<String>,
    /// What may be amiss with the data, each in a few words that end with the key that settles it.
    pub(crate) guesses: Vec<String>,
    /// The case file with the fitted values and zero offsets.
    pub(crate) document: Document,
    pub(crate) starting_law: Law,
    /// Every file that was read.
    pub(crate) inputs: Vec<PathBuf>,
    /// Between the parameters; NaN where one has no standard error.
    pub(crate) correlations: DMatrix<f64>,
    /// The points of a free-form table.
    pub(crate) table: Vec<Xy>,
    /// Slip, stress and its standard error along the fitted law; empty where many laws fit. For
    /// a series it is the standard deviation between specimens.
    pub(crate) band: Vec<[f64; 3]>,
    /// What a test of a series' mean law would record, for each set-up among its curves.
    pub(crate) mean_curves: Vec<(Measure, Vec<Xy>)>,
    /// The steps of the descents with all the data.
    pub(crate) iterations: usize,
}

impl Fit {
    /// A fitted parameter, or else a derived property, by its name.
    pub fn parameter(&self, name: &str) -> Option<&Estimate> {
        (self.parameters.iter().chain(&self.derived)).find(|estimate| estimate.name == name)
    }

    /// The two parameters that are correlated most, and their correlation.
    pub(crate) fn strongest_correlation(&self) -> Option<([&Estimate; 2], f64)> {
        let pairs = (0..self.parameters.len()).flat_map(|b| (0..b).map(move |a| [a, b]));
        pairs
            .map(|[a, b]| {
                (
                    [a, b].map(|index| &self.parameters[index]),
                    self.correlations[(a, b)],
                )
            })
            .filter(|pair| pair.1.is_finite())
            .max_by(|one, other| one.1.abs().total_cmp(&other.1.abs()))
    }
}

/// One specimen of a series.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct SpecimenFit {
    /// Its `specimen`, or else the name of its first data set.
    pub name: String,
    /// The fit of its data alone, if the model could be solved for it.
    pub fit: Option<Fit>,
    /// Why it could not be fitted, and so enters neither the mean nor the scatter.
    pub left_out: Option<String>,
    /// Whether its law is far from the others'. It counts all the same.
    pub stands_apart: bool,
}

impl SpecimenFit {
    /// Its fit, unless it is left out.
    pub(crate) fn counted(&self) -> Option<&Fit> {
        self.fit.as_ref().filter(|_| self.left_out.is_none())
    }
}

/// One type of law among those that were fitted to the same rows.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct RankedFit {
    /// The Bayesian information criterion, less that of the best. Under 2 is as good; over 10 is ruled out.
    pub delta_bic: f64,
    /// The values that were fitted, zero offsets included.
    pub unknowns: usize,
    /// Its fit, whose `case` has the law.
    pub fit: Fit,
}
