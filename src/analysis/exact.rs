//! `method = "exact"`: the path of a plain joint or of Cornetti's beam, from its closed form.

use crate::Invalid;
use crate::case::Case;
use crate::closed_form::cascade;
use crate::closed_form::plated_beam::{PlatedBeam, State};
use crate::model::line::BondLine;
use crate::model::{Problem, Response, answers};

/// Loads of an exact path that agree to this share are equal but for rounding.
const EXACT_LEVEL: f64 = 1e-12;
/// The layers' stresses are looked for at this many steps along half a plate.
const STRESS_STEPS: u32 = 200;

pub(super) fn trace(case: &Case) -> Result<Response, Invalid> {
    let (problem, settings) = (&case.problem, &case.settings);
    let (max_load, max_slip) = (settings.max_load, settings.max_slip);
    let line = BondLine::new(problem)?;
    let (mut response, stresses): (_, Vec<_>) = if let Some(beam) = PlatedBeam::of(problem) {
        cascade::require_first_loading(problem)?;
        let (response, states) = beam.trace(problem, max_load, max_slip, &settings.profiles_at)?;
        let stresses = |state: &State| line.stresses(state.load, plate_forces(problem, state));
        (response, states.iter().map(stresses).collect())
    } else {
        let response = cascade::trace_through(
            problem,
            settings.tolerance,
            max_load,
            max_slip,
            settings.profiles,
            &settings.profiles_at,
        )?;
        // The force rises along such a joint, from nothing to the load.
        let loads = response.points.iter().map(|point| point.load);
        let stresses = loads
            .map(|load| line.stresses(load, [(0.0, 0.0), (0.0, load)]))
            .collect();
        (response, stresses)
    };
    answers::read(problem, &mut response, &stresses, EXACT_LEVEL);
    if !settings.profiles {
        response.profiles.clear();
    }
    Ok(response)
}

/// `(x, force)` along the left half of the plate: at its end, and from the crack's tip to mid-span.
fn plate_forces(problem: &Problem, state: &State) -> impl Iterator<Item = (f64, f64)> {
    let [from, to] = problem.bond();
    let (tip, middle) = (from + 0.5 * state.debonded_length, 0.5 * (from + to));
    let place = move |step| tip + (middle - tip) * f64::from(step) / f64::from(STRESS_STEPS);
    let places = [from].into_iter().chain((0..=STRESS_STEPS).map(place));
    places.filter_map(|x| Some((x, state.fields(x).ok()?.force)))
}
