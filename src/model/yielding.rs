//! A reinforcement's stress-strain curve beyond its elastic line, and bond that weakens with the strain.

use crate::digits::rounded;
use crate::invalid::{Invalid, finite, non_negative, positive};

/// A typed or measured point may lie this share of its strain off the elastic line.
pub(crate) const OFF_THE_LINE: f64 = 0.02;

/// The plastic strain at the proof stress.
const PROOF_STRAIN: f64 = 0.002;
/// A curve is rounded if its proof stress is this many times the stress at first yield.
const ROUNDED: f64 = 1.02;

/// How a reinforcement yields. It unloads elastically, keeps its plastic strain, and yields in
/// reverse along the same curve at twice the scale (kinematic hardening, by Masing's rule).
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Yielding {
    /// One straight line beyond the yield stress.
    Bilinear {
        /// The stress at which it leaves the elastic line.
        yield_stress: f64,
        /// The slope of the stress against the total strain from there on; zero for perfect plasticity.
        hardening_modulus: f64,
    },
    /// `(strain, stress)` points, of which the first lies on the elastic line. The last slope goes on.
    Table(Vec<(f64, f64)>),
}

/// The plastic strain under first loading, against the stress or the force.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct PlasticCurve {
    /// `(stress, plastic strain)` from the first yield on. A repeated stress is a yield plateau.
    pub points: Vec<(f64, f64)>,
    /// The plastic strain per unit of stress beyond the last point; `None` if the curve ends flat.
    pub last_slope: Option<f64>,
}

impl PlasticCurve {
    /// The same curve against the force in a section of this area.
    pub(crate) fn over(&self, area: f64) -> Self {
        Self {
            points: (self.points.iter().map(|point| (point.0 * area, point.1))).collect(),
            last_slope: self.last_slope.map(|slope| slope / area),
        }
    }

    /// Where it first yields.
    pub(crate) fn first_yield(&self) -> f64 {
        self.points[0].0
    }

    /// The most that it carries, if it ends flat.
    pub(crate) fn flat_end(&self) -> Option<f64> {
        let last = self.points[self.points.len() - 1];
        self.last_slope.is_none().then_some(last.0)
    }

    /// What it carries along each of its yield plateaus.
    pub(crate) fn plateaus(&self) -> impl Iterator<Item = f64> {
        let level = self.points.windows(2).filter(|pair| pair[0].0 == pair[1].0);
        level.map(|pair| pair[0].0)
    }

    /// Lets a flat end go on as a plateau, to a strain of 100 %.
    pub(crate) fn add_plateau(&mut self) {
        let (force, start) = self.points[self.points.len() - 1];
        self.points.push((force, start + 1.0));
    }

    /// The stress at a total strain under first loading, if this curve is against the stress.
    pub(crate) fn stress_at(&self, strain: f64, modulus: f64) -> f64 {
        let compliance = modulus.recip();
        let total = |point: &(f64, f64)| point.0 * compliance + point.1;
        let next = self.points.partition_point(|point| total(point) <= strain);
        let Some(from) = next.checked_sub(1).map(|index| self.points[index]) else {
            return modulus * strain;
        };
        let slope = match self.points.get(next) {
            Some(to) => (to.0 - from.0) / (total(to) - total(&from)),
            None => (self.last_slope).map_or(0.0, |slope| (slope + compliance).recip()),
        };
        from.0 + slope * (strain - total(&from))
    }
}

impl Yielding {
    /// The stress at which it leaves the elastic line.
    pub fn yield_stress(&self) -> f64 {
        match self {
            Self::Bilinear { yield_stress, .. } => *yield_stress,
            Self::Table(points) => points.first().map_or(f64::NAN, |point| point.1),
        }
    }

    /// The 0.2 % proof stress of a rounded table, which engineers quote as its yield stress. Such
    /// a curve leaves the elastic line long before, but by very little.
    pub(crate) fn proof_stress(&self, modulus: f64) -> Option<f64> {
        let Self::Table(points) = self else {
            return None;
        };
        let plastic = |point: &(f64, f64)| point.0 - point.1 / modulus;
        let [from, to] = (points.array_windows()).find(|[_, to]| plastic(to) >= PROOF_STRAIN)?;
        let share = (PROOF_STRAIN - plastic(from)) / (plastic(to) - plastic(from));
        Some(from.1 + share * (to.1 - from.1)).filter(|&proof| proof > ROUNDED * points[0].1)
    }

