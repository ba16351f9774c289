//! Rough outlines of a law, from which a descent of any type of law can start.
//!
//! A corner of a law beyond the data's last slip has no effect, so no descent brings it back.
//! Outlines therefore lie within the data.

use super::objective::Objective;
use super::readings::Readings;
use crate::law::Law;
use crate::model::Member;
use crate::numerics::signal::{despiked, extremes};

#[derive(Debug, Clone, Copy)]
pub(super) struct Sketch {
    stress: f64,
    slip: f64,
    /// The power of the slip by which the stress rises.
    rise: f64,
    plateau_end: f64,
    end: f64,
    residual: f64,
}

impl Sketch {
    /// That of a law, as far as the slip `reach`.
    pub fn of_law(law: &Law, reach: f64) -> Self {
        let stress = law.peak_stress();
        let end = law.debonding_slip().min(reach).max(1e-6);
        let slip = law.peak_slip().clamp(1e-3 * end, end);
        let end = end.max(1.1 * slip);
        let plateau_end = law.parameter("plateau_end").unwrap_or(slip);
        Self {
            stress,
            slip,
            rise: (stress / law.stress(0.5 * slip)).log2().clamp(0.05, 1.0),
            plateau_end: plateau_end.clamp(slip, 0.1 * slip + 0.9 * end),
            end,
            residual: law.stress(end).min(0.9 * stress),
        }
    }

    /// The same with room between its corners, so that a descent can move each either way.
    pub fn loosened(self) -> Self {
        let slip = self.slip.max(0.01 * self.end);
        let end = self.end.max(2.0 * slip);
        Self {
            slip,
            rise: 0.6,
            plateau_end: slip + 0.2 * (end - slip),
            end,
            residual: self.residual.min(0.5 * self.stress),
            ..self
        }
    }

    /// Those that a joint's curve suggests, by its peak and its end; none for other data.
    pub fn of_curve(readings: &Readings) -> Vec<Self> {
        let problem = &readings.set.case.problem;
        let (Some(_), Member::Joint(joint)) = (readings.curve, &problem.member) else {
            return Vec::new();
        };
        let (origin, zero) = readings.offsets_at(&[0.0; 2]);
        let loads = despiked(
            &readings
                .points
                .iter()
                .map(|row| row.y - zero)
                .collect::<Vec<_>>(),
        );
        let peak = extremes(loads.iter().copied()).1;
        let last = loads[loads.len() - 1].max(0.0);
        let layer = &problem.reinforcement;
        let area = layer.perimeter() * joint.length;
        let travel = readings.travel();
        let at =
            |row: Option<usize>| (readings.points[row.unwrap_or(0)].x - origin).max(1e-3 * travel);
        let is_high = |load: &f64| *load >= 0.97 * peak;
        let [top, shoulder] = [
            loads.iter().position(is_high),
            loads.iter().rposition(is_high),
        ]
        .map(at);
        let foot = at(loads
            .iter()
            .rposition(|load| *load > last + 0.05 * (peak - last)));
        let mut sketches = Vec::new();
        for end in [foot.max(1.2 * shoulder), 0.5 * foot, 0.2 * foot] {
            // A short joint bears its stress all over, and a long one has P² = 2 G EA p.
            let stress = (peak / area)
                .max(peak * peak / (layer.axial_stiffness() * layer.perimeter() * end));
            for share in [1.0, 0.3, 0.05] {
                let slip = share
                    * top
                        .min(0.5 * end)
                        .max(if end > shoulder { top } else { 0.0 });
                sketches.extend([0.25, 0.8].map(|rise| Self {
                    stress,
                    slip,
                    rise,
                    plateau_end: if end > shoulder {
                        shoulder
                    } else {
                        slip + 0.2 * (end - slip)
                    },
                    end,
                    residual: (last / area).min(0.9 * stress),
                }));
            }
        }
        sketches
    }

    /// What a law of this type takes for a parameter, if the outline tells.
    pub fn value(&self, law_type: &str, name: &str) -> Option<f64> {
        Some(match (name, law_type) {
            ("peak_stress", _) => self.stress,
            ("peak_slip", _) => self.slip,
            ("plateau_end", _) => self.plateau_end,
            ("final_slip", _) => self.end,
            ("residual_stress", _) => self.residual,
            ("fracture_energy", _) => 0.5 * self.stress * self.end,
            // The exponential law's peak stress is BG/2.
            ("ductility", _) => 4.0 / self.end,
            ("exponent", "popovics") => 3.0,
            ("exponent", "power-plateau") => self.rise,
            _ => return None,
        })
    }

    /// The point of a space that has this outline. All else stays at its start.
    pub fn point(&self, objective: &Objective, law_type: &str) -> Vec<f64> {
        let mut x = objective.origin();
        (objective.space).place(&mut x, |key| {
            self.value(law_type, key.strip_prefix("law.")?)
        });
        x
    }
}

/// The largest slip that the data can show, as far as its curves tell.
pub(super) fn reach(readings: &[Readings]) -> f64 {
    Some(extremes(readings.iter().map(Readings::travel)).1)
        .filter(|travel| *travel > 0.0)
        .unwrap_or(f64::INFINITY)
}
