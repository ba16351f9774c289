//! Case keys as a study names them, and how they are put into a case.

use std::path::{Path, PathBuf};

use super::document::Document;
use super::error::CaseError;
use super::file;
use super::flat::is_override;
use super::keys::names_file;
use super::kind::{Kind, any_quantity};
use super::node::Node;
use super::sweep_keys::is_of_study;
use super::units::Dimension;
use super::wording::quoted;
use crate::law::Law;

/// A varied value as it is shown.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Level {
    /// In N, mm and MPa.
    Number(f64),
    /// A word, the name of a variant, or a list or table as TOML.
    Text(String),
}

/// A value of this dimension, or of any if it has none, in N, mm and MPa.
pub(crate) fn number(node: &Node, dimension: Option<Dimension>) -> Result<f64, String> {
    dimension.map_or_else(|| any_quantity(node), |dimension| node.quantity(dimension))
}

/// A key that takes a number, which a study chooses freely.
#[derive(Debug, Clone)]
pub(crate) struct Number {
    pub key: String,
    pub dimension: Option<Dimension>,
    pub is_whole: bool,
}

impl Number {
    /// The error's key is `key`.
    pub fn new(base: &Document, key: &str) -> Result<Self, CaseError> {
        let kind = Document::kind(key)?;
        if is_of_study(key) || kind.check(&1.0.into()).is_err() {
            return Err(CaseError::new("is not a number of the member, so it cannot vary").at(key));
        }
        let dimension = base.dimension(key)?;
        if let Some(node) = base
            .get(key)
            .filter(|node| number(node, dimension).is_err())
        {
            return Err(CaseError::new(node.is_not("a number if it is to vary")).at(key));
        }
        Ok(Self {
            key: key.to_owned(),
            dimension,
            is_whole: matches!(kind, Kind::Count) || key == "tie.seed",
        })
    }

    /// What the case gives it, or what follows from the case's law.
    pub fn value(&self, base: &Document) -> Result<Option<f64>, CaseError> {
        let of_law = match (base.get(&self.key), &*self.key) {
            (Some(node), _) => return Ok(number(node, self.dimension).ok()),
            (None, "law.final_slip") => Law::debonding_slip,
            (None, "law.fracture_energy") => Law::fracture_energy,
            (None, "law.net_fracture_energy") => Law::net_fracture_energy,
            (None, key) if key.ends_with("_factor") || key == "reinforcement.count" => {
                return Ok(Some(1.0));
            }
            (None, _) => return Ok(None),
        };
        Ok(Some(of_law(&base.build()?.problem.law)))
    }

    /// The nearest value that the key can take.
    pub fn rounded(&self, value: f64) -> f64 {
        if self.is_whole { value.round() } else { value }
    }

    /// Empty for a plain number.
    pub fn unit(&self) -> &'static str {
        self.dimension.map_or("", Dimension::unit)
    }
}

/// What a key that a study changes takes. The error's key is `key`.
pub(crate) fn kind(base: &Document, key: &str) -> Result<Kind, CaseError> {
    let kind = Document::kind(key)?;
    if is_of_study(key) {
        return Err(CaseError::new("belongs to a study, so it cannot be varied").at(key));
    }
    let overridden = |node: &Node| is_override(node) && node.entries().is_empty();
    if base.get(key).is_some_and(overridden) {
        let error = CaseError::new("changes from run to run, so --set would have no effect on it");
        let help = format!(
            "leave out that --set; a swept key takes new values as in --set 'sweep.{key}=[1, 2]'"
        );
        return Err(error.at(key).help(help));
    }
    Ok(kind)
}

/// Whether two dotted keys are one, or one lies within the other.
pub(crate) fn overlap(one: &str, other: &str) -> bool {
    one.split('.').zip(other.split('.')).all(|(a, b)| a == b)
}

/// Sets the keys. Those that decide which others apply go first, so that they remove none of these.
pub(crate) fn apply(document: &mut Document, settings: &[(&str, Node)]) -> Result<(), CaseError> {
    let decides = |key: &str| key.ends_with("law.type") || key == "beam.loading";
    let (first, rest): (Vec<_>, Vec<_>) = settings.iter().partition(|setting| decides(setting.0));
    (first.into_iter().chain(rest)).try_for_each(|(key, node)| document.set(key, node.clone()))
}

/// Refuses a key that was set and then displaced by another, since its column would mislead.
pub(crate) fn all_kept<'a>(
    document: &Document,
    mut keys: impl Iterator<Item = &'a str>,
) -> Result<(), CaseError> {
    match keys.find(|key| document.get(key).is_none()) {
        Some(key) => Err(CaseError::new(format!(
            "{} contradicts another key that is varied: give only one of them",
            quoted(key)
        ))),
        None => Ok(()),
    }
}

/// Adds the data files that a value of this key names.
pub(crate) fn files(folder: &Path, key: &str, node: &Node, found: &mut Vec<PathBuf>) {
    if names_file(key) {
        found.extend(node.text().map(|name| file::beside(folder, name)));
    }
    for item in node.items().unwrap_or_default() {
        files(folder, key, item, found);
    }
    for entry in node.entries() {
        files(folder, &entry.name, &entry.node, found);
    }
}
