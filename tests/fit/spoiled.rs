//! Clean data, spoiled as laboratories spoil it, gives its law or a first line that names the flaw.

use std::fmt::Write;

use super::synthetic::{STIFFNESS, highest, noisy, shoot};
use super::*;
use crate::desk::assert_mentions;

const LENGTH: f64 = 40.0;
const TRILINEAR: &str =
    "type = 'trilinear'\npeak_stress = 4\npeak_slip = 0.1\nfinal_slip = 1\nresidual_stress = 1";

/// A specimen with a known law.
struct Specimen {
    lab: Lab,
    joint: String,
    start: &'static str,
    truth: Vec<(&'static str, f64)>,
}

impl Specimen {
    /// The first line of a fit to these rows, and whether it has found the law to 2 %.
    fn outcome(&self, kind: &str, text: &str, keys: &str) -> (String, bool, Value) {
        self.lab.write("test.csv", text);
        self.lab.case(
            &self.joint,
            self.start,
            &format!("[[fit.{kind}]]\nfile = 'test.csv'\n{keys}"),
        );
        let case = Document::load(self.lab.0.path("case.toml"), &[]).unwrap();
        let fit = match shearlag::study::fit(&case, FitOptions::default(), &Monitor::default()) {
            Ok(fit) => fit.summary(),
            Err(refusal) => return (refusal.to_string(), false, Value::Null),
        };
        let is_near = |(name, truth): &(&str, f64)| {
            (fit["parameters"][name]["value"].as_f64().unwrap() / truth - 1.0).abs() < 0.02
        };
        (
            fit["doubts"].to_string(),
            self.truth.iter().all(is_near),
            fit,
        )
    }

    #[track_caller]
    fn is_clean(&self, kind: &str, text: &str, keys: &str) -> Value {
        let (line, is_true, fit) = self.outcome(kind, text, keys);
        assert!(is_true && line == "[]", "{line}\n{fit:#}");
        assert_eq!(fit["warnings"], serde_json::json!([]));
        fit
    }

    #[track_caller]
    fn gives_its_law(&self, kind: &str, text: &str, keys: &str) {
        let (line, is_true, fit) = self.outcome(kind, text, keys);
        assert!(is_true, "{line}\n{fit:#}");
    }

