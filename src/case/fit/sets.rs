//! The data sets of a fit, each with the case of its own specimen.

use crate::case::data::{self, Column, Data, Request};
use crate::case::flat::flatten;
use crate::case::kind::dotted;
use crate::case::node::Node;
use crate::case::section::Section;
use crate::case::units::Dimension;
use crate::case::wording::{quoted, rounded};
use crate::case::{Case, CaseError, Document, file};
use crate::model::Member;

/// No reinforcement stretches this far, so such numbers are in per cent or microstrain.
const LARGEST_STRAIN: f64 = 0.1;

/// What a data set holds.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Measured {
    /// Load against displacement, with the zero offsets of displacement and load that are stated.
    Curve { offsets: [Option<f64>; 2] },
    /// Peak load against the value of a key for the bonded length.
    Peaks { length_key: &'static str },
    /// Strain against the member's x, at a load.
    Strains { load: f64 },
}

/// The contents of one data file.
#[derive(Debug)]
pub(crate) struct DataSet {
    pub(crate) name: String,
    /// Its table in the case, such as `fit.curve.1`.
    pub(crate) key: String,
    pub(crate) measured: Measured,
    /// This specimen's `set`, each as `key = value`.
    pub(crate) changes: Vec<String>,
    /// The case with those changes.
    pub(crate) document: Document,
    /// That case with the starting values. Its inputs, notes and warnings include the data file's.
    pub(crate) case: Case,
    pub(crate) points: Vec<(f64, f64)>,
    /// The file's row for each point.
    pub(crate) rows: Vec<usize>,
    pub(crate) weight: f64,
}

