//! A computed path against every closed form that holds for it, and against its own energy.

mod elastic;
mod energy;
mod fields;
mod models;
mod outline;
mod overlay;
mod peak;
#[cfg(test)]
mod tests;

use super::names::{DEBONDING_ONSET, ELASTIC_LIMIT, PEAK_LOAD};
use super::{Check, ReferenceCurve};
use crate::case::{Case, Method};
use crate::law::Law;
use crate::model::{Ending, EventKind, Point, Response};
pub(super) use elastic::elastic_beam;
pub(crate) use fields::check_fields;
use models::exact_paths;
use overlay::{FirstLoading, Overlay};

/// A value below this share of its largest along the path is measured against that share.
const SMALL: f64 = 0.5;

/// The most that a fixed mesh's own error estimates may excuse.
const COARSEST: f64 = 1e-2;

/// What each kind of comparison allows.
#[derive(Debug, Clone, Copy)]
struct Tolerances {
    peak: f64,
    /// For the distance of a computed point from the exact curve, and for other events than the peak.
    curve: f64,
}

impl Tolerances {
    fn of(case: &Case, response: &Response) -> Self {
        let tolerance = case.settings.tolerance;
        let mut allowed = Self {
            peak: tolerance,
            curve: (10.0 * tolerance).max(1e-3),
        };
        // A fixed mesh promises only its own estimates, but a useless answer must not pass.
        if case.settings.cells.is_some() {
            let estimates = [response.error_estimate, response.curve_error_estimate];
            let [peak, curve] = estimates.map(|estimate| estimate.min(COARSEST));
            allowed.peak = allowed.peak.max(peak);
            allowed.curve = allowed.curve.max(allowed.peak).max(curve);
        }
        allowed
    }

    /// For the distance of an exact point from the straight lines between the computed ones.
    fn chords(self) -> f64 {
        self.curve + 4e-3
    }

    fn energy(self) -> f64 {
        2.0 * self.curve
    }
}

/// All checks of a case's path, and the path of the first closed form that applies.
pub(super) fn all(case: &Case, response: &Response) -> (Vec<Check>, Option<ReferenceCurve>) {
    let (problem, allowed) = (&case.problem, Tolerances::of(case, response));
    let (mut checks, mut reference) = (Vec::new(), None);
    if let Some(computed) = FirstLoading::of(problem, response) {
        let exactly = case.method == Method::Exact;
        for model in exact_paths(problem, case.settings.tolerance, exactly) {
            let Some(overlay) = Overlay::new(&*model, problem, &computed) else {
                continue;
            };
            checks.extend(peak::check(&overlay, response, allowed));
            checks.extend(events(&overlay, &problem.law, response, allowed));
            checks.extend(curves(&overlay, allowed));
            reference.get_or_insert_with(|| ReferenceCurve {
                model: model.name().to_owned(),
                points: (overlay.states_until(overlay.end))
                    .map(|(_, point)| overlay::mirrored(&point, computed.sign))
                    .collect(),
            });
        }
        checks.extend(elastic::checks(problem, response, &computed, allowed).unwrap_or_default());
    }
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
    checks.extend(energy::check(case, response, allowed.energy()));
    (checks, reference)
}

/// The peak load of a case's [traced](super::trace) path against the first closed form that applies.
/// It costs far less than all the checks of [`analyse`](super::analyse).
///
/// `None` unless the path has a peak and runs to full debonding, the unloading rule has made no
/// difference to it, and a closed form gives its peak.
pub(crate) fn check_peak(case: &Case, response: &Response) -> Option<Check> {
    let numerical = response.peak()?.load;
    if response.ending != Ending::Debonded || response.reversible_until.is_some() {
        return None;
    }
    let exactly = case.method == Method::Exact;
    let model = exact_paths(&case.problem, case.settings.tolerance, exactly).next()?;
    let exact = model.at(model.summit(f64::MAX)).load;
    let tolerance = Tolerances::of(case, response).peak;
    (exact.is_finite()).then(|| Check::new(model.name(), PEAK_LOAD, exact, numerical, tolerance))
}

/// Compares an exact with a computed value to the accuracy of a curve that reaches `largest`.
/// `None` if both are so small that any such values would pass.
fn against_path(
    model: &str,
    quantity: &str,
    [exact, numerical]: [f64; 2],
    largest: f64,
    allowed: Tolerances,
) -> Option<Check> {
    let error = (numerical - exact).abs() / exact.abs().max(SMALL * largest);
    let negligible = exact.abs().max(numerical.abs()) < 10.0 * allowed.curve.min(1e-2) * largest;
    (!negligible)
        .then(|| Check::with_error(model, quantity, [exact, numerical], error, allowed.curve))
}

/// The loads at which the slip first reaches the end of the law's first piece, and its last point.
fn events(overlay: &Overlay, law: &Law, response: &Response, allowed: Tolerances) -> Vec<Check> {
    let (name, computed) = (overlay.model.name(), overlay.computed);
    let compare = |(kind, quantity, slip): (EventKind, &str, Option<f64>)| {
        let (slip, exact) = (slip?, overlay.first_reach(slip?)?);
        let Some(index) = computed.index_of(response, kind) else {
            let passed = computed.largest(|point| point.slip) > slip * (1.0 + allowed.curve);
            return passed.then(|| Check::flag(name, &format!("has its {quantity}"), true, false));
        };
        let pair = [exact.load, computed.points[index].load];
        against_path(name, quantity, pair, computed.largest(|p| p.load), allowed)
    };
    let onset = Some(law.debonding_slip());
    [
        (EventKind::ElasticLimit, ELASTIC_LIMIT, law.elastic_slip()),
        (EventKind::DebondingOnset, DEBONDING_ONSET, onset),
    ]
    .into_iter()
    .filter_map(compare)
    .collect()
}

/// Load against slip, and against displacement where that is something else.
fn curves(overlay: &Overlay, allowed: Tolerances) -> Vec<Check> {
    let points = &overlay.computed.points;
    let differs = |point: &Point| (point.displacement - point.slip).abs() > 1e-9 * point.slip.abs();
    let mut planes = vec![("load-slip", overlay.gaps(|point| point.slip))];
    if points.iter().any(differs) {
        planes.push(("load-displacement", overlay.gaps(|p| p.displacement)));
    }
    let name = overlay.model.name();
    let both = |(plane, gaps): (&str, overlay::Gaps)| {
        [
            ("curve", gaps.computed, allowed.curve),
            ("curve between points", gaps.exact, allowed.chords()),
        ]
        .map(|(what, gap, allowed)| Check::gap(name, &format!("{plane} {what}"), gap, allowed))
    };
    planes.into_iter().flat_map(both).collect()
}
