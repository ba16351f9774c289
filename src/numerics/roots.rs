//! Bracketed searches in one variable.

const GOLDEN: f64 = 0.381_966_011_250_105_1;

/// A root of `f` between `a` and `b`, to the last digit. Where the ends have one sign, the end
/// with the smaller residual, since rounding can push a root at an end just outside.
pub(crate) fn root(mut f: impl FnMut(f64) -> f64, mut a: f64, mut b: f64) -> f64 {
    let (mut fa, mut fb) = (f(a), f(b));
    if fa == 0.0 || fb == 0.0 || (fa > 0.0) == (fb > 0.0) {
        return if fa.abs() <= fb.abs() { a } else { b };
    }
    // Chandrupatla 1997: inverse quadratic interpolation where it is safe, else bisection.
    let mut t = 0.5;
    for _ in 0..2200 {
        let x = a + t * (b - a);
        let fx = f(x);
        let (c, fc) = if (fx > 0.0) == (fa > 0.0) {
            (a, fa)
        } else {
            (b, fb)
        };
        if (fx > 0.0) != (fa > 0.0) {
            (b, fb) = (a, fa);
        }
        (a, fa) = (x, fx);
        let least = (2.0 * f64::EPSILON * a.abs().max(b.abs()) + f64::MIN_POSITIVE) / (b - a).abs();
        if fa == 0.0 || least > 0.5 {
            break;
        }
        let (xi, phi) = ((a - b) / (c - b), (fa - fb) / (fc - fb));
        let guess =
            fa / (fb - fa) * fc / (fb - fc) + (c - a) / (b - a) * fa / (fc - fa) * fb / (fc - fb);
        let safe = phi * phi < xi && (1.0 - phi).powi(2) < 1.0 - xi && guess.is_finite();
        t = if safe {
            guess.max(least).min(1.0 - least)
        } else {
            0.5
        };
    }
    if fa.abs() <= fb.abs() { a } else { b }
}

/// Where `f` is highest between `a` and `b`, and its value there, if it has one maximum (ends included).
pub(crate) fn maximum(mut f: impl FnMut(f64) -> f64, a: f64, b: f64) -> (f64, f64) {
    let ends = [(a, f(a)), (b, f(b))];
    let x = a + GOLDEN * (b - a);
    let start = (x, f(x));
    let higher = |top: (f64, f64), end: (f64, f64)| if end.1 > top.1 { end } else { top };
    ends.into_iter().fold(climb(f, a, start, b), higher)
}

/// The same by golden section from a point `top` between them, which it leaves only for a higher one.
pub(crate) fn climb(
    mut f: impl FnMut(f64) -> f64,
    mut a: f64,
    mut top: (f64, f64),
    mut b: f64,
) -> (f64, f64) {
    for _ in 0..56 {
        // The trial goes into the longer side.
        if (b - top.0).abs() < (a - top.0).abs() {
            (a, b) = (b, a);
        }
        let trial = top.0 + GOLDEN * (b - top.0);
        match f(trial) {
            value if value > top.1 => (a, top) = (top.0, (trial, value)),
            _ => b = trial,
        }
    }
    top
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_known_roots() {
        assert!((root(|x| x * x - 2.0, 0.0, 9.0) - 2f64.sqrt()).abs() < 1e-15);
        assert!((root(|x| if x < 0.3 { -1.0 } else { 1.0 }, 1.0, 0.0) - 0.3).abs() < 1e-15);
        assert_eq!(root(|x| x + 1e-17, 0.0, 1.0), 0.0);
    }

    #[test]
    fn finds_known_maxima() {
        assert!((maximum(f64::sin, 0.0, 3.0).0 - std::f64::consts::FRAC_PI_2).abs() < 1e-7);
        assert!((maximum(|x| -(x - 0.2).abs(), 0.0, 1.0).0 - 0.2).abs() < 1e-10);
        assert_eq!(maximum(|x| x, 0.0, 2.0), (2.0, 2.0));
    }
}
