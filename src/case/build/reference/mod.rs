//! The `[[reference]]` tables of a case.

mod scope;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use crate::case::CaseError;
use crate::case::data::{Column, Input, Request};
use crate::case::functions::Functions;
use crate::case::reference::{Datum, Quantity, Reference, Solution};
use crate::case::section::Section;
use crate::case::units::Dimension;
use crate::model::{At, Member, Problem};
use scope::Scope;

/// A parametric curve is compared at so many equal steps of its parameter.
const STEPS: u32 = 400;

/// The points of a file, with what there is to say about how they were read.
#[derive(Debug, Clone)]
struct Table {
    points: Arc<[(f64, f64)]>,
    notes: Vec<String>,
    warnings: Vec<String>,
}

/// Each file is read once for all the cases of a sweep.
#[derive(Debug, Default)]
pub(super) struct Files(Mutex<HashMap<(PathBuf, Request), Table>>);

/// The references of a case, and what their files add to it.
#[derive(Default)]
pub(super) struct References {
    pub list: Vec<Reference>,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
    pub inputs: Vec<PathBuf>,
}

pub(super) fn read(
    root: &Section,
    problem: &Problem,
    folder: &Path,
    files: &Files,
    functions: &Functions,
) -> Result<References, CaseError> {
    let mut all = References::default();
    for (section, number) in root.tables("reference").iter().zip(1..) {
        let quantity = (section.text("quantity").and_then(Quantity::named))
            .ok_or_else(|| section.missing("quantity"))?;
        let name = section.text("name").filter(|name| !name.trim().is_empty());
        let name = name.map_or_else(|| format!("reference {number}"), str::to_owned);
        let tolerance = section.number("tolerance");
        if tolerance.is_some_and(|tolerance| tolerance <= 0.0) {
            return Err(section.error("tolerance", "must be above zero"));
        }
        let mut scope = Scope::new(root, problem, section);
        let (load, at) = state(&mut scope, section, quantity)?;
        let [from, to] = range(&scope, section, quantity)?;
        if quantity != Quantity::Curve || !section.has("value") {
            let reason = "applies only to a curve whose `value` is a formula";
            section.refuse(&["parameter", "displacement"], reason)?;
        }
        let mut is_formula = false;
        let solution = match section.get("value") {
            Some(value) => {
                section.refuse(
                    &["file", "data"],
                    "contradicts value: give only one of them",
                )?;
                section.refuse(&TABLE_KEYS, "applies only to a `file` or `data`")?;
                let is_parametric = section.has("parameter") || section.has("displacement");
                let variable = if is_parametric { "t" } else { "x" };
                let variable = (!quantity.is_number()).then_some(variable);
                let lent = functions.solution(value, quantity, root, |key| scope.case_key(key));
                is_formula = lent.is_none();
                let written = || scope.template("value", value, dimension(quantity), variable);
                let solution = scope.solution(lent.map_or_else(written, Ok)?);
                match is_parametric {
                    true => parametric(&scope, section, problem, &solution)?,
                    false => solution,
                }
            }
            None if quantity.is_number() || !(section.has("file") || section.has("data")) => {
                let help = match quantity.is_number() {
                    true => "add `value`: a number, or a formula of the case's keys",
                    false => "add `value`, a formula of x, or else a `file` of points",
                };
                return Err(section.missing("value").help(help));
            }
            None => {
                let input = Input::of(section, folder)?;
                let table = table(section, quantity, &input, files)?;
                all.inputs.extend(input.path().map(Path::to_owned));
                all.notes.extend(table.notes);
                all.warnings.extend(table.warnings);
                Solution::Points(table.points)
            }
        };
        all.list.push(Reference {
            load,
            tolerance,
            at,
            from,
            to,
            is_formula,
            origin: origin(section, quantity, problem)?,
            ..Reference::new(name, quantity, solution)
        });
    }
    Ok(all)
}

/// The states of `solver.profiles_at`, which are written as a reference's are.
pub(super) fn profiles_at(root: &Section, problem: &Problem) -> Result<Vec<At>, CaseError> {
    let Some(section) = root.table("solver") else {
        return Ok(Vec::new());
    };
    let scope = Scope::new(root, problem, &section);
    (section.list("profiles_at").iter().zip(1_usize..))
        .map(|(node, number)| scope.at(&format!("profiles_at.{number}"), node))
        .collect()
}

/// The load or the state of a field. It adds them, and the constants, to the scope.
fn state(
    scope: &mut Scope,
    section: &Section,
    quantity: Quantity,
) -> Result<(Option<f64>, Option<At>), CaseError> {
    if !quantity.is_field() {
        section.refuse(
            &["load", "at", "origin"],
            "applies only to a field along the bond",
        )?;
        scope.add_constants()?;
        return Ok((None, None));
    }
    if let Some(node) = section.get("at") {
        section.refuse(&["load"], "contradicts at: give only one of them")?;
        scope.add_state();
        scope.add_constants()?;
        return Ok((None, Some(scope.at("at", node)?)));
    }
    let help = "add `load`, or a state such as at = \"peak\" or at = { slip = 0.5 }";
    let node = (section.get("load")).ok_or_else(|| section.missing("load").help(help))?;
    // The constants may use the load, or else the load may use them.
    let load = scope.add_load(node);
    scope.add_constants()?;
    Ok((Some(load.or_else(|_| scope.add_load(node))?), None))
}

