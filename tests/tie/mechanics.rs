//! Ties against independent values.

use std::ops::RangeInclusive;

use approx::assert_relative_eq;
use shearlag::model::{Ending, FailureMode};

use super::{MORTAR, sound};

/// From two independent programs that agree within 6e-5: one integrates each segment, and the other
/// is a finite element model of the whole tie. The loads after the cracks are from one of them.
struct Reference {
    /// Each crack's place, its load, and the load after it at the same displacement.
    cracks: &'static [[f64; 3]],
    /// A load, the mean strain, and the widths from left to right.
    states: &'static [(f64, f64, &'static [f64])],
}

#[rustfmt::skip]
const CONCRETE: Reference = Reference {
    cracks: &[
        [340.0, 19546.15, 11924.55], [680.0, 19673.65, 14165.36], [180.0, 25310.44, 21744.41],
        [520.0, 25514.11, 22239.13], [860.0, 29355.40, 26372.74],
    ],
    states: &[
        (40000.0, 7.593678e-4, &[0.156775, 0.156775, 0.156775, 0.156775, 0.150039]),
        (80000.0, 1.676752e-3, &[0.310617, 0.310617, 0.310617, 0.310617, 0.295757]),
        (100000.0, 2.143697e-3, &[0.389168, 0.389168, 0.389168, 0.389168, 0.370049]),
        (106000.0, 3.617572e-3, &[0.633579, 0.633579, 0.633579, 0.633579, 0.617038]),
    ],
};
#[rustfmt::skip]
const CLAMPED: Reference = Reference {
    cracks: &[
        [170.0, 1159.60, 432.68], [340.0, 1192.22, 763.36], [25.0, 1253.52, 983.53],
        [260.0, 1701.29, 1458.26], [90.0, 1942.79, 1746.21], [390.0, 2470.24, 2365.49],
        [220.0, 3902.88, 3800.75], [130.0, 4833.67, 4756.91], [300.0, 4911.30, 4834.74],
    ],
    states: &[
        (1500.0, 1.964298e-3, &[0.201563, 0.264077, 0.256822]),
        (3000.0, 5.344491e-3, &[0.318681, 0.377262, 0.419488, 0.419488, 0.345288, 0.205614]),
        (5000.0, 9.831498e-3, &[0.543982, 0.500747, 0.395874, 0.439109, 0.439109, 0.395874, 0.395874, 0.439109, 0.344941]),
    ],
};
#[rustfmt::skip]
const CLEVIS: Reference = Reference {
    cracks: &[
        [170.0, 1156.25, 497.89], [340.0, 1186.19, 767.05], [100.0, 1606.86, 1282.25],
        [260.0, 1701.29, 1473.68], [400.0, 1761.17, 1521.97],
    ],
    states: &[
        (1500.0, 1.353140e-3, &[0.275182, 0.275457]),
        (2500.0, 3.837350e-3, &[0.415910, 0.333299, 0.347134, 0.305481, 0.399858]),
        (3000.0, 4.765891e-3, &[0.540155, 0.402202, 0.419488, 0.367291, 0.520863]),
    ],
};
#[rustfmt::skip]
const PROTRUDING: Reference = Reference {
    cracks: &[
        [170.0, 1191.74, 747.64], [300.0, 1407.89, 1096.65], [90.0, 1693.75, 1457.52],
        [235.0, 2085.00, 1907.78], [340.0, 3009.06, 2883.32], [50.0, 3866.66, 3764.04],
        [130.0, 4833.67, 4756.61],
    ],
    states: &[
        (1500.0, 2.019739e-3, &[0.260173, 0.239588]),
        (3000.0, 5.162524e-3, &[0.419488, 0.377262, 0.350655, 0.406911]),
        (5000.0, 9.716183e-3, &[0.439109, 0.395874, 0.395874, 0.500747, 0.605621, 0.500747, 0.480607]),
    ],
};

