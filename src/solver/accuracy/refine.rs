//! Traces the path again, on a finer mesh or with shorter steps, until its error estimate is met.

use super::coarser::{Coarser, remembering};
use super::estimate::Errors;
use super::faults::Faults;
use super::first_mesh::first_mesh;
use crate::invalid::Invalid;
use crate::model::findings::Finding;
use crate::model::{Problem, Response, Statistics};
use crate::solver::controls::{
    LEAST_REFINEMENT, MAX_CELLS, MOST_MEMORY_REFINEMENT, MOST_PASSES, MOST_STRAIN_BASED_WORK,
    MOST_WORK, MOST_WORK_PER_CELL, NEGLIGIBLE_REVERSALS, OVERRUN, PAST_THE_ANSWERS,
    PILOT_TOLERANCE, RAGGED_STEPS, REFINEMENT_MARGIN, WORK_GROWTH,
};
use crate::solver::discretisation::mesh::{Mesh, Mesher};
use crate::solver::discretisation::scales::Scales;
use crate::solver::path::pass::trace;
use crate::solver::path::plan::Plan;
use crate::solver::path::programme::Programme;
use crate::solver::results::log::{Entry, Log, Pass};
use crate::solver::results::response::respond;

/// The response of the finest pass.
pub(in crate::solver) fn refine(
    problem: &Problem,
    programme: &Programme,
) -> Result<Response, Invalid> {
    let mut passes = Passes::new(problem, programme)?;
    let mut response = passes.finest();
    response.statistics = passes.statistics;
    if passes.mesher.is_too_noisy {
        response.warn(Finding::LawThinned);
    }
    Ok(response)
}

/// What the next pass is to be.
struct Passes<'a> {
    problem: &'a Problem,
    programme: &'a Programme<'a>,
    mesher: Mesher<'a>,
    mesh: Mesh,
    scales: Scales,
    plan: Plan,
    /// Of all passes so far.
    statistics: Statistics,
    /// The work, in cells times iterations, that a line with memory may still take.
    budget: f64,
}

impl<'a> Passes<'a> {
    fn new(problem: &'a Problem, programme: &'a Programme<'a>) -> Result<Self, Invalid> {
        let (line, settings) = (programme.line, programme.settings);
        let mesher = Mesher::new(line, settings.tolerance);
        let scales = Scales::expected(line, &mesher.laws);
        let mesh = match settings.cells {
            Some(cells) => mesher.uniform(cells),
            None => match first_mesh(&mesher, &scales)? {
                mesh if mesh.line_cells() >= settings.least_cells => mesh,
                _ => mesher.uniform(settings.least_cells),
            },
        };
        let most = if programme.is_strain_based {
            MOST_STRAIN_BASED_WORK
        } else {
            MOST_WORK
        };
        let budget = most.max(MOST_WORK_PER_CELL * mesh.cells() as f64);
        Ok(Self {
            problem,
            programme,
            mesh,
            mesher,
            scales,
            plan: Plan::first(settings),
            statistics: Statistics::default(),
            budget: budget * (PILOT_TOLERANCE / settings.tolerance).max(1.0),
        })
    }

    /// Traces pass after pass, until one has no faults and meets the tolerance, or no finer one can be afforded.
    fn finest(&mut self) -> Response {
        let (mut finished, mut coarser) = (None, Coarser::default());
        loop {
            let (pass, mut response, work) = self.trace(None);
            if let Some(finished) = finished.take_if(|_| pass.has_stalled()) {
                // A whole path with its own estimate is worth more than part of a finer one.
                return finished;
            }
            let (log, pulls_out) = (&pass.log, self.programme.line.pulls_out);
            let mut errors = Errors::of(&response, log, &self.mesher, &self.mesh, &self.scales);
            let mut faults = Faults::of(
                &pass,
                &response,
                &errors,
                &self.plan,
                &self.scales,
                pulls_out,
            );
            if self.is_mesh_fixed() {
                faults.mesh = 1.0;
            }
            // Only a pass that may be the last is worth the coarser ones that tell its error.
            let may_be_last =
                !faults.any() || self.refinement(&faults, &errors, log, work).is_none();
            if errors.remembers && may_be_last && !pass.has_stalled() {
                coarser.complete(|factor| {
                    let (pass, response, _) = self.trace(Some(factor));
                    (!pass.has_stalled()).then_some(response)
                });
            }
            errors.compare(&response, log, &coarser);
            let total = errors.total();
            (response.error_estimate, response.curve_error_estimate) = (total.events, total.curve);
            let is_met = !faults.any() && errors.memory_refinement().is_some_and(|it| it <= 1.0);
            let factor = self.refinement(&faults, &errors, log, work);
            let Some(factor) = factor.filter(|_| !is_met && !pass.has_stalled()) else {
                return response;
            };
            self.refine_by(factor, &faults, &errors, log, &response);
            self.limit_work(work * factor * factor);
            coarser.add(&response, factor);
            finished = Some(response);
        }
    }

