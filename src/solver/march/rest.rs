//! A line that is all but at rest where its law rises from zero stress.
//!
//! That is at the origin, and at the bottom of any valley that falls to zero. The slip beyond
//! that place is one mode, whose amplitude is as small as exp(−αL) and is held as a logarithm.

use crate::model::line::{BondLine, End};
use crate::solver::mesh::Mesh;

/// The line's one mode of slip while all of it is on a piece that rises from zero stress.
pub(super) struct Rest {
    /// The piece of the law.
    pub piece: usize,
    /// The slip at which it starts.
    pub base: f64,
    /// Its width; of several laws, the least.
    pub width: f64,
    /// The logarithm of each node's slip beyond the base, at unit amplitude.
    pub mode: Vec<f64>,
    /// C N over that slip, at each node.
    pub impedance: Vec<f64>,
    /// The logarithms of the amplitudes at which the last node and the first leave the piece.
    window: [f64; 2],
}

impl Rest {
    pub(super) fn new(line: &BondLine, mesh: &Mesh, piece: usize) -> Self {
        let first = usize::from(line.ends[0] == End::Fixed);
        let (mut mode, mut impedance) = (
            Vec::with_capacity(mesh.cells() + 1),
            Vec::with_capacity(mesh.cells() + 1),
        );
        let (mut level, mut ratio) = (0.0, line.compliance * line.ends[0].spring());
        let (mut base, mut width) = (0.0, f64::INFINITY);
        mode.push(if first == 0 { level } else { f64::NEG_INFINITY });
        impedance.push(ratio);
        for span in &mesh.spans {
            let (h, mut c) = (span.size, 0.0);
            if span.factor > 0.0 {
                let pieces = &mesh.laws[span.law].envelope.pieces()[piece..];
                c = 0.25 * line.compliance * line.perimeter * span.factor * h * h * pieces[0].slope;
                (base, width) = (pieces[0].slip, width.min(pieces[1].slip - pieces[0].slip));
            }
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
        Self {
            piece,
            base,
            width,
            mode,
            impedance,
            window: [width.ln() - level, width.ln()],
        }
    }

    /// The logarithm of the amplitude at which a node's slip beyond the base has changed by this
    /// much to first order; `None` if it would pass zero. It is extrapolated in a coordinate that is
    /// linear in the amplitude, except that it is logarithmic while a front travels, at a steady rate.
    pub(super) fn amplitude(&self, node: usize, slip: f64, change: f64) -> Option<f64> {
        let [low, high] = self.window;
        let now = slip.ln() - self.mode[node];
        let next = self.coordinate(now) + change * (-now.clamp(low, high) - self.mode[node]).exp();
        let amplitude = if next < low {
            low + (next - low).ln_1p()
        } else {
            next.min(high) + (next - high).max(0.0).ln_1p()
        };
        amplitude.is_finite().then_some(amplitude)
    }

    /// The share of a step to the second amplitude that reaches the first.
    pub(super) fn share(&self, node: usize, slip: f64, amplitudes: [f64; 2]) -> f64 {
        let now = self.coordinate(slip.max(0.0).ln() - self.mode[node]);
        let [part, whole] = amplitudes.map(|amplitude| self.coordinate(amplitude) - now);
        (part / whole).clamp(1e-12, 1.0)
    }

    fn coordinate(&self, amplitude: f64) -> f64 {
        let edge = amplitude.clamp(self.window[0], self.window[1]);
        edge + (amplitude - edge).exp_m1()
    }

    /// The first node whose slip beyond the base is this share of the width, or else the last.
    pub(super) fn first_beyond(&self, amplitude: f64, share: f64) -> usize {
        let level = self.window[1] + share.ln() - amplitude;
        self.mode
            .partition_point(|&mode| mode < level)
            .min(self.mode.len() - 1)
    }
}
