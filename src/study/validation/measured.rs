//! The solver's predictions against the 25 peak loads that D'Antino et al. 2018 measured.

use super::finding::{FROM_MODEL, Fault, Finding, Measurement, SOLVER};
use crate::analysis::{Check, check_peak, trace};
use crate::case::Case;
use crate::closed_form::bond_strength::Statistics;

const TESTS: &str = include_str!("../../../validation/dantino-2018-table-1.csv");

/// A worse prediction scatters more, and must not widen its own tolerance without end.
const MOST_SCATTER: f64 = 0.1;

/// Predicts each test with a case that lacks only the bonded length and the number of bundles.
///
/// No model can match one test more closely than the tests match each other. So each prediction is
/// checked against the exact solution, and their mean against the tests, within the tests' scatter.
pub(super) fn predict(case: &str, finding: &mut Finding) -> Result<(), Fault> {
    let mut reader = csv::ReaderBuilder::new()
        .comment(Some(b'#'))
        .from_reader(TESTS.as_bytes());
    for row in reader.deserialize() {
        let (specimen, length, _, count, kilonewtons, _): (String, f64, f64, u32, f64, f64) = row?;
        let text = format!("{case}\njoint.length = {length}\nreinforcement.count = {count}");
        let mut case = Case::from_toml(&text, "")?;
        case.settings.profiles = false;
        let mut check =
            check_peak(&case, &trace(&case)?).ok_or(format!("{specimen} has no peak"))?;
        check.quantity = format!("{} of {specimen}", check.quantity);
        finding.measurements.push(Measurement {
            specimen,
            measured: 1e3 * kilonewtons,
            predicted: check.numerical,
        });
        finding.add(FROM_MODEL, [check]);
    }
    let ratios = finding
        .measurements
        .iter()
        .map(|test| test.measured / test.predicted);
    let found = Statistics::new(ratios)?;
    let quantity = format!("mean of test over prediction, {} tests", found.count);
    let scatter = found
        .coefficient_of_variation
        .unwrap_or(0.0)
        .min(MOST_SCATTER);
    finding.add(
        "D'Antino et al. 2018, Table 1; the tolerance is the ratios' coefficient of variation",
        [Check::new(SOLVER, &quantity, 1.0, found.mean, scatter)],
    );
    Ok(())
}
