//! The stages of the path, and the far end's state within each.
//!
//! A position on the path is a stage's index plus the fraction of it that is done. The far end's
//! slip itself would not do: it stands still under a rigid law, and is as small as exp(−αL) in a
//! long joint. So each stage is driven by what changes evenly in it, mostly a length of bond.

use super::piece::{Local, Piece};

/// A piece ends in a valley if the stress there is below this share of its own highest.
const VALLEY: f64 = 1e-3;
/// What remains of a crossing when the creep into a valley starts, and when it ends.
const CREEP: [f64; 2] = [1e-2, 1e-40];

#[derive(Debug, Clone, Copy, PartialEq)]
enum Kind {
    /// The far end rests at a jump up from zero stress, while the slipping zone spreads towards it.
    Spread,
    /// The whole bond is on one piece, so the path is straight.
    Within,
    /// The far end crosses the piece that the loaded end has left.
    Cross,
    /// The same, up to the start of a creep.
    CrossToValley,
    /// The far end nears a valley, which unloads the bond as the logarithm of the gap.
    Creep,
    /// The far end is at zero stress to the last digit, and the loaded zone shrinks away from it.
    Retreat,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Phase {
    kind: Kind,
    piece: u32,
    /// In a spread, the length at rest at its start. Otherwise the start of the crossing: the length
    /// of bond on a rising piece, or the far end's gap in slip to the end of any other.
    start: f64,
}

impl Phase {
    /// The piece that the far end is on.
    pub fn piece(&self) -> usize {
        self.piece as usize
    }

    pub fn nears_valley(&self) -> bool {
        matches!(self.kind, Kind::CrossToValley | Kind::Creep)
    }

    pub fn is_straight(&self) -> bool {
        self.kind == Kind::Within
    }
}

/// The stretch of bond at the far end, as far as it is on the far end's own piece.
#[derive(Debug, Clone, Copy)]
pub(super) struct FarEnd {
    pub piece: usize,
    pub slip: f64,
    /// The length at rest, without stress or force.
    pub idle: f64,
    /// The length after that which is on the piece.
    pub extent: f64,
    /// The highest stress on that length: at its near end if the piece rises, else at its far end.
    pub stress: f64,
    /// The piece that follows, and the gradient with which the bond enters it.
    pub next: usize,
    pub gradient: f64,
}

pub(super) fn stages(pieces: &[Piece], span: f64) -> Vec<Phase> {
    let last_stressed = pieces.iter().rposition(|piece| piece.from + piece.to > 0.0);
    let mut stages = Vec::with_capacity(pieces.len() + 2);
    // The length at rest as the far end arrives at a piece.
    let mut resting = span;
    for (index, piece) in pieces.iter().enumerate() {
        let mut push = |kind, start| {
            stages.push(Phase {
                kind,
                piece: index as u32,
                start,
            });
        };
        if resting > 0.0 && piece.from > 0.0 {
            push(Kind::Spread, resting);
        }
        let Some(next) = pieces.get(index + 1) else {
            break;
        };
        let passage = piece.passage(0.0, (2.0 * piece.area()).sqrt());
        resting = if piece.to == 0.0 {
            passage.min(span)
        } else {
            0.0
        };
        let start = if piece.rises() {
            passage.min(span)
        } else if passage < span {
            piece.width
        } else if piece.to == 0.0 {
            0.0
        } else {
            // The gap at which the loaded end just reaches the end of the piece.
            let unit = Local::unloaded(0.0, 1.0).advance(piece.slope(), span);
            (piece.to * unit.slip / unit.stress).min(piece.width)
        };
        if passage >= span {
            push(Kind::Within, start);
        }
        if start == 0.0 {
            continue;
        }
        let valley = piece.to.min(next.from) < VALLEY * piece.from.max(piece.to);
        if valley && last_stressed > Some(index) {
            push(Kind::CrossToValley, start);
            push(Kind::Creep, start);
            if next.from == 0.0 && next.rises() {
                push(Kind::Retreat, start);
            }
        } else {
            push(Kind::Cross, start);
        }
    }
    stages
}

impl FarEnd {
    /// The far end at a position of the path, which counts the stages.
    pub fn at(position: f64, stages: &[Phase], pieces: &[Piece], span: f64) -> Self {
        let index = position as usize;
        let Some(&stage) = stages.get(index) else {
            let last = pieces.len() - 1;
            return Self::at_start(last, &pieces[last], 0.0);
        };
        let (piece, done) = (&pieces[stage.piece()], position - index as f64);
        let crossing = |remaining| Self::crossing(stage, piece, remaining);
        match stage.kind {
            Kind::Spread => Self::at_start(stage.piece(), piece, stage.start * (1.0 - done)),
            Kind::Within => Self::within(stage, piece, span, done),
            Kind::Cross => crossing(1.0 - done),
            Kind::CrossToValley => crossing(1.0 - done * (1.0 - CREEP[0])),
            // Slowly at first, where most happens.
            Kind::Creep => crossing(CREEP[0] * (CREEP[1] / CREEP[0]).powf(done.powi(3))),
            Kind::Retreat => Self {
                idle: done * span,
                ..crossing(CREEP[1])
            },
        }
    }

