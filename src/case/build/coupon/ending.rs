//! Where a tensile test has its highest stress, and whether it shows that the coupon broke.

use super::line::{Reading, Record, UPPER_YIELD, mean};
use super::loading::Loading;

/// A stress that is this share below the highest has fallen, and is no noise.
const FALL: f64 = 0.02;
/// The plateau after an upper yield point keeps at least this share of its stress.
const LOWER_YIELD: f64 = 0.75;
/// A neck takes this many times the elastic strain of its fall. A pause of the machine takes less.
const NECK: f64 = 5.0;

pub(super) struct Ending {
    /// How many of the kept readings lead up to the highest stress, or to the end if nothing falls.
    pub rising: usize,
    /// The highest stress after the extensometer's fault, if that is higher still.
    pub unmeasured: Option<f64>,
    pub breaks: bool,
}

pub(super) fn ending(record: &Record, loading: &Loading) -> Option<Ending> {
    let points: Vec<Reading> = (loading.kept.iter().map(|&at| record.readings[at])).collect();
    let (top, close) = summit(record, &points)?;
    let (peak, last) = (points[close], *points.last()?);
    let fallen = points[top].1 - record.clearly(FALL);
    let mut ending = Ending {
        rising: if last.1 < fallen {
            close + 1
        } else {
            points.len()
        },
        unmeasured: None,
        breaks: false,
    };
    let after = &record.readings[loading.kept[close]..];
    let held = points.iter().rposition(|point| point.1 >= fallen)?;
    let necks = |point: &Reading| {
        let elastic = record.line.compliance * (points[held].1 - point.1);
        point.0 - points[held].0 > record.strain_noise + NECK * elastic
    };
    // One such reading before an unloading may be noise.
    let least = 1 + usize::from(loading.kept.last() != Some(&(record.readings.len() - 1)));
    ending.breaks = points[held + 1..].iter().filter(|it| necks(it)).count() >= least;

    let first = loading.fault.map_or(loading.kept[close], |fault| fault.0);
    let rest = &record.readings[first..];
    let highest = rest.iter().fold(0.0, |most, point| point.1.max(most));
    if loading.fault.is_some() && highest > points[top].1 {
        let near = |point: &&Reading| point.1 >= highest - closeness(record);
        let near: Vec<Reading> = rest.iter().filter(near).copied().collect();
        (ending.unmeasured, ending.breaks) = (Some(mean(&near).1), false);
    }
    // Without a strain to tell a neck from an unloading, the stress must have levelled off first.
    let end = record.readings[record.readings.len() - 1];
    let stays = |point: &Reading| (point.0 - peak.0).abs() < record.strain_noise;
    // A pause of the machine costs less of the stress.
    let stands = after.iter().all(stays) && end.1 < 0.92 * peak.1;
    let is_blind = loading.fault.is_some() || stands;
    let falls = end.1 < highest.max(points[top].1) - record.clearly(FALL);
    ending.breaks |= falls && (snaps(record, after) || (is_blind && levels_off(record)));
    // What breaks in cycles tells nothing of the strength.
    ending.breaks &= loading.reversal.is_none();
    Some(ending)
}

/// The highest reading is high by its noise, so those that come this close to it even it out.
fn closeness(record: &Record) -> f64 {
    record.stress_noise.min(0.5 * FALL * record.highest)
}

/// The index of the highest stress that is no upper yield point, and of the last that comes close to it.
fn summit(record: &Record, points: &[Reading]) -> Option<(usize, usize)> {
    let highest = |from| (from..points.len()).max_by(|&a, &b| points[a].1.total_cmp(&points[b].1));
    let last_within = |top: usize, gap: f64| {
        (points.iter().rposition(|it| it.1 >= points[top].1 - gap)).unwrap_or(top)
    };
    let plastic = |index: usize| record.line.plastic(points[index]);
    let (top, range) = (highest(0)?, plastic(points.len() - 1));
    let start = (0..points.len()).find(|&index| plastic(index) > UPPER_YIELD.min(0.5 * range));
    let holds = |&later: &usize| {
        let until = plastic(last_within(later, record.clearly(FALL)));
        points[later].1 > LOWER_YIELD * points[top].1 && until > 0.75 * range
    };
    let top = start.and_then(highest).filter(holds).unwrap_or(top);
    Some((top, last_within(top, closeness(record))))
}

/// Whether half the stress is lost between two readings, other than down the elastic line.
fn snaps(record: &Record, readings: &[Reading]) -> bool {
    readings.array_windows().any(|[a, b]| {
        let elastic = record.line.compliance * (a.1 - b.1);
        a.1 - b.1 > 0.5 * record.highest && (a.0 - b.0 - elastic).abs() > 0.5 * elastic
    })
}

/// Whether the coupon has hardened, and then all but ceased to, as before a neck.
fn levels_off(record: &Record) -> bool {
    let beyond = &record.readings[record.last_elastic..];
    let near = |point: &Reading| point.1 >= record.highest - closeness(record);
    let Some(top) = beyond.iter().rposition(near) else {
        return false;
    };
    let hardening = record.highest - beyond[0].1;
    let late = record.highest - beyond[top - top.div_ceil(10)].1;
    hardening > record.clearly(FALL) && late < 0.05 * hardening + record.stress_noise
}
