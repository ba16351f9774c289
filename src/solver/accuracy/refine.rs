//! Traces the path again, on a finer mesh or with shorter steps, until its error estimate is met.

use super::comparison::{Coarser, remembering};
use super::estimate::Errors;
use super::faults::Faults;
use super::first_mesh::first_mesh;
use crate::invalid::Invalid;
use crate::model::{Problem, Response, Statistics};
use crate::solver::controls::{
    LEAST_REFINEMENT, MAX_CELLS, MOST_MEMORY_REFINEMENT, MOST_PASSES, MOST_WORK,
    MOST_WORK_PER_CELL, NEGLIGIBLY_FORGOTTEN, OVERRUN, PILOT_TOLERANCE, RAGGED_STEPS,
    REFINEMENT_MARGIN,
};
use crate::solver::discretisation::mesh::{Mesh, Mesher};
use crate::solver::discretisation::scales::Scales;
use crate::solver::path::leg::Loading;
use crate::solver::path::plan::Plan;
use crate::solver::path::programme::trace;
use crate::solver::results::log::{Entry, Log, Run};
use crate::solver::results::response::respond;

/// The response of the finest pass.
pub(in crate::solver) fn refine(problem: &Problem, loading: &Loading) -> Result<Response, Invalid> {
    let mut passes = Passes::new(problem, loading)?;
    let mut response = passes.finest();
    response.statistics = passes.statistics;
    if passes.mesher.is_too_noisy {
        response.warnings.push("the law's noise has too many turns to follow, so the path is that of the law with its finest noise averaged out; smooth the readings, or fit a law to them".into());
    }
    Ok(response)
}

/// What the next pass is to be.
struct Passes<'a> {
    problem: &'a Problem,
    loading: &'a Loading<'a>,
    mesher: Mesher<'a>,
    mesh: Mesh,
    scales: Scales,
    plan: Plan,
    /// Of all passes so far.
    statistics: Statistics,
    /// The cells times the iterations that a line with memory may still take.
    budget: f64,
}

impl<'a> Passes<'a> {
    fn new(problem: &'a Problem, loading: &'a Loading<'a>) -> Result<Self, Invalid> {
        let (line, settings) = (loading.line, loading.settings);
        let mesher = Mesher::new(line, settings.tolerance);
        let scales = Scales::expected(line, &mesher.laws);
        let mesh = match settings.cells {
            Some(cells) => mesher.uniform(cells),
            None => match first_mesh(&mesher, &scales)? {
                mesh if mesh.line_cells() >= settings.least_cells => mesh,
                _ => mesher.uniform(settings.least_cells),
            },
        };
        let budget =
            MOST_WORK[usize::from(loading.is_driven)].max(MOST_WORK_PER_CELL * mesh.cells() as f64);
        Ok(Self {
            problem,
            loading,
            mesh,
            mesher,
            scales,
            plan: Plan::first(settings),
            statistics: Statistics::default(),
            budget: budget * (PILOT_TOLERANCE / settings.tolerance).max(1.0),
        })
    }

