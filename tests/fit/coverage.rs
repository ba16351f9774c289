//! Seeded series from a known population: how often the intervals cover its means, and how many new
//! members fall below the characteristic capacity.

use std::fmt::Write;

use rayon::prelude::*;
use shearlag::Results;
use shearlag::study::sweep;

use super::synthetic::{STIFFNESS, far_end_record, highest, noisy, normal, shoot};
use super::*;

/// The mean of each of the population's independent log-normal properties, and their coefficient of variation.
const MEANS: [(&str, f64); 3] = [
    ("fracture_energy", 1.1),
    ("peak_stress", 6.9),
    ("peak_slip", 0.05),
];
const COV: f64 = 0.12;
/// Student's t at 97.5 %, for 3, 5 and 10 specimens.
const SIZES: [(usize, f64); 3] = [(3, 4.303), (5, 2.776), (10, 2.262)];
const EQUAL: &[f64] = &[120.0];
const DIFFERENT: &[f64] = &[120.0, 30.0, 60.0];

#[derive(Debug, Clone, Copy, PartialEq)]
enum Bond {
    Bilinear,
    /// The softening sags, which no bilinear law can follow.
    Sagging,
    /// The rise is over before the second row, so no test determines `peak_slip`.
    Stiff,
    /// Only the energy varies, and a few rows of the far end's slip tell it. That is quick to fit.
    Simple,
}

fn log_normal(mean: f64, deviate: f64) -> f64 {
    let variance = (COV * COV).ln_1p();
    mean * (variance.sqrt() * deviate - 0.5 * variance).exp()
}

/// A case with so many specimens from the population. `fit` opens its `[fit]`.
fn series(bond: Bond, lengths: &[f64], count: usize, seed: u64, fit: &str) -> Document {
    let (mut deviate, mut peaks) = (normal(seed), Vec::new());
    let start = "type = 'bilinear'\npeak_stress = 6.9\npeak_slip = 0.05\nfinal_slip = 0.4";
    let mut text = format!("[joint]\nlength = 400\n{STRIP}[law]\n{start}\n[fit]\n{fit}\n");
    for (number, &length) in (0..count).zip(lengths.iter().cycle()) {
        let [energy, stress, slip] = MEANS.map(|(_, mean)| log_normal(mean, deviate()));
        let end = 2.0 * energy / stress;
        let corners = match bond {
            Bond::Bilinear => vec![(slip, stress), (end, 0.0)],
            Bond::Simple => vec![(0.05, 6.9), (2.0 * energy / 6.9, 0.0)],
            // The area is the same: the sag takes away what the longer tail adds.
            Bond::Sagging => vec![
                (slip, stress),
                (slip + 0.48 * (end - slip), 0.4 * stress),
                (slip + 1.3 * (end - slip), 0.0),
            ],
            Bond::Stiff => vec![(0.01 * slip, stress), (end, 0.0)],
        };
        let (rows, measures) = if bond == Bond::Simple {
            (
                far_end_record(&polyline(&corners), length, 0.2, 12),
                "far-end slip",
            )
        } else {
            let law = polyline(&corners);
            let mut path = path(&law, length, 1.3 * end);
            if bond == Bond::Stiff {
                // The least slip of the far end already debonds much. Before that, only a part of the bond works.
                let early =
                    (1..200).map(|k| shoot(&law, (1e-8, 0.0), length * f64::from(k) / 200.0));
                let next = path[1].0;
                path.splice(1..1, early.filter(|state| state.0 < next));
            }
            let reach = 0.97 * path.iter().map(|point| point.0).fold(0.0, f64::max);
            (
                record(
                    &path,
                    if number % 2 == 0 { reach } else { 1.2 * reach },
                    120,
                ),
                "loaded-end slip",
            )
        };
        let peak = highest(&rows);
        let rows = noisy(&rows, 0.003, 1000 * seed + number as u64);
        let rows: Vec<[f64; 2]> = rows.into_iter().map(Into::into).collect();
        match fit.contains("# peaks") && number > 0 {
            true => peaks.push([length, peak]),
            false => writeln!(
                text,
                "[[fit.curve]]\ndata = {rows:?}\nmeasures = '{measures}'\nset = {{ 'joint.length' = {length} }}"
            )
            .unwrap(),
        }
    }
    if !peaks.is_empty() {
        writeln!(text, "[[fit.peaks]]\ndata = {peaks:?}").unwrap();
    }
    Document::from_toml(&text, "", &[]).unwrap()
}

