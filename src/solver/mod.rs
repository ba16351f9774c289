//! The finite-difference solver.

mod settings;

pub use settings::Settings;
