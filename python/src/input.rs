//! A case from Python, and the calls back to its functions.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::{self, ThreadId};

use pyo3::prelude::*;
use serde_json::Value;
use shearlag::case::{Document, Function};
use shearlag::study::{Monitor, StudyError};

use crate::errors::exception;
use crate::exit::Call;

/// The attributes of `shearlag._case.Input`.
#[derive(FromPyObject)]
pub(crate) struct Input {
    path: Option<PathBuf>,
    /// In JSON: the case, unless it has a path, and the table of keys to set.
    json: String,
    functions: Vec<(String, Py<PyAny>)>,
}

impl Input {
    pub fn name(&self) -> PathBuf {
        self.path.clone().unwrap_or_else(|| "case".into())
    }

    pub fn document(self, watch: &Watch) -> Result<Document, StudyError> {
        let (case, changes): (Value, Vec<(String, Value)>) = serde_json::from_str(&self.json)
            .map_err(|error| StudyError::Output(error.to_string()))?;
        let mut document = match &self.path {
            Some(path) => Document::load(path, &[])?,
            None => Document::from_value(&case, "", &[])?,
        };
        for (key, value) in &changes {
            document.set_value(key, value)?;
        }
        let lend = |(name, object)| {
            let watch = watch.clone();
            (name, Arc::new(Lent { object, watch }) as Arc<dyn Function>)
        };
        Ok(document.with_functions(self.functions.into_iter().map(lend)))
    }
}

/// Keeps the first exception of one call from Python, and stops that call's work.
#[derive(Clone)]
pub(crate) struct Watch {
    pub monitor: Monitor,
    raised: Arc<Mutex<Option<PyErr>>>,
    caller: ThreadId,
}

impl Default for Watch {
    fn default() -> Self {
        Self {
            monitor: Monitor::default(),
            raised: Arc::default(),
            caller: thread::current().id(),
        }
    }
}

impl Watch {
    fn raised(&self) -> MutexGuard<'_, Option<PyErr>> {
        self.raised.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Must be held while Python's code runs.
    pub fn enter(&self) -> PyResult<Call> {
        Call::start(self.caller)
    }

    pub fn raise(&self, error: PyErr) {
        self.raised().get_or_insert(error);
        self.monitor.cancel();
    }

    /// The outcome of the work, unless there was an exception, of which it only shows the effect.
    pub fn settle<T>(&self, outcome: Result<T, StudyError>) -> PyResult<T> {
        let raised = self.raised().take();
        raised.map_or_else(|| outcome.map_err(exception), Err)
    }
}

/// A `shearlag._functions.Function`.
struct Lent {
    object: Py<PyAny>,
    watch: Watch,
}

impl Lent {
    fn call<T>(&self, call: impl FnOnce(&Bound<'_, PyAny>) -> PyResult<T>) -> Result<T, String> {
        let attempt = |py: Python<'_>| {
            let result = call(self.object.bind(py));
            result.map_err(|error| self.watch.raise(error)).ok()
        };
        let entered = self.watch.enter().map_err(|error| self.watch.raise(error));
        let is_wanted = entered.is_ok() && !self.watch.monitor.is_cancelled();
        let value = is_wanted.then(|| Python::try_attach(attempt));
        (value.flatten().flatten()).ok_or_else(|| "the call was stopped".to_owned())
    }
}

impl Function for Lent {
    fn stresses(&self, slips: &[f64], constants: &[(String, f64)]) -> Result<Vec<f64>, String> {
        self.call(|object| (object.call_method1("stresses", (slips, constants))?).extract())
    }

    fn value(
        &self,
        x: Option<f64>,
        constants: &[(String, f64)],
        case: &[(String, f64)],
    ) -> Result<f64, String> {
        self.call(|object| (object.call_method1("value", (x, constants, case))?).extract())
    }
}
