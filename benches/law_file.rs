//! A law file of a million noisy rows: read, then read and run. The process's peak memory follows.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use divan::Bencher;
use divan::counter::ItemsCount;
use shearlag::analysis::analyse;
use shearlag::case::Case;

const ROWS: u32 = 1_000_000;

fn main() {
    divan::main();
    // Only Linux has this file.
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    if let Some(peak) = status.lines().find_map(|line| line.strip_prefix("VmHWM:")) {
        println!("peak memory: {}", peak.trim());
    }
}

/// A logger's export of a Popovics curve, with noise of 0.3 % of its peak.
fn write_law(path: &Path) -> io::Result<()> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut file = BufWriter::new(File::create(path)?);
    writeln!(file, "time [s],slip [µm],bond stress [MPa]")?;
    for row in (0..ROWS).map(f64::from) {
        let (time, slip) = (0.01 * row, 0.001 * row);
        let ratio = slip / 60.0;
        let stress = 18.0 * ratio / (2.0 + ratio.powi(3)) + 0.02 * random.f64();
        writeln!(file, "{time:.2},{slip:.3},{stress:.5}")?;
    }
    file.flush()
}

fn bench<T>(bencher: Bencher, then: fn(Case) -> T) {
    let folder = tempfile::tempdir().expect("a temporary folder");
    let law = folder.path().join("law.csv");
    write_law(&law).expect("the law is written");
    let case = concat!(env!("CARGO_MANIFEST_DIR"), "/cases/law-from-file.toml");
    let overrides = [format!("law.file={}", law.display())];
    bencher
        .counter(ItemsCount::new(ROWS))
        .bench_local(|| then(Case::load(case, &overrides).expect("a valid case")));
}

#[divan::bench(sample_count = 3, sample_size = 1)]
fn read(bencher: Bencher) {
    bench(bencher, drop);
}

#[divan::bench(sample_count = 3, sample_size = 1)]
fn read_and_run(bencher: Bencher) {
    bench(bencher, |case| {
        assert!(analyse(&case).expect("a valid case").is_sound())
    });
}
