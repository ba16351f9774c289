//! The law as it was understood: in a line, in full, and as JSON.

use serde_json::{Map, Value, json};

use super::facts::{Fact, size};
use crate::law::{Factors, Law};
use crate::output::text::{count, number, shorten};
use crate::output::units::quantity;

/// Parameters that have a fact of their own.
const SHOWN: [&str; 5] = [
    "peak_stress",
    "peak_slip",
    "final_slip",
    "residual_stress",
    "fracture_energy",
];

/// What a preset or a formula comes to.
pub(super) fn outline(law: &Law) -> String {
    if let Some(stiffness) = law.parameter("stiffness").filter(|_| law.is_unbounded()) {
        return format!("stiffness {} MPa/mm, without a peak", number(stiffness, 4));
    }
    let (stress, slip) = (
        quantity(law.peak_stress(), "MPa"),
        quantity(law.peak_slip(), "mm"),
    );
    let peak = match law.peak_slip() {
        0.0 => format!("peak stress {stress} from the first slip"),
        _ => format!("peak stress {stress} at {slip}"),
    };
    // Bond that loses nothing does not fracture.
    match law.residual_stress() {
        residual if residual >= law.peak_stress() => peak + ", which it keeps",
        _ => format!("{peak}, fracture energy {}", energy(law, 4)),
    }
}

fn energy(law: &Law, digits: usize) -> String {
    match law.fracture_energy() {
        energy if energy.is_finite() => format!("{} N/mm", number(energy, digits)),
        _ => "unbounded".to_owned(),
    }
}

/// The type first, then all that defines the law.
pub(super) fn facts(law: &Law, tolerance: f64) -> Vec<Fact> {
    let points = count(law.polyline(tolerance).slips().len(), "point");
    let kind = match law.name() {
        name if law.is_curved() => format!("{name}, sampled at {points}"),
        "table" => format!("table of {points}, the origin included"),
        name => name.to_owned(),
    };
    let mut facts = vec![("Type", kind)];
    facts.extend(
        law.formula_text()
            .map(|text| ("Formula", shorten(text, 600))),
    );
    let own = law
        .parameters()
        .filter(|parameter| !SHOWN.contains(&parameter.0));
    let own: Vec<String> = own
        .map(|(name, value)| format!("{name} = {}", number(value, 6)))
        .collect();
    facts.extend((!own.is_empty()).then(|| ("Parameters", own.join(", "))));
    let Factors { stress, slip } = law.factors();
    if law.factors() != Factors::ONE {
        let [stress, slip] = [stress, slip].map(|factor| number(factor, 6));
        let text =
            format!("stresses × {stress} and slips × {slip}, which the law's figures include");
        facts.push(("Scaled", text));
    }
    if law.is_unbounded() {
        return facts;
    }
    let peak = format!(
        "{} at {}",
        size(law.peak_stress(), "MPa"),
        size(law.peak_slip(), "mm")
    );
    let end = size(law.debonding_slip(), "mm");
    facts.push(("Peak stress", peak));
    if law.is_endless() {
        facts.push((
            "Debonded beyond",
            end + ", where the stress is down to 1 % of its peak",
        ));
        facts.push(("Fracture energy", energy(law, 6)));
    } else {
        facts.push(("Debonded beyond", end));
        facts.push(("Residual stress", size(law.residual_stress(), "MPa")));
        facts.push((
            "Fracture energy",
            energy(law, 6) + ", all the area up to that slip",
        ));
    }
    facts
}

/// The figures are those of the law as given; only `points` counts its samples.
pub(super) fn json(law: &Law, tolerance: f64) -> Value {
    let parameters = law
        .parameters()
        .map(|(name, value)| (name.to_owned(), value.into()));
    let bounded = |value: f64| (!law.is_unbounded()).then_some(value);
    json!({
        "type": law.name(),
        "formula": law.formula_text(),
        "parameters": parameters.collect::<Map<_, _>>(),
        "points": law.polyline(tolerance).slips().len(),
        "peak_stress": bounded(law.peak_stress()),
        "peak_slip": bounded(law.peak_slip()),
        "final_slip": bounded(law.debonding_slip()).filter(|_| !law.is_endless()),
        "residual_stress": bounded(law.residual_stress()),
        "fracture_energy": bounded(law.fracture_energy()),
        "stress_factor": law.factors().stress,
        "slip_factor": law.factors().slip,
    })
}
