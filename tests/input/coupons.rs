//! Tensile tests, clean and spoilt in the ways that laboratories spoil them.

use std::fmt::Write;

use fastrand::Rng;
use shearlag::case::Case;
use shearlag::model::Yielding;

use crate::desk::{Desk, assert_mentions};

const MODULUS: f64 = 2e5;
/// A bar of 100 mm², whose bond carries 140 kN.
const CASE: &str = "joint.length = 400
    law = { type = 'bilinear', peak_stress = 10, peak_slip = 1, final_slip = 80 }
    [reinforcement]
    modulus = 2e5
    area = 100
    perimeter = 35
    stress_strain = { file = 'coupon.csv', clean = true }";

type Readings = Vec<(f64, f64)>;

/// A plateau, then a parabola whose top is the strength, then a neck.
struct Steel {
    yield_stress: f64,
    upper_yield: f64,
    plateau_end: f64,
    strength: f64,
    uniform_strain: f64,
}

impl Steel {
    fn random(rng: &mut Rng) -> Self {
        let yield_stress = 300.0 + 300.0 * rng.f64();
        Self {
            yield_stress,
            upper_yield: yield_stress * [1.0, 1.1][rng.usize(..2)],
            plateau_end: 0.015 + 0.01 * rng.f64(),
            strength: yield_stress * (1.2 + 0.3 * rng.f64()),
            uniform_strain: 0.1 + 0.05 * rng.f64(),
        }
    }

    fn stress(&self, strain: f64) -> f64 {
        let rise = self.strength - self.yield_stress;
        let left = (self.uniform_strain - strain) / (self.uniform_strain - self.plateau_end);
        match strain {
            _ if MODULUS * strain <= self.upper_yield => MODULUS * strain,
            _ if strain <= self.plateau_end => self.yield_stress,
            _ if left >= 0.0 => self.strength - rise * left.powi(2),
            _ => self.strength * (1.0 - 1.5 * left.powi(2)),
        }
    }

