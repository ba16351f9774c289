//! Bond-slip laws.

mod polyline;

use std::sync::Arc;

use crate::invalid::{Invalid, non_negative, positive};
pub use polyline::Polyline;

/// A bond-slip law: bond stress in MPa against slip in mm. Cloning it is cheap.
#[derive(Debug, Clone)]
pub struct Law {
    name: &'static str,
    line: Arc<Polyline>,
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
    fn straight(
        name: &'static str,
        points: impl IntoIterator<Item = (f64, f64)>,
    ) -> Result<Self, Invalid> {
        Ok(Self {
            name,
            line: Arc::new(Polyline::new(points)?),
        })
    }

    /// The law through `(slip, stress)` points, read as [`Polyline::new`] reads them.
    pub fn table(points: impl IntoIterator<Item = (f64, f64)>) -> Result<Self, Invalid> {
        Self::straight("table", points)
    }

    /// Linear up to the peak, then linear down to zero.
    pub fn bilinear(peak_stress: f64, peak_slip: f64, final_slip: f64) -> Result<Self, Invalid> {
        Ok(Self {
            name: "bilinear",
            ..Self::trilinear(peak_stress, peak_slip, final_slip, 0.0)?
        })
    }

    /// Linear up to the peak, then linear down to a constant friction.
    pub fn trilinear(
        peak_stress: f64,
        peak_slip: f64,
        final_slip: f64,
        residual_stress: f64,
    ) -> Result<Self, Invalid> {
        stresses(peak_stress, residual_stress)?;
        positive("peak_slip", peak_slip)?;
        if positive("final_slip", final_slip)? < peak_slip {
            return Err(Invalid::new(
                "final_slip",
                format!("must be at least peak_slip ({peak_slip}), but is {final_slip}"),
            ));
        }
        Self::straight(
            "trilinear",
            [(peak_slip, peak_stress), (final_slip, residual_stress)],
        )
    }

    /// Linear up to the peak at `final_slip`, where it drops to the residual stress.
    pub fn elastic_brittle(
        peak_stress: f64,
        final_slip: f64,
        residual_stress: f64,
    ) -> Result<Self, Invalid> {
        stresses(peak_stress, residual_stress)?;
        positive("final_slip", final_slip)?;
        Self::straight(
            "elastic-brittle",
            [(final_slip, peak_stress), (final_slip, residual_stress)],
        )
    }

    /// Constant from zero slip to `final_slip`, where it drops to the residual stress.
    pub fn dugdale(
        peak_stress: f64,
        final_slip: f64,
        residual_stress: f64,
    ) -> Result<Self, Invalid> {
        stresses(peak_stress, residual_stress)?;
        positive("final_slip", final_slip)?;
        Self::straight(
            "dugdale",
            [
                (0.0, peak_stress),
                (final_slip, peak_stress),
                (final_slip, residual_stress),
            ],
        )
    }

    /// Rigid up to the peak, then linear down to the residual stress.
    pub fn rigid_softening(
        peak_stress: f64,
        final_slip: f64,
        residual_stress: f64,
    ) -> Result<Self, Invalid> {
        stresses(peak_stress, residual_stress)?;
        positive("final_slip", final_slip)?;
        Self::straight(
            "rigid-softening",
            [(0.0, peak_stress), (final_slip, residual_stress)],
        )
    }

    /// Linear up to the peak, then constant.
    pub fn elastic_plastic(peak_stress: f64, peak_slip: f64) -> Result<Self, Invalid> {
        Self::straight(
            "elastic-plastic",
            [(
                positive("peak_slip", peak_slip)?,
                positive("peak_stress", peak_stress)?,
            )],
        )
    }

    /// The law's type, as a case file names it.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The law as straight pieces. A curved law is sampled so finely that loads computed from the
    /// samples are off by at most [`Law::sampling_error`].
    pub fn polyline(&self, _tolerance: f64) -> Arc<Polyline> {
        Arc::clone(&self.line)
    }

    /// A bound on the relative error in load that `polyline(tolerance)` brings: zero for a law of
    /// straight pieces, and otherwise at most a fifth of the tolerance.
    pub fn sampling_error(&self, _tolerance: f64) -> f64 {
        0.0
    }

    /// Whether the stress only tends to zero, so that the law has no last point.
    pub fn is_endless(&self) -> bool {
        false
    }

    /// The slip at which the first straight piece ends; `None` if the law starts rigid, slack or curved.
    pub fn elastic_slip(&self) -> Option<f64> {
        self.line.elastic_slip()
    }

    /// The slip beyond which the bond counts as debonded: the law's last point, or for an endless
    /// law the slip at which the stress is down to 1 % of its peak.
    pub fn debonding_slip(&self) -> f64 {
        self.line.final_slip()
    }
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
