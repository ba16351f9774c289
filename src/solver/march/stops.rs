//! The slips at which a path may turn back as the first node passes them.

use crate::solver::envelope::Envelope;

/// A rise or fall of the law by less than this share of its peak is a ripple.
const RIPPLE: f64 = 0.25;

/// A law of no more pieces has no ripples: all its corners are meant.
const FEW_PIECES: usize = 20;

/// Both sides of each drop of a law, and its tops and valleys but for ripples. `sag` is the
/// difference of slip along the line under a unit of stress.
pub(super) fn stops(law: &Envelope, sag: f64) -> Vec<f64> {
    let pieces = &law.pieces()[..law.pieces().len() - 1];
    let ripple = if pieces.len() > FEW_PIECES {
        RIPPLE
    } else {
        1e-6
    } * pieces.iter().map(|piece| piece.stress).fold(0.0, f64::max);
    let (mut stops, mut extreme, mut sense) = (Vec::new(), (None, 0.0), 1.0);
    for pair in pieces.windows(2) {
        let slip = pair[1].slip;
        let drops = pair[0].drops_to(&pair[1]);
        if drops {
            stops.extend([1.0 - 1e-7, 1.0 + 1e-12].map(|side| side * slip));
        }
        for stress in [pair[0].stress_at(slip), pair[1].stress] {
            let beyond = sense * (stress - extreme.1);
            // A drop has its stops already.
            let stop = if drops { None } else { Some(slip) };
            if beyond < -ripple {
                stops.extend(extreme.0.filter(|_| extreme.1 > 1e-6 * ripple));
                (extreme, sense) = ((stop, stress), -sense);
            } else if beyond > 0.0 {
                extreme = (stop, stress);
            }
        }
    }
    // The front turns sharply some widths before a floor, and a short line meets the jump all at once.
    for (floor, next) in pieces.iter().zip(&pieces[1..]) {
        if law.has_floor && floor.slope == 0.0 && next.shortfall > 0.0 {
            let width = next.slip - floor.slip;
            stops.extend([3.0, 6.0, 12.0, 24.0].map(|widths| next.slip - widths * width));
            stops.push(next.slip - (0.98 * sag * floor.stress).min(width));
        }
    }
    stops.sort_by(f64::total_cmp);
    stops
}
