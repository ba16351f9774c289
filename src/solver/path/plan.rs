//! How finely a path is traced.

use crate::solver::controls::MISSED_REVERSAL;
use crate::solver::settings::Settings;

/// What may change from one pass to the next, but for the mesh.
#[derive(Debug, Clone, Copy)]
pub(in crate::solver) struct Plan {
    /// Of the peak load.
    pub tolerance: f64,
    /// The same for the search for the peak and the sampling of the bar. A given mesh may be far finer
    /// than the tolerance asks, and only its own error should show.
    pub finest: f64,
    /// Multiplies the length of the steps.
    pub step_factor: f64,
    /// The largest reversal that memory may miss in a step, as a share of the scales.
    pub missed_reversal: f64,
    /// That limit holds until this much energy has been spent. Later states bear on no answer.
    pub memory_until: f64,
    /// The count of iterations, over all passes, at which this one is given up.
    pub most_iterations: usize,
    pub profiles: bool,
    /// A load that the peak is known to reach. Near it, steps resolve the law's roughness.
    pub known_peak: Option<f64>,
}

impl Plan {
    /// For the first pass.
    pub fn first(settings: &Settings) -> Self {
        Self {
            tolerance: settings.tolerance,
            finest: settings.tolerance * settings.cells.map_or(1.0, |_| 1e-3),
            step_factor: settings.step_factor,
            missed_reversal: MISSED_REVERSAL,
            memory_until: f64::INFINITY,
            most_iterations: usize::MAX,
            profiles: settings.profiles,
            known_peak: None,
        }
    }
}
