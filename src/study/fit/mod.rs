//! Identifies a law from test data.
//!
//! `raw` and `profile` prepare the rows of each data set, and `objective` compares them with the
//! model. `search` finds the deepest valley of a rough, thinned problem, and `refine` its bottom with
//! all the data. `estimates` then tells how well the data determines each parameter, `comparison` how
//! well the model describes the data, and `guesses` and `verdict` what the user should know. `run` joins them.
//!
//! The specimens of a series are fitted one by one, and `series` combines them. `one_law` is for
//! several specimens that are to give one law together.

mod comparison;
mod counter;
mod covariance;
mod estimates;
mod gauges;
mod guesses;
mod least_squares;
mod linear;
mod objective;
mod offsets;
mod one_law;
mod orientation;
mod predict;
mod profile;
mod raw;
mod readings;
mod record;
mod refine;
mod result;
mod rows;
mod run;
mod search;
mod series;
mod shapes;
mod sketch;
mod smoothing;
mod space;
mod table;
mod unloading;
mod verdict;
mod weights;
mod zero;

pub use crate::case::fit::Measure;
pub use comparison::{ComparedRow, Comparison, DataKind};
pub use estimates::{Estimate, Standing};
pub use profile::DirectPoint;
pub use result::{Fit, RankedFit, SpecimenFit};
pub(crate) use run::carry_out;
pub use run::{FitOptions, fit};
pub(crate) use shapes::SHAPES;
pub use verdict::Verdict;
