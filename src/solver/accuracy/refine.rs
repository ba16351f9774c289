//! Traces the path again, on a finer mesh or with shorter steps, until its error estimate is met.

use super::comparison::{Coarser, remembering};
use super::estimate::Errors;
use super::first_mesh::first_mesh;
use crate::invalid::Invalid;
use crate::model::{EventKind, Problem, Response, Statistics};
use crate::solver::controls::{
    ENERGY_GAP, LEAST_REFINEMENT, LEAST_STRIDE, MAX_CELLS, MOST_MEMORY_REFINEMENT, MOST_PASSES,
    MOST_WORK, MOST_WORK_PER_CELL, NEGLIGIBLY_FORGOTTEN, OVERRUN, PILOT_TOLERANCE, RAGGED_STEPS,
    REFINEMENT_MARGIN, RESCALE, UNSEEN_PEAK,
};
use crate::solver::discretisation::mesh::{Mesh, Mesher};
use crate::solver::discretisation::scales::{Scales, larger};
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

/// Why a pass will not do, whatever its memory.
struct Faults {
    /// How much finer the mesh should be; 1 if it will do.
    mesh: f64,
    /// The gap in the energy over what it may be, if it is too large.
    imbalance: Option<f64>,
    /// See [`rescaled`].
    scales: Option<Scales>,
    may_hide_a_peak: bool,
}

impl Faults {
    fn any(&self) -> bool {
        self.mesh > 1.0 || self.imbalance.is_some() || self.scales.is_some() || self.may_hide_a_peak
    }
}

impl<'a> Passes<'a> {
    fn new(problem: &'a Problem, loading: &'a Loading<'a>) -> Result<Self, Invalid> {
        let (line, settings) = (loading.line, loading.settings);
        let mesher = Mesher::new(line, settings.tolerance);
        let scales = Scales::expected(line, &mesher.laws);
        let mesh = match settings.cells {
            Some(cells) => mesher.uniform(cells),
            None => first_mesh(&mesher, &scales)?,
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
        let (mut finished, mut coarser): (_, Vec<Coarser>) = (None, Vec::new());
        loop {
            let (run, mut response, work) = self.trace(None);
            if let Some(finished) = finished.take_if(|_| run.is_caught()) {
                // A whole path with its own estimate is worth more than part of a finer one.
                return finished;
            }
            let mut errors =
                Errors::of(&response, &run.log, &self.mesher, &self.mesh, &self.scales);
            let faults = self.faults(&run, &response, &errors);
            errors.compare(&response, &run.log, &coarser);
            let is_last =
                !faults.any() || self.refinement(&faults, &errors, &run.log, work).is_none();
            if errors.remembers && is_last && !run.is_caught() {
                self.complete(&mut coarser);
                errors.compare(&response, &run.log, &coarser);
            }
            (response.error_estimate, response.curve_error_estimate) = errors.totals();
            let is_done = run.is_caught() || (!faults.any() && errors.memory_refinement() <= 1.0);
            let Some(factor) = self
                .refinement(&faults, &errors, &run.log, work)
                .filter(|_| !is_done)
            else {
                return response;
            };
            self.prepare(factor, &faults, &errors, &run.log, &response);
            self.allow(work * factor * factor);
            coarser.push(Coarser {
                response: response.clone(),
                factor: 1.0,
            });
            coarser.iter_mut().for_each(|pass| pass.factor *= factor);
            coarser.sort_by(|a, b| a.factor.total_cmp(&b.factor));
            coarser.truncate(2);
            coarser.pop_if(|pass| pass.factor > factor.max(MOST_MEMORY_REFINEMENT));
            finished = Some(response);
        }
    }

    /// Traces as many more passes as it takes to have two `coarser` ones.
    fn complete(&mut self, coarser: &mut Vec<Coarser>) {
        for _ in coarser.len()..2 {
            let factor = match coarser.last().map_or(1.0, |pass| pass.factor) {
                // A pass that is still coarser would tell little.
                3.0.. => 2.0,
                factor => LEAST_REFINEMENT * factor,
            };
            let (run, response, _) = self.trace(Some(factor));
            coarser.extend((!run.is_caught()).then_some(Coarser { response, factor }));
        }
    }

    fn is_mesh_fixed(&self) -> bool {
        self.loading.settings.cells.is_some() || self.mesh.line_cells() >= MAX_CELLS
    }

    /// The next pass, or one that is `coarser` by a factor, with the work that it took.
    fn trace(&mut self, coarser: Option<f64>) -> (Run, Response, f64) {
        let mut plan = self.plan;
        if let Some(factor) = coarser {
            (plan.stride, plan.forgotten) = (
                (plan.stride * factor).min(2.25),
                plan.forgotten * factor.powi(3),
            );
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

    fn faults(&self, run: &Run, response: &Response, errors: &Errors) -> Faults {
        let (log, excess, imbalance) = (&run.log, errors.excess(), run.energy_error / ENERGY_GAP);
        // The law's roughness may leave room for a higher peak between two points.
        let is_unsure = |peak: usize| {
            // Where the load rises again for ever, only the first peak counts.
            let until = if self.loading.line.pulls_out {
                usize::MAX
            } else {
                peak + 3
            };
            let load = response.points[peak].load.abs();
            log.entries[until.min(log.point())].hidden_load
                > load * (1.0 + UNSEEN_PEAK * self.plan.tolerance)
        };
        Faults {
            mesh: match excess > 1.0 && !self.is_mesh_fixed() {
                true => (REFINEMENT_MARGIN * excess.sqrt()).min(16.0),
                false => 1.0,
            },
            imbalance: (imbalance > 1.0 && self.plan.stride > LEAST_STRIDE).then_some(imbalance),
            scales: rescaled(&self.scales, log),
            may_hide_a_peak: self.plan.known_peak.is_none()
                && response.index_of(EventKind::Peak).is_some_and(is_unsure),
        }
    }

    /// How much finer the next pass is to be than one that took this `work`; `None` if it cannot be afforded.
    fn refinement(&self, faults: &Faults, errors: &Errors, log: &Log, work: f64) -> Option<f64> {
        // The mesh and the steps share the blame for a gap in the energy, so both are refined.
        let for_energy = faults.imbalance.map_or(1.0, |imbalance| {
            (REFINEMENT_MARGIN * imbalance.sqrt()).min(2.0)
        });
        let mut factor = faults.mesh.max(for_energy);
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

/// The largest sizes that a path has reached by a point; see [`Scales::growing`].
fn sizes(log: &Log, point: usize) -> [f64; 4] {
    (log.samples().take(point + 1)).fold([0.0; 4], |most, sample| larger(most, sample.sizes()))
}

/// Smaller scales, if the path was traced against ones that are much too large for it.
fn rescaled(scales: &Scales, log: &Log) -> Option<Scales> {
    // Scales grow with the path, so they start from those of a programme's first leg.
    let (whole, assumed) = (sizes(log, log.point()), scales.growing());
    let target = log
        .events
        .iter()
        .find(|event| event.kind == EventKind::Target);
    let reached = target.map_or(whole, |event| {
        larger(sizes(log, event.point), whole.map(|size| 0.01 * size))
    });
    let fitting = [0, 1, 2, 3].map(|k| {
        if reached[k] > 1e-9 * assumed[k] {
            assumed[k].min(reached[k])
        } else {
            assumed[k]
        }
    });
    (log.point() > 0 && (0..4).any(|k| fitting[k] < RESCALE * assumed[k]))
        .then(|| scales.with_growing(fitting))
}
