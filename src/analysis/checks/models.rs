//! The closed forms that give a whole path, behind one interface.

use crate::closed_form::bilinear_joint::BilinearJoint;
use crate::closed_form::cascade::Cascade;
use crate::closed_form::friction_joint::{FrictionJoint, Shape};
use crate::closed_form::plated_beam::PlatedBeam;
use crate::closed_form::staged::StagedJoint;
use crate::closed_form::trilinear_joint::TrilinearJoint;
use crate::model::{Point, Problem};

/// How far an exact path may stray from the chords between its knots, with each axis scaled by its
/// largest value.
pub(super) const RESOLUTION: f64 = 1e-4;

/// A curved law is sampled this much more finely than for the solver, so that its sampling is checked too.
const FINER: f64 = 0.1;

/// The solver stops a beam when 0.9 of the plate has debonded. The load then rises so steeply that
/// the end is known only roughly.
const BEAM_END: f64 = 0.88;

/// An exact equilibrium path, along a parameter that rises.
pub(crate) trait ExactPath {
    /// The model's name in a check.
    fn name(&self) -> &'static str;

    /// Parameters from no load to the end of the path, as close together as [`RESOLUTION`] needs.
    fn knots(&self) -> Option<Vec<f64>>;

    /// The state at a parameter, also beyond the end. A joint's displacement is its slip.
    fn at(&self, along: f64) -> Point;

    /// The parameter of the highest local maximum of the load before `until`; else `until` itself,
    /// or for a joint wherever the load is highest.
    fn summit(&self, until: f64) -> f64;

    /// Slip, bond stress and force at a place of the bond.
    fn fields(&self, along: f64, x: f64) -> Option<[f64; 3]>;
}

/// Every closed form that gives the problem's path under first loading, the most general first.
/// With `traced_exactly`, all but the one that traced it.
pub(crate) fn exact_paths(
    problem: &Problem,
    tolerance: f64,
    traced_exactly: bool,
) -> impl Iterator<Item = Box<dyn ExactPath>> {
    fn boxed(path: Option<impl ExactPath + 'static>) -> Option<Box<dyn ExactPath>> {
        Some(Box::new(path?))
    }
    // One at a time, since a sweep takes only the first.
    (usize::from(traced_exactly)..5).filter_map(move |model| match model {
        0 => boxed(Cascade::of(problem, FINER * tolerance).ok()),
        1 => boxed(BilinearJoint::of(problem)),
        2 => boxed(TrilinearJoint::of(problem).map(|joint| Staged {
            name: "D'Antino 2018 trilinear joint",
            joint,
        })),
        3 => boxed(FrictionJoint::of(problem).map(|joint| Staged {
            name: match joint.shape() {
                Shape::ElasticBrittle => "Mirzaei 2021 elastic-brittle joint",
                Shape::Dugdale => "Mirzaei 2021 Dugdale joint",
                Shape::RigidSoftening => "Mirzaei 2021 rigid-softening joint",
            },
            joint,
        })),
        _ => boxed(PlatedBeam::of(problem)),
    })
}

/// A joint's state as load, slip and far slip, after it has slid on as a whole by `slide`.
fn joint_point(state: Option<[f64; 3]>, slide: f64) -> Point {
    let [load, slip, far_slip] = state.unwrap_or([f64::NAN; 3]);
    let slide = slide.max(0.0) * slip;
    Point {
        load,
        displacement: slip + slide,
        slip: slip + slide,
        far_slip: far_slip + slide,
        ..Point::default()
    }
}

impl ExactPath for Cascade {
    fn name(&self) -> &'static str {
        "exact solution"
    }

    fn knots(&self) -> Option<Vec<f64>> {
        let states = self.curve(2.0 * RESOLUTION).ok()?.states;
        Some(states.iter().map(|state| state.position).collect())
    }

    fn at(&self, along: f64) -> Point {
        let last = self.last_position();
        let state = self.state(along.min(last));
        joint_point(state.map(|s| [s.load, s.slip, s.far_slip]), along - last)
    }

    fn summit(&self, until: f64) -> f64 {
        self.state(until.min(self.last_position()))
            .map_or(until, |last| self.highest(&last).position)
    }

    fn fields(&self, along: f64, x: f64) -> Option<[f64; 3]> {
        let at = self.field(along.min(self.last_position()), x)?;
        Some([at.slip, at.bond_stress, at.force])
    }
}

