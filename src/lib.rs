//! Predicts how a bonded reinforcement debonds from its substrate: the whole load-slip path for any
//! bond-slip law, snap-back included. All quantities are in N, mm and MPa.
//!
//! ```
//! use shearlag::law::Law;
//! use shearlag::model::{Joint, Problem, Reinforcement};
//! use shearlag::solver::{Settings, solve};
//!
//! let sheet = Reinforcement::strip(240_000.0, 50.0, 0.167);
//! let law = Law::table([(0.05, 6.93), (0.33, 0.0)])?;
//! let problem = Problem::new(Joint::new(190.0), sheet, law);
//!
//! let response = solve(&problem, &Settings::default())?;
//! assert!(response.is_complete() && response.snap_back);
//! for point in &response.points {
//!     println!("{} N at a slip of {} mm", point.load, point.slip);
//! }
//! // A long joint carries √(2 G p EA) = 15,138 N.
//! assert_eq!(response.peak().map(|peak| peak.load.round()), Some(15_138.0));
//! # Ok::<(), shearlag::Invalid>(())
//! ```
//!
//! [`case::Case`] reads the same problem from TOML, and [`analysis::analyse`] also checks the path
//! against every model in [`closed_form`] that applies.

// Without a feature, the code that only it calls is left for the linker to drop.
#![cfg_attr(
    not(all(feature = "cli", feature = "workbooks")),
    allow(dead_code, unused_imports)
)]

pub mod analysis;
pub mod case;
#[cfg(feature = "cli")]
mod cli;
pub mod closed_form;
mod digits;
pub mod export;
mod invalid;
pub mod law;
pub mod model;
mod numerics;
mod output;
pub mod solver;
pub mod study;

#[cfg(feature = "cli")]
pub use cli::{command_line, command_line_with};
pub use invalid::Invalid;
pub use output::results::Results;

#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct Manual;
