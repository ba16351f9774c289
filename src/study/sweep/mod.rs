//! Many runs of one case: every combination of a `[sweep]`, every row of `[specimens]`, or
//! the samples of a `[scatter]`.
//!
//! A run is a pure function of its number, so its values do not depend on the thread that does it.
//! A [`Study`] hands each [`Run`] on in order and keeps only bounded [`Findings`], so its memory does
//! not grow with the number of runs. Only a scatter also keeps a few numbers for each.

mod axis;
mod effective_length;
mod estimates;
mod findings;
mod grid;
mod lattice;
mod lengths;
mod messages;
mod models;
mod order;
mod read;
mod result;
mod run;
mod sample;
mod samples;
mod scales;
mod scatter;
mod scores;
mod solve;
mod specimens;
mod spread;
mod study;
mod tally;

pub(crate) use effective_length::Definition;
pub use effective_length::EffectiveLength;
pub(crate) use estimates::measure_of;
pub(crate) use findings::{Comparison, Detail, Grid};
pub(crate) use grid::Sweep;
pub(crate) use lattice::Lattice;
pub(crate) use lengths::{Group, Lengths};
pub(crate) use messages::{Message, Messages};
pub use result::{Column, SweepResult, sweep};
pub(crate) use run::Cracks;
pub use run::{Run, Status};
pub(crate) use scales::{Abscissa, Measure};
pub use scatter::Scatter;
pub(crate) use scores::Score;
pub(crate) use specimens::Specimens;
pub(crate) use spread::spread;
pub(crate) use study::{Plan, Study};
pub(crate) use tally::Tally;
