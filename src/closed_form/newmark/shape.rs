//! The solution of n'' − β² n = −m(t) with n(0) = n(1) = 0: Newmark's equation for the plate's force,
//! on a plate of unit length. β = L √(p k C) measures the interaction.

use super::moment::{Moment, kernel};

/// Up to this β a solution marched from t = 0 grows too little to lose digits. Above it, the terms of
/// the solution in decaying exponentials no longer cancel.
const SOFT: f64 = 2.0;

#[derive(Debug, Clone)]
pub(super) struct Shape {
    moment: Moment,
    beta: f64,
    form: Form,
}

#[derive(Debug, Clone, Copy)]
enum Form {
    /// n = n'(0) sinh(βt)/β, less the convolution of m with sinh(βt)/β.
    Soft { first_slope: f64 },
    /// β² n = m + m''/β², with a boundary layer at each force and one of these heights at each end.
    Stiff { layers: [f64; 2] },
}

/// β² n and β² n' for a stiff bond.
fn stiff(moment: &Moment, beta: f64, layers: [f64; 2], t: f64) -> [f64; 2] {
    let [mut value, mut slope] = moment.at(t);
    value -= moment.spread / (beta * beta);
    for &(a, drop) in &moment.forces {
        let rounding = 0.5 * drop * (-beta * (t - a).abs()).exp();
        value -= rounding / beta;
        slope += if t <= a { -rounding } else { rounding };
    }
    let left = layers[0] * (-beta * t).exp();
    let right = layers[1] * (-beta * (1.0 - t)).exp();
    [value + left + right, slope + beta * (right - left)]
}

impl Shape {
    pub fn new(moment: Moment, beta: f64) -> Self {
        let form = if beta <= SOFT {
            let first_slope = moment.convolved(1, beta, 1.0) / kernel(1, beta, 1.0);
            Form::Soft { first_slope }
        } else {
            let [left, right] = [0.0, 1.0].map(|t| stiff(&moment, beta, [0.0; 2], t)[0]);
            let reach = (-beta).exp();
            let layers = [reach * right - left, reach * left - right];
            Form::Stiff {
                layers: layers.map(|layer| layer / (1.0 - reach * reach)),
            }
        };
        Self { moment, beta, form }
    }

    /// n and n'.
    pub fn at(&self, t: f64) -> [f64; 2] {
        match self.form {
            Form::Soft { first_slope } => [0, -1].map(|n| self.soft(first_slope, n, t)),
            Form::Stiff { layers } => {
                stiff(&self.moment, self.beta, layers, t).map(|value| value / self.beta.powi(2))
            }
        }
    }

    /// n for a soft bond, integrated `times` times from zero; −1 gives its slope.
    fn soft(&self, first_slope: f64, times: i32, t: f64) -> f64 {
        first_slope * kernel(times + 1, self.beta, t)
            - self.moment.convolved(times + 1, self.beta, t)
    }

    /// The integral of n times `weight`, which must have no spread load.
    pub fn weighted(&self, weight: &Moment) -> f64 {
        if let Form::Soft { first_slope } = self.form {
            return weight.times(|times, t| self.soft(first_slope, times, t));
        }
        // β² n = m + n'', and n'' is integrated by parts twice.
        let ends = weight.ends[1] * self.at(1.0)[1] - weight.ends[0] * self.at(0.0)[1];
        let kinks = weight.forces.iter().map(|&(a, drop)| drop * self.at(a)[0]);
        (self.moment.weighted(weight) + ends - kinks.sum::<f64>()) / self.beta.powi(2)
    }

    /// The ends and the places of the forces, in rising order.
    pub fn knots(&self) -> Vec<f64> {
        let forces = self.moment.forces.iter().map(|force| force.0);
        let mut knots: Vec<f64> = forces.chain([0.0, 1.0]).collect();
        knots.sort_by(f64::total_cmp);
        knots.dedup_by(|a, b| *a - *b < 1e-12);
        knots
    }
}
