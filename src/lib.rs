//! Predicts how a bonded reinforcement debonds from its substrate.
//!
//! All quantities are in N, mm and MPa.

pub mod analysis;
pub mod case;
mod cli;
pub mod closed_form;
mod invalid;
pub mod law;
pub mod model;
mod output;
pub mod solver;
mod study;

pub use cli::command_line;
pub use invalid::Invalid;
