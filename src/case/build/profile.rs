//! Values that vary along the bond: points, or a formula of x.

use super::curve::column;
use crate::case::CaseError;
use crate::case::node::Value;
use crate::case::section::Section;
use crate::case::units::{Dimension, Unit, split_number};
use crate::law::formula::function_of_x;
use crate::model::{Variation, Variations};

/// Of the tolerance: how closely a formula is followed. Its errors have no mean, so they cost far less.
const ACCURACY: f64 = 0.01;

/// What varies along a bond that runs between two places.
pub(super) fn variations(root: &Section, bond: [f64; 2]) -> Result<Variations, CaseError> {
    for law in root
        .tables("zone")
        .iter()
        .filter_map(|zone| zone.table("law"))
    {
        if law.has("stress_factor") && law.number("stress_factor").is_none() {
            return Err(law.error(
                "stress_factor",
                "must be a number here: a profile belongs in [law]",
            ));
        }
    }
    let tolerance = root.table("solver").and_then(|it| it.number("tolerance"));
    let accuracy = ACCURACY * tolerance.unwrap_or(1.0).clamp(1e-8, 1e-4);
    let read = |table: &str, name: &str, dimension: Dimension| {
        let Some(section) = root.table(table) else {
            return Ok(None);
        };
        profile(&section, name, dimension, bond, accuracy)
            .map_err(|reason| section.error(name, reason))
    };
    Ok(Variations {
        stress_factor: read("law", "stress_factor", Dimension::Ratio)?,
        mismatch_strain: read("reinforcement", "mismatch_strain", Dimension::Ratio)?,
        substrate_movement: read("joint", "substrate_movement", Dimension::Length)?,
    })
}

/// `None` for a plain ratio, which the law or the reinforcement holds itself.
fn profile(
    section: &Section,
    name: &str,
    dimension: Dimension,
    [from, to]: [f64; 2],
    accuracy: f64,
) -> Result<Option<Variation>, String> {
    let Some(node) = section.get(name) else {
        return Ok(None);
    };
    let has_unit = |text| split_number(text).is_some_and(|(_, unit)| Unit::parse(unit).is_some());
    let variation = match (node.quantity(dimension), &node.value) {
        (Ok(_), _) if dimension == Dimension::Ratio => return Ok(None),
        (Ok(value), _) => Variation::table([(from, value)]),
        (Err(_), Value::List(pairs)) => {
            let places = column(pairs, 0, Dimension::Length, None);
            // Points that miss most of the bond are more likely in metres than meant.
            if let [first, .., last] = places[..]
                && (0.0..2e-3 * (to - from)).contains(&(last - first))
                && last < from + 2e-3 * (to - from)
            {
                return Err(format!(
                    "ends at x = {last} mm, but the bond at {to} mm; x is in mm, unless written as \"{last} m\""
                ));
            }
            Variation::table(places.into_iter().zip(column(pairs, 1, dimension, None)))
        }
        (Err(_), Value::Text(text)) if !has_unit(text) => {
            let of_x = function_of_x(text, &[("L".to_owned(), to - from)])?;
            Variation::sampled(of_x, [from, to], accuracy)
        }
        (Err(reason), _) => return Err(reason),
    };
    variation.map(Some).map_err(|invalid| invalid.reason)
}
