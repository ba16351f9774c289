//! Edge debonding of a plated beam in three-point bending, after Cornetti, Corrado, De Lorenzis and
//! Carpinteri 2015 (Int. J. Solids Struct. 53, 92-106). Equation numbers are that paper's.
//!
//! With ζ the distance from mid-span, δ the slip and Π the load, each over its [`Scales`], the slip obeys
//!
//! ```text
//! δ'' − f(δ) = −Π        δ(0) = 0        δ'(ζ_r) = Π α        (21, 23)
//! ```
//!
//! where f is the bilinear law, ζ_r half the plate, λ half the span and α = λ − ζ_r. Both plate ends
//! debond together.
//!
//! The paper's beam is a rectangle with a thin plate. Any two layers that bend with one curvature
//! give the same equation. With e the distance between their centroids, EI0 the sum of their bending
//! stiffnesses and C = 1/EA_r + 1/EA_b + e²/EI0, the paper's 3ρ/(1 + 4ρ) becomes e²/(C EI0).
//!
//! ```
//! use shearlag::closed_form::plated_beam::PlatedBeam;
//! use shearlag::law::Law;
//! use shearlag::model::{Beam, Loading, Problem, Reinforcement, Substrate};
//!
//! // In the paper's terms: λ, ζ_r, μ and ρ of its fig. 10b.
//! let beam = PlatedBeam::dimensionless(10.0, 7.5, 15.0, 0.4)?;
//! assert!(beam.snap_through() && !beam.snap_back());
//!
//! // In N and mm.
//! let mut problem = Problem::new(
//!     Beam::new(2000.0, 1600.0, Loading::ThreePoint),
//!     Reinforcement::strip(240e3, 100.0, 5.0),
//!     Law::bilinear(4.0, 0.06, 0.6)?,
//! );
//! problem.substrate = Some(Substrate::rectangle(30e3, 100.0, 200.0));
//! let beam = PlatedBeam::new(&problem, 4.0, 0.06, 0.6)?;
//! let peak = beam.peak().expect("the plate is long enough to have one");
//! assert_eq!(peak.load.round(), 145_631.0);
//! for state in beam.curve(1e-3, 0.9)? {
//!     println!("{} N, {} MPa at mid-span", state.load, state.fields(1000.0)?.axial_stress(500.0));
//! }
//! # Ok::<(), shearlag::Invalid>(())
//! ```
//!
//! # Where each equation is
//!
//! | Equations | Quantity | Function of `PlatedBeam` |
//! |---|---|---|
//! | 2 to 5, 8, 10 | Equivalent beam | `equivalent_beam` |
//! | 6 | Jourawsky's load | `jourawsky_load` |
//! | 9, 10, 48 | LEFM load and curve | `lefm_load`, `lefm_curve` |
//! | 20, 41, A2 | Characteristic length and the other scales | `scales` |
//! | 26 | Elastic limit | `elastic_limit` |
//! | 25, 31, 34, 36, 42, B1 to B4 | Load, edge slip and deflection through the three stages | `curve`, `at_edge_slip`, `at_fraction` |
//! | 24, 28, 30, 32, A3 to A5 | Slip, bond stress and plate stress | `State::fields`, `State::fields_from_middle` |
//! | 35 | Onset of debonding | `debonding_onset` |
//! | 44, 45 | Peak | `peak` |
//! | 46, 47, 49, 50, 52 | Approximations for a long plate | `approximate_process_zone`, `approximate_peak_load`, `approximate_elastic_limit` |
//! | 53 to 56, C1, C2 | Finite fracture mechanics | `finite_fracture` |
//! | 57 | Brittleness number | `brittleness_number` |
//! | D1, D2 | Elastic-plastic asymptote | `plastic_asymptote` |
//! | Figs 10, 11 | Instabilities | `snap_through`, `snap_back`, `snap_back_onset` |

mod beam;
mod cohesive;
mod estimates;
mod finite_fracture;
mod numerics;
mod path;
mod state;
#[cfg(test)]
mod tests;
mod trace;

pub use beam::{PlatedBeam, Scales};
pub use estimates::EquivalentBeam;
pub use finite_fracture::FiniteFracture;
pub use state::{Stage, State};
