//! The fitted values, and how well the data determines each.

use nalgebra::DMatrix;

use super::refine::Minimum;
use crate::case::fit::Plan;
use crate::case::units::Dimension;
use crate::law::Law;
use crate::numerics::signal::Xy;

/// With a relative standard error above this, a factor of two is within two standard errors.
const UNDETERMINED: f64 = 0.35;
/// Above this relative standard error the linear estimate is put to the test.
const DOUBTFUL: f64 = 0.02;
/// The slips at which the standard error of the law's stress is given.
const BAND_POINTS: usize = 150;

/// What the data says about a parameter.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Standing {
    /// It has a value and a standard error.
    Determined,
    /// The best fit lies at a bound or beyond it.
    OnBound,
    /// Very different values fit as well.
    Undetermined,
}

/// One fitted or derived number.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Estimate {
    /// As `fit.parameters` names it; for a free-form table `slip_1`, `stress_1` and so on.
    pub name: String,
    /// Empty for a plain number or a formula's constant.
    pub unit: &'static str,
    /// In N, mm and MPa.
    pub value: f64,
    /// Only of a value that is determined.
    pub standard_error: Option<f64>,
    /// The starting value of a named parameter.
    pub start: Option<f64>,
    /// The user's bounds.
    pub bounds: Option<[f64; 2]>,
    /// What the data says about it.
    pub standing: Standing,
    /// In a series, the coefficient of variation between specimens.
    pub cov: Option<f64>,
    /// In a series, the 95 % interval of the mean, by Student's t.
    pub interval: Option<[f64; 2]>,
    /// In a series, how many specimens determine it.
    pub specimens: Option<usize>,
    /// The dotted key of a parameter.
    pub(super) key: String,
}

impl Standing {
    /// The name used in output files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Determined => "determined",
            Self::OnBound => "on_bound",
            Self::Undetermined => "undetermined",
        }
    }
}

#[derive(Debug)]
pub(super) struct Estimates {
    /// The named parameters, then the slip and the stress of each point of a free-form table.
    pub parameters: Vec<Estimate>,
    /// Between the parameters; NaN where one has no standard error.
    pub correlations: DMatrix<f64>,
    /// Properties of the fitted law that are not among the parameters.
    pub derived: Vec<Estimate>,
    /// The points of a free-form table.
    pub table: Vec<Xy>,
    /// Slip, stress and its standard error along the fitted law; empty where the errors do not describe its shape.
    pub band: Vec<[f64; 3]>,
}

impl Estimate {
    /// An estimate that is undetermined if its standard error is large beside `size`.
    fn new(name: &str, dimension: Option<Dimension>, value: f64, error: f64, size: f64) -> Self {
        let estimate = Self {
            name: name.to_owned(),
            unit: dimension.map_or("", Dimension::unit),
            value,
            standard_error: Some(error),
            start: None,
            bounds: None,
            standing: Standing::Determined,
            cov: None,
            interval: None,
            specimens: None,
            key: String::new(),
        };
        estimate.marked(
            Standing::Undetermined,
            error.is_nan() || error > UNDETERMINED * size,
        )
    }

    /// Gives a determined estimate another standing, if that applies.
    fn marked(mut self, standing: Standing, applies: bool) -> Self {
        if applies && self.standing == Standing::Determined {
            (self.standing, self.standard_error) = (standing, None);
        }
        self
    }
}

