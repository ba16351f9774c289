//! A simply supported beam with a plate bonded to its soffit.

use super::joint::{Anchor, validate_anchor};
use crate::digits::apart;
use crate::invalid::{Invalid, positive};
use crate::law::Polyline;

/// How the total load is spread over the span.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Loading {
    /// One force at mid-span.
    ThreePoint,
    /// Two equal forces.
    FourPoint {
        /// Distance from each support to the nearer force.
        shear_span: f64,
    },
    /// Evenly over the span.
    Uniform,
    /// Forces as `(x, share)`, x from the left support. The shares are scaled to add up to one.
    Points(Vec<(f64, f64)>),
}

/// How the plate takes part in bending.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Theory {
    /// Both layers bend with one curvature.
    #[default]
    TwoLayer,
    /// The plate has no thickness or bending stiffness (Cornetti et al. 2015).
    ThinPlate,
}

/// A simply supported beam. Its x runs from the left support.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Beam {
    /// Distance between the supports.
    pub span: f64,
    /// Where the plate starts and ends.
    pub plate: [f64; 2],
    /// How the load is spread.
    pub loading: Loading,
    /// How the plate takes part in bending.
    pub theory: Theory,
    /// An anchor at each end of the plate.
    pub anchor: Option<Anchor>,
    /// In place of `anchor`: the force of each in N against the slip, which may soften. It unloads as the bond does.
    pub anchor_curve: Option<Polyline>,
    /// Makes both ends of a symmetric beam debond together, as papers assume. Otherwise one end
    /// runs on alone where a real beam's would.
    pub symmetric: bool,
}

impl Beam {
    /// A two-layer beam with a centred plate.
    pub fn new(span: f64, plate_length: f64, loading: Loading) -> Self {
        let plate = [0.5 * (span - plate_length), 0.5 * (span + plate_length)];
        Self {
            span,
            plate,
            loading,
            theory: Theory::TwoLayer,
            anchor: None,
            anchor_curve: None,
            symmetric: false,
        }
    }

    /// Whether the plate's ends have anchors of any kind.
    pub fn is_anchored(&self) -> bool {
        self.anchor.is_some() || self.anchor_curve.is_some()
    }

    /// The point forces of a unit total load, as `(x, force)`; none for a uniform load.
    pub fn point_loads(&self) -> Vec<(f64, f64)> {
        match &self.loading {
            Loading::ThreePoint => vec![(0.5 * self.span, 1.0)],
            Loading::FourPoint { shear_span } => {
                vec![(*shear_span, 0.5), (self.span - shear_span, 0.5)]
            }
            Loading::Uniform => Vec::new(),
            Loading::Points(loads) => {
                let total: f64 = loads.iter().map(|load| load.1).sum();
                loads.iter().map(|&(x, share)| (x, share / total)).collect()
            }
        }
    }

    pub(super) fn validate(&self) -> Result<(), Invalid> {
        let span = positive("beam.span", self.span)?;
        let [from, to] = self.plate;
        if !(0.0 <= from && from < to && to <= span) {
            let (from, to) = (apart(from, to), apart(to, span));
            let reason = format!(
                "the plate must have a length and lie within the span (0 to {span}), but runs from {from} to {to}"
            );
            return Err(Invalid::new("beam.plate", reason));
        }
        positive("beam.plate", to - from)?;
        validate_anchor("beam.anchor", self.anchor, self.anchor_curve.as_ref())?;
        match &self.loading {
            Loading::FourPoint { shear_span }
                if positive("beam.shear_span", *shear_span)? > 0.5 * span =>
            {
                Err(Invalid::new(
                    "beam.shear_span",
                    format!(
                        "must be at most half the span ({}), but is {shear_span}",
                        0.5 * span
                    ),
                ))
            }
            Loading::Points(loads) if loads.is_empty() => {
                Err(Invalid::new("beam.loads", "needs at least one [x, share]"))
            }
            Loading::Points(loads) => loads.iter().try_for_each(|&(x, share)| {
                if !(0.0 < x && x < span) {
                    return Err(Invalid::new(
                        "beam.loads",
                        format!("x = {x} must lie between the supports (0 and {span})"),
                    ));
                }
                positive("beam.loads", share).map(drop)
            }),
            _ => Ok(()),
        }
    }
}
