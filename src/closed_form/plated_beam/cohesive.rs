//! The cohesive solution in the paper's dimensionless terms.
//!
//! From mid-span outwards a half plate has an elastic zone, a process zone and a debonded length.
//! The paper's formulas are rearranged here to start from the stress peak between the first two (its
//! fictitious crack tip). So written they have no pole where the process zone is a quarter of a wave,
//! cannot overflow, and hold for μ = 1 and for infinite μ.

use std::f64::consts::PI;

use super::numerics::SHORT;
use crate::invalid::Invalid;
use crate::numerics::quadrature::gauss_mean;
use crate::numerics::roots::root;

/// The four numbers that the response depends on.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Model {
    /// λ.
    pub half_span: f64,
    /// ζ_r before any debonding.
    pub half_plate: f64,
    /// μ.
    pub ductility: f64,
    /// 3ρ/(1 + 4ρ): the share of the bare beam's curvature that a perfect bond takes away.
    pub coupling: f64,
    /// The deflection per unit load that is added because the beam is bare beyond the plate. The
    /// paper has none, since its plate has no bending stiffness.
    pub bare_ends: f64,
}

/// One equilibrium state of a half plate.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Zones {
    /// Length of the elastic zone, the paper's ζ with a bar.
    pub elastic: f64,
    /// Length of the process zone.
    pub process: f64,
    /// Length that has debonded.
    pub debonded: f64,
    /// Π.
    pub load: f64,
    /// δ at the end of the elastic zone: one, except in the elastic stage.
    tip_slip: f64,
    /// δ' at the start of the process zone.
    tip_slope: f64,
    /// How much δ grows across the process zone.
    pub growth: f64,
}

/// cos(μ_2 u) at a distance u into the process zone, and its first three integrals from zero.
struct Waves {
    cos: f64,
    first: f64,
    second: f64,
    third: f64,
}

pub(super) fn sech(x: f64) -> f64 {
    1.0 / x.cosh()
}

/// 1 − exp(−x).
fn rise(x: f64) -> f64 {
    -(-x).exp_m1()
}

impl Model {
    /// `keys` name the first three arguments in errors.
    pub fn new(
        half_span: f64,
        half_plate: f64,
        ductility: f64,
        coupling: f64,
        keys: [&str; 3],
    ) -> Result<Self, Invalid> {
        let refuse = |key, rule: &str, value: f64| {
            Err(Invalid::new(key, format!("{rule}, but is {value:?}")))
        };
        if !(1e-4..=1e9).contains(&half_span) {
            let rule = "half the span must lie between 1e-4 and 1e9 characteristic lengths";
            return refuse(keys[0], rule, half_span);
        }
        if !(1e-6..=half_span).contains(&half_plate) {
            let rule =
                "half the plate must lie between 1e-6 characteristic lengths and half the span";
            return refuse(keys[1], rule, half_plate);
        }
        if !(1.0..=1e12).contains(&ductility) && ductility != f64::INFINITY {
            let rule =
                "the final slip over the peak slip must lie between 1 and 1e12, or be infinite";
            return refuse(keys[2], rule, ductility);
        }
        Ok(Self {
            half_span,
            half_plate,
            ductility,
            coupling,
            bare_ends: 0.0,
        })
    }

    /// α, from the support to where the bond starts.
    pub fn gap(&self, debonded: f64) -> f64 {
        self.half_span - self.half_plate + debonded
    }

    /// μ − 1, the slip over which the stress falls to zero.
    pub fn softening(&self) -> f64 {
        self.ductility - 1.0
    }

    fn waves(&self, u: f64) -> Waves {
        let angle = if u > 0.0 {
            u / self.softening().sqrt()
        } else {
            0.0
        };
        let (sin_half, cos_half) = (0.5 * angle).sin_cos();
        let chord = if angle > 1e-9 {
            2.0 * u * sin_half / angle
        } else {
            u
        };
        let first = chord * cos_half;
        let third = if angle > 0.1 {
            self.softening() * (u - first)
        } else {
            let terms = [72.0, 42.0, 20.0].iter();
            u.powi(3) / 6.0 * terms.fold(1.0, |sum, n| 1.0 - angle * angle / n * sum)
        };
        Waves {
            cos: 1.0 - 2.0 * sin_half * sin_half,
            first,
            second: 0.5 * chord * chord,
            third,
        }
    }

    /// Eq. 31 with the load of eq. 34, as the numerator and denominator of the growth of δ across the
    /// process zone.
    fn growth(&self, elastic: f64, process: f64, debonded: f64) -> (f64, f64) {
        let (alpha, w, tanh) = (self.gap(debonded), self.waves(process), elastic.tanh());
        (
            w.second * (sech(elastic) + alpha * tanh) + alpha * w.first,
            divisor(alpha, elastic, &w) * tanh,
        )
    }