fn range(
    scope: &Scope,
    section: &Section,
    quantity: Quantity,
) -> Result<[Option<f64>; 2], CaseError> {
    if quantity.is_number() {
        section.refuse(&["from", "to"], "applies only to a field or a curve")?;
    }
    let end = |key| {
        (section.get(key))
            .map(|node| scope.number(key, node, Dimension::Length))
            .transpose()
    };
    match [end("from")?, end("to")?] {
        [Some(from), Some(to)] if to <= from => Err(section.error("to", "must be above `from`")),
        range => Ok(range),
    }
}

fn origin(section: &Section, quantity: Quantity, problem: &Problem) -> Result<Datum, CaseError> {
    let is_beam = matches!(problem.member, Member::Beam(_));
    match (
        section.text("origin").filter(|_| quantity.is_field()),
        is_beam,
    ) {
        (None, _) | (Some("far-end"), false) | (Some("support"), true) => Ok(Datum::Usual),
        (Some("loaded-end"), false) => Ok(Datum::LoadedEnd),
        (Some("plate-end"), true) => Ok(Datum::PlateEnd),
        (Some("mid-span"), true) => Ok(Datum::MidSpan),
        (_, false) => Err(section.error("origin", "for a joint must be far-end or loaded-end")),
        (_, true) => Err(section.error(
            "origin",
            "for a beam must be support, plate-end or mid-span",
        )),
    }
}

/// The points of a curve whose displacement and `load` are formulas of a parameter.
fn parametric(
    scope: &Scope,
    section: &Section,
    problem: &Problem,
    load: &Solution,
) -> Result<Solution, CaseError> {
    let node = (section.get("displacement")).ok_or_else(|| section.missing("displacement"))?;
    let displacement =
        scope.solution(scope.template("displacement", node, Dimension::Length, Some("t"))?);
    let [from, to] = section.list("parameter") else {
        return Err(section.missing("parameter"));
    };
    let (from, to) = (
        scope.any_number("parameter.1", from)?,
        scope.any_number("parameter.2", to)?,
    );
    if from == to {
        return Err(section.error("parameter", "must run between two different values"));
    }
    let point = |step| {
        let t = from + (to - from) * f64::from(step) / f64::from(STEPS);
        match (displacement.value(problem, t)?, load.value(problem, t)?) {
            (x, y) if (x + y).is_finite() => Ok((x, y)),
            _ => Err(format!(
                "it gives no finite number at t = {}",
                crate::digits::rounded(t)
            )),
        }
    };
    // A formula may have no value for some runs of a sweep, which is a miss and no fault of the case.
    Ok(
        match (0..=STEPS).map(point).collect::<Result<_, String>>() {
            Ok(points) => Solution::Points(points),
            Err(reason) => Solution::function(move |_, _| Err(reason.clone())),
        },
    )
}

const TABLE_KEYS: [&str; 7] = [
    "columns",
    "units",
    "scale",
    "transpose",
    "sheet",
    "rows",
    "decimal",
];

fn dimension(quantity: Quantity) -> Dimension {
    match quantity {
        Quantity::Slip | Quantity::PeakDisplacement => Dimension::Length,
        Quantity::ElasticStiffness => Dimension::ForcePerLength,
        Quantity::BondStress | Quantity::Stress => Dimension::Stress,
        Quantity::Strain => Dimension::Ratio,
        _ => Dimension::Force,
    }
}

#[rustfmt::skip]
fn columns(quantity: Quantity) -> Vec<Column> {
    let length = |role| Column::new(role, Some(Dimension::Length));
    let (along, role) = match quantity {
        Quantity::Curve => (length("displacement").known_as(&["displacement", "disp", "deflection"], &["slip", "delta", "δ", "u", "s"]), "load"),
        _ => (length("position").known_as(&["x", "position", "distance"], &["y", "z"]), quantity.name()),
    };
    let value = Column::new(role, Some(dimension(quantity)));
    let value = match quantity {
        Quantity::Slip => value.known_as(&["slip", "s"], &["displacement", "delta", "δ", "u"]),
        Quantity::BondStress => value.known_as(&["stress", "tau", "τ", "bondstress"], &["bond", "shear"]),
        Quantity::Stress => value.known_as(&["stress", "sigma", "σ"], &["axial", "normal"]),
        Quantity::Strain => value.known_as(&["strain", "eps", "epsilon", "ε"], &["microstrain", "e"]),
        _ => value.known_as(&["load", "force"], &["p", "f", "n"]),
    };
    vec![along, value]
}

fn table(
    section: &Section,
    quantity: Quantity,
    input: &Input,
    files: &Files,
) -> Result<Table, CaseError> {
    let request = Request::new(section, columns(quantity));
    let read = |request: &Request| {
        let data = input.read(request)?;
        let points = data.numbers[0]
            .iter()
            .copied()
            .zip(data.numbers[1].iter().copied());
        Ok(Table {
            points: points.collect(),
            notes: data.notes,
            warnings: data.warnings,
        })
    };
    let Some(path) = input.path() else {
        return read(&request);
    };
    let mut files = files.0.lock().unwrap_or_else(PoisonError::into_inner);
    let key = (path.to_owned(), request);
    if let Some(table) = files.get(&key) {
        return Ok(table.clone());
    }
    let table = read(&key.1)?;
    files.insert(key, table.clone());
    Ok(table)
}
