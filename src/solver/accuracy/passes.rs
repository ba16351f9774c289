//! The passes along one path: what the next is to be, and what they have cost.

use super::coarser::answered;
use super::first_mesh::first_mesh;
use crate::invalid::Invalid;
use crate::model::{Problem, Response, Statistics};
use crate::solver::controls::{
    LEAST_REFINEMENT, MAX_CELLS, MOST_IDLE_WORK, MOST_STRAIN_BASED_WORK, MOST_WORK,
    MOST_WORK_PER_CELL, OVERRUN, PILOT_TOLERANCE,
};
use crate::solver::discretisation::mesh::{Mesh, Mesher};
use crate::solver::discretisation::scales::Scales;
use crate::solver::path::pass::trace;
use crate::solver::path::plan::Plan;
use crate::solver::path::programme::Programme;
use crate::solver::results::log::Pass;
use crate::solver::results::response::respond;

/// The factors by which two passes differ in the size of their cells, and in the length of their steps.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Ratio {
    pub mesh: f64,
    pub steps: f64,
}

impl Ratio {
    pub fn even(factor: f64) -> Self {
        Self {
            mesh: factor,
            steps: factor,
        }
    }
}

/// A pass, with its response and the work that it took.
pub(super) struct Traced {
    pub pass: Pass,
    pub response: Response,
    pub work: f64,
}

/// What the next pass is to be.
pub(super) struct Passes<'a> {
    problem: &'a Problem,
    pub programme: &'a Programme<'a>,
    pub mesher: Mesher<'a>,
    pub mesh: Mesh,
    pub scales: Scales,
    pub plan: Plan,
    /// Of all passes so far.
    pub statistics: Statistics,
    /// How often the next pass has been made finer.
    pub refinements: usize,
    /// The work, in cells times iterations, that a line with memory may still take.
    pub budget: f64,
}

impl<'a> Passes<'a> {
    pub fn new(problem: &'a Problem, programme: &'a Programme<'a>) -> Result<Self, Invalid> {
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
            refinements: 0,
            budget: budget * (PILOT_TOLERANCE / settings.tolerance).max(1.0),
        })
    }

    pub fn is_mesh_fixed(&self) -> bool {
        self.programme.settings.cells.is_some() || self.mesh.line_cells() >= MAX_CELLS
    }

    /// The next pass, or one that is `coarser` than it.
    pub fn trace(&mut self, coarser: Option<(Ratio, Plan)>) -> Traced {
        let plan = coarser.map_or(self.plan, |(_, plan)| plan);
        let mesh = (coarser.filter(|_| !self.is_mesh_fixed()))
            .map(|(ratio, _)| self.mesher.refined(&self.mesh, ratio.mesh.recip()));
        let mesh = mesh.as_ref().unwrap_or(&self.mesh);
        let mut pass = trace(self.programme, mesh, self.scales, plan, self.statistics);
        let mut response = respond(self.problem, self.programme.line, &mut pass);
        let work =
            ((pass.statistics.iterations - self.statistics.iterations) * mesh.cells()) as f64;
        (self.statistics, response.cells) = (pass.statistics, mesh.line_cells());
        self.budget -= work;
        Traced {
            pass,
            response,
            work,
        }
    }

    /// A coarser pass than the `finest`, if it gets as far as the answers of that.
    pub fn coarser_than(&mut self, finest: &Traced, ratio: Ratio) -> Option<Response> {
        let iterations = finest.work / self.mesh.cells() as f64;
        let plan = Plan {
            step_factor: (self.plan.step_factor * ratio.steps).min(LEAST_REFINEMENT.powi(2)),
            missed_reversal: self.plan.missed_reversal * ratio.steps.powi(3),
            most_iterations: self.statistics.iterations
                + (OVERRUN * (iterations + MOST_IDLE_WORK)) as usize,
            profiles: false,
            ..self.plan
        };
        let Traced { pass, response, .. } = self.trace(Some((ratio, plan)));
        let has_all = answered(&response).count() >= answered(&finest.response).count();
        (has_all || !pass.has_stalled()).then_some(response)
    }
}