    /// The state with zones of these lengths, across whose process zone δ grows by `growth`.
    fn zones(&self, elastic: f64, process: f64, debonded: f64, growth: f64) -> Zones {
        let (alpha, w) = (self.gap(debonded), self.waves(process));
        let (coth, csch) = (1.0 / elastic.tanh(), 1.0 / elastic.sinh());
        let (load, tip_slope) = if w.cos >= 0.0 {
            let divisor = divisor(alpha, elastic, &w);
            (
                (w.first + coth * w.cos) / divisor,
                (w.first * csch + alpha * coth) / divisor,
            )
        } else {
            // Eq. 34 tends to 0/0 here if the plate reaches the supports, so the load comes from the slip.
            let tanh_half = (0.5 * elastic).tanh();
            let deficit = (growth - csch * w.first) / (tanh_half * w.first + w.second);
            (1.0 - deficit, csch + deficit * tanh_half)
        };
        Zones {
            elastic,
            process,
            debonded,
            load,
            tip_slip: 1.0,
            tip_slope,
            growth,
        }
    }

    /// The elastic stage, at an edge slip from zero to one (24 to 26).
    pub fn elastic(&self, edge_slip: f64) -> Zones {
        let limit = self.zones(self.half_plate, 0.0, 0.0, 0.0);
        Zones {
            load: edge_slip * limit.load,
            tip_slip: edge_slip,
            ..limit
        }
    }

    /// The second stage by the length of its process zone, which must be under a quarter of a wave (34).
    pub fn with_process_zone(&self, process: f64) -> Zones {
        let elastic = self.half_plate - process;
        let (numerator, denominator) = self.growth(elastic, process, 0.0);
        self.zones(elastic, process, 0.0, numerator / denominator)
    }

    /// The state in which δ grows by `growth` across the process zone: eq. 35 if that is μ − 1.
    /// Unlike the length of the process zone, the growth tells the states apart at any α.
    pub fn with_growth(&self, growth: f64, debonded: f64) -> Zones {
        let bonded = self.half_plate - debonded;
        if growth <= 0.0 {
            return self.zones(bonded, 0.0, debonded, 0.0);
        }
        let residual = |elastic, process| {
            let (numerator, denominator) = self.growth(elastic, process, debonded);
            numerator - growth * denominator
        };
        let (half, longest) = (0.5 * bonded, bonded.min(PI * self.softening().sqrt()));
        // Solve for the shorter zone, whose digits a subtraction would lose.
        if longest <= half || residual(half, half) >= 0.0 {
            let process = root(|w| residual(bonded - w, w), 0.0, longest.min(half));
            self.zones(bonded - process, process, debonded, growth)
        } else {
            let elastic = root(|z| residual(z, bonded - z), bonded - longest, half);
            self.zones(elastic, bonded - elastic, debonded, growth)
        }
    }

    /// The third stage, which is the end of the second for a shorter plate (§5.3). μ must be finite.
    pub fn debonding(&self, debonded: f64) -> Zones {
        self.with_growth(self.softening(), debonded)
    }

    /// The highest local maximum of the load.
    ///
    /// Eq. 44 has at most one root, and the third stage at most a minimum. So there is a peak just when
    /// the load is falling at the onset of debonding: a root beyond that onset is never reached.
    pub fn peak(&self) -> Option<Zones> {
        let onset = self.ductility.is_finite().then(|| self.debonding(0.0))?;
        (self.load_rate(&onset) < 0.0).then(|| {
            if self.softening() == 0.0 {
                return onset;
            }
            let rate = |w| self.stability(self.half_plate - w, w);
            self.with_process_zone(root(rate, 0.0, onset.process))
        })
    }

    /// Zero at the root of eq. 44, and positive before it. μ must be above one.
    fn stability(&self, elastic: f64, process: f64) -> f64 {
        let w = self.waves(process);
        w.cos - w.first / self.softening() * elastic.tanh()
    }

    /// The rate of the load along the path beyond the elastic limit, up to a positive factor.
    pub fn load_rate(&self, zones: &Zones) -> f64 {
        if self.softening() > 0.0 {
            return self.stability(zones.elastic, zones.process);
        }
        // As μ tends to one, sin(μ_2 w) μ_2 tends to the inverse of δ' = Π α.
        1.0 - zones.elastic.tanh() / (zones.load * self.gap(zones.debonded)).max(1e-100)
    }