pub(super) fn read(
    fit: &Section,
    document: &Document,
    is_fitted: &dyn Fn(&str) -> bool,
) -> Result<Vec<DataSet>, CaseError> {
    let mut sets: Vec<DataSet> = Vec::new();
    for kind in ["curve", "peaks", "strains"] {
        for section in fit.tables(kind) {
            let mut set = one(kind, &section, document, is_fitted)?;
            if sets.iter().any(|other| other.name == set.name) {
                set.name = format!("{} ({})", set.name, set.key);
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

fn columns(kind: &str) -> Vec<Column> {
    let length = |role| Column::new(role, Some(Dimension::Length));
    let load = Column::new("load", Some(Dimension::Force)).known_as(
        &[
            "load", "force", "p", "f", "pu", "pmax", "fmax", "fu", "kraft", "last", "charge",
            "carico", "carga",
        ],
        &["peak", "capacity", "ultimate"],
    );
    match kind {
        "curve" => vec![
            length("displacement").known_as(
                &[
                    "displacement",
                    "disp",
                    "deflection",
                    "weg",
                    "verschiebung",
                    "déplacement",
                    "spostamento",
                ],
                &[
                    "slip",
                    "extension",
                    "stroke",
                    "position",
                    "crosshead",
                    "lvdt",
                    "delta",
                    "δ",
                    "u",
                    "s",
                    "d",
                    "g",
                ],
            ),
            load,
        ],
        "peaks" => vec![
            length("bonded length").known_as(
                &["length", "l", "lb", "länge", "verbundlänge"],
                &["bond", "bonded"],
            ),
            load,
        ],
        _ => vec![
            length("position").known_as(&["x", "position", "distance"], &["y", "z", "location"]),
            Column::new("strain", Some(Dimension::Ratio)).known_as(
                &["strain", "eps", "epsilon", "ε", "dehnung"],
                &["microstrain", "e"],
            ),
        ],
    }
}

fn one(
    kind: &str,
    section: &Section,
    base: &Document,
    is_fitted: &dyn Fn(&str) -> bool,
) -> Result<DataSet, CaseError> {
    let name = section
        .text("file")
        .ok_or_else(|| section.missing("file"))?;
    let weight = section.number("weight").unwrap_or(1.0);
    if !(1e-6..=1e6).contains(&weight) {
        return Err(section.error(
            "weight",
            format!("must lie between 1e-6 and 1e6, but is {}", rounded(weight)),
        ));
    }
    let mut document = base.clone();
    let mut changes = Vec::new();
    let within = |error: CaseError| error.within(&dotted(section.path(), "set"));
    let entries = section.get("set").map(Node::entries).unwrap_or_default();
    for (key, node) in flatten(entries).map_err(within)? {
        let changed = match is_fitted(&key) {
            true => Err(CaseError::new("is fitted, so it cannot be set for one specimen").at(&key)),
            false => document.set(&key, node.clone()),
        };
        changed.map_err(within)?;
        changes.push(format!("{key} = {}", node.to_toml()));
    }
    let mut case = (document.build()).map_err(|error| section.error("set", error.message()))?;

    let path = file::beside(base.folder(), name);
    let data = data::read(&path, &Request::new(section, columns(kind)))?;
    let file_name = path
        .file_name()
        .map(|name| name.to_string_lossy().into_owned());
    case.inputs.push(path);
    case.notes.clone_from(&data.notes);
    case.warnings.extend(data.warnings.iter().cloned());
    let mut set = DataSet {
        name: section
            .text("name")
            .map(str::to_owned)
            .or(file_name)
            .unwrap_or_default(),
        key: section.path().to_owned(),
        measured: Measured::Curve {
            offsets: ["displacement_offset", "load_offset"]
                .map(|key| section.has(key).then(|| section.number(key)).flatten()),
        },
        changes,
        document,
        case,
        points: data.numbers[0]
            .iter()
            .copied()
            .zip(data.numbers[1].iter().copied())
            .collect(),
        rows: data.rows.clone(),
        weight,
    };
    match kind {
        "curve" => curve(&set, section)?,
        "peaks" => peaks(&mut set, section, &data)?,
        _ => strains(&mut set, section, &data)?,
    }
    Ok(set)
}

fn curve(set: &DataSet, section: &Section) -> Result<(), CaseError> {
    let reason = match set.points.as_slice() {
        [first, rest @ ..] if rest.len() >= 2 => match () {
            () if rest.iter().all(|point| point.0 == first.0) => "the displacement never changes",
            () if rest.iter().all(|point| point.1 == first.1) => "the load never changes",
            () => return Ok(()),
        },
        _ => "a curve needs at least 3 rows",
    };
    Err(section.error("file", format!("{}: {reason}", set.name)))
}

fn row_error(section: &Section, data: &Data, index: usize, reason: &str) -> CaseError {
    data.error(index, reason).at(dotted(section.path(), "file"))
}

fn reverse_signs(set: &mut DataSet, what: &str) {
    set.points.iter_mut().for_each(|point| point.1 = -point.1);
    set.case.notes.push(format!(
        "{}: the {what} are negative, so their sign is reversed",
        set.name
    ));
}

fn peaks(set: &mut DataSet, section: &Section, data: &Data) -> Result<(), CaseError> {
    let length_key = match set.case.problem.member {
        Member::Joint(_) => "joint.length",
        Member::Beam(_) => "beam.plate_length",
    };
    set.measured = Measured::Peaks { length_key };
    if set.points.iter().all(|point| point.1 < 0.0) {
        reverse_signs(set, "loads");
    }
    let mut document = set.document.clone();
    for (index, &(length, load)) in set.points.iter().enumerate() {
        if load <= 0.0 {
            return Err(row_error(
                section,
                data,
                index,
                "a peak load must be above zero",
            ));
        }
        (document
            .set(length_key, length)
            .and_then(|()| document.build()))
        .map_err(|error| row_error(section, data, index, &error.message()))?;
    }
    Ok(())
}

fn strains(set: &mut DataSet, section: &Section, data: &Data) -> Result<(), CaseError> {
    let load = section.need("load")?;
    if load == 0.0 {
        return Err(section.error("load", "must not be zero"));
    }
    if load < 0.0 {
        set.case.notes.push(format!(
            "{}: the load is negative, so its sign is reversed",
            set.name
        ));
    }
    set.measured = Measured::Strains { load: load.abs() };
    let problem = set.case.problem.clone();
    let [from, to] = problem.bond();
    let free_length = match &problem.member {
        Member::Joint(joint) => joint.free_length,
        Member::Beam(_) => section
            .refuse(
                &["origin"],
                "applies only to a joint: a beam's x runs from its left support",
            )
            .map(|()| 0.0)?,
    };
    let origin = section.text("origin");
    for (index, (x, strain)) in set.points.iter_mut().enumerate() {
        if origin == Some("loaded-end") {
            *x = to - *x;
        }
        let slack = 1e-9 * (to - from);
        if !(from - slack..=to + free_length + slack).contains(x) {
            let reason = format!(
                "this place is outside the bond, which runs from {} to {} mm",
                rounded(from),
                rounded(to)
            );
            return Err(row_error(section, data, index, &reason));
        }
        *x = x.clamp(from, to);
        if strain.abs() > LARGEST_STRAIN {
            let help = format!(
                "state the unit with `{}.units`, such as [\"mm\", \"microstrain\"] or [\"mm\", \"%\"]",
                section.path()
            );
            return Err(row_error(
                section,
                data,
                index,
                &format!("a strain of {} is not plausible", rounded(*strain)),
            )
            .help(help));
        }
    }
    let total: f64 = set.points.iter().map(|point| point.1).sum();
    if set.points.iter().all(|point| point.1 == 0.0) {
        return Err(section.error("file", format!("{}: every strain is zero", set.name)));
    }
    if total < 0.0 && problem.reinforcement.mismatch_strain == 0.0 {
        reverse_signs(set, "strains");
    }
    // In any joint without a mismatch the force grows towards the loaded end.
    let grows =
        matches!(problem.member, Member::Joint(_)) && problem.reinforcement.mismatch_strain == 0.0;
    if grows && origin.is_none() && falls(&set.points) {
        let help = format!(
            "if x is measured from the loaded end, add origin = {}; if not, origin = {}",
            "\"loaded-end\"", "\"far-end\""
        );
        let reason = format!(
            "the strains in {} fall along x, but a joint's x runs towards the loaded end",
            quoted(&set.name)
        );
        return Err(section.error("file", reason).help(help));
    }
    Ok(())
}

/// Whether the straight line that fits the points best slopes down.
fn falls(points: &[(f64, f64)]) -> bool {
    let middle = points.iter().map(|point| point.0).sum::<f64>() / points.len() as f64;
    let size: f64 = points.iter().map(|(x, y)| ((x - middle) * y).abs()).sum();
    points.iter().map(|(x, y)| (x - middle) * y).sum::<f64>() < -0.05 * size
}
