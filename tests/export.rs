//! `shearlag export`. `.ci/check_export.py` tries the springs in the programs themselves.

use approx::assert_relative_eq;
use shearlag::case::Case;
use shearlag::export::{Format, Options, export};
use shearlag::law::{BondCondition, Law};
use shearlag::model::{Joint, Problem, Reinforcement};

fn pairs<'a>(lines: impl Iterator<Item = &'a str>) -> Vec<(f64, f64)> {
    let number = |text: &str| text.trim().parse::<f64>().unwrap();
    let cells = lines.map(|line| line.split_once(',').unwrap());
    cells.map(|(a, b)| (number(a), number(b))).collect()
}

#[test]
fn any_law_keeps_its_peak_and_its_area_in_few_rising_points() {
    let wavy = (1..3000).map(|k| {
        let slip = 1e-3 * f64::from(k);
        (slip, slip * (3.0 - slip) * (2.0 + (9.0 * slip).sin()))
    });
    let laws = [
        Law::bilinear(5.0, 0.05, 0.25),
        Law::trilinear(2.0, 0.2, 1.0, 0.5),
        Law::elastic_brittle(5.0, 0.1, 1.0),
        Law::dugdale(5.0, 0.1, 0.0),
        Law::rigid_softening(5.0, 0.3, 1.0),
        Law::elastic_plastic(5.0, 0.1),
        Law::hart_smith(35.0, 0.007, 0.1),
        Law::exponential(1.0, 10.0).and_then(|law| law.scaled(0.5, 3.0)),
        Law::linear_exponential(5.0, 0.05, 1.0),
        Law::popovics(5.0, 0.05, 3.0),
        Law::popovics(5.0, 0.05, 2.5),
        Law::model_code_2010(38.0, 10.0, BondCondition::Good),
        Law::formula("3*sqrt(s)", [("unused", 0.0); 0], 2.0),
        Law::table([(0.1, 0.0), (0.2, 4.0), (0.2, 1.0), (0.5, 5.0), (0.9, 0.0)]),
        Law::table(wavy),
    ];
    for (law, number) in laws.into_iter().map(Result::unwrap).zip(1..) {
        let strip = Reinforcement::strip(2e5, 50.0, 1.0);
        let case = Case::new(Problem::new(Joint::new(100.0), strip, law.clone()));
        for most in [4, 5, 8, 20, 200] {
            let mut options = Options::new(Format::Csv);
            options.points = most;
            let rows = pairs(export(&case, &options).unwrap().text.lines().skip(1));
            let side = &rows[rows.len() / 2..];
            let context = format!("law {number} in {most} points: {side:?}");
            let mirrored = rows.iter().rev().map(|row| (-row.0, -row.1));
            assert!(
                mirrored.eq(rows.iter().copied()) && side.len() <= most + 1,
                "{context}"
            );
            assert!(
                rows.windows(2).all(|pair| pair[0].0 < pair[1].0),
                "{context}"
            );
            let [before, last] = *side.last_chunk().unwrap();
            assert_eq!(before.1, last.1, "{context}");
            assert_relative_eq!(last.1, law.residual_stress(), max_relative = 1e-11);
            let exported = Law::table(side.iter().copied()).unwrap().polyline(1e-4);
            assert_relative_eq!(
                exported.peak_stress(),
                law.peak_stress(),
                max_relative = 1e-11
            );
            let area = law.fracture_energy() + last.1 * (last.0 - law.debonding_slip());
            let error = (exported.energy(last.0) - area) / law.fracture_energy();
            assert!(error.abs() < 1e-6, "{error:e} in {context}");
        }
    }
}
