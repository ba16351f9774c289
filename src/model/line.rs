//! The one problem that every set-up reduces to.
//!
//! With slip s, reinforcement force N and load λ:
//!
//! ```text
//! s' = C N + ε_p(N) − λ g(x) + ε0(x)        N' = p f(x) τ(s)
//! ```
//!
//! A set-up supplies C, g, the two end conditions and its measure of displacement.

use super::bending::Bending;
use super::influence::Influence;
use super::moment::Moment;
use super::stresses::{Extremes, Fibres};
use super::yielding::PlasticCurve;
use super::{Anchor, Beam, Joint, Layer, Member, Problem, Setup, Variation};
use crate::invalid::Invalid;
use crate::law::{Law, Polyline, Unloading};

/// Places closer than this share of the bond are one place.
const COINCIDENT: f64 = 1e-7;

/// The share by which one half of an imperfect beam is weaker: far less than any workshop achieves.
pub(crate) const WEAKER_HALF: f64 = 1e-5;

/// The condition at one end of the line.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum End {
    /// N = `load` λ, plus a spring that resists the slip.
    Force { load: f64, spring: f64 },
    /// s = 0.
    Fixed,
}

impl End {
    const FREE: Self = Self::loaded(0.0);

    const fn loaded(load: f64) -> Self {
        Self::Force { load, spring: 0.0 }
    }

    /// An end with this anchor, or else with this share of the load.
    fn held_by(anchor: Option<Anchor>, load: f64) -> Self {
        match anchor {
            None => Self::loaded(load),
            Some(Anchor::Fixed) => Self::Fixed,
            Some(Anchor::Elastic(spring)) => Self::Force { load, spring },
        }
    }

    /// The share of the load that enters here.
    pub(crate) fn load(self) -> f64 {
        match self {
            Self::Force { load, .. } => load,
            Self::Fixed => 0.0,
        }
    }
}

/// A displacement: `ends` · (first slip, last slip) + `load` λ − ∫ `force` N dx.
#[derive(Debug, Clone)]
pub(crate) struct Measure {
    pub ends: [f64; 2],
    pub load: f64,
    pub force: Influence,
}

/// A length with one law and no point load inside.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Stretch {
    pub from: f64,
    pub to: f64,
    /// Index into [`BondLine::laws`].
    pub law: usize,
    /// The mean of f, which multiplies the law's stress.
    pub factor: f64,
    /// The part of f that is not [`BondLine::stress_factor`].
    pub zone_factor: f64,
}

/// What a line stands for. It decides which ends can debond, and so whose slip is reported.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Layout {
    /// A joint, which is loaded at the last end.
    Joint,
    /// A beam's plate, which may debond at either end.
    Beam,
    /// Half of a plate that is symmetric about the last end.
    HalfBeam,
    /// Half of a joint that is symmetric about the first end. Its force is the reinforcement's less half the load.
    HalfJoint,
}

/// A bond line; see the module's equations.
#[derive(Debug, Clone)]
pub(crate) struct BondLine {
    /// C.
    pub compliance: f64,
    /// p.
    pub perimeter: f64,
    /// ε0: the mismatch strain, less the strain of the substrate's own movement.
    pub mismatch: Influence,
    /// That movement at a joint's loaded end, which is part of its displacement.
    pub movement: f64,
    /// The part of f that varies within a stretch.
    pub stress_factor: Option<Variation>,
    /// g.
    pub drive: Influence,
    pub ends: [End; 2],
    /// In order, without gaps; never empty.
    pub stretches: Vec<Stretch>,
    pub laws: Vec<Law>,
    pub unloading: Unloading,
    /// The displacement that is reported.
    pub displacement: Measure,
    /// The work-conjugate displacement per unit load with no force in the reinforcement.
    pub flexibility: f64,
    pub layout: Layout,
    /// Whether the whole bond can slide. If not, the load rises for ever and some point never slips.
    pub pulls_out: bool,
    /// The force at which the reinforcement ruptures.
    pub rupture_force: Option<f64>,
    /// The strengths that may be passed on the way. The path should have a point where each is, since
    /// the place of the largest stress may change within a step.
    pub strengths: Vec<(Layer, f64)>,
    pub fibres: Fibres,
    /// The reinforcement's EA.
    pub axial_stiffness: f64,
    /// ε_p under first loading, against the force.
    pub plastic: Option<PlasticCurve>,
    /// See [`Problem::strain_factor`].
    pub strain_factor: Vec<(f64, f64)>,
    /// The force against the slip of an anchor at each end, which acts beside [`BondLine::ends`].
    pub anchors: [Option<Polyline>; 2],
    /// Whether the first of those resists only a positive slip.
    pub is_anchor_one_way: bool,
    /// Bare reinforcement beyond the last end. Its elastic stretch is part of the measures.
    pub free_length: f64,
    /// The place past which the reinforcement has left its hole and has no bond.
    pub mouth: Option<f64>,
    /// Whether it is the whole of a symmetric beam, with one half made weaker.
    pub is_imperfect: bool,
}

