//! The slips at which a path may turn back as the first node passes them.

use crate::solver::envelope::Envelope;

/// A rise or fall of the law by less than this share of its peak is a ripple.
const RIPPLE: f64 = 0.25;

/// A law of no more pieces has no ripples: all its corners are meant.
const FEW_PIECES: usize = 20;

/// Both sides of each drop of a law, and its tops and valleys but for ripples.
pub(super) fn stops(law: &Envelope) -> Vec<f64> {
    let pieces = &law.pieces()[..law.pieces().len() - 1];
    let ripple = if pieces.len() > FEW_PIECES {
        RIPPLE
    } else {
        1e-6
    } * pieces.iter().map(|piece| piece.stress).fold(0.0, f64::max);
    let (mut stops, mut extreme, mut sense) = (Vec::new(), &pieces[0], 1.0);
    for pair in pieces.windows(2) {
        let piece = &pair[1];
        if pair[0].drops_to(piece) {
            stops.extend([1.0 - 1e-7, 1.0 + 1e-12].map(|side| side * piece.slip));
        }
        let beyond = sense * (piece.stress - extreme.stress);
        if beyond < -ripple {
            stops.extend(Some(extreme.slip).filter(|_| extreme.stress > 0.0));
            (extreme, sense) = (piece, -sense);
        } else if beyond > 0.0 {
            extreme = piece;
        }
    }
    stops.sort_by(f64::total_cmp);
    stops
}
