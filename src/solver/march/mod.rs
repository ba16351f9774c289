//! A predictor that moves the debonding front any distance.
//!
//! Where the load enters only through the last end, the cell equations can be marched from the
//! first: under the slope cap each has one solution. The tangent then only has to predict the
//! amplitude of the slip at the first end, and the prediction lies on the path.
//!
//! As that slip nears the bottom of a valley of zero stress, the front runs back and the load falls
//! to zero; beyond it, both return the same way. Rounding cannot tell the two passages apart, so
//! the first is traced as the second, backwards.

mod cells;
mod rest;
mod stops;

use cells::march;
use rest::Rest;
use stops::stops;

use super::continuation::{Prediction, State};
use super::mesh::Mesh;
use super::scheme::Scheme;
use crate::law::Unloading;
use crate::model::line::{BondLine, End};

/// The amplitude is read at the first node that has gone this share of the piece's width.
const READABLE: f64 = 1e-3;

/// Within this share of a valley's slip, the first node is at its bottom.
const AT_BOTTOM: f64 = 1e-10;

/// Rounding swamps a smaller relative change of the amplitude.
const LEAST_CHANGE: f64 = 1e-14;

/// What it takes to march a line.
pub(super) struct March {
    /// The first node that can slip.
    first: usize,
    origin: Rest,
    /// The pieces that rise from a valley of zero stress.
    valleys: Vec<usize>,
    /// Slips that the first node does not pass within a step, since the path may turn back at them.
    stops: Vec<f64>,
    /// The valley that was last visited.
    valley: Option<Rest>,
    /// The first node's true slip, while the latest prediction is traced backwards.
    pub bottom: Option<f64>,
}

impl March {
    /// `None` unless the line can be marched.
    pub(super) fn new(line: &BondLine, mesh: &Mesh) -> Option<Self> {
        let [start, end] = line.ends;
        if !line.drive.is_zero()
            || line.mismatch != 0.0
            || start.load() != 0.0
            || end.load() <= 0.0
            || end.spring() != 0.0
        {
            return None;
        }
        // Only a whole line of one law, with no past and no anchor, can rest in a valley.
        let free =
            line.pulls_out && mesh.laws.len() == 1 && line.unloading == Unloading::Reversible;
        let pieces = mesh.laws[0].envelope.pieces();
        let valleys = (1..if free { pieces.len() } else { 0 })
            .filter(|&k| pieces[k].stress == 0.0 && pieces[k].slope > 0.0)
            .collect();
        Some(Self {
            stops: stops(
                &mesh.laws[mesh.spans[0].law].envelope,
                0.5 * line.compliance * line.perimeter * line.length().powi(2),
            ),
            first: usize::from(start == End::Fixed),
            origin: Rest::new(line, mesh, 0),
            valleys,
            valley: None,
            bottom: None,
        })
    }

    /// Writes the state a step on, or gives `None` and leaves the step to the tangent.
    pub(super) fn predict(
        &mut self,
        scheme: &Scheme,
        from: &State,
        step: f64,
        unknowns: &mut [f64],
    ) -> Option<Prediction> {
        self.bottom = None;
        let slips = &from.unknowns.as_slice()[..=scheme.mesh.cells()];
        let rates = &from.tangent.as_slice()[..slips.len()];
        let reverses = || {
            rates
                .iter()
                .any(|&rate| rate < -1e-9 * rates[rates.len() - 1].abs())
        };
        if sticks(scheme, slips) || (!scheme.memory.grips.is_empty() && reverses()) {
            return None;
        }
        let pieces = scheme.mesh.laws[0].envelope.pieces();
        let bottom = |piece: usize| {
            (
                pieces[piece].slip,
                pieces[piece + 1].slip - pieces[piece].slip,
            )
        };
        let passed = self
            .valleys
            .partition_point(|&piece| slips[0] > bottom(piece).0 + READABLE * bottom(piece).1);
        // `room` is the gap to a valley ahead, and the least of it that this step must leave.
        let (mut rest, mut room) = (&self.origin, None);
        if let Some(&piece) = self.valleys.get(passed) {
            let base = bottom(piece).0;
            let near = AT_BOTTOM * base;
            if slips[0] < base - near {
                room = Some((base - slips[0], 0.5 * near));
            } else {
                self.valley.take_if(|valley| valley.piece != piece);
                rest = self
                    .valley
                    .get_or_insert_with(|| Rest::new(scheme.line, scheme.mesh, piece));
            }
        }
        let node = slips
            .iter()
            .position(|slip| slip.abs() - rest.base >= READABLE * rest.width)
            .unwrap_or(slips.len() - 1);
        // A damaged bond that is not being damaged further has another mode.
        if scheme
            .memory
            .largest
            .get(node)
            .is_some_and(|most| slips[node] < (1.0 - 1e-9) * most)
        {
            return None;
        }
        let (slip, mut change) = (slips[node] - rest.base, step * from.tangent[node]);
        if let Some((gap, least)) = room.filter(|_| node == 0 && change > 0.0) {
            change = gap - (gap * (-change / gap).exp()).max(least);
        }
        let (mut amplitude, falling) = if rest.piece > 0 {
            let amplitude = rest.amplitude(node, slip.max(0.0), change);
            let unloaded = (AT_BOTTOM * rest.base).ln() - rest.mode[slips.len() - 1];
            (
                amplitude.unwrap_or(unloaded),
                amplitude.is_some() && change < 0.0,
            )
        } else if slip >= 0.0 && change.abs() > LEAST_CHANGE * slip {
            (rest.amplitude(node, slip, change)?, false)
        } else {
            return None;
        };
        if let Some((gap, least)) = room {
            amplitude = amplitude.min((slips[0] + gap - least).ln());
        }
        let mut share = 1.0;
        let stop = self.stops.get(
            self.stops
                .partition_point(|&stop| stop <= (1.0 + 1e-13) * slips[0]),
        );
        if let Some(stop) =
            stop.filter(|&&stop| self.first == 0 && stop > (1.0 + AT_BOTTOM) * rest.base)
        {
            let stop = (stop - rest.base).ln();
            if stop < amplitude {
                share = rest.share(node, slip, [stop, amplitude]);
                amplitude = stop;
            }
        }
        march(scheme, rest, self.first, amplitude, unknowns)?;
        self.bottom = falling.then_some(rest.base);
        (!sticks(scheme, unknowns)).then_some(Prediction {
            share,
            mirrored: falling,
        })
    }
}

/// Whether friction holds any node short of its largest slip. Marching through it would amplify every error.
fn sticks(scheme: &Scheme, slips: &[f64]) -> bool {
    let floor = |most: &f64| (1.0 - 1e-9) * most - 1e-12 * scheme.scales.law_slip;
    !scheme.memory.grips.is_empty()
        && slips
            .iter()
            .zip(&scheme.memory.largest)
            .any(|(slip, most)| *slip < floor(most))
}
