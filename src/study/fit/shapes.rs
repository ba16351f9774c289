//! The usual types of law, and how their fits are ranked.

use super::refine::Minimum;
use super::sketch::Sketch;
use super::space::Space;
use super::weights::Scatter;
use crate::case::Document;
use crate::case::fit::{Parameter, is_of_law};
use crate::law::Law;
use crate::numerics::signal::mean_square;

/// The types that `--compare` fits, with their parameters.
#[rustfmt::skip]
pub(crate) const SHAPES: [(&str, &[&str]); 8] = [
    ("bilinear", &["peak_stress", "peak_slip", "final_slip"]),
    ("trilinear", &["peak_stress", "peak_slip", "final_slip", "residual_stress"]),
    ("elastic-plastic", &["peak_stress", "peak_slip"]),
    ("rigid-softening", &["peak_stress", "final_slip", "residual_stress"]),
    ("exponential", &["fracture_energy", "ductility"]),
    ("linear-exponential", &["peak_stress", "peak_slip", "fracture_energy"]),
    ("popovics", &["peak_stress", "peak_slip", "exponent"]),
    ("power-plateau", &["peak_stress", "peak_slip", "exponent", "plateau_end", "final_slip", "residual_stress"]),
];

/// The space of one type of law, which starts like the law `like` up to the slip `reach`. The user's
/// parameters of the specimen stay in it; those that only make a law do not.
pub(super) fn space(
    (law_type, names): (&'static str, &[&str]),
    (like, reach): (&Law, f64),
    own: &[Parameter],
) -> Space {
    let sketch = Sketch::of_law(like, reach.min(1e3 * like.peak_slip().max(1e-3))).loosened();
    let of_law = names.iter().map(|&name| {
        let key = format!("law.{name}");
        Parameter {
            name: name.to_owned(),
            dimension: Document::kind(&key).ok().and_then(Parameter::dimension_of),
            key,
            start: sketch.value(law_type, name).unwrap_or(1.0),
            // Within these the curves exist, and their tails can be followed to the end.
            bounds: (name == "exponent").then_some(if law_type == "popovics" {
                [1.2, 50.0]
            } else {
                [0.05, 1.0]
            }),
        }
    });
    let makes_law = |key: &str| {
        is_of_law(key)
            || ["concrete.", "adhesive."]
                .iter()
                .any(|table| key.starts_with(table))
    };
    let of_specimen = own.iter().filter(|parameter| !makes_law(&parameter.key));
    Space::new(
        &of_law.chain(of_specimen.cloned()).collect::<Vec<_>>(),
        like,
        Some(law_type),
    )
}

/// The Bayesian information criterion of fits to the same rows: Σ n ln(mean square) + k ln Σ n.
///
/// Rows that share a misfit count as fewer, or else a densely logged curve would always favour the
/// law with most parameters. Each data set takes its n from the fit that is closest to it.
pub(super) fn criteria(minima: &[&Minimum]) -> Vec<f64> {
    let mut criteria = vec![0.0; minima.len()];
    let Some(first) = minima.first() else {
        return criteria;
    };
    let all = &first.objective.readings;
    let heaviest = all
        .iter()
        .map(|readings| readings.set.weight)
        .fold(0.0, f64::max);
    let mut total = 0.0;
    for (index, readings) in all.iter().enumerate() {
        let residuals = minima.iter().map(|minimum| &minimum.residuals[index]);
        let closest = residuals
            .clone()
            .min_by(|a, b| mean_square(a).total_cmp(&mean_square(b)));
        let correlated = closest.map_or(1.0, |closest| Scatter::of(closest).correlated_rows);
        let rows = readings.points.len() as f64 / correlated * readings.set.weight / heaviest;
        for (criterion, residuals) in criteria.iter_mut().zip(residuals) {
            *criterion += rows
                * mean_square(residuals)
                    .max(readings.resolution().powi(2))
                    .ln();
        }
        total += rows;
    }
    for (criterion, minimum) in criteria.iter_mut().zip(minima) {
        // With very few rows, an unknown still costs as much as in Akaike's criterion.
        *criterion += minimum.objective.unknowns() as f64 * total.ln().max(2.0);
    }
    criteria
}