    fn readings(&self, count: u32) -> Readings {
        let (elastic, end) = (self.upper_yield / MODULUS, 1.3 * self.uniform_strain);
        let early = (0..count / 4).map(|step| elastic * f64::from(step) / f64::from(count / 4));
        let late =
            (0..count).map(|step| elastic + (end - elastic) * f64::from(step) / f64::from(count));
        early.chain(late).map(|it| (it, self.stress(it))).collect()
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Flaw {
    None,
    Loops,
    Spike,
    Gap,
    TakenOff,
    TakenOffOnThePlateau,
    TakenOffUnloaded,
    Frozen,
    SlipsBack,
    SlipsAhead,
    SlipsBeforeYield,
    EndsOnThePlateau,
    Stopped,
    Unloaded,
    Relaxed,
    Cyclic,
}

/// Each flaw, whether the record still shows the rupture, and the words that must name the flaw.
#[rustfmt::skip]
const FLAWS: [(Flaw, bool, &str); 16] = [
    (Flaw::None, true, ""),
    (Flaw::Loops, true, ""),
    (Flaw::Spike, true, ""),
    (Flaw::Gap, true, ""),
    (Flaw::TakenOff, true, "falls back at row"),
    (Flaw::TakenOffOnThePlateau, true, "falls back at row"),
    (Flaw::TakenOffUnloaded, true, "falls back at row"),
    (Flaw::Frozen, true, "stands still at row"),
    (Flaw::SlipsBack, true, "falls back at row"),
    (Flaw::SlipsAhead, true, "jumps at row"),
    (Flaw::SlipsBeforeYield, true, ""),
    (Flaw::EndsOnThePlateau, false, "plateau"),
    (Flaw::Stopped, false, "extrapolated"),
    (Flaw::Unloaded, false, "extrapolated"),
    (Flaw::Relaxed, false, "extrapolated"),
    (Flaw::Cyclic, false, "envelope"),
];

fn spoilt(steel: &Steel, flaw: Flaw, rng: &mut Rng) -> Readings {
    let mut rows = steel.readings([120, 300, 900][rng.usize(..3)]);
    let place = |strain: f64| rows.partition_point(|row| row.0 < strain);
    let (at, plateau, elastic) = (place(0.035 + 0.02 * rng.f64()), place(0.012), place(0.0011));
    let (strain, stress) = rows[at];
    let down = |by: f64| (1..=20).map(move |step| by * f64::from(step) / 20.0);
    let unloading = |by: f64| down(by).map(move |fall| (strain - fall / MODULUS, stress - fall));
    let mut change = |from: usize, to: &dyn Fn(f64) -> f64| {
        rows[from..].iter_mut().for_each(|row| row.0 = to(row.0));
    };
    match flaw {
        Flaw::None => {}
        Flaw::TakenOff => change(at, &|_| 0.0),
        Flaw::TakenOffOnThePlateau => change(plateau, &|_| -5e-4),
        Flaw::Frozen => change(at, &|_| strain),
        Flaw::SlipsBack => change(at, &|it| it - 0.01),
        Flaw::SlipsAhead => change(at, &|it| it + 0.02),
        Flaw::SlipsBeforeYield => {
            let slip = [-2e-3, 3e-3][rng.usize(..2)];
            change(elastic, &|it| it + slip);
        }
        Flaw::TakenOffUnloaded => {
            change(at + 1, &|_| 0.0);
            rows.splice(at + 1..at + 1, unloading(0.5 * stress));
        }
        Flaw::Spike => rows[at].1 *= 1.6,
        Flaw::Gap => rows.retain(|row| !(strain..strain + 0.015).contains(&row.0)),
        Flaw::Loops => {
            let back = unloading(stress).chain(unloading(stress).rev());
            rows.splice(at + 1..at + 1, back);
        }
        Flaw::EndsOnThePlateau => rows.truncate(plateau),
        Flaw::Stopped => rows.truncate(at),
        Flaw::Unloaded => _ = rows.splice(at + 1.., unloading(stress)),
        Flaw::Relaxed => {
            rows.splice(
                at + 1..,
                down(0.04 * stress).map(|fall| (strain, stress - fall)),
            );
        }
        Flaw::Cyclic => {
            // Masing's rule: each reversal follows the curve at twice its scale.
            let branch = || down(2.0 * strain).map(|by| (by, 2.0 * steel.stress(0.5 * by)));
            let back = branch().map(|(by, fall)| (strain - by, stress - fall));
            let forth = branch().map(|(by, rise)| (by - strain, rise - stress));
            rows.splice(at + 1..at + 1, back.chain(forth));
        }
    }
    rows
}

/// A seeded steel, and a folder with its spoilt and noisy record.
fn tested(flaw: Flaw, seed: u64) -> (Steel, Desk) {
    let mut rng = Rng::with_seed(seed);
    let steel = Steel::random(&mut rng);
    let size = [0.0, 0.3, 1.0][rng.usize(..3)];
    let mut file = "strain,stress\n".to_owned();
    for (strain, stress) in spoilt(&steel, flaw, &mut rng) {
        let mut noise = || size * (rng.f64() + rng.f64() + rng.f64() - 1.5);
        writeln!(
            file,
            "{},{}",
            strain + 1e-5 * noise(),
            stress + 2.0 * noise()
        )
        .unwrap();
    }
    (
        steel,
        Desk::with(&[("a.toml", CASE), ("coupon.csv", &file)]),
    )
}

#[test]
fn a_spoilt_coupon_gives_its_true_curve_or_names_its_flaw() {
    for ((flaw, breaks, words), seed) in FLAWS
        .iter()
        .flat_map(|&it| (0..8).map(move |seed| (it, seed)))
    {
        let (steel, desk) = tested(flaw, seed);
        let case = match Case::load(desk.path("a.toml"), &[]) {
            Err(error) if flaw == Flaw::SlipsBeforeYield => {
                assert_mentions(
                    &error.to_string(),
                    &["coupon.csv, row", "before the coupon yields"],
                );
                continue;
            }
            other => other.unwrap_or_else(|error| panic!("{flaw:?} {seed}: {error}")),
        };
        let said = case.warnings.join(" ");
        let context = format!("{flaw:?} {seed}: {:?} {said}", case.notes);
        let is_near = |found: f64, truth: f64| (found / truth - 1.0).abs() < 0.02;
        let layer = case.problem.reinforcement;
        assert_eq!(layer.strength.is_some(), breaks, "{context}");
        assert!(
            layer.strength.is_none_or(|it| is_near(it, steel.strength)),
            "{context}"
        );
        let Some(Yielding::Table(points)) = layer.yielding else {
            panic!("{context}");
        };
        assert!(is_near(points[0].1, steel.yield_stress), "{context}");
        // Only the last point may be assumed.
        let measured = &points[1..points.len() - usize::from(!said.is_empty())];
        let is_true = |it: &(f64, f64)| it.0 < 0.004 || is_near(it.1, steel.stress(it.0));
        assert!(measured.iter().all(is_true), "{context}");
        match words {
            "" | "extrapolated" => assert_eq!(said, "", "{context}"),
            _ => assert!(said.contains(words), "{context}"),
        }
    }
}

/// The verdict of a command on one line.
fn first_line(desk: &Desk, arguments: &str) -> String {
    let out = desk.run(arguments, 0).0;
    let verdict = out.split_once("\nComplete").unwrap().1;
    (verdict.split("\n\n").next().unwrap())
        .split_whitespace()
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn the_first_line_names_a_flaw_only_where_the_result_rests_on_it() {
    for (flaw, breaks, words) in FLAWS
        .into_iter()
        .filter(|it| it.0 != Flaw::SlipsBeforeYield)
    {
        let (_, desk) = tested(flaw, 1);
        let line = first_line(&desk, "run a.toml");
        assert_eq!(line.to_lowercase().contains("rupture"), breaks, "{line}");
        assert_eq!(line.contains("reinforcement."), !words.is_empty(), "{line}");
        assert_mentions(&line, &[words]);
        // This bond carries 200 MPa.
        let line = first_line(&desk, "run a.toml --set joint.length=57");
        assert!(!line.contains("reinforcement."), "{line}");
    }
    let (_, desk) = tested(Flaw::Frozen, 1);
    let line = first_line(&desk, "sweep a.toml --set sweep.joint.length=[57,400]");
    assert_mentions(
        &line,
        &["2 runs, but in 1 run the coupon's strain stands still"],
    );
}

#[test]
fn a_strength_beyond_a_record_that_ends_level_is_reached() {
    let (_, desk) = tested(Flaw::EndsOnThePlateau, 1);
    let line = first_line(&desk, "run a.toml --set reinforcement.strength=700");
    assert_mentions(&line, &["Ruptures at 70 kN", "the hardening beyond"]);
}
