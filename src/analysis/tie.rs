//! A tie's run, with some of its segments solved again as joints by the finite-difference solver.

use super::evidence::{Analysis, Check};
use super::guesses::extrapolation;
use super::warnings::input_warnings;
use crate::Invalid;
use crate::case::{Case, Method};
use crate::closed_form::tie::{self, Face, Sample, Solution};
use crate::law::Unloading;
use crate::model::{
    Anchor, Control, Cracking, Ending, Event, EventKind, FailureMode, Grip, History, Joint,
    Profile, Response, Setup, Tie, TieState,
};
use crate::solver::{self, Settings};

const MODEL: &str = "finite differences";

fn solve(case: &Case, tie: &Tie) -> Result<Solution, Invalid> {
    let settings = &case.settings;
    settings.validate()?;
    let unsupported = [
        ("reference", "references", !case.references.is_empty()),
        (
            "solver.method",
            "`method`",
            case.method != Method::default(),
        ),
        ("solver.cells", "`cells`", settings.cells.is_some()),
        ("solver.max_slip", "`max_slip`", settings.max_slip.is_some()),
    ];
    match unsupported.into_iter().find(|it| it.2) {
        Some((key, what, _)) => Err(Tie::refusal(key, what)),
        None => tie::solve(tie, &case.problem, settings.tolerance, settings.max_load),
    }
}

/// The curve under load control, without any checks.
pub(super) fn trace(case: &Case, tie: &Tie) -> Result<Response, Invalid> {
    let found = solve(case, tie)?;
    Ok(response(case, tie, &found.cracking, found.ending))
}

pub(super) fn analyse(case: &Case, tie: &Tie) -> Result<Analysis, Invalid> {
    let Solution {
        cracking,
        ending,
        samples,
    } = solve(case, tie)?;
    let response = response(case, tie, &cracking, ending);
    let (mut checks, mut not_checked) = (Vec::new(), Vec::new());
    for sample in &samples {
        // The solver's tolerance is that of a load. Beyond yield a slip may need a finer one.
        let mut found = check(case, sample, 1.0);
        if found
            .as_ref()
            .is_none_or(|all| all.iter().any(|it| !it.passed))
        {
            found = check(case, sample, 0.01).or(found);
        }
        match found {
            Some(found) => checks.extend(found),
            None => not_checked.push(place(sample).to_owned()),
        }
    }
    let mut warnings = input_warnings(case);
    warnings.extend(extrapolation(case, &response).map(|guess| guess.warning));
    warnings.extend(
        tie_caveats(case, &response, &cracking)
            .into_iter()
            .map(|it| it.1),
    );
    if !not_checked.is_empty() {
        let places = not_checked.join(", ");
        warnings.push(format!(
            "not checked: {places}; the solver could not follow it"
        ));
    }
    Ok(Analysis {
        test_record: cracking
            .test_record
            .iter()
            .map(|state| state.point)
            .collect(),
        checked_to: (!checks.is_empty() && not_checked.is_empty())
            .then(|| response.points.len() - 1),
        response,
        checks,
        not_checked,
        warnings,
        cracking: Some(cracking),
        comparisons: Vec::new(),
        estimates: Vec::new(),
        reference: None,
        unchecked: Vec::new(),
        caveats: Vec::new(),
        bond_stress: None,
    })
}

fn response(case: &Case, tie: &Tie, cracking: &Cracking, ending: Ending) -> Response {
    let (bar, curve) = (&case.problem.reinforcement, &cracking.curve);
    let mut response = Response::new(ending, curve.iter().map(|state| state.point).collect());
    let last = curve.len() - 1;
    response.failure_mode = match response.ending {
        Ending::Debonded => Some(FailureMode::Debonding),
        Ending::Ruptured => Some(FailureMode::Rupture),
        Ending::Yielded => Some(FailureMode::Yield),
        _ => None,
    };
    response.capacity = response.failure_mode.map(|_| last);
    response.reported_until = last;
    response.snap_back = !cracking.cracks.is_empty();
    response.snap_through = response.snap_back;
    response.error_estimate = case
        .problem
        .law
        .sampling_error(tie::COARSER_LAW * case.settings.tolerance);
    response.curve_error_estimate = case.settings.tolerance.max(tie::FINEST_CURVE);

    let reaches = |stress: f64| {
        let force = stress * bar.area();
        let is_bare = |state: &TieState| state.cracks > 0 || tie.grip == Grip::Protruding;
        let index = curve
            .iter()
            .position(|it| is_bare(it) && it.point.load >= force * (1.0 - 1e-9))?;
        Some((index, force.max(curve[index.saturating_sub(1)].point.load)))
    };
    let first_yield = bar.yielding.as_ref().map(|it| it.yield_stress());
    response.yield_load = bar
        .proof_stress()
        .or(first_yield)
        .and_then(reaches)
        .map(|it| it.1);
    let has_peak = response.ending == Ending::Debonded || cracking.fails_on_cracking;
    let events = [
        (
            EventKind::Yield,
            first_yield.and_then(reaches).map(|it| it.0),
        ),
        (EventKind::Peak, has_peak.then_some(last)),
        (EventKind::End, Some(last)),
    ];
    response.events = (events.into_iter())
        .filter_map(|(kind, point)| {
            Some(Event {
                kind,
                point: point?,
            })
        })
        .collect();
    response.maxima.extend(has_peak.then_some(last));
    response
}

