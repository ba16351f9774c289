//! Says where a result rests on more than the user's data show.

use crate::case::{Case, Guess};
use crate::digits::significant;
use crate::model::{FailureMode, Member, Reinforcement, Response, Yielding};

/// Two stresses that differ by less than this share are the same.
const SAME: f64 = 1e-3;

/// A clause for the first line for each guess that bears on the result.
pub(crate) fn guess_clauses(case: &Case, response: &Response) -> Vec<String> {
    let reached = largest_stress(case, response);
    let path = response.points.iter().take(response.reported_until + 1);
    let slip = path.fold(0.0, |most, at| {
        at.slip.abs().max(at.far_slip.abs()).max(most)
    });
    let bears = |guess: &&Guess| {
        (guess.from_stress).is_none_or(|it| reached >= (1.0 - SAME) * it)
            && guess.from_slip.is_none_or(|it| slip >= (1.0 - SAME) * it)
    };
    let beyond = extrapolation(case, response);
    let mut clauses: Vec<String> = Vec::new();
    for guess in case.guesses.iter().filter(bears).chain(&beyond) {
        if !clauses.contains(&guess.clause) {
            clauses.push(guess.clause.clone());
        }
    }
    clauses
}

/// The last slope of a stress-strain curve is followed beyond its last point. A rupture does not
/// rest on that, since the strength is known.
pub(super) fn extrapolation(case: &Case, response: &Response) -> Option<Guess> {
    let guess = extrapolation_to(&case.problem.reinforcement, largest_stress(case, response));
    guess.filter(|_| response.failure_mode != Some(FailureMode::Rupture))
}

/// The same for a stress that is reached.
pub(crate) fn extrapolation_to(layer: &Reinforcement, reached: f64) -> Option<Guess> {
    let Some(Yielding::Table(points)) = &layer.yielding else {
        return None;
    };
    let [before, (strain, last)] = *points.last_chunk()?;
    (last > before.1 && reached > (1.0 + SAME) * last).then(|| {
        let force = significant(last * layer.area() / 1e3, 4);
        let [last, reached] = [last, reached].map(|stress| significant(stress, 4));
        let advice = match layer.strength {
            Some(_) => "extend reinforcement.stress_strain",
            None => "give reinforcement.strength",
        };
        Guess::new(
            format!("the stress-strain curve is extrapolated from {last} to {reached} MPa: {advice}"),
            format!(
                "the result lies beyond the stress-strain curve, which ends at {last} MPa ({force} kN in the reinforcement) and a strain of {} %; its last slope is extrapolated to {reached} MPa, which the real material may never reach: {advice}",
                significant(100.0 * strain, 3)
            ),
        )
    })
}

/// The largest axial stress in the reinforcement on the way to the reported result.
fn largest_stress(case: &Case, response: &Response) -> f64 {
    let size = |most: f64, value: f64| value.abs().max(most);
    let (area, until) = (case.problem.reinforcement.area(), response.reported_until);
    let fibres = (response.stresses.iter().flat_map(|it| it.reinforcement)).fold(0.0, size);
    let profiles = (response.profiles.iter()).filter(|profile| profile.point <= until);
    let forces = profiles.flat_map(|profile| profile.force.iter().copied());
    match case.problem.member {
        Member::Joint(_) => {
            let loads = response.points.iter().take(until + 1).map(|at| at.load);
            fibres.max(loads.fold(0.0, size) / area)
        }
        // The outer fibre of a bent plate errs on the safe side.
        Member::Beam(_) if response.profiles.is_empty() => fibres,
        Member::Beam(_) => forces.fold(0.0, size) / area,
    }
}
