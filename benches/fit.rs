//! Whole runs of `shearlag fit` on 2,000 rows with noise of 1 %, from starts wrong by a factor of two.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/fit/synthetic.rs"]
mod synthetic;

use std::fs;
use std::process::Command;

use divan::Bencher;
use synthetic::{STRIP, Xy, csv, noisy, path, polyline, record};

fn main() {
    divan::main();
}

/// Times the fit of a curve of a joint of this length. `more` continues the case's `[law]`.
fn time(bencher: Bencher, length: f64, rows: &[Xy], more: &str, flags: &[&str]) {
    let folder = tempfile::tempdir().unwrap();
    let data = csv("displacement,load", &noisy(rows, 0.01, 1));
    fs::write(folder.path().join("test.csv"), data).unwrap();
    let case = format!(
        "[joint]\nlength = {length}\n{STRIP}[law]\ntype = 'bilinear'\n\
         peak_stress = 3.465\npeak_slip = 0.1\nfinal_slip = 0.66\n{more}\n[[fit.curve]]\nfile = 'test.csv'\n"
    );
    fs::write(folder.path().join("case.toml"), case).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_shearlag"));
    command
        .current_dir(folder.path())
        .args(["fit", "case.toml", "--json"])
        .args(flags);
    bencher.bench_local(|| assert!(command.output().unwrap().status.success()));
}

/// A long joint with a bilinear law, whose record ends in a jump.
fn long_joint() -> Vec<Xy> {
    let law = polyline(&[(0.05, 6.93), (0.33, 0.0)]);
    record(&path(&law, 190.0, 0.33), 1.3, 2000)
}

/// A short joint with a law of two peaks.
fn two_peaks() -> Vec<Xy> {
    let law = polyline(&[(0.04, 6.0), (0.12, 2.0), (0.25, 4.5), (0.5, 0.0)]);
    record(&path(&law, 60.0, 0.5), 0.7, 2000)
}

/// Under the default unloading rule the exact solution applies; under the other, only the solver.
#[divan::bench(args = ["reversible", "damage"], sample_count = 10, sample_size = 1)]
fn three_parameters(bencher: Bencher, unloading: &str) {
    time(
        bencher,
        190.0,
        &long_joint(),
        &format!("unloading = '{unloading}'"),
        &[],
    );
}

#[divan::bench(sample_count = 5, sample_size = 1)]
fn table_of_20_points_for_a_short_joint(bencher: Bencher) {
    time(bencher, 60.0, &two_peaks(), "[fit]\npoints = 20", &[]);
}

#[divan::bench(sample_count = 5, sample_size = 1)]
fn table_of_20_points_for_a_long_joint(bencher: Bencher) {
    time(bencher, 190.0, &long_joint(), "[fit]\npoints = 20", &[]);
}

#[divan::bench(sample_count = 3, sample_size = 1)]
fn eight_types_of_law_compared(bencher: Bencher) {
    time(bencher, 190.0, &long_joint(), "", &["--compare"]);
}

/// Five replicates as a series, and each of them alone.
#[divan::bench(args = ["together", "one by one"], sample_count = 5, sample_size = 1)]
fn series_of_five(bencher: Bencher, how: &str) {
    let fit = |kept: Option<usize>| {
        let others = (1..=5)
            .rev()
            .filter(|&curve| kept.is_some_and(|kept| kept != curve));
        let mut command = Command::new(env!("CARGO_BIN_EXE_shearlag"));
        command
            .current_dir(env!("CARGO_MANIFEST_DIR"))
            .args(["fit", "cases/tutorials/lab-series.toml", "--json"])
            .args(others.map(|curve| format!("--set=fit.curve.{curve}=")));
        assert!(command.output().unwrap().status.success());
    };
    bencher.bench_local(|| match how {
        "together" => fit(None),
        _ => (1..=5).map(Some).for_each(fit),
    });
}
