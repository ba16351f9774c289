//! Chooses the mesh: a first guess from the law, then finer until the error estimate is met.

use std::sync::Arc;

use super::estimate::{Errors, cap_loss, estimate};
use super::log::Keep;
use super::mesh::Mesh;
use super::programme::{Programme, Run};
use super::scales::{Scales, larger};
use super::scheme::{flaw, tilt};
use super::settings::MAX_CELLS;
use super::tracer::{Plan, UNSEEN};
use crate::invalid::Invalid;
use crate::law::{Polyline, Unloading};
use crate::model::EventKind;
use crate::model::line::Tips;

/// The whole curve may be off by this many times the tolerance.
const CURVE_ALLOWANCE: f64 = 8.0;

/// The gap between work and energy that is let pass, over the work.
const ENERGY_GAP: f64 = 1e-3;

/// Paths traced at most for one answer.
const MAX_PASSES: usize = 8;

/// The last path traced, with its mesh.
pub(super) struct Refined {
    pub run: Run,
    pub cells: usize,
    pub errors: Errors,
}

pub(super) fn refine(programme: &Programme, keep: Keep) -> Result<Refined, Invalid> {
    let (line, settings) = (programme.line, programme.settings);
    let tolerance = settings.tolerance;
    let laws: Vec<Arc<Polyline>> = line
        .laws
        .iter()
        .map(|law| law.polyline(tolerance))
        .collect();
    let known = line
        .laws
        .iter()
        .map(|law| law.sampling_error(tolerance))
        .fold(0.0, f64::max)
        + flaw(line, tolerance)
        + 2.0 * tilt(line, tolerance);
    let mut scales = Scales::expected(line, &laws);
    let mut mesh = match settings.cells {
        Some(cells) => Mesh::new(line, &laws, cells),
        None => first_mesh(programme, &laws, &scales)?,
    };
    let mut plan = Plan {
        tolerance,
        deviation: (0.15 * tolerance.sqrt()).clamp(1e-5, 1.5e-3),
        keep,
        known_peak: None,
        leaps: settings.cells.is_some() || line.unloading != Unloading::Reversible,
    };
    let (mut pass, mut halts, mut imbalances) = (0, 0, 0);
    loop {
        pass += 1;
        let run = programme.run(&mesh, scales, plan);
        let sizes_until = |point: usize| {
            let entries = run.log.entries[..=point].iter();
            entries.fold([0.0; 4], |most, entry| larger(most, entry.sample.sizes()))
        };
        let whole = sizes_until(run.log.point());
        let mut errors = estimate(&run, whole, line, &mesh, &scales);
        // Scales grow with the path, so they start from those of a programme's first leg.
        let target = run
            .log
            .events
            .iter()
            .find(|event| event.kind == EventKind::Target);
        let reached = target.map_or(whole, |event| {
            larger(sizes_until(event.point), whole.map(|size| 0.01 * size))
        });
        // Landing, and ripples too small to count, take a little of the tolerance.
        let rest = known + 0.02 * tolerance;
        let excess = (errors.events / (tolerance - rest).max(0.5 * tolerance))
            .max(errors.curve / (CURVE_ALLOWANCE * tolerance));
        halts += usize::from(run.halted);
        // The mesh and the steps share the blame for a gap in the energy, so both are refined.
        imbalances += usize::from(run.energy_error > ENERGY_GAP);
        let unbalanced = run.energy_error > ENERGY_GAP && imbalances < 4 && !run.halted;
        let finer = if run.halted {
            1.37
        } else if unbalanced && excess < 1.4 {
            (run.energy_error / ENERGY_GAP).sqrt().clamp(1.37, 3.0)
        } else {
            (1.15 * excess.sqrt()).clamp(1.2, 16.0)
        };
        let remesh = settings.cells.is_none()
            && mesh.cells() < MAX_CELLS
            && if run.halted {
                halts < 3
            } else {
                excess > 1.0 || unbalanced
            };
        // A path that is cut short was traced against scales too large for it.
        let rescale = run.log.entries.len() > 1
            && !run.halted
            && scales
                .growing()
                .iter()
                .zip(reached)
                .any(|(&assumed, size)| size > 0.0 && size < 0.45 * assumed);
        let peak = run.log.load.highest.map(|top| top.value);
        let hunt = plan.known_peak.is_none()
            && peak.is_some_and(|peak| run.log.hidden_load > peak * (1.0 + UNSEEN * tolerance));
        if pass == MAX_PASSES || !(remesh || rescale || hunt || unbalanced) {
            errors.events += rest;
            errors.curve += known;
            return Ok(Refined {
                run,
                cells: mesh.cells(),
                errors,
            });
        }
        // Another mesh may pass where this one is caught, so the first halt is not leapt.
        plan.leaps |= run.halted;
        if unbalanced {
            plan.deviation *= 0.25;
        }
        if rescale {
            let assumed = scales.growing();
            scales = scales.with_growing([0, 1, 2, 3].map(|k| {
                if reached[k] > 0.0 {
                    assumed[k].min(reached[k])
                } else {
                    assumed[k]
                }
            }));
        }
        if hunt || plan.known_peak.is_some() {
            plan.known_peak =
                peak.map(|peak| peak * (1.0 - if remesh { errors.events.min(0.5) } else { 0.0 }));
        }
        if remesh {
            mesh = mesh.refined(line, &laws, finer);
        }
    }
}

