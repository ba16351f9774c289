//! Several specimens: a law for each and their mean, or one law for all.

use std::fmt::Write;

use super::synthetic::{STIFFNESS, far_end_record, noisy};
use super::*;
use crate::desk::{assert_mentions, listing};

/// Each specimen has the stresses of the law `BILINEAR` times its factor. Their mean is 1, and their
/// standard deviation 0.1.
const FACTORS: [f64; 3] = [0.9, 1.0, 1.1];
/// With only the stress unknown, a fit is quick.
const SHAPE: &str = "type = 'bilinear'\npeak_stress = 5\npeak_slip = 0.05\nfinal_slip = 0.33";
const STRESS: &str = "parameters = ['peak_stress']\n";
const ENERGY: f64 = 0.5 * 6.93 * 0.33;

fn law(factor: f64) -> impl Fn(f64) -> f64 {
    move |slip| factor * polyline(&BILINEAR)(slip)
}

/// Joints of 100 mm in `s1.csv` and so on, and the tables that name them.
fn specimens(factors: &[f64]) -> (Lab, String) {
    let (lab, mut tables) = (Lab::with(&[]), String::new());
    for (&factor, number) in factors.iter().zip(1..) {
        let rows = noisy(
            &record(&path(&law(factor), 100.0, 0.33), 0.8, 100),
            0.002,
            number,
        );
        lab.write(&format!("s{number}.csv"), &csv("slip,load", &rows));
        writeln!(tables, "[[fit.curve]]\nfile = 's{number}.csv'").unwrap();
    }
    (lab, tables)
}

fn names(fit: &Value) -> Vec<&str> {
    let specimens = fit["specimens"].as_array().unwrap().iter();
    specimens.map(|it| it["name"].as_str().unwrap()).collect()
}

#[test]
fn a_series_leads_to_a_characteristic_capacity_and_a_length() {
    let (lab, tables) = specimens(&FACTORS);
    let fit = lab
        .case("length = 100", SHAPE, &format!("{STRESS}{tables}"))
        .json("fit case.toml --json --out out", 0);
    assert_eq!(names(&fit), ["s1.csv", "s2.csv", "s3.csv"]);
    for (index, factor) in FACTORS.into_iter().enumerate() {
        assert_near(
            &fit["specimens"][index]["derived"]["fracture_energy"]["value"],
            factor * ENERGY,
            5e-3,
        );
    }
    let energy = &fit["derived"]["fracture_energy"];
    assert_near(&energy["value"], ENERGY, 3e-3);
    assert_near(&energy["cov"], 0.1, 0.03);
    assert_near(&energy["standard_error"], 0.1 * ENERGY / 3_f64.sqrt(), 0.03);
    assert_mentions(&lab.0.read("out/series-slip.svg"), &["s3.csv", "Mean law"]);
    assert_mentions(
        &lab.0.read("out/law.svg"),
        &["Specimens", "std. deviations"],
    );

    // A long joint carries √(2 G p EA), and EN 1990, Table D1, has the factor 3.37 for three tests.
    let logarithms = FACTORS.map(|factor| 0.5 * (2.0 * factor * ENERGY * 50.0 * STIFFNESS).ln());
    let mean = logarithms.iter().sum::<f64>() / 3.0;
    let deviation = (logarithms.map(|it| (it - mean).powi(2)).iter().sum::<f64>() / 2.0).sqrt();
    let characteristic = (mean - 3.37 * deviation).exp();
    let long = "out/fitted.toml --set joint.length=400";
    assert_near(
        &lab.json(&format!("sweep {long} --json"), 0)["scatter"]["characteristic"],
        characteristic,
        5e-3,
    );
    assert_mentions(
        &lab.0.run(&format!("sweep {long}"), 0).0,
        &["Complete Characteristic capacity 12.", "no design value"],
    );

    let find = "find out/fitted.toml --json --set find.key=joint.length --set find.between=[20,400] --set find.capacity";
    let length = &lab.json(&format!("{find}=9000"), 0)["value"];
    let there = lab.json(
        &format!("sweep out/fitted.toml --json --set joint.length={length}"),
        0,
    );
    assert_near(&there["scatter"]["characteristic"], 9000.0, 2e-4);
    assert_near(
        &lab.json(&format!("{find}=14000"), 1)["capacity"],
        characteristic,
        5e-3,
    );

    // The fitted case can be swept with its mean law, and one specimen can be fitted in its place.
    let first = "--set fit.curve.3= --set fit.curve.2=";
    assert_says(
        &lab.json(
            "sweep out/fitted.toml --json --set sweep.joint.length=[400]",
            0,
        )["warnings"],
        "mean law",
    );
    lab.0
        .run(&format!("fit out/fitted.toml --out one {first}"), 0);
    assert!(!lab.0.read("one/fitted.toml").contains("[specimens]"));
    lab.0.run(&format!("fit case.toml --out out {first}"), 0);
    assert!(!listing(&lab.0.path("out")).contains(&"series-slip.svg".to_owned()));
}

