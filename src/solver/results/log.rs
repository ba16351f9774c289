//! What is kept of a path as it is traced.

use super::curvature::Curvature;
use super::sample::Sample;
use crate::model::findings::{Finding, Stop};
use crate::model::maxima::RIPPLE;
use crate::model::{Ending, Event, EventKind, Profile, Statistics};
use crate::solver::controls::NEAR_ZERO;
use crate::solver::discretisation::scales::Scales;
use crate::solver::each::Each;

/// How high the load or the displacement has been on a leg, times the leg's direction.
#[derive(Debug, Clone, Copy, Default)]
pub(in crate::solver) struct Record {
    pub highest: f64,
    /// The highest value since it last fell by more than a ripple, and whether this state has set it.
    latest_top: f64,
    pub has_risen: bool,
    /// Whether it has ever fallen by that much from its highest.
    pub has_fallen: bool,
}

impl Record {
    fn starting_at(self, value: f64) -> Self {
        Self {
            highest: value,
            latest_top: value,
            has_fallen: false,
            ..self
        }
    }

    /// With one more value. A rise by less than the share `level` is none.
    fn then(self, now: f64, level: f64, scale: f64) -> Self {
        let beats = |best: f64| now - best > level * best.abs();
        let is_below = |best: f64| best - now > RIPPLE * best.abs().max(NEAR_ZERO * scale);
        let has_risen = beats(self.latest_top);
        let is_new_top = has_risen || is_below(self.latest_top);
        Self {
            highest: if beats(self.highest) {
                now
            } else {
                self.highest
            },
            latest_top: if is_new_top { now } else { self.latest_top },
            has_risen,
            has_fallen: self.has_fallen || is_below(self.highest),
        }
    }
}

/// One accepted state, with the totals up to it, so that the log can be cut back to any.
#[derive(Debug, Clone, Copy, Default)]
pub(in crate::solver) struct Entry {
    pub sample: Sample,
    /// Scaled distance along the path.
    pub arc: f64,
    /// Work done so far, and the most that it has been.
    pub work: f64,
    pub largest_work: f64,
    /// The largest gap between work and energy that any one leg has opened, and the gap at the start of this one.
    pub energy_gap: f64,
    gap_at_turn: f64,
    /// The energy set free in dynamic jumps, which no equilibrium state accounts for.
    pub released: f64,
    /// The displacement that the sample does not hold: the substrate's own, and a joint's flow at its plastic load.
    pub offset: f64,
    /// The work of that flow.
    pub flow_work: f64,
    /// The highest load that the law's roughness may have hidden between two points.
    pub hidden_load: f64,
    /// The sum over all steps of the reversals that memory has missed, and the sum of their squares.
    pub missed: f64,
    pub missed_squares: f64,
    pub load: Record,
    pub displacement: Record,
    /// Whether the user has asked for its fields.
    pub is_asked_for: bool,
}

/// The accepted states of a path, and what they show.
#[derive(Default)]
pub(in crate::solver) struct Log {
    pub entries: Vec<Entry>,
    /// Those at thresholds; the maxima are read off the points afterwards.
    pub events: Vec<Event>,
    /// In path order.
    pub profiles: Vec<Profile>,
    pub reversible_until: Option<usize>,
    /// The last point whose error the defects tell in full; `None` if they do for all.
    pub estimated_until: Option<usize>,
    /// The first point of a symmetric beam at which one end could run on alone.
    pub bifurcation: Option<usize>,
    /// The points that are left by a dynamic jump.
    pub jumps: Vec<usize>,
    /// A rise of the load by less than this share is none, so that a plateau counts from its start.
    pub level: f64,
    /// From the first yield on.
    pub curvature: Curvature,
}

/// The path as it was traced on one mesh.
pub(in crate::solver) struct Pass {
    pub log: Log,
    pub outcome: Result<Ending, Stop>,
    pub findings: Vec<Finding>,
    /// The largest gap between work and energy, over the largest work.
    pub energy_error: f64,
    pub statistics: Statistics,
}

impl Pass {
    /// Whether the solver could not go on, as against an answer that the member cannot.
    pub fn has_stalled(&self) -> bool {
        matches!(
            self.outcome,
            Err(Stop::Stalled | Stop::Wandering | Stop::UnderMismatch)
        )
    }
}

