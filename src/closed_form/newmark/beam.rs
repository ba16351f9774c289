//! The beam's fields, deflection and elastic limit.

use super::layers::{Layers, on_plate};
use super::moment::Moment;
use super::shape::Shape;
use crate::closed_form::Fields;
use crate::invalid::{Invalid, finite, non_negative, positive};
use crate::model::Problem;
use crate::numerics::roots::maximum;

/// The search for the largest slip costs the square of this.
const MOST_LOADS: usize = 10_000;

/// A simply supported beam whose plate is held by a linear elastic bond. Its x runs from the left
/// support, its load is the total force, and its units are N, mm and MPa.
#[derive(Debug, Clone)]
pub struct ElasticBeam {
    plate: [f64; 2],
    bond_stiffness: f64,
    /// p k times the plate's length: the force that goes with a unit slip.
    force_scale: f64,
    load: Cause,
    mismatch: Cause,
}

/// The response to a unit load, or to the mismatch.
#[derive(Debug, Clone)]
struct Cause {
    shape: Shape,
    /// Turns the shape's slope into slip.
    slip_scale: f64,
    deflection: f64,
}

/// When and where a slip is first reached.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct SlipReached {
    /// The load.
    pub load: f64,
    /// The place: a plate end, unless a positive mismatch strain has relieved the ends.
    pub x: f64,
}

impl Cause {
    /// N/(p k L) and s, at a fraction `t` of the plate's length L.
    fn at(&self, t: f64) -> [f64; 2] {
        self.shape.at(t).map(|value| value * self.slip_scale)
    }
}

impl ElasticBeam {
    /// A problem's beam, with a bond of this stiffness (stress over slip, in MPa/mm; zero is no
    /// interaction) in place of its law. The plate's strength and a history are not looked at.
    ///
    /// # Errors
    /// An invalid problem or stiffness, a joint, zones, anchors, yielding, a strain factor, or more
    /// than 10,000 point loads.
    pub fn new(problem: &Problem, bond_stiffness: f64) -> Result<Self, Invalid> {
        let layers = Layers::of(problem)?;
        let beam = layers.beam;
        let applied = Moment::of_unit_load(beam);
        if applied.forces.len() > MOST_LOADS {
            let reason = format!("this solution takes at most {MOST_LOADS} forces");
            return Err(Invalid::new("beam.loads", reason));
        }
        let length = beam.plate[1] - beam.plate[0];
        let perimeter = problem.reinforcement.perimeter();
        let force_scale = perimeter * non_negative("bond_stiffness", bond_stiffness)? * length;
        let interaction = (force_scale * layers.compliance * length).sqrt();

        let virtual_moment = Moment::of_central_force(beam.span);
        let part = beam.plate.map(|x| x / beam.span);
        let virtual_on_plate = virtual_moment.between(part);
        let strain_per_moment = layers.lever / layers.bending_stiffness;
        let cause = |moment, strain: f64, bare_deflection: f64| {
            let (shape, slip_scale) = (Shape::new(moment, interaction), strain * length);
            let relief = shape.weighted(&virtual_on_plate) * force_scale * slip_scale * length;
            Cause {
                shape,
                slip_scale,
                deflection: bare_deflection - strain_per_moment * relief,
            }
        };
        let plated = applied.between(part).weighted(&virtual_on_plate) * length;
        let beyond = applied.weighted(&virtual_moment) * beam.span - plated;
        let bare = plated / layers.bending_stiffness + beyond / layers.bare_stiffness;
        let load = cause(applied.between(part), strain_per_moment, bare);
        let mismatch = cause(Moment::UNIT, -problem.reinforcement.mismatch_strain, 0.0);
        let moderate = |size: f64| size.abs() < 1e100;
        let sizes = [interaction, force_scale, load.slip_scale, load.deflection];
        if !sizes.into_iter().all(moderate) || !moderate(mismatch.deflection) {
            let reason = "this solution needs sizes that are not so far apart";
            return Err(Invalid::new("beam", reason));
        }
        Ok(Self {
            plate: beam.plate,
            bond_stiffness,
            force_scale,
            load,
            mismatch,
        })
    }

