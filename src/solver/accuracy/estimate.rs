//! The errors of a whole path: those of the mesh, from the defects of its states and what the cap has
//! removed, and those of memory, from coarser passes.

use super::coarser::{Coarser, Error, answered, remembering};
use crate::law::Unloading;
use crate::model::maxima::TWIN_PEAK;
use crate::model::{Event, EventKind, Response};
use crate::solver::controls::{
    CURVE_ALLOWANCE, FLOOR_ERROR, FRICTION_ORDER, LEAST_ALLOWED, PLATEAU_RISE, SAFETY,
    SMALL_ERRORS, UNTOLD_ERROR,
};
use crate::solver::discretisation::capped_law::CappedLaw;
use crate::solver::discretisation::imperfection::Imperfection;
use crate::solver::discretisation::mesh::{Mesh, Mesher};
use crate::solver::discretisation::scales::Scales;
use crate::solver::results::log::Log;
use crate::solver::results::sample::Sample;

/// Estimated relative errors of a path.
#[derive(Debug, Clone, Copy)]
pub(super) struct Errors {
    /// That of the mesh, from the defects of the states.
    pub mesh: Error,
    /// Whether any event comes after something has unloaded.
    pub remembers: bool,
    /// That of mesh and steps in such events; `None` until a coarser pass tells it.
    memory: Option<Error>,
    /// That of the changes which the solver makes to the law, the bar and the drive.
    known: f64,
    tolerance: f64,
    /// Of convergence under memory.
    order: f64,
}

impl Errors {
    pub fn of(
        response: &Response,
        log: &Log,
        mesher: &Mesher,
        mesh: &Mesh,
        scales: &Scales,
    ) -> Self {
        let (line, tolerance) = (mesher.line, mesher.tolerance);
        Self {
            mesh: of_mesh(response, log, mesh, scales, line.movement),
            remembers: remembering(response, log).next().is_some(),
            memory: None,
            order: if line.unloading == Unloading::Friction {
                FRICTION_ORDER
            } else {
                2.0
            },
            tolerance,
            known: mesher.sampling_error
                + f64::from(line.has_yield_plateau()) * PLATEAU_RISE * tolerance
                + f64::from(mesh.laws.iter().any(|law| law.changes.raised_valley))
                    * FLOOR_ERROR
                    * tolerance
                + Imperfection::of(line, tolerance).error(),
        }
    }

    /// Finds the error of memory from the `coarser` passes.
    pub fn compare(&mut self, response: &Response, log: &Log, coarser: &Coarser) {
        self.memory = match self.remembers {
            true => coarser.error(response, log, self.order),
            false => Some(Error::default()),
        };
    }

    /// The part that no refinement lowers.
    fn rest(&self) -> f64 {
        self.known + SMALL_ERRORS * self.tolerance
    }

    /// What the mesh and the steps may add to that.
    fn allowed(&self) -> f64 {
        (self.tolerance - self.rest()).max(LEAST_ALLOWED * self.tolerance)
    }

    /// The mesh's error over what it may be.
    pub fn excess(&self) -> f64 {
        (self.mesh.events / self.allowed())
            .max(self.mesh.curve / (CURVE_ALLOWANCE * self.tolerance))
    }

    /// How much finer a pass must be for the error of memory to be allowed; `None` until that is known.
    pub fn memory_refinement(&self) -> Option<f64> {
        Some((self.memory?.events / self.allowed()).powf(self.order.recip()))
    }

    pub fn total(&self) -> Error {
        let unknown = Error {
            events: UNTOLD_ERROR,
            curve: UNTOLD_ERROR,
        };
        let larger = self.mesh.max(self.memory.unwrap_or(unknown));
        Error {
            events: larger.events + self.rest(),
            curve: larger.curve + self.known,
        }
    }
}

