//! Whether a fit can be trusted, and what its user should know.

use super::comparison::{ComparedRow, Comparison, DataKind};
use super::estimates::{Estimate, Estimates, Standing};
use super::refine::Minimum;
use super::rows::MATTERS;
use super::weights::{ASSUMED_SCATTER, LONG};
use crate::case::Case;
use crate::case::fit::{DENSE, Plan};
use crate::case::wording::{counted, listed, rounded};
use crate::digits::significant;
use crate::law::Law;
use crate::numerics::signal::extremes;

/// A systematic residual above this share of the data's size is a poor fit.
const POOR: f64 = 0.015;
/// So are residuals above this share, whatever their pattern: of a curve or strains, and of peak loads.
const SCATTERED: [f64; 2] = [0.06, 0.2];
/// With residuals of this share the model does not describe the data at all, unless it explains half its variance.
const HOPELESS: [f64; 2] = [0.15, 0.4];
/// Two parameters that are correlated beyond this can hardly be told apart.
const ENTANGLED: f64 = 0.995;
/// A fitted peak differs from the measured one beyond this share, and beyond the noise.
const PEAKS_DIFFER: f64 = 0.03;

/// How the warning of undetermined parameters begins. A series words its own.
pub(super) const CANNOT_DETERMINE: &str = "the data cannot determine";

/// How a fit ends.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// No point nearby is better. Read the warnings all the same: the best law of a type may be a poor one.
    Converged,
    /// No law was found that describes the data, for this reason.
    NotConverged(String),
}

impl Comparison {
    fn exceeds(&self, limits: [f64; 2]) -> bool {
        self.scatter > limits[usize::from(self.kind == DataKind::Peaks)]
    }

    /// Whether the model misses the data by more than a test's noise.
    pub fn is_poor(&self) -> bool {
        self.systematic > POOR || self.exceeds(SCATTERED) || self.excess > POOR
    }

    /// Whether the residuals exceed this share, and noise may not explain them. Few rows cannot tell.
    pub(super) fn is_beyond_noise(&self, share: f64) -> bool {
        self.scatter > share && (self.rows.len() < LONG || self.rms > 2.0 * self.load_noise)
    }

    /// The x of a single gauge that reads next to nothing where the model expects much.
    pub(super) fn dead_gauge(&self) -> Option<f64> {
        let is_sparse = matches!(self.kind, DataKind::Strains(_)) && self.rows.len() < DENSE;
        let is_dead = |row: &&ComparedRow| {
            row.measured.abs() < 0.1 * row.fitted.abs() && row.fitted.abs() > 1.5 * self.rms
        };
        let row = self.rows.iter().find(is_dead)?;
        (is_sparse && self.relative_rms > MATTERS).then_some(row.x)
    }

    /// The share by which a fitted zero of the load lifts the measured peak above the file's, if that is much.
    pub(super) fn lift(&self) -> Option<f64> {
        let highest = extremes(self.rows.iter().map(|row| row.measured)).1;
        // A first reading below zero shows the offset. Otherwise only the tail suggests it.
        let first = self.rows.first()?.measured.min(-self.fitted_load_offset);
        Some(first / (highest - first)).filter(|&share| share > MATTERS)
    }

    /// How far the fitted peak of a curve is from the measured one, in words, if they differ.
    fn peak_gap(&self) -> Option<String> {
        let (measured, fitted) = (self.measured_peak?, self.fitted_peak?);
        // Noise lifts the highest of many rows, and never lowers it.
        let noise = if fitted < measured {
            4.0 * self.load_noise
        } else {
            self.load_noise
        };
        let side = if fitted > measured { "above" } else { "below" };
        ((fitted - measured).abs() > PEAKS_DIFFER * measured + noise)
            .then(|| format!("{} {side}", percent((fitted / measured - 1.0).abs())))
    }
}

pub(super) fn percent(share: f64) -> String {
    format!("{:.1} %", 100.0 * share)
}

