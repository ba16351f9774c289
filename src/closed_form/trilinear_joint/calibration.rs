//! The eight ways from a measured law to a trilinear one (section 5).

use super::law::TrilinearLaw;
use crate::closed_form::recognise::settling_slip;
use crate::closed_form::staged::{Layers, falling, share};
use crate::invalid::{Invalid, positive};
use crate::law::Polyline;
use crate::numerics::roots::{maximum, root};

/// What a trilinear law keeps of a measured one, besides its fracture energy and friction.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Calibration {
    /// CML 1: the rising slope and the peak stress.
    SlopeAndPeakStress,
    /// CML 2: the rising slope and the peak slip.
    SlopeAndPeakSlip,
    /// CML 3: the peak stress and the peak slip.
    PeakStressAndPeakSlip,
    /// CML 4: the rising slope and the final slip.
    SlopeAndFinalSlip,
    /// CML 1L: the effective length and the rising slope.
    LengthAndSlope,
    /// CML 2L: the effective length and the peak slip.
    LengthAndPeakSlip,
    /// CML 3L: the effective length and the peak stress.
    LengthAndPeakStress,
    /// CML 4L: the effective length and the final slip.
    LengthAndFinalSlip,
}

impl Calibration {
    /// All eight, in the paper's order.
    pub const ALL: [Self; 8] = [
        Self::SlopeAndPeakStress,
        Self::SlopeAndPeakSlip,
        Self::PeakStressAndPeakSlip,
        Self::SlopeAndFinalSlip,
        Self::LengthAndSlope,
        Self::LengthAndPeakSlip,
        Self::LengthAndPeakStress,
        Self::LengthAndFinalSlip,
    ];

    /// The paper's name for it.
    pub fn name(self) -> &'static str {
        [
            "CML 1", "CML 2", "CML 3", "CML 4", "CML 1L", "CML 2L", "CML 3L", "CML 4L",
        ][self as usize]
    }
}

/// The features of a measured law (the paper's CML 0) that a trilinear law can keep.
/// Overwrite any that you know better than the table shows it, as with a noisy tail.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct LawFeatures {
    /// k_1: the secant to where the stress first reaches 5 % of the peak, so that a finely sampled
    /// start does not decide it. Infinite for a rigid start.
    pub rising_slope: f64,
    /// τ_max, the highest stress.
    pub peak_stress: f64,
    /// s_0, the first slip at that stress.
    pub peak_slip: f64,
    /// s_f, the slip from which the stress stays constant.
    pub final_slip: f64,
    /// τ_f, that constant stress.
    pub residual_stress: f64,
    /// G_F, the area up to the final slip (eq. 2).
    pub fracture_energy: f64,
    /// The effective length to keep, if known.
    length: Option<Target>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
struct Target {
    layers: Layers,
    length: f64,
    load_share: f64,
}

impl LawFeatures {
    /// Reads the features off a tabulated law.
    pub fn of(line: &Polyline) -> Self {
        let (peak_stress, final_slip) = (line.peak_stress(), settling_slip(line));
        let early = 0.05 * peak_stress;
        let early_slip = (line.points().zip(line.points().skip(1)))
            .find(|&(_, (_, stress))| stress >= early)
            .map_or(0.0, |(a, b)| {
                a.0 + (b.0 - a.0) * (early - a.1) / (b.1 - a.1)
            });
        Self {
            rising_slope: early / early_slip,
            peak_stress,
            peak_slip: line.peak_slip(),
            final_slip,
            residual_stress: line.residual_stress(),
            fracture_energy: line.energy(final_slip),
            length: None,
        }
    }

    /// Adds the effective length that CML 1L to 4L keep, in the sense of
    /// [`TrilinearLaw::effective_length`]: a measured one, or that of
    /// [`effective_length_of_table`](super::effective_length_of_table).
    ///
    /// # Errors
    /// Unless the length is above zero, and the share above 0 and below 1.
    pub fn with_effective_length(
        mut self,
        length: f64,
        layers: &Layers,
        load_share: f64,
    ) -> Result<Self, Invalid> {
        self.length = Some(Target {
            layers: *layers,
            length: positive("effective_length", length)?,
            load_share: share(load_share)?,
        });
        Ok(self)
    }

    /// The trilinear law that keeps the chosen features. Should several laws have the effective
    /// length, it is the one whose peak lies nearest the measured peak.
    ///
    /// # Errors
    /// If no trilinear law has those features; the message names the way and the obstacle.
    pub fn trilinear(&self, way: Calibration) -> Result<TrilinearLaw, Invalid> {
        self.derive(way).map_err(|Invalid { key, reason }| {
            Invalid::new(
                "law",
                format!("{} has no solution: {key} {reason}", way.name()),
            )
        })
    }

