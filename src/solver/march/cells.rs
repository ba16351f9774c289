//! Solves the cell equations one after another, from the first end to the last.

use super::rest::Rest;
use crate::law::Unloading;
use crate::solver::envelope::{Envelope, Spot};
use crate::solver::scheme::Scheme;

/// Below this share of the first piece's width, a node is at rest.
const AT_REST: f64 = 1e-17;

/// Writes the state that has this logarithm of its amplitude; `first` is the first node that can slip.
pub(super) fn march(
    scheme: &Scheme,
    rest: &Rest,
    first: usize,
    amplitude: f64,
    unknowns: &mut [f64],
) -> Option<()> {
    let last = scheme.mesh.cells();
    let moving = rest.first_beyond(amplitude, AT_REST).max(first);
    // Beside a base, small slips lose their digits, so the mode itself gives them.
    let seed = if rest.piece == 0 {
        moving
    } else {
        rest.first_beyond(amplitude, 1.0)
            .saturating_sub(1)
            .max(moving)
    };
    unknowns[..moving].fill(rest.base);
    for (slip, mode) in unknowns
        .iter_mut()
        .zip(&rest.mode)
        .take(seed + 1)
        .skip(moving)
    {
        *slip = rest.base + (amplitude + mode).exp();
    }
    let mut slip = unknowns[seed];
    let mut strain = rest.impedance[seed] * (amplitude + rest.mode[seed]).exp();
    let remembers = scheme.line.unloading == Unloading::Damage;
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
        if start == 1 && first == 1 && span.cells.start == 0 {
            let held = scheme.cell(law, 0, [0.0, slip], [scheme.locate(law, 0, 0.0), behind]);
            strain = slip / h + gain * held.mean.stress;
        }
        let mut cell = start;
        while cell < span.cells.end {
            let stress;
            if remembers {
                (slip, behind, stress) =
                    cross_with_memory(scheme, law, cell, (slip, behind), h * strain, h * gain)?;
            } else {
                cell += along(
                    law,
                    &mut behind,
                    &mut strain,
                    [h, gain],
                    &mut unknowns[cell + 1..=span.cells.end],
                );
                if cell == span.cells.end {
                    slip = behind.slip;
                    break;
                }
                let cursor = &scheme.cursors[cell + 1];
                (behind, stress) = cross(law, behind, h * strain, h * gain, cursor.get() as usize);
                cursor.set(behind.piece as u32);
                slip = behind.slip;
            }
            strain += 2.0 * gain * stress;
            cell += 1;
            unknowns[cell] = slip;
        }
    }
    unknowns[last + 1] = strain / (scheme.line.compliance * scheme.line.ends[1].load());
    Some(())
}

/// Marches over the cells that end on the piece on which they start, and gives their number.
#[inline(always)]
fn along(
    law: &Envelope,
    from: &mut Spot,
    strain: &mut f64,
    [size, gain]: [f64; 2],
    slips: &mut [f64],
) -> usize {
    let (piece, end) = (&law.pieces()[from.piece], law.pieces()[from.piece + 1].slip);
    // A cell's rise is a multiple of C N at its node plus the gain in it over half the cell.
    let (factor, bend) = (
        size / (1.0 - 0.5 * size * gain * piece.slope),
        gain * piece.slope,
    );
    let mut half = gain * piece.stress_at(from.slip);
    for (count, slip) in slips.iter_mut().enumerate() {
        let rise = factor * (*strain + half);
        if from.slip + rise >= end {
            return count;
        }
        *strain += 2.0 * half + bend * rise;
        half += bend * rise;
        from.slip += rise;
        *slip = from.slip;
    }
    slips.len()
}

/// Solves Δ = `coast` + `gain` τ̄(s, s + Δ) for the far side of a cell that leaves its piece; also gives τ̄.
#[inline(always)]
fn cross(law: &Envelope, from: Spot, coast: f64, gain: f64, near: usize) -> (Spot, f64) {
    let pieces = law.pieces();
    let (here, next) = (&pieces[from.piece], &pieces[from.piece + 1]);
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