    /// The rate of the deflection, with the factor of [`Model::load_rate`]: eq. 42 for the rate of δ,
    /// which solves the linearised eq. 21.
    pub fn deflection_rate(&self, zones: &Zones) -> f64 {
        let (w, load) = (self.waves(zones.process), self.load_rate(zones));
        let divisor = divisor(self.gap(zones.debonded), zones.elastic, &w);
        let tip = divisor * zones.elastic.tanh();
        let slope = divisor - load * (0.5 * zones.elastic).tanh();
        let end = tip * w.cos + slope * w.first - load * w.second;
        let area = tip * w.first + slope * w.second - load * w.third;
        self.deflection_from(zones, load, tip, area, end)
    }

    /// Eq. 42 with B1 to B4.
    pub fn deflection(&self, zones: &Zones) -> f64 {
        let w = self.waves(zones.process);
        let area = zones.process + zones.tip_slope * w.second + (1.0 - zones.load) * w.third;
        let end = zones.tip_slip + zones.growth;
        self.deflection_from(zones, zones.load, zones.tip_slip, area, end)
    }

    /// Eq. 42 from the slips at both ends of the process zone and the integral of the slip over it.
    fn deflection_from(&self, zones: &Zones, load: f64, tip: f64, area: f64, end: f64) -> f64 {
        let tanh_half = (0.5 * zones.elastic).tanh();
        let elastic_area = tip * tanh_half + load * (zones.elastic - 2.0 * tanh_half);
        let slips = elastic_area + area + self.gap(zones.debonded) * end;
        load * self.bonded_compliance(zones.debonded)
            + 3.0 * self.coupling * slips / self.half_span.powi(3)
    }

    /// Deflection over load with a perfect bond (10).
    pub fn bonded_compliance(&self, debonded: f64) -> f64 {
        1.0 - self.coupling
            + self.coupling * (self.gap(debonded) / self.half_span).powi(3)
            + self.bare_ends
    }

    /// Eqs 25, 31 and 36.
    pub fn edge_slip(&self, zones: &Zones) -> f64 {
        zones.tip_slip + zones.growth + zones.load * self.free_slip(zones.debonded, zones.debonded)
    }

    /// The slip that a unit load adds over the first `distance` behind the real crack tip (36).
    pub fn free_slip(&self, debonded: f64, distance: f64) -> f64 {
        distance * (self.gap(debonded) - 0.5 * distance)
    }

    /// Slip, bond stress and plate force at ζ (24, 28, 30, 32, A3 to A5).
    pub fn fields(&self, zones: &Zones, zeta: f64) -> [f64; 3] {
        let Zones { elastic, load, .. } = *zones;
        let behind = zeta - (self.half_plate - zones.debonded);
        if behind > 0.0 {
            let free = load * self.free_slip(zones.debonded, behind);
            return [zones.tip_slip + zones.growth + free, 0.0, 0.0];
        }
        let mut force = 0.0;
        if zones.process > 0.0 {
            let u = (zeta - elastic).max(0.0).min(zones.process);
            let (here, end) = (self.waves(u), self.waves(zones.process));
            let (slope, deficit) = (zones.tip_slope, 1.0 - load);
            let area = slope * (end.second - here.second) + deficit * (end.third - here.third);
            force = zones.process - u - area / self.softening();
            if zeta > elastic {
                let growth = slope * here.first + deficit * here.second;
                let stress = (1.0 - growth / self.softening()).max(0.0);
                return [1.0 + growth, stress, force];
            }
        }
        // Ratios of hyperbolic functions, as products of decaying exponentials.
        let from_tip = zones.tip_slip / rise(2.0 * elastic);
        let from_load = load / (1.0 + (-elastic).exp());
        let slip_at = |zeta: f64| {
            let rest = (elastic - zeta).max(0.0);
            from_tip * (-rest).exp() * rise(2.0 * zeta) + from_load * rise(rest) * rise(zeta)
        };
        let (slip, rest) = (slip_at(zeta), (elastic - zeta).max(0.0));
        force += if elastic < SHORT {
            rest * gauss_mean(|ahead| slip_at(zeta + ahead), 0.0, rest)
        } else {
            let ends = from_tip * rise(elastic + zeta) - from_load * (1.0 + (-zeta).exp());
            load * rest + ends * rise(rest)
        };
        [slip, slip, force]
    }
}

/// The denominator of eq. 34 as one fraction, cleared of tangents and secants.
fn divisor(alpha: f64, elastic: f64, waves: &Waves) -> f64 {
    alpha + waves.first + (0.5 * elastic).tanh() * waves.cos
}
