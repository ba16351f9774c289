//! A reinforcement under first loading, as straight pieces.
//!
//! Its force N makes the slip grow at the rate e = C N + ε_p(N), here called its strain; that takes
//! in what the substrate gives under the same force. The force and the strain factor are both
//! piecewise linear in e.

use crate::model::line::BondLine;

/// A yield plateau rises by this share of its force, so that the force tells how far along it a
/// debonded stretch is. A lower rise would drown in rounding.
const PLATEAU_RISE: f64 = 1e-7;

/// A range of strain over which the force and the strain factor are linear.
#[derive(Debug, Clone, Copy)]
pub(super) struct Branch {
    /// The least and the greatest strain.
    pub bounds: [f64; 2],
    /// The strain, the force and the factor at its end nearer the origin.
    strain: f64,
    force: f64,
    factor: f64,
    /// The strain per unit of force.
    pub compliance: f64,
    /// The factor's change per unit of strain.
    pub fading: f64,
}

impl Branch {
    pub fn force(&self, strain: f64) -> f64 {
        self.force + (strain - self.strain) / self.compliance
    }

    pub fn strain(&self, force: f64) -> f64 {
        self.strain + (force - self.force) * self.compliance
    }

    /// The strain factor.
    pub fn factor(&self, strain: f64) -> f64 {
        (self.factor + (strain - self.strain) * self.fading).max(0.0)
    }

    /// The strain's gradient along the bond, per unit of the force that an unweakened bond passes on.
    pub fn gain(&self, strain: f64) -> f64 {
        self.compliance * self.factor(strain)
    }

    fn mirrored(&self) -> Self {
        Self {
            bounds: [-self.bounds[1], -self.bounds[0]],
            strain: -self.strain,
            force: -self.force,
            fading: -self.fading,
            ..*self
        }
    }
}

/// A yield plateau.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Plateau {
    pub force: f64,
    /// The least and the greatest strain.
    pub bounds: [f64; 2],
}

/// The same in tension and in compression.
#[derive(Debug, Clone)]
pub(super) struct Bar {
    /// In order of strain, without end on either side.
    pub branches: Vec<Branch>,
    pub plateaus: Vec<Plateau>,
}

impl Bar {
    /// Past the end of a last plateau, which no path passes, it goes on elastically.
    pub fn of(line: &BondLine) -> Self {
        let own = line.axial_stiffness.recip();
        // The reinforcement's own strain against its force.
        let mut curve = vec![(0.0, 0.0)];
        let mut plateaus = Vec::new();
        let strain_at = |(strain, force): (f64, f64)| strain + (line.compliance - own) * force;
        let points = line.plastic.as_ref().map_or(&[][..], |it| &it.points);
        for level in points.chunk_by(|a, b| a.0 == b.0) {
            let (force, [first, last]) = (level[0].0, [0, level.len() - 1].map(|k| level[k].1));
            let force = force.max(curve[curve.len() - 1].1 * (1.0 + PLATEAU_RISE));
            curve.push((own * force + first, force));
            if last > first {
                let risen = force * (1.0 + PLATEAU_RISE);
                curve.push((own * risen + last, risen));
                let [from, to] = [2, 1].map(|back| strain_at(curve[curve.len() - back]));
                let both = [(force, [from, to]), (-force, [-to, -from])];
                plateaus.extend(both.map(|(force, bounds)| Plateau { force, bounds }));
            }
        }
        let last_slope = own + (line.plastic.as_ref().and_then(|it| it.last_slope)).unwrap_or(0.0);
        let factors = &line.strain_factor;
        let mut corners: Vec<f64> = curve.iter().chain(factors).map(|point| point.0).collect();
        corners.sort_by(f64::total_cmp);
        corners.dedup();

        let mut tension: Vec<Branch> = Vec::with_capacity(corners.len());
        for own_strain in corners {
            let (force, stiffness) = onwards(&curve, own_strain, last_slope.recip());
            let (factor, fading) = match factors.first() {
                None => (1.0, 0.0),
                Some(first) if own_strain < first.0 => (first.1, 0.0),
                Some(_) => onwards(factors, own_strain, 0.0),
            };
            let compliance = match force < curve.get(1).map_or(f64::INFINITY, |point| point.1) {
                true => line.compliance,
                false => stiffness.recip() + line.compliance - own,
            };
            let mut strain = strain_at((own_strain, force));
            if let Some(before) = tension.last_mut() {
                strain = strain.max(before.strain);
                before.bounds[1] = strain;
            }
            tension.push(Branch {
                bounds: [strain, f64::INFINITY],
                strain,
                force,
                factor,
                compliance,
                fading: fading / (stiffness * compliance),
            });
        }
        let mut branches: Vec<Branch> = tension.iter().rev().map(Branch::mirrored).collect();
        // Unless the factor has a corner at no strain, one branch spans it.
        if tension[0].fading == 0.0 {
            branches.pop();
            tension[0].bounds[0] = -tension[0].bounds[1];
        }
        branches.extend(tension);
        Self { branches, plateaus }
    }

    pub fn is_linear(&self) -> bool {
        self.branches.len() == 1
    }

    /// The index of the branch that holds a strain.
    pub fn index(&self, strain: f64) -> usize {
        let after = (self.branches).partition_point(|branch| branch.bounds[0] <= strain);
        after.saturating_sub(1)
    }

    pub fn branch(&self, strain: f64) -> &Branch {
        &self.branches[self.index(strain)]
    }

    pub fn force(&self, strain: f64) -> f64 {
        self.branch(strain).force(strain)
    }

    pub fn strain(&self, force: f64) -> f64 {
        let is_below = |branch: &Branch| branch.force(branch.bounds[1]) < force;
        let index = self.branches.partition_point(is_below);
        self.branches[index.min(self.branches.len() - 1)].strain(force)
    }
}

/// The value of a table and its slope just beyond a place, which is not before its first point.
fn onwards(points: &[(f64, f64)], x: f64, last_slope: f64) -> (f64, f64) {
    let next = points.partition_point(|point| point.0 <= x).max(1);
    let from = points[next - 1];
    let slope = (points.get(next)).map_or(last_slope, |to| (to.1 - from.1) / (to.0 - from.0));
    (from.1 + slope * (x - from.0), slope)
}
