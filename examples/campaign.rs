//! Solves seeded random problems by the thousand, and lists those that fail.
//!
//! `cargo run --release --example campaign -- [COUNT] [FIRST_SEED] [FAMILY]`

#[path = "../tests/solver/first_line.rs"]
mod first_line;
#[path = "../tests/solver/members.rs"]
mod members;
#[path = "../tests/solver/properties.rs"]
mod properties;
#[path = "../tests/solver/random.rs"]
mod random;
#[path = "../tests/solver/realistic.rs"]
mod realistic;
#[path = "../tests/solver/verdict.rs"]
mod verdict;

use std::collections::BTreeMap;
use std::process::ExitCode;
use std::time::Instant;

use rayon::prelude::*;

use random::{Family, draw};
use verdict::{Measured, SHOOTING, judge_drawn};

/// Each family, with its share of the cases in per cent. The last three come on top; a realistic
/// one takes about ten paths.
const FAMILIES: [(Family, u64); 6] = [
    (Family::Plain, 60),
    (Family::Mixed, 28),
    (Family::Unloading, 12),
    (Family::Yielding, 2),
    (Family::Realistic, 2),
    (Family::Members, 2),
];

fn main() -> ExitCode {
    let mut arguments: Vec<String> = std::env::args().skip(1).collect();
    let named = FAMILIES.iter().find(|(family, _)| {
        (arguments.last()).is_some_and(|name| name.eq_ignore_ascii_case(&format!("{family:?}")))
    });
    // A family that is named gets the whole count.
    let families = named.map_or(FAMILIES.to_vec(), |&(family, _)| vec![(family, 100)]);
    arguments.truncate(arguments.len() - usize::from(named.is_some()));
    let numbers: Result<Vec<u64>, _> = arguments.iter().map(|text| text.parse()).collect();
    let (count, first) = match numbers.as_deref() {
        Ok([]) => (100_000, 0),
        Ok(&[count]) => (count, 0),
        Ok(&[count, first]) => (count, first),
        _ => {
            eprintln!(
                "usage: campaign [COUNT] [FIRST_SEED] [plain|mixed|unloading|yielding|realistic|members]"
            );
            return ExitCode::from(2);
        }
    };
    let failures: usize = families
        .iter()
        .map(|&(family, share)| run(family, first, count.saturating_mul(share) / 100))
        .sum();
    ExitCode::from(u8::from(failures > 0))
}

/// Prints each failure as it comes, then the worst of those that passed. Gives the number of failures.
fn run(family: Family, first: u64, count: u64) -> usize {
    let start = Instant::now();
    let attempt = |seed| {
        let drawn = draw(family, seed);
        let verdict = judge_drawn(family, &drawn.problem, 1e-4);
        let remark = match &verdict {
            Err(fault) => Some(fault.as_str()),
            Ok(measured) => (measured.shot == Some(false)).then_some("not checked by shooting"),
        };
        if let Some(remark) = remark {
            println!("{family:?} seed {seed} ({}): {remark}", drawn.label);
        }
        verdict
    };
    let seeds = first..first.saturating_add(count);
    let verdicts: Vec<_> = seeds.into_par_iter().map(attempt).collect();
    let passed: Vec<Measured> = verdicts.iter().flatten().copied().collect();
    let is_refuted = |verdict: &&Result<_, String>| {
        verdict
            .as_ref()
            .is_err_and(|fault| fault.starts_with(SHOOTING))
    };
    let refuted = verdicts.iter().filter(is_refuted).count();
    let shot = |outcome| passed.iter().filter(|case| case.shot == outcome).count();
    let (checked, unchecked) = (shot(Some(true)) + refuted, shot(Some(false)));
    let worst = |of: fn(&Measured) -> f64| passed.iter().map(of).fold(0.0, f64::max);
    println!(
        "{family:?}: {} of {count} pass in {:.0?}",
        passed.len(),
        start.elapsed()
    );
    let mut kinds = BTreeMap::<&str, usize>::new();
    for fault in verdicts.iter().filter_map(|verdict| verdict.as_ref().err()) {
        *kinds
            .entry(fault.split(':').next().unwrap_or(fault))
            .or_default() += 1;
    }
    println!("  faults by kind: {kinds:?}");
    if family == Family::Members {
        // They are judged by their first lines, and nothing more is measured.
        return count as usize - passed.len();
    }
    println!(
        "  worst peak error {:.1e}, {:.2} of its estimate",
        worst(|case| case.peak_error),
        worst(|case| case.error_over_estimate)
    );
    println!(
        "  worst distance to the exact curve {:.1e}, and from it {:.1e}",
        worst(|case| case.to_exact),
        worst(|case| case.to_polyline)
    );
    println!("  worst energy gap {:.1e}", worst(|case| case.energy_error));
    let slow = passed.iter().filter(|case| case.seconds > 1.0).count();
    println!(
        "  the slowest takes {:.2} s, and {slow} take over a second",
        worst(|case| case.seconds)
    );
    println!(
        "  {} have a dynamic jump",
        passed.iter().filter(|case| case.leapt).count()
    );
    println!(
        "  shooting checks {checked} of {} ({:.3} %) and fails {refuted}; {} more have no loaded state without memory",
        checked + unchecked,
        100.0 * checked as f64 / (checked + unchecked).max(1) as f64,
        shot(None)
    );
    count as usize - passed.len()
}
