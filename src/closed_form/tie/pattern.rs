//! A tie with the cracks that it has so far: its segments, and where each would crack next.

use super::arm::Layers;
use super::flaws::{Field, Flaw};
use super::segment::{Face, Measures, Segment, settled};
use super::table::{Parabola, Source, Table};
use crate::model::{Point, TieState};
use crate::numerics::roots::{maximum, root};

/// The search for the next crack raises the load by at least this share at a time.
const LEAST_STEP: f64 = 0.05;

/// A segment, with what is known of its future.
pub(super) struct Piece {
    pub segment: Segment,
    /// The listed flaws in it, in their order, or the drawn ones that could crack.
    flaws: Vec<Flaw>,
    /// The highest load that it is asked for.
    most_load: f64,
    /// Where and at what load it cracks.
    pub next: Option<(Flaw, f64)>,
    table: Option<Box<Table>>,
    /// The part of it that was last used, which mostly serves the next load too.
    parabola: Option<Parabola>,
}

pub(super) struct Pattern {
    pub layers: Layers,
    pub field: Option<Field>,
    /// The matrix's area.
    pub area: f64,
    pub tolerance: f64,
    /// From left to right.
    pub pieces: Vec<Piece>,
}

impl Pattern {
    /// A piece that is formed at the first of two loads, in a tie that carries at most the second.
    pub fn piece(
        &self,
        span: [f64; 2],
        faces: [Face; 2],
        listed: &[Flaw],
        loads: [f64; 2],
    ) -> Piece {
        let segment = Segment::new(&self.layers, span, faces, loads[1]);
        let most_load = segment.pull_out.unwrap_or(loads[1]);
        // The matrix has no more force than the bond can give it from the nearest open face.
        let most_stress = |x: f64| {
            let open = (0..2).filter(|&side| faces[side] == Face::Open);
            let distance = open
                .map(|side| (x - span[side]).abs())
                .fold(f64::INFINITY, f64::min);
            self.layers.strongest_bond * distance / self.area
        };
        let strongest = [span[0], 0.5 * (span[0] + span[1]), span[1]].map(most_stress);
        let mut flaws = match &self.field {
            Some(field) => field.candidates(&segment, strongest.into_iter().fold(0.0, f64::max)),
            None => listed.to_vec(),
        };
        flaws.retain(|it| span[0] < it.x && it.x < span[1] && it.strength <= most_stress(it.x));
        Piece {
            next: self.next_crack(&segment, &flaws, [loads[0], most_load]),
            segment,
            flaws,
            most_load,
            table: None,
            parabola: None,
        }
    }

    /// The first crack between two loads. Under a softening law the matrix's stress rises and falls
    /// again, so the loads are gone through in steps.
    fn next_crack(
        &self,
        segment: &Segment,
        flaws: &[Flaw],
        [from, to]: [f64; 2],
    ) -> Option<(Flaw, f64)> {
        let first = *flaws.first().filter(|_| from <= to)?;
        // The flaw that is nearest its strength, the share by which it is over, and the least force in reserve.
        let worst = |load: f64| {
            let state = segment.state(&self.layers, load);
            let (mut worst, mut reserve) = ((first, f64::NEG_INFINITY), f64::INFINITY);
            for &flaw in flaws {
                let (force, strength) = (state.matrix_force(flaw.x), flaw.strength * self.area);
                if force / strength - 1.0 > worst.1 {
                    worst = (flaw, force / strength - 1.0);
                }
                reserve = reserve.min(strength - force);
            }
            (worst.0, settled(worst.1), reserve)
        };
        let over = |load| worst(load).1;
        let crack = |below, above| {
            let load = root(over, below, above);
            Some((worst(load).0, load))
        };
        let (flaw, mut excess, mut reserve) = worst(from);
        if excess >= 0.0 {
            return Some((flaw, from));
        }
        let (mut before, mut load, mut is_rising) = (from, from, true);
        while load < to {
            // The matrix's force grows no faster than the load.
            let next = (load + reserve.max(LEAST_STEP * load).max(1e-12 * to)).min(to);
            let found = worst(next);
            if found.1 >= 0.0 {
                return crack(load, next);
            }
            let falls = found.1 < excess - 1e-9;
            if is_rising && (falls || next == to) && excess.max(found.1) > -LEAST_STEP {
                let (top, most) = maximum(over, before, next);
                if most >= 0.0 {
                    return crack(before, top);
                }
            }
            (before, load, is_rising) = (load, next, !falls);
            (_, excess, reserve) = found;
        }
        None
    }

