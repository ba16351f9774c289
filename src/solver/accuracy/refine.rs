//! Traces the path again, on a finer mesh or with shorter steps, until its error estimate is met.

use std::f64::consts::SQRT_2;

use super::coarser::{Coarser, remembering};
use super::estimate::Errors;
use super::faults::Faults;
use super::passes::{Passes, Ratio, Traced};
use crate::invalid::Invalid;
use crate::model::findings::Finding;
use crate::model::{Ending, Problem, Response};
use crate::solver::controls::{
    EVEN_REFINEMENT, LEAST_REFINEMENT, MOST_MEMORY_REFINEMENT, MOST_REFINEMENTS,
    NEGLIGIBLE_REVERSALS, OVERRUN, PAST_THE_ANSWERS, RAGGED_STEPS, REFINEMENT_MARGIN, WORK_GROWTH,
};
use crate::solver::path::programme::Programme;
use crate::solver::results::log::Entry;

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

impl Passes<'_> {
    /// Traces pass after pass, until one has no faults and meets the tolerance, or no finer one can be afforded.
    fn finest(&mut self) -> Response {
        let (mut finished, mut coarser) = (None, Coarser::default());
        loop {
            let mut traced = self.trace(None);
            if let Some(finished) = finished.take_if(|_| traced.pass.has_stalled()) {
                // A whole path with its own estimate is worth more than part of a finer one.
                return finished;
            }
            let Traced { pass, response, .. } = &traced;
            let (log, pulls_out) = (&pass.log, self.programme.line.pulls_out);
            let mut errors = Errors::of(response, log, &self.mesher, &self.mesh, &self.scales);
            let mut faults =
                Faults::of(pass, response, &errors, &self.plan, &self.scales, pulls_out);
            if self.is_mesh_fixed() {
                faults.mesh = 1.0;
            }
            // Only a pass that may be the last is worth the coarser ones that tell its error.
            let may_be_last = !faults.any() || self.refinement(&faults, &errors, &traced).is_none();
            if errors.remembers && may_be_last && !pass.has_stalled() {
                coarser.complete(|factor| self.coarser_than(&traced, Ratio::even(factor)));
            }
            errors.compare(response, log, &coarser);
            let total = errors.total();
            traced.response.error_estimate = total.events;
            traced.response.curve_error_estimate = total.curve;
            let is_met = !faults.any() && errors.memory_refinement().is_some_and(|it| it <= 1.0);
            let factor = self.refinement(&faults, &errors, &traced);
            let Some(factor) = factor.filter(|_| !is_met && !traced.pass.has_stalled()) else {
                return traced.response;
            };
            let ratio = self.apportion(factor, &faults, &errors, &traced);
            let grading = self.grading(ratio, &faults, &errors, &traced);
            match grading.is_none() && ratio == Ratio::even(factor) {
                true => coarser.add(&traced.response, factor),
                false => coarser = Coarser::afresh(&traced.response, factor),
            }
            self.refine_by(ratio, grading, &faults, &errors, &traced);
            self.limit_work(traced.work * factor * factor);
            finished = Some(traced.response);
        }
    }

    /// Refines the mesh and the steps by a factor at most, and each only as far as its own error asks.
    fn apportion(
        &mut self,
        factor: f64,
        faults: &Faults,
        errors: &Errors,
        finest: &Traced,
    ) -> Ratio {
        if factor <= EVEN_REFINEMENT || !errors.remembers || errors.memory_refinement().is_none() {
            return Ratio::even(factor);
        }
        let mut needed = |mesh: f64, steps: f64| {
            let (mut errors, mut alone) = (*errors, Coarser::default());
            alone.add(
                &self.coarser_than(finest, Ratio { mesh, steps })?,
                EVEN_REFINEMENT,
            );
            errors.compare(&finest.response, &finest.pass.log, &alone);
            // Each may have half the error.
            Some((SQRT_2 * REFINEMENT_MARGIN * errors.memory_refinement()?).clamp(1.0, factor))
        };
        let mesh = needed(EVEN_REFINEMENT, 1.0).unwrap_or(factor);
        let steps = needed(1.0, EVEN_REFINEMENT).unwrap_or(factor);
        match mesh.max(steps) {
            // Neither explains the error.
            ..LEAST_REFINEMENT => Ratio::even(factor),
            _ => Ratio {
                mesh: mesh.max(faults.refinement().min(factor)),
                steps,
            },
        }
    }

    /// How much finer the next pass is to be than the `last`; `None` if it cannot be afforded.
    fn refinement(&self, faults: &Faults, errors: &Errors, last: &Traced) -> Option<f64> {
        let mut factor = faults.refinement();
        if errors.remembers {
            let needed = REFINEMENT_MARGIN * errors.memory_refinement().unwrap_or(1.0);
            factor = factor.max(needed.clamp(LEAST_REFINEMENT, MOST_MEMORY_REFINEMENT));
        }
        if !self.programme.line.is_conservative() {
            let growth = if last.pass.log.point() > RAGGED_STEPS {
                2.0
            } else {
                WORK_GROWTH
            };
            let affordable = (self.budget.max(0.0) / last.work).powf(1.0 / growth);
            if affordable < factor.min(LEAST_REFINEMENT) {
                return None;
            }
            factor = factor.min(affordable.max(LEAST_REFINEMENT));
        }
        (self.refinements < MOST_REFINEMENTS).then_some(factor)
    }

    /// Makes the next pass finer, and free of the faults of the last. This is where the mesh
    /// is refined; a run whose check fails starts again from [`Settings::finer_than`](crate::solver::Settings).
    fn refine_by(
        &mut self,
        ratio: Ratio,
        grading: Option<Vec<f64>>,
        faults: &Faults,
        errors: &Errors,
        last: &Traced,
    ) {
        let (log, response) = (&last.pass.log, &last.response);
        self.refinements += 1;
        if faults.may_hide_a_peak || self.plan.known_peak.is_some() {
            let error = f64::from(faults.mesh > 1.0) * errors.mesh.events.min(0.5);
            self.plan.known_peak = response.peak().map(|peak| peak.load.abs() * (1.0 - error));
        }
        if let Some(imbalance) = faults.imbalance {
            self.plan.step_factor /= imbalance.sqrt().clamp(2.0, 4.0);
        }
        if let Some(last) = remembering(response, log).last() {
            self.tighten_reversals(
                &log.entries[last.point],
                ratio.steps,
                faults.scales.is_some(),
            );
        }
        self.scales = faults.scales.unwrap_or(self.scales);
        if !self.is_mesh_fixed() {
            self.mesh = match grading {
                Some(factors) => self.mesher.graded(&self.mesh, &factors),
                None => self.mesher.refined(&self.mesh, ratio.mesh),
            };
        }
    }

    /// How much finer each cell is to be, if the reinforcement has yielded and they are not all alike.
    fn grading(
        &self,
        ratio: Ratio,
        faults: &Faults,
        errors: &Errors,
        last: &Traced,
    ) -> Option<Vec<f64>> {
        if self.is_mesh_fixed() || !errors.remembers || ratio.mesh <= EVEN_REFINEMENT {
            return None;
        }
        let (log, ruptures) = (&last.pass.log, last.response.ending == Ending::Ruptured);
        // The defects may lie where the slip is straight, and so may an error that one grading has left.
        let least = match self.mesh.is_graded() {
            true => EVEN_REFINEMENT,
            false => faults.refinement().min(EVEN_REFINEMENT),
        };
        log.curvature.grading(
            [least, ratio.mesh],
            ruptures.then(|| log.last().sample.force_node),
            self.programme.line.is_imperfect,
        )
    }

    /// Limits the next pass of a line with memory, which is `expected` to take this much work.
    fn limit_work(&mut self, expected: f64) {
        if !self.programme.line.is_conservative() {
            let most = OVERRUN * self.budget.max(expected) / self.mesh.cells() as f64;
            self.plan.most_iterations = self.statistics.iterations + most as usize;
        }
    }

    /// Tightens the limit on the reversal that a step may miss, up to the `last` state that is answered for.
    fn tighten_reversals(&mut self, last: &Entry, factor: f64, is_rescaled: bool) {
        let plan = &mut self.plan;
        let shrink = factor.min((last.missed / (NEGLIGIBLE_REVERSALS * plan.tolerance)).sqrt());
        if shrink > 1.0 {
            // Shares of the old scales say nothing of a typical step under new ones.
            if !is_rescaled {
                plan.missed_reversal = plan.missed_reversal.min(last.missed_squares / last.missed);
            }
            // What one step misses goes with the cube of its length.
            plan.missed_reversal /= shrink.powi(3);
        }
        if self.programme.history.is_none() {
            plan.memory_until = PAST_THE_ANSWERS * last.sample.energies.spent();
        }
    }
}
