//! The unknowns of a fit, with their starting values and bounds.

use crate::case::build::law::{FACTORS, TYPE_NAMES, takes};
use crate::case::keys::LAW;
use crate::case::kind::{Kind, any_quantity, spelt};
use crate::case::node::Node;
use crate::case::section::Section;
use crate::case::sweep_keys::is_of_study;
use crate::case::units::Dimension;
use crate::case::wording::{choices, quoted, rounded};
use crate::case::{Case, CaseError, Document};

/// More points than any test can tell apart.
const MOST_POINTS: usize = 40;
/// A law takes only one of these.
const ENDS: [&str; 3] = [
    "law.final_slip",
    "law.fracture_energy",
    "law.net_fracture_energy",
];

/// One number of the case that is to be identified.
#[derive(Debug, Clone)]
pub(crate) struct Parameter {
    /// As the user wrote it.
    pub(crate) name: String,
    /// Its dotted key.
    pub(crate) key: String,
    /// `None` for a formula's constant.
    pub(crate) dimension: Option<Dimension>,
    pub(crate) start: f64,
    pub(crate) bounds: Option<[f64; 2]>,
}

impl Parameter {
    /// The dimension of a key's value, if that is a quantity.
    pub(crate) fn dimension_of(kind: Kind) -> Option<Dimension> {
        match kind {
            Kind::Quantity(dimension) | Kind::Either(&[_, Kind::Quantity(dimension)], _) => {
                Some(dimension)
            }
            _ => None,
        }
    }
}

/// A law of straight pieces whose points are the unknowns.
#[derive(Debug, Clone)]
pub(crate) struct FreeTable {
    pub(crate) points: usize,
    /// The slips, if they are not to be fitted.
    pub(crate) slips: Option<Vec<f64>>,
}

/// Whether a dotted key describes the law's shape, and so goes when another type of law stands in.
pub(crate) fn is_of_law(key: &str) -> bool {
    let name = key
        .strip_prefix("law.")
        .and_then(|rest| rest.split('.').next());
    name.is_some_and(|name| !["unloading", "strain_factor"].contains(&name))
}

/// Whether a key's value varies along the bond. It then belongs to the specimen, whatever its law.
pub(crate) fn is_profile(key: &str, node: &Node) -> bool {
    let keys = [
        "law.stress_factor",
        "reinforcement.mismatch_strain",
        "joint.substrate_movement",
    ];
    keys.contains(&key) && any_quantity(node).is_err()
}

pub(super) fn read(
    fit: &Section,
    document: &Document,
    start: &Case,
) -> Result<(Vec<Parameter>, Option<FreeTable>), CaseError> {
    let kind = law_type(document);
    let listed: Vec<&str> = fit
        .list("parameters")
        .iter()
        .filter_map(Node::text)
        .collect();
    let is_free = fit.has("points")
        || listed.contains(&"points")
        || (kind == "table" && !fit.has("parameters"));
    let table = is_free
        .then(|| free_table(fit, document, start))
        .transpose()?;
    let names = match fit.has("parameters") || is_free {
        true => listed,
        false => given_numbers(document),
    };
    if !is_free {
        fit.refuse(
            &["fixed_slips"],
            "applies only to a free-form table: add `points`",
        )?;
        if names.is_empty() {
            let help = "name keys of the law, or dotted keys such as \"concrete.tensile_strength\"; or ask for a free-form table with `points`";
            return Err(fit
                .error("parameters", "there is nothing to fit")
                .help(help));
        }
    }
    let mut parameters: Vec<Parameter> = Vec::new();
    for (name, number) in names.into_iter().zip(1..).filter(|item| item.0 != "points") {
        let place = format!("{}.parameters.{number}", fit.path());
        let parameter = resolve(name, kind, document, start).map_err(|error| error.at(&place))?;
        let is_end = |key: &str| ENDS.contains(&key) || (kind, key) == ("popovics", "law.exponent");
        let clash = parameters.iter().find(|other| {
            other.key == parameter.key || (is_end(&other.key) && is_end(&parameter.key))
        });
        let reason = match clash {
            Some(other) if other.key == parameter.key => "is named twice".to_owned(),
            Some(other) => format!("follows from {}: fit only one of them", quoted(&other.name)),
            None if is_free && is_of_law(&parameter.key) => {
                "is not a parameter of the free-form table that `points` asks for".to_owned()
            }
            None => {
                parameters.push(parameter);
                continue;
            }
        };
        return Err(CaseError::new(format!("{} {reason}", quoted(name))).at(place));
    }
    for entry in fit.get("bounds").map(Node::entries).unwrap_or_default() {
        bound(&mut parameters, &entry.name, &entry.node)
            .map_err(|error| error.at(format!("{}.bounds.{}", fit.path(), entry.name)))?;
    }
    Ok((parameters, table))
}

