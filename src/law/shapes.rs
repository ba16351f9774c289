//! The curved laws that have a name.

use std::f64::consts::LN_2;

use super::curve::{Curve, Rise, Shape, popovics_area};
use super::outline::{Knot, Outline};
use super::{Form, Law, Polyline, at_least, stresses};
use crate::digits::apart;
use crate::invalid::{Invalid, positive};
use crate::numerics::roots::root;

impl Rise {
    pub(super) fn new(peak_stress: f64, peak_slip: f64, exponent: f64) -> Result<Self, Invalid> {
        Ok(Self {
            peak_stress: positive("peak_stress", peak_stress)?,
            peak_slip: positive("peak_slip", peak_slip)?,
            exponent: positive("exponent", exponent)?,
        })
    }

    /// The rise followed by the exponential decay that gives the whole its fracture energy.
    pub(super) fn then_decay(self, fracture_energy: f64) -> Result<Form, Invalid> {
        let decay =
            (positive("fracture_energy", fracture_energy)? - self.area()) / self.peak_stress;
        if decay <= 0.0 {
            let reason = format!(
                "must exceed the area up to the peak ({}), but is {fracture_energy}",
                apart(self.area(), fracture_energy)
            );
            return Err(Invalid::new("fracture_energy", reason));
        }
        let mut outline = outline(self.peak_stress, self.peak_slip);
        outline.elastic_slip = (self.exponent == 1.0).then_some(self.peak_slip);
        let shape = Shape::PowerExponential { rise: self, decay };
        Ok(Form::curved(Curve::new(shape, outline)))
    }
}

/// The outline of a law that rises smoothly from the origin to its one peak.
fn outline(peak_stress: f64, peak_slip: f64) -> Outline {
    Outline {
        knots: vec![Knot::smooth(0.0, 0.0), Knot::smooth(peak_slip, peak_stress)],
        samples: Vec::new(),
        peak_slip,
        peak_stress,
        typical_stress: peak_stress,
        elastic_slip: None,
    }
}

impl Law {
    /// τ = 2BG (e^−Bs − e^−2Bs), with G the fracture energy and B the ductility in 1/mm
    /// (Dai, Ueda and Sato 2005).
    pub fn exponential(fracture_energy: f64, ductility: f64) -> Result<Self, Invalid> {
        let peak_stress =
            0.5 * positive("fracture_energy", fracture_energy)? * positive("ductility", ductility)?;
        let shape = Shape::Exponential {
            peak_stress,
            ductility,
        };
        let curve = Curve::new(shape, outline(peak_stress, LN_2 / ductility));
        positive("fracture_energy", peak_stress).map_err(|_| {
            let reason = "with this ductility gives a peak stress outside 1e-30 to 1e30";
            Invalid::new("fracture_energy", reason)
        })?;
        let parameters = [
            ("fracture_energy", fracture_energy),
            ("ductility", ductility),
        ];
        Ok(Self::new("exponential", Form::curved(curve), &parameters))
    }

    /// Linear up to the peak, then an exponential decay that gives the whole law its fracture
    /// energy (Cornetti and Carpinteri 2011).
    pub fn linear_exponential(
        peak_stress: f64,
        peak_slip: f64,
        fracture_energy: f64,
    ) -> Result<Self, Invalid> {
        let form = Rise::new(peak_stress, peak_slip, 1.0)?.then_decay(fracture_energy)?;
        let parameters = [
            ("peak_stress", peak_stress),
            ("peak_slip", peak_slip),
            ("fracture_energy", fracture_energy),
        ];
        Ok(Self::new("linear-exponential", form, &parameters))
    }

    /// τ = τ_p x n/(n − 1 + xⁿ), with x = s/s_p and an exponent n above 1. The fracture energy is
    /// finite only for n above 2.
    pub fn popovics(peak_stress: f64, peak_slip: f64, exponent: f64) -> Result<Self, Invalid> {
        let rise = Rise::new(peak_stress, peak_slip, exponent)?;
        if exponent <= 1.0 {
            let reason = format!("must be above 1, or the law has no peak, but is {exponent}");
            return Err(Invalid::new("exponent", reason));
        }
        let curve = Curve::new(Shape::Popovics(rise), outline(peak_stress, peak_slip));
        let parameters = [
            ("peak_stress", peak_stress),
            ("peak_slip", peak_slip),
            ("exponent", exponent),
        ];
        Ok(Self::new("popovics", Form::curved(curve), &parameters))
    }

    /// The law of [Popovics](Law::popovics) whose exponent gives it this fracture energy.
    ///
    /// # Errors
    /// If no exponent from 2.001 to 1,000 does. The energy must be a little above τ_p s_p/2 at least.
    pub fn popovics_with_energy(
        peak_stress: f64,
        peak_slip: f64,
        fracture_energy: f64,
    ) -> Result<Self, Invalid> {
        const EXPONENTS: [f64; 2] = [1e3, 2.001];
        let unit = positive("peak_stress", peak_stress)? * positive("peak_slip", peak_slip)?;
        let [least, most] = EXPONENTS.map(|n| unit * popovics_area(n));
        if !(least..=most).contains(&fracture_energy) {
            let [least, most] = [least, most].map(|limit| apart(limit, fracture_energy));
            let reason = format!(
                "must lie between {least} and {most} for this peak, but is {fracture_energy}"
            );
            return Err(Invalid::new("fracture_energy", reason));
        }
        let excess = |n| unit * popovics_area(n) - fracture_energy;
        Self::popovics(
            peak_stress,
            peak_slip,
            root(excess, EXPONENTS[0], EXPONENTS[1]),
        )
    }

    /// τ_p (s/s_p)^exponent up to the peak, constant to `plateau_end`, then linear down to the
    /// residual stress at `final_slip`.
    pub fn power_plateau(
        peak_stress: f64,
        peak_slip: f64,
        exponent: f64,
        plateau_end: f64,
        final_slip: f64,
        residual_stress: f64,
    ) -> Result<Self, Invalid> {
        let rise = Rise::new(peak_stress, peak_slip, exponent)?;
        stresses(peak_stress, residual_stress)?;
        at_least(("plateau_end", plateau_end), ("peak_slip", peak_slip))?;
        at_least(("final_slip", final_slip), ("plateau_end", plateau_end))?;
        let rest = Polyline::new([
            (peak_slip, peak_stress),
            (plateau_end, peak_stress),
            (final_slip, residual_stress),
        ])?;
        let form = if exponent == 1.0 {
            Form::Straight(rest.into())
        } else {
            let mut outline = outline(peak_stress, peak_slip);
            for (slip, stress) in rest.points().skip(2) {
                match outline.knots.last_mut() {
                    Some(knot) if knot.slip == slip => knot.after = stress,
                    _ => outline.knots.push(Knot::smooth(slip, stress)),
                }
            }
            Form::curved(Curve::new(Shape::PowerStraight { rise, rest }, outline))
        };
        let parameters = [
            ("peak_stress", peak_stress),
            ("peak_slip", peak_slip),
            ("exponent", exponent),
            ("plateau_end", plateau_end),
            ("final_slip", final_slip),
            ("residual_stress", residual_stress),
        ];
        Ok(Self::new("power-plateau", form, &parameters))
    }
}
