//! `[[fit.peaks]]`: the peak loads of several specimens.

use std::sync::Arc;

use super::curve::load_column;
use super::data_set::{DataSet, Measured, Specimens};
use super::plausible;
use crate::case::data::{Column, Data, Request};
use crate::case::section::Section;
use crate::case::specimens::SpecimenTable;
use crate::case::units::Dimension;
use crate::case::wording::{counted, quoted};
use crate::case::{CaseError, Document};
use crate::model::Member;

/// The keys that only a table of specimens has.
const BY_ROW: [&str; 4] = ["formulas", "where", "measured", "measured_stress"];

fn is_by_row(section: &Section) -> bool {
    let is_table = |key: &&str| section.get(key).is_some_and(|node| node.items().is_none());
    ["columns", "units", "scale"].iter().any(is_table) || BY_ROW.iter().any(|key| section.has(key))
}

pub(super) fn read(
    set: &mut DataSet,
    section: &Section,
    is_fitted: &dyn Fn(&str) -> bool,
) -> Result<(), CaseError> {
    match is_by_row(section) {
        true => by_row(set, section, is_fitted),
        false => by_length(set, section),
    }
}

fn table(base: &Document, section: &Section) -> Result<SpecimenTable, CaseError> {
    if let Some(key) = ["columns", "units", "scale"]
        .into_iter()
        .find(|key| !section.list(key).is_empty())
    {
        let help = "write `columns`, `units` and `scale` by name, as in columns = { \"joint.length\" = \"L\" }";
        return Err(section
            .error(
                key,
                "is a list, but the other keys ask for a table of specimens",
            )
            .help(help));
    }
    SpecimenTable::read(
        base,
        section,
        Some(Column {
            blanks: true,
            ..load_column()
        }),
    )
}

/// The case with the keys that it leaves to the rows of a table of specimens taken from the first
/// row that completes it. `None` if there is no such table or row.
pub(super) fn completed(base: &Document) -> Result<Option<Document>, CaseError> {
    let sections = base.root().table("fit").map(|fit| fit.tables("peaks"));
    let Some(section) = sections.into_iter().flatten().find(is_by_row) else {
        return Ok(None);
    };
    let table = table(base, &section)?;
    let complete = |row: usize| {
        let (specimen, mut document) = (table.document(row).ok()?, base.clone());
        for key in table.changed_keys().filter(|key| base.get(key).is_none()) {
            document.set(key, specimen.get(key)?.clone()).ok()?;
        }
        document.build().is_ok().then_some(document)
    };
    Ok((0..table.len()).find_map(complete))
}

/// Specimens whose rows give their own keys of the case. A row that gives no case or no load is skipped.
fn by_row(
    set: &mut DataSet,
    section: &Section,
    is_fitted: &dyn Fn(&str) -> bool,
) -> Result<(), CaseError> {
    let table = table(&set.document, section)?;
    if let Some(key) = table.changed_keys().find(|key| is_fitted(key)) {
        let reason = format!("{} is fitted, so the rows cannot set it", quoted(key));
        return Err(CaseError::new(reason)
            .at(section.path())
            .help("leave it out of `fit.parameters`"));
    }
    set.take_remarks(&table.data);
    set.changed_keys
        .extend(table.changed_keys().map(str::to_owned));
    set.case.inputs.extend(table.inputs.iter().cloned());
    let (mut rows, mut first_fault) = (Vec::new(), None);
    for row in 0..table.len() {
        let point = table.document(row).and_then(|document| {
            let case = document.build()?;
            let load = table
                .measured(row, &case)
                .ok_or_else(|| CaseError::new("it has no load"))?;
            let [from, to] = case.problem.bond();
            Ok((to - from, load))
        });
        match point {
            Ok(point) => {
                rows.push(row);
                set.points.push(point);
                set.rows.push(table.data.rows[row]);
            }
            Err(error) => _ = first_fault.get_or_insert((row, error.message())),
        }
    }
    set.skipped = table.len() - rows.len();
    match first_fault {
        Some((row, reason)) if rows.is_empty() => {
            return Err(table.data.error(row, &reason).at(set.data_key()));
        }
        Some((row, reason)) => {
            let (skipped, row) = (counted(set.skipped, "row"), table.data.rows[row]);
            set.guess(
                "some specimens are skipped: correct their rows, or set `where`",
                &format!(
                    "skipped {skipped} of {}; the first is row {row}: {reason}",
                    table.len()
                ),
            );
        }
        None if rows.is_empty() => return Err(set.error("it holds no specimen")),
        None => {}
    }
    set.measured = Measured::Peaks(Specimens::Rows {
        table: Arc::new(table),
        rows,
    });
    Ok(())
}

/// Specimens that differ in their bonded length alone.
fn by_length(set: &mut DataSet, section: &Section) -> Result<(), CaseError> {
    let length = Column::new("bonded length", Some(Dimension::Length)).known_as(
        &["length", "l", "lb", "länge", "verbundlänge"],
        &["bond", "bonded"],
    );
    let data = set.read(&Request::new(section, vec![length, load_column()]))?;
    check_loads(set, &data)?;
    plausible::load(set, set.highest(), "units");
    let key = match set.case.problem.member {
        Member::Joint(_) => "joint.length",
        Member::Beam(_) => "beam.plate_length",
    };
    let (mut lengths, mut of_point) = (Vec::new(), Vec::new());
    for (index, &(length, _)) in set.points.iter().enumerate() {
        let known = lengths.iter().position(|&other| other == length);
        of_point.push(known.unwrap_or(lengths.len()));
        if known.is_none() {
            let mut document = set.document.clone();
            let built = document.set(key, length).and_then(|()| document.build());
            built.map_err(|error| data.error(index, &error.message()).at(set.data_key()))?;
            lengths.push(length);
        }
    }
    set.measured = Measured::Peaks(Specimens::Lengths {
        key,
        lengths,
        of_point,
    });
    Ok(())
}

fn check_loads(set: &mut DataSet, data: &Data) -> Result<(), CaseError> {
    if set.points.iter().all(|point| point.1 < 0.0) {
        set.reverse_signs("loads");
    }
    match set.points.iter().position(|point| point.1 <= 0.0) {
        Some(index) => Err(data
            .error(index, "a peak load must be above zero")
            .at(set.data_key())),
        None => Ok(()),
    }
}
