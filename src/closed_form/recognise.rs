//! Telling whether a table is one of the papers' simple laws.

use std::sync::Arc;

use crate::law::{Law, Polyline};

/// Stresses closer than this share of the peak are equal but for rounding.
const ROUNDING: f64 = 1e-9;

/// The shapes that have closed forms of their own.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Also bilinear, if the residual stress is zero.
    Trilinear,
    ElasticBrittle,
    Dugdale,
    RigidSoftening,
    ElasticPlastic,
}

/// The corners of a simple law.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct SimpleLaw {
    pub kind: Kind,
    pub peak_stress: f64,
    pub peak_slip: f64,
    /// Where the stress becomes constant, however many points follow.
    pub final_slip: f64,
    pub residual_stress: f64,
}

impl SimpleLaw {
    /// The simple law that a law amounts to, whatever its type.
    pub fn of(law: &Law) -> Option<Self> {
        Self::of_table(&*straight(law)?)
    }

    /// The simple law that a table describes but for rounding. Points along a branch do not count.
    pub fn of_table(line: &Polyline) -> Option<Self> {
        let (peak, friction) = (line.peak_stress(), line.residual_stress());
        let (summit, end) = (line.peak_slip(), settling_slip(line));
        let (kind, peak_slip) = if peak - friction <= ROUNDING * peak {
            (Kind::ElasticPlastic, end)
        } else if !line.is_rigid() && summit >= end {
            (Kind::ElasticBrittle, end)
        } else if !line.is_rigid() {
            (Kind::Trilinear, summit)
        } else if peak - line.stress(0.5 * end) <= ROUNDING * peak {
            (Kind::Dugdale, 0.0)
        } else {
            (Kind::RigidSoftening, 0.0)
        };
        let mut corners = vec![(peak_slip, peak)];
        corners.extend((kind == Kind::Dugdale).then_some((end, peak)));
        corners.push((end, friction));
        (end > 0.0 && same_law(line, &Polyline::new(corners).ok()?)).then_some(Self {
            kind,
            peak_stress: peak,
            peak_slip,
            final_slip: end,
            residual_stress: friction,
        })
    }
}

/// The points of a law of straight pieces, which are the same at any tolerance.
pub(crate) fn straight(law: &Law) -> Option<Arc<Polyline>> {
    (!law.is_curved()).then(|| law.polyline(0.1))
}

/// The slip from which the stress stays constant, however many points follow.
pub(crate) fn settling_slip(line: &Polyline) -> f64 {
    let slack = ROUNDING * line.peak_stress();
    line.points()
        .rev()
        .take_while(|&(_, stress)| (stress - line.residual_stress()).abs() <= slack)
        .last()
        .map_or(0.0, |(slip, _)| slip)
}

/// Whether two laws give one stress at every slip, whatever their points.
fn same_law(a: &Polyline, b: &Polyline) -> bool {
    let slack = ROUNDING * a.peak_stress();
    // Two slips inside each piece fix its line, and keep clear of jumps.
    let mut inside = (a.slips().windows(2).chain(b.slips().windows(2)))
        .filter(|ends| ends[1] > ends[0])
        .flat_map(|ends| [0.25, 0.75].map(|along| ends[0] + along * (ends[1] - ends[0])));
    inside.all(|slip| (a.stress(slip) - b.stress(slip)).abs() <= slack)
}
