//! The final slip that gives a law a wanted fracture energy.

use super::Law;
use crate::digits::apart;
use crate::invalid::{Invalid, positive};

/// A fracture energy in N/mm, given in place of a law's final slip.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Energy {
    /// All the area up to the final slip (G_F of D'Antino et al. 2018).
    Whole(f64),
    /// The area above the residual stress (G_c of Mirzaei et al. 2021); see
    /// [`Law::net_fracture_energy`].
    Net(f64),
}

impl Energy {
    /// The law of this energy, among those that `law` builds from a final slip.
    ///
    /// `least_slip` is the least final slip that the law can have: its `peak_slip` or
    /// `plateau_end`, or else zero. If several final slips will do, the least one found is taken.
    ///
    /// ```
    /// use shearlag::law::{Energy, Law};
    ///
    /// let law = Energy::Whole(1.2).law(0.05, |final_slip| Law::bilinear(6.0, 0.05, final_slip))?;
    /// assert!((law.debonding_slip() - 0.4).abs() < 1e-14);
    /// # Ok::<(), shearlag::Invalid>(())
    /// ```
    ///
    /// # Errors
    /// Those of `law`, or if no final slip gives this energy.
    pub fn law(
        self,
        least_slip: f64,
        law: impl Fn(f64) -> Result<Law, Invalid>,
    ) -> Result<Law, Invalid> {
        let (key, wanted, measure): (_, _, fn(&Law) -> f64) = match self {
            Self::Whole(energy) => ("fracture_energy", energy, Law::fracture_energy),
            Self::Net(energy) => ("net_fracture_energy", energy, Law::net_fracture_energy),
        };
        positive(key, wanted)?;
        let trial = |slip: f64| law(slip).map(|law| (slip, measure(&law) - wanted, law));
        let mut low = if least_slip > 0.0 {
            trial(least_slip)?
        } else {
            // A formula may carry no stress at first, or be too stiff for a usual slip.
            let starts = [1e-3, 1e-6, 1e-9, 1e-12, 1e-30, 1e-2, 1e-1, 1.0, 1e1, 1e2];
            let mut short = starts.into_iter().flat_map(trial).filter(|t| t.1 <= 0.0);
            short.next().map_or_else(|| trial(starts[0]), Ok)?
        };
        if low.1 > CLOSE * wanted {
            let least = apart(low.1 + wanted, wanted);
            let reason = format!("must be at least {least} for this law, but is {wanted}");
            return Err(Invalid::new(key, reason));
        }

        // The slip doubles until the energy is passed or the law fails; then the bracket closes,
        // by secants where they fall inside it, which for straight pieces is at once.
        let (mut high, mut previous) = (f64::INFINITY, None);
        let (mut latest, mut most) = ((low.0, low.1), low.1);
        for round in 0..400 {
            if low.1.abs() <= CLOSE * wanted || high - low.0 <= CLOSE * low.0 {
                break;
            }
            let secant = previous
                .map(|(slip, miss): (f64, f64)| {
                    latest.0 - latest.1 * (latest.0 - slip) / (latest.1 - miss)
                })
                .filter(|&slip| round % 8 != 7 && low.0 < slip && slip < high && high.is_finite());
            let slip = secant.unwrap_or((0.5 * (low.0 + high)).min(2.0 * low.0));
            match trial(slip) {
                Ok((_, miss, law)) if miss.abs() <= CLOSE * wanted => return Ok(law),
                Ok(next) => {
                    (previous, latest, most) = (Some(latest), (slip, next.1), most.max(next.1));
                    if next.1 < 0.0 {
                        low = next
                    } else {
                        high = slip
                    }
                }
                Err(_) => high = slip,
            }
        }
        if low.1.abs() <= 1e-9 * wanted {
            return Ok(low.2);
        }
        let reason = if most < 0.0 {
            let most = most + wanted;
            format!("is {wanted}, but no final slip gives this law more than {most:.6}")
        } else {
            format!("is {wanted}, but the law's energy jumps past that; give final_slip instead")
        };
        Err(Invalid::new(key, reason))
    }
}

/// Relative differences below this are round-off.
const CLOSE: f64 = 2e-15;