/// The parameter of a staged path: the stage's index plus the progress within it.
fn join<S: PartialEq>(stages: &[S], stage: &S, progress: f64) -> f64 {
    stages.iter().take_while(|&other| other != stage).count() as f64 + progress
}

/// The inverse of [`join`].
fn split<S: Copy>(stages: &[S], along: f64) -> (S, f64) {
    let index = (along as usize).min(stages.len() - 1);
    (stages[index], (along - index as f64).clamp(0.0, 1.0))
}

impl ExactPath for BilinearJoint {
    fn name(&self) -> &'static str {
        "Martinelli 2021 bilinear joint"
    }

    fn knots(&self) -> Option<Vec<f64>> {
        let states = self.curve(RESOLUTION).ok()?.into_iter();
        let knots = states.map(|state| join(self.stages(), &state.stage, state.progress));
        Some(knots.collect())
    }

    fn at(&self, along: f64) -> Point {
        let (stage, progress) = split(self.stages(), along);
        let state = self.state(stage, progress);
        let slide = along - self.stages().len() as f64;
        joint_point(state.map(|s| [s.load, s.slip, s.far_slip]), slide)
    }

    fn summit(&self, until: f64) -> f64 {
        let peak = self.peak();
        until.min(join(self.stages(), &peak.stage, peak.progress))
    }

    fn fields(&self, along: f64, x: f64) -> Option<[f64; 3]> {
        let (stage, progress) = split(self.stages(), along);
        let at = self.field(&self.state(stage, progress)?, x)?;
        Some([at.slip, at.bond_stress, at.force])
    }
}

struct Staged<J> {
    name: &'static str,
    joint: J,
}

impl<J: StagedJoint> Staged<J> {
    /// The parameter of the last stage, which is a single state.
    fn last(&self) -> f64 {
        (self.joint.stages().len() - 1) as f64
    }
}

impl<J: StagedJoint> ExactPath for Staged<J> {
    fn name(&self) -> &'static str {
        self.name
    }

    fn knots(&self) -> Option<Vec<f64>> {
        let states = self.joint.curve(RESOLUTION).ok()?.into_iter();
        let knots = states.map(|state| join(self.joint.stages(), &state.stage, state.progress));
        Some(knots.map(|knot| knot.min(self.last())).collect())
    }

    fn at(&self, along: f64) -> Point {
        let (stage, progress) = split(self.joint.stages(), along);
        let state = self.joint.state(stage, progress);
        let slide = along - self.last();
        joint_point(state.map(|s| [s.load, s.slip, s.far_slip]), slide)
    }

    fn summit(&self, until: f64) -> f64 {
        let peak = self.joint.peak();
        until.min(join(self.joint.stages(), &peak.stage, peak.progress))
    }

    fn fields(&self, along: f64, x: f64) -> Option<[f64; 3]> {
        let (stage, progress) = split(self.joint.stages(), along);
        let at = self.joint.state(stage, progress)?.fields(x).ok()?;
        Some([at.slip, at.bond_stress, at.force])
    }
}

/// The parameter is the slip at the plate's ends.
impl ExactPath for PlatedBeam {
    fn name(&self) -> &'static str {
        "Cornetti 2015 plated beam"
    }

    fn knots(&self) -> Option<Vec<f64>> {
        let states = self.curve(RESOLUTION, BEAM_END).ok()?;
        Some(states.iter().map(|state| state.edge_slip).collect())
    }

    fn at(&self, along: f64) -> Point {
        self.at_edge_slip(along)
            .map_or(joint_point(None, 0.0), Point::from)
    }

    fn summit(&self, until: f64) -> f64 {
        self.peak().map_or(until, |peak| until.min(peak.edge_slip))
    }

    fn fields(&self, along: f64, x: f64) -> Option<[f64; 3]> {
        let at = self.at_edge_slip(along).ok()?.fields(x).ok()?;
        Some([at.slip, at.bond_stress, at.force])
    }
}
