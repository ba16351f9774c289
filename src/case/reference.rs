//! A user's own solution, to be compared with the computed one.

use std::fmt;
use std::sync::Arc;

use crate::model::{At, Point, Problem};

/// What a [`Reference`] gives.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Quantity {
    /// The load at the peak.
    PeakLoad,
    /// The load at the elastic limit.
    ElasticLimitLoad,
    /// The load at the onset of debonding.
    DebondingOnsetLoad,
    /// The slip along the bond.
    Slip,
    /// The bond stress along the bond.
    BondStress,
    /// The reinforcement's force along the bond.
    Force,
    /// The reinforcement's strain along the bond.
    Strain,
    /// The load against the displacement.
    Curve,
    /// The reinforcement's axial stress along the bond.
    Stress,
    /// The displacement at the peak.
    PeakDisplacement,
    /// The first slope of the load against the displacement.
    ElasticStiffness,
}

impl Quantity {
    const ALL: [Self; 11] = [
        Self::PeakLoad,
        Self::ElasticLimitLoad,
        Self::DebondingOnsetLoad,
        Self::Slip,
        Self::BondStress,
        Self::Force,
        Self::Strain,
        Self::Curve,
        Self::Stress,
        Self::PeakDisplacement,
        Self::ElasticStiffness,
    ];

    pub(super) const NAMES: [&str; 11] = [
        "peak load",
        "elastic limit load",
        "debonding onset load",
        "slip",
        "bond stress",
        "force",
        "strain",
        "curve",
        "stress",
        "peak displacement",
        "elastic stiffness",
    ];

    /// Its name in a case file.
    pub fn name(self) -> &'static str {
        Self::NAMES[self as usize]
    }

    /// The quantity with a name.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|it| it.name() == name)
    }

    /// Whether it varies along the bond, and so needs a load or a state.
    pub fn is_field(self) -> bool {
        matches!(
            self,
            Self::Slip | Self::BondStress | Self::Force | Self::Strain | Self::Stress
        )
    }

    /// Whether it is a single load.
    pub fn is_load(self) -> bool {
        matches!(
            self,
            Self::PeakLoad | Self::ElasticLimitLoad | Self::DebondingOnsetLoad
        )
    }

    /// Whether it is a single number.
    pub(crate) fn is_number(self) -> bool {
        !self.is_field() && self != Self::Curve
    }
}

/// Where the x of a field's [`Reference`] is zero. It changes no sign of the field.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Datum {
    /// A joint's far end or a beam's left support, as in a [`Profile`](crate::model::Profile).
    #[default]
    Usual,
    /// A joint's loaded end, from which x runs into the bond.
    LoadedEnd,
    /// The left end of a beam's plate.
    PlateEnd,
    /// A beam's mid-span, from which x runs to the left, where the slip is positive.
    MidSpan,
}

type Function = dyn Fn(&Problem, f64) -> Result<f64, String> + Send + Sync;
type OfState = dyn Fn(&Point) -> Solution + Send + Sync;

/// The value of a [`Reference`], in N, mm and MPa.
#[derive(Clone)]
#[non_exhaustive]
pub enum Solution {
    /// One number.
    Number(f64),
    /// A field as `(x, value)`, or a curve as `(displacement, load)`.
    Points(Arc<[(f64, f64)]>),
    /// See [`Solution::function`].
    Function(Arc<Function>),
    /// A field that depends on the computed state in which it is compared, as on its load.
    OfState(Arc<OfState>),
}

impl Solution {
    /// A function of the problem and of x: the place along the bond for a field, the displacement
    /// for a curve, and zero for a single number. Its error fails the comparison, and is shown as the reason.
    pub fn function(
        function: impl Fn(&Problem, f64) -> Result<f64, String> + Send + Sync + 'static,
    ) -> Self {
        Self::Function(Arc::new(function))
    }

    /// The value of a number or a function.
    pub(crate) fn value(&self, problem: &Problem, x: f64) -> Result<f64, String> {
        match self {
            Self::Number(value) => Ok(*value),
            Self::Function(function) => function(problem, x),
            Self::Points(_) => Err("it must be one number, and not a list of points".into()),
            Self::OfState(_) => Err("only a field can depend on the state".into()),
        }
    }
}

impl fmt::Debug for Solution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => f.debug_tuple("Number").field(number).finish(),
            Self::Points(points) => f.debug_tuple("Points").field(points).finish(),
            Self::Function(_) => f.write_str("Function"),
            Self::OfState(_) => f.write_str("OfState"),
        }
    }
}

/// A solution of the user's own, as `[[reference]]` gives it.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Reference {
    /// Its name in the checks and plots.
    pub name: String,
    /// What it gives.
    pub quantity: Quantity,
    /// Its value.
    pub solution: Solution,
    /// For a field, the load at which it holds, on the way up.
    pub load: Option<f64>,
    /// The largest relative gap that passes; by default, what the built-in closed forms are allowed.
    pub tolerance: Option<f64>,
    /// For a field without a `load`, the state of the run in which it holds.
    pub at: Option<At>,
    /// The least x, or displacement, for which it claims to hold.
    pub from: Option<f64>,
    /// The greatest.
    pub to: Option<f64>,
    /// For a field, where its x, `from` and `to` are measured from.
    pub origin: Datum,
    /// Whether it is a formula, which may be tried at any x. A program's function may fail outside its range.
    pub(crate) is_formula: bool,
}

impl Reference {
    /// A reference with the default tolerance. A field also needs its `load`, or `at`.
    pub fn new(name: impl Into<String>, quantity: Quantity, solution: Solution) -> Self {
        Self {
            name: name.into(),
            quantity,
            solution,
            load: None,
            tolerance: None,
            at: None,
            from: None,
            to: None,
            origin: Datum::Usual,
            is_formula: false,
        }
    }
}
