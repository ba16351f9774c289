//! The columns of a sweep's rows: its axes, the results, the scaled results, formulas and estimates.

use serde_json::Value;

use crate::analysis::Estimate;
use crate::model::EventKind;
use crate::output::sweep::rows::{self, EVENTS, QUANTITIES, Quantity, slug};
use crate::study::sweep::{Measure, Run, Sweep};

/// The results that the sweep gives a scale for.
fn scaled(sweep: &Sweep) -> impl Iterator<Item = (EventKind, Quantity)> {
    (EVENTS.into_iter())
        .flat_map(|event| QUANTITIES.map(|quantity| (event, quantity)))
        .filter(|(_, quantity)| sweep.scale(quantity.2).is_some())
}

/// Whether an estimate is a load or a length of bond.
fn kind(estimate: &Estimate) -> Option<Measure> {
    match estimate.unit {
        "N" => Some(Measure::Load),
        "mm" if estimate.quantity.contains("length") => Some(Measure::Length),
        _ => None,
    }
}

/// Which scale applies to an estimate, if the sweep gives it.
fn measure(sweep: &Sweep, estimate: &Estimate) -> Option<Measure> {
    kind(estimate).filter(|&measure| sweep.scale(measure).is_some())
}

/// The sweep's estimates of one kind: the index of each, and its name in a legend.
pub(super) fn estimates_of(sweep: &Sweep, measure: Measure) -> Vec<(usize, String)> {
    let all = || (sweep.estimates.iter().enumerate()).filter(|e| kind(e.1) == Some(measure));
    let named = |(index, estimate): (usize, &Estimate)| {
        let Estimate {
            model, quantity, ..
        } = estimate;
        match all().filter(|other| other.1.model == *model).count() {
            1 => (index, model.clone()),
            _ => (index, format!("{model}: {quantity}")),
        }
    };
    all().map(named).collect()
}

pub(super) fn header(sweep: &Sweep) -> Vec<String> {
    let mut header: Vec<String> = sweep.axes.iter().map(|axis| axis.name.clone()).collect();
    let own = header.len();
    header.extend(rows::outcome_header());
    header
        .extend(scaled(sweep).map(|(event, (name, ..))| format!("{}_{name}_scaled", event.name())));
    for estimate in &sweep.estimates {
        let name = slug(&format!("{} {}", estimate.model, estimate.quantity));
        let unit = estimate.unit.replace('/', "_per_");
        header.push(format!("{name}_{unit}").trim_end_matches('_').to_owned());
        header.extend(measure(sweep, estimate).map(|_| format!("{name}_scaled")));
    }
    let fixed = own..header.len();
    header.extend(sweep.formulas.iter().map(|formula| formula.name.clone()));
    // A parameter called `cells` or `variant` must not take another column's name.
    for index in (0..header.len()).filter(|index| !fixed.contains(index)) {
        if header[fixed.clone()].contains(&header[index])
            || header[..index].contains(&header[index])
        {
            header[index].insert_str(0, "sweep.");
        }
    }
    header
}

pub(super) fn cells(sweep: &Sweep, index: usize, run: &Run) -> Vec<Value> {
    let mut cells: Vec<Value> = (0..sweep.axes.len())
        .map(|axis| rows::level_cell(&sweep.level(index, axis)))
        .collect();
    cells.extend(rows::outcome_cells(&run.outcome));
    cells.extend(scaled(sweep).map(|(event, (_, _, measure, value))| {
        let point = rows::event(&run.outcome, event);
        Value::from(point.map(|point| run.scales.apply(measure, value(&point))))
    }));
    for (index, estimate) in sweep.estimates.iter().enumerate() {
        let value = run.estimates.get(index).copied().flatten();
        cells.push(value.into());
        let scaled = |measure| Value::from(value.map(|value| run.scales.apply(measure, value)));
        cells.extend(measure(sweep, estimate).map(scaled));
    }
    cells.extend((0..sweep.formulas.len()).map(|i| Value::from(run.worked_out.get(i).copied())));
    cells
}
