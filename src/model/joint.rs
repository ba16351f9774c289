//! A joint loaded along its bond.

use crate::invalid::{Invalid, non_negative, positive};

/// Where the substrate takes the reaction.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Setup {
    /// At the loaded end, so that the substrate is compressed.
    #[default]
    PullPush,
    /// At the far end, so that the substrate is stretched.
    PullPull,
}

/// What holds the far end of the reinforcement to the substrate.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Anchor {
    /// No slip.
    Fixed,
    /// A spring of this stiffness, in N/mm.
    Elastic(f64),
}

/// A shear joint. Its x runs from the far end to the loaded end.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Joint {
    /// Bonded length.
    pub length: f64,
    /// Where the substrate takes the reaction.
    pub setup: Setup,
    /// Bare reinforcement between the bond and the grip.
    pub free_length: f64,
    /// Between two cracks: the force at the far end over that at the loaded end.
    pub far_load_ratio: f64,
    /// An anchor at the far end.
    pub anchor: Option<Anchor>,
}

impl Joint {
    /// A pull-push joint with a free far end.
    pub fn new(length: f64) -> Self {
        Self {
            length,
            setup: Setup::PullPush,
            free_length: 0.0,
            far_load_ratio: 0.0,
            anchor: None,
        }
    }

    pub(super) fn validate(&self) -> Result<(), Invalid> {
        positive("joint.length", self.length)?;
        non_negative("joint.free_length", self.free_length)?;
        let ratio = self.far_load_ratio;
        if !(-1.0..1.0).contains(&ratio) {
            let reason = format!(
                "must be at least -1 and below 1, since the loaded end carries the larger force, but is {ratio}"
            );
            return Err(Invalid::new("joint.far_load_ratio", reason));
        }
        if let Some(Anchor::Elastic(stiffness)) = self.anchor {
            positive("joint.anchor", stiffness)?;
        }
        if self.anchor.is_some() && ratio != 0.0 {
            return Err(Invalid::new(
                "joint.anchor",
                "contradicts far_load_ratio: the far end is either anchored or loaded",
            ));
        }
        Ok(())
    }
}
