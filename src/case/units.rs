//! Quantities with units, such as `230GPa` or `0.5 kJ/m²`, converted to N, mm and MPa.

use super::wording::{nearest, quoted};

/// The physical dimension of a quantity.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Dimension {
    Ratio,
    Length,
    Area,
    Inertia,
    PerLength,
    Force,
    /// A stiffness or a fracture energy.
    ForcePerLength,
    Stress,
}

impl Dimension {
    const ALL: [Self; 8] = [
        Self::Ratio,
        Self::Length,
        Self::Area,
        Self::Inertia,
        Self::PerLength,
        Self::Force,
        Self::ForcePerLength,
        Self::Stress,
    ];

    /// The powers of force and length, the name, and the usual units with ours first.
    fn facts(self) -> ([i32; 2], &'static str, &'static [&'static str]) {
        match self {
            Self::Ratio => ([0, 0], "a plain number", &["", "%", "microstrain"]),
            Self::Length => ([0, 1], "a length", &["mm", "µm", "cm", "m", "in", "ft"]),
            Self::Area => ([0, 2], "an area", &["mm2", "cm2", "m2", "in2"]),
            Self::Inertia => (
                [0, 4],
                "a second moment of area",
                &["mm4", "cm4", "m4", "in4"],
            ),
            Self::PerLength => ([0, -1], "an inverse length", &["1/mm", "1/m", "1/in"]),
            Self::Force => ([1, 0], "a force", &["N", "kN", "MN", "lbf", "kip"]),
            Self::ForcePerLength => (
                [1, -1],
                "a force per length",
                &["N/mm", "kN/mm", "N/m", "J/m2", "kJ/m2", "lbf/in", "kip/in"],
            ),
            Self::Stress => (
                [1, -2],
                "a stress",
                &["MPa", "N/mm2", "GPa", "kPa", "Pa", "psi", "ksi"],
            ),
        }
    }

    /// The dimension that a unit measures, if any key has it.
    pub(crate) fn of(unit: Unit) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|dimension| unit.measures(*dimension))
    }

    /// The unit of a bare number; empty for a ratio.
    pub(crate) fn unit(self) -> &'static str {
        self.facts().2[0]
    }

    /// The name with its article: "a length".
    pub(crate) fn name(self) -> &'static str {
        self.facts().1
    }

    /// The units that people usually write.
    pub(crate) fn usual_units(self) -> impl Iterator<Item = &'static str> {
        self.facts()
            .2
            .iter()
            .copied()
            .filter(|unit| !unit.is_empty())
    }

    fn allowed(self) -> String {
        let units: Vec<_> = self.usual_units().collect();
        format!("{} is needed ({})", self.name(), units.join(", "))
    }
}

const INCH: f64 = 25.4;
const POUND: f64 = 4.448_221_615_260_5;
const PSI: f64 = POUND / (INCH * INCH);
const KILOGRAM_FORCE: f64 = 9.806_65;

/// Lower-case spellings, size in N and mm, and the powers of force and length.
const SYMBOLS: &[(&[&str], f64, [i32; 2])] = &[
    (
        &[
            "mm",
            "millimetre",
            "millimeter",
            "millimetres",
            "millimeters",
        ],
        1.0,
        [0, 1],
    ),
    (&["nm"], 1e-6, [0, 1]),
    (
        &[
            "um",
            "micron",
            "microns",
            "micrometre",
            "micrometer",
            "micrometres",
            "micrometers",
        ],
        1e-3,
        [0, 1],
    ),
    (&["cm"], 10.0, [0, 1]),
    (&["m", "metre", "meter", "metres", "meters"], 1e3, [0, 1]),
    (&["mil", "mils", "thou"], 1e-3 * INCH, [0, 1]),
    (&["in", "inch", "inches"], INCH, [0, 1]),
    (&["ft", "foot", "feet"], 12.0 * INCH, [0, 1]),
    (&["n", "newton", "newtons"], 1.0, [1, 0]),
    (&["un"], 1e-6, [1, 0]),
    (&["cn"], 1e-2, [1, 0]),
    (&["dan"], 10.0, [1, 0]),
    (&["kn"], 1e3, [1, 0]),
    (&["gn"], 1e9, [1, 0]),
    (&["kgf"], KILOGRAM_FORCE, [1, 0]),
    (&["tf"], 1e3 * KILOGRAM_FORCE, [1, 0]),
    (&["lbf", "lb", "lbs"], POUND, [1, 0]),
    (&["kip", "kips", "klbf"], 1e3 * POUND, [1, 0]),
    (&["mpa"], 1.0, [1, -2]),
    (&["gpa"], 1e3, [1, -2]),
    (&["tpa"], 1e6, [1, -2]),
    (&["kpa"], 1e-3, [1, -2]),
    (&["pa"], 1e-6, [1, -2]),
    (&["bar"], 0.1, [1, -2]),
    (&["psi"], PSI, [1, -2]),
    (&["ksi"], 1e3 * PSI, [1, -2]),
    (&["msi", "mpsi"], 1e6 * PSI, [1, -2]),
    (&["psf"], PSI / 144.0, [1, -2]),
    (&["ksf"], 1e3 * PSI / 144.0, [1, -2]),
    (&["j"], 1e3, [1, 1]),
    (&["kj"], 1e6, [1, 1]),
    (&["nmm"], 1.0, [1, 1]),
    (&["ε", "strain"], 1.0, [0, 0]),
    (&["%", "percent"], 1e-2, [0, 0]),
    (&["‰", "mε", "millistrain"], 1e-3, [0, 0]),
    (
        &[
            "uε",
            "ue",
            "ueps",
            "ustrain",
            "microstrain",
            "microstrains",
            "ppm",
        ],
        1e-6,
        [0, 0],
    ),
];

