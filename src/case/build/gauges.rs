//! A law from strain gauges, by the regression of D'Antino et al. 2018, eq. 1.

use super::cache::Described;
use crate::case::data::{Column, Input, Request};
use crate::case::kind::dotted;
use crate::case::section::Section;
use crate::case::units::Dimension;
use crate::case::wording::{counted, rounded};
use crate::case::{CaseError, Guess};
use crate::closed_form::staged::Layers;
use crate::closed_form::trilinear_joint::StrainFit;
use crate::invalid::Invalid;
use crate::model::{Reinforcement, Substrate};

/// No reinforcement stretches this far, so such numbers are in per cent or microstrain.
const LARGEST_STRAIN: f64 = 0.1;
/// How closely the table follows the fitted law.
const RESOLUTION: f64 = 2e-4;

/// The law of a `[law]` whose `gauges` name `input`, and the regression behind it.
pub(super) fn law(
    law: &Section,
    gauges: &Section,
    input: &Input,
    reinforcement: &Reinforcement,
    substrate: Option<&Substrate>,
) -> Result<(Described, StrainFit), CaseError> {
    let columns = vec![
        Column::new("position", Some(Dimension::Length))
            .known_as(&["x", "y", "position", "distance"], &["z", "location"]),
        Column::new("strain", Some(Dimension::Ratio)).known_as(
            &["strain", "eps", "epsilon", "ε", "dehnung"],
            &["microstrain", "e"],
        ),
    ];
    let data = input.read(&Request::new(gauges, columns))?;
    let (places, strains) = (&data.numbers[0], &data.numbers[1]);
    if let Some(index) = strains
        .iter()
        .position(|strain| strain.abs() > LARGEST_STRAIN)
    {
        let reason = format!("a strain of {} is not plausible", rounded(strains[index]));
        let key = dotted(gauges.path(), "units");
        let help = format!("state the unit with `{key}`, such as [\"mm\", \"microstrain\"]");
        return Err(data
            .error(index, &reason)
            .at(dotted(gauges.path(), input.key()))
            .help(help));
    }
    // The law depends only on the distances between the gauges.
    let farthest = places.iter().copied().fold(0.0, f64::max);
    let reversed = gauges.text("origin") == Some("loaded-end");
    let readings = (places.iter().zip(strains))
        .map(|(&x, &strain)| (if reversed { farthest - x } else { x }, strain));

    let mut tested = reinforcement.clone();
    tested.mismatch_strain = 0.0;
    let layers = Layers::new(&tested, substrate)?;
    let refused = |invalid: Invalid| {
        match invalid.key.as_str() {
        "residual_stress" | "strain_offset" => law.error(&invalid.key, invalid.reason),
        _ => gauges.error(input.key(), format!("gives no law: {}", invalid.reason)).help(
            "tension is positive, and positions run from the far end unless origin = \"loaded-end\"",
        ),
    }
    };
    let friction = law.number("residual_stress").unwrap_or(0.0);
    let fit =
        StrainFit::new(readings, layers, friction, law.number("strain_offset")).map_err(refused)?;
    let mut described = Described::from(fit.law(RESOLUTION).map_err(refused)?);
    described.notes = data.notes;
    described.notes.push(format!(
        "{}: from {} by D'Antino's eq. 1, with a residual of {} microstrain; peak stress {} MPa, fracture energy {} N/mm",
        law.path(),
        counted(fit.readings.len(), "gauge"),
        rounded(1e6 * fit.residual),
        rounded(described.law.peak_stress()),
        rounded(described.law.fracture_energy()),
    ));
    described.warnings = data.warnings;
    described.guesses = data.guesses;
    let elastic =
        (reinforcement.yielding.as_ref()).map(|it| it.yield_stress() / reinforcement.modulus);
    let mut doubts = fit.doubts();
    if elastic.is_some_and(|limit| strains.iter().any(|strain| strain.abs() > limit)) {
        doubts.insert(0, "some strains are beyond yield, but the law is derived for an elastic reinforcement, so its stresses are too high; use readings from before yield".to_owned());
    }
    for doubt in doubts {
        let (key, cause) = (
            gauges.path(),
            doubt.split([',', ':']).next().unwrap_or_default(),
        );
        Guess::new(format!("{cause}: check {key}"), format!("{key}: {doubt}"))
            .add_to(&mut described.guesses, &mut described.warnings);
    }
    Ok((described, fit))
}