fn first_mesh(
    programme: &Programme,
    laws: &[Arc<Polyline>],
    scales: &Scales,
) -> Result<Mesh, Invalid> {
    let (line, tolerance) = (programme.line, programme.settings.tolerance);
    let lengths = line.length() / scales.transfer_length;
    if 4.0 * lengths > MAX_CELLS as f64 {
        let key = if matches!(line.tips, Tips::Last | Tips::Folded) {
            "joint.length"
        } else {
            "beam.plate_length"
        };
        return Err(Invalid::new(
            key,
            format!(
                "is {lengths:.1e} transfer lengths, which would pass the limit of 1 million cells; check the units"
            ),
        ));
    }
    // Measured over random laws, these shares make the first mesh the last for most.
    let rubs = line.laws.iter().any(|law| law.residual_stress() > 0.0);
    let share = match lengths {
        _ if !line.drive.is_constant() => 1.6,
        1.5.. if rubs => 1.35,
        // The scheme has a long joint's plateau exactly, so only the curve needs cells.
        3.5.. => 0.85,
        _ => 1.05,
    };
    // The first term resolves the process zone, the second keeps it resolved wherever it travels.
    let mut cells = share * (0.3 + 0.09 * lengths) / tolerance.sqrt();
    cells = cells.max(8.0 + 4.0 * lengths);
    // Resolve the elastic decay too, unless the law is all but rigid.
    for stretch in &line.stretches {
        if let Some(slip) = line.laws[stretch.law].elastic_slip() {
            let decay = (line.compliance
                * line.perimeter
                * stretch.factor
                * 2.0
                * laws[stretch.law].energy(slip))
            .sqrt()
                / slip;
            let resolving = decay * line.length();
            cells = cells.max(if resolving < 8.0 * cells {
                resolving
            } else {
                0.0
            });
        }
    }
    let mesh_of = |cells: f64| Mesh::new(line, laws, (cells.ceil() as usize).clamp(2, MAX_CELLS));
    let mesh = mesh_of(cells);
    let excess = cap_loss(&mesh, scales) / (0.32 * tolerance);
    let mut needed = cells * excess.sqrt().min(16.0);
    // The tip of the turn in such a valley is only of first order.
    if mesh.laws.iter().any(|law| law.envelope.has_floor) {
        needed = needed.max(4.0 / tolerance.sqrt());
    }
    Ok(if needed > cells {
        mesh_of(needed)
    } else {
        mesh
    })
}
