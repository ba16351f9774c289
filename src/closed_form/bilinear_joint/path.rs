//! The stages of debonding, with their states and fields.

use super::joint::BilinearJoint;
use crate::closed_form::Fields;
use crate::closed_form::sampling::{refine, stage_seeds};
use crate::invalid::Invalid;
use crate::numerics::plane::Plane;
use crate::numerics::roots::root;

/// A stage of debonding, named for the zones that the bond has.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    /// All of the bond is elastic.
    Elastic,
    /// A softening zone grows from the loaded end.
    ElasticSoftening,
    /// A short bond softens all along.
    Softening,
    /// In a long bond a crack runs from the loaded end.
    ElasticSofteningDebonded,
    /// The last critical length of a long bond softens, while the crack stands still.
    SofteningDebonded,
}

impl Stage {
    /// Martinelli's name. He describes the last stage without naming it; "So-De" follows his pattern.
    pub fn martinelli(self) -> &'static str {
        self.names().0
    }

    /// Oller's name.
    pub fn oller(self) -> &'static str {
        self.names().1
    }

    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Elastic => ("El", "1"),
            Self::ElasticSoftening => ("El-So", "2a"),
            Self::Softening => ("So", "2b"),
            Self::ElasticSofteningDebonded => ("El-So-De", "3a"),
            Self::SofteningDebonded => ("So-De", "3b"),
        }
    }
}

/// One equilibrium state.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct State {
    /// The stage that it belongs to.
    pub stage: Stage,
    /// How much of that stage is done, from 0 to 1.
    pub progress: f64,
    /// The force at the loaded end.
    pub load: f64,
    /// The slip at the loaded end.
    pub slip: f64,
    /// The slip at the far end.
    pub far_slip: f64,
    /// The length of the elastic zone.
    pub elastic_length: f64,
    /// The length of the softening zone.
    pub softening_length: f64,
    /// The length of the crack.
    pub debonded_length: f64,
}

/// The lengths of the zones, and the highest bond stress as a share of the law's peak.
struct Zones {
    elastic: f64,
    softening: f64,
    debonded: f64,
    share: f64,
}

