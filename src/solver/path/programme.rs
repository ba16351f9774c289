//! One pass along the path: the mismatch, then the load, to debonding or through a history.

use super::leg::Loading;
use super::plan::Plan;
use super::tracer::Tracer;
use super::{history, mismatch};
use crate::model::{EventKind, Statistics};
use crate::solver::continuation::vector::Vector;
use crate::solver::discretisation::memory::Memory;
use crate::solver::discretisation::mesh::Mesh;
use crate::solver::discretisation::scales::Scales;
use crate::solver::discretisation::scheme::Scheme;
use crate::solver::material::reinforcement::Bar;
use crate::solver::results::log::{Entry, Run};

/// Traces the whole programme on one mesh. `statistics` are those of the passes before.
pub(in crate::solver) fn trace(
    loading: &Loading,
    mesh: &Mesh,
    scales: Scales,
    plan: Plan,
    mut statistics: Statistics,
) -> Run {
    let bar = Bar::new(loading.line, loading.is_driven, plan.finest.max(1e-10));
    let scheme = |line| Scheme::new(line, mesh, bar.as_ref(), &scales, plan.tolerance);
    let (mut memory, mut unknowns) = (
        Memory::new(mesh, loading.line.unloading, bar.is_some()),
        Vector::zeros(mesh.x.len()),
    );
    let (mut warnings, mut earlier, mut ended) = (Vec::new(), Entry::default(), None);
    let (strained, mut cut_short);
    let mut line = loading.line;
    statistics.passes += 1;
    if line.mismatch != 0.0 {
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
        ended = mismatch::apply(loading, &mut tracer, &mut warnings).transpose();
        (earlier, statistics) = (*tracer.log.last(), tracer.stepper.corrector.statistics);
        (memory, unknowns) = (tracer.stepper.system.memory, tracer.stepper.here.unknowns);
        if ended.is_some() {
            // The one point of the path holds as much of the mismatch as was reached.
            cut_short = line.clone();
            cut_short.mismatch *= unknowns.load;
            line = &cut_short;
        }
        unknowns.load = 0.0;
    }
    let mut tracer = Tracer::new(scheme(line), memory, unknowns, scales, plan);
    tracer.stepper.corrector.statistics = statistics;
    tracer.asked_for = &loading.settings.profiles_at;
    let outcome = ended.unwrap_or_else(|| match loading.history {
        Some(history) => history::follow(loading, &mut tracer, history, &mut warnings),
        None => loading.debond(&mut tracer, &mut warnings),
    });
    tracer.mark(EventKind::End);
    let statistics = tracer.stepper.corrector.statistics;
    let last = tracer.log.last();
    let work = (tracer.log.entries.iter()).fold(earlier.work[1], |most, entry| {
        (entry.work[0] + line.unbonded_energy(entry.sample.load.value))
            .abs()
            .max(most)
    });
    Run {
        energy_error: if work > 0.0 {
            earlier.energy_gap.max(last.energy_gap) / work
        } else {
            0.0
        },
        log: tracer.log,
        outcome,
        warnings,
        statistics,
    }
}