/// A unit of any dimension.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Unit {
    size: f64,
    powers: [i32; 2],
}

impl Unit {
    const ONE: Self = Self {
        size: 1.0,
        powers: [0, 0],
    };

    /// Reads symbols joined by `/`, `*`, `·`, `-` or spaces, each with an optional power.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        if text.len() > 40 {
            return None;
        }
        let text: String = text.trim().chars().map(plain).collect();
        if matches!(text.as_str(), "" | "-" | "1") {
            return Some(Self::ONE);
        }
        let text = text.replace("**", "^");
        let (above, below) = match text.split_once('/') {
            Some((above, below)) if matches!(above.trim(), "" | "1") => (Self::ONE, below),
            Some((above, below)) => (Self::product(above)?, below),
            None => return Self::product(&text),
        };
        below.split('/').try_fold(above, |unit, divisor| {
            let divisor = divisor.trim().trim_start_matches('(').trim_end_matches(')');
            Some(unit.times(Self::product(divisor)?, -1))
        })
    }

    /// The unit, if it has the given dimension; otherwise what is wrong with it.
    pub(crate) fn of(text: &str, dimension: Dimension) -> Result<Self, String> {
        let (shown, allowed) = (|| quoted(text), || dimension.allowed());
        match Self::parse(text) {
            Some(unit) if unit.measures(dimension) => Ok(unit),
            Some(unit) => Err(match Dimension::of(unit) {
                Some(found) => format!(
                    "{} is the unit of {}, but {}",
                    shown(),
                    found.name(),
                    allowed()
                ),
                None => format!("{} has the wrong dimension: {}", shown(), allowed()),
            }),
            None => Err(match nearest(text, dimension.usual_units()) {
                Some(near) => format!(
                    "unknown unit {}: {}; did you mean `{near}`?",
                    shown(),
                    allowed()
                ),
                None => format!("unknown unit {}: {}", shown(), allowed()),
            }),
        }
    }

    pub(crate) fn measures(self, dimension: Dimension) -> bool {
        self.powers == dimension.facts().0
    }

    /// Whether both are spellings of one unit.
    pub(crate) fn equals(self, other: Self) -> bool {
        self.powers == other.powers && (self.size / other.size - 1.0).abs() < 1e-12
    }

    /// The value in N and mm. It is rounded to 15 digits, so that `0.19 m` is exactly `190`.
    pub(crate) fn convert(self, value: f64) -> f64 {
        if self.size == 1.0 {
            return value;
        }
        let value = value * self.size;
        let shift = 14.0 - value.abs().log10().floor();
        // Larger powers of ten are not exact.
        if !(0.0..=22.0).contains(&shift) {
            return value;
        }
        let scale = 10u128.pow(shift as u32) as f64;
        (value * scale).round() / scale
    }

    fn times(self, other: Self, power: i32) -> Self {
        Self {
            size: self.size * other.size.powi(power),
            powers: [0, 1].map(|i| self.powers[i] + power * other.powers[i]),
        }
    }

    fn product(text: &str) -> Option<Self> {
        let mut unit = Self::ONE;
        let mut rest = text.trim();
        loop {
            let end = rest.find(|c: char| !(c.is_alphabetic() || "%‰".contains(c)));
            let (name, tail) = rest.split_at(end.unwrap_or(rest.len()));
            let (power, tail) = power(tail);
            unit = unit.times(Self::symbol(name)?, power);
            rest = tail.trim_start_matches([' ', '*', '.', '-']);
            if rest.is_empty() {
                return Some(unit);
            }
        }
    }

    fn symbol(name: &str) -> Option<Self> {
        // The only symbols in which the letter case decides.
        let (size, powers) = match name {
            "MN" => (1e6, [1, 0]),
            "mN" => (1e-3, [1, 0]),
            "mJ" => (1.0, [1, 1]),
            "Nm" => (1e3, [1, 1]),
            _ => {
                let name = name.to_lowercase();
                let known = SYMBOLS
                    .iter()
                    .find(|symbol| symbol.0.contains(&name.as_str()))?;
                (known.1, known.2)
            }
        };
        Some(Self { size, powers })
    }
}

/// The ASCII stand-in for a typographic character.
fn plain(c: char) -> char {
    match c {
        'µ' | 'μ' | 'Μ' => 'u',
        '¹' => '1',
        '²' => '2',
        '³' => '3',
        '⁴' => '4',
        '⁻' | '−' | '–' => '-',
        '·' | '⋅' | '×' => '*',
        c if c.is_whitespace() => ' ',
        c => c,
    }
}

