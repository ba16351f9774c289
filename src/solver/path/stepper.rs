//! The two ends of a step, and the equations that lead from one to the other.

use super::critical_nodes::CriticalNode;
use super::equations::{Parameter, System};
use super::fronts::Fronts;
use super::plan::Plan;
use crate::solver::continuation::corrector::{Constraint, Corrector};
use crate::solver::continuation::vector::Vector;
use crate::solver::controls::{FIRST_STEP, UNLOADED};
use crate::solver::each::Each;
use crate::solver::results::defect::defect;
use crate::solver::results::energies::Energies;
use crate::solver::results::sample::Sample;

/// A point of the path and the way on from it.
#[derive(Debug, Clone)]
pub(super) struct PathPoint {
    pub unknowns: Vector,
    /// Of unit length; see [`Scales::norm`](crate::solver::discretisation::scales::Scales::norm).
    pub tangent: Vector,
    pub sample: Sample,
}

/// The continuation parameter that a step prescribes, unless it lands on something.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Prescribed {
    /// The slip that changes fastest.
    FastestSlip,
    /// The least slip, which goes on steadily however a jagged law throws the others about.
    LeastSlip,
    /// The displacement or the load, which go on where a slip turns or none moves.
    DisplacementOrLoad,
}

/// Follows one path, a step at a time.
pub(super) struct Stepper<'a> {
    pub system: System<'a>,
    pub corrector: Corrector,
    pub plan: Plan,
    /// The latest accepted state, and the end of the step from it.
    pub here: PathPoint,
    pub there: PathPoint,
    /// 1 while loading, −1 while unloading; 0 before the first leg.
    pub direction: f64,
    /// The sign that makes the linear system's tangent point along the path.
    pub orientation: f64,
    /// The length of the next step to try.
    pub wanted: f64,
    /// The highest load that the law's roughness may have hidden within the latest step.
    pub hidden_load: f64,
    /// What the memory has missed in the latest step; see [`missed_reversals`](super::missed_reversals).
    pub missed_reversal: f64,
    /// One choice is kept until Newton's method fails with it.
    pub prescribed: Prescribed,
    /// The fronts and the critical nodes of `here`.
    pub fronts: Fronts,
    pub critical: Vec<CriticalNode>,
}

impl<'a> Stepper<'a> {
    pub(super) fn new(system: System<'a>, unknowns: Vector, plan: Plan) -> Self {
        let cells = system.scheme.mesh.cells();
        let state = PathPoint {
            unknowns,
            tangent: Vector::zeros(cells + 1),
            sample: Sample::default(),
        };
        Self {
            corrector: Corrector::new(system.scheme.system()),
            system,
            plan,
            here: state.clone(),
            there: state,
            direction: 0.0,
            orientation: 1.0,
            wanted: FIRST_STEP * plan.step_factor,
            hidden_load: 0.0,
            missed_reversal: 0.0,
            prescribed: Prescribed::FastestSlip,
            fronts: Fronts::default(),
            critical: Vec::new(),
        }
    }

    /// The constraint that prescribes a parameter; `node` is one that moves along the path.
    pub(super) fn constrain(
        &mut self,
        parameter: Parameter,
        value: f64,
        node: usize,
    ) -> Constraint {
        self.system.parameter = parameter;
        let scales = &self.system.scales;
        Constraint {
            value,
            meeting: if let Parameter::Slip(own) = parameter {
                own
            } else {
                node
            },
            secant: scales.load / scales.law_slip,
        }
    }

    /// Points the tangent at the end of the step along the path, and reads the state there.
    pub(super) fn read_there(&mut self) {
        let (there, system) = (&mut self.there, &self.system);
        let (scheme, tangent) = (&system.scheme, &mut there.tangent);
        let [first, last] = scheme.mesh.ends.each(|node| tangent.slips[node]);
        let speed =
            system
                .scales
                .norm([tangent.load, scheme.displacement.of(tangent), first, last]);
        tangent.scale(self.orientation / speed.max(f64::MIN_POSITIVE.sqrt()));
        there.sample = Sample::of(
            scheme,
            [&there.unknowns, tangent],
            &system.materials,
            &system.memory,
        );
    }

    /// Completes the sample at the end of a step that is to be kept.
    pub(super) fn weigh_there(&mut self) {
        let PathPoint {
            unknowns,
            tangent,
            sample,
        } = &mut self.there;
        let System {
            scheme,
            materials,
            memory,
            ..
        } = &self.system;
        sample.energies = Energies::of(
            scheme,
            unknowns,
            [&self.here.tangent, tangent],
            materials,
            memory,
        );
        sample.defect = defect(
            scheme,
            [unknowns, tangent],
            materials,
            &self.corrector.system.rows,
        );
    }

    /// Whether the pass has taken all the work that it may.
    pub(super) fn is_spent(&self) -> bool {
        self.corrector.statistics.iterations > self.plan.most_iterations
    }

    /// Whether the end of the step differs from a state of the same slips and forces that has no past.
    pub(super) fn has_unloaded(&self) -> bool {
        let (system, mut force) = (&self.system, 0.0f64);
        let (scheme, materials) = (&system.scheme, &system.materials);
        let remembers = system.memory.bond().is_some();
        for (span, law) in scheme.mesh.bonded().filter(|_| remembers) {
            for cell in span.cells.clone() {
                let state = &materials.bond[cell];
                if state.is_loading(0)
                    && state.is_loading(1)
                    && state.stress.value == state.limit.value.copysign(state.slips[0])
                {
                    continue;
                }
                let sizes = [0, 1].each(|k| {
                    law.bond
                        .largest(state.slips[k], None, k, state.largest[k].piece)
                });
                let fresh = law.bond.respond(state.slips, sizes, None, system.tangent);
                force += scheme.mesh.areas[cell] * (state.stress.value - fresh.stress.value).abs();
            }
        }
        let linear = scheme.bar.map_or(f64::INFINITY, |bar| bar.linear_force);
        for node in &materials.bar {
            if node.largest > linear {
                force = force.max(node.largest - node.force.abs());
            }
        }
        force > UNLOADED * self.plan.tolerance * system.scales.force
    }
}
