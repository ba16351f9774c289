//! The state in which the last of the bond has just let go, which follows from statics.

use nalgebra::DVector;

use super::Scheme;
use crate::solver::mesh::Span;

/// The least slip is put this far along its law, just past any drop at the last point.
const PAST: f64 = 1.0 + 1e-9;

impl Scheme<'_> {
    /// The whole bond on its residual stress, slipping in the direction of `sign`. Only for a line that can pull out.
    pub(in crate::solver) fn sliding(&self, sign: f64) -> DVector<f64> {
        let (line, mesh) = (self.line, self.mesh);
        // What half a cell of a span adds to C N.
        let half =
            |span: &Span| sign * self.half_gain(span) * mesh.laws[span.law].envelope.tail().stress;
        let spans = mesh.spans.iter();
        let total: f64 = spans
            .map(|span| 2.0 * half(span) * span.cells.len() as f64)
            .sum();
        let [far, near] = line.ends.map(|end| line.compliance * end.load());
        let load = total / (near - far);

        let mut unknowns = DVector::<f64>::zeros(mesh.cells() + 2);
        let (mut strain, mut shift) = (far * load, f64::NEG_INFINITY);
        for span in &mesh.spans {
            for cell in span.cells.clone() {
                let slope = strain + half(span) - load * self.drive[cell] + self.mismatch[cell];
                unknowns[cell + 1] = unknowns[cell] + span.size * slope;
                strain += 2.0 * half(span);
                if span.factor > 0.0 {
                    let least = (sign * unknowns[cell]).min(sign * unknowns[cell + 1]);
                    shift = shift.max(PAST * mesh.laws[span.law].debonding_slip - least);
                }
            }
        }
        unknowns.add_scalar_mut(sign * shift);
        unknowns[mesh.cells() + 1] = load;
        unknowns
    }
}
