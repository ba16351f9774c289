//! Which data sets are of one specimen, and whether each specimen gets a law of its own.

use std::collections::HashMap;

use super::data_set::{DataSet, Measured};
use crate::case::node::Node;
use crate::case::section::Section;
use crate::case::{CaseError, Document};

/// Numbers the specimen of each data set, and gives their names. A table of peaks counts as one.
pub(super) fn number(sets: &mut [DataSet], document: &Document) -> Vec<String> {
    let stated = |set: &DataSet| {
        document
            .get(&format!("{}.specimen", set.key))
            .and_then(Node::text)
    };
    let is_curve = |set: &DataSet| matches!(set.measured, Measured::Curve { .. });
    // Each data set points to the first that is of its specimen. Curves come before profiles.
    let mut firsts: Vec<usize> = Vec::new();
    for (index, set) in sets.iter().enumerate() {
        let first = |is_same: &dyn Fn(&DataSet) -> bool| sets.iter().position(is_same);
        let named = |name| first(&|other| stated(other) == Some(name));
        let found = match (stated(set), &set.measured) {
            (_, Measured::Peaks(_)) => None,
            (Some(name), _) => named(name),
            (None, Measured::Curve { .. }) => {
                let twins = sets
                    .iter()
                    .filter(|other| is_curve(other) && shares_loads(set, other));
                (twins.filter_map(stated).next().and_then(named))
                    .or_else(|| first(&|other| is_curve(other) && shares_loads(set, other)))
            }
            (None, Measured::Strains { .. }) => {
                let curves = &firsts[..sets.iter().filter(|set| is_curve(set)).count()];
                let only = curves
                    .first()
                    .filter(|&one| curves.iter().all(|other| other == one));
                let is_profile =
                    |other: &DataSet| matches!(other.measured, Measured::Strains { .. });
                (only.copied())
                    .or_else(|| first(&|other| is_profile(other) && stated(other).is_none()))
            }
        };
        let found = found.unwrap_or(index);
        firsts.push(firsts.get(found).copied().unwrap_or(found));
    }
    let (mut known, mut names) = (Vec::new(), Vec::<String>::new());
    for (index, first) in firsts.into_iter().enumerate() {
        if !known.contains(&first) {
            let name = stated(&sets[first]).unwrap_or(&sets[first].name);
            names.push(match names.iter().any(|other| other == name) {
                true => format!("{name} ({})", sets[first].key),
                false => name.to_owned(),
            });
            known.push(first);
        }
        sets[index].specimen = known.iter().position(|&other| other == first).unwrap_or(0);
    }
    names
}

/// Whether two curves have one column of loads, though either may have lost some of its rows.
/// Tests in equal steps of load also have equal loads, but each has its own file or its own `set`.
fn shares_loads(one: &DataSet, other: &DataSet) -> bool {
    let measure = |set: &DataSet| match set.measured {
        Measured::Curve { measure, .. } => Some(measure),
        _ => None,
    };
    let is_one_record = one.input.path() == other.input.path() || measure(one) != measure(other);
    is_one_record && one.changes == other.changes && {
        let loads: HashMap<_, _> = one.rows.iter().zip(&one.points).collect();
        let both = (other.rows.iter().zip(&other.points))
            .filter_map(|(row, point)| Some(loads.get(row)?.1.abs() == point.1.abs()));
        let equal: Vec<bool> = both.collect();
        2 * equal.len() > one.rows.len().min(other.rows.len()) && !equal.contains(&false)
    }
}

/// Whether the data are a series, whose specimens are fitted one by one.
pub(super) fn is_series(fit: &Section, specimens: usize) -> Result<bool, CaseError> {
    let has_peaks = !fit.list("peaks").is_empty();
    if fit.flag("series") && has_peaks {
        let reason =
            "cannot be true with [[fit.peaks]]: a peak load alone gives no specimen its law";
        return Err(fit.error("series", reason));
    }
    Ok(specimens > 1 && !has_peaks && (fit.flag("series") || !fit.has("series")))
}
