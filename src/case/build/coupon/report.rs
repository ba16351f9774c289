//! Cleans a tensile test, and says what was done and what had to be assumed.

use super::ending::ending;
use super::line::{Reading, Record};
use super::loading::{Fault, first_loading};
use super::shape::shape;
use crate::case::build::curve::{Curve, Reader};
use crate::case::wording::{counted, rounded};
use crate::case::{CaseError, Guess};
use crate::digits::significant;
use crate::model::Reinforcement;

/// A test's elastic slope may differ from the modulus by this share without a warning.
const OTHER_SLOPE: f64 = 0.1;
/// Where no hardening was measured, it is taken as this share of the modulus, as is usual for steel.
const HARDENING: f64 = 0.01;
/// An assumed strain matters if it covers this share of the stress.
const MATTERS: f64 = 0.02;

/// The curve that a raw tensile test stands for, and the steps taken; `None` if it never yields.
/// A coupon that breaks gives the layer its strength.
pub(in crate::case::build) fn cleaned(
    curve: &Curve,
    layer: &mut Reinforcement,
    reader: &mut Reader,
) -> Result<Option<(Vec<Reading>, String)>, CaseError> {
    let Some(record) = Record::new(&curve.points()) else {
        return Ok(None);
    };
    let loading = first_loading(&record);
    let mut report = Report {
        curve,
        record: &record,
        reader,
    };
    let found = ending(&record, &loading).and_then(|ending| {
        let kept = &loading.kept[..ending.rising];
        Some((shape(&record, kept, layer.modulus, ending.breaks)?, ending))
    });
    report.refuse_early(loading.fault, loading.reversal, &loading.kept)?;
    let Some((shape, ending)) = found else {
        return Ok(None);
    };
    let mut points = shape.points;
    let mut done = report.slope(layer.modulus, points[0].1)?;
    if loading.loops > 0 {
        done += &format!("left out {}; ", counted(loading.loops, "unloading"));
    }
    if shape.largest_change > 0.0 {
        let change = significant(shape.largest_change, 2);
        done += &format!("evened out falls of the stress, by up to {change} MPa; ");
    }
    if let Some(index) = loading.reversal {
        report.cyclic(index, points[0].1);
    }
    if let (Some(fault), Some(highest)) = (loading.fault, ending.unmeasured) {
        done += &report.unmeasured(fault, highest, points[points.len() - 1].1);
        extend(&mut points, highest, layer.modulus);
    } else if let tail @ 1.. = record.readings.len() - 1 - loading.kept[ending.rising - 1] {
        done += &format!("left out the last {}; ", counted(tail, "point"));
    }
    let [.., before, last] = points[..] else {
        return Ok(None);
    };
    match layer.strength {
        None if ending.breaks => {
            layer.strength = Some(last.1);
            done += "the coupon breaks after its highest stress, which is taken as the strength; ";
        }
        strength if before.1 == last.1 && strength.is_none_or(|it| it > last.1) => {
            report.level_end(last, strength);
            extend(&mut points, strength.unwrap_or(0.0), layer.modulus);
        }
        _ => {}
    }
    Ok(Some((points, done)))
}

/// Goes on to a higher stress, with the last slope if there is one.
fn extend(points: &mut Vec<Reading>, stress: f64, modulus: f64) {
    if let [.., before, last] = points[..]
        && stress > last.1
    {
        let slope = match last.1 > before.1 {
            true => ((last.1 - before.1) / (last.0 - before.0)).max(0.1 * HARDENING * modulus),
            false => HARDENING * modulus,
        };
        points.push((last.0 + (stress - last.1) / slope, stress));
    }
}

fn what_it_does(fault: Fault) -> &'static str {
    match fault {
        Fault::FallsBack => "falls back",
        Fault::Jumps => "jumps",
        Fault::StandsStill => "stands still",
    }
}

struct Report<'a, 'r> {
    curve: &'a Curve<'a>,
    record: &'a Record,
    reader: &'a mut Reader<'r>,
}

impl Report<'_, '_> {
    /// The index in the user's data of a reading.
    fn given(&self, index: usize) -> usize {
        index.saturating_sub(self.record.added)
    }

    fn guess(&mut self, from_stress: f64, clause: String, warning: &str) {
        let mut guess = Guess::new(clause, format!("{}: {warning}", self.curve.key()));
        guess.from_stress = Some(from_stress);
        guess.add_to(&mut self.reader.guesses, &mut self.reader.warnings);
    }