/// What stands against a tie's result: each a clause for the first line, and a warning.
pub(crate) fn tie_caveats(
    case: &Case,
    response: &Response,
    cracking: &Cracking,
) -> Vec<(&'static str, String)> {
    let loads = || cracking.cracks.iter().map(|crack| crack.load);
    let has_memory = case.problem.unloading != Unloading::Reversible;
    let (law, start) = (&case.problem.law, &response.points[0]);
    let is_damaged = start.softening_length + start.debonded_length > 0.0
        && law.residual_stress() < law.peak_stress();
    // The load takes back the slip of a prestress, and at a clevis that of shrinkage too.
    let is_relieved = case.problem.reinforcement.mismatch_strain < 0.0 || start.far_slip != 0.0;
    let all = [
        (
            is_damaged && is_relieved,
            "that relies on bond that heals",
            "the mismatch alone takes the bond past its peak, and a tie's bond regains its strength as the slip falls again; real bond does not",
        ),
        (
            !cracking.fails_on_cracking && cracking.cracks.iter().any(|crack| crack.width == 0.0),
            "prestress closes a crack, which is not modelled",
            "the prestress keeps a crack closed, and a tie's cracks carry no compression; the results from there on are unsafe",
        ),
        (
            has_memory && !cracking.cracks.is_empty(),
            "the bond has no memory here, so cracks may be wider",
            "a tie ignores law.unloading, although slip falls beside each new crack; under friction the widest crack in concrete is then 11 to 14 % too narrow",
        ),
        (
            loads().any(|load| load == 0.0),
            "the mismatch alone cracks it",
            "the mismatch strain cracks the matrix before any load; creep, which relieves that stress, is not modelled",
        ),
        (
            response
                .yield_load
                .is_some_and(|first| loads().any(|load| load >= first)),
            "cracks form after yield, where their drops are too small",
            "cracks form after the reinforcement has yielded; it unloads along its loading curve here, so the test record's drops are too small",
        ),
        (
            response.ending == Ending::MaxStrain,
            "nothing limits the load",
            "nothing has failed where the run ends, so its last load is no capacity; give reinforcement.strength or solver.max_load, or check the matrix's strength",
        ),
    ];
    let found = all.into_iter().filter(|it| it.0);
    found
        .map(|(_, clause, warning)| (clause, warning.to_owned()))
        .collect()
}

fn place(sample: &Sample) -> &'static str {
    match sample.faces {
        _ if sample.flaw.is_some() => "the last crack",
        [Face::Open, Face::Open] => "the longest segment",
        [Face::Clamp, _] | [_, Face::Clamp] => "the longer clamped end",
        _ => "the weaker clevis end",
    }
}

