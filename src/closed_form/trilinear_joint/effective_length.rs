//! Effective bond lengths (eqs 10, 33 to 35 and 39, and fig. 5a).

use super::law::TrilinearLaw;
use crate::closed_form::recognise::settling_slip;
use crate::closed_form::staged::{Layers, share};
use crate::digits::apart;
use crate::invalid::{Invalid, non_negative, positive};
use crate::law::Polyline;
use crate::numerics::roots::root;

/// The α of eq. 34 that the paper chooses for FRCM; for FRP it quotes 0.97.
pub const LOAD_SHARE: f64 = 0.999;

/// In fig. 5a the transfer zone ends where the strain is down to this share of the loaded end's.
const STRAIN_SHARE: f64 = 0.03;

impl TrilinearLaw {
    /// The elastic effective bond length, 2/λ (eq. 10).
    pub fn elastic_effective_length(&self, layers: &Layers) -> f64 {
        2.0 / layers.wavenumber(self.rising_slope())
    }

    /// The length whose load at the onset of debonding is `load_share` of an endless bond's
    /// (eqs 33 and 34). Where eq. 34 has no real root, that length is a short bond's and follows
    /// from eq. 22.
    ///
    /// # Errors
    /// Unless the share is above 0 and below 1.
    pub fn effective_length(&self, layers: &Layers, load_share: f64) -> Result<f64, Invalid> {
        let alpha = share(load_share)?;
        let omega = layers.wavenumber(self.softening_slope());
        let ratio = self.slope_ratio();
        // Eq. 30 is √((ω/λ)² tanh² + 1 − (τ_f/τ_max)²) in units of 2τ_max/(ωt*).
        let endless = ratio * ratio + self.squared_drop();
        let sech_squared = (1.0 - alpha) * (1.0 + alpha) * endless / (ratio * ratio);
        if sech_squared >= 1.0 {
            let friction = self.residual_stress() / self.peak_stress();
            return Ok((alpha * endless.sqrt()).atan2(friction) / omega);
        }
        let tanh = (1.0 - sech_squared).sqrt();
        let elastic =
            (tanh.ln_1p() - 0.5 * sech_squared.ln()) / layers.wavenumber(self.rising_slope());
        Ok(elastic + self.softening_angle(tanh) / omega)
    }
}

/// The effective length of any tabulated law, defined as in [`TrilinearLaw::effective_length`]:
/// for CML 1L to 4L where none was measured. Debonding starts where the stress becomes constant.
///
/// # Errors
/// Unless the share is above 0 and below 1, and the law has some area before it becomes constant.
pub fn effective_length_of_table(
    line: &Polyline,
    layers: &Layers,
    load_share: f64,
) -> Result<f64, Invalid> {
    let (alpha, end) = (share(load_share)?, settling_slip(line));
    // The squared load is proportional to the area between the two ends' slips.
    let far_energy = (1.0 - alpha * alpha) * positive("fracture_energy", line.energy(end))?;
    let far_slip = root(|slip| line.energy(slip) - far_energy, 0.0, end);
    let length = length_between(line, layers, [far_slip, end], 0.0);
    if length > 0.0 && length.is_finite() {
        return Ok(length);
    }
    let reason = format!("this law has no finite effective length for a share of {alpha}");
    Err(Invalid::new("load_share", reason))
}

/// The effective length of fig. 5a, for any tabulated law: the distance from the loaded end to
/// where the strain is 3 % of the loaded end's. The state is given by the slips at both ends; the
/// paper takes the onset of debonding.
///
/// # Errors
/// If a slip is negative or not finite, or the state carries no load.
pub fn effective_length_from_strain(
    line: &Polyline,
    layers: &Layers,
    far_slip: f64,
    loaded_slip: f64,
) -> Result<f64, Invalid> {
    // The squared strain is proportional to the area under the law from the far end's slip.
    let far_energy = line.energy(non_negative("far_slip", far_slip)?);
    let whole = line.energy(positive("slip", loaded_slip)?);
    if whole - far_energy <= 1e-9 * whole {
        return Err(Invalid::new("slip", "this state carries no load"));
    }
    let energy = STRAIN_SHARE * STRAIN_SHARE * (whole - far_energy);
    let slip = root(
        |slip| line.energy(slip) - far_energy - energy,
        far_slip,
        loaded_slip,
    );
    let gradient = (2.0 * layers.factor() * energy).sqrt();
    Ok(length_between(line, layers, [slip, loaded_slip], gradient))
}

/// The length of bond over which the slip grows from one value to another, from a first s'.
fn length_between(
    line: &Polyline,
    layers: &Layers,
    [from, to]: [f64; 2],
    mut gradient: f64,
) -> f64 {
    let (mut slip, mut stress, mut length) = (from, line.stress(from), 0.0);
    // At a jump the first point of the two ends the last piece, and the rest have no width.
    let corners = line.points().filter(|&(s, _)| s > from && s <= to);
    for (next, next_stress) in corners.chain([(to, line.stress(to))]) {
        let step = next - slip;
        if step > 0.0 {
            let gain = layers.factor() * (stress + next_stress) * step;
            let next_gradient = (gradient * gradient + gain).sqrt();
            // Across a straight piece of length h, tanh(μh/2)/μ = Δs/(s'_a + s'_b); tan if it falls.
            let half = step / (gradient + next_gradient);
            let mu = layers.wavenumber((next_stress - stress).abs() / step);
            length += 2.0
                * match next_stress - stress {
                    rise if rise > 0.0 => (mu * half).atanh() / mu,
                    rise if rise < 0.0 => (mu * half).atan() / mu,
                    _ => half,
                };
            gradient = next_gradient;
        }
        (slip, stress) = (next, next_stress);
    }
    length
}

/// The effective bond length from a test's debonding and peak loads (eq. 35). It is close only
/// where the friction is small beside the peak stress.
///
/// # Errors
/// Without friction, or unless the peak exceeds the debonding load by less than the whole bond's friction.
pub fn effective_length_from_loads(
    layers: &Layers,
    length: f64,
    residual_stress: f64,
    debonding_load: f64,
    peak_load: f64,
) -> Result<f64, Invalid> {
    let friction = layers.perimeter * positive("residual_stress", residual_stress)?;
    let gain = positive("peak_load", peak_load)? - positive("debonding_load", debonding_load)?;
    let effective = positive("joint.length", length)? - gain / friction;
    if gain >= 0.0 && effective > 0.0 {
        return Ok(effective);
    }
    let most = debonding_load + friction * length;
    let reason = format!(
        "must lie between the debonding load ({}) and that plus the whole bond's friction ({}), but is {peak_load}",
        apart(debonding_load, peak_load),
        apart(most, peak_load)
    );
    Err(Invalid::new("peak_load", reason))
}

/// An estimate of the peak load for any law: the debonding load of an endless bond, plus
/// friction on what exceeds the effective length (eqs 38 and 39).
///
/// # Errors
/// If a number is out of range, or the bond is shorter than the effective length.
pub fn peak_load_estimate(
    layers: &Layers,
    length: f64,
    residual_stress: f64,
    fracture_energy: f64,
    effective_length: f64,
) -> Result<f64, Invalid> {
    let spare = positive("joint.length", length)? - positive("effective_length", effective_length)?;
    if spare < 0.0 {
        let reason = format!(
            "must be at least the effective length ({}), but is {length}",
            apart(effective_length, length)
        );
        return Err(Invalid::new("joint.length", reason));
    }
    let friction = layers.perimeter * non_negative("residual_stress", residual_stress)?;
    Ok(layers.long_bond_load(fracture_energy)? + friction * spare)
}
