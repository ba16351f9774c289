//! Keeps the laws and data that are dear to build, for the many cases of a sweep or a fit.

use std::collections::{HashMap, VecDeque};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::case::data::{Data, Input, Request};
use crate::case::functions::Functions;
use crate::case::node::Node;
use crate::case::section::Section;
use crate::case::{CaseError, Guess};
use crate::law::Law;

/// A law, with what there is to say about how it was read.
#[derive(Debug, Clone)]
pub(super) struct Described {
    pub(super) law: Law,
    pub(super) notes: Vec<String>,
    pub(super) warnings: Vec<String>,
    pub(super) guesses: Vec<Guess>,
}

impl From<Law> for Described {
    fn from(law: Law) -> Self {
        Self {
            law,
            notes: Vec::new(),
            warnings: Vec::new(),
            guesses: Vec::new(),
        }
    }
}

/// A file, what is read from it, whether it is cleaned, and the bits of its `final_slip`.
pub(super) type Reading = (PathBuf, Request, bool, Option<u64>);

type Table = Result<Arc<Data>, CaseError>;

#[derive(Debug, Default)]
pub(in crate::case) struct Cache {
    files: Mutex<HashMap<Reading, Result<Described, CaseError>>>,
    tables: Mutex<HashMap<(PathBuf, Request), Table>>,
    pub(super) references: super::reference::Files,
    /// The latest tables of the document, and their laws.
    recent: Mutex<VecDeque<(Node, Described)>>,
    /// Those that a program has lent to the document, with their own latest laws.
    pub(in crate::case) functions: Functions,
}

const RECENT: usize = 8;

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Cache {
    /// Reads each file once; other threads wait for it.
    pub(super) fn file(
        &self,
        reading: Reading,
        read: impl FnOnce(&Reading) -> Result<Described, CaseError>,
    ) -> Result<Described, CaseError> {
        locked(&self.files)
            .entry(reading)
            .or_insert_with_key(read)
            .clone()
    }

    /// Reads the columns of each file once.
    pub(super) fn data(&self, input: &Input, request: Request) -> Table {
        let read = |request: &Request| input.read(request).map(Arc::new);
        let Some(path) = input.path() else {
            return read(&request);
        };
        locked(&self.tables)
            .entry((path.to_owned(), request))
            .or_insert_with_key(|(_, request)| read(request))
            .clone()
    }

    /// Builds the section's law, unless that was just done and none of its keys has been set since.
    pub(super) fn unchanged(
        &self,
        section: &Section,
        build: impl FnOnce() -> Result<Described, CaseError>,
    ) -> Result<Described, CaseError> {
        // The kept clone shares the entries, so that any change copies them to another address.
        let same =
            |kept: &&(Node, Described)| std::ptr::eq(kept.0.entries(), section.node().entries());
        if let Some((_, described)) = locked(&self.recent).iter().find(same) {
            return Ok(described.clone());
        }
        let described = build()?;
        let mut recent = locked(&self.recent);
        recent.truncate(RECENT - 1);
        recent.push_front((section.node().clone(), described.clone()));
        Ok(described)
    }
}
