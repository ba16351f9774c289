//! Pseudo-arc-length continuation of a tridiagonal system with one parameter. It knows no mechanics.
//!
//! From a solution u with unit tangent t, a step of length h predicts u + h t and corrects it by
//! Newton's method within the plane normal to t. The plane borders the Jacobian, so folds are
//! ordinary points, and the last factorisation also gives the next tangent.
//!
//! With the tangent as its border, the determinant keeps its sign along the path. That sign
//! orients each tangent, and a step that changes it has turned back or jumped to another branch,
//! so it is shortened. Where steps collapse the path has a corner or a bifurcation: see [`rescue`].

mod bordered;
mod landing;
mod rescue;
mod search;
mod settle;
#[cfg(test)]
mod tests;

pub(super) use bordered::Bordered;
pub(super) use landing::{Bracket, Verdict};
use nalgebra::DVector;

/// Newton iterations after which a step has failed.
const MAX_ITERATIONS: usize = 24;

/// With memory, a residual that has ceased to fall passes if it is within this many times what is
/// wanted: at the very limit of friction, Newton's method sheds the last of it one unknown at a time.
const STAGNANT: f64 = 300.0;

/// Corrections that are made, at most, after the residual is small enough.
const POLISHES: usize = 3;

/// Later iterations are left to Newton's method alone, in case steering has made them cycle.
const STEERED: usize = 14;

/// A system of n equations in n unknowns and a parameter, which is stored last.
pub(super) trait Equations {
    /// Fills in the residual and its derivatives, and gives the residual over the most that is wanted.
    fn linearise(&mut self, unknowns: &[f64], system: &mut Bordered) -> f64;

    /// Writes `vector` times the diagonal metric of arc length at `unknowns`.
    fn weigh(&self, unknowns: &[f64], vector: &[f64], weighed: &mut [f64]);

    /// While on, the derivatives leave out whatever could make the system unstable.
    fn stabilise(&mut self, _on: bool) {}

    /// May mend a guess, `after`, that the linearisation at `before` has led to.
    fn steer(&self, _before: &[f64], _after: &mut [f64]) {}

    /// The unknowns that are nearest to a corner of the equations, nearest first.
    fn corners(&self, _at: &State) -> Vec<Corner> {
        Vec::new()
    }

    /// Whether the path may have dead ends, as it may if the equations remember the past.
    fn has_dead_ends(&self) -> bool {
        false
    }

    /// May write a better prediction than the tangent's into `guess`.
    fn predict(&mut self, _from: &State, _step: f64, _guess: &mut State) -> Option<Prediction> {
        None
    }
}

/// A value of one unknown at which the equations change their form.
#[derive(Debug, Clone, Copy)]
pub(super) struct Corner {
    pub unknown: usize,
    pub value: f64,
}

/// A prediction that is known to lie ahead, however the path has turned.
#[derive(Debug, Clone, Copy)]
pub(super) struct Prediction {
    /// The share of the step that it goes.
    pub share: f64,
    /// Whether it stands for a branch that runs beside its own, the other way.
    pub mirrored: bool,
}

/// A point of the path and the way on from it.
#[derive(Debug, Clone)]
pub(super) struct State {
    pub unknowns: DVector<f64>,
    /// Of unit length in the metric.
    pub tangent: DVector<f64>,
    /// The metric times the tangent: the border of a step from here.
    normal: DVector<f64>,
    /// The sign of the determinant with that border.
    orientation: f64,
}

impl State {
    fn new(unknowns: DVector<f64>) -> Self {
        let zeros = DVector::zeros(unknowns.len());
        Self {
            unknowns,
            tangent: zeros.clone(),
            normal: zeros,
            orientation: 1.0,
        }
    }

    /// Scales the tangent to unit length, by a factor of this sign.
    fn normalise(&mut self, equations: &impl Equations, sign: f64) -> Option<()> {
        equations.weigh(
            self.unknowns.as_slice(),
            self.tangent.as_slice(),
            self.normal.as_mut_slice(),
        );
        let factor = sign / self.tangent.dot(&self.normal).sqrt();
        self.tangent *= factor;
        self.normal *= factor;
        factor.is_normal().then_some(())
    }

