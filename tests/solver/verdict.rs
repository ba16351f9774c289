//! Judges the solver's path for one problem: against the exact solution where there is one, and
//! by exact shooting and its energy balance everywhere.

use std::time::Instant;

use shearlag::analysis::{analyse, verify};
use shearlag::case::Case;
use shearlag::closed_form::cascade::Cascade;
use shearlag::law::{Law, Unloading};
use shearlag::model::{Ending, Member, Problem, Response};
use shearlag::solver::{Settings, solve};

use super::random::Family;

/// The largest gap between work and energy, over the largest work.
const ENERGY_TOLERANCE: f64 = 2e-3;

/// What was measured on a path that passed.
#[derive(Debug, Clone, Copy, Default)]
#[allow(dead_code, reason = "only the campaign prints it")]
pub struct Measured {
    /// Relative, against the exact solution.
    pub peak_error: f64,
    /// The same error over the solver's estimate of it.
    pub error_over_estimate: f64,
    /// The farthest computed point from the exact curve.
    pub to_exact: f64,
    /// The farthest exact point from the computed polyline.
    pub to_polyline: f64,
    pub energy_error: f64,
    /// How long the solver took. Only the campaign reports it; no test judges it.
    pub seconds: f64,
    /// Whether the curve leaps over a part that has no equilibrium path.
    pub leapt: bool,
    /// Whether shooting converged for all that it checks; `None` if there was nothing to check, as
    /// where the mismatch alone debonds a joint.
    pub shot: Option<bool>,
}

/// How a fault starts that exact shooting has found.
pub const SHOOTING: &str = "shooting:";

pub fn require(holds: bool, fault: impl FnOnce() -> String) -> Result<(), String> {
    if holds { Ok(()) } else { Err(fault()) }
}

/// Judges the path of a drawn problem, and the answers too if it is a realistic one.
pub fn judge_drawn(family: Family, problem: &Problem, tolerance: f64) -> Result<Measured, String> {
    if family == Family::Members {
        return super::first_line::judge(problem).map(|()| Measured::default());
    }
    let measured = judge(problem, tolerance)?;
    if family == Family::Realistic {
        super::properties::judge(problem)?;
    }
    Ok(measured)
}

/// Solves a problem. A fault starts with one word for its kind.
pub fn judge(problem: &Problem, tolerance: f64) -> Result<Measured, String> {
    let mut settings = Settings::default();
    settings.tolerance = tolerance;
    let start = Instant::now();
    let response = solve(problem, &settings).map_err(|error| format!("refused: {error}"))?;
    let seconds = start.elapsed().as_secs_f64();
    if let Ending::Stopped(reason) = &response.ending {
        // These two are answers, and not failures to find one.
        let answers = ["above the capacity", "nothing debonds"];
        require(answers.iter().any(|answer| reason.contains(answer)), || {
            format!("stopped: {reason}")
        })?;
    }
    let energy_error = response
        .energy
        .map_or(f64::NAN, |energy| energy.relative_error);
    require(energy_error <= ENERGY_TOLERANCE, || {
        format!("energy: off by {energy_error:.1e}")
    })?;
    require(response.error_estimate <= tolerance, || {
        format!(
            "unrefined: estimate {:.1e} on {} cells",
            response.error_estimate, response.cells
        )
    })?;
    ends_sliding(problem, &response)?;
    let plain = problem
        .plain_joint()
        .is_some_and(|joint| joint.free_length == 0.0);
    let exact = plain
        && problem.unloading == Unloading::Reversible
        && problem.history.is_none()
        && problem.reinforcement.strength.is_none();
    let measured = if exact {
        against_exact(problem, &response, tolerance)?
    } else {
        Measured::default()
    };
    let found = verify(problem, &settings, &response);
    // A run traces its path again if a check fails.
    let is_mended = || {
        let mut case = Case::new(problem.clone());
        case.settings = settings.clone();
        analyse(&case).is_ok_and(|run| run.checks.iter().all(|check| check.passed))
    };
    let failed = found.checks.iter().find(|check| !check.passed);
    if let Some(check) = failed.filter(|_| !is_mended()) {
        let (quantity, error) = (&check.quantity, check.relative_error);
        return Err(format!("{SHOOTING} {quantity} off by {error:.1e}"));
    }
    let is_whole = found.not_checked.is_empty();
    Ok(Measured {
        shot: (!is_whole || !found.checks.is_empty()).then_some(is_whole),
        energy_error,
        seconds,
        leapt: !response.leaps.is_empty(),
        ..measured
    })
}

