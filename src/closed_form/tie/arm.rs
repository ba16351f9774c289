//! The bond from a place of least slip to a face, integrated exactly.
//!
//! Let G be the reinforcement's strain plus N/EA of the matrix. It rises with the force N and owes
//! nothing to the load. The slip's gradient is g = G − G_rest, and g' = (dG/dN) p τ(s), which is
//! linear in s on one piece of the law and of the stress-strain curve.

use std::sync::Arc;

use crate::invalid::Invalid;
use crate::law::Polyline;
use crate::model::Problem;
use crate::numerics::signal::interpolate;

/// A yield plateau rises by this share of the elastic slope, so that the force tells the strain.
const PLATEAU_SLOPE: f64 = 1e-9;
/// The stress-strain curve is tabulated to this strain, and goes straight on.
const FAR_STRAIN: f64 = 10.0;

/// A point of the reinforcement's curve.
#[derive(Debug, Clone, Copy)]
pub(super) struct Bar {
    pub strain: f64,
    pub force: f64,
    /// G.
    pub drive: f64,
    /// g' over τ, up to the next point.
    bond: f64,
}

/// The two layers and their bond.
pub(super) struct Layers {
    pub law: Arc<Polyline>,
    /// In compression and tension, by rising strain.
    bar: Vec<Bar>,
    /// Of each piece of the law.
    slopes: Vec<f64>,
    /// The matrix's EA.
    matrix: f64,
    mismatch: f64,
    /// The most force that a unit length of bond can pass on.
    pub strongest_bond: f64,
    /// The law's peak slip and debonding slip.
    pub stages: [f64; 2],
    /// The strain and the force.
    pub first_yield: (f64, f64),
}

/// A place on an arm. The slip and its gradient are sizes.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Knot {
    pub x: f64,
    pub slip: f64,
    pub gradient: f64,
    /// g'.
    pub curvature: f64,
    /// dg'/ds.
    stiffness: f64,
}

impl Knot {
    /// The place at `x`, which must be on the same piece.
    pub fn at(&self, x: f64) -> Self {
        let length = x - self.x;
        let z = self.stiffness * length * length;
        let half = 0.5 * z.abs().sqrt();
        let (sine, cosine) = match z {
            0.0 => (1.0, 1.0),
            _ if z > 0.0 => (half.sinh() / half, half.cosh()),
            _ => (half.sin() / half, half.cos()),
        };
        let (first, second) = (length * sine * cosine, 0.5 * (length * sine).powi(2));
        let slid = self.gradient * first + self.curvature * second;
        Self {
            x,
            slip: self.slip + slid,
            gradient: self.gradient * (1.0 + self.stiffness * second) + self.curvature * first,
            curvature: self.curvature + self.stiffness * slid,
            ..*self
        }
    }

    /// The length over which the slip grows by `slid`, and the gradient to `gradient`.
    fn length_to(&self, slid: f64, gradient: f64) -> f64 {
        let half = slid / (self.gradient + gradient);
        let z = self.stiffness * half * half;
        let bend = match z {
            _ if !half.is_finite() || z >= 1.0 => return f64::INFINITY,
            _ if z.abs() < 1e-3 => 1.0 + z * (1.0 / 3.0 + z * (0.2 + z / 7.0)),
            _ if z > 0.0 => z.sqrt().atanh() / z.sqrt(),
            _ => (-z).sqrt().atan() / (-z).sqrt(),
        };
        2.0 * half * bend
    }
}

/// Where an arm starts, and which way the force goes along it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Start {
    /// G_rest.
    pub rest: f64,
    /// 1 if the reinforcement's force rises towards the face, and −1 if it falls.
    pub sign: f64,
    pub slip: f64,
    pub gradient: f64,
}