/// Flaws at even places, whose strengths lie within 15 % of a mean by the golden ratio.
fn flaws(step: u32, numbers: RangeInclusive<u32>, mean: f64) -> String {
    let flaw = |i: u32| {
        let share = (0.618_033_988_749_894_9 * f64::from(i)).fract();
        format!("[{}, {}]", step * i, mean * (0.85 + 0.3 * share))
    };
    format!(
        "tie.flaws = [{}]\n",
        Vec::from_iter(numbers.map(flaw)).join(", ")
    )
}

fn assert_meets(text: &str, length: f64, reference: &Reference) {
    let close = |found: f64, wanted: f64| assert_relative_eq!(found, wanted, max_relative = 2e-4);
    let up_to = |load| {
        sound(&format!(
            "{text}tie.length = {length}\nsolver.max_load = {load}"
        ))
    };
    let (analysis, whole) = up_to(reference.states[reference.states.len() - 1].0);
    assert!(analysis.checks.len() >= 3 && analysis.not_checked.is_empty());
    assert_eq!(whole.cracks.len(), reference.cracks.len());
    for (crack, &[x, load, after]) in whole.cracks.iter().zip(reference.cracks) {
        assert_eq!(crack.x, x);
        close(crack.load, load);
        close(crack.load_after.unwrap(), after);
    }
    for &(load, strain, widths) in reference.states {
        let (analysis, mut found) = up_to(load);
        close(
            analysis.response.points.last().unwrap().displacement / length,
            strain,
        );
        found.cracks.sort_by(|a, b| a.x.total_cmp(&b.x));
        assert_eq!(found.cracks.len(), widths.len());
        (found.cracks.iter().zip(widths)).for_each(|(crack, &width)| close(crack.width, width));

        // The same state, read off the curve of the longer run.
        let [from, to] = whole
            .curve
            .array_windows()
            .find(|[_, to]| to.point.load >= load)
            .unwrap();
        let share = (load - from.point.load) / (to.point.load - from.point.load);
        let between = |from: f64, to: f64| from + share * (to - from);
        close(
            between(from.point.displacement, to.point.displacement) / length,
            strain,
        );
        let widest = found.largest_width().unwrap();
        assert_relative_eq!(
            between(from.largest_width, to.largest_width),
            widest,
            max_relative = 1e-3
        );
    }
}

#[test]
fn a_concrete_tie_with_shrinkage_and_yield_meets_its_reference() {
    let text = "tie.grip = 'protruding'
        reinforcement = { modulus = 200000, diameter = 16, yield_stress = 500, hardening_modulus = 1500, mismatch_strain = 2e-4 }
        substrate = { modulus = 30000, area = 9800 }
        concrete.compressive_strength = 38
        law = { type = 'model-code-2010', rib_spacing = 10 }\n";
    assert_meets(&(flaws(10, 1..=99, 2.9) + text), 1000.0, &CONCRETE);
}

#[test]
fn a_coupon_meets_its_reference_in_each_grip() {
    let coupon =
        |grip: &str, numbers| format!("{MORTAR}tie.grip = {grip}\n{}", flaws(5, numbers, 2.0));
    assert_meets(&coupon("'clamped'", 1..=79), 400.0, &CLAMPED);
    assert_meets(&coupon("'protruding'", 1..=79), 400.0, &PROTRUDING);
    // The flaws under the tabs are listed too, and must not crack.
    let clevis = coupon("'clevis'\ntie.tab_length = 100", 1..=99);
    assert_meets(&clevis, 500.0, &CLEVIS);
    let response = sound(&(clevis + "tie.length = 500")).0.response;
    assert_eq!(response.failure_mode, Some(FailureMode::Debonding));
    assert_relative_eq!(
        response.capacity().unwrap().load,
        3444.51,
        max_relative = 2e-4
    );
}

/// The load on the whole section at which the mortar reaches 2 MPa: 2 (600 + 2.3 × 206000 / 6000).
const FIRST_CRACK: f64 = 1_357.933_333;

