//! The slip that would explain a miss: a mirrored x, a sign, swapped columns, or a constant.

use super::line::{Line, extent, largest};
use super::trial::{Given, Reading, Sample, Trial};
use crate::case::{Datum, Reference};
use crate::digits::significant;
use crate::model::{Member, Problem};

/// Each reading is first tried on so many points.
const SCREENED: usize = 60;

/// A reading that does not agree is still worth a word if it comes this near,
const NEAR: f64 = 0.1;
/// and if each of its changes makes the gap this many times smaller.
const GAIN: f64 = 10.0;

/// Other units of length, and a half or a whole where the other is meant.
const STRETCHES: [f64; 7] = [1e3, 1e-3, 10.0, 0.1, 25.4, 2.0, 0.5];

/// A changed reading, and the gap that it leaves.
pub(super) struct Hint {
    pub gap: f64,
    changes: i32,
    words: String,
}

impl Hint {
    /// What to tell the user, whose solution as it stands has the gap `before`; nothing if it explains too little.
    pub fn text(&self, before: f64, tolerance: f64) -> Option<String> {
        if self.gap <= tolerance {
            // A near miss can be nudged into the tolerance by chance.
            let explains = before.is_nan() || 3.0 * self.gap < before;
            return explains.then(|| format!("it would agree if {}", self.words));
        }
        let percent = significant(100.0 * self.gap, 2);
        (self.gap < NEAR && (before.is_nan() || self.gap * GAIN.powi(self.changes) < before))
            .then(|| format!("it would come within {percent} % if {}", self.words))
    }
}

/// What is needed to round a constant and to recognise it.
pub(super) struct Constants<'a> {
    pub problem: &'a Problem,
    pub load: Option<f64>,
    pub tolerance: f64,
}

impl Constants<'_> {
    /// The nearby factor that is shortest to write, itself or as a divisor.
    fn round(&self, factor: f64) -> f64 {
        let to = |value: f64, digits| significant(value, digits).parse().unwrap_or(value);
        let mut forms =
            (1..=3).flat_map(|digits| [to(factor, digits), 1.0 / to(1.0 / factor, digits)]);
        forms
            .find(|form| self.is_same(*form, factor))
            .unwrap_or(factor)
    }

    fn is_same(&self, a: f64, b: f64) -> bool {
        (a / b - 1.0).abs() <= self.tolerance.min(5e-4)
    }

    /// As in `multiplied by 0.02 (divided by 50, the perimeter)`.
    pub fn words(&self, factor: f64) -> String {
        let (factor, layer) = (self.round(factor), &self.problem.reinforcement);
        if factor == -1.0 {
            return "negated".to_owned();
        }
        let known = [
            (std::f64::consts::SQRT_2, "√2"),
            (std::f64::consts::PI, "π"),
            (layer.perimeter(), "the perimeter"),
            (layer.area(), "the area"),
            (layer.axial_stiffness(), "EA"),
            (layer.axial_stiffness() / layer.area(), "the modulus"),
            (self.load.unwrap_or(f64::NAN), "the load"),
        ];
        let [times, over] = [factor, 1.0 / factor].map(|value| {
            let name = known
                .iter()
                .find(|known| self.is_same(known.0, value.abs()));
            let digits = if self.tolerance < 1e-3 { 5 } else { 4 };
            significant(value.abs(), digits)
                + &name.map_or(String::new(), |known| format!(", {}", known.1))
        });
        let sign = if factor < 0.0 { "negated and " } else { "" };
        format!("{sign}multiplied by {times} (divided by {over})")
    }
}

/// The simplest change that makes a field or a curve agree, or else the one that helps most.
pub(super) fn best(
    reference: &Reference,
    given: &Given,
    line: &Line,
    constants: &Constants,
) -> Option<Hint> {
    let mut found = Vec::new();
    for (reading, words) in readings(reference, given, line, constants) {
        let Ok(sample) = given.sample(reading, line, SCREENED) else {
            continue;
        };
        let is_changed = reading != Reading::AS_GIVEN;
        for factor in factors(&sample, line, constants) {
            let changes = i32::from(is_changed) + i32::from(factor != 1.0);
            let trial = Trial::new(&sample, factor, line);
            // One point can be moved onto any line.
            let telling = trial.pairs.iter().filter(|pair| !pair.is_nil).count();
            if changes == 0 || trial.fault.is_some() || telling <= usize::from(is_changed) {
                continue;
            }
            let mut gap = trial.gap();
            if gap < NEAR {
                let all = given.sample(reading, line, usize::MAX);
                gap = all.map_or(f64::INFINITY, |all| Trial::new(&all, factor, line).gap());
            }
            let scaled = (factor != 1.0).then(|| constants.words(factor));
            let words: Vec<String> = scaled.into_iter().chain(words.clone()).collect();
            let words = words.join(", and ");
            found.push(Hint {
                gap,
                changes,
                words,
            });
            if gap <= constants.tolerance {
                break;
            }
        }
    }
    let rank = |hint: &Hint| match hint.gap <= constants.tolerance {
        true => f64::from(hint.changes - 3),
        false => hint.gap * GAIN.powi(hint.changes),
    };
    found.sort_by(|a, b| rank(a).total_cmp(&rank(b)));
    let mut found = found.into_iter();
    let mut best = found.next()?;
    // On a symmetric beam, for one, a mirrored slip is a negated one.
    if let Some(other) = found
        .next()
        .filter(|other| other.changes == 1 && other.gap <= constants.tolerance)
    {
        best.words += &format!(", or if {}", other.words);
    }
    Some(best)
}