/// The checks of one segment, with the solver's tolerance multiplied by `finer`. `None` if the solver gives no answer.
fn check(case: &Case, sample: &Sample, finer: f64) -> Option<Vec<Check>> {
    let halves = if sample.faces == [Face::Open; 2] {
        2.0
    } else {
        1.0
    };
    let length = sample.length / halves;
    let is_held = !sample.faces.contains(&Face::Free);
    let mut problem = case.problem.clone();
    problem.member = Joint {
        setup: Setup::PullPull,
        anchor: is_held.then_some(Anchor::Fixed),
        ..Joint::new(length)
    }
    .into();
    (problem.unloading, problem.reinforcement.strength) = (Unloading::Reversible, None);
    let matrix = problem.substrate.as_mut()?;
    let (area, _) = (matrix.area, matrix.strength.take());
    let pull_out = sample.pull_out.filter(|_| sample.flaw.is_none());
    let tolerance = case.settings.tolerance;
    // A crack under no load is checked in the path's first state.
    let load = match (pull_out, sample.flaw) {
        (Some(load), _) => 1.1 * load,
        (_, Some((_, force))) if sample.load == 0.0 => 0.01 * force,
        _ => sample.load,
    };
    // Without a target, the path of a held segment would end once its bond has gone.
    problem.history = is_held.then(|| History::new(Control::Load, vec![load * (1.0 - 1e-9)]));
    let settings = Settings {
        tolerance: (finer * tolerance).max(1e-8),
        max_load: (!is_held).then_some(load),
        profiles: sample.flaw.is_some(),
        ..Settings::default()
    };
    let path = solver::solve(&problem, &settings).ok()?;
    if matches!(path.ending, Ending::Stopped(_) | Ending::DebondedByMismatch) {
        return None;
    }
    let allowed = (10.0 * tolerance).clamp(1e-3, 0.1);
    let named = |quantity: &str| format!("{quantity} of {}", place(sample));
    if let Some(load) = pull_out {
        let allowed = 2.0 * tolerance.max(path.error_estimate.min(1e-3));
        return Some(vec![Check::new(
            MODEL,
            &named("pull-out load"),
            path.highest()?.load,
            load,
            allowed,
        )]);
    }
    let index = if sample.load == 0.0 {
        0
    } else {
        path.points.len() - 1
    };
    let end = path.points[index];
    let mut checks = Vec::new();
    if (end.load - sample.load).abs() > tolerance * sample.load {
        // A clevis end has pulled out under a lower load.
        let highest = path.highest()?.load;
        let check = Check::new(MODEL, &named("load"), highest, sample.load, 2.0 * tolerance);
        return (!is_held).then(|| vec![check]);
    }
    if let Some((distance, ours)) = sample.flaw {
        let profile = path
            .profiles
            .iter()
            .find(|profile| profile.point == index)?;
        let found = end.load
            - force_at(
                profile,
                length - distance,
                problem.reinforcement.perimeter(),
            )?;
        let error = (found - ours).abs() / ours.max(0.1 * end.load);
        checks.push(Check::with_error(
            MODEL,
            &named("matrix stress"),
            [found / area, ours / area],
            error,
            allowed,
        ));
    } else {
        let free = problem.reinforcement.mismatch_strain * length;
        let size = end.displacement.abs().max(free.abs());
        let pairs = [
            (
                "slip",
                end.slip,
                sample.slip,
                end.slip.abs().max(1e-3 * size),
            ),
            (
                "elongation",
                halves * (end.displacement - free),
                sample.elongation,
                halves * size,
            ),
        ];
        checks.extend(pairs.map(|(quantity, theirs, ours, size)| {
            Check::with_error(
                MODEL,
                &named(quantity),
                [theirs, ours],
                (ours - theirs).abs() / size,
                allowed,
            )
        }));
    }
    Some(checks)
}

/// The reinforcement's force between two nodes, by a parabola that bends as the bond stress changes.
fn force_at(profile: &Profile, x: f64, perimeter: f64) -> Option<f64> {
    let to = profile
        .x
        .partition_point(|&node| node < x)
        .max(1)
        .min(profile.x.len().checked_sub(1)?);
    let from = to.checked_sub(1)?;
    let length = profile.x[to] - profile.x[from];
    let t = (x - profile.x[from]) / length;
    let bend = perimeter * length * (profile.bond_stress[from] - profile.bond_stress[to]);
    Some(
        profile.force[from]
            + t * (profile.force[to] - profile.force[from] + 0.5 * (1.0 - t) * bend),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_check_finds_a_planted_error() {
        let case = Case::from_toml(include_str!("../../cases/coupon-clevis.toml"), ".").unwrap();
        let samples = solve(&case, case.tie.as_ref().unwrap()).unwrap().samples;
        let mut failed = 0;
        for mut sample in samples {
            assert!(
                check(&case, &sample, 1.0)
                    .unwrap()
                    .iter()
                    .all(|it| it.passed)
            );
            sample.slip *= 1.002;
            sample.elongation *= 0.998;
            sample.flaw = sample
                .flaw
                .map(|(distance, force)| (distance, 1.002 * force));
            sample.pull_out = sample.pull_out.map(|load| 1.0005 * load);
            let checks = check(&case, &sample, 1.0).unwrap();
            assert!(checks.iter().all(|it| !it.passed), "{checks:?}");
            failed += checks.len();
        }
        assert_eq!(failed, 4);
    }
}
