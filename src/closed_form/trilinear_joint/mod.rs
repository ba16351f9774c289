//! The pull-push joint with a trilinear law: rising, softening, then constant friction.
//!
//! After D'Antino, Colombi, Carloni and Sneed 2018, *Estimation of a matrix-fiber interface
//! cohesive material law in FRCM-concrete joints*, Composite Structures 193, 103–112. Equation
//! numbers are theirs. Their 2/(E t*) is here the bonded perimeter times the sum of 1/EA over both
//! layers, so any section and an elastic substrate are covered. Short bonds, which they leave
//! out, follow from the same zone solutions.
//!
//! ```
//! use shearlag::closed_form::staged::{Layers, StagedJoint};
//! use shearlag::closed_form::trilinear_joint::{TrilinearJoint, TrilinearLaw};
//! use shearlag::model::Reinforcement;
//!
//! let mut bundle = Reinforcement::strip(206_000.0, 5.0, 0.092);
//! bundle.bonded_faces = 2;
//! let law = TrilinearLaw::new(0.7743, 0.0786, 1.1587, 0.06)?;
//! let joint = TrilinearJoint::new(law, Layers::new(&bundle, None)?, 330.0)?;
//!
//! let peak = joint.peak();
//! assert!((peak.load - 1029.17).abs() < 0.01);
//! println!("strain at mid-length: {}", peak.fields(165.0)?.strain(bundle.axial_stiffness()));
//! for state in joint.curve(1e-3)? {
//!     println!("{} {} {}", state.slip, state.load, state.stage.name());
//! }
//! # Ok::<(), shearlag::Invalid>(())
//! ```
//!
//! # Where each equation is
//!
//! | Equation | Quantity | Function |
//! |---|---|---|
//! | 1, 3, 4, 41 | Strain profile, its regression on gauges, and the law that follows | `StrainProfile::fields`, `law`; `StrainFit::new`, `law` |
//! | 2 | Fracture energy G_F | `TrilinearLaw::fracture_energy`, `with_fracture_energy` |
//! | 7–9, 12–14, 16–18, 20–22, 24–26 | Slip, strain and bond stress | `State::fields` |
//! | 27–30 | Path by stage, peak, onset of debonding | `TrilinearJoint`: `curve`, `state`, `nearest`, `peak`, `debonding_onset` |
//! | 9, 30, 31, 36, 40 | σ_A, σ_deb, σ*, σ_f, k_e | `TrilinearJoint::key_stresses` |
//! | 10 | Elastic effective length | `TrilinearLaw::elastic_effective_length` |
//! | Fig. 5a | Effective length by the strain, to 3 % of the loaded end's | `effective_length_from_strain` |
//! | 33, 34 | Effective length | `TrilinearLaw::effective_length`; for any law, `effective_length_of_table` |
//! | 35 | Effective length from two loads | `effective_length_from_loads`, `TrilinearJoint::effective_length_from_peak` |
//! | 37, 38 | Load on an endless bond | `Layers::long_bond_load` |
//! | 39 | Estimated peak | `peak_load_estimate` |
//! | Section 5 | CML 1 to 4 and 1L to 4L from a tabulated law | `LawFeatures::of`, `trilinear` |

mod calibration;
mod effective_length;
mod joint;
mod law;
mod strain_fit;
mod strain_profile;
#[cfg(test)]
mod tests;

pub use calibration::{Calibration, LawFeatures};
pub use effective_length::{
    LOAD_SHARE, effective_length_from_loads, effective_length_from_strain,
    effective_length_of_table, peak_load_estimate,
};
pub use joint::{KeyStresses, TrilinearJoint};
pub use law::TrilinearLaw;
pub use strain_fit::StrainFit;
pub use strain_profile::StrainProfile;
