//! The path of a joint, stage by stage.

use super::stage::Stage;
use super::state::State;
use crate::closed_form::sampling::{refine, stage_seeds};
use crate::invalid::{Invalid, finite};
use crate::numerics::plane::{Place, Plane};
use crate::numerics::roots::maximum;

/// A pull-push joint whose whole equilibrium path is known in closed form, stage by stage.
pub trait StagedJoint {
    /// The stages of this joint in path order. The last is [`Stage::Debonded`], a single state.
    fn stages(&self) -> &'static [Stage];

    /// The state within a stage, at a `progress` from 0 (its start) to 1 (its end).
    /// `None` if the joint has no such stage or the progress is out of range.
    fn state(&self, stage: Stage, progress: f64) -> Option<State>;

    /// The state of highest load; on a plateau, one of its states.
    fn peak(&self) -> State;

    /// The end of the elastic stage; `None` for a law that starts rigid.
    fn elastic_limit(&self) -> Option<State> {
        self.state(Stage::Elastic, 1.0)
    }

    /// The state in which the loaded end reaches the law's last point.
    fn debonding_onset(&self) -> State;

    /// The path from no load until the far end reaches the law's last point, snap-back included.
    ///
    /// With slip, load and debonded length scaled by their largest values, the exact curve stays within
    /// `resolution` of the chords. The peak and the end of every stage are among the states.
    ///
    /// # Errors
    /// If the resolution is not between 1e-8 and 1.
    fn curve(&self, resolution: f64) -> Result<Vec<State>, Invalid> {
        let peak = self.peak();
        let seeds = |stage| stage_seeds((stage == peak.stage).then_some(peak.progress));
        let stages = self.stages().iter().copied();
        let moving = stages.filter(|&stage| stage != Stage::Debonded);
        let at = |stage, progress| self.state(stage, progress).unwrap_or(peak);
        let ends: Vec<State> = moving.clone().map(|stage| at(stage, 1.0)).collect();
        // No larger than the largest slip, so it errs towards a finer curve.
        let plane = plane_of(ends.iter().chain([&peak]));
        let crack =
            (ends.iter()).fold(f64::MIN_POSITIVE, |most, end| end.debonded_length.max(most));
        let mut curve = Vec::new();
        for stage in moving {
            let place = |progress| {
                let state = at(stage, progress);
                let Place(slip, load) = plane.place(state.slip, state.load);
                [slip, load, state.debonded_length / crack]
            };
            let knots = refine(&seeds(stage), place, resolution)?;
            let shared = usize::from(!curve.is_empty());
            curve.extend(knots[shared..].iter().map(|&knot| at(stage, knot)));
        }
        curve.pop();
        curve.push(at(Stage::Debonded, 1.0));
        Ok(curve)
    }

    /// The state of the exact path that is nearest to a loaded-end slip and a load, both scaled
    /// by their largest values: the one to compare with a computed or measured point.
    ///
    /// # Errors
    /// If either number is not finite.
    fn nearest(&self, slip: f64, load: f64) -> Result<State, Invalid> {
        const COARSE: f64 = 1e-3;
        let curve = self.curve(COARSE)?;
        let plane = plane_of(curve.iter());
        let target = plane.place(finite("slip", slip)?, finite("load", load)?);
        let place = |state: &State| plane.place(state.slip, state.load);
        let gap = |state: &State| place(state).distance(target);
        let to_chord = |ends: &[State]| target.distance_to_chord(place(&ends[0]), place(&ends[1]));
        let least = curve.windows(2).map(to_chord).fold(f64::MAX, f64::min);
        let mut best = self.peak();
        // A snap-back may run close beside the rising branch, so search every chord in reach.
        for ends in curve.windows(2) {
            if to_chord(ends) > least + 2.0 * COARSE {
                continue;
            }
            let (from, to) = (ends[0], ends[1]);
            let stage = match to.stage {
                Stage::Debonded => from.stage,
                stage => stage,
            };
            let start = if from.stage == stage {
                from.progress
            } else {
                0.0
            };
            let at = |progress| self.state(stage, progress).unwrap_or(to);
            let found = at(maximum(|progress| -gap(&at(progress)), start, to.progress).0);
            if gap(&found) < gap(&best) {
                best = found;
            }
        }
        Ok(best)
    }
}

pub(super) fn plane_of<'a>(states: impl Iterator<Item = &'a State>) -> Plane {
    Plane::spanning(states.map(|state| (state.slip, state.load)))
}

/// Whether [`StagedJoint::state`] has an answer.
pub(crate) fn is_on_path(joint: &impl StagedJoint, stage: Stage, progress: f64) -> bool {
    joint.stages().contains(&stage) && (0.0..=1.0).contains(&progress)
}

/// A length that falls from `start` to zero as a stage goes on: geometrically down to `scale`,
/// then evenly. However long the bond, the turn of the curve keeps a fair share of the stage.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Shrinking {
    pub start: f64,
    pub scale: f64,
}

impl Shrinking {
    pub fn length(self, progress: f64) -> f64 {
        if progress == 0.0 {
            return self.start;
        }
        let exponent = (1.0 - progress) * (self.start / self.scale).ln_1p();
        (self.scale * exponent.exp_m1()).min(self.start)
    }

    /// The inverse of `length`, for a length below `start`.
    pub fn progress(self, length: f64) -> f64 {
        1.0 - (length / self.scale).ln_1p() / (self.start / self.scale).ln_1p()
    }
}