impl BondLine {
    /// The line of a problem. Of a symmetric member it is one half.
    pub(crate) fn new(problem: &Problem) -> Result<Self, Invalid> {
        Self::build(problem, false)
    }

    /// The same, but a symmetric beam is taken whole, with the bond and the anchor of its left half
    /// weaker by [`WEAKER_HALF`], so that this end may run on alone.
    pub(crate) fn imperfect(problem: &Problem) -> Result<Self, Invalid> {
        Self::build(problem, true)
    }

    fn build(problem: &Problem, is_imperfect: bool) -> Result<Self, Invalid> {
        problem.validate()?;
        let mut line = match &problem.member {
            Member::Joint(joint) => Self::joint(problem, joint),
            Member::Beam(beam) => Self::beam(problem, beam, is_imperfect)?,
        };
        line.plastic = problem.reinforcement.plastic_curve()?;
        // A beam's plate goes on along a flat end, and so may a bar under a mismatch. A joint's load ends there.
        let flows = line.layout != Layout::Joint || !line.mismatch.is_zero();
        if let Some(curve) = (line.plastic.as_mut()).filter(|it| flows && it.flat_end().is_some()) {
            curve.add_plateau();
        }
        Ok(line)
    }

    /// What all set-ups share, with free ends and no load.
    fn unloaded(problem: &Problem, extent: [f64; 2], mut nodes: Vec<f64>) -> Self {
        let reinforcement = &problem.reinforcement;
        let (along, movement) = (&problem.variations, &problem.variations.substrate_movement);
        let moved = movement.as_ref().map(Variation::slope);
        let strains = [(1.0, &along.mismatch_strain), (-1.0, &moved)];
        let strains: Vec<_> = strains
            .iter()
            .filter_map(|it| Some((it.0, it.1.as_ref()?)))
            .collect();
        let varying = (!strains.is_empty()).then(|| Variation::sum(&strains, problem.bond()));
        // The fields have a corner at each jump, and a length without bond is a void.
        nodes.extend(
            varying
                .iter()
                .chain(&along.stress_factor)
                .flat_map(Variation::jumps),
        );
        nodes.extend(
            along
                .stress_factor
                .iter()
                .flat_map(Variation::ends_of_zeros),
        );
        let (stretches, laws) = stretches(problem, extent, nodes);
        Self {
            compliance: problem.axial_compliance(),
            perimeter: reinforcement.perimeter(),
            mismatch: Influence::varying(reinforcement.mismatch_strain, varying),
            movement: movement
                .as_ref()
                .map_or(0.0, |it| it.at(extent[1].next_down())),
            stress_factor: along.stress_factor.clone(),
            drive: Influence::default(),
            ends: [End::FREE; 2],
            stretches,
            laws,
            unloading: problem.unloading,
            displacement: Measure {
                ends: [0.0; 2],
                load: 0.0,
                force: Influence::default(),
            },
            flexibility: 0.0,
            layout: Layout::Beam,
            pulls_out: false,
            rupture_force: reinforcement
                .strength
                .map(|strength| strength * reinforcement.area()),
            strengths: (Layer::BOTH.into_iter())
                // A joint's reinforcement does not pass its strength, but ruptures there.
                .filter(|&layer| {
                    layer == Layer::Substrate || matches!(problem.member, Member::Beam(_))
                })
                .filter_map(|layer| Some((layer, problem.strength(layer)?)))
                .collect(),
            fibres: Fibres::default(),
            axial_stiffness: reinforcement.axial_stiffness(),
            plastic: None,
            strain_factor: problem.strain_factor.clone(),
            anchors: [None, None],
            is_anchor_one_way: false,
            free_length: 0.0,
            mouth: None,
            is_imperfect: false,
        }
    }

