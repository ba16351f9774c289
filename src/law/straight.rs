//! The laws that are made of straight pieces.

use super::{Form, Law, Polyline, at_least, stresses};
use crate::invalid::{Invalid, positive};

impl Law {
    /// The stress up to which a linear law without a peak is shown, in MPa.
    pub(crate) const SHOWN_STRESS: f64 = 10.0;

    fn straight(
        name: &'static str,
        points: impl IntoIterator<Item = (f64, f64)>,
        parameters: &[(&'static str, f64)],
    ) -> Result<Self, Invalid> {
        let line = Polyline::new(points)?;
        Ok(Self::new(name, Form::Straight(line.into()), parameters))
    }

    /// A law through the given points and then on to the residual stress at the final slip.
    fn with_friction(
        name: &'static str,
        slips_at_peak: &[f64],
        [peak_stress, final_slip, residual_stress]: [f64; 3],
    ) -> Result<Self, Invalid> {
        stresses(peak_stress, residual_stress)?;
        positive("final_slip", final_slip)?;
        let points = slips_at_peak.iter().map(|&slip| (slip, peak_stress));
        let parameters = [
            ("peak_stress", peak_stress),
            ("final_slip", final_slip),
            ("residual_stress", residual_stress),
        ];
        Self::straight(
            name,
            points.chain([(final_slip, residual_stress)]),
            &parameters,
        )
    }

    /// The law through `(slip, stress)` points, read as [`Polyline::new`] reads them.
    pub fn table(points: impl IntoIterator<Item = (f64, f64)>) -> Result<Self, Invalid> {
        Self::straight("table", points, &[])
    }

    /// Linear up to the peak, then linear down to zero.
    pub fn bilinear(peak_stress: f64, peak_slip: f64, final_slip: f64) -> Result<Self, Invalid> {
        let law = Self::trilinear(peak_stress, peak_slip, final_slip, 0.0)?;
        Ok(Self {
            name: "bilinear",
            parameters: law.parameters[..3].into(),
            ..law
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
        at_least(("final_slip", final_slip), ("peak_slip", peak_slip))?;
        let parameters = [
            ("peak_stress", peak_stress),
            ("peak_slip", peak_slip),
            ("final_slip", final_slip),
            ("residual_stress", residual_stress),
        ];
        let points = [(peak_slip, peak_stress), (final_slip, residual_stress)];
        Self::straight("trilinear", points, &parameters)
    }

    /// Linear up to the peak at `final_slip`, where it drops to the residual stress.
    pub fn elastic_brittle(
        peak_stress: f64,
        final_slip: f64,
        residual_stress: f64,
    ) -> Result<Self, Invalid> {
        let values = [peak_stress, final_slip, residual_stress];
        Self::with_friction("elastic-brittle", &[final_slip], values)
    }

    /// Constant from zero slip to `final_slip`, where it drops to the residual stress.
    pub fn dugdale(
        peak_stress: f64,
        final_slip: f64,
        residual_stress: f64,
    ) -> Result<Self, Invalid> {
        let values = [peak_stress, final_slip, residual_stress];
        Self::with_friction("dugdale", &[0.0, final_slip], values)
    }

    /// Rigid up to the peak, then linear down to the residual stress.
    pub fn rigid_softening(
        peak_stress: f64,
        final_slip: f64,
        residual_stress: f64,
    ) -> Result<Self, Invalid> {
        let values = [peak_stress, final_slip, residual_stress];
        Self::with_friction("rigid-softening", &[0.0], values)
    }

    /// Linear up to the peak, then constant.
    pub fn elastic_plastic(peak_stress: f64, peak_slip: f64) -> Result<Self, Invalid> {
        let peak = (
            positive("peak_slip", peak_slip)?,
            positive("peak_stress", peak_stress)?,
        );
        let parameters = [("peak_stress", peak_stress), ("peak_slip", peak_slip)];
        Self::straight("elastic-plastic", [peak], &parameters)
    }

    /// Hart-Smith's law of a ductile adhesive: [elastic-plastic](Law::elastic_plastic) up to
    /// `final_slip`, where the stress drops to zero.
    pub fn hart_smith(peak_stress: f64, peak_slip: f64, final_slip: f64) -> Result<Self, Invalid> {
        let parameters = [
            ("peak_stress", positive("peak_stress", peak_stress)?),
            ("peak_slip", positive("peak_slip", peak_slip)?),
            ("final_slip", final_slip),
        ];
        at_least(("final_slip", final_slip), ("peak_slip", peak_slip))?;
        let points = [
            (peak_slip, peak_stress),
            (final_slip, peak_stress),
            (final_slip, 0.0),
        ];
        Self::straight("elastic-plastic", points, &parameters)
    }

    /// The stress is the slip times a `stiffness` in MPa/mm, and drops to zero at `peak_stress`.
    pub fn linear(stiffness: f64, peak_stress: f64) -> Result<Self, Invalid> {
        let parameters = [
            ("stiffness", positive("stiffness", stiffness)?),
            ("peak_stress", positive("peak_stress", peak_stress)?),
        ];
        let slip = positive("stiffness", peak_stress / stiffness)
            .map_err(|_| Invalid::new("stiffness", "gives a peak slip outside 1e-30 to 1e30"))?;
        Self::straight("linear", [(slip, peak_stress), (slip, 0.0)], &parameters)
    }

    /// A linear law that never fails. Straight pieces must end, so it levels off at a slip `reach`,
    /// and whoever makes it must end the path before that.
    pub(crate) fn unbounded(stiffness: f64, reach: f64) -> Result<Self, Invalid> {
        let stress = positive("stiffness", positive("stiffness", stiffness)? * reach)?;
        Self::straight("linear", [(reach, stress)], &[("stiffness", stiffness)])
    }

    /// Whether it is [such a law](Law::unbounded), whose peak and energy mean nothing.
    pub(crate) fn is_unbounded(&self) -> bool {
        self.name == "linear" && self.parameter("peak_stress").is_none()
    }
}
