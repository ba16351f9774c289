//! A case with its results.

use std::path::PathBuf;

use crate::analysis::{Analysis, Convergence};
use crate::case::Case;
use crate::model::{Cracking, Point, Response, Tie};
use crate::output::chart::Chart;
use crate::output::text::title;
use crate::output::units::Gauge;

#[derive(Debug)]
pub(crate) struct Run {
    /// The case file, as the user named it.
    pub source: PathBuf,
    pub case: Case,
    pub analysis: Analysis,
    /// The results on a series of meshes.
    pub convergence: Option<Convergence>,
}

/// The run of a tie.
#[derive(Clone, Copy)]
pub(super) struct Cracked<'a> {
    pub run: &'a Run,
    pub tie: &'a Tie,
    pub cracking: &'a Cracking,
}

impl Cracked<'_> {
    pub fn strain(self, point: &Point) -> f64 {
        point.displacement / self.tie.length
    }

    pub fn end(self) -> Point {
        self.run
            .response()
            .points
            .last()
            .copied()
            .unwrap_or_default()
    }
}

impl Run {
    pub(super) fn tie(&self) -> Option<Cracked<'_>> {
        Some(Cracked {
            run: self,
            tie: self.case.tie.as_ref()?,
            cracking: self.analysis.cracking.as_ref()?,
        })
    }

    pub(super) fn response(&self) -> &Response {
        &self.analysis.response
    }

    /// Whether there is more than one state to draw.
    pub(super) fn has_path(&self) -> bool {
        self.response().points.len() > 1
    }

    pub(super) fn title(&self) -> String {
        title(&self.case, &self.source)
    }

    /// Shows the path's loads in one unit.
    pub(super) fn loads(&self) -> Gauge {
        self.gauge("N", |point| point.load).coarse()
    }

    /// Shows one quantity of the path's states in one unit.
    pub(super) fn gauge(&self, base: &'static str, value: fn(&Point) -> f64) -> Gauge {
        Gauge::new(base, self.response().points.iter().map(value))
    }
}

/// A plot's file, and how it is drawn.
pub(super) type Plot = (&'static str, fn(&Run) -> Chart);