    fn joint(problem: &Problem, joint: &Joint) -> Self {
        let stretched = match (&problem.substrate, joint.setup) {
            (Some(substrate), Setup::PullPull) => 1.0 / substrate.axial_stiffness(),
            _ => 0.0,
        };
        let far = End::held_by(joint.anchor, joint.far_load_ratio);
        let flexibility =
            stretched * joint.length + joint.free_length / problem.reinforcement.axial_stiffness();
        let whole = Self {
            drive: Influence::constant(stretched),
            ends: [far, End::loaded(1.0)],
            displacement: Measure {
                ends: [0.0, 1.0],
                load: flexibility,
                force: Influence::constant(stretched),
            },
            flexibility,
            layout: Layout::Joint,
            pulls_out: joint.anchor.is_none(),
            fibres: Fibres::of_joint(problem, joint),
            anchors: [anchor_curve(joint), None],
            is_anchor_one_way: joint.one_way_anchor == Some(true),
            free_length: joint.free_length,
            mouth: joint.pull_out.then_some(joint.length),
            ..Self::unloaded(problem, problem.bond(), Vec::new())
        };
        let balanced = (2.0 * stretched / whole.compliance - 1.0).abs() <= 1e-9
            && far == End::FREE
            && problem.is_linear()
            && whole.mismatch.is_zero()
            && whole.movement == 0.0;
        if !balanced || !whole.has_symmetric_bond(joint.length) {
            return whole;
        }
        // Equal layers pulled apart have a bifurcation, like a symmetric beam.
        let flexibility = flexibility - 0.5 * stretched * joint.length;
        Self {
            ends: [End::FREE, End::loaded(0.5)],
            displacement: Measure {
                ends: [0.0, 1.0],
                load: flexibility,
                force: Influence::default(),
            },
            flexibility: 0.5 * flexibility,
            layout: Layout::HalfJoint,
            pulls_out: true,
            rupture_force: whole.rupture_force.map(|force| 0.5 * force),
            fibres: whole.fibres,
            ..Self::unloaded(problem, [0.5 * joint.length, joint.length], Vec::new())
        }
    }

    fn beam(problem: &Problem, beam: &Beam, is_imperfect: bool) -> Result<Self, Invalid> {
        let bending = Bending::new(problem, beam)
            .ok_or_else(|| Invalid::new("substrate", "a beam needs its section"))?;
        let middle = 0.5 * beam.span;
        let central = Moment::new(beam.span, vec![(middle, 1.0)]);
        let nodes = [bending.moment.landmarks(), vec![middle]].concat();
        let (end, anchor) = (End::held_by(beam.anchor, 0.0), &beam.anchor_curve);
        let mut line = Self {
            ends: [end; 2],
            anchors: [anchor.clone(), anchor.clone()],
            ..Self::unloaded(problem, beam.plate, nodes.clone())
        };
        if !line.is_symmetric(beam.span, &bending.moment) {
            if beam.symmetric {
                let reason = "needs a plate, zones and loads that are symmetric about mid-span";
                return Err(Invalid::new("beam.symmetric", reason));
            }
        } else if is_imperfect {
            line.weaken_up_to(middle)?;
        } else {
            line = Self {
                ends: [end, End::Fixed],
                anchors: [anchor.clone(), None],
                layout: Layout::HalfBeam,
                ..Self::unloaded(problem, [beam.plate[0], middle], nodes)
            };
        }
        let strain = bending.lever / bending.plated;
        Ok(Self {
            compliance: line.compliance + bending.lever * strain,
            drive: Influence::bending(strain, bending.moment.clone()),
            displacement: Measure {
                ends: [0.0; 2],
                load: bending.unbonded_flexibility(&central),
                force: Influence::bending(strain * line.copies(), central),
            },
            flexibility: bending.unbonded_flexibility(&bending.moment) / line.copies(),
            fibres: bending.fibres(),
            ..line
        })
    }

    fn weaken_up_to(&mut self, middle: f64) -> Result<(), Invalid> {
        let left = (self.stretches.iter_mut()).filter(|it| it.from + it.to < 2.0 * middle);
        for stretch in left {
            stretch.factor *= 1.0 - WEAKER_HALF;
            stretch.zone_factor *= 1.0 - WEAKER_HALF;
        }
        if let Some(curve) = &mut self.anchors[0] {
            let weaker = |(slip, force): (f64, f64)| (slip, force * (1.0 - WEAKER_HALF));
            *curve = Polyline::new(curve.points().map(weaker))?;
        }
        self.is_imperfect = true;
        Ok(())
    }