    fn derive(&self, way: Calibration) -> Result<TrilinearLaw, Invalid> {
        let friction = self.residual_stress;
        falling(self.peak_stress, friction)?;
        let twice = 2.0 * positive("fracture_energy", self.fracture_energy)?;
        let slope = || elastic("rising_slope", self.rising_slope);
        let peak_slip = || elastic("peak_slip", self.peak_slip);
        let final_slip = || positive("final_slip", self.final_slip);
        let through = |stress, slip| {
            TrilinearLaw::with_fracture_energy(stress, slip, self.fracture_energy, friction)
        };
        let between = |low: f64, high: f64, along: f64| low + along * (high - low);
        // Throughout, 2 G_F = τ_max s_f + τ_f (s_f − s_0).
        match way {
            Calibration::SlopeAndPeakStress => {
                through(self.peak_stress, self.peak_stress / slope()?)
            }
            Calibration::SlopeAndPeakSlip => through(slope()? * peak_slip()?, self.peak_slip),
            Calibration::PeakStressAndPeakSlip => through(self.peak_stress, peak_slip()?),
            Calibration::SlopeAndFinalSlip => {
                let (k, end) = (slope()?, final_slip()?);
                let (least, most) = (friction * (end - 0.5 * friction / k), 0.5 * k * end * end);
                if k * end <= friction || twice <= 2.0 * least || twice >= 2.0 * most {
                    let reason = format!(
                        "is {}, which no law with this rising slope, final slip and friction encloses",
                        self.fracture_energy
                    );
                    return Err(Invalid::new("fracture_energy", reason));
                }
                let stress = (twice - friction * end) / (end - friction / k);
                TrilinearLaw::new(stress, stress / k, end, friction)
            }
            Calibration::LengthAndSlope => {
                let k = slope()?;
                self.matching_length(|along| {
                    let stress = between(friction, (twice * k).sqrt(), along);
                    through(stress, stress / k)
                })
            }
            Calibration::LengthAndPeakSlip => {
                let slip = peak_slip()?;
                self.matching_length(|along| through(between(friction, twice / slip, along), slip))
            }
            Calibration::LengthAndPeakStress => {
                let stress = self.peak_stress;
                self.matching_length(|along| through(stress, along * twice / stress))
            }
            Calibration::LengthAndFinalSlip => {
                let end = final_slip()?;
                // Any earlier peak would lie below the friction.
                let earliest = (2.0 * end - twice / friction).max(0.0);
                self.matching_length(|along| {
                    let slip = between(earliest, end, along);
                    TrilinearLaw::new((twice - friction * (end - slip)) / end, slip, end, friction)
                })
            }
        }
    }

    /// The law with the wanted effective length, in a family that runs from 0 to 1.
    fn matching_length(
        &self,
        family: impl Fn(f64) -> Result<TrilinearLaw, Invalid>,
    ) -> Result<TrilinearLaw, Invalid> {
        let target = self.length.ok_or_else(|| {
            Invalid::new("effective_length", "is not given, and this way keeps it")
        })?;
        // On a logistic scale, since the wanted law may lie very near either end of the family.
        let member = |u: f64| family(1.0 / (1.0 + (-u).exp()));
        let length = |u: f64| {
            member(u)
                .and_then(|law| law.effective_length(&target.layers, target.load_share))
                .unwrap_or(f64::NAN)
        };
        member(0.0)?;
        let mut scan: Vec<(f64, f64)> = (-100..=100)
            .map(|step| 0.25 * f64::from(step))
            .map(|u| (u, length(u)))
            .filter(|(_, length)| length.is_finite())
            .collect();
        // The length need not be monotonic, and two roots may flank a turning point.
        let turns: Vec<(f64, f64)> = (scan.windows(3))
            .filter(|w| (w[1].1 - w[0].1) * (w[2].1 - w[1].1) < 0.0)
            .map(|w| {
                let sign = (w[1].1 - w[0].1).signum();
                let (u, top) = maximum(|u| sign * length(u), w[0].0, w[2].0);
                (u, sign * top)
            })
            .collect();
        scan.extend(turns);
        scan.sort_by(|a, b| a.0.total_cmp(&b.0));
        let remoteness = |law: &TrilinearLaw| {
            let along = (law.peak_slip() - self.peak_slip) / law.final_slip();
            along.hypot(law.peak_stress() / self.peak_stress - 1.0)
        };
        (scan.windows(2))
            .filter(|w| (w[0].1 - target.length) * (w[1].1 - target.length) <= 0.0)
            .filter_map(|w| member(root(|u| length(u) - target.length, w[0].0, w[1].0)).ok())
            .min_by(|a, b| remoteness(a).total_cmp(&remoteness(b)))
            .ok_or_else(|| {
                let lengths = scan.iter().map(|&(_, length)| length);
                let reason = format!(
                    "is {} mm, but the laws with the other features have from {:.4} to {:.4} mm",
                    target.length,
                    lengths.clone().fold(f64::INFINITY, f64::min),
                    lengths.fold(0.0, f64::max),
                );
                Invalid::new("effective_length", reason)
            })
    }
}

/// Passes a feature of the rising branch, which a rigid law lacks.
fn elastic(key: &str, value: f64) -> Result<f64, Invalid> {
    if value == 0.0 || value == f64::INFINITY {
        let reason = format!("is {value}, but a trilinear law cannot start rigid or slack");
        return Err(Invalid::new(key, reason));
    }
    positive(key, value)
}
