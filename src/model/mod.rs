//! What is analysed (a joint, a beam or a tie, its layers and its bond) and what comes out.

pub(crate) mod answers;
mod at;
mod beam;
mod bending;
mod concrete;
pub(crate) mod findings;
pub(crate) mod influence;
mod joint;
mod layers;
pub(crate) mod line;
pub(crate) mod maxima;
mod moment;
mod problem;
mod response;
mod sliding;
pub(crate) mod stability;
mod statistics;
pub(crate) mod stresses;
mod tie;
mod variation;
pub(crate) mod yielding;

pub use at::{At, Measure};
pub use beam::{Beam, Loading, Theory};
pub use concrete::{Adhesive, Concrete};
pub use joint::{Anchor, Joint, Setup};
pub use layers::{Layer, Reinforcement, Section, Substrate};
pub use problem::{Control, History, Member, Problem, Zone};
pub use response::{
    Ending, EnergyBalance, Event, EventKind, Exceeded, FailureMode, LayerStresses, PlateEnd, Point,
    Profile, Response,
};
pub use statistics::Statistics;
pub use tie::{Crack, Cracking, Flaws, Grip, Tie, TieState};
pub use variation::{Variation, Variations};
pub use yielding::Yielding;
