//! Whether the gauges of a mean agree, so that their mean is a measurement.

use super::rows::{MATTERS, Rows};
use crate::case::data::Gauge;
use crate::case::wording::quoted;
use crate::digits::significant;
use crate::numerics::signal::{despiked, extremes, mean, noise, range};

/// Gauges on either side of a specimen differ as it tilts, but not by this share of their mean's range.
const TILT: f64 = 1.0 / 3.0;
/// The stretches of a record in which the gauges' gains are compared.
const STRETCHES: usize = 20;

/// Reports gauges that disagree. Each has a zero of its own, unless they read `strains`.
pub(super) fn check(gauges: &[Gauge], strains: bool, rows: &mut Rows) {
    let from_zero = |gauge: &Gauge| {
        let readings = despiked(&gauge.readings);
        let zero = if strains { 0.0 } else { readings[0] };
        readings.iter().map(|value| value - zero).collect()
    };
    let all: Vec<Vec<f64>> = gauges.iter().map(from_zero).collect();
    let Some(count) = all.first().map(Vec::len) else {
        return;
    };
    let at = |row: usize| -> Vec<f64> { all.iter().map(|gauge| gauge[row]).collect() };
    let means: Vec<f64> = (0..count).map(|row| mean(&at(row))).collect();
    let size = range(&[means.as_slice(), &[0.0]].concat());
    // Few rows cannot tell noise from a bend.
    let noises = gauges.iter().map(|gauge| noise(&gauge.readings));
    let blur = 6.0 * extremes(noises).1.min(0.02 * size);
    let name = |index: usize| match gauges[index].heading.as_str() {
        "" => format!("gauge {}", index + 1),
        heading => quoted(heading),
    };
    let widest = (0..count)
        .map(at)
        .max_by(|a, b| range(a).total_cmp(&range(b)));
    let apart = widest.filter(|readings| range(readings) > TILT * size + blur);
    let Some(readings) = apart.or_else(|| parting(&all, size, blur).filter(|_| !strains)) else {
        return;
    };
    let by_size = |a: &usize, b: &usize| readings[*a].abs().total_cmp(&readings[*b].abs());
    let least = (0..all.len()).min_by(by_size).unwrap_or(0);
    let most = (0..all.len()).max_by(by_size).unwrap_or(0);
    let [slow, fast] = [least, most].map(name);
    let [little, much] = [least, most].map(|index| significant(readings[index], 3));
    rows.guess(
        format!("{slow} and {fast} disagree, so their mean may be wrong: check `columns`"),
        format!("{slow} changes by {little} while {fast} changes by {much}, and their mean is fitted"),
        "If one is dead, has stuck or has slipped, leave it out of `columns`; if the specimen only tilts, the mean holds",
    );
}

/// What each gauge gains where one stands still or leaps while another moves on, if that shifts
/// their mean. A specimen tilts as it settles, so the first quarter of the travel is passed over.
fn parting(all: &[Vec<f64>], size: f64, blur: f64) -> Option<Vec<f64>> {
    let lead = all.iter().max_by(|a, b| range(a).total_cmp(&range(b)))?;
    let travel = extremes(lead.iter().map(|value| value.abs())).1;
    let station = |k: usize| {
        let share = k as f64 / STRETCHES as f64;
        lead.iter().position(|value| value.abs() >= share * travel)
    };
    let stations: Vec<usize> = (STRETCHES / 4..=STRETCHES).filter_map(station).collect();
    let mut parted = vec![0.0; all.len()];
    for pair in stations.windows(2) {
        let gains: Vec<f64> = all
            .iter()
            .map(|gauge| gauge[pair[1]] - gauge[pair[0]])
            .collect();
        let largest = extremes(gains.iter().map(|gain| gain.abs())).1;
        if range(&gains) > (0.6 * largest).max(blur) {
            parted
                .iter_mut()
                .zip(gains)
                .for_each(|(sum, gain)| *sum += gain);
        }
    }
    (range(&parted) / all.len() as f64 > MATTERS * size).then_some(parted)
}
