//! Units that suit the size of a value. They are for people; files keep N, mm and MPa.

use super::text::with_unit;

/// Stands for the unit of a strain, which is shown in % or µm/m.
pub(crate) const STRAIN: &str = "strain";

/// A unit for display.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Unit {
    /// Its symbol; empty for a plain number.
    pub name: &'static str,
    /// Its size in the base unit.
    pub size: f64,
}

impl Unit {
    /// The unit for values up to `largest`, given in `base`: `N`, `mm` and [`STRAIN`] are scaled,
    /// and any other unit stays.
    pub fn fitting(base: &'static str, largest: f64) -> Self {
        let largest = if largest.is_normal() {
            largest.abs()
        } else {
            1.0
        };
        let (name, size) = match base {
            "N" if largest >= 1e7 => ("MN", 1e6),
            "N" if largest >= 1e3 => ("kN", 1e3),
            "N" if largest < 1e-3 => ("µN", 1e-6),
            "N" if largest < 1.0 => ("mN", 1e-3),
            "mm" if largest < 1e-5 => ("nm", 1e-6),
            "mm" if largest < 1e-2 => ("µm", 1e-3),
            STRAIN if largest < 1e-3 => ("µm/m", 1e-6),
            STRAIN => ("%", 1e-2),
            _ => (base, 1.0),
        };
        Self { name, size }
    }

    /// A value given in the base unit, with this unit's symbol.
    pub fn show(self, value: f64, digits: usize) -> String {
        with_unit(value / self.size, digits, self.name)
    }
}

/// A result to four digits, in the unit that suits it: `15.14 kN`.
pub(crate) fn quantity(value: f64, base: &'static str) -> String {
    Unit::fitting(base, value).show(value, 4)
}

/// Shows values of one kind in one unit, so that they can be compared at a glance.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Gauge {
    unit: Unit,
    noise: f64,
    /// The last digit shown, however small the value; zero for no such limit.
    step: f64,
}

impl Gauge {
    /// A gauge for all these values.
    pub fn new(base: &'static str, values: impl IntoIterator<Item = f64>) -> Self {
        let largest = values.into_iter().map(f64::abs).fold(0.0, f64::max);
        Self {
            unit: Unit::fitting(base, largest),
            noise: 1e-8 * largest,
            step: 0.0,
        }
    }

    /// Shows no digit beyond the sixth of the largest value: what is left of a load that has all
    /// but vanished is below the solver's error.
    pub fn coarse(self) -> Self {
        let step = 10_f64.powf((1e8 * self.noise).log10().floor() - 5.0);
        Self { step, ..self }
    }

    /// The value to four digits; rounding noise beside the largest value reads as zero.
    pub fn show(self, value: f64) -> String {
        let value = if value.abs() < self.noise { 0.0 } else { value };
        let rounded = (value / self.step).round() * self.step;
        self.unit
            .show(if rounded.is_finite() { rounded } else { value }, 4)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fibres_and_bolts_get_their_own_units() {
        assert_eq!(
            [15_137.6, 0.042, 2.5e7, -730.0, 0.0].map(|load| quantity(load, "N")),
            ["15.14 kN", "42 mN", "25 MN", "-730 N", "0 N"]
        );
        assert_eq!(quantity(7e-4, "mm"), "0.7 µm");
        assert_eq!(quantity(0.0075, STRAIN), "0.75 %");
        assert_eq!(quantity(0.5, ""), "0.5");
    }

    #[test]
    fn a_gauge_keeps_one_unit_and_hides_noise() {
        let gauge = Gauge::new("N", [15_000.0, 20.0]);
        assert_eq!([20.0, -3e-11].map(|v| gauge.show(v)), ["0.02 kN", "0 kN"]);
        assert_eq!(
            [1.071, 0.01].map(|v| gauge.coarse().show(v)),
            ["0.0011 kN", "0 kN"]
        );
    }
}
