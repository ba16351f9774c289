//! The sizes that a path is expected to reach, against which its steps and errors are measured.

use std::sync::Arc;

use crate::law::Polyline;
use crate::model::line::BondLine;
use crate::solver::each::Each;

/// The sizes that grow with a path.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(in crate::solver) struct Sizes {
    pub load: f64,
    pub force: f64,
    pub slip: f64,
    pub displacement: f64,
}

impl Sizes {
    /// Combines each with its like.
    #[inline(always)]
    pub fn zip(self, other: Self, mut of: impl FnMut(f64, f64) -> f64) -> Self {
        Self {
            load: of(self.load, other.load),
            force: of(self.force, other.force),
            slip: of(self.slip, other.slip),
            displacement: of(self.displacement, other.displacement),
        }
    }
}

/// Typical sizes. The first four are [`Sizes`], and grow with the path.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(in crate::solver) struct Scales {
    pub load: f64,
    /// In the reinforcement.
    pub force: f64,
    /// At the ends of the line.
    pub slip: f64,
    pub displacement: f64,
    /// The slip over which the bond fails.
    pub law_slip: f64,
    /// The energy per unit area that it takes, or for pure friction that of sliding by that slip.
    pub energy: f64,
    /// The length over which it does: the shortest √(2G/Cp)/τ_max of the laws.
    pub transfer_length: f64,
}

impl Scales {
    /// From the force that the bond can take, as a long joint or as a short one.
    pub fn expected(line: &BondLine, laws: &[Arc<Polyline>]) -> Self {
        let (compliance, perimeter, length) = (line.compliance, line.perimeter, line.length());
        let traits = |(law, polyline): (&crate::law::Law, &Arc<Polyline>)| {
            (
                polyline.peak_stress(),
                law.debonding_slip(),
                polyline.energy(law.debonding_slip()),
            )
        };
        let traits: Vec<_> = line.laws.iter().zip(laws).map(traits).collect();
        let (mut short, mut long, mut law_slip, mut transfer_length) =
            (0.0, 0.0f64, 0.0f64, f64::INFINITY);
        for stretch in line.stretches.iter().filter(|stretch| stretch.factor > 0.0) {
            let (peak, slip, energy) = traits[stretch.law];
            let (flow, force) = (
                perimeter * stretch.factor * peak,
                (2.0 * perimeter * stretch.factor * energy / compliance).sqrt(),
            );
            // Pure friction has no length of its own.
            let force = if force > 0.0 { force } else { flow * length };
            short += flow * (stretch.to - stretch.from);
            long = long.max(force);
            law_slip = law_slip.max(slip);
            transfer_length = transfer_length.min(force / flow);
        }
        let force = long.min(short);
        let law_slip = if law_slip > 0.0 {
            law_slip
        } else {
            0.5 * compliance * force * length
        };
        let slip = law_slip.max(0.5 * compliance * force * length);

        let ends = [
            line.stretches[0].from,
            line.stretches[line.stretches.len() - 1].to,
        ];
        let at_ends = [0, 1].each(|k| compliance * line.ends[k].load() - line.drive.at(ends[k]));
        let inside = line
            .stretches
            .iter()
            .map(|stretch| line.drive.at(stretch.to))
            .filter(|_| !line.drive.is_constant());
        // The slope of the slip that a unit load makes where nothing resists it.
        let drive = at_ends
            .into_iter()
            .chain(inside)
            .fold(0.0, |most: f64, slope| most.max(slope.abs()));
        let load = compliance * force / drive;
        let measure = &line.displacement;
        let displacement =
            (measure.ends[0].abs() + measure.ends[1].abs()) * slip + measure.load * load;
        Self {
            load,
            force,
            slip,
            displacement,
            law_slip,
            energy: 0.5 * compliance * force * force / perimeter,
            transfer_length,
        }
    }

    /// For the same line while its load is the mismatch, from none to all of it.
    pub fn under_mismatch(self, line: &BondLine) -> Self {
        let strain = line.drive.largest();
        let force = self.force.min(strain / line.compliance);
        let slip = self.law_slip.min(0.5 * strain * line.length());
        self.with_sizes(Sizes {
            load: (line.compliance * force / strain).min(1.0),
            force,
            slip,
            displacement: strain * slip / line.compliance,
        })
    }

    /// The length of a vector of load, displacement and both end slips. Steps and tangents are measured by it.
    pub fn norm(&self, vector: [f64; 4]) -> f64 {
        let sizes = [self.load, self.displacement, self.slip, self.slip];
        let squares = (0..4).map(|k| (vector[k] / sizes[k]).powi(2));
        squares.sum::<f64>().sqrt()
    }

    /// The same, grown to hold these sizes.
    pub fn including(self, sizes: Sizes) -> Self {
        self.with_sizes(self.sizes().zip(sizes, f64::max))
    }

    pub fn sizes(&self) -> Sizes {
        let Self {
            load,
            force,
            slip,
            displacement,
            ..
        } = *self;
        Sizes {
            load,
            force,
            slip,
            displacement,
        }
    }

    pub fn with_sizes(self, sizes: Sizes) -> Self {
        let Sizes {
            load,
            force,
            slip,
            displacement,
        } = sizes;
        Self {
            load,
            force,
            slip,
            displacement,
            ..self
        }
    }
}
