//! What the plots of several commands draw alike: fields along the bond, and laws.

use super::chart::{Axis, Chart, Xy};
use super::units;
use crate::law::Law;
use crate::model::{Member, Profile};

/// A quantity along the bond.
#[derive(Clone, Copy)]
pub(crate) struct Field {
    pub name: &'static str,
    pub place: &'static str,
    pub unit: &'static str,
    pub values: fn(&Profile) -> &[f64],
}

pub(crate) const SLIP: Field = Field {
    name: "Slip",
    place: "bond",
    unit: "mm",
    values: |profile| &profile.slip,
};
pub(crate) const STRESS: Field = Field {
    name: "Bond stress",
    place: "bond",
    unit: "MPa",
    values: |profile| &profile.bond_stress,
};
pub(crate) const STRAIN: Field = Field {
    name: "Strain",
    place: "reinforcement",
    unit: units::STRAIN,
    values: |profile| &profile.strain,
};
pub(crate) const PLASTIC_STRAIN: Field = Field {
    name: "Plastic strain",
    values: |profile| &profile.plastic_strain,
    ..STRAIN
};
/// Those that every run has.
pub(crate) const FIELDS: [Field; 3] = [SLIP, STRESS, STRAIN];

impl Field {
    pub fn points(self, profile: &Profile) -> Vec<Xy> {
        let values = (self.values)(profile).iter().copied();
        profile.x.iter().copied().zip(values).collect()
    }
}

/// The axis of a field.
pub(crate) fn along_bond(member: &Member) -> Axis {
    let label = match member {
        Member::Joint(_) => "Distance from the far end",
        Member::Beam(_) => "Distance from the left support",
    };
    Axis::new(label, "mm").tight()
}

pub(crate) fn law_chart(title: &str) -> Chart {
    let slip = Axis::new("Slip", "mm").including(0.0).tight();
    Chart::new(title, slip, Axis::new("Bond stress", "MPa").including(0.0))
}

/// A law as far as the slip `end`.
pub(crate) fn outline(law: &Law, tolerance: f64, end: f64) -> Vec<Xy> {
    let line = law.polyline(tolerance);
    let points = line.points().take_while(|point| point.0 < end);
    points.chain([(end, line.stress(end))]).collect()
}
