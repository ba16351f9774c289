//! Newton's method with one quantity prescribed, and a line search (Crisfield 1991, §9.2).

use super::bordered::Bordered;
use super::vector::Vector;
use crate::model::Statistics;
use crate::solver::controls::{
    LINE_SEARCH_SLACK, LINE_SEARCH_TRIALS, MOST_IDLE_ITERATIONS, MOST_ITERATIONS,
};

/// The equations of one step.
pub(in crate::solver) trait Equations {
    /// Fills in the residuals and their derivatives.
    fn linearise(&mut self, at: &Vector, system: &mut Bordered);

    /// The work of the residuals on a change. It is zero at the best point along a correction.
    fn work(&self, system: &Bordered, change: &Vector) -> f64;

    /// The prescribed quantity, which is linear in the unknowns.
    fn control(&self, vector: &Vector) -> f64;

    /// The size of a correction and of the residuals that it removes, over what is too small to matter.
    fn size(&self, system: &Bordered, correction: &Vector) -> f64;
}

/// What one step prescribes.
#[derive(Debug, Clone, Copy)]
pub(in crate::solver) struct Constraint {
    /// Of [`Equations::control`].
    pub value: f64,
    /// See [`Bordered::solve`].
    pub meeting: usize,
    pub secant: f64,
}

/// Newton's method, with its working space.
pub(in crate::solver) struct Corrector {
    /// As it was last linearised.
    pub system: Bordered,
    correction: Vector,
    pub statistics: Statistics,
}

impl Corrector {
    pub fn new(system: Bordered) -> Self {
        Self {
            correction: Vector::zeros(system.rows.len() + 1),
            system,
            statistics: Statistics::default(),
        }
    }

    /// The tangent of the equations at a state, which need not solve them.
    pub fn tangent(
        &mut self,
        equations: &mut impl Equations,
        constraint: Constraint,
        at: &Vector,
        tangent: &mut Vector,
    ) {
        equations.linearise(at, &mut self.system);
        self.solve(constraint, tangent);
    }

    fn solve(&mut self, constraint: Constraint, tangent: &mut Vector) {
        self.statistics.iterations += 1;
        (self.system).solve(
            constraint.meeting,
            constraint.secant,
            &mut self.correction,
            tangent,
        );
    }

    /// Turns a guess into a solution, and gives its tangent. `None` if that takes too long.
    pub fn correct(
        &mut self,
        equations: &mut impl Equations,
        constraint: Constraint,
        guess: &mut Vector,
        tangent: &mut Vector,
    ) -> Option<()> {
        equations.linearise(guess, &mut self.system);
        let (mut least, mut idle) = (f64::INFINITY, 0);
        for _ in 0..MOST_ITERATIONS {
            let size = self.iterate(equations, constraint, guess, tangent)?;
            if size <= 1.0 {
                return Some(());
            }
            (least, idle) = if size < least {
                (size, 0)
            } else {
                (least, idle + 1)
            };
            if idle == MOST_IDLE_ITERATIONS {
                break;
            }
        }
        None
    }

    /// Makes one correction to a state at which the system is linearised, and gives its size.
    /// Unless it was too small to matter, the system is linearised again.
    pub fn iterate(
        &mut self,
        equations: &mut impl Equations,
        constraint: Constraint,
        at: &mut Vector,
        tangent: &mut Vector,
    ) -> Option<f64> {
        self.solve(constraint, tangent);
        let gap = constraint.value - equations.control(at);
        let along = (gap - equations.control(&self.correction)) / equations.control(tangent);
        if along != 0.0 {
            self.correction.add(along, tangent);
        }
        let size = equations.size(&self.system, &self.correction);
        if !(size + along).is_finite() {
            return None;
        }
        at.add(1.0, &self.correction);
        if size > 1.0 {
            let work = equations.work(&self.system, &self.correction);
            equations.linearise(at, &mut self.system);
            // A correction that mainly meets the constraint is not meant to lower the residuals.
            if gap.abs() <= 1e-9 * constraint.value.abs() {
                self.search(equations, at, work);
            }
        }
        Some(size)
    }

    /// Takes back part of a correction that has overshot. Where most of the line has lost its
    /// stiffness, it may be too long by any number of orders.
    fn search(&mut self, equations: &mut impl Equations, at: &mut Vector, first_work: f64) {
        // Shares of the correction, with the work there over the first.
        let (mut short, mut long, mut share) = ((0.0, 1.0), (1.0, 0.0), 1.0);
        for trial in 0..LINE_SEARCH_TRIALS {
            let left = equations.work(&self.system, &self.correction) / first_work;
            if left < -LINE_SEARCH_SLACK {
                long = (share, left);
            } else if left > LINE_SEARCH_SLACK && trial > 0 {
                short = (share, left);
            } else {
                return;
            }
            self.statistics.line_searches += usize::from(trial == 0);
            let next = if trial % 2 == 0 {
                short.0 + (long.0 - short.0) * short.1 / (short.1 - long.1)
            } else if short.0 == 0.0 {
                long.0 * 0.1f64.powi(1 + trial / 2)
            } else {
                (short.0 * long.0).sqrt()
            };
            at.add(next - share, &self.correction);
            share = next;
            equations.linearise(at, &mut self.system);
        }
    }
}
