//! `[reinforcement]` and `[substrate]`.

use crate::case::CaseError;
use crate::case::section::Section;
use crate::model::{self, Reinforcement, Substrate};

const BEAM_ONLY: &str = "applies only to a beam: a joint does not bend";

pub(super) fn reinforcement(section: &Section, in_beam: bool) -> Result<Reinforcement, CaseError> {
    let mut layer = Reinforcement::new(section.need("modulus")?, shape(section)?);
    if !in_beam {
        section.refuse(&["inertia", "centroid", "depth"], BEAM_ONLY)?;
    }
    let count = |name| match section.number(name) {
        Some(count) if count > f64::from(u32::MAX) => {
            Err(section.error(name, format!("must be at most {}", u32::MAX)))
        }
        count => Ok(count.map_or(1, |count| count as u32)),
    };
    layer.count = count("count")?;
    layer.bonded_faces = count("bonded_faces")?;
    layer.inertia = section.number("inertia");
    layer.centroid = section.number("centroid");
    layer.depth = section.number("depth");
    layer.strength = section.number("strength");
    layer.mismatch_strain = section.number("mismatch_strain").unwrap_or(0.0);
    Ok(layer)
}

fn shape(section: &Section) -> Result<model::Section, CaseError> {
    const WAYS: &str =
        "give width and thickness; or diameter, with wall for a tube; or area and perimeter";
    let given = |names: &[&'static str]| names.iter().copied().find(|name| section.has(name));
    let need = |name| section.need(name).map_err(|error| error.help(WAYS));
    match (
        given(&["width", "thickness"]),
        given(&["diameter", "wall"]),
        given(&["area", "perimeter", "depth"]),
    ) {
        (Some(one), Some(other), _) | (Some(one), _, Some(other)) | (_, Some(one), Some(other)) => {
            Err(section
                .error(other, format!("contradicts {one}"))
                .help(WAYS))
        }
        (_, Some(_), _) => Ok(match (need("diameter")?, section.number("wall")) {
            (diameter, Some(wall)) => model::Section::Tube { diameter, wall },
            (diameter, None) => model::Section::Bar { diameter },
        }),
        (_, _, Some(_)) => Ok(model::Section::General {
            area: need("area")?,
            perimeter: need("perimeter")?,
        }),
        _ => Ok(model::Section::Strip {
            width: need("width")?,
            thickness: need("thickness")?,
        }),
    }
}

pub(super) fn substrate(section: &Section, in_beam: bool) -> Result<Substrate, CaseError> {
    let modulus = section.need("modulus")?;
    let ways = if in_beam {
        "give width and thickness; or area, inertia and centroid"
    } else {
        section.refuse(&["inertia", "centroid"], BEAM_ONLY)?;
        "give width and thickness, or area; leave [substrate] out for a rigid one"
    };
    let need = |name| section.need(name).map_err(|error| error.help(ways));
    let mut layer = match section.number("area") {
        None => Substrate::rectangle(modulus, need("width")?, need("thickness")?),
        Some(area) => Substrate::new(modulus, area),
    };
    if section.has("area") {
        // Beside an area, a width serves the design formulas and a height places a beam's top fibre.
        (layer.width, layer.thickness) = (section.number("width"), section.number("thickness"));
        if in_beam {
            need("inertia").and(need("centroid"))?;
        } else if layer.width.is_some() && layer.thickness.is_some() {
            return Err(section
                .error("area", "contradicts width and thickness")
                .help(ways));
        }
    }
    layer.inertia = section.number("inertia").or(layer.inertia);
    layer.centroid = section.number("centroid").or(layer.centroid);
    layer.strength = section.number("strength");
    Ok(layer)
}
