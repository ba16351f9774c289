//! The flaws of a tie's matrix, and those of them that could crack next.

use statrs::function::gamma::gamma;

use super::segment::{Face, Segment};
use crate::model::{Flaws, Tie};

/// A drawn flaw is placed to within this share of its segment.
const RESOLUTION: f64 = 1e-5;
/// At a clevis the highest stress moves with the load, so it is looked for in this many parts.
const PARTS: u32 = 16;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Flaw {
    pub x: f64,
    pub strength: f64,
}

/// The flaws that a tie starts with.
pub(super) fn listed(tie: &Tie) -> Vec<Flaw> {
    let ([from, to], Flaws::Listed(flaws)) = (tie.free_span(), &tie.flaws) else {
        return Vec::new();
    };
    let flaws = flaws.iter().map(|&(x, strength)| Flaw { x, strength });
    flaws.filter(|flaw| (from..=to).contains(&flaw.x)).collect()
}

/// Flaws at random places without end, of which a length l holds (l/l₀)(σ/σ₀)^m weaker than σ
/// (Weibull 1951). They are drawn when asked for, and depend only on the seed and the length.
pub(super) struct Field {
    length: f64,
    free_span: [f64; 2],
    modulus: f64,
    reference_length: f64,
    /// σ₀.
    scale: f64,
    seed: u64,
}

impl Field {
    pub fn of(tie: &Tie, mean_strength: Option<f64>) -> Option<Self> {
        let Flaws::Weibull {
            modulus,
            reference_length,
            seed,
        } = tie.flaws
        else {
            return None;
        };
        Some(Self {
            length: tie.length,
            free_span: tie.free_span(),
            modulus,
            reference_length,
            scale: mean_strength? / gamma(1.0 + modulus.recip()),
            seed,
        })
    }

    /// The weakest flaw of the whole length parts it in two, each with a weakest of its own, and so on.
    fn weakest(&self, from: f64, to: f64) -> Option<Flaw> {
        let (mut span, mut seed, mut count) = ([0.0, self.length], self.seed, 0.0);
        loop {
            let length = span[1] - span[0];
            let x = span[0] + length * uniform(split(seed, 1));
            count -= uniform(split(seed, 2)).ln() * self.reference_length / length;
            if from < x && x < to {
                let strength = self.scale * count.powf(self.modulus.recip());
                return Some(Flaw { x, strength });
            }
            if length <= 1e-14 * self.length {
                return None;
            }
            let side = usize::from(x >= to);
            (span[side], seed) = (x, split(seed, 3 + side as u64));
        }
    }

    /// The flaws of a segment, up to a strength, that have no weaker one under a higher stress.
    pub fn candidates(&self, segment: &Segment, strongest: f64) -> Vec<Flaw> {
        let from = segment.span[0].max(self.free_span[0]);
        let to = segment.span[1].min(self.free_span[1]);
        let middle = 0.5 * (from + to);
        // Each is a stretch, along which the stress rises from the first place to the second.
        let stretches = match segment.faces {
            [Face::Open, Face::Open] => vec![[from, middle], [to, middle]],
            [Face::Clamp, Face::Open] => vec![[to, from]],
            [_, Face::Clamp] => vec![[from, to]],
            _ => {
                let edge = |index: u32| from + (to - from) * f64::from(index) / f64::from(PARTS);
                let both_ways = |it| [[edge(it), edge(it + 1)], [edge(it + 1), edge(it)]];
                (0..PARTS).flat_map(both_ways).collect()
            }
        };
        let mut flaws = Vec::new();
        for [mut low, high] in stretches {
            while (high - low).abs() > RESOLUTION * segment.length()
                && let Some(flaw) = self.weakest(low.min(high), low.max(high))
                && flaw.strength <= strongest
            {
                flaws.push(flaw);
                low = flaw.x;
            }
        }
        flaws
    }
}

/// Output `index` of SplitMix64 (Steele et al. 2014). A stored seed must give the same tie in every release.
fn split(seed: u64, index: u64) -> u64 {
    let mut bits = seed.wrapping_add(index.wrapping_mul(0x9e37_79b9_7f4a_7c15));
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}

/// A number above zero and below one.
fn uniform(bits: u64) -> f64 {
    ((bits >> 12) as f64 + 0.5) / (1u64 << 52) as f64
}
