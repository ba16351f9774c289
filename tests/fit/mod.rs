//! `shearlag fit`, used as a user would, on synthetic tests whose laws are known.

mod coverage;
mod errors;
mod library;
mod nonlinear;
mod profiles;
mod ranking;
mod raw_records;
mod real_curves;
mod recovery;
mod reporting;
mod series;
mod specimens;
mod spoiled;
mod synthetic;

use std::fs;

use crate::desk::Desk;
use serde_json::Value;
use shearlag::case::Document;
use shearlag::study::{Fit, FitOptions, Monitor};
use synthetic::{STRIP, Xy, csv, path, polyline, record};

/// The bilinear law of Martinelli 2021, section 4, and a start that is wrong by factors of two.
const BILINEAR: [Xy; 2] = [(0.05, 6.93), (0.33, 0.0)];
const TRUTH: [(&str, f64); 3] = [
    ("peak_stress", 6.93),
    ("peak_slip", 0.05),
    ("final_slip", 0.33),
];
const START: &str = "type = 'bilinear'\npeak_stress = 3.465\npeak_slip = 0.1\nfinal_slip = 0.66";
const CURVE: &str = "[[fit.curve]]\nfile = 'test.csv'";

/// A bond so short that its slip is even, and the load is the stress times the bonded area.
const SHORT: &str = "length = 0.2";
/// That area, in mm².
const AREA: f64 = 10.0;
const WIDE_START: &str = "type = 'bilinear'\npeak_stress = 5\npeak_slip = 0.3\nfinal_slip = 5";

/// Rows along straight pieces, logged ten times as densely in the first 0.1 mm.
fn logged(corners: &[Xy], end: f64) -> Vec<Xy> {
    let load = polyline(corners);
    let early = (0..25).map(|k| 0.004 * f64::from(k));
    let late = (0..)
        .map(|k| 0.1 + 0.04 * f64::from(k))
        .take_while(|slip| *slip < end);
    early.chain(late).map(|slip| (slip, load(slip))).collect()
}

/// The record of a joint of 190 mm with that law. It jumps to zero load before its end.
fn long_test(rows: usize) -> Vec<Xy> {
    record(&path(&polyline(&BILINEAR), 190.0, 0.33), 1.3, rows)
}

/// A folder with a case and its data.
struct Lab(Desk);

impl Lab {
    /// With this curve in `test.csv`.
    fn with(rows: &[Xy]) -> Self {
        Self(Desk::with(&[("test.csv", &csv("displacement,load", rows))]))
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path(name), text).unwrap();
    }

    /// Writes `case.toml` from the contents of `[joint]`, of `[law]` and of `[fit]`.
    fn case(&self, joint: &str, law: &str, fit: &str) -> &Self {
        self.write(
            "case.toml",
            &format!("[joint]\n{joint}\n{STRIP}[law]\n{law}\n[fit]\n{fit}\n"),
        );
        self
    }

    fn json(&self, arguments: &str, code: i32) -> Value {
        serde_json::from_str(&self.0.run(arguments, code).0).unwrap()
    }

    /// The result of a fit that converges.
    fn fit(&self) -> Value {
        self.json("fit case.toml --json", 0)
    }
}

/// A case of a joint of this length and the starting law, with its curve in the case itself.
fn in_memory(length: f64, rows: &[Xy]) -> Document {
    let rows: Vec<[f64; 2]> = rows.iter().map(|&row| row.into()).collect();
    let text = format!(
        "[joint]\nlength = {length}\n{STRIP}[law]\n{START}\n[[fit.curve]]\ndata = {rows:?}"
    );
    Document::from_toml(&text, "", &[]).unwrap()
}

fn fitted(case: &Document) -> Fit {
    shearlag::study::fit(case, FitOptions::default(), &Monitor::default()).unwrap()
}

#[track_caller]
fn assert_near(value: &Value, truth: f64, share: f64) {
    let value = value.as_f64().unwrap();
    assert!(
        (value / truth - 1.0).abs() <= share,
        "{value} is not within {share} of {truth}"
    );
}

#[track_caller]
fn assert_recovered(fit: &Value, truth: &[(&str, f64)], share: f64) {
    for (name, value) in truth {
        assert_near(&fit["parameters"][name]["value"], *value, share);
        assert_eq!(fit["parameters"][name]["status"], "determined", "{fit:#}");
    }
}

#[track_caller]
fn assert_says(texts: &Value, words: &str) {
    assert!(
        texts.to_string().contains(words),
        "no {words:?} in {texts:#}"
    );
}