pub(super) fn verdict(minimum: &Minimum, comparisons: &[Comparison]) -> Verdict {
    let is_hopeless =
        |comparison: &&Comparison| comparison.exceeds(HOPELESS) && comparison.explained < 0.5;
    let reason = match comparisons.iter().find(is_hopeless) {
        _ if minimum.is_cut_off => "the descent was still under way at `fit.max_iterations`".to_owned(),
        Some(worst) => format!(
            "no values were found with which the model describes {}: it is off by {} on average. Check the units, the columns, the specimen and the starting values",
            worst.name,
            percent(worst.relative_rms)
        ),
        None if minimum.is_converged => return Verdict::Converged,
        None => "the descent stalled short of a minimum, as it does where the data asks for values that this type of law does not allow. Try other starting values, fewer parameters or another type of law".to_owned(),
    };
    Verdict::NotConverged(reason)
}

/// What else a reader of one line must know of a converged fit, each in a few words. The warnings say more.
pub(super) fn doubts(
    named: usize,
    parameters: &[Estimate],
    comparisons: &[Comparison],
) -> Vec<String> {
    let with = |standing| move |estimate: &&Estimate| estimate.standing == standing;
    let open = parameters
        .iter()
        .filter(with(Standing::Undetermined))
        .count();
    let poor = comparisons.iter().filter(|comparison| comparison.is_poor());
    let doubts = [
        (poor
            .map(|comparison| comparison.relative_rms)
            .reduce(f64::max))
        .map(|rms| format!("the model fits the data poorly (off by {})", percent(rms))),
        (comparisons.iter().find_map(Comparison::peak_gap))
            .map(|gap| format!("the fitted peak is {gap} the measured one")),
        (open > 0).then(|| format!("the data cannot determine {}", counted(open, "parameter"))),
        (parameters[..named].iter().find(with(Standing::OnBound)))
            .map(|_| "a parameter sits on its bound".to_owned()),
    ];
    doubts.into_iter().flatten().collect()
}

pub(super) fn warnings(
    plan: &Plan,
    fitted: &Case,
    minimum: &Minimum,
    estimates: &Estimates,
    comparisons: &[Comparison],
) -> Vec<String> {
    // What is amiss with the data is the likeliest cause of the rest.
    let mut warnings: Vec<String> = (comparisons
        .iter()
        .flat_map(|comparison| comparison.warnings.clone()))
    .collect();
    if minimum.spare_rows().unwrap_or(0) == 0 {
        warnings.push(format!(
            "there are no more data than unknowns, so nothing shows whether the model is right; the standard errors assume a scatter of {}",
            percent(ASSUMED_SCATTER)
        ));
    }
    warnings.extend(undetermined(estimates, comparisons));
    // A table's stress of zero is an ordinary result.
    let named = &estimates.parameters[..minimum.objective.space.parameters.len()];
    for estimate in named
        .iter()
        .filter(|estimate| estimate.standing == Standing::OnBound)
    {
        warnings.push(format!(
            "{} sits on its bound of {}: the data would fit as well or better beyond it, so it has no standard error",
            estimate.name,
            rounded(estimate.value)
        ));
    }
    for (a, one) in named.iter().enumerate() {
        let is_loose = |estimate: &Estimate| {
            estimate
                .standard_error
                .is_some_and(|error| error > 0.05 * estimate.value.abs())
        };
        for (b, other) in named.iter().enumerate().skip(a + 1) {
            let correlation = estimates.correlations[(a, b)];
            if correlation.abs() > ENTANGLED && is_loose(one) && is_loose(other) {
                warnings.push(format!(
                    "the data hardly tells {} from {} (correlation {correlation:.3})",
                    one.name, other.name
                ));
            }
        }
    }
    warnings.extend(comparisons.iter().flat_map(of_comparison));
    let cases = plan.sets.iter().map(|set| &set.case);
    if cases.clone().any(|case| {
        case.problem.history.is_some()
            || case.settings.max_load.is_some()
            || (case.settings.max_slip.is_some() && !case.problem.laws().any(Law::is_unbounded))
    }) {
        warnings.push("the fit compares one loading to the end, so it ignores [history], max_load and max_slip".to_owned());
    }
    let of_law = fitted.problem.law.warnings(fitted.settings.tolerance);
    for warning in cases
        .flat_map(|case| &case.warnings)
        .chain(&fitted.warnings)
        .chain(&of_law)
    {
        if !warnings.contains(warning) {
            warnings.push(warning.clone());
        }
    }
    warnings
}

