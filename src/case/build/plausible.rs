//! Warnings about inputs that are allowed, but are probably a slip of unit or of mind.

use std::collections::HashSet;

use super::proportions;
use crate::case::kind::{Kind, dotted};
use crate::case::node::Node;
use crate::case::section::Section;
use crate::case::units::Dimension;
use crate::case::wording::{listed, rounded};
use crate::case::{Case, Guess, Method};
use crate::law::{Law, Unloading};
use crate::model::{Member, Problem, Theory};

/// Peak bond stresses in MPa, from a soil nail's to a fibre's in a metal matrix.
const BOND_STRESSES: [f64; 2] = [0.01, 400.0];

pub(super) fn warnings(root: &Section, case: &Case) -> Vec<String> {
    let mut warnings = Vec::new();
    for section in root.names().filter_map(|name| root.table(name)) {
        warnings.extend(section.names().filter_map(|name| magnitude(&section, name)));
    }
    for (section, law) in laws(root, &case.problem) {
        if units_key(&section).is_none() && !law.is_unbounded() {
            warnings.extend(law_scale(&section, law, &case.problem));
        }
        warnings.extend(unused_constants(&section).filter(|_| law.name() != "function"));
    }
    if anchor_units_key(root).is_none() {
        warnings.extend(anchor_scale(&case.problem));
    }
    warnings.extend(yielding_scale(root, &case.problem));
    warnings.extend(proportions::warnings(root, &case.problem));
    warnings.extend(idle_keys(case).map(str::to_owned));
    warnings
}

/// Data that are implausible in the units in which they were read.
pub(super) fn guesses(root: &Section, problem: &Problem) -> Vec<Guess> {
    let guess = |what: &str, key: String, warning: String| {
        let clause = format!("{what} is implausible in the units read: set {key}");
        Guess::new(
            clause,
            format!("{warning}; the data's units are set by `{key}`"),
        )
    };
    let of_law = |(section, law): (Section, &Law)| {
        let (key, warning) = (units_key(&section)?, law_scale(&section, law, problem)?);
        Some(guess("the law", key, warning))
    };
    let of_anchor = anchor_units_key(root).zip(anchor_scale(problem));
    (laws(root, problem).filter_map(of_law))
        .chain(of_anchor.map(|(key, warning)| guess("the anchor's force", key, warning)))
        .collect()
}

/// The case's law and those of its zones, each with its table.
fn laws<'a, 'p>(
    root: &Section<'a>,
    problem: &'p Problem,
) -> impl Iterator<Item = (Section<'a>, &'p Law)> {
    let zones = root.tables("zone").into_iter().zip(&problem.zones);
    let zones = zones.filter_map(|(section, zone)| section.table("law").zip(zone.law.as_ref()));
    let whole = root.table("law").map(|section| (section, &problem.law));
    whole.into_iter().chain(zones)
}

/// The key that would state the units of a table's data, if it has data and that key is not given.
fn units_key(section: &Section) -> Option<String> {
    if section.has("gauges") {
        return units_key(&section.table("gauges")?);
    }
    let is_open = (section.has("file") || section.has("data")) && !section.has("units");
    is_open.then(|| dotted(section.path(), "units"))
}

fn anchor_units_key(root: &Section) -> Option<String> {
    let member = root.table("joint").or_else(|| root.table("beam"))?;
    units_key(&member.curve("anchor")?.section())
}

pub(super) fn has_unit(section: &Section, name: &str) -> bool {
    section
        .get(name)
        .and_then(Node::text)
        .is_some_and(|text| text.trim().parse::<f64>().is_err())
}

/// A value outside its key's plausible range. A small value with a unit is taken as meant.
fn magnitude(section: &Section, name: &str) -> Option<String> {
    let key = section.key(name)?;
    let (
        Some([low, high]),
        Kind::Quantity(dimension) | Kind::Either(&[_, Kind::Quantity(dimension)], _),
    ) = (key.plausible, key.kind)
    else {
        return None;
    };
    let (value, bare) = (section.number(name)?, !has_unit(section, name));
    let small = bare && value.abs() < low;
    if !small && value.abs() <= high {
        return None;
    }
    let (path, shown, unit) = (
        dotted(section.path(), name),
        rounded(value),
        dimension.unit(),
    );
    let others: &[(&str, f64)] = match dimension {
        Dimension::Stress => &[("GPa", 1e3), ("psi", 6.9e-3), ("Pa", 1e-6), ("kPa", 1e-3)],
        Dimension::Length => &[("m", 1e3), ("µm", 1e-3)],
        _ => &[("%", 1e-2)],
    };
    let meant: Vec<String> = (others.iter())
        .filter(|other| bare && (low..=high).contains(&(value.abs() * other.1)))
        .map(|(other, _)| format!("if you mean {other}, write \"{shown} {other}\""))
        .collect();
    let advice = if meant.is_empty() {
        "check its unit".to_owned()
    } else {
        meant.join("; ")
    };
    let (size, amount) = (
        if small { "small" } else { "large" },
        format!("{shown} {unit}"),
    );
    Some(format!(
        "{path} = {} is implausibly {size}; {advice}",
        amount.trim_end()
    ))
}