/// The ways to read its x, each in words but the first, which is as it is given.
fn readings(
    reference: &Reference,
    given: &Given,
    line: &Line,
    constants: &Constants,
) -> Vec<(Reading, Option<String>)> {
    let ([from, to], plain) = (line.range, Reading::AS_GIVEN);
    let moved = |stretch, shift| Reading {
        stretch,
        shift,
        ..plain
    };
    let along = if line.is_path() { "displacement" } else { "x" };
    let swapped = Reading {
        is_swapped: true,
        ..plain
    };
    let mut all = vec![(
        swapped,
        format!("swapped, since the {along} comes first and the value second"),
    )];
    let mut stretches = STRETCHES.to_vec();
    let is_usual = reference.origin == Datum::Usual;
    match &given.problem.member {
        _ if line.is_path() => {
            stretches.push(-1.0);
            if let Some(end) = holds_until(given, line, constants.tolerance) {
                let words = format!(
                    "limited to the start of the path, by to = {}",
                    significant(end, 3)
                );
                all.push((
                    Reading {
                        within: Some([given.claim[0], end]),
                        ..plain
                    },
                    words,
                ));
            }
            stretches.extend(stretch_of_path(given, line).map(|it| constants.round(it)));
        }
        Member::Joint(joint) => {
            let origin = if is_usual { "loaded-end" } else { "far-end" };
            all.push((
                moved(-1.0, to),
                format!("mirrored, as by origin = \"{origin}\""),
            ));
            stretches.push(joint.length);
        }
        Member::Beam(beam) => {
            all.push((
                moved(-1.0, from + to),
                "mirrored about the middle of the plate".to_owned(),
            ));
            let mut origins = vec![(plain, "")];
            if is_usual {
                origins.push((moved(1.0, from), "plate-end"));
                origins.push((moved(-1.0, 0.5 * beam.span), "mid-span"));
            }
            let middle = match reference.origin {
                Datum::MidSpan => 0.0,
                _ => from - beam.plate[0] + 0.5 * beam.span,
            };
            let is_stated = given.claim.iter().any(|end| end.is_finite());
            for (reading, origin) in origins {
                let words = (!origin.is_empty()).then(|| format!("given origin = \"{origin}\""));
                all.extend(words.clone().map(|words| (reading, words)));
                for half in [[from, middle], [middle, to]]
                    .into_iter()
                    .filter(|_| !is_stated)
                {
                    let ends = extent(half.iter().map(|x| (x - reading.shift) / reading.stretch));
                    let [from, to] = ends.map(|end| significant(end + 0.0, 6));
                    let limited =
                        format!("limited to half the beam, by from = {from} and to = {to}");
                    let words = words
                        .clone()
                        .map_or(limited.clone(), |words| format!("{words} and {limited}"));
                    all.push((
                        Reading {
                            within: Some(half),
                            ..reading
                        },
                        words,
                    ));
                }
            }
            stretches.push(beam.span);
        }
    }
    for stretch in stretches
        .into_iter()
        .filter(|it| it.is_finite() && *it != 1.0)
    {
        let reading = moved(stretch, 0.0);
        if all.iter().all(|other| other.0 != reading) {
            all.push((
                reading,
                format!("its {along} were multiplied by {}", significant(stretch, 4)),
            ));
        }
    }
    let changed = all
        .into_iter()
        .map(|(reading, words)| (reading, Some(words)));
    [(plain, None)].into_iter().chain(changed).collect()
}

/// The displacement up to which a curve agrees, if its load has come a fair way by then.
fn holds_until(given: &Given, line: &Line, tolerance: f64) -> Option<f64> {
    let sample = given.sample(Reading::AS_GIVEN, line, usize::MAX).ok()?;
    let pairs = line.pairs(&sample.points);
    // Half the tolerance leaves room to round it.
    let last = pairs
        .iter()
        .take_while(|pair| pair.gap <= 0.5 * tolerance)
        .last()?;
    (last.computed > 0.1 * line.largest).then_some(last.x)
}

/// The factor on the displacement that puts a curve's first point on the rising path.
fn stretch_of_path(given: &Given, line: &Line) -> Option<f64> {
    let sample = given.sample(Reading::AS_GIVEN, line, usize::MAX).ok()?;
    let &(x, load) = sample
        .points
        .iter()
        .find(|point| point.0 > 0.0 && point.1 > 0.0)?;
    let ends = line.points.windows(2).find(|ends| ends[1].1 >= load)?;
    let (a, b) = (ends[0], ends[1]);
    Some((a.0 + (load - a.1) / (b.1 - a.1) * (b.0 - a.0)) / x)
}

/// The factors on its values that are worth trying, the simplest first.
fn factors(sample: &Sample, line: &Line, constants: &Constants) -> Vec<f64> {
    let pairs = line.pairs(&sample.points);
    let size = largest(pairs.iter().map(|pair| pair.given));
    let telling = pairs.iter().filter(|pair| pair.given.abs() > 0.1 * size);
    let mut ratios: Vec<f64> = telling.map(|pair| pair.computed / pair.given).collect();
    // A path may have several loads at one displacement, but seldom at its start.
    let first = ratios.first().copied().filter(|_| line.is_path());
    let peaks = first.map(|first| line.largest / size * first.signum());
    ratios.sort_by(f64::total_cmp);
    let mut factors = vec![1.0, -1.0];
    for factor in [peaks, ratios.get(ratios.len() / 2).copied(), first]
        .into_iter()
        .flatten()
    {
        let factor = constants.round(factor);
        if factor.is_normal() && !factors.contains(&factor) {
            factors.push(factor);
        }
    }
    factors
}
