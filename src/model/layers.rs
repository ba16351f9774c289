//! The two layers that the bond joins.

use std::f64::consts::PI;

use super::yielding::{PlasticCurve, Yielding};
use crate::digits::apart;
use crate::invalid::{Invalid, finite, positive};

/// One of the two layers.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layer {
    /// The [`Substrate`].
    Substrate,
    /// The [`Reinforcement`].
    Reinforcement,
}

impl Layer {
    pub(crate) const BOTH: [Self; 2] = [Self::Substrate, Self::Reinforcement];

    /// The name of its table in a case file, which output files use too.
    pub fn name(self) -> &'static str {
        match self {
            Self::Substrate => "substrate",
            Self::Reinforcement => "reinforcement",
        }
    }
}

/// The cross-section of one strip, bar or bundle.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Section {
    /// A rectangle, bonded across its width.
    Strip {
        /// Width of the bonded face.
        width: f64,
        /// Thickness.
        thickness: f64,
    },
    /// A circle, bonded all round.
    Bar {
        /// Diameter.
        diameter: f64,
    },
    /// Any other shape.
    General {
        /// Area.
        area: f64,
        /// Bonded perimeter.
        perimeter: f64,
    },
    /// A ring, bonded on its outside.
    Tube {
        /// Outer diameter.
        diameter: f64,
        /// Thickness of the wall.
        wall: f64,
    },
}

impl Section {
    /// The outer diameter of a bar or a tube.
    pub(crate) fn diameter(self) -> Option<f64> {
        match self {
            Self::Bar { diameter } | Self::Tube { diameter, .. } => Some(diameter),
            Self::Strip { .. } | Self::General { .. } => None,
        }
    }
}

/// The layer that is pulled, or the plate of a beam.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Reinforcement {
    /// Young's modulus.
    pub modulus: f64,
    /// The section of one of the `count` equal members.
    pub section: Section,
    /// Number of equal bundles or bars.
    pub count: u32,
    /// Bonded faces of a strip: 1, or 2 if it is embedded.
    pub bonded_faces: u32,
    /// In a beam: second moment of area of one member about its own centroid, in place of the section's.
    pub inertia: Option<f64>,
    /// In a beam: distance from the bond to the centroid, in place of the section's.
    pub centroid: Option<f64>,
    /// In a beam: depth of a general section, which places its outer fibre.
    pub depth: Option<f64>,
    /// Axial stress at which it ruptures, which ends the path.
    pub strength: Option<f64>,
    /// Free strain minus the substrate's, applied before the load.
    pub mismatch_strain: f64,
    /// Its stress-strain curve beyond the elastic line; without one it stays elastic.
    pub yielding: Option<Yielding>,
}

impl Reinforcement {
    /// One member of the given section.
    pub fn new(modulus: f64, section: Section) -> Self {
        Self {
            modulus,
            section,
            count: 1,
            bonded_faces: 1,
            inertia: None,
            centroid: None,
            depth: None,
            strength: None,
            mismatch_strain: 0.0,
            yielding: None,
        }
    }

    /// One strip, bonded on one face.
    pub fn strip(modulus: f64, width: f64, thickness: f64) -> Self {
        Self::new(modulus, Section::Strip { width, thickness })
    }

    /// One round bar or fibre.
    pub fn bar(modulus: f64, diameter: f64) -> Self {
        Self::new(modulus, Section::Bar { diameter })
    }

    /// One tube of this outer diameter, bonded on its outside.
    pub fn tube(modulus: f64, diameter: f64, wall: f64) -> Self {
        Self::new(modulus, Section::Tube { diameter, wall })
    }

    /// Area of all members together.
    pub fn area(&self) -> f64 {
        f64::from(self.count)
            * match self.section {
                Section::Strip { width, thickness } => width * thickness,
                Section::Bar { diameter } => 0.25 * PI * diameter * diameter,
                Section::Tube { diameter, wall } => PI * wall * (diameter - wall),
                Section::General { area, .. } => area,
            }
    }

    /// Bonded perimeter of all members together.
    pub fn perimeter(&self) -> f64 {
        f64::from(self.count)
            * match self.section {
                Section::Strip { width, .. } => f64::from(self.bonded_faces) * width,
                Section::Bar { diameter } | Section::Tube { diameter, .. } => PI * diameter,
                Section::General { perimeter, .. } => perimeter,
            }
    }