fn law_scale(section: &Section, law: &Law, problem: &Problem) -> Option<String> {
    let (path, [start, end]) = (section.path(), problem.bond());
    let bonded_length = end - start;
    let peak = law.peak_stress();
    let stated = has_unit(section, "peak_stress") || section.has("units");
    if peak > BOND_STRESSES[1] || (peak < BOND_STRESSES[0] && !stated) {
        return Some(format!(
            "{path}: a peak bond stress of {} MPa is implausible; check its unit",
            rounded(peak)
        ));
    }
    let slip = if law.is_endless() {
        law.peak_slip()
    } else {
        law.debonding_slip()
    };
    // Only a fibre lets go within two microns. A law that does not soften may be nearly rigid on purpose.
    let in_metres = slip > 0.0
        && slip < 2e-3
        && bonded_length > 20.0
        && law.residual_stress() < peak
        && !has_unit(section, "final_slip")
        && !section.has("units");
    (in_metres || slip > bonded_length.min(250.0)).then(|| {
        format!(
            "{path}: a slip of {} mm is implausible for a bond {} mm long; check the units of both",
            rounded(slip),
            rounded(bonded_length)
        )
    })
}

/// Forces that are meant in kN.
fn anchor_scale(problem: &Problem) -> Option<String> {
    let grip = problem.law.peak_stress() * problem.reinforcement.perimeter();
    let [start, end] = problem.bond();
    let force = problem.member.anchor_curve()?.peak_stress();
    (force < 2e-3 * grip * (end - start) && !problem.law.is_unbounded()).then(|| {
        let force = rounded(force);
        format!("anchor: a highest force of {force} N is implausibly small beside this bond; if you mean kN, write \"{force} kN\"")
    })
}

/// Strains that are meant in per cent, and a modulus that is meant in GPa.
fn yielding_scale(root: &Section, problem: &Problem) -> Vec<String> {
    let strain = problem.strain_factor.last().map(|point| point.0);
    let strain = strain.filter(|&strain| strain > 1.0).map(rounded);
    let hardening = root.table("reinforcement").and_then(|section| {
        let modulus = section.number("hardening_modulus")?;
        let small = modulus > 0.0 && modulus < 1e-4 * problem.reinforcement.modulus;
        (small && !has_unit(&section, "hardening_modulus")).then(|| rounded(modulus))
    });
    [
        strain.map(|it| format!("law.strain_factor: a strain of {it} is implausibly large; if you mean %, write \"{it} %\"")),
        hardening.map(|it| format!("reinforcement.hardening_modulus = {it} MPa is implausibly small; it is a slope and no ratio: if you mean GPa, write \"{it} GPa\"")),
    ]
    .into_iter()
    .flatten()
    .collect()
}

/// Constants that the formula never names, as after a misspelt `--set`.
fn unused_constants(section: &Section) -> Option<String> {
    let formula = section.text("stress").unwrap_or_default();
    let names: HashSet<&str> = formula
        .split(|c: char| !c.is_alphanumeric() && c != '_')
        .collect();
    let constants = section
        .get("constants")
        .map(Node::entries)
        .unwrap_or_default();
    let unused: Vec<&str> = (constants.iter().map(|entry| &*entry.name))
        .filter(|name| !names.contains(name))
        .collect();
    (!unused.is_empty()).then(|| {
        format!(
            "{}.constants: the formula does not use {}",
            section.path(),
            listed(unused)
        )
    })
}

/// Keys that do less than the user probably expects.
fn idle_keys(case: &Case) -> impl Iterator<Item = &'static str> {
    let (problem, layer) = (&case.problem, &case.problem.reinforcement);
    let two_layer =
        matches!(&problem.member, Member::Beam(beam) if beam.theory == Theory::TwoLayer);
    let thin_plate =
        matches!(&problem.member, Member::Beam(beam) if beam.theory == Theory::ThinPlate);
    let unloads = (problem.history.iter()).any(|history| {
        history
            .targets
            .windows(2)
            .any(|pair| pair[1].abs() < pair[0].abs())
    });
    [
        (
            two_layer && layer.lever() == 0.0,
            "reinforcement: without `centroid` or `depth` its centroid is taken to lie in the bond",
        ),
        (
            thin_plate && (layer.inertia.is_some() || layer.centroid.is_some()),
            "beam.theory = \"thin-plate\" ignores the reinforcement's inertia and centroid",
        ),
        (
            case.method == Method::Exact && case.settings.cells.is_some(),
            "solver.cells has no effect with method = \"exact\"",
        ),
        (
            unloads && problem.unloading == Unloading::Reversible && layer.yielding.is_none(),
            "the history unloads along the loading curve; for a lasting effect set law.unloading to \"damage\" or \"friction\"",
        ),
    ]
    .into_iter()
    .filter_map(|(applies, warning)| applies.then_some(warning))
}
