//! The errors of a whole path: those of the mesh, from the defects of its states and what the cap has
//! removed, and those of memory, from coarser passes.

use super::comparison::{Coarser, answered, remembering};
use crate::law::Unloading;
use crate::model::maxima::TWIN_PEAK;
use crate::model::{Event, EventKind, Response};
use crate::solver::controls::{
    CURVE_ALLOWANCE, FLOOR_ERROR, FRICTION_ORDER, PLATEAU_RISE, SAFETY, SMALL_ERRORS, UNTOLD_ERROR,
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
    /// The mesh's, of the loads at the peak and the other events.
    pub events: f64,
    /// The mesh's, of any point, with load and displacement each over its largest value.
    curve: f64,
    /// Whether any event comes after something has unloaded.
    pub remembers: bool,
    /// Those of mesh and steps in such events; `None` until a coarser pass tells them.
    pub memory: Option<[f64; 2]>,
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
        let mut steps = line
            .plastic
            .iter()
            .flat_map(|curve| curve.points.windows(2));
        let has_plateau = steps.any(|pair| pair[0].0 == pair[1].0);
        let [events, curve] = of_mesh(response, log, mesh, scales);
        Self {
            events,
            curve,
            remembers: remembering(response, log).next().is_some(),
            memory: None,
            order: if line.unloading == Unloading::Friction {
                FRICTION_ORDER
            } else {
                2.0
            },
            tolerance,
            known: mesher.sampling_error
                + f64::from(has_plateau) * PLATEAU_RISE * tolerance
                + f64::from(mesh.laws.iter().any(|law| law.has_floor)) * FLOOR_ERROR * tolerance
                + Imperfection::of(line, tolerance).error(),
        }
    }

    /// Finds those of memory from the `coarser` passes.
    pub fn compare(&mut self, response: &Response, log: &Log, coarser: &Coarser) {
        self.memory = match self.remembers {
            true => coarser.errors(response, log, self.order),
            false => Some([0.0; 2]),
        };
    }

    /// The part that no refinement lowers.
    fn rest(&self) -> f64 {
        self.known + SMALL_ERRORS * self.tolerance
    }

    /// What the mesh and the steps may add to that.
    fn allowed(&self) -> f64 {
        (self.tolerance - self.rest()).max(0.3 * self.tolerance)
    }

    /// The mesh's error over what it may be.
    pub fn excess(&self) -> f64 {
        (self.events / self.allowed()).max(self.curve / (CURVE_ALLOWANCE * self.tolerance))
    }

    /// How much finer a pass must be for the error of memory to be allowed; just above 1 until that is known.
    pub fn memory_refinement(&self) -> f64 {
        (self.memory).map_or(1.01, |[events, _]| {
            (events / self.allowed()).powf(self.order.recip())
        })
    }

    /// The whole error of the events, and of the curve.
    pub fn totals(&self) -> (f64, f64) {
        let [events, curve] = self.memory.unwrap_or([UNTOLD_ERROR; 2]);
        (
            self.events.max(events) + self.rest(),
            self.curve.max(curve) + self.known,
        )
    }
}

/// The cap lowers the load by half the share of the area that it removes.
pub(super) fn cap_loss(mesh: &Mesh, scales: &Scales) -> f64 {
    let loss =
        |law: &CappedLaw| law.lost_area() / (2.0 * law.bond.stress.last().area.max(scales.energy));
    mesh.bonded()
        .filter(|(span, _)| span.size > 0.0)
        .map(|(_, law)| loss(law))
        .fold(0.0, f64::max)
}

/// How far a state lies from the exact curve of the load against the bond's displacement, with each over
/// the given size. At a peak, with the peak's own load, it is the relative error of that load.
fn distance(sample: &Sample, [load, size]: [f64; 2]) -> f64 {
    let distance = sample.defect / (sample.conjugate.rate * load).hypot(sample.load.rate * size);
    if distance.is_finite() { distance } else { 0.0 }
}

/// The errors that the mesh brings to the events and to the curve.
fn of_mesh(response: &Response, log: &Log, mesh: &Mesh, scales: &Scales) -> [f64; 2] {
    let sizes = |sample: &Sample| [sample.load, sample.conjugate].map(|at| at.value.abs());
    let largest = [0, 1].map(|k| log.samples().fold(0.0, |most, at| sizes(at)[k].max(most)));
    if largest[0] == 0.0 {
        // The mismatch alone has ended the path, so there is no curve to be in error.
        return [SAFETY * cap_loss(mesh, scales); 2];
    }
    let curve = (log.samples()).fold(0.0, |most, sample| distance(sample, largest).max(most));
    // Beside a load or displacement near zero, any error would look large.
    let local = |event: &Event| {
        let sample = &log.entries[event.point].sample;
        let [load, size] = sizes(sample);
        distance(
            sample,
            [load.max(0.5 * largest[0]), size.max(0.5 * largest[1])],
        )
    };
    let cap_loss = cap_loss(mesh, scales);
    let at_peak = (response.index_of(EventKind::Peak))
        .map_or(curve, |peak| at_peak(log, peak, mesh, cap_loss));
    let events = answered(response).map(local).fold(at_peak, f64::max);
    // Rounding the corner at a peak costs up to half as much again as the cap's loss.
    [SAFETY * events.max(1.5 * cap_loss), SAFETY * curve]
}

/// The relative error of the peak load.
fn at_peak(log: &Log, peak: usize, mesh: &Mesh, cap_loss: f64) -> f64 {
    let top = &log.entries[peak].sample;
    let sizes = [top.load.value.abs(), top.conjugate.value.abs()];
    let across = |sample: &Sample| distance(sample, sizes);
    if cap_loss == 0.0 && mesh.laws.iter().all(|law| !law.has_drop) {
        return across(top);
    }
    // A jump in the law may put the peak on a corner, whose error is that of the branches beside it.
    let beside = log.samples().take(peak + 4).skip(peak.saturating_sub(3));
    let beside = beside.filter(|at| at.load.value.abs() > (1.0 - TWIN_PEAK) * sizes[0]);
    let smooth = beside.map(across).fold(0.0, f64::max);
    let corner = (log.entries.get(peak.wrapping_sub(1)..peak + 2)).map_or(0.0, |around| {
        let [a, b] = [&around[0].sample, &around[2].sample];
        // The sharper the corner, the more each branch's error moves it; but at a cusp the two are one.
        let turn = a.conjugate.rate * b.load.rate - b.conjugate.rate * a.load.rate;
        let moved = (a.defect * b.load.rate.abs() + b.defect * a.load.rate.abs()) / turn.abs();
        let [rising, falling] = [a, b].map(|sample| sample.defect / sample.conjugate.rate.abs());
        (moved / sizes[0]).min((rising.max(falling) / sizes[0]).max(3.0 * smooth))
    });
    smooth.max(corner)
}
