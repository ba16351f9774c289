//! Published laws that follow from the strength of the concrete and the geometry.

use super::Law;
use super::curve::Rise;
use crate::invalid::{Invalid, non_negative, positive};

/// The two simple forms of the law of Lu, Teng, Ye and Jiang (2005).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum LuShape {
    /// Linear up and linear down.
    #[default]
    Bilinear,
    /// A square root up, and an exponential decay down.
    Simplified,
}

/// What Brosens' (2001) law is derived from, as given in Oller's section 3.7.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Brosens {
    /// Mean cylinder strength f_cm of the concrete.
    pub compressive_strength: f64,
    /// Mean tensile strength f_ctm of the concrete.
    pub tensile_strength: f64,
    /// Young's modulus of the concrete.
    pub modulus: f64,
    /// Poisson's ratio of the concrete; 0.2 unless set.
    pub poisson_ratio: f64,
    /// Width of one plate.
    pub width: f64,
    /// Number of equal plates side by side; 1 unless set.
    pub count: u32,
    /// Width of the concrete.
    pub substrate_width: f64,
    /// Thickness over shear modulus, in mm/MPa, summed over the adhesive and any resin between
    /// plies. Zero leaves them out, with a warning.
    pub adhesive_compliance: f64,
    /// k_c of Oller's Table 3.3, from 0.65 (bad) to 1 (laboratory); 1 unless set.
    pub surface_factor: f64,
    /// Depth t_ref of the concrete that the bond deforms; 40 mm unless set.
    pub reference_depth: f64,
    /// k_e of Oller's eq. 3.113; 1.47 unless set.
    pub width_constant: f64,
    /// C_F of Oller's eq. 3.117; 0.40 mm unless set.
    pub energy_constant: f64,
}

/// The plate's width over the concrete's.
pub(crate) fn width_ratio(width: f64, substrate_width: f64) -> Result<f64, Invalid> {
    if positive("reinforcement.width", width)? > positive("substrate.width", substrate_width)? {
        let reason =
            format!("must be at least the reinforcement's ({width}), but is {substrate_width}");
        return Err(Invalid::new("substrate.width", reason));
    }
    Ok(width / substrate_width)
}

/// Passes a Poisson's ratio that a concrete or an adhesive can have.
pub(crate) fn poisson_ratio(key: &str, ratio: f64) -> Result<f64, Invalid> {
    if non_negative(key, ratio)? > 0.5 {
        let reason = format!("must lie between 0 and 0.5, but is {ratio}");
        return Err(Invalid::new(key, reason));
    }
    Ok(ratio)
}

impl Brosens {
    pub(crate) const NO_ADHESIVE: &str = "the law's peak slip leaves out the adhesive: give adhesive.modulus and adhesive.thickness to include it";

    /// The inputs that have no usual value, with Brosens' constants for the rest.
    pub fn new(
        compressive_strength: f64,
        tensile_strength: f64,
        modulus: f64,
        width: f64,
        substrate_width: f64,
    ) -> Self {
        Self {
            compressive_strength,
            tensile_strength,
            modulus,
            poisson_ratio: 0.2,
            width,
            count: 1,
            substrate_width,
            adhesive_compliance: 0.0,
            surface_factor: 1.0,
            reference_depth: 40.0,
            width_constant: 1.47,
            energy_constant: 0.40,
        }
    }

    fn validate(&self) -> Result<(), Invalid> {
        for (key, value) in [
            ("concrete.compressive_strength", self.compressive_strength),
            ("concrete.tensile_strength", self.tensile_strength),
            ("concrete.modulus", self.modulus),
            ("concrete.surface_factor", self.surface_factor),
            ("concrete.reference_depth", self.reference_depth),
            ("concrete.energy_constant", self.energy_constant),
        ] {
            positive(key, value)?;
        }
        poisson_ratio("concrete.poisson_ratio", self.poisson_ratio)?;
        non_negative("adhesive.thickness", self.adhesive_compliance)?;
        at_least_one("concrete.width_constant", self.width_constant)?;
        width_ratio(self.total_width(), self.substrate_width).map(drop)
    }

    /// The width of all the plates together.
    pub(crate) fn total_width(&self) -> f64 {
        self.width * f64::from(self.count)
    }

