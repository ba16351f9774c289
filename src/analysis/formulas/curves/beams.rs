//! The curves of a beam.

use super::curve::{Family, ModelCurve};
use crate::analysis::formulas::beam::{
    ASYMPTOTE, CORNETTI, EQUIVALENT_BEAM, LEFM, REPLACED, nearest_beam,
};
use crate::analysis::formulas::joint::bond_alone;
use crate::analysis::names;
use crate::closed_form::newmark::ElasticBeam;
use crate::closed_form::plated_beam::PlatedBeam;
use crate::closed_form::sampling::profile;
use crate::closed_form::staged::Stage;
use crate::model::{EventKind, Member, Point, Problem};

pub(super) fn all(problem: &Problem) -> Vec<ModelCurve> {
    let Some((beam, is_own)) = nearest_beam(problem) else {
        return Vec::from_iter(elastic(problem));
    };
    let mut curves = Vec::from_iter(cohesive(problem, &beam, is_own));
    let loads = curves
        .iter()
        .flat_map(|curve| &curve.points)
        .map(|at| at.load);
    // The straight lines reach beyond every curve that they frame.
    let highest = loads.fold(
        1.25 * beam.jourawsky_load().max(beam.lefm_load().unwrap_or(0.0)),
        f64::max,
    );
    let others = [
        lefm(problem, &beam, is_own),
        equivalent(problem, &beam),
        asymptote(problem, &beam, highest),
        bare(problem, highest),
        elastic(problem),
    ];
    curves.extend(others.into_iter().flatten());
    curves
}

fn source(place: &str, is_own: bool) -> String {
    match is_own {
        true => format!("{CORNETTI}, {place}"),
        false => format!("{CORNETTI}, {place}: {REPLACED}"),
    }
}

fn plate_length(problem: &Problem) -> f64 {
    let [from, to] = problem.bond();
    to - from
}

/// A state that has only a load and a deflection.
fn state(load: f64, displacement: f64) -> Point {
    Point {
        load,
        displacement,
        ..Point::default()
    }
}

fn cohesive(problem: &Problem, beam: &PlatedBeam, is_own: bool) -> Option<ModelCurve> {
    let (path, _) = beam.trace(&bond_alone(problem), None, None, &[]).ok()?;
    let states = (path.points.iter()).map(|at| (*at, Stage::of(at, plate_length(problem), false)));
    let source = source("eqs 24 to 42", is_own);
    let mut curve = ModelCurve::new(names::PLATED_BEAM, Family::Cornetti, source, states);
    (curve.is_exact, curve.law) = (is_own, is_own.then(|| problem.law.clone()));
    Some(curve.with_fields_of(&path))
}

fn lefm(problem: &Problem, beam: &PlatedBeam, is_own: bool) -> Option<ModelCurve> {
    let points = beam.lefm_curve(1e-4).ok()?.into_iter();
    let states = points.map(|at| (at, Stage::of(&at, plate_length(problem), true)));
    Some(ModelCurve::new(
        LEFM,
        Family::Cornetti,
        source("eqs 9, 10", is_own),
        states,
    ))
}

/// The perfectly bonded beam, up to the load at which its bond stress is the law's peak.
fn equivalent(problem: &Problem, beam: &PlatedBeam) -> Option<ModelCurve> {
    let load = beam.jourawsky_load();
    let bonded = beam.equivalent_beam(load).ok()?;
    let states = [Point::default(), state(load, bonded.deflection)].map(|at| (at, Stage::Rigid));
    let mut curve = ModelCurve::new(
        EQUIVALENT_BEAM,
        Family::Cornetti,
        source("eqs 2 to 10", true),
        states,
    );
    let fields = profile(1, problem, bonded.bond_stress, |x| bonded.fields(x).ok());
    curve.fields.push((EventKind::Peak, fields));
    Some(curve)
}

/// The beam with the peak stress all along its plate, from the load at which it is straight again.
fn asymptote(problem: &Problem, beam: &PlatedBeam, highest: f64) -> Option<ModelCurve> {
    let (camber, last) = (
        beam.plastic_asymptote(0.0).ok()?,
        beam.plastic_asymptote(highest).ok()?,
    );
    let states = [
        state(highest * camber / (camber - last), 0.0),
        state(highest, last),
    ];
    let softening_length = plate_length(problem);
    let states = states.map(|at| {
        (
            Point {
                softening_length,
                ..at
            },
            Stage::Softening,
        )
    });
    Some(ModelCurve::new(
        ASYMPTOTE,
        Family::Cornetti,
        source("eq. D2", true),
        states,
    ))
}

/// The beam without its plate, under a force at mid-span.
fn bare(problem: &Problem, highest: f64) -> Option<ModelCurve> {
    let (Member::Beam(beam), Some(section)) = (&problem.member, &problem.substrate) else {
        return None;
    };
    let deflection = highest * beam.span.powi(3) / (48.0 * section.modulus * section.inertia?);
    let debonded_length = plate_length(problem);
    let states = [Point::default(), state(highest, deflection)];
    let states = states.map(|at| {
        (
            Point {
                debonded_length,
                ..at
            },
            Stage::Debonded,
        )
    });
    Some(ModelCurve::new(
        "Cornetti 2015 bare beam",
        Family::Cornetti,
        source("eq. 41", true),
        states,
    ))
}

/// Any beam without zones, up to its elastic limit.
fn elastic(problem: &Problem) -> Option<ModelCurve> {
    let (beam, slip) = ElasticBeam::of(problem)?;
    let limit = beam.load_at_slip(slip).ok()??.load;
    let [left, right] = beam.end_slips(limit).ok()?;
    let at = |load: f64| {
        // Under load the slip is negative at the right end.
        let ends = beam.end_slips(load).ok()?;
        let [slip, far_slip] = if left.abs() >= right.abs() {
            [ends[0], -ends[1]]
        } else {
            [-ends[1], ends[0]]
        };
        Some((
            Point {
                slip,
                far_slip,
                ..state(load, beam.deflection(load).ok()?)
            },
            Stage::Elastic,
        ))
    };
    let source = "Newmark et al. 1951, solved for this beam";
    let mut curve = ModelCurve::new(
        names::NEWMARK,
        Family::Exact,
        source,
        [at(0.0)?, at(limit)?],
    );
    let fields = profile(1, problem, problem.law.peak_stress(), |x| {
        beam.fields(limit, x).ok()
    });
    curve.fields.push((EventKind::ElasticLimit, fields));
    Some(curve)
}
