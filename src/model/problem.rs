//! One complete mechanical problem.

use super::{Beam, Joint, Layer, Reinforcement, Section, Setup, Substrate, Variations};
use crate::digits::apart;
use crate::invalid::{Invalid, finite, non_negative};
use crate::law::{Law, Polyline, Unloading};

/// A path takes a few steps and about 6 kB for each target of its history.
const MOST_TARGETS: usize = 20_000;
/// Each zone needs cells of its own.
const MOST_ZONES: usize = 10_000;

/// The bonded member.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Member {
    /// A shear joint.
    Joint(Joint),
    /// A plated beam.
    Beam(Beam),
}

impl Member {
    /// Whether it has an anchor of any kind.
    pub(crate) fn is_anchored(&self) -> bool {
        match self {
            Self::Joint(joint) => joint.is_anchored(),
            Self::Beam(beam) => beam.is_anchored(),
        }
    }

    /// The force against the slip of its anchors, if they have such a curve.
    pub(crate) fn anchor_curve(&self) -> Option<&Polyline> {
        match self {
            Self::Joint(joint) => joint.anchor_curve.as_ref(),
            Self::Beam(beam) => beam.anchor_curve.as_ref(),
        }
    }
}

impl From<Joint> for Member {
    fn from(joint: Joint) -> Self {
        Self::Joint(joint)
    }
}

impl From<Beam> for Member {
    fn from(beam: Beam) -> Self {
        Self::Beam(beam)
    }
}

/// A stretch of the bond that differs from the rest.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Zone {
    /// Its start, in the member's x.
    pub from: f64,
    /// Its end.
    pub to: f64,
    /// Multiplies the bond stress; zero makes a void.
    pub stress_factor: f64,
    /// Its own law, in place of the problem's.
    pub law: Option<Law>,
}

impl Zone {
    /// A stretch whose bond stress is scaled by a factor.
    pub fn new(from: f64, to: f64, stress_factor: f64) -> Self {
        Self {
            from,
            to,
            stress_factor,
            law: None,
        }
    }
}

/// The quantity that a test prescribes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Control {
    /// The load.
    Load,
    /// The displacement at the grip, or the mid-span deflection.
    Displacement,
}

/// A programme of loading, unloading and reloading.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct History {
    /// What the targets prescribe.
    pub control: Control,
    /// The values to reach, in turn.
    pub targets: Vec<f64>,
}

impl History {
    /// A programme through the given targets.
    pub fn new(control: Control, targets: Vec<f64>) -> Self {
        Self { control, targets }
    }
}

/// A member, its two layers and the bond between them.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Problem {
    /// The joint or beam.
    pub member: Member,
    /// The bonded layer.
    pub reinforcement: Reinforcement,
    /// The other layer; a joint without it has a rigid substrate.
    pub substrate: Option<Substrate>,
    /// The bond-slip law outside the zones.
    pub law: Law,
    /// What the bond does where its slip falls.
    pub unloading: Unloading,
    /// `(strain, factor)` points. The factor at the reinforcement's largest strain so far multiplies
    /// the bond stress, in the zones too. It is level beyond its ends, and 1 without any points.
    pub strain_factor: Vec<(f64, f64)>,
    /// Stretches with another bond. They must not overlap.
    pub zones: Vec<Zone>,
    /// What varies smoothly along the bond.
    pub variations: Variations,
    /// A loading programme; without it the path runs to full debonding.
    pub history: Option<History>,
}

impl Problem {
    /// A problem with no substrate, zones or history.
    pub fn new(member: impl Into<Member>, reinforcement: Reinforcement, law: Law) -> Self {
        Self {
            member: member.into(),
            reinforcement,
            substrate: None,
            law,
            unloading: Unloading::Reversible,
            strain_factor: Vec::new(),
            zones: Vec::new(),
            variations: Variations::default(),
            history: None,
        }
    }

    /// Where the bond starts and ends, in the member's x.
    pub fn bond(&self) -> [f64; 2] {
        match &self.member {
            Member::Joint(joint) => [0.0, joint.length],
            Member::Beam(beam) => beam.plate,
        }
    }

    /// The axial compliance of both layers, 1/EA_r + 1/EA_b, in 1/N.
    pub fn axial_compliance(&self) -> f64 {
        1.0 / self.reinforcement.axial_stiffness()
            + self
                .substrate
                .as_ref()
                .map_or(0.0, |s| 1.0 / s.axial_stiffness())
    }

    /// The law, and then those of the zones that have their own.
    pub(crate) fn laws(&self) -> impl Iterator<Item = &Law> {
        let own = self.zones.iter().filter_map(|zone| zone.law.as_ref());
        [&self.law].into_iter().chain(own)
    }

    /// The strength of a layer, if one is given.
    pub fn strength(&self, layer: Layer) -> Option<f64> {
        match layer {
            Layer::Substrate => self.substrate.as_ref()?.strength,
            Layer::Reinforcement => self.reinforcement.strength,
        }
    }

    /// Whether it is the same all along its bond, as every closed form assumes: it has no zones, and nothing varies.
    pub fn is_uniform(&self) -> bool {
        self.zones.is_empty() && self.variations.given().next().is_none()
    }

