//! Closes the gaps between the shots.

use super::ends;
use super::equation::Equation;
use super::integrate::shoot;
use super::linear::{Change, Relation, Row, solve};
use super::state::{Node, Trial};

/// From scaled gaps wider than this, Newton's method may land anywhere on the path.
const WILD: f64 = 0.3;

/// It has done so if the load and the slips at the ends have moved by this much.
const STRAYED: f64 = 0.03;

/// It gives up after this many steps that have not narrowed the gaps by a tenth, as where it circles a cusp.
const STALLED: usize = 6;

/// How hard Newton's method tries.
#[derive(Debug, Clone, Copy)]
pub(super) struct Effort {
    /// The scaled size of the gaps that counts as none.
    pub precision: f64,
    /// How often the line may be integrated.
    pub passes: usize,
}

/// The linearised equations of a state.
struct System {
    ends: [Relation; 2],
    segments: Vec<[Row; 2]>,
    /// The scaled size of all gaps.
    size: f64,
    /// Of all [landings](super::integrate::Landing) together.
    weighted_force: f64,
    largest_force: f64,
}

impl System {
    fn of(equation: &Equation, state: &Trial) -> Option<Self> {
        if !state.is_finite() {
            return None;
        }
        let (scales, load) = (state.scales, state.load);
        let (mut square, mut weighted_force, mut largest_force) = (0.0, 0.0, 0.0);
        let mut segments = Vec::with_capacity(state.nodes.len() - 1);
        for pair in state.nodes.windows(2) {
            // A shot that met a corner of the law with no gradient would have no derivative.
            let steepness = |node: &Node| node.start(equation, 0, load).gradient.abs();
            let towards = match pair {
                [Node::Rest(_), _] => 1,
                [_, Node::Rest(_)] => 0,
                _ => usize::from(steepness(&pair[0]) <= steepness(&pair[1])),
            };
            let (source, Node::Cut(target)) = (&pair[1 - towards], &pair[towards]) else {
                return None;
            };
            let start = source.start(equation, towards, load);
            let landing = shoot(equation, load, start, target.x)?;
            // A shot from a rest that has passed its cut runs backwards, and takes away.
            let is_backwards = (target.x < start.x) == (towards == 1);
            weighted_force += landing.weighted_force * if is_backwards { -1.0 } else { 1.0 };
            largest_force = landing.largest_force.max(largest_force);
            let (own, other) = (2 - 2 * towards, 2 * towards);
            let mut rows = [[0.0; 6]; 2];
            for (field, row) in rows.iter_mut().enumerate() {
                let per = 1.0 / [scales.slip, scales.force][field];
                let rate = |by: usize| landing.rates[by][field] * per;
                row[4] = rate(2) * scales.load;
                match source {
                    Node::Cut(_) => {
                        let strain = scales.force * equation.bar.branch(start.strain).compliance;
                        (row[own], row[own + 1]) = (rate(0) * scales.slip, rate(1) * strain);
                    }
                    Node::Rest(rest) => {
                        let ([slip, strain], by_load) = rest.rates(equation, towards, load);
                        row[own + towards] = (rate(0) * slip + rate(1) * strain) * scales.length;
                        row[4] += rate(1) * by_load * scales.load;
                    }
                }
                row[other + field] = -1.0;
                row[5] = ([target.slip, target.force][field] - landing.values[field]) * per;
                square += row[5] * row[5];
            }
            segments.push(rows);
        }
        let ends = [
            ends::relation(equation, state, 0)?,
            ends::relation(equation, state, 1)?,
        ];
        let size = (square + ends[0][3].powi(2) + ends[1][3].powi(2)).sqrt();
        size.is_finite().then_some(Self {
            ends,
            segments,
            size,
            weighted_force,
            largest_force,
        })
    }
}

/// An exact state.
#[derive(Debug, Clone)]
pub(super) struct Solution {
    /// It holds the distance along its own tangent.
    pub state: Trial,
    /// Of length one, and towards a greater value of the measure that was held.
    pub tangent: Change,
    pub displacement: f64,
    /// The largest size of the reinforcement's force.
    pub largest_force: f64,
}