    /// k_b of Oller's eq. 3.113. Each plate has its share of the concrete's width, and the size
    /// effect of its own width.
    pub(crate) fn width_factor(&self) -> f64 {
        let size = 1.0 + self.width * (self.width_constant - 1.0) / self.reference_depth;
        (self.width_constant * (2.0 - self.total_width() / self.substrate_width) / size).sqrt()
    }

    /// Oller's eq. 3.111.
    pub(crate) fn shear_strength(&self) -> f64 {
        1.0 / (1.0 / self.tensile_strength + 1.0 / self.compressive_strength)
    }

    /// Oller's eq. 3.112.
    pub(crate) fn peak_stress(&self) -> f64 {
        self.width_factor() * self.surface_factor * self.shear_strength()
    }

    /// Oller's eq. 3.117.
    pub(crate) fn fracture_energy(&self) -> f64 {
        (self.width_factor() * self.surface_factor).powi(2)
            * self.energy_constant
            * self.tensile_strength
    }

    /// Oller's eq. 3.119.
    pub(crate) fn peak_slip(&self) -> f64 {
        let shear_modulus = self.modulus / (2.0 * (1.0 + self.poisson_ratio));
        self.peak_stress() * (self.adhesive_compliance + self.reference_depth / shear_modulus)
    }

    /// Oller's eq. 3.121, which with eqs 3.112 and 3.117 is eq. 3.122.
    pub(crate) fn final_slip(&self) -> f64 {
        2.0 * self.fracture_energy() / self.peak_stress()
    }
}

/// Passes a constant of 1 or more.
pub(crate) fn at_least_one(key: &str, value: f64) -> Result<f64, Invalid> {
    if positive(key, value)? < 1.0 {
        return Err(Invalid::new(
            key,
            format!("must be 1 or more, but is {value}"),
        ));
    }
    Ok(value)
}

/// The error for inputs that are sound one by one, but together give no law.
pub(super) fn no_law(key: &'static str) -> impl Fn(Invalid) -> Invalid {
    move |error| {
        let reason = format!(
            "the preset gives no law for these inputs (are they in MPa and mm?): its {} {}",
            error.key, error.reason
        );
        Invalid::new(key, reason)
    }
}

impl Law {
    /// Brosens' (2001) bilinear law for a plate on concrete: Oller's eqs 3.112, 3.113, 3.117, 3.119
    /// and 3.122. Errors name whole case keys, such as `concrete.tensile_strength`.
    pub fn brosens(inputs: &Brosens) -> Result<Self, Invalid> {
        inputs.validate()?;
        let mut law = Self::bilinear(
            inputs.peak_stress(),
            inputs.peak_slip(),
            inputs.final_slip(),
        )
        .map_err(no_law("concrete.modulus"))?;
        law.name = "brosens";
        if inputs.adhesive_compliance == 0.0 {
            law.notes = [Brosens::NO_ADHESIVE.to_owned()].into();
        }
        Ok(law)
    }

    /// The law of Lu, Teng, Ye and Jiang (2005) for a plate on concrete of the given tensile
    /// strength; of several plates, give the total width. It is [unverified](Law::is_restored).
    /// Errors name whole case keys.
    pub fn lu_2005(
        tensile_strength: f64,
        width: f64,
        substrate_width: f64,
        shape: LuShape,
    ) -> Result<Self, Invalid> {
        const KEY: &str = "concrete.tensile_strength";
        let ratio = width_ratio(width, substrate_width)?;
        let width_factor = ((2.25 - ratio) / (1.25 + ratio)).sqrt();
        let peak_stress = 1.5 * width_factor * positive(KEY, tensile_strength)?;
        let peak_slip = 0.0195 * width_factor * tensile_strength;
        let energy = 0.308 * width_factor.powi(2) * tensile_strength.sqrt();
        let parameters = [
            ("peak_stress", peak_stress),
            ("peak_slip", peak_slip),
            ("fracture_energy", energy),
        ];
        let law = match shape {
            LuShape::Bilinear => Self::bilinear(peak_stress, peak_slip, 2.0 * energy / peak_stress),
            LuShape::Simplified => Rise::new(peak_stress, peak_slip, 0.5)
                .and_then(|rise| rise.then_decay(energy))
                .map(|form| Self::new("", form, &parameters)),
        };
        Ok(Self {
            name: "lu-2005",
            restored: true,
            ..law.map_err(no_law(KEY))?
        })
    }
}
