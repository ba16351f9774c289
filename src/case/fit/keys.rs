//! The keys of `[fit]`.

use crate::case::data::keys::{COLUMN, DATA, DECIMAL, FILE, ROWS, SCALE, SHEET, TRANSPOSE};
use crate::case::kind::Key;
use crate::case::kind::Kind::{self, *};
use crate::case::sweep_keys::{FORMULAS, MEASURED, MEASURED_STRESS, WHERE};
use crate::case::units::Dimension::{Force, Length, Ratio, Stress};

#[rustfmt::skip]
pub(in crate::case) static FIT: &[Key] = &[
    Key::new("parameters", List(&Text), "What to fit: keys of the law, constants of its formula, \"points\" for a table, or dotted keys of the case; all the law's numbers by default"),
    Key::new("bounds", Named(&Pair(&[AnyQuantity, AnyQuantity], "[lowest, highest]")), "The range of each parameter, by its name"),
    Key::new("points", Count, "Fit a free-form table of this many points"),
    Key::new("fixed_slips", Flag, "Fit only the table's stresses, and keep its slips"),
    Key::new("max_iterations", Count, "The most steps of one descent; 100 by default"),
    Key::new("series", Flag, "Whether each specimen gets its own law, as by default; false fits one law to all the data"),
    Key::new("curve", List(&Table(CURVE)), "Load against displacement or slip in one test"),
    Key::new("peaks", List(&Table(PEAKS)), "The peak loads of several specimens"),
    Key::new("strains", List(&Table(STRAINS)), "Strain along the reinforcement, at one load or at each load of a logger's table"),
];

/// The keys of one kind of data, followed by those that all kinds share.
macro_rules! data_keys {
    ($($own:expr),* $(,)?) => {
        &[
            FILE,
            DATA,
            $($own,)*
            Key::new("name", Text, "A name for the summary and the plots; the file's by default"),
            Key::new("specimen", Text, "The specimen that the data is of; by default each curve is of its own"),
            Key::new("set", Named(&Unchecked), "Keys of the case that differ for this specimen"),
            Key::new("weight", Quantity(Ratio), "Multiplies the weight that follows from the data's scatter"),
            TRANSPOSE,
            SHEET,
            ROWS,
            DECIMAL,
        ]
    };
}

#[rustfmt::skip]
const LENGTH_AND_FORCE: Kind = Pair(&[Unit(Length), Unit(Force)], "two units, such as [\"mm\", \"kN\"]");

#[rustfmt::skip]
static CURVE: &[Key] = data_keys!(
    Key::new("measures", Word(&["displacement", "loaded-end slip", "far-end slip"]), "What the first column holds; by default its name tells"),
    Key::new("stress", Word(&["bond", "reinforcement"]), "The second column is the load over the bonded area, or over the reinforcement's section"),
    Key::new("displacement_offset", Quantity(Length), "What the file shows at zero displacement; fitted by default"),
    Key::new("load_offset", Quantity(Force), "What the file shows at zero load; fitted by default"),
    Key::new("columns", Pair(&[COLUMN, COLUMN], "[displacement, load]"), "The file's two columns"),
    Key::new("units", Pair(&[Unit(Length), Either(&[Unit(Force), Unit(Stress)], "the unit of a force or a stress")], "two units, such as [\"mm\", \"kN\"]"), "The units of those columns"),
    SCALE,
);

#[rustfmt::skip]
static PEAKS: &[Key] = data_keys!(
    Key::new("columns", Either(&[Pair(&[COLUMN, COLUMN], "[length, load]"), Named(&Unchecked)], "[length, load], or a table of case keys"), "The file's two columns; or case keys and names for formulas, each with the column that holds it"),
    Key::new("units", Either(&[LENGTH_AND_FORCE, Named(&Unchecked)], "the units of a length and a force, such as [\"mm\", \"kN\"], or a table of units"), "The units of those columns"),
    Key::new("scale", Either(&[SCALE.kind, Named(&Unchecked)], "two factors, or a table of factors"), "Multiplies each column"),
    MEASURED,
    MEASURED_STRESS,
    FORMULAS,
    WHERE,
);

#[rustfmt::skip]
static STRAINS: &[Key] = data_keys!(
    Key::new("load", Quantity(Force), "The load at which the strains were read, on the way up to the peak"),
    Key::new("gauges", List(&Pair(&[COLUMN, Quantity(Length)], "[column, x]")), "In place of `load`, for a table with a row for each load: each gauge's column and its x"),
    Key::new("load_column", COLUMN, "With `gauges`, the column of the loads; by default its name tells"),
    Key::new("x_offset", Quantity(Length), "What the file's x shows where ours is zero"),
    Key::new("origin", Word(&["far-end", "loaded-end"]), "The end of a joint that x is measured from; the far end by default"),
    Key::new("columns", Pair(&[COLUMN, COLUMN], "[x, strain]"), "The file's two columns"),
    Key::new("units", Pair(&[Either(&[Unit(Length), Unit(Force)], "the unit of a length or a force"), Unit(Ratio)], "two units, such as [\"mm\", \"microstrain\"]"), "The units of those columns; with `gauges`, of the loads and the strains"),
    SCALE,
);
