//! How the reinforcement yields: `yield_stress`, or the curve of `stress_strain`.

use super::coupon;
use super::curve::{Curve, Reader};
use crate::case::CaseError;
use crate::case::data::Column;
use crate::case::section::Section;
use crate::case::units::Dimension;
use crate::case::wording::{counted, rounded};
use crate::digits::significant;
use crate::model::yielding::{OFF_THE_LINE, plastic_points};
use crate::model::{Reinforcement, Yielding};

/// The secant moduli of a straight elastic part differ by this share, from rounding.
const STRAIGHT: f64 = 1e-3;

#[rustfmt::skip]
fn columns() -> [Column; 2] {
    [
        Column::new("strain", Some(Dimension::Ratio))
            .known_as(&["strain", "eps", "epsilon", "ε", "dehnung", "déformation"], &["microstrain", "elongation", "e"]),
        Column::new("stress", Some(Dimension::Stress))
            .known_as(&["stress", "sigma", "σ", "spannung", "contrainte"], &["sig", "s", "f"]),
    ]
}

/// Gives the layer its yielding, and its strength if a cleaned test shows one.
pub(super) fn read(
    section: &Section,
    layer: &mut Reinforcement,
    reader: &mut Reader,
) -> Result<(), CaseError> {
    let Some(table) = section.curve("stress_strain") else {
        layer.yielding = bilinear(section)?;
        return Ok(());
    };
    section.refuse(
        &["hardening_modulus"],
        "contradicts stress_strain, whose slopes are the hardening: give only one of them",
    )?;
    crate::invalid::positive("reinforcement.modulus", layer.modulus)?;
    let table = table.section();
    let curve = reader.read(&table, columns())?;
    check_units(&curve, layer.modulus)?;
    let points = match table.flag("clean") {
        true => {
            let cleaned = coupon::cleaned(&curve, layer, reader)?;
            let (points, done) = cleaned.ok_or_else(|| never_yields(&curve))?;
            reader.notes.push(outline(&curve, Some(done), &points));
            points
        }
        false => beyond_elastic(&curve, layer.modulus, reader)?,
    };
    let yielding = Yielding::Table(points);
    if let Some(stated) = section.number("yield_stress") {
        check_yield_stress(stated, &yielding, layer.modulus).map_err(|reason| {
            (section.error("yield_stress", reason)).help("give only one of them")
        })?;
    }
    layer.yielding = Some(yielding);
    Ok(())
}

fn bilinear(section: &Section) -> Result<Option<Yielding>, CaseError> {
    let hardening = section.number("hardening_modulus");
    match section.number("yield_stress") {
        None if hardening.is_some() => Err(section
            .missing("yield_stress")
            .help("`hardening_modulus` is the slope beyond `yield_stress`: give both")),
        stress => Ok(stress.map(|yield_stress| Yielding::Bilinear {
            yield_stress,
            hardening_modulus: hardening.unwrap_or(0.0),
        })),
    }
}

/// Refuses a curve that is nowhere near the modulus, as when its strains are in per cent.
fn check_units(curve: &Curve, modulus: f64) -> Result<(), CaseError> {
    let top = curve.y.iter().copied().fold(0.0, f64::max);
    // The first readings of a test are noise.
    let Some(index) = curve.y.iter().position(|&stress| stress > 0.2 * top) else {
        let help = "give strains and stresses as positive numbers, or turn them with `scale`";
        return Err(curve.refusal("has no stress above zero").help(help));
    };
    let (strain, stress) = (curve.x[index], curve.y[index]);
    let ratio = strain * modulus / stress;
    let units = match ratio {
        50.0..500.0 => "[\"%\", \"MPa\"]",
        500.0..5e3 => "[\"‰\", \"MPa\"]",
        5e5..5e6 => "[\"microstrain\", \"MPa\"]",
        _ => return Ok(()),
    };
    let reason = format!(
        "a strain of {} at {} MPa is {} times that of the elastic line",
        rounded(strain),
        rounded(stress),
        significant(ratio, 3)
    );
    let help = format!(
        "check the modulus, or state the units: {}",
        curve.written_with(&format!("units = {units}"))
    );
    Err(curve.error(index, &reason).help(help))
}

