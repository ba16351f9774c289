//! Whole sweeps through the program, rows written to disk, on one core and on two.

use std::process::{Command, Stdio};

use divan::Bencher;
use divan::counter::ItemsCount;

const LENGTHS: usize = 500;
const STRESSES: usize = 10;

fn main() {
    divan::main();
}

#[divan::bench(args = [1, 2], sample_count = 5, sample_size = 1)]
fn jobs(bencher: Bencher, jobs: usize) {
    let out = tempfile::tempdir().expect("a temporary folder");
    let mut command = Command::new(env!("CARGO_BIN_EXE_shearlag"));
    command
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .args(["sweep", "cases/sweep.toml"])
        .arg(format!("--jobs={jobs}"))
        .arg(format!(
            "--set=sweep.joint.length={{from=20,to=400,count={LENGTHS}}}"
        ))
        .arg(format!(
            "--set=sweep.law.peak_stress={{from=4,to=8,count={STRESSES}}}"
        ))
        .arg("--out")
        .arg(out.path())
        .stdout(Stdio::null());
    bencher
        .counter(ItemsCount::new(LENGTHS * STRESSES))
        .bench_local(|| assert!(command.status().expect("the program starts").success()));
}

/// The samples of a plain joint, with their statistics, plots and report.
#[divan::bench(sample_count = 5, sample_size = 1)]
fn scatter_of_10000_samples(bencher: Bencher) {
    let out = tempfile::tempdir().expect("a temporary folder");
    let mut command = Command::new(env!("CARGO_BIN_EXE_shearlag"));
    command
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .args([
            "sweep",
            "cases/scatter.toml",
            "--jobs=2",
            "--set=scatter.samples=10000",
            "--out",
        ])
        .arg(out.path())
        .stdout(Stdio::null());
    bencher.bench_local(|| assert!(command.status().expect("the program starts").success()));
}
