//! A tie that cracks again and again, from the first integral of each segment.
//!
//! The segments between cracks share only the load, and the bond has no memory. So each segment's
//! next crack is found once, and the lowest of these forms next.

mod arm;
mod flaws;
mod pattern;
mod segment;
mod table;

use crate::invalid::Invalid;
use crate::model::{Crack, Cracking, Ending, Grip, Problem, Tie, TieState};
use crate::numerics::roots::root;
use arm::Layers;
use flaws::{Field, Flaw};
use pattern::{Pattern, sum};
pub(crate) use segment::Face;
use segment::{Segment, settled};

/// The time that the curve takes grows with the square of the cracks.
const MOST_CRACKS: usize = 5000;
/// A reinforcement with no strength and no flat yield is followed to this strain.
const MOST_STRAIN: f64 = 0.05;
/// A finer tolerance would add only rows to the curve. The cracks and the last state do not rest on it.
pub(crate) const FINEST_CURVE: f64 = 1e-6;
/// A law's samples take up a fifth of their tolerance, and here no mesh needs the rest.
pub(crate) const COARSER_LAW: f64 = 4.0;
/// A stretch of the curve between cracks is halved at most this often.
const MOST_HALVINGS: u32 = 14;

/// One segment under one load, for another method to check.
#[derive(Debug, Clone)]
pub(crate) struct Sample {
    pub faces: [Face; 2],
    pub length: f64,
    pub load: f64,
    pub elongation: f64,
    /// At its open face.
    pub slip: f64,
    /// The flaw that cracks at this load: its distance from the open face, and the matrix's force there.
    pub flaw: Option<(f64, f64)>,
    /// The load at which it pulls out, if it does.
    pub pull_out: Option<f64>,
}

/// A tie, followed to its end.
pub(crate) struct Solution {
    pub cracking: Cracking,
    pub ending: Ending,
    /// The segment in which the last crack forms, and of each kind at the end the longest; of
    /// clevis ends, the shortest.
    pub samples: Vec<Sample>,
}