/// Splits a leading power, such as `2`, `^2` or `^-1`, from the text.
fn power(text: &str) -> (i32, &str) {
    let unsigned = text.strip_prefix('^').unwrap_or(text);
    let (sign, digits) = unsigned
        .strip_prefix('-')
        .map_or((1, unsigned), |digits| (-1, digits));
    match digits.as_bytes().first() {
        Some(digit @ b'1'..=b'4') => (sign * i32::from(digit - b'0'), &digits[1..]),
        _ => (1, text),
    }
}

/// Splits a text into its leading number and the rest.
pub(crate) fn split_number(text: &str) -> Option<(f64, &str)> {
    let text = text.trim();
    let (sign, text) = text
        .strip_prefix('−')
        .map_or((1.0, text), |rest| (-1.0, rest));
    let run = text
        .bytes()
        .take(64)
        .take_while(|b| b.is_ascii_digit() || b"+-.eE_".contains(b))
        .count();
    // The longest start that is a number, since a unit may itself begin with `e`.
    (1..=run).rev().find_map(|end| {
        let number: f64 = text[..end].replace('_', "").parse().ok()?;
        Some((sign * number, text[end..].trim()))
    })
}

/// Reads a number with an optional unit of the given dimension.
pub(crate) fn quantity(text: &str, dimension: Dimension) -> Result<f64, String> {
    let Some((number, unit)) = split_number(text) else {
        return Err(format!(
            "{} does not start with a number; {}",
            quoted(text),
            dimension.allowed()
        ));
    };
    // `10.4 1/mm` is the only way in which a unit starts with a digit.
    if unit.starts_with(|c: char| c.is_ascii_digit() || ",.'".contains(c))
        && !unit.starts_with("1/")
    {
        return Err(format!(
            "cannot read the number in {}: write it with a decimal point and without thousands separators",
            quoted(text)
        ));
    }
    let value = if unit.is_empty() {
        number
    } else {
        Unit::of(unit, dimension)?.convert(number)
    };
    if value.is_finite() {
        Ok(value)
    } else {
        Err(format!("must be a finite number, but is {}", quoted(text)))
    }
}

#[cfg(test)]
mod tests {
    use super::Dimension::*;
    use super::*;

    #[test]
    fn metric_units_convert_exactly() {
        for (text, dimension, value) in [
            ("230GPa", Stress, 230_000.0),
            (" 6.93\u{a0}N/mm² ", Stress, 6.93),
            ("6.93 N mm^-2", Stress, 6.93),
            ("6930 KN/M2", Stress, 6.93),
            ("2.3e11 Pa", Stress, 230_000.0),
            ("167 µm", Length, 0.167),
            ("167 μm", Length, 0.167),
            ("0.000167 m", Length, 0.167),
            ("12 kN", Force, 12_000.0),
            ("2 MN", Force, 2e6),
            ("2 mN", Force, 2e-3),
            ("387 J/m2", ForcePerLength, 0.387),
            ("0.387 MPa·mm", ForcePerLength, 0.387),
            ("10.4 1/mm", PerLength, 10.4),
            ("10400/m", PerLength, 10.4),
            ("10.4 mm⁻¹", PerLength, 10.4),
            ("1943 cm^4", Inertia, 1.943e7),
            ("−400 µε", Ratio, -4e-4),
            ("0.04 %", Ratio, 4e-4),
            ("240_000", Stress, 240_000.0),
        ] {
            assert_eq!(quantity(text, dimension), Ok(value), "{text}");
        }
    }

    /// The factors are those of NIST Special Publication 811, to its seven digits.
    #[test]
    fn us_units_convert() {
        for (text, dimension, value) in [
            ("1 ksi", Stress, 6.894_757),
            ("1000 lbf/in2", Stress, 6.894_757),
            ("1 kip", Force, 4_448.222),
            ("1 lbf/in", ForcePerLength, 0.175_126_8),
            ("1 in-lb/in2", ForcePerLength, 0.175_126_8),
            ("1 in4", Inertia, 416_231.4),
        ] {
            approx::assert_relative_eq!(
                quantity(text, dimension).unwrap(),
                value,
                max_relative = 5e-7
            );
        }
        assert_eq!(quantity("12 in", Length), quantity("1 ft", Length));
    }

    #[test]
    fn mistakes_are_named() {
        for (text, dimension, words) in [
            ("230 mm", Stress, "unit of a length, but a stress is needed"),
            ("230 GPaa", Stress, "did you mean `GPa`"),
            ("0,167 mm", Length, "decimal point"),
            ("240 000 MPa", Stress, "thousands"),
            ("5 ft 3 in", Length, "unknown unit"),
            ("2 mn", Force, "unknown unit"),
            ("nan", Length, "does not start with a number"),
            ("1e999 mm", Length, "finite"),
        ] {
            let error = quantity(text, dimension).unwrap_err();
            assert!(error.contains(words), "{text}: {error}");
        }
    }
}
