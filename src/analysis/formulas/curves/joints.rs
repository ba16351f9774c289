//! The curves of a plain joint.

use super::curve::{Family, ModelCurve, NOTABLE};
use crate::analysis::formulas::calibration::{Measured, model_name};
use crate::analysis::formulas::joint::{DANTINO, MIRZAEI, bond_alone};
use crate::analysis::formulas::joint_estimates::{FINITE_FRACTURE, interface};
use crate::analysis::names;
use crate::analysis::stages::stages;
use crate::case::Case;
use crate::closed_form::bilinear_joint::{self, BilinearJoint};
use crate::closed_form::cascade;
use crate::closed_form::exponential_joint::{self, ExponentialJoint};
use crate::closed_form::friction_joint::{FiniteFracture, FrictionJoint, Shape};
use crate::closed_form::sampling::profile;
use crate::closed_form::staged::{Layers, Stage, StagedJoint};
use crate::closed_form::trilinear_joint::{Calibration, TrilinearJoint};
use crate::law::Law;
use crate::model::{EventKind, Point, Problem};
use crate::numerics::roots::root;

/// How far a curve may stray from its chords, with each axis scaled by its largest value.
const RESOLUTION: f64 = 1e-4;

/// A state from its load, its two slips, and its softening and debonded lengths.
fn point(
    problem: &Problem,
    load: f64,
    [slip, far_slip]: [f64; 2],
    [softening_length, debonded_length]: [f64; 2],
) -> Point {
    let free_length = problem.plain_joint().map_or(0.0, |joint| joint.free_length);
    Point {
        load,
        displacement: slip + load * free_length / problem.reinforcement.axial_stiffness(),
        slip,
        far_slip,
        debonded_length,
        softening_length,
        yielded_length: 0.0,
    }
}

/// The index of the state nearest to a load and a slip, which is that state if the curve holds it.
fn index_of(curve: &ModelCurve, load: f64, slip: f64) -> usize {
    let gap = |at: &Point| (at.slip / slip - 1.0).abs() + (at.load - load).abs() / load.max(1.0);
    let gaps = curve.points.iter().map(gap).enumerate();
    gaps.min_by(|a, b| a.1.total_cmp(&b.1))
        .map_or(0, |nearest| nearest.0)
}

/// The solutions for the case's own law.
pub(super) fn exact(case: &Case) -> Vec<ModelCurve> {
    let problem = &case.problem;
    let trilinear = TrilinearJoint::of(problem).and_then(|joint| {
        let source = format!("{DANTINO}, eqs 7 to 30");
        staged(
            names::TRILINEAR,
            Family::Exact,
            source,
            problem,
            &joint,
            problem.law.clone(),
        )
    });
    let all = [
        any_law(case),
        bilinear(problem),
        trilinear,
        exponential(problem),
    ];
    all.into_iter().flatten().collect()
}

fn any_law(case: &Case) -> Option<ModelCurve> {
    let (problem, law) = (&case.problem, &case.problem.law);
    let path = cascade::trace(
        &bond_alone(problem),
        case.settings.tolerance,
        None,
        None,
        true,
    )
    .ok()?;
    let mut stages = stages(problem, &path.points);
    // The state in which the far end just reaches the law's peak still ends the earlier stage.
    let arrival = |at: &Point| at.slip > 0.0 && at.far_slip >= law.peak_slip() * (1.0 - 1e-9);
    let is_between = |&index: &usize| {
        let at = &path.points[index];
        index > 0
            && law.peak_slip() > 0.0
            && at.far_slip <= law.peak_slip() * (1.0 + 1e-9)
            && stages[index] != Stage::Debonded
    };
    if let Some(index) = path.points.iter().position(arrival).filter(is_between) {
        stages[index] = stages[index - 1];
    }
    let states = path.points.iter().copied().zip(stages);
    let source = "Martinelli 2021, eqs 4 to 7, piecewise";
    let mut curve = ModelCurve::new(names::EXACT, Family::Exact, source, states);
    curve.law = Some(law.clone());
    Some(curve.with_fields_of(&path))
}

fn bilinear(problem: &Problem) -> Option<ModelCurve> {
    use bilinear_joint::Stage as Own;
    let joint = BilinearJoint::of(problem)?;
    let states = joint.curve(RESOLUTION).ok()?.into_iter().map(|at| {
        let stage = match at.stage {
            Own::Elastic => Stage::Elastic,
            Own::ElasticSoftening => Stage::ElasticSoftening,
            Own::Softening => Stage::Softening,
            Own::ElasticSofteningDebonded => Stage::ElasticSofteningDebonded,
            Own::SofteningDebonded => Stage::SofteningDebonded,
        };
        let zones = [at.softening_length, at.debonded_length];
        (
            point(problem, at.load, [at.slip, at.far_slip], zones),
            stage,
        )
    });
    let source = "Martinelli 2021, eqs 9 to 30; Oller, eqs 3.20 to 3.102";
    let mut curve = ModelCurve::new(names::BILINEAR, Family::Exact, source, states);
    let before_onset = if joint.is_long() {
        Own::ElasticSoftening
    } else {
        Own::Softening
    };
    let notable = [
        joint.state(Own::Elastic, 1.0)?,
        joint.peak(),
        joint.state(before_onset, 1.0)?,
    ];
    for (kind, state) in NOTABLE.into_iter().zip(notable) {
        let (index, fields) = (index_of(&curve, state.load, state.slip), |x| {
            joint.fields(&state, x)
        });
        curve.fields.push((
            kind,
            profile(index, problem, problem.law.peak_stress(), fields),
        ));
    }
    curve.law = Some(problem.law.clone());
    Some(curve)
}

