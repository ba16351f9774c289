//! The traced path of a problem, whichever method traced it.

use super::findings::Finding;
use super::{Layer, Statistics};

/// One equilibrium state on the path.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
#[non_exhaustive]
pub struct Point {
    /// The force at a joint's loaded end, or the total force on a beam.
    pub load: f64,
    /// At the grip, or the mid-span deflection.
    pub displacement: f64,
    /// At a joint's loaded end, or at the beam's plate end that debonds.
    pub slip: f64,
    /// At a joint's far end, or at the beam's other plate end.
    pub far_slip: f64,
    /// Length of bond that is past the law's last point.
    pub debonded_length: f64,
    /// Length of bond that is past the law's peak slip but not past its last point.
    pub softening_length: f64,
    /// Length of reinforcement along the bond that has yielded.
    pub yielded_length: f64,
}

/// A notable state.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum EventKind {
    /// The bond first leaves the law's first straight piece.
    ElasticLimit,
    /// The [peak](Response::peak) of the load.
    Peak,
    /// The bond first reaches the law's last point.
    DebondingOnset,
    /// The displacement first turns back.
    SnapBack,
    /// A target of the loading programme is reached.
    Target,
    /// The last state of the path.
    End,
    /// The reinforcement first yields.
    Yield,
}

impl EventKind {
    /// The name used in output files.
    pub fn name(self) -> &'static str {
        match self {
            Self::ElasticLimit => "elastic_limit",
            Self::Peak => "peak",
            Self::DebondingOnset => "debonding_onset",
            Self::SnapBack => "snap_back",
            Self::Target => "target",
            Self::End => "end",
            Self::Yield => "yield",
        }
    }
}

/// A notable state and its place on the path.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Event {
    /// What happens.
    pub kind: EventKind,
    /// Index into [`Response::points`].
    pub point: usize,
}

/// The fields along the whole bond in one state, in order of rising x.
#[derive(Debug, Clone, PartialEq, Default)]
#[non_exhaustive]
pub struct Profile {
    /// Index into [`Response::points`].
    pub point: usize,
    /// From a joint's far end, or a beam's left support. It repeats at a zone's edge, where the stress jumps.
    pub x: Vec<f64>,
    /// Reinforcement minus substrate, in the direction of x.
    pub slip: Vec<f64>,
    /// Bond stress, of the same sign as the slip under first loading.
    pub bond_stress: Vec<f64>,
    /// Axial force in the reinforcement, positive in tension.
    pub force: Vec<f64>,
    /// The reinforcement's strain: its force over EA, and its plastic strain.
    pub strain: Vec<f64>,
    /// The reinforcement's plastic strain.
    pub plastic_strain: Vec<f64>,
}

impl Profile {
    /// The largest size of the plastic strain.
    pub(crate) fn largest_plastic_strain(&self) -> f64 {
        (self.plastic_strain.iter()).fold(0.0, |most, strain| strain.abs().max(most))
    }
}

/// Where an anchor with a curve first reaches its highest force.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct AnchorLimit {
    /// The first point that is there or beyond.
    pub point: usize,
    /// The load on the member, read between that point and the one before.
    pub load: f64,
    /// The first point at which the anchor has passed the last point of its curve.
    pub spent: usize,
}

/// Why the path ends.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// The bond has failed.
    Debonded,
    /// The mismatch strain alone debonds it, before any load.
    DebondedByMismatch,
    /// The reinforcement has reached its strength.
    Ruptured,
    /// The load has reached `max_load`.
    MaxLoad,
    /// The slip has reached `max_slip`.
    MaxSlip,
    /// The last target of the loading programme is reached.
    HistoryDone,
    /// The path cannot go on, for this reason. It is not complete.
    Stopped(String),
    /// A joint's load has reached a flat end of the stress-strain curve, and can rise no further.
    Yielded,
    /// A reinforcement that cannot rupture has stretched far beyond yield, and has not
    /// begun to debond. Its load would rise for ever, and is no capacity.
    MaxStrain,
}

impl Ending {
    /// The name used in output files.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Debonded => "debonded",
            Self::DebondedByMismatch => "debonded_by_mismatch",
            Self::Ruptured => "ruptured",
            Self::Yielded => "yielded",
            Self::MaxStrain => "max_strain",
            Self::MaxLoad => "max_load",
            Self::MaxSlip => "max_slip",
            Self::HistoryDone => "history_done",
            Self::Stopped(_) => "stopped",
        }
    }
}

