//! Keeps other threads out of Python's code once the interpreter exits. It ends such a thread by
//! unwinding its stack, which aborts the process if Rust's frames are on it.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst, fence};
use std::thread::{self, ThreadId};

use pyo3::exceptions::PySystemExit;
use pyo3::prelude::*;

/// The thread that exits. Its later exit handlers may still use the package, since it waits for them.
static EXITING: OnceLock<ThreadId> = OnceLock::new();
static CALLS: AtomicUsize = AtomicUsize::new(0);

/// A call of Python's code that is under way.
pub(crate) struct Call(());

impl Call {
    /// For work that the thread `caller` asked for.
    pub fn start(caller: ThreadId) -> PyResult<Self> {
        CALLS.fetch_add(1, SeqCst);
        let call = Self(());
        fence(SeqCst);
        match EXITING.get() {
            Some(&exiting) if exiting != caller => Err(PySystemExit::new_err(())),
            _ => Ok(call),
        }
    }
}

impl Drop for Call {
    fn drop(&mut self) {
        _ = CALLS.fetch_update(SeqCst, SeqCst, |calls| calls.checked_sub(1));
    }
}

/// Refuses new calls for other threads, and tells how many are still under way.
#[pyfunction]
pub(crate) fn close() -> usize {
    EXITING.get_or_init(|| thread::current().id());
    fence(SeqCst);
    CALLS.load(SeqCst)
}

/// A forked process has none of its parent's other threads.
#[pyfunction]
pub(crate) fn forget_calls() {
    CALLS.store(0, SeqCst);
}