    /// The far end at the start of a piece, behind a length at rest.
    fn at_start(index: usize, piece: &Piece, idle: f64) -> Self {
        Self {
            piece: index,
            slip: piece.slip,
            idle,
            extent: 0.0,
            stress: piece.from,
            next: index,
            gradient: 0.0,
        }
    }

    /// The far end when a share of its crossing remains. The share is in proportion to the length of
    /// bond on the piece, at least towards the end.
    fn crossing(stage: Phase, piece: &Piece, remaining: f64) -> Self {
        let (slip, extent, stress, gradient);
        if piece.rises() {
            let rate = piece.rate();
            (extent, stress) = (stage.start * remaining, piece.to);
            let (decay, rest) = decay(rate * extent);
            let weight = stress / (1.0 + decay * decay);
            gradient = weight * rest * (1.0 + decay) / rate;
            // Each form is free of cancellation where it is used.
            let gap = weight * (rest / rate).powi(2);
            slip = if piece.to > 2.0 * piece.from && gap > 0.5 * piece.width {
                piece.slip + (2.0 * weight * decay - piece.from).max(0.0) / (rate * rate)
            } else {
                piece.slip + (piece.width - gap).max(0.0)
            };
        } else {
            let gap = stage.start * remaining * remaining;
            slip = piece.slip + (piece.width - gap);
            stress = piece.to - piece.slope() * gap;
            let ahead = Piece {
                slip,
                width: gap,
                from: stress,
                to: piece.to,
            };
            gradient = (2.0 * ahead.area()).sqrt();
            extent = ahead.passage(0.0, gradient);
        }
        Self {
            piece: stage.piece(),
            slip,
            idle: 0.0,
            extent,
            stress,
            next: stage.piece() + 1,
            gradient,
        }
    }

    /// The far end while the whole bond is on its piece: all is linear in the fraction done.
    fn within(stage: Phase, piece: &Piece, span: f64, done: f64) -> Self {
        let last = Self::crossing(stage, piece, 1.0);
        let first_stress = if piece.rises() && piece.from > 0.0 {
            piece.from * (piece.rate() * span).cosh()
        } else {
            piece.from
        };
        Self {
            slip: piece.slip + done * (last.slip - piece.slip),
            extent: span,
            stress: (1.0 - done) * first_stress + done * last.stress,
            ..last
        }
    }

    /// The solution a length into the stretch on the far end's piece.
    pub fn inside(&self, piece: &Piece, length: f64) -> Local {
        if !piece.rises() {
            return Local::unloaded(self.slip, self.stress).advance(piece.slope(), length);
        }
        // Ratios of hyperbolic functions, in decaying exponentials that cannot overflow.
        let rate = piece.rate();
        let (decay, rest) = decay(rate * length);
        let growth = (rate * (length - self.extent)).exp();
        let weight = self.stress * growth / (1.0 + (decay * growth).powi(2));
        Local {
            slip: self.slip + weight * (rest / rate).powi(2),
            stress: weight * (1.0 + decay * decay),
            gradient: weight * rest * (1.0 + decay) / rate,
        }
    }
}

/// exp(−x) and 1 − exp(−x), each to full precision.
fn decay(x: f64) -> (f64, f64) {
    if x < 0.5 {
        let rest = -(-x).exp_m1();
        (1.0 - rest, rest)
    } else {
        let decay = (-x).exp();
        (decay, 1.0 - decay)
    }
}
