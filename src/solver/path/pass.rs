//! One pass along the path: the mismatch, then the load, to debonding or through a history.

use super::plan::Plan;
use super::programme::Programme;
use super::tracer::Tracer;
use super::{history, mismatch};
use crate::model::{EventKind, Statistics};
use crate::solver::continuation::vector::Vector;
use crate::solver::discretisation::memory::Memory;
use crate::solver::discretisation::mesh::Mesh;
use crate::solver::discretisation::scales::Scales;
use crate::solver::discretisation::scheme::Scheme;
use crate::solver::material::reinforcement::Bar;
use crate::solver::results::log::{Entry, Pass};

/// Traces the whole programme on one mesh. `statistics` are those of the passes before.
pub(in crate::solver) fn trace(
    programme: &Programme,
    mesh: &Mesh,
    scales: Scales,
    plan: Plan,
    mut statistics: Statistics,
) -> Pass {
    let bar = Bar::new(
        programme.line,
        programme.is_strain_based,
        plan.finest.max(1e-10),
    );
    let scheme = |line| Scheme::new(line, mesh, bar.as_ref(), &scales, plan.tolerance);
    let (mut memory, mut unknowns) = (
        Memory::new(mesh, programme.line.unloading, bar.is_some()),
        Vector::zeros(mesh.x.len()),
    );
    let (mut findings, mut earlier, mut ended) = (Vec::new(), Entry::default(), None);
    let (strained, mut cut_short);
    let mut line = programme.line;
    statistics.passes += 1;
    if !line.mismatch.is_zero() {
        strained = line.under_mismatch();
        let plan = Plan {
            profiles: false,
            known_peak: None,
            ..plan
        };
        let mut tracer = Tracer::new(
            scheme(&strained),
            memory,
            unknowns,
            scales.under_mismatch(&strained),
            plan,
        );
        tracer.stepper.corrector.statistics = statistics;
        ended = mismatch::apply(programme, &mut tracer, &mut findings).transpose();
        (earlier, statistics) = (*tracer.log.last(), tracer.stepper.corrector.statistics);
        (memory, unknowns) = (tracer.stepper.system.memory, tracer.stepper.here.unknowns);
        if ended.is_some() {
            // The one point of the path holds as much of the mismatch as was reached.
            cut_short = line.clone();
            cut_short.mismatch = line.mismatch.times(unknowns.load);
            cut_short.movement *= unknowns.load;
            line = &cut_short;
        }
        unknowns.load = 0.0;
    }
    let mut tracer = Tracer::new(scheme(line), memory, unknowns, scales, plan);
    tracer.stepper.corrector.statistics = statistics;
    tracer.log.entries[0].offset = line.movement;
    tracer.asked_for = &programme.settings.profiles_at;
    let outcome = ended.unwrap_or_else(|| match programme.history {
        Some(history) => history::follow(programme, &mut tracer, history, &mut findings),
        None => programme.debond(&mut tracer, &mut findings),
    });
    tracer.mark(EventKind::End);
    let statistics = tracer.stepper.corrector.statistics;
    let last = tracer.log.last();
    let work = (tracer.log.entries.iter()).fold(earlier.largest_work, |most, entry| {
        (entry.work + line.unbonded_energy(entry.sample.load.value))
            .abs()
            .max(most)
    });
    Pass {
        energy_error: if work > 0.0 {
            earlier.energy_gap.max(last.energy_gap) / work
        } else {
            0.0
        },
        log: tracer.log,
        outcome,
        findings,
        statistics,
    }
}
