//! Scans a formula over its range: checks it, and finds its ends, jumps, kinks and peak.

use super::expression::Expression;
use crate::digits::rounded;
use crate::invalid::Invalid;
use crate::law::outline::{Knot, Outline};
use crate::numerics::roots::climb;

/// Evenly spread scan points.
const CELLS: usize = 2048;
/// Below this many cells the scan is geometric instead.
const FIRST_CELL: usize = 16;
/// The scan starts at this share of the final slip.
const FIRST_SHARE: f64 = 1e-15;
/// Beyond this many switches of branch, the sampler is left to find the rest by itself.
const MOST_SWITCHES: usize = 4096;
/// A stress within this share of the peak is round-off.
const ROUND_OFF: f64 = 1e-12;

/// A formula that is sound from zero to its final slip.
#[derive(Debug)]
pub(super) struct Survey {
    pub(super) outline: Outline,
    /// Below this slip the formula is taken as its limit at zero.
    pub(super) first_slip: f64,
}

#[derive(Clone, Copy)]
struct Probe {
    slip: f64,
    stress: f64,
    branch: u64,
}

struct Scan<'a> {
    expression: &'a Expression,
    samples: Vec<(f64, f64)>,
    switches: Vec<Knot>,
}

impl Scan<'_> {
    fn probe(&self, slip: f64) -> Probe {
        let (stress, branch) = self.expression.value_and_branch(slip);
        Probe {
            slip,
            stress,
            branch,
        }
    }

    /// Records `to`, after each switch of branch since `from`, located to the last digit.
    fn advance(&mut self, mut from: Probe, to: Probe) {
        while from.branch != to.branch && self.switches.len() < MOST_SWITCHES {
            let mut beyond = to;
            while from.slip.next_up() < beyond.slip {
                let middle = self.probe(0.5 * (from.slip + beyond.slip));
                if middle.branch == from.branch {
                    from = middle;
                } else {
                    beyond = middle;
                }
            }
            self.samples
                .extend([(from.slip, from.stress), (beyond.slip, beyond.stress)]);
            self.switches.push(Knot {
                slip: beyond.slip,
                before: from.stress,
                after: beyond.stress,
            });
            from = beyond;
        }
        self.samples.push((to.slip, to.stress));
    }
}

/// The slips to scan between `first` and the final slip, rising.
fn scan_slips(first: f64, final_slip: f64) -> Vec<f64> {
    let cell = final_slip / CELLS as f64;
    let mut slips = Vec::with_capacity(CELLS + 256);
    let mut slip = FIRST_CELL as f64 * cell;
    while slip > first {
        slips.push(slip);
        slip *= if slip > 1e-6 * final_slip { 0.93 } else { 0.5 };
    }
    slips.reverse();
    // Uneven spacing, so that no oscillation is in step with the scan.
    let jitter = |k: usize| ((k * k * 7919) % 1021) as f64 / 2042.0;
    slips.extend((FIRST_CELL + 1..CELLS).map(|k| (k as f64 + jitter(k)) * cell));
    slips
}

fn refuse(slip: f64, stress: f64) -> Invalid {
    let what = if stress.is_nan() {
        "is not a number".to_owned()
    } else if stress < 0.0 && stress.is_finite() {
        format!("is below zero ({stress:.3e} MPa)")
    } else {
        "is not finite".to_owned()
    };
    let slip = rounded(slip);
    let reason = format!(
        "the formula {what} at a slip of {slip} mm; it must be finite and zero or more up to final_slip"
    );
    Invalid::new("stress", reason)
}

/// The least slip at which to evaluate the formula, and its limit at zero slip.
fn start(expression: &Expression, final_slip: f64) -> Result<(f64, f64), Invalid> {
    let at_zero = expression.value(0.0);
    if at_zero.is_finite() {
        let first = FIRST_SHARE * final_slip;
        // A conditional may treat zero apart.
        let near_zero = expression.value(1e-100 * final_slip);
        let continuous = (near_zero - at_zero).abs() <= (expression.value(first) - near_zero).abs();
        let apart = near_zero.is_finite() && !continuous;
        return Ok((first, if apart { near_zero } else { at_zero }));
    }
    // Approach 0/0 until the values settle, and stop before cancellation unsettles them.
    let mut slip = final_slip * FIRST_CELL as f64 / CELLS as f64;
    let mut stress = expression.value(slip);
    let mut size = stress.abs().max(expression.value(0.5 * final_slip).abs());
    let mut change = f64::INFINITY;
    for _ in 0..300 {
        let next = expression.value(0.3 * slip);
        let step = (next - stress).abs();
        let settled = change <= 1e-4 * size;
        if settled && (step >= change || step.is_nan() || step <= f64::EPSILON * size) {
            let vanishes = stress.abs() <= 100.0 * change;
            return Ok((slip, if vanishes { 0.0 } else { stress }));
        }
        (slip, stress, change, size) = (0.3 * slip, next, step, size.max(next.abs()));
    }
    Err(refuse(0.0, at_zero))
}

/// The first highest point, refined from every local maximum of the scan that may be it.
fn peak(expression: &Expression, samples: &[(f64, f64)], highest: f64) -> (f64, f64) {
    let mut peak = samples[0];
    for (k, &sample) in samples.iter().enumerate().skip(1) {
        let (left, right) = (samples[k - 1], *samples.get(k + 1).unwrap_or(&sample));
        let rise = sample.1 - left.1.min(right.1);
        let candidate = sample.1 > left.1 && sample.1 >= right.1 && sample.1 + rise >= highest;
        let top = if candidate {
            climb(|slip| expression.value(slip), left.0, sample, right.0)
        } else {
            sample
        };
        if top.1 > peak.1 * (1.0 + 4.0 * f64::EPSILON) {
            peak = top;
        }
    }
    peak
}

