//! Checks the points of a table and, if asked to, cleans them.

use super::cache::Described;
use super::curve::{Curve, Reader};
use super::measured;
use crate::case::kind::dotted;
use crate::case::section::Section;
use crate::case::wording::{counted, rounded};
use crate::case::{CaseError, Guess};
use crate::law::{Law, Polyline};

/// The law through the points of a curve.
pub(super) fn law(curve: &Curve) -> Result<Described, CaseError> {
    let (section, points) = (curve.section(), Points::of(curve, "stress", "MPa"));
    let kept = points.kept()?;
    let through = |pairs: &[(f64, f64)], start: Option<f64>| {
        let law = Law::table(pairs.iter().map(|&(slip, stress)| (slip, stress.max(0.0))));
        let law = law.map_err(|invalid| curve.refusal(&invalid.reason))?;
        let end = (law.debonding_slip(), law.residual_stress());
        let law = law.with_flat_tail(start);
        let law = law.map_err(|invalid| section.error(&invalid.key, invalid.reason))?;
        Ok::<_, CaseError>((law, end))
    };
    let (mut pairs, stated) = (points.raw(&kept), section.number("final_slip"));
    let (mut law, (last_slip, mut last_stress)) = through(&pairs, stated)?;
    let is_levelled = measured::level_tail(&mut pairs, law.debonding_slip());
    if is_levelled {
        (law, (_, last_stress)) = through(&pairs, Some(law.debonding_slip()))?;
    }
    let mut described = Described::from(law);
    if curve.is_read() {
        let (path, count) = (section.path(), counted(kept.len(), "point"));
        let (peak, energy) = (
            rounded(described.law.peak_stress()),
            rounded(described.law.fracture_energy()),
        );
        let tail = points.tail(last_stress);
        described.notes.push(format!(
            "{path}: {count}, peak stress {peak} MPa, fracture energy {energy} N/mm{tail}"
        ));
    }
    if is_levelled {
        let key = dotted(section.path(), "clean");
        (described.notes).push(format!(
            "{key} set the tail to its mean, as its noise goes below zero"
        ));
    }
    if described.law.debonding_slip() < last_slip {
        describe_tail(section, &mut described);
    } else if let Some(guess) = measured::cut_short(curve, &pairs).filter(|_| stated.is_none()) {
        guess.add_to(&mut described.guesses, &mut described.warnings);
    }
    if let Some(guess) = points.other_branch(&kept) {
        guess.add_to(&mut described.guesses, &mut described.warnings);
    }
    points.report(&kept, &mut described.notes, &mut described.warnings);
    Ok(described)
}

/// An anchor's force against its slip, through the points of a curve.
pub(super) fn anchor(curve: &Curve, reader: &mut Reader) -> Result<Polyline, CaseError> {
    let points = Points::of(curve, "force", "N");
    let kept = points.kept()?;
    let line = Polyline::new(points.at(&kept))
        .map_err(|_| curve.refusal("the anchor carries no force at any slip"))?;
    if curve.is_read() {
        reader.notes.push(format!(
            "{}: {}, highest force {} N at {} mm{}",
            curve.key(),
            counted(kept.len(), "point"),
            rounded(line.peak_stress()),
            rounded(line.peak_slip()),
            points.tail(line.residual_stress())
        ));
    }
    points.report(&kept, &mut reader.notes, &mut reader.warnings);
    if let Some(guess) = points.other_branch(&kept) {
        guess.add_to(&mut reader.guesses, &mut reader.warnings);
    }
    Ok(line)
}

/// A stress or a force against the slip, as the user gave it.
struct Points<'a> {
    curve: &'a Curve<'a>,
    slips: &'a [f64],
    values: &'a [f64],
    name: &'static str,
    unit: &'static str,
}

impl<'a> Points<'a> {
    fn of(curve: &'a Curve<'a>, name: &'static str, unit: &'static str) -> Self {
        Self {
            curve,
            slips: &curve.x,
            values: &curve.y,
            name,
            unit,
        }
    }

    /// The indices of the points to use.
    fn kept(&self) -> Result<Vec<usize>, CaseError> {
        let section = self.curve.section();
        if section.flag("clean") && self.beyond_cleaning().is_none() {
            return Ok(rising(self.slips));
        }
        self.check(section)?;
        Ok((0..self.slips.len()).collect())
    }

    fn at(&self, kept: &[usize]) -> impl Iterator<Item = (f64, f64)> {
        (kept.iter()).map(|&index| (self.slips[index], self.values[index].max(0.0)))
    }

    /// The same with their values below zero.
    fn raw(&self, kept: &[usize]) -> Vec<(f64, f64)> {
        let point = |&index: &usize| (self.slips[index], self.values[index]);
        kept.iter().map(point).collect()
    }

    fn other_branch(&self, kept: &[usize]) -> Option<Guess> {
        measured::other_branch(self.curve, kept, self.name)
    }

    fn tail(&self, last: f64) -> String {
        let Self { name, unit, .. } = self;
        match last {
            0.0 => String::new(),
            _ => format!(
                "; the last {name}, {} {unit}, holds for ever",
                rounded(last)
            ),
        }
    }

