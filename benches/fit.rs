//! A whole `shearlag fit` of three parameters to 2,000 noisy rows, from starts wrong by a factor of two.

#[allow(dead_code, reason = "the tests use the rest")]
#[path = "../tests/fit/synthetic.rs"]
mod synthetic;

use std::fs;
use std::process::Command;

use synthetic::{STRIP, csv, noisy, path, polyline, record};

fn main() {
    divan::main();
}

/// Under the default unloading rule the exact solution applies; under the other, only the solver.
#[divan::bench(args = ["reversible", "damage"], sample_count = 10, sample_size = 1)]
fn bilinear_law_to_2000_rows(bencher: divan::Bencher, unloading: &str) {
    let folder = tempfile::tempdir().unwrap();
    let law = polyline(&[(0.05, 6.93), (0.33, 0.0)]);
    let rows = noisy(&record(&path(&law, 190.0, 0.33), 1.3, 2000), 0.01, 1);
    fs::write(
        folder.path().join("test.csv"),
        csv("displacement,load", &rows),
    )
    .unwrap();
    let case = format!(
        "[joint]\nlength = 190\n{STRIP}[law]\ntype = 'bilinear'\nunloading = '{unloading}'\n\
         peak_stress = 3.465\npeak_slip = 0.1\nfinal_slip = 0.66\n[[fit.curve]]\nfile = 'test.csv'\n"
    );
    fs::write(folder.path().join("case.toml"), case).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_shearlag"));
    command
        .current_dir(folder.path())
        .args(["fit", "case.toml", "--json"]);
    bencher.bench_local(|| assert!(command.output().unwrap().status.success()));
}