impl Solution {
    fn new(equation: &Equation, state: Trial, tangent: Change, system: &System) -> Self {
        let (mut weighted_force, mut largest_force) = (system.weighted_force, system.largest_force);
        for node in &state.nodes {
            if let Node::Rest(rest) = node {
                weighted_force += rest.weighted_force(equation, state.load);
                largest_force = largest_force.max(rest.largest_force(equation, state.load));
            }
        }
        Self {
            displacement: equation.displacement(state.end_slips(), weighted_force, state.load),
            largest_force,
            state,
            tangent,
        }
    }

    /// The exact state near a trial one, with the same held measure.
    pub fn near(equation: &Equation, trial: Trial, effort: Effort) -> Option<Self> {
        iterate(equation, trial.clone(), effort)
            .or_else(|| iterate(equation, trial.arrested(equation)?, effort))
    }

    /// The exact state this far along the tangent.
    pub fn ahead(&self, equation: &Equation, distance: f64, effort: Effort) -> Option<Self> {
        let trial = self.state.moved(equation, distance, &self.tangent);
        // Where a slip would change its sign, a rigid bond more likely comes to rest.
        let turns = |(old, new): (&Node, &Node)| old.slip() * new.slip() < 0.0;
        let arrested = (self.state.nodes.iter().zip(&trial.nodes).any(turns))
            .then(|| iterate(equation, trial.arrested(equation)?, effort));
        match arrested {
            Some(solution) => solution.or_else(|| iterate(equation, trial, effort)),
            None => Self::near(equation, trial, effort),
        }
    }

    /// Turns the tangent round.
    pub fn reverse(&mut self) {
        self.tangent.scale(-1.0);
        self.state.hold_along(&mut self.tangent);
    }
}

fn iterate(equation: &Equation, mut state: Trial, effort: Effort) -> Option<Solution> {
    let mut system = System::of(equation, &state)?;
    let (mut passes, mut earlier) = (effort.passes, system.size);
    let (is_wild, load, slips) = (system.size > WILD, state.load, state.end_slips());
    let (mut narrowest, mut stalled) = (system.size, 0);
    loop {
        let [mut step, mut tangent] = solve(system.ends, &system.segments)?;
        if state.held.is_none() {
            state.hold_along(&mut tangent);
        }
        if system.size <= effort.precision {
            let overlap = effort.precision * state.scales.length;
            if state.release(equation, |rest| rest.edges[0] > rest.edges[1] + overlap) {
                system = System::of(equation, &state)?;
                (earlier, narrowest) = (system.size, f64::INFINITY);
                continue;
            }
            tangent.scale(state.measure(&tangent).signum());
            state.hold_along(&mut tangent);
            let ([first, last], scales) = (state.end_slips(), state.scales);
            // A mesh lets a rigid bond slip a little, all of which goes if the bond is at rest.
            let slipped =
                ((first - slips[0]).abs() + (last - slips[1]).abs()).min(first.abs() + last.abs());
            let moved = slipped / scales.slip + (state.load - load).abs() / scales.load;
            let is_sound = state.is_admissible(equation) && !(is_wild && moved > STRAYED);
            return is_sound.then(|| Solution::new(equation, state, tangent, &system));
        }
        (narrowest, stalled) = match system.size < 0.9 * narrowest {
            true => (system.size, 0),
            false if stalled == STALLED => return None,
            false => (narrowest, stalled + 1),
        };
        step.add(-state.measure(&step) / state.measure(&tangent), &tangent);
        // A step across a corner of the law may widen the gaps once on its way to closing them.
        let (allowed, mut share) = (earlier.max(system.size), 1.0);
        earlier = system.size;
        (state, system) = loop {
            passes = passes.checked_sub(1)?;
            let trial = state.moved(equation, share, &step);
            match System::of(equation, &trial) {
                Some(next) if next.size < allowed || trial.nodes.len() != state.nodes.len() => {
                    break (trial, next);
                }
                _ => share *= 0.4,
            }
        };
    }
}