/// One end of a beam's plate.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum PlateEnd {
    /// The end nearer the left support.
    Left,
    /// The end nearer the right support.
    Right,
    /// Either: the beam is symmetric, and both ends debond together up to its result.
    Both,
}

/// The extreme normal stresses in the layers in one state, as `[least, greatest]`, positive in tension.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct LayerStresses {
    /// Index into [`Response::points`]: the capacity, or else the peak, or else the onset of
    /// debonding, or else the highest load.
    pub point: usize,
    /// In the substrate; zero in a rigid one.
    pub substrate: [f64; 2],
    /// In the reinforcement.
    pub reinforcement: [f64; 2],
}

/// A strength that the path passes, beyond which the model no longer describes the member.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Exceeded {
    /// The layer whose strength it is.
    pub layer: Layer,
    /// The strength.
    pub strength: f64,
    /// The load at which the layer's outer fibre first passes it.
    pub load: f64,
}

/// What limits the load.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum FailureMode {
    /// The bond fails.
    Debonding,
    /// The reinforcement ruptures.
    Rupture,
    /// The reinforcement yields, at a flat end of its stress-strain curve.
    Yield,
}

impl FailureMode {
    /// The name used in output files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Debonding => "debonding",
            Self::Rupture => "rupture",
            Self::Yield => "yield",
        }
    }
}

/// The energies at the end of the path, in N mm.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
#[non_exhaustive]
pub struct EnergyBalance {
    /// Work done by the load and the mismatch, summed along the path.
    pub work: f64,
    /// Elastic energy in the layers, the anchor and the bond.
    pub stored: f64,
    /// Energy spent in the bond.
    pub dissipated: f64,
    /// Energy spent in yielding the reinforcement.
    pub plastic: f64,
    /// The largest gap between work and energy anywhere on the path, over the largest work.
    pub relative_error: f64,
}

/// An equilibrium path and what is known about it.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Response {
    /// Why the path ends.
    pub ending: Ending,
    /// The states, in path order.
    pub points: Vec<Point>,
    /// The notable states, in path order.
    pub events: Vec<Event>,
    /// The local maxima of the load's size, the peak among them, as indices of points in path order.
    pub maxima: Vec<usize>,
    /// What limits the load; `None` if the path ends before the member fails.
    pub failure_mode: Option<FailureMode>,
    /// Each given strength that is passed on the way to the reported result, lowest load first.
    pub exceeded: Vec<Exceeded>,
    /// The fields at each event and at states spread along the path, in path order.
    pub profiles: Vec<Profile>,
    /// Whether the displacement falls somewhere, so that a displacement-controlled test jumps.
    pub snap_back: bool,
    /// Whether the load falls somewhere, so that a load-controlled test jumps.
    pub snap_through: bool,
    /// The points from which no equilibrium path leads on, so that the next is reached by a leap.
    pub leaps: Vec<usize>,
    /// Cells of the mesh; zero for an exact solution.
    pub cells: usize,
    /// Accepted steps along the path.
    pub steps: usize,
    /// Estimated relative error of the loads at the peak and the other events; without a peak, of the whole path.
    pub error_estimate: f64,
    /// Estimated distance of any point from the true path, with load and displacement each over its largest value.
    pub curve_error_estimate: f64,
    /// Work against stored and dissipated energy, where the method has a mesh to check.
    pub energy: Option<EnergyBalance>,
    /// For a beam, the plate end that debonds.
    pub debonding_end: Option<PlateEnd>,
    /// The extreme stresses in both layers.
    pub stresses: Option<LayerStresses>,
    /// The last point up to which the unloading rule has made no difference, so that solutions
    /// without history still hold; `None` if that is so for the whole path.
    pub reversible_until: Option<usize>,
    /// How much work the solution took.
    pub statistics: Statistics,
    /// What the user should know before trusting the numbers.
    pub warnings: Vec<String>,
    /// The point of [`Response::capacity`].
    pub(crate) capacity: Option<usize>,
    /// The last point that a reported result rests on.
    pub(crate) reported_until: usize,
    /// Whether the path is stopped because a load target lies above the capacity.
    pub(crate) overloaded: bool,
    /// Where a displacement-controlled test lands, if a joint comes off during a snap-back.
    pub(crate) landing: Option<Point>,
    pub(crate) anchor_limit: Option<AnchorLimit>,
    /// The load at which bending takes a plate's outer fibre past its yield stress, if that is well
    /// before its axial force does, and before the reported result.
    pub(crate) yield_in_bending: Option<f64>,
    /// The load at which the reinforcement yields, if that is on the way to the reported result.
    /// For a rounded stress-strain curve it is that at the proof stress.
    pub(crate) yield_load: Option<f64>,
    /// Whether the reinforcement has been pulled right out.
    pub(crate) is_pulled_out: bool,
    /// Whether the bond keeps two thirds of its strength however far it slips, as along a pile. It is
    /// then said to slide, and not to debond.
    pub(crate) keeps_its_grip: bool,
    /// If one end of a symmetric beam has run on alone: the load that it would report if both went together.
    pub(crate) symmetric_load: Option<f64>,
    /// The first point of a symmetric path at which one end could run on alone.
    pub(crate) bifurcation: Option<usize>,
}

