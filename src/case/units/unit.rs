//! Reads a unit, and a number with one.

use super::dimension::Dimension;
use super::symbols;
use crate::case::wording::{nearest, quoted};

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
        let text: String = narrow(text).trim().chars().map(plain).collect();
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
        self.powers == dimension.powers()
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
            let (size, powers) = symbols::find(name)?;
            unit = unit.times(Self { size, powers }, power);
            rest = tail.trim_start_matches([' ', '*', '.', '-']);
            if rest.is_empty() {
                return Some(unit);
            }
        }
    }
}

impl Dimension {
    /// The dimension that a unit measures, if any key has it.
    pub(crate) fn of(unit: Unit) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|dimension| unit.measures(*dimension))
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

/// The text with the wide letters, brackets and one-character units of East Asian keyboards in ASCII.
pub(crate) fn narrow(text: &str) -> String {
    #[rustfmt::skip]
    const SIGNS: [(char, &str); 14] = [
        ('【', "["), ('】', "]"), ('〔', "["), ('〕', "]"), ('㎚', "nm"), ('㎛', "um"), ('㎜', "mm"), ('㎝', "cm"),
        ('㎟', "mm2"), ('㎠', "cm2"), ('㎩', "Pa"), ('㎪', "kPa"), ('㎫', "MPa"), ('㎬', "GPa"),
    ];
    let mut narrow = String::with_capacity(text.len());
    for c in text.chars() {
        match (c, SIGNS.iter().find(|sign| sign.0 == c)) {
            (_, Some(sign)) => narrow += sign.1,
            ('！'..='～', _) => narrow.extend(char::from_u32(u32::from(c) - 0xfee0)),
            _ => narrow.push(c),
        }
    }
    narrow
}
