//! The keys of `[sweep]` and `[specimens]`.

use super::keys::{DECIMAL, NAME_OR_NUMBER, ROWS, SHEET};
use super::kind::Key;
use super::kind::Kind::{self, *};
use super::units::Dimension;

/// How a column of a table of specimens is chosen.
pub(crate) const COLUMN: Kind = NAME_OR_NUMBER;

/// Every other key of `[sweep]` is a case key with its values.
#[rustfmt::skip]
pub(crate) static SWEEP: &[Key] = &[
    Key::new("variants", Named(&Named(&Unchecked)), "Named sets of keys that change together"),
    Key::new("parameters", Named(&Unchecked), "Numbers of your own for the formulas: each one value, a list or a range"),
    Key::new("formulas", Named(&Unchecked), "Case keys and further names, each worked out in turn for every run"),
    Key::new("scales", Table(SCALES), "What the results are divided by, to make them dimensionless"),
    Key::new("curves", Word(&["displacement", "slip", "debonded_length"]), "What the overlaid curves show the load against; displacement by default"),
    Key::new("checks", Flag, "Cross-check every run as `shearlag run` does; slower"),
    Key::new("estimates", List(&Text), "Estimates to list beside the results, each by words from its line in `shearlag formulas`"),
    Key::new("effective_share", Quantity(Dimension::Ratio), "The share of a long joint's capacity that defines the effective bond length, 0.97 by default"),
];

#[rustfmt::skip]
static SCALES: &[Key] = &[
    Key::new("load", Text, "A formula for the unit of load, in N"),
    Key::new("displacement", Text, "A formula for the unit of displacement, in mm"),
    Key::new("slip", Text, "A formula for the unit of slip, in mm"),
    Key::new("length", Text, "A formula for the unit of debonded and effective length, in mm"),
];

#[rustfmt::skip]
pub(crate) static RANGE: &[Key] = &[
    Key::new("from", AnyQuantity, "The first value").required(),
    Key::new("to", AnyQuantity, "The last value").required(),
    Key::new("count", Count, "The number of values, both ends included"),
    Key::new("step", AnyQuantity, "The distance between values, in place of `count`"),
    Key::new("scale", Word(&["linear", "log"]), "Equal differences (the default) or equal ratios"),
];

#[rustfmt::skip]
pub(crate) static SPECIMENS: &[Key] = &[
    Key::new("file", Text, "A CSV, TSV, text or xlsx file with one test a row, relative to the case file").required(),
    Key::new("columns", Named(&Unchecked), "Case keys, each with the name or number of the column that holds it"),
    Key::new("measured", NAME_OR_NUMBER, "The column of measured peak loads"),
    Key::new("name", NAME_OR_NUMBER, "The column of the specimens' names"),
    Key::new("units", Named(&Unchecked), "Units that the header does not state, by case key or `measured`"),
    SHEET,
    ROWS,
    DECIMAL,
];
