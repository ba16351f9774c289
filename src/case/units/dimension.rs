//! The dimensions that keys and columns have.

/// The physical dimension of a quantity.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Dimension {
    Ratio,
    Length,
    Area,
    Inertia,
    PerLength,
    Force,
    /// A stiffness or a fracture energy.
    ForcePerLength,
    Stress,
    /// The slope of a bond-slip law.
    StressPerLength,
}

impl Dimension {
    pub(super) const ALL: [Self; 9] = [
        Self::Ratio,
        Self::Length,
        Self::Area,
        Self::Inertia,
        Self::PerLength,
        Self::Force,
        Self::ForcePerLength,
        Self::Stress,
        Self::StressPerLength,
    ];

    /// The powers of force and length, the name, and the usual units with ours first.
    fn facts(self) -> ([i32; 2], &'static str, &'static [&'static str]) {
        match self {
            Self::Ratio => ([0, 0], "a plain number", &["", "%", "microstrain"]),
            Self::Length => ([0, 1], "a length", &["mm", "µm", "cm", "m", "in", "ft"]),
            Self::Area => ([0, 2], "an area", &["mm2", "cm2", "m2", "in2"]),
            Self::Inertia => (
                [0, 4],
                "a second moment of area",
                &["mm4", "cm4", "m4", "in4"],
            ),
            Self::PerLength => ([0, -1], "an inverse length", &["1/mm", "1/m", "1/in"]),
            Self::Force => ([1, 0], "a force", &["N", "kN", "MN", "lbf", "kip"]),
            Self::ForcePerLength => (
                [1, -1],
                "a force per length",
                &["N/mm", "kN/mm", "N/m", "J/m2", "kJ/m2", "lbf/in", "kip/in"],
            ),
            Self::Stress => (
                [1, -2],
                "a stress",
                &["MPa", "N/mm2", "GPa", "kPa", "Pa", "psi", "ksi"],
            ),
            Self::StressPerLength => (
                [1, -3],
                "a stress per length",
                &["MPa/mm", "N/mm3", "GPa/mm", "kPa/mm", "MN/m3", "psi/in"],
            ),
        }
    }

    /// The powers of force and length.
    pub(super) fn powers(self) -> [i32; 2] {
        self.facts().0
    }

    /// The unit of a bare number; empty for a ratio.
    pub(crate) fn unit(self) -> &'static str {
        self.facts().2[0]
    }

    /// The name with its article: "a length".
    pub(crate) fn name(self) -> &'static str {
        self.facts().1
    }

    /// The units that people usually write.
    pub(crate) fn usual_units(self) -> impl Iterator<Item = &'static str> {
        self.facts()
            .2
            .iter()
            .copied()
            .filter(|unit| !unit.is_empty())
    }

    pub(super) fn allowed(self) -> String {
        let units: Vec<_> = self.usual_units().collect();
        format!("{} is needed ({})", self.name(), units.join(", "))
    }
}
