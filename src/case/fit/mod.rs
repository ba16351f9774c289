//! `[fit]`: which parameters to identify, and from which data.

mod keys;
mod parameters;
mod sets;

use std::path::PathBuf;

use super::{Case, CaseError, Document};
pub(super) use keys::FIT;
pub(crate) use parameters::{FreeTable, Parameter};
pub(crate) use sets::{DataSet, Measured};

/// A case's `[fit]`, checked and with its data read.
#[derive(Debug)]
pub(crate) struct Plan {
    pub(crate) document: Document,
    /// The case with the starting values.
    pub(crate) start: Case,
    pub(crate) parameters: Vec<Parameter>,
    pub(crate) table: Option<FreeTable>,
    pub(crate) sets: Vec<DataSet>,
    pub(crate) max_iterations: usize,
}

impl Plan {
    pub(crate) fn read(document: Document) -> Result<Self, CaseError> {
        let start = document.build()?;
        let read = || {
            let fit = document.root().table("fit").ok_or_else(|| {
                CaseError::new("is missing")
                    .at("fit")
                    .help("name the test data in a [[fit.curve]], [[fit.peaks]] or [[fit.strains]], each with its `file`")
            })?;
            let (parameters, table) = parameters::read(&fit, &document, &start)?;
            let is_fitted = |key: &str| {
                parameters.iter().any(|parameter| parameter.key == key)
                    || (table.is_some() && key.starts_with("law.") && key != "law.unloading")
            };
            let sets = sets::read(&fit, &document, &is_fitted)?;
            Ok((parameters, table, sets, fit.number("max_iterations")))
        };
        let (parameters, table, sets, iterations) = read().map_err(|e| document.locate(e))?;
        Ok(Self {
            document,
            start,
            parameters,
            table,
            sets,
            max_iterations: iterations.map_or(100, |count| count as usize),
        })
    }

    /// Every file that was read.
    pub(crate) fn inputs(&self) -> impl Iterator<Item = &PathBuf> {
        let of_sets = self.sets.iter().flat_map(|set| &set.case.inputs);
        self.start.inputs.iter().chain(of_sets)
    }
}
