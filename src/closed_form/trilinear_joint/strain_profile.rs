//! The function that is fitted to strain gauges (eq. 1), and the law that follows from it.

use std::f64::consts::PI;

use crate::closed_form::Fields;
use crate::closed_form::sampling::refine;
use crate::closed_form::staged::Layers;
use crate::invalid::{Invalid, finite, non_negative, positive};
use crate::law::Law;
use crate::numerics::plane::Plane;

/// The strain along a bond whose transfer zone is fully developed:
/// ε(y) = ε_0 + (α + k y)/(1 + exp((y − y_0)/β)), with y from the far end (eq. 1).
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct StrainProfile {
    offset: f64,
    amplitude: f64,
    friction_gradient: f64,
    centre: f64,
    /// −β.
    width: f64,
}

impl StrainProfile {
    /// The profile of ε_0, α, k, y_0 and β. By eq. 41, k is the friction times the perimeter over EA.
    ///
    /// # Errors
    /// If a number is not finite, or β is not below zero: only then is friction at the loaded end.
    pub fn new(
        offset: f64,
        amplitude: f64,
        friction_gradient: f64,
        centre: f64,
        spread: f64,
    ) -> Result<Self, Invalid> {
        if finite("spread", spread)? >= 0.0 {
            let reason = format!(
                "must be below zero for the strain to rise towards the loaded end, but is {spread}"
            );
            return Err(Invalid::new("spread", reason));
        }
        Ok(Self {
            offset: finite("offset", offset)?,
            amplitude: finite("amplitude", amplitude)?,
            friction_gradient: non_negative("friction_gradient", friction_gradient)?,
            centre: finite("centre", centre)?,
            width: positive("spread", -spread)?,
        })
    }

    /// ε_0, α, k, y_0 and β, as [`StrainProfile::new`] takes them.
    pub fn parameters(&self) -> [f64; 5] {
        [
            self.offset,
            self.amplitude,
            self.friction_gradient,
            self.centre,
            -self.width,
        ]
    }

    /// Eq. 1 itself.
    pub(super) fn strain(&self, y: f64) -> f64 {
        let step = logistic((y - self.centre) / self.width);
        self.offset + (self.amplitude + self.friction_gradient * y) * step
    }

    /// The strain at `y` (eq. 1), with the bond stress from its derivative (eq. 3) and the slip
    /// from its integral (eq. 4), the far end taken as at rest.
    ///
    /// # Errors
    /// If `y` is negative or not finite.
    pub fn fields(&self, layers: &Layers, y: f64) -> Result<Fields, Invalid> {
        Ok(self.at(layers, non_negative("y", y)?))
    }

    /// Bond stress against slip along a bond of the given length, as a table. With both scaled by
    /// their largest values, the exact law stays within `resolution` of it.
    ///
    /// # Errors
    /// If the strain is negative or falls anywhere, which no law allows, or the resolution is not
    /// between 1e-8 and 1.
    pub fn law(&self, layers: &Layers, length: f64, resolution: f64) -> Result<Law, Invalid> {
        positive("joint.length", length)?;
        // Beyond 40 widths from its centre the step is flat to the last digit.
        let across = (-40..=40).map(|widths| self.centre + f64::from(widths) * self.width);
        let mut seeds = vec![0.0];
        seeds.extend(across.filter(|&y| y > 0.0 && y < length));
        seeds.push(length);
        let point = |y| {
            let fields = self.at(layers, y);
            (fields.slip, fields.bond_stress)
        };
        let plane = Plane::spanning(seeds.iter().map(|&y| point(y)));
        let place = |y| {
            let (slip, stress) = point(y);
            plane.place(slip, stress)
        };
        let mut points = Vec::new();
        let mut slip = 0.0_f64;
        for y in refine(&seeds, place, resolution)? {
            let fields = self.at(layers, y);
            if fields.force < 0.0 || fields.bond_stress < 0.0 {
                let fault = if fields.force < 0.0 {
                    "is below zero"
                } else {
                    "falls"
                };
                let reason = format!("{fault} at y = {y}, so no bond-slip law follows from it");
                return Err(Invalid::new("strain", reason));
            }
            // With the strain above zero, only rounding could make the slip fall.
            slip = slip.max(fields.slip);
            points.push((slip, fields.bond_stress));
        }
        Law::table(points)
    }

    pub(super) fn at(&self, layers: &Layers, y: f64) -> Fields {
        let (k, width) = (self.friction_gradient, self.width);
        let scaled = |y: f64| (y - self.centre) / width;
        let height = |y: f64| self.amplitude + k * y;
        let (step, rest) = (logistic(scaled(y)), logistic(-scaled(y)));
        let strain = self.strain(y);
        let gradient = step * (k + height(y) * rest / width);
        let integral = |y: f64| {
            width * (height(y) * softplus(scaled(y)) - k * width * softplus_integral(scaled(y)))
        };
        let stretch = self.offset * y + (integral(y) - integral(0.0));
        Fields {
            slip: stretch * layers.stiffness * layers.compliance,
            bond_stress: gradient * layers.stiffness / layers.perimeter,
            force: strain * layers.stiffness,
        }
    }
}

pub(super) fn logistic(u: f64) -> f64 {
    1.0 / (1.0 + (-u).exp())
}

/// ln(1 + eᵘ), the integral of the logistic function.
fn softplus(u: f64) -> f64 {
    u.max(0.0) + (-u.abs()).exp().ln_1p()
}

/// −Li₂(−eᵘ), by the dilogarithm's inversion formula and its series in Bernoulli numbers.
fn softplus_integral(u: f64) -> f64 {
    /// B₂ₙ/(2n + 1)!
    const SERIES: [f64; 7] = [
        1.0 / 36.0,
        -1.0 / 3600.0,
        1.0 / 211_680.0,
        -1.0 / 10_886_400.0,
        1.0 / 526_901_760.0,
        -691.0 / 16_999_766_784_000.0,
        1.0 / 1_120_863_744_000.0,
    ];
    let z = softplus(-u.abs());
    let odd = SERIES
        .iter()
        .rev()
        .fold(0.0, |sum, term| (sum + term) * z * z);
    let below = z * (1.0 + 0.25 * z + odd);
    if u > 0.0 {
        PI * PI / 6.0 + 0.5 * u * u - below
    } else {
        below
    }
}
