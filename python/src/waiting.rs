//! Long work on other threads, while Python's own stays awake for Ctrl-C.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use shearlag::case::Document;
use shearlag::study::{Monitor, Progress, StudyError};

use crate::input::{Input, Watch};
use crate::results::Results;

/// How often signals are looked for, and progress is reported.
const TICK: Duration = Duration::from_millis(50);
/// Once stopped, the runs under way get this long. Any that need more end in the background.
const PATIENCE: Duration = Duration::from_secs(1);

/// Does a study, and calls `progress(done, total)` on this thread as it goes.
pub(crate) fn wait_for(
    py: Python<'_>,
    case: Input,
    progress: Option<Bound<'_, PyAny>>,
    study: impl FnOnce(&Document, &Monitor) -> Result<shearlag::Results, StudyError> + Send + 'static,
) -> PyResult<Results> {
    let (watch, latest) = (Watch::default(), Latest::default());
    let (sender, mut receiver) = mpsc::channel();
    let work = {
        let (watch, latest) = (watch.clone(), latest.clone());
        move || {
            let monitor = watch.monitor.clone().on_progress(move |it| latest.note(it));
            let outcome = case.document(&watch).and_then(|it| study(&it, &monitor));
            // After Ctrl-C nobody may be waiting.
            _ = sender.send(outcome);
        }
    };
    thread::Builder::new().spawn(work)?;

    let (mut shown, mut stopped) = (None, None);
    let outcome = loop {
        let receiver = &mut receiver;
        let received = py.detach(move || receiver.recv_timeout(TICK));
        let mut report = || {
            py.check_signals()?;
            let now = latest.get().filter(|_| stopped.is_none());
            if let (Some(progress), Some(now)) = (&progress, now)
                && shown.replace(now) != Some(now)
            {
                let _call = watch.enter()?;
                progress.call1((now.done, now.total))?;
            }
            Ok(())
        };
        report().unwrap_or_else(|error| watch.raise(error));
        match received {
            Ok(outcome) => break outcome,
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err(
                    "an internal error; please report it",
                ));
            }
            Err(RecvTimeoutError::Timeout) if watch.monitor.is_cancelled() => {
                if stopped.get_or_insert_with(Instant::now).elapsed() > PATIENCE {
                    break Err(StudyError::Cancelled);
                }
            }
            Err(RecvTimeoutError::Timeout) => {}
        }
    };
    watch.settle(outcome).map(Results)
}

/// The furthest progress that any thread has reported.
#[derive(Clone, Default)]
struct Latest(Arc<Mutex<Option<Progress>>>);

impl Latest {
    fn note(&self, progress: Progress) {
        let mut latest = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if latest.is_none_or(|latest| latest.done < progress.done) {
            *latest = Some(progress);
        }
    }

    fn get(&self) -> Option<Progress> {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
