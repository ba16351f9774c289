//! `[[fit.curve]]`: load against a displacement or a slip in one test.

use super::data_set::{DataSet, Measure, Measured};
use super::plausible;
use crate::case::CaseError;
use crate::case::data::{Column, Data, Request};
use crate::case::section::Section;
use crate::case::units::Dimension;
use crate::case::wording::{quoted, rounded};
use crate::model::{Anchor, Member};

#[rustfmt::skip]
const DISPLACEMENT: &[&str] = &["displacement", "disp", "deflection", "weg", "verschiebung", "standardweg", "traversenweg", "déplacement", "spostamento", "desplazamiento", "deslocamento", "位移"];
#[rustfmt::skip]
const ANY_MOTION: &[&str] = &["slip", "extension", "stroke", "position", "crosshead", "lvdt", "delta", "δ", "u", "s", "d", "g"];
#[rustfmt::skip]
const FAR_END: &[&str] = &["free", "freeend", "far", "farend", "unloaded", "unloadedend", "nonloaded", "passive", "dead", "rear", "tail", "fe", "fes", "ul", "nle", "frei", "freies", "unbelastet", "lastfern", "libre", "libero", "livre"];
const LOADED_END: &[&str] = &[
    "loaded",
    "loadedend",
    "active",
    "le",
    "les",
    "belastet",
    "lastnah",
];
const SLIP: &[&str] = &[
    "slip",
    "schlupf",
    "glissement",
    "scorrimento",
    "deslizamiento",
];

pub(super) fn load_column() -> Column {
    #[rustfmt::skip]
    let names = &["load", "force", "p", "f", "pu", "pmax", "fmax", "fu", "kraft", "standardkraft", "prüfkraft", "zugkraft", "last", "charge", "carico", "forza", "carga", "fuerza", "força", "荷载", "载荷"];
    Column::new("load", Some(Dimension::Force)).known_as(names, &["peak", "capacity", "ultimate"])
}

pub(super) fn read(
    set: &mut DataSet,
    section: &Section,
    is_fitted: &dyn Fn(&str) -> bool,
) -> Result<(), CaseError> {
    let stated =
        (Measure::ALL.into_iter()).find(|measure| section.text("measures") == Some(measure.name()));
    let (role, names) = match stated {
        Some(Measure::FarEndSlip) => ("far-end slip", FAR_END),
        Some(Measure::LoadedEndSlip) => ("loaded-end slip", LOADED_END),
        _ => ("displacement", DISPLACEMENT),
    };
    let motion = Column::new(role, Some(Dimension::Length)).known_as(names, ANY_MOTION);
    let data = read_loads(set, section, motion, is_fitted)?;
    let measure = measure(
        set,
        section,
        stated,
        &data.headings[0],
        is_fitted("joint.free_length"),
    )?;
    set.measured = Measured::Curve {
        measure,
        offsets: ["displacement_offset", "load_offset"].map(|key| section.number(key)),
    };
    let is_fixed = matches!(&set.case.problem.member, Member::Joint(joint) if joint.anchor == Some(Anchor::Fixed));
    let reason = match set.points.as_slice() {
        _ if is_fixed && measure == Measure::FarEndSlip => {
            return Err(set.error("it holds the far-end slip, but that end is fixed"));
        }
        [first, rest @ ..] if rest.len() >= 2 => match () {
            () if rest.iter().all(|point| point.0 == first.0) => "the displacement never changes",
            () if rest.iter().all(|point| point.1 == first.1) => "the load never changes",
            () => {
                plausible::load(
                    set,
                    set.highest(),
                    if section.has("stress") {
                        "stress"
                    } else {
                        "units"
                    },
                );
                return Ok(());
            }
        },
        _ => "a curve needs at least 3 rows",
    };
    set.fault = Some(set.error(reason));
    Ok(())
}

/// The column of the stress that the key `stress` names.
fn stress_column(stress: &str) -> Column {
    const BOND: &[&str] = &["bond", "shear", "tau", "τ", "verbundspannung"];
    #[rustfmt::skip]
    const AXIAL: &[&str] = &["axial", "tensile", "steel", "bar", "rebar", "fibre", "fiber", "textile", "frp", "plate", "sigma", "σ"];
    let (names, other_names) = if stress == "bond" {
        (BOND, AXIAL)
    } else {
        (AXIAL, BOND)
    };
    Column {
        other_names,
        ..Column::new(format!("{stress} stress"), Some(Dimension::Stress))
            .known_as(&["stress", "spannung"], names)
    }
}