    /// The problem's beam with the first straight piece of its law, and the slip at which that ends.
    pub(crate) fn of(problem: &Problem) -> Option<(Self, f64)> {
        let slip = problem.law.elastic_slip()?;
        let stiffness = problem.law.stress(0.5 * slip) / (0.5 * slip);
        Some((Self::new(problem, stiffness).ok()?, slip))
    }

    /// The fields at `x` under a load and the mismatch strain.
    ///
    /// # Errors
    /// `x` is not on the plate, or the load is not a number of moderate size.
    pub fn fields(&self, load: f64, x: f64) -> Result<Fields, Invalid> {
        let [from, to] = self.plate;
        let t = (on_plate(x, self.plate)? - from) / (to - from);
        let (load, unit, rest) = (finite("load", load)?, self.load.at(t), self.mismatch.at(t));
        let slip = load * unit[1] + rest[1];
        Ok(Fields {
            slip,
            bond_stress: self.bond_stiffness * slip,
            force: self.force_scale * (load * unit[0] + rest[0]),
        })
    }

    /// The slips at the left and right plate ends, signed as [`Fields::slip`].
    ///
    /// # Errors
    /// The load is not a number of moderate size.
    pub fn end_slips(&self, load: f64) -> Result<[f64; 2], Invalid> {
        let [left, right] = self.plate.map(|x| self.fields(load, x));
        Ok([left?.slip, right?.slip])
    }

    /// The mid-span deflection in the direction of the load, including that from the mismatch strain.
    ///
    /// # Errors
    /// The load is not a number of moderate size.
    pub fn deflection(&self, load: f64) -> Result<f64, Invalid> {
        Ok(finite("load", load)? * self.load.deflection + self.mismatch.deflection)
    }

    /// The lowest load at which the slip, of either sign, reaches `slip` anywhere: the elastic limit of
    /// a law that is straight up to there. `None` if the mismatch strain alone reaches it.
    ///
    /// # Errors
    /// The slip is not above zero, or no finite load reaches it.
    pub fn load_at_slip(&self, slip: f64) -> Result<Option<SlipReached>, Invalid> {
        if self.mismatch.at(0.0)[1].abs() >= positive("slip", slip)? {
            return Ok(None);
        }
        // The inverse of the load at which the slip at t reaches sign × slip.
        let nearness =
            |t: f64, sign: f64| self.load.at(t)[1] / (sign * slip - self.mismatch.at(t)[1]);
        // Under a load the slip falls all along the plate, so its extremes are at the ends.
        let mut best = [(0.0, 1.0), (1.0, -1.0)].map(|(t, sign)| (t, nearness(t, sign)));
        if self.mismatch.slip_scale < 0.0 {
            // A positive mismatch turns that round near the ends, leaving one extreme of each sign. The
            // search starts from the forces, as plateaus between them would mislead it.
            let knots = self.load.shape.knots();
            for (best, sign) in best.iter_mut().zip([1.0, -1.0]) {
                let values = knots.iter().map(|&t| nearness(t, sign)).enumerate();
                let top = (values.max_by(|a, b| a.1.total_cmp(&b.1))).map_or(0, |top| top.0);
                for pair in knots[top.saturating_sub(1)..].windows(2).take(2) {
                    let found = maximum(|t| nearness(t, sign), pair[0], pair[1]);
                    if found.1 > best.1 {
                        *best = found;
                    }
                }
            }
        }
        // Rounding must not choose between the ends of a symmetric beam.
        let (t, nearest) = best[usize::from(best[1].1 > best[0].1 * (1.0 + 1e-12))];
        if nearest < f64::MIN_POSITIVE {
            return Err(Invalid::new("slip", "no finite load reaches it"));
        }
        Ok(Some(SlipReached {
            load: 1.0 / nearest,
            x: self.plate[0] * (1.0 - t) + self.plate[1] * t,
        }))
    }
}