/// `rivals` are other points that fit as well as the minimum.
pub(super) fn estimate(plan: &Plan, minimum: &Minimum, rivals: &[Vec<f64>]) -> Option<Estimates> {
    let (space, linear) = (&minimum.objective.space, &minimum.linear);
    let (named, count) = (space.parameters.len(), space.axes.len());
    let mut rivals = rivals.to_vec();
    rivals.extend((0..named).filter_map(|index| far_equal(minimum, index, plan.max_iterations)));

    let law_at = |x: &[f64]| {
        Some(
            space
                .document(&plan.document, x)
                .ok()?
                .build()
                .ok()?
                .problem
                .law,
        )
    };
    let law = law_at(&linear.x)?;
    let fitted = |x: &[f64]| -> Vec<f64> {
        let table = space
            .table(x)
            .into_iter()
            .flat_map(|(slip, stress)| [slip, stress]);
        (0..named)
            .map(|index| space.value(index, x))
            .chain(table)
            .collect()
    };
    let (values, covariance) = linear.propagate(count, &|x| Some(fitted(x)))?;
    let mut kept = Vec::new();
    let mut parameters = Vec::new();
    for (index, &value) in values.iter().enumerate() {
        let error = covariance[(index, index)].sqrt();
        let estimate = match space.parameters.get(index) {
            Some(parameter) => {
                let size = value.abs().max(space.axes[index].step.unwrap_or(0.0));
                let is_ambiguous = rivals
                    .iter()
                    .any(|x| differs(fitted(x)[index], value, error, size));
                let is_limit = space.is_limit(index, &linear.x);
                let estimate =
                    Estimate::new(&parameter.name, parameter.dimension, value, error, size)
                        .marked(
                            Standing::Undetermined,
                            is_ambiguous || (linear.is_on_bound(index) && !is_limit),
                        )
                        .marked(Standing::OnBound, linear.is_on_bound(index));
                Estimate {
                    start: Some(parameter.start),
                    bounds: parameter.bounds,
                    ..estimate
                }
            }
            None => match ((index - named) / 2, (index - named) % 2) {
                (_, 0) if !space.has_free_slips() => continue,
                (point, 0) => Estimate::new(
                    &format!("slip_{}", point + 1),
                    Some(Dimension::Length),
                    value,
                    error,
                    value,
                ),
                (point, _) => Estimate::new(
                    &format!("stress_{}", point + 1),
                    Some(Dimension::Stress),
                    value,
                    error,
                    law.peak_stress(),
                )
                .marked(Standing::OnBound, linear.is_on_bound(named + point)),
            },
        };
        kept.push(index);
        let key = match space.parameters.get(index) {
            Some(parameter) => parameter.key.clone(),
            None => format!(
                "law.points.{}.{}",
                (index - named) / 2 + 1,
                (index - named) % 2 + 1
            ),
        };
        parameters.push(
            Estimate { key, ..estimate }
                .marked(Standing::Undetermined, minimum.spare_rows().is_none()),
        );
    }
    let correlations = DMatrix::from_fn(kept.len(), kept.len(), |a, b| {
        let errors = parameters[a]
            .standard_error
            .zip(parameters[b].standard_error);
        errors.map_or(f64::NAN, |(one, other)| {
            (covariance[(kept[a], kept[b])] / (one * other)).clamp(-1.0, 1.0)
        })
    });

    let slips = band_slips(&law);
    let of_law = |x: &[f64]| {
        let law = law_at(x)?;
        Some(
            PROPERTIES
                .iter()
                .map(|property| property.2(&law))
                .chain(slips.iter().map(|&slip| law.stress(slip)))
                .collect::<Vec<_>>(),
        )
    };
    let (values, covariance) = linear.propagate(count, &of_law)?;
    let others: Vec<Vec<f64>> = rivals.iter().filter_map(|x| of_law(x)).collect();
    let derived = PROPERTIES
        .iter()
        .enumerate()
        .filter_map(|(index, &(name, dimension, _))| {
            let (value, error) = (values[index], covariance[(index, index)].sqrt());
            let is_named = space
                .parameters
                .iter()
                .any(|parameter| parameter.key.strip_prefix("law.") == Some(name));
            let is_ambiguous = others
                .iter()
                .any(|other| differs(other[index], value, error, value));
            // A property that no unknown moves was given, and is not a result.
            (!is_named && !law.is_unbounded() && value.is_normal() && error > 1e-12 * value).then(
                || {
                    Estimate::new(name, Some(dimension), value, error, value)
                        .marked(Standing::Undetermined, is_ambiguous)
                },
            )
        });
    let band = (slips.iter().zip(PROPERTIES.len()..))
        .map(|(&slip, index)| [slip, values[index], covariance[(index, index)].sqrt()]);
    let mut band: Vec<[f64; 3]> = band.collect();
    let is_open = (parameters.iter()).any(|estimate| estimate.standing == Standing::Undetermined);
    if is_open
        && band
            .iter()
            .any(|[.., error]| *error >= UNDETERMINED * law.peak_stress())
    {
        band.clear();
    }
    Some(Estimates {
        parameters,
        correlations,
        derived: derived.collect(),
        table: space.table(&linear.x),
        band,
    })
}

pub(super) fn band_slips(law: &Law) -> Vec<f64> {
    let end = 1.2 * law.debonding_slip();
    (1..=BAND_POINTS)
        .map(|k| end * (k as f64 / BAND_POINTS as f64).powf(1.5))
        .collect()
}

type Property = (&'static str, Dimension, fn(&Law) -> f64);

const PROPERTIES: [Property; 3] = [
    ("peak_stress", Dimension::Stress, Law::peak_stress),
    ("peak_slip", Dimension::Length, Law::peak_slip),
    (
        "fracture_energy",
        Dimension::ForcePerLength,
        Law::fracture_energy,
    ),
];

/// Whether another value that fits as well is further off than the standard error lets one expect.
fn differs(other: f64, value: f64, error: f64, size: f64) -> bool {
    (other - value).abs() > (0.45 * size).min((4.0 * error).max(0.2 * size))
}

/// A point that fits as well with one parameter doubled or halved, and the others fitted anew.
/// A valley that is curved, or flat on one side only, deceives the linear estimate.
fn far_equal(minimum: &Minimum, index: usize, most: usize) -> Option<Vec<f64>> {
    let (linear, [low, high]) = (&minimum.linear, minimum.objective.bounds[index]);
    let error = linear.error(index);
    let is_scant = minimum
        .objective
        .readings
        .iter()
        .all(|readings| readings.curve.is_none());
    if error > UNDETERMINED || (error < DOUBTFUL && !is_scant) {
        return None;
    }
    [1.0, -1.0].into_iter().find_map(|side| {
        let mut x = linear.x.clone();
        // In two stages, so that the others can follow the valley.
        for _ in 0..2 {
            x[index] += side * 0.5 * std::f64::consts::LN_2;
            (low..=high).contains(&x[index]).then_some(())?;
            let end = minimum.descend_from(&x, Some(index), most)?;
            (end.cost < linear.cost + minimum.ruled_out()).then_some(())?;
            x = end.x;
        }
        Some(x)
    })
}
