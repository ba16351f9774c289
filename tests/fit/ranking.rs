//! Data that a type of law has made ranks that type first, or level with the first.

use super::synthetic::{noisy, shoot};
use super::*;

type Shape = Box<dyn Fn(f64) -> f64>;

const TYPES: [&str; 8] = [
    "bilinear",
    "trilinear",
    "elastic-plastic",
    "rigid-softening",
    "exponential",
    "linear-exponential",
    "popovics",
    "power-plateau",
];

/// A law of this type by its formula in docs/laws.md, which has done most of its softening by a slip of 1 mm.
fn drawn(kind: &str, mut within: impl FnMut(f64, f64) -> f64) -> Shape {
    let (peak, slip) = (within(2.0, 12.0), within(0.03, 0.7));
    let (end, friction) = (within(1.3 * slip + 0.1, 1.1), peak * within(0.1, 0.5));
    match kind {
        "bilinear" => Box::new(polyline_of(vec![(slip, peak), (end, 0.0)])),
        "trilinear" => Box::new(polyline_of(vec![(slip, peak), (end, friction)])),
        "elastic-plastic" => Box::new(polyline_of(vec![(slip, peak)])),
        "rigid-softening" => Box::new(polyline_of(vec![(1e-13, peak), (end, friction)])),
        "exponential" => {
            Box::new(move |s| 4.0 * peak * ((-4.0 * s / end).exp() - (-8.0 * s / end).exp()))
        }
        "linear-exponential" => {
            Box::new(move |s| peak * (s / slip).min((2.0 * (slip - s) / (end - slip)).exp()))
        }
        "popovics" => {
            let n = within(2.2, 5.0);
            Box::new(move |s| peak * s / slip * n / (n - 1.0 + (s / slip).powf(n)))
        }
        _ => {
            let (power, level) = (within(0.1, 0.6), slip + (end - slip) * within(0.1, 0.6));
            let fall = polyline_of(vec![(1e-13, peak), (level, peak), (end, friction)]);
            Box::new(move |s| fall(s).min(peak * (s / slip).powf(power)))
        }
    }
}

fn polyline_of(points: Vec<Xy>) -> impl Fn(f64) -> f64 {
    move |slip| polyline(&points)(slip)
}

/// By how much the information criterion of the true type exceeds the best, and its misfit as a
/// multiple of the true law's.
fn rank_of(kind: &str, seed: u64, longest: f64) -> (f64, f64) {
    let mut random = fastrand::Rng::with_seed(seed + 100 * kind.len() as u64);
    let mut within = |low: f64, high: f64| low + (high - low) * random.f64();
    let (length, end) = (longest * within(0.3, 1.0), within(0.9, 1.6));
    let law = drawn(kind, within);
    // Under a law that starts rigid, the far end stands still until the slip has spread to it.
    let spreading = (0..100).map(|k| shoot(&law, (1e-12, 0.0), 0.01 * f64::from(k) * length));
    let states: Vec<Xy> = spreading
        .chain(path(&law, length, 1.6).into_iter().skip(1))
        .collect();
    // Half the records are logged more densely at first, which gives their fall little weight.
    let clean: Vec<Xy> = (record(&states, end, 6400).into_iter().enumerate())
        .filter(|(k, _)| match seed % 2 {
            0 => k % 80 == 0,
            _ => k.isqrt().pow(2) == *k,
        })
        .map(|row| row.1)
        .collect();
    let rows = noisy(&clean, 0.005, seed);
    let mut options = FitOptions::default();
    options.compare = true;
    let fit =
        shearlag::study::fit(&in_memory(length, &rows), options, &Monitor::default()).unwrap();
    let ranked = (fit
        .ranking
        .iter()
        .find(|ranked| ranked.fit.case.problem.law.name() == kind))
    .unwrap();
    // A record that ends before a law's last corner is also that of a simpler law, which rightly comes first.
    let is_open = (ranked.fit.parameters.iter()).any(|estimate| estimate.standard_error.is_none());
    let is_same = is_open && ranked.fit.data[0].rms < 1.001 * fit.ranking[0].fit.data[0].rms;
    let noise: f64 = rows
        .iter()
        .zip(&clean)
        .map(|(a, b)| (a.1 - b.1).powi(2))
        .sum();
    (
        if is_same { 0.0 } else { ranked.delta_bic },
        ranked.fit.data[0].rms / (noise / rows.len() as f64).sqrt(),
    )
}

fn assert_ranked(seeds: std::ops::Range<u64>, longest: f64) {
    let cases = seeds.flat_map(|seed| TYPES.map(|kind| (kind, seed, rank_of(kind, seed, longest))));
    // A best fit is no worse than the truth, and under 2 is as good as the first.
    let missed: Vec<_> = cases
        .filter(|(.., (excess, misfit))| *excess >= 2.0 || *misfit > 1.02)
        .collect();
    assert!(missed.is_empty(), "{missed:?}");
}

#[test]
fn each_type_of_law_is_ranked_first_on_its_own_data() {
    assert_ranked(1..2, 8.0);
}

#[test]
#[ignore = "takes minutes"]
fn the_same_for_many_laws_of_each_type() {
    assert_ranked(2..6, 80.0);
}

#[test]
fn a_refit_removes_the_files_of_the_first_fit_and_no_others() {
    let lab = Lab::with(&logged(&[(0.2, 60.0), (2.0, 0.0)], 1.9));
    let fit = |arguments: &str| lab.0.command(arguments).output().unwrap();
    let listing = |folder: &str| crate::desk::listing(&lab.0.path(folder));
    lab.case(SHORT, WIDE_START, &format!("{CURVE}\n{CURVE}"));
    fit("fit case.toml --compare --out out --set fit.max_iterations=3");
    let mut first = listing("out");
    first.retain(|name| name.starts_with("curve-2") || name.starts_with("fitted-"));
    assert!(first.len() > 8, "{first:?}");

    lab.write("out/fitted-mine.toml", "mine");
    lab.case(SHORT, WIDE_START, CURVE);
    fit("fit case.toml --out out");
    fit("fit case.toml --out fresh");
    lab.write("fresh/fitted-mine.toml", "mine");
    assert_eq!(listing("out"), listing("fresh"));
}
