//! The columns of a study's rows, which `sweep.csv`, `--json` and the library's table share.

use serde_json::Value;

use super::{grid, rows, specimens};
use crate::output::table::Table;
use crate::study::sweep::{Plan, Run, Study};

pub(super) fn table<'a>(study: &'a Study, runs: &'a [Run]) -> Table<'a> {
    let mut table = Table::new(header(study), runs.iter().map(|run| cells(study, run)));
    for (name, cell) in table.header.iter().zip(&mut table.types) {
        let is_verdict = name.starts_with("reference_") && name.ends_with("_holds");
        if rows::FLAGS.contains(&&**name) || is_verdict {
            *cell = false.into();
        } else if rows::TEXTS.contains(&&**name) {
            *cell = "".into();
        }
    }
    table
}

pub(super) fn header(study: &Study) -> Vec<String> {
    let mut header: Vec<String> = study.keys().into_iter().map(str::to_owned).collect();
    let inputs = 0..header.len();
    header.extend(rows::outcome_header());
    let (results, formulas, table) = match &study.plan {
        Plan::Sweep(sweep) => (grid::header(sweep), &sweep.formulas[..], "sweep."),
        Plan::Samples(_) => (Vec::new(), &[][..], "scatter."),
        Plan::Specimens(all) => (
            specimens::header(all),
            &all.table.formulas[..],
            "specimens.",
        ),
    };
    header.extend(results);
    let worked_out = header.len()..header.len() + formulas.len();
    header.extend(formulas.iter().map(|formula| formula.name.clone()));
    header.extend(rows::LAST.map(str::to_owned));
    for number in 1..=study.case.references.len() {
        header.extend(["gap", "holds"].map(|name| format!("reference_{number}_{name}")));
    }
    header.extend(
        study
            .case
            .tie
            .iter()
            .flat_map(|_| rows::CRACKS.map(str::to_owned)),
    );
    // A parameter called `cells` or `variant` must not take another column's name.
    let is_users = |index: &usize| inputs.contains(index) || worked_out.contains(index);
    for index in (0..header.len()).filter(is_users) {
        let mut others = (0..header.len()).filter(|other| *other < index || !is_users(other));
        if others.any(|other| header[other] == header[index]) {
            header[index].insert_str(0, table);
        }
    }
    header
}

pub(super) fn cells(study: &Study, run: &Run) -> Vec<Value> {
    let inputs = run
        .inputs
        .iter()
        .map(|level| level.as_ref().map(rows::level_cell).into());
    let (results, formulas) = match &study.plan {
        Plan::Sweep(sweep) => (grid::cells(sweep, run), sweep.formulas.len()),
        Plan::Samples(_) => (Vec::new(), 0),
        Plan::Specimens(all) => (specimens::cells(all, run), all.table.formulas.len()),
    };
    (inputs.chain(rows::outcome_cells(run)).chain(results))
        .chain((0..formulas).map(|index| run.worked_out.get(index).copied().flatten().into()))
        .chain(rows::last_cells(run))
        .chain((0..study.case.references.len()).flat_map(|index| {
            let check = run.references.get(index);
            let gap = check.map(|check| check.relative_error);
            [gap.into(), check.map(|check| check.passed).into()]
        }))
        .chain(study.case.tie.iter().flat_map(|_| rows::crack_cells(run)))
        .collect()
}
