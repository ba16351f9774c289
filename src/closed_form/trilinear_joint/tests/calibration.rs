use approx::{assert_abs_diff_eq, assert_relative_eq};

use super::*;
use crate::law::Polyline;

fn features(points: &[(f64, f64)]) -> LawFeatures {
    LawFeatures::of(&Polyline::new(points.to_vec()).unwrap())
}

/// CML 0 is not tabulated. This table has its features in Table 2, with the further digits that
/// the rows of CML 1, 2 and 4 imply.
fn cml_0() -> LawFeatures {
    let (s_0, tau, s_f) = (1.7458 / 9.853, 0.7743, 1.572);
    let rising = 0.5 * 0.04 * 0.39412 + 0.5 * (0.39412 + tau) * (s_0 - 0.04);
    let knee = (2.0 * (0.481 - rising) - tau * (0.7 - s_0) - 0.06 * (s_f - 0.7)) / (s_f - s_0);
    let points = [
        (0.04, 0.39412),
        (s_0, tau),
        (0.7, knee),
        (s_f, 0.06),
        (3.0, 0.06),
    ];
    features(&points)
        .with_effective_length(260.0, &bundles(1, None), LOAD_SHARE)
        .unwrap()
}

#[test]
fn the_eight_laws_match_tables_2_and_4() {
    // k_1, k_2, τ_max, s_0, s_f, and σ* of Tables 3 and 5.
    let printed = [
        [9.853, 0.661, 0.77, 0.08, 1.16, 2237.0],
        [9.853, 4.666, 1.75, 0.18, 0.54, 2345.0],
        [4.369, 0.722, 0.77, 0.18, 1.17, 2217.0],
        [9.853, 0.326, 0.55, 0.06, 1.57, 2156.0],
        [9.853, 0.420, 0.63, 0.06, 1.41, 2188.0],
        [4.352, 0.716, 0.77, 0.18, 1.17, 2216.0],
        [4.309, 0.724, 0.77, 0.18, 1.17, 2216.0],
        [40.359, 0.316, 0.55, 0.01, 1.57, 2170.0],
    ];
    for (way, [k_1, k_2, tau, s_0, s_f, peak]) in Calibration::ALL.into_iter().zip(printed) {
        let law = cml_0().trilinear(way).unwrap();
        let joint = TrilinearJoint::new(law, bundles(1, None), 330.0).unwrap();
        // The 0.0005 mm to which s_f is known moves the slope of CML 4L by 1 %.
        let known = if way == Calibration::LengthAndFinalSlip {
            1e-2
        } else {
            1e-3
        };
        assert_relative_eq!(law.rising_slope(), k_1, max_relative = known);
        assert_relative_eq!(
            law.softening_slope(),
            k_2,
            epsilon = 5e-4,
            max_relative = 1e-3
        );
        assert_abs_diff_eq!(law.peak_stress(), tau, epsilon = 5e-3);
        assert_abs_diff_eq!(law.peak_slip(), s_0, epsilon = 5e-3);
        assert_abs_diff_eq!(law.final_slip(), s_f, epsilon = 5e-3);
        assert_relative_eq!(joint.key_stresses().peak, peak, max_relative = 1e-3);
    }
}

#[test]
fn a_trilinear_table_comes_back_from_every_way() {
    let layers = bundles(7, Some(240.0));
    for (slip, end, friction) in [
        (0.08, 1.2, 0.06),
        (0.3, 0.5, 0.4),
        (0.01, 2.0, 0.1),
        (0.05, 0.33, 0.0),
    ] {
        let line = Polyline::new([(slip, 0.8), (end, friction), (9.0, friction)]).unwrap();
        let length = effective_length_of_table(&line, &layers, LOAD_SHARE).unwrap();
        let measured = LawFeatures::of(&line).with_effective_length(length, &layers, LOAD_SHARE);
        for way in Calibration::ALL {
            let law = measured.as_ref().unwrap().trilinear(way).unwrap();
            assert_relative_eq!(law.peak_stress(), 0.8, max_relative = 1e-7);
            assert_relative_eq!(law.peak_slip(), slip, max_relative = 1e-7);
            assert_relative_eq!(law.final_slip(), end, max_relative = 1e-7);
        }
    }
}

#[test]
fn each_way_keeps_its_features_of_a_law_with_two_peaks() {
    let layers = bundles(1, None);
    let line = Polyline::new([
        (0.02, 3.0),
        (0.04, 5.0),
        (0.15, 1.5),
        (0.4, 3.0),
        (0.7, 0.3),
    ])
    .unwrap();
    let measured = LawFeatures::of(&line)
        .with_effective_length(90.0, &layers, LOAD_SHARE)
        .unwrap();
    let kept = [
        [0, 1],
        [0, 2],
        [1, 2],
        [0, 3],
        [4, 0],
        [4, 2],
        [4, 1],
        [4, 3],
    ];
    for (way, kept) in Calibration::ALL.into_iter().zip(kept) {
        let law = measured.trilinear(way).unwrap();
        let pairs = [
            (law.rising_slope(), 150.0),
            (law.peak_stress(), 5.0),
            (law.peak_slip(), 0.04),
            (law.final_slip(), 0.7),
            (law.effective_length(&layers, LOAD_SHARE).unwrap(), 90.0),
            (law.fracture_energy(), line.fracture_energy()),
            (law.residual_stress(), 0.3),
        ];
        for index in kept.into_iter().chain([5, 6]) {
            assert_relative_eq!(pairs[index].0, pairs[index].1, max_relative = 1e-10);
        }
    }
}

#[test]
fn a_way_without_a_solution_says_why() {
    use Calibration::*;
    let too_short = cml_0()
        .with_effective_length(20.0, &bundles(1, None), LOAD_SHARE)
        .unwrap();
    let rigid = features(&[(0.0, 2.0), (1.0, 0.0)]);
    let steep = features(&[(0.001, 1.0), (0.5, 2.0), (0.6, 0.0)]);
    let slack = features(&[(0.1, 0.1), (0.2, 2.0), (1.0, 2.0), (1.1, 0.0)]);
    for (measured, way, words) in [
        (
            too_short,
            LengthAndPeakStress,
            "CML 3L has no solution: effective_length is 20 mm, but",
        ),
        (rigid, SlopeAndPeakStress, "cannot start rigid"),
        (rigid, PeakStressAndPeakSlip, "cannot start rigid"),
        (rigid, LengthAndFinalSlip, "effective_length is not given"),
        (
            steep,
            SlopeAndPeakSlip,
            "must exceed the area under the rising branch",
        ),
        (
            slack,
            SlopeAndFinalSlip,
            "which no law with this rising slope",
        ),
        (
            features(&[(0.1, 1.0), (0.5, 2.0)]),
            SlopeAndPeakStress,
            "must be below peak_stress",
        ),
    ] {
        let error = measured.trilinear(way).unwrap_err();
        assert!(error.reason.contains(words), "{error}");
    }
    for bad in [f64::NAN, f64::INFINITY, -1.0, 0.0] {
        let mut measured = cml_0();
        measured.fracture_energy = bad;
        assert!(
            Calibration::ALL
                .iter()
                .all(|&way| measured.trilinear(way).is_err())
        );
    }
}