    /// Refuses a test that goes wrong before it has shown where it yields.
    fn refuse_early(
        &self,
        fault: Option<(usize, Fault)>,
        reversal: Option<usize>,
        kept: &[usize],
    ) -> Result<(), CaseError> {
        let Record { readings, line, .. } = self.record;
        let has_yielded = |&&at: &&usize| {
            let elastic = line.compliance * readings[at].1;
            at > self.record.last_elastic
                && line.plastic(readings[at]) > 0.25 * elastic + self.record.strain_noise
        };
        let yields = kept.iter().find(has_yielded).copied().unwrap_or(usize::MAX);
        let is_plastic = |at: usize| line.plastic(readings[at]).abs() > 0.002;
        let (index, reason) = match (fault, reversal) {
            (Some((index, fault)), _) if index <= yields => (
                index,
                format!(
                    "the strain {} before the coupon yields, as when an extensometer slips or is taken off",
                    what_it_does(fault)
                ),
            ),
            (_, Some(index))
                if index < yields && (index..yields.min(readings.len())).any(is_plastic) =>
            {
                let reason = "the coupon is compressed before it first yields in tension";
                (index, reason.to_owned())
            }
            _ => return Ok(()),
        };
        let help = "correct the strains from here on, or give `yield_stress`, `hardening_modulus` and `strength` in place of the record";
        Err(self.curve.error(self.given(index), &reason).help(help))
    }

    /// Compares the test's elastic slope with the modulus.
    fn slope(&mut self, modulus: f64, yield_stress: f64) -> Result<String, CaseError> {
        let slope = self.record.line.compliance.recip();
        let (ratio, slope) = (slope / modulus, significant(slope, 4));
        let differs = format!(
            "its elastic slope is {slope} MPa, but the modulus is {} MPa",
            rounded(modulus)
        );
        if !(0.04..2.0).contains(&ratio) {
            return Err(self.curve.refusal(&differs).help("check the units of both"));
        }
        let warning = format!(
            "{differs}; only its plastic strain is used, which is too large too if the strain is from the machine's travel"
        );
        if ratio < 0.5 {
            let clause =
                "the coupon's strain may be the machine's travel: check reinforcement.modulus";
            self.guess(yield_stress, clause.to_owned(), &warning);
        } else if (ratio - 1.0).abs() > OTHER_SLOPE {
            (self.reader.warnings).push(format!("{}: {warning}", self.curve.key()));
        }
        Ok(format!(
            "clean measured the plastic strain from the test's elastic line, of slope {slope} MPa; "
        ))
    }

    fn cyclic(&mut self, index: usize, yield_stress: f64) {
        let (place, key) = (self.curve.place(self.given(index)), self.curve.key());
        self.guess(
            yield_stress,
            format!("the stress-strain curve is the envelope of a cyclic test: set {key}.rows"),
            &format!("the coupon is compressed from {place} on. The envelope of its cycles stands for first loading, which may harden otherwise, and gives no strength; end `rows` above that, or use a monotonic test"),
        );
    }

    fn unmeasured(&mut self, (index, fault): (usize, Fault), highest: f64, from: f64) -> String {
        let (place, key) = (self.curve.place(self.given(index)), self.curve.key());
        let (does, [low, high]) = (
            what_it_does(fault),
            [from, highest].map(|it| significant(it, 4)),
        );
        if highest > (1.0 + MATTERS) * from {
            self.guess(
                from,
                format!("the coupon's strain {does} at {place}, and is assumed beyond {low} MPa: set {key}.rows"),
                &format!("the strain {does} at {place}, as when an extensometer slips, stops or is taken off. From {low} MPa to the highest stress, {high} MPa, the strain is assumed; to accept that, end `rows` above it and give reinforcement.strength"),
            );
        }
        format!("used only the stresses from {place} on, where the strain {does}; ")
    }

    fn level_end(&mut self, (strain, stress): Reading, strength: Option<f64>) {
        let (level, strain) = (significant(stress, 4), significant(100.0 * strain, 3));
        let ends = format!("the record ends level, at {level} MPa and a strain of {strain} %");
        match strength {
            Some(strength) if strength <= (1.0 + MATTERS) * stress => {}
            Some(_) => self.guess(
                stress,
                format!("the hardening beyond {level} MPa is assumed: extend {}", self.curve.key()),
                &format!("{ends}; from there to reinforcement.strength a hardening modulus of 1 % of the modulus is assumed"),
            ),
            None => self.guess(
                stress,
                format!("the coupon's record ends unbroken, on a plateau at {level} MPa: give reinforcement.strength"),
                &format!("{ends}, and shows no rupture. The plateau is extrapolated, though the material may harden or break; give reinforcement.strength"),
            ),
        }
    }
}
