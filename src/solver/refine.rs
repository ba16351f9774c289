//! Chooses the mesh: a first guess from the law, then finer until the error estimate is met.

use std::sync::Arc;

use super::defect::Defect;
use super::envelope::Envelope;
use super::log::{Keep, Log};
use super::mesh::{Mesh, MeshLaw};
use super::programme::{Programme, Run};
use super::sample::Sample;
use super::scales::Scales;
use super::scheme::{flaw, tilt};
use super::settings::MAX_CELLS;
use super::tracer::{Plan, UNSEEN};
use crate::invalid::Invalid;
use crate::law::{Polyline, Unloading};
use crate::model::line::Tips;
use crate::model::{Ending, EventKind};

/// The estimate is of first order and averages over where a corner of the law falls in a cell.
const SAFETY: f64 = 1.5;

/// The whole curve may be off by this many times the tolerance.
const CURVE_ALLOWANCE: f64 = 8.0;

/// The gap between work and energy that is let pass, over the work.
const ENERGY_GAP: f64 = 1e-3;

/// Paths traced at most for one answer.
const MAX_PASSES: usize = 8;

/// Estimated relative errors of a path.
#[derive(Debug, Clone, Copy)]
pub(super) struct Errors {
    /// Of the loads at the peak and the other events.
    pub events: f64,
    /// Of any point, with load and displacement each over its largest value.
    pub curve: f64,
}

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
        + tilt(line, tolerance);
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
        let reached = run.log.entries.iter().fold([0.0; 4], |most, entry| {
            super::scales::larger(most, entry.sample.sizes())
        });
        let mut errors = estimate(&run, reached, &mesh, &scales);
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
    let excess = cap_loss(&mesh, scales) / (0.34 * tolerance);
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

/// The cap lowers the load by half the share of the area that it removes.
fn cap_loss(mesh: &Mesh, scales: &Scales) -> f64 {
    let loss = |law: &Envelope| law.lost_area() / (2.0 * law.tail().area.max(scales.energy));
    mesh.bonded()
        .map(|span| loss(&mesh.laws[span.law].envelope))
        .fold(0.0, f64::max)
}

/// The share of the peak that is lost if it comes as the least slip tops a jump: the cap puts that
/// top later, where the load has begun to fall.
fn late_corner(log: &Log, point: usize, mesh: &Mesh) -> f64 {
    let unbroken = (point..log.point().min(point + 4)).take_while(|at| !log.leaps.contains(at));
    let (peak, onwards) = (
        &log.entries[point].sample,
        &log.entries[point..=point + unbroken.count()],
    );
    let loss = |law: &MeshLaw| {
        let slip = |sample: &Sample| sample.sliding.value * law.debonding_slip;
        let width = law.envelope.rounding_near(slip(peak))?;
        let mut samples = onwards.iter().map(|entry| &entry.sample);
        let beyond = samples.find(|sample| slip(sample) > slip(peak) + width)?;
        Some((1.0 - beyond.load.value / peak.load.value) * width / (slip(beyond) - slip(peak)))
    };
    mesh.laws.iter().filter_map(loss).fold(0.0, f64::max)
}

fn estimate(
    run: &Run,
    [load, _, _, displacement]: [f64; 4],
    mesh: &Mesh,
    scales: &Scales,
) -> Errors {
    let cap_loss = cap_loss(mesh, scales);
    let cornered = cap_loss > 0.0 || mesh.laws.iter().any(|law| law.envelope.has_drop);
    let Log {
        entries, events, ..
    } = &run.log;
    let curve = entries
        .iter()
        .map(|entry| entry.defect.relative(&entry.sample, load, displacement))
        .fold(0.0, f64::max);
    let limited = !matches!(run.ending, Ending::Debonded | Ending::Stopped(_));
    let exact = events
        .iter()
        .filter(|event| event.kind != EventKind::End || limited)
        .map(|event| event.point);
    let peak = run.log.load.highest.map(|top| top.point);
    let local = |point: usize| {
        let entry = &entries[point];
        let sizes = [
            (entry.sample.load.value, load),
            (entry.sample.displacement.value, displacement),
        ];
        // Beside a load or displacement near zero, any error would look large.
        let [load, displacement] = sizes.map(|(here, most)| {
            here.abs()
                .max(if Some(point) == peak { 0.0 } else { 0.5 * most })
        });
        // A jump in the law may put the peak on a corner, whose error is that of the branches beside it.
        let reach = 3 * usize::from(cornered && Some(point) == peak);
        let beside = entries
            .iter()
            .take(point + reach + 1)
            .skip(point.saturating_sub(reach));
        beside
            .map(|entry| entry.defect.relative(&entry.sample, load, displacement))
            .fold(0.0, f64::max)
    };
    let events = exact
        .chain(peak)
        .map(local)
        .fold(if peak.is_none() { curve } else { 0.0 }, f64::max);
    let beside = peak
        .filter(|_| cornered)
        .and_then(|peak| entries.get(peak.checked_sub(1)?..peak + 2));
    let corner = beside.map_or(0.0, |around| {
        let branches = [&around[0], &around[2]].map(|entry| (entry.defect, &entry.sample));
        let load = around[1].sample.load.value;
        // At a cusp that bound is infinite, but there the two errors are one.
        let [rising, falling] = branches.map(|(defect, sample)| defect.in_load(sample) / load);
        (Defect::at_corner(branches) / load).min(rising.max(falling).max(3.0 * events))
    });
    let events = events.max(corner) + peak.map_or(0.0, |peak| late_corner(&run.log, peak, mesh));
    // Rounding the corner at a peak costs up to half as much again.
    Errors {
        events: SAFETY * events.max(1.5 * cap_loss),
        curve: SAFETY * curve,
    }
}
