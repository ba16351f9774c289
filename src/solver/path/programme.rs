//! What a line is put through, and the thresholds at which its loading ends.

use super::thresholds::Threshold;
use super::tracer::Tracer;
use crate::law::Unloading;
use crate::model::findings::{Finding, Stop};
use crate::model::line::{BondLine, Layout};
use crate::model::{Control, Ending, EventKind, History};
use crate::solver::controls::{
    DROP_WIDTH, FADED_SHARE, FAILED_SHARE, MOST_BOND_FORCES, MOST_YIELD_STRAINS, NEAR_ZERO,
};
use crate::solver::discretisation::capped_law::CappedLaw;
use crate::solver::discretisation::mesh::Span;
use crate::solver::settings::Settings;

/// A line with its loading, which stay the same from one pass to the next.
#[derive(Clone, Copy)]
pub(in crate::solver) struct Programme<'a> {
    pub line: &'a BondLine,
    pub history: Option<&'a History>,
    pub settings: &'a Settings,
    /// See [`Bar::is_strain_based`](crate::solver::material::reinforcement::Bar::is_strain_based).
    pub is_strain_based: bool,
    /// For a load history: the size of a beam's capacity under a positive load, and under a negative one.
    pub capacity: Option<f64>,
    pub reverse_capacity: Option<f64>,
}

