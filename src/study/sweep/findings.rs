//! What a finished study has found, apart from its rows. Its size is bounded.

use std::collections::BTreeMap;

use super::lengths::Lengths;
use super::run::Run;
use super::sample::Sample;
use super::scatter::Scatter;
use super::scores::Score;
use super::tally::Tally;
use crate::analysis::ModelCurve;

#[derive(Debug)]
pub(crate) struct Findings {
    pub tally: Tally,
    pub detail: Detail,
}

#[derive(Debug)]
pub(crate) enum Detail {
    Grid(Box<Grid>),
    Comparison(Comparison),
    /// Of a `[scatter]` or a series.
    Scatter(Box<Scatter>),
}

impl Findings {
    pub fn scatter(&self) -> Option<&Scatter> {
        match &self.detail {
            Detail::Scatter(scatter) => Some(scatter),
            _ => None,
        }
    }
}

/// The findings of a `[sweep]`.
#[derive(Debug)]
pub(crate) struct Grid {
    pub sample: Sample,
    /// The runs of the sample.
    pub kept: BTreeMap<usize, Run>,
    /// The chosen models' curves, by the run that they go with.
    pub models: BTreeMap<usize, Vec<ModelCurve>>,
    pub lengths: Option<Lengths>,
}

/// The findings of `[specimens]`.
#[derive(Debug)]
pub(crate) struct Comparison {
    /// The solver's, then each model's.
    pub scores: Vec<Score>,
    /// An evenly spread selection of the specimens, or all of them.
    pub kept: Vec<Run>,
}