/// A joint that has come off carries its residual stress and no more, by statics.
fn ends_sliding(problem: &Problem, response: &Response) -> Result<(), String> {
    let Member::Joint(joint) = &problem.member else {
        return Ok(());
    };
    let mut laws = problem
        .zones
        .iter()
        .flat_map(|zone| &zone.law)
        .chain([&problem.law]);
    if response.ending != Ending::Debonded
        || joint.is_anchored()
        || joint.pull_out
        || !problem.strain_factor.is_empty()
        || laws.any(|law| law.is_endless())
    {
        return Ok(());
    }
    let residual = problem.law.residual_stress();
    let zones = problem.zones.iter().map(|zone| {
        let stress = zone.law.as_ref().map_or(residual, Law::residual_stress);
        (zone.stress_factor * stress - residual) * (zone.to - zone.from)
    });
    let friction = problem.reinforcement.perimeter()
        * (residual * joint.length + zones.sum::<f64>())
        / (1.0 - joint.far_load_ratio);
    let loads = response.points.iter().map(|point| point.load.abs());
    let (last, most) = (
        loads.clone().next_back().unwrap_or(0.0),
        loads.fold(0.0, f64::max),
    );
    // With memory the bond may not be back at its residual stress yet, but the peak cannot be lower.
    let gap = if problem.unloading == Unloading::Reversible || friction <= 1e-12 * most {
        (last - friction).abs() / most
    } else {
        friction / most - 1.0
    };
    require(gap <= 1e-3, || format!("end: {gap:.1e} from the friction"))
}

fn against_exact(
    problem: &Problem,
    response: &Response,
    tolerance: f64,
) -> Result<Measured, String> {
    // A curved law is sampled far more finely for the reference.
    let cascade =
        Cascade::of(problem, 0.03 * tolerance).map_err(|error| format!("reference: {error}"))?;
    let states = cascade
        .curve(2e-5)
        .map_err(|error| format!("reference: {error}"))?
        .states;
    let highest = states
        .iter()
        .map(|state| state.load)
        .fold(cascade.peak_load(), f64::max);
    let error = (response.peak().ok_or("peak: none")?.load / highest - 1.0).abs();
    require(error <= tolerance, || {
        format!(
            "peak: off by {error:.2e}, estimate {:.2e}",
            response.error_estimate
        )
    })?;
    require(error <= response.error_estimate, || {
        format!(
            "estimate: {:.2e} for an error of {error:.2e}",
            response.error_estimate
        )
    })?;

    // Along this path the far end only ever slips forwards.
    let longest = states.iter().map(|state| state.slip).fold(0.0, f64::max);
    let retraced = response
        .points
        .windows(2)
        .position(|pair| pair[1].far_slip < pair[0].far_slip - 1e-7 * longest);
    require(retraced.is_none(), || {
        format!("retraced: at point {retraced:?}")
    })?;

    let exact: Vec<_> = states
        .iter()
        .map(|state| [state.slip / longest, state.load / highest])
        .collect();
    let computed: Vec<_> = response
        .points
        .iter()
        .map(|point| [point.slip / longest, point.load / highest])
        .collect();
    let (to_exact, to_polyline) = (farthest(&computed, &exact), farthest(&exact, &computed));
    require(to_exact <= 1e-3, || {
        format!("curve: a point is {to_exact:.1e} from the exact curve")
    })?;
    require(to_polyline <= 5e-3, || {
        format!("polyline: an exact point is {to_polyline:.1e} from it")
    })?;
    Ok(Measured {
        peak_error: error,
        error_over_estimate: error / response.error_estimate,
        to_exact,
        to_polyline,
        ..Measured::default()
    })
}

/// The largest distance of any of the points from a polyline.
fn farthest(points: &[[f64; 2]], polyline: &[[f64; 2]]) -> f64 {
    let squared = |[x, y]: [f64; 2], ends: &[[f64; 2]]| {
        let (dx, dy, px, py) = (
            ends[1][0] - ends[0][0],
            ends[1][1] - ends[0][1],
            x - ends[0][0],
            y - ends[0][1],
        );
        let along = ((px * dx + py * dy) / (dx * dx + dy * dy + f64::MIN_POSITIVE)).clamp(0.0, 1.0);
        (px - along * dx).powi(2) + (py - along * dy).powi(2)
    };
    points
        .iter()
        .map(|&point| {
            polyline
                .windows(2)
                .map(|ends| squared(point, ends))
                .fold(f64::INFINITY, f64::min)
        })
        .fold(0.0, f64::max)
        .sqrt()
}