impl Programme<'_> {
    /// The limits that end any leg. A history of displacements goes on at the plastic load; see [`Tracer::flow`].
    pub(super) fn limits(&self) -> Vec<Threshold> {
        let flows = self
            .history
            .is_some_and(|it| it.control == Control::Displacement);
        let plastic_load = self.line.plastic_load().filter(|_| !flows);
        let limits = [
            plastic_load.map(Threshold::FlatEnd),
            plastic_load.map(|load| Threshold::FlatEnd(-load)),
            self.line.reachable_rupture().map(Threshold::Rupture),
            self.settings.max_load.map(Threshold::MaxLoad),
            self.settings.max_slip.map(Threshold::MaxSlip),
        ];
        limits.into_iter().flatten().collect()
    }

    /// Where to give up on a reinforcement that cannot rupture, and whose bond takes about `force`.
    fn overstretched(&self, force: f64) -> Option<Threshold> {
        let line = self.line;
        if line.reachable_rupture().or(line.plastic_load()).is_some() {
            return None;
        }
        let Some(curve) = &line.plastic else {
            return Some(Threshold::Overstretched(MOST_BOND_FORCES * force));
        };
        let most = MOST_YIELD_STRAINS * curve.first_yield() / line.axial_stiffness;
        let &(force, strain) = curve.points.last()?;
        Some(match curve.last_slope {
            Some(slope) => Threshold::Overstretched(force + (most - strain).max(0.0) / slope),
            // The force of a plate that flows does not tell its strain, but the beam's bending does.
            None => Threshold::Target {
                control: Control::Load,
                value: most
                    / (line.stretches.iter()).fold(0.0, |most, it| line.drive.at(it.to).max(most)),
                direction: 1.0,
            },
        })
    }

    /// Whether it is a plate that nothing holds once its bond has gone, so that it has no equilibrium then.
    pub(super) fn floats(&self, tracer: &Tracer) -> bool {
        self.line.layout == Layout::Beam
            && tracer.scheme().mesh.friction() == 0.0
            && tracer.scheme().springs == [0.0; 2]
    }

    /// Runs a leg to one of `thresholds`, or to the failure of a bond that can slide off.
    pub(super) fn run_to_failure(
        &self,
        tracer: &mut Tracer,
        direction: f64,
        thresholds: &[Threshold],
    ) -> Result<Threshold, Stop> {
        let (line, mesh) = (self.line, tracer.scheme().mesh);
        let rubs = mesh.friction() > 0.0;
        let mouth = line.mouth.filter(|_| direction > 0.0 && line.pulls_out);
        // An anchor's curve drops to zero just beyond the mouth.
        let pulled_out =
            mouth.map(|length| Threshold::PulledOut(length * (1.0 + 2.0 * DROP_WIDTH)));
        let fades = line.pulls_out && !rubs && mesh.bonded().any(|(_, law)| law.is_endless);
        let slid = match (rubs, mouth) {
            _ if fades || !line.pulls_out => None,
            (false, _) => Some(Threshold::Detached),
            // Friction goes on rising while any of the bond slips the other way.
            (true, None) => Some(Threshold::Sliding),
            (true, Some(_)) => None,
        };
        // Friction can make a snap-back push the reinforcement back in, which no test of pulling does.
        let pushes = self.history.is_none() && line.unloading == Unloading::Friction && rubs;
        let reached = tracer.run((Control::Load, direction), |last, ends| {
            ends.extend(thresholds.iter().chain(&pulled_out).chain(&slid));
            if fades && last.load.highest > 0.0 {
                ends.push(Threshold::Faded(
                    direction * FADED_SHARE * last.load.highest,
                ));
            }
            // A jump may land at a negative load, where a mismatch is let go.
            if pushes
                && last.load.has_fallen
                && last.sample.load.value > -NEAR_ZERO * last.load.highest
            {
                ends.push(Threshold::Unloaded);
            }
        })?;
        if reached != Threshold::Sliding || line.unloading == Unloading::Reversible {
            return Ok(reached);
        }
        // Bond that has unloaded is not back at its residual stress yet, so the path goes on until it is.
        let force = |(span, law): (&Span, &CappedLaw)| {
            let shares = &tracer.stepper.system.memory.accepted.shares[span.cells.clone()];
            let areas = mesh.areas[span.cells.clone()].iter().zip(shares);
            let acts = direction > 0.0 || !law.bond.is_one_way;
            f64::from(acts)
                * law.residual_stress()
                * areas.map(|(area, share)| area * share).sum::<f64>()
        };
        // A strain factor may weaken the bond further on the way there.
        let short = if line.strain_factor.is_empty() {
            0.01 * self.settings.tolerance
        } else {
            0.05
        };
        let friction =
            mesh.bonded().map(force).sum::<f64>() / (line.ends[1].load() - line.ends[0].load());
        let regained = Threshold::Target {
            control: Control::Load,
            value: (1.0 - short) * direction * friction,
            direction,
        };
        let next = tracer.run((Control::Load, direction), |_, ends| {
            ends.extend(thresholds.iter().chain([&regained]))
        })?;
        Ok(if next == regained { reached } else { next })
    }

    /// Loads until the bond has failed.
    pub(super) fn debond(
        &self,
        tracer: &mut Tracer,
        findings: &mut Vec<Finding>,
    ) -> Result<Ending, Stop> {
        let (mut thresholds, mesh) = (self.limits(), tracer.scheme().mesh);
        let overstretched = self.overstretched(tracer.scales().force);
        if !self.line.pulls_out {
            thresholds.push(Threshold::DebondedLength(
                FAILED_SHARE * mesh.bonded_length(),
            ));
            thresholds.extend(overstretched);
        }
        let mut reached = self.run_to_failure(tracer, 1.0, &thresholds)?;
        if matches!(reached, Threshold::DebondedLength(_)) || Some(reached) == overstretched {
            if Some(reached) == overstretched && !tracer.log.has(EventKind::DebondingOnset) {
                return self
                    .line
                    .plastic
                    .as_ref()
                    .map(|_| Ending::MaxStrain)
                    .ok_or(Stop::NoSlip);
            }
            reached = self.run_on(tracer)?;
        }
        let least = 1e-6 * tracer.scales().load;
        let off =
            self.line.pulls_out && matches!(reached, Threshold::Detached | Threshold::PulledOut(_));
        if let Some(last) = (tracer.log.entries.last_mut())
            .filter(|last| off && last.sample.load.value.abs() < least)
        {
            // Nothing is left of the load but rounding.
            last.sample.load.value = 0.0;
        }
        if tracer
            .log
            .samples()
            .any(|sample| sample.load.value < -1e3 * least)
        {
            findings.push(Finding::NegativeLoads);
        }
        Ok(limit_ending(reached).unwrap_or(Ending::Debonded))
    }

    /// Carries on with a bond that has failed but cannot slide off: to a rupture that is sure to come
    /// and decides the answer, or else out of any snap-back.
    fn run_on(&self, tracer: &mut Tracer) -> Result<Threshold, Stop> {
        let (mut thresholds, last) = (self.limits(), tracer.log.last());
        if !self.line.must_break() || (self.line.is_loose_plate() && last.load.has_fallen) {
            thresholds.push(Threshold::Target {
                control: Control::Displacement,
                value: last.displacement.highest,
                direction: 1.0,
            });
            thresholds.extend(self.floats(tracer).then_some(Threshold::Detached));
        }
        tracer.run((Control::Load, 1.0), |_, ends| ends.extend(&thresholds))
    }
}

/// The ending of a path that has reached a limit.
pub(super) fn limit_ending(threshold: Threshold) -> Option<Ending> {
    match threshold {
        Threshold::Rupture(_) => Some(Ending::Ruptured),
        Threshold::FlatEnd(_) => Some(Ending::Yielded),
        Threshold::MaxLoad(_) => Some(Ending::MaxLoad),
        Threshold::MaxSlip(_) => Some(Ending::MaxSlip),
        _ => None,
    }
}
