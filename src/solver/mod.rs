//! The finite-difference solver: a box scheme under arc-length control.
//!
//! [`solve`] reduces any joint or beam to one bond line, follows its equilibrium path through
//! softening and snap-back, and refines the mesh until its own error estimate meets the tolerance.

mod chord;
mod continuation;
mod defect;
mod envelope;
mod estimate;
mod fields;
mod front;
mod gate;
mod log;
mod march;
mod mesh;
mod programme;
mod refine;
mod response;
mod roughness;
mod sample;
mod scales;
mod scheme;
mod settings;
mod summit;
#[cfg(test)]
mod tests;
mod tracer;
mod unloading;

pub use settings::Settings;

use crate::invalid::Invalid;
use crate::model::line::BondLine;
use crate::model::{Member, Problem, Response};
use log::Keep;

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
    let keep = match problem.member {
        _ if settings.profiles => Keep::Spread,
        // The stresses in a beam's layers are read off the profile at the peak.
        Member::Beam(_) => Keep::Events,
        Member::Joint(_) => Keep::Nothing,
    };
    let programme = programme::Programme {
        line: &line,
        history: problem.history.as_ref(),
        settings,
    };
    Ok(response::respond(
        problem,
        &line,
        settings,
        refine::refine(&programme, keep)?,
    ))
}
