//! Any law with its stresses and slips multiplied.

use super::{Form, Law, Polyline};
use crate::invalid::{Invalid, positive};

/// What the stresses and the slips of a law are multiplied by.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Factors {
    pub stress: f64,
    pub slip: f64,
}

impl Factors {
    pub const ONE: Self = Self {
        stress: 1.0,
        slip: 1.0,
    };

    /// The factor of an area under the law.
    pub fn energy(self) -> f64 {
        self.stress * self.slip
    }

    /// The factor of a shape's parameter.
    pub fn of(self, parameter: &str) -> f64 {
        match parameter {
            "peak_stress" | "residual_stress" => self.stress,
            "peak_slip" | "plateau_end" | "final_slip" => self.slip,
            "fracture_energy" | "net_fracture_energy" => self.energy(),
            "ductility" => self.slip.recip(),
            "stiffness" => self.stress / self.slip,
            _ => 1.0,
        }
    }

    pub(super) fn applied_to(self, line: &Polyline) -> Polyline {
        let point = |(slip, stress)| (self.slip * slip, self.stress * stress);
        Polyline::from_sound(&Vec::from_iter(line.points().map(point)))
    }
}

impl Law {
    /// The law with every stress multiplied by `stress_factor`, and every slip by `slip_factor`.
    /// Its [parameters](Law::parameters) follow, but a formula keeps its text and its constants.
    ///
    /// ```
    /// let crept = shearlag::law::Law::bilinear(6.0, 0.05, 0.25)?.scaled(0.5, 4.0)?;
    /// assert_eq!((crept.peak_stress(), crept.debonding_slip()), (3.0, 1.0));
    /// # Ok::<(), shearlag::Invalid>(())
    /// ```
    ///
    /// # Errors
    /// If a factor is not above zero, or takes the law out of the range that can be computed with.
    pub fn scaled(mut self, stress_factor: f64, slip_factor: f64) -> Result<Self, Invalid> {
        let by = Factors {
            stress: positive("stress_factor", stress_factor)?,
            slip: positive("slip_factor", slip_factor)?,
        };
        if by == Factors::ONE {
            return Ok(self);
        }
        // A curve stays as it is, so that all its multiples share one sampling.
        if let Form::Straight(line) = &mut self.form {
            *line = by.applied_to(line).into();
        }
        self.factors.stress *= by.stress;
        self.factors.slip *= by.slip;
        self.flat_from = self.flat_from.map(|slip| slip * by.slip);
        let mut parameters = self.parameters.to_vec();
        // A formula's constants come before its final slip, and may have any name.
        let constants = self.formula_text().map_or(0, |_| parameters.len() - 1);
        for (name, value) in &mut parameters[constants..] {
            *value *= by.of(name);
        }
        self.parameters = parameters.into();
        for (key, size) in [
            ("stress_factor", self.peak_stress()),
            ("slip_factor", self.debonding_slip()),
        ] {
            if size != 0.0 && positive(key, size).is_err() {
                return Err(Invalid::new(key, "takes the law outside 1e-30 to 1e30"));
            }
        }
        Ok(self)
    }

    /// What the law has been [scaled](Law::scaled) by.
    pub(crate) fn factors(&self) -> Factors {
        self.factors
    }
}
