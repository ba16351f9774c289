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