    fn is_mesh_fixed(&self) -> bool {
        self.programme.settings.cells.is_some() || self.mesh.line_cells() >= MAX_CELLS
    }

    /// The next pass, or one that is `coarser` by a factor, with the work that it took.
    fn trace(&mut self, coarser: Option<f64>) -> (Pass, Response, f64) {
        let mut plan = self.plan;
        if let Some(factor) = coarser {
            plan.step_factor = (plan.step_factor * factor).min(LEAST_REFINEMENT.powi(2));
            plan.missed_reversal *= factor.powi(3);
            plan.profiles = false;
        }
        let mesh = (coarser.filter(|_| !self.is_mesh_fixed()))
            .map(|factor| self.mesher.refined(&self.mesh, factor.recip()));
        let mesh = mesh.as_ref().unwrap_or(&self.mesh);
        let mut pass = trace(self.programme, mesh, self.scales, plan, self.statistics);
        let mut response = respond(self.problem, self.programme.line, &mut pass);
        let work =
            ((pass.statistics.iterations - self.statistics.iterations) * mesh.cells()) as f64;
        (self.statistics, response.cells) = (pass.statistics, mesh.line_cells());
        self.budget -= work;
        (pass, response, work)
    }

    /// How much finer the next pass is to be than one that took this `work`; `None` if it cannot be afforded.
    fn refinement(&self, faults: &Faults, errors: &Errors, log: &Log, work: f64) -> Option<f64> {
        let mut factor = faults.refinement();
        if errors.remembers {
            let needed = REFINEMENT_MARGIN * errors.memory_refinement().unwrap_or(1.0);
            factor = factor.max(needed.clamp(LEAST_REFINEMENT, MOST_MEMORY_REFINEMENT));
        }
        if !self.programme.line.is_conservative() {
            let growth = if log.point() > RAGGED_STEPS {
                2.0
            } else {
                WORK_GROWTH
            };
            let affordable = (self.budget.max(0.0) / work).powf(1.0 / growth);
            if affordable < factor.min(LEAST_REFINEMENT) {
                return None;
            }
            factor = factor.min(affordable.max(LEAST_REFINEMENT));
        }
        (self.statistics.passes < MOST_PASSES).then_some(factor)
    }

    /// Makes the next pass finer by a factor, and free of the faults of the last. This is where the mesh
    /// is refined; a run whose check fails starts again from [`Settings::finer_than`](crate::solver::Settings).
    fn refine_by(
        &mut self,
        factor: f64,
        faults: &Faults,
        errors: &Errors,
        log: &Log,
        response: &Response,
    ) {
        if faults.may_hide_a_peak || self.plan.known_peak.is_some() {
            let error = f64::from(faults.mesh > 1.0) * errors.mesh.events.min(0.5);
            self.plan.known_peak = response.peak().map(|peak| peak.load.abs() * (1.0 - error));
        }
        if let Some(imbalance) = faults.imbalance {
            self.plan.step_factor /= imbalance.sqrt().clamp(2.0, 4.0);
        }
        if let Some(last) = remembering(response, log).last() {
            self.tighten_reversals(&log.entries[last.point], factor);
        }
        self.scales = faults.scales.unwrap_or(self.scales);
        if !self.is_mesh_fixed() {
            self.mesh = self.mesher.refined(&self.mesh, factor);
        }
    }

    /// Limits the next pass of a line with memory, which is `expected` to take this much work.
    fn limit_work(&mut self, expected: f64) {
        if !self.programme.line.is_conservative() {
            let most = OVERRUN * self.budget.max(expected) / self.mesh.cells() as f64;
            self.plan.most_iterations = self.statistics.iterations + most as usize;
        }
    }

    /// Tightens the limit on the reversal that a step may miss, up to the `last` state that is answered for.
    fn tighten_reversals(&mut self, last: &Entry, factor: f64) {
        let plan = &mut self.plan;
        let shrink = factor.min((last.missed / (NEGLIGIBLE_REVERSALS * plan.tolerance)).sqrt());
        if shrink > 1.0 {
            // What one step misses goes with the cube of its length.
            let typical = last.missed_squares / last.missed;
            plan.missed_reversal = typical.min(plan.missed_reversal) / shrink.powi(3);
        }
        if self.programme.history.is_none() {
            plan.memory_until = PAST_THE_ANSWERS * last.sample.energies.spent();
        }
    }
}