/// Reads the points, with loads in place of any stresses.
fn read_loads(
    set: &mut DataSet,
    section: &Section,
    motion: Column,
    is_fitted: &dyn Fn(&str) -> bool,
) -> Result<Data, CaseError> {
    let request = |column: Column| Request {
        dropouts: true,
        ..Request::new(section, vec![motion.clone(), column])
    };
    let Some(stress) = section.text("stress") else {
        return set.read(&request(load_column())).map_err(|error| {
            let reads = |stress: &&str| set.input.read(&request(stress_column(stress))).is_ok();
            let help = "to fit a column of stresses, set `stress = \"bond\"` for load over bonded area, or `stress = \"reinforcement\"` for load over its section";
            match ["bond", "reinforcement"].iter().any(reads) {
                true if error.message().contains("several") => error.more_help(help),
                true => error.help(help),
                false => error,
            }
        });
    };
    let (Member::Joint(joint), layer) = (&set.case.problem.member, &set.case.problem.reinforcement)
    else {
        return Err(section.error("stress", "applies only to a joint: give a beam's loads"));
    };
    let (area, length) = match stress {
        "bond" => (layer.perimeter() * joint.length, Some("joint.length")),
        _ => (layer.area(), None),
    };
    let sizes = ["diameter", "width", "thickness", "area", "perimeter"]
        .map(|key| format!("reinforcement.{key}"));
    if let Some(key) = sizes
        .iter()
        .map(String::as_str)
        .chain(length)
        .find(|key| is_fitted(key))
    {
        return Err(section.error(
            "stress",
            format!("needs a known area, but `{key}` is fitted"),
        ));
    }
    let data = set.read(&request(stress_column(stress)))?;
    set.points.iter_mut().for_each(|point| point.1 *= area);
    set.note(&format!(
        "the load is that stress times {} mm²",
        rounded(area)
    ));
    match set.points.iter().position(|point| point.1.is_infinite()) {
        Some(index) => Err(data
            .error(index, "the stress is too large")
            .at(set.data_key())),
        None => Ok(data),
    }
}

/// Whether the reinforcement stretches over this length by 2 % of the slip at the peak load.
fn stretch_matters(set: &DataSet, length: f64) -> bool {
    let (start, peak) = (set.points[0].0, set.highest());
    let top = set.points.iter().find(|point| point.1.abs() >= 0.9 * peak);
    let stretch = 0.9 * peak * length / set.case.problem.reinforcement.axial_stiffness();
    top.is_some_and(|top| stretch > 0.02 * (top.0 - start).abs())
}

/// What the first column holds: what is stated, or else what its heading says.
fn measure(
    set: &mut DataSet,
    section: &Section,
    stated: Option<Measure>,
    heading: &str,
    fits_free_length: bool,
) -> Result<Measure, CaseError> {
    let words = words(heading);
    let has = |names: &[&str]| words.iter().any(|word| names.contains(&word.as_str()));
    // `Displacement with free length` is not about an end.
    let is_far = has(FAR_END) && !has(&["length"]);
    let is_loaded = has(LOADED_END) || (has(&["load", "loading"]) && has(&["end"]) && !is_far);
    let named = match (is_far, is_loaded) {
        (true, false) => Some(Measure::FarEndSlip),
        (false, true) => Some(Measure::LoadedEndSlip),
        _ => None,
    };
    let heading = quoted(heading);
    if let Some(stated) = stated {
        if let Some(named) = named.filter(|named| *named != stated) {
            set.warn(&format!(
                "{heading} looks like the {}, but `measures` says {}",
                named.name(),
                stated.name()
            ));
        }
        return Ok(stated);
    }
    if is_far && is_loaded {
        let reason = format!("is missing, and {heading} names both ends");
        let help = "fit each end's slip in a [[fit.curve]] of its own, or say which this is";
        return Err(section.error("measures", reason).help(help));
    }
    // A free length can be fitted only to a displacement that includes its stretch.
    let Some(measure) =
        named.or((has(SLIP) && !fits_free_length).then_some(Measure::LoadedEndSlip))
    else {
        return Ok(Measure::Displacement);
    };
    let step = format!(
        "took {heading} for the {}; `measures` can say otherwise",
        measure.name()
    );
    let is_bar = set.case.problem.reinforcement.section.diameter().is_some();
    // The other reading of the column differs by the stretch of this length.
    let (length, warning) = match &set.case.problem.member {
        Member::Joint(joint) if named.is_none() && (is_bar || has(&["end"])) => (
            0.5 * joint.length + joint.free_length,
            format!(
                "{heading} does not say which end slips, and is taken for the loaded end. Standard bar tests record the other: state `measures = \"far-end slip\"` or `\"loaded-end slip\"`"
            ),
        ),
        Member::Joint(joint) if named.is_none() && joint.free_length > 0.0 => (
            joint.free_length,
            format!("{step}. It is taken not to include the stretch of the free length"),
        ),
        _ => {
            set.note(&step);
            return Ok(measure);
        }
    };
    match stretch_matters(set, length) {
        true => set.guess(
            "the slip is taken to be the loaded end's: set `measures`",
            &warning,
        ),
        false => set.warn(&warning),
    }
    Ok(measure)
}

/// The lower-case words of a heading, which may also be joined as in `FreeEndSlip`.
fn words(heading: &str) -> Vec<String> {
    let (mut spaced, mut after_lower) = (String::new(), false);
    for c in heading.chars() {
        if !c.is_alphabetic() || (after_lower && c.is_uppercase()) {
            spaced.push(' ');
        }
        spaced.extend(c.to_lowercase().filter(|c| c.is_alphabetic()));
        after_lower = c.is_lowercase();
    }
    let spaced = spaced.split_whitespace().collect::<Vec<_>>().join(" ");
    let joined = (["non loaded", "not loaded", "un loaded"].iter())
        .fold(spaced, |text, words| text.replace(words, "unloaded"));
    joined.split(' ').map(str::to_owned).collect()
}
