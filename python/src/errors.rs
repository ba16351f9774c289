//! The library's errors as Python's exceptions.

use pyo3::exceptions::PyOSError;
use pyo3::{PyErr, import_exception};
use shearlag::study::StudyError;

import_exception!(shearlag._errors, CaseError);

pub(crate) fn exception(error: StudyError) -> PyErr {
    match error {
        StudyError::Case(error) => {
            let key = error.key().map(str::to_owned);
            CaseError::new_err((error.explanation(), key, error.suggestion()))
        }
        other => PyOSError::new_err(other.to_string()),
    }
}