#[test]
fn an_odd_specimen_is_kept_and_one_that_cannot_be_fitted_is_named() {
    let (lab, tables) = specimens(&[1.0, 1.03, 0.5, 0.97]);
    lab.write("dead.csv", "slip,load\n0,5\n0.1,5\n0.2,5\n0.3,5\n");
    lab.case(
        "length = 100",
        START,
        &format!("{tables}[[fit.curve]]\nfile = 'dead.csv'"),
    );
    let fit = lab.json("fit case.toml --json --out out", 0);
    assert_says(&fit["doubts"], "s3.csv stands apart");
    assert_says(&fit["doubts"], "dead.csv could not be fitted");
    assert_eq!(fit["specimens"][4]["status"], "not_converged");
    assert_near(
        &fit["derived"]["fracture_energy"]["value"],
        0.875 * ENERGY,
        5e-3,
    );
    assert_eq!(
        lab.json("sweep out/fitted.toml --json", 0)["scatter"]["count"],
        4
    );
}

#[test]
fn an_undetermined_value_enters_neither_the_mean_nor_the_scatter() {
    // Only two of these short joints slip far enough to show their friction.
    let (lab, mut tables) = (
        Lab::with(&[]),
        "parameters = ['peak_stress', 'residual_stress']\n".to_owned(),
    );
    for (number, (friction, end)) in [(1.0, 3.0), (2.0, 3.0), (4.0, 0.19)]
        .into_iter()
        .enumerate()
    {
        let rows = logged(&[(0.2, 6.0 * AREA), (1.0, friction * AREA)], end);
        lab.write(
            &format!("s{number}.csv"),
            &csv("slip,load", &noisy(&rows, 0.002, number as u64)),
        );
        writeln!(tables, "[[fit.curve]]\nfile = 's{number}.csv'").unwrap();
    }
    let start = "type = 'trilinear'\npeak_stress = 5\npeak_slip = 0.2\nfinal_slip = 1\nresidual_stress = 0.5";
    let fit = lab
        .case(SHORT, start, &tables)
        .json("fit case.toml --json --out out", 0);
    assert_eq!(
        fit["specimens"][2]["parameters"]["residual_stress"]["status"],
        "undetermined"
    );
    let friction = &fit["parameters"]["residual_stress"];
    assert_near(&friction["value"], 1.5, 0.01);
    assert_near(&friction["cov"], 0.5_f64.sqrt() / 1.5, 0.02);
    // Friction adds nothing to a short joint, and much to a long one.
    let doubts = |length| {
        lab.json(
            &format!("sweep out/fitted.toml --json --set joint.length={length}"),
            0,
        )
    };
    assert_eq!(doubts(5)["scatter"]["doubts"], serde_json::json!([]));
    let long = doubts(900);
    assert_says(&long["scatter"]["doubts"], "depends on law.residual_stress");
    assert_near(&long["rows"][2]["law.residual_stress"], 1.5, 0.01);
}

#[test]
fn data_sets_are_grouped_into_specimens() {
    let (lab, tables) = specimens(&FACTORS);
    let both = far_end_record(&law(1.0), 30.0, 0.3, 60)
        .into_iter()
        .map(|(far, load)| {
            format!(
                "{far},{},{load}\n",
                synthetic::shoot(&law(1.0), (far, 0.0), 30.0).0
            )
        });
    lab.write(
        "ends.csv",
        &format!("Free end,Loaded end,Load\n{}", both.collect::<String>()),
    );
    let end = |column| {
        format!(
            "[[fit.curve]]\nfile = 'ends.csv'\ncolumns = [{column}, 3]\nset = {{ joint.length = 30 }}\n"
        )
    };
    let named = tables
        .replace("'s1.csv'", "'s1.csv'\nspecimen = 'A'")
        .replace("'s3.csv'", "'s3.csv'\nspecimen = 'A'");
    let fit = lab
        .case(
            "length = 100",
            SHAPE,
            &[STRESS, &named, &end(1), &end(2)].concat(),
        )
        .fit();
    assert_eq!(names(&fit), ["A", "s2.csv", "ends.csv"]);
    assert_eq!(
        names(
            &lab.case("length = 100", SHAPE, &[STRESS, &end(1), &end(2)].concat())
                .fit()
        ),
        [""; 0]
    );
}

#[test]
fn no_data_set_takes_over_one_law_for_all() {
    // The mean factor is 1.05, with a standard error of 0.076.
    let (lab, tables) = specimens(&[0.95, 1.0, 1.2]);
    let fit = lab
        .case(
            "length = 100",
            SHAPE,
            &format!("{STRESS}series = false\n{tables}"),
        )
        .fit();
    assert_eq!(names(&fit), [""; 0]);
    assert_near(
        &fit["derived"]["fracture_energy"]["value"],
        1.05 * ENERGY,
        0.025,
    );
    assert_near(
        &fit["derived"]["fracture_energy"]["standard_error"],
        0.076 * ENERGY,
        0.35,
    );

    // Nine long joints, with 1.3 times the energy of the curve's specimen on average.
    let peak = |k: i32| {
        [
            400.0,
            (2.0 * (1.3 + 0.04 * f64::from(k)) * ENERGY * 50.0 * STIFFNESS).sqrt(),
        ]
    };
    let data = format!(
        "[[fit.curve]]\nfile = 's2.csv'\n[[fit.peaks]]\ndata = {:?}",
        Vec::from_iter((-4..=4).map(peak))
    );
    let fit = lab
        .case("length = 100", SHAPE, &format!("{STRESS}{data}"))
        .fit();
    assert_near(
        &fit["derived"]["fracture_energy"]["value"],
        1.27 * ENERGY,
        0.04,
    );
    assert_mentions(
        &lab.0.run("fit case.toml --set fit.series=true", 2).1,
        &["fit.series", "peaks"],
    );
}
