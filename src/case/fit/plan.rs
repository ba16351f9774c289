//! The unknowns and the data of a fit, together.

use std::path::PathBuf;

use super::data_set::DataSet;
use super::parameters::{self, FreeTable, Parameter, is_of_law};
use super::{peaks, series, sets};
use crate::case::{Case, CaseError, Document};

/// A case's `[fit]`, checked and with its data read.
#[derive(Debug)]
pub(crate) struct Plan {
    pub(crate) document: Document,
    /// The case with the starting values.
    pub(crate) start: Case,
    pub(crate) parameters: Vec<Parameter>,
    pub(crate) table: Option<FreeTable>,
    pub(crate) sets: Vec<DataSet>,
    /// The names of the specimens of a series; none if all the data is to give one law.
    pub(crate) series: Vec<String>,
    pub(crate) max_iterations: usize,
}

impl Plan {
    pub(crate) fn read(mut document: Document) -> Result<Self, CaseError> {
        if document.is_series() {
            // These are the laws of an earlier fit.
            document.remove("specimens")?;
        }
        let (document, start) = match document.build() {
            Ok(start) => (document, start),
            Err(fault) => {
                let completed =
                    peaks::completed(&document).map_err(|error| document.locate(error))?;
                let document = completed.ok_or(fault)?;
                let mut start = document.build()?;
                let note = "the fitted case takes the keys that the case leaves out from the first specimen";
                start.notes.push(note.to_owned());
                (document, start)
            }
        };
        let read = || {
            start.refuse_tie("a fit")?;
            let fit = document.root().table("fit").ok_or_else(|| {
                CaseError::new("is missing")
                    .at("fit")
                    .help("name the test data in a [[fit.curve]], [[fit.peaks]] or [[fit.strains]], each with its `file`")
            })?;
            let (parameters, table) = parameters::read(&fit, &document, &start)?;
            let is_fitted = |key: &str| {
                parameters.iter().any(|parameter| parameter.key == key)
                    || (table.is_some() && is_of_law(key))
            };
            let mut sets = sets::read(&fit, &document, &is_fitted)?;
            let mut names = series::number(&mut sets, &document);
            if !series::is_series(&fit, names.len())? {
                names.clear();
            }
            let may_go_on = !names.is_empty() && sets.iter().any(|set| set.fault.is_none());
            match sets.iter().find_map(|set| set.fault.clone()) {
                Some(fault) if !may_go_on => Err(fault),
                _ => Ok((parameters, table, sets, names, fit.number("max_iterations"))),
            }
        };
        let (parameters, table, sets, series, iterations) =
            read().map_err(|e| document.locate(e))?;
        Ok(Self {
            document,
            start,
            parameters,
            table,
            sets,
            series,
            max_iterations: iterations.map_or(100, |count| count as usize),
        })
    }

    /// The plan for one specimen of a series, or why its data cannot be fitted.
    pub(crate) fn of_specimen(&self, specimen: usize) -> Result<Self, CaseError> {
        let own = self.sets.iter().filter(|set| set.specimen == specimen);
        let sound = |set: &DataSet| set.fault.clone().map_or_else(|| Ok(set.clone()), Err);
        Ok(Self {
            document: self.document.clone(),
            start: self.start.clone(),
            parameters: self.parameters.clone(),
            table: self.table.clone(),
            sets: own.map(sound).collect::<Result<_, _>>()?,
            series: Vec::new(),
            max_iterations: self.max_iterations,
        })
    }

    /// Refuses data sets that have a law of their own, which another type of law cannot stand in for.
    pub(crate) fn check_one_law(&self) -> Result<(), CaseError> {
        let own_law = |set: &DataSet| {
            let key = set.changed_keys.iter().find(|key| is_of_law(key))?;
            let reason = format!("changes `{key}`, so types of law cannot be compared");
            let error = CaseError::new(reason).at(&set.key);
            Some(
                self.document
                    .locate(error.help("fit that data set apart, or leave out --compare")),
            )
        };
        self.sets.iter().find_map(own_law).map_or(Ok(()), Err)
    }

    /// Every file that was read.
    pub(crate) fn inputs(&self) -> impl Iterator<Item = &PathBuf> {
        let of_sets = self.sets.iter().flat_map(|set| &set.case.inputs);
        self.start.inputs.iter().chain(of_sets)
    }
}
