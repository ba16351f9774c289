//! Seeded random problems: every kind of law and set-up, from fibres of microns to bolts of metres.

use fastrand::Rng;
use shearlag::case::Case;
use shearlag::law::{Law, Polyline, Unloading};
use shearlag::model::{
    Anchor, Beam, Control, History, Joint, Loading, Member, Problem, Reinforcement, Setup,
    Substrate, Theory, Yielding, Zone,
};

/// Which problems are drawn.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Family {
    /// Pull-push joints without history, which have an exact solution.
    Plain,
    /// Any set-up without history.
    Mixed,
    /// Any set-up with damage or friction on unloading, some with a loading programme.
    Unloading,
    /// Either of those two with a reinforcement that yields or pulls out, a strain factor, or an anchor curve.
    Yielding,
    /// Beams and joints of real sizes and materials, whose answers are judged too.
    Realistic,
    /// Bars, bolts, fibres, piles and beams with their features combined, judged as a user would.
    Members,
}

/// A problem, and a few words on how it was drawn.
pub struct Drawn {
    pub problem: Problem,
    pub label: String,
}

struct Dice(Rng);

impl Dice {
    fn between(&mut self, low: f64, high: f64) -> f64 {
        low + (high - low) * self.0.f64()
    }

    fn spread(&mut self, low: f64, high: f64) -> f64 {
        self.between(low.ln(), high.ln()).exp()
    }

    fn chance(&mut self, probability: f64) -> bool {
        self.0.f64() < probability
    }

    /// A law whose stresses are of the order of `stress` and whose slips end near `slip`.
    fn law(&mut self, stress: f64, slip: f64) -> (&'static str, Law) {
        let residual = if self.chance(0.5) {
            0.0
        } else {
            stress * self.between(0.01, 0.6)
        };
        let early = slip * self.spread(0.005, 0.9);
        let (name, law) = match self.0.usize(..KINDS) {
            0 => ("bilinear", Law::bilinear(stress, early, slip)),
            1 => ("trilinear", Law::trilinear(stress, early, slip, residual)),
            2 => (
                "elastic-brittle",
                Law::elastic_brittle(stress, slip, residual),
            ),
            3 => ("dugdale", Law::dugdale(stress, slip, residual)),
            4 => (
                "rigid-softening",
                Law::rigid_softening(stress, slip, residual),
            ),
            5 => ("elastic-plastic", Law::elastic_plastic(stress, slip)),
            6 => (
                "hardening",
                Law::table([(early, stress * self.between(0.2, 0.9)), (slip, stress)]),
            ),
            7 => ("peaks", Law::table(self.jagged(stress, slip, 0.0))),
            8 => ("jumps", Law::table(self.jagged(stress, slip, 0.3))),
            9 => (
                "noisy",
                Law::table(self.noisy(stress, early, slip, residual)),
            ),
            10 => (
                "exponential",
                Law::exponential(0.5 * stress * slip, 4.0 / slip),
            ),
            11 => (
                "linear-exponential",
                Law::linear_exponential(stress, 0.5 * early, 0.5 * stress * slip),
            ),
            12 => (
                "popovics",
                Law::popovics(stress, 0.3 * slip, self.between(2.5, 8.0)),
            ),
            13 => {
                let plateau_end = self.between(early, slip);
                (
                    "power-plateau",
                    Law::power_plateau(
                        stress,
                        early,
                        self.between(0.2, 1.0),
                        plateau_end,
                        slip,
                        residual,
                    ),
                )
            }
            _ => ("friction", Law::table([(0.0, stress)])),
        };
        (name, law.expect("the drawn parameters are in range"))
    }

