//! A predictor that moves the debonding front any distance.
//!
//! Where the load enters only through the last end, the cell equations can be marched from the
//! first: under the slope cap each has one solution. The tangent then only has to predict the
//! amplitude of the slip at the first end, and the prediction lies on the path. That amplitude is
//! as small as exp(−αL), so it is held as a logarithm.

use super::continuation::State;
use super::envelope::{Envelope, Spot};
use super::mesh::Mesh;
use super::scheme::Scheme;
use crate::model::line::{BondLine, End};

/// The logarithm of the share of the first corner's slip below which a node is at rest.
const AT_REST: f64 = -40.0;

/// The amplitude is read at the first node whose slip is this share of the first corner's.
const READABLE: f64 = 1e-6;

/// Rounding swamps a smaller relative change of the amplitude.
const LEAST_CHANGE: f64 = 1e-9;

/// The line's one mode of slip while all of it is on its laws' first pieces.
pub(super) struct March {
    /// The first node that can slip.
    first: usize,
    /// The logarithm of each node's slip, at unit amplitude.
    mode: Vec<f64>,
    /// C N/s at each node.
    impedance: Vec<f64>,
    /// The smallest slip at which a first piece ends.
    corner: f64,
    /// The logarithms of the amplitudes at which the last node and the first reach that slip.
    window: [f64; 2],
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
        let first = usize::from(start == End::Fixed);
        let (mut mode, mut impedance) = (
            Vec::with_capacity(mesh.cells() + 1),
            Vec::with_capacity(mesh.cells() + 1),
        );
        let (mut level, mut ratio) = (0.0, line.compliance * start.spring());
        mode.push(if first == 0 { level } else { f64::NEG_INFINITY });
        impedance.push(ratio);
        for span in &mesh.spans {
            let h = span.size;
            let c = 0.25
                * line.compliance
                * line.perimeter
                * span.factor
                * h
                * h
                * mesh.laws[span.law].envelope.pieces()[0].slope;
            for cell in span.cells.clone() {
                if cell < first {
                    ratio = (1.0 + c) / h;
                } else {
                    let growth = (1.0 + c + h * ratio) / (1.0 - c);
                    ratio = (ratio + 2.0 * c * (1.0 + growth) / h) / growth;
                    level += growth.ln();
                }
                mode.push(level);
                impedance.push(ratio);
            }
        }
        let corner = mesh
            .bonded()
            .map(|span| mesh.laws[span.law].envelope.first_corner())
            .fold(f64::INFINITY, f64::min);
        Some(Self {
            first,
            mode,
            impedance,
            corner,
            window: [corner.ln() - level, corner.ln()],
        })
    }

    /// The logarithm of the amplitude a step on. It is extrapolated in a coordinate that is linear
    /// in the amplitude, except that it is logarithmic while a front travels, at a steady rate.
    fn amplitude(&self, from: &State, step: f64) -> Option<f64> {
        let slips = &from.unknowns.as_slice()[..self.mode.len()];
        let node = slips
            .iter()
            .position(|slip| slip.abs() >= READABLE * self.corner)
            .unwrap_or(slips.len() - 1);
        let (slip, change) = (slips[node], step * from.tangent[node]);
        if slip < 0.0 || change.abs() <= LEAST_CHANGE * slip {
            return None;
        }
        let [low, high] = self.window;
        let now = slip.ln() - self.mode[node];
        let next = if now < low {
            low - 1.0 + (slip + change) * (-low - self.mode[node]).exp()
        } else if now > high {
            high - 1.0 + (slip + change) * (-high - self.mode[node]).exp()
        } else {
            now + change / slip
        };
        let amplitude = if next < low {
            low + (next - low).ln_1p()
        } else {
            next.min(high) + (next - high).max(0.0).ln_1p()
        };
        amplitude.is_finite().then_some(amplitude)
    }

    /// Writes the state a step on, or gives `None` and leaves the step to the tangent.
    pub(super) fn predict(
        &self,
        scheme: &Scheme,
        from: &State,
        step: f64,
        unknowns: &mut [f64],
    ) -> Option<()> {
        let amplitude = self.amplitude(from, step)?;
        let last = self.mode.len() - 1;
        let seed = self
            .mode
            .partition_point(|level| amplitude + level < self.window[1] + AT_REST)
            .clamp(self.first, last);
        unknowns[..seed].fill(0.0);
        let mut slip = (amplitude + self.mode[seed]).exp();
        let mut strain = self.impedance[seed] * slip;
        unknowns[seed] = slip;
        for span in scheme
            .mesh
            .spans
            .iter()
            .filter(|span| span.cells.end >= seed)
        {
            let law = &scheme.mesh.laws[span.law].envelope;
            let (h, gain) = (span.size, scheme.half_gain(span));
            let start = span.cells.start.max(seed);
            let mut behind = scheme.locate(law, start, slip);
            if start == 1 && self.first == 1 && span.cells.start == 0 {
                let held = scheme.cell(law, 0, [0.0, slip], [scheme.locate(law, 0, 0.0), behind]);
                strain = slip / h + gain * held.mean.stress;
            }
            for cell in start..span.cells.end {
                let stress;
                if scheme.memory.largest.is_empty() {
                    (behind, stress) = cross(
                        law,
                        behind,
                        h * strain,
                        h * gain,
                        scheme.cursors[cell + 1].get() as usize,
                    );
                    scheme.cursors[cell + 1].set(behind.piece as u32);
                    slip = behind.slip;
                } else {
                    (slip, behind, stress) =
                        cross_with_memory(scheme, law, cell, (slip, behind), h * strain, h * gain)?;
                }
                strain += 2.0 * gain * stress;
                unknowns[cell + 1] = slip;
            }
        }
        unknowns[last + 1] = strain / (scheme.line.compliance * scheme.line.ends[1].load());
        Some(())
    }
}