fn free_table(fit: &Section, document: &Document, start: &Case) -> Result<FreeTable, CaseError> {
    let law = &start.problem.law;
    let line = law.polyline(start.settings.tolerance);
    let scaled = |slips: Vec<f64>| slips.iter().map(|slip| slip * law.factors().slip).collect();
    let own = written_slips(document).map_or_else(|| line.slips()[1..].to_vec(), scaled);
    let slips: Vec<f64> = match fit.number("points") {
        Some(count) if !(2.0..=MOST_POINTS as f64).contains(&count) => {
            let reason = format!(
                "must lie between 2 and the limit of {MOST_POINTS}, but is {}",
                rounded(count)
            );
            return Err(fit.error("points", reason));
        }
        Some(count) => (1..=count as usize)
            .map(|k| k as f64 / count * law.debonding_slip())
            .collect(),
        None if law_type(document) == "table" && own.len() <= MOST_POINTS => own,
        None => {
            let help = format!(
                "add `points` to [fit], the number of points to fit, from 2 to {MOST_POINTS}"
            );
            let reason =
                format!("is missing, and [law] is not a table of at most {MOST_POINTS} points");
            return Err(fit.error("points", reason).help(help));
        }
    };
    if law.debonding_slip() == 0.0 {
        return Err(CaseError::new(
            "a free-form table needs a starting law that ends at a slip above zero",
        )
        .at("law"));
    }
    Ok(FreeTable {
        points: slips.len(),
        slips: fit.flag("fixed_slips").then_some(slips),
    })
}

fn law_type(document: &Document) -> &'static str {
    let text = document.get("law.type").and_then(Node::text);
    text.and_then(|text| spelt(&TYPE_NAMES, text)).unwrap_or("")
}

/// The slips of a table as they are written. The law itself drops those on a straight stretch.
fn written_slips(document: &Document) -> Option<Vec<f64>> {
    let mut slips = Vec::new();
    for point in document.get("law.points")?.items()? {
        let [slip, stress] = point.items()? else {
            return None;
        };
        let slip = slip.quantity(Dimension::Length).ok()?;
        slips
            .extend((slip > 0.0 || stress.quantity(Dimension::Stress).ok()? > 0.0).then_some(slip));
    }
    slips.is_sorted().then_some(slips)
}

fn constants(document: &Document) -> impl Iterator<Item = &str> + Clone {
    let entries = document.get("law.constants").map(Node::entries);
    entries.unwrap_or_default().iter().map(|entry| &*entry.name)
}

/// The keys of numbers that a law of this type may have.
fn numbers_of(kind: &str) -> impl Iterator<Item = &'static str> + Clone {
    let numbers = LAW
        .iter()
        .filter(|key| Parameter::dimension_of(key.kind).is_some());
    numbers
        .map(|key| key.name)
        .filter(move |name| takes(kind, name))
}

/// The numbers that `[law]` gives. A formula's `final_slip` only says where to stop reading it.
/// The factors would only repeat the other numbers, so they count only for a law without any.
fn given_numbers(document: &Document) -> Vec<&str> {
    let kind = law_type(document);
    let is_number = |node: &Node| any_quantity(node).is_ok();
    let given =
        numbers_of(kind).filter(|name| document.get(&format!("law.{name}")).is_some_and(is_number));
    let (factors, mut own): (Vec<&str>, Vec<&str>) = given.partition(|name| FACTORS.contains(name));
    if matches!(kind, "formula" | "function") {
        own = constants(document).collect();
    }
    // A bar's cover is measured, and no property of its bond.
    own.retain(|name| kind != "model-code-2010" || *name == "rib_spacing");
    if own.is_empty() { factors } else { own }
}

