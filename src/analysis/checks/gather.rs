//! Picks the checks that apply to a path.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::curves::{curves, events};
use super::models::exact_paths;
use super::overlay::{FirstLoading, Overlay, mirrored};
use super::shooting::{STATES, Verification, verify, verify_peak};
use super::tolerances::{COARSEST, Tolerances};
use super::{elastic, energy, first_integral, peak};
use crate::analysis::evidence::{Check, ReferenceCurve};
use crate::analysis::names::{LINEAR_UNTIL, PEAK_LOAD};
use crate::case::{Case, Method};
use crate::closed_form::linear_part::LinearPart;
use crate::law::Unloading;
use crate::model::{Ending, Response};

/// Shooting through a table of more points takes seconds, and is left out if an exact solution has checked the whole path.
const DENSE_LAW: usize = 20_000;

/// What the checks of a path have found.
#[derive(Default)]
pub(crate) struct Findings {
    pub checks: Vec<Check>,
    /// The quantities that no check has reached, or for which one has broken down.
    pub not_checked: Vec<String>,
    /// Those of them that a check was meant to reach.
    missed: Vec<String>,
    /// The last point that an exact solution was compared with.
    pub checked_to: Option<usize>,
    /// The path of the first closed form that applies, unless it holds only up to yield.
    pub reference: Option<ReferenceCurve>,
}

impl Findings {
    /// Says what has had no independent check.
    pub fn warning(&self) -> Option<String> {
        let quantities = self.missed.join(", ");
        (self.reference.is_none() && !quantities.is_empty()).then(|| {
            format!("not checked: {quantities}; the exact solution could not be found there")
        })
    }

    fn add(&mut self, found: Verification) {
        self.checks.extend(found.checks);
        self.missed.extend(found.not_checked);
        self.checked_to = self.checked_to.max(found.checked_to);
    }

    /// Lists what is not checked, once all checks are in.
    fn close(mut self, response: &Response) -> Self {
        let is_checked = self.checks.iter().any(|check| check.quantity == PEAK_LOAD);
        self.missed
            .retain(|quantity| quantity != PEAK_LOAD || !is_checked);
        self.not_checked = self.missed.clone();
        let is_listed = self.missed.iter().any(|quantity| quantity == PEAK_LOAD);
        if response.peak().is_some() && !is_checked && !is_listed {
            self.not_checked.insert(0, PEAK_LOAD.to_owned());
        }
        self
    }
}

/// Makes the checks of a quantity. A fault of ours in them costs those checks, and never the result.
fn guarded(quantity: &str, check: impl FnOnce() -> Verification) -> Verification {
    catch_unwind(AssertUnwindSafe(check)).unwrap_or_else(|_| Verification {
        not_checked: vec![quantity.to_owned()],
        ..Verification::default()
    })
}

/// The checks against every closed form that holds for the start of the path. The first that holds for
/// more than its linear part becomes the `reference`.
fn closed_forms(
    case: &Case,
    response: &Response,
    reference: &mut Option<ReferenceCurve>,
) -> Verification {
    let linear = LinearPart::of(&case.problem);
    let (problem, allowed) = (&*linear.problem, Tolerances::of(&case.settings, response));
    let (mut checks, mut checked_to) = (Vec::new(), None);
    if let Some(computed) = FirstLoading::of(&linear, response) {
        let exactly = case.method == Method::Exact;
        let models = exact_paths(problem, case.settings.tolerance, exactly);
        // They all take a beam to stay symmetric.
        for model in models.filter(|_| response.symmetric_load.is_none()) {
            let Some(overlay) = Overlay::new(&*model, problem, &computed) else {
                continue;
            };
            checked_to = Some(computed.points.len() - 1);
            checks.extend(peak::check(&overlay, response, allowed));
            checks.extend(events(&overlay, &problem.law, response, allowed));
            if computed.leaves_linear_part {
                let until = LINEAR_UNTIL[usize::from(!linear.yields)];
                checks.extend(curves(&overlay, until, allowed));
                continue;
            }
            checks.extend(curves(&overlay, "", allowed));
            reference.get_or_insert_with(|| ReferenceCurve {
                model: model.name().to_owned(),
                points: (overlay.states_until(overlay.end))
                    .map(|(_, point)| mirrored(&point, computed.sign))
                    .collect(),
            });
        }
        checks.extend(elastic::beam(problem, response, &computed, allowed).unwrap_or_default());
        checks
            .extend(elastic::lap_joint(&linear, response, &computed, allowed).unwrap_or_default());
    }
    checks.extend(first_integral::checks(case, response, allowed));
    Verification {
        checks,
        checked_to,
        ..Verification::default()
    }
}

