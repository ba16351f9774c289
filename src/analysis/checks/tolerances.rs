//! What each kind of comparison allows.

use crate::analysis::evidence::Check;
use crate::model::Response;
use crate::solver::Settings;

/// A value below this share of its largest along the path is measured against that share.
const SMALL: f64 = 0.5;

/// The most that a run's own error estimates may excuse.
pub(super) const COARSEST: f64 = 1e-2;

/// The most that a loose tolerance may excuse. No two scaled curves are much more than 1 apart.
const LOOSEST: f64 = 0.1;

#[derive(Debug, Clone, Copy)]
pub(super) struct Tolerances {
    pub peak: f64,
    /// For the distance of a computed point from the exact curve, and for other events than the peak.
    pub curve: f64,
}

impl Tolerances {
    pub fn of(settings: &Settings, response: &Response) -> Self {
        let mut allowed = Self {
            peak: settings.tolerance,
            curve: (10.0 * settings.tolerance).clamp(1e-3, LOOSEST),
        };
        // A fixed mesh promises only its own estimates, and so does a run that warns of having missed
        // the tolerance. But a useless answer must not pass.
        if settings.cells.is_some() || response.error_estimate > settings.tolerance {
            let estimates = [response.error_estimate, response.curve_error_estimate];
            let [peak, curve] = estimates.map(|estimate| estimate.min(COARSEST));
            allowed.peak = allowed.peak.max(peak);
            allowed.curve = allowed.curve.max(allowed.peak).max(curve);
        }
        allowed
    }

    /// For the distance of an exact point from the straight lines between the computed ones.
    pub fn chords(self) -> f64 {
        self.curve + 4e-3
    }

    pub fn energy(self) -> f64 {
        2.0 * self.curve
    }
}

/// Compares an exact with a computed value to the accuracy of a curve that reaches `largest`.
/// `None` if both are so small that any such values would pass.
pub(super) fn against_path(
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
