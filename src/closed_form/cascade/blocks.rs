//! A tree over the pieces of a long table, so that a state costs the logarithm of their number.
//!
//! The length of bond on a run of pieces is ∫ ds/√(2(E + Γ(s))), where E is the energy s'²/2 on entry
//! and Γ the area from the run's start. Where E is large beside the run's area, the root is a fast
//! binomial series about the middle energy, whose moments ∫ Γⁿ ds serve every state.

use super::piece::Piece;
use crate::numerics::quadrature::GAUSS;

/// Pieces in a block of the lowest level. Each level above joins two blocks.
const LEAF: usize = 16;
/// Shorter tables are quicker without a tree.
const FEWEST_PIECES: usize = 8 * LEAF;
/// Terms of the series, and the largest ratio at which they give 14 digits.
const TERMS: usize = 20;
const RATIO: f64 = 0.25;
/// The coefficients of 1/√(1 + x).
const BINOMIAL: [f64; TERMS] = {
    let mut terms = [1.0; TERMS];
    let mut n = 1;
    while n < TERMS {
        terms[n] = terms[n - 1] * (0.5 - n as f64) / n as f64;
        n += 1;
    }
    terms
};

/// The least and the greatest of some stresses.
#[derive(Debug, Clone, Copy)]
pub(super) struct Extremes {
    pub least: f64,
    pub greatest: f64,
}

impl Extremes {
    const NONE: Self = Self {
        least: f64::INFINITY,
        greatest: 0.0,
    };

    pub fn between(a: f64, b: f64) -> Self {
        Self {
            least: a.min(b),
            greatest: a.max(b),
        }
    }

    pub fn join(self, other: Self) -> Self {
        Self {
            least: self.least.min(other.least),
            greatest: self.greatest.max(other.greatest),
        }
    }
}

#[derive(Debug, Clone)]
struct Block {
    area: f64,
    stresses: Extremes,
    /// ∫ uⁿ ds, where u runs from −1 to 1 with the area.
    moments: [f64; TERMS],
}

impl Block {
    fn of(pieces: &[Piece]) -> Self {
        let area: f64 = pieces.iter().map(Piece::area).sum();
        let scale = if area > 0.0 { 2.0 / area } else { 0.0 };
        let (mut moments, mut stresses, mut before) = ([0.0; TERMS], Extremes::NONE, 0.0);
        for piece in pieces {
            let (mut u, mut terms) = ([0.0; 8], [0.0; 8]);
            for k in 0..8 {
                let (node, weight) = GAUSS[k / 2];
                let along = 0.5 + if k % 2 == 0 { 0.5 } else { -0.5 } * node;
                let mean = piece.from + 0.5 * along * (piece.to - piece.from);
                u[k] = (before + mean * along * piece.width) * scale - 1.0;
                terms[k] = 0.5 * weight * piece.width;
            }
            for moment in &mut moments {
                *moment += terms.iter().sum::<f64>();
                terms = std::array::from_fn(|k| terms[k] * u[k]);
            }
            before += piece.area();
            stresses = stresses.join(Extremes::between(piece.from, piece.to));
        }
        Self {
            area,
            stresses,
            moments,
        }
    }

    fn join(first: &Self, second: &Self) -> Self {
        let area = first.area + second.area;
        let share = if area > 0.0 { first.area / area } else { 0.5 };
        let mut moments = [0.0; TERMS];
        for (part, scale, shift) in [(first, share, share - 1.0), (second, 1.0 - share, share)] {
            // After n rounds, mixed[k] is ∫ (scale u + shift)ⁿ uᵏ ds.
            let mut mixed = part.moments;
            for (n, moment) in moments.iter_mut().enumerate() {
                *moment += mixed[0];
                for k in 0..TERMS - 1 - n {
                    mixed[k] = shift * mixed[k] + scale * mixed[k + 1];
                }
            }
        }
        Self {
            area,
            stresses: first.stresses.join(second.stresses),
            moments,
        }
    }

    /// The length of bond on the block, if the series holds at this energy on entry.
    fn passage(&self, energy: f64) -> Option<f64> {
        let (half, middle) = (0.5 * self.area, energy + 0.5 * self.area);
        (half < RATIO * middle).then(|| {
            let ratio = half / middle;
            let square = ratio * ratio;
            // Even and odd terms apart, which halves the chain of dependent operations.
            let (mut even, mut odd) = (0.0, 0.0);
            for n in (0..TERMS / 2).rev() {
                even = even * square + BINOMIAL[2 * n] * self.moments[2 * n];
                odd = odd * square + BINOMIAL[2 * n + 1] * self.moments[2 * n + 1];
            }
            (even + ratio * odd) / (2.0 * middle).sqrt()
        })
    }
}

/// A run of pieces, passed at once.
pub(super) struct Leap {
    pub pieces: usize,
    pub area: f64,
    pub length: f64,
}

#[derive(Debug, Clone)]
pub(super) struct Blocks {
    levels: Vec<Vec<Block>>,
}

impl Blocks {
    /// The tree over all pieces but the last, infinite one.
    pub fn new(pieces: &[Piece]) -> Self {
        let mut levels = Vec::new();
        if pieces.len() > FEWEST_PIECES {
            let (leaves, _) = pieces[..pieces.len() - 1].as_chunks::<LEAF>();
            let mut level: Vec<Block> = leaves.iter().map(|leaf| Block::of(leaf)).collect();
            while !level.is_empty() {
                let (pairs, _) = level.as_chunks::<2>();
                let above = pairs.iter().map(|[a, b]| Block::join(a, b)).collect();
                levels.push(std::mem::replace(&mut level, above));
            }
        }
        Self { levels }
    }

    /// The blocks that start at a piece, with their levels, from below a level downwards.
    fn starting_at(&self, index: usize, below: usize) -> impl Iterator<Item = (usize, &Block)> {
        let aligned = (index.trailing_zeros() + 1).saturating_sub(LEAF.trailing_zeros()) as usize;
        (0..aligned.min(below).min(self.levels.len()))
            .rev()
            .filter_map(move |level| {
                Some((level, self.levels[level].get((index / LEAF) >> level)?))
            })
    }

    /// The number of levels whose blocks have at most this many pieces.
    pub fn levels_within(pieces: usize) -> usize {
        (pieces / LEAF)
            .checked_ilog2()
            .map_or(0, |top| top as usize + 1)
    }

    /// The longest run from a piece on that the bond passes within the length that is left.
    /// `below` remembers which levels have proved too long.
    pub fn leap(&self, index: usize, energy: f64, left: f64, below: &mut usize) -> Option<Leap> {
        for (level, block) in self.starting_at(index, *below) {
            match block.passage(energy) {
                Some(length) if length < left => {
                    return Some(Leap {
                        pieces: LEAF << level,
                        area: block.area,
                        length,
                    });
                }
                Some(_) => *below = level,
                None => {}
            }
        }
        None
    }

    /// The extreme stresses of a range of pieces.
    pub fn extremes(&self, pieces: &[Piece], mut range: std::ops::Range<usize>) -> Extremes {
        let mut all = Extremes::NONE;
        while !range.is_empty() {
            let fitting = (range.len() / LEAF).checked_ilog2().map_or(0, |n| n + 1);
            let piece = &pieces[range.start];
            let (count, stresses) = self
                .starting_at(range.start, fitting as usize)
                .next()
                .map_or(
                    (1, Extremes::between(piece.from, piece.to)),
                    |(level, block)| (LEAF << level, block.stresses),
                );
            range.start += count;
            all = all.join(stresses);
        }
        all
    }
}