impl Response {
    /// A path with nothing else known about it yet.
    pub(crate) fn new(ending: Ending, points: Vec<Point>) -> Self {
        Self {
            ending,
            steps: points.len().saturating_sub(1),
            points,
            events: Vec::new(),
            maxima: Vec::new(),
            failure_mode: None,
            exceeded: Vec::new(),
            profiles: Vec::new(),
            snap_back: false,
            snap_through: false,
            leaps: Vec::new(),
            cells: 0,
            error_estimate: 0.0,
            curve_error_estimate: 0.0,
            energy: None,
            debonding_end: None,
            stresses: None,
            reversible_until: None,
            statistics: Statistics::default(),
            warnings: Vec::new(),
            capacity: None,
            reported_until: 0,
            overloaded: false,
            landing: None,
            anchor_limit: None,
            yield_in_bending: None,
            yield_load: None,
            is_pulled_out: false,
            keeps_its_grip: false,
            symmetric_load: None,
            bifurcation: None,
        }
    }

    pub(crate) fn warn(&mut self, finding: Finding) {
        self.warnings.push(finding.to_string());
    }

    /// Whether the path ran to a proper end.
    pub fn is_complete(&self) -> bool {
        !matches!(self.ending, Ending::Stopped(_))
    }

    /// The point of the first event of a kind.
    pub(crate) fn index_of(&self, kind: EventKind) -> Option<usize> {
        let event = self.events.iter().find(|event| event.kind == kind)?;
        Some(event.point)
    }

    /// The state at the first event of a kind.
    pub fn event(&self, kind: EventKind) -> Option<Point> {
        self.points.get(self.index_of(kind)?).copied()
    }

    /// The first point whose load is largest in size.
    pub(crate) fn highest_point(&self) -> Option<usize> {
        let size = |index: &usize| self.points[*index].load.abs();
        (0..self.points.len())
            .rev()
            .max_by(|a, b| size(a).total_cmp(&size(b)))
    }

    /// The state at that point.
    pub(crate) fn highest(&self) -> Option<Point> {
        Some(self.points[self.highest_point()?])
    }

    /// The work of the load in N mm, if a joint with [`pull_out`](super::Joint::pull_out) has been
    /// pulled right out. It is the area under the equilibrium path.
    pub fn pull_out_work(&self) -> Option<f64> {
        Some(self.energy.filter(|_| self.is_pulled_out)?.work)
    }

    /// The peak of the load, of either sign; `None` where the load only rises.
    ///
    /// For a joint that can pull out, it is the highest local maximum, and a plateau counts. That
    /// includes one whose anchor has a curve. A beam, or a joint with a fixed or elastic anchor,
    /// carries more again as its bond goes, so its peak is the first local maximum.
    /// A higher one replaces that only if it comes before the onset of debonding, or is
    /// within 2 % of it. Under a history, a joint that can pull out has no peak below a load that it reaches.
    pub fn peak(&self) -> Option<Point> {
        self.event(EventKind::Peak)
    }

    /// The state at which a test fails: the highest load if it fails by rupture or yield, and
    /// otherwise the peak; for a plate whose anchors give way, the highest local maximum until then. `None`
    /// without any of these, and where a joint or an anchored plate goes on to carry more than the peak.
    pub fn capacity(&self) -> Option<Point> {
        self.points.get(self.capacity?).copied()
    }
}