    /// Axial stiffness EA of all members together.
    pub fn axial_stiffness(&self) -> f64 {
        self.modulus * self.area()
    }

    /// Bending stiffness EI of all members about their own centroid; zero for a general section without `inertia`.
    pub fn bending_stiffness(&self) -> f64 {
        let own = match self.section {
            Section::Strip { width, thickness } => width * thickness.powi(3) / 12.0,
            Section::Bar { diameter } => PI * diameter.powi(4) / 64.0,
            Section::Tube { diameter, wall } => {
                let mean = diameter - wall;
                PI * mean * wall * (mean * mean + wall * wall) / 8.0
            }
            Section::General { .. } => 0.0,
        };
        self.modulus * f64::from(self.count) * self.inertia.unwrap_or(own)
    }

    /// The plastic strain against the force in all members together, if they yield.
    pub(crate) fn plastic_curve(&self) -> Result<Option<PlasticCurve>, Invalid> {
        let curve = |yielding: &Yielding| yielding.plastic_curve(self.modulus);
        let curve = self.yielding.as_ref().map(curve).transpose()?;
        Ok(curve.map(|curve| curve.over(self.area())))
    }

    /// See [`Yielding::proof_stress`].
    pub(crate) fn proof_stress(&self) -> Option<f64> {
        self.yielding.as_ref()?.proof_stress(self.modulus)
    }

    /// The `(strain, stress)` points of first loading, from the origin to its strength. Without
    /// one they go on to `stress`, or to the end of the table; none if it does not yield.
    pub(crate) fn stress_strain(&self, stress: f64) -> Vec<(f64, f64)> {
        let Some(Ok(curve)) = (self.yielding.as_ref()).map(|it| it.plastic_curve(self.modulus))
        else {
            return Vec::new();
        };
        let total = |(stress, plastic): (f64, f64)| (plastic + stress / self.modulus, stress);
        let (last, plastic) = curve.points[curve.points.len() - 1];
        let mut points = vec![(0.0, 0.0)];
        points.extend(curve.points.iter().copied().map(total));
        // A bilinear curve has no end of its own, so it gets one that shows its slope.
        let least = if curve.points.len() == 1 {
            10.0 * last / self.modulus
        } else {
            0.0
        };
        points.push(match curve.last_slope {
            None => total((last, plastic + least)),
            Some(slope) => {
                let shown = last + least / (slope + self.modulus.recip());
                let end = self.strength.unwrap_or(stress.max(shown)).max(last);
                total((end, plastic + slope * (end - last)))
            }
        });
        points.dedup();
        let strength = self.strength.unwrap_or(f64::INFINITY);
        if let Some(past @ 1..) = points.iter().position(|point| point.1 > strength) {
            let (from, to) = (points[past - 1], points[past]);
            points.truncate(past);
            let share = (strength - from.1) / (to.1 - from.1);
            points.push((from.0 + share * (to.0 - from.0), strength));
        }
        points
    }

    /// Extent of the section away from the bond, if known.
    pub(crate) fn extent(&self) -> Option<f64> {
        match self.section {
            Section::Strip { thickness, .. } => Some(thickness),
            Section::Bar { diameter } | Section::Tube { diameter, .. } => Some(diameter),
            Section::General { .. } => self.depth,
        }
    }

    /// Distance from the bond to the centroid; zero for a general section that gives neither it nor a depth.
    pub(crate) fn lever(&self) -> f64 {
        self.centroid
            .or(self.extent().map(|depth| 0.5 * depth))
            .unwrap_or(0.0)
    }

