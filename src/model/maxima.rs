//! Where the load and the displacement of a path turn, and which maximum is its peak.

use std::ops::RangeInclusive;

use super::{Control, Ending, EventKind, History, Point, Response};

/// A fall by less than this share is a ripple, and makes no maximum. It is fixed, so that the
/// answers do not depend on the solver's tolerance.
pub(crate) const RIPPLE: f64 = 1e-4;

/// Once debonding has begun, a higher maximum replaces the peak only if it is within this share of it,
/// and no still higher one came first.
pub(crate) const TWIN_PEAK: f64 = 0.02;

/// A step lies on a plateau only if it adds this share to the displacement.
const PLATEAU_STEP: f64 = 1e-3;

/// A part of the path along which the test drives one way.
pub(crate) struct Leg {
    pub points: RangeInclusive<usize>,
    /// 1 where it drives forwards, and −1 where it drives backwards.
    pub direction: f64,
}

/// The legs of a path. Targets that follow each other in one direction share a leg.
pub(crate) fn legs(response: &Response, history: Option<&History>) -> Vec<Leg> {
    let last = response.points.len().saturating_sub(1);
    let Some(history) = history else {
        return vec![Leg {
            points: 0..=last,
            direction: 1.0,
        }];
    };
    let reached = (response.events.iter()).filter(|event| event.kind == EventKind::Target);
    let ends = reached.map(|event| event.point).chain([last]);
    let (mut legs, mut start) = (Vec::<Leg>::new(), 0);
    for (end, target) in ends.zip(&history.targets) {
        if end > start {
            let from = match history.control {
                Control::Load => response.points[start].load,
                Control::Displacement => response.points[start].displacement,
            };
            let direction = (target - from).signum();
            let same = legs.pop_if(|leg| leg.direction == direction);
            legs.push(Leg {
                points: same.map_or(start, |leg| *leg.points.start())..=end,
                direction,
            });
        }
        start = end;
    }
    legs
}

/// The local maxima of one quantity along one leg.
#[derive(Default)]
struct Tops {
    /// Those that a fall follows.
    fallen: Vec<usize>,
    /// Those at which a plateau starts, or the leg stops rising. The flag is set for a plateau.
    open: Vec<(usize, bool)>,
}

/// Walks along a leg. A rise by less than the share `level` is none, so a plateau counts from its
/// start. `jumps` holds the points that are left by a jump, which ends any rise.
fn tops(points: &[Point], leg: &Leg, read: fn(&Point) -> f64, level: f64, jumps: &[usize]) -> Tops {
    let value = |index: usize| leg.direction * read(&points[index]);
    let (mut found, start) = (Tops::default(), *leg.points.start());
    let largest = (leg.points.clone()).fold(0.0, |most, index| value(index).abs().max(most));
    let ripple = |at: usize| RIPPLE * value(at).abs().max(1e-3 * largest);
    // `turn` is the highest point of a rise, or the lowest of a fall.
    let (mut rising, mut turn) = (true, start);
    for index in start + 1..=*leg.points.end() {
        let change = value(index) - value(turn);
        if !rising {
            rising = change > ripple(turn);
            if rising || change < 0.0 {
                turn = index;
            }
        } else if -change > ripple(turn) || jumps.contains(&(index - 1)) {
            found.fallen.push(turn);
            (rising, turn) = (false, index);
        } else if change > level * value(turn).abs() {
            turn = index;
        }
        let (from, to) = (&points[index - 1], &points[index]);
        // A history or a mismatch may take the displacement through zero, where any step would look long.
        let travelled = (to.displacement - points[start].displacement).abs();
        let size = travelled
            .max(from.displacement.abs())
            .max(to.displacement.abs());
        let moved = leg.direction * (to.displacement - from.displacement) / size;
        let flat = (value(index) - value(index - 1)).abs() <= RIPPLE * moved * value(index);
        // Where the load stands still because the reinforcement flows, the bond has not failed. Where it
        // has, the far end slides, or a front advances as the loaded end slips.
        let softened = |at: &Point| at.debonded_length + at.softening_length;
        let slid = (to.slip - from.slip)
            .abs()
            .min(softened(to) - softened(from));
        let slid = slid.max((to.far_slip - from.far_slip).abs());
        let slides = slid >= 0.01 * (to.displacement - from.displacement).abs();
        if rising && flat && slides && moved > PLATEAU_STEP && value(index) > 0.01 * largest {
            found.open.push((turn, true));
        }
    }
    found.open.extend(rising.then_some((turn, false)));
    found
}