/// Solves Δ = `coast` + `gain` τ̄(s, s + Δ) for the far side of a cell; also gives τ̄.
#[inline(always)]
fn cross(law: &Envelope, from: Spot, coast: f64, gain: f64, near: usize) -> (Spot, f64) {
    let pieces = law.pieces();
    let (here, next) = (&pieces[from.piece], &pieces[from.piece + 1]);
    let stress = here.stress_at(from.slip);
    let rise = (coast + gain * stress) * (1.0 / (1.0 - 0.5 * gain * here.slope));
    if from.slip + rise < next.slip {
        return (
            Spot {
                slip: from.slip + rise,
                piece: from.piece,
            },
            stress + 0.5 * here.slope * rise,
        );
    }
    // Δ (Δ − coast) − gain ∫τ is negative up to the solution, and quadratic on each piece.
    let head = here.area_between(from.slip, next.slip);
    let excess = |slip: f64, area: f64| {
        (slip - from.slip) * (slip - from.slip - coast) - gain * (head + (area - next.area))
    };
    let beyond = from.piece + 1;
    let piece = law.search(near.max(beyond), |piece| {
        piece.slip <= next.slip || excess(piece.slip, piece.area) <= 0.0
    });
    let end = &pieces[piece];
    let (a, b, c) = (
        1.0 - 0.5 * gain * end.slope,
        2.0 * (end.slip - from.slip) - coast - gain * end.stress,
        excess(end.slip, end.area).min(0.0),
    );
    let root = (b * b - 4.0 * a * c).sqrt();
    let slip = end.slip
        + if b > 0.0 {
            -2.0 * c / (b + root)
        } else {
            (root - b) / (2.0 * a)
        };
    let area = head + (end.area - next.area) + end.area_between(end.slip, slip);
    (Spot { slip, piece }, area / (slip - from.slip))
}

/// The same for a cell with a past, by Newton's method within a bracket.
fn cross_with_memory(
    scheme: &Scheme,
    law: &Envelope,
    cell: usize,
    (from, behind): (f64, Spot),
    coast: f64,
    gain: f64,
) -> Option<(f64, Spot, f64)> {
    let (mut low, mut high) = (f64::NEG_INFINITY, f64::INFINITY);
    let mut slip = from + coast;
    for _ in 0..80 {
        let ahead = scheme.locate(law, cell + 1, slip);
        let mean = scheme.cell(law, cell, [from, slip], [behind, ahead]).mean;
        let excess = slip - from - coast - gain * mean.stress;
        if excess.abs() <= 4.0 * f64::EPSILON * slip.abs()
            || high - low <= 4.0 * f64::EPSILON * slip.abs()
        {
            return Some((slip, ahead, mean.stress));
        }
        *(if excess < 0.0 { &mut low } else { &mut high }) = slip;
        let newton = slip - excess / (1.0 - gain * mean.slopes[1]).max(0.05);
        slip = if low <= newton && newton <= high && (newton - slip).abs() < 0.9 * (high - low) {
            newton
        } else {
            0.5 * (low + high)
        };
    }
    None
}