    fn check(&self, section: &Section) -> Result<(), CaseError> {
        let mut reached = 0.0;
        for (index, (&slip, &value)) in self.slips.iter().zip(self.values).enumerate() {
            let reason = if slip < 0.0 {
                format!("the slip {slip} mm is below zero")
            } else if slip < reached {
                format!("the slip runs backwards, from {reached} to {slip} mm")
            } else if value < 0.0 {
                format!("the {} {value} {} is below zero", self.name, self.unit)
            } else {
                reached = slip;
                continue;
            };
            return Err(self.curve.error(index, &reason).help(self.advice(section)));
        }
        Ok(())
    }

    /// Cleaning mends noise; a whole column of the wrong sign or order needs more.
    fn beyond_cleaning(&self) -> Option<&'static str> {
        // By size, since the noise of a long tail may be below zero in most rows.
        let negative = |values: &[f64]| values.iter().sum::<f64>() < 0.0;
        let falling =
            self.slips.is_sorted_by(|a, b| a >= b) && self.slips.first() > self.slips.last();
        if self.slips.len() <= 2 {
            None
        } else if negative(self.slips) || negative(self.values) {
            Some(
                "the values are mainly below zero, which `clean` cannot mend: give both columns as positive numbers",
            )
        } else {
            falling.then_some("the slips fall throughout, which `clean` cannot mend: list the points by rising slip")
        }
    }

    fn advice(&self, section: &Section) -> String {
        let key = dotted(section.path(), "clean");
        self.beyond_cleaning().map_or_else(
            || format!("set `{key} = true` to drop points whose slip runs backwards and raise negative values to zero; the summary reports what changed"),
            str::to_owned,
        )
    }

    fn report(&self, kept: &[usize], notes: &mut Vec<String>, warnings: &mut Vec<String>) {
        if !self.curve.section().flag("clean") {
            return;
        }
        let (key, Self { name, unit, .. }) = (dotted(self.curve.key(), "clean"), self);
        let places = |indices: &[usize]| {
            let first: Vec<String> = indices
                .iter()
                .take(5)
                .map(|&index| self.curve.place(index))
                .collect();
            first.join(", ") + if indices.len() > 5 { ", ..." } else { "" }
        };
        let dropped: Vec<usize> = (0..self.slips.len())
            .filter(|index| kept.binary_search(index).is_err())
            .collect();
        let raised: Vec<usize> = kept
            .iter()
            .copied()
            .filter(|&index| self.values[index] < 0.0)
            .collect();

        if !dropped.is_empty() {
            let count = counted(dropped.len(), "point");
            notes.push(format!(
                "{key} dropped {count} whose slip is negative or runs backwards ({})",
                places(&dropped)
            ));
        }
        if !raised.is_empty() {
            let (count, lowest) = (
                counted(raised.len(), "point"),
                raised
                    .iter()
                    .map(|&index| self.values[index])
                    .fold(0.0, f64::min),
            );
            notes.push(format!(
                "{key} raised the {name} of {count} to zero, from as low as {} {unit} ({})",
                rounded(lowest),
                places(&raised)
            ));
        }
        let changed = dropped.len() + raised.len();
        if changed == 0 {
            notes.push(format!("{key} changed nothing"));
        } else if 2 * changed > self.slips.len() {
            warnings.push(format!(
                "{key} changed {changed} of {} points: compare the curve as used with your data",
                self.slips.len()
            ));
        }
    }
}

/// Says where the law's flat tail was taken to start, and warns if a stated one is far from flat.
fn describe_tail(section: &Section, described: &mut Described) {
    let (law, key) = (&described.law, dotted(section.path(), "final_slip"));
    let (start, level) = (law.debonding_slip(), law.residual_stress());
    let why = if section.has("final_slip") {
        format!(", as {key} states")
    } else {
        format!(", where only noise is left; set {key} to state another start")
    };
    described.notes.push(format!(
        "{}: the tail counts as flat, at a mean of {} MPa, from a slip of {} mm{why}",
        section.path(),
        rounded(level),
        rounded(start)
    ));
    let line = law.polyline(0.0);
    let tail = line.points().filter(|point| point.0 > start);
    let off = tail.fold((law.stress(start) - level).abs(), |most, point| {
        (point.1 - level).abs().max(most)
    });
    if section.has("final_slip") && off > 0.2 * law.peak_stress() {
        described.warnings.push(format!(
            "beyond {key} the table is not flat, but strays {} MPa from its mean: the path follows all its points, and the fracture energy leaves those out",
            rounded(off)
        ));
    }
}

/// The indices of the most points whose slips never fall below zero or each other.
///
/// Keeping each new highest slip would be simpler, but one stray high reading would then wipe out
/// all that follows it. Among equally many, the earlier points are kept.
fn rising(slips: &[f64]) -> Vec<usize> {
    // Patience sorting from the end: `heads[n]` starts the best run of n + 1 points so far.
    let (mut heads, mut next) = (Vec::<usize>::new(), vec![None; slips.len()]);
    for index in (0..slips.len()).rev().filter(|&index| slips[index] >= 0.0) {
        let length = heads.partition_point(|&head| slips[head] >= slips[index]);
        next[index] = length.checked_sub(1).map(|shorter| heads[shorter]);
        match heads.get_mut(length) {
            Some(head) => *head = index,
            None => heads.push(index),
        }
    }
    std::iter::successors(heads.last().copied(), |&index| next[index]).collect()
}
