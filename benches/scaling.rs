//! How the cost of a path grows with its law, set-up, mesh, length and tolerance. With `--json`, the joints and their
//! times for `opensees.py` instead.

mod joints;
mod set_ups;

use std::hint::black_box;
use std::time::{Duration, Instant};

use serde_json::json;
use shearlag::closed_form::cascade::Cascade;
use shearlag::model::Problem;
use shearlag::model::{Variation, Zone};
use shearlag::solver::{Settings, solve};

use joints::{NAMES, named, path, sheet, tabulated};

/// The least time of as many runs as fit in a moment, in seconds.
fn time<T>(mut work: impl FnMut() -> T) -> f64 {
    let (start, mut least) = (Instant::now(), Duration::MAX);
    while start.elapsed() < Duration::from_millis(25) {
        let begun = Instant::now();
        black_box(work());
        least = least.min(begun.elapsed());
    }
    least.as_secs_f64()
}

fn exact_peak(problem: &Problem) -> f64 {
    Cascade::of(problem, 1e-4)
        .expect("the joint is plain")
        .peak_load()
}

fn for_the_peer(name: &str) -> serde_json::Value {
    let problem = named(name);
    json!({
        "name": name,
        "axial_stiffness": problem.reinforcement.axial_stiffness(),
        "perimeter": problem.reinforcement.perimeter(),
        "length": problem.bond()[1],
        "law": problem.law.polyline(1e-4).points().collect::<Vec<_>>(),
        "exact_peak": exact_peak(&problem),
        "peak": path(&problem, None).peak().map(|peak| peak.load),
        "seconds": time(|| path(&problem, None)),
        "seconds_with_profiles": time(|| solve(&problem, &Settings::default())),
    })
}

/// Times both sides by turns, so that a machine whose speed drifts treats them alike.
fn compare<A, B>(what: &str, mut slow: impl FnMut() -> A, mut fast: impl FnMut() -> B) {
    let mut rounds = [(); 5].map(|()| [time(&mut slow), time(&mut fast)]);
    rounds.sort_by(|a, b| (a[0] / a[1]).total_cmp(&(b[0] / b[1])));
    let [slow, fast] = rounds[2].map(|seconds| 1e3 * seconds);
    println!("{what:<64}{slow:>9.3} ms{fast:>9.3} ms{:>8.1}", slow / fast);
}

fn compare_paths(what: &str, slow: &Problem, fast: &Problem) {
    compare(what, || path(slow, None), || path(fast, None));
}

fn main() {
    if std::env::args().any(|argument| argument == "--json") {
        println!("{}", json!(NAMES.map(for_the_peer)));
        return;
    }
    set_ups::compare_all();
    for name in ["elastic-brittle", "Dugdale", "rigid-softening"] {
        compare_paths(
            &format!("{name} against bilinear"),
            &named(name),
            &named("bilinear"),
        );
    }
    for name in ["CFRP sheet", "Dugdale", "rigid-softening"] {
        let (what, problem) = (format!("{name}, 4,000 cells against 400"), named(name));
        compare(
            &what,
            || path(&problem, Some(4000)),
            || path(&problem, Some(400)),
        );
    }
    for length in [190.0, 1900.0] {
        let what = format!("CFRP sheet, {} mm against {length} mm", 10.0 * length);
        compare_paths(&what, &sheet(10.0 * length), &sheet(length));
    }
    compare_paths(
        "a law of 10,000 points against 10",
        &tabulated(10_000),
        &tabulated(10),
    );
    let factor = |x: f64| 1.0 - 0.7 * ((x - 190.0) / 40.0).exp();
    let mut varying = [(); 2].map(|()| sheet(190.0));
    varying[0].variations.stress_factor = Variation::sampled(factor, [0.0, 190.0], 1e-6).ok();
    varying[1].variations.mismatch_strain = Variation::table([(0.0, 0.0), (190.0, -2e-3)]).ok();
    for (problem, what) in varying.iter().zip(["bond", "mismatch"]) {
        compare_paths(
            &format!("varying {what} against uniform"),
            problem,
            &sheet(190.0),
        );
    }
    let zoned = |count: u32| {
        let (mut problem, place) = (sheet(190.0), |k: u32| {
            190.0 * f64::from(k) / f64::from(count)
        });
        problem
            .zones
            .extend((0..count).map(|k| Zone::new(place(k), place(k + 1), factor(place(k)))));
        problem
    };
    compare_paths("1,000 zones against 100", &zoned(1000), &zoned(100));
    for name in NAMES {
        let (what, problem) = (format!("{name}, solver against exact peak"), named(name));
        compare(&what, || path(&problem, None), || exact_peak(&problem));
    }
    // The transfer length √(2 G EA/p)/τ of the sheet is 43.7 mm.
    let longest = time(|| solve(&sheet(43_700.0), &Settings::default()));
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let memory = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))
        .unwrap_or("unknown");
    println!(
        "1,000 transfer lengths, with profiles: {:.0} ms; peak memory {}",
        1e3 * longest,
        memory.trim()
    );
}