/// Follows a tie whose layers and bond are those of `problem`.
pub(crate) fn solve(
    tie: &Tie,
    problem: &Problem,
    tolerance: f64,
    max_load: Option<f64>,
) -> Result<Solution, Invalid> {
    tie.validate(problem)?;
    let matrix =
        (problem.substrate.as_ref()).ok_or_else(|| Invalid::new("substrate", "is missing"))?;
    let layers = Layers::new(problem, matrix.axial_stiffness(), COARSER_LAW * tolerance)?;
    let [whole, cracked] = limits(tie, problem, &layers)?.map(|limit| match max_load {
        Some(load) if load < limit.0 => (load, Ending::MaxLoad),
        _ => limit,
    });
    let mut pattern = Pattern {
        layers,
        field: Field::of(tie, matrix.strength),
        area: matrix.area,
        tolerance: tolerance.max(FINEST_CURVE),
        pieces: Vec::new(),
    };
    let face = match tie.grip {
        Grip::Clamped => Face::Clamp,
        Grip::Clevis { .. } => Face::Free,
        Grip::Protruding => Face::Open,
    };
    let piece = pattern.piece(
        [0.0, tie.length],
        [face; 2],
        &flaws::listed(tie),
        [0.0, whole.0],
    );
    pattern.pieces.push(piece);

    let first = pattern.state(0.0);
    let mut found = Cracking {
        cracks: Vec::new(),
        curve: vec![first],
        test_record: vec![first],
        matrix_stress: Vec::new(),
        fails_on_cracking: false,
    };
    let (mut limit, mut samples) = (whole, Vec::new());
    loop {
        let next = (pattern.pieces.iter().enumerate())
            .filter_map(|(index, piece)| Some((index, piece.next?)))
            .min_by(|a, b| a.1.1.total_cmp(&b.1.1))
            .filter(|(_, (_, load))| *load <= limit.0);
        let Some((index, (flaw, load))) = next else {
            break;
        };
        let count = found.cracks.len();
        if count == MOST_CRACKS {
            let reason = format!(
                "it has reached the limit of {MOST_CRACKS} cracks; a shorter tie has the same spacing"
            );
            limit = (load, Ending::Stopped(reason));
            break;
        }
        let before = pattern.state(load);
        found.rise(&mut pattern, before);
        if [0, 3, 15].contains(&count) {
            found
                .matrix_stress
                .push((load, pattern.matrix_stress(load)));
        }
        let parent = pattern.pieces[index].segment.clone();
        if parent.faces.contains(&Face::Open) {
            samples = vec![sample(&pattern.layers, &parent, load, Some(flaw))];
        }
        found.cracks.push(Crack {
            x: flaw.x,
            load,
            width: 0.0,
            strength: flaw.strength,
            load_after: None,
        });
        pattern.split(index, flaw.x, [load, cracked.0]);
        limit = (pattern.pull_out()).map_or(cracked.clone(), |load| (load, Ending::Debonded));
        found.fails_on_cracking = limit.0 < load;
        let after = pattern.state(load.min(limit.0));
        if !found.fails_on_cracking {
            found.curve.push(after);
        }
        if let Some(landing) = landing(&mut pattern, before, after) {
            found.cracks[count].load_after = Some(landing.point.load);
            found.test_record.push(landing);
        }
        if found.fails_on_cracking {
            break;
        }
    }

    let (load, ending) = limit;
    let segments = || pattern.pieces.iter().map(|piece| &piece.segment);
    let measures = Vec::from_iter(segments().map(|it| it.state(&pattern.layers, load).measures()));
    for crack in &mut found.cracks {
        let right = (pattern.pieces).partition_point(|piece| piece.segment.span[0] < crack.x);
        // Prestress may close a crack under a low load.
        crack.width = (measures[right - 1][2] + measures[right][1]).max(0.0);
    }
    for other in [Face::Open, Face::Clamp, Face::Free] {
        let kind = segments()
            .filter(|it| it.faces == [Face::Open, other] || it.faces == [other, Face::Open]);
        let rank = |it: &Segment| {
            if other == Face::Free {
                -it.pull_out.unwrap_or(f64::MAX)
            } else {
                it.length()
            }
        };
        let chosen = kind.max_by(|a, b| rank(a).total_cmp(&rank(b)));
        samples.extend(chosen.map(|segment| sample(&pattern.layers, segment, load, None)));
    }
    let last = sum(load, segments().map(|it| it.faces).zip(measures));
    found
        .matrix_stress
        .push((load, pattern.matrix_stress(load)));
    if found
        .cracks
        .last()
        .is_none_or(|crack| crack.load_after.is_some())
    {
        found.rise(&mut pattern, last);
    }
    Ok(Solution {
        cracking: found,
        ending,
        samples,
    })
}

/// Where a test under displacement control lands as a crack forms. `after` is the cracked tie under the
/// same load, or else the most that it carries. `None` if it fails before it takes up the displacement.
fn landing(pattern: &mut Pattern, before: TieState, after: TieState) -> Option<TieState> {
    let (held, mut load) = (before.point.displacement, after.point.load);
    let opening = after.point.displacement - held;
    if opening > 0.0 {
        let size = held.abs().max(opening);
        let mut miss = |load| settled((pattern.state(load).point.displacement - held) / size);
        // In a long tie the drop is small.
        let mut drop = opening / size;
        while drop < 1.0 && miss(load * (1.0 - drop)) > 0.0 {
            drop = (4.0 * drop).min(1.0);
        }
        load = root(miss, load * (1.0 - drop), load);
    } else if load < before.point.load {
        return None;
    }
    let mut landing = pattern.state(load);
    landing.point.displacement = held;
    Some(landing)
}