    fn finest(&mut self) -> Response {
        let (mut finished, mut coarser) = (None, Coarser::default());
        loop {
            let (run, mut response, work) = self.trace(None);
            if let Some(finished) = finished.take_if(|_| run.is_caught()) {
                // A whole path with its own estimate is worth more than part of a finer one.
                return finished;
            }
            let (log, pulls_out) = (&run.log, self.loading.line.pulls_out);
            let mut errors = Errors::of(&response, log, &self.mesher, &self.mesh, &self.scales);
            let mut faults = Faults::of(
                &run,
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
            if errors.remembers && may_be_last && !run.is_caught() {
                coarser.complete(|factor| {
                    let (run, response, _) = self.trace(Some(factor));
                    (!run.is_caught()).then_some(response)
                });
            }
            errors.compare(&response, log, &coarser);
            (response.error_estimate, response.curve_error_estimate) = errors.totals();
            let is_done = run.is_caught() || (!faults.any() && errors.memory_refinement() <= 1.0);
            let factor = self.refinement(&faults, &errors, log, work);
            let Some(factor) = factor.filter(|_| !is_done) else {
                return response;
            };
            self.prepare(factor, &faults, &errors, log, &response);
            self.allow(work * factor * factor);
            coarser.add(&response, factor);
            finished = Some(response);
        }
    }

    fn is_mesh_fixed(&self) -> bool {
        self.loading.settings.cells.is_some() || self.mesh.line_cells() >= MAX_CELLS
    }

    /// The next pass, or one that is `coarser` by a factor, with the work that it took.
    fn trace(&mut self, coarser: Option<f64>) -> (Run, Response, f64) {
        let mut plan = self.plan;
        if let Some(factor) = coarser {
            plan.stride = (plan.stride * factor).min(LEAST_REFINEMENT.powi(2));
            plan.forgotten *= factor.powi(3);
            plan.profiles = false;
        }
        let mesh = (coarser.filter(|_| !self.is_mesh_fixed()))
            .map(|factor| self.mesher.refined(&self.mesh, factor.recip()));
        let (mesh, before) = (
            mesh.as_ref().unwrap_or(&self.mesh),
            self.statistics.iterations,
        );
        let mut run = trace(self.loading, mesh, self.scales, plan, self.statistics);
        let mut response = respond(self.problem, self.loading.line, &mut run);
        let work = ((run.statistics.iterations - before) * mesh.cells()) as f64;
        (self.statistics, response.cells) = (run.statistics, mesh.line_cells());
        self.budget -= work;
        (run, response, work)
    }

    /// How much finer the next pass is to be than one that took this `work`; `None` if it cannot be afforded.
    fn refinement(&self, faults: &Faults, errors: &Errors, log: &Log, work: f64) -> Option<f64> {
        let mut factor = faults.refinement();
        if errors.remembers {
            let needed = REFINEMENT_MARGIN * errors.memory_refinement();
            factor = factor.max(needed.clamp(LEAST_REFINEMENT, MOST_MEMORY_REFINEMENT));
        }
        if !self.loading.line.is_conservative() {
            // The steps grow in number with the cells, and as fast where there is one for every cell.
            let growth = if log.point() > RAGGED_STEPS {
                2.0
            } else {
                1.33
            };
            let affordable = (self.budget.max(0.0) / work).powf(1.0 / growth);
            if affordable < factor.min(LEAST_REFINEMENT) {
                return None;
            }
            factor = factor.min(affordable.max(LEAST_REFINEMENT));
        }
        (self.statistics.passes < MOST_PASSES).then_some(factor)
    }

    /// Makes the next pass finer by a factor, and free of the faults of the last.
    fn prepare(
        &mut self,
        factor: f64,
        faults: &Faults,
        errors: &Errors,
        log: &Log,
        response: &Response,
    ) {
        if faults.may_hide_a_peak || self.plan.known_peak.is_some() {
            let error = f64::from(faults.mesh > 1.0) * errors.events.min(0.5);
            self.plan.known_peak = response.peak().map(|peak| peak.load.abs() * (1.0 - error));
        }
        if let Some(imbalance) = faults.imbalance {
            self.plan.stride /= imbalance.sqrt().clamp(2.0, 4.0);
        }
        if let Some(last) = remembering(response, log).last() {
            self.forget_less(&log.entries[last.point], factor);
        }
        self.scales = faults.scales.unwrap_or(self.scales);
        if !self.is_mesh_fixed() {
            self.mesh = self.mesher.refined(&self.mesh, factor);
        }
    }

    /// Limits the next pass of a line with memory, which is `expected` to take this much work.
    fn allow(&mut self, expected: f64) {
        if !self.loading.line.is_conservative() {
            let most = OVERRUN * self.budget.max(expected) / self.mesh.cells() as f64;
            self.plan.most_iterations = self.statistics.iterations + most as usize;
        }
    }

    /// Shortens the steps in which memory misses something, up to the `last` state that is answered for.
    fn forget_less(&mut self, last: &Entry, factor: f64) {
        let ([sum, squares], plan) = (last.forgotten, &mut self.plan);
        let shrink = factor.min((sum / (NEGLIGIBLY_FORGOTTEN * plan.tolerance)).sqrt());
        if shrink > 1.0 {
            // What one step misses goes with the cube of its length.
            plan.forgotten = (squares / sum).min(plan.forgotten) / shrink.powi(3);
        }
        if self.loading.history.is_none() {
            plan.memory_until = 1.02 * last.sample.energies.spent();
        }
    }
}
