//! Bond that weakens as the reinforcement stretches.

use super::bond::middle;
use super::piecewise::{Mean, Piece, Piecewise};
use crate::model::line::BondLine;
use crate::solver::controls::LEAST_STRAIN_FACTOR;
use crate::solver::each::Each;

/// The tables of a strain factor.
#[derive(Debug, Clone)]
pub(super) struct Weakening {
    /// One over the strain factor, against the largest force: the length of bond that it takes to
    /// gain a unit of force, over that of unweakened bond.
    inverse: Piecewise,
    /// The plastic strain and the elastic strain C N against the integral of that, which is what grows evenly along a cell.
    plastic: Piecewise,
    elastic: Piecewise,
    compliance: f64,
}

impl Weakening {
    /// `relief` is what a unit of plastic strain adds to the force against which `plastic` is given.
    pub(super) fn new(
        line: &BondLine,
        plastic: &Piecewise,
        relief: f64,
        tolerance: f64,
    ) -> Option<Self> {
        let (inverse, compliance) = (
            inverse_factor(line, plastic, relief, tolerance)?,
            line.compliance,
        );
        // Its pieces include the curve's, so all three tables have the same ones.
        let along = |strain: &dyn Fn(f64) -> f64, last_slope: f64| {
            let point = |piece: &Piece| (piece.area, strain(piece.start));
            let points: Vec<_> = inverse.pieces().iter().map(point).collect();
            Piecewise::through(&points, last_slope / inverse.last().value)
        };
        Some(Self {
            plastic: along(
                &|force| plastic.value(plastic.locate(force, 0)),
                plastic.last().slope,
            ),
            elastic: along(&|force| compliance * force, compliance),
            compliance,
            inverse,
        })
    }

    /// The force from which the factor changes.
    pub(super) fn onset(&self) -> f64 {
        let pieces = self.inverse.pieces();
        let changes = |piece: &&Piece| piece.slope != 0.0 || piece.value != pieces[0].value;
        pieces
            .iter()
            .find(changes)
            .map_or(f64::INFINITY, |piece| piece.start)
    }

    /// One over the factor at a node whose largest force is this, and its slope.
    pub(super) fn at(&self, largest: f64) -> (f64, f64) {
        let spot = self.inverse.locate(largest, 0);
        (self.inverse.value(spot), self.inverse.slope(spot))
    }

    /// Three means over a cell, from its nodes' forces, largest forces, and the derivatives of those:
    /// one over the factor, a small correction to its elastic strain, and its plastic strain under first
    /// programme. The last has its derivatives by the largest forces.
    pub(super) fn means(
        &self,
        forces: [f64; 2],
        largest: [f64; 2],
        growths: [f64; 2],
    ) -> [Mean; 3] {
        let inverse = &self.inverse;
        let first = inverse.locate(largest[0], 0);
        let spots = [first, inverse.locate(largest[1], first.piece)];
        let along = |k: usize| self.plastic.locate(inverse.area(spots[k]), spots[k].piece);
        let along = [along(0), along(1)];
        let (mut limit, elastic) = (self.plastic.mean(along), self.elastic.mean(along));
        let (mut weakening, mut strain) = (inverse.mean(spots), Mean::default());
        // The force does not grow evenly along the cell, so its mean is not that of the nodes. Without
        // this small term the load of a long joint would ripple, and each dip would unload the bar.
        let largest = middle(largest).max(f64::MIN_POSITIVE);
        let excess = elastic.value / largest - self.compliance;
        let excess = if elastic.value > 0.0 { excess } else { 0.0 };
        let kept = middle(forces) / largest;
        strain.value = kept * largest * excess;
        for (k, growth) in growths.into_iter().enumerate() {
            let slope = elastic.slopes[k] * inverse.value(spots[k]) - 0.5 * self.compliance;
            strain.slopes[k] = kept * slope * growth + 0.5 * excess * (1.0 - kept * growth);
            weakening.slopes[k] *= growth;
            limit.slopes[k] *= inverse.value(spots[k]);
        }
        [weakening, strain, limit]
    }
}

/// One over the strain factor against the force, in pieces so short that they are straight to the tolerance.
fn inverse_factor(
    line: &BondLine,
    plastic: &Piecewise,
    relief: f64,
    tolerance: f64,
) -> Option<Piecewise> {
    let first = line.strain_factor.first()?;
    let factors = [&[(0.0, first.1)], &line.strain_factor[..]].concat();
    let factors = Piecewise::through(&factors, 0.0);
    let elastic = line.axial_stiffness.recip();
    let kept = 1.0 - relief * elastic;
    let by_strain = |piece: &Piece| (kept * piece.value + elastic * piece.start, piece.start);
    let curve: Vec<_> = plastic.pieces().iter().map(by_strain).collect();
    let force = Piecewise::through(&curve, (elastic + kept * plastic.last().slope).recip());

    let mut strains: Vec<f64> = (curve.iter().map(|point| point.0))
        .chain(factors.pieces().iter().map(|piece| piece.start))
        .collect();
    strains.sort_by(f64::total_cmp);
    strains.dedup();
    let mut points = Vec::new();
    for (index, &from) in strains.iter().enumerate() {
        let piece = factors.pieces()[factors.locate(from, 0).piece];
        let to = strains.get(index + 1).map_or(from, |&to| to);
        let [start, end] = [from, to].each(|strain| piece.at(strain).max(LEAST_STRAIN_FACTOR));
        let parts = ((end / start).ln().abs() / (0.5 * tolerance.sqrt()))
            .ceil()
            .max(1.0);
        for part in 0..=parts as usize {
            let factor = start * (end / start).powf(part as f64 / parts);
            let share = if start == end {
                part as f64
            } else {
                (factor - start) / (end - start)
            };
            let strain = from + share.clamp(0.0, 1.0) * (to - from);
            points.push((force.value(force.locate(strain, 0)), factor.recip()));
        }
    }
    Some(Piecewise::through(&points, 0.0))
}
