//! The joint, and its state and fields at one position of the path.

use std::sync::Arc;

use super::blocks::Blocks;
use super::piece::{self, Local, Piece};
use super::scope::plain_joint;
use super::stage::{self, FarEnd, Phase};
use crate::closed_form::Fields;
use crate::invalid::{Invalid, positive};
use crate::law::Polyline;
use crate::model::Problem;
use crate::numerics::roots::root;

/// A pull-push joint with a free far end, solved exactly.
#[derive(Debug, Clone)]
pub struct Cascade {
    pub(super) law: Arc<Polyline>,
    pub(super) pieces: Vec<Piece>,
    pub(super) blocks: Blocks,
    pub(super) stages: Vec<Phase>,
    /// The bonded length, in mm.
    pub(super) length: f64,
    /// The bonded length, scaled.
    pub(super) span: f64,
    /// Force over gradient.
    pub(super) impedance: f64,
    /// A relative fall in load that is smaller than this is a ripple.
    pub(super) ripple: f64,
    /// Whether the polyline stands for a law that only tends to zero.
    pub(super) endless: bool,
}

/// One equilibrium state.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct State {
    /// Its place on the path, from zero to [`Cascade::last_position`]. Only the order has a meaning.
    pub position: f64,
    /// The force at the loaded end.
    pub load: f64,
    /// The slip at the loaded end.
    pub slip: f64,
    /// The slip at the far end.
    pub far_slip: f64,
    /// The length of bond that has reached the polyline's last point.
    pub debonded_length: f64,
}

impl Cascade {
    /// The joint of the given law, compliance (1/EA_r + 1/EA_b), bonded perimeter and bonded length.
    ///
    /// # Errors
    /// If a size is not positive, or the length is not within 1e-9 to 1e9 transfer lengths.
    pub fn new(
        law: Arc<Polyline>,
        compliance: f64,
        perimeter: f64,
        length: f64,
    ) -> Result<Self, Invalid> {
        let scale =
            (positive("compliance", compliance)? * positive("perimeter", perimeter)?).sqrt();
        let span = scale * positive("joint.length", length)?;
        let peak_stress = positive("law.peak_stress", law.peak_stress())?;
        if law.final_slip() > 0.0 {
            let ratio = span * (peak_stress / positive("law.final_slip", law.final_slip())?).sqrt();
            // A slow tail ends at a slip that says nothing of how short the joint is.
            let tail = law.final_slip() / law.peak_slip();
            let least = if tail.is_finite() && tail > 1e9 {
                1e-12
            } else {
                1e-9
            };
            if !(least..=1e9).contains(&ratio) {
                let reason = format!(
                    "the exact solution needs between {least:e} and 1e9 transfer lengths, but this is {ratio:.1e}"
                );
                return Err(Invalid::new("joint.length", reason));
            }
        }
        let pieces = piece::pieces(&law, peak_stress);
        Ok(Self {
            law,
            blocks: Blocks::new(&pieces),
            stages: stage::stages(&pieces, span),
            pieces,
            length,
            span,
            impedance: scale / compliance,
            ripple: 1e-4,
            endless: false,
        })
    }

    /// The bond of a problem, with a curved law sampled to the tolerance. A free length, a strength,
    /// the unloading rule and a history are not looked at: `method = "exact"` does that.
    ///
    /// # Errors
    /// If the problem is invalid, or not a pull-push joint with a free far end, one law and no mismatch.
    pub fn of(problem: &Problem, tolerance: f64) -> Result<Self, Invalid> {
        problem.validate()?;
        let ripple = fraction("solver.tolerance", tolerance)?;
        let length = plain_joint(problem)?.length;
        let (law, perimeter) = (&problem.law, problem.reinforcement.perimeter());
        Ok(Self {
            ripple,
            endless: law.is_endless(),
            ..Self::new(
                law.polyline(tolerance),
                problem.axial_compliance(),
                perimeter,
                length,
            )?
        })
    }

    /// The position at which the far end reaches the polyline's last point.
    pub fn last_position(&self) -> f64 {
        self.stages.len() as f64
    }

    /// The state at a position; `None` outside the path.
    pub fn state(&self, position: f64) -> Option<State> {
        (0.0..=self.last_position())
            .contains(&position)
            .then(|| self.at(position))
    }

