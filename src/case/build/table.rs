//! A law from points.

use super::law::{Builder, placed};
use crate::case::CaseError;
use crate::case::section::Section;
use crate::case::units::Dimension;
use crate::law::Law;

#[derive(Debug, Default)]
pub(in crate::case) struct Cache;

impl Builder<'_> {
    pub(super) fn table(&mut self, section: &Section) -> Result<Law, CaseError> {
        section.refuse(
            &[
                "file", "columns", "units", "sheet", "rows", "decimal", "clean",
            ],
            "is not supported yet",
        )?;
        let points = section.list("points").iter().map(|point| {
            let item = |number, dimension| {
                point
                    .child(number)
                    .and_then(|item| item.quantity(dimension).ok())
            };
            (
                item("1", Dimension::Length).unwrap_or(f64::NAN),
                item("2", Dimension::Stress).unwrap_or(f64::NAN),
            )
        });
        Law::table(points).map_err(|invalid| placed(section, invalid))
    }
}