    /// Checks the curve, and takes the elastic strain of this modulus out of it.
    pub(crate) fn plastic_curve(&self, modulus: f64) -> Result<PlasticCurve, Invalid> {
        match self {
            Self::Bilinear {
                yield_stress,
                hardening_modulus,
            } => {
                let key = "reinforcement.hardening_modulus";
                positive("reinforcement.yield_stress", *yield_stress)?;
                if non_negative(key, *hardening_modulus)? >= modulus {
                    let reason = format!(
                        "must be below the modulus ({modulus}), but is {hardening_modulus}"
                    );
                    return Err(Invalid::new(key, reason));
                }
                Ok(PlasticCurve {
                    points: vec![(*yield_stress, 0.0)],
                    last_slope: Some(hardening_modulus.recip() - modulus.recip())
                        .filter(|slope| slope.is_finite()),
                })
            }
            Self::Table(points) => from_table(points, modulus),
        }
    }
}

fn from_table(table: &[(f64, f64)], modulus: f64) -> Result<PlasticCurve, Invalid> {
    const KEY: &str = "reinforcement.stress_strain";
    let mut points = plastic_points(table, modulus)
        .map_err(|(index, why)| Invalid::new(KEY, format!("point {}: {why}", index + 1)))?;
    let [.., before, last] = points[..] else {
        let reason = "needs at least two points: one on the elastic line and one beyond it";
        return Err(Invalid::new(KEY, reason));
    };
    let last_slope = (last.0 > before.0).then(|| (last.1 - before.1) / (last.0 - before.0));
    if last_slope.is_none() {
        points.truncate(points.partition_point(|point| point.0 < last.0) + 1);
    }
    Ok(PlasticCurve { points, last_slope })
}

/// The `(stress, plastic strain)` of each point of a table, or else the index of the first at fault
/// and what is wrong with it.
pub(crate) fn plastic_points(
    table: &[(f64, f64)],
    modulus: f64,
) -> Result<Vec<(f64, f64)>, (usize, String)> {
    let mut points: Vec<(f64, f64)> = Vec::with_capacity(table.len());
    for (index, &(strain, stress)) in table.iter().enumerate() {
        (positive("its strain", strain).and(positive("its stress", stress)))
            .map_err(|error| (index, error.to_string()))?;
        let plastic = strain - stress / modulus;
        let elastic = rounded(stress / modulus);
        let why = match index.checked_sub(1).map(|before| table[before]) {
            None if plastic.abs() > OFF_THE_LINE * strain => format!(
                "must lie on the elastic line, where a stress of {stress} has a strain of {elastic}, but has {strain}"
            ),
            Some((before, _)) if strain <= before => {
                format!("the strain must rise, but goes from {before} to {strain}")
            }
            Some((_, before)) if stress < before => format!(
                "the stress falls, from {before} to {stress}; end the curve at its highest stress, and give that as `strength`"
            ),
            Some(_) if plastic < -OFF_THE_LINE * strain => format!(
                "lies above the elastic line, where a stress of {stress} has a strain of {elastic}, but has {strain}"
            ),
            _ => {
                // Plastic strain never shrinks under first loading, whatever the rounding of the table.
                let least = points.last().map(|last| last.1);
                points.push((stress, least.map_or(0.0, |least| plastic.max(least))));
                continue;
            }
        };
        return Err((index, why));
    }
    Ok(points)
}

/// Checks the `(strain, factor)` points of a bond that weakens as the reinforcement stretches.
pub(super) fn validate_strain_factor(points: &[(f64, f64)]) -> Result<(), Invalid> {
    let mut before = 0.0;
    for (index, &(strain, factor)) in points.iter().enumerate() {
        let refuse =
            |why: String| Invalid::new("law.strain_factor", format!("point {}: {why}", index + 1));
        (finite("its strain", strain).and(non_negative("its factor", factor)))
            .map_err(|error| refuse(error.to_string()))?;
        if strain < before {
            let why = format!("the strain runs backwards, from {before} to {strain}");
            return Err(refuse(why));
        }
        if index == 0 && factor == 0.0 {
            return Err(refuse("a first factor of zero leaves no bond".into()));
        }
        before = strain;
    }
    Ok(())
}
