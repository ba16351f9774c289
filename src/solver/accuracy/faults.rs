//! Why a pass will not do, whatever its memory.

use super::estimate::Errors;
use crate::model::{EventKind, Response};
use crate::solver::controls::{
    ENERGY_GAP, LEAST_STEP_FACTOR, MOST_REFINEMENT, REFINEMENT_MARGIN, RESCALE, UNSEEN_PEAK,
};
use crate::solver::discretisation::scales::{Scales, Sizes};
use crate::solver::path::plan::Plan;
use crate::solver::results::log::{Log, Pass};

pub(super) struct Faults {
    /// How much finer the mesh should be; 1 if it will do.
    pub mesh: f64,
    /// The gap in the energy over what it may be, if it is too large.
    pub imbalance: Option<f64>,
    /// Smaller scales, if the path was traced against ones that are much too large for it.
    pub scales: Option<Scales>,
    /// Whether the law's roughness leaves room for a higher peak between two points.
    pub may_hide_a_peak: bool,
}

impl Faults {
    /// `pulls_out` says whether the whole bond can slide off. If not, only the first peak counts.
    pub fn of(
        pass: &Pass,
        response: &Response,
        errors: &Errors,
        plan: &Plan,
        scales: &Scales,
        pulls_out: bool,
    ) -> Self {
        let (log, excess, imbalance) = (&pass.log, errors.excess(), pass.energy_error / ENERGY_GAP);
        let is_unsure = |peak: usize| {
            let until = if pulls_out { usize::MAX } else { peak + 3 };
            let load = response.points[peak].load.abs();
            log.entries[until.min(log.point())].hidden_load
                > load * (1.0 + UNSEEN_PEAK * plan.tolerance)
        };
        Self {
            mesh: match excess > 1.0 {
                true => (REFINEMENT_MARGIN * excess.sqrt()).min(MOST_REFINEMENT),
                false => 1.0,
            },
            imbalance: (imbalance > 1.0 && plan.step_factor > LEAST_STEP_FACTOR)
                .then_some(imbalance),
            scales: rescaled(scales, log),
            may_hide_a_peak: plan.known_peak.is_none()
                && response.index_of(EventKind::Peak).is_some_and(is_unsure),
        }
    }

    pub fn any(&self) -> bool {
        self.mesh > 1.0 || self.imbalance.is_some() || self.scales.is_some() || self.may_hide_a_peak
    }

    /// How much finer the mesh should be for them all. It shares the blame for a gap in the energy with the steps.
    pub fn refinement(&self) -> f64 {
        let for_energy = |imbalance: f64| (REFINEMENT_MARGIN * imbalance.sqrt()).min(2.0);
        self.mesh.max(self.imbalance.map_or(1.0, for_energy))
    }
}

/// The largest sizes that a path has reached by a point.
fn sizes(log: &Log, point: usize) -> Sizes {
    let sizes = log.samples().take(point + 1).map(|sample| sample.sizes());
    sizes.fold(Sizes::default(), |most, next| most.zip(next, f64::max))
}

fn rescaled(scales: &Scales, log: &Log) -> Option<Scales> {
    // Scales grow with the path, so they start from those of a programme's first leg.
    let whole = sizes(log, log.point());
    let target = log.events.iter().find(|it| it.kind == EventKind::Target);
    let reached = target.map_or(whole, |event| {
        sizes(log, event.point).zip(whole, |first, whole| first.max(0.01 * whole))
    });
    let mut is_too_large = false;
    let fitting = reached.zip(scales.sizes(), |reached, assumed| {
        // A size that is only rounding tells nothing.
        let fitting = if reached > 1e-9 * assumed {
            assumed.min(reached)
        } else {
            assumed
        };
        is_too_large |= fitting < RESCALE * assumed;
        fitting
    });
    (log.point() > 0 && is_too_large).then(|| scales.with_sizes(fitting))
}
