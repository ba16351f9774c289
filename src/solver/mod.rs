//! The finite-difference solver: a box scheme under arc-length control.
//!
//! [`solve`] reduces any joint or beam to one bond line, follows its equilibrium path through
//! softening and snap-back, and refines the mesh until its own error estimate meets the tolerance.

mod accuracy;
mod continuation;
mod controls;
mod discretisation;
mod each;
mod material;
mod path;
mod results;
mod settings;
#[cfg(test)]
mod tests;

pub use settings::Settings;

use crate::invalid::Invalid;
use crate::model::line::BondLine;
use crate::model::{Control, Ending, Member, Problem, Response};
use accuracy::refine::refine;
use controls::DRIVEN_SHARE;
use path::leg::Loading;

/// Traces the equilibrium path of a problem.
///
/// A path that cannot go on is not an error: its [`Response::ending`] is
/// [`Stopped`](crate::model::Ending::Stopped), and it holds the curve so far.
///
/// # Errors
/// If the problem or the settings are out of range.
pub fn solve(problem: &Problem, settings: &Settings) -> Result<Response, Invalid> {
    settings.validate()?;
    let line = BondLine::new(problem)?;
    let capacities = [
        capacity(problem, settings, 1.0)?,
        capacity(problem, settings, -1.0)?,
    ];
    let trace = |settings: &Settings, is_driven: bool| {
        let history = problem.history.as_ref();
        refine(
            problem,
            &Loading {
                line: &line,
                history,
                settings,
                is_driven,
                capacities,
            },
        )
    };
    // Pulled bars converge better, so one is taken as driven only if its path reaches the load at which it is.
    let mut response = match driving_load(&line)
        .filter(|&load| settings.max_load.is_none_or(|most| load < most))
    {
        None => trace(settings, false)?,
        Some(..=0.0) => trace(settings, true)?,
        max_load => match trace(
            &Settings {
                max_load,
                ..settings.clone()
            },
            false,
        )? {
            response if response.ending == Ending::MaxLoad => trace(settings, true)?,
            response => response,
        },
    };
    if response.error_estimate > settings.tolerance && response.is_complete() {
        response.warnings.push(format!(
            "the estimated error of {:.1e} on {} cells is above the tolerance of {:e}",
            response.error_estimate, response.cells, settings.tolerance
        ));
    }
    Ok(response)
}

/// The load from which the reinforcement may yield where its bond is at rest, if there is one.
fn driving_load(line: &BondLine) -> Option<f64> {
    let strain =
        DRIVEN_SHARE * line.compliance * line.plastic.as_ref()?.first_yield() - line.mismatch.abs();
    if strain <= 0.0 || !line.drive.is_constant() {
        return Some(0.0);
    }
    Some(strain / line.drive.at(0.0).abs()).filter(|load| load.is_finite())
}

/// The size of a beam's peak under a load of one sign, if a load history has a target of that sign.
/// The history alone cannot tell, since a later maximum may replace the one that it has passed.
fn capacity(problem: &Problem, settings: &Settings, sign: f64) -> Result<Option<f64>, Invalid> {
    let needed = problem.history.as_ref().is_some_and(|history| {
        history.control == Control::Load && history.targets.iter().any(|load| sign * load > 0.0)
    });
    if !needed || !matches!(&problem.member, Member::Beam(beam) if !beam.is_anchored()) {
        return Ok(None);
    }
    let mut first_loading = Problem {
        history: None,
        ..problem.clone()
    };
    first_loading.reinforcement.mismatch_strain *= sign;
    let settings = Settings {
        profiles: false,
        ..settings.clone()
    };
    Ok(solve(&first_loading, &settings)?
        .peak()
        .map(|peak| peak.load))
}