    /// The length of a vector in the metric at this state; `weighed` is overwritten.
    fn length(
        &self,
        equations: &impl Equations,
        vector: &DVector<f64>,
        weighed: &mut DVector<f64>,
    ) -> f64 {
        equations.weigh(
            self.unknowns.as_slice(),
            vector.as_slice(),
            weighed.as_mut_slice(),
        );
        vector.dot(weighed).sqrt()
    }

    /// The same state of an odd system, on the other side of the origin.
    pub(super) fn negated(&self) -> Self {
        Self {
            unknowns: -&self.unknowns,
            tangent: -&self.tangent,
            normal: -&self.normal,
            orientation: -self.orientation,
        }
    }

    fn reverse(&mut self) {
        self.tangent.neg_mut();
        self.normal.neg_mut();
        self.orientation = -self.orientation;
    }

    fn copy_from(&mut self, other: &Self) {
        self.unknowns.copy_from(&other.unknowns);
        self.tangent.copy_from(&other.tangent);
        self.normal.copy_from(&other.normal);
        self.orientation = other.orientation;
    }
}

/// A step that converged.
#[derive(Debug, Clone, Copy)]
struct Converged {
    /// Its length, which a predictor may have cut.
    step: f64,
    iterations: usize,
    /// Whether the determinant changed its sign.
    turned: bool,
}

/// No step, however short, continues the path.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Stall;

/// Follows one path, a step at a time.
pub(super) struct Follower {
    system: Bordered,
    correction: DVector<f64>,
    scratch: DVector<f64>,
    /// Where the step starts.
    pub from: State,
    /// Where it ends.
    pub to: State,
    spare: State,
    /// The length of the step between them.
    pub taken: f64,
    /// The length to try next.
    pub step: f64,
    /// Below this length a step has collapsed.
    least_step: f64,
    /// How much farther than its length suggests the present step may lead.
    leeway: f64,
    /// Steps so far that collapsed.
    pub collapses: usize,
    /// Branch points passed so far.
    pub bifurcations: usize,
}

impl Follower {
    /// Stands at a solution; [`Follower::set_out`] gives it a direction.
    pub(super) fn new(unknowns: DVector<f64>, least_step: f64) -> Self {
        let state = State::new(unknowns);
        Self {
            system: Bordered::new(state.unknowns.len() - 1),
            correction: state.tangent.clone(),
            scratch: state.tangent.clone(),
            from: state.clone(),
            to: state.clone(),
            spare: state,
            taken: 0.0,
            step: 0.1,
            least_step,
            leeway: 0.0,
            bifurcations: 0,
            collapses: 0,
        }
    }

    /// Takes as the way on the tangent of the equations at `probe` that has a positive product
    /// with `heading`.
    pub(super) fn set_out(
        &mut self,
        equations: &mut impl Equations,
        probe: &[f64],
        heading: &[f64],
    ) -> Result<(), Stall> {
        equations.linearise(probe, &mut self.system);
        let sign = self.system.solve(
            heading,
            0.0,
            self.correction.as_mut_slice(),
            self.from.tangent.as_mut_slice(),
        );
        self.from.orientation = sign.ok_or(Stall)?;
        self.from.normalise(equations, 1.0).ok_or(Stall)
    }

