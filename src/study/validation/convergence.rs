//! The order at which the solver's peak load converges to the exact one.

use super::finding::{Convergence, Fault, Finding};
use crate::analysis::{Check, check_peak, observed_order, peak_needs_profiles, trace};
use crate::case::Case;

/// That of the box scheme.
const ORDER: f64 = 2.0;

/// The share by which the fitted order may fall short. The error wavers with where the law's corners
/// fall within their cells.
const SHORTFALL: f64 = 0.1;

pub(super) fn study(case: &Case, meshes: &[usize], finding: &mut Finding) -> Result<(), Fault> {
    if meshes.len() < 3 {
        return Err("an order of convergence needs three meshes or more".into());
    }
    let (mut case, mut relative_errors, mut model) = (case.clone(), Vec::new(), String::new());
    case.settings.profiles = peak_needs_profiles(&case);
    for &cells in meshes {
        case.settings.cells = Some(cells);
        let check = check_peak(&case, &trace(&case)?);
        let check = check.ok_or(format!("there is no peak to compare on {cells} cells"))?;
        relative_errors.push(check.relative_error);
        model = check.model;
    }
    let cells: Vec<f64> = meshes.iter().map(|&cells| cells as f64).collect();
    let errors = cells.iter().copied().zip(relative_errors.iter().copied());
    let order = observed_order(&errors.collect::<Vec<_>>());
    // Unlike `max`, `clamp` keeps a NaN, which fails.
    let shortfall = (1.0 - order / ORDER).clamp(0.0, f64::INFINITY);
    let check = Check::with_error(
        &model,
        "order of convergence",
        [ORDER, order],
        shortfall,
        SHORTFALL,
    );
    finding.add("the box scheme is of second order", [check]);
    finding.convergence = Some(Convergence {
        cells,
        relative_errors,
        order,
    });
    Ok(())
}
