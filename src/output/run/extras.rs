//! The plots of a run's bond and materials, some of which it has only if its case has what they show.

use super::solved::Plot;
use super::{materials, variations};
use crate::model::Problem;
use crate::output::drawing;

/// The fields that every run has, and then the [`optional`] plots.
pub(super) fn of_bond(problem: &Problem) -> impl Iterator<Item = Plot> {
    let always: [Plot; 3] = [
        ("profile-slip.svg", |run| drawing::SLIP.chart(run)),
        ("profile-bond-stress.svg", |run| drawing::STRESS.chart(run)),
        ("profile-strain.svg", |run| drawing::STRAIN.chart(run)),
    ];
    always.into_iter().chain(optional(problem))
}

pub(super) fn optional(problem: &Problem) -> Vec<Plot> {
    let mut plots: Vec<Plot> = Vec::new();
    if problem.reinforcement.yielding.is_some() {
        plots.push(("profile-plastic-strain.svg", |run| {
            drawing::PLASTIC_STRAIN.chart(run)
        }));
        plots.push(("stress-strain.svg", |run| {
            let reached = run.response().stresses.map(|it| it.reinforcement[1]);
            materials::stress_strain_chart(&run.case.problem.reinforcement, reached)
        }));
    }
    if !problem.strain_factor.is_empty() {
        plots.push(("strain-factor.svg", |run| {
            materials::strain_factor_chart(&run.case.problem.strain_factor)
        }));
    }
    if problem.member.anchor_curve().is_some() {
        plots.push(("anchor.svg", |run| {
            materials::anchor_chart(run.case.problem.member.anchor_curve())
        }));
    }
    plots.extend(variations::plots(problem));
    plots
}
