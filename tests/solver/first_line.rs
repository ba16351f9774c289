//! Judges what a user reads of a run: that it is sound and quiet, and that its answers fit its path.

use shearlag::analysis::analyse;
use shearlag::case::Case;
use shearlag::model::{EventKind, Member, Point, Problem, Response};
use shearlag::solver::{Settings, solve};

use super::verdict::require;

/// The warnings that tell a user something true about the member, by a few words of each.
const ABOUT_THE_MEMBER: [&str; 7] = [
    "passes its strength",
    "the deflection reaches",
    "the slip reaches",
    "outer fibre past its yield stress",
    "heals before the peak",
    "the mismatch strain alone debonds the",
    "the plate comes off",
];

/// A fault starts with one word for its kind.
pub fn judge(problem: &Problem) -> Result<(), String> {
    let analysis = analyse(&Case::new(problem.clone())).map_err(|it| format!("refused: {it}"))?;
    let response = &analysis.response;
    require(analysis.is_sound(), || {
        format!("unsound: {:?}", response.ending)
    })?;
    let is_fair = |warning: &&String| ABOUT_THE_MEMBER.iter().any(|words| warning.contains(words));
    let alarm = analysis.warnings.iter().find(|warning| !is_fair(warning));
    require(alarm.is_none(), || format!("alarm: {alarm:?}"))?;

    let largest = (response.points.iter()).fold(0.0, |most, point| point.load.abs().max(most));
    match &problem.member {
        Member::Joint(joint) if joint.anchor.is_none() => {
            let peak = response.peak().filter(|_| problem.history.is_some());
            let is_low = |it: &Point| it.load.abs() < 0.999 * largest;
            let low = peak.into_iter().chain(response.capacity()).find(is_low);
            require(low.is_none(), || {
                format!("headline: {low:?} under {largest}")
            })
        }
        Member::Beam(_) if problem.history.is_none() => as_built(problem, response),
        _ => Ok(()),
    }
}

/// A beam whose plate is 0.01 mm off centre has no symmetry to keep, and must give the same load.
fn as_built(problem: &Problem, response: &Response) -> Result<(), String> {
    let mut shifted = problem.clone();
    if let Member::Beam(beam) = &mut shifted.member {
        beam.plate[0] += 0.01;
    }
    let other = solve(&shifted, &Settings::default()).map_err(|it| format!("refused: {it}"))?;
    // Without a peak the onset is reported, though a lopsided plate may have one when it is nearly off.
    let reported = |path: &Response| match response.capacity().or(response.peak()) {
        Some(_) => path.stresses.map(|it| path.points[it.point].load),
        None => path.event(EventKind::DebondingOnset).map(|it| it.load),
    };
    let [ours, built] = [response, &other].map(|path| reported(path).unwrap_or(1.0));
    require((ours / built - 1.0).abs() < 2e-3, || {
        format!("branch: {ours}, but {built} off centre")
    })
}