/// A long joint's load goes with √G, so the cap lowers it by half the share of the law's area that it removes.
pub(super) fn cap_loss(mesh: &Mesh, scales: &Scales) -> f64 {
    let loss =
        |law: &CappedLaw| law.lost_area() / (2.0 * law.bond.stress.last().area.max(scales.energy));
    mesh.bonded()
        .filter(|(span, _)| span.size > 0.0)
        .map(|(_, law)| loss(law))
        .fold(0.0, f64::max)
}

/// How far a state lies from the exact curve of the load λ against the bond's displacement D, with each over
/// a given size: defect / √((Ḋ load)² + (λ̇ displacement)²). At a peak, over its own load, it is that load's error.
fn distance(sample: &Sample, load: f64, displacement: f64) -> f64 {
    let distance =
        sample.defect / (sample.conjugate.rate * load).hypot(sample.load.rate * displacement);
    if distance.is_finite() { distance } else { 0.0 }
}

/// `movement` is that of the substrate at the loaded end, which may all but cancel the slip there.
fn of_mesh(response: &Response, log: &Log, mesh: &Mesh, scales: &Scales, movement: f64) -> Error {
    let largest =
        |of: &dyn Fn(&Sample) -> f64| log.samples().fold(0.0, |most, at| of(at).abs().max(most));
    let (load, displacement) = (
        largest(&|at| at.load.value),
        largest(&|at| at.conjugate.value + movement),
    );
    let cap_loss = cap_loss(mesh, scales);
    if load == 0.0 {
        // The mismatch alone has ended the path, so there is no curve to be in error.
        return Error {
            events: SAFETY * cap_loss,
            curve: SAFETY * cap_loss,
        };
    }
    let curve = (log.samples()).fold(0.0, |most, at| distance(at, load, displacement).max(most));
    // Beside a load or displacement near zero, any error would look large.
    let local = |event: &Event| {
        let at = &log.entries[event.point].sample;
        distance(
            at,
            at.load.value.abs().max(0.5 * load),
            (at.conjugate.value + movement)
                .abs()
                .max(0.5 * displacement),
        )
    };
    let at_peak = (response.index_of(EventKind::Peak))
        .map_or(curve, |peak| at_peak(log, peak, mesh, cap_loss));
    let events = answered(response).map(local).fold(at_peak, f64::max);
    Error {
        // Rounding the corner at a peak costs up to half as much again as the cap's loss.
        events: SAFETY * events.max(1.5 * cap_loss),
        curve: SAFETY * curve,
    }
}

/// The relative error of the peak load.
fn at_peak(log: &Log, peak: usize, mesh: &Mesh, cap_loss: f64) -> f64 {
    let top = &log.entries[peak].sample;
    let load = top.load.value.abs();
    let across = |sample: &Sample| distance(sample, load, top.conjugate.value.abs());
    if cap_loss == 0.0 && mesh.laws.iter().all(|law| !law.changes.ramped_drop) {
        return across(top);
    }
    // A jump in the law may put the peak on a corner, whose error is that of the branches beside it.
    let beside = log.samples().take(peak + 4).skip(peak.saturating_sub(3));
    let beside = beside.filter(|at| at.load.value.abs() > (1.0 - TWIN_PEAK) * load);
    let smooth = beside.map(across).fold(0.0, f64::max);
    let corner = (log.entries.get(peak.wrapping_sub(1)..peak + 2)).map_or(0.0, |around| {
        let [a, b] = [&around[0].sample, &around[2].sample];
        // The sharper the corner, the more each branch's error moves it; but at a cusp the two are one.
        let turn = a.conjugate.rate * b.load.rate - b.conjugate.rate * a.load.rate;
        let moved = (a.defect * b.load.rate.abs() + b.defect * a.load.rate.abs()) / turn.abs();
        let [rising, falling] = [a, b].map(|sample| sample.defect / sample.conjugate.rate.abs());
        (moved / load).min((rising.max(falling) / load).max(3.0 * smooth))
    });
    smooth.max(corner)
}