    /// The fields at `x` from the far end, at a position; `None` outside the path or the bond.
    pub fn fields(&self, position: f64, x: f64) -> Option<Fields> {
        ((0.0..=self.last_position()).contains(&position) && (0.0..=self.length).contains(&x))
            .then(|| self.field_from(&self.far_end(position), x))
    }

    pub(super) fn at(&self, position: f64) -> State {
        let far = self.far_end(position);
        let (end, debonded) = self.march(&far, self.span);
        State {
            position,
            load: self.impedance * end.gradient,
            slip: end.slip,
            far_slip: far.slip,
            debonded_length: debonded / self.span * self.length,
        }
    }

    pub(super) fn far_end(&self, position: f64) -> FarEnd {
        FarEnd::at(position, &self.stages, &self.pieces, self.span)
    }

    pub(super) fn field_from(&self, far: &FarEnd, x: f64) -> Fields {
        let (local, _) = self.march(far, x / self.length * self.span);
        Fields {
            slip: local.slip,
            bond_stress: local.stress,
            force: self.impedance * local.gradient,
        }
    }

    /// The length of bond that has passed a slip.
    pub(super) fn length_beyond(&self, state: &State, slip: f64) -> f64 {
        if slip >= self.law.final_slip() {
            return state.debonded_length;
        } else if state.slip <= slip {
            return 0.0;
        } else if state.far_slip > slip {
            return self.length;
        }
        let distance = self.distance_to(&self.far_end(state.position), slip);
        self.length * (1.0 - distance / self.span).max(0.0)
    }

    /// How far from the far end the bond passes a slip that is not below the far end's.
    fn distance_to(&self, far: &FarEnd, slip: f64) -> f64 {
        let last = self
            .pieces
            .partition_point(|piece| piece.slip <= slip)
            .saturating_sub(1);
        if last < far.next {
            let excess = |length| far.inside(&self.pieces[far.piece], length).slip - slip;
            return far.idle + root(excess, 0.0, far.extent);
        }
        let (mut index, mut energy) = (far.next, 0.5 * far.gradient * far.gradient);
        let mut distance = far.idle + far.extent;
        while index <= last {
            let mut levels = Blocks::levels_within(last - index);
            let (pieces, area, length) =
                match self.blocks.leap(index, energy, f64::MAX, &mut levels) {
                    Some(leap) => (leap.pieces, leap.area, leap.length),
                    None => {
                        let piece = self.pieces[index].until(slip);
                        let [entry, exit] =
                            [energy, energy + piece.area()].map(|e| (2.0 * e).sqrt());
                        let length = if piece.width > 0.0 {
                            piece.passage(entry, exit)
                        } else {
                            0.0
                        };
                        (1, piece.area(), length)
                    }
                };
            (index, energy, distance) = (index + pieces, energy + area, distance + length);
        }
        distance
    }

    /// The solution at a distance from the far end, and how much of that distance is on the last piece.
    pub(super) fn march(&self, far: &FarEnd, distance: f64) -> (Local, f64) {
        let mut left = distance - far.idle;
        if left <= 0.0 && far.idle > 0.0 {
            return (Local::unloaded(far.slip, 0.0), 0.0);
        }
        if left <= far.extent && far.extent > 0.0 {
            return (far.inside(&self.pieces[far.piece], left), 0.0);
        }
        left -= far.extent;
        let (mut index, mut gradient) = (far.next, far.gradient);
        let mut energy = 0.5 * gradient * gradient;
        let mut levels = usize::MAX;
        while index + 1 < self.pieces.len() {
            if let Some(leap) = self.blocks.leap(index, energy, left, &mut levels) {
                index += leap.pieces;
                energy += leap.area;
                left -= leap.length;
                gradient = (2.0 * energy).sqrt();
                continue;
            }
            let piece = &self.pieces[index];
            energy += piece.area();
            let exit = (2.0 * energy).sqrt();
            let length = piece.passage(gradient, exit);
            if length >= left {
                return (piece.advance(gradient, left), 0.0);
            }
            (index, gradient, left) = (index + 1, exit, left - length);
        }
        (self.pieces[index].advance(gradient, left), left)
    }
}

/// Passes a relative accuracy.
pub(super) fn fraction(key: &str, value: f64) -> Result<f64, Invalid> {
    if value > 0.0 && value < 1.0 {
        Ok(value)
    } else {
        let reason = format!("must lie between 0 and 1, but is {value}");
        Err(Invalid::new(key, reason))
    }
}
