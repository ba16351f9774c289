//! A predictor that moves the debonding front any distance.
//!
//! Where the load enters only through the last end, the cell equations can be marched from the
//! first: under the slope cap each has one solution. The tangent then only has to predict the
//! amplitude of the slip at the first end, and the prediction lies on the path.
//!
//! As that slip nears the bottom of a valley of zero stress, the front runs back and the load falls
//! to zero; beyond it, both return the same way. Rounding cannot tell the two passages apart, so
//! the first is traced as the second, backwards.

use super::continuation::{Prediction, State};
use super::envelope::{Envelope, Spot};
use super::mesh::Mesh;
use super::rest::Rest;
use super::scheme::Scheme;
use crate::law::Unloading;
use crate::model::line::{BondLine, End};

/// Below this share of the first piece's width, a node is at rest.
const AT_REST: f64 = 1e-17;

/// The amplitude is read at the first node that has gone this share of the piece's width.
const READABLE: f64 = 1e-3;

/// Within this share of a valley's slip, the first node is at its bottom.
const AT_BOTTOM: f64 = 1e-10;

/// A rise or fall of the law by less than this share of its peak is a ripple.
const RIPPLE: f64 = 0.25;

/// A law of no more pieces has no ripples: all its corners are meant.
const FEW_PIECES: usize = 20;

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
            stops: stops(&mesh.laws[mesh.spans[0].law].envelope),
            first: usize::from(start == End::Fixed),
            origin: Rest::new(line, mesh, 0),
            valleys,
            valley: None,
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
        let slips = &from.unknowns.as_slice()[..=scheme.mesh.cells()];
        // Through cells that friction holds, marching would amplify every error.
        let unreversed = |slips: &[f64]| {
            let floors = scheme
                .memory
                .largest
                .iter()
                .map(|most| (1.0 - 1e-9) * most - 1e-12 * scheme.scales.law_slip);
            scheme.memory.grips.is_empty()
                || slips.iter().zip(floors).all(|(slip, floor)| *slip >= floor)
        };
        let least_rate = -1e-9 * from.tangent[slips.len() - 1].abs();
        let reverses = || {
            from.tangent
                .iter()
                .take(slips.len())
                .any(|&rate| rate < least_rate)
        };
        if !unreversed(slips) || (!scheme.memory.grips.is_empty() && reverses()) {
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
        let (mut rest, mut room, mut jumps) = (&self.origin, None, false);
        if let Some(&piece) = self.valleys.get(passed) {
            let (base, width) = bottom(piece);
            // A jump out of the valley holds the front where it is; only its cap would let it run back.
            jumps = scheme.mesh.laws[0].given.stress(base) > 0.0;
            let near = if jumps {
                (30.0 * width).min(0.03 * base)
            } else {
                AT_BOTTOM * base
            };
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
            change = if jumps { change.abs() } else { change };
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
        unreversed(unknowns).then_some(Prediction {
            share,
            mirrored: falling,
        })
    }
}

/// Both sides of each drop of a law, and its tops and valleys but for ripples.
fn stops(law: &Envelope) -> Vec<f64> {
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

/// Writes the state that has this logarithm of its amplitude; `first` is the first node that can slip.
fn march(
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
    for node in moving..=seed {
        unknowns[node] = rest.base + (amplitude + rest.mode[node]).exp();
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