/// All checks of a case's path.
pub(crate) fn all(case: &Case, response: &Response) -> Findings {
    // It goes first, while a curved law still has the solver's sampling at hand.
    let shoot = || guarded(STATES, || verify(&case.problem, &case.settings, response));
    let (law, tolerance) = (&case.problem.law, case.settings.tolerance);
    let is_dense =
        law.sampling_error(tolerance) == 0.0 && law.polyline(tolerance).slips().len() > DENSE_LAW;
    let shot = (!is_dense).then(shoot);
    let (mut found, mut reference) = (Findings::default(), None);
    found.add(guarded("closed forms", || {
        closed_forms(case, response, &mut reference)
    }));
    let is_exact = reference.is_some() && response.reversible_until.is_none();
    found.add(shot.or_else(|| (!is_exact).then(shoot)).unwrap_or_default());
    let checks = &mut found.checks;
    // With no closed form to expose it, a useless mesh must not pass on its energy balance alone.
    let most = COARSEST.max(case.settings.tolerance);
    if reference.is_none() && case.settings.cells.is_some() && response.error_estimate > most {
        checks.push(Check::gap(
            "fixed mesh",
            "estimated error",
            response.error_estimate,
            most,
        ));
    }
    let allowed = Tolerances::of(&case.settings, response);
    checks.extend(energy::check(case, response, allowed.energy()));
    found.reference = reference;
    found.close(response)
}

/// The peak load of a case's traced path against the first closed form that gives it, or else
/// against shooting from the path's profiles. It costs far less than all the checks.
pub(crate) fn peak_only(case: &Case, response: &Response) -> Findings {
    let mut found = Findings::default();
    found.add(guarded(PEAK_LOAD, || {
        match closed_form_peak(case, response) {
            Some(check) => Verification {
                checks: vec![check],
                ..Verification::default()
            },
            None => verify_peak(&case.problem, &case.settings, response),
        }
    }));
    found.close(response)
}

/// The check that [`peak_only`] makes, if it makes one.
pub(crate) fn check_peak(case: &Case, response: &Response) -> Option<Check> {
    peak_only(case, response).checks.pop()
}

/// Whether the peak may be left to shooting, so that the path must be traced with its profiles.
pub(crate) fn peak_needs_profiles(case: &Case) -> bool {
    let (problem, settings) = (&case.problem, &case.settings);
    let limits = [
        settings.max_load,
        settings.max_slip,
        problem.reinforcement.strength,
    ];
    problem.plain_joint().is_none()
        || problem.history.is_some()
        || problem.unloading != Unloading::Reversible
        || case.method == Method::Exact
        || limits.iter().any(Option::is_some)
}

/// `None` unless the path runs to full debonding, and the unloading rule has made no difference to it.
fn closed_form_peak(case: &Case, response: &Response) -> Option<Check> {
    let numerical = response.peak()?.load;
    let departs = response.reversible_until.is_some() || response.symmetric_load.is_some();
    if response.ending != Ending::Debonded || departs {
        return None;
    }
    let exactly = case.method == Method::Exact;
    let model = exact_paths(&case.problem, case.settings.tolerance, exactly).next()?;
    let exact = model.at(model.summit(f64::MAX)).load;
    let tolerance = Tolerances::of(&case.settings, response).peak;
    (exact.is_finite()).then(|| Check::new(model.name(), PEAK_LOAD, exact, numerical, tolerance))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_check_that_breaks_down_is_listed_as_not_made() {
        let mut found = Findings::default();
        found.add(guarded(STATES, || panic!("a planted fault")));
        assert!(found.checks.is_empty() && found.warning().unwrap().contains(STATES));
    }
}
