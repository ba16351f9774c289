//! Numbers as messages show them.

const DIGITS: usize = 6;

/// A number to six significant digits.
pub(crate) fn rounded(value: f64) -> String {
    significant(value, DIGITS)
}

/// A number to so many significant digits.
pub(crate) fn significant(value: f64, digits: usize) -> String {
    written(to_digits(value, digits))
}

/// A result to so many significant digits, but with all the whole ones below ten million.
pub(crate) fn number(value: f64, digits: usize) -> String {
    match value.abs() {
        size if !size.is_finite() => "n/a".to_owned(),
        size @ 1.0..1e7 => significant(value, digits.max(size.log10() as usize + 1)),
        _ => significant(value + 0.0, digits),
    }
}

/// Like [`rounded`], but with more digits where six would hide on which side of `other` it lies.
pub(crate) fn apart(value: f64, other: f64) -> String {
    let mut forms = (DIGITS..17).map(|digits| to_digits(value, digits));
    let truthful = forms.find(|form| form.partial_cmp(&other) == value.partial_cmp(&other));
    written(truthful.unwrap_or(value))
}

fn to_digits(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

fn written(value: f64) -> String {
    if value == 0.0 || (1e-4..1e7).contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}

#[cfg(test)]
mod tests {
    use super::apart;

    #[test]
    fn a_limit_is_short_but_never_looks_met() {
        assert_eq!(apart(0.5 * 6.93 * 0.05, 0.1), "0.17325");
        assert_eq!(apart(1.0 / 3.0, 0.1), "0.333333");
        assert_eq!(apart(1.0 / 3.0, 0.333333), "0.3333333");
        assert_eq!(apart(2.0 / 3.0, 0.666667), "0.6666667");
    }
}