/// The load at which the reinforcement gives out, and how: before the first crack, and after it.
fn limits(tie: &Tie, problem: &Problem, layers: &Layers) -> Result<[(f64, Ending); 2], Invalid> {
    let bar = &problem.reinforcement;
    let flat = bar.plastic_curve()?.and_then(|curve| curve.flat_end());
    let cracked = match (bar.strength.map(|strength| strength * bar.area()), flat) {
        (Some(force), flat) if flat.is_none_or(|flat| force <= flat * (1.0 + 1e-12)) => {
            (flat.map_or(force, |flat| flat.min(force)), Ending::Ruptured)
        }
        (_, Some(force)) => (force, Ending::Yielded),
        _ => (
            layers.bar(|it| it.strain, MOST_STRAIN).force,
            Ending::MaxStrain,
        ),
    };
    // A whole matrix shares the load, unless the reinforcement stands out of it.
    let strain = layers.bar(|it| it.force, cracked.0).strain;
    let shared = |strain| layers.load_at_rest(strain).max(cracked.0);
    let whole = match (tie.grip, &cracked.1) {
        (Grip::Protruding, _) => cracked.clone(),
        (Grip::Clamped, Ending::Ruptured) => (shared(strain), Ending::Ruptured),
        _ => (shared(strain.min(MOST_STRAIN)), Ending::MaxStrain),
    };
    Ok([whole, cracked])
}

fn sample(layers: &Layers, segment: &Segment, load: f64, flaw: Option<Flaw>) -> Sample {
    let state = segment.state(layers, load);
    let measures = state.measures();
    let open = (0..2).filter(|&side| segment.faces[side] == Face::Open);
    let distance = |x: f64| {
        open.clone()
            .map(|side| (x - segment.span[side]).abs())
            .fold(f64::MAX, f64::min)
    };
    Sample {
        faces: segment.faces,
        length: segment.length(),
        load,
        elongation: measures[0],
        slip: measures[if segment.faces[0] == Face::Open { 1 } else { 2 }],
        flaw: flaw.map(|flaw| (distance(flaw.x), state.matrix_force(flaw.x))),
        pull_out: segment.pull_out,
    }
}

impl Cracking {
    /// Takes both records up to a state, without a new crack.
    fn rise(&mut self, pattern: &mut Pattern, to: TieState) {
        let [from, dropped] = [&self.curve, &self.test_record].map(|it| it[it.len() - 1]);
        let rejoined = if self.fails_on_cracking { to } else { from };
        fill(pattern, [dropped, rejoined], 0, &mut self.test_record);
        if !self.fails_on_cracking {
            let start = self.curve.len();
            fill(pattern, [from, to], 0, &mut self.curve);
            self.test_record.extend_from_slice(&self.curve[start..]);
        }
    }
}

/// Adds the states after one, up to another, so closely that chords between them follow the curve.
fn fill(pattern: &mut Pattern, [from, to]: [TieState; 2], depth: u32, states: &mut Vec<TieState>) {
    let (low, high) = (from.point, to.point);
    if high.load <= low.load {
        return;
    }
    let yields = pattern.layers.first_yield.1;
    if low.load < yields && yields < high.load {
        let corner = pattern.state(yields);
        fill(pattern, [from, corner], depth, states);
        return fill(pattern, [corner, to], depth, states);
    }
    if depth < MOST_HALVINGS && high.load - low.load > 10.0 * pattern.tolerance * high.load {
        let middle = pattern.state(0.5 * (low.load + high.load));
        let miss = middle.point.displacement - 0.5 * (low.displacement + high.displacement);
        let size = low.displacement.abs().max(high.displacement.abs());
        if miss.abs() > 2.0 * pattern.tolerance * size || (depth < 2 && high.load > 1.1 * low.load)
        {
            fill(pattern, [from, middle], depth + 1, states);
            return fill(pattern, [middle, to], depth + 1, states);
        }
        states.push(middle);
    }
    states.push(to);
}
