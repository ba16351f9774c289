//! Which readings of a tensile test are of first loading, with a strain that can be trusted.

use super::line::{Reading, Record, SMALL_SLIP};

/// A stress that falls by this share of the highest, while the strain goes back, is an unloading.
const UNLOADING: f64 = 0.1;
/// A compression of this share of the highest stress makes the test a cyclic one.
const REVERSAL: f64 = 0.2;
/// Over this many times the strain that its neighbours lead one to expect, a step is a jump.
const JUMP: f64 = 4.0;

/// What an extensometer does when it stops measuring the coupon.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Fault {
    /// It is taken off, or slips back.
    FallsBack,
    /// It slips ahead.
    Jumps,
    /// It is at the end of its range, or the logger holds its last value.
    StandsStill,
}

pub(super) struct Loading {
    /// The indices of the readings, up to any fault.
    pub kept: Vec<usize>,
    /// The first reading whose strain cannot be trusted.
    pub fault: Option<(usize, Fault)>,
    /// The first reading in compression.
    pub reversal: Option<usize>,
    /// How many unloadings were left out.
    pub loops: usize,
}

pub(super) fn first_loading(record: &Record) -> Loading {
    let mut loading = without_loops(record);
    let points: Vec<Reading> = (loading.kept.iter().map(|&at| record.readings[at])).collect();
    let faults = [
        jump(record, &points).map(|at| (at, Fault::Jumps)),
        standstill(record, &points).map(|at| (at, Fault::StandsStill)),
    ];
    if let Some((at, fault)) = faults.into_iter().flatten().min_by_key(|it| it.0) {
        loading.fault = Some((loading.kept[at], fault));
        loading.kept.truncate(at);
    }
    loading
}

/// A strain that goes back is an unloading if the stress goes with it, and otherwise a fault.
fn without_loops(record: &Record) -> Loading {
    let mut found = Loading {
        kept: Vec::new(),
        fault: None,
        reversal: None,
        loops: 0,
    };
    let (mut farthest, mut is_unloaded) = (record.readings[0], false);
    // How many of the kept readings lead up to the farthest.
    let mut before = 0;
    for (index, &(strain, stress)) in record.readings.iter().enumerate() {
        let (back, fall) = (farthest.0 - strain, farthest.1 - stress);
        let elastic = record.line.compliance * fall.max(0.0);
        if stress < -REVERSAL * record.highest {
            found.reversal.get_or_insert(index);
        }
        if back <= 0.0 {
            (farthest, is_unloaded, before) = ((strain, stress), false, found.kept.len() + 1);
        } else if fall > record.clearly(UNLOADING) {
            if !is_unloaded && back > 0.5 * elastic {
                (is_unloaded, found.loops) = (true, found.loops + 1);
                found.kept.truncate(before);
            }
        } else if back > 2.0 * elastic + overlooked(record, farthest.0)
            // Reloading comes back through a knee, and after compression through a long one.
            && (!is_unloaded || (found.reversal.is_none() && fall < -record.clearly(0.02)))
            // The grips settle under the first load.
            && stress > UNLOADING * record.highest
        {
            found.kept.truncate(before);
            let first = found.kept.last().map_or(0, |last| last + 1);
            found.fault = Some((if is_unloaded { first } else { index }, Fault::FallsBack));
            break;
        }
        found.kept.extend((!is_unloaded).then_some(index));
    }
    found
}

/// The slip of the extensometer that is too small to matter at a strain.
fn overlooked(record: &Record, strain: f64) -> f64 {
    record.strain_noise + SMALL_SLIP + 0.02 * strain.abs()
}

/// A step in the strain that breaks an even slope. A yield plateau lies between unequal ones, and
/// over a gap in the record the stress goes on too.
fn jump(record: &Record, points: &[Reading]) -> Option<usize> {
    let is_jump = |&at: &usize| {
        let (from, to) = (points[at - 1], points[at]);
        let step = to.0 - from.0;
        if step < overlooked(record, from.0) || from.1 < UNLOADING * record.highest {
            return false;
        }
        // The strain for each unit of stress on either side, over a rise that noise cannot make.
        let rise = record.clearly(0.01);
        let earlier = (points[..at].iter().rev()).find(|it| it.1 < from.1 - rise);
        let later = points[at..].iter().find(|it| it.1 > to.1 + rise);
        let (Some(earlier), Some(later)) = (earlier, later) else {
            return false;
        };
        let sides = |noise: f64| {
            [(earlier, &from), (&to, later)].map(|(a, b)| (b.0 - a.0 + noise) / (b.1 - a.1))
        };
        let ([a, b], [c, d]) = (
            sides(0.5 * record.strain_noise),
            sides(-0.5 * record.strain_noise),
        );
        let (least, most) = (a.min(b), c.max(d));
        let beside = (from.0 - points[at - 2].0).max(points[at + 1].0 - to.0);
        most < JUMP * least
            && step > JUMP * beside
            && step > JUMP * most * ((to.1 - from.1).abs() + 0.2 * record.stress_noise)
    };
    (2..points.len().saturating_sub(1)).find(is_jump)
}

/// The stress rises while the strain stands, though the same rise has just taken a clear strain.
fn standstill(record: &Record, points: &[Reading]) -> Option<usize> {
    let running = |of: fn(&Reading) -> f64| -> Vec<f64> {
        let highest = |most: &mut f64, point| {
            *most = most.max(of(point));
            Some(*most)
        };
        points.iter().scan(f64::NEG_INFINITY, highest).collect()
    };
    let (strains, stresses) = (running(|it| it.0), running(|it| it.1));
    let stands = |&at: &usize| {
        let end = strains.partition_point(|&it| it <= strains[at] + record.strain_noise);
        let rise = stresses[end.max(1) - 1] - stresses[at];
        // A change of the rate of straining also lifts the stress a little.
        let least = record.clearly(if end == points.len() { 0.005 } else { 0.05 });
        let earlier = stresses.partition_point(|&it| it < stresses[at] - rise);
        let before = strains[at] - strains[earlier.saturating_sub(1)];
        end > at + 3
            && rise > least
            && stresses[at] > UNLOADING * record.highest
            && before > JUMP * record.strain_noise
            // Beyond a plateau the stress may rise as steeply as on the elastic line, but no more.
            && (end == points.len() || record.line.compliance * rise > 2.0 * record.strain_noise)
    };
    (1..points.len()).find(stands)
}