fn undetermined(estimates: &Estimates, comparisons: &[Comparison]) -> Option<String> {
    let with = |standing| move |estimate: &&Estimate| estimate.standing == standing;
    let open: Vec<&str> = estimates
        .parameters
        .iter()
        .filter(with(Standing::Undetermined))
        .map(|estimate| &*estimate.name)
        .collect();
    if open.is_empty() {
        return None;
    }
    let mut text = format!(
        "{CANNOT_DETERMINE} {}: very different values fit as well, so those shown are arbitrary",
        listed(open)
    );
    let energy = estimates
        .derived
        .iter()
        .filter(with(Standing::Determined))
        .find(|estimate| estimate.name == "fracture_energy")
        .filter(|energy| energy.standard_error < Some(0.1 * energy.value));
    if let Some(energy) = energy {
        text += &format!(
            ". It does determine the fracture energy, {} N/mm",
            significant(energy.value, 4)
        );
    }
    text += match comparisons
        .iter()
        .all(|comparison| comparison.kind == DataKind::Peaks)
    {
        true => {
            ". Peak loads of long joints depend on the law's area and not on its shape: add short joints, a curve or strains"
        }
        false if estimates.table.is_empty() => ". Fit fewer parameters, or add other data",
        false => {
            ". A spare point can slide along a straight stretch without changing the law: see the law's plot, or try fewer points"
        }
    };
    Some(text)
}

fn of_comparison(comparison: &Comparison) -> Vec<String> {
    let (name, mut warnings) = (&comparison.name, Vec::new());
    if comparison.excess > 2e-3 {
        warnings.push(format!(
            "the load of {name} is {} above the fitted peak load, so its strains are compared with those at the peak",
            percent(comparison.excess)
        ));
    }
    if let Some(row) = comparison.far_off {
        warnings.push(format!("{name}: a few rows, such as row {row}, lie far off a curve that fits the rest. If they are an unloading or a fault of the logger, take them out"));
    }
    if let Some(x) = comparison.dead_gauge() {
        warnings.push(format!(
            "{name}: the gauge at x = {} mm reads next to nothing. If it is dead, leave it out",
            rounded(x)
        ));
    }
    if let Some(lift) = comparison.lift() {
        warnings.push(format!(
            "the load of {name} ends below zero, so it is taken to have been zeroed under a preload, which adds {} to its peak. If the loads are right as logged, state `load_offset = 0`",
            percent(lift)
        ));
    }
    if comparison.is_poor() {
        let pattern = if comparison.systematic > POOR {
            ", in a pattern that is not noise"
        } else {
            ""
        };
        let advice = match comparison.kind {
            DataKind::Curve(_) => {
                " (a free length or a soft machine adds displacement), use `rows` to leave out what follows a premature failure"
            }
            DataKind::Strains(_) => ", the load and where x starts (`x_offset`)",
            DataKind::Peaks => "",
        };
        warnings.push(format!(
            "the model fits {name} poorly: the residuals are {} of the data{pattern}. Check the specimen{advice}, or try another type of law (--compare ranks them), or a table of more points",
            percent(comparison.relative_rms)
        ));
    }
    if let (Some(gap), Some(measured), Some(fitted)) = (
        comparison.peak_gap(),
        comparison.measured_peak,
        comparison.fitted_peak,
    ) {
        let at_rows = extremes(comparison.rows.iter().map(|row| row.fitted)).1;
        let cause = match comparison.ends_before_peak {
            true => "the test ends before the model's peak, which is therefore an extrapolation",
            false if (at_rows / measured - 1.0).abs() < 0.5 * PEAKS_DIFFER => {
                "the model's peak falls between two rows, so the data does not show it"
            }
            false => {
                "the law follows the whole curve at the cost of its peak, so do not take a capacity from it"
            }
        };
        let [measured, fitted] = [measured, fitted].map(|load| significant(load, 4));
        warnings.push(format!(
            "the fitted peak of {fitted} N is {gap} the {measured} N measured in {name}: {cause}"
        ));
    }
    warnings
}