impl Layers {
    pub fn new(problem: &Problem, matrix: f64, tolerance: f64) -> Result<Self, Invalid> {
        let stiffness = problem.reinforcement.axial_stiffness();
        let mut curve = vec![(0.0, 0.0)];
        let mut slope = stiffness;
        if let Some(plastic) = problem.reinforcement.plastic_curve()? {
            for &(force, strain) in &plastic.points {
                let (strain, last) = (strain + force / stiffness, curve[curve.len() - 1]);
                let least = last.1 + PLATEAU_SLOPE * stiffness * (strain - last.0);
                curve.push((strain, force.max(least)));
            }
            let hardening = |slope: f64| (slope + stiffness.recip()).recip();
            slope = (plastic.last_slope.map_or(0.0, hardening)).max(PLATEAU_SLOPE * stiffness);
        }
        let first_yield = *curve.get(1).unwrap_or(&(f64::INFINITY, f64::INFINITY));
        let last = curve[curve.len() - 1];
        curve.push((last.0 + FAR_STRAIN, last.1 + slope * FAR_STRAIN));

        // A factor that varies with the strain is taken in steps, whose error falls with their square.
        let factors = match &problem.strain_factor[..] {
            [] => &[(0.0, 1.0)],
            given => given,
        };
        let mut strains = Vec::from_iter(curve.iter().chain(factors).map(|point| point.0));
        for [from, to] in factors.array_windows() {
            let change = (to.1 - from.1).abs() / to.1.max(from.1);
            let steps = (8.0 * change / tolerance.sqrt()) as u32;
            let steps = steps.min(4000);
            let step = (to.0 - from.0) / f64::from(steps);
            strains.extend((1..steps).map(|index| from.0 + f64::from(index) * step));
        }
        strains.extend(strains.clone().iter().map(|strain| -strain));
        strains.sort_by(f64::total_cmp);
        strains.dedup_by(|a, b| *a - *b <= 1e-6 * a.abs());
        let force = |strain: f64| strain.signum() * interpolate(&curve, strain.abs());
        let drive = |strain: f64| strain + force(strain) / matrix;
        let law = problem.law.polyline(tolerance);
        let perimeter = problem.reinforcement.perimeter();
        let bar = Vec::from_iter(strains.iter().enumerate().map(|(index, &strain)| {
            let next = *strains.get(index + 1).unwrap_or(&(2.0 * strain));
            let compliance = (drive(next) - drive(strain)) / (force(next) - force(strain));
            Bar {
                strain,
                force: force(strain),
                drive: drive(strain),
                bond: compliance * perimeter * interpolate(factors, 0.5 * (strain + next).abs()),
            }
        }));
        let pieces = law.points().zip(law.points().skip(1));
        let slopes = pieces.map(|(from, to)| (to.1 - from.1) / (to.0 - from.0));
        let slopes = slopes.chain([0.0]).collect();
        let factor = factors.iter().map(|point| point.1).fold(0.0, f64::max);
        Ok(Self {
            strongest_bond: perimeter * law.peak_stress() * factor,
            stages: [problem.law.peak_slip(), problem.law.debonding_slip()],
            mismatch: problem.reinforcement.mismatch_strain,
            law,
            bar,
            slopes,
            matrix,
            first_yield,
        })
    }

    /// The point of the reinforcement's curve at which `read` gives a value.
    pub fn bar(&self, read: impl Fn(&Bar) -> f64, value: f64) -> Bar {
        let next = self.bar.partition_point(|point| read(point) < value);
        let next = next.clamp(1, self.bar.len() - 1);
        let (from, to) = (&self.bar[next - 1], &self.bar[next]);
        // From the nearer end, since the other may be very far.
        let near = if value > 0.0 { from } else { to };
        let share = (value - read(near)) / (read(to) - read(from));
        Bar {
            strain: near.strain + share * (to.strain - from.strain),
            force: near.force + share * (to.force - from.force),
            drive: near.drive + share * (to.drive - from.drive),
            bond: from.bond,
        }
    }

    /// G where the layers do not slip.
    pub fn rest(&self, load: f64) -> f64 {
        load / self.matrix - self.mismatch
    }

    /// The load that gives the reinforcement this strain where the layers do not slip.
    pub fn load_at_rest(&self, strain: f64) -> f64 {
        (self.bar(|point| point.strain, strain).drive + self.mismatch) * self.matrix
    }

    /// Follows an arm until its gradient is `gradient` or it is `length` long, and gives its end.
    /// `visit` sees the start of each piece.
    pub fn follow(
        &self,
        start: Start,
        gradient: f64,
        length: f64,
        mut visit: impl FnMut(Knot),
    ) -> Knot {
        let (slips, stresses) = (self.law.slips(), self.law.stresses());
        let Start { rest, sign, .. } = start;
        let mut knot = Knot {
            slip: start.slip,
            gradient: start.gradient,
            ..Knot::default()
        };
        // The curve is odd, so an arm whose force falls is the mirror of one whose force rises.
        let corner = |index: usize| self.bar[index].drive - sign * rest;
        let passed = (self.bar).partition_point(|it| it.drive - sign * rest <= knot.gradient);
        let (mut piece, mut next) = (0, passed.clamp(1, self.bar.len() - 1));
        while knot.gradient < gradient {
            while slips.get(piece + 1).is_some_and(|&slip| slip <= knot.slip) {
                piece += 1;
            }
            let (scale, slope) = (self.bar[next - 1].bond, self.slopes[piece]);
            let end = slips.get(piece + 1).copied().unwrap_or(f64::INFINITY);
            knot.curvature = scale * (stresses[piece] + slope * (knot.slip - slips[piece]));
            knot.stiffness = scale * slope;
            visit(knot);

            // The first integral says which ends first: the law's piece, or the reinforcement's.
            let goal = match next + 1 < self.bar.len() {
                true => corner(next).min(gradient),
                false => gradient,
            };
            let wanted = (goal - knot.gradient) * (goal + knot.gradient);
            let room = end - knot.slip;
            let gain = room * (2.0 * knot.curvature + knot.stiffness * room);
            let (slip, reached) = if gain < wanted {
                (end, (knot.gradient.powi(2) + gain).sqrt())
            } else {
                let square = knot.curvature.powi(2) + knot.stiffness * wanted;
                next += 1;
                (
                    knot.slip + wanted / (knot.curvature + square.max(0.0).sqrt()),
                    goal,
                )
            };
            let x = knot.x + knot.length_to(slip - knot.slip, reached);
            if x >= length {
                return knot.at(length);
            }
            knot.curvature += knot.stiffness * (slip - knot.slip);
            (knot.x, knot.slip, knot.gradient) = (x, slip, reached);
        }
        knot
    }
}