    /// Whether anything strains its bond before the load does.
    pub(crate) fn is_prestrained(&self) -> bool {
        let along = &self.variations;
        self.reinforcement.mismatch_strain != 0.0
            || along.mismatch_strain.is_some()
            || along.substrate_movement.is_some()
    }

    /// Whether the bond-slip law is all that is nonlinear: there is no yielding, strain factor,
    /// pull-out or anchor curve.
    pub(crate) fn is_linear(&self) -> bool {
        let member = match &self.member {
            Member::Joint(joint) => !joint.pull_out && joint.anchor_curve.is_none(),
            Member::Beam(beam) => beam.anchor_curve.is_none(),
        };
        member && self.reinforcement.yielding.is_none() && self.strain_factor.is_empty()
    }

    /// Whether two flat layers overlap and are pulled apart, so that their free ends could peel.
    pub(crate) fn is_lap_joint(&self) -> bool {
        let is_flat = matches!(self.reinforcement.section, Section::Strip { .. });
        let is_pulled_apart = matches!(&self.member, Member::Joint(joint)
            if joint.setup == Setup::PullPull && joint.far_load_ratio == 0.0 && !joint.is_anchored());
        is_flat && is_pulled_apart && self.substrate.is_some()
    }

    /// The joint, if its bond is that of the papers' pull-push test: a free far end, one law, no
    /// mismatch, and a reinforcement that neither yields nor leaves its hole. A free length, a strength, the unloading rule and a history are not looked at.
    pub fn plain_joint(&self) -> Option<&Joint> {
        let Member::Joint(joint) = &self.member else {
            return None;
        };
        // On a rigid substrate the place of the reaction makes no difference.
        let pushed = joint.setup == Setup::PullPush || self.substrate.is_none();
        let free = joint.far_load_ratio == 0.0 && !joint.is_anchored() && self.is_linear();
        (pushed && free && self.is_uniform() && self.reinforcement.mismatch_strain == 0.0)
            .then_some(joint)
    }

    /// Checks every size, and that the parts fit together.
    ///
    /// # Errors
    /// The first input at fault, named by its case key; zones as `zone.1.from`, counted from one.
    pub fn validate(&self) -> Result<(), Invalid> {
        self.reinforcement.validate()?;
        self.substrate
            .as_ref()
            .map(Substrate::validate)
            .transpose()?;
        match &self.member {
            Member::Joint(joint) => joint.validate()?,
            Member::Beam(beam) => {
                beam.validate()?;
                if !self
                    .substrate
                    .as_ref()
                    .is_some_and(|s| s.inertia.is_some() && s.centroid.is_some())
                {
                    return Err(Invalid::new(
                        "substrate",
                        "a beam needs its section: width and thickness, or area, inertia and centroid",
                    ));
                }
            }
        }
        super::yielding::validate_strain_factor(&self.strain_factor)?;
        self.validate_zones()?;
        (self.variations).validate(self.bond(), matches!(self.member, Member::Beam(_)))?;
        if let Some(history) = &self.history {
            if history.targets.is_empty() {
                return Err(Invalid::new("history.targets", "needs at least one target"));
            }
            at_most("history.targets", history.targets.len(), MOST_TARGETS)?;
            history
                .targets
                .iter()
                .try_for_each(|&target| finite("history.targets", target).map(drop))?;
        }
        Ok(())
    }

    fn validate_zones(&self) -> Result<(), Invalid> {
        at_most("zone", self.zones.len(), MOST_ZONES)?;
        let [start, end] = self.bond();
        let key = |index: usize, name: &str| format!("zone.{}.{name}", index + 1);
        let mut void = 0.0;
        for (index, zone) in self.zones.iter().enumerate() {
            let (from, to) = (zone.from, zone.to);
            if !(start <= from && from < to && to <= end) {
                let name = if (start..end).contains(&from) {
                    "to"
                } else {
                    "from"
                };
                let reason = format!(
                    "a zone must have a length and lie within the bond ({} to {}), but runs from {from} to {to}",
                    apart(start, from),
                    apart(end, to)
                );
                return Err(Invalid::new(key(index, name), reason));
            }
            if non_negative(&key(index, "stress_factor"), zone.stress_factor)? == 0.0 {
                void += to - from;
            }
        }
        let mut order: Vec<usize> = (0..self.zones.len()).collect();
        order.sort_by(|&a, &b| self.zones[a].from.total_cmp(&self.zones[b].from));
        if let Some(pair) = order
            .windows(2)
            .find(|pair| self.zones[pair[1]].from < self.zones[pair[0]].to)
        {
            return Err(Invalid::new(
                key(pair[1], "from"),
                format!("overlaps zone {}", pair[0] + 1),
            ));
        }
        if void >= (end - start) * (1.0 - 1e-9) {
            return Err(Invalid::new(
                key(0, "stress_factor"),
                "the voids leave no bond at all",
            ));
        }
        Ok(())
    }
}

fn at_most(key: &str, count: usize, limit: usize) -> Result<(), Invalid> {
    match count > limit {
        true => Err(Invalid::new(
            key,
            format!("has {count} entries, but the limit is {limit}"),
        )),
        false => Ok(()),
    }
}
