//! What the user may ask of the solver.

use super::controls::{MAX_CELLS, MOST_REFINEMENT};
use crate::invalid::{Invalid, positive};
use crate::model::At;

/// Accuracy, and optional limits to the path.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// Relative error of the peak load; the mesh follows from it.
    pub tolerance: f64,
    /// A fixed uniform mesh of this many cells instead.
    pub cells: Option<usize>,
    /// End the path at this load.
    pub max_load: Option<f64>,
    /// End the path at this slip.
    pub max_slip: Option<f64>,
    /// Whether to keep the fields along the bond. Sweeps and fits run faster without them.
    pub profiles: bool,
    /// States that the path is to land on, so that their fields are among those kept.
    pub profiles_at: Vec<At>,
    /// Multiplies the length of the steps. Below one, the chords between the states follow the path more closely.
    pub(crate) step_factor: f64,
    /// The fewest cells of a mesh that the solver chooses.
    pub(crate) least_cells: usize,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            tolerance: 1e-4,
            cells: None,
            max_load: None,
            max_slip: None,
            profiles: true,
            profiles_at: Vec::new(),
            step_factor: 1.0,
            least_cells: 0,
        }
    }
}

impl Settings {
    /// For another try at a path that had this many cells, and whose error was `excess` times what is allowed.
    pub(crate) fn finer_than(&self, cells: usize, excess: f64) -> Self {
        // The error falls with the square of the cells' size.
        let factor = (2.0 * excess.sqrt()).clamp(2.0, MOST_REFINEMENT);
        Self {
            step_factor: 0.5 * self.step_factor,
            least_cells: ((factor * cells as f64) as usize).min(MAX_CELLS),
            ..self.clone()
        }
    }

    /// Checks that each setting is within its range.
    ///
    /// # Errors
    /// The first setting at fault, named by its case key.
    pub fn validate(&self) -> Result<(), Invalid> {
        if !(1e-10..=0.1).contains(&self.tolerance) {
            return Err(Invalid::new(
                "solver.tolerance",
                format!(
                    "must lie between 1e-10 and 0.1, but is {:?}",
                    self.tolerance
                ),
            ));
        }
        if let Some(cells) = self.cells.filter(|cells| !(2..=MAX_CELLS).contains(cells)) {
            return Err(Invalid::new(
                "solver.cells",
                format!("must lie between 2 and the limit of 1 million cells, but is {cells}"),
            ));
        }
        self.max_load
            .map(|load| positive("solver.max_load", load))
            .transpose()?;
        self.max_slip
            .map(|slip| positive("solver.max_slip", slip))
            .transpose()?;
        Ok(())
    }
}
