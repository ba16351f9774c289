//! The reinforcement's stress-strain curve, the strain factor and an anchor's curve, as they were
//! understood: in words and as charts.

use super::facts::{Fact, list, size};
use crate::law::Polyline;
use crate::model::{Anchor, Problem, Reinforcement, Yielding};
use crate::output::chart::{Axis, Chart, Colour, Dash, Marker, Style};
use crate::output::text::{count, number};
use crate::output::units::STRAIN;

/// A curve with more points than this is described by its ends.
const MOST_POINTS: usize = 6;
pub(super) const LINE: Style = Style::line(Colour::BLUE, Dash::Solid);

fn per_cent(strain: f64) -> String {
    size(100.0 * strain, "%")
}

fn points(points: &[(f64, f64)], describe: impl Fn(&(f64, f64)) -> String) -> String {
    match points {
        [first, .., last] if points.len() > MOST_POINTS => format!(
            "{}, from {} to {}",
            count(points.len(), "point"),
            describe(first),
            describe(last)
        ),
        _ => list(points, describe).join(", "),
    }
}

pub(super) fn yielding(layer: &Reinforcement) -> Vec<Fact> {
    let Some(yielding) = &layer.yielding else {
        return Vec::new();
    };
    let beyond = match yielding {
        Yielding::Bilinear {
            hardening_modulus, ..
        } => ("Hardening modulus", size(*hardening_modulus, "MPa")),
        Yielding::Table(table) => {
            let point = |p: &(f64, f64)| format!("{} at {}", size(p.1, "MPa"), per_cent(p.0));
            ("Stress-strain curve", points(table, point))
        }
    };
    let mut facts = vec![
        ("First yield", size(yielding.yield_stress(), "MPa")),
        beyond,
    ];
    facts.extend(
        layer
            .proof_stress()
            .map(|proof| ("0.2 % proof stress", size(proof, "MPa"))),
    );
    facts
}

pub(super) fn strain_factor(problem: &Problem) -> Option<Fact> {
    let point = |p: &(f64, f64)| format!("{} at {}", number(p.1, 6), per_cent(p.0));
    (!problem.strain_factor.is_empty())
        .then(|| ("Strain factor", points(&problem.strain_factor, point)))
}

pub(super) fn anchor(anchor: Option<Anchor>, curve: Option<&Polyline>) -> Option<String> {
    let point = |p: &(f64, f64)| format!("{} at {}", size(p.1, "N"), size(p.0, "mm"));
    match anchor {
        Some(Anchor::Fixed) => Some("fixed".to_owned()),
        Some(Anchor::Elastic(stiffness)) => Some(size(stiffness, "N/mm")),
        None => curve.map(|curve| points(&Vec::from_iter(curve.points().skip(1)), point)),
    }
}

/// The curve as far as it is given or used. `reached` is the axial stress at the reported result.
pub(super) fn stress_strain_chart(layer: &Reinforcement, reached: Option<f64>) -> Chart {
    let curve = layer.stress_strain(reached.unwrap_or(0.0));
    let given = match &layer.yielding {
        Some(Yielding::Table(table)) => table[table.len() - 1].1,
        _ => f64::INFINITY,
    };
    let known = curve.partition_point(|point| point.1 <= given);
    let beyond = (curve[known.saturating_sub(1)..].iter()).filter(|_| known < curve.len());
    let rupture = curve.last().filter(|point| Some(point.1) == layer.strength);
    let axes = [
        Axis::new("Strain", STRAIN),
        Axis::new("Axial stress", "MPa"),
    ];
    let [strain, stress] = axes.map(|axis| axis.including(0.0));
    Chart::new("Stress-strain curve of the reinforcement", strain, stress)
        .series("", LINE, curve[..known].iter().copied())
        .series(
            "Beyond the table",
            Style::line(Colour::BLUE, Dash::Dashed),
            beyond.copied(),
        )
        .series(
            "Rupture",
            Style::markers(Colour::BLACK, Marker::Cross, 5.0),
            rupture.copied(),
        )
}

pub(super) fn strain_factor_chart(factors: &[(f64, f64)]) -> Chart {
    let first = factors.first().map(|point| (0.0, point.1));
    let last = (factors.last()).map(|point| ((1.2 * point.0).max(1e-3), point.1));
    Chart::new(
        "Strain factor of the bond",
        Axis::new("Largest strain so far", STRAIN).tight(),
        Axis::new("Factor on the bond stress", "").including(0.0),
    )
    .series(
        "",
        LINE,
        first.into_iter().chain(factors.iter().copied()).chain(last),
    )
}

pub(super) fn anchor_chart(curve: Option<&Polyline>) -> Chart {
    // Far enough to show that the last force holds.
    let points = curve.into_iter().flat_map(|curve| {
        let end = Some(1.2 * curve.final_slip()).filter(|&slip| slip > 0.0);
        curve
            .points()
            .chain([(end.unwrap_or(1.0), curve.residual_stress())])
    });
    Chart::new(
        "Force in the anchor",
        Axis::new("Slip at the anchor", "mm").tight(),
        Axis::new("Anchor force", "N").including(0.0),
    )
    .series("", LINE, points)
}