    /// Parts a piece at its next crack.
    pub fn split(&mut self, index: usize, x: f64, loads: [f64; 2]) {
        let Piece { segment, flaws, .. } = &self.pieces[index];
        let (span, faces) = (segment.span, segment.faces);
        let parts = [
            self.piece([span[0], x], [faces[0], Face::Open], flaws, loads),
            self.piece([x, span[1]], [Face::Open, faces[1]], flaws, loads),
        ];
        self.pieces.splice(index..=index, parts);
    }

    /// The load at which the weaker clevis end pulls out.
    pub fn pull_out(&self) -> Option<f64> {
        let ends = [self.pieces.first()?, self.pieces.last()?].into_iter();
        ends.filter_map(|piece| piece.segment.pull_out)
            .reduce(f64::min)
    }

    /// The tie's state, from each piece's table.
    pub fn state(&mut self, load: f64) -> TieState {
        let (layers, tolerance) = (&self.layers, self.tolerance);
        sum(
            load,
            self.pieces.iter_mut().map(|piece| {
                if let Some(parabola) = piece.parabola.as_ref().filter(|it| it.holds(load)) {
                    return (piece.segment.faces, parabola.at(load));
                }
                let source = Source {
                    exact: |load| piece.segment.state(layers, load).measures(),
                    length: piece.segment.length(),
                    tolerance,
                };
                let table = (piece.table)
                    .get_or_insert_with(|| Table::new(piece.most_load, &source).into());
                let parabola = piece.parabola.insert(table.around(load, &source));
                (piece.segment.faces, parabola.at(load))
            }),
        )
    }

    /// The stress along the matrix.
    pub fn matrix_stress(&self, load: f64) -> Vec<(f64, f64)> {
        let steps = 2 * (200 / self.pieces.len()).max(2) as u32;
        let along = |Piece { segment, .. }: &Piece| {
            let state = segment.state(&self.layers, load);
            let place =
                |step| segment.span[0] + segment.length() * f64::from(step) / f64::from(steps);
            Vec::from_iter(
                (0..=steps)
                    .map(place)
                    .map(|x| (x, state.matrix_force(x) / self.area)),
            )
        };
        self.pieces.iter().flat_map(along).collect()
    }
}

/// The state of a tie whose pieces, from left to right, have these faces and measures.
pub(super) fn sum(load: f64, pieces: impl Iterator<Item = ([Face; 2], Measures)>) -> TieState {
    let mut point = Point {
        load,
        ..Point::default()
    };
    let (mut cracks, mut largest_width, mut before) = (0, 0.0_f64, None);
    let larger = |a: f64, b: f64| if b.abs() > a.abs() { b } else { a };
    for (faces, [elongation, left, right, debonded, softening, yielded]) in pieces {
        point.displacement += elongation;
        point.debonded_length += debonded.max(0.0);
        point.softening_length += softening.max(0.0);
        point.yielded_length += yielded.max(0.0);
        for (face, slip) in [(faces[0], left), (faces[1], right)] {
            match face {
                Face::Free => point.far_slip = larger(point.far_slip, -slip),
                _ => point.slip = larger(point.slip, slip),
            }
        }
        if let Some(slip) = before.replace(right) {
            (cracks, largest_width) = (cracks + 1, largest_width.max(slip + left));
        }
    }
    TieState {
        point,
        cracks,
        largest_width,
    }
}
