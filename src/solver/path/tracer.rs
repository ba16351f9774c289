//! Follows the path of a scheme to a threshold, and logs it.

use super::critical_nodes;
use super::dynamic_jump::{Checkpoint, slip_past};
use super::equations::{Parameter, System};
use super::plan::Plan;
use super::stepper::Stepper;
use super::thresholds::Threshold;
use crate::model::findings::Stop;
use crate::model::line::Layout;
use crate::model::{At, Control, EventKind};
use crate::solver::continuation::vector::Vector;
use crate::solver::controls::{
    AT_YIELD, COARSEST_PRECISION, FIRST_STEP, LEVEL, MEMORY_PRECISION, MOST_IDLE_WORK, MOST_JUMPS,
    MOST_STEPS, PLAIN_JUMP, PROFILE_SPACING, STEPS_PER_PIECE, VALLEY_PRECISION,
};
use crate::solver::discretisation::imperfection::Imperfection;
use crate::solver::discretisation::memory::{Materials, Memory};
use crate::solver::discretisation::scales::Scales;
use crate::solver::discretisation::scheme::Scheme;
use crate::solver::material::reinforcement::Bar;
use crate::solver::material::tangent::Tangent;
use crate::solver::results::fields;
use crate::solver::results::log::{Entry, Log, Record};
use crate::solver::results::sample::Sample;

pub(super) struct Tracer<'a> {
    pub stepper: Stepper<'a>,
    pub log: Log,
    /// The states to land on, and to keep the fields of.
    pub asked_for: &'a [At],
    /// The thresholds that the path goes on through, each with the point at which it has.
    passed_at: Vec<(Threshold, Option<usize>)>,
    checkpoint: Option<Checkpoint>,
}

impl<'a> Tracer<'a> {
    /// Starts from a state of equilibrium, which becomes the first point.
    pub(super) fn new(
        scheme: Scheme<'a>,
        memory: Memory,
        unknowns: Vector,
        scales: Scales,
        plan: Plan,
    ) -> Self {
        let (mesh, bar) = (scheme.mesh, scheme.bar);
        let mut bonds = mesh.bonded().filter(|(span, _)| span.size > 0.0);
        let notable = [
            bonds
                .all(|(_, law)| law.elastic_slip.is_some())
                .then_some(Threshold::ElasticLimit),
            Some(Threshold::DebondingOnset),
            bar.map(|bar| bar.yield_force)
                .filter(|force| force.is_finite())
                .map(Threshold::Yield),
        ];
        let strengths = scheme
            .line
            .strengths
            .iter()
            .map(|&(layer, strength)| Threshold::Strength(layer, strength));
        let notable = notable
            .into_iter()
            .flatten()
            .chain(strengths)
            .map(|threshold| (threshold, None))
            .collect();
        let level = LEVEL * plan.tolerance + Imperfection::of(scheme.line, plan.tolerance).slope;
        let coarsest = match mesh.laws.iter().any(|law| law.changes.widened_valley) {
            true => VALLEY_PRECISION,
            false if memory.matters() => MEMORY_PRECISION,
            false => COARSEST_PRECISION,
        };
        let system = System {
            materials: Materials::new(mesh, bar.is_some()),
            precision: plan.tolerance.clamp(1e-11, coarsest),
            scheme,
            memory,
            scales,
            parameter: Parameter::Load,
            tangent: Tangent::Loading,
        };
        let mut tracer = Self {
            stepper: Stepper::new(system, unknowns, plan),
            log: Log {
                level,
                ..Log::default()
            },
            asked_for: &[],
            passed_at: notable,
            checkpoint: None,
        };
        tracer.face(Control::Load, 1.0);
        tracer.accept();
        tracer
    }

    /// The sample of the latest accepted state.
    pub(super) fn here(&self) -> &Sample {
        &self.stepper.here.sample
    }

    pub(super) fn scales(&self) -> &Scales {
        &self.stepper.system.scales
    }

