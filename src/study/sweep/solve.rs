//! Traces and checks the case of one run.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::run::{Cracks, Outline, Run, Status};
use crate::analysis::{
    Analysis, all_warnings, analyse, compare, examine, guess_clauses, peak_needs_profiles,
    peak_only, tie_caveats, trace,
};
use crate::case::{Case, CaseError};
use crate::model::Ending;

/// What is wanted of a run besides its results.
#[derive(Debug, Clone, Copy)]
pub(super) struct Wanted {
    /// Every cross-check, and not only that of the peak.
    pub checks: bool,
    pub curve: bool,
}

pub(super) fn solve(case: &mut Case, wanted: Wanted) -> Run {
    case.settings.profiles = wanted.checks || peak_needs_profiles(case);
    // A fault of ours in one run must not cost the user all the others.
    match catch_unwind(AssertUnwindSafe(|| checked(case, wanted))) {
        Ok(Ok(run)) => run,
        Ok(Err(error)) => failed(&error),
        Err(_) => failed(&CaseError::new("an internal error; please report it")),
    }
}

pub(super) fn failed(error: &CaseError) -> Run {
    Run::new(Status::Failed, Some(error.message()))
}

fn checked(case: &Case, wanted: Wanted) -> Result<Run, CaseError> {
    let mut cracking = None;
    let mut in_full = |analysis: Analysis| {
        let checks = analysis.own_checks().to_vec();
        cracking = analysis.cracking;
        (
            analysis.warnings,
            checks,
            analysis.comparisons,
            analysis.response,
        )
    };
    let (warnings, checks, comparisons, response) = if case.tie.is_some() {
        in_full(analyse(case)?)
    } else {
        let response = trace(case)?;
        // Only the full checks can tell a wrong peak from one that a hardening law later exceeds.
        let peak = (!wanted.checks).then(|| peak_only(case, &response));
        match peak.filter(|peak| peak.checks.iter().all(|check| check.passed)) {
            Some(peak) => {
                let mut warnings = all_warnings(case, &response);
                warnings.extend(peak.warning());
                (warnings, peak.checks, compare(case, &response), response)
            }
            None => in_full(examine(case, response)),
        }
    };
    let (status, reason) = match (&response.ending, checks.iter().find(|c| !c.passed)) {
        (Ending::Stopped(reason), _) => (Status::Stopped, Some(reason.clone())),
        (_, Some(check)) => {
            let reason = format!(
                "failed a check: {}, {}, off by {:.1e}",
                check.model, check.quantity, check.relative_error
            );
            (Status::Doubtful, Some(reason))
        }
        _ => (Status::Complete, None),
    };
    let is_complete = status == Status::Complete;
    let events = response.events.iter();
    let path = Outline {
        events: (events.filter_map(|event| Some((event.kind, *response.points.get(event.point)?))))
            .collect(),
        highest_load: (response.points.iter().map(|point| point.load)).reduce(f64::max),
        has_yielded: response.yield_load.is_some(),
        pull_out_work: response.pull_out_work(),
        snap_back: response.snap_back,
        snap_through: response.snap_through,
        ending: response.ending.name(),
        cells: response.cells,
        steps: response.steps,
        error_estimate: response.error_estimate,
        checks_passed: checks.iter().filter(|check| check.passed).count(),
    };
    let mut guesses = guess_clauses(case, &response);
    let caveats = cracking
        .iter()
        .flat_map(|it| tie_caveats(case, &response, it));
    guesses.extend(caveats.map(|(clause, _)| clause.to_owned()));
    let tie = case.tie.as_ref().zip(cracking).filter(|_| is_complete);
    Ok(Run {
        warnings,
        guesses,
        cracks: tie.map(|(tie, cracking)| Cracks::of(tie, &cracking)),
        capacity: (response.capacity().filter(|_| is_complete)).map(|point| point.load),
        failure_mode: response.failure_mode,
        exceeded: response.exceeded.first().copied(),
        references: comparisons.into_iter().map(|it| it.check).collect(),
        path: Some(path),
        curve: match wanted.curve && is_complete {
            true => response.points,
            false => Vec::new(),
        },
        ..Run::new(status, reason)
    })
}