/// The points as they are given, from the last one of the elastic part.
fn beyond_elastic(
    curve: &Curve,
    modulus: f64,
    reader: &mut Reader,
) -> Result<Vec<(f64, f64)>, CaseError> {
    let all = curve.points();
    let mut kept: Vec<usize> = (0..all.len()).collect();
    kept.dedup_by_key(|index| all[*index]);
    let secant = |index: usize| all[index].1 / all[index].0 / modulus;
    let is_near = |index: &usize| (secant(*index).recip() - 1.0).abs() <= OFF_THE_LINE;
    let near: Vec<usize> = kept.iter().copied().filter(is_near).collect();
    // The elastic part is straight, though its slope may be a little off the modulus.
    let mut secants: Vec<f64> = near.iter().map(|&index| secant(index)).collect();
    secants.sort_by(f64::total_cmp);
    let slope = secants.get(secants.len() / 2).map_or(1.0, |it| it.min(1.0));
    let last_elastic = (near.into_iter()).rfind(|&index| secant(index) >= slope * (1.0 - STRAIGHT));
    let first = last_elastic.unwrap_or(usize::from(all[0] == (0.0, 0.0)));
    let allowed = OFF_THE_LINE * all[first].0;
    let stray = |index: &usize| {
        let (strain, stress) = all[*index];
        (strain - stress / modulus).abs() > allowed || strain > all[first].0 + allowed
    };
    let refuse = |index: usize, reason: &str| {
        curve.error(index, reason).help(format!(
            "for a measured curve, {} evens out its noise, finds its elastic line and ends it at its highest stress; the summary reports what changed",
            curve.written_with("clean = true")
        ))
    };
    if let Some(index) = (0..first).find(stray) {
        let (strain, stress) = all[index];
        let reason = format!(
            "is not on the way up the elastic line, which the curve meets at {} MPa: a stress of {stress} has a strain of {} there, but here {strain}",
            rounded(all[first].1),
            rounded(stress / modulus)
        );
        return Err(refuse(index, &reason));
    }
    kept.retain(|&index| index >= first);
    let points: Vec<(f64, f64)> = kept.iter().map(|&index| all[index]).collect();
    plastic_points(&points, modulus).map_err(|(index, reason)| refuse(kept[index], &reason))?;
    if points.len() < 2 {
        return Err(never_yields(curve));
    }
    if curve.is_read() {
        let dropped = counted(first, "point");
        let done = (first > 0).then(|| format!("left out {dropped} of its elastic part; "));
        reader.notes.push(outline(curve, done, &points));
    }
    Ok(points)
}

fn never_yields(curve: &Curve) -> CaseError {
    curve
        .refusal("needs at least two points: one on the elastic line and one beyond it")
        .help("for a reinforcement that stays elastic until it breaks, give only `strength`")
}

fn outline(curve: &Curve, done: Option<String>, points: &[(f64, f64)]) -> String {
    let (first, last) = (points[0], points[points.len() - 1]);
    format!(
        "{}: {}{}, from first yield at {} MPa to {} MPa at a strain of {} %",
        curve.key(),
        done.unwrap_or_default(),
        counted(points.len(), "point"),
        significant(first.1, 4),
        significant(last.1, 4),
        significant(100.0 * last.0, 4)
    )
}

/// A yield stress beside a curve must lie between the curve's first yield and its proof stress.
fn check_yield_stress(stated: f64, curve: &Yielding, modulus: f64) -> Result<(), String> {
    let (first, proof) = (curve.yield_stress(), curve.proof_stress(modulus));
    let most = proof.unwrap_or(first);
    if ((1.0 - OFF_THE_LINE) * first..=(1.0 + OFF_THE_LINE) * most).contains(&stated) {
        return Ok(());
    }
    let proof =
        proof.map(|it| format!(", and its 0.2 % proof stress is {} MPa", significant(it, 4)));
    Err(format!(
        "is {} MPa, which contradicts stress_strain: that first yields at {} MPa{}",
        rounded(stated),
        significant(first, 4),
        proof.unwrap_or_default()
    ))
}
