//! Sampling a smooth curve until its chords stay close to it.

use nalgebra::SVector;

use super::fields::Fields;
use crate::invalid::Invalid;
use crate::model::{At, Event, Point, Problem, Profile};
use crate::numerics::plane::{Place, Plane};
use crate::numerics::roots::root;

/// Profiles spread along a path, besides those at events.
const SPREAD_PROFILES: usize = 40;

/// Far more than the finest resolution needs; only rounding noise could ask for more.
const MOST_POINTS: usize = 500_000;

/// Seeds for a stage's progress from 0 to 1, with that of the peak if it lies in the stage.
pub(crate) fn stage_seeds(peak: Option<f64>) -> Vec<f64> {
    let mut seeds: Vec<f64> = [0.0, 0.25, 0.5, 0.75, 1.0]
        .into_iter()
        .chain(peak)
        .collect();
    seeds.sort_by(f64::total_cmp);
    seeds.dedup();
    seeds
}

/// Adds parameters between the rising `seeds` until the curve is within `resolution` of every chord.
/// `place` gives a parameter's coordinates, each scaled by its largest value.
pub(crate) fn refine<const AXES: usize, P: Into<[f64; AXES]>>(
    seeds: &[f64],
    place: impl Fn(f64) -> P,
    resolution: f64,
) -> Result<Vec<f64>, Invalid> {
    if !(1e-8..=1.0).contains(&resolution) {
        let reason = format!("must lie between 1e-8 and 1, but is {resolution}");
        return Err(Invalid::new("resolution", reason));
    }
    let probe = |t: f64| (t, SVector::from(place(t).into()));
    let between = |a: (f64, _), b: (f64, _)| probe(0.5 * (a.0 + b.0));
    let ends: Vec<_> = seeds.iter().map(|&seed| probe(seed)).collect();
    let spans = ends.windows(2).rev();
    let mut pending: Vec<_> = spans.map(|e| [e[0], between(e[0], e[1]), e[1]]).collect();
    let mut knots = Vec::from_iter(seeds.first().copied());
    while let Some([a, middle, b]) = pending.pop() {
        let (left, right) = (between(a, middle), between(middle, b));
        let divisible = a.0 < left.0 && right.0 < b.0;
        if divisible && bends([a, left, middle, right, b].map(|probe| probe.1), resolution) {
            pending.extend([[middle, right, b], [a, left, middle]]);
        } else if knots.len() < MOST_POINTS {
            knots.push(b.0);
        } else {
            let reason = format!("{resolution} is finer than rounding allows for this curve");
            return Err(Invalid::new("resolution", reason));
        }
    }
    Ok(knots)
}

/// Whether five probes at even steps of the parameter leave a doubt that their chord will do.
fn bends<const AXES: usize>(probes: [SVector<f64, AXES>; 5], resolution: f64) -> bool {
    let chord = probes[4] - probes[0];
    let strays = probes[1..4].iter().any(|probe| {
        let offset = probe - probes[0];
        let along = offset.dot(&chord) / chord.norm_squared().max(f64::MIN_POSITIVE);
        // The margin is for the curve between the probes.
        (offset - chord * along.clamp(0.0, 1.0)).norm() > 0.5 * resolution
    });
    // Probes that crowd together say nothing about the gap they leave.
    let widest = 0.5 * chord.norm().max(resolution);
    strays || probes.windows(2).any(|p| (p[1] - p[0]).norm() > widest)
}

/// The parameters at which a path, sampled at rising `knots`, passes the states that are asked for.
pub(crate) fn passings(knots: &[f64], point: impl Fn(f64) -> Point, asked_for: &[At]) -> Vec<f64> {
    let levels: Vec<_> = asked_for.iter().filter_map(|at| at.level()).collect();
    let knots = if levels.is_empty() { &[] } else { knots };
    let (samples, mut found): (Vec<_>, _) = (
        knots.iter().map(|&knot| (knot, point(knot))).collect(),
        Vec::new(),
    );
    for (measure, value) in levels {
        let excess = |at: &Point| measure.of(at) - value;
        let passes = |[a, b]: &&[(f64, Point); 2]| excess(&a.1) * excess(&b.1) < 0.0;
        let between = |[a, b]: &[(f64, Point); 2]| root(|t| excess(&point(t)), a.0, b.0);
        found.extend(samples.array_windows().filter(passes).map(between));
    }
    found
}

/// The points at events and at the states that are asked for, and others at equal distances along the scaled curve.
pub(crate) fn profile_points(states: &[Point], events: &[Event], asked_for: &[At]) -> Vec<usize> {
    let (slip, load) = states.iter().fold((0.0_f64, 0.0_f64), |(s, p), state| {
        (s.max(state.slip), p.max(state.load))
    });
    let mut distances = vec![0.0];
    for (index, pair) in states.windows(2).enumerate() {
        let along = |change: f64, scale: f64| change / scale.max(f64::MIN_POSITIVE);
        let step = along(pair[1].slip - pair[0].slip, slip)
            .hypot(along(pair[1].load - pair[0].load, load));
        distances.push(distances[index] + step);
    }
    let last = states.len() - 1;
    let spacing = distances[last] / SPREAD_PROFILES as f64;
    let mut points: Vec<usize> = (1..SPREAD_PROFILES)
        .map(|k| distances[..last].partition_point(|&distance| distance < k as f64 * spacing))
        .chain(events.iter().map(|event| event.point))
        .chain((0..=last).filter(|&k| asked_for.iter().any(|at| at.has_value_in(&states[k]))))
        .collect();
    points.sort_unstable();
    points.dedup();
    points
}

/// The fields along a bond, at places that crowd where they change. `peak_stress` scales the bond
/// stress, whose highest value may lie between any first samples.
pub(crate) fn profile(
    point: usize,
    problem: &Problem,
    peak_stress: f64,
    fields: impl Fn(f64) -> Option<Fields>,
) -> Profile {
    let [from, to] = problem.bond();
    let seeds: Vec<f64> = (0..=32)
        .map(|k| (from + (to - from) * f64::from(k) / 32.0).min(to))
        .collect();
    let first = seeds.iter().filter_map(|&x| fields(x));
    let plane = Plane::spanning(first.map(|at| (at.slip, at.force)));
    let place = |x: f64| {
        fields(x).map_or([0.0; 4], |at| {
            let Place(slip, force) = plane.place(at.slip, at.force);
            [x / (to - from), slip, force, at.bond_stress / peak_stress]
        })
    };
    let places = refine(&seeds, place, 2e-3).unwrap_or(seeds);
    let mut found: Vec<_> = (places.into_iter().filter_map(|x| Some((x, fields(x)?)))).collect();
    // The search closes in on a jump of the stress, of which the two sides are enough.
    let near = |a: &(f64, Fields), b: &(f64, Fields)| {
        (a.0 - b.0).abs() < 1e-6 * (to - from)
            && (a.1.bond_stress - b.1.bond_stress).abs() < 1e-3 * peak_stress
            && a.0 < to
    };
    found.dedup_by(|a, b| near(a, b));
    let column = |value: &dyn Fn(&Fields) -> f64| found.iter().map(|at| value(&at.1)).collect();
    let stiffness = problem.reinforcement.axial_stiffness();
    Profile {
        point,
        x: found.iter().map(|at| at.0).collect(),
        slip: column(&|at| at.slip),
        plastic_strain: vec![0.0; found.len()],
        bond_stress: column(&|at| at.bond_stress),
        force: column(&|at| at.force),
        strain: column(&|at| at.strain(stiffness)),
    }
}
