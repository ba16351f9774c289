//! The regression of eq. 1 on strain gauges, and the law that follows from it (section 2).

use super::strain_profile::{StrainProfile, logistic};
use crate::closed_form::staged::Layers;
use crate::invalid::{Invalid, finite, non_negative};
use crate::law::Law;
use crate::numerics::roots::{maximum, root};
use crate::numerics::signal::averaged;

/// One more than eq. 1 has free parameters.
const FEWEST_GAUGES: usize = 5;
/// A denser profile, as from an optical fibre, is first averaged down to this many places.
const MOST_GAUGES: usize = 200;
/// ε_0 is kept if it removes this many times the residual variance: about three standard errors.
const SIGNIFICANT: f64 = 9.0;
/// The law ends where its stress is this share of the drop above the friction. That gives the
/// paper's final slip of 1.57 mm for its peak slip of 0.18 mm.
const FADED: f64 = 0.01;

/// A strain profile that is fitted to gauges by least squares.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct StrainFit {
    /// Eq. 1 with the fitted parameters.
    pub profile: StrainProfile,
    /// The gauges as `(y, strain)`, by rising y.
    pub readings: Vec<(f64, f64)>,
    /// The root mean square of the gauges' differences from the profile.
    pub residual: f64,
    layers: Layers,
    residual_stress: f64,
}

impl StrainFit {
    /// Fits ε_0, α, y_0 and β to `(y, strain)`, with y rising towards the loaded end. The friction
    /// gives k (eq. 41).
    ///
    /// Without a stated `offset`, ε_0 is zero unless the gauges clearly show one. An offset that is
    /// only noise would give the law a slack or a rigid start.
    ///
    /// # Errors
    /// If a number is out of range, there are fewer than five places, or the gauges show no step.
    pub fn new(
        readings: impl IntoIterator<Item = (f64, f64)>,
        layers: Layers,
        residual_stress: f64,
        offset: Option<f64>,
    ) -> Result<Self, Invalid> {
        let refuse = |reason: &str| Err(Invalid::new("gauges", reason));
        let friction = layers.perimeter * non_negative("residual_stress", residual_stress)?;
        let offset = offset
            .map(|offset| finite("strain_offset", offset))
            .transpose()?;
        let checked = |(y, strain)| Ok((finite("gauges", y)?, finite("gauges", strain)?));
        let mut readings: Vec<_> = readings
            .into_iter()
            .map(checked)
            .collect::<Result<_, Invalid>>()?;
        readings.sort_by(|a, b| a.0.total_cmp(&b.0));
        if readings.chunk_by(|a, b| a.0 == b.0).count() < FEWEST_GAUGES {
            return refuse(
                "the profile has four parameters, so it needs gauges at five places or more",
            );
        }

        let data = averaged(&readings, MOST_GAUGES);
        let fit = |offset| regress(&data, friction / layers.stiffness, offset);
        let mut best = fit(offset.or(Some(0.0)));
        if offset.is_none() {
            let free = fit(None);
            let spare = data.len().saturating_sub(4) as f64;
            // With one spare gauge or two, the variance itself is hardly known.
            let needed = SIGNIFICANT * (1.0 + 8.0 / (spare * spare));
            if (best.1 - free.1) * spare > needed * free.1 {
                best = free;
            }
        }
        let [offset, amplitude, gradient, centre, spread] = best.0;
        if amplitude + gradient * centre <= 0.0 {
            return refuse(
                "the strain does not rise towards the loaded end, beyond what friction adds",
            );
        }
        let profile = StrainProfile::new(offset, amplitude, gradient, centre, spread)?;
        let on_step = readings
            .iter()
            .filter(|at| (at.0 - centre).abs() < -3.5 * spread);
        if on_step.count() < 2 {
            return refuse(
                "fewer than two gauges lie where the strain rises, so they do not tell how steep it is",
            );
        }
        let squares = readings
            .iter()
            .map(|&(y, strain)| (strain - profile.strain(y)).powi(2));
        Ok(Self {
            profile,
            residual: (squares.sum::<f64>() / readings.len() as f64).sqrt(),
            readings,
            layers,
            residual_stress,
        })
    }

    /// The fitted strain as `(y, strain)`, from the first gauge to the last.
    pub fn curve(&self) -> Vec<(f64, f64)> {
        let [from, to] = self.extent();
        let places = (0..=200).map(|step| from + (to - from) * f64::from(step) / 200.0);
        places.map(|y| (y, self.profile.strain(y))).collect()
    }

