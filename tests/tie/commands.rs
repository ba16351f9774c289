//! Ties on the command line.

use approx::assert_relative_eq;

use super::MORTAR;
use crate::desk::{Desk, JOINT, assert_mentions};

fn desk() -> Desk {
    let text = MORTAR.replace("perimeter = 50", "perimeter = 50, strength = 2400");
    let tie = "tie = { length = 500, grip = 'clevis', tab_length = 100, seed = 3 }";
    Desk::with(&[("a.toml", &(text + tie)), ("joint.toml", JOINT)])
}

/// The named columns of a CSV file.
fn columns<const N: usize>(text: &str, names: [&str; N]) -> Vec<[f64; N]> {
    let mut lines = text.lines().map(|line| Vec::from_iter(line.split(',')));
    let header = lines.next().unwrap();
    let places = names.map(|name| header.iter().position(|it| *it == name).unwrap());
    lines
        .map(|cells| places.map(|place| cells[place].parse().unwrap()))
        .collect()
}

#[test]
fn the_files_of_a_tie_agree_with_its_summary() {
    let desk = desk();
    let (out, err) = desk.run("run a.toml --out out", 0);
    assert_mentions(
        &out,
        &[
            "Complete",
            "cracks, from",
            "Fails by pull-out from a tab",
            "no better than the codes",
        ],
    );
    assert!(err.is_empty() && !out.contains(", but"), "{out}{err}");
    let summary = desk.json("out/summary.json");
    let names = [
        "load_N",
        "displacement_mm",
        "strain",
        "cracks",
        "largest_width_mm",
    ];
    let [curve, record] =
        ["curve", "test-record"].map(|file| columns(&desk.read(&format!("out/{file}.csv")), names));
    let cracks = summary["cracks"].as_array().unwrap();
    assert!(cracks.len() > 2);
    for (crack, number) in cracks.iter().zip(1..) {
        let step = |rows: &[[f64; 5]]| {
            *rows
                .array_windows()
                .find(|[_, to]| to[3] == f64::from(number))
                .unwrap()
        };
        let ([before, jumped], [held, dropped]) = (step(&curve), step(&record));
        assert!(crack["load"] == before[0] && before[0] == jumped[0] && before[1] < jumped[1]);
        assert!(held == before && crack["load_after"] == dropped[0]);
        assert!(dropped[0] < held[0] && dropped[1] == held[1]);
    }
    let end = curve[curve.len() - 1];
    assert_eq!(
        (&summary["capacity"]["load"], &summary["largest_width"]),
        (&end[0].into(), &end[4].into())
    );
    assert_relative_eq!(end[2], end[1] / 500.0);
    assert_mentions(
        &desk.read("out/report.html"),
        &[
            "Bare reinforcement",
            "Aveston, Cooper and Kelly",
            "crack pattern",
            "Stress along the matrix",
            "pull-out load",
        ],
    );
    assert_mentions(
        &desk.run("run a.toml joint.toml --out both", 0).0,
        &["Tie of 500 mm", "Pull-push"],
    );
}

#[test]
fn the_first_line_says_where_a_tie_cannot_be_trusted() {
    let desk = desk();
    for (keys, but) in [
        ("law.unloading=friction", "but the bond has no memory"),
        (
            "reinforcement.mismatch_strain=0.005",
            "but that relies on bond that heals, and the mismatch alone cracks it",
        ),
        (
            "tie.grip=clamped --set reinforcement.strength=",
            "but nothing limits the load",
        ),
        (
            "tie.grip=clamped --set reinforcement.yield_stress=600 --set reinforcement.hardening_modulus=50000",
            "but cracks form after yield",
        ),
        ("reinforcement.strength=300", "Fails at its first crack"),
    ] {
        assert_mentions(&desk.run(&format!("run a.toml --set {keys}"), 0).0, &[but]);
    }
}

#[test]
fn what_a_tie_does_not_support_is_refused() {
    let desk = desk();
    for command in [
        "fit a.toml",
        "formulas a.toml",
        "run a.toml --convergence",
        "run a.toml --set history={control='load',targets=[1]}",
        "run a.toml --set zone=[{from=1,to=2,stress_factor=0}]",
        "run a.toml --set reference=[{quantity='slip',value=1}]",
        "run a.toml --set solver.max_slip=1",
        "run a.toml --set law.stress_factor=1+x/L",
        "run a.toml --set reinforcement.mismatch_strain=[[0,0],[500,1e-4]]",
    ] {
        assert_mentions(&desk.run(command, 2).1, &["a tie does not support"]);
    }
    for (keys, words) in [
        ("joint.length=5", "contradicts [tie]"),
        ("tie.tab_length=250", "less than half the length"),
        ("tie.flaws=[[600,2]]", "must lie between 0 and 500"),
        ("tie.seed=1.5", "whole number"),
        (
            "substrate.strength=",
            "the stress at which its matrix cracks",
        ),
        ("substrate=", "needs its matrix"),
    ] {
        assert_mentions(
            &desk.run(&format!("run a.toml --set {keys}"), 2).1,
            &[words],
        );
    }
}

#[test]
fn a_sweep_over_the_seed_gives_each_run_as_it_is_alone() {
    let desk = desk();
    let (out, _) = desk.run("sweep a.toml --set sweep.tie.seed=[2,3] --out out", 0);
    assert_mentions(&out, &["Mean spacing", "pull-out"]);
    let rows = columns(
        &desk.read("out/sweep.csv"),
        ["capacity_N", "first_crack_load_N", "mean_spacing_mm"],
    );
    desk.run("run a.toml --out alone", 0);
    let alone = desk.json("alone/summary.json");
    let wanted = [
        &alone["capacity"]["load"],
        &alone["cracks"][0]["load"],
        &alone["mean_spacing"],
    ];
    assert_eq!(rows[1], wanted.map(|it| it.as_f64().unwrap()));
    assert_ne!(rows[0][1], rows[1][1]);
    assert_mentions(&desk.read("out/crack-spacing.svg"), &["Mean spacing"]);
}

#[test]
fn a_scatter_keeps_the_flaws_and_varies_their_strength() {
    let desk = desk();
    let scatter = "scatter={samples=20,vary={'substrate.strength'={cov=0.1}}}";
    desk.run(
        &format!("sweep a.toml --set tie.grip=clamped --set {scatter} --out out"),
        0,
    );
    let rows = columns(
        &desk.read("out/sweep.csv"),
        ["substrate.strength", "first_crack_load_N"],
    );
    assert_eq!(rows.len(), 20);
    // Before the first crack a clamped tie is linear.
    for [strength, load] in &rows {
        assert_relative_eq!(
            load / strength,
            rows[0][1] / rows[0][0],
            max_relative = 1e-8
        );
    }
    assert_ne!(rows[0], rows[1]);
}