/// The stress at which the law does its work: a mean that a spike hardly raises, and that a long
/// tail hardly lowers. It is near the peak for a law of one hump.
fn typical_stress(samples: &[(f64, f64)], peak: f64) -> f64 {
    let (mut area, mut weighted) = (0.0, 0.0);
    for pair in samples.windows(2) {
        let (stress, width) = (0.5 * (pair[0].1 + pair[1].1), pair[1].0 - pair[0].0);
        area += stress * width;
        weighted += stress.sqrt() * width;
    }
    (2.0 * (area / weighted).powi(2)).min(peak)
}

/// The end of the first stretch that is straight through the origin.
fn elastic_slip(knots: &[Knot], samples: &[(f64, f64)]) -> Option<f64> {
    let slope = knots[1].before / knots[1].slip;
    let on_line = |slip: f64, stress: f64| (stress - slope * slip).abs() <= 1e-9 * knots[1].before;
    let bent = samples
        .iter()
        .find(|&&(slip, stress)| !on_line(slip, stress));
    let limit = bent.map_or(f64::INFINITY, |&(slip, _)| slip * (1.0 + ROUND_OFF));
    let straight = |knot: &&Knot| knot.slip <= limit && on_line(knot.slip, knot.before);
    let last = knots[1..].iter().take_while(straight).last()?;
    (slope > 0.0).then_some(last.slip)
}

impl Survey {
    pub(super) fn new(expression: &Expression, final_slip: f64) -> Result<Self, Invalid> {
        let (first_slip, at_zero) = start(expression, final_slip)?;
        let mut scan = Scan {
            expression,
            samples: Vec::with_capacity(CELLS + 256),
            switches: Vec::new(),
        };
        // Round-off may leave the formula's domain in the last digits of its range.
        let inside = final_slip * (1.0 - 8.0 * f64::EPSILON);
        scan.samples.push((0.0, at_zero));
        let mut last = None;
        for slip in scan_slips(first_slip, final_slip)
            .into_iter()
            .chain([inside])
        {
            let next = scan.probe(slip);
            scan.advance(last.unwrap_or(next), next);
            last = Some(next);
        }
        let Scan {
            mut samples,
            switches,
            ..
        } = scan;
        let before_end = expression.value(inside);
        let at_end = match expression.value(final_slip) {
            stress if stress.is_nan() && before_end < expression.value(inside * (1.0 - 1e-9)) => {
                // The root of a round-off negative, or a removable 0/0.
                let vanishes = before_end <= 1e-2 * expression.value(inside * (1.0 - 1e-6));
                if vanishes { 0.0 } else { before_end }
            }
            stress if stress.is_nan() => before_end,
            stress => stress,
        };
        samples.push((final_slip, at_end));
        let highest = check(expression, &mut samples, &switches)?;
        let peak = peak(expression, &samples, highest);
        if peak.1 > 1e30 {
            return Err(refuse(peak.0, peak.1));
        }

        let clean = |stress: f64| {
            if stress <= ROUND_OFF * highest {
                0.0
            } else {
                stress
            }
        };
        let end = Knot {
            slip: final_slip,
            before: before_end,
            after: at_end,
        };
        let mut knots = vec![Knot::smooth(0.0, clean(at_zero))];
        for knot in switches.into_iter().chain([end]) {
            let is_jump = (knot.before - knot.after).abs() > 1e-6 * highest;
            let before = if is_jump { knot.before } else { knot.after };
            knots.push(Knot {
                slip: knot.slip,
                before: clean(before),
                after: clean(knot.after),
            });
        }
        let elastic_slip = elastic_slip(&knots, &samples);
        let place = knots.partition_point(|knot| knot.slip < peak.0 * (1.0 - 1e-9));
        if knots[place].slip > peak.0 * (1.0 + 1e-9) {
            knots.insert(place, Knot::smooth(peak.0, peak.1));
        }
        let outline = Outline {
            peak_slip: knots[place].slip,
            peak_stress: peak.1,
            typical_stress: typical_stress(&samples, peak.1),
            elastic_slip,
            knots,
            samples,
        };
        Ok(Self {
            outline,
            first_slip,
        })
    }
}

/// Refuses the first unsound sample, clears round-off negatives, and gives the highest stress.
fn check(
    expression: &Expression,
    samples: &mut [(f64, f64)],
    switches: &[Knot],
) -> Result<f64, Invalid> {
    let sound = samples.iter().map(|sample| sample.1).filter(|s| *s <= 1e30);
    let highest = sound.fold(0.0, f64::max);
    // A pole between two floating-point numbers gives large values, but finite ones.
    let at_ends = samples
        .last()
        .map(|&(slip, stress)| Knot::smooth(slip, stress));
    for knot in switches.iter().chain(&at_ends) {
        for (stress, side) in [(knot.before, -1.0), (knot.after, 1.0)] {
            let away = |share: f64| expression.value(knot.slip * (1.0 + side * share)).abs();
            let towers = stress.abs() > 1e-3 * highest && stress.abs() > 1.1 * away(1e-13);
            if towers && away(1e-13) > 1.1 * away(1e-10) {
                return Err(refuse(knot.slip, f64::INFINITY));
            }
        }
    }
    for (slip, stress) in samples {
        if !(-ROUND_OFF * highest..=1e30).contains(stress) {
            return Err(refuse(*slip, *stress));
        }
        *stress = stress.max(0.0);
    }
    if highest < 1e-30 {
        let reason = "the formula gives no stress at any slip up to final_slip";
        return Err(Invalid::new("stress", reason));
    }
    Ok(highest)
}