impl Log {
    /// The index of the latest point.
    pub fn point(&self) -> usize {
        self.entries.len().saturating_sub(1)
    }

    pub fn last(&self) -> &Entry {
        &self.entries[self.point()]
    }

    pub fn samples(&self) -> impl Iterator<Item = &Sample> + Clone {
        self.entries.iter().map(|entry| &entry.sample)
    }

    /// The entry of a state that follows the latest. `leaving` is the latest with the rates by which
    /// it was left.
    pub fn next(&self, leaving: &Sample, sample: Sample, direction: f64, scales: &Scales) -> Entry {
        let Some(last) = self.entries.last() else {
            let work = sample.energies.total();
            return Entry {
                sample,
                work,
                largest_work: work.abs(),
                ..Entry::default()
            };
        };
        let work = last.work + work(leaving, &sample);
        let gap = (work - sample.energies.total() - last.released - last.gap_at_turn).abs();
        let (load, displacement) = (sample.load.value, sample.displacement.value);
        let loaded = (load - leaving.load.value) / scales.load;
        let moved = (displacement - leaving.displacement.value) / scales.displacement;
        Entry {
            sample,
            arc: last.arc + loaded.hypot(moved),
            work,
            largest_work: last.largest_work.max(work.abs()),
            energy_gap: last.energy_gap.max(gap),
            load: last.load.then(direction * load, self.level, scales.load),
            displacement: (last.displacement).then(
                direction * displacement,
                0.0,
                scales.displacement,
            ),
            ..*last
        }
    }

    /// Starts the records again, for a leg in this direction.
    pub fn turn(&mut self, direction: f64) {
        if let Some(last) = self.entries.last_mut() {
            let sample = last.sample;
            last.load = last.load.starting_at(direction * sample.load.value);
            last.displacement =
                (last.displacement).starting_at(direction * sample.displacement.value);
            // Otherwise the gaps of a thousand like cycles would add up.
            last.gap_at_turn = last.work - sample.energies.total() - last.released;
        }
    }

    /// Notes that the next state is reached by a dynamic jump.
    pub fn jump(&mut self, next: &Sample) {
        let point = self.point();
        let last = &mut self.entries[point];
        last.released +=
            work(&last.sample, next) - (next.energies.total() - last.sample.energies.total());
        self.jumps.push(point);
    }

    /// Forgets all that came after a point.
    pub fn rewind(&mut self, point: usize) {
        self.entries.truncate(point + 1);
        self.events.retain(|event| event.point <= point);
        self.profiles.retain(|profile| profile.point <= point);
        self.jumps.retain(|&from| from < point);
        self.bifurcation.take_if(|at| *at > point);
        for until in [&mut self.reversible_until, &mut self.estimated_until] {
            until.take_if(|until| *until >= point);
        }
    }

    pub fn mark(&mut self, kind: EventKind) {
        let point = self.point();
        self.events.push(Event { kind, point });
    }

    pub fn has(&self, kind: EventKind) -> bool {
        self.events.iter().any(|event| event.kind == kind)
    }
}

/// The work of the load along the straight line between two samples.
fn chord_work(from: &Sample, to: &Sample) -> f64 {
    0.5 * (from.load.value + to.load.value) * (to.conjugate.value - from.conjugate.value)
}

/// The work of the load along the parabola that has both samples' tangents, or else along the chord.
fn work(from: &Sample, to: &Sample) -> f64 {
    let cross = |a: [f64; 2], b: [f64; 2]| a[0] * b[1] - a[1] * b[0];
    let chord = [
        to.conjugate.value - from.conjugate.value,
        to.load.value - from.load.value,
    ];
    let [start, end] = [from, to].each(|sample| [sample.conjugate.rate, sample.load.rate]);
    let (before, after, turn) = (cross(start, chord), cross(chord, end), cross(start, end));
    // A corner of the tangents that lies far off is no guide.
    let near = (0..2).any(|k| (start[k] * after / turn).abs() <= 2.0 * chord[k].abs());
    let convex = before * turn > 0.0 && after * turn > 0.0;
    chord_work(from, to)
        - if convex && near {
            before * after / (3.0 * turn)
        } else {
            0.0
        }
}