/// What the turns of a path show. All are indices of points.
pub(super) struct Turns {
    pub maxima: Vec<usize>,
    pub peak: Option<usize>,
    /// Where the displacement first turns back.
    pub snap_back: Option<usize>,
    pub snap_through: bool,
    /// Whether the load has met its limit on a later leg than that which ended at its largest value.
    pub is_weakened: bool,
}

/// `pulls_out` says whether the whole bond can slide off; if not, the load rises again as the bond
/// goes. `level` is the share by which the method may let a plateau rise. `yield_plateaus` are the
/// loads under which the reinforcement flows, so that a level load is no limit of the bond.
pub(super) fn turns(
    response: &Response,
    history: Option<&History>,
    pulls_out: bool,
    level: f64,
    yield_plateaus: &[f64],
) -> Turns {
    let points = &response.points;
    let size = |index: usize| points[index].load.abs();
    // The law's last stress holds for ever, so a joint that has come off ends on a plateau.
    let slides_on = match &response.ending {
        Ending::Stopped(_) => response.overloaded,
        ending => *ending == Ending::Debonded,
    };
    let (mut maxima, mut plateaus) = (Vec::new(), Vec::new());
    let (mut snap_back, mut snap_through) = (None, false);
    for leg in &legs(response, history) {
        let loads = tops(points, leg, |point| point.load, level, &[]);
        // The start of a leg is the end of the one before, which is never a maximum.
        let loaded =
            |index: &usize| leg.direction * points[*index].load > 0.0 && index > leg.points.start();
        snap_through |= !loads.fallen.is_empty();
        maxima.extend(loads.fallen.into_iter().filter(loaded));
        let ends = slides_on && *leg.points.end() + 1 == points.len();
        let flows =
            |top: usize| (yield_plateaus.iter()).any(|it| (size(top) / it - 1.0).abs() < RIPPLE);
        let level_from = (loads.open.into_iter()).filter(|top| (top.1 && !flows(top.0)) || ends);
        plateaus.extend(level_from.map(|top| top.0).filter(loaded));
        let turned = tops(
            points,
            leg,
            |point| point.displacement,
            0.0,
            &response.leaps,
        );
        snap_back = snap_back.or(turned.fallen.first().copied());
    }
    let highest = |candidates: &mut dyn Iterator<Item = usize>| {
        candidates.reduce(|best, next| {
            let higher = size(next) > size(best) * (1.0 + level);
            if higher { next } else { best }
        })
    };
    let mut is_weakened = false;
    let peak = if pulls_out {
        let largest = response.highest_point().unwrap_or(0);
        let is_outdone =
            |top: &usize| history.is_some() && size(largest) > size(*top) * (1.0 + RIPPLE);
        plateaus.retain(|top| !is_outdone(top));
        plateaus.extend(&maxima);
        plateaus.sort_unstable();
        let peak = highest(&mut plateaus.into_iter()).filter(|top| !is_outdone(top));
        let follows = |&top: &usize| top > largest && points[top].load * points[largest].load > 0.0;
        is_weakened = peak.is_none() && maxima.iter().any(follows);
        peak
    } else {
        let onset = response.index_of(EventKind::DebondingOnset);
        let early = maxima.partition_point(|&index| onset.is_none_or(|onset| index <= onset));
        highest(&mut maxima.iter().copied().take(early.max(1))).and_then(|first| {
            let near = |index: &usize| size(*index) <= size(first) * (1.0 + TWIN_PEAK);
            highest(&mut maxima.iter().copied().take_while(near))
        })
    };
    if let Some((peak, Err(place))) = peak.map(|peak| (peak, maxima.binary_search(&peak))) {
        maxima.insert(place, peak);
    }
    Turns {
        maxima,
        peak,
        snap_back,
        snap_through,
        is_weakened,
    }
}
