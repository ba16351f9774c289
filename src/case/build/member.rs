//! `[joint]` and `[beam]`.

use super::curve::Reader;
use super::{size, table};
use crate::case::CaseError;
use crate::case::node::Node;
use crate::case::section::Section;
use crate::case::units::Dimension;
use crate::law::Polyline;
use crate::model::{Anchor, Beam, Joint, Loading, Member, Setup, Theory};

/// The keys that belong to one loading each.
const LOADING_KEYS: [(&str, &str); 2] = [("shear_span", "four-point"), ("loads", "points")];

/// Whether a beam with this loading may have the key.
pub(in crate::case) fn loading_takes(loading: &str, key: &str) -> bool {
    LOADING_KEYS
        .iter()
        .all(|(name, owner)| *name != key || owner.eq_ignore_ascii_case(loading))
}

pub(super) fn member(root: &Section, reader: &mut Reader) -> Result<Member, CaseError> {
    match (root.table("joint"), root.table("beam")) {
        (Some(section), None) => joint(&section, reader).map(Member::Joint),
        (None, Some(section)) => beam(&section, reader).map(Member::Beam),
        (Some(_), Some(_)) => Err(root.error(
            "beam",
            "contradicts [joint]: a case is either a joint or a beam",
        )),
        (None, None) => Err(root
            .missing("joint")
            .help("add a [joint], a [beam] or a [tie]; `shearlag new` prints a whole case")),
    }
}

fn joint(section: &Section, reader: &mut Reader) -> Result<Joint, CaseError> {
    let mut joint = Joint::new(section.need("length")?);
    if section.text("setup") == Some("pull-pull") {
        joint.setup = Setup::PullPull;
    }
    joint.free_length = section.number("free_length").unwrap_or(0.0);
    joint.far_load_ratio = section.number("far_load_ratio").unwrap_or(0.0);
    (joint.anchor, joint.anchor_curve) = anchor(section, reader)?;
    joint.one_way_anchor = one_way(section);
    joint.pull_out = section.flag("pull_out");
    Ok(joint)
}

/// Whether the anchor acts one way, if the case says.
fn one_way(section: &Section) -> Option<bool> {
    let curve = section.curve("anchor")?;
    let anchor = curve.section();
    anchor.has("one_way").then(|| anchor.flag("one_way"))
}

/// A fixed or elastic anchor, or else an anchor's curve.
fn anchor(
    section: &Section,
    reader: &mut Reader,
) -> Result<(Option<Anchor>, Option<Polyline>), CaseError> {
    if let Some(curve) = section.curve("anchor") {
        return Ok((None, Some(table::anchor(&curve.section(), reader)?)));
    }
    let stiffness = |anchor: &Node| anchor.quantity(Dimension::ForcePerLength);
    let stiffness = section.get("anchor").map(stiffness);
    Ok((
        stiffness.map(|it| it.map_or(Anchor::Fixed, Anchor::Elastic)),
        None,
    ))
}

fn beam(section: &Section, reader: &mut Reader) -> Result<Beam, CaseError> {
    let span = size(section, "span")?.ok_or_else(|| section.missing("span"))?;
    let mut beam = Beam::new(span, span, loading(section)?);
    match (size(section, "plate_length")?, section.get("plate")) {
        (Some(_), Some(_)) => {
            return Err(section.error("plate", "contradicts plate_length: give only one of them"));
        }
        (Some(length), None) if length > span => {
            let reason =
                format!("the plate ({length} mm) must not be longer than the span ({span} mm)");
            return Err(section.error("plate_length", reason));
        }
        (Some(length), None) => beam = Beam::new(span, length, beam.loading),
        (None, Some(plate)) => beam.plate = pair(plate, Dimension::Length).into(),
        (None, None) => {
            let error = section.missing("plate_length");
            return Err(
                error.help("add `plate_length` for a centred plate, or `plate = [from, to]`")
            );
        }
    }
    if section.text("theory") == Some("thin-plate") {
        beam.theory = Theory::ThinPlate;
    }
    if one_way(section) == Some(true) {
        return Err(section.error(
            "anchor.one_way",
            "applies only to a joint: a plate's two ends slip opposite ways",
        ));
    }
    beam.symmetric = section.flag("symmetric");
    (beam.anchor, beam.anchor_curve) = anchor(section, reader)?;
    Ok(beam)
}

fn loading(section: &Section) -> Result<Loading, CaseError> {
    let loading = section.text("loading").unwrap_or("three-point");
    for (key, owner) in LOADING_KEYS {
        if section.has(key) && owner != loading {
            return Err(section.error(
                key,
                format!("applies only to loading = \"{owner}\", but the loading is {loading}"),
            ));
        }
    }
    Ok(match loading {
        "four-point" => Loading::FourPoint {
            shear_span: section.need("shear_span")?,
        },
        "uniform" => Loading::Uniform,
        "points" => Loading::Points(
            section
                .list("loads")
                .iter()
                .map(|load| pair(load, Dimension::Ratio))
                .collect(),
        ),
        _ => Loading::ThreePoint,
    })
}

/// A checked pair of a length and another quantity.
pub(super) fn pair(node: &Node, second: Dimension) -> (f64, f64) {
    let item = |number, dimension| {
        node.child(number)
            .and_then(|item| item.quantity(dimension).ok())
    };
    (
        item("1", Dimension::Length).unwrap_or(f64::NAN),
        item("2", second).unwrap_or(f64::NAN),
    )
}
