//! Bond-slip laws.

mod curve;
mod energy;
pub(crate) mod formula;
mod outline;
mod polyline;
pub(crate) mod presets;
mod ribbed_bar;
mod sampling;
mod scaling;
mod shapes;
pub(crate) mod smoothing;
mod straight;
mod tail;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::sync::Arc;

use crate::digits::apart;
use crate::invalid::{Invalid, non_negative, positive};
use curve::{Curve, Shape};
pub use energy::Energy;
pub use polyline::Polyline;
pub use presets::{Brosens, LuShape};
pub(crate) use ribbed_bar::BarFailure;
pub use ribbed_bar::{BondCondition, Cover};
pub(crate) use scaling::Factors;

/// A bond-slip law: bond stress in MPa against slip in mm. Cloning it is cheap.
#[derive(Debug, Clone)]
pub struct Law {
    name: &'static str,
    form: Form,
    parameters: Arc<[(Cow<'static, str>, f64)]>,
    restored: bool,
    /// The slip from which a table counts as flat, if that is before its last point.
    flat_from: Option<f64>,
    /// Warnings that hold at any tolerance.
    notes: Arc<[String]>,
    /// Straight pieces already include them, and a curve does not.
    factors: Factors,
    bar_failure: Option<BarFailure>,
}

#[derive(Debug, Clone)]
enum Form {
    Straight(Arc<Polyline>),
    Curved(Arc<Curve>),
}

impl Form {
    fn curved(curve: Curve) -> Self {
        Self::Curved(Arc::new(curve))
    }
}

/// What the bond does where its slip falls.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Unloading {
    /// The stress depends on the present slip alone, as in the papers' closed forms.
    #[default]
    Reversible,
    /// Along the secant to the origin.
    Damage,
    /// Elastically, then sliding backwards.
    Friction,
}

impl Unloading {
    /// The rule's name in a case file.
    pub fn name(self) -> &'static str {
        match self {
            Self::Reversible => "reversible",
            Self::Damage => "damage",
            Self::Friction => "friction",
        }
    }
}