fn exponential(problem: &Problem) -> Option<ModelCurve> {
    let (joint, law, [_, length]) = (ExponentialJoint::of(problem)?, &problem.law, problem.bond());
    let at = |state: &exponential_joint::State| {
        let [past_peak, debonded] = [law.peak_slip(), law.debonding_slip()].map(|slip| {
            let excess = |x| {
                joint
                    .fields(state.position, x)
                    .map_or(-slip, |at| at.slip - slip)
            };
            match (state.slip > slip, state.far_slip < slip) {
                (false, _) => 0.0,
                (true, true) => length - root(excess, 0.0, length),
                (true, false) => length,
            }
        });
        point(
            problem,
            state.load,
            [state.slip, state.far_slip],
            [past_peak - debonded, debonded],
        )
    };
    let points: Vec<Point> = joint.curve(RESOLUTION).ok()?.iter().map(at).collect();
    let states = points.iter().copied().zip(stages(problem, &points));
    let source = "Dai et al. 2005, its law, integrated exactly";
    let mut curve = ModelCurve::new(names::EXPONENTIAL, Family::Exact, source, states);
    let peak = joint.peak();
    let (index, fields) = (index_of(&curve, peak.load, peak.slip), |x| {
        joint.fields(peak.position, x)
    });
    curve.fields.push((
        EventKind::Peak,
        profile(index, problem, law.peak_stress(), fields),
    ));
    curve.law = Some(law.clone());
    Some(curve)
}

fn staged(
    model: impl Into<String>,
    family: Family,
    source: String,
    problem: &Problem,
    joint: &impl StagedJoint,
    law: Law,
) -> Option<ModelCurve> {
    let states = joint.curve(RESOLUTION).ok()?.into_iter().map(|at| {
        let zones = [at.softening_length, at.debonded_length];
        (
            point(problem, at.load, [at.slip, at.far_slip], zones),
            at.stage,
        )
    });
    let mut curve = ModelCurve::new(model, family, source, states);
    let notable = [
        joint.elastic_limit(),
        Some(joint.peak()),
        Some(joint.debonding_onset()),
    ];
    for (kind, state) in NOTABLE.into_iter().zip(notable) {
        let Some(state) = state else { continue };
        let (index, fields) = (index_of(&curve, state.load, state.slip), |x| {
            state.fields(x).ok()
        });
        curve
            .fields
            .push((kind, profile(index, problem, law.peak_stress(), fields)));
    }
    curve.law = Some(law);
    Some(curve)
}

/// Mirzaei's four models, each with the law's peak stress, residual stress and net fracture energy.
pub(super) fn mirzaei(problem: &Problem) -> Vec<ModelCurve> {
    let Some(((layers, length), interface)) = Layers::of(problem).zip(interface(&problem.law))
    else {
        return Vec::new();
    };
    let cohesive = |shape| {
        let joint = FrictionJoint::new(shape, interface, layers, length).ok()?;
        let place = match shape {
            Shape::ElasticBrittle => "eqs 5 to 19",
            Shape::Dugdale => "eqs 21 to 28",
            Shape::RigidSoftening => "eqs 29 to 39",
        };
        let (name, law) = (names::friction_joint(shape), interface.to_law(shape).ok()?);
        let curve = staged(
            name,
            Family::Mirzaei,
            format!("{MIRZAEI}, {place}"),
            problem,
            &joint,
            law,
        )?;
        let is_exact = FrictionJoint::of(problem).is_some_and(|own| own.shape() == shape);
        Some(ModelCurve { is_exact, ..curve })
    };
    let fracture = FiniteFracture::new(interface, layers, length).ok();
    let all = Shape::ALL.into_iter().map(cohesive);
    all.chain([fracture.and_then(|joint| finite_fracture(problem, &joint, length))])
        .flatten()
        .collect()
}

fn finite_fracture(problem: &Problem, joint: &FiniteFracture, length: f64) -> Option<ModelCurve> {
    // The load is straight in the crack's length on either side of its peak, and the slip is not.
    let summit = (length - joint.effective_length()).max(0.0);
    let stretch = |from: f64, to: f64| {
        (0..=40).map(move |step| (from + (to - from) * f64::from(step) / 40.0).min(to))
    };
    let mut cracks: Vec<f64> = stretch(0.0, summit)
        .chain(stretch(summit, length))
        .collect();
    cracks.dedup();
    let mut points = vec![Point::default()];
    for crack in cracks {
        let (load, slip) = (joint.debonding_load(crack).ok()?, joint.slip(crack).ok()?);
        points.push(point(problem, load, [slip, 0.0], [0.0, crack]));
    }
    let states = points
        .into_iter()
        .map(|at| (at, Stage::of(&at, length, true)));
    Some(ModelCurve::new(
        FINITE_FRACTURE,
        Family::Mirzaei,
        format!("{MIRZAEI}, eq. 45"),
        states,
    ))
}

/// D'Antino's trilinear laws, as far as each has a solution.
pub(super) fn calibrated(case: &Case) -> Vec<ModelCurve> {
    let joints = Measured::of(case).map_or(Vec::new(), |measured| measured.joints());
    let curve = |(way, joint): (Calibration, Result<TrilinearJoint, _>)| {
        let (family, place) = match Calibration::ALL[..4].contains(&way) {
            true => (Family::Trilinear, "section 5.1"),
            false => (Family::TrilinearOfLength, "section 5.2"),
        };
        let joint = joint.ok()?;
        let (source, law) = (format!("{DANTINO}, {place}"), joint.law().to_law().ok()?);
        staged(model_name(way), family, source, &case.problem, &joint, law)
    };
    joints.into_iter().filter_map(curve).collect()
}
