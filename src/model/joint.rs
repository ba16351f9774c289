//! A joint loaded along its bond.

use super::Point;
use crate::invalid::{Invalid, non_negative, positive};
use crate::law::Polyline;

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

/// What holds an end of the reinforcement to the substrate.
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
    /// In place of `anchor`: its force in N against the slip, which may soften. It unloads as the bond does.
    pub anchor_curve: Option<Polyline>,
    /// Whether that curve resists only a positive slip, as a pile's toe does. If this is not said, it acts
    /// both ways, and a run warns where its result rests on that.
    pub one_way_anchor: Option<bool>,
    /// Whether reinforcement that has passed the loaded face loses its bond.
    pub pull_out: bool,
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
            anchor_curve: None,
            one_way_anchor: None,
            pull_out: false,
        }
    }

    /// Whether its far end has an anchor of any kind.
    pub fn is_anchored(&self) -> bool {
        self.anchor.is_some() || self.anchor_curve.is_some()
    }

    /// The width of the crack in one state, if the joint is half of a tie between two cracks: both
    /// layers are in tension, and the bar does not slip midway.
    pub(crate) fn crack_width(&self, state: &Point) -> Option<f64> {
        let halved = self.setup == Setup::PullPull && self.anchor == Some(Anchor::Fixed);
        (halved && self.free_length == 0.0).then_some(2.0 * state.slip)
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
        validate_anchor("joint.anchor", self.anchor, self.anchor_curve.as_ref())?;
        if self.one_way_anchor == Some(true) && self.anchor_curve.is_none() {
            return Err(Invalid::new(
                "joint.anchor.one_way",
                "needs an anchor with a curve",
            ));
        }
        if self.is_anchored() && ratio != 0.0 {
            return Err(Invalid::new(
                "joint.anchor",
                "contradicts far_load_ratio: the far end is either anchored or loaded",
            ));
        }
        Ok(())
    }
}

pub(super) fn validate_anchor(
    key: &str,
    anchor: Option<Anchor>,
    curve: Option<&Polyline>,
) -> Result<(), Invalid> {
    match (anchor, curve) {
        (Some(_), Some(_)) => Err(Invalid::new(key, "is given twice, once as a curve")),
        (Some(Anchor::Elastic(stiffness)), _) => positive(key, stiffness).map(drop),
        _ => Ok(()),
    }
}
