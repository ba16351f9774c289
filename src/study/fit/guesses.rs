//! What a fit's first line says of its data: each guess that matters, with the key that settles it.

use super::comparison::{Comparison, DataKind};
use super::estimates::{Estimate, Standing};
use super::rows::is_much;
use super::verdict::percent;
use crate::analysis::extrapolation_to;
use crate::case::fit::{DENSE, Plan};
use crate::case::wording::rounded;
use crate::case::{Case, Guess};
use crate::digits::significant;
use crate::law::Law;
use crate::model::Member;
use crate::numerics::signal::extremes;

/// A starting law is rough, but one that is off by this factor points to a wrong unit.
const OUT_OF_SCALE: f64 = 100.0;

/// The largest stress that the data puts on a joint's reinforcement. A beam's load does not tell.
fn largest_stress(fitted: &Case, comparisons: &[Comparison]) -> Option<f64> {
    let loads = comparisons.iter().flat_map(|data| {
        data.rows.iter().map(|row| match data.kind {
            DataKind::Strains(load) => load,
            _ => row.fitted,
        })
    });
    matches!(fitted.problem.member, Member::Joint(_))
        .then(|| extremes(loads).1 / fitted.problem.reinforcement.area())
}

/// A fit that rests on more of a stress-strain curve than was given.
pub(super) fn extrapolation(fitted: &Case, comparisons: &[Comparison]) -> Option<Guess> {
    // Other specimens may have other reinforcement.
    let is_one = comparisons
        .iter()
        .all(|data| !data.model.is_empty() && !data.changes.concat().contains("reinforcement."));
    extrapolation_to(
        &fitted.problem.reinforcement,
        largest_stress(fitted, comparisons).filter(|_| is_one)?,
    )
}

/// What was assumed of the data or is amiss with it, for the first line. Each ends with its key.
pub(super) fn clauses(plan: &Plan, fitted: &Case, comparisons: &[Comparison]) -> Vec<String> {
    let cases = plan.sets.iter().map(|set| &set.case).chain([fitted]);
    let reached = largest_stress(fitted, comparisons).unwrap_or(f64::INFINITY);
    // What was guessed of a starting law's last slips is gone once that law has been replaced.
    let bears = |guess: &&Guess| {
        guess.from_stress.is_none_or(|stress| reached >= stress)
            && (guess.from_slip.is_none() || fitted.guesses.contains(guess))
    };
    let of_reading =
        (cases.flat_map(|case| &case.guesses).filter(bears)).map(|guess| guess.clause.clone());
    let of_data = comparisons.iter().flat_map(|data| {
        let lift = data.lift().map(|lift| {
            format!(
                "a fitted zero of the load adds {} to the measured peak: set `load_offset`",
                percent(lift)
            )
        });
        let dead = (data.dead_gauge()).map(|x| {
            format!(
                "the gauge at x = {} mm seems dead: check `gauges` or `rows`",
                rounded(x)
            )
        });
        let lost =
            is_much(data.lost, data.rows_left_out + data.rows.len()) && data.rows.len() >= DENSE;
        let lost = lost.then(|| {
            "much of the data is left out for want of a value: check `columns`".to_owned()
        });
        let far = data
            .far_off
            .map(|_| "a few rows lie far off the curve and pull the law: check `rows`".to_owned());
        data.doubts
            .iter()
            .cloned()
            .chain(lift)
            .chain(dead)
            .chain(lost)
            .chain(far)
    });
    of_reading.chain(of_data).collect()
}

/// A law whose stress, or whose every slip, is orders of magnitude from the start's.
pub(super) fn out_of_scale(start: &Law, fitted: &Law, parameters: &[Estimate]) -> Option<Guess> {
    let ratio =
        |of: fn(&Law) -> f64| Some(of(fitted) / of(start)).filter(|ratio| ratio.is_normal());
    let is_far = |ratio: &f64| !(1.0 / OUT_OF_SCALE..OUT_OF_SCALE).contains(ratio);
    let is_open = |estimate: &Estimate| estimate.standing == Standing::Undetermined;
    let stress = ratio(Law::peak_stress).filter(is_far);
    let slips = ratio(Law::debonding_slip)
        .filter(|end| is_far(end) && ratio(Law::peak_slip).is_none_or(|it| is_far(&it)));
    let (what, ratio) =
        (stress.map(|ratio| ("stresses", ratio))).or(slips.map(|ratio| ("slips", ratio)))?;
    (!parameters.iter().all(is_open)).then(|| {
        let clause = format!("the fitted {what} are {} times the starting ones", significant(ratio, 2));
        Guess::new(
            format!("{clause}: check `units`"),
            format!("{clause}, as when a column is in another unit than it is read in. Check `units`; if they are right, start nearer"),
        )
    })
}

/// Says that a curve was cut at its collapse, given how it compared when it was whole.
pub(super) fn early_collapse(whole: &Comparison) -> Option<Guess> {
    Some(Guess::new(
        "the last fall of the load is left out, as an early failure or an unloading: set `rows`",
        format!(
            "the sudden fall of the load in {} does not come where the rest of the curve puts it, so the rows from {} on are left out; with them the residuals were {}",
            whole.name,
            whole.collapse?,
            percent(whole.relative_rms)
        ),
    ))
}
