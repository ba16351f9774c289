//! The keys of `[sweep]`, `[specimens]`, `[find]` and `[scatter]`.

use super::data::keys::{COLUMN, DATA, DECIMAL, FILE, NAME_OR_NUMBER, ROWS, SHEET, TRANSPOSE};
use super::kind::Key;
use super::kind::Kind::*;
use super::units::Dimension;

/// Whether a dotted key is of a table that says what to do with a case, and is no part of it.
pub(crate) fn is_of_study(key: &str) -> bool {
    let table = key.split('.').next();
    matches!(
        table,
        Some("sweep" | "specimens" | "fit" | "scatter" | "find")
    )
}

// The keys that every table with one test a row has.
#[rustfmt::skip]
pub(crate) const FORMULAS: Key = Key::new("formulas", Named(&Unchecked), "Case keys and further names, each worked out in turn for every row");
#[rustfmt::skip]
pub(crate) const WHERE: Key = Key::new("where", Text, "A condition on case keys and named columns; only the rows that meet it are used");
#[rustfmt::skip]
pub(crate) const MEASURED: Key = Key::new("measured", COLUMN, "The column of measured peak loads");
#[rustfmt::skip]
pub(crate) const MEASURED_STRESS: Key = Key::new("measured_stress", COLUMN, "The column of measured peak loads over the bonded area, in place of `measured`");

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
    Key::new("models", List(&Text), "Models whose curves are drawn beside the runs', each by words from its name in `shearlag formulas --out`"),
    Key::new("effective_length", Word(&["share", "mirzaei"]), "How the effective bond length is defined: by `effective_share` (the default), or as by Mirzaei et al. 2021"),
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
    FILE,
    DATA,
    Key::new("columns", Named(&Unchecked), "Case keys and names for formulas, each with the name or number of the column that holds it"),
    MEASURED,
    MEASURED_STRESS,
    Key::new("name", NAME_OR_NUMBER, "The column of the specimens' names"),
    Key::new("units", Named(&Unchecked), "Units that the header does not state, by a key of `columns` or `measured`"),
    Key::new("scale", Named(&Unchecked), "What a column is multiplied by, by a key of `columns` or `measured`"),
    Key::new("series", Flag, "The rows are replicates, whose laws give the scatter and the characteristic value of the capacity"),
    Key::new("undetermined", List(&Text), "The keys that the tests of a series left open; the summary says if the capacity depends on them"),
    FORMULAS,
    WHERE,
    TRANSPOSE,
    SHEET,
    ROWS,
    DECIMAL,
];

#[rustfmt::skip]
pub(super) static FIND: &[Key] = &[
    Key::new("key", Text, "The dotted key whose value is sought, such as \"joint.length\"").required(),
    Key::new("capacity", Quantity(Dimension::Force), "The capacity to reach; with a series or a [scatter], the characteristic one"),
    Key::new("reach", Word(&["yield", "rupture"]), "In place of `capacity`: what the reinforcement is to do before its bond fails"),
    Key::new("between", Pair(&[AnyQuantity, AnyQuantity], "[lowest, highest]"), "The values to search; by default from a hundredth of the case's own to a hundred times it"),
];

#[rustfmt::skip]
pub(super) static SCATTER: &[Key] = &[
    Key::new("vary", Named(&Unchecked), "Case keys, each with its distribution, such as { cov = 0.2 }").required(),
    Key::new("correlations", List(&List(&Unchecked)), "Each as [key, key, coefficient]; other pairs are independent"),
    Key::new("samples", Count, "The number of runs; 2000 by default"),
    Key::new("seed", Quantity(Dimension::Ratio), "A whole number that chooses the samples; 1 by default"),
];
