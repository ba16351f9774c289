//! The pull-push joint with a bilinear law, after Martinelli (2021) and Oller (thesis, chapter 3).
//!
//! The bond has up to three zones: elastic at the far end, then softening, then debonded. As in
//! Martinelli, x runs from the far end and tension is positive; Oller has both the other way.
//! Both take a rigid substrate. An elastic one only adds its compliance.
//!
//! ```
//! use shearlag::closed_form::bilinear_joint::{BilinearJoint, Stage};
//!
//! let joint = BilinearJoint::new(6.93, 0.05, 0.33, 2.004e6, 50.0, 190.0)?;
//! assert!((joint.critical_length() - 63.21).abs() < 0.01);
//! let peak = joint.peak();
//! assert_eq!(peak.stage, Stage::ElasticSoftening);
//! assert!(joint.fields(&peak, 100.0).is_some_and(|field| field.force < peak.load));
//! # Ok::<(), shearlag::Invalid>(())
//! ```
//!
//! # Where each equation is
//!
//! | Martinelli | Oller | Quantity | Function of `BilinearJoint` |
//! |---|---|---|---|
//! | 9–12 | 3.20–3.25 | Stage El, or 1 | `state`, `fields` with `Stage::Elastic` |
//! | 13–17 | 3.26–3.33 | Stage El-So, or 2a | `Stage::ElasticSoftening` |
//! | 23–25 | 3.65–3.68 | Stage So, or 2b (short bonds) | `Stage::Softening` |
//! | 26–30 | 3.79–3.95 | Stage El-So-De, or 3a (long bonds) | `Stage::ElasticSofteningDebonded` |
//! | In words only | 3.96–3.102 | Stage 3b, which we also call So-De | `Stage::SofteningDebonded` |
//! | | Table 3.1 | The whole path, each point with its stage | `curve`, `stages` |
//! | 21 | 3.34 | Critical length | `critical_length` |
//! | 20 | 3.43 | Softening zone of a very long bond | `softening_length` |
//! | | 3.45 | "Substantially long" length | `substantially_long_length` |
//! | | 3.50, 3.52 | Exact peak, for any length | `peak` |
//! | | 3.8, 3.59 | Peak of an endless bond | `long_bond_load` |
//! | | 3.72, 3.75 to 3.77, 3.104, 3.106 | Simplified peaks | `simplified_peak_load` |
//! | | 3.78 | Strain limit | `strain_limit` |

mod joint;
mod path;
mod strength;
#[cfg(test)]
mod tests;

pub use joint::BilinearJoint;
pub use path::{Stage, State};
pub use strength::PeakFormula;