    fn is_symmetric(&self, span: f64, moment: &Moment) -> bool {
        let summit = moment.at(0.5 * span);
        let loads = moment
            .landmarks()
            .into_iter()
            .all(|x| (moment.at(x) - moment.at(span - x)).abs() <= 1e-9 * summit);
        loads && self.has_symmetric_bond(span)
    }

    fn has_symmetric_bond(&self, span: f64) -> bool {
        let from = self.stretches[0].from;
        let mut varying = self.stress_factor.iter().chain(self.mismatch.variation());
        varying.all(|it| it.is_symmetric(from, span - from))
            && self
                .stretches
                .iter()
                .zip(self.stretches.iter().rev())
                .all(|(left, right)| {
                    let same_law = left.law == right.law
                        || self.laws[left.law].polyline(1e-4)
                            == self.laws[right.law].polyline(1e-4);
                    same_law
                        && left.zone_factor == right.zone_factor
                        && (left.from + right.to - span).abs() <= COINCIDENT * self.length()
                })
    }

    /// The same line with the mismatch as its load, so that λ = 1 applies all of it.
    pub(crate) fn under_mismatch(&self) -> Self {
        let unload = |end| match end {
            End::Force { spring, .. } => End::Force { load: 0.0, spring },
            End::Fixed => End::Fixed,
        };
        let mut line = Self {
            mismatch: Influence::default(),
            drive: self.mismatch.times(-1.0),
            ends: self.ends.map(unload),
            // Any constant would do; this one makes the displacement grow with the slip.
            flexibility: self.mismatch.largest().powi(2) * self.length() / self.compliance,
            pulls_out: false,
            strengths: Vec::new(),
            ..self.clone()
        };
        line.displacement = line.conjugate();
        line
    }

    /// The mean of f between two places in a stretch; if they are one, its value there.
    pub(crate) fn factor(&self, stretch: &Stretch, from: f64, to: f64) -> f64 {
        let Some(factor) = self.stress_factor.as_ref().filter(|_| stretch.factor > 0.0) else {
            return stretch.factor;
        };
        // At an end of the stretch it is that on the inner side of any jump.
        let margin = COINCIDENT * (stretch.to - stretch.from);
        let [from, to] = [from, to].map(|x| x.max(stretch.from + margin).min(stretch.to - margin));
        stretch.zone_factor * factor.mean(from, to).max(0.0)
    }

    /// Whether f or ε0 varies other than by zones.
    pub(crate) fn varies(&self) -> bool {
        self.stress_factor.is_some() || !self.mismatch.is_constant()
    }

    /// The displacement that does work with the load.
    pub(crate) fn conjugate(&self) -> Measure {
        Measure {
            ends: [-self.ends[0].load(), self.ends[1].load()],
            load: self.flexibility,
            force: self.drive.clone(),
        }
    }

    /// The stresses in the layers of a joint, or of a beam that stays elastic, from this line's forces as
    /// `(x, force)`. For a joint the least and the greatest force are enough.
    pub(crate) fn stresses(
        &self,
        load: f64,
        forces: impl IntoIterator<Item = (f64, f64)>,
    ) -> Extremes {
        if self.layout != Layout::HalfJoint {
            let elastic = |(x, force)| (x, force, 0.0);
            return self.fibres.extremes(load, forces.into_iter().map(elastic));
        }
        let both_halves = |(x, force)| [1.0, -1.0].map(|side| (x, 0.5 * load + side * force, 0.0));
        (self.fibres).extremes(load, forces.into_iter().flat_map(both_halves))
    }

    /// The most that a joint can carry because its stress-strain curve ends flat. A beam carries more by bending.
    pub(crate) fn plastic_load(&self) -> Option<f64> {
        (self.plastic.as_ref()?.flat_end()).filter(|_| self.layout == Layout::Joint)
    }

    pub(crate) fn has_yield_plateau(&self) -> bool {
        (self.plastic.iter()).any(|curve| curve.plateaus().next().is_some())
    }

    /// The force at which the reinforcement ruptures, unless it flows at a lower one.
    pub(crate) fn reachable_rupture(&self) -> Option<f64> {
        let flat_end = self.plastic.as_ref().and_then(PlasticCurve::flat_end);
        (self.rupture_force)
            .filter(|&force| flat_end.is_none_or(|most| force <= most * (1.0 + 1e-9)))
    }

