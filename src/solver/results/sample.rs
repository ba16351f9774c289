//! What is read off a state: load, displacements, lengths, and how near each event is.

use super::energies::Energies;
use super::moving::{Extreme, Moving};
use crate::model::stresses::Extremes as Stresses;
use crate::solver::continuation::vector::Vector;
use crate::solver::discretisation::memory::{Materials, Memory};
use crate::solver::discretisation::mesh::{Part, Region};
use crate::solver::discretisation::scales::Sizes;
use crate::solver::discretisation::scheme::Scheme;
use crate::solver::each::Each;

/// The scalars of one state.
#[derive(Debug, Clone, Copy, Default)]
pub(in crate::solver) struct Sample {
    pub load: Moving,
    pub displacement: Moving,
    /// See [`Scheme::conjugate`].
    pub conjugate: Moving,
    /// At the two ends of the line.
    pub slips: [Moving; 2],
    /// The largest size of a slip along it.
    pub largest_slip: f64,
    /// The force in the reinforcement that is largest in size, and its node.
    pub force: Moving,
    pub force_node: usize,
    pub stresses: Stresses,
    pub energies: Energies,
    /// See [`defect`](super::defect::defect).
    pub defect: f64,
    pub debonded_length: Moving,
    /// The length that is past its law's peak, the debonded length included.
    pub softened_length: f64,
    pub yielded_length: f64,
    /// The largest ratio of a slip to its law's elastic limit.
    pub inelastic: Extreme,
    /// The largest ratio of a slip to its law's debonding slip.
    pub debonding: Extreme,
    /// The smallest ratio to the law's last slip, by the largest slips so far.
    pub holding: Extreme,
    /// The same by the present slips; negative unless they all have one sign.
    pub sliding: Extreme,
}

impl Sample {
    /// `state` is the unknowns and the tangent. The energies and the defect are left until the state is kept.
    pub fn of(
        scheme: &Scheme,
        state: [&Vector; 2],
        materials: &Materials,
        memory: &Memory,
    ) -> Self {
        let ([at, rates], mesh) = (state, scheme.mesh);
        let read = |of: &dyn Fn(&Vector) -> f64| Moving {
            value: of(at),
            rate: of(rates),
        };
        let [least, most] = extremes(&at.forces);
        let node = if at.forces[most] >= -at.forces[least] {
            most
        } else {
            least
        };
        let place = |node: usize| (mesh.x[node], at.forces[node]);
        let mut sample = Self {
            load: read(&|vector| vector.load),
            displacement: read(&|vector| scheme.displacement.of(vector)),
            conjugate: read(&|vector| scheme.conjugate.of(vector)),
            slips: mesh.ends.each(|node| read(&|vector| vector.slips[node])),
            force: read(&|vector| vector.forces[node]),
            force_node: node,
            stresses: match scheme.line.drive.is_constant() {
                true => scheme.line.stresses(at.load, [least, most].each(place)),
                false => {
                    let [first, last] = mesh.ends;
                    let plastic =
                        |node: usize| *materials.strains.get(node.min(last - 1)).unwrap_or(&0.0);
                    let places =
                        (first..=last).map(|node| (mesh.x[node], at.forces[node], plastic(node)));
                    scheme.line.fibres.extremes(at.load, places)
                }
            },
            holding: Extreme::ALL,
            ..Self::default()
        };
        sample.measure_lengths(scheme, rates, materials);
        let mut one_way = [Extreme::ALL; 2];
        for region in &mesh.regions {
            let ways = sample.include(scheme, region, state, memory.bond().map(|_| materials));
            one_way = [0, 1].each(|way| one_way[way].min(ways[way]));
        }
        sample.sliding = one_way[0].max(one_way[1]);
        sample
    }