    #[track_caller]
    fn names(&self, kind: &str, text: &str, keys: &str, flaw: &[&str]) {
        assert_mentions(&self.outcome(kind, text, keys).0, flaw);
    }
}

fn table(header: &str, rows: impl IntoIterator<Item = impl AsRef<[f64]>>) -> String {
    rows.into_iter()
        .fold(format!("{header}\n"), |mut text, row| {
            let cells: Vec<String> = row.as_ref().iter().map(f64::to_string).collect();
            writeln!(text, "{}", cells.join(",")).unwrap();
            text
        })
}

/// A short joint with a seeded trilinear law, and its curve with a little noise.
fn pulled(seed: u64) -> (Specimen, Vec<Xy>) {
    let mut random = fastrand::Rng::with_seed(seed);
    let [peak, slip, end, friction] =
        [5.0, 0.2, 1.2, 1.5].map(|least| least * (1.0 + 0.5 * random.f64()));
    let specimen = Specimen {
        lab: Lab::with(&[]),
        joint: format!("length = {LENGTH}"),
        start: TRILINEAR,
        truth: vec![
            ("peak_stress", peak),
            ("peak_slip", slip),
            ("final_slip", end),
            ("residual_stress", friction),
        ],
    };
    let curve = path(&polyline(&[(slip, peak), (end, friction)]), LENGTH, 2.5);
    (specimen, noisy(&record(&curve, 2.4, 120), 0.002, seed))
}

#[test]
fn gauges_of_a_mean() {
    for seed in 0..2 {
        let (specimen, rows) = pulled(seed);
        let both = "columns = [['A', 'B'], 'Load']";
        let with = |a: &dyn Fn(f64) -> f64, b: &dyn Fn(f64) -> f64| {
            table(
                "A (mm),B (mm),Load (N)",
                rows.iter().map(|&(x, load)| [a(x), b(x), load]),
            )
        };
        // The specimen tilts as it settles and a little all along, and neither gauge was zeroed.
        let tilt = |x: f64| 1.2 * x.min(0.08) + 0.05 * x;
        specimen.is_clean(
            "curve",
            &with(&|x| 3.0 + x + tilt(x), &|x| 1.0 + x - tilt(x)),
            both,
        );
        let flaws: [&dyn Fn(f64) -> f64; 6] = [
            &|_| 0.003,
            &|x| x.min(2.0),
            &|x| 0.5 * x,
            &|x| -x + 0.1 * x * x,
            &|x| if x > 1.0 { x + 0.3 } else { x },
            &|x| if x > 1.5 { 0.0 } else { x },
        ];
        for flaw in flaws {
            specimen.names(
                "curve",
                &with(flaw, &|x| x),
                both,
                &["`A (mm)`", "disagree", "`columns`"],
            );
        }
    }
}

#[test]
fn unloading_that_barely_moves_back() {
    for (seed, every) in [(2, 1), (3, 4)] {
        let (specimen, rows) = pulled(seed);
        let rows: Vec<Xy> = rows.into_iter().step_by(every).collect();
        for (turn, rebound, creep) in [
            (1.0, 0.1, 0.0),
            (1.0, 0.002, 0.0),
            (1.0, 0.0, 0.0),
            (1.0, 0.0, 0.004),
            (0.4, 0.01, 0.0),
            (0.4, 0.02, 0.007),
        ] {
            let turn = (turn * rows.len() as f64) as usize;
            let (x, load) = rows[turn - 1];
            let unloading =
                [0.25, 0.5, 0.75, 1.0].map(|off| (x + creep - rebound * off, (1.0 - off) * load));
            let spoiled = [&rows[..turn], &unloading, &rows[turn..]].concat();
            specimen.gives_its_law("curve", &csv("displacement,load", &spoiled), "");
        }
        // Within the record, a gauge that does not move back at all shows nothing but a lower load.
        let turn = rows.len() / 3;
        let spoiled = [&rows[..=turn], &[(rows[turn].0, 0.0)], &rows[turn + 1..]].concat();
        specimen.names(
            "curve",
            &csv("displacement,load", &spoiled),
            "",
            &["far off"],
        );
    }
}

#[test]
fn a_preload_or_a_zero_error() {
    for seed in 4..6 {
        let (specimen, rows) = pulled(seed);
        let shifted = |rows: &[Xy], by: Xy| {
            table(
                "displacement,load",
                rows.iter().map(|row| [row.0 + by.0, row.1 + by.1]),
            )
        };
        specimen.is_clean("curve", &shifted(&rows, (-31.0, 0.0)), "");
        specimen.is_clean("curve", &shifted(&rows[2..], (0.0, 0.0)), "");
        specimen.is_clean("curve", &shifted(&rows, (0.0, -0.01 * highest(&rows))), "");
        let error = 0.03 * highest(&rows);
        for (text, zero) in [
            (shifted(&rows, (0.0, error)), error),
            (shifted(&rows, (7.0, error)), error),
            (shifted(&rows[1..], (-rows[1].0, 0.0)), 0.0),
        ] {
            specimen.names(
                "curve",
                &text,
                "",
                &["preload", "zero error", "`load_offset`"],
            );
            specimen.is_clean("curve", &text, &format!("load_offset = {zero}"));
        }
    }
    // Where the bond lets go, the tail shows the zero.
    let rows: Vec<Xy> = long_test(300)
        .iter()
        .map(|row| (row.0, row.1 + 900.0))
        .collect();
    assert_eq!(fitted(&in_memory(190.0, &rows)).warnings, [""; 0]);
}

#[test]
fn stresses_and_wrong_units_of_a_curve() {
    let (specimen, rows) = pulled(7);
    let scaled =
        |header: &str, by: Xy| table(header, rows.iter().map(|row| [row.0 * by.0, row.1 * by.1]));
    for (stress, area) in [("bond", 50.0 * LENGTH), ("reinforcement", 50.0 * 0.167)] {
        let text = scaled("Displacement (mm),Stress (kPa)", (1.0, 1e3 / area));
        specimen.names("curve", &text, "", &["stress = \"bond\""]);
        specimen.is_clean("curve", &text, &format!("stress = '{stress}'"));
    }
    for by in [(1.0, 1e-3), (1.0, 1e3), (1e3, 1.0)] {
        specimen.names("curve", &scaled("displacement,load", by), "", &["`units`"]);
    }
}

/// A joint of 100 mm, and its strain in µm/m at each x when its far end has a given slip.
fn gauged() -> (Specimen, impl Fn(f64, f64) -> f64) {
    let specimen = Specimen {
        lab: Lab::with(&[]),
        joint: "length = 100".to_owned(),
        start: START,
        truth: TRUTH.to_vec(),
    };
    (specimen, |far: f64, x: f64| {
        1e6 * shoot(&polyline(&BILINEAR), (far, 0.0), x.clamp(0.0, 100.0)).1 / STIFFNESS
    })
}

#[test]
fn places_along_a_fibre() {
    let (specimen, strain) = gauged();
    let load = 1e-6 * STIFFNESS * strain(0.002, 100.0);
    let places = (-40..160).map(f64::from);
    let rows = noisy(
        &places.map(|x| (x, strain(0.002, x))).collect::<Vec<_>>(),
        0.001,
        8,
    );
    let with = |header: &str, rows: &[Xy], x: &dyn Fn(f64) -> f64| {
        table(header, rows.iter().map(|row| [x(row.0), row.1]))
    };
    let (header, at) = ("x [m],strain [microstrain]", format!("load = {load}\n"));
    let (along, back) = (
        with(header, &rows, &|x| 0.7 + x / 1e3),
        with(header, &rows, &|x| 0.8 - x / 1e3),
    );
    specimen.names("strains", &along, &at, &["`x_offset`"]);
    specimen.names(
        "strains",
        &with(header, &rows, &|x| (x + 40.0) / 1e3),
        &at,
        &["`x_offset`"],
    );
    specimen.is_clean("strains", &along, &format!("{at}x_offset = '0.7 m'"));
    specimen.is_clean(
        "strains",
        &back,
        &format!("{at}x_offset = 700\norigin = 'loaded-end'"),
    );
    specimen.is_clean(
        "strains",
        &back,
        &format!("{at}x_offset = 800\nscale = [-1, 1]"),
    );

    let bare = |size: f64| with("x,strain [microstrain]", &rows[40..=140], &|x| x / size);
    specimen.is_clean("strains", &bare(1.0), &at);
    for size in [1e3, 25.4, 10.0] {
        specimen.names("strains", &bare(size), &at, &["% of the bond", "`units`"]);
    }
    specimen.names(
        "strains",
        &bare(1.0),
        &format!("load = {}", load / 1e3),
        &["`load`"],
    );
}

#[test]
fn gauges_close_together_on_a_long_bond_are_no_sliver() {
    let (mut specimen, strain) = gauged();
    let load = 1e-6 * STIFFNESS * strain(0.002, 100.0);
    let rows = (0..=20).map(|k| {
        [
            5.0 * f64::from(k),
            strain(0.002, 100.0 - 5.0 * f64::from(k)),
        ]
    });
    specimen.joint = "length = 1000".to_owned();
    let keys = format!("load = {load}\norigin = 'loaded-end'");
    let (line, ..) = specimen.outcome("strains", &table("x,strain [microstrain]", rows), &keys);
    assert_eq!(line, "[]");
}

#[test]
fn a_loggers_table() {
    let (specimen, strain) = gauged();
    let places = [20.0, 45.0, 60.0, 72.0, 84.0, 95.0];
    let row = |far: f64| -> Vec<f64> {
        [1e-9 * STIFFNESS * strain(far, 100.0)]
            .into_iter()
            .chain(places.map(|x| strain(far, x)))
            .collect()
    };
    let rows: Vec<Vec<f64>> = (0..60)
        .map(|k| row(0.004 * (f64::from(k) / 59.0).powi(2)))
        .collect();
    let header = "Load (kN),SG 1,SG 2,SG 3,SG 4,SG 5,SG 6";
    let keys = "load_column = 'Load'\nunits = ['kN', 'microstrain']\ngauges = [['SG 1', 20], [3, 45], [4, '6 cm'], [5, 72], [6, 84], [7, 95]]";
    let spoiled = |spoil: &dyn Fn(usize, usize, f64) -> f64| {
        let cells = |(k, row): (usize, &Vec<f64>)| -> Vec<f64> {
            (0..7).map(|column| spoil(k, column, row[column])).collect()
        };
        table(header, rows.iter().enumerate().map(cells))
    };
    let fit = specimen.is_clean("strains", &table(header, &rows), keys);
    assert_eq!(fit["residuals"].as_array().unwrap().len(), 10);
    specimen.lab.0.run("fit case.toml --out out --jobs 1", 0);
    assert!(
        specimen
            .lab
            .0
            .read("out/strains-1-10.svg")
            .contains("test.csv at 1")
    );
    assert_recovered(
        &specimen.lab.json("fit out/fitted.toml --json", 0),
        &TRUTH,
        1e-3,
    );

    // Gauges that were not zeroed, one that fails, and an unloading that leaves strain behind.
    specimen.is_clean(
        "strains",
        &spoiled(&|_, column, value| value + 150.0 * column as f64),
        keys,
    );
    specimen.is_clean(
        "strains",
        &spoiled(&|k, column, value| {
            if column == 6 && k > 40 {
                f64::NAN
            } else {
                value
            }
        }),
        keys,
    );
    specimen.is_clean(
        "strains",
        &spoiled(&|_, column, value| if column == 1 { f64::NAN } else { value }),
        keys,
    );
    let unloading = [0.7, 0.3].map(|share| [&[share * rows[59][0]], &rows[59][1..]].concat());
    specimen.is_clean(
        "strains",
        &table(header, rows.iter().chain(&unloading)),
        keys,
    );
    specimen.gives_its_law("strains", &spoiled(&|_, _, value| -value), keys);

    specimen.names(
        "strains",
        &spoiled(&|_, column, value| if column == 4 { 1.0 } else { value }),
        keys,
        &["x = 72 mm seems dead"],
    );
    let under_load = spoiled(&|k, column, _| {
        rows[k.max(8)][column] - if column > 0 { rows[8][column] } else { 0.0 }
    });
    specimen.names("strains", &under_load, keys, &["zeroed under a load"]);
    let clean = table(header, &rows);
    specimen.names(
        "strains",
        &clean,
        &keys.replace("SG 1", "SG 9"),
        &["fit.strains.1.gauges"],
    );
    specimen.names(
        "strains",
        &clean,
        &keys.replace("Load", "Force"),
        &["fit.strains.1.load_column"],
    );
    specimen.names("strains", &clean, "load = 8000", &["`gauges"]);
    specimen.names(
        "strains",
        &clean,
        &format!("{keys}\nload = 8000"),
        &["contradicts `gauges`"],
    );
    specimen.names(
        "strains",
        &clean,
        &keys.replace("units", "# units"),
        &["units", "microstrain"],
    );
}

#[test]
fn the_summary_opens_with_a_guess_and_lists_routine_steps_only_if_asked() {
    let (specimen, rows) = pulled(9);
    let rows: Vec<Xy> = rows
        .iter()
        .map(|row| (row.0 + 7.0, row.1 + 600.0))
        .collect();
    specimen.outcome("curve", &csv("displacement,load", &rows), "");
    let [brief, full] =
        ["", " --verbose"].map(|flag| specimen.lab.0.run(&format!("fit case.toml{flag}"), 0).0);
    assert_mentions(
        &brief,
        &[
            "Converged But the first load is taken for a preload",
            "removed a fitted zero offset",
            "--verbose",
        ],
    );
    assert!(
        !brief.contains("rows 3 to 122: displacement from column 1 (`displacement`)"),
        "{brief}"
    );
    assert_mentions(
        &full,
        &[
            "rows 3 to 122: displacement from column 1 (`displacement`)",
            "removed a fitted zero offset",
        ],
    );
}
