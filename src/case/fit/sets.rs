//! Reads the data sets of a fit.

use super::data_set::{DataSet, Measured};
use super::{curve, logger, peaks, strains};
use crate::case::data::Input;
use crate::case::flat::flatten;
use crate::case::kind::dotted;
use crate::case::node::Node;
use crate::case::section::Section;
use crate::case::wording::rounded;
use crate::case::{CaseError, Document};

pub(super) fn read(
    fit: &Section,
    document: &Document,
    is_fitted: &dyn Fn(&str) -> bool,
) -> Result<Vec<DataSet>, CaseError> {
    let mut sets: Vec<DataSet> = Vec::new();
    for kind in ["curve", "peaks", "strains"] {
        for section in fit.tables(kind) {
            let mut set = specimen(&section, document, is_fitted)?;
            if sets.iter().any(|other| {
                other.name == set.name
                    || (other.part.is_some() && other.name.starts_with(&set.name))
            }) {
                set.name = format!("{} ({})", set.name, set.key);
            }
            match kind {
                "curve" => curve::read(&mut set, &section, is_fitted)?,
                "peaks" => peaks::read(&mut set, &section, is_fitted)?,
                _ => {
                    let read = if section.has("gauges") {
                        logger::read
                    } else {
                        strains::read
                    };
                    sets.extend(read(set, &section)?);
                    continue;
                }
            }
            sets.push(set);
        }
    }
    if sets.is_empty() {
        let help = "add a [[fit.curve]], [[fit.peaks]] or [[fit.strains]] with its `file`";
        return Err(CaseError::new("names no data").at(fit.path()).help(help));
    }
    Ok(sets)
}

/// A data set with what all kinds share, and no data yet.
fn specimen(
    section: &Section,
    base: &Document,
    is_fitted: &dyn Fn(&str) -> bool,
) -> Result<DataSet, CaseError> {
    let input = Input::of(section, base.folder())?;
    let weight = section.number("weight").unwrap_or(1.0);
    if !(1e-6..=1e6).contains(&weight) {
        let reason = format!("must lie between 1e-6 and 1e6, but is {}", rounded(weight));
        return Err(section.error("weight", reason));
    }
    let mut document = base.clone();
    let (mut changes, mut changed_keys) = (Vec::new(), Vec::new());
    let within = |error: CaseError| error.within(&dotted(section.path(), "set"));
    let entries = section.get("set").map(Node::entries).unwrap_or_default();
    for (key, node) in flatten(entries).map_err(within)? {
        let changed = match is_fitted(&key) {
            true => Err(CaseError::new("is fitted, so it cannot be set for one specimen").at(&key)),
            false => document.set(&key, node.clone()),
        };
        changed.map_err(within)?;
        changes.push(format!("{key} = {}", node.to_toml()));
        changed_keys.push(key);
    }
    let mut case = (document.build()).map_err(|error| section.error("set", error.message()))?;
    case.notes.clear();
    case.inputs.extend(input.path().map(Into::into));
    Ok(DataSet {
        name: (section.text("name")).map_or_else(|| input.name(), str::to_owned),
        key: section.path().to_owned(),
        input,
        measured: Measured::Strains {
            load: 0.0,
            largest: 0.0,
        },
        part: None,
        specimen: 0,
        fault: None,
        steps: Vec::new(),
        means: Vec::new(),
        changes,
        changed_keys,
        document,
        case,
        points: Vec::new(),
        rows: Vec::new(),
        skipped: 0,
        off_bond: 0,
        weight,
    })
}
