//! The path of the cohesive solution: its notable states, its curve and its instabilities.

use super::beam::PlatedBeam;
use super::numerics::{first_crossing, scaled_by};
use super::state::State;
use crate::closed_form::sampling::refine;
use crate::invalid::{Invalid, non_negative};
use crate::numerics::roots::root;

/// The load grows without bound as the last of the plate debonds.
const LAST_FRACTION: f64 = 0.999_999;

impl PlatedBeam {
    /// The end of the elastic stage (26).
    pub fn elastic_limit(&self) -> State {
        State::new(self, self.model.elastic(1.0))
    }

    /// The local maximum of the load (44, 45); `None` where the load only rises. That includes short
    /// plates for which eq. 44 has a root, but which start to debond before they reach it.
    pub fn peak(&self) -> Option<State> {
        Some(State::new(self, self.model.peak()?))
    }

    /// The end of the second stage (35); `None` for an elastic-plastic law.
    pub fn debonding_onset(&self) -> Option<State> {
        self.debonds()
            .then(|| State::new(self, self.model.debonding(0.0)))
    }

    fn debonds(&self) -> bool {
        self.model.ductility.is_finite()
    }

    /// The state in which a fraction of the plate has reached the law's last point: has debonded, or
    /// with an elastic-plastic law has yielded.
    ///
    /// # Errors
    /// The fraction is not between 0 and 0.999999.
    pub fn at_fraction(&self, fraction: f64) -> Result<State, Invalid> {
        if !(0.0..=LAST_FRACTION).contains(&fraction) {
            let reason = format!("must lie between 0 and {LAST_FRACTION}, but is {fraction}");
            return Err(Invalid::new("fraction", reason));
        }
        let length = fraction * self.model.half_plate;
        let zones = if self.debonds() {
            self.model.debonding(length)
        } else {
            self.model.with_process_zone(length)
        };
        Ok(State::new(self, zones))
    }

    /// The state with a given slip at the plate's ends, which rises all along the path (§6).
    ///
    /// # Errors
    /// The slip is negative, or is not reached until next to nothing is left of the bond.
    pub fn at_edge_slip(&self, slip: f64) -> Result<State, Invalid> {
        let model = &self.model;
        let delta = non_negative("slip", slip)? / self.scales.slip;
        let zones = if delta <= 1.0 {
            model.elastic(delta)
        } else if delta <= model.ductility {
            model.with_growth(delta - 1.0, 0.0)
        } else {
            let excess = |debonded| model.edge_slip(&model.debonding(debonded)) - delta;
            let last = LAST_FRACTION * model.half_plate;
            if excess(last) < 0.0 {
                let reason = format!("{slip} is not reached until the whole plate has debonded");
                return Err(Invalid::new("slip", reason));
            }
            model.debonding(root(excess, 0.0, last))
        };
        Ok(State::new(self, zones))
    }

    /// The path from no load to [`at_fraction(fraction)`](Self::at_fraction), through the elastic
    /// limit, the peak and the onset of debonding. The solver's path ends at a fraction of 0.9.
    ///
    /// With load, deflection and edge slip each scaled by its largest value, the exact path stays
    /// within `resolution` of the straight lines between the states.
    ///
    /// # Errors
    /// The resolution is not between 1e-8 and 1, or the fraction not between 0 and 0.999999.
    pub fn curve(&self, resolution: f64, fraction: f64) -> Result<Vec<State>, Invalid> {
        let (model, end) = (&self.model, self.at_fraction(fraction)?);
        let state = |zones| State::new(self, zones);
        let mut softening = vec![(0.0, self.elastic_limit())];
        if model.softening() > 0.0 {
            softening.extend(model.peak().map(|peak| (peak.growth, state(peak))));
            match self.debonding_onset() {
                Some(onset) => softening.push((model.softening(), onset)),
                None if fraction > 0.0 => {
                    let yielded = model.with_process_zone(fraction * model.half_plate);
                    softening.push((yielded.growth, end));
                }
                None => {}
            }
        }
        let place = scaled_by(softening.iter().map(|mark| mark.1).chain([end]));
        let mut curve = vec![state(model.elastic(0.0)), softening[0].1];
        // Each stretch ends on its landmark itself, which its parameter gives only to rounding.
        let mut follow = |at: &dyn Fn(f64) -> State, from: f64, (to, landmark): (f64, State)| {
            let knots = refine(&[from, to], |knot| place(at(knot)), resolution)?;
            curve.extend(knots[1..knots.len() - 1].iter().map(|&knot| at(knot)));
            curve.push(landmark);
            Ok::<_, Invalid>(())
        };
        for pair in softening.windows(2) {
            let at = |growth| state(model.with_growth(growth, 0.0));
            follow(&at, pair[0].0, pair[1])?;
        }
        if self.debonds() && fraction > 0.0 {
            let at = |debonded| state(model.debonding(debonded));
            follow(&at, 0.0, (fraction * model.half_plate, end))?;
        }
        Ok(curve)
    }

    /// Whether the load falls somewhere, so that a load-controlled test jumps (figs 10 and 11).
    pub fn snap_through(&self) -> bool {
        self.model.peak().is_some()
    }

    /// Whether the deflection falls somewhere, so that a deflection-controlled test jumps too.
    pub fn snap_back(&self) -> bool {
        self.snap_back_onset().is_some()
    }

    /// The state at which the deflection first turns back, if it does.
    pub fn snap_back_onset(&self) -> Option<State> {
        let model = &self.model;
        let peak = model.peak()?;
        // The deflection can fall only while the load does: from the peak to a trough in the third stage.
        let softening = || {
            let rate = |growth| model.deflection_rate(&model.with_growth(growth, 0.0));
            let growth = first_crossing(rate, peak.growth, model.softening())?;
            Some(if growth > peak.growth {
                model.with_growth(growth, 0.0)
            } else {
                peak
            })
        };
        let debonding = || {
            let load_rate = |debonded| model.load_rate(&model.debonding(debonded));
            let trough = root(load_rate, 0.0, model.half_plate * (1.0 - 1e-12));
            let rate = |debonded| model.deflection_rate(&model.debonding(debonded));
            Some(model.debonding(first_crossing(rate, 0.0, trough)?))
        };
        Some(State::new(self, softening().or_else(debonding)?))
    }
}