impl Law {
    fn new(name: &'static str, form: Form, parameters: &[(&'static str, f64)]) -> Self {
        Self {
            name,
            form,
            parameters: parameters
                .iter()
                .map(|&(name, value)| (name.into(), value))
                .collect(),
            restored: false,
            flat_from: None,
            notes: Arc::default(),
            factors: Factors::ONE,
            bar_failure: None,
        }
    }

    fn curve(&self) -> Option<&Curve> {
        match &self.form {
            Form::Straight(_) => None,
            Form::Curved(curve) => Some(curve),
        }
    }

    fn either<T>(&self, straight: impl Fn(&Arc<Polyline>) -> T, curved: impl Fn(&Curve) -> T) -> T {
        match &self.form {
            Form::Straight(line) => straight(line),
            Form::Curved(curve) => curved(curve),
        }
    }

    /// The law's type, as a case file names it.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The numbers that define the law, named as in a case file. A preset gives those of the shape
    /// that it derives, a formula its constants and `final_slip`, and a table none.
    pub fn parameters(&self) -> impl Iterator<Item = (&str, f64)> {
        self.parameters
            .iter()
            .map(|(name, value)| (name.as_ref(), *value))
    }

    /// One of the [`Law::parameters`].
    pub fn parameter(&self, name: &str) -> Option<f64> {
        self.parameters()
            .find(|&(known, _)| known == name)
            .map(|(_, value)| value)
    }

    /// The text of a law that is given by a formula.
    pub fn formula_text(&self) -> Option<&str> {
        match &self.curve()?.shape {
            Shape::Formula(formula) => Some(formula.text()),
            _ => None,
        }
    }

    /// Whether the law is a preset that was rebuilt from secondary sources, and not checked
    /// against its authors' paper.
    pub fn is_restored(&self) -> bool {
        self.restored
    }

    /// Whether the law must be sampled to give straight pieces.
    pub fn is_curved(&self) -> bool {
        self.curve().is_some()
    }

    /// The bond stress at a slip, of the law as given. Zero at zero slip, and odd in the slip.
    pub fn stress(&self, slip: f64) -> f64 {
        if slip == 0.0 {
            return 0.0;
        }
        let by = self.factors;
        self.either(
            |line| line.stress(slip),
            |curve| {
                let unscaled = match curve.end() {
                    // Dividing by the factor could round a slip back across a last jump.
                    Some((end, residual)) if slip.abs() >= end * by.slip => residual,
                    _ => curve.stress(slip.abs() / by.slip),
                };
                unscaled * by.stress * slip.signum()
            },
        )
    }

    /// The highest stress.
    pub fn peak_stress(&self) -> f64 {
        self.either(
            |line| line.peak_stress(),
            |curve| curve.outline.peak_stress * self.factors.stress,
        )
    }

    /// The first slip at which the stress is highest.
    pub fn peak_slip(&self) -> f64 {
        self.either(
            |line| line.peak_slip(),
            |curve| curve.outline.peak_slip * self.factors.slip,
        )
    }

    /// The stress that holds for ever beyond the last point; zero for an endless law. Of a table
    /// [with a flat tail](Law::with_flat_tail) it is the mean stress along that tail.
    pub fn residual_stress(&self) -> f64 {
        self.either(
            |line| match self.flat_from {
                Some(slip) => {
                    (line.fracture_energy() - line.energy(slip)) / (line.final_slip() - slip)
                }
                None => line.residual_stress(),
            },
            |curve| {
                curve
                    .end()
                    .map_or(0.0, |(_, stress)| stress * self.factors.stress)
            },
        )
    }

    /// All the area up to the debonding slip (G_F of D'Antino et al. 2018), or under the whole of
    /// an endless law. It is infinite for a Popovics exponent of 2 or less.
    pub fn fracture_energy(&self) -> f64 {
        self.either(
            |line| line.energy(self.debonding_slip()),
            |curve| curve.area() * self.factors.energy(),
        )
    }

    /// The area that lies above the residual stress (G_c of Mirzaei et al. 2021).
    pub fn net_fracture_energy(&self) -> f64 {
        let residual = self.residual_stress();
        if residual == 0.0 {
            return self.fracture_energy();
        }
        self.either(
            |line| match self.flat_from {
                Some(slip) => line.until(slip).area_above(residual),
                None => line.area_above(residual),
            },
            |curve| curve.area_above(curve.end().map_or(0.0, |end| end.1)) * self.factors.energy(),
        )
    }

    /// The law as straight pieces. A curved law is sampled so finely that loads computed from the
    /// samples are off by at most [`Law::sampling_error`]. The last sampling is kept, so asking
    /// again costs little. A tolerance that is not above zero counts as 1e-4.
    pub fn polyline(&self, tolerance: f64) -> Arc<Polyline> {
        self.either(Arc::clone, |curve| match curve.sampled(tolerance).line {
            line if self.factors == Factors::ONE => line,
            line => self.factors.applied_to(&line).into(),
        })
    }

    /// A bound on the error in load, relative to the peak load, that `polyline(tolerance)` brings:
    /// zero for a law of straight pieces, and otherwise at most a fifth of the tolerance. Where
    /// that would take over 200,000 points the bound is larger, and [`Law::warnings`] says so.
    pub fn sampling_error(&self, tolerance: f64) -> f64 {
        self.either(|_| 0.0, |curve| curve.sampled(tolerance).error)
    }

    /// Those of the [`Law::warnings`] that come from its inputs.
    pub(crate) fn notes(&self) -> &[String] {
        &self.notes
    }

    /// What the user should know about the law and its sampling at this tolerance.
    pub fn warnings(&self, tolerance: f64) -> Vec<String> {
        let mut warnings = self.notes.to_vec();
        if self.restored {
            warnings.push(format!(
                "the {} law is unverified: it was rebuilt from secondary sources, and is not a code-compliant design law",
                self.name
            ));
        }
        warnings.extend(
            self.curve()
                .into_iter()
                .flat_map(|curve| curve.warnings(tolerance, self.factors.slip)),
        );
        warnings
    }

    /// Whether the stress only tends to zero, so that the law has no last point.
    pub fn is_endless(&self) -> bool {
        self.curve().is_some_and(Curve::is_endless)
    }

    /// The slip at which the first straight piece ends; `None` if the law starts rigid, slack or curved.
    pub fn elastic_slip(&self) -> Option<f64> {
        self.either(
            |line| line.elastic_slip(),
            |curve| Some(curve.outline.elastic_slip? * self.factors.slip),
        )
    }

    /// The slip beyond which the bond counts as debonded: the law's last point, the start of its
    /// [flat tail](Law::with_flat_tail), or for an endless law the slip at which the stress is down
    /// to 1 % of its peak.
    pub fn debonding_slip(&self) -> f64 {
        let last = || {
            self.either(
                |line| line.final_slip(),
                |curve| curve.debonding_slip() * self.factors.slip,
            )
        };
        self.flat_from.unwrap_or_else(last)
    }

    /// A measured table whose tail counts as flat from `final_slip`, or without that from where the
    /// stress only scatters about one level, if it does. This sets the debonding slip, the fracture
    /// energy and the residual stress. The [stress](Law::stress) still follows every point. A curved
    /// law stays as it is.
    ///
    /// # Errors
    /// If `final_slip` is not above zero.
    pub fn with_flat_tail(mut self, final_slip: Option<f64>) -> Result<Self, Invalid> {
        let stated = (final_slip.map(|slip| positive("final_slip", slip))).transpose()?;
        if let Form::Straight(line) = &self.form {
            let start = stated.or_else(|| tail::noisy_start(line));
            self.flat_from = start.filter(|&slip| slip < line.final_slip());
        }
        Ok(self)
    }
}

/// Passes a slip that does not come before another. Each is a name and a value.
fn at_least((key, slip): (&str, f64), (name, least): (&str, f64)) -> Result<(), Invalid> {
    if positive(key, slip)? < least {
        let least = apart(least, slip);
        let reason = format!("must be at least {name} ({least}), but is {slip}");
        return Err(Invalid::new(key, reason));
    }
    Ok(())
}

fn stresses(peak: f64, residual: f64) -> Result<(), Invalid> {
    if positive("peak_stress", peak)? < non_negative("residual_stress", residual)? {
        return Err(Invalid::new(
            "residual_stress",
            format!("must not exceed peak_stress ({peak}), but is {residual}"),
        ));
    }
    Ok(())
}
