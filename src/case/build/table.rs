//! A law or an anchor's curve from points, written in the case or read from a file.

use std::sync::Arc;

use super::cache::{Cache, Described};
use super::curve::{Curve, Reader};
use super::points;
use crate::case::CaseError;
use crate::case::data::{Column, Input, Request};
use crate::case::section::Section;
use crate::case::units::Dimension;
use crate::law::Polyline;

#[rustfmt::skip]
fn slip() -> Column {
    Column::new("slip", Some(Dimension::Length)).known_as(
        &["slip", "s", "schlupf", "glissement", "scorrimento", "deslizamiento"],
        &["displacement", "disp", "delta", "δ", "u", "weg", "verschiebung", "settlement"],
    )
}

#[rustfmt::skip]
fn columns() -> [Column; 2] {
    let stress = Column::new("stress", Some(Dimension::Stress)).known_as(
        &["stress", "tau", "τ", "bondstress", "shearstress", "verbundspannung", "schubspannung", "spannung", "contrainte"],
        &["bond", "shear", "traction", "tau", "τ"],
    );
    let other_names = &[
        "axial", "normal", "tensile", "peel", "steel", "bar", "rebar", "fibre", "fiber", "frp", "plate", "pressure", "modulus",
    ];
    [slip(), Column { other_names, ..stress }]
}

pub(super) fn from_data(
    section: &Section,
    input: &Input,
    cache: &Cache,
) -> Result<Described, CaseError> {
    let request = Request::new(section, columns().into());
    let read = |request: &Request| {
        let data = Arc::new(input.read(request)?);
        let mut described = points::law(&Curve::of(section, data.clone()))?;
        described.notes.splice(0..0, data.notes.iter().cloned());
        described.warnings.extend_from_slice(&data.warnings);
        described.guesses.extend_from_slice(&data.guesses);
        Ok(described)
    };
    let Some(path) = input.path() else {
        return cache.unchanged(section, || read(&request));
    };
    let final_slip = section.number("final_slip").map(f64::to_bits);
    let reading = (path.to_owned(), request, section.flag("clean"), final_slip);
    cache.file(reading, |(_, request, ..)| read(request))
}

pub(super) fn inline(section: &Section) -> Result<Described, CaseError> {
    points::law(&Curve::written(section, &columns())?)
}

/// An anchor's force against its slip.
pub(super) fn anchor(section: &Section, reader: &mut Reader) -> Result<Polyline, CaseError> {
    let force = Column::new("force", Some(Dimension::Force)).known_as(
        &["force", "load", "kraft", "last"],
        &["f", "p", "q", "resistance"],
    );
    let curve = reader.read(section, [slip(), force])?;
    points::anchor(&curve, reader)
}
