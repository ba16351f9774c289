//! One case on a series of meshes.

use rayon::prelude::*;

use super::checks::verify_peak;
use super::names::{DEBONDING_ONSET, PEAK_LOAD};
use crate::Invalid;
use crate::case::Case;
use crate::model::{EventKind, Response};
use crate::solver::{Settings, solve};

/// How many meshes there are. Each has twice the cells of the one before.
const MESHES: u32 = 5;

/// The fewest cells of the first mesh, and the most of the last.
const CELLS: [usize; 2] = [10, 1_000_000];

/// The steps and the sampling of a curved law are at least this fine, so that only the mesh shows.
const TOLERANCE: f64 = 1e-6;

/// A relative error below this share of that tolerance is not the mesh's.
const NOISE: f64 = 0.05;

/// How a load settles as the mesh is refined.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Convergence {
    /// The load that is followed: `peak load`, or `debonding onset load` on a path without a peak.
    pub quantity: &'static str,
    /// The cells of each mesh.
    pub cells: Vec<usize>,
    /// The load on each mesh; `None` where its path has none.
    pub loads: Vec<Option<f64>>,
    /// The peak by exact shooting, where that applies.
    pub exact: Option<f64>,
    /// Each load's relative distance from the exact one, or else from the extrapolated one.
    pub errors: Vec<Option<f64>>,
    /// The power of the cell size with which the error falls. `None` where fewer than three meshes
    /// show an error, as on the plateau of a long joint.
    pub order: Option<f64>,
    /// The load at a cell size of zero, by Richardson's extrapolation of the two finest meshes.
    /// `None` where the loads do not settle.
    pub extrapolated: Option<f64>,
    /// An error below this is not the mesh's.
    pub(crate) noise: f64,
}

/// Solves a case on five meshes, from a quarter to four times the cells of its own `response`.
///
/// # Errors
/// If an input is out of range.
pub fn converge(case: &Case, response: &Response) -> Result<Convergence, Invalid> {
    case.refuse_tie("a series of meshes")?;
    let problem = &case.problem;
    // The exact method has no mesh.
    let own = match response.cells {
        0 => solve(problem, &case.settings)?.cells,
        cells => cells,
    };
    let first = (own / 4).clamp(CELLS[0], CELLS[1] >> (MESHES - 1));
    let settings = |mesh: u32| Settings {
        tolerance: case.settings.tolerance.min(TOLERANCE),
        cells: Some(first << mesh),
        profiles: mesh + 1 == MESHES,
        ..case.settings.clone()
    };
    let paths = (0..MESHES)
        .into_par_iter()
        .map(|mesh| solve(problem, &settings(mesh)));
    let paths: Vec<Response> = paths.collect::<Result<_, _>>()?;
    let finest = settings(MESHES - 1);
    let exact = (paths.last())
        .and_then(|path| verify_peak(problem, &finest, path).checks.pop())
        .map(|check| check.reference);
    let (kind, quantity) = match response.peak() {
        Some(_) => (EventKind::Peak, PEAK_LOAD),
        None => (EventKind::DebondingOnset, DEBONDING_ONSET),
    };
    let load = |path: &Response| {
        path.event(kind)
            .map(|point| point.load)
            .filter(|&load| load != 0.0)
    };
    Ok(Convergence::new(
        quantity,
        paths.iter().map(|path| path.cells).collect(),
        paths.iter().map(load).collect(),
        exact.filter(|_| kind == EventKind::Peak),
        NOISE * finest.tolerance,
    ))
}

impl Convergence {
    fn new(
        quantity: &'static str,
        cells: Vec<usize>,
        loads: Vec<Option<f64>>,
        exact: Option<f64>,
        noise: f64,
    ) -> Self {
        let known = cells.iter().zip(&loads);
        let known: Vec<(f64, f64)> = known
            .filter_map(|(&cells, &load)| Some((cells as f64, load?)))
            .collect();
        let off = |load: f64, limit: f64| (load / limit - 1.0).abs();
        // The change from one mesh to the next falls with the same order as the error.
        let mut gaps: Vec<(f64, f64)> = match exact {
            Some(exact) => known
                .iter()
                .map(|&(cells, load)| (cells, off(load, exact)))
                .collect(),
            None => known
                .array_windows()
                .map(|[a, b]| (a.0, off(a.1, b.1)))
                .collect(),
        };
        gaps.retain(|gap| gap.1 > noise);
        let order = (gaps.len() >= 3).then(|| observed_order(&gaps));
        let extrapolated = match (&known[..], order) {
            // Coarse meshes that agree say nothing once the finer ones have lost the load.
            _ if loads.last().is_none_or(Option::is_none) => None,
            ([.., coarse, fine], _) if off(coarse.1, fine.1) <= noise => Some(fine.1),
            ([.., coarse, fine], Some(order @ 0.5..)) => {
                Some(fine.1 + (fine.1 - coarse.1) / ((fine.0 / coarse.0).powf(order) - 1.0))
            }
            _ => None,
        };
        let error = |load: &Option<f64>| Some(off((*load)?, exact.or(extrapolated)?));
        Self {
            quantity,
            cells,
            errors: loads.iter().map(error).collect(),
            loads,
            exact,
            order,
            noise,
            extrapolated: extrapolated.filter(|load| load.is_finite()),
        }
    }
}

/// The fall of the least-squares line through the logarithms of `(cells, error)`.
pub(crate) fn observed_order(errors: &[(f64, f64)]) -> f64 {
    let mean = errors.iter().map(|error| error.0.ln()).sum::<f64>() / errors.len() as f64;
    let moment = |of: fn(&(f64, f64)) -> f64| -> f64 {
        (errors.iter())
            .map(|error| (error.0.ln() - mean) * of(error).ln())
            .sum()
    };
    -moment(|error| error.1) / moment(|error| error.0)
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;

    fn series(load: impl Fn(f64) -> f64, exact: Option<f64>) -> Convergence {
        let cells = vec![10, 20, 40, 80, 160];
        let loads = cells
            .iter()
            .map(|&cells| Some(load(cells as f64)))
            .collect();
        Convergence::new(PEAK_LOAD, cells, loads, exact, 1e-9)
    }

    #[test]
    fn a_power_law_gives_its_order_and_its_limit() {
        for (order, exact) in [(1.0, Some(500.0)), (2.0, Some(500.0)), (2.0, None)] {
            let found = series(|cells| 500.0 - 3.0 * cells.powf(-order), exact);
            assert_relative_eq!(found.order.unwrap(), order, epsilon = 1e-4);
            assert_relative_eq!(found.extrapolated.unwrap(), 500.0, max_relative = 1e-10);
        }
    }

    #[test]
    fn a_settled_load_has_no_order_and_a_growing_one_no_limit() {
        let settled = series(|_| 500.0, Some(500.0));
        assert_eq!((settled.order, settled.extrapolated), (None, Some(500.0)));
        assert_eq!(series(|cells| 500.0 + cells, None).extrapolated, None);
        let lost = vec![Some(500.0), Some(500.0), None];
        let lost = Convergence::new(PEAK_LOAD, vec![10, 20, 40], lost, None, 1e-9);
        assert_eq!(lost.extrapolated, None);
    }
}
