//! The error of a state, from the local errors of its cells.
//!
//! A cell keeps the first integral of the equations, so its two nodes lie on an exact solution,
//! only at a distance that is off by δx = C p τ' h³/12. The problem is self-adjoint, so the tangent
//! (ṡ, Ṅ) weighs what that does to the path: with D the displacement that does work with λ,
//!
//! ```text
//! δλ Ḋ − δD λ̇ = Σ δx (s' Ṅ − s'' ṡ/C) + Σ p h (stress removed by the cap) ṡ
//! ```
//!
//! The terms are summed by size, so that no lucky cancellation passes for accuracy.

use super::continuation::State;
use super::sample::Sample;
use super::scheme::Scheme;
use super::unloading::middle;

/// How far a state lies from the exact path, across it.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Defect(f64);

impl Defect {
    pub(super) fn of(scheme: &Scheme, state: &State) -> Self {
        let (line, unknowns, rates) = (
            scheme.line,
            state.unknowns.as_slice(),
            state.tangent.as_slice(),
        );
        let (load, load_rate) = (unknowns[unknowns.len() - 1], rates[rates.len() - 1]);
        let (mut stretched, mut capped) = (0.0, 0.0);
        for span in scheme.mesh.bonded() {
            let law = &scheme.mesh.laws[span.law].envelope;
            let (gain, inverse_size) = (scheme.half_gain(span), 1.0 / span.size);
            scheme.visit(
                span,
                unknowns,
                #[inline(always)]
                |cell| {
                    let (index, slips) = (cell.index, cell.reach.slips);
                    if slips == [0.0; 2] {
                        return;
                    }
                    let rate = [rates[index], rates[index + 1]];
                    if law.lost_area() > 0.0 && slips[0].abs() == cell.reach.largest[0] {
                        capped += 2.0
                            * gain
                            * law.shortfall(cell.spots[0], cell.spots[1])
                            * middle(rate)
                            * middle(slips).signum();
                    }
                    // Under friction only first loading follows the law; elsewhere the stress is held or constant.
                    let slopes = match cell.grip {
                        None => cell.mean.slopes,
                        Some(_) if slips.map(f64::abs) == cell.reach.largest => {
                            cell.reach.limit.slopes
                        }
                        Some(_) => return,
                    };
                    if slopes == [0.0; 2] {
                        return;
                    }
                    let rise = slips[1] - slips[0];
                    let drive_change = if line.drive.is_constant() {
                        0.0
                    } else {
                        line.drive.at(span.x(index + 1)) - line.drive.at(span.x(index))
                    };
                    // At the cell's first node, where the first integral is exact: s', C Ṅ and h s''/2.
                    let gradient =
                        rise * inverse_size - gain * cell.mean.stress + 0.5 * load * drive_change;
                    let strain_rate = (rate[1] - rate[0]) * inverse_size
                        + load_rate * scheme.drive[index]
                        - gain * (slopes[0] * rate[0] + slopes[1] * rate[1]);
                    let bend =
                        gain * (cell.mean.stress - slopes[0] * rise) - 0.5 * load * drive_change;
                    // A level cell at a drop has an infinite slope, but cannot be off by more than its length.
                    let offset =
                        (gain * span.size * (slopes[0].abs() + slopes[1].abs()) * (1.0 / 6.0))
                            .min(1.0);
                    stretched +=
                        offset * (span.size * gradient * strain_rate - 2.0 * bend * rate[0]).abs();
                },
            );
        }
        Self((stretched + f64::abs(capped)) / line.compliance)
    }

    /// The error in the load where two branches meet at a corner. The sharper it is, the more
    /// each branch's error moves it.
    pub(super) fn at_corner([(first, a), (second, b)]: [(Self, &Sample); 2]) -> f64 {
        let turn = a.conjugate.rate * b.load.rate - b.conjugate.rate * a.load.rate;
        (first.0 * b.load.rate.abs() + second.0 * a.load.rate.abs()) / turn.abs()
    }

    /// The error in the load at the same displacement.
    pub(super) fn in_load(self, sample: &Sample) -> f64 {
        self.0 / sample.conjugate.rate.abs()
    }

    /// The distance, with load and displacement each over the given size. At a peak, with the
    /// peak's own load, it is the relative error of that load.
    pub(super) fn relative(self, sample: &Sample, load: f64, displacement: f64) -> f64 {
        let distance =
            self.0 / (sample.conjugate.rate * load).hypot(sample.load.rate * displacement);
        if distance.is_finite() { distance } else { 0.0 }
    }

    /// The same distance on the curve of load against the last end's slip.
    pub(super) fn relative_in_slip(self, sample: &Sample, load: f64, slip: f64) -> f64 {
        let sample = Sample {
            conjugate: sample.slips[1],
            ..*sample
        };
        self.relative(&sample, load, slip)
    }
}
