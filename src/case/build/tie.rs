//! `[tie]`.

use super::size;
use crate::case::CaseError;
use crate::case::node::Node;
use crate::case::section::Section;
use crate::case::units::Dimension;
use crate::model::{Flaws, Grip, Tie};

const WEIBULL_MODULUS: f64 = 10.0;

pub(super) fn read(root: &Section) -> Result<Option<Tie>, CaseError> {
    let Some(section) = root.table("tie") else {
        return Ok(None);
    };
    let reason = "contradicts [tie]: a case is a joint, a beam or a tie";
    root.refuse(&["joint", "beam"], reason)?;
    let refuse = |table: &Section, name: &str, what: &str| {
        table.refuse(&[name], &Tie::refusal(name, what).reason)
    };
    refuse(root, "fit", "a fit")?;
    refuse(root, "history", "a history")?;
    refuse(root, "zone", "zones")?;
    refuse(root, "reference", "references")?;
    refuse(root, "calibration", "a calibration")?;
    if let Some(solver) = root.table("solver") {
        for name in ["cells", "method", "max_slip", "profiles_at"] {
            refuse(&solver, name, &format!("`{name}`"))?;
        }
    }
    let length = size(&section, "length")?.ok_or_else(|| section.missing("length"))?;
    let grip = match section.text("grip") {
        None => return Err(section.missing("grip")),
        Some("clevis") => Grip::Clevis {
            tab_length: section.need("tab_length")?,
        },
        Some(other) => {
            let reason = format!("applies only to grip = \"clevis\", but the grip is {other}");
            section.refuse(&["tab_length"], &reason)?;
            match other {
                "clamped" => Grip::Clamped,
                _ => Grip::Protruding,
            }
        }
    };
    Ok(Some(Tie::new(length, grip, flaws(&section, length)?)))
}

fn flaws(section: &Section, length: f64) -> Result<Flaws, CaseError> {
    if section.has("flaws") {
        let reason = "contradicts `flaws`: they are either listed or drawn";
        section.refuse(&["weibull_modulus", "reference_length", "seed"], reason)?;
        let flaw = |node: &Node| super::member::pair(node, Dimension::Stress);
        return Ok(Flaws::Listed(
            section.list("flaws").iter().map(flaw).collect(),
        ));
    }
    // A sweep's range may miss a whole number by rounding.
    let seed = section.number("seed").unwrap_or(1.0);
    if !(0.0..=1e15).contains(&seed) || (seed - seed.round()).abs() > 1e-6 {
        let reason = format!("must be a whole number from 0 to 1e15, but is {seed}");
        return Err(section.error("seed", reason));
    }
    Ok(Flaws::Weibull {
        modulus: section.number("weibull_modulus").unwrap_or(WEIBULL_MODULUS),
        reference_length: section.number("reference_length").unwrap_or(length),
        seed: seed.round() as u64,
    })
}