fn resolve(
    name: &str,
    kind: &str,
    document: &Document,
    start: &Case,
) -> Result<Parameter, CaseError> {
    let short = name.strip_prefix("law.").unwrap_or(name);
    let constant = short.strip_prefix("constants.").unwrap_or(short);
    let key = if constants(document).any(|known| known == constant) {
        format!("law.constants.{constant}")
    } else if numbers_of(kind).any(|known| known == short) || short.starts_with("strain_factor.") {
        format!("law.{short}")
    } else if short == name && constant == name && name.contains('.') {
        name.to_owned()
    } else {
        let known: Vec<&str> = constants(document)
            .chain(numbers_of(kind).map(|name| -> &str { name }))
            .collect();
        let help = match kind {
            "table" => {
                "a table's parameter is \"points\", or its stress_factor and slip_factor".to_owned()
            }
            "brosens" | "lu-2005" => {
                "a preset follows from other keys: fit one such as \"concrete.tensile_strength\""
                    .to_owned()
            }
            _ => choices(short, known.iter().copied()),
        };
        let reason = format!("{} is not a parameter of this {kind} law", quoted(name));
        return Err(CaseError::new(reason).help(help));
    };
    let refuse = |reason: &str| CaseError::new(format!("{} {reason}", quoted(name)));
    let is_setting = is_of_study(&key) || key.starts_with("solver.") || key.starts_with("history.");
    let dimension = match Document::kind(&key)? {
        _ if is_setting => return Err(refuse("is not a property of the specimen")),
        Kind::AnyQuantity => None,
        kind => Some(
            Parameter::dimension_of(kind)
                .ok_or_else(|| refuse("is not a quantity that can vary smoothly"))?,
        ),
    };
    let law = &start.problem.law;
    // The case's keys give the law before its factors.
    let unscaled = |value: f64| value / law.factors().of(short);
    let value = match (document.get(&key), key.as_str()) {
        (Some(node), _) if is_profile(&key, node) => {
            let help = "only a plain number can be fitted; the profile stays as it is given";
            return Err(refuse("varies along the bond").help(help));
        }
        (Some(node), _) => quantity(node, dimension).ok(),
        (None, "law.final_slip") => Some(unscaled(law.debonding_slip())),
        (None, "law.fracture_energy") => {
            Some(unscaled(law.fracture_energy())).filter(|it| it.is_finite())
        }
        (None, "law.net_fracture_energy") => Some(unscaled(law.net_fracture_energy())),
        (None, "law.residual_stress") => Some(0.0),
        (None, "law.stress_factor" | "law.slip_factor") => Some(1.0),
        (None, "law.stiffness" | "law.exponent") => law.parameter(short).map(unscaled),
        (None, _) => None,
    };
    Ok(Parameter {
        start: value.ok_or_else(|| {
            refuse("has no starting value").help(format!("give `{key}` a number in the case"))
        })?,
        name: name.to_owned(),
        key,
        dimension,
        bounds: None,
    })
}

fn quantity(node: &Node, dimension: Option<Dimension>) -> Result<f64, String> {
    dimension.map_or_else(|| any_quantity(node), |dimension| node.quantity(dimension))
}

fn bound(parameters: &mut [Parameter], name: &str, pair: &Node) -> Result<(), CaseError> {
    let names: Vec<String> = parameters.iter().map(|p| p.name.clone()).collect();
    let Some(parameter) = parameters
        .iter_mut()
        .find(|p| p.name == name || p.key == name)
    else {
        let error = CaseError::new("is not among the parameters that are fitted");
        return Err(match names.is_empty() {
            true => error.help("the points of a free-form table take no bounds"),
            false => error.help(choices(name, names.iter().map(String::as_str))),
        });
    };
    let Some([low, high]) = pair.items() else {
        return Err(CaseError::new(pair.is_not("[lowest, highest]")));
    };
    let [low, high] =
        [low, high].map(|node| quantity(node, parameter.dimension).map_err(CaseError::new));
    let (low, high) = (low?, high?);
    if high - low <= 1e-9 * high.abs() {
        let help = "to hold a parameter, leave it out of `parameters`";
        return Err(CaseError::new("the lowest value must lie below the highest").help(help));
    }
    if !(low..=high).contains(&parameter.start) {
        let reason = format!(
            "the starting value {} lies outside these bounds",
            rounded(parameter.start)
        );
        return Err(
            CaseError::new(reason).help(format!("change the bounds, or `{}`", parameter.key))
        );
    }
    parameter.bounds = Some([low, high]);
    Ok(())
}