    pub(crate) fn validate(&self) -> Result<(), Invalid> {
        let size = |key: &str, value| positive(&format!("reinforcement.{key}"), value);
        size("modulus", self.modulus)?;
        match self.section {
            Section::Strip { width, thickness } => {
                size("width", width).and(size("thickness", thickness))?
            }
            Section::Bar { diameter } => size("diameter", diameter)?,
            Section::Tube { diameter, wall } => {
                if 0.5 * size("diameter", diameter)? < size("wall", wall)? {
                    let radius = apart(0.5 * diameter, wall);
                    let reason =
                        format!("must be at most half the diameter ({radius}), but is {wall}");
                    return Err(Invalid::new("reinforcement.wall", reason));
                }
                wall
            }
            Section::General { area, perimeter } => {
                size("area", area).and(size("perimeter", perimeter))?
            }
        };
        size("count", f64::from(self.count))?;
        let faces = |reason| Err(Invalid::new("reinforcement.bonded_faces", reason));
        match (self.bonded_faces, self.section) {
            (1, _) | (2, Section::Strip { .. }) => {}
            (2, _) => return faces("applies only to a strip, given by width and thickness"),
            _ => return faces("must be 1 or 2"),
        }
        for (key, value) in [
            ("inertia", self.inertia),
            ("centroid", self.centroid),
            ("depth", self.depth),
            ("strength", self.strength),
        ] {
            value.map(|value| size(key, value)).transpose()?;
        }
        if let (Some(curve), Some(strength)) = (self.plastic_curve()?, self.strength) {
            let [least, most] = [Some(curve.first_yield()), curve.flat_end()]
                .map(|force| force.map(|force| force / self.area()));
            let contradiction = |side: &str, stress: f64| {
                let stress = apart(stress, strength);
                let reason = format!("{side} ({stress}), but is {strength}");
                Err(Invalid::new("reinforcement.strength", reason))
            };
            if let Some(least) = least.filter(|least| strength < least * (1.0 - 1e-12)) {
                return contradiction("must be at least the yield stress", least);
            }
            // Perfect plasticity is a simplification, and says nothing about the strength.
            let tabulated = matches!(self.yielding, Some(Yielding::Table(_)));
            if let Some(most) = most.filter(|most| tabulated && strength > most * (1.0 + 1e-12)) {
                let side = "can be at most the stress at which `stress_strain` ends flat";
                return contradiction(side, most);
            }
        }
        if finite("reinforcement.mismatch_strain", self.mismatch_strain)?.abs() >= 1.0 {
            return Err(Invalid::new(
                "reinforcement.mismatch_strain",
                "is a plain strain, such as 4e-4, and must lie between -1 and 1",
            ));
        }
        Ok(())
    }
}

/// The elastic body that the reinforcement is bonded to; in a beam, the beam itself.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Substrate {
    /// Young's modulus.
    pub modulus: f64,
    /// Area of the section.
    pub area: f64,
    /// Width, if known.
    pub width: Option<f64>,
    /// Thickness, or a beam's height, if known.
    pub thickness: Option<f64>,
    /// Second moment of area about its own centroid. A beam needs it.
    pub inertia: Option<f64>,
    /// Distance from the bond to the centroid. A beam needs it.
    pub centroid: Option<f64>,
    /// Tensile strength. Passing it is reported, and does not change the path.
    pub strength: Option<f64>,
}

impl Substrate {
    /// A section known by its area alone, which is enough for a joint.
    pub fn new(modulus: f64, area: f64) -> Self {
        Self {
            modulus,
            area,
            width: None,
            thickness: None,
            inertia: None,
            centroid: None,
            strength: None,
        }
    }

    /// A rectangular section.
    pub fn rectangle(modulus: f64, width: f64, thickness: f64) -> Self {
        Self {
            width: Some(width),
            thickness: Some(thickness),
            inertia: Some(width * thickness.powi(3) / 12.0),
            centroid: Some(0.5 * thickness),
            ..Self::new(modulus, width * thickness)
        }
    }

    /// Axial stiffness EA.
    pub fn axial_stiffness(&self) -> f64 {
        self.modulus * self.area
    }

    pub(super) fn validate(&self) -> Result<(), Invalid> {
        let sizes = [
            ("modulus", Some(self.modulus)),
            ("width", self.width),
            ("thickness", self.thickness),
            ("area", Some(self.area)),
            ("inertia", self.inertia),
            ("centroid", self.centroid),
            ("strength", self.strength),
        ];
        for (key, value) in sizes {
            value
                .map(|value| positive(&format!("substrate.{key}"), value))
                .transpose()?;
        }
        match (self.centroid, self.thickness) {
            (Some(centroid), Some(height)) if centroid >= height => Err(Invalid::new(
                "substrate.centroid",
                format!(
                    "must lie within the thickness ({}), but is {centroid}",
                    apart(height, centroid)
                ),
            )),
            _ => Ok(()),
        }
    }
}
