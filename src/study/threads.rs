//! The threads of a study.
//!
//! Rayon's global pool panics where the system refuses new threads, so all parallel work runs in a
//! pool from here.

use std::num::NonZeroUsize;
use std::thread::available_parallelism;

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::error::StudyError;

/// More threads than this only cost memory, on any machine with fewer cores.
const MOST_THREADS: usize = 64;

/// Threads to work on.
#[derive(Debug)]
pub(crate) struct Pool(Option<ThreadPool>);

impl Pool {
    /// Does the work, whose parallel parts run on these threads.
    pub(crate) fn install<T: Send>(&self, work: impl FnOnce() -> T + Send) -> T {
        match &self.0 {
            Some(pool) => pool.install(work),
            None => work(),
        }
    }
}

/// So many threads, or by default one for each core; or the calling thread alone if no others start.
pub(crate) fn pool(threads: Option<usize>) -> Result<Pool, StudyError> {
    if threads.is_none() && rayon::current_thread_index().is_some() {
        // The caller has chosen a pool of its own.
        return Ok(Pool(None));
    }
    let cores = available_parallelism().map_or(1, NonZeroUsize::get);
    // Zero lets rayon choose, and so heed RAYON_NUM_THREADS.
    let threads = threads.map_or(0, |threads| threads.min(cores.max(MOST_THREADS)));
    let builder = |threads| ThreadPoolBuilder::new().num_threads(threads);
    let pool = (builder(threads).build()).or_else(|_| builder(1).use_current_thread().build());
    match pool {
        Ok(pool) => Ok(Pool(Some(pool))),
        Err(_) if rayon::current_thread_index().is_some() => Ok(Pool(None)),
        Err(error) => Err(StudyError::Output(format!(
            "cannot start a thread: {error}"
        ))),
    }
}

/// Does some work, such as a [`sweep`](super::sweep()) or a [`fit`](super::fit()), on so many threads of its own, or by
/// default on one for each core. Unlike rayon's global threads, these are there after a `fork` too.
///
/// # Errors
/// That of the work, or if no thread can be used.
pub fn with_jobs<T: Send>(
    jobs: Option<usize>,
    work: impl FnOnce() -> Result<T, StudyError> + Send,
) -> Result<T, StudyError> {
    pool(jobs)?.install(work)
}
