//! What is analysed (a joint or a beam, its layers and its bond) and what comes out.

mod beam;
pub(crate) mod bending;
mod concrete;
mod joint;
mod layers;
pub(crate) mod line;
mod moment;
mod problem;
mod response;

pub use beam::{Beam, Loading, Theory};
pub use concrete::{Adhesive, Concrete};
pub use joint::{Anchor, Joint, Setup};
pub use layers::{Reinforcement, Section, Substrate};
pub use problem::{Control, History, Member, Problem, Zone};
pub use response::{
    Ending, EnergyBalance, Event, EventKind, LayerStresses, PlateEnd, Point, Profile, Response,
};