    /// Reasons to doubt the law.
    pub fn doubts(&self) -> Vec<String> {
        let [offset, amplitude, gradient, centre, spread] = self.profile.parameters();
        let [first, last] = self.extent().map(|y| logistic((centre - y) / spread));
        let height = amplitude + gradient * centre;
        let doubts = [
            (
                last < 0.9,
                "the strain still rises steeply at the last gauge, so the law's tail and its fracture energy are extrapolated: take the readings after debonding has started",
            ),
            (
                first > 0.1,
                "the strain has not died out at the first gauge, so the law's start is extrapolated: the method needs a bond that is longer than its transfer zone",
            ),
            (
                self.residual > 0.05 * height,
                "the gauges differ from the fitted profile by over 5 % of its step: check them, and `residual_stress`",
            ),
            (
                offset.abs() > 0.1 * height,
                "the fitted strain offset is over 10 % of the profile's step: check the gauges' zero",
            ),
        ];
        (doubts.into_iter().filter(|doubt| doubt.0))
            .map(|doubt| doubt.1.to_owned())
            .collect()
    }

    /// The law from the profile's derivative and integral (eqs 3 and 4), as a table that stays
    /// within `resolution` of it. It starts where the strain vanishes, or with a positive ε_0 at the
    /// first gauge, and ends where the stress is within 1 % of its drop from the friction.
    ///
    /// # Errors
    /// If no law follows from the profile, or the resolution is not between 1e-8 and 1.
    pub fn law(&self, resolution: f64) -> Result<Law, Invalid> {
        let [offset, amplitude, gradient, centre, spread] = self.profile.parameters();
        let (width, friction) = (-spread, self.residual_stress);
        let mut start = if offset > 0.0 {
            self.extent()[0]
        } else {
            centre - 14.0 * width
        };
        if self.profile.strain(start) <= offset.max(0.0) {
            let excess = |y| self.profile.strain(y) - offset.max(0.0);
            start = root(excess, start, centre) + 1e-9 * width;
        }
        let excess = |y| self.profile.at(&self.layers, y).bond_stress - friction;
        let (summit, drop) = maximum(excess, centre - width, centre + 6.0 * width);
        let end = root(|y| excess(y) - FADED * drop, summit, centre + 40.0 * width);

        let from_start = StrainProfile::new(
            offset,
            amplitude + gradient * start,
            gradient,
            centre - start,
            spread,
        )?;
        let table = from_start
            .law(&self.layers, end - start, resolution)?
            .polyline(resolution);
        // What stress is left at the start would make the law rigid in name only.
        let is_felt = |&(slip, stress): &(f64, f64)| slip > 0.0 || stress > FADED * drop;
        let points = table.points().filter(is_felt);
        Law::table(points.chain([(table.final_slip(), friction)]))
    }

    fn extent(&self) -> [f64; 2] {
        [self.readings.first(), self.readings.last()].map(|at| at.map_or(0.0, |at| at.0))
    }
}

/// The parameters of eq. 1 with the least sum of squares, and that sum. It is linear in ε_0 and α,
/// so only y_0 and β are searched for.
fn regress(data: &[(f64, f64)], gradient: f64, offset: Option<f64>) -> ([f64; 5], f64) {
    let linear = |centre: f64, width: f64| {
        let terms = |&(y, strain): &(f64, f64)| {
            let step = logistic((y - centre) / width);
            (step, strain - gradient * y * step)
        };
        let terms: Vec<(f64, f64)> = data.iter().map(terms).collect();
        let sum =
            |term: &dyn Fn(f64, f64) -> f64| terms.iter().map(|at| term(at.0, at.1)).sum::<f64>();
        let count = terms.len() as f64;
        let (step, rest) = match offset {
            Some(offset) => (0.0, offset),
            None => (sum(&|step, _| step) / count, sum(&|_, rest| rest) / count),
        };
        let amplitude =
            sum(&|s, r| (s - step) * (r - rest)) / sum(&|s, _| (s - step).powi(2)).max(1e-300);
        let offset = rest - amplitude * step;
        let squares = sum(&|s, r| (r - offset - amplitude * s).powi(2));
        ([offset, amplitude, gradient, centre, -width], squares)
    };
    let (from, to) = (data[0].0, data[data.len() - 1].0);
    let best_centre = |width: f64| linear(least(|centre| linear(centre, width).1, from, to), width);
    let span = (to - from).ln();
    best_centre(least(|log| best_centre(log.exp()).1, span - 7.0, span - 0.5).exp())
}

/// Where `f` is least: the best of a row of trials, refined between its neighbours.
fn least(f: impl Fn(f64) -> f64, from: f64, to: f64) -> f64 {
    const TRIALS: u32 = 32;
    let at = |trial: u32| from + (to - from) * f64::from(trial.min(TRIALS)) / f64::from(TRIALS);
    let trials = (0..=TRIALS).map(|trial| (trial, f(at(trial))));
    let best = trials
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .map_or(0, |best| best.0);
    maximum(|x| -f(x), at(best.saturating_sub(1)), at(best + 1)).0
}
