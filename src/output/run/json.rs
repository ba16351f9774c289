//! `summary.json`. serde_json writes a number that is not finite as `null`.

use serde_json::{Value, json};

use super::{Run, convergence, extras, findings, law, references};
use crate::case::Method;
use crate::law::Unloading;
use crate::model::{Ending, EventKind, PlateEnd, Point, stability};
use crate::output::PROGRAM;

pub(super) fn summary(run: &Run) -> Value {
    let (case, analysis, response) = (&run.case, &run.analysis, run.response());
    let state =
        |p: Point| json!({ "load": p.load, "displacement": p.displacement, "slip": p.slip });
    let event = |kind| response.event(kind).map(state);
    let reason = match &response.ending {
        Ending::Stopped(reason) => Some(reason),
        _ => None,
    };
    let maxima = response
        .maxima
        .iter()
        .map(|&index| state(response.points[index]));
    let exceeded = (response.exceeded.iter())
        .map(|e| json!({ "layer": e.layer.name(), "strength": e.strength, "load": e.load }));
    let remarks = [findings::symmetry(run), findings::dynamic_jump(run)];
    let mut notes = [&case.notes[..], &analysis.unchecked].concat();
    notes.extend(remarks.into_iter().flatten().map(|fact| fact.1));
    let events = findings::events(response).map(|(kind, index, p)| {
        json!({ "kind": kind.name(), "state": index, "load": p.load, "displacement": p.displacement, "slip": p.slip })
    });
    let jumps = stability::jumps(&analysis.test_record)
        .map(|[from, to]| json!({ "from": state(from), "to": state(to) }));
    let stresses = response.stresses.map(|stresses| {
        let range = |[least, greatest]: [f64; 2]| json!({ "min": least, "max": greatest });
        json!({
            "load": response.points.get(stresses.point).map(|point| point.load),
            "substrate": case.problem.substrate.as_ref().map(|_| range(stresses.substrate)),
            "reinforcement": range(stresses.reinforcement),
            "bond": analysis.bond_stress.map(|it| json!({ "max": it.size, "x": it.x })),
        })
    });
    let energy = response.energy.map(|e| {
        json!({ "work": e.work, "stored": e.stored, "dissipated": e.dissipated, "plastic": e.plastic, "relative_error": e.relative_error })
    });
    let counts = response.statistics;
    let statistics = json!({
        "passes": counts.passes,
        "steps": counts.steps,
        "rejections": counts.rejections,
        "failures": counts.failures,
        "iterations": counts.iterations,
        "line_searches": counts.line_searches,
        "corners": counts.corners,
        "dynamic_jumps": counts.dynamic_jumps,
    });
    let mut summary = json!({
        "format": 1,
        "program": PROGRAM,
        "case": run.source.to_string_lossy(),
        "title": case.title,
        "status": if response.is_complete() { "complete" } else { "stopped" },
        "reason": reason,
        "ending": response.ending.name(),
        "failure_mode": response.failure_mode.map(|mode| mode.name()),
        "peak": event(EventKind::Peak),
        "capacity": response.capacity().map(state),
        "maxima": maxima.collect::<Vec<_>>(),
        "elastic_limit": event(EventKind::ElasticLimit),
        "debonding_onset": event(EventKind::DebondingOnset),
        "highest": response.highest().map(state),
        "end": response.points.last().copied().map(state),
        "snap_back": response.snap_back,
        "snap_through": response.snap_through,
        "jumps": jumps.collect::<Vec<_>>(),
        "events": events.collect::<Vec<_>>(),
        "debonding_end": response.debonding_end.map(|end| match end {
            PlateEnd::Left => "left",
            PlateEnd::Right => "right",
            PlateEnd::Both => "both",
        }),
        "stresses": stresses,
        "exceeded": exceeded.collect::<Vec<_>>(),
        "law": law::json(&case.problem.law, case.settings.tolerance),
        "unloading": case.problem.unloading.name(),
        "method": match case.method {
            Method::FiniteDifference => "finite-difference",
            Method::Exact => "exact",
        },
        "tolerance": case.settings.tolerance,
        "cells": response.cells,
        "steps": response.steps,
        "error_estimate": response.error_estimate,
        "curve_error_estimate": response.curve_error_estimate,
        "energy": energy,
        "closed_form": analysis.reference.as_ref().map(|reference| &reference.model),
        "checks": analysis.checks,
        "not_checked": analysis.not_checked,
        "references": analysis.comparisons.iter().map(references::json).collect::<Vec<_>>(),
        "convergence": run.convergence.as_ref().map(convergence::json),
        "estimates": analysis.estimates,
        "notes": notes,
        "warnings": analysis.warnings,
    });
    summary["yield"] = event(EventKind::Yield).into();
    summary["anchor_limit_load"] = response.anchor_limit.map(|limit| limit.load).into();
    summary["pull_out_work"] = response.pull_out_work().into();
    summary["checked_to"] = (analysis
        .checked_to
        .and_then(|index| response.points.get(index)))
    .map(|point| state(*point))
    .into();
    summary["statistics"] = statistics;
    summary["extra_plots"] = extras::optional(&case.problem)
        .iter()
        .map(|plot| plot.0)
        .collect();
    if let Some(tie) = run.tie() {
        let cracks = tie.cracking.cracks.iter().map(|it| {
            json!({ "x": it.x, "load": it.load, "width": it.width, "strength": it.strength, "load_after": it.load_after })
        });
        summary["method"] = "first-integral".into();
        summary["unloading"] = Unloading::Reversible.name().into();
        summary["extra_plots"] = json!([]);
        summary["end"]["strain"] = tie.strain(&tie.end()).into();
        summary["mean_spacing"] = tie.cracking.mean_spacing().into();
        summary["largest_width"] = tie.cracking.largest_width().into();
        summary["cracks"] = cracks.collect();
    }
    summary
}