/// The share of the population's long joints, which carry √(2 G p EA), that is weaker than the
/// characteristic capacity which a fit predicts for them.
fn share_below(fit: Fit) -> f64 {
    let case = Results::from(fit).case("fitted.toml").unwrap().unwrap();
    let result = sweep(
        &Document::from_value(&case, "", &[]).unwrap(),
        &Monitor::default(),
    )
    .unwrap();
    let (characteristic, mut deviate) =
        (result.scatter().unwrap().characteristic.unwrap(), normal(7));
    let loads =
        (0..4000).map(|_| (2.0 * log_normal(MEANS[0].1, deviate()) * 50.0 * STIFFNESS).sqrt());
    loads.filter(|&load| load < characteristic).count() as f64 / 4000.0
}

/// For each series: whether each interval covers its mean, and the share of new members below.
fn trials(
    bond: Bond,
    lengths: &[f64],
    (count, t): (usize, f64),
    seeds: u64,
    fit: &str,
) -> Vec<(Vec<bool>, f64)> {
    // A law of the wrong shape has no true stress or slip, and one curve shows no scatter of them.
    let judged = match bond {
        _ if fit.contains("# peaks") => 1,
        Bond::Sagging | Bond::Simple => 1,
        Bond::Stiff => 2,
        Bond::Bilinear => 3,
    };
    let first = 10_000 * (count + 100 * lengths.len() + 1000 * bond as usize) as u64;
    let fits: Vec<Fit> = (first..first + seeds)
        .into_par_iter()
        .map(|seed| fitted(&series(bond, lengths, count, seed, fit)))
        .collect();
    let judge = |fit: Fit| {
        assert_eq!(fit.verdict, shearlag::study::Verdict::Converged);
        let covers = |&(name, mean): &(&str, f64)| {
            let estimate = fit.parameter(name).unwrap();
            let around = estimate
                .standard_error
                .map(|error| [-t, t].map(|t| estimate.value + t * error));
            (estimate.interval.or(around)).is_some_and(|[low, high]| (low..high).contains(&mean))
        };
        let covered = MEANS[..judged].iter().map(covers).collect();
        (
            covered,
            if fit.specimens.is_empty() {
                0.0
            } else {
                share_below(fit)
            },
        )
    };
    fits.into_iter().map(judge).collect()
}

/// The share of the intervals that cover, and the mean share of new members below.
fn shares(trials: &[(Vec<bool>, f64)]) -> (f64, f64) {
    let covered: Vec<bool> = trials.iter().flat_map(|trial| trial.0.clone()).collect();
    let below = trials.iter().map(|trial| trial.1).sum::<f64>() / trials.len() as f64;
    (
        covered.iter().filter(|&&it| it).count() as f64 / covered.len() as f64,
        below,
    )
}

fn designs() -> impl Iterator<Item = (&'static [f64], (usize, f64))> {
    [EQUAL, DIFFERENT]
        .into_iter()
        .flat_map(|lengths| SIZES.map(|size| (lengths, size)))
}

#[test]
fn intervals_cover_and_few_members_fall_below() {
    let all = designs().flat_map(|(lengths, size)| {
        trials(
            Bond::Simple,
            lengths,
            size,
            20 / size.0 as u64,
            "parameters = ['fracture_energy']",
        )
    });
    // Three standard errors of 24 series.
    let (covered, below) = shares(&Vec::from_iter(all));
    assert!(
        covered > 0.81 && (0.005..0.1).contains(&below),
        "{covered} {below}"
    );
}

/// The bounds are three standard errors of 100 series.
fn assert_100_series_hold(bond: Bond) {
    let all =
        designs().flat_map(|(lengths, size)| trials(bond, lengths, size, 80 / size.0 as u64, ""));
    let (covered, below) = shares(&Vec::from_iter(all));
    println!("{bond:?}: {covered:.3} cover, {below:.3} below");
    assert!(covered > 0.885 && (0.022..0.078).contains(&below));
}

#[test]
#[ignore = "takes minutes"]
fn they_do_so_for_a_whole_law() {
    assert_100_series_hold(Bond::Bilinear);
}

#[test]
#[ignore = "takes minutes"]
fn they_do_so_for_a_wrong_shape() {
    assert_100_series_hold(Bond::Sagging);
}

#[test]
#[ignore = "takes minutes"]
fn they_do_so_with_an_undetermined_parameter() {
    assert_100_series_hold(Bond::Stiff);
}

#[test]
#[ignore = "takes minutes"]
fn the_errors_of_one_law_for_all_hold_too() {
    // Many curves are slow to fit together. With "# peaks", all but one specimen give only their peak.
    for (fit, most) in [("# peaks", 10), ("series = false", 3)] {
        let designs = designs().filter(|design| design.1.0 <= most);
        let all = designs.flat_map(|(lengths, size)| trials(Bond::Bilinear, lengths, size, 7, fit));
        let (covered, _) = shares(&Vec::from_iter(all));
        println!("{fit}: {covered:.3} cover");
        // Three standard errors of 42 intervals.
        assert!(covered > 0.85);
    }
}