#[test]
fn the_first_crack_comes_on_average_at_the_strength_and_earlier_in_a_longer_tie() {
    let mean = |length: u32| {
        let first = |seed| {
            let tie = format!(
                "tie = {{ length = {length}, grip = 'clamped', reference_length = 10, weibull_modulus = 5, seed = {seed} }}"
            );
            sound(&format!("{MORTAR}{tie}\nsolver.max_load = 3000"))
                .1
                .cracks[0]
                .load
        };
        (0..200).map(first).sum::<f64>() / 200.0
    };
    // Weibull: a coefficient of variation of 0.23, so three standard errors are 5 %. The mean goes with length^(−1/m).
    assert_relative_eq!(mean(10), FIRST_CRACK, max_relative = 0.05);
    assert_relative_eq!(mean(320), 0.5 * FIRST_CRACK, max_relative = 0.05);
}

#[test]
fn too_little_reinforcement_fails_at_the_first_crack() {
    let weak = MORTAR.replace("perimeter = 50", "perimeter = 50, strength = 400");
    let (analysis, found) =
        sound(&(weak + "tie = { length = 400, grip = 'clamped', flaws = [[150, 2]] }"));
    assert_eq!(analysis.response.ending, Ending::Ruptured);
    assert!(found.fails_on_cracking);
    assert_relative_eq!(
        analysis.response.capacity().unwrap().load,
        FIRST_CRACK,
        max_relative = 1e-8
    );
}

#[test]
fn a_scaled_law_cracks_as_the_same_law_written_out() {
    let tie = "tie = { length = 400, grip = 'clamped' }\nsolver.max_load = 4000";
    let [scaled, written] = [
        "[[0.09, 1.54], [0.55, 0.12]], stress_factor = 0.5, slip_factor = 2",
        "[[0.18, 0.77], [1.1, 0.06]]",
    ]
    .map(|law| sound(&(MORTAR.replace("[[0.18, 0.77], [1.1, 0.06]]", law) + tie)).1);
    assert!(written.cracks.len() > 2);
    assert_eq!(scaled.cracks, written.cracks);
}

#[test]
fn a_stress_that_only_touches_the_strength_cracks_it() {
    // Take a linear law of slope k that breaks at the slip s, and half a segment h. The matrix's force midway
    // is (p k s / ω) tanh(ω h / 2) as the bond starts to break, with ω² = C p k. From then on it falls.
    let compliance = 1.0 / (206_000.0 * 2.3) + 1.0 / (6000.0 * 600.0_f64);
    let omega = (compliance * 50.0 * 4.0).sqrt();
    let highest = 50.0 * 4.0 * 0.2 / omega * (0.5 * omega * 60.0).tanh() / 600.0;
    let brittle = MORTAR.replace("[[0.18, 0.77], [1.1, 0.06]]", "[[0.2, 0.8], [0.2, 0]]");
    let cracks = |share: f64| {
        let tie = format!(
            "tie = {{ length = 120, grip = 'protruding', flaws = [[60, {}]] }}",
            share * highest
        );
        sound(&format!("{brittle}{tie}\nsolver.max_load = 5000"))
            .1
            .cracks
            .len()
    };
    assert_eq!([0.9999, 1.0001].map(cracks), [1, 0]);
}

#[test]
fn a_linear_law_cracks_as_in_elastic_shear_lag() {
    // Midway along a segment 2 h, the matrix has 1 − sech(ω h) of the stress that it has with full bond.
    let (bar, matrix) = (206_000.0 * 2.3, 6000.0 * 600.0_f64);
    let omega = ((1.0 / bar + 1.0 / matrix) * 50.0 * 4.0).sqrt();
    let load = 2.0 * (bar + matrix) / 6000.0 / (1.0 - (omega * 60.0).cosh().recip());
    let linear = MORTAR.replace(
        "'table', points = [[0.18, 0.77], [1.1, 0.06]]",
        "'linear', stiffness = 4",
    );
    let tie = "tie = { length = 120, grip = 'protruding', flaws = [[60, 2]] }";
    let (_, found) = sound(&(linear + tie));
    assert_relative_eq!(found.cracks[0].load, load, max_relative = 1e-6);
}