impl BilinearJoint {
    /// The stages that this joint goes through, in order (Oller, table 3.1).
    pub fn stages(&self) -> &'static [Stage] {
        use Stage::*;
        if self.is_long() {
            &[
                Elastic,
                ElasticSoftening,
                ElasticSofteningDebonded,
                SofteningDebonded,
            ]
        } else {
            &[Elastic, ElasticSoftening, Softening]
        }
    }

    /// The state at a progress from 0 to 1 through a stage; `None` outside that range, or if the
    /// joint has no such stage. The elastic limit ends the first stage, and debonding starts at the
    /// end of a long joint's second.
    pub fn state(&self, stage: Stage, progress: f64) -> Option<State> {
        self.has(stage, progress).then(|| self.at(stage, progress))
    }

    /// The fields of one of this joint's states at `x` from the far end; `None` outside the bond.
    pub fn fields(&self, state: &State, x: f64) -> Option<Fields> {
        (self.has(state.stage, state.progress) && (0.0..=self.length).contains(&x)).then(|| {
            let zones = self.zones(state.stage, state.progress);
            let beyond = x - zones.elastic;
            if beyond <= 0.0 && zones.elastic > 0.0 {
                self.elastic_field(&zones, x)
            } else {
                let cracked = (beyond - zones.softening).clamp(0.0, zones.debonded);
                self.inelastic_field(&zones, beyond.min(zones.softening), cracked)
            }
        })
    }

    /// The state of highest load, exact for any length (Oller 3.50 and 3.52).
    pub fn peak(&self) -> State {
        let (alpha, beta) = (self.elastic_rate, self.softening_rate);
        let slope = |progress: f64| {
            let zone = progress * self.softened_length;
            (alpha * (alpha * (self.length - zone)).tanh()).atan2(beta) - beta * zone
        };
        self.at(Stage::ElasticSoftening, root(slope, 0.0, 1.0))
    }

    /// The whole path, so finely that it strays from the chords by at most `resolution`, with slip
    /// and load each scaled by its largest value. It holds the peak and the end of each stage.
    ///
    /// # Errors
    /// If the resolution is not between 1e-8 and 1.
    pub fn curve(&self, resolution: f64) -> Result<Vec<State>, Invalid> {
        let peak = self.peak();
        let ends = self.stages().iter().map(|&stage| self.at(stage, 1.0));
        let plane = Plane::spanning(ends.chain([peak]).map(|state| (state.slip, state.load)));
        let mut curve = vec![self.at(Stage::Elastic, 0.0)];
        for &stage in self.stages() {
            let place = |progress| {
                let state = self.at(stage, progress);
                plane.place(state.slip, state.load)
            };
            let knots = refine(
                &stage_seeds((stage == peak.stage).then_some(peak.progress)),
                place,
                resolution,
            )?;
            curve.extend(knots[1..].iter().map(|&knot| self.at(stage, knot)));
        }
        Ok(curve)
    }

    fn has(&self, stage: Stage, progress: f64) -> bool {
        self.stages().contains(&stage) && (0.0..=1.0).contains(&progress)
    }

    pub(super) fn at(&self, stage: Stage, progress: f64) -> State {
        let zones = self.zones(stage, progress);
        let far = if zones.elastic > 0.0 {
            self.elastic_field(&zones, 0.0)
        } else {
            self.inelastic_field(&zones, 0.0, 0.0)
        };
        let loaded = if stage == Stage::Elastic {
            self.elastic_field(&zones, self.length)
        } else {
            self.inelastic_field(&zones, zones.softening, zones.debonded)
        };
        State {
            stage,
            progress,
            load: loaded.force,
            slip: loaded.slip,
            far_slip: far.slip,
            elastic_length: zones.elastic,
            softening_length: zones.softening,
            debonded_length: zones.debonded,
        }
    }

    /// Martinelli drives the path by the far slip, which underflows in a long bond. The zones'
    /// lengths, which Oller uses, do not.
    fn zones(&self, stage: Stage, progress: f64) -> Zones {
        let (elastic, softening, share) = match stage {
            Stage::Elastic => (self.length, 0.0, progress),
            Stage::ElasticSoftening => {
                let softening = progress * self.softened_length;
                (self.length - softening, softening, 1.0)
            }
            Stage::Softening => (0.0, self.length, 1.0 - progress),
            Stage::ElasticSofteningDebonded => {
                let elastic = (1.0 - progress) * (self.length - self.softened_length);
                (elastic, self.full_softening_zone(elastic), 1.0)
            }
            Stage::SofteningDebonded => (0.0, self.critical_length(), 1.0 - progress),
        };
        let debonded = match stage {
            Stage::ElasticSofteningDebonded | Stage::SofteningDebonded => {
                (self.length - elastic - softening).max(0.0)
            }
            _ => 0.0,
        };
        Zones {
            elastic,
            softening,
            debonded,
            share,
        }
    }

    /// Martinelli 9; Oller 3.20, 3.21, 3.26, 3.27, 3.79 and 3.80, in decaying exponentials.
    fn elastic_field(&self, zones: &Zones, x: f64) -> Fields {
        let alpha = self.elastic_rate;
        let common = zones.share * (alpha * (x - zones.elastic)).exp()
            / (1.0 + (-2.0 * alpha * zones.elastic).exp());
        let odd = -(-2.0 * alpha * x).exp_m1();
        let (cosh, sinh) = (common * (2.0 - odd), common * odd);
        self.scaled_field(self.peak_slip * cosh, cosh, sinh / alpha)
    }

    /// The fields after some length of the softening zone (Martinelli 15 and 23; Oller 3.28, 3.29,
    /// 3.65, 3.66, 3.81, 3.82, 3.96 and 3.97) and of the crack (Martinelli 28; Oller 3.83 and 3.95).
    fn inelastic_field(&self, zones: &Zones, softening: f64, debonded: f64) -> Fields {
        let (alpha, beta) = (self.elastic_rate, self.softening_rate);
        let elastic = (alpha * zones.elastic).tanh() / alpha;
        let (sin, cos) = (beta * softening).sin_cos();
        let carrying = zones.share * sin / beta + elastic * cos;
        // The share of the peak stress that is lost, with 1 − cos written so that it does not cancel.
        let versine = 2.0 * (0.5 * beta * softening).sin().powi(2);
        let lost = 1.0 - zones.share + zones.share * versine + beta * elastic * sin;
        let stretch = beta * beta * carrying * debonded;
        let slip = self.peak_slip + (self.final_slip - self.peak_slip) * (lost + stretch);
        let share = if debonded > 0.0 {
            0.0
        } else {
            (1.0 - lost).max(0.0)
        };
        self.scaled_field(slip, share, carrying)
    }

    /// The fields from the stress as a share of the peak, and the length of bond that would carry
    /// the force at the peak stress.
    fn scaled_field(&self, slip: f64, share: f64, carrying_length: f64) -> Fields {
        let force = self.perimeter * self.peak_stress * carrying_length;
        Fields {
            slip,
            bond_stress: share * self.peak_stress,
            force,
        }
    }
}