    pub(super) fn scheme(&self) -> &Scheme<'a> {
        &self.stepper.system.scheme
    }

    /// Follows the path, with the controlled quantity at first changing in `direction`, until it
    /// reaches one of the thresholds that `ends` lists for the path so far.
    pub(super) fn run(
        &mut self,
        (control, direction): (Control, f64),
        ends: impl Fn(&Entry, &mut Vec<Threshold>),
    ) -> Result<Threshold, Stop> {
        if direction != self.stepper.direction {
            self.face(control, direction);
            let Stepper { here, there, .. } = &mut self.stepper;
            std::mem::swap(here, there);
            (here.sample.load.value, here.sample.displacement.value) =
                (there.sample.load.value, there.sample.displacement.value);
            (self.stepper.direction, self.stepper.wanted) =
                (direction, FIRST_STEP * self.stepper.plan.step_factor);
            self.log.turn(direction);
        }
        let mut thresholds = Vec::new();
        for _ in 0..MOST_JUMPS {
            // No target or jump is ever undone.
            self.checkpoint = Some(Checkpoint::new(
                &self.stepper,
                self.here(),
                self.log.point(),
            ));
            match self.follow(&ends, &mut thresholds) {
                Err(stop) if self.stepper.is_spent() => return Err(stop),
                Ok(Threshold::Unloaded) => self.jump(&thresholds).ok_or(Stop::Stalled)?,
                Err(stop) => self.jump(&thresholds).ok_or(stop)?,
                reached => return reached,
            }
        }
        Err(Stop::Wandering)
    }

    /// Takes steps until it reaches one of the thresholds, which it leaves in `thresholds`.
    fn follow(
        &mut self,
        ends: &impl Fn(&Entry, &mut Vec<Threshold>),
        thresholds: &mut Vec<Threshold>,
    ) -> Result<Threshold, Stop> {
        let patience = MOST_IDLE_WORK / self.stepper.plan.step_factor.sqrt();
        let pieces = self
            .scheme()
            .mesh
            .laws
            .iter()
            .map(|law| law.bond.stress.pieces().len());
        for _ in 0..MOST_STEPS + STEPS_PER_PIECE * pieces.sum::<usize>() {
            thresholds.clear();
            ends(self.log.last(), thresholds);
            if let Some(&threshold) = thresholds
                .iter()
                .find(|threshold| self.has_reached(threshold))
            {
                return Ok(threshold);
            }
            let iterations = self.stepper.corrector.statistics.iterations;
            let idle = (self.checkpoint.as_ref()).map_or(0, |last| iterations - last.iterations);
            if idle as f64 > patience || self.stepper.is_spent() {
                break;
            }
            thresholds.extend(
                self.passed_at
                    .iter()
                    .filter(|(_, point)| point.is_none())
                    .map(|(threshold, _)| *threshold),
            );
            thresholds.extend(self.states_ahead());
            if let Err(stop) = self.stepper.step(thresholds, self.log.last()) {
                slip_past(&mut self.stepper).ok_or(stop)?;
                self.stepper.corrector.statistics.corners += 1;
            }
            self.stepper.corrector.statistics.steps += 1;
            self.stepper.weigh_there();
            if let Some(checkpoint) = &mut self.checkpoint {
                checkpoint.update(&self.stepper, self.log.point() + 1);
            }
            self.accept();
        }
        Err(Stop::Wandering)
    }

    fn states_ahead(&self) -> impl Iterator<Item = Threshold> {
        Threshold::asked_for(self.asked_for, self.scheme().line, self.here())
    }

    fn has_reached(&self, threshold: &Threshold) -> bool {
        threshold
            .approach(self.scheme(), self.here(), self.scales())
            .is_reached()
    }

    /// Goes back to the checkpoint and jumps from there, though not beyond a target among the `thresholds`.
    fn jump(&mut self, thresholds: &[Threshold]) -> Option<()> {
        let checkpoint = self.checkpoint.take()?;
        self.log.rewind(checkpoint.point);
        for (_, point) in &mut self.passed_at {
            point.take_if(|point| *point > checkpoint.point);
        }
        let target = thresholds.iter().find_map(|threshold| match *threshold {
            Threshold::Target {
                control: Control::Displacement,
                value,
                ..
            } => Some(value),
            _ => None,
        });
        checkpoint.jump(&mut self.stepper, target)?;
        self.stepper.weigh_there();
        let Stepper {
            here,
            there,
            direction,
            plan,
            system,
            ..
        } = &self.stepper;
        // Where only the tangent was at fault, the state is a plain step ahead.
        let ahead = direction * (there.sample.displacement.value - here.sample.displacement.value);
        let fall = direction * (here.sample.load.value - there.sample.load.value);
        if ahead > PLAIN_JUMP * system.scales.displacement
            || fall > plan.tolerance * system.scales.load
        {
            if system.memory.matters() {
                self.log.reversible_until.get_or_insert(self.log.point());
            }
            self.log.jump(&there.sample);
        }
        self.stepper.corrector.statistics.dynamic_jumps += 1;
        self.accept();
        Some(())
    }

    /// Makes `there` the present state with the tangent of a new leg, along which a quantity moves in a direction.
    fn face(&mut self, control: Control, direction: f64) {
        let stepper = &mut self.stepper;
        stepper.there.unknowns.copy_from(&stepper.here.unknowns);
        stepper.system.tangent = Tangent::Unloading;
        // The first solve finds a node that moves, at which the second can meet.
        let mut node = stepper.system.scheme.mesh.ends[1];
        for _ in 0..2 {
            let constraint = stepper.constrain(Parameter::Load, 0.0, node);
            let there = &mut stepper.there;
            (stepper.corrector).tangent(
                &mut stepper.system,
                constraint,
                &there.unknowns,
                &mut there.tangent,
            );
            node = critical_nodes::fastest(&stepper.system, &there.unknowns, &there.tangent).0;
        }
        stepper.system.tangent = Tangent::Loading;
        let [load, displacement] = [Parameter::Load, Parameter::Displacement]
            .map(|parameter| stepper.system.read(parameter, &stepper.there.tangent));
        let scales = &stepper.system.scales;
        // The load cannot tell the way where it stays level.
        let by_load = control == Control::Load
            && (load / scales.load).abs() > 1e-6 * (displacement / scales.displacement).abs();
        stepper.orientation = direction * if by_load { load } else { displacement }.signum();
        stepper.read_there();
        stepper.weigh_there();
    }

    /// Makes the end of the step the latest point: logs it, commits it to memory, and marks the events that it reaches.
    fn accept(&mut self) {
        let stepper = &self.stepper;
        let sample = stepper.there.sample;
        let scales = stepper.system.scales.including(sample.sizes());
        let mut entry = self
            .log
            .next(self.here(), sample, stepper.direction, &scales);
        entry.is_asked_for = (self.states_ahead()).any(|threshold| {
            threshold
                .approach(self.scheme(), &sample, &scales)
                .is_reached()
        });
        entry.hidden_load = entry.hidden_load.max(stepper.hidden_load);
        entry.missed += stepper.missed_reversal;
        entry.missed_squares += stepper.missed_reversal.powi(2);
        // Only now is it known whether the point before is a maximum.
        let turns = |before: Record, now: Record| before.has_risen && !now.has_risen;
        let is_maximum = |last: &Entry| {
            turns(last.load, entry.load) || turns(last.displacement, entry.displacement)
        };
        if self.log.entries.last().is_some_and(is_maximum) {
            self.keep_profile();
        }
        if self.log.reversible_until.is_none() && self.stepper.has_unloaded() {
            self.log.reversible_until = Some(self.log.point());
        }
        // The defects do not hold the error of a strain-based bar, from the step in which it yields.
        let yields = |bar: &Bar| {
            bar.is_strain_based && sample.force.value.abs() > AT_YIELD * bar.yield_force
        };
        if self.log.reversible_until.is_some() || self.scheme().bar.is_some_and(yields) {
            self.log.estimated_until.get_or_insert(self.log.point());
        }
        if sample.yielded_length > 0.0 {
            let (mesh, slips) = (self.scheme().mesh, &self.stepper.there.unknowns.slips);
            (self.log.curvature).include(mesh, slips, scales.slip);
        }
        self.log.entries.push(entry);
        // The antisymmetric mode slips at mid-span, with no change of the force there.
        if self.scheme().line.layout == Layout::HalfBeam
            && self.log.bifurcation.is_none()
            && !self.stepper.corrector.system.is_stable_with_free_end()
        {
            self.log.bifurcation = Some(self.log.point());
        }
        let Stepper {
            here,
            there,
            system,
            ..
        } = &mut self.stepper;
        std::mem::swap(here, there);
        system.scales = scales;
        system
            .memory
            .commit(&mut system.materials, sample.energies.extra_work);

        for index in 0..self.passed_at.len() {
            if let (threshold, None) = self.passed_at[index]
                && self.has_reached(&threshold)
            {
                self.passed_at[index].1 = Some(self.log.point());
                threshold
                    .kind()
                    .into_iter()
                    .for_each(|kind| self.mark(kind));
            }
        }
        let kept = self
            .log
            .profiles
            .last()
            .map(|profile| self.log.entries[profile.point].arc);
        if entry.is_asked_for || kept.is_none_or(|arc| entry.arc - arc >= PROFILE_SPACING) {
            self.keep_profile();
        }
    }

    /// Lets a joint at its plastic load flow by this displacement. The reinforcement does so outside the
    /// bond, where its force is largest, so nothing else changes.
    pub(super) fn flow(&mut self, by: f64) {
        self.keep_profile();
        let (mut entry, point) = (*self.log.last(), self.log.point());
        entry.offset += by;
        entry.flow_work += by * entry.sample.load.value;
        self.log.reversible_until.get_or_insert(point);
        self.log.entries.push(entry);
    }

    /// Marks an event at the latest point.
    pub(super) fn mark(&mut self, kind: EventKind) {
        self.log.mark(kind);
        self.keep_profile();
    }

    fn keep_profile(&mut self) {
        let (
            Stepper {
                here, system, plan, ..
            },
            point,
        ) = (&self.stepper, self.log.point());
        if plan.profiles
            && self
                .log
                .profiles
                .last()
                .is_none_or(|last| last.point != point)
        {
            let profile = fields::profile(
                &system.scheme,
                &here.unknowns,
                &system.memory.accepted,
                point,
            );
            self.log.profiles.push(profile);
        }
    }
}
