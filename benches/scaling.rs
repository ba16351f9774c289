//! How the cost of a path grows with its law, mesh and length. With `--json`, the joints and their
//! times for `opensees.py` instead.

mod joints;

use std::hint::black_box;
use std::time::{Duration, Instant};

use serde_json::json;
use shearlag::closed_form::cascade::Cascade;
use shearlag::model::Problem;
use shearlag::solver::{Settings, solve};

use joints::{NAMES, named, path, sheet, tabulated};

/// The least time of as many runs as fit in a moment, in seconds.
fn time<T>(mut work: impl FnMut() -> T) -> f64 {
    let (start, mut least) = (Instant::now(), Duration::MAX);
    while start.elapsed() < Duration::from_millis(400) {
        let begun = Instant::now();
        black_box(work());
        least = least.min(begun.elapsed());
    }
    least.as_secs_f64()
}

fn path_time(problem: &Problem, cells: Option<usize>) -> f64 {
    time(|| path(problem, cells))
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
        "seconds": path_time(&problem, None),
        "seconds_with_profiles": time(|| solve(&problem, &Settings::default())),
    })
}

fn main() {
    if std::env::args().any(|argument| argument == "--json") {
        println!("{}", json!(NAMES.map(for_the_peer)));
        return;
    }
    let row = |what: &str, slow: f64, fast: f64| {
        println!(
            "{what:<48}{:>9.3} ms{:>9.3} ms{:>8.1}",
            1e3 * slow,
            1e3 * fast,
            slow / fast
        )
    };
    let bilinear = path_time(&named("bilinear"), None);
    for name in ["elastic-brittle", "Dugdale", "rigid-softening"] {
        row(
            &format!("{name} against bilinear"),
            path_time(&named(name), None),
            bilinear,
        );
    }
    for name in ["CFRP sheet", "Dugdale", "rigid-softening"] {
        let [fine, coarse] = [4000, 400].map(|cells| path_time(&named(name), Some(cells)));
        row(&format!("{name}, 4,000 cells against 400"), fine, coarse);
    }
    for length in [190.0, 1900.0] {
        row(
            &format!("CFRP sheet, {} mm against {length} mm", 10.0 * length),
            path_time(&sheet(10.0 * length), None),
            path_time(&sheet(length), None),
        );
    }
    row(
        "a law of 10,000 points against 10",
        path_time(&tabulated(10_000), None),
        path_time(&tabulated(10), None),
    );
    for name in NAMES {
        let problem = named(name);
        row(
            &format!("{name}, solver against exact peak"),
            path_time(&problem, None),
            time(|| exact_peak(&problem)),
        );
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