    /// Several peaks, with this chance of a jump at each point and of a rigid start.
    fn jagged(&mut self, stress: f64, slip: f64, jumps: f64) -> Vec<(f64, f64)> {
        let count = self.0.usize(3..10);
        let mut at = if self.chance(jumps) {
            0.0
        } else {
            self.between(0.02, 1.0)
        };
        let mut points = vec![(at, self.between(0.2, 1.0))];
        for index in 1..count {
            at += if index > 1 && self.chance(jumps) {
                0.0
            } else {
                self.between(0.05, 1.0)
            };
            let loose = self.chance(if index + 1 == count { 0.5 } else { 0.03 });
            points.push((at, if loose { 0.0 } else { self.between(0.03, 1.0) }));
        }
        points
            .into_iter()
            .map(|point| (point.0 / at * slip, point.1 * stress))
            .collect()
    }

    /// A trilinear law as a lab would measure it.
    fn noisy(&mut self, stress: f64, early: f64, slip: f64, residual: f64) -> Vec<(f64, f64)> {
        let (count, noise) = (self.spread(20.0, 500.0) as usize, self.spread(0.002, 0.1));
        let mut point = |index: usize| {
            let at = slip * index as f64 / count as f64;
            let clean = if at < early {
                stress * at / early
            } else {
                stress + (residual - stress) * (at - early) / (slip - early)
            };
            (
                at,
                (clean * (1.0 + noise * self.between(-1.0, 1.0))).max(0.0),
            )
        };
        (1..=count).map(&mut point).collect()
    }

    fn joint(&mut self, problem: &mut Problem, length: f64) -> &'static str {
        let mut joint = Joint::new(length);
        let stiffness = problem.reinforcement.axial_stiffness();
        if self.chance(0.2) {
            joint.free_length = length * self.spread(0.05, 3.0);
        }
        let name = match self.0.usize(..5) {
            0 => "pull-push",
            1 => {
                joint.setup = Setup::PullPull;
                let ratio = if self.chance(0.1) {
                    1.0
                } else {
                    self.spread(0.3, 30.0)
                };
                problem.substrate = Some(Substrate::new(
                    problem.reinforcement.modulus,
                    ratio * problem.reinforcement.area(),
                ));
                "pull-pull"
            }
            2 => {
                joint.far_load_ratio = self.between(0.05, 0.9);
                "between-cracks"
            }
            3 => {
                joint.anchor = Some(Anchor::Fixed);
                "fixed-anchor"
            }
            _ => {
                joint.anchor = Some(Anchor::Elastic(
                    stiffness / length * self.spread(0.03, 30.0),
                ));
                "elastic-anchor"
            }
        };
        problem.member = joint.into();
        name
    }

    /// Adds one or more of yielding, a strain factor, pull-out and anchors. The bond carries about `force`.
    fn inelastic(&mut self, problem: &mut Problem, force: f64, slip: f64) -> String {
        let (mut label, kind) = (String::new(), self.0.usize(..4));
        let modulus = problem.reinforcement.modulus;
        let stress = force / problem.reinforcement.area() * self.between(0.3, 1.1);
        let strain = stress / modulus;
        if kind < 2 || self.chance(0.2) {
            let bilinear = |hardening_modulus| Yielding::Bilinear {
                yield_stress: stress,
                hardening_modulus,
            };
            let plateau = strain * self.between(2.0, 10.0);
            let curved = |point: i32| (strain * 1.2f64.powi(point), stress * 1.03f64.powi(point));
            let (name, yielding) = match self.0.usize(..8) {
                0 => (" perfectly-plastic", bilinear(0.0)),
                1..4 => (
                    " hardening-bar",
                    bilinear(modulus * self.spread(0.005, 0.3)),
                ),
                4..6 => (
                    " yield-plateau",
                    Yielding::Table(vec![
                        (strain, stress),
                        (plateau, stress),
                        (4.0 * plateau, 1.3 * stress),
                    ]),
                ),
                _ => (
                    " curved-bar",
                    Yielding::Table((0..30).map(curved).collect()),
                ),
            };
            let bar = &mut problem.reinforcement;
            (bar.yielding, bar.strength) = (
                Some(yielding),
                bar.strength.map(|strength| strength.max(1.05 * stress)),
            );
            label += name;
        }
        if self.chance(if kind == 1 { 0.6 } else { 0.05 }) {
            problem.strain_factor = vec![
                (strain, 1.0),
                (strain * self.between(1.0, 8.0), self.between(0.1, 0.9)),
            ];
            label += " strain-factor";
        }
        let shape = self.jagged(force, 3.0 * slip, 0.1);
        let curve = (kind == 3 || self.chance(0.1))
            .then(|| Polyline::new(shape).ok())
            .flatten();
        label += if curve.is_some() { " anchor-curve" } else { "" };
        match &mut problem.member {
            Member::Joint(joint) => {
                if curve.is_some() {
                    (joint.anchor, joint.far_load_ratio, joint.anchor_curve) = (None, 0.0, curve);
                }
                joint.pull_out = kind == 2 || self.chance(0.1);
                label += if joint.pull_out { " pull-out" } else { "" };
            }
            Member::Beam(beam) if curve.is_none() && kind == 2 => {
                let spring = Anchor::Elastic(force / slip * self.spread(0.03, 30.0));
                beam.anchor = Some(if self.chance(0.5) {
                    Anchor::Fixed
                } else {
                    spring
                });
                label += " anchored";
            }
            Member::Beam(beam) => beam.anchor_curve = curve,
            _ => {}
        }
        label
    }

    fn beam(&mut self, problem: &mut Problem, length: f64) -> &'static str {
        let span = length
            / if self.chance(0.15) {
                1.0
            } else {
                self.between(0.4, 1.0)
            };
        let (name, loading) = match self.0.usize(..4) {
            0 => ("three-point", Loading::ThreePoint),
            1 => (
                "four-point",
                Loading::FourPoint {
                    shear_span: span * self.between(0.15, 0.48),
                },
            ),
            2 => ("uniform", Loading::Uniform),
            _ => (
                "points",
                Loading::Points(
                    (0..self.0.usize(1..4))
                        .map(|_| (span * self.between(0.1, 0.9), self.between(0.2, 1.0)))
                        .collect(),
                ),
            ),
        };
        let mut beam = Beam::new(span, length, loading);
        if self.chance(0.3) {
            let from = (span - length) * self.between(0.0, 0.99);
            beam.plate = [from, (from + length).min(span)];
        }
        if self.chance(0.3) {
            beam.theory = Theory::ThinPlate;
        }
        let width = problem.reinforcement.perimeter();
        let height = problem.reinforcement.area() / width * self.spread(4.0, 200.0);
        problem.substrate = Some(Substrate::rectangle(
            problem.reinforcement.modulus * self.spread(0.3, 1.0),
            width,
            height,
        ));
        problem.member = Member::Beam(beam);
        name
    }
}