    /// Predicts and corrects a step of this length into `to`.
    fn attempt(&mut self, equations: &mut impl Equations, step: f64) -> Option<Converged> {
        let Self {
            system,
            correction,
            scratch,
            from,
            to,
            ..
        } = self;
        let prediction = equations.predict(from, step, to);
        if prediction.is_none() {
            to.unknowns.copy_from(&from.unknowns);
            to.unknowns.axpy(step, &from.tangent, 1.0);
        }
        // Steering may leave the plane, so each correction returns to it.
        let plane = from.normal.dot(&to.unknowns);
        if prediction.is_none() {
            equations.steer(from.unknowns.as_slice(), to.unknowns.as_mut_slice());
        }
        let mut excess = equations.linearise(to.unknowns.as_slice(), system);
        let (mut balanced, mut polishes) = (excess <= 1.0, 0);
        for iterations in 0..=MAX_ITERATIONS {
            let gap = if prediction.is_some() && iterations == 0 {
                0.0
            } else {
                plane - from.normal.dot(&to.unknowns)
            };
            let sign = system.solve(
                from.normal.as_slice(),
                gap,
                correction.as_mut_slice(),
                to.tangent.as_mut_slice(),
            )?;
            // Along a very soft mode, a small residual may hide a long way to go.
            if balanced && prediction.is_none() && polishes < POLISHES {
                balanced = from.length(equations, correction, scratch) <= 5.0 * self.least_step;
                polishes += usize::from(!balanced);
            }
            if balanced && gap.abs() <= 0.1 * step + 1e-14 * plane.abs() {
                let sign = if prediction.is_some_and(|prediction| prediction.mirrored) {
                    -sign
                } else {
                    sign
                };
                to.orientation = from.orientation;
                to.normalise(equations, sign * from.orientation)?;
                let vouched = prediction.is_some() && iterations == 0;
                if !vouched && iterations > 0 {
                    // A solution far from the prediction is on another branch.
                    scratch.copy_from(&to.unknowns);
                    *scratch -= &from.unknowns;
                    if from.length(equations, scratch, correction) > 3.0 * step + self.leeway {
                        return None;
                    }
                }
                return Some(Converged {
                    step: step * prediction.map_or(1.0, |prediction| prediction.share),
                    iterations,
                    turned: !vouched && sign != from.orientation,
                });
            }
            std::mem::swap(&mut to.unknowns, scratch);
            if iterations < STEERED {
                *correction += &*scratch;
                equations.steer(scratch.as_slice(), correction.as_mut_slice());
                *correction -= &*scratch;
            }
            let before = excess;
            excess = search::correct(equations, system, scratch, correction, &mut to.unknowns);
            let stagnant = equations.has_dead_ends() && excess <= STAGNANT && excess > 0.5 * before;
            balanced = excess <= 1.0 || stagnant;
        }
        None
    }

    /// Takes a step of at most `limit` into `to`, as long as `coarseness` allows. That is given the
    /// step's ends and length, and returns the length over the longest that would do.
    pub(super) fn advance<E: Equations>(
        &mut self,
        equations: &mut E,
        limit: f64,
        mut coarseness: impl FnMut(&mut E, &State, &State, f64) -> f64,
    ) -> Result<(), Stall> {
        let wanted = self.step;
        self.leeway = 10.0 * self.least_step;
        let mut step = wanted
            .max(self.least_step)
            .min(limit.max(1e-6 * self.least_step));
        let mut growth: f64 = 3.0;
        loop {
            let shortest = step <= self.least_step;
            let shrink = match self.attempt(equations, step) {
                Some(Converged {
                    step: taken,
                    iterations,
                    turned: false,
                }) => {
                    let cut = taken < step || step == limit;
                    step = taken;
                    let excess = coarseness(equations, &self.from, &self.to, step);
                    if excess <= 1.0 || (shortest && excess < 1e3) {
                        let ease = (14.0 / iterations.max(1) as f64).max(0.8);
                        self.taken = step;
                        self.step = step * growth.min(ease).min(0.85 / excess.min(1.0));
                        if cut {
                            self.step = self.step.max(0.5 * wanted);
                        }
                        return Ok(());
                    }
                    (0.8 / excess).max(0.1)
                }
                _ => 0.35,
            };
            if shortest {
                self.collapses += 1;
                self.rescue(equations)?;
                // A rescue from far off may have passed over a part of the path.
                let excess = coarseness(equations, &self.from, &self.to, self.taken);
                return if excess > 3.0 { Err(Stall) } else { Ok(()) };
            }
            growth = 1.0;
            step = (step * shrink).max(self.least_step);
        }
    }

    /// Makes the end of the step the start of the next.
    pub(super) fn accept(&mut self) {
        std::mem::swap(&mut self.from, &mut self.to);
    }
}