    #[inline(never)]
    fn measure_lengths(&mut self, scheme: &Scheme, rates: &Vector, materials: &Materials) {
        for (span, law) in scheme.mesh.bonded() {
            let [mut debonded, mut growth, mut softened] = [0.0; 3];
            for (state, cell) in materials.bond[span.cells.clone()]
                .iter()
                .zip(span.cells.clone())
            {
                let ([a, b], is_one_way) = (
                    state.largest.each(|spot| spot.x),
                    state.slips[0] * state.slips[1] > 0.0,
                );
                let [low, high] = if a < b { [a, b] } else { [b, a] };
                // Most cells lie wholly on one side of both slips.
                let within = |slip: f64| low < slip && slip <= high;
                if is_one_way && !within(law.peak_slip) && !within(law.debonding_slip) {
                    softened += f64::from(low >= law.peak_slip);
                    debonded += f64::from(low >= law.debonding_slip);
                    continue;
                }
                let share = state.share_beyond(law.debonding_slip);
                debonded += share;
                softened += state.share_beyond(law.peak_slip);
                if 0.0 < share && share < 1.0 && is_one_way {
                    let rate = |side: usize| {
                        f64::from(state.is_loading(side))
                            * state.slips[side].signum()
                            * rates.slips[cell + side]
                    };
                    let along = (law.debonding_slip - a) / (b - a);
                    growth += (rate(0) + along * (rate(1) - rate(0))) / (b - a).abs();
                }
            }
            self.debonded_length.value += span.size * debonded;
            self.debonded_length.rate += span.size * growth;
            self.softened_length += span.size * softened;
        }
        let Some(bar) = scheme.bar.filter(|bar| bar.yield_force.is_finite()) else {
            return;
        };
        let [first, last] = scheme.mesh.ends;
        for (cell, x) in (first..last).zip(scheme.mesh.x[first..].windows(2)) {
            let [a, b] = bar
                .nodes(cell)
                .each(|node| materials.bar[node].largest - bar.yield_force);
            if a.max(b) > 0.0 {
                self.yielded_length += (x[1] - x[0]) * (a.max(b) / (a - b).abs()).min(1.0);
            }
        }
    }

    /// Takes in the extreme slips of a region, and gives how far all of it has slid forwards and
    /// backwards. `remembered` holds the largest slips, if they count.
    fn include(
        &mut self,
        scheme: &Scheme,
        region: &Region,
        [at, rates]: [&Vector; 2],
        remembered: Option<&Materials>,
    ) -> [Extreme; 2] {
        let law = &scheme.mesh.laws[region.law];
        let slip = |node: usize| Moving {
            value: at.slips[node],
            rate: rates.slips[node],
        };
        let size = |node: usize, threshold: f64| {
            Extreme::new(node, slip(node), slip(node).sign() * threshold)
        };
        let [lowest, highest] =
            extremes(&at.slips[region.first..=region.last]).each(|node| region.first + node);
        self.largest_slip = self
            .largest_slip
            .max(at.slips[highest])
            .max(-at.slips[lowest]);
        if region.part == Part::Line {
            // While nothing has slipped, only the rates at the ends tell where it will start.
            for node in [lowest, highest, region.first, region.last] {
                let inelastic = law
                    .elastic_slip
                    .map_or(Extreme::NONE, |limit| size(node, limit));
                self.inelastic = self.inelastic.max(inelastic);
                self.debonding = self.debonding.max(size(node, law.debonding_slip));
            }
        }
        // A one-way anchor that has lifted off holds nothing.
        if law.bond.is_one_way && at.slips[highest] < 0.0 {
            return [
                Extreme::new(highest, slip(highest), law.last_slip),
                Extreme::ALL,
            ];
        }
        let ways = [(lowest, 1.0), (highest, -1.0)]
            .each(|(node, way)| Extreme::new(node, slip(node), way * law.last_slip));
        let held = remembered.map_or(ways[0].max(ways[1]), |materials| {
            let largest = |cell: usize, side: usize| materials.bond[cell].largest[side].x;
            let (mut cell, mut side) = (region.last - 1, 1);
            for other in (region.first..region.last).rev() {
                if largest(other, 0) <= largest(cell, side) {
                    (cell, side) = (other, 0);
                }
            }
            let mut held = size(cell + side, law.last_slip);
            if !materials.bond[cell].is_loading(side) {
                held.ratio = Moving {
                    value: largest(cell, side) / law.last_slip,
                    rate: 0.0,
                };
            }
            held
        });
        self.holding = self.holding.min(held);
        ways
    }

    pub fn sizes(&self) -> Sizes {
        let [first, last] = self.slips.each(|slip| slip.value.abs());
        Sizes {
            load: self.load.value.abs(),
            force: self.force.value.abs(),
            slip: first.max(last).max(self.largest_slip),
            displacement: self.displacement.value.abs(),
        }
    }

    /// What [`Scales::norm`](crate::solver::discretisation::scales::Scales::norm) measures.
    pub fn coordinates(&self) -> [Moving; 4] {
        [self.load, self.displacement, self.slips[0], self.slips[1]]
    }
}

/// The places of the least and the greatest value.
fn extremes(values: &[f64]) -> [usize; 2] {
    let (mut least, mut most) = ((0, values[0]), (0, values[0]));
    for (place, &value) in values.iter().enumerate() {
        if value > most.1 {
            most = (place, value);
        } else if value < least.1 {
            least = (place, value);
        }
    }
    [least.0, most.0]
}
