//! The keys of `[fit]`.

use crate::case::keys::{DECIMAL, NAME_OR_NUMBER, ROWS, SHEET};
use crate::case::kind::Key;
use crate::case::kind::Kind::*;
use crate::case::units::Dimension::{Force, Length, Ratio};

#[rustfmt::skip]
pub(in crate::case) static FIT: &[Key] = &[
    Key::new("parameters", List(&Text), "What to fit: keys of the law, constants of its formula, \"points\" for a table, or dotted keys of the case; all the law's numbers by default"),
    Key::new("bounds", Named(&Pair(&[AnyQuantity, AnyQuantity], "[lowest, highest]")), "The range of each parameter, by its name"),
    Key::new("points", Count, "Fit a free-form table of this many points"),
    Key::new("fixed_slips", Flag, "Fit only the table's stresses, and keep its slips"),
    Key::new("max_iterations", Count, "The most steps of one descent; 100 by default"),
    Key::new("curve", List(&Table(CURVE)), "Load against displacement in one test"),
    Key::new("peaks", List(&Table(PEAKS)), "Peak load against bonded length in several tests"),
    Key::new("strains", List(&Table(STRAINS)), "Strain along the reinforcement at one load"),
];

/// The keys of one kind of data, followed by those that all kinds share.
macro_rules! data_keys {
    ($columns:literal, $units:expr, $example:literal $(, $own:expr)* $(,)?) => {
        &[
            Key::new("file", Text, "A CSV, TSV, text or xlsx file, relative to the case file").required(),
            $($own,)*
            Key::new("name", Text, "A name for the summary and the plots; the file's by default"),
            Key::new("set", Named(&Unchecked), "Keys of the case that differ for this specimen"),
            Key::new("weight", Quantity(Ratio), "Multiplies the weight that follows from the data's scatter"),
            Key::new("columns", Pair(&[NAME_OR_NUMBER, NAME_OR_NUMBER], $columns), "The file's two columns"),
            Key::new("units", Pair(&$units, concat!("two units, such as ", $example)), "The units of those columns"),
            SHEET,
            ROWS,
            DECIMAL,
        ]
    };
}

#[rustfmt::skip]
static CURVE: &[Key] = data_keys!(
    "[displacement, load]", [Unit(Length), Unit(Force)], "[\"mm\", \"kN\"]",
    Key::new("displacement_offset", Quantity(Length), "What the file shows at zero displacement; fitted by default"),
    Key::new("load_offset", Quantity(Force), "What the file shows at zero load; fitted by default"),
);

#[rustfmt::skip]
static PEAKS: &[Key] = data_keys!("[length, load]", [Unit(Length), Unit(Force)], "[\"mm\", \"kN\"]");

#[rustfmt::skip]
static STRAINS: &[Key] = data_keys!(
    "[x, strain]", [Unit(Length), Unit(Ratio)], "[\"mm\", \"microstrain\"]",
    Key::new("load", Quantity(Force), "The load at which the strains were read, on the way up to the peak").required(),
    Key::new("origin", Word(&["far-end", "loaded-end"]), "The end of a joint that x is measured from; the far end by default"),
);