const KINDS: usize = 15;

/// The problem of a seed. Unless it is a realistic one, its bond is 0.1 to 30 transfer lengths long.
pub fn draw(family: Family, seed: u64) -> Drawn {
    let text = match family {
        Family::Realistic => Some(super::realistic::case_text(seed)),
        Family::Members => Some(super::members::case_text(seed)),
        _ => None,
    };
    if let Some(label) = text {
        let case = Case::from_toml(&label, ".").expect("the drawn case is valid");
        return Drawn {
            problem: case.problem,
            label,
        };
    }
    let mut dice = Dice(Rng::with_seed(seed.wrapping_mul(0x9E37_79B9_7F4A_7C15)));
    let size = dice.spread(5e-3, 50.0);
    let (stress, slip) = (dice.spread(0.3, 60.0), size * dice.spread(3e-3, 0.5));
    let (name, law) = dice.law(stress, slip);
    let modulus = dice.spread(2e4, 4e5);
    let reinforcement = if dice.chance(0.5) {
        Reinforcement::bar(modulus, size)
    } else {
        Reinforcement::strip(modulus, 50.0 * size, 0.25 * size)
    };
    let energy = law
        .polyline(1e-4)
        .energy(slip.min(law.debonding_slip()))
        .max(0.1 * stress * slip);
    let transfer = (2.0 * energy * reinforcement.axial_stiffness() / reinforcement.perimeter())
        .sqrt()
        / stress;
    let lengths = dice.spread(0.1, 30.0);
    let length = lengths * transfer;
    let force = reinforcement.perimeter() * stress * transfer.min(length);
    let mut problem = Problem::new(Joint::new(length), reinforcement, law);
    if dice.chance(0.3) {
        problem.substrate = Some(Substrate::new(
            modulus,
            problem.reinforcement.area() * dice.spread(2.0, 100.0),
        ));
    }
    let mut label = format!("{name} {lengths:.2}");
    if family == Family::Plain {
        return Drawn { problem, label };
    }

    let is_beam = dice.chance(0.4);
    label += " ";
    label += if is_beam {
        dice.beam(&mut problem, length)
    } else {
        dice.joint(&mut problem, length)
    };
    if matches!(&problem.member, Member::Beam(beam) if beam.span == length) {
        label += " full-span";
    }
    if dice.chance(0.25) {
        let [start, end] = problem.bond();
        let mut edges: Vec<f64> = (0..2 * dice.0.usize(1..3))
            .map(|_| dice.between(start, end))
            .collect();
        edges.sort_by(f64::total_cmp);
        for pair in edges.chunks(2) {
            let mut zone = Zone::new(
                pair[0],
                pair[1],
                [0.0, dice.between(0.1, 1.5), 1.0][dice.0.usize(..3)],
            );
            let (stress, slip) = (stress * dice.spread(0.5, 2.0), slip * dice.spread(0.5, 2.0));
            zone.law = (zone.stress_factor == 1.0).then(|| dice.law(stress, slip).1);
            problem.zones.push(zone);
        }
        label += " zones";
    }
    if dice.chance(0.2) {
        problem.reinforcement.mismatch_strain = (dice.between(-1.2, 1.2) * force
            / problem.reinforcement.axial_stiffness())
        .clamp(-0.5, 0.5);
        label += " mismatch";
    }
    if dice.chance(0.05) {
        problem.reinforcement.strength =
            Some(force / problem.reinforcement.area() * dice.between(0.3, 2.0));
        label += " strength";
    }
    if family == Family::Yielding {
        label += &dice.inelastic(&mut problem, force, slip);
    }
    if family == Family::Unloading || (family == Family::Yielding && dice.chance(0.3)) {
        let cycled = dice.chance(0.5);
        problem.unloading = [
            Unloading::Damage,
            Unloading::Friction,
            Unloading::Reversible,
        ][dice.0.usize(..2 + usize::from(cycled))];
        label = format!("{label} {}", problem.unloading.name());
        if cycled {
            let control = if dice.chance(0.5) {
                Control::Load
            } else {
                Control::Displacement
            };
            let most = match (&problem.member, &problem.substrate, control) {
                (Member::Beam(beam), Some(section), _) => {
                    // The load that bends the bare beam to the reinforcement's strain, and its deflection.
                    let (strain, height) = (
                        force / problem.reinforcement.axial_stiffness(),
                        section.axial_stiffness()
                            / section.modulus
                            / problem.reinforcement.perimeter(),
                    );
                    if control == Control::Load {
                        2.0 * strain * section.axial_stiffness() * height / beam.span
                    } else {
                        0.5 * strain * beam.span.powi(2) / height
                    }
                }
                (.., Control::Load) => 1.1 * force,
                _ => slip * dice.spread(0.5, 8.0),
            };
            let mut target = |leg| {
                most * match leg % 2 {
                    0 => dice.between(0.3, 1.0),
                    _ if dice.chance(0.5) => 0.0,
                    _ => dice.between(-0.3, 0.3),
                }
            };
            problem.history = Some(History::new(
                control,
                (0..2 + seed % 4).map(&mut target).collect(),
            ));
            label += if control == Control::Load {
                " load-history"
            } else {
                " displacement-history"
            };
        }
    }
    Drawn { problem, label }
}