    /// Whether the reinforcement is sure to rupture or to reach its plastic load, on a line that
    /// cannot slide off and whose load so rises for ever. A fixed or elastic anchor takes any force, but
    /// a plate without one holds no more than half of its friction.
    pub(crate) fn must_break(&self) -> bool {
        let friction = |stretch: &Stretch| {
            // Beyond a noisy tail it is the last reading that holds, and not the mean.
            let law = &self.laws[stretch.law];
            let stress = stretch.factor * law.residual_stress().min(law.stress(f64::MAX));
            self.perimeter * stress * (stretch.to - stretch.from)
        };
        // The plate's force only tends to that limit, so a strength just under it is out of reach.
        let limit = 0.495 * self.copies() * self.stretches.iter().map(friction).sum::<f64>();
        let anchor = self.anchors[0]
            .as_ref()
            .map_or(0.0, |curve| 0.99 * curve.residual_stress());
        let is_reached = |force: f64| self.ends[0] != End::FREE || force < limit + anchor;
        !self.pulls_out
            && (self.plastic_load().into_iter())
                .chain(self.reachable_rupture())
                .any(is_reached)
    }

    /// The energy that a load stores in the member with no force in the reinforcement.
    pub(crate) fn unbonded_energy(&self, load: f64) -> f64 {
        0.5 * self.flexibility * load.powi(2)
    }

    /// Whether every state is the same whatever the way to it.
    pub(crate) fn is_conservative(&self) -> bool {
        self.unloading == Unloading::Reversible
            && self.plastic.is_none()
            && self.strain_factor.is_empty()
    }

    /// Whether it is a beam's plate that has no anchors, so that it is lost once it has debonded.
    pub(crate) fn is_loose_plate(&self) -> bool {
        matches!(self.layout, Layout::Beam | Layout::HalfBeam)
            && self.ends[0] == End::FREE
            && self.anchors[0].is_none()
    }

    pub(crate) fn length(&self) -> f64 {
        self.stretches[self.stretches.len() - 1].to - self.stretches[0].from
    }

    /// How many such lines make the member.
    pub(crate) fn copies(&self) -> f64 {
        if matches!(self.layout, Layout::HalfBeam | Layout::HalfJoint) {
            2.0
        } else {
            1.0
        }
    }
}

/// A joint's anchor curve. With pull-out it ends where the anchor leaves the hole.
fn anchor_curve(joint: &Joint) -> Option<Polyline> {
    let (curve, exit) = (joint.anchor_curve.as_ref()?, joint.length);
    if !joint.pull_out || (curve.final_slip() <= exit && curve.residual_stress() == 0.0) {
        return Some(curve.clone());
    }
    let inside = curve.points().take_while(|point| point.0 < exit);
    Polyline::new(inside.chain([(exit, curve.stress(exit)), (exit, 0.0)])).ok()
}

/// Cuts an extent at the zones' edges and at further `nodes`.
fn stretches(
    problem: &Problem,
    [start, end]: [f64; 2],
    mut nodes: Vec<f64>,
) -> (Vec<Stretch>, Vec<Law>) {
    let mut zones: Vec<_> = problem.zones.iter().collect();
    zones.sort_by(|a, b| a.from.total_cmp(&b.from));
    let close = COINCIDENT * (end - start);
    nodes.extend(zones.iter().flat_map(|zone| [zone.from, zone.to]));
    nodes.retain(|&x| x > start + close && x < end - close);
    nodes.sort_by(f64::total_cmp);
    nodes.dedup_by(|next, kept| *next - *kept <= close);
    nodes.insert(0, start);
    nodes.push(end);

    let mut laws = vec![problem.law.clone()];
    let mut own_law = |law: &Law| {
        laws.push(law.clone());
        laws.len() - 1
    };
    let zone_laws: Vec<usize> = zones
        .iter()
        .map(|zone| zone.law.as_ref().map_or(0, &mut own_law))
        .collect();
    let stretch = |ends: &[f64]| {
        let middle = 0.5 * (ends[0] + ends[1]);
        let index = zones.partition_point(|zone| zone.to < middle);
        let (law, factor) = match zones.get(index) {
            Some(zone) if zone.from <= middle => (zone_laws[index], zone.stress_factor),
            _ => (0, 1.0),
        };
        let along = problem.variations.stress_factor.as_ref();
        // What is left beside a void is only the width to which its edge is known.
        let mean = along.map(|it| {
            Some(it.mean(ends[0], ends[1])).filter(|&mean| mean > COINCIDENT * it.largest())
        });
        Stretch {
            from: ends[0],
            to: ends[1],
            law,
            factor: factor * mean.map_or(1.0, |mean| mean.unwrap_or(0.0)),
            zone_factor: factor,
        }
    };
    (nodes.windows(2).map(stretch).collect(), laws)
}
