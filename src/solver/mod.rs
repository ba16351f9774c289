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
mod symmetry;
#[cfg(test)]
mod tests;

pub use settings::Settings;

use crate::invalid::Invalid;
use crate::model::findings::Finding;
use crate::model::line::BondLine;
use crate::model::{Control, Ending, Member, Problem, Response};
use accuracy::refine::refine;
use controls::{MAX_CELLS, NEAR_YIELD};
use path::programme::Programme;

/// Traces the equilibrium path of a problem.
///
/// A path that cannot go on is not an error: its [`Response::ending`] is
/// [`Stopped`](crate::model::Ending::Stopped), and it holds the curve so far.
///
/// # Errors
/// If the problem or the settings are out of range.
pub fn solve(problem: &Problem, settings: &Settings) -> Result<Response, Invalid> {
    settings.validate()?;
    let capacity = beam_capacity(problem, settings, 1.0)?;
    let reverse_capacity = beam_capacity(problem, settings, -1.0)?;
    let trace = |line: &BondLine, settings: &Settings| {
        let programme = Programme {
            line,
            history: problem.history.as_ref(),
            settings,
            is_strain_based: false,
            capacity,
            reverse_capacity,
        };
        let strain_based = Programme {
            is_strain_based: true,
            ..programme
        };
        force_based(problem, programme)?.map_or_else(|| refine(problem, &strain_based), Ok)
    };
    let line = BondLine::new(problem)?;
    let mut response = trace(&line, settings)?;
    if symmetry::is_in_question(problem, &line, &response, settings.tolerance) {
        // With cells of one size, a gap between the two paths is not the mesh's.
        let of_whole = Settings {
            cells: settings.cells.map(|cells| (2 * cells).min(MAX_CELLS)),
            ..settings.clone()
        };
        let whole = trace(&BondLine::imperfect(problem)?, &of_whole)?;
        response = symmetry::real_branch(&line, response, whole, settings.tolerance);
    }
    if response.error_estimate > settings.tolerance && response.is_complete() {
        response.warn(Finding::ToleranceMissed {
            estimate: response.error_estimate,
            cells: response.cells,
            tolerance: settings.tolerance,
        });
    }
    Ok(response)
}

/// The path with each cell's plastic strain taken from its forces, which converges better. `None` if the
/// reinforcement reaches a load under which it may yield where its bond is at rest, since that needs
/// strain-based cells.
fn force_based(problem: &Problem, programme: Programme) -> Result<Option<Response>, Invalid> {
    let line = programme.line;
    let Some(curve) = &line.plastic else {
        return refine(problem, &programme).map(Some);
    };
    let strain = NEAR_YIELD * line.compliance * curve.first_yield() - line.mismatch.largest();
    if strain <= 0.0 || !line.drive.is_constant() {
        return Ok(None);
    }
    let (load, mut settings) = (
        strain / line.drive.at(0.0).abs(),
        programme.settings.clone(),
    );
    let may_yield_at_rest = load < settings.max_load.unwrap_or(f64::INFINITY);
    if may_yield_at_rest {
        settings.max_load = Some(load);
    }
    let response = refine(
        problem,
        &Programme {
            settings: &settings,
            ..programme
        },
    )?;
    Ok((!may_yield_at_rest || response.ending != Ending::MaxLoad).then_some(response))
}

/// The size of a beam's peak under a load of one sign, if a load history has a target of that sign.
/// The history alone cannot tell, since a later maximum may replace the one that it has passed.
fn beam_capacity(
    problem: &Problem,
    settings: &Settings,
    sign: f64,
) -> Result<Option<f64>, Invalid> {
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
